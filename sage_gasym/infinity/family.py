"""Classes of conjugate asymptotes, found without isolating a root."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..places import display, leaves
from ..places.embeddings import ResidueField
from ..places.jets import EmbeddedJet, Jet
from ..places.scaling import tidy_scale
from ..places.series import ZERO
from ..storage import Result
from .asymptote import GAsymptote, distinct, reading_order
from .equations import describe
from .survey import Survey
from .truncation import monomial_coordinate


class ConjugacyClass:
    """A jet over its field of definition, with all embeddings over the base field."""

    def __init__(self, jet: Jet, residue: Any) -> None:
        if residue.degree > 1:
            smaller, coefficients = residue.generated_by(jet.normal.coefficients())
            if smaller is not residue:
                jet, residue = jet.with_coefficients(smaller.field, coefficients), smaller
        self.jet, self.residue = jet, residue

    @cached_property
    def members(self) -> list[EmbeddedJet]:
        """The conjugates. This isolates the roots."""
        return [EmbeddedJet(self.jet, embedding) for embedding in self.residue.embeddings]

    @cached_property
    def _traces(self) -> list[Any]:
        return [self.jet.field.trace(c) for c in self.jet.normal.coefficients()]

    def __eq__(self, other: object) -> bool:
        """Compare with another class of the same curve."""
        assert isinstance(other, ConjugacyClass)
        if (self.jet.pattern, self.residue.degree) != (other.jet.pattern, other.residue.degree):
            return False
        if not isinstance(self.residue, ResidueField):
            return self.members == other.members
        if self._traces != other._traces:
            return False
        keys = [c.jet.conjugacy_key(c.residue.image) for c in (self, other)]
        return keys[0] == keys[1]


def conjugacy_classes(pairs: Iterable[tuple[Jet, Any]]) -> list[ConjugacyClass]:
    """Return the distinct classes of jets that are given with their residue fields."""
    classes = distinct(ConjugacyClass(*pair) for pair in pairs)
    return sorted(classes, key=lambda c: (max(c.jet.degrees()), c.residue.degree, c.jet.pattern))


class AsymptoteFamily(Result, tag="family"):
    r"""
    A class of asymptotes that are conjugate over the field of the curve's coefficients.

    Its length is the number of members; iterating over it isolates them.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: (family,) = asymptotes("y^3 - 2*x^3 + x^2").families(); family
        3 asymptotes y = a*x - 1/6*a, where a^3 - 2 = 0
        sage: len(family), list(family)[0]
        (3, y = 1.259921050?*x - 0.2099868416?)
        sage: TestSuite(family).run()
    """

    def __init__(self, survey: Survey, conjugates: ConjugacyClass) -> None:
        self._survey, self._class = survey, conjugates

    def _stored(self) -> Any:
        return self._survey, self._class.members[0]

    @classmethod
    def _restored(cls, data: Any) -> AsymptoteFamily:
        survey, member = data
        return next(family for family in families_of(survey) if member in family._class.members)

    def __len__(self) -> int:
        return int(self._class.residue.degree)

    def __iter__(self) -> Iterator[GAsymptote]:
        return (GAsymptote(self._survey, m) for m in sorted(self._class.members, key=reading_order))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AsymptoteFamily) or len(self) != len(other):
            return False
        return all(member in other._class.members for member in self._class.members)

    def __hash__(self) -> int:
        return hash(self._class.jet.pattern)

    @cached_property
    def _jet(self) -> Jet:
        jet = self._class.jet
        k = monomial_coordinate(jet)
        if jet.field.degree > 1 and jet.pattern[k] != (1,):
            return jet  # the best scale may differ from member to member
        return jet.scaled(tidy_scale(jet, self._class.residue.base, k))

    def _text(self) -> display.Text:
        field, names = self._jet.field, self._survey.curve.names
        if len(self) == 1:
            return next(iter(self))._text
        a = display.unused("abcd", names)
        member = describe(self._jet, names, partial(display.in_generator, field, name=a))
        modulus = display.total(display.in_generator(field, field.modulus, a))
        which = "" if len(self) == field.degree else f" (for {len(self)} of its roots)"
        if len(member.plain) > 2000:
            summary = f"{len(self)} conjugate asymptotes of degree {self.degree()}"
            return display.Text(summary, rf"\text{{{summary}}}")
        return display.Text(
            f"{len(self)} asymptotes {member.plain}, where {modulus.plain} = 0{which}",
            rf"{member.tex} \quad\text{{where }} {modulus.tex} = 0\text{{{which}}}",
        )

    def _repr_(self) -> str:
        return self._text().plain

    def _latex_(self) -> str:
        return self._text().tex

    def degree(self) -> int:
        r"""
        Return the degree of each member.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y^2 = 2*x^4 + 1").families()[0].degree()
            2
        """
        return leaves.integer(max(self._class.jet.degrees()))

    def parametrization(self) -> tuple[Any, ...]:
        r"""
        Return polynomials over a number field, whose embeddings give the members.

        If the curve has irrational coefficients, only the embeddings that :meth:`roots` lists do.
        A curve that is not algebraic has families of one member, with symbolic coefficients.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: x, y = asymptotes("x^2 + y^2 = 1").families()[0].parametrization()
            sage: x, y, y.base_ring()
            (t, a*t, Number Field in a with defining polynomial a^2 + 1)
        """
        if not isinstance(self._class.residue, ResidueField):
            return next(iter(self)).parametrization()
        field = self._jet.field
        ring = PolynomialRing(field.sage, "t")
        dense = [
            [terms.get(j, ZERO) for j in range(max(terms, default=-1) + 1)]
            for terms in self._jet.coordinates
        ]
        # Calling the ring would search for coercions first, which takes longer than all the rest.
        return tuple(
            ring.element_class(ring, list(map(field.to_sage, p)), check=False) for p in dense
        )

    def roots(self) -> tuple[Any, ...]:
        r"""
        Return the values of the generator in :meth:`parametrization` that give the members.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^2 - 2*y^2 = 1").families()[0].roots()
            (-1.414213562373095?, 1.414213562373095?)
        """
        generator = self._jet.field.generator if self._jet.field.degree > 1 else ZERO
        return tuple(member.embedding.exact(generator) for member in self._class.members)

    def _test_members(self, **options: Any) -> None:
        """Check that the members are distinct."""
        self._tester(**options).assertEqual(len(distinct(self)), len(self))


def families_of(survey: Survey) -> list[AsymptoteFamily]:
    """Return the families of a curve."""
    classes = conjugacy_classes((t.asymptote, t.place.residue) for t in survey.truncations)
    return [AsymptoteFamily(survey, conjugates) for conjugates in classes]

"""Classes of conjugate asymptotes, found without isolating a root."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from sage.rings.integer_ring import ZZ

from ..aliases import Data, Number, Polynomial
from ..coefficients import display
from ..coefficients.gens import ZERO
from ..coefficients.interface import Residue
from ..places.jets import EmbeddedJet, Jet
from ..places.scaling import tidy_scale
from ..storage import Result
from .asymptote import GAsymptote, distinct, reading_order
from .survey import Survey
from .truncation import monomial_coordinate
from .writing import describe


class ConjugacyClass:
    """A jet over its field of definition, with all embeddings over the base field."""

    def __init__(self, jet: Jet, residue: Residue) -> None:
        if residue.degree > 1:
            smaller, coefficients = residue.generated_by(jet.normal.coefficients())
            if smaller is not residue:
                jet, residue = jet.with_coefficients(smaller.field, coefficients), smaller
        self.jet, self.residue = jet, residue

    @cached_property
    def members(self) -> list[EmbeddedJet]:
        """The conjugates. This isolates the roots."""
        return [EmbeddedJet(self.jet, embedding) for embedding in self.residue.embeddings]

    def __eq__(self, other: object) -> bool:
        """Compare with another class of the same curve."""
        assert isinstance(other, ConjugacyClass)
        if (self.jet.pattern, self.residue.degree) != (other.jet.pattern, other.residue.degree):
            return False
        ours, theirs = (c.jet.normal.coefficients() for c in (self, other))
        return self.residue.are_conjugate(ours, other.residue, theirs)


def conjugacy_classes(pairs: Iterable[tuple[Jet, Residue]]) -> list[ConjugacyClass]:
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

    def _stored(self) -> Data:
        return self._survey, self._class.members[0]

    @classmethod
    def _restored(cls, data: Data) -> AsymptoteFamily:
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
        names = self._survey.curve.names
        if len(self) == 1:
            return next(iter(self))._text
        write, clause = self._class.residue.described(display.unused("abcd", names))
        member = describe(self._jet, names, write)
        if len(member.plain) > 2000:
            summary = f"{len(self)} conjugate asymptotes of degree {self.degree()}"
            return display.Text(summary, rf"\text{{{summary}}}")
        return display.Text(
            f"{len(self)} asymptotes {member.plain}{clause.plain}", member.tex + clause.tex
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
        return ZZ(max(self._class.jet.degrees()))

    def parametrization(self) -> tuple[Polynomial, ...]:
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
        dense = [
            [terms.get(j, ZERO) for j in range(max(terms, default=-1) + 1)]
            for terms in self._jet.coordinates
        ]
        return self._class.residue.generic(dense) or next(iter(self)).parametrization()

    def roots(self) -> tuple[Number, ...]:
        r"""
        Return the values of the generator in :meth:`parametrization` that give the members.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^2 - 2*y^2 = 1").families()[0].roots()
            (-1.414213562373095?, 1.414213562373095?)
        """
        generator = self._jet.field.generator
        return tuple(member.embedding.exact(generator) for member in self._class.members)

    def _test_members(self, **options: object) -> None:
        """Check that the members are distinct."""
        self._tester(**options).assertEqual(len(distinct(self)), len(self))


def families_of(survey: Survey) -> list[AsymptoteFamily]:
    """Return the families of a curve."""
    classes = conjugacy_classes((t.asymptote, t.place.residue) for t in survey.truncations)
    return [AsymptoteFamily(survey, conjugates) for conjugates in classes]

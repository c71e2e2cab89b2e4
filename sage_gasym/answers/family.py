"""Classes of conjugate asymptotes, found without isolating a root."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from sage.rings.integer_ring import ZZ
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Number, Polynomial
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.gens import ZERO
from ..expressions.trees import dense, name_of
from ..infinity.conjugacy import ConjugacyClass, distinct
from ..infinity.survey import Survey
from ..places import leaves
from ..places.jets import Jet
from ..places.place import Terms
from .asymptote import GAsymptote, reading_order
from .writing.equations import describe, describe_formula, parameter_name


class AsymptoteFamily(Result, tag="family"):
    r"""
    A class of asymptotes that are conjugate over the field of the curve's coefficients.

    Its length is the number of members; iterating over it isolates them.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: (family,) = asymptotes("y^3 - 2*x^3 + x^2").families(); family
        3 asymptotes y = a*x - 1/6*a, where a^3 - 2 = 0
        sage: len(family), list(family)[0]
        (3, y = 2^(1/3)*x - 1/6*2^(1/3))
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

    @property
    def _jet(self) -> Jet:
        return self._class.shown

    @cached_property
    def _in_root(self) -> tuple[list[Terms], Expr, Expr]:
        """The terms as formulas in a root, its polynomial, and its letter."""
        m = SR.symbol(display.unused("mnpqw", [*self._survey.curve.names, *self._survey.constants]))
        values, polynomial = self._class.residue.in_root(self._jet.coefficients(), m)
        supply = iter(values)
        return (
            [{j: next(supply) for j in exponents} for exponents in self._jet.pattern],
            polynomial,
            m,
        )

    def _rule(self, which: str = "") -> display.Text:
        """Write all the members at once."""
        terms, polynomial, m = self._in_root
        names = self._survey.curve.names
        member = describe_formula(terms, names, self._survey.constants)
        coefficients = reversed(list(enumerate(dense(polynomial, m))))
        equation = display.in_variable(
            {k: display.symbolic(c, names) for k, c in coefficients if not c.is_trivial_zero()},
            name_of(m),
        )
        return display.Text(
            f"{member.plain}, for each {which}root {m} of {equation.plain}",
            rf"{member.tex} \text{{, for each {which}root }} {m} \text{{ of }} {equation.tex}",
        )

    @property
    def _text(self) -> display.Text:
        if len(self) == 1:
            return next(iter(self))._text
        names = self._survey.curve.names
        described = self._class.residue.described(display.unused("abcd", names))
        if described is None:
            return display.Text(f"{len(self)} asymptotes {self._rule().plain}", self._rule().tex)
        member, clause = describe(self._jet, names, described[0]), described[1]
        if len(member.plain) > 2000:
            summary = f"{len(self)} conjugate asymptotes of degree {self.degree()}"
            return display.Text(summary, rf"\text{{{summary}}}")
        return display.Text(
            f"{len(self)} asymptotes {member.plain}{clause.plain}", member.tex + clause.tex
        )

    def degree(self) -> int:
        r"""
        Return the degree of each member.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y^2 = 2*x^4 + 1").families()[0].degree()
            2
        """
        return ZZ(max(self._class.jet.degrees))

    def parametrization(self) -> tuple[Polynomial, ...]:
        r"""
        Return polynomials over a number field, whose embeddings give the members.

        If the curve has irrational coefficients, only the embeddings that :meth:`roots` lists do.
        A curve that is not algebraic has families of one member, with symbolic coefficients.
        With free constants, the coefficients are those of :meth:`formula`.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: x, y = asymptotes("x^2 + y^2 = 1").families()[0].parametrization()
            sage: x, y, y.base_ring()
            (t, a*t, Number Field in a with defining polynomial a^2 + 1)
        """
        lists = [
            [terms.get(j, ZERO) for j in range(max(terms, default=-1) + 1)]
            for terms in self._jet.coordinates
        ]
        if (generic := self._class.residue.generic(lists)) is not None:
            return generic
        if len(self) == 1:
            return next(iter(self)).parametrization()
        return leaves.polynomials(self._in_root[0], parameter_name(self._survey.constants))

    def formula(self) -> tuple[tuple[Expr, ...], Expr, Expr]:
        r"""
        Return ``(coordinates, polynomial, m)``: each root `m` of the polynomial gives a member.

        The coordinates are symbolic polynomials in `t`, whose coefficients hold the letter `m`.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y^3 + a*x^2*y + x^3 = 1").families()[0].formula()
            ((t, m*t), m^3 + a*m + 1, m)
        """
        terms, polynomial, m = self._in_root
        t = SR.symbol(parameter_name(self._survey.constants))
        return (
            tuple(SR(0).add(*(c * t**j for j, c in part.items())) for part in terms),
            polynomial,
            m,
        )

    def roots(self) -> tuple[Number, ...]:
        r"""
        Return the values of the generator in :meth:`parametrization` that give the members.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("x^2 - 2*y^2 = 1").families()[0].roots()
            (-1.414213562373095?, 1.414213562373095?)
        """
        generator = self._class.residue.root(self._jet.coefficients())
        return tuple(member.embedding.exact(generator) for member in self._class.members)

    def _test_members(self, **options: object) -> None:
        """Check that the members are distinct."""
        self._tester(**options).assertEqual(len(distinct(self)), len(self))


def families_of(survey: Survey) -> list[AsymptoteFamily]:
    """Return the families of a curve."""
    return [AsymptoteFamily(survey, conjugates) for conjugates in survey.classes]

"""
The sets that a sweep decomposes. Each lies in a *hull*, the zeros of some polynomials.

Along an arc of the hull, whether a point belongs changes only where the hull is singular or meets one of
some *borders*. So it is enough to ask one point of each arc, and the vertices on the borders.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ...base.aliases import Expr, Polynomial
from ...base.refusals import BadValue
from ...coefficients.algebraic.embeddings import NumberEmbedding
from ...coefficients.equations import private_ring
from ...curves.curve import AlgebraicCurve
from ...curves.rational import RationalCurve
from ...curves.statement import Clause, SignCondition, coordinate_symbol
from ...expressions.trees import atoms, symbols_in
from ..numbers import Real
from ..ranges import Extent
from .cells import Site
from .formulas import (
    EVERY_SIGN,
    NULL,
    Fraction,
    NotAlgebraic,
    Radicals,
    Sheet,
    Valuation,
    conditions_of,
)


def in_coordinates(f: Polynomial, n: int, first: int = 0) -> Polynomial:
    """Take a polynomial in ``n`` of the variables of its ring, from the ``first`` on, to a ring of those alone."""
    terms = {tuple(e)[first : first + n]: c for e, c in f.dict().items()}
    return private_ring(f.base_ring(), n)(terms)


def is_rational(formulas: Sequence[Expr]) -> bool:
    """Return whether some formulas are rational functions of their variables."""
    return all(atom.is_symbol() or not symbols_in(atom) for f in formulas for atom in atoms(f))


def require_real(curve: object) -> AlgebraicCurve:
    """Refuse a curve whose coefficients are not real, and give up on one for which they are not algebraic."""
    if not isinstance(curve, AlgebraicCurve) or not isinstance(curve.base, NumberEmbedding):
        raise NotAlgebraic
    if not curve.base.is_real:
        raise BadValue(
            "a sketch needs a curve with real coefficients; for the real points of this one, "
            "multiply its equation by the conjugate one"
        )
    return curve


class Source:
    """All real points of an algebraic curve. A real parametrization reaches its arcs, and no other point."""

    curve: AlgebraicCurve | None
    """The hull as a curve over a field of its own, if the formulas have no roots and no cases."""
    borders: Sequence[Polynomial] = ()
    """Polynomials over the rationals."""
    is_whole = True
    """Whether each arc of the hull belongs."""
    is_rational = True
    """Whether the formulas have no roots and no cases, so that the complex branches of the hull are theirs."""
    running: int | None = 0
    """The coordinate of which a range speaks; ``None`` for a parameter."""

    def __init__(self, curve: AlgebraicCurve | None) -> None:
        self.curve = curve

    @property
    def hull(self) -> Sequence[Polynomial]:
        """Polynomials over the rationals, on one of which each point of a plane curve lies."""
        raise NotImplementedError

    def may_fill_region(self) -> bool:
        """Return whether it is still to be checked that no open set belongs."""
        return False

    def holds(self, site: Site, is_on_hull: bool) -> bool:
        """Decide whether a point belongs. If the source :attr:`is_whole`, it is on no arc of the hull."""
        return not (isinstance(self.curve, RationalCurve) and self.curve.base.is_real)

    def parameters(self, site: Site, bounds: Extent) -> Sequence[Real | None]:
        """Return values of the parameter within bounds that give a point, one at least if there are any."""
        return ()


class Conditions:
    """What must have a real value, and some alternatives, of which all relations of one must hold."""

    def __init__(
        self,
        radicals: Radicals,
        parts: Sequence[Expr],
        alternatives: Sequence[Sequence[SignCondition]],
    ) -> None:
        self.parts = parts
        self._parts = [*map(radicals.sheets, parts)]
        self.alternatives = [
            [(radicals.sheets(f), signs) for f, signs in own] for own in alternatives
        ]

    def functions(self) -> list[Fraction]:
        """Return the functions whose signs decide."""
        related = [sheet for own in self.alternatives for sheets, _ in own for sheet in sheets]
        every = [*related, *(sheet for sheets in self._parts for sheet in sheets)]
        return [*conditions_of(every), *(sheet.value for sheet in related)]

    def holding(self, at: Valuation) -> list[int]:
        """Return the indices of the alternatives that hold at a point."""
        if not all(at.has_sign(sheets, EVERY_SIGN) for sheets in self._parts):
            return []
        return [i for i, own in enumerate(self.alternatives) if all(at.has_sign(*r) for r in own)]


class ZeroSet(Source):
    """The points at which some formulas vanish, and some conditions hold. With no formula, it is a region."""

    def __init__(self, clause: Clause, n: int, curve: AlgebraicCurve | None = None) -> None:
        """If the formulas are rational, the ``curve`` is that of their zeros."""
        super().__init__(curve)
        self._n, self._formulas = n, clause.formulas
        self._radicals = Radicals([coordinate_symbol(k) for k in range(n)])
        self._conditions = Conditions(self._radicals, clause.parts, clause.alternatives)
        own = [] if curve else [sheet for sheets in self._sheets for sheet in sheets]
        borders = self._radicals.borders([*self._conditions.functions(), *conditions_of(own)])
        self.borders = [in_coordinates(f, n) for f in borders]
        self.is_whole = (
            curve is not None and not borders and clause.alternatives == ((),) and not clause.parts
        )
        self.is_rational = is_rational(clause.formulas)

    @cached_property
    def _sheets(self) -> list[list[Sheet]]:
        return [*map(self._radicals.sheets, self._formulas)]

    @cached_property
    def hull(self) -> Sequence[Polynomial]:
        if not self._formulas:
            return self.borders
        norms = [self._radicals.norm(sheet.value.numerator()) for sheet in self._sheets[0]]
        hull = [in_coordinates(f, self._n) for f in norms]
        return [*hull, *self.borders] if self._radicals.is_degenerate else hull

    def may_fill_region(self) -> bool:
        # The norms that make the hull find out whether a sheet vanishes throughout.
        return self.curve is None and bool(self.hull) and self._radicals.is_degenerate

    def degree(self) -> int:
        """Return a bound on the degree of the hull that costs no elimination."""
        tops = (sheet.value.numerator() for sheet in self._sheets[0])
        return self._radicals.degree() * max((f.degree() for f in tops), default=0)

    def holds(self, site: Site, is_on_hull: bool) -> bool:
        at = Valuation(self._radicals, site.point, site.zeros)
        if not self._conditions.holding(at):
            return False
        return is_on_hull or all(at.has_sign(sheets, NULL) for sheets in self._sheets)

"""Formulas in the two coordinates within one box: their signs, and the case that holds there."""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ..base.aliases import Expr
from ..base.steps import spend
from ..curves.statement import Alternatives, coordinate_symbol
from ..expressions.caches import remembered
from ..expressions.catalogue import FUNCTIONS
from ..expressions.trees import (
    Same,
    kind,
    kinds_in,
    length,
    parts_of,
    power,
    rebuild,
    symbols_in,
)
from ..reading.notation.piecewise import CASE, NOWHERE
from .intervals import IntervalFormula, RealInterval, signs_of

INTERVALS = RealIntervalField(128)
_STEPS = "sgn", "unit_step"
_KEPT = "sinh", "cosh", "tanh", "arcsinh", *_STEPS
"""The functions that are not rewritten by their rule."""


@remembered
def plain(expr: Expr) -> Expr:
    """Rewrite a formula in few functions."""
    if not symbols_in(expr) or expr.is_symbol():
        return expr
    name, parts = kind(expr), [*map(plain, parts_of(expr))]
    if name in FUNCTIONS and name not in _KEPT and (rule := FUNCTIONS[name].rule):
        return plain(rule(*parts))
    return rebuild(expr, parts)


@remembered
def _formula(expr: Expr) -> IntervalFormula:
    return IntervalFormula(expr, INTERVALS.precision(), [*map(coordinate_symbol, (0, 1))])


class BoxRanges:
    """The values of formulas in one box. Each formula is :func:`plain`."""

    def __init__(self, box: Sequence[RealInterval]) -> None:
        self._box = box

    def of(self, expr: Expr) -> list[RealInterval]:
        """Return intervals that hold all values of a formula. There is none if it is seen to have no value."""
        spend(length(expr) // 8 + 3)
        return _formula(expr)(*self._box)[0]

    def broken(self, expr: Expr) -> set[int]:
        """Return the coordinates in which a formula is not seen to be continuous."""
        (formula := _formula(expr))(*self._box)
        return formula.broken

    def signs(self, expr: Expr) -> set[int]:
        """Return the signs that a formula may have."""
        return signs_of(self.of(expr))

    def may_meet(self, alternatives: Alternatives) -> bool:
        """Return ``False`` if some relations are seen to hold nowhere."""
        return any(all(self.signs(f) & signs for f, signs in own) for own in alternatives)

    def _decided(self, expr: Expr) -> int | None:
        """Return the sign of a formula that is continuous and has no zero; -1 if it has no value either."""
        signs = self.signs(expr)
        return -1 if signs <= {-1} else 1 if signs == {1} and not self.broken(expr) else None

    def resolved(self, expr: Expr) -> Expr | None:
        """Return a formula without cases, absolute values and steps that is the same in the whole box, if there is one."""
        if not has_cases(expr):
            return expr
        name, parts = kind(expr), parts_of(expr)
        if name == CASE:
            sign = None if Same(expr) == Same(NOWHERE) else self._decided(parts[0])
            return None if sign is None else self.resolved(parts[2 if sign > 0 else 3])
        operands = [*map(self.resolved, parts)]
        if any(operand is None for operand in operands):
            return None
        if name not in _BY_CASES:
            return rebuild(expr, operands)
        if name in ("abs", "odd_root") and (u := operands[-1]) is not None:
            if len(signs := self.signs(parts[-1])) != 1 or not (sign := max(signs)):
                return None
            return sign * (u if name == "abs" else power(sign * u, 1 / parts[0]))
        values = self.of(expr)
        return None if self.broken(expr) or len(values) != 1 else SR(values[0].unique_integer())


_BY_CASES = {CASE, "abs", "odd_root", "floor", *_STEPS}


def has_cases(expr: Expr) -> bool:
    """Return whether a formula is analytic in pieces only."""
    return not _BY_CASES.isdisjoint(kinds_in(expr))

"""What a curve does at one value of its parameter, and on each side of it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

from sage.rings.infinity import Infinity
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.kernels import check_expansion
from ...curves.transcendental import PARAMETER, is_infinite, same_value
from ...expressions.calculus import derivative_of, replaced
from ...univariate.expansion.one_sided import approach_to, one_sided_sign
from .formula import Formula, value_at
from .search import as_float, is_null, limit_at
from .stretches import Stretch

Limit: TypeAlias = tuple[Value | None, ...]
"""What each coordinate tends to; ``None`` if it has no limit."""
Heading: TypeAlias = tuple[int, Expr]
"""The direction of travel, as a vector whose first non-zero entry is ±1."""
SIDES = -1, 1


def velocity(functions: Sequence[Expr]) -> list[Expr]:
    """Differentiate each coordinate."""
    return [derivative_of(f, PARAMETER) for f in functions]


def bending(functions: Sequence[Expr]) -> Expr:
    """Return a function that has the sign of the curvature. For a graph it is the second derivative."""
    dx, dy = velocity(functions)
    ddx, ddy = velocity([dx, dy])
    return dx * ddy - dy * ddx


def squared_speed(functions: Sequence[Expr]) -> Expr:
    """Return it with no square of a sine, so that the waves of a polar curve cancel."""
    u = SR.wild(0)
    total = SR(0).add(*(f**2 for f in velocity(functions)))
    check_expansion(total)
    return total.expand().subs({u.sin() ** 2: 1 - u.cos() ** 2}).expand()


def is_finite_point(limit: Limit) -> bool:
    """Return whether a limit is a point of the plane."""
    return all(c is not None and not is_infinite(c) for c in limit)


def are_one_point(a: Limit, b: Limit) -> bool:
    """Decide whether two points are equal."""
    return all(same_value(p, q) for p, q in zip(a, b, strict=True))


class Germ:
    """The curve at ``t``, between two stretches. Unless it ``is_break``, they have one analytic formula."""

    def __init__(self, formula: Formula, left: Stretch, right: Stretch, is_break: bool) -> None:
        self._formula, self.t, self.is_break = formula, left.cell.high, is_break
        self.is_graph = formula.is_graph
        self.cells = {-1: left.cell, 1: right.cell}
        pairs = zip(SIDES, (left.functions, right.functions), strict=True)
        self.functions = {side: functions for side, functions in pairs if functions is not None}
        """The formulas on each side on which the curve has an arc."""
        self.limit, self.heading = cache(self._limit), cache(self._heading)

    @cached_property
    def point(self) -> tuple[Expr, ...] | None:
        """The point of the curve, if there is one."""
        return self._formula.point_at(self.t)

    def _limit(self, side: int) -> Limit:
        if not self.is_break and self.point is not None:
            return self.point
        return tuple(limit_at(f, self.t, side) for f in self.functions[side])

    @cached_property
    def joined(self) -> list[int]:
        """The sides from which an arc runs into the point."""
        if (point := self.point) is None:
            return []
        limits = ((side, self.limit(side)) for side in self.functions)
        return [
            side for side, limit in limits if is_finite_point(limit) and are_one_point(limit, point)
        ]

    @property
    def is_continuous(self) -> bool:
        """Whether the curve passes through."""
        return not self.is_break or len(self.joined) == 2

    def sign(self, function: Expr, side: int) -> int:
        """Return the sign that a function has just beside the point."""
        if is_null(function, self.cells[side]):
            return 0
        value = value_at(function, self.t)
        sign = 0 if value is None else constants.real_sign(value)
        return sign or one_sided_sign(approach_to(self.t, side), function)

    def _heading(self, side: int) -> Heading:
        dx, dy = velocity(self.functions[side])
        if not (sign := self.sign(dx, side)):
            return 0, SR(self.sign(dy, side))
        slope = limit_at(dy / dx, self.t, side)
        if slope is None:
            raise Undecided(f"the slope has no limit at {as_float(self.t):.6g}")
        if is_infinite(slope):
            return 0, SR(sign if slope is Infinity else -sign)
        return sign, sign * slope

    @cached_property
    def is_regular(self) -> bool:
        """Whether the curve is analytic here, and is seen to move."""
        if self.is_break:
            return False
        speeds = (value_at(f, self.t) for f in velocity(self.functions[1]))
        return any(v is not None and not enclose(v, 64).contains_zero() for v in speeds)

    def is_smooth(self) -> bool:
        """Decide whether the curve passes through, and keeps its direction."""
        return self.is_regular or (self.is_continuous and Arm(self, -1).leaves(Arm(self, 1), -1))

    def reverses(self) -> bool:
        """Decide whether the curve leaves in the direction from which it came."""
        return not self.is_regular and self.is_continuous and Arm(self, -1).leaves(Arm(self, 1), 1)

    def retraces(self) -> bool:
        """Decide whether the curve goes back along the very arc on which it came."""
        return not self.is_graph and self.reverses() and Arm(self, -1).runs_along(Arm(self, 1))

    def has_tangent_along(self, k: int) -> bool:
        """Decide whether each arc that runs into the point does so parallel to the axis of a coordinate."""
        if self.is_regular:
            speed = value_at(velocity(self.functions[1])[1 - k], self.t)
            if speed is not None:
                return constants.is_zero(speed)
        return bool(self.joined) and all(Arm(self, side).is_along(k) for side in self.joined)


class Arm(NamedTuple):
    """The arc on one side of a germ, as it leads away from there."""

    germ: Germ
    side: int

    @property
    def functions(self) -> tuple[Expr, ...]:
        """Its analytic formulas."""
        return self.germ.functions[self.side]

    def drift(self, k: int) -> int:
        """Return the sign with which a coordinate moves along it."""
        return self.side * self.germ.sign(velocity(self.functions)[k], self.side)

    def turn(self) -> int:
        """Return 1 if it turns left, -1 if it turns right, and 0 if it is straight."""
        return self.side * self.germ.sign(bending(self.functions), self.side)

    def is_along(self, k: int) -> bool:
        """Decide whether it leaves parallel to the axis of a coordinate."""
        return constants.is_zero(SR(self.germ.heading(self.side)[1 - k]))

    def leaves(self, other: Arm, sign: int) -> bool:
        """Decide whether it leaves in the direction of another, times a sign."""
        (a, b), (c, d) = self.germ.heading(self.side), other.germ.heading(other.side)
        factor = sign * self.side * other.side
        return a == factor * c and constants.is_zero(b - factor * d)

    def runs_along(self, other: Arm) -> bool:
        """Decide whether two arms from one point are the same arc. Those of graphs are known to differ."""
        if self.germ.is_graph or not self.leaves(other, 1) or self.turn() != other.turn():
            return False
        shift = {PARAMETER: self.germ.t + self.side * other.side * (PARAMETER - other.germ.t)}
        gaps = (
            replaced(f, shift) - g for f, g in zip(self.functions, other.functions, strict=True)
        )
        if not self.turn() or all(is_null(gap, other.germ.cells[other.side]) for gap in gaps):
            return True
        raise Undecided(
            f"it is not known whether the curve retraces itself at {as_float(self.germ.t):.6g}"
        )

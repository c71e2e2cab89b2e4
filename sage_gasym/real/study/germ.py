"""What a curve does at one value of its parameter, and on each side of it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import TypeAlias

from sage.rings.infinity import Infinity
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.kernels import check_expansion
from ...coefficients.symbolic.shortening import tidied
from ...curves.transcendental import PARAMETER, is_infinite, same_value
from ...expressions.calculus import replaced
from ...univariate.expansion.one_sided import approach_to, one_sided_sign
from ..kinds import Arm, Heading, Measure
from ..numbers import Real
from .formula import Formula, value_at
from .items import Limit
from .search import as_float, is_null, limit_at
from .slopes import slope_of
from .stretches import Stretch

Gauge: TypeAlias = Callable[[Sequence[Expr]], Expr]
"""A function of the coordinates, whose sign is wanted."""

SIDES = -1, 1


def velocity(functions: Sequence[Expr]) -> list[Expr]:
    """Differentiate each coordinate."""
    return [*map(slope_of, functions)]


def bending(functions: Sequence[Expr]) -> Expr:
    """Return a function that has the sign of the curvature. For a graph it is the second derivative."""
    dx, dy = velocity(functions)
    ddx, ddy = velocity([dx, dy])
    return dx * ddy - dy * ddx


def squared_speed(functions: Sequence[Expr]) -> Expr:
    """Return the square of the speed."""
    return squared_length(velocity(functions))


def squared_length(functions: Sequence[Expr]) -> Expr:
    """Return the square of the length of a vector, in which the waves of a polar curve cancel."""
    return without_squared_sines(SR(0).add(*(f**2 for f in functions)))


def without_squared_sines(total: Expr) -> Expr:
    """Expand an expression, and write the squares of its sines by cosines."""
    u = SR.wild(0)
    check_expansion(total)
    return total.expand().subs({u.sin() ** 2: 1 - u.cos() ** 2}).expand()


GAUGES: dict[Measure, Gauge] = {
    Measure.X: lambda functions: functions[0],
    Measure.Y: lambda functions: functions[1],
    Measure.DX: lambda functions: velocity(functions)[0],
    Measure.DY: lambda functions: velocity(functions)[1],
    Measure.BENDING: bending,
    Measure.SPEED: squared_speed,
}
CHANGES = Measure.DX, Measure.DY


def is_finite_point(limit: Limit) -> bool:
    """Return whether a limit is a point of the plane."""
    return all(c is not None and not is_infinite(c) for c in limit)


def are_one_point(a: Limit, b: Limit) -> bool:
    """Decide whether two points are equal."""
    pairs = [*zip(a, b, strict=True)]
    # One coordinate may be seen to differ, where the equality of the other has no proof.
    finite = ((SR(p), SR(q)) for p, q in pairs if is_finite_point((p, q)))
    is_near = all(enclose(p, 64).overlaps(enclose(q, 64)) for p, q in finite)
    return is_near and all(same_value(p, q) for p, q in pairs)


def tidy(limit: Limit) -> Limit:
    """Shorten the numbers of a point."""
    return tuple(c if c is None or is_infinite(c) else _tidy(c) for c in limit)


def _tidy(number: Expr) -> Expr:
    with suppress(Undecided):
        return SR(0) if constants.is_zero(number) else tidied(number)
    return number


class Germ:
    """The curve at ``t``, between two stretches. Unless it ``is_break``, they have one analytic formula."""

    def __init__(self, formula: Formula, left: Stretch, right: Stretch, is_break: bool) -> None:
        self._formula, self.t, self.is_break = formula, left.cell.high, is_break
        self.is_graph = formula.is_graph
        self.cells = {-1: left.cell, 1: right.cell}
        pairs = zip(SIDES, (left.functions, right.functions), strict=True)
        self.functions = {side: functions for side, functions in pairs if functions is not None}
        """The formulas on each side on which the curve has an arc."""
        self.arms = {side: GermArm(self, side) for side in self.functions}
        self.signs: dict[Gauge, tuple[int | None, int | None]] = {}
        """The signs that some functions were found to have before and after it."""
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

    def sign(self, gauge: Gauge, side: int) -> int:
        """Return the sign that a function has just beside the point."""
        if gauge in self.signs and (known := self.signs[gauge][side > 0]) is not None:
            return known
        function = gauge(self.functions[side])
        if is_null(function, self.cells[side]):
            return 0
        value = value_at(function, self.t)
        sign = 0 if value is None else constants.real_sign(value)
        return sign or one_sided_sign(approach_to(self.t, side), function)

    def is_crossed_by(self, gauge: Gauge) -> bool:
        """A change of sign proves the zero of an analytic function, where no identity might."""
        return {*self.signs.get(gauge, ())} == {1, -1} and not self.is_break

    def _heading(self, side: int) -> Heading:
        dx, dy = velocity(self.functions[side])
        if not (sign := side * self.sign(GAUGES[Measure.DX], side)):
            return Heading(0, Real.of(side * self.sign(GAUGES[Measure.DY], side)))
        slope = limit_at(dy / dx, self.t, side)
        if slope is None:
            raise Undecided(f"the slope has no limit at {as_float(self.t):.6g}")
        if is_infinite(slope):
            return Heading(0, Real.of(sign if slope is Infinity else -sign))
        return Heading(sign, Real.of(sign * slope))

    @cached_property
    def is_regular(self) -> bool:
        """Whether the curve is analytic here, and is seen to move."""
        if self.is_break:
            return False
        speeds = (value_at(f, self.t) for f in velocity(self.functions[1]))
        return any(v is not None and not enclose(v, 64).contains_zero() for v in speeds)

    def is_smooth(self) -> bool:
        """Decide whether the curve passes through, and keeps its direction."""
        return self.is_regular or (self.is_continuous and self.arms[-1].leaves(self.arms[1], -1))


class GermArm(Arm):
    """The arc on one side of a germ."""

    def __init__(self, germ: Germ, side: int) -> None:
        self.germ, self.side = germ, side

    @property
    def branch(self) -> Hashable | None:
        return None if self.germ.is_break else self.germ

    @property
    def is_smooth(self) -> bool:
        return self.germ.is_regular

    @property
    def _functions(self) -> tuple[Expr, ...]:
        return self.germ.functions[self.side]

    def drift(self, k: int) -> int:
        return self.side * self.germ.sign(GAUGES[CHANGES[k]], self.side)

    def turn(self) -> int:
        return self.side * self.germ.sign(bending, self.side)

    def heading(self) -> Heading:
        return self.germ.heading(self.side)

    def is_along(self, k: int) -> bool:
        if self.germ.is_regular:
            gauge = GAUGES[CHANGES[1 - k]]
            if self.germ.is_crossed_by(gauge):
                return True
            if (speed := value_at(gauge(self._functions), self.germ.t)) is not None:
                return constants.is_zero(speed)
        return super().is_along(k)

    def runs_along(self, other: GermArm) -> bool:
        """Decide whether two arms from one point are the same arc. Those of graphs are known to differ."""
        if self.germ.is_graph or not self.leaves(other, 1) or self.turn() != other.turn():
            return False
        shift = {PARAMETER: self.germ.t + self.side * other.side * (PARAMETER - other.germ.t)}
        gaps = (
            replaced(f, shift) - g for f, g in zip(self._functions, other._functions, strict=True)
        )
        if not self.turn() or all(is_null(gap, other.germ.cells[other.side]) for gap in gaps):
            return True
        raise Undecided(
            f"it is not known whether the curve retraces itself at {as_float(self.germ.t):.6g}"
        )

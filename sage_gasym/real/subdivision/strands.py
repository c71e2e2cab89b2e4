"""
An arc within one cell, as the graph of an analytic function of one coordinate, and the zeros of functions on it.

The coordinate that runs is called `u`, and the other `v`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Undecided
from ...coefficients.symbolic.enclosures import ZERO_BITS, tight_common_zero
from ..bracketing import ball_sign, bracketed_zero, common_part
from ..common_zeros import crossing_point, guesses, restricted, zero_in
from ..numbers import Point, Real, bounds, inner_bounds
from ..quadrature import unknown
from .functions import AXES, BallPlace, PlaneFunction, in_order, place_of

_SHARES = QQ(527) / 1024, QQ(491) / 1024
"""Where an interval of each coordinate is parted. Its middle is too often special, and so is a diagonal."""
_DEEPEST, _GUESSING, _HIGHEST_ORDER = 48, 6, 8


@dataclass(eq=False)
class Stop:
    """A point of a strand."""

    point: Point
    order: int | None = 1
    """That of the zero for which it was found, if it is known."""


class Zeros(NamedTuple):
    """The zeros of a function inside a strand, in order, and small boxes that may hold others."""

    stops: list[Stop]
    open: list[Sequence[Ball]]


def split(low: Rational, high: Rational, k: int = 0) -> Rational:
    """Return a short number near the middle of two."""
    width = high - low
    unit = QQ(2) ** (width.numerator().nbits() - width.denominator().nbits() - 20)
    return ((low + width * _SHARES[k]) / unit).round() * unit


def ball_between(low: Rational, high: Rational, bits: int) -> Ball:
    """Enclose an interval."""
    field = RealBallField(bits)
    return field((low + high) / 2).add_error(field((high - low) / 2))


class CellStrand:
    """The zeros of ``f`` between two stops, in a cell in which its derivative by `v` lies in the ball ``steepness``."""

    def __init__(
        self, f: PlaneFunction, k: int, steepness: Ball, stops: Sequence[Stop], cell: Sequence[Ball]
    ) -> None:
        self.f, self.k, self.stops, self.cell = f, k, stops, cell
        self._steepness, self.rise = steepness, ball_sign(steepness)
        self.bits = cell[0].parent().precision()
        self._zeros: dict[PlaneFunction, Zeros | None] = {}
        self._values: dict[Rational, Ball] = {}

    def bracket(self, u: Ball) -> Ball:
        """Return an interval of `v` that holds the strand over some `u`, and no other zero."""
        return self.cell[1 - self.k]

    def solve(self, u: Ball) -> Ball:
        """Enclose `v` over a narrow ball."""
        f, k, bits = self.f, self.k, u.parent().precision()
        low, high = map(u.parent(), self.bracket(u).endpoints())
        slope = f.gradient[1 - k]
        return bracketed_zero(
            lambda v: f(place_of(in_order(k, u, v))),
            lambda v: slope(place_of(in_order(k, u, v))),
            (low, high),
            self.rise,
            bits,
        )

    def at(self, u: Rational, bits: int = 0) -> Sequence[Ball]:
        """Enclose the point over a rational."""
        ball = RealBallField(bits or self.bits + 64)(u)
        if not bits and u not in self._values:
            self._values[u] = self.solve(ball)
        return in_order(self.k, ball, self.solve(ball) if bits else self._values[u])

    def slope(self, box: Sequence[Ball]) -> Ball:
        """Enclose the derivative of `v` on the part in a box."""
        place = place_of(box)
        return -self.f.gradient[self.k].tight(place) / self.steepness(place)

    def steepness(self, place: BallPlace) -> Ball:
        """Enclose the derivative of ``f`` by `v` at a place in the cell."""
        own = self.f.gradient[1 - self.k].tight(place)
        return own if ball_sign(own) else self._steepness

    def box(self, low: Rational, high: Rational, around: Sequence[Ball]) -> Sequence[Ball]:
        """Enclose the part over an interval, given a box that holds it."""
        middle, u = split(low, high), ball_between(low, high, self.bits + 64)
        v = common_part(u.parent()(around[1 - self.k]), self.bracket(u))
        for _ in range(2):
            moved = self.at(middle)[1 - self.k] + self.slope(in_order(self.k, u, v)) * (u - middle)
            v = common_part(v, moved)
        return in_order(self.k, u, v)

    def continued(self, z: Ball) -> tuple[Ball, Ball]:
        """Enclose `v` and its derivative on a complex ball, if Newton's method shows that they are analytic."""
        field, k, (low, high) = z.parent(), self.k, self.inner
        u = z.real().mid().exact_rational()
        if self.line is not None:
            height = PlaneFunction(self.line[1 - k])
            return height.over_complex(at := place_of((z, z))), height.gradient[k].over_complex(at)
        if low - (high - low) / 2**30 <= u <= high + (high - low) / 2**30:
            u = min(max(u, low), high)
            point = self.at(u)
            centre, slope = field(point[1 - k]).squash(), self.slope(point)
            v = centre.add_error(abs(z - u).above_abs() * (2 * abs(slope) + self._aspect))
            residual = self.f.over_complex(place_of(in_order(k, field(u), centre)))
            residual += self.f.gradient[k].over_complex(place_of(in_order(k, z, centre))) * (z - u)
            for _ in range(3):
                place = place_of(in_order(k, z, v))
                f_u, f_v = (self.f.gradient[j].over_complex(place) for j in (k, 1 - k))
                if (moved := centre - residual / f_v) in v and not f_v.contains_zero():
                    return moved, -f_u / f_v
                v = centre.add_error(2 * abs(moved - centre).above_abs())
        return unknown(field), unknown(field)

    @cached_property
    def _aspect(self) -> Ball:
        return self.cell[1 - self.k].rad_as_ball() / self.cell[self.k].rad_as_ball() / 8

    @cached_property
    def inner(self) -> tuple[Rational, Rational]:
        """Nearly all values of `u`."""
        first, last = self.stops
        return inner_bounds(first.point[self.k], last.point[self.k], 40)

    @cached_property
    def line(self) -> Sequence[Expr] | None:
        """Its coordinates as linear functions of `u`, if it is proved to be straight."""
        point, u = self.at(split(*self.inner), 256), AXES[self.k]
        if not self.f.bending(place_of(point)).contains_zero():
            return None
        slope = self.slope(point)
        for a in guesses(slope):
            offset = point[1 - self.k] - slope * point[self.k]
            heights = [*guesses(offset)]
            if (
                a.is_trivial_zero()
                and (level := restricted(self.f.expr, {u: SR(split(*self.inner))})) is not None
            ):
                heights += filter(
                    lambda b: b is not None, [zero_in(level, AXES[1 - self.k], offset)]
                )
            for b in heights:
                if self.f.is_zero_at(line := in_order(self.k, u, a * u + b)):
                    return line
        return None

    def _is_null(self, g: PlaneFunction) -> bool:
        if not g(place_of(self.at(split(*self.inner)))).contains_zero() or self.line is None:
            return False
        slope = self.line[1 - self.k].derivative(AXES[self.k])
        is_level = g is self.f.gradient[self.k] and slope.is_trivial_zero()
        return g is self.f.bending or is_level or g.is_zero_at(self.line)

    def searched(self, g: PlaneFunction) -> tuple[Rational, Rational, list[Sequence[Ball]]]:
        """Return an interval outside which a function has no zero, but in some small boxes."""
        low, high = (bounds(stop.point[self.k].ball(self.bits + 64)) for stop in self.stops)
        return low[0], high[1], []

    def zeros(self, g: PlaneFunction) -> Zeros | None:
        """Return the zeros of a function, or ``None`` if it vanishes throughout."""
        if g not in self._zeros:
            if ball_sign(g(place_of(self.cell))):
                self._zeros[g] = Zeros([], [])
            else:
                self._zeros[g] = None if self._is_null(g) else self._isolated(g)
        return self._zeros[g]

    def _isolated(self, g: PlaneFunction) -> Zeros:
        low, high, boxes = self.searched(g)
        found = Zeros([], boxes)
        pending = [(low, high, self.cell, 0)] if low < high else []
        while pending:
            low, high, around, depth = pending.pop()
            box = self.box(low, high, around)
            if (stops := self._zeros_in(g, low, high, box, depth)) is not None:
                found.stops.extend(stops)
            elif depth == _DEEPEST or len(found.open) > 8:
                found.open.append(box)
            else:
                middle = split(low, high)
                pending += [(middle, high, box, depth + 1), (low, middle, box, depth + 1)]
        return found

    def _zeros_in(
        self,
        g: PlaneFunction,
        low: Rational,
        high: Rational,
        box: Sequence[Ball],
        depth: int,
    ) -> list[Stop] | None:
        """Return the zeros over an interval, or ``None`` if it is too wide to tell."""
        place, middle = place_of(box), split(low, high)
        if g is self.f.bending and self._is_bent(box, middle):
            return []
        if ball_sign(values := g(place) if g is self.f.bending else g.tight(place)):
            return []
        if not values.is_finite():
            return None
        rate = self.f.along(g, self.k)(place)
        change = rate / self.steepness(place) * (box[self.k] - middle)
        if ball_sign(g(place_of(self.at(middle))) + change):
            return []
        if ball_sign(rate):
            first, last = (ball_sign(g(place_of(self.at(u)))) for u in (low, high))
            if first * last > 0:
                return []
            if first * last < 0 and (stop := self._simple_zero(g, box, low, high)):
                return [stop]
        elif depth and depth % _GUESSING == 0:
            return self._multiple_zero(g, box)
        return None

    def _is_bent(self, box: Sequence[Ball], middle: Rational) -> bool:
        """
        Return whether the second derivative of `v` is seen to have no zero in a box.

        Beside a node the terms of the curvature cancel. So each bound on it narrows the slope, which narrows it again.
        """
        place, offset = place_of(box), box[self.k] - middle
        a, b, c = [h(place) for h in self.f.hessian][:: -1 if self.k else 1]
        slope, centre, steepness = (
            self.slope(box),
            self.slope(self.at(middle)),
            self.steepness(place),
        )
        for _ in range(6):
            if ball_sign(form := a + slope * (2 * b + slope * c)):
                return True
            slope = common_part(slope, centre - form / steepness * offset)
        return False

    def _simple_zero(
        self, g: PlaneFunction, box: Sequence[Ball], low: Rational, high: Rational
    ) -> Stop | None:
        point = tight_common_zero(self.f.expr, g.expr, AXES, self.at(split(low, high)), ZERO_BITS)
        if not point or not low < point[self.k] < high:
            return None
        if point[1 - self.k] not in self.bracket(point[self.k]):
            return None
        return Stop(tuple(map(Real.of, crossing_point(self.f.expr, g.expr, AXES, point))))

    def _multiple_zero(self, g: PlaneFunction, box: Sequence[Ball]) -> list[Stop] | None:
        """By Rolle's theorem, a zero of some order is the only one if the derivative of that order has none."""
        for u in guesses(box[self.k]):
            v = self.solve(Real.of(u).ball(320))
            level = restricted(self.f.expr, {AXES[self.k]: u})
            if not g(place_of(in_order(self.k, Real.of(u).ball(320), v))).contains_zero():
                continue
            if level is None or (own := zero_in(level, AXES[1 - self.k], v)) is None:
                continue
            point, derivative = in_order(self.k, u, own), g
            for order in range(_HIGHEST_ORDER):
                if ball_sign(derivative(place_of(box))):
                    return [Stop(tuple(map(Real.of, point)), order)]
                if not derivative.is_zero_at(point):
                    break
                derivative = self.f.along(derivative, self.k)
        return None

    def sign_between(self, g: PlaneFunction, low: Real, high: Real) -> int:
        """Return the sign of a function between two values of `u` between which it has no zero."""
        if self.zeros(g) is None:
            return 0
        if sign := ball_sign(g(place_of(self.cell))):
            return sign
        u = split(*inner_bounds(low, high, 4))
        for bits in 0, 512:
            if sign := ball_sign(g(place_of(self.at(u, bits)))):
                return sign
        raise Undecided("a sign along the curve was not found")

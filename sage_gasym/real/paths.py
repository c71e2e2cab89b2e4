"""Arcs as functions on the unit interval with values in floating point, for estimates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from sage.rings.rational_field import QQ

from ..base.aliases import Ball, Rational
from ..coefficients.algebraic.roots import precisions
from .numbers import Real, bounds, inner_bounds

FloatPoint: TypeAlias = tuple[float, ...]
_NEAREST = 2.0**-30
_FARTHEST = 2.0**-8
_BEYOND = 2.0**-14, 2.0**-22, 2.0**-30
_BITS = 128
_MOST_BITS = 4096
_TINY, _HUGE = 1e-70, 1e150


class Interval(NamedTuple):
    """An interval, of which one end may be ``None`` for infinity, as the image of ``(0, 1)``."""

    low: Rational
    high: Rational
    scale: Rational
    """The distance from its finite end at which an unbounded interval has its middle."""

    def grid(self, n: int) -> list[float]:
        """Return values that reach very close to a finite end, and far towards an infinite one."""
        first = _FARTHEST if self.low is None else _NEAREST
        last = 1 - (_FARTHEST if self.high is None else _NEAREST)
        return [first, *(k / n for k in range(1, n) if first < k / n < last), last]

    def far(self) -> list[float]:
        """Return values beyond the grid, towards an infinite end."""
        if self.low is None:
            return list(_BEYOND)
        return [1 - p for p in _BEYOND] if self.high is None else []

    def __call__(self, p: float) -> Rational:
        """Return a rational that is no longer than it must be. Values crowd towards the ends."""
        a, b = (QQ(v.as_integer_ratio()) ** 3 for v in (p, 1 - p))
        if self.low is None:
            gap = self.scale * b / a
            value = self.high - gap
        elif self.high is None:
            gap = self.scale * a / b
            value = self.low + gap
        else:
            gap = (self.high - self.low) * min(a, b) / (a + b)
            value = self.low + (self.high - self.low) * a / (a + b)
        unit = QQ(2) ** (gap.numerator().nbits() - gap.denominator().nbits() - 44)
        return (value / unit).round() * unit


def intervals(breaks: Sequence[Real]) -> list[Interval]:
    """Cut the real line at one or more numbers. Each interval stops just short of them."""
    inner = [inner_bounds(low, high, _BITS) for low, high in pairwise(breaks)]
    scale = inner[-1][1] - inner[0][0] if inner else QQ(1)
    first, last = bounds(breaks[0].ball(2 * _BITS))[0], bounds(breaks[-1].ball(2 * _BITS))[1]
    return [Interval(low, high, scale) for low, high in [(None, first), *inner, (last, None)]]


def interval_between(low: Real | None, high: Real | None) -> Interval:
    """Return the interval between two numbers, of which one may be ``None`` for infinity."""
    return intervals([end for end in (low, high) if end is not None])[low is not None]


class Path(NamedTuple):
    """A function to points, or ``None`` where it has none, and the values at which to sample it first."""

    point: Callable[[float], FloatPoint | None]
    grid: list[float]
    far: Sequence[float] = ()
    """Further values at which it runs out much further, for a picture in large units."""


def moderate(point: Sequence[float]) -> FloatPoint | None:
    """Return a point, unless its squares would overflow."""
    return tuple(point) if all(abs(c) < _HUGE for c in point) else None


def approximation(enclose: Callable[[int], Sequence[Ball]]) -> FloatPoint | None:
    """Return a point in machine numbers, given its enclosures for any working precision."""
    for bits in precisions():
        balls = enclose(bits)
        # A coordinate that is zero never gains a correct bit, but its ball shrinks.
        if all(ball.accuracy() > 52 or ball.above_abs().mid() < _TINY for ball in balls):
            break
        if bits >= _MOST_BITS:
            return None
    return moderate([0.0 if ball.contains_zero() else float(ball.mid()) for ball in balls])


def parametric_paths(
    function: Callable[[Rational], FloatPoint | None], breaks: Sequence[Real], n: int
) -> list[Path]:
    """Return the paths of a function between some breaks, each to be sampled ``n`` times at first."""

    def point(interval: Interval, p: float) -> FloatPoint | None:
        return function(interval(p))

    return [
        Path(cache(partial(point, part)), part.grid(n), part.far()) for part in intervals(breaks)
    ]

"""
The map from a window to the paper, on which the window is the unit box.

It is applied to balls, so a picture is as good at any zoom, at any distance from the origin, and on
logarithmic axes. It is monotone in each coordinate, and so keeps monotone arcs monotone.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import copysign, hypot, log, sqrt
from typing import NamedTuple

import numpy as np
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfr import RR

from ..base.aliases import Array, Ball, Rational, Ring
from ..base.refusals import Undecided
from ..coefficients.algebraic.roots import precisions
from ..real.boxes import RationalBox
from ..real.paths import FloatPoint

PIXEL = 1 / 500
"""The greatest distance between a curve and its picture, as a part of the sides of the window."""
FAR = 1e9
_NEAR = 1e4
"""Beyond this, places are compressed, so that machine numbers hold them all."""
_MOST_BITS = 2**12
_REMOTE = 10**6


class Ink(NamedTuple):
    """What a curve leaves on the paper."""

    lines: Sequence[Array] = ()
    dots: Sequence[Array] = ()
    doubts: Sequence[Array] = ()
    """Boxes that may hold more of the curve, each as its least and its greatest corner."""
    specks: Sequence[Array] = ()
    """A point of each component that has arcs, but is too small to see."""


class Paper:
    """A window with rational sides, and for each axis whether it is logarithmic."""

    def __init__(self, box: RationalBox, is_log: Sequence[bool] = ()) -> None:
        self.box = tuple((QQ(low), QQ(high)) for low, high in box)
        self.is_log = tuple(is_log) or (False,) * len(box)
        zooms = [(max(-low, high) / (high - low)).ceil() for low, high in self.box]
        self.bits = 64 * (1 + (int(max(zooms).nbits()) + 40) // 64)
        """A precision at which a pixel is far wider than the rounding."""
        self.origin = [
            _round_within(*side) if zoom > _REMOTE and not is_log else QQ(0)
            for side, zoom, is_log in zip(self.box, zooms, self.is_log, strict=True)
        ]
        """The point from which the ticks count, since they would be too long from 0."""
        self._scale = cache(self._scale_in)

    def _scale_in(self, k: int, field: Ring) -> tuple[Ball, Ball]:
        low, high = self.box[k]
        if self.is_log[k]:
            return field(low).log(), ~field(high / low).log()
        return field(low), field(1 / (high - low))

    def mapped(self, k: int, value: Ball) -> Ball:
        """Map a ball or an interval of one coordinate, which must be positive on a logarithmic axis."""
        start, rate = self._scale(k, value.parent())
        return ((value.log() if self.is_log[k] else value) - start) * rate

    def _coordinate(self, k: int, value: Ball) -> float | None:
        if self.is_log[k] and not value > 0:
            if not value < self.box[k][0] / 2:
                return None
            return -FAR * (1 + float((1 + abs(value.mid())).log()))
        ball = self.mapped(k, value)
        middle = float(ball.mid())
        if abs(middle) < _NEAR:
            return middle if float(ball.rad()) < 1e-7 * max(1, abs(middle)) else None
        if not ball.is_finite() or ball.accuracy() < 8:
            return None
        return copysign(min(_NEAR * (1 + float(abs(ball.mid()).log()) - log(_NEAR)), FAR), middle)

    def place(self, enclose: Callable[[int], Sequence[Ball]]) -> FloatPoint:
        """Return where a point lies, given its enclosures for any working precision."""
        for bits in precisions(self.bits):
            point = [self._coordinate(k, c) for k, c in enumerate(enclose(bits))]
            if len(known := [c for c in point if c is not None]) == len(point):
                return tuple(known)
            if bits >= max(_MOST_BITS, 4 * self.bits):
                break
        raise Undecided("a point of the curve could not be placed in the picture")

    def place_exact(self, point: Sequence[Rational]) -> FloatPoint:
        """Return where a rational point lies."""
        return self.place(lambda bits: [*map(RealBallField(bits), point)])

    def value(self, k: int, part: float) -> Rational:
        """Return about the coordinate that lies at a part of an axis."""
        low, high = self.box[k]
        if self.is_log[k]:
            return low * (RR(high / low) ** part).exact_rational()
        return low + (high - low) * QQ(float(part).as_integer_ratio())

    def coordinates(self, points: Array) -> Array:
        """Undo the map, in machine numbers that count from :attr:`origin`."""
        columns = []
        for part, side, zero, is_log in zip(
            np.transpose(points), self.box, self.origin, self.is_log, strict=True
        ):
            low, high = (float(end - zero) for end in side)
            columns.append(low ** (1 - part) * high**part if is_log else low + part * (high - low))
        return np.transpose(columns)


def _round_within(low: Rational, high: Rational) -> Rational:
    """Return the number with the fewest digits in an interval that does not hold 0."""
    unit = QQ(10) ** (RR(max(-low, high)).log10().floor() + 1)
    while (value := (low / unit).ceil() * unit) > high:
        unit /= 10
    return value


def is_seen(point: Sequence[float]) -> bool:
    """Return whether a place lies in the window."""
    return all(-1e-9 <= c <= 1 + 1e-9 for c in point)


def is_hidden(p: Sequence[float], q: Sequence[float]) -> bool:
    """Return whether the box between two places misses the window."""
    return any((a < 0 and b < 0) or (a > 1 and b > 1) for a, b in zip(p, q, strict=True))


def bulge(p: Sequence[float], q: Sequence[float]) -> float:
    """Return how far the box between two places reaches from its diagonal."""
    *others, longest = sorted(abs(a - b) for a, b in zip(p, q, strict=True))
    rest = hypot(*others)
    if len(others) > 1 or not rest:
        return rest
    return rest * longest / sqrt(rest**2 + longest**2)

r"""
Taylor models: polynomial arcs that follow a real algebraic arc within a proved distance.

Over an interval, let `P(t)` be the Taylor polynomial of a coordinate, a root of `F(t, y)`. If one term of
positive order in `F(t, P(t) + \epsilon)` outweighs the others on a circle `|\epsilon| = r` for all real `t` in
`[-1, 1]`, then no root crosses that circle, so ours stays within `r` of `P`, however close others are. Towards a singular point the
intervals shrink, until the chord is close enough: a monotone arc stays in the box of its ends.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import ceil, hypot, inf
from typing import NamedTuple

import numpy as np
from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfr import RR

from ...base.aliases import Array, Ball, Polynomial, Rational
from ...base.refusals import BadValue
from ...base.steps import spend
from ...coefficients.algebraic.roots import precisions
from ...real.numbers import inner_bounds
from ...real.skeleton import Arc, Node, Vertex
from ...real.sweep.cells import AlgebraicArc
from ...real.sweep.fibres import Bivariate
from ..sheets import pellet_radius, series_root, shifted, size, spread

TERMS = 16
INSET = 128
"""The intervals stop short of the ends of an arc by at most ``2^-INSET`` of its own."""
_WIDEST_RANGE = 1e100


class Model(NamedTuple):
    """A polynomial arc for `-1 \\le t \\le 1`. In some parameter, the true arc is nowhere further off."""

    centre: tuple[Rational, ...]
    offsets: Array
    """The coefficients of the difference from the centre, a row for each power of `t`."""
    error: float


def enclosure(node: Node, accuracy: float) -> list[Ball]:
    """Enclose a vertex in balls that are far smaller than a length."""
    assert isinstance(node, Vertex)
    for bits in precisions():
        balls = [c.ball(bits) for c in node.point]
        if all(ball.rad() < accuracy * 2.0**-70 for ball in balls):
            break
    return balls


def check_length(length: float) -> None:
    """Refuse a length whose square machine numbers might not hold."""
    if not 1 / _WIDEST_RANGE < length < _WIDEST_RANGE:
        raise BadValue("the curve is too large or too small to be measured; choose other units")


def extent(vertices: Sequence[Vertex], axes: slice = slice(None)) -> float:
    """Return about the longest side along these axes of the box around some vertices; 0 if they are one point."""
    first = vertices[0].point[axes]
    if all(vertex.point[axes] == first for vertex in vertices):
        return 0.0
    for bits in precisions():
        gaps = [
            abs(a.ball(bits) - b.ball(bits))
            for vertex in vertices
            for a, b in zip(vertex.point[axes], first, strict=True)
        ]
        longest = max(gap.upper() for gap in gaps)
        if longest < 2 * max(gap.lower() for gap in gaps):
            break
    check_length(longest)
    return float(longest)


def _above(length: Ball) -> float:
    return float(length.upper()) * (1 + 2.0**-50) if length.is_finite() else inf


def _model(series: Sequence[Sequence[Ball]], error: float) -> Model:
    """Round the coefficients of each coordinate, which are real balls."""
    offsets = np.zeros((TERMS, len(series)))
    for i, coefficients in enumerate(series):
        offsets[1 : len(coefficients), i] = [float(c.mid()) for c in coefficients[1:]]
        error += sum(float(c.rad()) for c in coefficients)
    return Model(tuple(s[0].mid().exact_rational() for s in series), offsets, error)


def chord(start: Sequence[Ball], stop: Sequence[Ball]) -> Model:
    """Return a model of any monotone arc between two points. Its longest coordinate is the parameter."""
    pairs = list(zip(start, stop, strict=True))
    sides = sorted(_above(abs(b - a)) for a, b in pairs)
    return _model([[(a + b) / 2, (b - a) / 2] for a, b in pairs], hypot(*sides[:-1]))


@lru_cache(64)
def _columns(equation: Bivariate, bits: int) -> list[Polynomial]:
    ring, zero = PolynomialRing(ComplexBallField(bits), "t"), RealBallField(bits).zero()
    return [
        ring([equation.line.value(column.parent()(c), zero) for c in column])
        for column in equation.columns
    ]


def _distance_of_root(columns: Sequence[Polynomial], series: Polynomial) -> float:
    """Bound how far the root of an equation that starts as a series strays from it."""
    rows = shifted(columns, series)
    for k in range(1, len(rows)):
        # After division by about the term of order k, that term varies little.
        inverse = rows[k].inverse_series_trunc(TERMS // 2)
        least = 1 - spread(rows[k] * inverse - 1, 0)
        if least > 0:
            weights = [spread(row * inverse, 0) for row in rows]
            weights[0] += weights[k] >> 1000  # The circle must not be a point.
            if (radius := pellet_radius(weights, k, least)) is not None:
                return _above(radius)
    return inf


class _Tracer:
    """The models of one bounded monotone arc."""

    def __init__(self, arc: AlgebraicArc, accuracy: float) -> None:
        self._arc, self._accuracy = arc, accuracy
        self._degree = max(f.degree + max(c.degree() for c in f.columns) for f in arc.equations)
        self.ends = enclosure(arc.start, accuracy), enclosure(arc.stop, accuracy)
        self._size = 1 + max(abs(c).upper() for end in self.ends for c in end)

    def _bits(self, centre: Rational, radius: Rational) -> int:
        """Next to a point of high multiplicity, the terms of an equation cancel this far."""
        span = ((self._size + abs(centre)) / min(radius.n(), RR(self._accuracy))).log2()
        return 128 * ceil((96 + self._degree * max(span, 1)) / 128)

    def _taylor(
        self, step: Polynomial, middle: Sequence[Ball], ends: Sequence[Sequence[Ball]]
    ) -> Model | None:
        field, coordinates, errors = step.base_ring(), [], []
        for i, equation in enumerate(self._arc.equations):
            columns = [column(step) for column in _columns(equation, field.precision())]
            series = series_root(columns, field(middle[i]), TERMS)
            if _above(size(series[TERMS - 1]) + size(series[TERMS - 2])) > self._accuracy:
                return None
            error = _distance_of_root(columns, series)
            # The arc may run on from the end of the interval to its vertex.
            gaps = (size(series(t) - field(end[i])) for t, end in zip((-1, 1), ends, strict=True))
            errors.append(2 * error + max(map(_above, gaps)))
            coordinates.append([series[j].real() for j in range(TERMS)])
        return _model(coordinates, hypot(*errors))

    def models(
        self, low: Rational, high: Rational, ends: Sequence[Sequence[Ball]], depth: int = 0
    ) -> Iterator[Model]:
        """Yield models over an interval, given the points at its ends."""
        spend(8)
        straight = chord(*ends)
        if straight.error <= self._accuracy / 16 or depth == INSET - 8:
            yield straight
            return
        centre, radius = (low + high) / 2, (high - low) / 2
        bits = self._bits(centre, radius)
        middle = self._arc.enclose(centre, bits)
        step = PolynomialRing(ComplexBallField(bits), "t")([centre, radius])
        curved = self._taylor(step, middle, ends)
        if curved is not None and curved.error <= self._accuracy:
            yield curved
        elif straight.error <= self._accuracy:
            yield straight
        else:
            yield from self.models(low, centre, (ends[0], middle), depth + 1)
            yield from self.models(centre, high, (middle, ends[1]), depth + 1)


def inner_limits(arc: Arc, bits: int) -> tuple[Rational, Rational]:
    """Return rationals next to the limits of a bounded arc, and not outside them."""
    low, high = arc.limits
    assert low is not None and high is not None
    return inner_bounds(low, high, bits)


def along(arc: AlgebraicArc, accuracy: float) -> list[Model]:
    """Follow a bounded monotone arc from its start to its stop. The errors aim at ``accuracy``."""
    tracer = _Tracer(arc, accuracy)
    return list(tracer.models(*inner_limits(arc, INSET), tracer.ends))


def at_vertex(vertex: Vertex, accuracy: float) -> Model:
    """Return the model of one point."""
    return _model([[c] for c in enclosure(vertex, accuracy)], 0.0)

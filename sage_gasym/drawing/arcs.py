"""
Drawing arcs that are monotone in each coordinate.

Such an arc stays in the box between any two of its points. So where that box lies within a pixel of its
diagonal, the arc and the diagonal lie within a pixel of each other.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import dist
from typing import NamedTuple

import numpy as np
from sage.rings.rational_field import QQ

from ..base.aliases import Array, Ball, Rational
from ..real.faces import Trapezoid
from ..real.numbers import Point, Real, Root, between, inner_bounds
from ..real.paths import FloatPoint
from ..real.skeleton import Arc, Skeleton, Vertex
from .paper import PIXEL, Ink, Paper, bulge, is_hidden, is_seen
from .polylines import joined

_SPECK = 0.01
_LONGEST = 5 * PIXEL
"""A longer chord of an arc that bends would show its corners."""
_DEEPEST = 4096
_FARTHEST = 10
_COLUMNS = 400


class _Station(NamedTuple):
    value: Rational
    place: FloatPoint


def halfway(low: Rational, high: Rational) -> Rational:
    """Return a short number near the middle of an interval. Arcs over one interval then share their work."""
    gap = high - low
    unit = QQ(2) ** (gap.numerator().nbits() - gap.denominator().nbits() - 2)
    return ((low + high) / (2 * unit)).round() * unit


def place_of(point: Point, shown: Sequence[int], paper: Paper) -> FloatPoint:
    """Return where an exact point lies on the paper."""
    return paper.place(lambda bits: [point[k].ball(bits) for k in shown])


def _has_left(before: FloatPoint, after: FloatPoint) -> bool:
    """Return whether a monotone arc is out of the window for good."""
    return any(b > max(a, 1) or b < min(a, 0) for a, b in zip(before, after, strict=True))


class _Pen:
    """What is drawn of the arcs of one skeleton."""

    def __init__(self, shown: Sequence[int], paper: Paper, is_straight: bool) -> None:
        self._shown, self._paper, self._is_straight = shown, paper, is_straight
        self.vertex = cache(lambda vertex: place_of(vertex.point, shown, paper))
        self.lines, self.doubts = list[Array](), list[Array]()

    def _station(self, arc: Arc, value: Rational) -> _Station:
        def enclose(bits: int) -> list[Ball]:
            balls = arc.enclose(value, bits)
            return [balls[k] for k in self._shown]

        return _Station(value, self._paper.place(enclose))

    def _outwards(self, arc: Arc, middle: _Station, i: int) -> list[_Station]:
        """Return points from one inside an arc towards a node: to a vertex, or out of the window."""
        node, limit, sign = arc.nodes[i], arc.limits[i], 2 * i - 1

        def near(bits: int) -> Rational:
            assert limit is not None
            pair = Root.rational(middle.value), limit
            return inner_bounds(pair[1 - i], pair[i], bits)[i]

        if isinstance(node, Vertex) and limit is not None:
            return [_Station(near(self._paper.bits), self.vertex(node))]
        stations = [middle]
        # A projection may stay in the window, while a coordinate that is not shown runs off.
        for step in (2**j for j in range(_FARTHEST + 1)):
            if limit is None:
                value = middle.value + sign * (1 + abs(middle.value)) * 2**step
            else:
                edge = near(step + 8)
                value = edge + (middle.value - edge) / 2**step
            stations.append(self._station(arc, value))
            if _has_left(stations[-2].place, stations[-1].place):
                break
        return stations[1:]

    def _is_close(self, p: FloatPoint, q: FloatPoint) -> bool:
        gap = bulge(p, q)
        return gap < PIXEL / 16 or (gap < 0.9 * PIXEL and dist(p, q) < _LONGEST)

    def follow(self, arc: Arc) -> None:
        """Draw one arc."""
        if isinstance(arc.start, Vertex) and isinstance(arc.stop, Vertex):
            ends = self.vertex(arc.start), self.vertex(arc.stop)
            if is_hidden(*ends) or self._is_straight or self._is_close(*ends):
                self.lines.append(np.array(ends))
                return
        middle = self._station(arc, between(*arc.limits))
        waiting = [*self._outwards(arc, middle, 1)[::-1], middle, *self._outwards(arc, middle, 0)]
        here = waiting.pop()
        line, stalled = [here.place], 0
        while waiting:
            ahead = waiting[-1]
            ends = here.place, ahead.place
            if not is_hidden(*ends) and not self._is_close(*ends):
                if stalled < _DEEPEST and here.value < ahead.value:
                    waiting.append(self._station(arc, halfway(here.value, ahead.value)))
                    stalled += 1
                    continue
                self.doubts.append(np.sort(ends, axis=0).clip(0, 1))
                self.lines.append(np.array(line))
                line = []
            here = waiting.pop()
            line.append(here.place)
            stalled = 0 if dist(*ends) > PIXEL / 16 else stalled
        self.lines.append(np.array(line))


def ink_of_arcs(
    monotone: Skeleton, shown: Sequence[int], paper: Paper, is_straight: bool = False
) -> Ink:
    """Draw a skeleton of monotone arcs. If it ``is_straight`` on the paper, its vertices are enough."""
    pen = _Pen(shown, paper, is_straight)
    for arc in monotone.arcs:
        pen.follow(arc)
    dots, specks = [], []
    for part in (part for part in monotone.components if not part.ends):
        places = np.array([pen.vertex(vertex) for vertex in part.vertices])
        if is_seen(places[0]) and np.ptp(places, axis=0).max() < _SPECK:
            if not part.arcs:
                dots.append(places[0])
            elif len(part.arcs) >= len(part.nodes):
                # An arc that is no oval is left to its line and its endpoints.
                specks.append(places[0])
    return Ink(joined(pen.lines), dots, pen.doubts, specks)


def polygon_of(face: Trapezoid, paper: Paper) -> Array | None:
    """Return the part of a trapezoid in the window, by its heights in each column of the paper."""
    start, stop = map(Root.rational, paper.box[0])
    left: Real = start if face.left is None or face.left < start else face.left
    right: Real = stop if face.right is None or stop < face.right else face.right
    if not left < right:
        return None
    low, high = inner_bounds(left, right, 64)
    inset = (high - low) / 2**24
    inner = (paper.value(0, i / _COLUMNS) for i in range(1, _COLUMNS))
    # Next to its ends an arc may be upright.
    steps = [inset * 4**j for j in range(10)]
    values = {*(low + s for s in steps), *(high - s for s in steps)}
    columns = [*map(Root.rational, sorted(values.union(x for x in inner if low < x < high)))]

    def edge(arc: Arc | None, level: Rational) -> list[FloatPoint]:
        if arc is None:
            return [paper.place_exact([x, level]) for x in (low, high)]
        return [
            paper.place(lambda bits, x=x: [x.ball(bits), arc.height(x, bits)])  # type: ignore[misc]
            for x in columns
        ]

    bottom, top = paper.box[1]
    polygon = np.array([*edge(face.lower, bottom), *edge(face.upper, top)[::-1]]).clip(0, 1)
    return polygon if np.ptp(polygon, axis=0).all() else None

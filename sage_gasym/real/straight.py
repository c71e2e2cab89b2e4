"""Arcs that are parallel to an axis, and how they are laid through a skeleton."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import groupby, pairwise

from ..base.aliases import Ball, Rational
from .kinds import Arm, Heading, Measure, Star
from .loci import SortKey
from .numbers import ZERO, Point, Real, Root
from .skeleton import Arc, End, Node, Skeleton, Vertex

CONSTANT_ALONG = {Measure.X: 0, Measure.DX: 0, Measure.Y: 1, Measure.DY: 1}
"""For each measure that vanishes along some lines, the coordinate that is constant on those."""


class StraightArm(Arm):
    """One side of a point, along a line on which the coordinate ``k`` is constant."""

    def __init__(self, k: int, side: int) -> None:
        self._k, self._side = k, side

    @property
    def branch(self) -> Hashable:
        return StraightArm, self._k

    @property
    def is_smooth(self) -> bool:
        return True

    def drift(self, k: int) -> int:
        return 0 if k == self._k else self._side

    def turn(self) -> int:
        return 0

    def heading(self) -> Heading:
        return Heading(self.drift(0), Root.rational(self.drift(1)))


class Straight(Arc):
    """An arc on which the coordinate ``k`` has one value. The other is its parameter."""

    def __init__(
        self, k: int, value: Real, nodes: tuple[Node, Node], limits: tuple[Real | None, Real | None]
    ) -> None:
        super().__init__(*nodes, limits)
        self.k, self.value, self.is_upright = k, value, k == 0

    def _at(self, other: Real) -> Point:
        return (other, self.value) if self.k else (self.value, other)

    def point(self, value: Rational) -> Point:
        return self._at(Root.rational(value))

    def height(self, x: Real, bits: int) -> Ball:
        return self.value.ball(bits)

    def passes_through(self, point: Point) -> bool:
        return point[self.k] == self.value

    def arm(self, side: int) -> Arm:
        return StraightArm(self.k, side)

    def stars(self, measure: Measure) -> Sequence[tuple[Real, Star]] | None:
        is_axis = measure in (Measure.X, Measure.Y)
        if CONSTANT_ALONG.get(measure, self.k) == self.k:
            return [] if is_axis and self.value != ZERO else None
        if not is_axis or not self.holds(ZERO):
            return []
        return [(ZERO, Star(self._at(ZERO), [self.arm(-1), self.arm(1)]))]

    def area_below(self, left: Real, right: Real, bits: int) -> Ball:
        return self.value.ball(bits) * (right.ball(bits) - left.ball(bits))

    def length(self, bits: int) -> Ball:
        low, high = (end.ball(bits) for end in self.limits if end is not None)
        return high - low


def with_segment(skeleton: Skeleton, k: int, value: Real, ends: Sequence[Real] = ()) -> Skeleton:
    """
    Add the points at which a coordinate has a value, between two ``ends`` of the other or all of them.

    The skeleton may meet them in vertices and in whole arcs, but must not go on along their line.
    """
    own = [v for v in skeleton.vertices if SortKey(v.point[k]) == SortKey(value)]
    corners = [Vertex((end, value) if k else (value, end)) for end in ends]
    own += corners or ([] if own else [Vertex((ZERO, value) if k else (value, ZERO))])

    def place(vertex: Vertex) -> SortKey:
        return SortKey(vertex.point[1 - k])

    # A hole may have several vertices.
    groups: list[Sequence[Node]] = [[*g] for _, g in groupby(sorted(own, key=place), key=place)]
    if not ends:
        far = [End(None, s) if k else End(value, 0, s) for s in (-1, 1)]
        groups = [far[:1], *groups, far[1:]]
    arcs = list(skeleton.arcs)
    for before, after in pairwise(groups):
        links = (link for node in before for link in skeleton.links.get(node, ()))
        if not any(
            node in after and SortKey(arc.sample[k]) == SortKey(value) for arc, node in links
        ):
            start, stop = before[0], after[0]
            low, high = (n.point[1 - k] if isinstance(n, Vertex) else None for n in (start, stop))
            arcs.append(Straight(k, value, (start, stop), (low, high)))
    return Skeleton([*dict.fromkeys([*skeleton.nodes, *(group[0] for group in groups)])], arcs)

"""
The parts into which a plane skeleton cuts the plane.

A vertical line through each node, a *column*, cuts the plane into strips, and the arcs cut each strip into
trapezoids. Two trapezoids belong to one face if they share a stretch of a column that no arc covers.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, cmp_to_key, partial
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias, TypeVar

from .loci import SortKey
from .numbers import Point, Real, Root, between
from .skeleton import Arc, End, Node, Skeleton, Vertex

Item = TypeVar("Item", bound=Hashable)


class Trapezoid(NamedTuple):
    """The open set between two abscissas and two arcs that span them. ``None`` stands for an infinity."""

    left: Real | None
    right: Real | None
    lower: Arc | None
    upper: Arc | None

    def sample(self) -> Point:
        """Return a rational point inside."""
        x = Root.rational(between(self.left, self.right))
        low, high = (
            Real(partial(arc.height, x)) if arc else None for arc in (self.lower, self.upper)
        )
        return x, Root.rational(between(low, high))


@dataclass(eq=False)
class Face:
    """A connected part of the plane without the skeleton."""

    trapezoids: list[Trapezoid] = field(default_factory=list)
    rim: set[Arc | Vertex] = field(default_factory=set)
    """The arcs and vertices in its closure."""
    unbounded: set[int] = field(default_factory=set)
    """The indices of those trapezoids that are so."""

    @cached_property
    def sample(self) -> Point:
        """A rational point inside."""
        return self.trapezoids[len(self.trapezoids) // 2].sample()


PlaneStratum: TypeAlias = Face | Arc | Vertex
"""One of the sets into which a skeleton parts the plane."""


class _Level(NamedTuple):
    """A point of a column: a vertex, or one through which an arc passes."""

    height: Real
    stratum: Arc | Vertex


def connected(items: Iterable[Item], pairs: Iterable[tuple[Item, Item]]) -> list[list[Item]]:
    """Return the classes of the least equivalence that relates some pairs, in the order of the items."""
    parents = {item: item for item in items}

    def root(item: Item) -> Item:
        while parents[item] != item:
            parents[item] = item = parents[parents[item]]
        return item

    for a, b in pairs:
        parents[root(a)] = root(b)
    classes: dict[Item, list[Item]] = {}
    for item in parents:
        classes.setdefault(root(item), []).append(item)
    return [*classes.values()]


def _from_the_bottom(levels: Iterable[_Level]) -> list[_Level]:
    def order(a: _Level, b: _Level) -> int:
        return -1 if a.height.is_below(b.height) else 1

    return sorted(levels, key=cmp_to_key(order))


def _level_of(arc: Arc, x: Real) -> _Level:
    return _Level(Real(cache(partial(arc.height, x))), arc)


def _abscissa(node: Node) -> Real | None:
    return node.point[0] if isinstance(node, Vertex) else node.limit


class Faces:
    """The faces of a skeleton. The vertices that stand for one hole count as one."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        placed = [(SortKey(x), x, n) for n in skeleton.nodes if (x := _abscissa(n)) is not None]
        columns = [[*g] for _, g in groupby(sorted(placed, key=lambda p: p[0]), lambda p: p[0])]
        self._breaks = [column[0][1] for column in columns]
        self._column = {node: i for i, column in enumerate(columns) for *_, node in column}
        for end in skeleton.ends:
            self._column.setdefault(end, -1 if end.side < 0 else len(columns))
        self._limits = [*pairwise([None, *self._breaks, None])]
        self._strips = self._stacked()
        self.vertex: dict[Vertex, Vertex] = {}
        """The vertex that stands for each."""
        self._levels = [self._leveled(i, [p[2] for p in own]) for i, own in enumerate(columns)]
        self._ranks = [{level.stratum: j for j, level in enumerate(own)} for own in self._levels]
        self._walls = {
            (self._column[arc.start], self._rank(arc, arc.start) + 1): arc
            for arc in skeleton.arcs
            if arc.is_upright
        }
        self._faces: dict[tuple[int, int], Face] = {}
        self._beside: dict[tuple[int, int], list[tuple[int, int]]] = {}
        self.faces = self._glued()

    def _stacked(self) -> list[list[Arc]]:
        """Return the arcs of each strip, from the bottom."""
        spanning: list[list[Arc]] = [[] for _ in self._limits]
        for arc in self.skeleton.arcs:
            for i in range(self._column[arc.start], self._column[arc.stop]):
                spanning[i + 1].append(arc)
        for arcs, limits in zip(spanning, self._limits, strict=True):
            if len(arcs) > 1:
                x = Root.rational(between(*limits))
                order = _from_the_bottom(_level_of(arc, x) for arc in arcs)
                arcs[:] = [level.stratum for level in order if isinstance(level.stratum, Arc)]
        return spanning

    def _leveled(self, i: int, nodes: Sequence[Node]) -> list[_Level]:
        vertices: list[Vertex] = []
        for vertex in sorted((n for n in nodes if isinstance(n, Vertex)), key=lambda v: v.is_hole):
            twins = (v for v in vertices if vertex.is_hole and v.point[1] == vertex.point[1])
            self.vertex[vertex] = own = next(twins, vertex)
            vertices += [vertex] if own is vertex else []
        passing = (arc for arc in self._strips[i] if self._column[arc.stop] > i)
        levels = [_level_of(arc, self._breaks[i]) for arc in passing]
        for vertex in vertices:
            j = bisect_left(levels, True, key=lambda level: vertex.point[1].is_below(level.height))  # noqa: B023
            levels.insert(j, _Level(vertex.point[1], vertex))
        return levels

    def _rank(self, arc: Arc, node: Node, i: int | None = None) -> int:
        """Return the level at which an arc meets a column on its way to a node; by default that of the node."""
        i = self._column[node] if i is None else i
        if self._column[node] != i:
            return self._ranks[i][arc]
        if isinstance(node, End):
            return -1 if node.rise < 0 else len(self._levels[i])
        return self._ranks[i][self.vertex[node]]

    def _sides(self, i: int, k: int) -> Iterator[tuple[int, int, int]]:
        """Yield each column beside a trapezoid, with the levels between which that touches it."""
        arcs = self._strips[i]
        for column, n in (i - 1, 0), (i, 1):
            if 0 <= column < len(self._levels):
                low, high = -1, len(self._levels[column])
                if k > 0:
                    low = self._rank(arcs[k - 1], arcs[k - 1].nodes[n], column)
                if k < len(arcs):
                    high = self._rank(arcs[k], arcs[k].nodes[n], column)
                yield column, low, high

    def _glued(self) -> list[Face]:
        cells = [(i, k) for i, arcs in enumerate(self._strips) for k in range(len(arcs) + 1)]
        sides = {cell: [*self._sides(*cell)] for cell in cells}
        for cell in cells:
            for column, low, high in sides[cell]:
                for j in range(low + 1, high + 1):
                    self._beside.setdefault((column, j), []).append(cell)
        pairs = ((a, b) for stretch, (a, b) in self._beside.items() if stretch not in self._walls)
        faces = []
        for group in connected(cells, pairs):
            faces.append(face := Face())
            for i, k in group:
                self._faces[i, k] = face
                lower, upper = [None, *self._strips[i], None][k : k + 2]
                face.rim.update(filter(None, (lower, upper)))
                is_bounded = len(sides[i, k]) == 2
                for column, low, high in sides[i, k]:
                    levels = self._levels[column]
                    is_bounded &= (
                        low >= 0 and high < len(levels) and high >= 0 and low < len(levels)
                    )
                    face.rim.update(level.stratum for level in levels[max(low, 0) : high + 1])
                    walls = (self._walls.get((column, j)) for j in range(low + 1, high + 1))
                    face.rim.update(filter(None, walls))
                if not is_bounded:
                    face.unbounded.add(len(face.trapezoids))
                face.trapezoids.append(Trapezoid(*self._limits[i], lower, upper))
        return faces

    @cached_property
    def strata(self) -> list[PlaneStratum]:
        """The faces from left to right, and then the arcs and the vertices."""
        return [*self.faces, *self.skeleton.arcs, *dict.fromkeys(self.vertex.values())]

    def rim(self, stratum: PlaneStratum) -> Collection[Arc | Vertex]:
        """Return the other strata in the closure of one."""
        if isinstance(stratum, Arc):
            return [self.vertex[node] for node in stratum.nodes if isinstance(node, Vertex)]
        return stratum.rim if isinstance(stratum, Face) else ()

    def locate(self, point: Point) -> PlaneStratum:
        """Return the stratum that holds a point."""
        x, y = point
        i = bisect_left(self._breaks, x)
        is_on_column = i < len(self._breaks) and self._breaks[i] == x
        levels = self._levels[i] if is_on_column else [_level_of(a, x) for a in self._strips[i]]
        j = 0
        for height, stratum in levels:
            if y.ball(256).overlaps(height.ball(256)) and (
                stratum.passes_through(point) if isinstance(stratum, Arc) else y == height
            ):
                return stratum
            j += height.is_below(y)
        if not is_on_column:
            return self._faces[i, j]
        return self._walls.get((i, j)) or self._faces[self._beside[i, j][0]]


def sample_of(stratum: PlaneStratum) -> Point:
    """Return a point of a stratum."""
    return stratum.point if isinstance(stratum, Vertex) else stratum.sample

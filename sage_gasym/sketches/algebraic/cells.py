"""
From sweeps to vertices, arcs and ends.

A curve in any dimension is seen through plane curves that share their abscissa, one for each further
coordinate. An arc is one arc of each of them, so it is a tuple of indices, and so is a vertex.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import TypeAlias, TypeVar

from sage.misc.verbose import verbose
from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Rational
from ..model import Arc, End, Node, Skeleton, Vertex
from ..paths import Interval, intervals
from ..reals import Point, Real, Root, between
from .fibres import Bivariate, Line
from .sweep import Sweep

T = TypeVar("T")
Indices: TypeAlias = tuple[int, ...]


class Views(ABC):
    """The sweeps through which a curve is seen. The first of them tells all its arcs apart."""

    sweeps: Sequence[Sweep]
    rows: Sequence[Sequence[int]]
    """The abscissa and the ordinate of the first sweep, as linear forms in the coordinates."""

    @abstractmethod
    def point(self, abscissa: T, ordinates: Sequence[T]) -> tuple[T, ...]:
        """Return the coordinates of a point, given an ordinate in each sweep."""

    @abstractmethod
    def arcs_between(self, low: Root | None, high: Root | None) -> Iterable[Indices]:
        """Return the arcs over an interval that has no critical value, in the order of the first sweep."""

    @abstractmethod
    def other_points(self, x: Root, known: Iterable[Indices]) -> Iterable[Indices]:
        """Return the real points over an abscissa that are not among the limits of the arcs."""


class AlgebraicArc(Arc):
    """An arc each of whose coordinates is a simple root of an equation over its parameter."""

    limits: tuple[Real | None, Real | None]
    """The values of the parameter at its two nodes; ``None`` stands for an infinity."""
    equations: Sequence[Bivariate]

    @abstractmethod
    def point(self, value: Rational) -> Point:
        """Return the exact point at a value of the parameter."""


class _StripArc(AlgebraicArc):
    """An arc over the interval of index ``k`` between the breaks. The abscissa is its parameter."""

    def __init__(self, start: Node, stop: Node, cells: Cells, k: int, indices: Indices) -> None:
        super().__init__(start, stop)
        self._cells, self._k, self._indices = cells, k, indices
        self.limits, self.equations = cells.strips[k], cells.equations

    @property
    def interval(self) -> Interval:
        return self._cells.intervals[self._k]

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        roots = self._cells.ordinates(value, bits)
        ordinates = [balls[i] for balls, i in zip(roots, self._indices, strict=True)]
        return self._cells.views.point(RealBallField(bits)(value), ordinates)

    def point(self, value: Rational) -> Point:
        views, x = self._cells.views, Root.rational(value)
        ordinates = [s.fibre(x)[i] for s, i in zip(views.sweeps, self._indices, strict=True)]
        return views.point(x, ordinates)


class _UprightArc(AlgebraicArc):
    """A part of a vertical line in the plane. The ordinate is its parameter."""

    def __init__(self, start: Node, stop: Node, x: Root, interval: Interval, line: Line) -> None:
        super().__init__(start, stop)
        self._x, self._interval = x, interval
        low, high = (n.point[1] if isinstance(n, Vertex) else None for n in (start, stop))
        self.limits = low, high
        constant = Bivariate(line, line.cleared([line.over_field(c) for c in x.polynomial]))
        self.equations = constant, line.diagonal()

    @property
    def interval(self) -> Interval:
        return self._interval

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        return self._x.ball(bits), RealBallField(bits)(value)

    def point(self, value: Rational) -> Point:
        return self._x, Root.rational(value)


class Cells:
    """
    A curve, cut at some abscissas among which are the critical ones and those of its ``lines``.

    These lines are cut where they meet the rest of the curve, and at the ordinates ``levels``.
    """

    def __init__(
        self,
        views: Views,
        breaks: Sequence[Root],
        lines: Sequence[Root] = (),
        levels: Sequence[Root] = (),
    ) -> None:
        self.views, self._breaks, self._levels = views, list(breaks) or [Root.rational(0)], levels
        self.strips = list(pairwise([None, *self._breaks, None]))
        self._line = views.sweeps[0].line
        ordinates = [sweep.bivariate(sweep.polynomial) for sweep in views.sweeps]
        self.equations = views.point(self._line.diagonal(), ordinates)
        self.ordinates = cache(self._ordinates)
        self.nodes: list[Node] = []
        self.arcs: list[Arc] = []
        self.positions: dict[Vertex, tuple[Root, Indices]] = {}
        self.starting: dict[Root, list[tuple[Indices, Arc]]] = {}
        """The arcs on the right of each break."""
        strips = [list(views.arcs_between(*ends)) for ends in self.strips]
        starts: list[Node] = [End(None, -1) for _ in strips[0]]
        self.nodes += starts
        for k, x in enumerate(self._breaks):
            verbose(f"joining the arcs at line {k + 1} of {len(self._breaks)}", level=1)
            stops, next_starts = self._cross(x, strips[k], strips[k + 1], x in lines)
            self._add_strip(k, strips[k], starts, stops)
            starts = next_starts
        stops = [End(None, 1) for _ in strips[-1]]
        self.nodes += stops
        self._add_strip(len(self._breaks), strips[-1], starts, stops)

    def skeleton(self, with_isolated: bool) -> Skeleton:
        """Return the graph, with or without the vertices that have no arc."""
        used = {node for arc in self.arcs for node in (arc.start, arc.stop)}
        return Skeleton([node for node in self.nodes if with_isolated or node in used], self.arcs)

    @cached_property
    def intervals(self) -> list[Interval]:
        """The intervals between the breaks."""
        return intervals(self._breaks)

    def _ordinates(self, value: Rational, bits: int) -> list[list[Ball]]:
        return [sweep.ordinates(value, bits) for sweep in self.views.sweeps]

    def _add_strip(
        self, k: int, strip: Sequence[Indices], starts: Sequence[Node], stops: Sequence[Node]
    ) -> None:
        arcs = [
            _StripArc(start, stop, self, k, indices)
            for indices, start, stop in zip(strip, starts, stops, strict=True)
        ]
        self.arcs += arcs
        if k:
            self.starting[self._breaks[k - 1]] = list(zip(strip, arcs, strict=True))

    def _limit(self, x: Root, arc: Indices, side: int) -> Indices | None:
        """Return the point in which an arc on one side of a break ends, or ``None`` for infinity."""
        limit = []
        for sweep, i in zip(self.views.sweeps, arc, strict=True):
            joins = sweep.joins(x)
            j = joins.left[i] if side < 0 else joins.right[i]
            if not 0 <= j < len(sweep.fibre(x)):
                return None
            limit.append(j)
        return tuple(limit)

    def _cross(
        self, x: Root, left: Sequence[Indices], right: Sequence[Indices], is_line: bool
    ) -> tuple[list[Node], list[Node]]:
        """Add the nodes on a break. Return those at which the arcs on its left stop, and the next start."""
        from_left = [self._limit(x, arc, -1) for arc in left]
        from_right = [self._limit(x, arc, 1) for arc in right]
        limits = {limit for limit in from_left + from_right if limit is not None}
        vertices = {}
        for indices in sorted({*limits, *self.views.other_points(x, limits)}):
            ordinates = [s.fibre(x)[j] for s, j in zip(self.views.sweeps, indices, strict=True)]
            vertices[indices] = vertex = Vertex(self.views.point(x, ordinates))
            self.positions[vertex] = x, indices
        stops = [End(x, -1) if limit is None else vertices[limit] for limit in from_left]
        starts = [End(x, 1) if limit is None else vertices[limit] for limit in from_right]
        self.nodes += [node for node in stops if isinstance(node, End)]
        if is_line:
            self._add_line(x, list(vertices.values()))
        else:
            self.nodes += vertices.values()
        self.nodes += [node for node in starts if isinstance(node, End)]
        return stops, starts

    def _add_line(self, x: Root, vertices: list[Vertex]) -> None:
        taken = [vertex.point[1] for vertex in vertices]
        added = [Vertex((x, y)) for y in self._levels if y not in taken]
        vertices = sorted(vertices + added, key=lambda v: v.point[1])
        vertices = vertices or [Vertex((x, Root.rational(0)))]
        nodes: list[Node] = [End(x, 0), *vertices, End(x, 0)]
        parts = intervals([vertex.point[1] for vertex in vertices])
        self.nodes += nodes
        for (start, stop), interval in zip(pairwise(nodes), parts, strict=True):
            self.arcs.append(_UprightArc(start, stop, x, interval, self._line))


class PlaneViews(Views):
    """A plane curve is its own only view."""

    rows = (1, 0), (0, 1)

    def __init__(self, sweep: Sweep) -> None:
        self.sweeps = [sweep]

    def point(self, abscissa: T, ordinates: Sequence[T]) -> tuple[T, ...]:
        return abscissa, ordinates[0]

    def arcs_between(self, low: Root | None, high: Root | None) -> Iterable[Indices]:
        return [(i,) for i in range(len(self.sweeps[0].ordinates(between(low, high), 64)))]

    def other_points(self, x: Root, known: Iterable[Indices]) -> Iterable[Indices]:
        return {(j,) for j in range(len(self.sweeps[0].fibre(x)))}.difference(known)

"""
What a sketch is made of: vertices, the arcs between them, and ends at infinity.

Whoever finds these for some kind of curve provides a :class:`Shape`. The public classes, the report
and the picture ask only that.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple, TypeAlias

from ..answers.collection import SpaceCurveAsymptotes
from ..answers.ends import BranchEnd
from ..base.aliases import Ball, Rational, Value
from ..base.refusals import BadValue
from ..curves.curve import Curve
from .paths import FloatPoint, Interval, Path, approximation
from .ranges import Range
from .reals import Point, Real

KINDS = (
    "singular",
    "isolated",
    "x-intercept",
    "y-intercept",
    "maximum",
    "minimum",
    "vertical tangent",
    "corner",
    "inflection",
    "crossing",
    "hole",
    "endpoint",
)
OF_PARAMETRIZATIONS = "horizontal tangent", "cusp"
"""The further kinds of a graph or a parametrization."""


@dataclass(eq=False)
class Vertex:
    """A point of the curve at which arcs stop, or that has none."""

    point: Point

    def approximation(self) -> FloatPoint | None:
        """Return the point in machine numbers, if they can hold it."""
        return approximation(lambda bits: [c.ball(bits) for c in self.point])


@dataclass(eq=False)
class End:
    """The place at infinity to which one arc runs."""

    limit: Real | None
    """What the running variable tends to, or ``None`` if it is unbounded."""
    side: int
    """The sign of its difference from the limit, or of itself if there is none."""


Node: TypeAlias = Vertex | End


class Arc(ABC):
    """A part of the curve that is the continuous image of an open interval, and meets no other."""

    def __init__(self, start: Node, stop: Node) -> None:
        self.start, self.stop = start, stop

    @property
    @abstractmethod
    def interval(self) -> Interval:
        """The values of its parameter."""

    @abstractmethod
    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        """Enclose the point at a value of the parameter, working with this many bits."""

    def _approximation(self, p: float) -> FloatPoint | None:
        if p in (0, 1):
            node = self.stop if p else self.start
            return node.approximation() if isinstance(node, Vertex) else None
        return approximation(partial(self.enclose, self.interval(p)))

    def path(self, is_monotone: bool) -> Path:
        """Return this arc in floating point, with its vertices."""
        grid = self.interval.grid(6)
        if isinstance(self.start, Vertex):
            grid[0] = 0.0
        if isinstance(self.stop, Vertex):
            grid[-1] = 1.0
        return Path(cache(self._approximation), grid, self.interval.far(), is_monotone)


class Skeleton:
    """A curve as a graph. Each end has one arc."""

    def __init__(self, nodes: Sequence[Node], arcs: Sequence[Arc]) -> None:
        self.nodes, self.arcs = nodes, arcs
        self.vertices = [node for node in nodes if isinstance(node, Vertex)]
        self.ends = [node for node in nodes if isinstance(node, End)]
        self.links: dict[Node, list[tuple[Arc, Node]]] = {node: [] for node in nodes}
        """The arcs at each node, each with the node to which it leads."""
        for arc in arcs:
            self.links[arc.start].append((arc, arc.stop))
            self.links[arc.stop].append((arc, arc.start))

    @property
    def isolated(self) -> list[Vertex]:
        """The vertices that have no arc."""
        return [vertex for vertex in self.vertices if not self.links[vertex]]

    def _parities(self, root: Node, marked: Collection[Arc] = ()) -> dict[Node, bool]:
        """Return the nodes that can be reached, each with the parity of the marked arcs on one way."""
        parities, waiting = {root: False}, [root]
        while waiting:
            node = waiting.pop()
            for arc, other in self.links[node]:
                if other not in parities:
                    parities[other] = parities[node] != (arc in marked)
                    waiting.append(other)
        return parities

    @cached_property
    def components(self) -> list[Skeleton]:
        """The connected parts, in the order of their first nodes."""
        parts, seen = [], set[Node]()
        for root in self.nodes:
            if root not in seen:
                reached = self._parities(root)
                seen.update(reached)
                nodes = [node for node in self.nodes if node in reached]
                parts.append(Skeleton(nodes, [arc for arc in self.arcs if arc.start in reached]))
        return parts

    def has_odd_cycle(self, marked: Collection[Arc]) -> bool:
        """Return whether some cycle of a connected graph has an odd number of these arcs."""
        parities = self._parities(self.nodes[0], marked)
        return any((parities[a.start] != parities[a.stop]) != (a in marked) for a in self.arcs)

    def is_oval(self) -> bool:
        """Return whether a connected graph is a circle."""
        return all(len(links) == 2 for links in self.links.values())

    def simplified(self) -> tuple[list[Node], list[tuple[int, int]]]:
        """Return nodes and edges of the least graph that is homeomorphic to this one."""
        kept = [node for node in self.nodes if len(self.links[node]) != 2]
        kept += [part.nodes[0] for part in self.components if part.is_oval()]
        numbers = {node: i for i, node in enumerate(kept)}
        edges, used = [], set[Arc]()
        for first in kept:
            for arc, node in self.links[first]:
                if arc in used:
                    continue
                while node not in numbers:
                    arc, node = next(link for link in self.links[node] if link[0] is not arc)
                used.add(arc)
                edges.append((numbers[first], numbers[node]))
        return kept, edges


class Locus(NamedTuple):
    """All points of one kind."""

    points: Sequence[Point]
    """Those that lie on none of the lines, or are special on one, from left to right."""
    lines: Sequence[tuple[int, Real]] = ()
    """The lines that consist of such points, each as a coordinate and its constant value."""

    def holds(self, point: Point) -> bool:
        """Decide whether a point is of this kind."""
        return point in self.points or any(point[k] == value for k, value in self.lines)


class Shape(ABC):
    """The real points of a curve. Each answer is found when it is first asked for."""

    curve: Curve
    kinds: Sequence[str]
    """The kinds of point that have a meaning for this curve."""

    @property
    @abstractmethod
    def skeleton(self) -> Skeleton:
        """The curve, cut into arcs."""

    @property
    @abstractmethod
    def monotone(self) -> Skeleton:
        """The same curve, cut into arcs on which every coordinate is monotone."""

    @property
    @abstractmethod
    def asymptotes(self) -> SpaceCurveAsymptotes:
        """The real asymptotes."""

    @abstractmethod
    def branch_end(self, end: End) -> BranchEnd | None:
        """Return the end of a branch that an end of :attr:`skeleton` is, unless it has no asymptote."""

    @abstractmethod
    def locus(self, kind: str) -> Locus:
        """Return the points of one of :attr:`kinds`."""

    @cached_property
    def found(self) -> Callable[[str], Locus]:
        """The same as :meth:`locus`, but it seeks each kind once."""
        return cache(self.locus)

    def points(self, kind: str, bounds: Range) -> Sequence[Point]:
        """Return the points of a kind at which the running variable is within bounds, if they are finitely many."""
        (points, lines), names = self.found(kind), self.curve.names
        for k, value in lines:
            if k or bounds.is_whole() or not self.runs_along_abscissa() or value in bounds:
                raise BadValue(
                    f"the curve contains the line {names[k]} = {value.text(names).plain}, so "
                    f"infinitely many points are of the kind {kind!r}; divide the equation by that factor"
                )
        if bounds.is_whole():
            return points
        return [p for p in points if any(t in bounds for t in self.running_values(p))]

    def is_cheap(self, kind: str) -> bool:
        """Return whether the report and the picture are to show the points of a kind."""
        return True

    def runs_along_abscissa(self) -> bool:
        """Return whether the running variable is the first coordinate."""
        return True

    def running_values(self, point: Point) -> Sequence[Real]:
        """Return the values of the running variable at a point."""
        return point[:1]

    def arcs_above(self, vertex: Vertex) -> Collection[Arc]:
        """Return the arcs of a plane curve that an upward ray from just right of a vertex crosses."""
        raise NotImplementedError

    def surrounds(self, a: Skeleton, b: Skeleton) -> bool:
        """Decide for two components in the plane whether some cycle of one winds around the other."""
        return a is not b and not b.ends and a.has_odd_cycle(self.arcs_above(b.vertices[0]))

    def symmetries(self) -> Sequence[str]:
        """Return the names of the reflections that fix a plane curve."""
        raise NotImplementedError

    def unresolved(self) -> Sequence[tuple[Value, str]]:
        """Return what could not be decided, each with the reason."""
        return ()

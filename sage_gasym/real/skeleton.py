"""A curve as a graph: vertices, the arcs between them, and ends at infinity."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import pairwise
from typing import TypeAlias, TypeVar

from ..base.aliases import Ball, Rational
from ..base.refusals import Undecided, Unsupported
from .kinds import Arm, Measure, Star
from .numbers import Point, Real, Root, between
from .paths import FloatPoint, Interval, Path, approximation, interval_between


@dataclass(eq=False)
class Vertex:
    """A point at which arcs stop, or that has none. Each arc that tends to a hole has a vertex of its own."""

    point: Point
    is_hole: bool = False

    def approximation(self) -> FloatPoint | None:
        """Return the point in machine numbers, if they can hold it."""
        return approximation(lambda bits: [c.ball(bits) for c in self.point])


@dataclass(eq=False)
class End:
    """The place at infinity to which one arc runs."""

    limit: Real | None
    """What the abscissa tends to, or ``None`` if it is unbounded."""
    side: int
    """The sign of its difference from the limit, or of itself if there is none."""
    rise: int = 0
    """The sign of the infinity to which the ordinate of a plane arc tends, if the abscissa has a limit."""


Node: TypeAlias = Vertex | End
AnyArc = TypeVar("AnyArc", bound="Arc")


class Arc(ABC):
    """
    A part of the curve that is the continuous image of an open interval, and meets no other.

    In the plane it runs from left to right, or else it is upright and runs upwards.
    """

    is_upright = False

    def __init__(self, start: Node, stop: Node, limits: tuple[Real | None, Real | None]) -> None:
        """The ``limits`` are the ends of that interval; ``None`` stands for an infinity."""
        self.start, self.stop, self.limits = start, stop, limits

    @abstractmethod
    def point(self, value: Rational) -> Point:
        """Return the exact point at a value of the parameter."""

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        """Enclose the point at a value of the parameter, working with this many bits."""
        return [c.ball(bits) for c in self.point(value)]

    @abstractmethod
    def height(self, x: Real, bits: int) -> Ball:
        """Enclose the ordinate of a plane arc over a number strictly between its :attr:`abscissas`."""

    def passes_through(self, point: Point) -> bool:
        """Decide whether a plane arc has a point that balls do not tell from one of its own."""
        raise Undecided("the point seems to lie on the curve, but no proof was found")

    def arm(self, side: int) -> Arm:
        """Return a plane arc as it leaves its start for the ``side`` 1, and its stop for -1."""
        raise NotImplementedError

    def stars(self, measure: Measure) -> Sequence[tuple[Real, Star]] | None:
        """
        Return the zeros of a measure inside a plane arc, in order and each with its parameter.

        That is ``None`` if the measure vanishes throughout.
        """
        raise NotImplementedError

    def area_below(self, left: Real, right: Real, bits: int) -> Ball:
        """Enclose the integral of the ordinate between two abscissas, over which the arc is bounded."""
        raise NotImplementedError

    def area_up_to(
        self, upper: Arc, left: Real | None, right: Real | None, bits: int
    ) -> Ball | None:
        """Enclose the area of an unbounded part between it and another arc; ``None`` is an infinite one."""
        raise Unsupported(
            "the area of an unbounded region is found between graphs and algebraic curves only"
        )

    def length(self, bits: int) -> Ball | None:
        """Enclose the length of a bounded plane arc; ``None`` is an infinite one."""
        raise NotImplementedError

    def holds(self, value: Real) -> bool:
        """Decide whether a number lies strictly between the limits."""
        low, high = self.limits
        return (low is None or low < value) and (high is None or value < high)

    def cut(self: AnyArc, nodes: Sequence[Node], values: Sequence[Real] = ()) -> list[AnyArc]:
        """Return the parts between some nodes, of which the inner ones lie at these values."""
        parts, limits = [], [self.limits[0], *values, self.limits[1]]
        for (start, stop), own in zip(pairwise(nodes), pairwise(limits), strict=True):
            parts.append(part := copy(self))
            for cached in "sample", "interval":
                vars(part).pop(cached, None)
            part.start, part.stop, part.limits = start, stop, own
        return parts

    @cached_property
    def sample(self) -> Point:
        """A point inside."""
        return self.point(between(*self.limits))

    @property
    def abscissas(self) -> tuple[Real | None, Real | None]:
        """The limits of the abscissa of a plane arc."""
        low, high = (n.point[0] if isinstance(n, Vertex) else n.limit for n in self.nodes)
        return low, high

    @property
    def nodes(self) -> tuple[Node, Node]:
        """The start and the stop."""
        return self.start, self.stop

    def spans(self, x: Real) -> bool:
        """Decide whether a plane arc has points just to the right of a vertical line."""
        low, high = self.abscissas
        return not self.is_upright and (low is None or not x < low) and (high is None or x < high)

    def is_below(self, other: Arc) -> bool:
        """Decide whether it lies below another plane arc, with which it shares an interval of abscissas."""
        lows, highs = (
            [c for c in ends if c is not None]
            for ends in zip(self.abscissas, other.abscissas, strict=True)
        )
        x = Root.rational(between(max(lows, default=None), min(highs, default=None)))
        return Real(partial(self.height, x)).is_below(Real(partial(other.height, x)))

    @cached_property
    def interval(self) -> Interval:
        """The values of its parameter, as the image of the unit interval."""
        return interval_between(*self.limits)

    def _approximation(self, p: float) -> FloatPoint | None:
        if p in (0, 1):
            node = self.stop if p else self.start
            return node.approximation() if isinstance(node, Vertex) else None
        return approximation(partial(self.enclose, self.interval(p)))

    def path(self) -> Path:
        """Return this arc in floating point, with its vertices."""
        grid = self.interval.grid(6)
        if isinstance(self.start, Vertex):
            grid[0] = 0.0
        if isinstance(self.stop, Vertex):
            grid[-1] = 1.0
        return Path(cache(self._approximation), grid, self.interval.far())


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

    def surrounds(self, other: Skeleton) -> bool:
        """Decide for two components in the plane whether some cycle of this one winds around the other."""
        if other is self or other.ends:
            return False
        x, y = other.arcs[0].sample if other.arcs else other.vertices[0].point

        def is_above(arc: Arc) -> bool:
            assert isinstance(arc.start, Vertex)
            is_at_start = arc.start.point[0] == x
            return y.is_below(arc.start.point[1] if is_at_start else Real(partial(arc.height, x)))

        # An arc to an end or to a hole lies on no cycle.
        closed = (
            a for a in self.arcs if all(isinstance(n, Vertex) and not n.is_hole for n in a.nodes)
        )
        return self.has_odd_cycle({arc for arc in closed if arc.spans(x) and is_above(arc)})

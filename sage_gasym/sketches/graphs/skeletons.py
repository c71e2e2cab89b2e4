"""One or several graphs as vertices, arcs and ends."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Unsupported
from ...curves.transcendental import is_infinite
from ..analytic.formula import value_at
from ..analytic.germ import Germ, Limit
from ..analytic.search import Cell
from ..analytic.window import Layer
from ..model import Arc, End, Node, Skeleton, Vertex
from ..paths import Interval, intervals
from .numbers import Constant, TracedPoint


class GraphArc(Arc):
    """The graph of an analytic function on a cell, of which at least one end is finite."""

    def __init__(self, start: Node, stop: Node, cell: Cell, function: Expr) -> None:
        super().__init__(start, stop)
        self._cell, self._function = cell, function

    @cached_property
    def interval(self) -> Interval:
        parts = intervals([Constant(end) for end in self._cell if not is_infinite(end)])
        return parts[0 if is_infinite(self._cell.low) else 1]

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        point = SR(QQ(value)), value_at(self._function, SR(value))
        return [Constant(c).ball(bits) for c in point]


class _Column:
    """The vertices on one vertical line."""

    def __init__(self, t: Expr, germs: Sequence[Germ]) -> None:
        self._t, self.vertices = t, list[Vertex]()
        for germ in germs:
            if germ.point is not None and self._vertex(germ.point) is None:
                self.vertices.append(Vertex(TracedPoint.of(t, germ.point)))
        self.vertices.sort(key=lambda vertex: vertex.point[1])

    def _vertex(self, point: Limit) -> Vertex | None:
        return next((v for v in self.vertices if v.point[1] == Constant(point[1])), None)

    def node(self, germ: Germ, side: int) -> Node:
        """Return the node at which the arc stops that lies on this side of a germ."""
        _, y = limit = germ.limit(side)
        if y is None:
            raise Unsupported("the graph keeps oscillating near a point, so it is no union of arcs")
        if is_infinite(y):
            return End(Constant(self._t), side)
        return self._vertex(limit) or Vertex(TracedPoint.of(self._t, limit))


def skeleton_of(layers: Sequence[Layer]) -> Skeleton:
    """Join the stretches of graphs that meet at their common cuts only. Each hole is a leaf."""
    cells = [cell for cell, _ in layers[0].stretches]
    columns = [
        _Column(cell.high, [layer.germs[i] for layer in layers])
        for i, cell in enumerate(cells[:-1])
    ]
    nodes, arcs = list[Node](), list[Arc]()
    for i, cell in enumerate(cells):
        is_first, is_last = i == 0, i == len(columns)
        nodes += [] if is_first else columns[i - 1].vertices
        pairs = [(layer, f[1]) for layer in layers if (f := layer.stretches[i].functions)]
        if not pairs:
            continue
        t = cell.sample()
        left, right = cell.cut([t])
        strands = [(TracedPoint.of(t, (t, value_at(f, t))), layer, f) for layer, f in pairs]
        known = [v for column in columns[max(i - 1, 0) : i + 1] for v in column.vertices]
        for point, layer, function in sorted(strands, key=lambda strand: strand[0][1]):
            middle = Vertex(point)
            start = End(None, -1) if is_first else columns[i - 1].node(layer.germs[i - 1], 1)
            stop = End(None, 1) if is_last else columns[i].node(layer.germs[i], -1)
            nodes += [middle, *(node for node in (start, stop) if node not in known)]
            arcs += [
                GraphArc(start, middle, left, function),
                GraphArc(middle, stop, right, function),
            ]
    return Skeleton(nodes, arcs)


def arcs_above(skeleton: Skeleton, vertex: Vertex) -> list[Arc]:
    """Return the arcs that start at a vertex straight above another. No arc passes over one."""
    x, y = vertex.point
    starts = ((arc, arc.start.point) for arc in skeleton.arcs if isinstance(arc.start, Vertex))
    return [arc for arc, point in starts if point[0] == x and y < point[1]]

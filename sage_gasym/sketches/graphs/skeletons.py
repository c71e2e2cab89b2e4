"""A graph as vertices, arcs and ends."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational, Value
from ...base.refusals import Unsupported
from ...curves.transcendental import is_infinite
from ..analytic.formula import value_at
from ..analytic.germ import Germ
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


def _node(t: Value, side: int, germ: Germ | None, vertex: Vertex | None) -> Node:
    """Return the node at which an arc stops that lies on this side of ``t``."""
    if germ is None:
        return End(None, -side)
    if vertex is not None and side in germ.joined:
        return vertex
    _, y = limit = germ.limit(side)
    if y is None:
        raise Unsupported("the graph keeps oscillating near a point, so it is no union of arcs")
    return End(Constant(t), side) if is_infinite(y) else Vertex(TracedPoint.of(t, limit))


def skeleton_of(layer: Layer) -> Skeleton:
    """Join the stretches of a graph. Each has a vertex inside, and each hole is a leaf."""
    germs: list[Germ | None] = [None, *layer.germs, None]
    vertices = [Vertex(TracedPoint.of(g.t, g.point)) if g and g.point else None for g in germs]
    nodes, arcs = list[Node](), list[Arc]()
    for i, (cell, functions) in enumerate(layer.stretches):
        if vertex := vertices[i]:
            nodes.append(vertex)
        if functions is not None:
            t = cell.sample()
            middle = Vertex(TracedPoint.of(t, (t, value_at(functions[1], t))))
            start = _node(cell.low, 1, germs[i], vertices[i])
            stop = _node(cell.high, -1, germs[i + 1], vertices[i + 1])
            nodes += [middle, *(node for node in (start, stop) if node not in vertices)]
            left, right = cell.cut([t])
            arcs += [
                GraphArc(start, middle, left, functions[1]),
                GraphArc(middle, stop, right, functions[1]),
            ]
    return Skeleton(nodes, arcs)

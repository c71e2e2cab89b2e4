"""One or several graphs as vertices, arcs and ends."""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.complex_arb import ComplexBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Unsupported
from ...coefficients.symbolic.enclosures import evaluator
from ...curves.transcendental import PARAMETER, is_infinite
from ...expressions.trees import name_of
from ..numbers import Point, Real, Root
from ..ranges import as_limit
from ..skeleton import Arc, End, Node, Skeleton, Vertex
from .formula import value_at
from .germ import Germ
from .items import Limit
from .search import Cell
from .window import Partition


class GraphArc(Arc):
    """The graph of an analytic function on a cell, of which at least one end is finite."""

    def __init__(self, start: Node, stop: Node, cell: Cell, function: Expr) -> None:
        super().__init__(start, stop, (as_limit(cell.low), as_limit(cell.high)))
        self.function = function

    def point(self, value: Rational) -> Point:
        return Root.rational(value), Real.of(value_at(self.function, SR(value)))

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        x = Root.rational(value)
        return x.ball(bits), self.height(x, bits)

    def height(self, x: Real, bits: int) -> Ball:
        at = {name_of(PARAMETER): ComplexBallField(bits)(x.ball(bits))}
        return evaluator(self.function, bits)(at).real()


def _vertex(point: Limit, is_hole: bool = False) -> Vertex:
    return Vertex(tuple(map(Real.of, point)), is_hole)


class _Column:
    """The vertices on one vertical line."""

    def __init__(self, t: Expr, germs: Sequence[Germ]) -> None:
        self._t, self.vertices = t, list[Vertex]()
        for germ in germs:
            if germ.point is not None and self._known(germ.point) is None:
                self.vertices.append(_vertex(germ.point))
        self.vertices.sort(key=lambda vertex: vertex.point[1])

    def _known(self, point: Limit) -> Vertex | None:
        return next((v for v in self.vertices if v.point[1] == Real.of(point[1])), None)

    def node(self, germ: Germ, side: int) -> Node:
        """Return the node at which the arc stops that lies on this side of a germ."""
        _, y = limit = germ.limit(side)
        if y is None:
            raise Unsupported("the graph keeps oscillating near a point, so it is no union of arcs")
        if is_infinite(y):
            return End(Real.of(self._t), side)
        return self._known(limit) or _vertex(limit, is_hole=True)


def skeleton_of(layers: Sequence[Partition]) -> Skeleton:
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
        strands = [(_vertex((t, value_at(f, t))), layer, f) for layer, f in pairs]
        known = [v for column in columns[max(i - 1, 0) : i + 1] for v in column.vertices]
        for middle, layer, function in sorted(strands, key=lambda strand: strand[0].point[1]):
            start = End(None, -1) if is_first else columns[i - 1].node(layer.germs[i - 1], 1)
            stop = End(None, 1) if is_last else columns[i].node(layer.germs[i], -1)
            nodes += [middle, *(node for node in (start, stop) if node not in known)]
            arcs += [
                GraphArc(start, middle, left, function),
                GraphArc(middle, stop, right, function),
            ]
    return Skeleton(nodes, arcs)

"""Graphs and parametrizations as vertices, arcs and ends."""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.infinity import Infinity

from ...base.aliases import Expr
from ...base.refusals import Undecided, Unsupported
from ...curves.transcendental import PARAMETER, is_infinite
from ..numbers import Real
from ..skeleton import Arc, End, Node, Skeleton, Vertex
from .arcs import SheetArc
from .formula import value_at
from .germ import Germ, is_finite_point, squared_length
from .items import Limit
from .search import limit_at
from .tracing import Tracing, TracingKnot
from .window import Partition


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
            return End(Real.of(self._t), side, 1 if y is Infinity else -1)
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
        # Graphs that meet inside a cell are one there.
        by_height = {strand[0].point[1]: strand for strand in strands}
        for middle, layer, function in map(by_height.__getitem__, sorted(by_height)):
            start = End(None, -1) if is_first else columns[i - 1].node(layer.germs[i - 1], 1)
            stop = End(None, 1) if is_last else columns[i].node(layer.germs[i], -1)
            nodes += [middle, *(node for node in (start, stop) if node not in known)]
            arcs += [
                SheetArc((start, middle), left, (PARAMETER, function)),
                SheetArc((middle, stop), right, (PARAMETER, function)),
            ]
    return Skeleton(nodes, arcs)


def _end(limit: Limit, drift: int) -> End:
    """Return the end of an arc, on the way to which the abscissa moves with this sign."""
    x, y = limit
    return (
        End(None, drift) if is_infinite(x) else End(Real.of(x), -drift, 1 if y is Infinity else -1)
    )


def _abscissa(node: Node) -> float:
    x = node.point[0] if isinstance(node, Vertex) else node.limit
    return float(x.ball(64).mid()) if x is not None else float("inf") * getattr(node, "side", 1)


def skeleton_of_tracing(tracing: Tracing) -> Skeleton:
    """Return a parametrized curve that is cut at its double points."""
    vertices: dict[TracingKnot | None, Node] = {
        k: _vertex(k.point) for k in tracing.knots if k.passes
    }
    arcs = []
    for leg in tracing.legs:
        nodes = [
            _end(limit, side * leg.drifts[0])
            if knot is None
            else vertices.get(knot) or _vertex(knot.point, is_hole=True)
            for knot, limit, side in zip(leg.knots, leg.limits, (-1, 1), strict=True)
        ]
        arcs.append(SheetArc(nodes, leg.cell, leg.functions, leg.drifts))
    every = dict.fromkeys([*vertices.values(), *(node for arc in arcs for node in arc.nodes)])
    return Skeleton(sorted(every, key=_abscissa), arcs)


def path_of(breaks: Partition) -> Skeleton:
    """Return a continuous sheet as a path, whatever double points it has."""
    runs = breaks.runs(lambda germ: germ.is_continuous)
    if len(runs) != 1 or any(germ.point is not None and not germ.joined for germ in breaks.germs):
        raise Undecided(
            "the curve has infinitely many arcs, and it is not known which of its parts meet"
        )
    first, *_, last = 2 * [stretch for stretch in breaks.stretches if stretch.functions]
    t = first.cell.sample()
    middle = _vertex(tuple(value_at(f, t) for f in first.functions or ()))
    arcs = []
    for (cell, functions), n, side in (first, 0, 1), (last, 1, -1):
        assert functions is not None
        limit = tuple(limit_at(f, cell[n], side) for f in functions)
        node: Node = End(None, -side)
        if is_finite_point(limit):
            node = _vertex(limit, not any(g.t is cell[n] and g.joined for g in breaks.germs))
        elif not any(
            map(is_infinite, (*limit, limit_at(squared_length(functions), cell[n], side)))
        ):
            raise Undecided("it is not known whether the curve is bounded")
        arcs.append(SheetArc([node, middle][::side], cell.cut([cell.sample()])[n], functions))
    return Skeleton([arcs[0].start, middle, arcs[1].stop], arcs)

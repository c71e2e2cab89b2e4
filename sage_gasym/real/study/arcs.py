"""The arcs of a graph or of a parametrization."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational, Value
from ...base.refusals import Undecided
from ...base.steps import unmetered
from ...curves.transcendental import PARAMETER, WHOLE_LINE
from ...expressions.calculus import derivative_of, replaced
from ..bracketing import bracketed_zero
from ..kinds import Arm, Measure, Star
from ..numbers import Point, Real, Root, between
from ..quadrature import integral
from ..ranges import as_limit
from ..skeleton import Arc, Node
from .formula import Formula, value_at
from .germ import GAUGES, Germ, tidy, velocity
from .integrals import integral_over, on_ball
from .search import Cell, FactorSolver, Search
from .stretches import Stretch
from .study import guarded_work


def enclosed(function: Expr, t: Ball) -> Ball:
    """Enclose a real function on a real ball. The result is not finite unless it is analytic there."""
    return on_ball(function, ComplexBallField(t.parent().precision())(t), True).real()


def cell_between(low: Real | None, high: Real | None) -> Cell:
    """Return the interval between two numbers; ``None`` stands for an infinity."""
    return Cell(
        -Infinity if low is None else low.expression(),
        Infinity if high is None else high.expression(),
    )


class SheetArc(Arc):
    """The image of a cell, of which at least one end is finite, under two analytic functions."""

    def __init__(
        self,
        nodes: Sequence[Node],
        cell: Cell,
        functions: Sequence[Expr],
        drifts: Sequence[int] = (1,),
    ) -> None:
        """The ``drifts`` are the signs of their derivatives. If the arc runs backwards, it is turned."""
        self.is_upright, self.direction = not drifts[0], next(filter(None, drifts), 1)
        """The sign by which the parameter of the arc differs from that of the curve."""
        if self.direction < 0:
            functions = [replaced(f, {PARAMETER: -PARAMETER}) for f in functions]
            nodes, cell = nodes[::-1], Cell(-cell.high, -cell.low)
        super().__init__(nodes[0], nodes[1], (as_limit(cell.low), as_limit(cell.high)))
        self.functions, self._is_graph = tuple(functions), bool(functions[0].is_symbol())

    @property
    def cell(self) -> Cell:
        """The values of its parameter."""
        return cell_between(*self.limits)

    def _at(self, t: Expr) -> Point:
        return tuple(Real.of(value_at(f, t)) for f in self.functions)

    def point(self, value: Rational) -> Point:
        return self._at(SR(value))

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        return [enclosed(f, RealBallField(bits)(value)) for f in self.functions]

    def _parameter(self, x: Real, bits: int) -> Ball:
        """Enclose the parameter of the point over a number, which may be one of the :attr:`abscissas`."""
        if self._is_graph:
            return x.ball(bits)
        for own, limit in zip(self.abscissas, self.limits, strict=True):
            if own is not None and limit is not None and own.ball(256).overlaps(x.ball(256)):
                if own is x or own == x:
                    return limit.ball(bits)
        f, target, ends = self.functions[0], x.ball(bits), []
        for limit, side in zip(self.limits, (-1, 1), strict=True):
            end, step = (limit or Root.rational(between(*self.limits))).ball(bits), 1
            while limit is None and not side * (enclosed(f, end) - target) > 0:
                if step > 2**bits:
                    return end.parent()(0) ** -1
                end, step = end + side * step, 2 * step
            ends.append(end)
        slope = partial(enclosed, derivative_of(f, PARAMETER))
        return bracketed_zero(lambda t: enclosed(f, t) - target, slope, (ends[0], ends[1]), 1, bits)

    def height(self, x: Real, bits: int) -> Ball:
        with unmetered():
            return enclosed(self.functions[1], self._parameter(x, bits))

    def passes_through(self, point: Point) -> bool:
        if not self._is_graph:
            return super().passes_through(point)
        return self._at(point[0].expression())[1] == point[1]

    def _germ(self, left: Cell, right: Cell, sides: Sequence[int]) -> Germ:
        pairs = zip((left, right), (-1, 1), strict=True)
        before, after = [Stretch(cell, self.functions if s in sides else None) for cell, s in pairs]
        return Germ(Formula(self.functions, (), WHOLE_LINE), before, after, len(sides) < 2)

    def arm(self, side: int) -> Arm:
        low, high = cell = self.cell
        cells = (Cell(-Infinity, low), cell) if side > 0 else (cell, Cell(high, Infinity))
        return self._germ(*cells, [side]).arms[side]

    def stars(self, measure: Measure) -> Sequence[tuple[Real, Star]] | None:
        with guarded_work():
            parts = Search(FactorSolver(self.cell)).signs(
                GAUGES[measure](self.functions), self.cell
            )
            if not parts[0][1]:
                return None
            stars = []
            for (left, before), (right, after) in zip(parts, parts[1:], strict=False):
                germ = self._germ(left, right, (-1, 1))
                germ.signs[GAUGES[measure]] = before, after
                assert germ.point is not None
                point = tuple(map(Real.of, tidy(germ.point)))
                stars.append((Real.of(germ.t), Star(point, [*germ.arms.values()])))
            return stars

    def area_below(self, left: Real, right: Real, bits: int) -> Ball:
        x, y = self.functions
        function, ends = y * derivative_of(x, PARAMETER), (left, right)
        if not self._is_graph and any(
            a is not b for a, b in zip(ends, self.abscissas, strict=True)
        ):
            low, high = (self._parameter(end, bits + 30) for end in ends)
            return integral(partial(on_ball, function), low, high, bits)
        with guarded_work():
            area = integral_over(
                function, cell_between(*ends) if self._is_graph else self.cell, bits
            )
        if area is None:
            raise Undecided("the area below a bounded arc was not found")
        return area

    def area_up_to(
        self, upper: Arc, left: Real | None, right: Real | None, bits: int
    ) -> Ball | None:
        if not (self._is_graph and isinstance(upper, SheetArc) and upper._is_graph):
            return super().area_up_to(upper, left, right, bits)
        with guarded_work():
            gap = upper.functions[1] - self.functions[1]
            return integral_over(gap, cell_between(left, right), bits)

    def length(self, bits: int) -> Ball | None:
        with guarded_work():
            # Expanded, the squares would cancel next to a cusp.
            dx, dy = velocity(self.functions)
            return integral_over((dx**2 + dy**2).sqrt(), self.cell, bits)

    def approach(self, node: Node) -> tuple[Value, int]:
        """Return what the parameter of the curve tends to on the way to a node, and the sign of the difference."""
        is_stop = node is self.stop
        value, side = self.cell[is_stop], -1 if is_stop else 1
        return -value if self.direction < 0 else value, side * self.direction

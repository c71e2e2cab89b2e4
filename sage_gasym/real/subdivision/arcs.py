"""The strands of a paving, cut where a coordinate turns back or a condition changes, and joined into arcs."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import AbstractContextManager
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Rational
from ...base.refusals import Undecided
from ...base.steps import unmetered
from ..bracketing import bracketed_zero, hull_of
from ..common_zeros import restricted
from ..kinds import Arm, Heading, Measure, Star
from ..loci import SortKey
from ..numbers import Point, Real, Root
from ..quadrature import integral, is_narrow
from ..skeleton import Arc, Node
from .functions import AXES, PlaneFunction, in_order, place_of
from .nodes import NodeStrand
from .strands import CellStrand, Stop

Work: TypeAlias = Callable[[], AbstractContextManager[None]]
"""What allows the steps for one task."""
COORDINATES = [*map(PlaneFunction, AXES)]


def vanishing_with(f: PlaneFunction, measure: Measure) -> PlaneFunction:
    """Return a function that has the zeros of a measure on the zeros of ``f``."""
    if measure in (Measure.X, Measure.Y):
        return COORDINATES[measure is Measure.Y]
    return f.bending if measure is Measure.BENDING else f.gradient[measure is Measure.DX]


def near(box: Sequence[Ball]) -> str:
    """Say where a small box is."""
    return "near ({:.6g}, {:.6g})".format(*(float(c.mid()) for c in box))


class StrandRun(NamedTuple):
    """A part of a strand that goes from left to right, or else straight upwards."""

    strand: CellStrand
    first: Stop
    last: Stop
    way: int
    """The sign with which `u` moves."""
    is_upright: bool

    @property
    def span(self) -> Sequence[Real]:
        """The least and the greatest `u`."""
        return [stop.point[self.strand.k] for stop in (self.first, self.last)][:: self.way]

    def zeros(self, g: PlaneFunction) -> list[Stop] | None:
        """Return the zeros of a function on it, with those at its ends, or ``None`` if it vanishes throughout."""
        if (found := self.strand.zeros(g)) is None:
            return None
        k, (low, high) = self.strand.k, map(SortKey, self.span)
        span = hull_of(*(end.ball(self.strand.bits) for end in self.span))
        for box in (box for box in found.open if box[k].overlaps(span)):
            raise Undecided(f"a zero {near(box)} is multiple, and has no closed form")
        inside = [
            s for s in found.stops if not (SortKey(s.point[k]) < low or high < SortKey(s.point[k]))
        ]
        return inside[:: self.way]

    def height(self, x: Ball) -> Ball:
        """Enclose the ordinate over an abscissa."""
        strand, bits = self.strand, x.parent().precision()
        if strand.k == 0:
            return strand.solve(x)
        ends = self.span[0].ball(bits), self.span[1].ball(bits)

        def gap(y: Ball) -> Ball:
            """Beside the cone of a node, the side of the cone tells what the function does inside."""
            if isinstance(strand, NodeStrand) and not x.overlaps(cone := strand.bracket(y)):
                return strand.rise * (x - cone.mid())
            return strand.f(place_of((x, y)))

        slope = strand.f.gradient[1]
        return bracketed_zero(
            gap, lambda y: slope(place_of((x, y))), ends, -strand.rise * self.way, bits
        )

    def integral(self, ends: Sequence[Sequence[Ball]], is_length: bool, bits: int) -> Ball:
        """Enclose the length between two of its points, or the integral of the ordinate."""
        strand, k = self.strand, self.strand.k

        def integrand(z: Ball, analytic: bool) -> Ball:
            if analytic or not is_narrow(z):
                v, slope = strand.continued(z)
            else:
                v = strand.solve(z.real())
                slope = strand.slope(in_order(k, z.real(), v)) if is_length else v
            return z.parent()(1 + slope**2).sqrt(analytic=analytic) if is_length else z.parent()(v)

        (x0, y0), (x1, y1) = ends
        total = integral(integrand, ends[0][k], ends[1][k], bits)
        return total * self.way if is_length else x1 * y1 - x0 * y0 - total if k else total


class RunArm(Arm):
    """A run as it leaves one of its points, to the right or upwards for the ``side`` 1."""

    def __init__(self, run: StrandRun, stop: Stop, side: int, work: Work) -> None:
        self._run, self._stop, self._side, self._work = run, stop, side, work
        strand = run.strand
        is_at_node = isinstance(strand, NodeStrand) and stop is strand.branch.node
        self._branch = strand.branch if isinstance(strand, NodeStrand) and is_at_node else None

    @property
    def branch(self) -> Hashable:
        return self._branch or self._run.strand.f

    @property
    def is_smooth(self) -> bool:
        return True

    def _sign(self, g: PlaneFunction) -> int:
        """Return the sign of a function on it, next to its point."""
        run, k, way = self._run, self._run.strand.k, self._run.way * self._side
        here = self._stop.point[k]
        with self._work():
            others = (stop.point[k] for stop in run.zeros(g) or ())
            ahead = [
                u for u in others if SortKey(u) != SortKey(here) and here.is_below(u) == (way > 0)
            ]
            following = (min if way > 0 else max)([*ahead, run.span[way > 0]], key=SortKey)
            return run.strand.sign_between(g, *[here, following][::way])

    def drift(self, k: int) -> int:
        strand, way = self._run.strand, self._run.way * self._side
        if k == 0 or k == strand.k:
            return way if k else self._side * (not self._run.is_upright)
        return -way * strand.rise * self._sign(strand.f.gradient[0])

    def turn(self) -> int:
        strand, way = self._run.strand, self._run.way * self._side
        return self._sign(strand.f.bending) * strand.rise * way * (1 if strand.k else -1)

    def is_along(self, k: int) -> bool:
        strand = self._run.strand
        if k != strand.k:
            return False
        if self._branch is not None:
            return self._branch.slope.contains_zero() and self._branch.exact_slope.is_trivial_zero()
        return self._vanishes(strand.f.gradient[k])

    def _vanishes(self, g: PlaneFunction) -> bool:
        with self._work():
            zeros, k = self._run.zeros(g), self._run.strand.k
        return zeros is None or any(stop.point[k] == self._stop.point[k] for stop in zeros)

    def heading(self) -> Heading:
        if self.is_along(1):
            return Heading(0, Root.rational(self.drift(1)))
        if self.is_along(0):
            return Heading(self._side, Root.rational(0))
        if self._branch is not None:
            slope = self._branch.exact_slope ** (-1 if self._branch.k else 1)
        else:
            p, q = (g.expr for g in self._run.strand.f.gradient)
            slope = restricted(
                -p / q, {z: c.expression() for z, c in zip(AXES, self._stop.point, strict=True)}
            )
        return Heading(self._side, Real.of(self._side * slope))


class PavedArc(Arc):
    """Runs that follow one another. The abscissa is its parameter, or else the ordinate."""

    def __init__(
        self,
        nodes: Sequence[Node],
        runs: Sequence[StrandRun],
        work: Work,
    ) -> None:
        self.runs, self.is_upright, self._work = runs, runs[0].is_upright, work
        self._k = int(self.is_upright)
        super().__init__(
            nodes[0], nodes[1], (runs[0].first.point[self._k], runs[-1].last.point[self._k])
        )

    def _runs_over(self, ball: Ball) -> Sequence[StrandRun]:
        bits = self.runs[0].strand.bits
        i = bisect_left(
            self.runs, True, key=lambda run: not run.last.point[self._k].ball(bits) < ball
        )
        j = bisect_left(
            self.runs, True, key=lambda run: bool(run.first.point[self._k].ball(bits) > ball)
        )
        return self.runs[min(i, len(self.runs) - 1) : max(j, i + 1)]

    def _other(self, value: Real, bits: int) -> Ball:
        """Enclose the coordinate that is not the parameter."""
        if self.is_upright:
            return self.runs[0].first.point[0].ball(bits)
        ball = value.ball(bits + self.runs[0].strand.bits - 64)
        with unmetered():
            first, *others = (run.height(ball) for run in self._runs_over(ball))
        return hull_of(first, others[-1]) if others else first

    def point(self, value: Rational) -> Point:
        own, run = Root.rational(value), self.runs[0]
        with self._work():
            line = run.strand.line
        if line is not None and not line[1 - self._k].variables():
            return in_order(self._k, own, Real.of(line[1 - self._k]))
        return in_order(self._k, own, Real(cache(partial(self._other, own))))

    def height(self, x: Real, bits: int) -> Ball:
        return self._other(x, bits)

    def passes_through(self, point: Point) -> bool:
        exact = [c.expression() for c in point]
        return self._runs_over(point[self._k].ball(256))[0].strand.f.is_zero_at(
            exact
        ) or super().passes_through(point)

    def arm(self, side: int) -> Arm:
        run = self.runs[0 if side > 0 else -1]
        return RunArm(run, run.first if side > 0 else run.last, side, self._work)

    def zeros(
        self, function: Callable[[CellStrand], PlaneFunction | None]
    ) -> Iterator[tuple[StrandRun, Stop | None]]:
        """Yield the zeros of a function on each run, ends included; ``None`` where it vanishes throughout."""
        for run in self.runs:
            with self._work():
                g = function(run.strand)
                stops = [] if g is None else run.zeros(g)
            yield from ((run, stop) for stop in ([None] if stops is None else stops))

    def stars(self, measure: Measure) -> Sequence[tuple[Real, Star]] | None:
        found = [*self.zeros(lambda strand: vanishing_with(strand.f, measure))]
        if any(stop is None for _, stop in found):
            return None
        return [
            (
                stop.point[self._k],
                Star(stop.point, [RunArm(run, stop, s, self._work) for s in (-1, 1)]),
            )
            for run, stop in found
            if stop is not None and self.holds(stop.point[self._k])
        ]

    def _integral(self, left: Real, right: Real, is_length: bool, bits: int) -> Ball:
        working, parts = bits + 30, []
        for run in self.runs:
            ends = [[c.ball(working) for c in stop.point] for stop in (run.first, run.last)]
            low, high = (SortKey(stop.point[0]) for stop in (run.first, run.last))
            if low < SortKey(right) and SortKey(left) < high:
                for n, (x, is_inside) in enumerate(
                    [(left, low < SortKey(left)), (right, SortKey(right) < high)]
                ):
                    ends[n] = [x.ball(working), self.height(x, working)] if is_inside else ends[n]
                with unmetered():
                    parts.append(run.integral(ends, is_length, bits))
        return sum(parts, RealBallField(working)(0))

    def area_below(self, left: Real, right: Real, bits: int) -> Ball:
        return self._integral(left, right, False, bits)

    def length(self, bits: int) -> Ball:
        low, high = self.runs[0].first.point[self._k], self.runs[-1].last.point[self._k]
        return (
            high.ball(bits) - low.ball(bits)
            if self.is_upright
            else self._integral(low, high, True, bits)
        )

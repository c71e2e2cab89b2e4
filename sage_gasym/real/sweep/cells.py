"""
From sweeps to vertices, arcs and ends.

A curve in any dimension is seen through plane curves that share their abscissa, one for each further
coordinate. An arc is one arc of each of them, so it is a tuple of indices, and so is a vertex.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias, TypeVar

from sage.misc.verbose import get_verbose, verbose
from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Polynomial, Rational
from ..branch_ends import SeenHalf
from ..kinds import Arm, Measure, Star
from ..numbers import ZERO, Point, Real, Root, union
from ..skeleton import Arc, End, Node, Vertex
from ..straight import Straight
from .fibres import Bivariate, Line
from .integrals import RankedRoot, area_between, integral_of_height, length_of
from .sweep import Sweep

T = TypeVar("T")
Ranks: TypeAlias = tuple[int, ...]
"""The index of an arc or a point in each sweep, from the bottom."""


@dataclass(eq=False)
class Site(Vertex):
    """A vertex of some algebraic curves, before it is known which of their parts count."""

    zeros: set[Polynomial] = field(default_factory=set)
    """Some polynomials that vanish there."""
    is_on_border: bool = False
    """Whether a condition may change there."""


class Views(ABC):
    """The sweeps through which a curve is seen. The first of them tells all its arcs apart."""

    sweeps: Sequence[Sweep]
    rows: Sequence[Sequence[int]]
    """The abscissa and the ordinate of the first sweep, as linear forms in the coordinates."""

    @abstractmethod
    def point(self, abscissa: T, ordinates: Sequence[T]) -> tuple[T, ...]:
        """Return the coordinates of a point, given an ordinate in each sweep."""

    @abstractmethod
    def arcs_between(self, low: Root | None, high: Root | None) -> Iterable[Ranks]:
        """Return the arcs over an interval that has no critical value, in the order of the first sweep."""

    @abstractmethod
    def other_points(self, x: Root, known: Iterable[Ranks]) -> Iterable[Ranks]:
        """Return the real points over an abscissa that are not among the limits of the arcs."""

    def arm(self, x: Root, j: int, side: int, i: int) -> Arm:
        """Return the arc of rank ``i`` of a plane curve, on one side of the point of rank ``j`` over an abscissa."""
        raise NotImplementedError

    def half(self, x: Root | None, side: int, i: int) -> SeenHalf:
        """Return the branch that such an arc is, where it ends in a singular point or at infinity."""
        raise NotImplementedError

    def vanishing_with(self, measure: Measure) -> Polynomial:
        """Return a polynomial that has the zeros of a measure on a plane curve."""
        raise NotImplementedError

    def point_over(self, x: Root, ranks: Ranks) -> Point:
        """Return one of the points over an abscissa."""
        return self.point(x, [s.fibre(x)[j] for s, j in zip(self.sweeps, ranks, strict=True)])

    @cached_property
    def equations(self) -> Sequence[Bivariate]:
        """For each coordinate, its equation over the abscissa."""
        ordinates = [sweep.bivariate(sweep.polynomial) for sweep in self.sweeps]
        return self.point(self.sweeps[0].line.diagonal(), ordinates)


class AlgebraicArc(Arc):
    """An arc each of whose coordinates is a simple root of an equation over its parameter."""

    equations: Sequence[Bivariate]

    def turns(self, levels: Sequence[Sequence[Rational]]) -> Sequence[Root]:
        """Return values between which each coordinate is monotone, and passes none of its levels."""
        raise NotImplementedError

    def point_at(self, value: Root) -> Point:
        """Return the point at an algebraic value of the parameter."""
        raise NotImplementedError

    def point(self, value: Rational) -> Point:
        return self.point_at(Root.rational(value))


class StripArc(AlgebraicArc):
    """An arc over an interval that holds no critical abscissa. The abscissa is its parameter."""

    def __init__(
        self,
        nodes: tuple[Node, Node],
        limits: tuple[Root | None, Root | None],
        views: Views,
        ranks: Ranks,
    ) -> None:
        super().__init__(*nodes, limits)
        self.views, self.ranks, self.equations = views, ranks, views.equations

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        pairs = zip(self.views.sweeps, self.ranks, strict=True)
        ordinates = [sweep.ordinates(value, bits)[i] for sweep, i in pairs]
        return self.views.point(RealBallField(bits)(value), ordinates)

    def point_at(self, value: Root) -> Point:
        return self.views.point_over(value, self.ranks)

    def height(self, x: Real, bits: int) -> Ball:
        (sweep,), (rank,) = self.views.sweeps, self.ranks
        if not isinstance(x, Root):
            return sweep.over_ball(x, bits)[rank]
        if x.polynomial.degree() == 1:
            return sweep.ordinates(x.exact(), bits)[rank]
        return sweep.fibre(x)[rank].ball(bits)

    def passes_through(self, point: Point) -> bool:
        x, y = point
        return self.point_at(x.root())[1] == y

    def arm(self, side: int) -> Arm:
        (sweep,), (rank,), x = self.views.sweeps, self.ranks, self.limits[side < 0]
        assert x is not None
        return self.views.arm(x.root(), sweep.joins(x.root())[side > 0][rank], side, rank)

    def stars(self, measure: Measure) -> Sequence[tuple[Real, Star]] | None:
        (sweep,), (rank,), g = self.views.sweeps, self.ranks, self.views.vanishing_with(measure)
        if sweep.polynomial.divides(g):
            return None
        return [
            (x, Star((x, y), [self.views.arm(x, j, side, j) for side in (-1, 1)]))
            for x, j, y in sweep.meets(g)
            if j == rank and self.holds(x)
        ]

    @property
    def _sheet(self) -> RankedRoot:
        return RankedRoot(self.views.sweeps[0], self.ranks[0], self.views.half)

    def area_below(self, left: Real, right: Real, bits: int) -> Ball:
        return integral_of_height(self._sheet, left, right, bits)

    def area_up_to(
        self, upper: Arc, left: Real | None, right: Real | None, bits: int
    ) -> Ball | None:
        assert isinstance(upper, StripArc)
        return area_between(self._sheet, upper._sheet, left, right, bits)

    def length(self, bits: int) -> Ball:
        return length_of(self._sheet, *self.limits, bits)

    def turns(self, levels: Sequence[Sequence[Rational]]) -> Sequence[Root]:
        sweeps = self.views.sweeps
        breaks = [sweep.abscissas(sweep.derivative(0)) for sweep in sweeps]
        # A coordinate is the ordinate of one sweep, or else it is the abscissa.
        for sweep, values in zip(self.views.point(None, sweeps), levels, strict=True):
            breaks += [sweep.at_level(v) if sweep else [Root.rational(v)] for v in values]
        return union(*(filter(self.holds, roots) for roots in breaks))


class UprightArc(Straight, AlgebraicArc):
    """A part of a vertical line in the plane. The ordinate is its parameter."""

    def __init__(self, x: Root, factor: Polynomial, line: Line) -> None:
        """This is the whole line, a part of the zeros of the ``factor``."""
        super().__init__(0, x, (End(x, 0, -1), End(x, 0, 1)), (None, None))
        self.x, self.factor = x, factor
        constant = Bivariate(line, line.cleared([line.over_field(c) for c in x.polynomial]))
        self.equations = constant, line.diagonal()

    def point_at(self, value: Root) -> Point:
        return self.x, value

    def turns(self, levels: Sequence[Sequence[Rational]]) -> Sequence[Root]:
        return union(filter(self.holds, map(Root.rational, levels[1])))


class Cells:
    """A curve with no vertical line, cut at its critical abscissas."""

    def __init__(self, views: Views) -> None:
        self.views = views
        self.breaks = union(*(sweep.critical for sweep in views.sweeps)) or [ZERO]
        self.nodes: list[Node] = []
        self.positions: dict[Node, tuple[Root, Ranks]] = {}
        """The abscissa and the ranks of each vertex."""
        self.strips: list[list[StripArc]] = []
        """The arcs before the first break, and after each."""

        limits = list(pairwise([None, *self.breaks, None]))
        strips = [list(views.arcs_between(*ends)) for ends in limits]
        starts: list[Node] = [End(None, -1) for _ in strips[0]]
        self.nodes += starts
        for k, (ends, strip) in enumerate(zip(limits, strips, strict=True)):
            if (x := ends[1]) is None:
                stops: Sequence[Node] = [End(None, 1) for _ in strip]
                following = list[Node]()
                self.nodes += stops
            else:
                if get_verbose():
                    verbose(f"joining the arcs at line {k + 1} of {len(self.breaks)}", level=1)
                stops, following = self._cross(x, strip, strips[k + 1])
            nodes = zip(starts, stops, strict=True)
            self.strips.append(
                [StripArc(n, ends, views, r) for n, r in zip(nodes, strip, strict=True)]
            )
            starts = following

    def _limit(self, x: Root, arc: Ranks, side: int) -> Ranks | None:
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
        self, x: Root, left: Sequence[Ranks], right: Sequence[Ranks]
    ) -> tuple[Sequence[Node], list[Node]]:
        """Add the nodes on a break. Return those at which the arcs on its left stop, and the next start."""
        from_left = [self._limit(x, arc, -1) for arc in left]
        from_right = [self._limit(x, arc, 1) for arc in right]
        limits = {limit for limit in from_left + from_right if limit is not None}
        vertices = {}
        for ranks in sorted({*limits, *self.views.other_points(x, limits)}):
            vertices[ranks] = vertex = Site(self.views.point_over(x, ranks))
            self.positions[vertex] = x, ranks

        def node(arc: Ranks, limit: Ranks | None, side: int) -> Node:
            if limit is not None:
                return vertices[limit]
            return End(x, side, -1 if self.views.sweeps[0].joins(x)[side > 0][arc[0]] < 0 else 1)

        stops = [node(*pair, -1) for pair in zip(left, from_left, strict=True)]
        starts = [node(*pair, 1) for pair in zip(right, from_right, strict=True)]
        self.nodes += [node for node in stops if isinstance(node, End)]
        self.nodes += vertices.values()
        self.nodes += [node for node in starts if isinstance(node, End)]
        return stops, starts

"""The decomposition of graphs, or of a parametrized or polar curve, from their study."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from sage.rings.infinity import Infinity
from sage.symbolic.ring import SR

from ...answers.collection import SpaceCurveAsymptotes
from ...answers.ends import BranchEnd
from ...base.aliases import Data, Expr, Value
from ...base.limits import limit_at_least
from ...base.refusals import Undecided, Unsupported
from ...curves.rational import RationalCurve
from ...curves.transcendental import (
    PARAMETER,
    TranscendentalCurve,
    is_below,
    is_infinite,
    same_value,
)
from ...expressions.trees import Same
from ...infinity.findings import identity_of
from ...infinity.survey import Survey
from ...reading.symbolic_form import as_transcendental
from ..decomposition import Decomposition
from ..kinds import HOLE, Kind, Measure
from ..loci import Locus, Mark, Segment, Train, from_left_to_right
from ..numbers import Real
from ..ranges import Extent, as_limit
from ..skeleton import End, Skeleton, Vertex
from .asymptotes import guides_of, tails_of
from .germ import GAUGES, are_one_point, is_finite_point, without_squared_sines
from .items import VARYING, Item, Spot
from .listings import Listing
from .properties import ENDS, PERIOD, SYMMETRIES
from .questions import Question
from .search import Cell, Endless
from .skeletons import skeleton_of
from .study import Study, guarded_work


def _radius(functions: Sequence[Expr]) -> Expr:
    return without_squared_sines(functions[0] * PARAMETER.cos() + functions[1] * PARAMETER.sin())


_AT_POLE = Question(
    "the passages through the pole", lambda o: [z for w in o.windows for z in w.zeros(_radius)]
)


def _mark(spot: Spot) -> Mark:
    return Mark(
        tuple(map(Real.of, spot.point)), [] if is_infinite(spot.low) else [Real.of(spot.low)]
    )


class StudiedCurve(Decomposition):
    """A plane curve on each of whose sheets there is one point for each value of the parameter."""

    def __init__(self, curve: RationalCurve | TranscendentalCurve, steps: int) -> None:
        self.curve, self.names, self._steps = curve, curve.names, steps
        self.study: Study = Study(
            as_transcendental(curve),
            lambda: guides_of(self.asymptotes, self.study.is_over_abscissa),
            steps,
        )

    def _key(self) -> Data:
        return [
            ([*map(Same, s.functions)], {*map(Same, s.required)}, [*map(identity_of, s.bounds)])
            for s in self.study.sheets
        ]

    def _cells(self) -> set[Data]:
        """Return each stretch that has an arc, with its formulas, and each point between two stretches."""
        cells: set[Data] = set()
        for layer in self.study.reach.whole.breaks():
            for cell, functions in layer.stretches:
                if functions is not None:
                    cells.add((*map(as_limit, cell), *map(Same, functions)))
            cells.update(tuple(map(Real.of, germ.point)) for germ in layer.germs if germ.point)
        return cells

    def is_same_as(self, other: Decomposition) -> bool:
        if not isinstance(other, StudiedCurve) or self.names != other.names:
            return False
        if self._key() == other._key():
            return True
        try:
            with guarded_work():
                return self._cells() == other._cells()
        except Undecided:
            return False

    @cached_property
    def asymptotes(self) -> SpaceCurveAsymptotes:
        survey = Survey(self.curve)
        with limit_at_least("steps", self._steps):
            return SpaceCurveAsymptotes(survey.having(survey.found), True)

    def is_cheap(self, kind: Kind) -> bool:
        return self.study.is_over_abscissa or kind.measure in (
            None,
            Measure.SPEED,
            Measure.DX,
            Measure.DY,
        )

    def has_topology(self) -> bool:
        return False

    def _segment(self, arc: Item, measure: Measure | None) -> Segment:
        k = int(measure in (Measure.Y, Measure.DY))
        points = (sheet.point_at(Cell(arc.low, arc.high).sample()) for sheet in self.study.sheets)
        value = SR(0) if measure in (Measure.X, Measure.Y) else next(filter(None, points))[k]
        ends = [arc.low, arc.high]
        if not self.study.is_over_abscissa:
            ends = [
                self.study.limits(t, s if not is_infinite(t) else -s)[0][1 - k]
                for t, s in zip(ends, (1, -1), strict=True)
            ]
            ends = ends[::-1] if is_below(ends[1], ends[0]) else ends
        return Segment(k, Real.of(value), *map(as_limit, ends))

    def _as_locus(self, listing: Listing[Item], measure: Measure | None) -> Locus:
        spots, trains = [item for item in listing.items if isinstance(item, Spot)], []
        for own in listing.recurrences:
            item = own.item
            point = item.point if isinstance(item, Spot) else (VARYING, VARYING)
            if isinstance(item, Spot) and not any(c is VARYING for c in point):
                spots.append(item)  # The curve comes back to this point.
            else:
                known = tuple(None if c is VARYING else Real.of(c) for c in point)
                trains.append(
                    Train(
                        item.low, None if item.is_point else item.high, own.step, own.indices, known
                    )
                )
        with guarded_work():
            segments = [self._segment(item, measure) for item in listing.items if not item.is_point]
            marks = from_left_to_right(map(_mark, spots))
        return Locus(marks, segments, trains, listing.searched, listing.has_more, listing.failure)

    @cached_property
    def _far_holes(self) -> Listing[Item]:
        """The points that a parametrization tends to as its parameter grows, and that it never passes."""
        ends = self.study.overall(ENDS)
        spots = [
            Spot(end.low, end.low, end.limit) for end in ends.items if is_finite_point(end.limit)
        ]
        try:
            with guarded_work():
                return Listing(
                    [s for s in spots if not self.study.reach.usual_window.reaches(s.point)],
                    failure=ends.failure,
                )
        except Undecided as reason:
            return Listing(failure=self.study.in_own_letters(reason))

    def _with_far_holes(self, kind: Kind, listing: Listing[Item], bounds: Extent) -> Locus:
        if kind is HOLE and not self.study.is_over_abscissa and any(map(is_infinite, bounds)):
            far = [item for item in self._far_holes.items if any(item.low is end for end in bounds)]
            failure = listing.failure or self._far_holes.failure
            listing = replace(listing, items=[*listing.items, *far], failure=failure)
        return self._as_locus(listing, kind.measure)

    def _locus(self, kind: Kind) -> Locus:
        return self._with_far_holes(kind, self.study.listing(self.study.question(kind)), Extent())

    def locus_within(self, kind: Kind, bounds: Extent) -> Locus:
        if bounds.is_whole():
            return self.locus(kind)
        try:
            return self._with_far_holes(
                kind, Listing(self.study.between(self.study.question(kind), *bounds)), bounds
            )
        except Endless:
            whole = self.locus(kind)
            return Locus(searched=bounds, has_more=bool(whole.trains) or whole.has_more)
        except Undecided as reason:
            return Locus(failure=self.study.in_own_letters(reason))

    def at_pole(self) -> Locus:
        return self._as_locus(self.study.listing(_AT_POLE), None)

    def kinds_at(self, mark: Mark) -> list[Kind]:
        point = tuple(c.expression() for c in mark.point)
        places = (
            [point[0]] if self.study.is_over_abscissa else [t.expression() for t in mark.parameters]
        )

        def fits(kind: Kind) -> bool:
            items = (i for t in places for i in self.study.between(self.study.question(kind), t, t))
            return any(not isinstance(i, Spot) or are_one_point(i.point, point) for i in items)

        return [*filter(fits, self.kinds)] if places else [HOLE]

    def symmetries(self) -> Sequence[str]:
        if not self.study.is_over_abscissa:
            raise Unsupported("symmetries are sought for graphs and algebraic curves only")
        if (found := self.study.overall(SYMMETRIES)).failure:
            raise Undecided(f"{SYMMETRIES.words} could not be decided: {found.failure}")
        return found.items

    def winding(self) -> tuple[Value, int | None] | None:
        if self.study.is_over_abscissa or not self.study.is_one_sheet:
            return None
        return next(((period, None) for period in self.study.overall(PERIOD).items), None)

    def _skeleton(self, measure: Measure | None) -> Skeleton:
        if not self.study.is_over_abscissa:
            raise Unsupported(
                "the double points of this curve are not sought, so its components are not known"
            )
        try:
            with guarded_work():
                whole = self.study.reach.whole
                layers = [w.signed(GAUGES[measure]) if measure else w.breaks for w in whole.windows]
                return skeleton_of(whole.apart(layers))
        except Endless:
            raise Unsupported(
                "the graph may have infinitely many arcs; keep it to an interval with domain="
            ) from None

    @cached_property
    def skeleton(self) -> Skeleton:
        return self._skeleton(None)

    @cached_property
    def monotone(self) -> Skeleton:
        return self._skeleton(Measure.DY)

    def branch_end(self, end: End) -> BranchEnd | None:
        value = end.side * Infinity if end.limit is None else end.limit.expression()
        ((_, vertex),) = self.skeleton.links[end]
        assert isinstance(vertex, Vertex)
        for tail in tails_of(self.asymptotes):
            if tail.side == end.side and same_value(tail.value, value):
                if self.study.is_one_sheet or tail.passes_through(
                    [c.expression() for c in vertex.point]
                ):
                    return tail.end
        unresolved = (t for t, _ in self.asymptotes.unresolved() if t is not None)
        is_open = any(same_value(t if is_infinite(t) else SR(t), value) for t in unresolved)
        if is_open or not is_infinite(value):
            raise Undecided("the asymptote of this end was not found; see asymptotes()")
        return None

    def unresolved(self) -> Sequence[tuple[Value, str]]:
        return self.asymptotes.unresolved()

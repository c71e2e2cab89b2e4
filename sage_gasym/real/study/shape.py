"""The decomposition of graphs, or of a parametrized or polar curve, from their study."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

from sage.symbolic.ring import SR

from ...answers.collection import SpaceCurveAsymptotes
from ...answers.ends import BranchEnd
from ...base.aliases import Data, Expr, Value
from ...base.limits import limit_at_least
from ...base.refusals import Undecided, Unsupported
from ...curves.rational import RationalCurve
from ...curves.transcendental import (
    PARAMETER,
    Piece,
    TranscendentalCurve,
    is_below,
    is_infinite,
)
from ...expressions.calculus import replaced
from ...expressions.trees import Same
from ...infinity.findings import identity_of
from ...infinity.survey import Survey
from ...reading.symbolic_form import as_transcendental
from ...univariate.zeros.indices import INDEX
from ..decomposition import Decomposition, Guidance
from ..kinds import (
    CORNER,
    CUSP,
    ENDPOINT,
    HOLE,
    ISOLATED,
    JUNCTION,
    MAXIMUM,
    MINIMUM,
    SINGULAR,
    Kind,
    Measure,
)
from ..loci import Locus, Mark, Segment, Train, from_left_to_right
from ..numbers import Real, is_one_point
from ..ranges import Extent, as_limit
from ..skeleton import End, Skeleton
from ..straight import Straight
from .arcs import SheetArc, cell_between
from .asymptotes import branch_end_of, guides_of
from .closed_forms import height_along
from .double_points import DoublePoints
from .germ import GAUGES, are_one_point, is_finite_point, without_squared_sines
from .items import VARYING, Item, Spot
from .listings import Listing
from .properties import ENDS, PERIOD, SYMMETRIES
from .questions import DOMAIN, Question
from .search import Cell, Endless
from .skeletons import path_of, skeleton_of, skeleton_of_tracing
from .study import Study, guarded_work

_WITH_MANY_ARMS = SINGULAR, JUNCTION
_WITH_FEW_ARMS = ISOLATED, ENDPOINT, CUSP, CORNER, MAXIMUM, MINIMUM


def guidance_of(names: Sequence[str], parameter: str, part: Skeleton) -> Guidance:
    """Return the asymptotes of some arcs of sheets, and of vertical lines."""
    pieces = []
    for arc, _ in (link for end in part.ends for link in part.links[end]):
        if isinstance(arc, Straight):
            pieces.append(
                Piece((arc.value.expression(), PARAMETER), tuple(cell_between(*arc.limits)))
            )
        elif isinstance(arc, SheetArc):
            ends = [arc.approach(node)[0] for node in arc.nodes][:: arc.direction]
            own = (replaced(f, {PARAMETER: arc.direction * PARAMETER}) for f in arc.functions)
            pieces.append(Piece(tuple(own), (ends[0], ends[1])))
    survey = Survey(TranscendentalCurve(names, pieces, parameter, True))
    answer = SpaceCurveAsymptotes(survey.having(survey.found), True)
    return Guidance(answer, partial(branch_end_of, answer, part))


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

    def has_domain(self) -> bool:
        """Return whether it is known where the curve has points."""
        return not self.study.listing(DOMAIN).failure

    def is_decided(self) -> bool:
        """Return whether each list of points is known in full."""
        loci = (self.locus(kind) for kind in self.kinds if self.is_cheap(kind))
        return self.has_domain() and not any(locus.failure or locus.searched for locus in loci)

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

    def _with_height(self, train: Train) -> Train:
        height = None
        with suppress(Undecided), guarded_work():
            if train.point[1] is None:
                function = self.study.sheets[0].unwrapped().functions[1]
                height = height_along(function, train.first, train.step, INDEX)
        if height is None or height.has(INDEX):
            return train._replace(height=height)
        return train._replace(point=(None, Real.of(height)))

    def _as_locus(self, listing: Listing[Item], measure: Measure | None) -> Locus:
        spots, trains = [item for item in listing.items if isinstance(item, Spot)], []
        for own in listing.recurrences:
            item = own.item
            point = item.point if isinstance(item, Spot) else (VARYING, VARYING)
            if isinstance(item, Spot) and not any(c is VARYING for c in point):
                spots.append(item)  # The curve comes back to this point.
            else:
                known = tuple(None if c is VARYING else Real.of(c) for c in point)
                train = Train(
                    item.low, None if item.is_point else item.high, own.step, own.indices, known
                )
                is_extremum = measure is Measure.DY and item.is_point and self.study.is_graph
                trains.append(self._with_height(train) if is_extremum else train)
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

    @cached_property
    def _double_points(self) -> DoublePoints:
        return DoublePoints(self.study, self._steps)

    def _with_double_points(self, kind: Kind, locus: Locus, bounds: Extent) -> Locus:
        """Add the junctions of a parametrization, or take them from a kind that has few arms."""
        if self.study.is_over_abscissa or kind not in (*_WITH_MANY_ARMS, *_WITH_FEW_ARMS):
            return locus
        if kind in _WITH_FEW_ARMS and not locus.marks:
            return locus
        junctions = self._double_points.within(bounds)
        points = [mark.point for mark in junctions.marks]
        marks = [
            mark for mark in locus.marks if not any(is_one_point(mark.point, p) for p in points)
        ]
        if kind in _WITH_FEW_ARMS:
            return locus._replace(marks=marks)
        return locus._replace(
            marks=from_left_to_right([*marks, *junctions.marks]),
            searched=locus.searched or junctions.searched,
            failure=locus.failure or junctions.failure,
        )

    def _locus(self, kind: Kind) -> Locus:
        listing = self.study.listing(self.study.question(kind))
        return self._with_double_points(
            kind, self._with_far_holes(kind, listing, Extent()), Extent()
        )

    def locus_within(self, kind: Kind, bounds: Extent) -> Locus:
        if bounds.is_whole():
            return self.locus(kind)
        try:
            listing = Listing(self.study.between(self.study.question(kind), *bounds))
            return self._with_double_points(
                kind, self._with_far_holes(kind, listing, bounds), bounds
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
            if not self.study.is_over_abscissa and kind in (*_WITH_MANY_ARMS, *_WITH_FEW_ARMS):
                here = self._double_points.within(Extent(places[0], places[0]))
                if here.failure and kind in _WITH_MANY_ARMS:
                    raise Undecided(f"the {JUNCTION.plural} could not be decided: {here.failure}")
                if here.marks:
                    return kind in _WITH_MANY_ARMS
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
        try:
            if not self.study.is_over_abscissa:
                return skeleton_of_tracing(self._double_points.whole())
            with guarded_work():
                whole = self.study.reach.whole
                layers = [w.signed(GAUGES[measure]) if measure else w.breaks for w in whole.windows]
                return skeleton_of(whole.apart(layers))
        except Endless:
            raise Unsupported(
                "the curve may have infinitely many arcs; keep it to an interval with domain="
            ) from None

    @cached_property
    def skeleton(self) -> Skeleton:
        return self._skeleton(None)

    @cached_property
    def monotone(self) -> Skeleton:
        return self._skeleton(Measure.DY) if self.study.is_over_abscissa else self.skeleton

    @cached_property
    def connections(self) -> Skeleton:
        try:
            return self.skeleton
        except (Undecided, Unsupported):
            if self.study.is_over_abscissa or not self.study.is_one_sheet:
                raise
        with guarded_work():
            return path_of(self._double_points.overlay.only.breaks)

    def branch_end(self, end: End) -> BranchEnd | None:
        return branch_end_of(self.asymptotes, self.connections, end)

    def way_to(self, end: End) -> Value:
        ((arc, _),) = self.connections.links[end]
        assert isinstance(arc, SheetArc)
        return arc.approach(end)[0]

    def asymptotes_along(self, part: Skeleton) -> Guidance:
        return guidance_of(self.names, self.study.parameter, part)

    def unresolved(self) -> Sequence[tuple[Value, str]]:
        return self.asymptotes.unresolved()

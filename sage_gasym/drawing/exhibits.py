"""One curve of a picture, with its asymptotes and its special points."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice

import numpy as np
from sage.symbolic.ring import SR

from ..answers.collection import SpaceCurveAsymptotes
from ..answers.selection import Selection
from ..base.aliases import Array, Ball, Expr
from ..base.refusals import BadValue, Refusal, Undecided, Unsupported
from ..coefficients.display import Text
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.rational import RationalCurve
from ..curves.statement import Statement
from ..curves.transcendental import TranscendentalCurve
from ..infinity.cases.surveys import CaseSurvey
from ..infinity.survey import Survey
from ..reading.generic import GenericCurve
from ..reading.interpretation import curve_of, read_statement
from ..reading.options import Options
from ..reading.symbolic_form import as_transcendental
from ..reading.template import Template
from ..real import kinds
from ..real.boxes import Box
from ..real.decomposition import Decomposition
from ..real.kinds import Kind
from ..real.loci import Locus, Train
from ..real.paths import FloatPoint
from ..real.ranges import Extent
from ..real.skeleton import Vertex
from ..real.study.properties import PERIOD
from ..real.study.search import as_float
from ..real.study.shape import StudiedCurve
from ..real.sweep.choice import shape_of
from ..real.sweep.shape import SweptCurve
from ..sketches.engines import is_function
from ..sketches.subject import Subject
from .arcs import place_of
from .guides import Companion, companions_of
from .paper import Paper, is_seen
from .tracks import ArcTrack, FormulaTrack, RationalTrack, Track

GAPS = kinds.ISOLATED, kinds.ENDPOINT, kinds.HOLE
"""The kinds without whose marks a picture would mislead."""
MARKED = (
    *(*GAPS, kinds.CORNER, kinds.SINGULAR, kinds.MAXIMUM, kinds.MINIMUM, kinds.INFLECTION),
    *(kinds.VERTICAL, kinds.CROSSING, kinds.X_INTERCEPT, kinds.Y_INTERCEPT),
)
"""Those that a report speaks of. A point of several kinds gets the mark of the first."""
_MOST_REPEATS = 60
_WIDEST_SEARCH = 400


def _corner(box: Box, shown: Sequence[int], i: int, bits: int) -> list[Ball]:
    return [enclose(box[k][i], bits).real() for k in shown]


class Exhibit:
    """A track, and what else is known of its curve."""

    label: Text | None = None
    statement: Statement | None = None
    shape: Decomposition | None = None
    """What knows its special points."""
    whole: Curve | None = None
    """The curve, if it is all of an algebraic one."""
    box: Box | None = None
    """The box to which it was cut."""
    is_graph = False
    """Whether it consists of graphs over the horizontal axis."""
    is_examined_in_part = False
    """Whether the curve may go on beyond its box."""
    is_dashed = False

    def __init__(self, track: Track, selection: Callable[[], Selection] | None = None) -> None:
        """The selection has the real asymptotes."""
        self.track, self._selection = track, selection

    @cached_property
    def selection(self) -> Selection | None:
        """The real asymptotes, if they can be sought."""
        with suppress(Unsupported):
            return self._selection() if self._selection else None
        return None

    @cached_property
    def asymptotes(self) -> list[Companion]:
        """The same, ready to be drawn."""
        return [] if self.selection is None else companions_of(self.selection, self.track.shown)

    @cached_property
    def period(self) -> float | None:
        """The least period of a graph."""
        if self.is_graph and isinstance(self.shape, StudiedCurve):
            return next(map(as_float, self.shape.study.overall(PERIOD).items), None)
        return None

    def is_function(self) -> bool:
        """Return whether it is one graph."""
        return self.is_graph and (
            not isinstance(self.shape, StudiedCurve) or self.shape.study.is_graph
        )

    def loci(self, wanted: Collection[Kind]) -> Iterator[tuple[Kind, Locus]]:
        """Yield the points of those of some kinds that are found with little work."""
        if (shape := self.shape) is None:
            return
        for kind in wanted:
            # A whole algebraic curve has no corner, and no gap but the isolated points that its track has.
            is_left_out = kind in (*GAPS, kinds.CORNER) and self.whole is not None
            if kind in shape.kinds and shape.is_cheap(kind) and not is_left_out:
                with suppress(Undecided, Unsupported):
                    yield kind, shape.locus(kind)

    def members(self, train: Train, most: int) -> list[Expr]:
        """Return the first values of the parameter in a train of points."""
        indices = islice(train.indices.by_size(), most)
        return [train.first + k * train.step for k in indices]

    def estimates(self, wanted: Collection[Kind]) -> list[Array]:
        """Return about the single points of some kinds."""
        marks = (mark for _, locus in self.loci(wanted) for mark in locus.marks)
        points = (Vertex(mark.point).approximation() for mark in marks)
        return [np.array(point)[self.track.shown] for point in points if point]

    def _repeated(self, kind: Kind, locus: Locus, paper: Paper) -> Iterator[FloatPoint]:
        """Yield the places of the points that do not end."""
        assert self.shape is not None and isinstance(self.track, FormulaTrack)
        shown = self.track.shown
        if self.is_graph:
            low, high = paper.box[0]
            steps = [abs(as_float(train.step)) * _MOST_REPEATS for train in locus.trains]
            if high - low < min(steps, default=_WIDEST_SEARCH):
                marks = self.shape.locus_within(kind, Extent(SR(low), SR(high))).marks
                yield from (place_of(mark.point, shown, paper) for mark in marks)
        elif kind not in GAPS and len(self.track.arcs) == 1:
            for train in (train for train in locus.trains if train.last is None):
                for t in self.members(train, _MOST_REPEATS):
                    with suppress(Undecided):
                        yield paper.place(partial(self.track.arcs[0].enclose_at, t))

    def marks(self, wanted: Collection[Kind], paper: Paper) -> Iterator[tuple[Kind, FloatPoint]]:
        """Yield the places in a window of the points of some kinds."""
        for kind, locus in self.loci(wanted):
            places = []
            with suppress(Undecided):
                places += [place_of(m.point, self.track.shown, paper) for m in locus.marks]
                if (locus.trains or locus.searched) and isinstance(self.track, FormulaTrack):
                    places += self._repeated(kind, locus, paper)
            # Where only a box was examined, an arc stops at its side and the curve does not.
            if kind is kinds.ENDPOINT and self.is_examined_in_part and self.box:
                ends = (
                    paper.place(partial(_corner, self.box, self.track.shown, i)) for i in (0, 1)
                )
                sides = np.array([*ends])
                places = [p for p in places if np.abs(sides - p).min() > 1e-6]
            yield from ((kind, place) for place in places if is_seen(place))

    @cached_property
    def motion(self) -> FormulaTrack | None:
        """The formulas of a plane curve that was given by a parameter."""
        statement, shown = self.statement, self.track.shown
        if statement is None or len(shown) != 2 or len(statement.clauses) != 1:
            return None
        if statement.clauses[0].parameter is None or is_function(statement):
            return None
        with suppress(Refusal):
            if isinstance(curve := curve_of(statement), RationalCurve | TranscendentalCurve):
                return FormulaTrack(as_transcendental(curve), shown)
        return None


def _real_selection(answer: SpaceCurveAsymptotes) -> Selection:
    return Selection(answer._survey, True, answer._selection.lines)


def exhibit_of(subject: Subject, shown: Sequence[int], is_cut: bool = True) -> Exhibit:
    """Return what is drawn of a sketch. Unless it ``is_cut``, its box only says where it was examined."""
    shape, is_cut = subject.shape, is_cut and subject.box is not None
    track: Track
    if isinstance(shape, StudiedCurve):
        track = FormulaTrack(as_transcendental(shape.curve), shown)
        is_graph = track.is_graph
    else:
        track = ArcTrack(shape, shown, is_cut)
        is_graph = (
            list(shown) == [0, 1]
            and subject.statement.whole is None
            and is_function(subject.statement)
        )
    exhibit = Exhibit(track, lambda: _real_selection(shape.asymptotes))
    exhibit.shape, exhibit.box, exhibit.is_graph = shape, subject.box, is_graph
    exhibit.statement, exhibit.is_examined_in_part = subject.statement, not is_cut
    if shape.frame is not None:
        exhibit.box = tuple(Extent(*map(SR, side)) for side in shape.frame)
    exhibit.whole = shape.curve if isinstance(shape, SweptCurve) and shape.is_whole else None
    return exhibit


def _with_near_rationals(curve: Template) -> Curve:
    """Put near rationals for numbers such as ``pi`` in an equation."""
    generic = GenericCurve(curve)
    numbers = ((m, constants.exact_constant(m)) for m in generic.constants.meanings)
    return generic.at(
        [enclose(m, 100).real().mid().exact_rational() if n is None else n for m, n in numbers]
    )


def exhibit_of_curve(curve: Curve, shown: Sequence[int]) -> Exhibit:
    """Return what is drawn of a parametrization or a whole algebraic curve, with no special points."""
    track: Track
    if isinstance(curve, RationalCurve) and curve.base.is_real:
        track = RationalTrack(curve, shown)
    elif isinstance(curve, TranscendentalCurve):
        track = FormulaTrack(curve, shown)
    elif isinstance(curve, AlgebraicCurve):
        track = ArcTrack(shape_of(curve), shown)
    else:
        raise Unsupported(
            "this curve cannot be drawn: it is not algebraic, and has no formulas in a parameter"
        )
    exhibit = Exhibit(track, lambda: Selection(Survey(curve), True))
    exhibit.is_graph, exhibit.whole = isinstance(track, FormulaTrack) and track.is_graph, curve
    return exhibit


def exhibit_of_statement(
    statement: Statement,
    shown: Sequence[int],
    window: Box | None = None,
    curve: Curve | None = None,
) -> Exhibit:
    """
    Return what is drawn of a curve, by the best engine that takes it.

    One that can only be examined in a box is so in the ``window``. The ``curve`` is the same, as it was solved.
    """
    clause, *others = statement.clauses
    is_path = clause.parameter is not None and not others and not is_function(statement)
    if isinstance(curve, RationalCurve) and is_path and curve.base.is_real:
        exhibit = exhibit_of_curve(curve, shown)  # It needs no equation, which may be long.
        exhibit.statement = statement
        return exhibit
    try:
        subject = Subject(statement)
        if subject.shape.frame is not None and window is not None:
            subject = Subject(statement, window)
        return exhibit_of(subject, shown, False)
    except (Unsupported, BadValue) as error:
        refusal = error
    if curve is None and isinstance(refusal, BadValue):
        raise refusal
    try:
        exhibit = exhibit_of_curve(curve or curve_of(statement), shown)
    except Unsupported:
        raise refusal from None
    exhibit.statement = statement
    return exhibit


def exhibit_of_answer(
    answer: SpaceCurveAsymptotes, shown: Sequence[int], window: Box | None
) -> Exhibit:
    """Return what is drawn of the real reading of a curve, with these asymptotes."""
    survey, curve = answer._survey, answer._survey.curve
    if isinstance(survey, CaseSurvey):
        curve = _with_near_rationals(survey.cases.template)
    if isinstance(curve, TranscendentalCurve) and not curve.is_real:
        curve = curve.real_reading()
        survey = survey if isinstance(survey, CaseSurvey) else Survey(curve, survey.request)
    if isinstance(survey, CaseSurvey) and isinstance(curve, AlgebraicCurve):
        exhibit = exhibit_of_curve(curve, shown)
    else:
        statement = read_statement(survey.given, Options(real=True))
        exhibit = exhibit_of_statement(statement, shown, window, curve)
    exhibit._selection = partial(Selection, survey, True, answer._selection.lines)
    return exhibit

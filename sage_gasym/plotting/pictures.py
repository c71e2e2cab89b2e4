"""What each kind of picture shows."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ..answers.asymptote import GAsymptote
from ..answers.collection import SpaceCurveAsymptotes
from ..answers.selection import Selection
from ..answers.sequence import AsymptoteSequence
from ..base.aliases import Array, Graphics
from ..base.refusals import Unsupported
from ..coefficients.algebraic.embeddings import RATIONAL
from ..coefficients.display import Text
from ..coefficients.gens import ONE
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose, evaluator
from ..curves.curve import Curve
from ..curves.rational import RationalCurve
from ..curves.transcendental import TranscendentalCurve
from ..expressions.trees import name_of
from ..infinity.cases.surveys import CaseSurvey
from ..infinity.survey import Survey
from ..reading.generic import GenericCurve
from ..real import kinds
from ..real.decomposition import Decomposition
from ..real.kinds import Kind
from ..real.paths import FloatPoint
from ..real.skeleton import Vertex
from ..real.study.shape import StudiedCurve
from ..real.study.study import Study
from ..real.sweep.outline import outline_of
from ..sketches.subject import Subject
from ..univariate.zeros.candidates import DEFAULT_RADIUS
from ..univariate.zeros.indices import INDEX
from . import window
from .figure import DOT
from .graphs import box_of_graph, points_of
from .picture import Companion, Marks, Picture
from .tracks import Track
from .units import remote, units_for
from .window import Box

_LONGEST_LABEL = 56
_GAPS = kinds.ISOLATED, kinds.ENDPOINT, kinds.HOLE
"""The kinds without whose marks a picture of a graph would mislead."""
_MARKED = (
    *(*_GAPS, kinds.CORNER, kinds.SINGULAR, kinds.MAXIMUM, kinds.MINIMUM, kinds.INFLECTION),
    *(kinds.VERTICAL, kinds.CROSSING, kinds.X_INTERCEPT, kinds.Y_INTERCEPT),
)
"""A point of several kinds gets the mark of the first."""
_LABELS = {
    kinds.ISOLATED: "isolated point",
    kinds.SINGULAR: "singular point",
    kinds.CROSSING: "on an asymptote",
    kinds.X_INTERCEPT: "on an axis",
    kinds.Y_INTERCEPT: "on an axis",
}


def rational_form(asymptote: GAsymptote) -> RationalCurve:
    """Return a curve with rational coefficients that no picture tells from a real asymptote."""
    parts = asymptote.parametrization(digits=40)
    fractions = [(pari.Polrev([c.real().exact_rational() for c in p.list()]), ONE) for p in parts]
    return RationalCurve(asymptote._names, RATIONAL, fractions, "t")


def _drawable(survey: Survey) -> Curve:
    """Return the curve, with near rationals for numbers such as ``pi`` in its equations."""
    if not isinstance(survey, CaseSurvey):
        return survey.curve
    generic = GenericCurve(survey.cases.template)
    numbers = ((m, constants.exact_constant(m)) for m in generic.constants.meanings)
    return generic.at(
        [enclose(m, 100).real().mid().exact_rational() if n is None else n for m, n in numbers]
    )


def label_of(asymptote: GAsymptote) -> Text:
    is_short = len(asymptote._text.plain) <= _LONGEST_LABEL and "?" not in asymptote._text.plain
    return asymptote._text if is_short else asymptote._brief()


def _polyline(parts: Sequence[dict[int, float]], reach: float, count: int) -> Array:
    """Sample a polynomial curve, given by its terms, until some coordinate is out of reach."""
    leads = [(max(part), part[max(part)]) for part in parts if part]
    size = max(((reach / abs(c)) ** (1 / n) for n, c in leads if n and c), default=1)
    t = np.linspace(-size, size, count)
    return np.array([sum((c * t**j for j, c in part.items()), 0 * t) for part in parts]).T


def _members_in(sequence: AsymptoteSequence, box: Box, shown: list[int]) -> list[Array]:
    """Return the polylines of the members of a sequence that cross a box."""
    terms = [{j: evaluator(c, 53) for j, c in sequence._poles.formula[i].items()} for i in shown]
    field, lines, misses = ComplexBallField(53), list[Array](), 0
    reach = 2 * np.abs([box.low, box.high]).max()
    for k in islice(sequence._poles.indices.by_size(), 20000):
        index = {name_of(INDEX): field(k)}
        parts = [{j: float(c(index).real().mid()) for j, c in part.items()} for part in terms]
        seen = box.clip(_polyline(parts, reach, 2 if sequence.degree() == 1 else 400))
        lines += seen
        misses = 0 if seen else misses + 1
        if len(lines) > 200 or (lines and misses > 40):
            break
    return lines


def _window(
    track: Track,
    guides: Sequence[Track],
    n: int,
    marks: Sequence[Array] = (),
    every_end: bool = False,
) -> Box:
    """Choose the box for a curve, the asymptotes that guide its ends, and points that must be seen."""
    held, units = [*marks, *track.points, *(p for loop in track.loops for p in loop)], np.ones(n)
    if held or track.landmarks:
        crossings = window.crossings([guide.outline() for guide in guides])
        # An extremum far out on a flat end would shrink the rest to a dot, so it needs a mark to be held.
        is_remote = remote([*track.landmarks, *crossings])
        held += [p for p, is_far in zip(track.landmarks, is_remote, strict=False) if not is_far]
        units = units_for(track.outline(), [*held, *crossings], n)
    box = window.choose(
        track.outline(units),
        [guide.outline(units) for guide in guides],
        n,
        [point / units for point in held],
        every_end,
    )
    return Box(box.low * units, box.high * units).rounded()


def _companions(selection: Selection, shown: list[int]) -> tuple[list[Track], list[Companion]]:
    """Return the tracks of the first asymptotes, and what draws each asymptote or sequence."""
    single = selection.apart_from_sequences() if selection.sequences else selection.members
    first = [s(k) for s in selection.sequences for k in islice(s.indices(), 4)]
    guides = [Track.of(rational_form(a), shown) for a in (*single, *first)]
    companions: list[Companion] = [
        (guide.within, label_of(a)) for guide, a in zip(guides, single, strict=False)
    ]
    companions += [(partial(_members_in, s, shown=shown), s._text()) for s in selection.sequences]
    return guides, companions


def _marks(points: Callable[[Kind], Sequence[Array]], wanted: Collection[Kind]) -> list[Marks]:
    """Return the marks of the points of some kinds."""
    marked, groups = set[FloatPoint](), dict[tuple[str, str], list[Array]]()
    for kind in _MARKED:
        style = kind.marker, _LABELS.get(kind, kind.name)
        for point in points(kind) if kind in wanted else ():
            if tuple(point) not in marked:
                marked.add(tuple(point))
                groups.setdefault(style, []).append(point)
    return [Marks(group, *style) for style, group in groups.items()]


def _study_of(curve: Curve) -> Study | None:
    """Return the study of a plane curve that has one point for each value of a real parameter."""
    is_graph = isinstance(curve, RationalCurve) and curve.is_graph and curve.base.is_real
    if is_graph or (isinstance(curve, TranscendentalCurve) and len(curve.names) == 2):
        with suppress(Unsupported):
            return Subject.of(curve).traced("a picture")
    return None


def _draw_with_asymptotes(
    picture: Picture, selection: Selection, study: Study | None, wanted: Collection[Kind]
) -> Graphics:
    """Draw a real curve with some asymptotes, and from its study the points of some kinds."""
    survey, findings, shown = selection.survey, selection.survey.findings, picture.shown
    is_graph = study is not None and study.is_over_abscissa and shown == [0, 1]
    box = box_of_graph(study, picture.bounds[0]) if study and is_graph else None
    if study and box and study.is_graph and box.high[0] - box.low[0] < box.high[1] - box.low[1]:
        picture.fill_the_figure()  # A graph is read from left to right, so it needs its width.
    bounds = picture.bounds[0] if box is None else [box.low[0], box.high[0]]
    sizes = [min(abs(float(end)), 1000) for end in bounds if end is not None and findings.sequences]
    radius = survey.request.radius or max([DEFAULT_RADIUS, *sizes])
    track = Track.of(_drawable(survey), shown, QQ(radius) if isinstance(radius, float) else radius)
    guides, companions = _companions(selection, shown)
    marks = []
    if study is not None:
        span = None if box is None else (box.low[0], box.high[0])
        marks = _marks(lambda kind: [p[shown] for p in points_of(study, kind, span)], wanted)
    if box is None:
        every_end = selection.is_complete() and not findings.without and not selection.lines
        points = [point for group in marks for point in group.points]
        box = _window(track, guides, len(shown), every_end=every_end)
        if len(box.select(points)) < len(points):
            box = _window(track, guides, len(shown), points, every_end)
    if findings.radius is not None and track.is_graph and len(companions) > 3:
        # Further out, the graph would be shown without its asymptotes.
        low = max(box.low[0], -float(findings.radius))
        high = min(box.high[0], float(findings.radius))
        if low < high:
            box.low[0], box.high[0] = low, high
    return picture.draw(track, box, companions, marks)


def draw_asymptotes(asymptotes: SpaceCurveAsymptotes, options: dict[str, Any]) -> Graphics:
    """Draw the real reading of a curve with its asymptotes."""
    survey, lines = asymptotes._survey, asymptotes._selection.lines
    study = _study_of(survey.curve)
    if isinstance(survey.curve, TranscendentalCurve) and not survey.curve.is_real:
        survey = Survey(survey.curve.real_reading(), survey.request)
    picture, selection = Picture(survey.curve.names, options), Selection(survey, True, lines)
    is_graph = study is not None and study.is_graph
    with np.errstate(all="ignore"):
        return _draw_with_asymptotes(picture, selection, study if is_graph else None, _GAPS)


def _special_points(shape: Decomposition, shown: list[int]) -> list[Marks]:
    """Return the marks of the points that the report on an algebraic curve lists."""

    def points(kind: Kind) -> list[Array]:
        approximations = (Vertex(mark.point).approximation() for mark in shape.locus(kind).marks)
        return [np.array(point)[shown] for point in approximations if point]

    return _marks(points, [*filter(shape.is_cheap, shape.kinds)])


class Scene:
    """What the picture of an algebraic curve shows: its arcs, its asymptotes and its special points, in a box."""

    def __init__(self, subject: Subject, shown: list[int]) -> None:
        shape = subject.shape
        self.track = Track(outline_of(shape.monotone), len(subject.names), shown)
        guides = [Track.of(rational_form(a), shown) for a in shape.asymptotes]
        self.marks = _special_points(shape, shown)
        points = [point for group in self.marks for point in group.points]
        self.box = _window(self.track, guides, len(shown), points, every_end=True)
        self.companions = [
            (guide.within, label_of(a)) for guide, a in zip(guides, shape.asymptotes, strict=True)
        ]


def draw_sketch(subject: Subject, options: dict[str, Any]) -> Graphics:
    """Draw the arcs of a sketch, with its asymptotes and its special points."""
    picture = Picture(subject.names, options)
    with np.errstate(all="ignore"):
        if isinstance(subject.shape, StudiedCurve) or subject.is_function:
            shape = subject.studied
            assert shape is not None
            wanted = [*filter(shape.is_cheap, shape.kinds)]
            return _draw_with_asymptotes(picture, shape.asymptotes._selection, shape.study, wanted)
        scene = Scene(subject, picture.shown)
        return picture.draw(scene.track, scene.box, scene.companions, scene.marks)


def draw_curve(curve: Curve, options: dict[str, Any]) -> Graphics:
    """Draw a curve alone."""
    picture = Picture(curve.names, options)
    with np.errstate(all="ignore"):
        track = Track.of(curve, picture.shown)
        box = _window(track, _curved_guides(curve, picture.shown), len(picture.shown))
        return picture.draw(track, box, [])


def _curved_guides(curve: Curve, shown: list[int]) -> list[Track]:
    """Return the curved asymptotes. Though not drawn, they tell where the curve has no more to show."""
    asymptotes = SpaceCurveAsymptotes(Survey(curve)).real()
    return [Track.of(rational_form(a), shown) for a in asymptotes if not a.is_line()]


def draw_branches(
    curve: Curve,
    centre: Sequence[float],
    arcs: Sequence[tuple[Curve, Text]],
    options: dict[str, Any],
) -> Graphics:
    """Draw a curve around a point, with parametrized curves that follow its branches there."""
    picture = Picture(curve.names, options)
    with np.errstate(all="ignore"):
        track, point = Track.of(curve, picture.shown), np.array(centre)[picture.shown]
        box = _window(track, _curved_guides(curve, picture.shown), len(point), [point])
        companions = [(Track.of(arc, picture.shown).within, text) for arc, text in arcs]
        return picture.draw(track, box, companions, [Marks([point], DOT)])


def draw_pair(curve: Curve, other: Curve, options: dict[str, Any]) -> Graphics:
    """Draw a curve with an approximation to it."""
    picture = Picture(curve.names, options)
    with np.errstate(all="ignore"):
        track, companion = Track.of(curve, picture.shown), Track.of(other, picture.shown)
        box = _window(track, _curved_guides(curve, picture.shown), len(picture.shown))
        return picture.draw(track, box, [(companion.within, Text("approximation", ""))])

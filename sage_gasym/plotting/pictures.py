"""What each kind of picture shows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ..analytic.zeros.candidates import DEFAULT_RADIUS
from ..analytic.zeros.indices import INDEX
from ..answers.asymptote import GAsymptote
from ..answers.collection import SpaceCurveAsymptotes
from ..answers.selection import Selection
from ..answers.sequence import AsymptoteSequence
from ..base.aliases import Array, Graphics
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
from ..sketches.model import Vertex
from ..sketches.outline import outline_of
from ..sketches.paths import FloatPoint
from ..sketches.subject import Subject
from . import window
from .figure import DOT
from .picture import Companion, Marks, Picture
from .tracks import Track
from .units import remote, units_for
from .window import Box

_LONGEST_LABEL = 56
_MARKERS = {
    "isolated": (DOT, "isolated point"),
    "singular": ("o", "singular point"),
    "maximum": ("^", "maximum"),
    "minimum": ("v", "minimum"),
    "inflection": ("D", "inflection"),
    "vertical tangent": ("s", "vertical tangent"),
    "crossing": ("X", "on an asymptote"),
    "x-intercept": ("P", "on an axis"),
    "y-intercept": ("P", "on an axis"),
}
"""The marker and the label of each kind of point. A point of several kinds gets the first."""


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


def draw_asymptotes(asymptotes: SpaceCurveAsymptotes, options: dict[str, Any]) -> Graphics:
    """Draw the real reading of a curve with its asymptotes."""
    survey, lines = asymptotes._survey, asymptotes._selection.lines
    if isinstance(survey.curve, TranscendentalCurve) and not survey.curve.is_real:
        survey = Survey(survey.curve.real_reading(), survey.request)
    selection, findings = Selection(survey, True, lines), survey.findings
    picture = Picture(survey.curve, options)
    every_end = selection.is_complete() and not findings.without and not lines
    bounds = [abs(end) for end in picture.bounds[0] if end is not None]
    radius = survey.request.radius or max(
        [DEFAULT_RADIUS, *(min(b, 1000) for b in bounds if findings.sequences)]
    )
    with np.errstate(all="ignore"):
        shown = picture.shown
        track = Track.of(
            _drawable(survey), shown, QQ(radius) if isinstance(radius, float) else radius
        )
        single = selection.apart_from_sequences() if selection.sequences else selection.members
        first = [s(k) for s in selection.sequences for k in islice(s.indices(), 4)]
        guides = [Track.of(rational_form(a), shown) for a in (*single, *first)]
        box = _window(track, guides, len(shown), every_end=every_end)
        if findings.radius is not None and track.is_graph:
            # Further out, the graph would be shown without its asymptotes.
            low = max(box.low[0], -float(findings.radius))
            high = min(box.high[0], float(findings.radius))
            if low < high and len(single) > 3:
                box.low[0], box.high[0] = low, high
        companions: list[Companion] = [
            (guide.within, label_of(a)) for guide, a in zip(guides, single, strict=False)
        ]
        companions += [
            (partial(_members_in, s, shown=shown), s._text()) for s in selection.sequences
        ]
        return picture.draw(track, box, companions)


def _special_points(subject: Subject, shown: list[int]) -> list[Marks]:
    """Return the marks of the points that the report of a sketch lists."""
    shape, marked = subject.shape, set[FloatPoint]()
    groups: dict[tuple[str, str], list[Array]] = {}
    for kind, style in _MARKERS.items():
        if kind in shape.kinds and shape.is_cheap(kind):
            for exact in subject.locus(kind).points:
                if (point := Vertex(exact).approximation()) and point not in marked:
                    marked.add(point)
                    groups.setdefault(style, []).append(np.array(point)[shown])
    return [Marks(points, *style) for style, points in groups.items()]


class Scene:
    """What the picture of a sketch shows: its arcs, its asymptotes and its special points, in a box."""

    def __init__(self, subject: Subject, shown: list[int]) -> None:
        shape = subject.shape
        self.track = Track(outline_of(shape.monotone), len(subject.curve.names), shown)
        guides = [Track.of(rational_form(a), shown) for a in shape.asymptotes]
        self.marks = _special_points(subject, shown)
        points = [point for group in self.marks for point in group.points]
        self.box = _window(self.track, guides, len(shown), points, every_end=True)
        self.companions = [
            (guide.within, label_of(a)) for guide, a in zip(guides, shape.asymptotes, strict=True)
        ]


def draw_sketch(subject: Subject, options: dict[str, Any]) -> Graphics:
    """Draw the arcs of a sketch, with its asymptotes and its special points."""
    picture = Picture(subject.curve, options)
    with np.errstate(all="ignore"):
        scene = Scene(subject, picture.shown)
        return picture.draw(scene.track, scene.box, scene.companions, scene.marks)


def draw_curve(curve: Curve, options: dict[str, Any]) -> Graphics:
    """Draw a curve alone."""
    picture = Picture(curve, options)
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
    picture = Picture(curve, options)
    with np.errstate(all="ignore"):
        track, point = Track.of(curve, picture.shown), np.array(centre)[picture.shown]
        box = _window(track, _curved_guides(curve, picture.shown), len(point), [point])
        companions = [(Track.of(arc, picture.shown).within, text) for arc, text in arcs]
        return picture.draw(track, box, companions, [Marks([point], DOT)])


def draw_pair(curve: Curve, other: Curve, options: dict[str, Any]) -> Graphics:
    """Draw a curve with an approximation to it."""
    picture = Picture(curve, options)
    with np.errstate(all="ignore"):
        track, companion = Track.of(curve, picture.shown), Track.of(other, picture.shown)
        box = _window(track, _curved_guides(curve, picture.shown), len(picture.shown))
        return picture.draw(track, box, [(companion.within, Text("approximation", ""))])

"""Composing a picture: a curve, solid, and the curves that go with it, dashed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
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
from ..base.limits import as_integer
from ..base.refusals import BadType, BadValue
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
from . import window
from .figure import Layer, colour, plane_figure
from .tracks import Track
from .window import Box

_LONGEST_LABEL = 56


class Picture:
    """The user's options, read once."""

    def __init__(self, curve: Curve, options: dict[str, Any]) -> None:
        self._curve, self._options = curve, dict(options)
        self.shown = self._read_coordinates(self._options.pop("coordinates", None))
        self._colour = self._options.pop("color", self._options.pop("rgbcolor", "black"))
        self._thickness = float(self._options.pop("thickness", 1.8))
        self._label = self._options.pop("legend_label", "curve")
        self._legend = self._options.pop("legend", True) and self._options.pop("show_legend", True)
        self.bounds = [self._read_range(axis) for axis in "xyz"[: len(self.shown)]]
        if len(self.shown) == 2:
            from sage.plot.graphics import Graphics

            if unknown := [name for name in self._options if name not in Graphics.SHOW_OPTIONS]:
                raise BadType(f"unknown plot option {unknown[0]!r}; see plot_asymptotes?")

    def _read_coordinates(self, given: Any) -> list[int]:
        names = self._curve.names
        if given is None:
            if len(names) > 3:
                raise BadValue(
                    f"the curve has {len(names)} coordinates; choose two or three to show, "
                    "as in coordinates=(0, 1, 2)"
                )
            return list(range(len(names)))
        items = given.replace(",", " ").split() if isinstance(given, str) else given
        shown = [
            names.index(str(c)) if str(c) in names else as_integer(c, "an index in coordinates")
            for c in items
        ]
        if (
            len(set(shown)) != len(shown)
            or len(shown) not in (2, 3)
            or not set(shown) <= set(range(len(names)))
        ):
            raise BadValue(
                f"coordinates must be two or three of {', '.join(names)}, or their indices"
            )
        return shown

    def _read_range(self, axis: str) -> list[float | None]:
        both = tuple(self._options.pop(f"{axis}range", None) or (None, None))[-2:]
        ends = (
            self._options.pop(axis + end, default)
            for end, default in zip(("min", "max"), both, strict=True)
        )
        low, high = (None if end is None else float(end) for end in ends)
        if not all(np.isfinite(e) for e in (low, high) if e is not None) or (
            low is not None and high is not None and low >= high
        ):
            raise BadValue(f"the range of {axis} must be finite, and {axis}min below {axis}max")
        return [low, high]

    def _bounded(self, box: Box) -> Box:
        """Put the user's bounds in place of the chosen ones."""
        low, high = box.low.copy(), box.high.copy()
        for i, (a, b) in enumerate(self.bounds):
            side = high[i] - low[i]
            low[i], high[i] = low[i] if a is None else a, high[i] if b is None else b
            if low[i] >= high[i]:
                low[i], high[i] = (
                    (high[i] - side, high[i]) if a is None else (low[i], low[i] + side)
                )
        return Box(low, high)

    def draw(
        self,
        track: Track,
        box: Box,
        companions: Sequence[tuple[Callable[[Box], list[Array]], Text]],
        marks: Sequence[Array] = (),
    ) -> Graphics:
        """Return the graphics of the curve, some other curves with their labels, and points."""
        box = self._bounded(box)
        points = [p for p in (*track.points, *marks) if np.abs(box.to_unit(p) - 0.5).max() <= 0.5]
        label = Text(self._label, "") if self._legend and self._label and companions else None
        layers = [Layer(track.within(box), points, self._colour, self._thickness, False, label)]
        for i, (other, text) in enumerate(companions):
            layers.append(
                Layer(
                    other(box),
                    (),
                    colour(i),
                    0.9 * self._thickness,
                    True,
                    text if self._legend else None,
                )
            )
        names = [self._curve.names[i] for i in self.shown]
        if len(names) == 2:
            return plane_figure(layers, box, names, self._options)
        from .space_figure import SpaceFigure

        return SpaceFigure(layers, box, names, self._options)


def _rounded(asymptote: GAsymptote) -> RationalCurve:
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


def _label(asymptote: GAsymptote) -> Text:
    is_short = len(asymptote._text.plain) <= _LONGEST_LABEL and "?" not in asymptote._text.plain
    return asymptote._text if is_short else asymptote._brief()


def _members_in(sequence: AsymptoteSequence, box: Box, shown: list[int]) -> list[Array]:
    """Return the polylines of the members of a sequence that cross a box."""
    terms = [{j: evaluator(c, 53) for j, c in sequence._poles.formula[i].items()} for i in shown]
    field, lines, misses = ComplexBallField(53), list[Array](), 0
    reach = 2 * np.abs([box.low, box.high]).max()
    t = np.linspace(-1, 1, 2 if sequence.degree() == 1 else 400)
    for k in islice(sequence._poles.indices.by_size(), 20000):
        values = [
            {j: float(c({name_of(INDEX): field(k)}).real().mid()) for j, c in part.items()}
            for part in terms
        ]
        size = (
            max(
                (reach / abs(part[max(part)])) ** (1 / max(part))
                for part in values
                if part and max(part) and part[max(part)]
            )
            if any(part and max(part) for part in values)
            else 1
        )
        seen = box.clip(
            np.array(
                [sum(c * (size * t) ** j for j, c in part.items()) + 0 * t for part in values]
            ).T
        )
        lines, misses = lines + seen, 0 if seen else misses + 1
        if len(lines) > 200 or (lines and misses > 40):
            break
    return lines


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
        track = Track(
            _drawable(survey), picture.shown, QQ(radius) if isinstance(radius, float) else radius
        )
        single = selection.apart_from_sequences() if selection.sequences else selection.members
        companions = [(Track(_rounded(a), picture.shown), _label(a)) for a in single]
        first = [s(k) for s in selection.sequences for k in islice(s.indices(), 4)]
        guides = [t for t, _ in companions] + [Track(_rounded(a), picture.shown) for a in first]
        box = window.choose(
            track.outline(),
            track.points,
            [t.outline() for t in guides],
            len(picture.shown),
            every_end=every_end,
        )
        if findings.radius is not None and track.is_graph:
            # Further out, the graph would be shown without its asymptotes.
            low, high = (
                max(box.low[0], -float(findings.radius)),
                min(box.high[0], float(findings.radius)),
            )
            if low < high and len(companions) > 3:
                box.low[0], box.high[0] = low, high
        families = [
            (partial(_members_in, s, shown=picture.shown), s._text()) for s in selection.sequences
        ]
        return picture.draw(track, box, [*((t.within, text) for t, text in companions), *families])


def _window(curve: Curve, track: Track, shown: list[int], marks: Sequence[Array] = ()) -> Box:
    """Choose the box of an algebraic curve whose asymptotes are not drawn."""
    # They still tell where the curve has no more to show. The straight ones add nothing to that.
    guides = [
        Track(_rounded(asymptote), shown).outline()
        for asymptote in SpaceCurveAsymptotes(Survey(curve)).real()
        if not asymptote.is_line()
    ]
    return window.choose(track.outline(), track.points, guides, len(shown), marks)


def draw_branches(
    curve: Curve,
    centre: Sequence[float],
    arcs: Sequence[tuple[Curve, Text]],
    options: dict[str, Any],
) -> Graphics:
    """Draw a curve around a point, with parametrized curves that follow its branches there."""
    picture = Picture(curve, options)
    with np.errstate(all="ignore"):
        track, point = Track(curve, picture.shown), np.array(centre)[picture.shown]
        box = _window(curve, track, picture.shown, [point])
        companions = [(Track(arc, picture.shown).within, text) for arc, text in arcs]
        return picture.draw(track, box, companions, [point])


def draw_pair(curve: Curve, other: Curve, options: dict[str, Any]) -> Graphics:
    """Draw a curve with an approximation to it."""
    picture = Picture(curve, options)
    with np.errstate(all="ignore"):
        track, companion = Track(curve, picture.shown), Track(other, picture.shown)
        box = _window(curve, track, picture.shown)
        return picture.draw(track, box, [(companion.within, Text("approximation", ""))])

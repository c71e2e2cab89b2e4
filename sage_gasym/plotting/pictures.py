"""Composing a picture: a curve, solid, and the curves that go with it, dashed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..aliases import Array, Graphics
from ..analytic.findings import DEFAULT_RADIUS
from ..bounds import as_integer
from ..coefficients.display import Text
from ..curves.curve import Curve
from ..infinity.collection import SpaceCurveAsymptotes
from ..infinity.survey import Survey
from ..refusals import BadType, BadValue
from . import window
from .figure import Layer, colour, plane_figure, space_figure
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
        companions: Sequence[tuple[Track, Text]],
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
                    other.within(box),
                    (),
                    colour(i),
                    0.9 * self._thickness,
                    True,
                    text if self._legend else None,
                )
            )
        names = [self._curve.names[i] for i in self.shown]
        return (plane_figure if len(names) == 2 else space_figure)(
            layers, box, names, self._options
        )


def draw_asymptotes(asymptotes: SpaceCurveAsymptotes, options: dict[str, Any]) -> Graphics:
    """Draw a curve with its real asymptotes."""
    survey = asymptotes._survey
    picture = Picture(survey.curve, options)
    radius = survey.findings.radius
    every_end = (
        survey.findings.is_complete() and not survey.findings.without and not asymptotes._lines
    )
    with np.errstate(all="ignore"):
        track = Track(
            survey.curve, picture.shown, DEFAULT_RADIUS if survey.radius is None else survey.radius
        )
        companions = []
        for asymptote in asymptotes.real():
            text = (
                asymptote._text
                if len(asymptote._text.plain) <= _LONGEST_LABEL and "?" not in asymptote._text.plain
                else asymptote._brief()
            )
            companions.append((Track(asymptote._as_curve(), picture.shown), text))
        box = window.choose(
            track.outline(),
            track.points,
            [t.outline() for t, _ in companions],
            len(picture.shown),
            every_end=every_end,
        )
        if radius is not None and track.is_graph:
            # Further out, the graph would be shown without its asymptotes.
            low, high = max(box.low[0], -float(radius)), min(box.high[0], float(radius))
            if low < high and len(companions) > 3:
                box.low[0], box.high[0] = low, high
        return picture.draw(track, box, companions)


def _window(curve: Curve, track: Track, shown: list[int], marks: Sequence[Array] = ()) -> Box:
    """Choose the box of an algebraic curve whose asymptotes are not drawn."""
    # They still tell where the curve has no more to show. The straight ones add nothing to that.
    guides = [
        Track(asymptote._as_curve(), shown).outline()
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
        companions = [(Track(arc, picture.shown), text) for arc, text in arcs]
        return picture.draw(track, box, companions, [point])


def draw_pair(curve: Curve, other: Curve, options: dict[str, Any]) -> Graphics:
    """Draw a curve with an approximation to it."""
    picture = Picture(curve, options)
    with np.errstate(all="ignore"):
        track, companion = Track(curve, picture.shown), Track(other, picture.shown)
        box = _window(curve, track, picture.shown)
        return picture.draw(track, box, [(companion, Text("approximation", ""))])

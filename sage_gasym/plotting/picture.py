"""The user's options for a picture, and its layers: a curve, solid, and those that go with it, dashed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..base.aliases import Array, Graphics
from ..base.limits import as_integer
from ..base.refusals import BadType, BadValue
from ..coefficients.display import Text
from .figure import RING, Layer, colour, plane_figure
from .tracks import Track
from .window import Box

Companion: TypeAlias = tuple[Callable[[Box], list[Array]], Text]
"""A function that gives the polylines of a curve in a box, and its label."""


class Marks(NamedTuple):
    """Points that are drawn with one of matplotlib's markers."""

    points: Sequence[Array]
    marker: str
    label: str | None = None


class Picture:
    """The user's options, read once."""

    def __init__(self, names: Sequence[str], options: dict[str, Any]) -> None:
        self._names, self._options = names, dict(options)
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
        names = self._names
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
        # As in Sage's plots, a range may begin with its variable.
        low, high = tuple(self._options.pop(f"{axis}range", None) or (None, None))[-2:]
        given = self._options.pop(f"{axis}min", low), self._options.pop(f"{axis}max", high)
        ends = [float(end) for end in given if end is not None]
        if not np.isfinite(ends).all() or (len(ends) == 2 and ends[0] >= ends[1]):
            raise BadValue(f"the range of {axis} must be finite, and {axis}min below {axis}max")
        return [None if end is None else float(end) for end in given]

    def _bounded(self, box: Box) -> Box:
        """Put the user's bounds in place of the chosen ones."""
        low, high = box.low.copy(), box.high.copy()
        for i, (a, b) in enumerate(self.bounds):
            side = high[i] - low[i]
            if a is not None:
                low[i] = a
            if b is not None:
                high[i] = b
            # A single bound may lie beyond the chosen box, which then moves along.
            if low[i] >= high[i] and a is None:
                low[i] = high[i] - side
            elif low[i] >= high[i]:
                high[i] = low[i] + side
        return Box(low, high)

    def fill_the_figure(self) -> None:
        """Let the axes have different units, unless the user chose their ratio."""
        self._options.setdefault("aspect_ratio", "automatic")

    def _legend_entry(self, words: str | None) -> Text | None:
        return Text(words, "") if words and self._legend else None

    def draw(
        self, track: Track, box: Box, companions: Sequence[Companion], marks: Sequence[Marks] = ()
    ) -> Graphics:
        """Return the graphics of the curve, some other curves with their labels, and points."""
        box = self._bounded(box)
        label = self._legend_entry(self._label) if companions else None
        dots = box.select(track.points)
        layers = [Layer(track.within(box), dots, self._colour, self._thickness, False, label)]
        for i, (lines, text) in enumerate(companions):
            label = text if self._legend else None
            layers.append(Layer(lines(box), (), colour(i), 0.9 * self._thickness, True, label))
        specks = Marks(track.specks(box), RING, "oval too small to see")
        for points, marker, words in *marks, specks:
            if seen := box.select(points):
                label = self._legend_entry(words)
                layers.append(Layer((), seen, self._colour, 1, False, label, marker))
        names = [self._names[i] for i in self.shown]
        if len(names) == 2:
            return plane_figure(layers, box, names, self._options)
        from .space_figure import SpaceFigure

        return SpaceFigure(layers, box, names, self._options)

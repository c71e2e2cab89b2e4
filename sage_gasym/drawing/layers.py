"""What a writer is given: a scene, which is some layers on a paper. All places are parts of the window."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import ROUND_UP, Context
from functools import cache
from math import ceil
from statistics import median_low
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ..base.aliases import Array, Rational
from ..coefficients.display import Text
from ..real.paths import FloatPoint
from .bezier import cubic_arcs
from .paper import Paper
from .ticks import Tick

DOT, HOLE, RING = "dot", "hole", "ring"
"""The markers of a point of the curve, of one that it lacks, and of a place with more than can be seen."""
MOST_LABELS = 12
SHADE = 0.3
"""The opacity of a shaded area."""
EMPTY = "no real point in this window"
_MATHEMATICS = re.compile(r"\$((?!.*\^\^)[A-Za-z0-9 +\-*/=<>()\[\],.|^_{}\\']+)\$")


class MarkStyle(NamedTuple):
    """How a point is drawn."""

    shape: str
    """The name that matplotlib has for it."""
    area: float
    """The square of its width, in points."""
    inside: str
    edge: str


class Layer(NamedTuple):
    """Lines, areas or points that are drawn alike."""

    colour: str
    label: Text | None = None
    """Its entry in the legend. With no LaTeX, it is words."""
    lines: Sequence[Array] = ()
    thickness: float = 1.0
    dashes: str = "-"
    points: Sequence[Array] = ()
    marker: str = DOT
    """One of our own, or one of matplotlib's for a special point."""
    areas: Sequence[Array] = ()
    """Polygons that are shaded."""
    arrows: Sequence[Array] = ()
    """Each is a point of a line, and one just ahead of it."""
    is_beneath: bool = False
    """Whether it lies under the curves, as asymptotes and undecided boxes do."""
    arcs: Sequence[Array] | None = None
    """The control points of the cubic arcs of each line, if it consists of such."""

    def strokes(self) -> Sequence[Array]:
        """Return each line as a few cubic arcs."""
        return [*map(cubic_arcs, self.lines)] if self.arcs is None else self.arcs

    def tint(self) -> str:
        """Return the colour of its areas."""
        parts = (int(self.colour[i : i + 2], 16) for i in (1, 3, 5))
        return "#" + "".join(f"{round(255 - SHADE * (255 - c)):02X}" for c in parts)

    def mark_style(self) -> MarkStyle:
        """Return how its points are drawn."""
        if self.marker in (DOT, "."):
            return MarkStyle("o", 25 if self.marker == DOT else 9, self.colour, self.colour)
        if self.marker == HOLE:
            return MarkStyle("o", 36, "#FFFFFF", self.colour)
        if self.marker == RING:
            return MarkStyle("o", 170, "#FFFFFF", "#C00000")
        return MarkStyle(self.marker, 36, "#F0E442", "#000000")

    def depth(self) -> float:
        """Return a number that is greater for what lies on top."""
        if self.points:
            return {RING: 2.5, HOLE: 5.5, DOT: 6}.get(self.marker, 5)
        return 1 if self.areas else 2.8 if self.is_beneath else 3 if self.dashes == "-" else 4


class Scene(NamedTuple):
    """A picture, whatever it is written as."""

    paper: Paper
    names: Sequence[Text]
    ticks: Sequence[Sequence[Tick]]
    layers: Sequence[Layer]
    aspect: float
    """The height of the frame, as a part of its width."""
    options: dict[str, Any]
    """What is left for Sage's ``show``."""
    is_empty: bool
    """Whether it is proved that no point of a curve is in the window."""
    about: str = "A figure"
    """Words for the head of a file."""
    error: Rational | None = None
    """The proved distance of the first layer from its curve, where that is a spline."""

    def title(self) -> Text | None:
        """Return the words above the frame."""
        return as_label(self.options["title"]) if self.options.get("title") else None

    def legend(self) -> list[Layer]:
        """Return the layers that the legend names. It has room for only so many curves."""
        named = [layer for layer in self.layers if layer.label]
        curves = [layer for layer in named if layer.lines][:MOST_LABELS]
        return [layer for layer in named if not layer.lines or any(layer is c for c in curves)]

    def legend_places(
        self, room: float, letter: float, key: float
    ) -> list[tuple[Layer, Text, float, int]]:
        """Return each entry with its indent and its row, given the width of all, of a letter and of a sample."""
        entries = [(layer, layer.label) for layer in self.legend() if layer.label]
        widths = [key + letter * len(label.plain) for _, label in entries]
        n = max(1, int(room // median_low(widths or [room])))
        places, row, column = [], 0, 0
        for entry, width in zip(entries, widths, strict=True):
            # A long entry takes several columns.
            span = ceil(width * n / room)
            if column and column + span > n:
                row, column = row + 1, 0
            places.append((*entry, room / n * column, row))
            column += span
        return places

    def _part(self, k: int, value: Rational) -> float:
        return self.paper.place_exact(
            [value if j == k else own[0] for j, own in enumerate(self.paper.box)]
        )[k]

    def tick_places(self, k: int) -> list[tuple[FloatPoint, Text]]:
        """Return where on the frame the ticks of an axis stand, with their labels."""
        parts = ((self._part(k, tick.value), tick.label) for tick in self.ticks[k])
        return [((0, part) if k else (part, 0), label) for part, label in parts]

    def axes(self) -> list[tuple[FloatPoint, FloatPoint]]:
        """Return the ends of the coordinate axes that cross the frame."""
        parts = (
            (k, self._part(k, QQ(0)))
            for k, (low, high) in enumerate(self.paper.box)
            if low < 0 < high
        )
        return [((0, c), (1, c)) if k else ((c, 0), (c, 1)) for k, c in parts]

    def heading(self, rounding: float) -> str:
        """Return the sentence at the head of a file whose coordinates are rounded by this distance."""
        if self.error is None:
            return f"{self.about}, drawn by sage_gasym."
        bound = Context(2, ROUND_UP).create_decimal_from_float(float(self.error) + rounding)
        return f"{self.about}, by a spline within {float(bound):g} of it."


@cache
def is_mathtext(tex: str) -> bool:
    """Return whether matplotlib can typeset a formula. It knows no command that does anything else."""
    from matplotlib.mathtext import MathTextParser

    try:
        MathTextParser("path").parse(f"${tex}$")
    except ValueError:
        return False
    return True


def as_label(given: object) -> Text:
    """Return the user's words. They stay text, unless they are one plain formula between dollars."""
    if isinstance(given, Text):
        return given
    match = _MATHEMATICS.fullmatch(words := " ".join(str(given).split()))
    return Text(match[1], match[1]) if match and is_mathtext(match[1]) else Text(words, "")

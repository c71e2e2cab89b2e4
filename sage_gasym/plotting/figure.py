"""Turning polylines into plane graphics."""

from __future__ import annotations

import re
from collections.abc import Sequence
from colorsys import hsv_to_rgb
from math import ceil
from typing import Any, NamedTuple

from ..base.aliases import Array, Colour, Graphics
from ..coefficients.display import Text
from .window import Box

# The palette of Okabe and Ito, which readers with colour blindness can tell apart.
_PALETTE = "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
MOST_LABELS = 12
DOT, HOLE, RING = "dot", "hole", "ring"
"""The markers of a point of the curve, of one that it lacks, and of a place with more than can be seen."""


def colour(i: int) -> Colour:
    """Return the colour of the ``i``-th companion of a curve."""
    if i < len(_PALETTE):
        return _PALETTE[i]
    # Steps of the golden angle keep the hues apart.
    return hsv_to_rgb(i * 0.381966 % 1, 0.85, 0.55 + 0.15 * (i % 3))


class Layer(NamedTuple):
    """Polylines and points that are drawn alike."""

    lines: Sequence[Array]
    points: Sequence[Array]
    colour: Colour
    thickness: float
    dashed: bool
    label: Text | None
    marker: str = DOT
    """One of our own, or one of matplotlib's, for a special point."""

    def point_style(self) -> dict[str, Any]:
        """Return the marker, the area, and the colours of the inside and the edge of its points."""
        if self.marker == DOT:
            return {"marker": "o", "size": 25, "color": self.colour, "markeredgecolor": self.colour}
        if self.marker == HOLE:
            return {"marker": "o", "size": 45, "color": "white", "markeredgecolor": self.colour}
        if self.marker == RING:
            return {"marker": "o", "size": 170, "color": "white", "markeredgecolor": "#C00000"}
        return {"marker": self.marker, "size": 40, "color": "#F0E442", "markeredgecolor": "black"}


def legend_label(text: Text) -> str:
    """Return a label for the legend: typeset where it is a formula that matplotlib can read."""
    from matplotlib.mathtext import MathTextParser

    tex = re.sub(r"\\(left|right)\b", "", text.tex.replace(r"\quad", r"\ "))
    tex = re.sub(r"\\([gln]e)\b", r"\\\1q", tex)
    try:
        MathTextParser("path").parse(f"${tex}$")
    except ValueError:
        return text.plain
    return f"${tex}$" if tex else text.plain


def _drawn(layer: Layer, label: str | None) -> Graphics:
    """Return the graphics of a layer. Its first line bears the label, or else its points do."""
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.point import point2d

    figure = Graphics()
    for i, line in enumerate(layer.lines):
        figure += line2d(
            line.tolist(),
            color=layer.colour,
            thickness=layer.thickness,
            linestyle="--" if layer.dashed else "-",
            zorder=4 if layer.dashed else 3,
            legend_label=label if i == 0 else None,
        )
    if layer.points:
        figure += point2d(
            [point.tolist() for point in layer.points],
            zorder={RING: 2.5, HOLE: 5.5, DOT: 6}.get(layer.marker, 5),
            legend_label=None if layer.lines else label,
            **layer.point_style(),
        )
    return figure


def labelled(layers: Sequence[Layer]) -> list[tuple[Layer, str | None]]:
    """Return each layer with its entry in the legend, which has room for only so many curves."""
    entries, room = [], MOST_LABELS
    for layer in layers:
        is_listed = room > 0 if layer.lines else bool(layer.points)
        label = legend_label(layer.label) if layer.label and is_listed else None
        if label and layer.lines:
            room -= 1
        entries.append((layer, label))
    return entries


def _layout(figsize: Any, lengths: Sequence[int]) -> tuple[int, Any]:
    """
    Return the columns of a legend whose labels have these lengths, and the size of the figure.

    Sage takes the room for the legend from the plot, so a height that the user did not fix grows by it.
    """
    is_pair = isinstance(figsize, list | tuple)
    width = float(figsize[0] if is_pair else figsize or 7)
    columns = max(1, min(4, int(12 * width) // (8 + max(lengths, default=0))))
    return columns, figsize if is_pair else (
        width,
        0.75 * width + 0.3 * ceil(len(lengths) / columns),
    )


def plane_figure(
    layers: Sequence[Layer], box: Box, names: Sequence[str], options: dict[str, Any]
) -> Graphics:
    """Return a ``Graphics``."""
    from sage.misc.latex import latex_variable_name
    from sage.plot.graphics import Graphics
    from sage.plot.text import text

    entries = labelled(layers)
    figure = sum((_drawn(*entry) for entry in entries), Graphics())
    if not layers[0].lines and not layers[0].points:
        figure += text("no real point in this window", (0.5, 0.55), axis_coords=True, color="gray")
    (xmin, ymin), (xmax, ymax) = box.low.tolist(), box.high.tolist()
    figure.set_axes_range(xmin, xmax, ymin, ymax)
    lengths = [len(layer.label.plain) for layer, entry in entries if entry and layer.label]
    columns, size = _layout(options.get("figsize"), lengths)
    figure.set_legend_options(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        # This gap is in units of the font, so it clears the ticks and the label at any size of figure.
        borderaxespad=0.44 * float(options.get("fontsize") or 10),
        ncol=columns,
        back_color="white",
        shadow=False,
        font_weight="normal",  # The default font lacks Sage's weight, and matplotlib warns of that.
        handlelength=2.2,
        labelspacing=0.45,
        markerscale=0.8,
    )
    labels = [f"${latex_variable_name(name)}$" for name in names]
    defaults = {
        "frame": True,
        "axes": True,
        "gridlines": True,
        "axes_labels": labels,
        "axes_labels_size": 1.2,
    }
    defaults["gridlinesstyle"] = {"color": "#dddddd", "linestyle": "-"}
    defaults["aspect_ratio"] = 1 if 0.6 < (xmax - xmin) / (ymax - ymin) < 2 else "automatic"
    figure._set_extra_kwds({**defaults, **options, "figsize": size})
    return figure

"""Turning polylines into plane graphics."""

from __future__ import annotations

import re
from collections.abc import Sequence
from colorsys import hsv_to_rgb
from typing import Any, NamedTuple

from ..base.aliases import Array, Colour, Graphics
from ..coefficients.display import Text
from .window import Box

# The palette of Okabe and Ito, which readers with colour blindness can tell apart.
_PALETTE = "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
MOST_LABELS = 12


def colour(i: int) -> Colour:
    """Return the colour of the ``i``-th companion of a curve."""
    return (
        _PALETTE[i]
        if i < len(_PALETTE)
        else hsv_to_rgb(i * 0.381966 % 1, 0.85, 0.55 + 0.15 * (i % 3))
    )


class Layer(NamedTuple):
    """Polylines and points that are drawn alike."""

    lines: Sequence[Array]
    points: Sequence[Array]
    colour: Colour
    thickness: float
    dashed: bool
    label: Text | None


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


def plane_figure(
    layers: Sequence[Layer], box: Box, names: Sequence[str], options: dict[str, Any]
) -> Graphics:
    """Return a ``Graphics``."""
    from sage.misc.latex import latex_variable_name
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.text import text

    figure = Graphics()
    labelled = 0
    for layer in layers:
        style = {"color": layer.colour, "thickness": layer.thickness, "zorder": 3 + layer.dashed}
        style["linestyle"] = "--" if layer.dashed else "-"
        for i, line in enumerate(layer.lines):
            shown = i == 0 and layer.label is not None and labelled < MOST_LABELS
            labelled += shown
            label = {"legend_label": legend_label(layer.label)} if shown and layer.label else {}
            figure += line2d(line.tolist(), **style, **label)
        if layer.points:
            figure += point2d(
                [p.tolist() for p in layer.points], color=layer.colour, size=25, zorder=5
            )
    if not layers[0].lines and not layers[0].points:
        figure += text("no real point in this window", (0.5, 0.55), axis_coords=True, color="gray")
    (xmin, ymin), (xmax, ymax) = box.low.tolist(), box.high.tolist()
    figure.set_axes_range(xmin, xmax, ymin, ymax)
    columns = max(
        1, min(4, 64 // (8 + max(len(layer.label.plain) if layer.label else 0 for layer in layers)))
    )
    figure.set_legend_options(
        loc="upper center",
        bbox_to_anchor=(0.5, -0.14),
        ncol=columns,
        back_color="white",
        shadow=False,
        font_weight="normal",  # The default font lacks Sage's weight, and matplotlib warns of that.
        handlelength=2.2,
        labelspacing=0.45,
        borderaxespad=0,
    )
    labels = [f"${latex_variable_name(name)}$" for name in names]
    defaults = {
        "frame": True,
        "axes": False,
        "gridlines": True,
        "axes_labels": labels,
        "axes_labels_size": 1.2,
        "figsize": (7, 5.5),
    }
    defaults["gridlinesstyle"] = {"color": "#dddddd", "linestyle": "-"}
    defaults["aspect_ratio"] = 1 if 0.6 < (xmax - xmin) / (ymax - ymin) < 2 else "automatic"
    figure._set_extra_kwds({**defaults, **options})
    return figure

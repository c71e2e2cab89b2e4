"""A plane scene as Sage's graphics."""

from __future__ import annotations

import re
from collections.abc import Sequence
from math import ceil
from typing import Any

import numpy as np

from ..base.aliases import Graphics
from ..coefficients.display import Text
from .layers import EMPTY, SHADE, Layer, Scene, is_mathtext
from .shapes import arrowhead


def typeset(text: Text) -> str:
    """Return a label for matplotlib: typeset where it is a formula that it can read."""
    tex = re.sub(r"\\(left|right)\b", "", text.tex.replace(r"\quad", r"\ "))
    tex = re.sub(r"\\([gln]e)\b", r"\\\1q", tex)
    return (
        f"${tex}$"
        if tex and (tex.isalnum() or is_mathtext(tex))
        else text.plain.replace("$", r"\$")
    )


def _drawn(scene: Scene, layer: Layer, label: str | None) -> Graphics:
    """Return the graphics of a layer, of which the first bears the label."""
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.point import point2d
    from sage.plot.polygon import polygon2d

    figure, place = Graphics(), scene.paper.coordinates
    common = {"color": layer.colour, "zorder": layer.depth()}
    parts = [
        line2d(place(line).tolist(), thickness=layer.thickness, linestyle=layer.dashes, **common)
        for line in layer.lines
    ]
    # An opaque tint shows no seam between two polygons, and its edge keeps a thin one in sight.
    shading: dict[str, Any] = {"color": layer.tint(), "edgecolor": layer.tint(), "thickness": 0.8}
    if not layer.is_beneath and sum(bool(own.areas) for own in scene.layers) > 1:
        shading = {"color": layer.colour, "alpha": SHADE, "thickness": 0}
    parts += [polygon2d(place(area).tolist(), zorder=0.4, **shading) for area in layer.areas]
    for arrow in layer.arrows:
        parts.append(polygon2d(place(arrowhead(arrow, scene.aspect)).tolist(), **common))
    if layer.points:
        shape, area, inside, edge = layer.mark_style()
        style = {**common, "color": inside, "markeredgecolor": edge, "marker": shape, "size": area}
        parts.append(point2d(place(np.array(layer.points)).tolist(), **style))
    for part in parts:
        for primitive in part:
            primitive.set_options({**primitive.options(), "legend_label": label})
            figure.add_primitive(primitive)
            label = None
    return figure


def _layout(figsize: Any, lengths: Sequence[int], aspect: float) -> tuple[int, Any]:
    """
    Return the columns of a legend whose labels have these lengths, and the size of the figure.

    Sage takes the room for the legend from the plot, so a height that the user did not fix grows by it.
    """
    is_pair = isinstance(figsize, list | tuple)
    width = float(figsize[0] if is_pair else figsize or 7)
    columns = max(1, min(4, int(12 * width) // (8 + max(lengths, default=0))))
    height = min(0.75, aspect + 0.15) * width + 0.3 * ceil(len(lengths) / columns)
    return columns, figsize if is_pair else (width, height)


def _axes_options(scene: Scene) -> dict[str, Any]:
    paper = scene.paper
    options: dict[str, Any] = {
        "frame": True,
        "axes": not any(paper.is_log) and not any(paper.origin),
    }
    options |= {"gridlines": True, "gridlinesstyle": {"color": "#dddddd", "linestyle": "-"}}
    (left, right), (bottom, top) = paper.box
    is_even = abs(float((top - bottom) / (right - left)) / scene.aspect - 1) < 1e-9
    options["aspect_ratio"] = 1 if is_even and not any(paper.is_log) else "automatic"
    ticks = scene.ticks[0]
    if any("pi" in tick.label.tex for tick in ticks) and not {"ticks", "tick_formatter"} & {
        *scene.options
    }:
        options["ticks"] = [[float(tick.value) for tick in ticks], None]
        options["tick_formatter"] = [[f"${tick.label.tex}$" for tick in ticks], None]
    elif scene.aspect < 0.4 and not {"ticks", "tick_formatter"} & {*scene.options}:
        options["ticks"] = [None, [float(tick.value - paper.origin[1]) for tick in scene.ticks[1]]]
    return {**options, "axes_labels_size": 1.2}


def plane_graphics(scene: Scene) -> Graphics:
    """Return a ``Graphics``."""
    from sage.plot.graphics import Graphics
    from sage.plot.text import text

    figure, legend = Graphics(), scene.legend()
    labels = {id(layer): typeset(layer.label) for layer in legend if layer.label}
    for layer in scene.layers:
        for primitive in _drawn(scene, layer, labels.get(id(layer))):
            figure.add_primitive(primitive)
    if scene.is_empty:
        figure += text(EMPTY, (0.5, 0.55), axis_coords=True, color="gray")
    (xmin, ymin), (xmax, ymax) = scene.paper.coordinates(np.array([[0, 0], [1, 1]])).tolist()
    figure.set_axes_range(xmin, xmax, ymin, ymax)
    lengths = [len(layer.label.plain) for layer in legend if layer.label]
    columns, size = _layout(scene.options.get("figsize"), lengths, scene.aspect)
    figure.legend(bool(legend))
    figure.set_legend_options(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        # This gap is in units of the font, so it clears the ticks and the label at any size of figure.
        borderaxespad=0.44 * float(scene.options.get("fontsize") or 10),
        ncol=columns,
        back_color="white",
        shadow=False,
        font_weight="normal",  # The default font lacks Sage's weight, and matplotlib warns of that.
        handlelength=2.2,
        labelspacing=0.45,
        markerscale=0.8,
    )
    # Sage's margin would show a strip in which nothing was drawn.
    own = {"figsize": size, "axes_labels": [*map(typeset, scene.names)], "axes_pad": 0}
    figure._set_extra_kwds({**_axes_options(scene), **scene.options, **own})
    return figure

"""
A scene in space as Sage's graphics. This loads Sage's 3D graphics, so it is imported on first use.

Sage's ray tracer draws no text. A figure is therefore a solid for the viewers, and is saved by matplotlib.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from textwrap import shorten
from typing import Any

import numpy as np
from sage.misc.latex import latex_variable_name
from sage.plot.plot3d.base import Graphics3dGroup
from sage.plot.plot3d.shapes2 import line3d, point3d, text3d

from ..base.aliases import Array, Colour, Graphics
from .bends import Viewport
from .graphics import typeset
from .layers import DOT, RING, Layer, Scene

_PICTURE_FILES = ".png", ".jpg", ".jpeg", ".pdf", ".svg", ".eps"


class _Caption(Graphics3dGroup):
    """A row of the legend, above the middle of a box by a part of its height."""

    def __init__(self, text: str, colour: Colour, box: Viewport, rise: float) -> None:
        x, y, z = self._centre = tuple(((box.low + box.high) / 2).tolist())
        height = float(box.high[2] - box.low[2])
        super().__init__([text3d(text, (x, y, z + (0.5 + rise) * height), color=colour)])

    def bounding_box(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Claim no room, so that the frame stays the box."""
        return self._centre, self._centre


def _dashes(line: Array, box: Viewport) -> list[Array]:
    """Cut a polyline into dashes, since lines in space have no style."""
    along = np.concatenate(
        [[0], np.cumsum(np.linalg.norm(np.diff(box.to_unit(line), axis=0), axis=1))]
    )
    cuts = [
        np.linspace(start, min(start + 0.025, along[-1]), 2)
        for start in np.arange(0, along[-1], 0.045)
    ]
    return [np.array([np.interp(cut, along, column) for column in line.T]).T for cut in cuts]


def _thinned(line: Array, box: Viewport) -> Array:
    """Drop points that are too close to be seen: each segment in space is a solid."""
    along = np.cumsum(np.linalg.norm(np.diff(box.to_unit(line), axis=0), axis=1))
    kept = np.flatnonzero(np.diff(np.floor(along / 0.015), prepend=0)) + 1
    return line[np.unique([0, *kept, len(line) - 1])]


def _colour(layer: Layer) -> Colour:
    """Return the colour of a solid, which has no edge: a mark takes whichever of its two stands out."""
    style = layer.mark_style()
    return style.edge if layer.marker in (DOT, RING) else style.inside


def _solids(layer: Layer, box: Viewport) -> list[Graphics]:
    is_dashed = layer.dashes != "-"
    if is_dashed:
        pieces = [dash for line in layer.lines for dash in _dashes(line, box)]
    else:
        pieces = [_thinned(line, box) for line in layer.lines]
    thickness = (3.3 if is_dashed else 1.8) * layer.thickness
    # Sage fails on a short line that has a segment of length zero.
    lines = [
        line3d(piece.tolist(), color=layer.colour, thickness=thickness)
        for piece in pieces
        if len(piece) > 3 or np.abs(np.diff(box.to_unit(piece), axis=0)).max(axis=1).min() > 1e-9
    ]
    size = 8 if layer.marker == DOT else 14
    return lines + [point3d(p.tolist(), color=_colour(layer), size=size) for p in layer.points]


class SpaceFigure(Graphics3dGroup):
    """A ``Graphics3d`` with a legend."""

    def __init__(
        self, layers: Sequence[Layer], box: Viewport, names: Sequence[str], options: dict[str, Any]
    ) -> None:
        self._layers, self._box, self._names = layers, box, names
        parts = [solid for layer in layers for solid in _solids(layer, box)]
        legend = []
        for layer in layers:
            if layer.label and (layer.dashes != "-" or layer.marker != DOT):
                sign = "- -" if layer.lines else "o"
                legend.append((f"{sign}  {shorten(layer.label.plain, 76)}", _colour(layer)))
        shrink = 1 + 0.06 * max(len(legend) - 4, 0)
        for row, (text, shade) in enumerate(reversed(legend)):
            parts.append(_Caption(text, shade, box, 0.4 + 0.07 * shrink**2 * row))
        # Two unseen corners make the frame the box.
        parts += [point3d(corner.tolist(), size=0.01, opacity=0) for corner in box]
        super().__init__(parts)
        sides = box.high - box.low
        aspect = [1, 1, 1] if sides.max() < 2 * sides.min() else (sides.min() / sides).tolist()
        defaults = {
            "aspect_ratio": aspect,
            "axes_labels": list(names),
            "zoom": 1 / shrink,
            "figsize": 6,
        }
        self._set_extra_kwds({**defaults, **options})

    def __reduce__(self) -> tuple[object, ...]:
        """Store the polylines, since Sage cannot pickle its solids."""
        return SpaceFigure, (self._layers, self._box, self._names, self._extra_kwds)

    def _drawn(self, **options: Any) -> Graphics:
        """Return the picture as a figure of matplotlib."""
        from matplotlib.figure import Figure

        options = {**self._extra_kwds, **options}
        size = np.resize(np.array(options["figsize"], dtype=float), 2)
        axes = (figure := Figure(figsize=size)).add_subplot(projection="3d")
        shown = []
        for layer in self._layers:
            artists = [
                axes.plot(*line.T, color=layer.colour, lw=layer.thickness, ls=layer.dashes)[0]
                for line in layer.lines
            ]
            style = layer.mark_style()
            colours = {"facecolors": style.inside, "edgecolors": style.edge}
            artists += [
                axes.scatter(*point, marker=style.shape, s=style.area, **colours)
                for point in layer.points
            ]
            if layer.label:
                shown.append((artists[0], typeset(layer.label)))
        for axis, name, *limits in zip("xyz", options["axes_labels"], *self._box, strict=True):
            label = f"${latex_variable_name(name)}$" if name.isidentifier() else name
            axes.set(**{f"{axis}lim": limits, f"{axis}label": label})
        sides = (self._box.high - self._box.low) * np.array(options["aspect_ratio"], dtype=float)
        axes.set_box_aspect(sides, zoom=0.86)
        axes.set_title(options.get("title") or "")
        if shown:
            axes.legend(*zip(*shown, strict=True), loc="upper center", bbox_to_anchor=(0.5, 0))
        return figure

    def save(self, filename: Any, **options: Any) -> None:
        """Save the picture. With options of Sage's own viewers, such as ``viewer``, they draw it."""
        own = {"figsize", "dpi", "title", "axes_labels", "aspect_ratio"}
        given = (set(self._extra_kwds) - {"zoom"}).union(options)
        if Path(filename).suffix.lower() in _PICTURE_FILES and given <= own:
            dpi = {**self._extra_kwds, **options}.get("dpi", 100)
            self._drawn(**options).savefig(filename, dpi=float(dpi), bbox_inches="tight")
        else:
            super().save(filename, **options)


def space_graphics(scene: Scene) -> Graphics:
    """Return a ``Graphics3d``. An undecided box gets a ring at each of two corners."""
    place, named, layers = scene.paper.coordinates, {*map(id, scene.legend())}, []
    for layer in scene.layers:
        points = [*layer.points, *(corner for area in layer.areas for corner in area)]
        own = layer._replace(
            label=layer.label if id(layer) in named else None,
            lines=[*map(place, layer.lines)],
            points=[*map(place, points)],
            marker=RING if layer.areas else layer.marker,
            areas=(),
            arcs=None,
        )
        layers.append(own)
    box = Viewport(*place(np.array([[0, 0, 0], [1, 1, 1]])))
    return SpaceFigure(layers, box, [name.plain for name in scene.names], scene.options)

"""A plane scene as an SVG file, in which the labels are text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from math import ceil, sqrt
from xml.sax.saxutils import escape

import numpy as np
from sage.rings.rational_field import QQ

from ..base.aliases import Array
from .bezier import is_straight
from .layers import EMPTY, SHADE, Layer, Scene
from .polylines import thinned
from .shapes import arrowhead, corners_of
from .ticks import places_for

_PIXELS = 480
_LETTER, _LINE, _KEY = 7.5, 20, 52
"""The width of a letter, the height of a line of text, and the room for a sample in the legend."""
_DASHES = {"--": "6 4", ":": "1.5 3", "-.": "7 3 1.5 3"}


def _escaped(words: str) -> str:
    return escape(re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", words))


class _Page:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._size = _PIXELS * np.array([1, scene.aspect]) / max(1, scene.aspect)
        xs, ys = ([len(tick.label.plain) for tick in ticks] for ticks in scene.ticks)
        first, second = (len(name.plain) for name in scene.names)
        left = _LETTER * max([*ys, *(n / 2 for n in (*xs, second))]) + 16
        self._corner = np.array([ceil(left), 36 + _LINE * bool(scene.title()) + self._size[1]])
        self._legend = scene.legend_places(max(self._size[0], 360), _LETTER, _KEY)
        ends = [x + _KEY + _LETTER * len(label.plain) for _, label, x, _ in self._legend]
        if title := scene.title():
            ends.append(_LETTER * len(title.plain))
        right = self._size[0] + _LETTER * max([first, *(n / 2 for n in xs)]) + 20
        rows = 1 + max((row for *_, row in self._legend), default=-1)
        self.width = ceil(left + max([right, *ends]))
        self.height = ceil(self._corner[1] + _LINE * (rows + 2))
        sides = [high - low for low, high in scene.paper.box]
        scale = min(QQ(int(size)) / side for size, side in zip(self._size, sides, strict=True))
        # A spline is written with as many decimals as keep its error.
        self._places = min(max(places_for(scale * scene.error) + 1, 2), 12) if scene.error else 2
        self.rounding = float(QQ(10) ** -self._places / scale) if scene.error is not None else 0.0

    def _number(self, value: float) -> str:
        return f"{value:.{self._places}f}".rstrip("0").rstrip(".")

    def _at(self, place: Sequence[float]) -> Array:
        return self._corner + np.multiply(place, self._size) * [1, -1]

    def _pair(self, place: Sequence[float]) -> str:
        return ",".join(map(self._number, self._at(place)))

    def _text(self, at: Array, words: str, attributes: str = "") -> str:
        return f'<text x="{at[0]:.1f}" y="{at[1]:.1f}"{attributes}>{_escaped(words)}</text>'

    def _path(self, arcs: Array) -> str:
        parts = [f"M {self._pair(arcs[0, 0])}"]
        for arc in arcs:
            parts.append(
                f"L {self._pair(arc[3])}"
                if is_straight(arc)
                else f"C {' '.join(map(self._pair, arc[1:]))}"
            )
        return " ".join(parts) + " Z" * bool(len(arcs) > 1 and (arcs[0, 0] == arcs[-1, 3]).all())

    def _line(self, layer: Layer, path: str) -> str:
        dashes = f' stroke-dasharray="{_DASHES[layer.dashes]}"' if layer.dashes != "-" else ""
        return f'<path stroke="{layer.colour}" stroke-width="{layer.thickness:.2f}"{dashes} d="{path}"/>'

    def _polygon(self, corners: Array, inside: str, edge: str) -> str:
        points = " ".join(f"{x:.2f},{y:.2f}" for x, y in corners)
        return f'<polygon fill="{inside}" stroke="{edge}" points="{points}"/>'

    def _mark(self, layer: Layer, at: Array) -> str:
        shape, area, inside, edge = layer.mark_style()
        radius = 0.6 * sqrt(area)
        if (corners := corners_of(shape)) is not None:
            return self._polygon(at + radius * corners * [1, -1], inside, edge)
        return f'<circle cx="{at[0]:.2f}" cy="{at[1]:.2f}" r="{radius:.1f}" fill="{inside}" stroke="{edge}"/>'

    def layer(self, layer: Layer) -> Iterator[str]:
        """Yield the shapes of a layer."""
        if layer.areas:
            # As one group the polygons show no seam, and what lies beneath shows through.
            yield f'<g opacity="{SHADE}">'
            for area in layer.areas:
                yield self._polygon(self._at(thinned(area)), layer.colour, layer.colour)
            yield "</g>"
        if layer.lines:
            yield self._line(layer, " ".join(map(self._path, layer.strokes())))
        for arrow in layer.arrows:
            yield self._polygon(
                self._at(arrowhead(arrow, self._scene.aspect)), layer.colour, "none"
            )
        yield from (self._mark(layer, self._at(point)) for point in layer.points)

    def frame(self) -> Iterator[str]:
        """Yield the axes, the frame with its ticks, and the samples of the legend."""
        for p, q in self._scene.axes():
            yield f'<path stroke="#ccc" d="M {self._pair(p)} L {self._pair(q)}"/>'
        path = "M " + " L ".join(map(self._pair, [(0, 0), (1, 0), (1, 1), (0, 1)])) + " Z"
        for k, step in enumerate(["v 4", "h -4"]):
            path += "".join(
                f" M {self._pair(place)} {step}" for place, _ in self._scene.tick_places(k)
            )
        yield f'<path stroke="#666" d="{path}"/>'
        for layer, _, x, row in self._legend:
            at = self._corner + [x, _LINE * (row + 2.2)]
            if layer.lines:
                yield self._line(layer, f"M {at[0]:.1f},{at[1]:.1f} h 26")
            elif layer.areas:
                yield self._polygon(at + [[0, -5], [26, -5], [26, 5], [0, 5]], layer.tint(), "none")
            else:
                yield self._mark(layer, at + [13, 0])

    def labels(self) -> Iterator[str]:
        """Yield all the text."""
        scene, middle, slanted = self._scene, ' text-anchor="middle"', ' font-style="italic"'
        yield self._text(self._at((1, 0)) + [10, 4], scene.names[0].plain, slanted)
        yield self._text(self._at((0, 1)) + [0, -12], scene.names[1].plain, middle + slanted)
        for k, (shift, anchor) in enumerate([([0, 19], middle), ([-7, 4], ' text-anchor="end"')]):
            for place, label in scene.tick_places(k):
                yield self._text(self._at(place) + shift, label.plain, anchor)
        for _, label, x, row in self._legend:
            yield self._text(self._corner + [x + 33, _LINE * (row + 2.2) + 4], label.plain)
        if title := scene.title():
            yield self._text(np.array([self.width / 2, 22]), title.plain, middle)
        if scene.is_empty:
            yield self._text(self._at((0.5, 0.55)), EMPTY, middle + ' fill="gray"')


def svg_of(scene: Scene) -> str:
    """Write a picture."""
    page, layers = _Page(scene), sorted(scene.layers, key=Layer.depth)
    below, above = ([own for own in layers if bool(own.areas) == side] for side in (True, False))
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{page.width}" height="{page.height}" '
            f'viewBox="0 0 {page.width} {page.height}">',
            f"<title>{_escaped(scene.heading(page.rounding))}</title>",
            '<g fill="none" stroke-linejoin="round">',
            *(shape for layer in below for shape in page.layer(layer)),
            *page.frame(),
            *(shape for layer in above for shape in page.layer(layer)),
            '</g>\n<g font-family="serif" font-size="14">',
            *page.labels(),
            "</g>\n</svg>\n",
        ]
    )

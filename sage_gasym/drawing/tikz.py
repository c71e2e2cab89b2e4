"""A plane scene as a TikZ picture that needs no further package."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from math import sqrt
from textwrap import fill

import numpy as np
from sage.misc.latex import latex_variable_name
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from ..base.aliases import Array, Rational
from ..coefficients.display import Text
from .bezier import is_straight
from .layers import EMPTY, SHADE, Layer, Scene
from .polylines import thinned
from .shapes import arrowhead, corners_of
from .ticks import decimal, places_for

_CENTIMETRES = 8
_FINEST = 5
"""TeX reads no further decimal."""
_POINTS_PER_LETTER, _POINTS_PER_CENTIMETRE = 4.6, 28.45
_WEIGHT = 0.5
"""A figure in a paper is smaller than on a screen, and so are its lines and marks."""
_DASHES = {"-": "", "--": ", dashed", ":": ", densely dotted", "-.": ", dash dot"}
_ESCAPES = {
    **{c: rf"\{c}" for c in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{c: f"${c}$" for c in "<>|"},
}


def _letter(character: str) -> str:
    """Spell a character that pdfLaTeX lacks, for a formula."""
    words = unicodedata.name(character, "").lower().replace("lamda", "lambda").split()
    if words[:1] == ["greek"]:
        return f"{{{latex_variable_name(words[-1].title() if 'capital' in words else words[-1])}}}"
    is_known = words[:1] == ["latin"] and ord(character) < 0x100
    return rf"\mbox{{{character}}}" if is_known else rf"\mbox{{U+{ord(character):04X}}}"


def _written(text: Text) -> str:
    """Return a formula that needs no package, or words in which no character is a command."""
    if not text.tex:
        return "".join(
            _ESCAPES.get(c, c) if " " <= c <= "~" else f"${_letter(c)}$" for c in text.plain
        )
    tex = text.tex.replace(r"\text{", r"\mbox{").replace(r"\operatorname{", r"\mathrm{")
    tex = re.sub(r"\\(mathbb|Bold)\b", r"\\mathbf", tex)
    return "$" + re.sub(r"[^\x00-\x7f]", lambda match: _letter(match[0]), tex) + "$"


class _Axis:
    """The coordinate itself, or its logarithm; moved and scaled only where TeX needs that."""

    def __init__(self, scene: Scene, k: int) -> None:
        low, high = scene.paper.box[k]
        if scene.paper.is_log[k]:
            low, high = (RR(end).log10().exact_rational() for end in (low, high))
        side = high - low
        self.unit: Rational = QQ(1) if 1 <= 2 * side < 400 else QQ(10) ** (1 - places_for(side))
        origin = (low / self.unit).floor() * self.unit if abs(low) > 10 * side else 0
        self._start, self.length = float((low - origin) / self.unit), float(side / self.unit)
        self.places = (
            _FINEST if scene.error is not None else min(_FINEST, places_for(self.length) + 3)
        )

    def __call__(self, part: float) -> str:
        return decimal(QQ(float(self._start + part * self.length).as_integer_ratio()), self.places)


class _Picture:
    def __init__(self, scene: Scene) -> None:
        self._scene, self.axes = scene, (_Axis(scene, 0), _Axis(scene, 1))
        self.size = _CENTIMETRES * np.array([1, scene.aspect]) / max(1, scene.aspect)
        self.colours: dict[str, str] = {}

    def _pair(self, place: Sequence[float]) -> str:
        return f"({self.axes[0](place[0])},{self.axes[1](place[1])})"

    def _colour(self, shade: str) -> str:
        plain = {"#000000": "black", "#FFFFFF": "white"}
        return plain.get(shade) or self.colours.setdefault(shade, f"ink{len(self.colours) + 1}")

    def _pen(self, layer: Layer) -> str:
        width = f"line width={_WEIGHT * layer.thickness:.2f}pt"
        return rf"\draw[{self._colour(layer.colour)}, {width}{_DASHES[layer.dashes]}]"

    def _path(self, arcs: Array) -> str:
        parts = [self._pair(arcs[0, 0])]
        for arc in arcs:
            handles = " and ".join(map(self._pair, arc[1:3]))
            parts.append(
                f"{'--' if is_straight(arc) else f'.. controls {handles} ..'} {self._pair(arc[3])}"
            )
        if len(arcs) > 1 and (arcs[0, 0] == arcs[-1, 3]).all():
            parts.append("-- cycle")
        return (" " if len(parts) == 2 else "\n    ").join(parts)

    def _polygon(self, corners: Array) -> str:
        return (
            fill(
                " -- ".join(map(self._pair, corners)),
                100,
                subsequent_indent="    ",
                break_on_hyphens=False,
            )
            + " -- cycle"
        )

    def _mark(self, layer: Layer, at: str) -> str:
        shape, area, inside, edge = layer.mark_style()
        radius, pen = 0.38 * sqrt(area), f"fill={self._colour(inside)}, draw={self._colour(edge)}"
        if (corners := corners_of(shape)) is None:
            return rf"\filldraw[{pen}] {at} circle[radius={radius:.1f}pt];"
        outline = " -- ".join(f"+({x:.1f}pt,{y:.1f}pt)" for x, y in radius * corners)
        return rf"\filldraw[{pen}] {at} {outline} -- cycle;"

    def layer(self, layer: Layer) -> Iterator[str]:
        """Yield the commands that draw a layer."""
        if layer.areas:
            # As one path the polygons show no seam, and what lies beneath shows through.
            path = "\n    ".join(self._polygon(thinned(area)) for area in layer.areas)
            edge = f", draw={self._colour(layer.tint())}" * layer.is_beneath
            yield rf"\fill[{self._colour(layer.colour)}, fill opacity={SHADE}{edge}] {path};"
        for arcs in layer.strokes():
            yield f"{self._pen(layer)} {self._path(arcs)};"
        for arrow in layer.arrows:
            head = self._polygon(arrowhead(arrow, self._scene.aspect))
            yield rf"\fill[{self._colour(layer.colour)}] {head};"
        yield from (self._mark(layer, self._pair(point)) for point in layer.points)

    def frame(self) -> Iterator[str]:
        """Yield the commands for the axes, the ticks and the names."""
        scene = self._scene
        yield from (
            rf"\draw[black!25] {self._pair(p)} -- {self._pair(q)};" for p, q in scene.axes()
        )
        yield rf"\draw[black!60] {self._pair((0, 0))} rectangle {self._pair((1, 1))};"
        for k, (step, side) in enumerate([("0pt,-2pt", "below"), ("-2pt,0pt", "left")]):
            for place, label in scene.tick_places(k):
                node = f"node[{side}, black] {{{_written(label)}}}"
                yield rf"\draw[black!60] {self._pair(place)} -- ++({step}) {node};"
        yield rf"\node[right] at {self._pair((1, 0))} {{{_written(scene.names[0])}}};"
        yield rf"\node[above] at {self._pair((0, 1))} {{{_written(scene.names[1])}}};"
        if title := scene.title():
            yield rf"\node[above=10pt] at {self._pair((0.5, 1))} {{{_written(title)}}};"
        if scene.is_empty:
            yield rf"\node[black!60] at {self._pair((0.5, 0.55))} {{{EMPTY}}};"

    def legend(self) -> Iterator[str]:
        """Yield the commands for the legend, below the frame."""
        room = max(self.size[0], 6) * _POINTS_PER_CENTIMETRE
        for layer, label, x, row in self._scene.legend_places(room, _POINTS_PER_LETTER, 34):
            at = f"{self._pair((0, 0))} ++({x:.0f}pt,{-28 - 16 * row}pt)"
            if layer.lines:
                yield f"{self._pen(layer)} {at} -- ++(18pt,0pt);"
            elif layer.areas:
                yield rf"\fill[{self._colour(layer.tint())}] {at} ++(0pt,-4pt) rectangle ++(18pt,8pt);"
            else:
                yield self._mark(layer, f"{at} ++(9pt,0pt)")
            yield rf"\path {at} ++(18pt,0pt) node[right] {{{_written(label)}}};"


def tikz_of(scene: Scene) -> str:
    """Write a picture in the coordinates of its curves, so that an author can add to it."""
    writer = _Picture(scene)
    layers = sorted(scene.layers, key=Layer.depth)
    below, above = ([own for own in layers if bool(own.areas) == side] for side in (True, False))
    commands = [line for layer in below for line in writer.layer(layer)]
    commands += [*writer.frame(), *(line for layer in above for line in writer.layer(layer))]
    commands += writer.legend()
    colours = [rf"\definecolor{{{name}}}{{HTML}}{{{c[1:]}}}" for c, name in writer.colours.items()]
    rounding = np.hypot(*(float(axis.unit) * 10.0**-axis.places / 2 for axis in writer.axes))
    x, y = (
        f"{size / axis.length:.5f}".rstrip("0").rstrip(".")
        for size, axis in zip(writer.size, writer.axes, strict=True)
    )
    heading = ascii(scene.heading(rounding))[1:-1].replace("^^", "^ ^")
    return "\n".join(
        [
            fill(heading, 100, initial_indent="% ", subsequent_indent="% "),
            rf"\begin{{tikzpicture}}[x={x}cm, y={y}cm, font=\small, line join=round]",
            *(f"  {line}" for line in (*colours, *commands)),
            r"\end{tikzpicture}",
            "",
        ]
    )

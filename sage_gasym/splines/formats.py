"""A figure as the text of a TikZ picture, and of an SVG file."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import Decimal
from textwrap import fill
from xml.sax.saxutils import escape

from sage.misc.latex import latex_variable_name
from sage.rings.rational_field import QQ

from ..base.aliases import Rational
from ..plotting.figure import colour
from .figures import Figure, Stroke
from .strands import Exact

_CENTIMETRES, _PIXELS = 8, 480
_LEFT, _TOP, _LINE = 72, 16, 20
"""The margins of an SVG picture, and the height of a line of text."""
_FINEST_IN_TEX = 5
"""TeX reads no further decimal."""


def _decimal(value: Rational, places: int) -> str:
    digits = Decimal(f"{(QQ(value) * QQ(10) ** places).round()}e{-places}")
    text = f"{digits:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _places(length: Rational) -> int:
    """Return the decimal places at which rounding is far below a length."""
    return int(1 - QQ(length).n().log10().floor())


def _tick_labels(ticks: Sequence[Rational]) -> list[str]:
    """Write round numbers, as ``2e9`` where that is shorter."""
    plain = [_decimal(tick, _places(ticks[1] - ticks[0])) for tick in ticks]
    short = [
        f"{Decimal(text).normalize():e}".replace("+", "").replace("0e0", "0") for text in plain
    ]
    return short if 2 + max(map(len, short)) < max(map(len, plain)) else plain


def _hexadecimal(i: int) -> str:
    shade = colour(i)
    return shade if isinstance(shade, str) else "#" + "".join(f"{int(255 * c):02X}" for c in shade)


def _letter(match: re.Match[str]) -> str:
    """Spell a character that pdfLaTeX lacks in a formula."""
    words = unicodedata.name(match[0], "").lower().replace("lamda", "lambda").split()
    if words[:1] == ["greek"]:
        return f"{{{latex_variable_name(words[-1].title() if 'capital' in words else words[-1])}}}"
    return rf"\mbox{{{match[0]}}}" if words[:1] == ["latin"] else rf"\mbox{{U+{ord(match[0]):04X}}}"


def _formula(tex: str) -> str:
    """Return a formula that needs no package."""
    tex = tex.replace(r"\text{", r"\mbox{").replace(r"\operatorname{", r"\mathrm{")
    return "$" + re.sub(r"[^\x00-\x7f]", _letter, tex) + "$"


def _tikz_path(stroke: Stroke, pair: Callable[[Exact], str]) -> str:
    parts = [pair(stroke.start)]
    for *handles, end in stroke.segments:
        joint = f".. controls {' and '.join(map(pair, handles))} .." if handles else "--"
        parts.append(f"{joint} {pair(end)}")
    if stroke.is_closed():
        parts.append("-- cycle")
    return (" " if len(parts) == 2 else "\n    ").join(parts)


def tikz(figure: Figure) -> str:
    """Write a picture in the coordinates of the curve, moved and scaled only where TeX needs that."""
    sides = [high - low for low, high in figure.box]
    units = [QQ(1) if 1 <= 2 * s < 400 else QQ(10) ** (1 - _places(s)) for s in sides]
    origin = [
        ticks[0] if abs(ticks[0]) > 10 * side else 0
        for ticks, side in zip(figure.ticks, sides, strict=True)
    ]

    def pair(point: Exact) -> str:
        moved = ((c - z) / unit for c, z, unit in zip(point, origin, units, strict=True))
        return f"({','.join(_decimal(c, _FINEST_IN_TEX) for c in moved)})"

    x, y = (
        _decimal(_CENTIMETRES * size * unit / side, _FINEST_IN_TEX)
        for size, unit, side in zip(figure.size, units, sides, strict=True)
    )
    (left, right), (bottom, top) = figure.box
    about = f"The real curve {figure.title}, by a spline within {float(figure.error):g} of it."
    lines = [
        fill(ascii(about)[1:-1], 100, initial_indent="% ", subsequent_indent="% "),
        rf"\begin{{tikzpicture}}[x={x}cm, y={y}cm, font=\small, line join=round]",
        *(rf"  \draw[black!20] {_tikz_path(axis, pair)};" for axis in figure.axes()),
        rf"  \draw[black!60] {pair((left, bottom))} rectangle {pair((right, top))};",
    ]
    for k, (step, side) in enumerate([("0pt,-2pt", "below"), ("-2pt,0pt", "left")]):
        for tick, label in zip(figure.ticks[k], _tick_labels(figure.ticks[k]), strict=True):
            place = pair((left, tick) if k else (tick, bottom))
            number = re.sub(r"e(.*)", r"\\cdot 10^{\1}", label)
            lines.append(
                rf"  \draw[black!60] {place} -- ++({step}) node[{side}, black] {{${number}$}};"
            )
    first, second = (_formula(latex_variable_name(name)) for name in figure.names)
    lines.append(rf"  \node[right] at {pair((right, bottom))} {{{first}}};")
    lines.append(rf"  \node[above] at {pair((left, top))} {{{second}}};")
    lines += [rf"  \draw[thick] {_tikz_path(stroke, pair)};" for stroke in figure.strokes]
    lines += [rf"  \fill {pair(point)} circle[radius=1.5pt];" for point in figure.points]
    for i, (strokes, text) in enumerate(figure.asymptotes):
        pen = rf"  \draw[dashed, semithick, asymptote{i + 1}]"
        lines.append(rf"  \definecolor{{asymptote{i + 1}}}{{HTML}}{{{_hexadecimal(i)[1:]}}}")
        lines += [f"{pen} {_tikz_path(stroke, pair)};" for stroke in strokes]
        key = f"{pair((left, bottom))} ++(0pt,{-26 - 14 * i}pt) -- ++(18pt,0pt)"
        lines.append(f"{pen} {key} node[right, black] {{{_formula(text.tex)}}};")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _svg_path(strokes: Sequence[Stroke], pair: Callable[[Exact], str]) -> str:
    parts = []
    for stroke in strokes:
        parts.append(f"M {pair(stroke.start)}")
        parts += [f"{'C' if len(s) > 1 else 'L'} {' '.join(map(pair, s))}" for s in stroke.segments]
        if stroke.is_closed():
            parts.append("Z")
    return " ".join(parts)


def svg(figure: Figure) -> str:
    """Write a picture with as many decimals as keep the error."""
    (left, right), (bottom, top) = figure.box
    width, height = (_PIXELS * size for size in figure.size)
    scales = width / (right - left), height / (top - bottom)
    places = min(max(_places(min(scales) * figure.error or 1), 2), 12)

    def page(point: Exact) -> list[str]:
        x, y = _LEFT + (point[0] - left) * scales[0], _TOP + _LINE + (top - point[1]) * scales[1]
        return [_decimal(x, places), _decimal(y, places)]

    def pair(point: Exact) -> str:
        return ",".join(page(point))

    def text(point: Exact, words: str, attributes: str) -> str:
        x, y = page(point)
        return f'<text x="{x}" y="{y}" {attributes}>{escape(words)}</text>'

    corners = (right, bottom), (right, top), (left, top), (left, bottom)
    frame = _svg_path([Stroke(corners[-1], [[corner] for corner in corners])], pair)
    frame += "".join(f" M {pair((x, bottom))} v 4" for x in figure.ticks[0])
    frame += "".join(f" M {pair((left, y))} h -4" for y in figure.ticks[1])
    shapes = [f'<path stroke="#ccc" d="{_svg_path([axis], pair)}"/>' for axis in figure.axes()]
    shapes.append(f'<path stroke="#666" d="{frame}"/>')
    if figure.strokes:
        shapes.append(
            f'<path stroke="black" stroke-width="1.8" d="{_svg_path(figure.strokes, pair)}"/>'
        )
    shapes += [
        '<circle cx="{}" cy="{}" r="3" fill="black"/>'.format(*page(p)) for p in figure.points
    ]
    labels = [
        text((right, bottom), figure.names[0], 'dx="10" dy="4" font-style="italic"'),
        text((left, top), figure.names[1], 'dy="-10" text-anchor="middle" font-style="italic"'),
    ]
    for x, label in zip(figure.ticks[0], _tick_labels(figure.ticks[0]), strict=True):
        labels.append(text((x, bottom), label, 'dy="18" text-anchor="middle"'))
    for y, label in zip(figure.ticks[1], _tick_labels(figure.ticks[1]), strict=True):
        labels.append(text((left, y), label, 'dx="-7" dy="4" text-anchor="end"'))
    for i, (strokes, equation) in enumerate(figure.asymptotes):
        pen = f'stroke="{_hexadecimal(i)}" stroke-width="1.4" stroke-dasharray="6 4"'
        drop = _LINE * (i + 2)
        key = f"M {pair((left, bottom))} m 0,{drop} h 26"
        shapes.append(f'<path {pen} d="{_svg_path(strokes, pair)} {key}"/>')
        labels.append(text((left, bottom), equation.plain, f'dx="34" dy="{drop + 4}"'))
    across = 2 * _LEFT + (_PIXELS if figure.asymptotes else width.ceil())
    down = height.ceil() + _TOP + _LINE * (len(figure.asymptotes) + 3)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" '
            f'viewBox="0 0 {across} {down}">',
            f"<title>{escape(f'The real curve {figure.title}')}</title>",
            '<g fill="none" stroke-linejoin="round">',
            *shapes,
            '</g>\n<g font-family="serif" font-size="14">',
            *labels,
            "</g>\n</svg>\n",
        ]
    )

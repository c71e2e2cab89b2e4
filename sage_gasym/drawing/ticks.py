"""The round numbers on an axis, and the name beside it."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from sage.misc.latex import latex_variable_name
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from ..base.aliases import Rational
from ..coefficients.display import Text
from .paper import Paper

_PI = RR.pi().exact_rational()
_MOST = 7


class Tick(NamedTuple):
    """A number on an axis."""

    value: Rational
    label: Text


def decimal(value: Rational, places: int) -> str:
    """Write a number with at most this many decimal places."""
    text = f"{Decimal(f'{(QQ(value) * QQ(10) ** places).round()}e{-places}'):f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def places_for(length: Rational) -> int:
    """Return the decimal places at which rounding is far below a length."""
    return int(1 - RR(length).log10().floor())


def _written(values: list[Rational], places: int) -> list[Text]:
    """Write round numbers, as ``2e9`` where that is much shorter."""
    plain = [decimal(value, places) for value in values]
    short = []
    for text in plain:
        sign, digits, exponent = Decimal(text).as_tuple()
        body = "".join(map(str, digits))
        power, head = len(body) - 1 + int(exponent), body.rstrip("0")
        mantissa = "-" * sign + head[:1] + ("." + head[1:]) * (len(head) > 1)
        factor = mantissa[:-1] if head == "1" else rf"{mantissa}\cdot "
        short.append(
            Text(f"{mantissa}e{power}", f"{factor}10^{{{power}}}") if head else Text("0", "0")
        )
    if 2 + max(len(text.plain) for text in short) < max(map(len, plain)):
        return short
    return [Text(text, text) for text in plain]


def _multiples(low: Rational, high: Rational, step: Rational) -> list[Rational]:
    return [k * step for k in range((low / step).ceil(), (high / step).floor() + 1)]


def _step(length: Rational, most: int = _MOST) -> Rational:
    power = QQ(10) ** RR(length / most).log10().floor()
    return next(k * power for k in (1, 2, 5, 10) if most * k * power >= length)


def _of_pi(r: Rational) -> Text:
    top = {0: "0", 1: "", -1: "-"}.get(r.numerator(), str(r.numerator()))
    below = f"/{r.denominator()}" * (r.denominator() > 1)
    return Text(f"{top}π{below}", rf"{top}\pi{below}") if r else Text("0", "0")


def ticks_of(paper: Paper, k: int, is_angle: bool = False, room: float = 1) -> list[Tick]:
    """Return a few round numbers on an axis; for an angle, multiples of pi. A short axis has less ``room``."""
    (low, high), origin = paper.box[k], paper.origin[k]
    if paper.is_log[k] and high >= 10 * low:
        first, last = RR(low).log10() - 1e-9, RR(high).log10() + 1e-9
        length = (last - first).exact_rational()
        powers = _multiples(first.exact_rational(), last.exact_rational(), max(_step(length), 1))
        if length > 2:
            return [Tick(QQ(10) ** n, Text(f"1e{n}", f"10^{{{n}}}")) for n in powers]
        start = QQ(10) ** first.floor()
        values = [v for j in range(4) for c in (1, 2, 5) if low <= (v := c * start * 10**j) <= high]
        return [*map(Tick, values, _written(values, places_for(low)))]
    if is_angle and not origin and not paper.is_log[k] and 1 < high - low < 1000:
        length = (high - low) / _PI
        step = next((s for n in (6, 4, 2) if _MOST * (s := QQ(1) / n) >= length), _step(length))
        return [
            Tick(r * _PI, _of_pi(r))
            for r in _multiples(low / _PI, high / _PI, max(step, QQ(1) / 6))
        ]
    step = _step(high - low, _MOST if room > 0.5 else 4)
    values = _multiples(low - origin, high - origin, step)
    return [*map(Tick, (origin + v for v in values), _written(values, places_for(step)))]


def axis_name(paper: Paper, k: int, name: str) -> Text:
    """Return the name of a coordinate, less the origin of its ticks."""
    tex = latex_variable_name(name)
    if not (origin := paper.origin[k]):
        return Text(name, tex)
    low, high = paper.box[k]
    (size,), sign = _written([abs(origin)], places_for(high - low)), "-" if origin > 0 else "+"
    return Text(f"{name} {sign} {size.plain}", f"{tex} {sign} {size.tex}")

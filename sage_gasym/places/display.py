"""
Numbers and polynomials as text and as LaTeX.

A rational or quadratic number is written exactly. Any other algebraic number is a decimal that ends
in ``?``, as Sage writes it: the last digit may be off by one.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sage.misc.latex import latex, latex_variable_name
from sage.rings.rational_field import QQ

from ..expressions import kind
from .embeddings import Embedding
from .fields import Field
from .series import ZERO, Gen, X


class Text(NamedTuple):
    """The same thing in plain text and in LaTeX."""

    plain: str
    tex: str


class Summand(NamedTuple):
    """A sign and a product of factors."""

    negative: bool
    factors: tuple[Text, ...]


def join(parts: Iterable[Text], plain: str, tex: str) -> Text:
    """Join texts with a separator for each form."""
    parts = list(parts)
    return Text(plain.join(p.plain for p in parts), tex.join(p.tex for p in parts))


def bracketed(text: Text) -> Text:
    """Put a text in brackets."""
    return Text(f"({text.plain})", rf"\left({text.tex}\right)")


def tuple_of(parts: Iterable[Text]) -> Text:
    """Write a tuple."""
    return bracketed(join(parts, ", ", r",\; "))


def equation(left: Text, right: Text) -> Text:
    """Write an equation."""
    return join([left, right], " = ", " = ")


def power(name: str, exponent: Any = 1) -> Text:
    """Write a power of a variable."""
    tex = latex_variable_name(name)
    if exponent == 1:
        return Text(name, tex)
    shown = exponent if exponent > 0 and QQ(exponent).is_integer() else f"({exponent})"
    return Text(f"{name}^{shown}", f"{tex}^{{{exponent}}}")


def total(summands: Sequence[Summand]) -> Text:
    """Write a sum."""
    plain = tex = ""
    for negative, factors in summands:
        product = join(factors, "*", " ") if factors else Text("1", "1")
        sign = (" - " if negative else " + ") if plain else "-" * negative
        plain, tex = plain + sign + product.plain, tex + sign + product.tex
    return Text(plain or "0", tex or "0")


def _rational(number: Any, *factors: Text) -> list[Summand]:
    size = abs(number)
    shown = () if size == 1 else (Text(str(size), str(latex(size))),)
    return [Summand(number < 0, (*shown, *factors))] if number else []


def _decimal(ball: Any, *factors: Text) -> Summand:
    mantissa, _, exponent = abs(ball.mid()).str(digits=10, no_sci=True).partition("e")
    plain = mantissa + "?" + (f"e{exponent}" if exponent else "")
    tex = mantissa + r"\ldots" + (rf" \cdot 10^{{{exponent}}}" if exponent else "")
    return Summand(ball.mid() < 0, (Text(plain, tex), *factors))


_I = Text("I", "i")


@lru_cache(maxsize=256)
def _as_quadratic(field: Field, element: Gen) -> tuple[Any, Any, Any] | None:
    """Return ``p, q > 0, d`` if the element is ``p + q*sqrt(d)`` or ``p - q*sqrt(d)``."""
    if field.degree % 2:
        return None
    # Three conjugates that differ settle it, at far less cost than squaring in a large field.
    a, b, c, *_ = [e.accurate_ball(element) for e in Embedding.all(field)[:3]] * 2
    if not (a.overlaps(b) or b.overlaps(c) or a.overlaps(c)):
        return None
    p = field.trace(element) / field.degree
    square = field.rational((element - p) ** 2)
    if square is None:
        return None
    quadratic, root = Field.of_root(X**2 - square)
    return QQ(p), abs(quadratic.coefficients(root)[1]), -QQ(quadratic.modulus.polcoef(0))


def _symbolic(constant: Any) -> list[Summand]:
    summands = []
    for part in constant.operands() if kind(constant) == "add" else [constant]:
        negative = str(part).startswith("-")
        size = -part if negative else part
        text = Text(str(size), str(latex(size)))
        text = (
            bracketed(text)
            if kind(size) == "add" or (size.is_numeric() and " " in text.plain)
            else text
        )
        summands.append(Summand(negative, () if text.plain == "1" else (text,)))
    return summands


def number(embedding: Any, element: Gen) -> list[Summand]:
    """Write a number that is not zero."""
    if not embedding.is_algebraic:
        constant = embedding.exact(element)
        # Decimals inside a formula would only hide its value.
        return _decimals(embedding, element) if "?" in str(constant) else _symbolic(constant)
    rational = embedding.field.rational(element)
    if rational is not None:
        return _rational(rational)
    quadratic = _as_quadratic(embedding.field, element)
    if quadratic is not None:
        p, q, d = quadratic
        offset = embedding.accurate_ball(element - p, 2)
        sign = (offset.real() if d > 0 else offset.imag()).mid().sign()
        root = [Text(f"sqrt({abs(d)})", rf"\sqrt{{{abs(d)}}}")] * (abs(d) != 1) + [_I] * (d < 0)
        return _rational(p) + _rational(sign * q, *root)
    return _decimals(embedding, element)


def _decimals(embedding: Any, element: Gen) -> list[Summand]:
    is_real = embedding.is_real_number(element)
    is_imaginary = not is_real and embedding.accurate_ball(element).real().contains_zero()
    is_imaginary = is_imaginary and embedding.is_real_number(element**2)
    bits = 53
    while True:  # one part may be far smaller than the other
        ball = embedding.accurate_ball(element, bits)
        parts = [(ball.real(), ())] * (not is_imaginary) + [(ball.imag(), (_I,))] * (not is_real)
        if all(part.accuracy() > 40 for part, _ in parts):
            return [_decimal(part, *unit) for part, unit in parts]
        bits *= 2


def rounded(embedding: Any, element: Gen) -> list[Summand]:
    """Write a real number that is not zero with four digits."""
    value = embedding.accurate_ball(element).real().mid()
    text = f"{float(abs(value)):.4g}"
    tex = re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", text)
    return [Summand(value < 0, () if text == "1" else (Text(text, tex),))]


def in_generator(field: Field, element: Gen, name: str) -> list[Summand]:
    """Write an element as a polynomial in the generator of its field."""
    terms = reversed(list(enumerate(field.coefficients(element + ZERO))))
    return [s for k, c in terms for s in _rational(c, *[power(name, k)] * (k > 0))]


def polynomial(terms: Iterable[tuple[list[Summand], Sequence[Text]]]) -> Text:
    """Write a sum of coefficients times products."""
    summands = []
    for coefficient, monomial in terms:
        if monomial and len(coefficient) > 1:
            coefficient = [Summand(False, (bracketed(total(coefficient)),))]
        summands += [Summand(s.negative, (*s.factors, *monomial)) for s in coefficient]
    return total(summands)


def in_variable(terms: dict[Any, list[Summand]], name: str) -> Text:
    """Write a polynomial in one variable, in the order of its terms."""
    return polynomial((c, [power(name, j)] * (j != 0)) for j, c in terms.items())


def unused(candidates: str, taken: Sequence[str]) -> str:
    """Return a name for an auxiliary variable that the user does not have."""
    return next((name for name in candidates if name not in taken), "_".join(taken))


def prose(sentence: str) -> str:
    """Set a plain sentence in LaTeX, with the characters that text mode lacks taken out of it."""
    signs = {
        "->": r"\to",
        "+Infinity": r"{+\infty}",
        "-Infinity": r"{-\infty}",
        "<=": r"\le",
        "^": r"\hat{\ }",
        "_": r"\_",
        "|": "|",
        "{": r"\{",
        "}": r"\}",
    }
    parts = re.split(r"(->|<=|[+-]Infinity|[_^|{}])", sentence)
    return " ".join(signs.get(part) or rf"\text{{{part}}}" for part in parts if part)

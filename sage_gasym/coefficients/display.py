"""
Numbers and polynomials as text and as LaTeX.

A rational or quadratic number is written exactly. Any other algebraic number is a decimal that ends
in ``?``, as Sage writes it: the last digit may be off by one.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from sage.misc.latex import latex, latex_variable_name
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ..base.aliases import Ball, Expr, Rational
from ..base.refusals import Undecided
from ..expressions.trees import kind, name_of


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


def power(name: str, exponent: Rational = 1) -> Text:
    """Write a power of a variable."""
    tex = latex_variable_name(name)
    if exponent == 1:
        return Text(name, tex)
    shown = exponent if exponent > 0 and QQ(exponent).is_integer() else f"({exponent})"
    return Text(f"{name}^{shown}", f"{tex}^{{{exponent}}}")


def monomial(name: str, exponent: Rational) -> list[Text]:
    """Return a power as the factors of a term, of which the power 0 has none."""
    return [power(name, exponent)] if exponent else []


def total(summands: Sequence[Summand]) -> Text:
    """Write a sum."""
    plain = tex = ""
    for negative, factors in summands:
        product = join(factors, "*", " ") if factors else Text("1", "1")
        if plain or tex:
            sign = " - " if negative else " + "
        else:
            sign = "-" if negative else ""
        plain, tex = plain + sign + product.plain, tex + sign + product.tex
    return Text(plain or "0", tex or "0")


def rational(number: Rational, *factors: Text) -> list[Summand]:
    """Write a rational number times some factors."""
    size = abs(number)
    shown = () if size == 1 else (Text(str(size), str(latex(size))),)
    return [Summand(number < 0, (*shown, *factors))] if number else []


_EXTREME = 10**6


def magnitude(ball: Ball, base: int) -> Rational:
    """Return about the floor of the logarithm. Unlike a ball, its midpoint is 0 or infinite past ``2^(2^62)``."""
    size = abs(ball).squash()
    bits = (abs(size.log().mid()) + 1).log2().ceil() + 64
    return RealBallField(64 * (bits // 64 + 1))(size).log(base).mid().floor()


def _extreme_exponent(ball: Ball) -> Rational:
    """Return the power of ten to take out of a number before it is printed: none, unless it is huge or tiny."""
    size = abs(ball)
    if (
        not ball.is_nonzero() or size >> _EXTREME < 1 < size << _EXTREME
    ):  # This spares two logarithms.
        return ZZ(0)
    tens = magnitude(ball, 10)
    return tens if abs(tens) > _EXTREME else ZZ(0)


def _decimal(ball: Ball, *factors: Text) -> Summand:
    tens = _extreme_exponent(ball)
    middle = (ball / RealBallField(tens.nbits() + 128)(10) ** tens if tens else ball).mid()
    mantissa, _, exponent = abs(middle).str(digits=10, no_sci=True).partition("e")
    exponent = str(tens + int(exponent or 0)) if tens else exponent
    plain = mantissa + "?" + (f"e{exponent}" if exponent else "")
    tex = mantissa + r"\ldots" + (rf" \cdot 10^{{{exponent}}}" if exponent else "")
    return Summand(middle < 0, (Text(plain, tex), *factors))


_PLAIN_SYMBOLS = [
    ("I", r"\bI\b", "sqrt(-1)"),
    ("e", r"(?<![\w?])e\b", "exp(1)"),
    ("pi", r"\bpi\b", "arccos(-1)"),
]
_TEX_SYMBOLS = [
    ("i", r"(?<![\\A-Za-z])i(?![A-Za-z])", r"\\sqrt{-1}"),
    ("e", r"(?<![\\A-Za-z])e(?![A-Za-z])", r"\\exp(1)"),
    ("pi", r"\\pi(?![A-Za-z])", r"\\arccos(-1)"),
    ("gamma", r"\\gamma(?![A-Za-z_])", r"\\gamma_{E}"),
]
_AMBIGUOUS = {name for name, _, _ in _PLAIN_SYMBOLS + _TEX_SYMBOLS}


def _in_other_words(text: Text, taken: Collection[str]) -> Text:
    """Spell out the numbers whose usual symbol is one of the user's names."""
    plain, tex = text
    for name, pattern, spelled in _PLAIN_SYMBOLS:
        plain = re.sub(pattern, spelled, plain) if name in taken else plain
    for name, pattern, spelled in _TEX_SYMBOLS:
        tex = re.sub(pattern, spelled, tex) if name in taken else tex
    return Text(plain, tex)


def imaginary_unit(taken: Collection[str]) -> Text:
    """Write the imaginary unit."""
    return _in_other_words(Text("I", "i"), taken)


def formula(expr: Expr, taken: Collection[str] = ()) -> Text:
    """Write an expression, in which no number is spelled like a letter or a name that is taken."""
    letters = [v for v in expr.variables() if name_of(v) in _AMBIGUOUS]
    masks = {v: SR.symbol(f"gasymMask{name_of(v)}Mask") for v in letters}
    masked = expr.subs(masks) if masks else expr
    plain, tex = _in_other_words(
        Text(str(masked), str(latex(masked))), {*taken, *map(name_of, letters)}
    )
    for letter, mask in masks.items():
        plain = plain.replace(name_of(mask), name_of(letter))
        tex = tex.replace(str(latex(mask)), str(latex(letter)))
    return Text(plain, tex)


def symbolic(constant: Expr, taken: Collection[str]) -> list[Summand]:
    """Write an expression as a sum."""
    summands = []
    for part in constant.operands() if kind(constant) == "add" else [constant]:
        negative = str(part).startswith("-")
        size = -part if negative else part
        text = formula(size, taken)
        if kind(size) == "add" or (size.is_numeric() and " " in text.plain):
            text = bracketed(text)
        summands.append(Summand(negative, () if text.plain == "1" else (text,)))
    return summands


def decimals(
    enclose: Callable[[int], Ball], power_is_real: Callable[[int], bool], unit: Text
) -> list[Summand]:
    """Write a number that is not zero with ten digits of each part that is not proved to be zero."""
    try:
        is_real = power_is_real(1)
        is_imaginary = not is_real and enclose(53).real().contains_zero() and power_is_real(2)
    except Undecided:  # A part is zero to hundreds of digits.
        ball = enclose(53)
        both = ball.real(), ball.imag()
        real, imaginary = (part.parent()(0) if part.contains_zero() else part for part in both)
        return [_decimal(real), _decimal(imaginary, unit)]
    bits = 53
    while True:  # One part may be far smaller than the other.
        ball = enclose(bits)
        parts: list[tuple[Ball, tuple[Text, ...]]] = [] if is_imaginary else [(ball.real(), ())]
        if not is_real:
            parts.append((ball.imag(), (unit,)))
        if all(part.accuracy() > 40 for part, _ in parts):
            return [_decimal(part, *factors) for part, factors in parts]
        bits *= 2


def rounded(ball: Ball) -> list[Summand]:
    """Write a real number that is not zero with four digits."""
    value = ball.real().mid()
    text = f"{float(abs(value)):.4g}"
    tex = re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", text)
    return [Summand(value < 0, () if text == "1" else (Text(text, tex),))]


def in_powers(coefficients: Sequence[Rational], name: str) -> list[Summand]:
    """Write a polynomial with rational coefficients, which are given from the constant up."""
    terms = reversed(list(enumerate(coefficients)))
    return [s for k, c in terms for s in rational(c, *monomial(name, k))]


def polynomial(terms: Iterable[tuple[list[Summand], Sequence[Text]]]) -> Text:
    """Write a sum of coefficients times products."""
    summands = []
    for coefficient, powers in terms:
        if powers and len(coefficient) > 1:
            coefficient = [Summand(False, (bracketed(total(coefficient)),))]
        summands += [Summand(s.negative, (*s.factors, *powers)) for s in coefficient]
    return total(summands)


def in_variable(terms: dict[int, list[Summand]], name: str) -> Text:
    """Write a polynomial in one variable, in the order of its terms."""
    return polynomial((c, monomial(name, j)) for j, c in terms.items())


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
        ">=": r"\ge",
        "!=": r"\ne",
        ">": ">",
        "<": "<",
        "^": r"\hat{\ }",
        "_": r"\_",
        "|": "|",
        "{": r"\{",
        "}": r"\}",
    }
    parts = re.split(r"(->|[<>!]=|[+-]Infinity|[_^|{}<>])", sentence)
    return " ".join(signs.get(part) or rf"\text{{{part}}}" for part in parts if part)


def sentence(words: str) -> Text:
    """Return words in both forms."""
    return Text(words, prose(words))

"""How large an expression would be if it were expanded."""

from __future__ import annotations

from math import comb, log10, prod
from typing import NamedTuple

from ...base.aliases import Expr, Rational
from ...base.limits import check_limit
from ...expressions.trees import as_rational, kind, parts_of


class Size(NamedTuple):
    """Upper bounds for a numerator and a denominator."""

    degree: int
    denominator_degree: int
    terms: int
    digits: float


_SYMBOL = Size(1, 0, 1, 0)


def digits(number: Rational) -> float:
    """Return about how many digits a rational number has."""
    return log10(int(number.height()))


def _checked(size: Size, variables: int) -> Size:
    degree = max(size.degree, size.denominator_degree)
    check_limit("degree", degree, "the degree")
    check_limit("digits", size.digits, "the number of digits")
    if degree:
        if size.terms > (most := comb(degree + variables, variables)):
            size = size._replace(terms=most)
        check_limit("terms", size.terms, "the number of terms")
    return size


def check_power(base: Expr, exponent: Rational, variables: int) -> Size:
    """Bound the size of a power with a rational exponent, without forming it."""
    check_limit("degree", exponent.denominator(), "the index of a root")
    degree, below, terms, length = check_size(base, variables)
    n = int(abs(exponent).ceil())
    if exponent < 0:
        degree, below = below, degree
    size = _checked(Size(degree * n, below * n, 1, length * min(n, 10**15)), variables)
    terms = comb(terms + n - 1, n) if degree or below else 1
    return _checked(size._replace(terms=terms), variables)


def check_size(expr: Expr, variables: int) -> Size:
    """Bound the size of an expression in that many variables, and refuse one past the limits."""
    name, operands = kind(expr), parts_of(expr)
    if name == "leaf":
        if expr.is_symbol():
            return _SYMBOL
        rational = as_rational(expr)
        return _checked(Size(0, 0, 1, 0.5 if rational is None else digits(rational)), variables)
    if name == "pow" and as_rational(operands[1]) is not None:
        return check_power(operands[0], as_rational(operands[1]), variables)
    sizes = [check_size(operand, variables) for operand in operands]
    degrees, belows, terms, lengths = zip(*sizes, strict=True) if sizes else ((0,),) * 4
    if name == "add":
        degree = max(a - b for a, b in zip(degrees, belows, strict=True)) + sum(belows)
        size = Size(degree, sum(belows), sum(terms), max(lengths) + log10(len(sizes)))
    elif name == "mul":
        size = Size(sum(degrees), sum(belows), prod(terms), sum(lengths))
    else:
        size = Size(int(any(degrees) or any(belows)), 0, 1, 0.5)
    return _checked(size, variables)

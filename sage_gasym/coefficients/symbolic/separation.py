r"""
How near to 0 a formula in roots and sealed numbers can come without being 0.

It is a quotient `U/L` of algebraic integers in a field of degree at most `D`. If all their conjugates are at most
`u` and `l`, and `U` is not 0, then its norm is at least 1, so `|U/L| \ge 1/(u^{D-1} l)` (Burnikel, Funke, Mehlhorn,
Schirra and Schmitt, 2001). A ball then proves what ``QQbar`` would build that field for, which can take hours.
"""

from __future__ import annotations

from math import prod
from typing import NamedTuple

from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Expr, Polynomial
from ...expressions.trees import Same, as_rational, kind, parts_of
from .kernels import kernels_of
from .sealed import equation_in

_BALLS = RealBallField(64)


class _NoBound(Exception):
    """A part is no root, and no sealed number."""


class _Sizes(NamedTuple):
    """The bounds `u` and `l`."""

    top: Ball
    bottom: Ball


def _of_kernel(kernel: Expr, degrees: dict[Same, int]) -> _Sizes:
    if kind(kernel) == "sealed_number":
        *others, lead = map(abs, equation_in(kernel).list())
        degrees[Same(kernel)] = len(others)
        return _Sizes(_BALLS(lead + max(others)), _BALLS(lead))
    if kind(kernel) != "pow" or (exponent := as_rational(parts_of(kernel)[1])) is None:
        raise _NoBound
    degrees[Same(kernel)] = exponent.denominator()
    top, bottom = _of_quotient(parts_of(kernel)[0], degrees)[:: exponent.sign()]
    whole = abs(exponent).ceil()
    return _Sizes(top ** abs(exponent) * bottom ** (whole - abs(exponent)), bottom**whole)


def _of_polynomial(f: Polynomial, kernels: list[_Sizes]) -> _Sizes:
    bottom = _BALLS(f.denominator()) * prod(
        k.bottom ** max(n, 0) for k, n in zip(kernels, f.degrees(), strict=False)
    )
    terms = (
        abs(c) * prod((k.top / k.bottom) ** n for k, n in zip(kernels, powers, strict=False))
        for powers, c in f.dict().items()
    )
    return _Sizes(bottom * sum(terms), bottom)


def _of_quotient(constant: Expr, degrees: dict[Same, int]) -> _Sizes:
    kernels = kernels_of(constant)
    own = [_of_kernel(kernel, degrees) for kernel in kernels.kernels]
    a, b = (_of_polynomial(f, own) for f in (kernels.numerator, kernels.denominator))
    return _Sizes(a.top * b.bottom, a.bottom * b.top)


def separating_bits(constant: Expr) -> int | None:
    """Return an ``n`` such that a constant below ``2^-n`` is 0, if it is a formula of that kind."""
    degrees: dict[Same, int] = {}
    try:
        top, bottom = _of_quotient(constant, degrees)
    except _NoBound:
        return None
    return (
        int(((prod(degrees.values()) - 1) * top.max(1).log(2) + bottom.log(2)).upper().ceil()) + 1
    )

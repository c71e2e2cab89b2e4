"""Shorter forms of symbolic constants. Each is equal to the constant by an identity."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from math import prod

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..aliases import Expr
from ..budget import spend
from ..expressions import (
    I,
    Same,
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    length,
    parts_of,
    prints_as_decimal,
    subexpressions,
    symbols_in,
)
from ..memory import remembered
from .constants import algebraic_value
from .enclosures import enclose
from .identities import in_prime_logarithms, is_proved_zero
from .kernels import Kernels, kernels_of
from .surds import as_formula

_MOST_PARTS = 600
_UNITS = [(unit, complex(unit)) for unit in (SR(1), SR(pi), I, I * pi)]


def simple_numbers(z: complex, tolerance: float) -> Iterator[Expr]:
    """Yield the simple multiples of ``1``, ``pi``, ``I`` and ``I*pi`` next to a point."""
    for unit, size in _UNITS:
        quotient = (z / size).real
        for fraction in Fraction(round(quotient)), Fraction(quotient).limit_denominator(12):
            if abs(float(fraction) * size - z) <= tolerance:
                yield QQ(fraction.as_integer_ratio()) * unit


@remembered
def recognized(constant: Expr) -> Expr:
    """Return a long constant as one of the :func:`simple_numbers`, if it is proved to be one, or else shorter."""
    if symbols_in(constant) or length(constant) < 16:
        return constant
    ball = enclose(constant, 128)
    guesses = simple_numbers(complex(ball.mid()), 1e-9) if abs(ball) < 10**6 else ()
    for guess in guesses:
        if is_proved_zero(constant - guess):
            return guess
    return simplified(constant) if length(constant) > 60 else constant


def _in_one_radical(kernels: Kernels) -> list[Expr]:
    """Return the form without a denominator, if the only kernel is a root of a rational."""
    if len(kernels.kernels) != 1 or kind(kernels.kernels[0]) != "pow":
        return []
    base, exponent = map(as_rational, parts_of(kernels.kernels[0]))
    if base is None or exponent is None:
        return []
    r = QQ["r"].gen()
    modulus = r ** exponent.denominator() - base
    top, bottom = (r.parent()(p(r)) for p in (kernels.numerator, kernels.denominator))
    if bottom.gcd(modulus) != 1:
        return []
    return [SR((top * bottom.inverse_mod(modulus) % modulus)(kernels.kernels[0])).expand()]


def simplified(constant: Expr) -> Expr:
    """Return the shortest of a few equal forms."""
    if not constant.nops():
        return constant
    return _simplified(constant)


def _is_plain_factor(factor: Expr) -> bool:
    """Return whether it is a number or a power of a letter or of ``pi``, which nothing makes shorter."""
    base = factor if integer_exponent(factor) is None else parts_of(factor)[0]
    return kind(base) == "leaf"


@remembered
def _simplified(constant: Expr) -> Expr:
    parts = list(islice(subexpressions(constant), _MOST_PARTS))
    spend(20 * len(parts))
    if len(parts) == _MOST_PARTS or any(p.is_numeric() and prints_as_decimal(p) for p in parts):
        return constant  # no form of it would be readable, and comparing them takes seconds
    if all(map(_is_plain_factor, factors_in(constant))):
        return constant
    rounds = 2 if len(parts) < 150 else 1
    forms = [constant]
    if (split := in_prime_logarithms(constant)) is not constant and split.expand().is_numeric():
        return split.expand()
    for _ in range(rounds):  # powers of radicals fall on the way back, which may show more factors
        kernels = kernels_of(forms[-1])
        if not kernels.numerator:
            return SR(0)
        top, bottom = (
            kernels.expression(p).expand() for p in (kernels.numerator, kernels.denominator)
        )
        forms += [kernels.factored(kernels.numerator) / kernels.factored(kernels.denominator)]
        forms += [(top / bottom).expand(), top / bottom]
        if Same(forms[-1]) == Same(forms[-4]):
            break
    forms += _in_one_radical(kernels)
    if kind(constant) == "mul":  # Sage leaves sqrt(2)*sqrt(1/2) as it is
        roots = [
            f for f in parts_of(constant) if kind(f) == "pow" and all(map(as_rational, parts_of(f)))
        ]
        rest = [f for f in parts_of(constant) if Same(f) not in map(Same, roots)]
        if len(roots) > 1 and rest:
            forms.append(simplified(SR(1).mul(*roots)).mul(*rest))
    best = min((key.expr for key in dict.fromkeys(map(Same, forms))), key=length)
    if length(best) > 8 and all(
        kind(p) in ("leaf", "add", "mul", "pow") for p in subexpressions(best)
    ):
        exponents = (as_rational(parts_of(p)[1]) for p in subexpressions(best) if kind(p) == "pow")
        # QQbar stalls in a large field.
        is_small = prod(r.denominator() for r in exponents if r is not None) <= 16
        value = algebraic_value(best) if is_small else None
        if value is not None and QQbar(value).degree() <= 2:
            best = min(best, as_formula(QQbar(value)), key=length)
    return best

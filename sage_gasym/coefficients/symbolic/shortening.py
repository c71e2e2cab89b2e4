"""Shorter forms of symbolic constants. Each is equal to the constant by an identity."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from math import prod

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.steps import spend
from ...expressions.caches import interned, remembered
from ...expressions.trees import (
    HALF,
    I,
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    kinds_in,
    length,
    parts_of,
    prints_as_decimal,
    split_rational,
    subexpressions,
    summands,
    symbols_in,
)
from ..algebraic.number_fields import RATIONALS
from ..algebraic.surds import as_formula, root_in_radicals
from .constants import algebraic_value
from .enclosures import enclose, holds_isolated_zero
from .identities import in_prime_logarithms, is_proved_zero
from .kernels import Kernels, expanded_size, kernels_of

_MOST_PARTS = 600
_MOST_TERMS = 10**4
_UNITS = [(unit, complex(unit)) for unit in (SR(1), SR(pi), I, I * pi)]


@lru_cache(maxsize=1024)
def _multiple(n: int, d: int, index: int) -> Expr:
    return QQ((n, d)) * _UNITS[index][0]


def simple_numbers(z: complex, tolerance: float) -> Iterator[Expr]:
    """Yield the simple multiples of ``1``, ``pi``, ``I`` and ``I*pi`` next to a point."""
    for index, (_, size) in enumerate(_UNITS):
        quotient = z / size
        if abs(quotient.imag * size) > tolerance:
            continue
        x = quotient.real
        for d in dict.fromkeys((1, min(range(1, 13), key=lambda d: abs(round(x * d) / d - x)))):
            if abs(round(x * d) / d * size - z) <= tolerance:
                yield _multiple(round(x * d), d, index)


@remembered
def recognized(constant: Expr) -> Expr:
    """Return a long constant as one of the :func:`simple_numbers`, if it is proved to be one, or else shorter."""
    if symbols_in(constant) or length(constant) < 16:
        return constant
    ball = enclose(constant, 128)
    guesses = simple_numbers(complex(ball), 1e-9) if abs(ball) < 10**6 else ()
    for guess in guesses:
        if is_proved_zero(constant - guess):
            return guess
    is_long = length(constant) > 60 and not holds_isolated_zero(constant)
    return simplified(constant) if is_long else constant


def tidied(constant: Expr) -> Expr:
    """Shorten a constant by both means, unless it holds an isolated zero and so is printed as a decimal."""
    return recognized(constant if holds_isolated_zero(constant) else simplified(constant))


def _in_one_radical(kernels: Kernels) -> list[Expr]:
    """Return the form without a denominator, if the only kernel is a root of a rational."""
    if len(kernels.kernels) != 1 or kind(kernels.kernels[0]) != "pow":
        return []
    base, exponent = map(as_rational, parts_of(kernels.kernels[0]))
    if base is None or exponent is None:
        return []
    if kernels.denominator.is_constant() and kernels.numerator.degree() < exponent.denominator():
        return []  # The constant has that form already.
    r = QQ["r"].gen()
    modulus = r ** exponent.denominator() - base
    top, bottom = (r.parent()(p(r)) for p in (kernels.numerator, kernels.denominator))
    if bottom.gcd(modulus) != 1:
        return []
    return [SR((top * bottom.inverse_mod(modulus) % modulus)(kernels.kernels[0])).expand()]


def _is_quadratic_already(constant: Expr) -> bool:
    """Return whether a constant with one power is a rational combination of 1 and the root of a prime."""
    rests = [split_rational(t)[1] for t in summands(constant) if as_rational(t) is None]
    if len(rests) != 1 or kind(rests[0]) != "pow":
        return False
    base, exponent = map(as_rational, parts_of(rests[0]))
    return bool(exponent == HALF and base in ZZ and ZZ(base).is_pseudoprime())


def _has_long_radicand(part: Expr) -> bool:
    """``QQbar`` would factor it."""
    if kind(part) != "pow" or integer_exponent(part) is not None:
        return False
    return any(
        (as_rational(p) or QQ(0)).height() > 10**40 for p in subexpressions(parts_of(part)[0])
    )


def _as_quadratic(constant: Expr) -> Expr:
    """Return a constant in radicals by one square root, if that is shorter. ``QQbar`` is asked last."""
    if symbols_in(constant) or not kinds_in(constant) <= {"leaf", "add", "mul", "pow"}:
        return constant
    parts = list(subexpressions(constant))
    exponents = [as_rational(parts_of(p)[1]) for p in parts if kind(p) == "pow"]
    if (
        None in exponents
        or prod(r.denominator() for r in exponents) > 16  # QQbar stalls in a large field.
        or any(kind(p) == "leaf" and (not p.is_numeric() or length(p) > 1000) for p in parts)
        or any(map(_has_long_radicand, parts))
        or length(constant) <= 8
        or (len(exponents) == 1 and _is_quadratic_already(constant))
    ):
        return constant
    digits = 2 * length(constant) + 10
    ball = enclose(constant, 16 * digits + 128)
    if ball.accuracy() > 16 * digits:
        relation = pari(ball.mid()).algdep(2, 4 * digits)
        if max(map(abs, relation.Vec())) > 10**digits:
            return constant
        if relation.polisirreducible():
            guess = root_in_radicals(RATIONALS.polynomial(QQ["z"](relation)), lambda _: ball)
            if guess is None or length(guess) >= length(constant):
                return constant
    value = algebraic_value(constant)
    if value is None or QQbar(value).degree() > 2:
        return constant
    return min(constant, as_formula(QQbar(value)), key=length)


def simplified(constant: Expr) -> Expr:
    """Return the shortest of a few equal forms."""
    if not constant.nops() or kind(constant) == "isolated_zero":
        return constant
    return _simplified(constant)


def _is_plain_factor(factor: Expr) -> bool:
    """Return whether it is a number or a power of a letter or of ``pi``, which nothing makes shorter."""
    base = factor if integer_exponent(factor) is None else parts_of(factor)[0]
    return kind(base) == "leaf"


def expanded_terms(constant: Expr) -> list[Expr]:
    """Return the terms of its simplified form."""
    terms = summands(constant.expand())
    if all(_is_plain_factor(factor) for term in terms for factor in factors_in(term)):
        return terms
    return summands(simplified(constant).expand())


@remembered
def _simplified(constant: Expr) -> Expr:
    parts = list(islice(subexpressions(constant), _MOST_PARTS))
    spend(20 * len(parts))
    if len(parts) == _MOST_PARTS or any(p.is_numeric() and prints_as_decimal(p) for p in parts):
        return constant  # No form would be readable, and comparing them takes seconds.
    if all(map(_is_plain_factor, factors_in(constant))) or expanded_size(constant) > _MOST_TERMS:
        return constant
    rounds = 2 if len(parts) < 150 else 1
    forms = [constant]
    if (split := in_prime_logarithms(constant)) is not constant and split.expand().is_numeric():
        return split.expand()
    # Sage reduces powers of radicals, so a second round may show more factors.
    for _ in range(rounds):
        kernels = kernels_of(previous := forms[-1])
        if not kernels.numerator:
            return SR(0)
        forms += map(interned, kernels.forms())
        if forms[-1] is previous:
            break
    forms += _in_one_radical(kernels)
    if kind(constant) == "mul":  # Sage leaves sqrt(2)*sqrt(1/2) as it is
        roots = [
            f for f in parts_of(constant) if kind(f) == "pow" and all(map(as_rational, parts_of(f)))
        ]
        rest = [f for f in parts_of(constant) if all(f is not root for root in roots)]
        if len(roots) > 1 and rest:
            forms.append(simplified(SR(1).mul(*roots)).mul(*rest))
    is_alone = all(form is constant for form in forms)
    return _as_quadratic(constant if is_alone else min(forms, key=length))

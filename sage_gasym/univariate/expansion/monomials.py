r"""
Orders of growth as `x \to +\infty`.

A monomial is `x^{p_0} (\log x)^{p_1} (\log\log x)^{p_2} \cdots \exp(\sum c_i m_i)`, with rational
`p_k`, real `c_i`, and monomials `m_i` that tend to infinity. Two are compared by their logarithms,
which are sums of simpler ones. Where the terms of an exponent never end, the last `c_i` is a symbol of
its own for a bounded function.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cache, cmp_to_key, lru_cache
from itertools import zip_longest
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq
from sage.rings.integer import Integer
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...base.steps import unmetered
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.letters import NeedsValue, varies
from ...coefficients.symbolic.shortening import simplified
from ...expressions.caches import remembered_by_value
from ...expressions.trees import Same, as_rational, symbols_in


class Monomial(NamedTuple):
    """The exponents ``p_k``, with no zero at the end, and the pairs ``(m_i, c_i)``."""

    powers: tuple[Fraction, ...] = ()
    exponent: frozenset[tuple[Any, Same]] = frozenset()


Term: TypeAlias = tuple[Monomial, Expr]
UNIT = Monomial()


def fraction(number: Any) -> Fraction | int:
    """Return a Sage rational as a Python number."""
    top, bottom = int(number.numerator()), int(number.denominator())
    return top if bottom == 1 else Fraction(top, bottom)


@lru_cache(maxsize=1 << 10)
def symbolic(number: Fraction | int) -> Expr:
    """Return a Python rational as an expression."""
    return SR(Integer(int(number.numerator)) / int(number.denominator))


def _trimmed(powers: Iterable[Fraction | int]) -> tuple[Fraction, ...]:
    # Python's fractions take ten times as long to hash, add and compare.
    result: list[Any] = [int(p) if p.denominator == 1 else mpq(p) for p in powers]
    while result and not result[-1]:
        result.pop()
    return tuple(result)


@lru_cache(maxsize=1 << 8)
def x_power(exponent: Fraction | int) -> Monomial:
    """Return ``x^exponent``."""
    return Monomial(_trimmed([exponent]))


@cache
def _iterated_log(depth: int) -> Monomial:
    return Monomial(_trimmed([0] * depth + [1]))


def known(c: Expr) -> Expr:
    """Return a coefficient of an exponent, unless it is the unknown rest of one."""
    if varies(c):
        raise Undecided("the terms of an exponent do not end, and its first ones do not decide")
    return c


def expanded(terms: list[Term]) -> list[Term]:
    """Expand the coefficients, and drop those that cancel."""
    return [
        (m, c)
        for m, whole in terms
        if not (c := whole if whole.is_numeric() else whole.expand()).is_trivial_zero()
    ]


def collect(terms: list[Term]) -> list[Term]:
    """Add up the terms of equal order, and sort them from the largest down."""
    if len(terms) < 2:
        return expanded(terms)
    sums: dict[Monomial, Expr] = {}
    for m, c in terms:
        sums[m] = sums[m] + c if m in sums else c
    result: list[Term] = []
    for m in sorted(sums, key=_DESCENDING) if len(sums) > 1 else sums:
        # Exponents that are equal may be written differently.
        if result and (m.exponent or result[-1][0].exponent) and not compare(m, result[-1][0]):
            result[-1] = result[-1][0], result[-1][1] + sums[m]
        else:
            result.append((m, sums[m]))
    return expanded(result)


@remembered_by_value
def logarithm(m: Monomial) -> list[Term]:
    """Return the logarithm, as terms that tend to infinity."""
    logs = [(_iterated_log(k + 1), symbolic(p)) for k, p in enumerate(m.powers) if p]
    return collect(logs + [(large, c.expr) for large, c in m.exponent])


def exponential(terms: Iterable[Term]) -> Monomial:
    """Undo :func:`logarithm`."""
    powers: dict[int, Fraction | int] = {}
    rest = []
    for m, c in collect([*terms]):
        depth, rational = len(m.powers) - 1, as_rational(c)
        if depth > 0 and m == _iterated_log(depth) and rational is not None:
            powers[depth - 1] = fraction(rational)
        elif not constants.is_zero(c):
            rest.append((m, Same(c)))
    dense = (powers.get(k, 0) for k in range(max(powers, default=-1) + 1))
    return Monomial(_trimmed(dense), frozenset(rest))


def _has_real_power(m: Monomial) -> bool:
    """Return whether its exponent holds a logarithm, as that of ``x^pi`` does."""
    return any(
        not large.exponent and not any(large.powers[:-1]) and len(large.powers) > 1
        for large, _ in m.exponent
    )


@remembered_by_value
def product(a: Monomial, b: Monomial) -> Monomial:
    """Multiply."""
    if UNIT in (a, b):
        return b if a == UNIT else a
    if (a.exponent and _has_real_power(a)) or (b.exponent and _has_real_power(b)):
        with unmetered():
            return exponential(logarithm(a) + logarithm(b))
    exponent = a.exponent or b.exponent
    if a.exponent and b.exponent:
        with unmetered():
            exponent = exponential((m, c.expr) for m, c in (*a.exponent, *b.exponent)).exponent
    powers = [p + q for p, q in zip_longest(a.powers, b.powers, fillvalue=0)]
    return Monomial(_trimmed(powers), exponent)


@remembered_by_value
def power(m: Monomial, exponent: Fraction | int) -> Monomial:
    """Raise to a rational power."""
    if m.exponent:
        with unmetered():
            return exponential((large, c * symbolic(exponent)) for large, c in logarithm(m))
    return Monomial(_trimmed([p * mpq(exponent) for p in m.powers]))


@remembered_by_value
def compare(a: Monomial, b: Monomial = UNIT) -> int:
    """Return 1 if ``a/b`` tends to infinity, -1 if it tends to zero, and 0 if it is 1."""
    if a.exponent == b.exponent:
        for p, q in zip_longest(a.powers, b.powers, fillvalue=0):
            if p != q:
                return 1 if p > q else -1
        return 0
    difference = collect(logarithm(a) + [(m, -c) for m, c in logarithm(b)])
    with unmetered():
        return next((sign for _, c in difference if (sign := constants.real_sign(known(c)))), 0)


_DESCENDING: Any = cmp_to_key(lambda a, b: compare(b, a))


def largest(monomials: Iterable[Monomial | None]) -> Monomial | None:
    """Return the largest of those that are given."""
    top = None
    for m in monomials:
        if top is None or (m is not None and compare(m, top) > 0):
            top = m
    return top


def is_beyond_powers(m: Monomial, base: Monomial) -> bool:
    """Return whether one monomial that grows does so faster than every power of another."""
    return compare(logarithm(m)[0][0], logarithm(base)[0][0]) > 0


def as_power_of(m: Monomial, base: Monomial) -> Fraction | None:
    """
    Return the rational ``r`` with ``m = base^r``, if there is one.

    An exponent is taken to be irrational once it is proved to be no fraction of 30 digits.
    """
    if not compare(m):
        return Fraction(0)
    (top, a), (bottom, b) = logarithm(m)[0], logarithm(base)[0]
    if compare(top, bottom):
        return None
    if symbols_in(ratio := simplified(known(a) / known(b))):
        raise NeedsValue(ratio)
    guess = as_rational(ratio) or constants.accurate_ball(ratio, 256).real().mid().exact_rational()
    r = Fraction(fraction(guess)).limit_denominator(10**30)
    return r if constants.is_zero(a - symbolic(r) * b) and not compare(m, power(base, r)) else None


def exponent_of(m: Monomial) -> Expr:
    """Return the real exponent of a power of ``x``."""
    terms = logarithm(m)
    if any(large != _iterated_log(1) for large, _ in terms):
        raise Undecided("the orders of growth could not be ranked")
    return terms[0][1] if terms else SR(0)


def real_power(exponent: Expr) -> Monomial:
    """Undo :func:`exponent_of`."""
    return exponential([(_iterated_log(1), exponent)])


def at_logarithm(m: Monomial) -> Monomial:
    """Substitute ``log x`` for ``x``."""
    shifted = Monomial(_trimmed([0, *m.powers]))
    return product(shifted, exponential((at_logarithm(large), c.expr) for large, c in m.exponent))


def as_function(m: Monomial, x: Expr) -> Expr:
    """Return a monomial as a function of ``x``, with no simplification that needs ``x`` positive."""
    factors = []
    for large, c in m.exponent:
        factors.append((known(c.expr) * as_function(large, x)).exp())
    for p in m.powers:
        factors.append(x ** symbolic(p))
        x = x.log()
    return SR(1).mul(*factors)

"""
The orders of growth on a tail, and numbers for their coefficients.

Let ``h`` be the distance from a finite end, or ``1/|x|``. The first *scales* are ``1/h``, its logarithm, the
logarithm of that, and so on; each further one is ``exp(c*m)`` for an order ``m`` that grows. An *order* is a product
of rational powers of scales. Its logarithm is a sum of simpler orders, which is how two are compared, and how
one that fades is bounded for all ``h`` up to a reach.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cache, cmp_to_key
from typing import Any, TypeAlias

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...expressions.trees import as_rational
from ..expansion.monomials import fraction

BALLS = RealBallField(192)
STEADY = 0
"""The order of a constant."""
_LOGARITHMS = 8
_UNBOUNDED = BALLS(0) ** -1


class LazyConstant:
    """A real constant that is not written as a rational. Its formula is built only if its ball holds 0."""

    __slots__ = ("_formula", "_operands", "_operation", "ball")

    def __init__(self, ball: Ball, operation: Callable[..., Expr], *operands: Coefficient) -> None:
        self.ball, self._operation, self._operands = ball, operation, operands
        self._formula: Expr | None = None

    def formula(self) -> Expr:
        """Return it as an expression."""
        if self._formula is None:
            self._formula = self._operation(*map(formula_of, self._operands)).expand()
        return self._formula


Coefficient: TypeAlias = Any
"""A rational, or a :class:`LazyConstant`."""


def coefficient_of(constant: Expr) -> Coefficient:
    """Return a real constant as a coefficient."""
    if (rational := as_rational(constant)) is not None:
        return rational
    return LazyConstant(BALLS(enclose(constant, BALLS.precision()).real()), lambda: constant)


def formula_of(c: Coefficient) -> Expr:
    """Undo :func:`coefficient_of`."""
    return c.formula() if type(c) is LazyConstant else SR(c)


def ball_of(c: Coefficient) -> Ball:
    """Enclose a coefficient."""
    return c.ball if type(c) is LazyConstant else BALLS(c)


def combined(operation: Callable[[Any, Any], Any], a: Coefficient, b: Coefficient) -> Coefficient:
    """Add, multiply or divide."""
    if type(a) is not LazyConstant and type(b) is not LazyConstant:
        return operation(a, b)
    return LazyConstant(operation(ball_of(a), ball_of(b)), operation, a, b)


def vanishes(c: Coefficient) -> bool:
    """Decide whether a coefficient is 0. The ball of one that is not has its sign afterwards."""
    if type(c) is not LazyConstant:
        return not c
    if not c.ball.is_nonzero():
        if constants.is_zero(c.formula()):
            return True
        c.ball = BALLS(constants.accurate_ball(c.formula()).real())
    return False


def _bound_on_logarithms(exponents: list[tuple[int, Fraction]], reach: Rational) -> Ball:
    """Return a product of powers of ``1/h`` and its logarithms at the reach, if it is seen to fall from there on."""
    least = [1 / BALLS(reach)]
    while len(least) <= exponents[-1][0]:
        least.append(least[-1].log())
    powers = [(k, QQ(e.as_integer_ratio())) for k, e in exponents]
    first, slope = powers[0]
    # This bounds the derivative of its logarithm by that of the first scale.
    slope += sum(e / BALLS.prod(least[first + 1 : k + 1]) for k, e in powers[1:] if e > 0)
    if not (least[-1] > 0 and slope < 0):
        return _UNBOUNDED
    return BALLS.prod(least[k] ** e for k, e in powers)


class Scales:
    """The orders that have come up on one tail. Each is known by a number."""

    def __init__(self) -> None:
        self._exponents: list[dict[int, Fraction]] = [{}]
        self._numbers: dict[frozenset[tuple[int, Fraction]], int] = {frozenset(): STEADY}
        self.times, self.compare = cache(self._times), cache(self._compare)
        self.bound, self.quotient = cache(self._bound), cache(self._quotient)
        self.descending = cmp_to_key(lambda m, n: self.compare(n, m))
        self._logarithms: list[tuple[Coefficient, int]] = [
            (QQ(1), self.scale(k + 1)) for k in range(_LOGARITHMS)
        ]
        self._logarithms.append((QQ(0), STEADY))  # No formula nests so many.

    @property
    def has_exponentials(self) -> bool:
        """Whether a scale has come up that is no logarithm."""
        return len(self._logarithms) > _LOGARITHMS + 1

    def _order(self, exponents: dict[int, Fraction]) -> int:
        exponents = {k: e for k, e in exponents.items() if e}
        number = self._numbers.setdefault(frozenset(exponents.items()), len(self._exponents))
        if number == len(self._exponents):
            self._exponents.append(exponents)
        return number

    def scale(self, k: int, exponent: Fraction | int = 1) -> int:
        """Return a power of one scale; the scale 0 is ``1/h``."""
        return self._order({k: Fraction(exponent)})

    def _times(self, m: int, n: int) -> int:
        a, b = self._exponents[m], self._exponents[n]
        return self._order({k: a.get(k, 0) + b.get(k, Fraction(0)) for k in {*a, *b}})

    def _quotient(self, m: int, n: int) -> int:
        return self.times(m, self.power(n, -1))

    def power(self, m: int, exponent: Fraction | int) -> int:
        """Raise an order to a power."""
        return self._order({k: e * exponent for k, e in self._exponents[m].items()})

    def exponential(self, c: Coefficient, m: int) -> int:
        """Return ``exp(c*m)`` for an order that grows."""
        for k, (rate, n) in enumerate(self._logarithms):
            if n == m and (r := as_rational(formula_of(c) / formula_of(rate))) is not None:
                return self.scale(k, fraction(r))
        self._logarithms.append((c, m))
        return self.scale(len(self._logarithms) - 1)

    def logarithm(self, m: int) -> list[tuple[int, Coefficient]]:
        """Return the terms of the logarithm of an order, the largest first."""
        if _LOGARITHMS in self._exponents[m]:
            raise Undecided("it has too many logarithms within one another")
        terms: dict[int, Coefficient] = {}
        for k, e in self._exponents[m].items():
            rate, n = self._logarithms[k]
            term = combined(operator.mul, rate, QQ(e.as_integer_ratio()))
            terms[n] = combined(operator.add, terms[n], term) if n in terms else term
        return [(n, terms[n]) for n in sorted(terms, key=self.descending) if not vanishes(terms[n])]

    def _compare(self, m: int, n: int) -> int:
        """Return 1, 0 or -1 as ``m/n`` grows, is 1, or fades."""
        if not (exponents := self._exponents[ratio := self.quotient(m, n)]):
            return 0
        if max(exponents) <= _LOGARITHMS:
            return 1 if exponents[min(exponents)] > 0 else -1
        if not (terms := self.logarithm(ratio)):
            raise Undecided("two of its exponentials are one")
        return 1 if ball_of(terms[0][1]) > 0 else -1

    def _bound(self, m: int, reach: Rational) -> Ball:
        """Bound from above an order that does not grow; the ball is not finite if the reach is too long."""
        exponents = sorted(self._exponents[m].items())
        if not exponents:
            return BALLS(1)
        if exponents[-1][0] <= _LOGARITHMS:
            return _bound_on_logarithms(exponents, reach)
        (top, rate), *others = self.logarithm(m)
        slope = ball_of(rate)
        for n, c in others:
            size = self.bound(self.quotient(n, top), reach)
            if not size.is_finite():
                return _UNBOUNDED
            slope += size * ball_of(c) if ball_of(c) > 0 else 0
        inverse = self.bound(self.quotient(STEADY, top), reach)
        if not (slope < 0 and inverse.is_finite()):
            return _UNBOUNDED
        # A larger bound is as good, and the exponential of a huge number has no accurate ball.
        return (slope / inverse.above_abs()).max(BALLS(-(2**40))).exp()

"""
Expansions at an end whose error is bounded on a whole tail, for the elementary functions.

An ordinary expansion tells the sign of a function in the limit. These have exact terms too, so they see through
cancellation, but the rest is at most a known multiple of an order for all ``h`` up to a reach. Where the first
term outweighs all else, the function has no zero. See :mod:`.scales` for ``h`` and the orders.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial, reduce
from math import factorial
from typing import NamedTuple

from sage.arith.misc import binomial
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Polynomial, Rational, Value
from ...base.refusals import Undecided
from ...base.steps import spend
from ...coefficients.symbolic.letters import varies
from ...coefficients.symbolic.radicals import principal_power
from ...coefficients.symbolic.shortening import recognized
from ...curves.transcendental import is_infinite
from ...expressions.trees import HALF, PI, as_rational, kind, parts_of
from ..expansion.elementary import HyperbolicSum, as_hyperbolic_sum
from ..expansion.monomials import fraction
from ..expansion.values import sine_and_cosine
from .scales import (
    BALLS,
    STEADY,
    Coefficient,
    Scales,
    ball_of,
    coefficient_of,
    combined,
    formula_of,
    vanishes,
)
from .taylor import LINE, over_polynomials

_MOST_TERMS = 32
_LONGEST_REACH, _SHORTEST_REACH = QQ(1) / 16, QQ(2) ** -512
_STEEP_REACH = QQ(1) / 4
_ONE = QQ(1)


class _TermsCancel(Exception):
    """All the terms that were kept have cancelled."""


class _ReachTooLong(Exception):
    """A series may not converge on the whole tail."""


class Majorized(NamedTuple):
    """A sum of terms, the largest first, and a rest that is at most ``size`` times a smaller ``order``."""

    terms: list[tuple[int, Coefficient]]
    order: int | None = None
    size: Ball = BALLS(0)


class _Arithmetic:
    """Expansions with so many terms, on a tail with some reach."""

    def __init__(
        self, scales: Scales, value: Value, side: int, count: int, reach: Rational
    ) -> None:
        self._scales, self._count, self._reach = scales, count, reach
        self._value, self._side = value, side
        self._known: dict[int, tuple[Expr, Majorized]] = {}

    def _within(self, sizes: Iterable[tuple[int, Ball]], order: int) -> Ball:
        """Bound a sum of orders by a multiple of one that is no smaller."""
        bound, quotient = self._scales.bound, self._scales.quotient
        total = sum((size * bound(quotient(m, order), self._reach) for m, size in sizes), BALLS(0))
        if not total.is_finite():
            raise _ReachTooLong
        return total

    def _gathered(
        self, terms: Iterable[tuple[int, Coefficient]], rests: list[tuple[int, Ball]]
    ) -> Majorized:
        scales, sums = self._scales, dict[int, Coefficient]()
        for m, c in terms:
            sums[m] = combined(operator.add, sums[m], c) if m in sums else c
        spend(2 + len(sums) // 4)
        order = min((m for m, _ in rests), key=scales.descending, default=None)
        kept: list[tuple[int, Coefficient]] = []
        for m in sorted(sums, key=scales.descending):
            if order is not None and scales.compare(m, order) <= 0:
                rests.append((m, abs(ball_of(sums[m]))))
            elif len(kept) == self._count:
                rests.append((order := m, abs(ball_of(sums[m]))))
            elif not vanishes(sums[m]):
                kept.append((m, sums[m]))
        return (
            Majorized(kept) if order is None else Majorized(kept, order, self._within(rests, order))
        )

    def _sum(self, parts: Iterable[Majorized]) -> Majorized:
        parts = list(parts)
        rests = [(f.order, f.size) for f in parts if f.order is not None]
        return self._gathered((term for f in parts for term in f.terms), rests)

    def _product(self, f: Majorized, g: Majorized) -> Majorized:
        times = self._scales.times
        rests = [
            (times(a.order, m), a.size * size)
            for a, sizes in ((f, _sizes(g)), (g, _sizes(Majorized(f.terms))))
            if a.order is not None
            for m, size in sizes
        ]
        spend(len(f.terms) * len(g.terms) // 8)
        terms = (
            (times(m, n), combined(operator.mul, a, b)) for m, a in f.terms for n, b in g.terms
        )
        return self._gathered(terms, rests)

    def _series(
        self,
        small: Majorized,
        coefficient: Callable[[int], Rational],
        rest: Callable[[Ball], Ball] = lambda radius: 1 / (1 - radius),
    ) -> Majorized:
        """
        Put what fades into a power series that converges on the unit disc.

        After ``n`` terms, what is left of that is at most ``rest(radius)*|z|^n`` for ``|z| <= radius``.
        """
        if not (sizes := _sizes(small)):
            return _constant(coefficient(0))
        if not (radius := self._within(sizes, STEADY)) < 1:
            raise _ReachTooLong
        top, n = sizes[0][0], self._count
        size = rest(radius) * self._within(sizes, top) ** n
        parts = [Majorized([], self._scales.power(top, n), size)]
        power = _constant(_ONE)
        for k in range(n):
            power = self._product(power, small) if k else power
            parts.append(self._product(power, _constant(coefficient(k))))
        return self._sum(parts)

    def _factored(self, f: Majorized) -> tuple[int, Coefficient, Majorized]:
        """Write a function as ``c*m*(1 + small)``."""
        if not f.terms:
            raise _TermsCancel
        (m, c), *others = f.terms
        inverse = self._scales.quotient(STEADY, m), combined(operator.truediv, _ONE, c)
        return m, c, self._product(f._replace(terms=others), Majorized([inverse]))

    def _parted(self, f: Majorized) -> tuple[list[tuple[int, Coefficient]], Expr, Majorized]:
        """Return the terms that grow, the constant, and what fades."""
        compare = self._scales.compare
        if f.order is not None and compare(f.order, STEADY) >= 0:
            raise _TermsCancel
        large, small = ([t for t in f.terms if compare(t[0], STEADY) == k] for k in (1, -1))
        constant = formula_of(dict(f.terms).get(STEADY, QQ(0)))
        return large, recognized(constant), f._replace(terms=small)

    def _power(self, f: Majorized, r: Rational) -> Majorized:
        """A root of a negative function is the real one."""
        if r.is_integer() and 0 < r <= 4:
            return reduce(self._product, [f] * int(r))
        m, c, small = self._factored(f)
        if r == -1:
            factor = combined(operator.truediv, _ONE, c)
        else:
            sign = 1 if ball_of(c) > 0 else -1
            size = recognized(sign * formula_of(c))
            size = size**r if r.is_integer() else principal_power(size, r)
            factor = coefficient_of(sign ** (r.numerator() % 2) * size)
        n = self._count
        series = self._series(
            small,
            lambda k: QQ(binomial(r, k)),
            lambda radius: abs(binomial(r, n)) * (1 + radius if r > n else 1 - radius) ** (r - n),
        )
        return self._product(series, Majorized([(self._scales.power(m, fraction(r)), factor)]))

    def _exp(self, f: Majorized) -> Majorized:
        compare = self._scales.compare
        if f.order is not None and compare(f.order, STEADY) > 0:
            m, c, small = self._factored(f)
            if ball_of(c) < 0 and self._count > 2:
                # The terms of the exponent may never end, but it is below half of the first.
                if not 2 * self._within(_sizes(small), STEADY) < 1:
                    raise _ReachTooLong
                order = self._scales.exponential(combined(operator.truediv, c, QQ(2)), m)
                return Majorized([], order, BALLS(1))
        large, constant, small = self._parted(f)
        orders = (self._scales.exponential(c, m) for m, c in large)
        first = reduce(self._scales.times, orders, STEADY), coefficient_of(constant.exp())
        return self._product(self._series(small, lambda k: _ONE / factorial(k)), Majorized([first]))

    def _log(self, f: Majorized) -> Majorized:
        m, c, small = self._factored(f)
        first = [
            *self._scales.logarithm(m),
            (STEADY, coefficient_of(recognized(formula_of(c)).log())),
        ]
        # This proves that each logarithm of 1/h in them is positive on the whole tail.
        self._within([(self._scales.quotient(STEADY, n), BALLS(1)) for n, _ in first], STEADY)
        series = self._series(small, lambda k: QQ((-((-1) ** k), k)) if k else QQ(0))
        return self._sum([Majorized(first), series])

    def _arctan(self, f: Majorized, angle: Expr | None = None) -> Majorized:
        """The ``angle`` is its limit, if that has a better form."""
        if f.terms and self._scales.compare(f.terms[0][0], STEADY) > 0:
            angle = PI / 2 if ball_of(f.terms[0][1]) > 0 else -PI / 2
            small = self._product(self._power(f, -_ONE), _constant(-_ONE))
        else:
            _, constant, small = self._parted(f)
            angle = constant.arctan() if angle is None else angle
            if not constant.is_trivial_zero():
                scaled = self._product(f, _constant(coefficient_of(constant)))
                small = self._product(
                    small, self._power(self._sum([_constant(_ONE), scaled]), -_ONE)
                )
        series = self._series(small, lambda k: QQ(((-1) ** (k // 2), k)) if k % 2 else QQ(0))
        return self._sum([Majorized([(STEADY, coefficient_of(recognized(angle)))]), series])

    def _arcsin(self, f: Majorized) -> Majorized:
        square = self._product(self._product(f, f), _constant(-_ONE))
        secant = self._power(self._sum([_constant(_ONE), square]), -HALF)
        return self._arctan(self._product(f, secant), self._parted(f)[1].arcsin())

    def _wave(self, f: Majorized, quarter: int) -> Majorized:
        """Return the sine, or after a ``quarter`` of a turn the cosine."""
        if f.terms and self._scales.compare(f.terms[0][0], STEADY) > 0:
            return Majorized([], STEADY, BALLS(1))
        _, constant, small = self._parted(f)
        sine, cosine = sine_and_cosine(constant)
        factors = (cosine, -sine) if quarter else (sine, cosine)

        def part(parity: int) -> Majorized:
            series = self._series(
                small, lambda k: QQ((int(k % 2 == parity) * (-1) ** (k // 2), factorial(k)))
            )
            return self._product(series, _constant(coefficient_of(factors[parity])))

        return self._sum(map(part, (0, 1)))

    def _polynomial(self, p: Polynomial) -> Majorized:
        """Its terms are all kept, so that they cancel exactly."""
        scale, step = self._scales.scale, self._side * LINE.gen()
        if is_infinite(self._value):
            return Majorized([(scale(0, k), c) for k, c in sorted(p(step).dict().items())[::-1]])
        if (centre := as_rational(SR(self._value))) is not None:
            shifted = sorted(p(centre + step).dict().items())
            return Majorized([(scale(0, -k), c) for k, c in shifted])
        terms, centre = [], coefficient_of(self._value)
        for k in range(p.degree() + 1):
            c = p.leading_coefficient()
            for a in p.list()[-2::-1]:
                c = combined(operator.add, combined(operator.mul, c, centre), a)
            terms.append((scale(0, -k), c))
            p = p.derivative() * self._side / (k + 1)
        return self._gathered(terms, [])

    def _by_conjugate(self, total: HyperbolicSum) -> Majorized | None:
        """Divide the norm by ``a - b``, where the terms of ``a + b`` would cancel."""
        a, b = self(total.a), self(total.b)
        if not (a.terms and b.terms and ball_of(a.terms[0][1]) * ball_of(b.terms[0][1]) < 0):
            return None
        difference = self._sum([a, self._product(b, _constant(-_ONE))])
        return self._product(self._power(difference, -_ONE), _constant(coefficient_of(total.norm)))

    def __call__(self, expr: Expr) -> Majorized:
        if id(expr) not in self._known:
            total = as_hyperbolic_sum(expr)
            parts = (
                reduce(self._product, map(self._factor, factors), self._polynomial(p))
                for p, factors in over_polynomials(expr)
            )
            self._known[id(expr)] = expr, (total and self._by_conjugate(total)) or self._sum(parts)
        return self._known[id(expr)][1]

    def _factor(self, expr: Expr) -> Majorized:
        if kind(expr) == "add":
            return self(expr)
        if id(expr) not in self._known:
            self._known[id(expr)] = expr, self._call(expr)
        return self._known[id(expr)][1]

    def _call(self, expr: Expr) -> Majorized:
        if not varies(expr):
            return _constant(coefficient_of(expr))
        name, operands = kind(expr), parts_of(expr)
        if name == "odd_root":
            return self._power(self(operands[1]), 1 / QQ(operands[0]))
        if name == "pow" and (r := as_rational(operands[1])) is not None:
            return self._power(self(operands[0]), r)
        if name == "pow":
            return self._exp(self._product(self(operands[1]), self._log(self(operands[0]))))
        if name in ("sin", "cos"):
            return self._wave(self(operands[0]), int(name == "cos"))
        if name == "abs":
            u = self(operands[0])
            self._power(u, -_ONE)  # This proves that it keeps its sign.
            return self._product(u, _constant(_ONE if ball_of(u.terms[0][1]) > 0 else -_ONE))
        rules = {"exp": self._exp, "log": self._log, "arctan": self._arctan, "arcsin": self._arcsin}
        if name not in rules:
            raise Undecided(f"the function {name} is not elementary")
        return rules[name](self(operands[0]))


def _constant(c: Coefficient) -> Majorized:
    return Majorized([] if vanishes(c) else [(STEADY, c)])


def _sizes(f: Majorized) -> list[tuple[int, Ball]]:
    rest = [] if f.order is None else [(f.order, f.size)]
    return [*((m, abs(ball_of(c))) for m, c in f.terms), *rest]


class Majorants:
    """The elementary functions at one end. Each part of a function must be real and analytic there."""

    def __init__(self, value: Value, side: int) -> None:
        self._value, self._side, self._scales = value, side, Scales()

    def test_for(self, function: Expr) -> Callable[[Rational], bool] | None:
        """Return a test that proves of short reaches that the function has no zero within them, if one is found."""
        count, longest, found = 2, _LONGEST_REACH, None
        while count <= _MOST_TERMS and longest >= _SHORTEST_REACH:
            try:
                f = _Arithmetic(self._scales, self._value, self._side, count, longest)(function)
            except _TermsCancel:
                f = Majorized([])
            except _ReachTooLong:
                longest **= 2
                continue
            if f.terms:
                # A first term that barely survived leads only far out, and halving is slow where terms cancel.
                is_last = found is not None or len(f.terms) > 2 or count > _MOST_TERMS // 4
                found = partial(self._is_led, f, longest)
                if is_last or found(longest / 16):
                    break
            count *= 2
        if found is None or not (self._scales.has_exponentials and found(_LONGEST_REACH)):
            return found
        # Halving is slow where an exponential is steep, so a longer tail is worth another attempt.
        with suppress(_TermsCancel, _ReachTooLong):
            f = _Arithmetic(self._scales, self._value, self._side, count, _STEEP_REACH)(function)
            if f.terms:
                return lambda reach: found(reach) or self._is_led(f, _STEEP_REACH, reach)
        return found

    def _is_led(self, f: Majorized, longest: Rational, reach: Rational) -> bool:
        (top, first), *others = _sizes(f)
        scales = self._scales
        bounds = (size * scales.bound(scales.quotient(m, top), reach) for m, size in others)
        return bool(reach <= longest and sum(bounds, BALLS(0)) < first)

"""
Interval arithmetic on a whole tail, which reaches up to a pole or to infinity.

Let ``h`` be the distance from a finite end, or ``1/|x|``. A function is known by intervals that hold
``f/h^k`` on the tail, for some ``k``; they may be unbounded. So ``x - log(x)`` is seen to be positive,
which the values of its terms do not show.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.real_mpfi import RealIntervalField

from ...base.aliases import Ball, Expr, Rational, Value
from ...base.steps import spend
from ...coefficients.symbolic.enclosures import enclose, is_finite
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER, is_infinite
from ...expressions.catalogue import FAR_OUT, FUNCTIONS, GrowthBound, operands_of
from ...expressions.trees import Same, as_rational, dense, kind, parts_of
from ..expansion.monomials import fraction

GrowthInterval: TypeAlias = Any
Order: TypeAlias = Fraction | int
_BITS = 128
_REALS, _BALLS = RealIntervalField(_BITS), ComplexBallField(_BITS)
_LINE, _HALF_LINE, _UNIT = _REALS(-Infinity, Infinity), _REALS(0, Infinity), _REALS(-1, 1)
_HUGE = _BALLS.base()(2) ** 2**40
_LARGEST = 2**16
"""Beyond this, Arb may take long on a special function."""
_ON_INTERVALS = {
    "exp": lambda z: z.exp(),
    "log": lambda z: _logarithm(z),
    "arctan": lambda z: z.arctan(),
    "arcsin": lambda z: z.intersection(_UNIT).arcsin() if z.overlaps(_UNIT) else _LINE,
}


def _meet(a: GrowthInterval, b: GrowthInterval) -> GrowthInterval:
    return a.intersection(b) if a.overlaps(b) else a


def _real(ball: Ball) -> GrowthInterval:
    is_known = is_finite(ball) and ball.imag().contains_zero() and abs(ball) < _HUGE
    return _REALS(ball.real()) if is_known else _LINE


def _logarithm(z: GrowthInterval) -> GrowthInterval:
    """The part of ``z`` below 0 is excess, since the function is real."""
    return _LINE if z.lower() < 0 and z.upper() <= 0 else _meet(z, _HALF_LINE).log()


def _raised(z: GrowthInterval, r: Order, is_odd_root: bool = False) -> GrowthInterval:
    if r < 0:
        return ~_raised(z, -r)
    if r.denominator == 1:
        return (z if r % 2 else abs(z)) ** int(r)
    if is_odd_root:
        ends = (end.sign() * _raised(abs(_REALS(end)), r) for end in z.endpoints())
        return reduce(lambda a, b: a.union(b), ends)
    return (_logarithm(z) * r.numerator / r.denominator).exp()


@lru_cache(maxsize=256)
def _power_of_h(reach: Rational, k: Order) -> GrowthInterval:
    return _raised(_REALS(0, reach), k)


class Range:
    """What is known of a real function for ``0 < h <= reach``."""

    def __init__(
        self,
        reach: Rational,
        bounds: Iterable[tuple[Order, GrowthInterval]],
        has_no_zero: bool = False,
    ) -> None:
        """A pair ``(k, b)`` says that ``f/h^k`` lies in ``b``."""
        self.reach, self.has_no_zero = reach, has_no_zero
        self.bounds: dict[Order, GrowthInterval] = {}
        for k, b in bounds:
            spend(3)
            known = self.bounds.get(k)
            self.bounds[k] = b = b if known is None else _meet(b, known)
            if not b.contains_zero():
                self.has_no_zero = True
                # This is the exact order, so no other bound adds to it.
                if not b.magnitude().is_infinity():
                    self.bounds = {k: b}
                    break

    def over(self, k: Order) -> GrowthInterval:
        """Enclose ``f/h^k``."""
        spend(len(self.bounds))
        moved = (
            b if j == k else b * _power_of_h(self.reach, j - k) for j, b in self.bounds.items()
        )
        return reduce(_meet, moved, next(moved, _LINE))

    def __add__(self, other: Range) -> Range:
        orders = sorted({*self.bounds, *other.bounds})
        result = Range(self.reach, ((k, self.over(k) + other.over(k)) for k in orders))
        if not result.has_no_zero and (self.has_no_zero or other.has_no_zero):
            both = self.over(0).union(other.over(0))
            result.has_no_zero = both.lower() >= 0 or both.upper() <= 0
        return result

    def __mul__(self, other: Range) -> Range:
        pairs = ((j + k, a * b) for j, a in self.bounds.items() for k, b in other.bounds.items())
        return Range(self.reach, pairs, self.has_no_zero and other.has_no_zero)

    def raised(self, r: Order, is_odd_root: bool = False) -> Range:
        """Return a power that is known to be real and finite."""
        pairs = ((k * r, _raised(b, r, is_odd_root)) for k, b in self.bounds.items())
        return Range(self.reach, pairs, self.has_no_zero or r < 0)

    def __abs__(self) -> Range:
        return Range(self.reach, ((k, abs(b)) for k, b in self.bounds.items()), self.has_no_zero)

    def constant(self, b: GrowthInterval, has_no_zero: bool = False) -> Range:
        """Return the range of another function on this tail, whose values lie in an interval."""
        return Range(self.reach, [(0, b)], has_no_zero)

    def __and__(self, other: Range) -> Range:
        pairs = [*self.bounds.items(), *other.bounds.items()]
        return Range(self.reach, pairs, self.has_no_zero or other.has_no_zero)


def _by_growth_bound(
    bound: GrowthBound, u: Range, x: GrowthInterval, value: GrowthInterval
) -> Range:
    """Bound a function of ``u``, given its value at a point ``x`` that is no farther out than ``u``."""
    limit = _real(enclose(bound.limit, _BITS))
    ratio = (value - limit) / _raised(abs(x), bound.power)
    factor = {1: _REALS(1, Infinity), -1: _REALS(0, 1)}.get(bound.trend)
    gap = u.constant(2 * _UNIT) if factor is None else u.constant(ratio * factor, True)
    gap *= abs(u).raised(bound.power)
    return gap if bound.limit.is_trivial_zero() else gap + u.constant(limit)


def _applied(name: str, orders: list[Rational], u: Range) -> Range:
    """Apply a function of the catalogue."""
    if name == "abs":
        return abs(u)
    if name == "floor":
        return u + u.constant(_REALS(-1, 0))
    if name == "odd_root":
        return u.raised(Fraction(1, int(orders[0])), True)
    z, entry = u.over(0), FUNCTIONS[name]
    if name == "log" and z.upper() * FAR_OUT < 1:
        return _applied(name, orders, abs(u).raised(-1)) * u.constant(_REALS(-1))

    def by_balls(z: GrowthInterval) -> GrowthInterval:
        spend(10)
        return _real(entry.ball(*orders, _BALLS(z))) if entry.ball else _LINE

    if name in _ON_INTERVALS:
        values = _ON_INTERVALS[name](z)
    else:
        values = by_balls(z) if z.magnitude() < _LARGEST else _LINE
    result = u.constant(_meet(values, _UNIT) if name in ("sin", "cos") else values, name == "exp")
    if z.mignitude() >= FAR_OUT:
        sign = 1 if z.lower() > 0 else -1
        x = sign * _REALS(min(z.mignitude(), _LARGEST))
        for bound in entry.growth_bounds(*orders, sign):
            result &= _by_growth_bound(bound, u, x, by_balls(x))
    return result


class Ranges:
    """The ranges of functions near one end. Each part of a function must be real and finite there."""

    def __init__(self, value: Value, side: int) -> None:
        self._value, self._side = value, side
        self._polynomials: dict[Same, list[tuple[int, GrowthInterval]] | None] = {}

    def beyond(self, function: Expr, x: Rational) -> Range:
        """Return the range of a function between ``x`` and the end."""
        if not is_infinite(self._value):
            distance = abs(enclose(self._value, _BITS) - x)
            return self._of(function, distance.upper().exact_rational())
        return self._of(function, 1 / abs(x)) if x * self._side > 0 else Range(abs(x), [])

    def _in_powers(self, expr: Expr) -> list[tuple[int, GrowthInterval]] | None:
        """Write a polynomial in ``h``, so that its terms cancel exactly."""
        if (key := Same(expr)) not in self._polynomials:
            terms = None
            if not varies(expr):
                terms = [(0, expr)]
            elif is_infinite(self._value):
                terms = [(-1, self._side * expr / PARAMETER)] if expr.is_symbol() else None
            elif expr.is_symbol() or (expr.is_polynomial(PARAMETER) and expr.degree(PARAMETER) < 9):
                moved = expr.subs({PARAMETER: self._value + self._side * PARAMETER})
                terms = [*enumerate(dense(moved, PARAMETER))]
            self._polynomials[key] = terms and [
                (k, _real(enclose(c, _BITS))) for k, c in terms if not c.is_trivial_zero()
            ]
        return self._polynomials[key]

    def _of(self, expr: Expr, reach: Rational) -> Range:
        if terms := self._in_powers(expr):
            return reduce(operator.add, (Range(reach, [term]) for term in terms))
        name = kind(expr)
        if name in ("add", "mul"):
            parts = (self._of(part, reach) for part in parts_of(expr))
            return reduce(getattr(operator, name), parts)
        if name == "pow":
            base, exponent = parts_of(expr)
            if (r := as_rational(exponent)) is not None:
                return self._of(base, reach).raised(fraction(r))
            return _applied(
                "exp", [], self._of(exponent, reach) * _applied("log", [], self._of(base, reach))
            )
        if name not in FUNCTIONS or FUNCTIONS[name].rule is not None:
            return Range(reach, [])
        *orders, argument = operands_of(expr)
        if None in (numbers := [*map(as_rational, orders)]):
            return Range(reach, [])
        return _applied(name, numbers, self._of(argument, reach))

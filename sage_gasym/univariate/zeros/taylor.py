"""
Enclosures of a function and of its derivatives on an interval, by Taylor's theorem with Arb's power series.

A ball that is put into a formula overestimates it in proportion to its width. The series at the centre, with a
last coefficient for the whole interval, does so by a high power of the width, however the terms cancel.
"""

from __future__ import annotations

import operator
from contextlib import suppress
from functools import cache, reduce
from math import factorial

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ...base.aliases import Ball, Expr, Polynomial, Rational, Ring
from ...base.steps import spend
from ...coefficients.symbolic.enclosures import enclose, evaluator
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER
from ...expressions.caches import remembered, remembered_by_identity, remembered_by_value
from ...expressions.calculus import derivative_of
from ...expressions.trees import (
    HALF,
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    name_of,
    parts_of,
    rebuild,
    summands,
)

LINE = QQ["x"]
_UNKNOWN = ComplexBallField(53).base()(0) ** -1
_HIGHEST_DENSE = 200
_TAME = {*"leaf add mul pow exp log arctan arcsin abs odd_root".split()}


@remembered_by_identity
def _varying_kinds(expr: Expr) -> frozenset[str]:
    if not varies(expr):
        return frozenset()
    return frozenset([kind(expr)]).union(*map(_varying_kinds, parts_of(expr)))


def is_tame(function: Expr) -> bool:
    """Return whether it is elementary and has no wave. Then it has finitely many zeros."""
    return _varying_kinds(function) <= _TAME


def is_elementary(function: Expr) -> bool:
    """Return whether no special function is applied to the variable."""
    return _varying_kinds(function) <= _TAME | {"sin", "cos"}


@remembered_by_identity
def over_polynomials(expr: Expr) -> list[tuple[Polynomial, list[Expr]]]:
    """Write a function as a sum of products, each of a rational polynomial and of some other factors."""
    groups: dict[frozenset[int], tuple[Polynomial, list[Expr]]] = {}
    for term in summands(expr):
        p, others = LINE.one(), []
        for factor in factors_in(term):
            n = integer_exponent(factor) or 1
            base = parts_of(factor)[0] if 1 < n <= _HIGHEST_DENSE else factor
            if (rational := as_rational(factor)) is not None:
                p *= rational
            elif base.is_symbol():
                p = p.shift(n)
            else:
                others.append(factor)
        key = frozenset(map(id, others))
        groups[key] = (groups[key][0] + p if key in groups else p), others
    return [*groups.values()]


@remembered
def _outer_derivative(call: Expr, order: int) -> Expr:
    if order:
        return derivative_of(_outer_derivative(call, order - 1), PARAMETER)
    return rebuild(call, [*parts_of(call)[:-1], PARAMETER])


def _is_narrower(a: Ball, b: Ball) -> bool:
    """A radius may be too large for a floating-point number."""
    return bool(a.real().rad_as_ball() < b.real().rad_as_ball())


@cache
def _series_ring(field: Ring) -> Ring:
    return field["x"]


@remembered_by_value
def _with_balls(p: Polynomial, bits: int) -> Polynomial:
    return _series_ring(ComplexBallField(bits))(p)


class _NoSeries(Exception):
    """A part may not be analytic on the ball."""


class _SeriesAt:
    """The first ``n`` Taylor coefficients of functions, for all centres in a real ball."""

    def __init__(self, centre: Ball, n: int, middle: _SeriesAt | None = None) -> None:
        """The series at the ``middle`` of the ball keep the arguments of functions from being overestimated."""
        self._field, self._n, self._middle = centre.parent(), n, middle
        self._ball = centre
        self._ring = _series_ring(self._field)
        self._variable = self._ring([centre, 1])
        self._known: dict[int, tuple[Expr, Polynomial]] = {}

    def _times(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return f._mul_trunc_(g, self._n)

    def __call__(self, expr: Expr) -> Polynomial:
        if id(expr) not in self._known:
            groups = over_polynomials(expr)
            spend(len(groups) // 2)
            products = (
                reduce(self._times, map(self._factor, factors), self._polynomial(p))
                for p, factors in groups
            )
            series = reduce(operator.add, products)
            is_plain = sum(len(factors) + (p.degree() > 0) for p, factors in groups) < 2
            self._known[id(expr)] = (
                expr,
                series if is_plain else self._narrowed(expr, series),
            )
        return self._known[id(expr)][1]

    def _narrowed(self, expr: Expr, series: Polynomial) -> Polynomial:
        if self._middle is None:
            return series
        n, exact = self._n, self._middle(expr)
        model = self._ring([*(self._field(exact[k]) for k in range(n - 1)), series[n - 1]])
        other = model.compose_trunc(self._ring([self._ball - self._middle._ball, 1]), n)
        pairs = ((series[k], other[k]) for k in range(n))
        return self._ring([b if _is_narrower(b, a) else a for a, b in pairs])

    def _polynomial(self, p: Polynomial) -> Polynomial:
        own = _with_balls(p, self._field.precision())
        return own if p.degree() < 1 else own.compose_trunc(self._variable, self._n)

    def _factor(self, expr: Expr) -> Polynomial:
        if id(expr) not in self._known:
            if not varies(expr):
                series = self._ring(enclose(expr, self._field.precision()))
            else:
                series = self(expr) if kind(expr) == "add" else self._call(expr)
            self._known[id(expr)] = expr, series
        return self._known[id(expr)][1]

    def _sign(self, u: Polynomial) -> int:
        if not u[0].real().is_nonzero():
            raise _NoSeries
        return 1 if u[0].real() > 0 else -1

    def _log(self, u: Polynomial) -> Polynomial:
        if self._sign(u) < 0:
            raise _NoSeries
        return u._log_series(self._n)

    def _power(self, u: Polynomial, r: Rational) -> Polynomial:
        if not r.is_integer():
            return (self._log(u) * self._field(r))._exp_series(self._n)
        if r < 0:
            self._sign(u)
            u = u.inverse_series_trunc(self._n)
        return u._power_trunc(int(abs(r)), self._n)

    def _integral(self, value: Ball, slope: Polynomial, u: Polynomial) -> Polynomial:
        inner = self._times(slope, self._ring([k * u[k] for k in range(1, self._n)]))
        return self._ring([value, *(inner[k - 1] / k for k in range(1, self._n))])

    def _call(self, expr: Expr) -> Polynomial:
        name, operands, n = kind(expr), parts_of(expr), self._n
        spend(1)
        if name == "pow":
            base, exponent = operands
            # The ball of a large power holds 0, so its reciprocal is taken in the exponent.
            if kind(base) == "pow" and varies(parts_of(base)[1]):
                base, exponent = parts_of(base)[0], parts_of(base)[1] * exponent
            if (r := as_rational(exponent)) is not None:
                return self._power(self(base), r)
            return self._times(self._log(self(base)), self(exponent))._exp_series(n)
        u = self(operands[-1])
        if name == "exp":
            return u._exp_series(n)
        if name == "log":
            return self._log(u)
        if name in ("abs", "odd_root"):
            sign = self._sign(u)
            return sign * (u if name == "abs" else self._power(sign * u, 1 / QQ(operands[0])))
        if name == "arctan":
            return self._integral(u[0].arctan(), self._power(1 + self._times(u, u), QQ(-1)), u)
        if name == "arcsin":
            return self._integral(u[0].arcsin(), self._power(self._times(1 - u, 1 + u), -HALF), u)
        if name in ("sin", "cos"):
            sine, cosine = u[0].sin(), u[0].cos()
            cycle = sine, cosine, -sine, -cosine
            values = [cycle[(k + (name == "cos")) % 4] for k in range(n)]
        elif any(map(varies, operands[:-1])):
            raise _NoSeries
        else:
            at, bits = {name_of(PARAMETER): u[0]}, self._field.precision()
            values = [evaluator(_outer_derivative(expr, k), bits, True)(at) for k in range(n)]
        outer = self._ring([value / factorial(k) for k, value in enumerate(values)])
        return outer.compose_trunc(self._ring([0, *u.list()[1:]]), n)


def _coefficients(function: Expr, at: _SeriesAt, count: int) -> list[Ball]:
    spend(4)
    with suppress(_NoSeries):
        series = at(function)
        values = (series[k] for k in range(count))
        return [z.real() if z.imag().contains_zero() else _UNKNOWN for z in values]
    return [_UNKNOWN] * count


def taylor_at(function: Expr, x: Rational, count: int, bits: int) -> list[Ball]:
    """Enclose the first Taylor coefficients of a real function at a point."""
    return _coefficients(function, _SeriesAt(ComplexBallField(bits)(x), count), count)


def taylor_on(function: Expr, low: Rational, high: Rational, count: int, bits: int) -> list[Ball]:
    """Enclose them for all points of an interval. They are not finite if the function may not be analytic there."""
    field = ComplexBallField(bits)
    ball = field(field.base()(low).union(field.base()(high)))
    middle = _SeriesAt(field((low + high) / 2), count) if count > 1 else None
    return _coefficients(function, _SeriesAt(ball, count, middle), count)

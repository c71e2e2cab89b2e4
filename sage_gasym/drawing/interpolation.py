r"""
Polynomials that follow a real formula within a proved distance.

Let a formula be analytic within `R r` of the middle of an interval of radius `r`, and there differ from some
constant by at most `M`. By Cauchy's estimate, the polynomial through its values at `n` points of Chebyshev is then
within `2 M (2 R - 2)^{-n}` of it. So one ball gives the bound, and it may be very crude.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ..base.aliases import Array, Ball, Expr, Rational
from ..coefficients.symbolic.enclosures import enclose, is_finite
from ..curves.transcendental import PARAMETER
from ..expressions.calculus import derivative_of
from ..expressions.catalogue import FUNCTIONS, operands_of
from ..expressions.trees import as_rational, kind, kinds_in, parts_of, symbols_in
from ..real.intervals import LARGEST_ARGUMENT, spelled_out

Continuation: TypeAlias = Callable[[Ball], Ball]
"""It encloses the analytic function that is a formula on the real line; it is not finite if there may be none."""
NODES = 16
_REACHES = 3, 12, 96
_MOST_BITS = 2048
_ORDERS = 4
_TINY, _HUGE = QQ(2) ** -1000, QQ(2) ** 1000
_SMOOTH = {"leaf", "add", "mul", "pow", "exp", "log", "sin", "cos", "tan", "arctan", "arcsin"}
_ON_THE_RIGHT = "bessel_J", "bessel_Y", "cos_integral", "Ei", "log_gamma"
"""These functions of a real argument are analytic in the right half plane, as Arb has them."""
_ANGLES = np.pi * (np.arange(NODES) + 0.5) / NODES
_TO_COEFFICIENTS = np.cos(np.outer(np.arange(NODES), _ANGLES)) * 2 / NODES
_TO_COEFFICIENTS[0] /= 2


def _nothing(z: Ball) -> Ball:
    return z.parent()(0) ** -1


def _radius(z: Ball) -> float:
    """Arb's exponents have no bound, unlike those of the numbers to which it converts."""
    return float(z.add_error(_TINY).rad()) if abs(z) < _HUGE else inf


def _root(r: Rational, z: Ball) -> Ball:
    if r.denominator() % 2 and z.real() < 0:
        return (-1) ** (r.numerator() % 2) * _root(r, -z)
    if r.denominator() == 2:
        return z.sqrt(analytic=True) ** r.numerator()
    return (z.log(analytic=True) * r).exp()


def _call(name: str, orders: list[Rational], z: Ball) -> Ball:
    entry = FUNCTIONS[name]
    if entry.ball is None or not is_finite(z):
        return _nothing(z)
    if not entry.is_real_only and entry.far is None:
        return entry.ball(z, analytic=True) if entry.has_cut else entry.ball(z)
    x = z.real()
    if name == "abs":
        return z if x > 0 else -z if x < 0 else _nothing(z)
    if name == "floor":
        return z.parent()(step) if (step := x.floor()).is_exact() else _nothing(z)
    if name == "odd_root":
        return _root(1 / orders[0], z)
    if name == "lambert_w" and x > -x.parent()(-1).exp() and (orders[0] == 0 or x < 0):
        value = entry.ball(*orders, z)
        # The branch -1 is real on its cut, so below that it is continued by its mirror image.
        mirrored = value.imag().union(-value.imag())
        return z.parent()(value.real(), 0 if z.imag().is_zero() else mirrored)
    is_entire = name == "bessel_J" and orders[0].is_integer()
    is_analytic = not entry.is_real_only or is_entire or (name in _ON_THE_RIGHT and x > 0)
    is_cheap = abs(z) < LARGEST_ARGUMENT and _radius(z) < 8
    return (
        entry.ball(*orders, z) if is_cheap and (is_analytic or z.imag().is_zero()) else _nothing(z)
    )


def centred(expr: Expr, bits: int, orders: int = _ORDERS) -> Continuation:
    """Do as :func:`continuation`, and where the terms of a sum cancel to 0, use the mean value theorem."""
    plain = continuation(expr, bits)
    if not orders or kind(expr) != "add" or not kinds_in(expr) <= _SMOOTH:
        return plain
    slope = cache(lambda: centred(derivative_of(expr, PARAMETER), bits, orders - 1))

    def run(z: Ball) -> Ball:
        value = plain(z)
        if not is_finite(value) or (orders == _ORDERS and not value.real().contains_zero()):
            return value
        middle = z.squash()
        other = plain(middle) + slope()(z) * (z - middle)
        return other if is_finite(other) and _radius(other) < _radius(value) else value

    return run


def continuation(expr: Expr, bits: int) -> Continuation:
    """Compile a formula in the real reading."""
    if not symbols_in(expr):
        value = enclose(expr, bits)
        return lambda _: value
    name, parts = kind(expr), parts_of(expr)
    if name == "leaf":
        return lambda z: z
    if name in ("add", "mul"):
        runs, combine = [continuation(part, bits) for part in parts], getattr(operator, name)
        return lambda z: reduce(combine, [run(z) for run in runs])
    if name == "pow":
        r = as_rational(parts[1])
        is_natural = r is not None and r.is_integer() and r > 0
        base = (continuation if is_natural else centred)(parts[0], bits)
        if r is None:
            exponent = continuation(parts[1], bits)
            return lambda z: (base(z).log(analytic=True) * exponent(z)).exp()
        n = r.numerator()
        return (lambda z: base(z) ** n) if r.is_integer() else lambda z: _root(r, base(z))
    if (simpler := spelled_out(expr)) is not None:
        return continuation(simpler, bits)
    *orders, argument = operands_of(expr)
    if name not in FUNCTIONS or None in (numbers := [*map(as_rational, orders)]):
        return _nothing
    inner = (centred if name in ("log", "abs") else continuation)(argument, bits)
    outer = partial(_call, name, numbers)
    return lambda z: outer(inner(z))


class Interpolant(NamedTuple):
    """A polynomial arc over `[-1, 1]`, and how far the true one is from it in any coordinate."""

    coefficients: Array
    """A row for each polynomial of Chebyshev."""
    error: float

    def reach(self) -> Array:
        """Return how far the true arc may lie from the first row."""
        return np.abs(self.coefficients[1:]).sum(axis=0) + self.error

    def chords(self, tolerance: float) -> int:
        """Return how many equal steps give chords within a distance of the polynomial, by Markov's bound."""
        squares = np.arange(NODES) ** 2
        bend = np.linalg.norm((squares * (squares - 1) / 3) @ np.abs(self.coefficients))
        return 1 + int(np.sqrt(bend / (2 * tolerance)))

    def polyline(self, chords: int) -> Array:
        """Return its points at equal steps."""
        angles = np.arccos(np.linspace(-1, 1, chords + 1))
        return np.cos(np.outer(angles, np.arange(NODES))) @ self.coefficients


@cache
def _nodes(bits: int) -> list[Ball]:
    field = ComplexBallField(bits)
    return [(field.pi() * QQ((2 * j + 1, 2 * NODES))).cos() for j in range(NODES)]


def interpolant(
    functions: Callable[[int], Sequence[Continuation]],
    low: Rational,
    high: Rational,
    bits: int,
    tolerance: float,
) -> Interpolant | None:
    """Follow some functions, given for any precision, over an interval; if that can be proved."""
    field, radius = ComplexBallField(bits), (high - low) / 2
    middle, error = field((low + high) / 2), inf
    for reach in _REACHES:
        disc, last = middle.add_error(field(reach * radius).real()), error
        values = [f(disc) for f in functions(bits)]
        if not all(map(is_finite, values)):
            return None
        error = 3 * max(_radius(z) for z in values) / (2 * reach - 2) ** NODES
        if error <= tolerance / 2 or not error < last:
            break
    while error <= tolerance / 2 and bits <= _MOST_BITS:
        field = ComplexBallField(bits)
        middle, half = field((low + high) / 2), field(radius)
        nodes = [middle + half * node for node in _nodes(bits)]
        balls = [[f(t).real() for f in functions(bits)] for t in nodes]
        blur = np.max([[_radius(z) for z in row] for row in balls])
        # The constant of Lebesgue is below 3.
        if 3 * blur <= tolerance / 4:
            points = np.array([[float((z + _TINY).mid()) for z in row] for row in balls])
            error += 3 * blur + 2.0**-47 * np.abs(points).max()
            return Interpolant(_TO_COEFFICIENTS @ points, error) if error <= tolerance else None
        bits *= 2
    return None

r"""
The coordinates that suit a curve, wherever it lies and whatever its units.

For an equation `f` of degree `d`, the centre `c` and the unit `s` make `\|f(c + sX)\|^2/s^{2d - 1}` least.
The norm is Bombieri's, which rotations keep. The terms of lower degree then weigh about as much as the leading ones. A smaller power of `s` would
magnify the gap that noise has opened at a point of multiplicity `d - 1`, until it filled the frame.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, prod
from typing import NamedTuple, TypeVar, cast

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from ..base.aliases import Number, Polynomial, Rational, Vector
from ..curves.implicit import ImplicitCurve
from ..curves.rational import RationalCurve
from ..distance.numerics import BITS, numerical
from ..distance.units import Placement, placement_for

_ROUNDS = 200

Implicit = TypeVar("Implicit", bound=ImplicitCurve)


def rational_equations(curve: ImplicitCurve) -> list[Polynomial]:
    """Return the equations over the rationals. Irrational coefficients keep some hundred digits."""
    ring = PolynomialRing(QQ, len(curve.names), "z")
    if curve.numbers.field.degree == 1:
        return [ring({e: QQ(c) for e, c in curve.space.terms(f).items()}) for f in curve.equations]
    return [
        ring({e: _rational(numerical(curve.numbers, c)) for e, c in curve.space.terms(f).items()})
        for f in curve.equations
    ]


def _rational(value: Number) -> Rational:
    step = pari(2) ** (value.exponent() - 3 * BITS)
    return QQ((value / step).round(estimate=True)[0] * step)


class Frame(NamedTuple):
    """The coordinates ``X`` of the point ``centre + unit*X``."""

    centre: Vector
    unit: Rational

    @classmethod
    def given(cls, n: int) -> Frame:
        """Return the frame that changes nothing."""
        return cls(vector(QQ, n), QQ(1))

    def equation(self, f: Polynomial) -> Polynomial:
        """Write an equation in these coordinates."""
        return f(*(c + self.unit * z for c, z in zip(self.centre, f.parent().gens(), strict=True)))

    def curve(self, curve: Implicit) -> Implicit:
        """Write a curve in these coordinates."""
        return cast(Implicit, Placement(self.centre, self.unit).of(curve))

    def restored(self, curve: RationalCurve) -> RationalCurve:
        """Write a parametrization in the given coordinates again."""
        fractions = [
            (pari(c) * q + pari(self.unit) * p, q)
            for c, (p, q) in zip(self.centre, curve.fractions, strict=True)
        ]
        return RationalCurve(curve.names, curve.base, fractions, curve.parameter)


def _product(f: Polynomial, g: Polynomial, degree: int) -> list[Rational]:
    """Return Bombieri's product of two forms, in parts by the power of the homogenizing variable."""
    parts, theirs = [QQ(0)] * (degree + 1), g.dict()
    for e, c in f.dict().items():
        depth = degree - sum(e)
        parts[depth] += c * theirs.get(e, 0) * prod(map(factorial, (*e, depth)))
    return parts


def _weights(equations: Sequence[Polynomial], frame: Frame) -> list[Rational]:
    """Return the squared norm of the terms at each depth below the leading ones, relative to these."""
    weights = [QQ(0)] * (1 + max(f.degree() for f in equations))
    for f in map(frame.equation, equations):
        parts = _product(f, f, f.degree())
        for depth, part in enumerate(parts):
            weights[depth] += part / parts[0]
    return weights


def _best_unit(weights: Sequence[Rational]) -> Rational:
    """Return the ``s`` that makes the sum of ``weights[k]*s^(1 - 2k)`` least, by bisection."""
    terms = [(k, RR(w / weights[0])) for k, w in enumerate(weights) if k and w]
    low = max(((2 * k - 1) * w) ** (1 / RR(2 * k)) for k, w in terms)
    high = 2 * low
    for _ in range(20):
        middle = (low + high) / 2
        if sum((2 * k - 1) * w / middle ** (2 * k) for k, w in terms) > 1:
            low = middle
        else:
            high = middle
    return low.exact_rational()


def _step(equations: Sequence[Polynomial], frame: Frame) -> Vector:
    """Return the Gauss-Newton step of the centre. It is exact, as a parabola pulls faintly along its axis."""
    n = len(frame.centre)
    normal, slope = matrix(QQ, n, n), vector(QQ, n)
    for f in map(frame.equation, equations):
        d, gradient = f.degree(), f.gradient()
        leading = _product(f, f, d)[0]
        normal += matrix([[sum(_product(g, h, d)) for g in gradient] for h in gradient]) / leading
        slope += vector([sum(_product(g, f, d)) for g in gradient]) / leading
    # Along parallel lines, the centre is free; the damping keeps it where it is.
    return -frame.unit * (normal + QQ(2) ** (-2 * BITS)).solve_right(slope)


def _rounded(frame: Frame, digits: int) -> Frame:
    """Keep some digits of the unit, and as many decimals of the centre."""
    grain = QQ(10) ** (RR(frame.unit).log10().floor() + 1 - digits)
    centre = vector(QQ, [(c / grain).round() * grain for c in frame.centre])
    return Frame(centre, (frame.unit / grain).round() * grain)


def own_frame(curve: ImplicitCurve) -> Frame:
    """Return the centre and the unit of a curve. Lines through one point have none, and keep the given ones."""
    equations, given = rational_equations(curve), Frame.given(len(curve.names))
    centre, unit = placement_for(curve)
    frame = Frame(vector(QQ, centre), unit)
    for _ in range(_ROUNDS):
        weights = _weights(equations, frame)
        if not any(weights[1:]):
            break
        frame = _rounded(Frame(frame.centre, frame.unit * _best_unit(weights)), 6)
        step, length = _step(equations, frame), sum(_weights(equations, frame))
        while step.norm(1) > frame.unit / 10**4:
            moved = _rounded(Frame(frame.centre + step, frame.unit), 6)
            if sum(_weights(equations, moved)) < length:
                break
            step /= 2
        else:
            return _rounded(frame, 2)
        frame = moved
    return given

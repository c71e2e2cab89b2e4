"""Expansions of the inverse trigonometric and special functions, from the elementary ones."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import factorial, prod

from sage.arith.misc import bernoulli
from sage.functions.error import erf
from sage.functions.exp_integral import sin_integral
from sage.functions.gamma import gamma, psi
from sage.functions.transcendental import zeta
from sage.symbolic.constants import euler_gamma
from sage.symbolic.ring import SR

from ..aliases import Expr
from ..coefficients import constants
from ..refusals import Undecided
from . import oscillation
from .elementary import PI, I
from .expansion import ONE, Expander, real_if
from .monomials import UNIT, x_power
from .transseries import IMAGINARY, REAL, Transseries

_constant = Transseries.constant


def _reciprocal(e: Expander, f: Transseries) -> Transseries:
    return e.power(f, Fraction(-1))


def _by_derivative(
    e: Expander,
    f: Transseries,
    value: Callable[[Expr], Expr],
    derivative: Callable[[Transseries], Transseries],
) -> Transseries:
    """Expand a function at a regular point, by integrating the series of its derivative."""
    _, centre, small = f.parts()
    axis = real_if(f.axis == REAL)
    slope = derivative(Transseries([(UNIT, centre), (x_power(-1), SR(1))], None, axis))
    known = e.order if slope.error is None else min(e.order, -int(sum(slope.error.powers)))
    terms = dict(slope.terms)
    taylor = [value(centre), *(terms.get(x_power(-k), SR(0)) / (k + 1) for k in range(known))]
    return small.substituted_in(taylor, axis)


def _infinite_sign(e: Expander, f: Transseries, name: str) -> int:
    """Return the sign of a real argument that tends to infinity, and 0 for one that is bounded."""
    term = f.leading(UNIT)
    if term is None:
        return 0
    sign = oscillation.real_sign(term[1]) if f.axis == REAL else None
    if not sign:
        raise Undecided(f"the argument of {name} is unbounded, and complex or oscillating")
    e.leave_puiseux()
    return sign


def _is_on_cut(f: Transseries, rotation: Expr) -> bool:
    """Return whether ``rotation*f`` tends to a real number outside the interval ``(-1, 1)``."""
    c = f.parts()[1] * rotation
    if oscillation.oscillates(c):
        if f.axis != REAL or oscillation.real_sign(1 - c**2) != 1:
            raise Undecided("an oscillating term meets a branch cut")
        return False
    return not constants.imaginary_sign(c) and constants.real_sign(1 - c**2) <= 0


def _arctan(e: Expander, f: Transseries) -> Transseries:
    term = f.leading(UNIT)
    sign = term and oscillation.real_sign(term[1])
    if term is not None and sign is None and f.axis == REAL:
        return Transseries([], UNIT, REAL)
    if sign:
        e.is_meromorphic = False
        return _constant(sign * PI / 2) - _arctan(e, _reciprocal(e, f))
    if term is None and not _is_on_cut(f, I):
        return _by_derivative(
            e, f, lambda c: c.arctan(), lambda z: _reciprocal(e, ONE + e.times(z, z))
        )
    turned = f.scaled(I, axis=IMAGINARY)
    return (e.log(ONE - turned) - e.log(ONE + turned)).scaled(I / 2, axis=IMAGINARY)


def _arcsin(e: Expander, f: Transseries) -> Transseries:
    def cosine(z: Transseries, exponent: int) -> Transseries:
        return e.power(ONE - e.times(z, z), Fraction(exponent, 2))

    if f.leading(UNIT) is None and not _is_on_cut(f, SR(1)):
        return _by_derivative(e, f, lambda c: c.arcsin(), lambda z: cosine(z, -1))
    root = cosine(f, 1)
    result = e.log(f.scaled(I, axis=IMAGINARY) + root).scaled(-I, axis=IMAGINARY)
    return result.on_axis(real_if(f.axis == root.axis == REAL))


def _erf(e: Expander, f: Transseries) -> Transseries:
    def bell(z: Transseries) -> Transseries:
        return e.exp(e.times(z, z).scaled(SR(-1))).scaled(1 / PI.sqrt())

    sign = _infinite_sign(e, f, "erf")
    if not sign:
        return _by_derivative(e, f, erf, lambda z: bell(z).scaled(SR(2)))
    inverse = _reciprocal(e, f)
    taylor = [SR(prod(range(1, 2 * k, 2))) / (-2) ** k for k in range(e.order)]
    tail = e.times(inverse, e.times(inverse, inverse).substituted_in(taylor, REAL))
    return _constant(sign) - e.times(bell(f), tail)


def _sin_integral(e: Expander, f: Transseries) -> Transseries:
    sign = _infinite_sign(e, f, "Si")
    if not sign:
        return _by_derivative(e, f, sin_integral, lambda z: e.times(e.sin(z), _reciprocal(e, z)))
    result = _constant(sign * PI / 2)
    for parity in 0, 1:  # the terms with the cosine, then those with the sine
        taylor = [SR(0)] + [
            SR((k % 2 == parity) * (-1) ** (k // 2) * factorial(k)) for k in range(e.order)
        ]
        result -= e.times(e.sin(f, 1 - parity), _reciprocal(e, f).substituted_in(taylor, REAL))
    return result


def _steady_centre(f: Transseries, name: str) -> tuple[Expr, Transseries]:
    _, centre, small = f.parts()
    if oscillation.oscillates(centre):
        raise Undecided(f"the argument of {name} oscillates")
    return centre, small


def _gamma(e: Expander, f: Transseries) -> Transseries:
    sign = _infinite_sign(e, f, "gamma")
    if sign < 0:
        return _reciprocal(e, e.times(e.sin(f.scaled(PI)), _gamma(e, ONE - f))).scaled(PI)
    if sign > 0:  # Stirling's series
        taylor = [
            (2 * PI).log() / 2,
            *(SR(bernoulli(k + 1)) / (k * (k + 1)) for k in range(1, e.order)),
        ]
        main = e.times(f - _constant(SR(1) / 2), e.log(f)) - f
        return e.exp(main + _reciprocal(e, f).substituted_in(taylor, REAL))
    centre, small = _steady_centre(f, "gamma")
    axis = real_if(f.axis == REAL)
    n = (
        0
        if centre.is_trivial_zero()
        else -int(constants.accurate_ball(centre).real().mid().round())
    )
    if n >= 0 and constants.is_zero(centre + n):
        below = small
        for k in range(1, n + 1):
            below = e.times(below, small - _constant(k))
        return e.times(_gamma(e, small + ONE), _reciprocal(e, below))
    logarithm = [SR(0), *(SR(psi(k - 1, centre)) / factorial(k) for k in range(1, e.order))]
    return e.exp(small.substituted_in(logarithm, axis)).scaled(SR(gamma(centre)))


def _zeta(e: Expander, f: Transseries) -> Transseries:
    """Only the first terms: Sage has no exact form for the later ones."""
    sign = _infinite_sign(e, f, "zeta")
    if sign < 0:
        raise Undecided("zeta is not expanded towards minus infinity")
    if sign > 0:
        second, third = (e.exp(f.scaled(-SR(k).log())) for k in (2, 3))
        return ONE + second + Transseries([], third.bound, REAL)
    centre, small = _steady_centre(f, "zeta")
    axis = real_if(f.axis == REAL)
    if constants.is_zero(centre - 1):
        return _reciprocal(e, small) + small.substituted_in([SR(euler_gamma)], axis)
    return small.substituted_in([SR(zeta(centre))], axis)


SPECIAL_FUNCTIONS = {
    "arctan": _arctan,
    "arcsin": _arcsin,
    "erf": _erf,
    "sin_integral": _sin_integral,
    "gamma": _gamma,
    "zeta": _zeta,
}

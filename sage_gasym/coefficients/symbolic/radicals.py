"""
Principal roots of symbolic constants.

Sage's automatic rules leave the principal branch when a base is negative or complex: the cube root
of ``cos(2)^3`` becomes ``cos(2)``. They apply again whenever such a root is multiplied. So roots are
taken factor by factor, of bases on which the rules are right, and a root of unity is put in front.
"""

from __future__ import annotations

import cmath

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Undecided
from ...expressions.trees import (
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    parts_of,
    power,
    symbols_in,
)
from . import constants
from .enclosures import enclose
from .letters import region_of


def _some_root(base: Expr, exponent: Rational) -> Expr:
    """Return ``base^exponent`` times an unknown root of unity."""
    if exponent.is_integer():
        return base**exponent
    if kind(base) == "mul":
        return SR(1).mul(*(_some_root(factor, exponent) for factor in parts_of(base)))
    if (n := integer_exponent(base)) is not None:
        return _some_root(parts_of(base)[0], n * exponent)
    is_negative = not constants.is_plainly_positive(base) and enclose(base, 128).real() < 0
    return power(-base if is_negative else base, exponent)


def _with_letters(base: Expr, exponent: Rational) -> Expr:
    """Take the factors that are powers out of a real base, and its sign."""
    try:
        sign = (
            0
            if region_of(base) is None or constants.imaginary_sign(base)
            else constants.real_sign(base)
        )
    except Undecided:
        sign = 0
    if not sign:
        return power(base, exponent)
    outside, inside = SR(-1) ** exponent if sign < 0 else SR(1), SR(sign)
    for f, e in constants.factors_of(base):
        if (e * exponent).is_integer() or kind(f) in ("exp", "pow"):
            own = 1 if (e * exponent / 2).is_integer() else constants.real_sign(f)
            outside, inside = outside * power(own * f, e * exponent), inside * own ** abs(e)
        else:
            inside *= f**e
    is_polynomial = all((integer_exponent(f) or 1) > 0 for f in factors_in(inside))
    return outside * power(inside.expand() if is_polynomial else inside, exponent)


def nearest_angle(ball: Ball, order: int) -> Rational:
    """Return the angle, over ``pi``, of the root of unity of that order that points most nearly this way."""
    turns = round(cmath.phase(complex(ball / abs(ball))) * order / cmath.tau)
    return QQ(2 * turns) / order


def principal_power(base: Expr, exponent: Rational) -> Expr:
    """Raise a constant to a rational power."""
    if exponent.is_integer():
        return base**exponent
    if constants.is_plainly_positive(base):
        return _some_root(base, exponent)
    if as_rational(base):
        return SR(-1) ** (exponent - 2 * (exponent / 2).round()) * (-base) ** exponent
    if constants.is_zero(base):
        return SR(0) ** exponent
    if symbols_in(base):
        return _with_letters(base, exponent)
    root, ball, n = (
        _some_root(base, exponent),
        constants.accurate_ball(base),
        exponent.denominator(),
    )
    pi = ball.real().parent().pi()
    if ball.real() < 0:  # The ball may straddle the cut, so the angle is measured from there.
        angle = (-ball).arg() + (-pi if constants.imaginary_sign(base) < 0 else pi)
    else:
        angle = ball.arg()
    # The ratio is a root of unity of order 2n, and the balls are far too small to confuse two.
    ratio = ball.parent()(0, angle * exponent).exp() / constants.accurate_ball(root)
    return SR(-1) ** nearest_angle(ratio, 2 * int(n)) * root

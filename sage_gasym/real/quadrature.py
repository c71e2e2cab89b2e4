"""Arb's integration, for functions that are real on the real line."""

from __future__ import annotations

from collections.abc import Callable

from sage.rings.complex_arb import ComplexBallField
from sage.rings.real_mpfr import RealField

from ..base.aliases import Ball, Rational


def unknown(field: ComplexBallField) -> Ball:
    """Return a ball that says nothing."""
    return field(0) ** -1


def integral(
    function: Callable[[Ball, bool], Ball],
    low: Ball | Rational,
    high: Ball | Rational,
    bits: int,
    working: int = 0,
) -> Ball:
    """
    Enclose an integral, to about that many bits before or after the point.

    The function is told whether it must give an :func:`unknown` value on a ball on which it is not analytic.
    """
    field, tolerance = ComplexBallField(max(bits + 30, working)), RealField(30)(2) ** -bits
    ends = field(low), field(high)
    limits = {"rel_tol": tolerance, "abs_tol": tolerance, "eval_limit": bits * (200 + bits // 4)}
    return field.integral(function, *ends, **limits).real()


def is_narrow(z: Ball) -> bool:
    """Return whether a ball is a node of the quadrature, and no interval."""
    return bool(
        z.imag().is_zero() and z.rad() <= (1 + abs(z.mid())) * 2.0 ** (20 - z.parent().precision())
    )

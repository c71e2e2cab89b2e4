"""A point at which two functions of two variables vanish, as symbolic constants: in closed form, if one is proved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ..base.aliases import Ball, Expr
from ..base.refusals import NO_VALUE, Undecided
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import (
    ZERO_BITS,
    common_zero,
    enclose,
    evaluator,
    isolated_zero,
    tight_zero,
)
from ..coefficients.symbolic.identities import cancels
from ..expressions.calculus import replaced
from ..expressions.catalogue import FUNCTIONS
from ..expressions.trees import PI, kind, name_of, parts_of, rewrite
from ..univariate.expansion.values import sine_and_cosine

_LINES = (1, 0), (0, 1), (1, 1), (1, -1)
"""The linear forms that symmetry makes simple most often."""


def guesses(ball: Ball) -> Iterator[Expr]:
    """Yield the numbers of a few simple forms that lie in a real ball, and are far shorter than chance would give."""
    pi, sign = ball.parent().pi(), -1 if ball < 0 else 1
    forms = (
        (ball, SR),
        (ball / pi, lambda r: r * PI),
        (ball**2, lambda r: sign * SR(r).sqrt()),
        (ball**2 / pi, lambda r: sign * (r * PI).sqrt()),
        (abs(ball).log(), lambda r: sign * SR(r).exp()),
        (ball.exp(), lambda r: SR(r).log()),
    )
    for inner, outer in forms if not ball.contains_zero() else forms[:1]:
        if inner.is_finite() and abs(inner) < 10**30 and (inner is ball or abs(inner) * 10**30 > 1):
            r = RealIntervalField(ball.parent().precision())(inner).simplest_rational()
            if inner.rad() * r.denominator() ** 4 < 1:
                yield outer(r)


def _plain_wave(part: Expr) -> Expr:
    """Write a call in the one way, whatever the sign of its argument."""
    if kind(part) in ("sinh", "cosh", "tanh", "tan") and (rule := FUNCTIONS[kind(part)].rule):
        return rewrite(rule(*parts_of(part)), _plain_wave)
    if kind(part) not in ("sin", "cos"):
        return part
    return sine_and_cosine(parts_of(part)[0].expand())[kind(part) == "cos"]


def restricted(function: Expr, values: dict[Expr, Expr]) -> Expr | None:
    """Put values for some variables; return ``None`` if that leaves no value."""
    with suppress(*NO_VALUE):
        return replaced(function, values)
    return None


def _somewhere(function: Expr) -> Ball:
    """Enclose a function at a point that is in no way special. That refutes most identities at once."""
    field = ComplexBallField(128)
    point = {name_of(v): field(QQ(617 + 94 * i) / 1009) for i, v in enumerate(function.variables())}
    return evaluator(function, 128)(point)


def vanishes(function: Expr | None) -> bool:
    """Return whether a constant, or a function throughout, is proved to be zero."""
    with suppress(Undecided, *NO_VALUE):
        if function is not None:
            function = rewrite(function, _plain_wave)
            if not _somewhere(function).contains_zero():
                return False
            return cancels(function) if function.variables() else constants.is_zero(function)
    return False


def zero_in(function: Expr, variable: Expr, ball: Ball) -> Expr | None:
    """Return a zero of a function in a narrow real ball, if it is simple or has a closed form."""
    for guess in guesses(ball):
        if vanishes(restricted(function, {variable: guess})):
            return guess
    found = tight_zero(function, variable, ball.squash(), ZERO_BITS + 40)
    is_it = (
        found is not None
        and found.imag().is_zero()
        and found.real() in ball.add_error(QQ(2) ** -ZERO_BITS)
    )
    return isolated_zero(function, variable, found) if is_it else None


def closed_point(
    functions: Sequence[Expr], variables: Sequence[Expr], point: Sequence[Ball]
) -> list[Expr] | None:
    """Return a point within narrow balls at which all functions are proved to vanish, if one is found."""
    for a, b in _LINES:
        for value in guesses(a * point[0] + b * point[1]):
            k = int(b == 0)
            free, own = variables[k], variables[1 - k]
            line = value if b == 0 else (value - a * free) / b
            rest = [restricted(f, {own: line}) for f in functions]
            left = [f for f in rest if not vanishes(f)]
            for f in (f for f in left if f is not None and f.variables()):
                zero = zero_in(f, free, point[k])
                others = (h for h in left if h is not f)
                if zero is not None and all(
                    h is not None and vanishes(restricted(h, {free: zero})) for h in others
                ):
                    return [zero, replaced(line, {free: zero})][:: -1 if k else 1]
    return None


def crossing_point(
    f: Expr, g: Expr, variables: Sequence[Expr], point: Sequence[Ball]
) -> list[Expr]:
    """Return the point that :func:`tight_common_zero` has enclosed."""
    closed = closed_point((f, g), variables, point)
    if closed and all(enclose(c, 256).real() in z for c, z in zip(closed, point, strict=True)):
        return closed
    return common_zero(f, g, variables, point)

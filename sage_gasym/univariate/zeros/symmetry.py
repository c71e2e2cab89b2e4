"""Proofs that an isolated zero lies on the real or the imaginary axis, which no ball shows by itself."""

from __future__ import annotations

from sage.rings.rational_field import QQ

from ...base.aliases import Ball, Expr
from ...coefficients.symbolic.enclosures import ZERO_BITS, enclose, evaluator, is_finite
from ...coefficients.symbolic.identities import is_multiple
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import derivative_of, replaced
from ...expressions.trees import kind, name_of, parts_of, rebuild, rewrite, symbols_in
from ..expansion.values import sine_and_cosine

_NAME = name_of(PARAMETER)
_STEP = QQ(2) ** (-ZERO_BITS // 2)


def on_axis(function: Expr, ball: Ball) -> Ball:
    """Return the ball of a simple zero, with an exact 0 for a part that is proved to vanish."""
    real, imaginary = ball.parent()(ball.real()), ball.parent()(0, ball.imag())
    if ball.imag().contains_zero():
        if _changes_sign(function, real) or _is_own_image(function, real, 1):
            return real
    elif ball.real().contains_zero() and _is_own_image(function, imaginary, -1):
        return imaginary
    return ball


def _changes_sign(function: Expr, ball: Ball) -> bool:
    """A real function that changes sign next to the only zero there has it on the real line."""
    field, middle = ball.parent(), ball.real().squash()
    left, right, whole = (
        evaluator(function, field.precision())({_NAME: field(b)})
        for b in (middle - _STEP, middle + _STEP, middle.add_error(_STEP))
    )
    return bool(whole.imag().is_zero() and left.real() * right.real() < 0)


def _is_own_image(function: Expr, ball: Ball, sign: int) -> bool:
    """The image ``sign*conjugate(z)`` of the zero is a zero too, in a square that holds only one."""
    square, bits = ball.squash().add_error(_STEP), ball.parent().precision()
    value, slope = (
        evaluator(f, bits, True)({_NAME: square})
        for f in (function, derivative_of(function, PARAMETER))
    )
    if not is_finite(value) or slope.contains_zero():
        return False
    function = rewrite(function, _related)
    image = rewrite(replaced(_conjugated(function), {PARAMETER: sign * PARAMETER}), _related)
    return is_finite(evaluator(image, bits, True)({_NAME: square})) and is_multiple(
        image, function, PARAMETER, square
    )


def _related(part: Expr) -> Expr:
    """Show how ``2^(-x)`` and ``cos(-x)`` are related to ``2^x`` and ``cos(x)``."""
    if kind(part) in ("sin", "cos"):
        return sine_and_cosine(parts_of(part)[0])[kind(part) == "cos"]
    if kind(part) != "pow" or symbols_in(parts_of(part)[0]) or not symbols_in(part):
        return part
    return (parts_of(part)[1] * parts_of(part)[0].log()).exp()


def _conjugated(expr: Expr) -> Expr:
    """Conjugate the constants. Off the cuts, that gives the conjugate value at the conjugate point."""
    if not symbols_in(expr):
        return expr if enclose(expr, 64).imag().is_zero() else expr.conjugate()
    return rebuild(expr, [*map(_conjugated, parts_of(expr))]) if parts_of(expr) else expr

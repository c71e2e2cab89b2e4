"""
Decisions about symbolic constants such as ``pi`` or ``3^(3/4)``.

A ball proves that a constant is not zero, and only an identity proves that it is. Where neither is
found, :class:`Undecided` is raised.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import prod

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..aliases import Ball, Expr, Number
from ..expressions import Same, as_rational, kind, length, name_of, subexpressions
from ..refusals import Undecided
from .enclosures import enclose, equation_of, evaluator, is_finite
from .kernels import Kernels

_BITS = 64, 256, 2048


def algebraic_value(constant: Expr) -> Number | None:
    """Return a constant in ``QQbar``, or ``None`` if it is not seen to be algebraic."""
    for part in subexpressions(constant):
        if kind(part) == "pow" and as_rational(part.operands()[1]) is None:
            return None
    try:
        return QQbar(constant)
    except (TypeError, ValueError, NotImplementedError, AttributeError):
        return None


def cancels(expr: Expr) -> bool:
    """Return whether an expression vanishes by arithmetic and ``sin^2 + cos^2 = 1`` alone."""
    if expr.is_trivial_zero():
        return True
    kernels = Kernels(expr)
    waves = {
        (kind(k), Same(k.operands()[0])): v
        for k, v in zip(kernels.kernels, kernels.ring.gens(), strict=False)
        if kind(k) in ("sin", "cos")
    }
    circles = [
        v**2 + waves["cos", u] ** 2 - 1
        for (name, u), v in waves.items()
        if name == "sin" and ("cos", u) in waves
    ]
    numerator = kernels.numerator.reduce(circles) if circles else kernels.numerator
    return bool(kernels.expression(numerator).expand().is_trivial_zero())


def _vanishes_by_definition(constant: Expr) -> bool:
    """Return whether the constant is a multiple of the equation of an isolated zero in it."""
    variable = SR.symbol("gasym_z")
    for zero in {Same(part) for part in subexpressions(constant) if kind(part) == "isolated_zero"}:
        kernels = Kernels(constant.subs(zero.expr == variable) / equation_of(zero.expr, variable))
        quotient = kernels.expression(kernels.numerator) / kernels.expression(kernels.denominator)
        if is_finite(evaluator(quotient, 256)({name_of(variable): enclose(zero.expr, 256)})):
            return True
    return False


def sympy_cancels(expr: Expr) -> bool:
    """Return whether SymPy simplifies an expression to zero."""
    import sympy

    try:
        converted = expr._sympy_()
    except (NotImplementedError, AttributeError, TypeError):
        return False
    forms = converted, sympy.expand_log(converted), converted.rewrite(sympy.exp)
    return any(sympy.simplify(form) == 0 for form in forms)


def is_zero(constant: Expr) -> bool:
    """Decide whether a constant is zero."""
    if constant.is_numeric():
        return bool(constant.is_trivial_zero())
    if not enclose(constant, _BITS[0]).contains_zero():
        return False
    if cancels(constant) or _vanishes_by_definition(constant):
        return True
    if not all(enclose(constant, bits).contains_zero() for bits in _BITS[1:]):
        return False
    algebraic = algebraic_value(constant)
    if algebraic is not None:
        return not algebraic
    if sympy_cancels(constant):
        return True
    raise Undecided(f"the constant {str(constant)[:80]} seems to be zero, but no proof was found")


def accurate_ball(constant: Expr, bits: int = 53) -> Ball:
    """Enclose a constant that is not zero with this many correct bits."""
    for working in 128, 512, 4096:
        ball = enclose(constant, working + bits)
        if ball.accuracy() >= bits:
            return ball
    raise Undecided(f"the constant {str(constant)[:80]} cannot be evaluated")


def imaginary_sign(constant: Expr) -> int:
    """Return the sign of the imaginary part."""
    for bits in _BITS:
        imaginary = enclose(constant, bits).imag()
        if imaginary.is_zero() or not imaginary.contains_zero():
            return int(imaginary.mid().sign())
        if bits == _BITS[1] and is_zero(constant.imag_part()):
            return 0
    raise Undecided(f"it is not known whether {str(constant)[:80]} is real")


def real_sign(constant: Expr) -> int:
    """Return the sign of the real part."""
    rational = as_rational(constant)
    return imaginary_sign(constant * SR(-1).sqrt()) if rational is None else int(rational.sign())


def simple_numbers(z: complex, tolerance: float) -> Iterator[Expr]:
    """Yield the simple multiples of ``1``, ``pi``, ``I`` and ``I*pi`` next to a point."""
    i = SR(-1).sqrt()
    for unit in SR(1), SR(pi), i, i * pi:
        quotient = z / complex(unit)
        for denominator in 1, 12:
            fraction = Fraction(quotient.real).limit_denominator(denominator)
            guess = QQ(fraction.as_integer_ratio()) * unit
            if abs(complex(guess) - z) <= tolerance:
                yield guess


def recognized(constant: Expr) -> Expr:
    """Return a long constant as one of the :func:`simple_numbers`, if it is proved to be one."""
    if constant.variables() or length(constant) < 16:
        return constant
    ball = enclose(constant, 128)
    guesses = simple_numbers(complex(ball.mid()), 1e-9) if abs(ball) < 10**6 else ()
    return next((guess for guess in guesses if cancels(constant - guess)), constant)


def _in_one_radical(kernels: Kernels) -> list[Expr]:
    """Return the form without a denominator, if the only kernel is a root of a rational."""
    if len(kernels.kernels) != 1 or kind(kernels.kernels[0]) != "pow":
        return []
    base, exponent = map(as_rational, kernels.kernels[0].operands())
    if base is None or exponent is None:
        return []
    r = QQ["r"].gen()
    modulus = r ** exponent.denominator() - base
    top, bottom = (r.parent()(p(r)) for p in (kernels.numerator, kernels.denominator))
    if bottom.gcd(modulus) != 1:
        return []
    return [SR((top * bottom.inverse_mod(modulus) % modulus)(kernels.kernels[0])).expand()]


def simplified(constant: Expr) -> Expr:
    """Return the shortest of a few equal forms."""
    if constant.is_numeric():
        return constant
    forms = [constant]
    for _ in range(2):  # powers of radicals fall on the way back, which may show more factors
        kernels = Kernels(forms[-1])
        if not kernels.numerator:
            return SR(0)
        top, bottom = (
            kernels.expression(p).expand() for p in (kernels.numerator, kernels.denominator)
        )
        forms += [kernels.factored(kernels.numerator) / kernels.factored(kernels.denominator)]
        forms += [(top / bottom).expand(), top / bottom]
    forms += _in_one_radical(kernels)
    best = min(forms, key=length)
    if length(best) > 8 and all(
        kind(p) in ("leaf", "add", "mul", "pow") for p in subexpressions(best)
    ):
        exponents = (as_rational(p.operands()[1]) for p in subexpressions(best) if kind(p) == "pow")
        # QQbar stalls in a large field.
        is_small = prod(r.denominator() for r in exponents if r is not None) <= 16
        value = algebraic_value(best) if is_small else None
        if value is not None and QQbar(value).degree() <= 2:
            best = min(best, SR(QQbar(value).radical_expression()), key=length)
    return best

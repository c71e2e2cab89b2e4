"""
Decisions about symbolic constants such as ``pi`` or ``3^(3/4)``.

A ball proves that a constant is not zero, and only an identity proves that it is. Where neither is
found, :class:`Undecided` is raised.
"""

from __future__ import annotations

from math import prod

from sage.rings.qqbar import QQbar
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Number
from ...base.refusals import Undecided
from ...base.steps import spend
from ...expressions.caches import remembered
from ...expressions.catalogue import FUNCTIONS, operands_of
from ...expressions.trees import (
    I,
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    length,
    name_of,
    parts_of,
    renewed,
    split_rational,
    subexpressions,
    summands,
    symbols_in,
)
from .enclosures import enclose, is_finite
from .identities import cancels, is_proved_zero, sympy_cancels
from .kernels import irreducible_factors, kernels_of
from .letters import region_of
from .sealed import has_sealed, opened, sealed
from .separation import separating_bits

_BITS = 64, 256, 2048
_MOST_BITS = 2**21
_MOST_QUOTED = 80


def _quoted(constant: Expr) -> str:
    text = str(opened(constant))
    return text if len(text) <= _MOST_QUOTED else f"{text[:_MOST_QUOTED]}..."


def is_pi(expr: Expr) -> bool:
    """Return whether it is that constant itself."""
    return not (expr.nops() or expr.is_numeric() or expr.is_symbol()) and name_of(expr) == "pi"


def _shows_transcendental(constant: Expr) -> bool:
    """Return whether ``pi`` or a logarithm stands outside all functions."""
    if (name := kind(constant)) in ("add", "mul", "pow"):
        return any(map(_shows_transcendental, parts_of(constant)))
    return name == "log" or is_pi(constant)


@remembered
def algebraic_value(constant: Expr) -> Number | None:
    """Return a constant in ``QQbar``, or ``None`` if it is not seen to be algebraic."""
    for part in subexpressions(constant):
        if part.is_symbol() or kind(part) == "pow" and as_rational(parts_of(part)[1]) is None:
            return None
        if kind(part).startswith("arc"):  # Sage would start Maxima, and then fail.
            return None
    if _shows_transcendental(constant):
        return None
    spend(0 if constant.is_numeric() else 100)
    try:
        return QQbar(opened(constant))
    except (TypeError, ValueError, NotImplementedError, AttributeError):
        return None


def exact_constant(constant: Expr) -> Number | None:
    """Return a symbolic constant as an exact number, or ``None`` if it is not seen to be algebraic."""
    rational = as_rational(constant)
    if rational is not None:
        return rational
    return constant.pyobject() if constant.is_numeric() else algebraic_value(constant)


@remembered
def factors_of(expr: Expr) -> list[tuple[Expr, int]]:
    """Return the irreducible factors with their exponents; the first is a rational number."""
    kernels = kernels_of(expr)
    top, bottom = kernels.numerator, kernels.denominator
    pairs = [*kernels.factors, *((f, -e) for f, e in irreducible_factors(bottom))]
    unit = top.lc() / bottom.lc() / prod(f.lc() ** e for f, e in pairs)
    return [(SR(unit), 1), *((kernels.expression(f), int(e)) for f, e in pairs)]


def _factor_is_zero(factor: Expr) -> bool:
    region, name = region_of(factor), kind(factor)
    if region is None:
        return is_zero(factor)
    if name in ("pow", "log", "arctan", "arcsin"):
        return is_zero(parts_of(factor)[0] - int(name == "log"))
    return name not in ("exp", "gamma") and region.is_zero(factor)


def _is_square(term: Expr) -> bool:
    rational, rest = split_rational(term)
    parts = (f for f in factors_in(rest) if not f.is_numeric())
    return rational > 0 and all(
        kind(f) == "exp" or (integer_exponent(f) or 1) % 2 == 0 for f in parts
    )


def _factor_sign(factor: Expr) -> int:
    region, name, operands = region_of(factor), kind(factor), parts_of(factor)
    if not symbols_in(factor):
        return real_sign(factor)
    if name in ("exp", "pow"):  # A principal root that is real is not negative.
        return int(name == "exp" or not is_zero(operands[0]))
    if name in ("log", "arctan", "erf"):
        return real_sign(operands[0] - int(name == "log"))
    if name == "gamma" and real_sign(operands[0]) > 0:
        return 1
    terms = summands(factor)
    if any(t.is_numeric() for t in terms) and all(map(_is_square, terms)):
        return 1
    if region is None:
        names = ", ".join(map(name_of, symbols_in(factor)))
        raise Undecided(f"this depends on the value of {names}; give one with subs()")
    return region.sign(factor)


def _has_real_parts(expr: Expr) -> bool:
    """Return whether each part of an expression is real, for real values of its symbols."""
    name = kind(expr)
    if not symbols_in(expr):
        return not imaginary_sign(expr)
    if not all(map(_has_real_parts, parts_of(expr))):
        return False
    if name in FUNCTIONS:
        return all(real_sign(u) >= 0 for u in FUNCTIONS[name].domain(*operands_of(expr)))
    is_root = name == "pow" and integer_exponent(expr) is None
    return real_sign(parts_of(expr)[0]) >= 0 if is_root else name in ("leaf", "add", "mul", "pow")


def complex_parts(expr: Expr) -> tuple[Expr, Expr]:
    """Return the real and the imaginary part, for real values of the symbols."""
    name, n = kind(expr), integer_exponent(expr)
    if _has_real_parts(expr):
        return expr, SR(0)
    if not symbols_in(expr):
        return expr.real_part(), expr.imag_part()
    if name not in ("add", "mul", "exp") and n is None:
        raise Undecided("it is not known whether a coefficient is real")
    (a, b), *others = map(complex_parts, parts_of(expr))
    if name == "exp":
        return a.exp() * b.cos(), a.exp() * b.sin()
    if n is not None:
        a, b = (a, b) if n > 0 else (a / (a**2 + b**2), -b / (a**2 + b**2))
        others = [(a, b)] * (abs(n) - 1)
    for c, d in others:
        a, b = (a + c, b + d) if name == "add" else (a * c - b * d, a * d + b * c)
    return a, b


def _sign_with_letters(expr: Expr) -> int:
    if cancels(expr):
        return 0
    signs = (_factor_sign(f) if e % 2 else int(not _factor_is_zero(f)) for f, e in factors_of(expr))
    return prod(signs)


def is_plainly_positive(constant: Expr) -> bool:
    """Return whether it is a positive rational, ``pi``, or a product of rational powers of those."""
    name, operands = kind(constant), parts_of(constant)
    if name == "mul":
        return all(map(is_plainly_positive, operands))
    if name == "pow":
        return as_rational(operands[1]) is not None and is_plainly_positive(operands[0])
    return name == "leaf" and ((as_rational(constant) or 0) > 0 or is_pi(constant))


def is_zero(constant: Expr) -> bool:
    """Decide whether a constant is zero; one with plain symbols, whether it is for all values."""
    if constant.is_numeric():
        return bool(constant.is_trivial_zero())
    if is_plainly_positive(split_rational(constant)[1]):
        return False
    if region_of(constant) is not None:
        return cancels(constant) or any(
            _factor_is_zero(f) for f, e in factors_of(constant) if e > 0
        )
    return _is_zero_throughout(constant)


def _has_nonzero_numerator(constant: Expr) -> bool:
    """No ball tells ``tanh(-1000)`` from ``tanh(-999)``, but on one denominator their large terms cancel."""
    kernels = kernels_of(constant)
    if kernels.denominator.number_of_terms() < 2:
        return False
    return not enclose(kernels.expression(kernels.numerator), _BITS[0]).contains_zero()


@remembered
def _is_zero_throughout(constant: Expr) -> bool:
    if not (ball := enclose(constant, _BITS[0])).contains_zero():
        return False
    if cancels(constant := sealed(constant)):
        return True
    if is_finite(ball) and _has_nonzero_numerator(constant):
        return False
    if is_proved_zero(constant):
        return True
    if not all(enclose(constant, bits).contains_zero() for bits in _BITS[1:]):
        return False
    if (bits := separating_bits(constant)) is not None and bits < _MOST_BITS:
        spend(bits // 100)
        ball = enclose(constant, bits + _BITS[-1])
        if not ball.contains_zero() or abs(ball) * ball.parent().base()(2) ** bits < 1:
            return bool(ball.contains_zero())
    # Where the bound is out of reach, so is the field of the sealed numbers and their roots.
    is_remote = bits is not None and bits >= _MOST_BITS and has_sealed(constant)
    if not is_remote and (algebraic := algebraic_value(constant)) is not None:
        return not algebraic
    # The sealed numbers may be related.
    if not is_remote and has_sealed(constant) and opened(constant.expand()).is_trivial_zero():
        return True
    if cancels(renewed(constant)) or sympy_cancels(constant):
        return True
    raise Undecided(f"the constant {_quoted(constant)} seems to be zero, but no proof was found")


@remembered
def _rough_ball(constant: Expr) -> Ball | None:
    return None if symbols_in(constant) else enclose(constant, _BITS[0])


def are_equal(a: Expr, b: Expr) -> bool:
    """Decide whether two constants are equal. Among many, this encloses each only once."""
    first, second = _rough_ball(a), _rough_ball(b)
    return (first is None or second is None or first.overlaps(second)) and is_zero(a - b)


def is_always_zero(constant: Expr) -> bool:
    """Decide the same, but take one with letters for zero only if it is so for all their values."""
    return cancels(constant) if region_of(constant) else is_zero(constant)


def accurate_ball(constant: Expr, bits: int = 53) -> Ball:
    """Enclose a constant that is not zero with this many correct bits."""
    for working in 128, 512, 4096:
        ball = enclose(constant, working + bits)
        if ball.accuracy() >= bits:
            return ball
    raise Undecided(f"the constant {_quoted(constant)} cannot be evaluated")


def is_real(constant: Expr) -> bool:
    """Decide whether a constant is real. Unlike a sign, that splits no region of letters needlessly."""
    if symbols_in(constant):
        return is_zero(complex_parts(constant)[1])
    return not imaginary_sign(constant)


def is_plainly_real(constant: Expr) -> bool:
    """Return whether a number is seen to be real with no attempt at a proof."""
    if constant.is_numeric() or symbols_in(constant):
        return as_rational(constant) is not None
    return bool(enclose(constant, _BITS[0]).imag().is_zero())


def imaginary_sign(constant: Expr) -> int:
    """Return the sign of the imaginary part."""
    if as_rational(constant) is not None:
        return 0
    if symbols_in(constant):
        return _sign_with_letters(complex_parts(constant)[1])
    return _imaginary_sign_of_number(constant)


@remembered
def _imaginary_sign_of_number(constant: Expr) -> int:
    for bits in _BITS:
        imaginary = enclose(constant, bits).imag()
        if imaginary.is_zero() or not imaginary.contains_zero():
            return int(imaginary > 0) - int(imaginary < 0)
        if bits == _BITS[1]:
            spend(length(constant) ** 2 // 20)
            if is_zero(constant.imag_part()):
                return 0
    raise Undecided(f"it is not known whether {_quoted(constant)} is real")


def real_sign(constant: Expr) -> int:
    """Return the sign of the real part."""
    if (rational := as_rational(constant)) is not None:
        return int(rational.sign())
    if symbols_in(constant):
        return _sign_with_letters(complex_parts(constant)[0])
    if (real := enclose(constant, _BITS[0]).real()).is_nonzero():
        return 1 if real > 0 else -1
    # Sage would write the imaginary part below in a form that hides why it vanishes.
    if enclose(constant, _BITS[1]).contains_zero():
        if is_zero(constant) if is_plainly_real(constant) else is_proved_zero(sealed(constant)):
            return 0
    return imaginary_sign(constant * I)

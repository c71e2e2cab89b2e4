"""The values of the elementary functions at the coefficients of an expansion."""

from __future__ import annotations

from contextlib import suppress

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...base.steps import spend
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.letters import region_of
from ...coefficients.symbolic.radicals import principal_power
from ...coefficients.symbolic.shortening import expanded_terms
from ...expressions.trees import (
    PI,
    I,
    as_rational,
    kind,
    parts_of,
    split_rational,
    summands,
    symbols_in,
)
from . import oscillation
from .transseries import IMAGINARY, REAL, Axis

_HALF_TURN = PI * I


def axis_of(constant: Expr) -> Axis:
    """Return the axis on which a constant is known to lie."""
    if as_rational(constant) is not None:
        return REAL
    if symbols_in(constant):
        with suppress(Undecided):
            real, imaginary = map(cancels, constants.complex_parts(constant))
            return REAL if imaginary else IMAGINARY if real else None
        return None
    if not constants.imaginary_sign(constant):
        return REAL
    with suppress(Undecided):
        return None if constants.real_sign(constant) else IMAGINARY
    return None


def real_if(condition: bool) -> Axis:
    """Return ``REAL`` or nothing."""
    return REAL if condition else None


def without_turns(angle: Expr) -> Expr:
    """Drop the multiples of a whole turn that the index of a sequence adds to an angle."""
    if region_of(angle) is None:
        return angle
    parts = expanded_terms(angle)
    regions = (region_of(part) for part in parts)
    return SR(0).add(
        *(2 * PI * r.reduced(p / (2 * PI)) if r else p for p, r in zip(parts, regions, strict=True))
    )


def logarithm_of(c: Expr) -> Expr:
    """Take the logarithm of a constant, and undo the exponentials of a positive one with letters."""
    if 0 < (as_rational(c) or 1) < 1:
        return -(1 / c).log()
    if not symbols_in(c) or oscillation.oscillates(c):
        return c.log()
    if kind(c) == "exp" and not constants.imaginary_sign(parts_of(c)[0]):
        return parts_of(c)[0]
    if (
        kind(c) == "pow"
        and axis_of(parts_of(c)[0]) == REAL
        and constants.real_sign(parts_of(c)[0]) > 0
    ):
        return parts_of(c)[1] * logarithm_of(parts_of(c)[0])
    if kind(c) != "mul":
        return c.log()
    # The factors are parted in one pass: Sage can answer a division by 2^(1/6) with a new factor 2^(5/6), without end.
    logarithms, rest = [], SR(1)
    for factor in parts_of(c):
        if (
            kind(factor) in ("exp", "pow")
            and axis_of(factor) == REAL
            and constants.real_sign(factor) > 0
        ):
            logarithms.append(logarithm_of(factor))
        else:
            rest *= factor
    return (rest.log() if kind(rest) == "mul" else logarithm_of(rest)).add(*logarithms)


def exponential_of(c: Expr) -> Expr:
    """Take the exponential of a constant; that of a multiple of a logarithm is a power."""
    if kind(c) == "mul" and (turns := as_rational(c / _HALF_TURN)) and turns.is_integer():
        return SR(-1 if turns % 2 else 1)  # Sage takes ten times as long for this.
    multiple, rest = split_rational(c)
    if kind(rest) == "log" and not oscillation.oscillates(rest):
        # This pays for the digits of the power.
        spend(int(abs(multiple)) // 40 if parts_of(rest)[0].is_numeric() else 0)
        return principal_power(parts_of(rest)[0], multiple)
    value = c.exp()
    # Sage may write it as cosh + sinh, which for a very negative exponent no ball tells from 0.
    is_lost = kind(value) == "add" and not symbols_in(c) and enclose(c, 64).real() < -700
    return ~(-c).exp() if is_lost else value


def sine_and_cosine(angle: Expr) -> tuple[Expr, Expr]:
    """Apply the addition formulas to a multiple of pi in the angle, which Sage would leave there."""
    if angle.is_trivial_zero():
        return angle, SR.one()
    angle = without_turns(angle)
    turn = SR(0).add(*(part for part in summands(angle) if as_rational(part / PI) is not None))
    sign = -1 if split_rational(angle - turn)[0] < 0 else 1
    (a, b), (c, d) = ((u.sin(), u.cos()) for u in (turn, sign * (angle - turn)))
    c *= sign
    return a * d + b * c, b * d - a * c

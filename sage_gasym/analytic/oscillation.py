r"""
Coefficients that oscillate.

The sine of something that tends to infinity is kept as `\sin\theta`, with one real variable `\theta`,
a phase, for each order of growth. Phases of different orders are independent, so every value that
such a coefficient can take is approached again and again.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..aliases import Ball, Expr
from ..coefficients import constants
from ..coefficients.enclosures import evaluator, is_finite
from ..expressions import Same, kind, rewrite
from ..refusals import Undecided

_BITS = 128


def phase(index: int) -> Expr:
    """Return a phase."""
    return SR.symbol(f"gasym_phase{index}")


def oscillates(c: Expr) -> bool:
    """Return whether a coefficient holds a phase."""
    return not c.is_numeric() and bool(c.variables())


def samples(c: Expr) -> Iterator[Ball]:
    """Enclose the coefficient at a few phases."""
    value, field = evaluator(c, _BITS), ComplexBallField(_BITS)
    for k in 3, 11, 26, 41, 59:
        ball = value(
            {str(v): field(QQ((k * (2 * i + 7), 83))) for i, v in enumerate(c.variables())}
        )
        if is_finite(ball):
            yield ball


def values(c: Expr) -> list[Ball]:
    """Return balls that together hold every value of the coefficient."""
    waves: dict[Same, Expr] = {}

    def rule(part: Expr) -> Expr:
        if kind(part) in ("sin", "cos") and any("phase" in str(v) for v in part.variables()):
            return waves.setdefault(Same(part), SR.symbol(f"gasym_wave{len(waves)}"))
        return part

    value = evaluator(rewrite(c, rule), _BITS)
    n = {1: 32, 2: 12, 3: 4}.get(len(waves), 1)
    field = ComplexBallField(_BITS)
    pieces = [field(field.base()(QQ((2 * k + 1 - n, n))).add_error(QQ((1, n)))) for k in range(n)]
    names = [str(wave) for wave in waves.values()]
    angles = [Same(wave.expr.operands()[0]) for wave in waves]
    circles = [(i, j) for j in range(len(angles)) for i in range(j) if angles[i] == angles[j]]
    return [
        value(dict(zip(names, box, strict=True)))
        for box in product(pieces, repeat=len(names))
        if all((box[i] ** 2 + box[j] ** 2 - 1).contains_zero() for i, j in circles)
    ]


def is_zero(c: Expr) -> bool:
    """Decide whether a coefficient vanishes at all phases."""
    if not oscillates(c):
        return constants.is_zero(c)
    if not all(ball.contains_zero() for ball in samples(c)):
        return False
    if constants.cancels(c) or constants.sympy_cancels(c):
        return True
    raise Undecided("an oscillating term seems to cancel, but no proof was found")


def never_vanishes(c: Expr) -> bool:
    """Return whether a coefficient, not zero, is proved to stay away from zero and infinity."""
    return not oscillates(c) or all(is_finite(b) and not b.contains_zero() for b in values(c))


def real_sign(c: Expr) -> int | None:
    """Return the sign of the real part, or ``None`` if it is not proved to stay the same."""
    if not oscillates(c):
        return constants.real_sign(c)
    balls = [ball.real() for ball in values(c)]
    return 1 if all(b > 0 for b in balls) else -1 if all(b < 0 for b in balls) else None


def constant_value(c: Expr) -> Expr | None:
    """Return the value of a coefficient, or ``None`` if it is proved to vary with the phases."""
    if not oscillates(c):
        return c
    slopes = [c.derivative(v) for v in c.variables()]
    if not all(ball.contains_zero() for slope in slopes for ball in samples(slope)):
        return None
    for guess in SR(0), SR(1):
        try:
            value = c.subs(dict.fromkeys(c.variables(), guess))
        except (ValueError, ZeroDivisionError):
            continue
        if is_zero(c - value):
            return value
    raise Undecided("it is not known whether an oscillating term settles")

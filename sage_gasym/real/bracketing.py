"""The one zero of a function between two numbers, by Newton's method under the guard of bisection."""

from __future__ import annotations

from collections.abc import Callable

from sage.rings.real_arb import RealBallField

from ..base.aliases import Ball


def ball_sign(ball: Ball) -> int:
    """Return the sign of the numbers in a real ball, or 0 if they have several."""
    return 1 if ball > 0 else -1 if ball < 0 else 0


def hull_of(a: Ball, b: Ball) -> Ball:
    """Return a real ball around two, which may differ in their precision."""
    return a.union(a.parent()(b))


def common_part(a: Ball, b: Ball) -> Ball:
    """Intersect two real balls that hold one number. The second need not be finite."""
    if not b.is_finite() or a in b:
        return a
    field = a.parent()
    return field(max(a.lower(), b.lower())).union(field(min(a.upper(), b.upper())))


def bracketed_zero(
    function: Callable[[Ball], Ball],
    derivative: Callable[[Ball], Ball],
    ends: tuple[Ball, Ball],
    rise: int,
    bits: int,
) -> Ball:
    """
    Enclose the point between two ends before which a function has the sign ``-rise``, and then ``rise``.

    It is evaluated strictly between them only, and each bound rests on a sign.
    """
    field = RealBallField(bits)
    least, most = field(ends[0].lower()), field(ends[1].upper())
    low, high = field(ends[0].upper()), field(ends[1].lower())
    t, last = ((low + high) / 2).squash(), high - low

    fine = abs(t).max(last).above_abs() * field(2) ** (4 - bits)

    def narrow(point: Ball) -> Ball:
        nonlocal least, most, low, high
        value = function(point)
        if (sign := ball_sign(value) * rise) > 0:
            most = high = point
        elif sign < 0:
            least = low = point
        return value

    for _ in range(8 * bits):
        if not low < t < high:
            break
        value = narrow(t)
        step = value / derivative(t)
        size = abs(step).above_abs()
        if value.contains_zero() or size < 16 * fine:
            margin = (2 * size if size.is_finite() else 0) + fine
            for factor in 1, 2**8, 2**24:
                for point in (t - factor * margin).squash(), (t + factor * margin).squash():
                    if low < point < high:
                        narrow(point)
            break
        t = (t - step).squash()
        if low < t < high and 4 * size < 3 * last:
            last = size
        else:
            t, last = ((low + high) / 2).squash(), high - low
    return least.union(most)

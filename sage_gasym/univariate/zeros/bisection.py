"""
The zeros of a real analytic function between two rationals, by halving with ball arithmetic.

An interval is done when the function has no zero on it, or is monotone on it, or when it lies around a
known zero of multiplicity `m` where the `m`-th derivative has none.
"""

from __future__ import annotations

from collections import deque
from contextlib import suppress

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Expr, Rational
from ...base.steps import OutOfSteps, spend
from ...coefficients.symbolic.enclosures import (
    ZERO_BITS,
    Evaluator,
    enclose,
    evaluator,
    isolated_zero,
    tight_zero,
)
from ...curves.transcendental import PARAMETER
from ...expressions.trees import name_of
from .isolation import ClosedForms

_NAME = name_of(PARAMETER)


def _middle(low: Rational, high: Rational) -> Rational:
    """Cut a little off centre, where zeros are rare, and by magnitude if the interval is wide."""
    if high > 16 * max(abs(low), 1):
        return (
            QQ(2) ** ((int(high).bit_length() + int(max(low, 1)).bit_length()) // 2 - 1) * 67 / 64
        )
    if low < -16 * max(abs(high), 1):
        return -_middle(-high, -low)
    return (31 * low + 33 * high) / 64


class Bisection:
    """The zeros, and the points where the search gave up."""

    def __init__(self, function: Expr, low: Rational, high: Rational) -> None:
        self._function, self._forms = function, ClosedForms(function)
        self._evaluators: dict[tuple[int, int], Evaluator] = {}
        self._cleared: list[tuple[Rational, Rational]] = []
        self.zeros: list[Expr] = []
        self.failures: list[complex] = []
        pending = deque([(low, high)] if low < high else [])
        with suppress(OutOfSteps):
            while pending:
                low, high = pending[0]
                if high - low < QQ(2) ** -90:
                    self.failures.append(complex(low))
                elif not self._settle(low, high):
                    middle = _middle(low, high)
                    pending += [(low, middle), (middle, high)]
                pending.popleft()
        self.failures += [complex(low) for low, _ in pending]

    def _on(self, order: int, low: Rational, high: Rational, bits: int) -> Ball:
        if (order, bits) not in self._evaluators:
            self._evaluators[order, bits] = evaluator(self._forms.derivative(order), bits, True)
        spend(4)
        field = RealBallField(bits)
        value = self._evaluators[order, bits](
            {_NAME: ComplexBallField(bits)(field(low).union(field(high)))}
        )
        return value.real() if value.imag().contains_zero() else field(0) ** -1

    def _settle(self, low: Rational, high: Rational) -> bool:
        if any(a <= low and high <= b for a, b in self._cleared):
            return True
        bits = 64 if (high - low) * 2**10 > max(abs(low), 1) else 320
        if (value := self._on(0, low, high, bits)).is_nonzero():
            return True
        middle, slope = (low + high) / 2, self._on(1, low, high, bits)
        if not value.is_finite():
            return False
        offsets = slope.parent()(0).add_error((high - low) / 2)
        # Near a multiple zero, the slope needs a mean value of its own.
        closer = self._on(1, middle, middle, bits) + self._on(2, low, high, bits) * offsets
        slope = (
            closer if closer.rad_as_ball() < slope.rad_as_ball() or not slope.is_finite() else slope
        )
        if (self._on(0, middle, middle, bits) + slope * offsets).is_nonzero():
            return True
        if high - low < 1 and self._try_closed_forms(middle, float(high - low)):
            return self._settle(low, high)
        if not slope.is_nonzero():
            return False
        ends = self._on(0, low, low, 320) * self._on(0, high, high, 320)
        return bool(ends > 0) or (bool(ends < 0) and self._isolate(low, high))

    def _isolate(self, low: Rational, high: Rational) -> bool:
        """Find the one zero of an interval."""
        ball = tight_zero(
            self._function, PARAMETER, ComplexBallField(320)((low + high) / 2), ZERO_BITS
        )
        if ball is None or not (ball.imag().is_zero() and low < ball.real() < high):
            return False
        self._try_closed_forms(ball.real().mid().exact_rational(), 1e-9)
        if not any(a < ball.real() < b for a, b in self._cleared):
            self.zeros.append(isolated_zero(self._function, PARAMETER, ball))
        return True

    def _try_closed_forms(self, x: Rational, tolerance: float) -> bool:
        count = len(self._cleared)
        for zero, multiplicity in self._forms.zeros_near(complex(x), tolerance):
            ball = enclose(zero, 128)
            centre = ball.real().mid().exact_rational()
            for size in (QQ(2) ** -e for e in range(60 if ball.imag().is_zero() else 0)):
                around = centre - size, centre + size
                if (
                    self._on(0, *around, 128).is_finite()
                    and self._on(multiplicity, *around, 128).is_nonzero()
                ):
                    self._cleared.append(around)
                    self.zeros.append(zero)
                    break
        return len(self._cleared) > count

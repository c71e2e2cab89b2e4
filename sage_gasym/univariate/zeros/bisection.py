"""
The zeros of a real analytic function between two rationals, by halving with ball arithmetic.

By Rolle's theorem, an interval on which the `m`-th derivative has no zero holds at most `m` zeros. So it is done
when the function has none on it, or is monotone on it, or when it lies around a known zero of multiplicity `m`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import suppress

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Undecided
from ...base.steps import OutOfSteps, spend
from ...coefficients.symbolic.enclosures import (
    ZERO_BITS,
    enclose,
    evaluator,
    isolated_zero,
    tight_zero,
)
from ...coefficients.symbolic.letters import varies
from ...coefficients.symbolic.shortening import simple_numbers
from ...curves.transcendental import PARAMETER
from ...expressions.trees import (
    Same,
    kind,
    name_of,
    subexpressions,
)
from .isolation import ClosedForms
from .levelling import Levelled
from .rolle import rolle_step
from .solving import Solutions, Where
from .taylor import is_elementary, is_tame, taylor_at, taylor_on

_NAME = name_of(PARAMETER)
_NARROWEST = QQ(2) ** -90
_SEARCHED = QQ(2) ** -5
"""At this width, an open interval is searched for a zero with a closed form."""
_SUSPECT = QQ(2) ** -16
"""An interval that is still open at this width may well hold a multiple zero."""
_INVERTIBLE = "log", "exp", "arctan", "arcsin"
_LARGEST_SIMPLE = 1000


def _size(x: Rational) -> int:
    return int(x.numerator().nbits() - x.denominator().nbits())


def _middle(low: Rational, high: Rational, floor: int = 0) -> Rational:
    """Cut a little off centre, where zeros are rare, and by magnitude above a floor if the interval is wide."""
    if high > 16 * (least := max(low, QQ(floor)) if low > 0 else max(-low, QQ(1))):
        return QQ(2) ** ((_size(high) + _size(least)) // 2) * 67 / 64
    if low < -16 * (max(-high, floor) if high < 0 else max(high, 1)):
        return -_middle(-high, -low, floor)
    return (31 * low + 33 * high) / 64


class Bisection:
    """The zeros, and the points where the search gave up."""

    def __init__(self, function: Expr, low: Rational, high: Rational) -> None:
        self._function, self._forms = function, ClosedForms(function)
        # The derivatives of special functions are dear.
        self._degree = 14 if is_elementary(function) else 2
        self._levelled, self._ends = Levelled(function), (low, high)
        self._cleared: list[tuple[Rational, Rational]] = []
        self._suspects: list[Rational] = []
        self.zeros: list[Expr] = []
        self.failures: list[complex] = []
        # Zeros that crowd towards 0 must not take the steps from the others.
        floor = int(not is_tame(function))
        pending = deque([(low, high)] if low < high else [])
        with suppress(OutOfSteps):
            while pending:
                low, high = pending[0]
                if high - low < _NARROWEST * (1 if low * high <= 0 else min(abs(low), 1)):
                    break
                if not self._settle(low, high):
                    middle = _middle(low, high, floor)
                    pending += [(low, middle), (middle, high)]
                pending.popleft()
        self.failures += [complex(low) for low, _ in pending]

    def _at(self, x: Rational, least: int = 128) -> Ball:
        """Return a positive multiple of the value at a point, with more bits where the terms cancel."""
        for bits in least, 4 * least, (32 if self._degree > 2 else 4) * least:
            if (value := taylor_at(self._levelled.near(x), x, 1, bits)[0]).is_nonzero():
                break
        return value

    def _enclosures(self, low: Rational, high: Rational, degree: int) -> list[Ball]:
        """Enclose a positive multiple of the function on an interval, and its derivatives over their factorials."""
        is_wide = (high - low) * 2**10 > max(abs(low), abs(high), 1)
        bits = 320 if not is_wide else 128 if self._degree > 2 else 64
        return taylor_on(self._levelled.near((low + high) / 2), low, high, degree + 1, bits)

    def _is_clear(self, low: Rational, high: Rational) -> bool:
        """One ball may show that there is no zero, where a special function has no finite series."""
        spend(4)
        field = RealBallField(64)
        ball = ComplexBallField(64)(field(low).union(field(high)))
        function = self._levelled.near((low + high) / 2)
        return not evaluator(function, 64)({_NAME: ball}).contains_zero()

    def _settle(self, low: Rational, high: Rational) -> bool:
        if any(a <= low and high <= b for a, b in self._cleared):
            return True
        middle, (value, slope, *_) = (low + high) / 2, self._enclosures(low, high, self._degree)
        if value.is_nonzero() or (self._degree == 2 and self._is_clear(low, high)):
            return True
        if slope.is_nonzero():
            signs = self._at(low), self._at(high)
            if signs[0] * signs[1] > 0:
                return True
            if signs[0] * signs[1] < 0:
                return self._isolate(low, high, signs[0])
        # Next to an end, an interval is more likely open because of an edge.
        room = min(middle - self._ends[0], self._ends[1] - middle)
        if value.is_finite() and high - low < min(_SEARCHED, room / 4):
            if self._record(self._forms.zeros_near(complex(middle), float(high - low))):
                return self._settle(low, high)
            is_new = all(abs(middle - x) > 64 * _SUSPECT for x in self._suspects)
            if high - low < min(_SUSPECT * min(abs(middle), 1), room / 256) and is_new:
                self._suspects.append(middle)
                if self._record(self._multiple_zeros(middle)):
                    return self._settle(low, high)
        return False

    def _tight(self, low: Rational, high: Rational, first: Ball) -> Ball | None:
        """Enclose a change of sign by Newton's method, and by halving where that leaves the interval."""
        # More bits now save a second search when the zero is printed, but are dear for a special function.
        x, wanted = _middle(low, high), ZERO_BITS * (2 if self._degree > 2 else 1)
        for _ in range(200):
            bits = 2 * wanted + abs(_size(x))
            value, slope = taylor_at(self._levelled.near(x), x, 2, bits)
            step = value / slope
            radius = QQ(2) ** (min(_size(x), 0) - wanted - 8)
            if abs(step) < radius / 2:
                is_inside = self._at(x - radius, bits) * self._at(x + radius, bits) < 0
                ball = RealBallField(bits)(x).add_error(radius)
                return ComplexBallField(bits)(ball) if is_inside else None
            if not value.is_nonzero():
                return None
            low, high = (x, high) if value * first > 0 else (low, x)
            moved = (x - step).mid().exact_rational() if abs(step) < high - low else low
            is_wide = low * high > 0 and high - low > min(abs(low), abs(high))
            x = moved if low < moved < high and not is_wide else _middle(low, high)
        return None

    def _isolate(self, low: Rational, high: Rational, first: Ball) -> bool:
        """Find the one zero of an interval, on which the function is monotone and starts with some value."""
        if low < 0 < high and self._at(QQ(0)).contains_zero() and self._forms.order_at(SR(0)):
            if not any(a <= 0 <= b for a, b in self._cleared):
                self.zeros.append(SR(0))
            self._cleared.append((low, high))
            return True
        if (ball := self._tight(low, high, first)) is None:
            return False
        if not low < ball.real() < high:
            return False
        if any(a < ball.real() < b for a, b in self._cleared):
            return True
        forms = (*self._forms.zeros_near(complex(ball.mid()), 1e-9), *self._plain_zeros(ball))
        zero = next((z for z, _ in forms if low < enclose(z, 256).real() < high), None)
        self.zeros.append(isolated_zero(self._function, PARAMETER, ball) if zero is None else zero)
        self._cleared.append((low, high))
        return True

    def _solutions_near(self, function: Expr, around: Ball) -> Iterator[tuple[Expr, int]]:
        """Yield the zeros in a real ball that are known in closed form as those of another function."""
        points = []
        with suppress(Undecided):
            points = Solutions(Where.DOMAIN).add(function).points
        for point in points:
            ball = enclose(point, 256)
            if ball.imag().is_zero() and ball.real().overlaps(around):
                if order := self._forms.order_at(point):
                    yield point, order

    def _plain_zeros(self, ball: Ball) -> Iterator[tuple[Expr, int]]:
        """A zero often has a formula because a logarithm, an angle or an exponential has a simple value there."""
        parts = (p for p in subexpressions(self._function) if kind(p) in _INVERTIBLE and varies(p))
        calls = [*dict.fromkeys(map(Same, (*parts, PARAMETER.log(), PARAMETER**2)))]
        at = {_NAME: ComplexBallField(128)(ball)}
        for call in (key.expr for key in calls):
            value = evaluator(call, 128)(at)
            if value.imag().is_zero() and abs(value) < _LARGEST_SIMPLE:
                error = float(value.real().rad_as_ball()) + 1e-12
                for guess in simple_numbers(complex(value), error):
                    if (value - enclose(guess, 128)).contains_zero():
                        yield from self._solutions_near(call - guess, ball.real())

    def _multiple_zeros(self, x: Rational) -> Iterator[tuple[Expr, int]]:
        """A multiple zero is a zero of simpler functions too, and a simple one of some derivative."""
        around = RealBallField(128)(x).add_error(64 * _SUSPECT)
        yield from self._plain_zeros(ComplexBallField(128)(around))
        yield from self._solutions_near(self._forms.derivative(1), around)
        if step := rolle_step(self._function):
            yield from self._solutions_near(step.slope, around)
        for order in 1, 2:
            slope = self._forms.derivative(order)
            ball = tight_zero(slope, PARAMETER, ComplexBallField(320)(x), ZERO_BITS)
            if ball is not None and ball.imag().is_zero() and ball.real() in around:
                point = isolated_zero(slope, PARAMETER, ball)
                if multiplicity := self._forms.order_at(point):
                    yield point, multiplicity

    def _record(self, zeros: Iterator[tuple[Expr, int]]) -> bool:
        """Clear an interval around the first of some exact zeros that is new."""
        for zero, multiplicity in zeros:
            ball = enclose(zero, 128)
            if not ball.imag().is_zero() or any(a <= ball.real() <= b for a, b in self._cleared):
                continue
            centre, degree = ball.real().mid().exact_rational(), multiplicity + self._degree - 2
            for size in (QQ(2) ** -e for e in range(0, 60, 2)):
                around = centre - size, centre + size
                values = self._enclosures(*around, degree)
                if values[0].is_finite() and values[multiplicity].is_nonzero():
                    self._cleared.append(around)
                    self.zeros.append(zero)
                    return True
        return False

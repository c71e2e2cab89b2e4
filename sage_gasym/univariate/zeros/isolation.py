"""
Zeros that have no closed form, isolated by subdividing a disc with ball arithmetic.

A box is done when the function has no zero on it, or when it lies around a known zero of
multiplicity `m` in a square on which the `m`-th derivative has none: such a square holds no other.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.integer import Integer

from ...base.aliases import Ball, Expr
from ...base.refusals import NO_VALUE
from ...base.steps import OutOfSteps, spend
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import (
    ZERO_BITS,
    enclose,
    evaluator,
    is_finite,
    isolated_zero,
    newton_step,
    tight_zero,
)
from ...coefficients.symbolic.shortening import simple_numbers
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import derivative_of, replaced
from ...expressions.trees import Same, length, name_of
from .symmetry import on_axis

_BITS = 53
_GRID = 2**44
_FIELD = ComplexBallField(_BITS)
_MESH = _FIELD(1) / _GRID
_SMALLEST = 1e-7
_NAME = name_of(PARAMETER)


@lru_cache(maxsize=64)
def _around_zero(half_side: float) -> Ball:
    return _FIELD(0).add_error(half_side)


def _square(centre: complex, half_side: float) -> Ball:
    # Rounding the centre costs far less than converting floats does.
    x, y = Integer(round(centre.real * _GRID)), Integer(round(centre.imag * _GRID))
    return ComplexBall(_FIELD, x, y) * _MESH + _around_zero(half_side + 1 / _GRID)


class ClosedForms:
    """The zeros of a function that are simple multiples of ``1`` or ``pi``."""

    def __init__(self, function: Expr) -> None:
        self._derivatives = [function]
        self._tried: set[Same] = set()

    def derivative(self, order: int) -> Expr:
        """Return a derivative of the function."""
        while len(self._derivatives) <= order:
            self._derivatives.append(derivative_of(self._derivatives[-1], PARAMETER))
        return self._derivatives[order]

    def zeros_near(self, z: complex, tolerance: float) -> Iterator[tuple[Expr, int]]:
        """Yield those next to a point that were not tried before, with their multiplicities."""
        for guess in simple_numbers(z, tolerance):
            if Same(guess) not in self._tried:
                self._tried.add(Same(guess))
                value = evaluator(self._derivatives[0], _BITS, True)({_NAME: enclose(guess, _BITS)})
                if is_finite(value) and value.contains_zero() and (order := self.order_at(guess)):
                    yield guess, order

    def order_at(self, point: Expr) -> int:
        """Return the multiplicity of a zero, or 0 if the point is not proved to be one."""
        with suppress(*NO_VALUE):  # This passes over what is undecided too.
            for k in range(40):
                spend(k + length(self.derivative(k)) // 200 * 10)
                if not constants.is_zero(replaced(self.derivative(k), {PARAMETER: point})):
                    return k
        return 0


class Isolation:
    """The zeros of a holomorphic function in a disc, and the points where the search gave up."""

    def __init__(self, function: Expr, radius: float) -> None:
        self._function, self._forms = function, ClosedForms(function)
        self._anywhere = evaluator(function, _BITS)
        self._value, self._slope = (
            evaluator(self._forms.derivative(k), _BITS, True) for k in (0, 1)
        )
        self._cleared: list[tuple[complex, float]] = []
        self.zeros: list[Expr] = []
        self.failures: list[complex] = []
        # The first box lies off centre, so that no edge runs along an axis, where zeros and cuts tend to lie.
        level = [complex(0.0137, 0.0211) * radius]
        half_side = 1.03 * radius
        while level:
            inside = (z for z in level if abs(z) - 1.5 * half_side <= radius)
            try:
                if half_side < _SMALLEST:
                    raise OutOfSteps
                open_boxes = [z for z in inside if not self._settle(z, half_side)]
            except OutOfSteps:
                self.failures = level
                break
            half_side /= 2
            level = [
                z + half_side * d for z in open_boxes for d in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)
            ]

    def _is_cleared(self, z: complex, half_side: float) -> bool:
        for centre, size in self._cleared:
            room = 0.999 * size - half_side
            if -room < z.real - centre.real < room and -room < z.imag - centre.imag < room:
                return True
        return False

    def _settle(self, z: complex, half_side: float) -> bool:
        spend(6)
        box = {_NAME: _square(z, half_side * 1.001)}
        if not self._anywhere(box).contains_zero() or self._is_cleared(z, half_side):
            return True
        slope, centre = self._slope(box), box[_NAME].squash()
        if not is_finite(slope) or not is_finite(self._value(box)):
            return False
        if not (self._value({_NAME: centre}) + slope * (box[_NAME] - centre)).contains_zero():
            return True
        if half_side < 0.3:
            self._try_closed_forms(z, 2 * half_side)
        if not slope.contains_zero():
            self._try_newton(centre, z, half_side)
        return self._is_cleared(z, half_side)

    def _record(self, zero: Expr, multiplicity: int) -> None:
        centre = complex(enclose(zero, 64).mid())
        if self._is_cleared(centre, 0):
            return
        derivative = evaluator(self._forms.derivative(multiplicity), _BITS, True)
        size = 1.0
        while size > _SMALLEST:
            square = {_NAME: _square(centre, size)}
            if is_finite(self._value(square)) and not derivative(square).contains_zero():
                self._cleared.append((centre, size))
                self.zeros.append(zero)
                return
            size /= 2

    def _try_closed_forms(self, z: complex, tolerance: float) -> None:
        for guess, multiplicity in self._forms.zeros_near(z, tolerance):
            self._record(guess, multiplicity)

    def _try_newton(self, point: Ball, z: complex, half_side: float) -> None:
        for _ in range(8):
            point = newton_step(self._value, self._slope, _NAME, point).squash()
            if not abs(point) < 10**9 or abs(complex(point) - z) > 2 * half_side:
                return
        found = complex(point)
        self._try_closed_forms(found, 1e-9)
        if not self._is_cleared(found, 0):
            ball = tight_zero(self._function, PARAMETER, point, ZERO_BITS)
            if ball is not None:
                self._record(
                    isolated_zero(self._function, PARAMETER, on_axis(self._function, ball)), 1
                )

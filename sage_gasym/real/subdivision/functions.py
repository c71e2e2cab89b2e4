"""A formula in the two coordinates, as a function on balls."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from typing import TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr
from ...coefficients.symbolic.enclosures import Evaluator, evaluator
from ...curves.statement import coordinate_symbol
from ...expressions.calculus import derivative_of, replaced
from ...expressions.trees import name_of
from ..bracketing import common_part
from ..common_zeros import restricted, vanishes

AXES = coordinate_symbol(0), coordinate_symbol(1)
_NAMES = [*map(name_of, AXES)]

BallPlace: TypeAlias = dict[str, Ball]
"""A complex ball for each coordinate. Functions that are asked for the same one share their work."""


def place_of(point: Sequence[Ball]) -> BallPlace:
    """Take two balls, real or complex."""
    field = _field(point[0].parent().precision())
    return {_NAMES[0]: field(point[0]), _NAMES[1]: field(point[1])}


_field = cache(ComplexBallField)


def in_order(k: int, u: object, v: object) -> tuple:
    """Return the point whose coordinate ``k`` is ``u``, and whose other one is ``v``."""
    return (v, u) if k else (u, v)


class PlaneFunction:
    """A formula without cases. It gives a ball that is not finite unless it is analytic."""

    def __init__(self, expr: Expr) -> None:
        self.expr = SR(expr)
        self._evaluators: dict[int, Evaluator] = {}
        self.along = cache(self._along)

    def over_complex(self, place: BallPlace) -> Ball:
        """Enclose its values at a place."""
        bits = place[_NAMES[0]].parent().precision()
        if bits not in self._evaluators:
            self._evaluators[bits] = evaluator(self.expr, bits, True)
        return self._evaluators[bits](place)

    def __call__(self, place: BallPlace) -> Ball:
        """Enclose its values at a real place."""
        value = self.over_complex(place)
        return value.real() if value.imag().is_zero() else value.real().parent()(0) ** -1

    def centred(self, place: BallPlace) -> Ball:
        """Do the same by the mean value theorem, which loses less where large terms cancel."""
        centre = {name: ball.squash() for name, ball in place.items()}
        value = self(centre)
        for name, slope in zip(_NAMES, self.gradient, strict=True):
            value += slope(place) * (place[name] - centre[name]).real()
        return value

    def tight(self, place: BallPlace) -> Ball:
        """Try that where the plain enclosure is wide."""
        value = self(place)
        is_wide = value.is_finite() and value.accuracy() < 2
        return common_part(value, self.centred(place)) if is_wide else value

    def is_zero_at(self, point: Sequence[Expr]) -> bool:
        """Return whether it is proved to vanish at a point, or along a parametrization."""
        return vanishes(restricted(self.expr, dict(zip(AXES, point, strict=True))))

    @cached_property
    def gradient(self) -> list[PlaneFunction]:
        """The derivative by each coordinate."""
        # Far out, balls lose all digits of 1 - tanh^2.
        u = SR.wild(0)
        steady = {u.tanh() ** 2: 1 - u.cosh() ** -2}
        return [PlaneFunction(replaced(derivative_of(self.expr, z), steady)) for z in AXES]

    @cached_property
    def hessian(self) -> list[PlaneFunction]:
        """The second derivatives, by the power of the ordinate."""
        return [*self.gradient[0].gradient, self.gradient[1].gradient[1]]

    @cached_property
    def bending(self) -> PlaneFunction:
        """The curvature of its zeros times the cube of the gradient's length."""
        (p, q), (a, b, c) = ([f.expr for f in own] for own in (self.gradient, self.hessian))
        return PlaneFunction(a * q**2 - 2 * b * p * q + c * p**2)

    def _along(self, g: PlaneFunction, k: int) -> PlaneFunction:
        """Return the derivative of a function along the zeros of this one, by the coordinate ``k``, times this one's by the other."""
        ours, theirs = ([f.expr for f in own.gradient] for own in (self, g))
        return PlaneFunction(theirs[k] * ours[1 - k] - theirs[1 - k] * ours[k])

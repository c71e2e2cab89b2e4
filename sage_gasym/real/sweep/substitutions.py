r"""
The changes of parameter that make a parametrization rational, but for its roots.

Sines and cosines of multiples of one angle `a` are rational in `u = \tan(a/2)`, and exponentials and
hyperbolic functions of those multiples are rational in `u = e^a`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import comb

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import NO_VALUE
from ...coefficients.symbolic import constants
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import derivative_of, replaced
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import (
    PI,
    as_rational,
    kind,
    parts_of,
    rewrite,
    subexpressions,
    symbols_in,
)
from ..numbers import INTEGRAL, Real, Root
from .formulas import NotAlgebraic

VARIABLE = SR.symbol("gasym_rational_parameter")
_WAVES = "sin", "cos", "tan", "cot", "sec", "csc"
_EXPONENTIALS = "exp", "sinh", "cosh", "tanh", "coth", "sech", "csch"
_HIGHEST_MULTIPLE = 24
_FINEST_ANGLE = 360


def linear_parts(function: Expr) -> tuple[Expr, Expr] | None:
    """Return the slope and the value at 0 of a function of the parameter, if it is linear."""
    if len(symbols_in(function)) != 1 or not function.is_polynomial(PARAMETER):
        return None
    slope = derivative_of(function, PARAMETER).expand()
    if symbols_in(slope) or constants.is_zero(slope):
        return None
    return slope, replaced(function, {PARAMETER: SR(0)})


class Substitution:
    """The parameter is left as it is."""

    period: Expr | None = None
    is_onto = True
    """Whether the new parameter takes every real value."""

    def applied(self, formula: Expr, is_inverted: bool = False) -> Expr:
        """Write a formula in ``VARIABLE``, which stands for the new parameter or for its inverse."""
        return replaced(formula, {PARAMETER: 1 / VARIABLE if is_inverted else VARIABLE})

    def old_value(self, u: Real | None) -> Real | None:
        """Return a value of the old parameter, given the new one; ``None`` stands for infinity."""
        return u

    def new_value(self, t: Expr) -> Expr | None:
        """Undo :meth:`old_value`."""
        return t


class _OfMultiples(Substitution):
    """The arguments of some calls are constants plus multiples of ``unit*(t - origin)``."""

    _names: Sequence[str]

    def __init__(self, calls: Sequence[Expr]) -> None:
        arguments = [linear_parts(parts_of(call)[0]) for call in calls]
        lines = [line for line in arguments if line is not None]
        ratios = [as_rational(slope / lines[0][0]) for slope, _ in lines]
        if (
            len(lines) < len(calls)
            or None in ratios
            or max(map(abs, ratios)) > _HIGHEST_MULTIPLE * gcd(ratios)
        ):
            raise NotAlgebraic
        slope, phase = lines[0]
        self.unit = constants.real_sign(slope) * slope * gcd(ratios)
        is_plain = constants.algebraic_value(self._plain_part(phase)) is not None
        self.origin = SR(0) if is_plain else -phase / slope

    def _plain_part(self, phase: Expr) -> Expr:
        """Return the number that must be algebraic for a phase to need no shift of the parameter."""
        raise NotImplementedError

    def _call(self, name: str, n: int, phase: Expr, u: Expr) -> Expr:
        """Return a function of a phase plus ``n`` times the angle."""
        raise NotImplementedError

    def applied(self, formula: Expr, is_inverted: bool = False) -> Expr:
        u = 1 / VARIABLE if is_inverted else VARIABLE

        def rule(part: Expr) -> Expr:
            if (name := kind(part)) not in (*_WAVES, *_EXPONENTIALS) or not symbols_in(part):
                return part
            (argument,) = parts_of(part)
            if name not in self._names:
                raise NotAlgebraic
            if (by_others := FUNCTIONS[name].rule) is not None:
                return rewrite(by_others(argument), rule)
            if (line := linear_parts(argument)) is None or (
                n := as_rational(line[0] / self.unit)
            ) is None:
                raise NotAlgebraic
            return self._call(name, int(n), (line[1] + line[0] * self.origin).expand(), u)

        try:
            return rewrite(formula, rule)
        except NO_VALUE:
            raise NotAlgebraic from None


class HalfAngle(_OfMultiples):
    """The new parameter is the tangent of half the angle. Its value at infinity counts."""

    _names = _WAVES

    def __init__(self, calls: Sequence[Expr]) -> None:
        super().__init__(calls)
        self.period = 2 * PI / self.unit

    def _plain_part(self, phase: Expr) -> Expr:
        return phase.cos()

    def _call(self, name: str, n: int, phase: Expr, u: Expr) -> Expr:
        m = 2 * abs(n)
        # These are the parts of (1 + i*u)^m, with the powers of the inverse cleared.
        top, bottom = (u, SR(1)) if u.is_symbol() else (SR(1), 1 / u)
        cos, sin = (
            SR(0).add(
                *(
                    (-1) ** (j // 2) * comb(m, j) * top**j * bottom ** (m - j)
                    for j in range(odd, m + 1, 2)
                )
            )
            / (1 + VARIABLE**2) ** abs(n)
            for odd in (0, 1)
        )
        sin = -sin if n < 0 else sin
        if name == "cos":
            return cos * phase.cos() - sin * phase.sin()
        return sin * phase.cos() + cos * phase.sin()

    def old_value(self, u: Real | None) -> Real:
        return Real.of(
            (
                self.origin + (PI if u is None else _doubled_arctangent(u.root())) / self.unit
            ).expand()
        )

    def new_value(self, t: Expr) -> Expr | None:
        half = (self.unit * (t - self.origin) / 2).expand()
        return None if constants.is_zero(half.cos()) else half.sin() / half.cos()


def _doubled_arctangent(u: Root) -> Expr:
    """Return the angle between 0 and a full turn, as a rational multiple of pi if it is one."""
    ball = u.ball(128)
    turns = RealIntervalField(100)(ball.arctan() / ball.parent().pi()).simplest_rational()
    if (n := turns.denominator()) <= _FINEST_ANGLE:
        # The roots of the imaginary part of (1 + i*u)^n are the tangents of the multiples of pi/n.
        imaginary = INTEGRAL([j % 2 * (-1) ** (j // 2) * comb(n, j) for j in range(n + 1)])
        if not imaginary.change_ring(QQ) % u.polynomial.change_ring(QQ):
            return 2 * PI * (turns - turns.floor())
    return 2 * u.expression().arctan() + (2 * PI if u.sign() < 0 else 0)


class Exponential(_OfMultiples):
    """The new parameter is an exponential, and so positive."""

    _names, is_onto = _EXPONENTIALS, False

    def _plain_part(self, phase: Expr) -> Expr:
        return phase.exp()

    def _call(self, name: str, n: int, phase: Expr, u: Expr) -> Expr:
        return phase.exp() * u**n

    def old_value(self, u: Real | None) -> Real | None:
        if u is None or u.sign() <= 0:
            return None
        return Real.of(self.origin + u.expression().log() / self.unit)

    def new_value(self, t: Expr) -> Expr | None:
        return (self.unit * (t - self.origin)).expand().exp()


def substitution_for(formulas: Iterable[Expr]) -> Substitution:
    """Choose the change of parameter that the calls in some formulas ask for."""
    parts = [part for formula in formulas for part in subexpressions(formula) if symbols_in(part)]
    for chosen in HalfAngle, Exponential:
        if calls := [part for part in parts if kind(part) in chosen._names]:
            return chosen(calls)
    return Substitution()

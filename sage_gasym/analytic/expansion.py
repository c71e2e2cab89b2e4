"""
Expanding an expression as its parameter tends to a value from one side.

All arithmetic is exact and carries its error term, so a cancellation costs terms but never gives a
wrong one. Functions take their principal branches, which are continuous from above on a cut.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from math import factorial, lcm

from sage.symbolic.ring import SR

from ..aliases import Expr
from ..coefficients import constants
from ..coefficients.enclosures import enclose, is_finite
from ..coefficients.radicals import principal_power
from ..expressions import Same, as_rational, kind, power, split_rational
from ..refusals import Undecided
from . import monomials, oscillation
from .elementary import PI, I
from .monomials import UNIT, Monomial, Term, compare, symbolic
from .transseries import IMAGINARY, REAL, Axis, TooFewTerms, Transseries

ONE = Transseries.constant(SR(1))


def axis_of(constant: Expr) -> Axis:
    """Return the axis on which a constant lies."""
    if as_rational(constant) is not None or not constants.imaginary_sign(constant):
        return REAL
    return None if constants.real_sign(constant) else IMAGINARY


def real_if(condition: bool) -> Axis:
    """Return ``REAL`` or nothing."""
    return REAL if condition else None


def _summands(c: Expr) -> list[Expr]:
    return list(c.operands()) if kind(c) == "add" else [c]


def _exponential(c: Expr) -> Expr:
    """Take the exponential of a constant; that of a multiple of a logarithm is a power."""
    multiple, rest = split_rational(c)
    if kind(rest) == "log" and not oscillation.oscillates(rest):
        return principal_power(rest.operands()[0], multiple)
    return c.exp()


def _sine_and_cosine(angle: Expr) -> tuple[Expr, Expr]:
    """Apply the addition formulas to a multiple of pi in the angle, which Sage would leave there."""
    turn = SR(0).add(*(part for part in _summands(angle) if as_rational(part / PI) is not None))
    sign = -1 if split_rational(angle - turn)[0] < 0 else 1
    (a, b), (c, d) = ((u.sin(), u.cos()) for u in (turn, sign * (angle - turn)))
    c *= sign
    return a * d + b * c, b * d - a * c


class Expander:
    """Expands to ``order`` terms of each power series, and notes what kind of singularity it met."""

    def __init__(
        self, symbol: Expr, parameter: Transseries, order: int, special: Mapping[str, Function]
    ) -> None:
        self._functions = {**_ELEMENTARY, **special}
        self.order = order
        self._known = {Same(symbol): parameter}
        self._phases: list[Monomial] = []
        self.is_meromorphic = True
        self.is_puiseux = True
        self.is_essential = False
        self.ramification = 1
        self.is_uniform = True
        """Whether the error terms hold at all phases, and not just at most."""

    def __call__(self, expr: Expr) -> Transseries:
        if Same(expr) not in self._known:
            self._known[Same(expr)] = self._expand(expr)
        return self._known[Same(expr)]

    def _expand(self, expr: Expr) -> Transseries:
        if not expr.variables():
            if not expr.is_numeric() and not is_finite(enclose(expr, 256)):
                raise Undecided(f"the constant {str(expr)[:60]} seems not to be finite")
            return Transseries.constant(expr, axis_of(expr))
        name, operands = kind(expr), expr.operands()
        if name == "add":
            return reduce(Transseries.__add__, map(self, operands))
        if name == "mul":
            return reduce(self.times, map(self, operands))
        if name == "pow":
            base, exponent = self(operands[0]), as_rational(operands[1])
            if exponent is not None:
                return self.power(base, monomials.fraction(exponent))
            return self.exp(self.times(self(operands[1]), self.log(base)))
        if name not in self._functions:
            raise Undecided(f"the function {name} is not supported")
        return self._functions[name](self, self(operands[0]))

    def times(self, f: Transseries, g: Transseries) -> Transseries:
        """Multiply."""
        return f.times(g, 2 * self.order)

    def leave_puiseux(self, essential: bool = True) -> None:
        """Note that the result is no Puiseux series."""
        self.is_meromorphic = self.is_puiseux = False
        self.is_essential |= essential

    def _factor(self, f: Transseries) -> tuple[Expr, Monomial, Transseries]:
        """Write ``f = c*m*(1 + small)``."""
        term = f.leading()
        if term is None:
            raise Undecided("a denominator, or the argument of a logarithm, is zero all around")
        m, c = term
        c = c if oscillation.oscillates(c) else constants.simplified(c)
        small = f.tail().scaled(1 / c, monomials.power(m, -1))
        return c, m, small

    def _branch(self, f: Transseries, c: Expr) -> tuple[int | None, int]:
        """Return the sign of the leading coefficient if it is real, and the turns to add to its argument."""
        if oscillation.oscillates(c):
            sign = oscillation.real_sign(c)
            self.is_uniform &= sign == 1 or (sign == -1 and f.axis == REAL)
            return sign if f.axis == REAL else None, 0
        if f.axis != REAL and constants.imaginary_sign(c):
            return None, 0
        sign = constants.real_sign(c)
        if sign > 0 or f.axis == REAL:
            return sign, 0
        # On the cut, the first term that is not real decides the side.
        self.is_meromorphic = False
        for _, a in f.terms[1:]:
            if oscillation.oscillates(a):
                raise Undecided("an oscillating term crosses a branch cut")
            if side := constants.imaginary_sign(a):
                return sign, min(side, 0)
        if f.error is not None:
            raise TooFewTerms
        return sign, 0

    def power(self, f: Transseries, r: Fraction) -> Transseries:
        """Raise to a rational power."""
        if r.denominator == 1 and r >= 0:
            if r < 2:
                return f if r else ONE
            half = self.power(f, Fraction(r // 2))
            return self.times(self.times(half, half), f) if r % 2 else self.times(half, half)
        if r > 0 and f.leading() is None:
            return f
        c, m, small = self._factor(f)
        exponent, result = symbolic(r), monomials.power(m, r)
        lead = (power if oscillation.oscillates(c) else principal_power)(c, as_rational(exponent))
        steady = oscillation.never_vanishes(c)
        if r > 0 and not steady and f.axis == REAL:
            # A root is Hölder continuous, even where its argument vanishes.
            error = small.bound and monomials.product(
                result, monomials.power(small.bound, min(r, Fraction(1)))
            )
            is_real = all(ball.imag().is_zero() for ball in oscillation.values(lead))
            return Transseries([(result, lead)], error, real_if(is_real and error is None))
        self.is_uniform &= steady
        axis = None if f.axis is None else f.axis * int(r) % 2
        if r.denominator > 1:
            sign, turns = self._branch(f, c)
            lead *= (2 * PI * I * turns * exponent).exp()
            axis = (
                None
                if f.axis != REAL
                else {1: REAL, -1: IMAGINARY if r.denominator == 2 else None}.get(sign or 0)
            )
            self.is_meromorphic &= m == UNIT
            self.ramification = lcm(self.ramification, *(p.denominator for p in result.powers))
        binomials = [SR(1)]
        for k in range(1, self.order):
            binomials.append(binomials[-1] * (exponent - k + 1) / k)
        return small.substituted_in(binomials, REAL).scaled(lead, result, axis)

    def log(self, f: Transseries) -> Transseries:
        """Take the principal logarithm."""
        c, m, small = self._factor(f)
        self.is_uniform &= oscillation.never_vanishes(c)
        sign, turns = self._branch(f, c)
        if m != UNIT:
            self.leave_puiseux(essential=False)
        axis = real_if(f.axis == REAL and sign == 1)
        size = -c if sign == -1 else c
        constant = -(1 / size).log() if 0 < (as_rational(size) or 1) < 1 else size.log()
        constant += I * PI * (sign == -1)
        taylor = [
            constant + 2 * PI * I * turns,
            *(SR((-1) ** (k + 1)) / k for k in range(1, self.order)),
        ]
        return small.substituted_in(taylor, axis) + Transseries(monomials.logarithm(m), None, axis)

    def _angle(self, large: list[Term]) -> Expr:
        """Return real terms that tend to infinity as a sum of phases."""
        angle = SR(0)
        for m, c in large:
            self.leave_puiseux()
            if all(compare(m, known) for known in self._phases):
                self._phases.append(m)
            angle += c * oscillation.phase([compare(m, known) for known in self._phases].index(0))
        return angle

    def exp(self, f: Transseries) -> Transseries:
        """Take the exponential."""
        large, constant, small = f.parts()
        growth, turning = [], []
        for m, c in large:
            if oscillation.oscillates(c):
                raise Undecided("an exponent oscillates without bound")
            axis = axis_of(c)
            if axis != IMAGINARY:
                growth.append((m, c if axis == REAL else c.real_part()))
            if axis != REAL:
                turning.append((m, -I * c if axis == IMAGINARY else c.imag_part()))
        if large:
            self.leave_puiseux()
        sine, cosine = _sine_and_cosine(self._angle(turning))
        lead = (cosine + I * sine).mul(*map(_exponential, _summands(constant)))
        taylor = [SR(1) / factorial(k) for k in range(self.order)]
        series = small.substituted_in(taylor, real_if(f.axis == REAL))
        return series.scaled(lead, monomials.exponential(growth))

    def sin(self, f: Transseries, quarter_turns: int = 0) -> Transseries:
        """Take the sine of ``f`` plus that many right angles."""
        if f.axis == REAL:
            wild = any(compare(m) >= 0 and oscillation.oscillates(c) for m, c in f.terms)
            unbounded = f.bound is not None and compare(f.bound) > 0
            if (wild and unbounded) or (f.error is not None and compare(f.error) >= 0):
                self.leave_puiseux()
                return Transseries([], UNIT, REAL)
        # On the imaginary axis, the sine is imaginary and the cosine is real.
        axis = REAL if f.axis == IMAGINARY and quarter_turns % 2 else f.axis
        large, constant, small = f.parts()
        if large and f.axis != REAL:
            rising, falling = (self.exp(f.scaled(u, axis=None)) for u in (I, -I))
            up, down = (I**k / (2 * I) for k in (quarter_turns, -quarter_turns))
            return (rising.scaled(up) - falling.scaled(down)).on_axis(axis)
        sine, cosine = _sine_and_cosine(self._angle(large) + constant)
        cycle = sine, cosine, -sine, -cosine
        taylor = [cycle[(k + quarter_turns) % 4] / factorial(k) for k in range(self.order)]
        return small.substituted_in(taylor, axis)

    def abs(self, f: Transseries) -> Transseries:
        """Take the absolute value."""
        if f.axis is None:
            raise Undecided("the absolute value of a complex function is not supported")
        f = f.scaled(I, axis=IMAGINARY) if f.axis == IMAGINARY else f
        term = f.leading()
        sign = term and oscillation.real_sign(term[1])
        if term is None or sign is None:
            return self.power(self.times(f, f), Fraction(1, 2)).on_axis(REAL)
        self.is_meromorphic &= term[0] == UNIT
        return f.scaled(SR(sign))


Function = Callable[[Expander, Transseries], Transseries]
_ELEMENTARY: dict[str, Function] = {
    "exp": Expander.exp,
    "log": Expander.log,
    "sin": Expander.sin,
    "cos": lambda expander, f: expander.sin(f, 1),
    "abs": Expander.abs,
}

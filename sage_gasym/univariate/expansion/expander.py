"""
Expanding an expression as its parameter tends to a value from one side.

All arithmetic is exact and carries its error term, so a cancellation costs terms but never gives a
wrong one. Functions take their principal branches, which are continuous from above on a cut.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import accumulate
from math import factorial, lcm, prod

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...base.steps import spend
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose, holds_isolated_zero, is_finite
from ...coefficients.symbolic.kernels import check_expansion, expanded_size
from ...coefficients.symbolic.letters import region_of, varies
from ...coefficients.symbolic.radicals import principal_power
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import PARAMETER
from ...expressions.trees import (
    PI,
    I,
    Same,
    as_rational,
    kind,
    length,
    parts_of,
    power,
    subexpressions,
    summands,
    symbols_in,
)
from . import monomials, oscillation
from .elementary import as_hyperbolic_sum
from .monomials import UNIT, Monomial, Term, compare, symbolic
from .transseries import IMAGINARY, REAL, TooFewTerms, Transseries
from .values import (
    axis_of,
    exponential_of,
    logarithm_of,
    real_if,
    sine_and_cosine,
    without_turns,
)

ONE = Transseries.constant(SR(1))
_TURN = 2 * PI * I
_MANY_TERMS = 24


@lru_cache(maxsize=256)
def _binomials(r: Fraction | int, count: int) -> list[Expr]:
    ratios = ((symbolic(r) - k) / (k + 1) for k in range(count - 1))
    return [*accumulate(ratios, operator.mul, initial=SR.one())]


@lru_cache(maxsize=64)
def _inverse_factorials(count: int) -> list[Expr]:
    return [SR(1) / factorial(k) for k in range(count)]


class Nowhere(Undecided):
    """A formula has no value all around the point."""


class Expander:
    """Expands to ``order`` terms of each power series, and notes what kind of singularity it met."""

    def __init__(
        self,
        parameter: Transseries,
        order: int,
        is_real: bool,
        special: Function,
        rescue: Callable[[Expander, Expr], Transseries | None] | None = None,
    ) -> None:
        """
        ``special`` expands the functions of the catalogue, and ``rescue`` what cancels too deeply.

        If it ``is_real``, each part is taken to be real, as it is within the domain.
        """
        self.order, self.is_real = order, is_real
        self._special, self._rescue = special, rescue
        self._known = {Same(PARAMETER): parameter}
        self.logarithm: Expr | None = None
        """A constant that stands for the logarithm of the variable of the series, if one does."""
        self._bound = 0
        self.phases: list[Monomial] = []
        self.is_meromorphic = True
        self.is_puiseux = True
        self.at_essential: Callable[[], None] = lambda: None
        """Called when the point turns out to be an essential singularity; it may end the work."""
        self.ramification = 1
        self.is_uniform = True
        """Whether the error terms hold at all phases, and not just at most."""

    def __call__(self, expr: Expr) -> Transseries:
        if (series := self._known.get(key := Same(expr))) is None:
            series = self._expand(expr) if self.order < 6 else self._rescued(expr)
            if self.is_real and series.axis != REAL and symbols_in(expr):
                series = series.on_axis(REAL)
            self._known[key] = series
        return series

    def bind(self, series: Transseries) -> Expr:
        """Return a symbol that stands for a series."""
        symbol = SR.symbol(f"gasym_series{self._bound}")
        self._known[Same(symbol)] = series
        self._bound += 1
        return symbol

    def _rescued(self, expr: Expr) -> Transseries:
        if self._rescue is None or not varies(expr):
            return self._expand(expr)
        try:
            series = self._expand(expr)
        except TooFewTerms:
            if (rescued := self._rescue(self, expr) or self._endless(expr)) is None:
                raise
            return rescued
        if kind(expr) == "add" and series.error is not None and not self.is_puiseux:
            with suppress(TooFewTerms):
                if series.leading() and (self.order < _MANY_TERMS or len(series.terms) > 3):
                    return series
            with suppress(TooFewTerms):
                return self._rescue(self, expr) or series
        return series

    def _endless(self, expr: Expr) -> Transseries | None:
        """Expand an exponential whose exponent has endless terms that grow, as ``exp(x)/(x - 1)`` has."""
        name, operands = kind(expr), parts_of(expr)
        if name == "exp":
            exponent = self(operands[0])
        elif name == "pow" and as_rational(operands[1]) is None:
            exponent = self.times(self(operands[1]), self.log(self(operands[0])))
        else:
            return None
        rest, terms = exponent.error, exponent.terms
        if exponent.axis != REAL or rest is None or compare(rest) <= 0 or not exponent.leading():
            return None
        if any(oscillation.oscillates(c) for _, c in terms):
            return None
        gain = monomials.product(terms[-1][0], monomials.power(rest, -1))
        if self.order < _MANY_TERMS and not monomials.is_beyond_powers(rest, gain):
            return None
        self.leave_puiseux()
        return Transseries(
            [(monomials.exponential([*terms, (rest, SR.symbol())]), SR(1))], None, REAL
        )

    def _expand(self, expr: Expr) -> Transseries:
        if expr.is_numeric():
            return Transseries.constant(expr, axis_of(expr))
        if not varies(expr):
            if not (symbols_in(expr) or any(is_finite(enclose(expr, n)) for n in (64, 256))):
                raise Undecided(f"the constant {str(expr)[:60]} seems not to be finite")
            for part in subexpressions(expr) if symbols_in(expr) else ():
                if kind(part) == "pow" and (as_rational(parts_of(part)[1]) or 0) < 0:
                    self._factor(Transseries.constant(parts_of(part)[0]))
            check_expansion(expr)
            return Transseries.constant(expr, axis_of(expr))
        name, operands = kind(expr), parts_of(expr)
        if name == "add" and self.is_real and (total := as_hyperbolic_sum(expr)):
            a, b = self(total.a), self(total.b)
            signs = [
                term and oscillation.real_sign(term[1])
                for term in (a.leading(UNIT), b.leading(UNIT))
            ]
            # The terms that grow would all cancel, and each would need a proof.
            if {*signs} == {1, -1}:
                return self.power(a - b, -1).scaled(total.norm)
        if name == "add":
            return reduce(Transseries.__add__, map(self, operands))
        if name == "mul":
            return reduce(self.times, map(self, operands))
        if name == "pow":
            base, exponent = self(operands[0]), as_rational(operands[1])
            if exponent is not None:
                return self.power(base, monomials.fraction(exponent))
            return self.exp(self.times(self(operands[1]), self.log(base)))
        if name in _ELEMENTARY:
            return _ELEMENTARY[name](self, self(operands[0]))
        return self._special(self, expr)

    def times(self, f: Transseries, g: Transseries) -> Transseries:
        """Multiply."""
        return f.times(g, 2 * self.order)

    def leave_puiseux(self, essential: bool = True) -> None:
        """Note that the result is no Puiseux series."""
        self.is_meromorphic = self.is_puiseux = False
        if essential:
            self.at_essential()

    def _factor(self, f: Transseries) -> tuple[Expr, Monomial, Transseries]:
        """Write ``f = c*m*(1 + small)``."""
        term = f.leading()
        if term is None:
            raise Nowhere("a denominator, or the argument of a logarithm, is zero all around")
        m, c = term
        if c.nops() and not (oscillation.oscillates(c) or holds_isolated_zero(c)):
            c = simplified(c)
        rest = f.tail()
        if self.order > 3 and rest.terms and kind(c) == "add" and c.nops() > 5:
            spend(10 * expanded_size(c**self.order))  # Sage multiplies out each denominator.
        return c, m, rest if rest.bound is None else rest.scaled(~c, monomials.power(m, -1))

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

    def power(self, f: Transseries, r: Fraction | int) -> Transseries:
        """Raise to a rational power."""
        if r.denominator == 1 and r >= 0:
            if r < 2:
                return f if r else ONE
            half = self.power(f, r // 2)
            return self.times(self.times(half, half), f) if r % 2 else self.times(half, half)
        if r > 0 and f.leading() is None:
            return f
        c, m, small = self._factor(f)
        if r.denominator > 1 and (number := as_rational(c)):
            # Whenever Sage multiplies, it tries to take this root again.
            spend(number.height().nbits() // 10**4 * 1000)
        exponent, result = symbolic(r), monomials.power(m, r)
        lead = (power if oscillation.oscillates(c) else principal_power)(c, as_rational(exponent))
        steady = oscillation.never_vanishes(c)
        if r > 0 and not steady and f.axis == REAL:
            # A root is Hölder continuous, even where its argument vanishes.
            error = small.bound and monomials.product(
                result, monomials.power(small.bound, min(r, 1))
            )
            is_real = self.is_real or all(b.imag().is_zero() for b in oscillation.values(lead))
            return Transseries([(result, lead)], error, real_if(is_real and error is None))
        self.is_uniform &= steady
        axis = None if f.axis is None else f.axis * int(r) % 2
        if r.denominator > 1:
            sign, turns = self._branch(f, c)
            if turns:
                lead *= (_TURN * turns * exponent).exp()
            axis = (
                None
                if f.axis != REAL
                else {1: REAL, -1: IMAGINARY if r.denominator == 2 else None}.get(sign or 0)
            )
            self.is_meromorphic &= m == UNIT
            self.ramification = lcm(self.ramification, *(int(p.denominator) for p in result.powers))
        return small.substituted_in(_binomials(r, self.order), REAL).scaled(lead, result, axis)

    def log(self, f: Transseries) -> Transseries:
        """Take the principal logarithm."""
        c, m, small = self._factor(f)
        self.is_uniform &= oscillation.never_vanishes(c)
        sign, turns = self._branch(f, c)
        if m != UNIT:
            self.leave_puiseux(essential=False)
        axis = real_if(f.axis == REAL and sign == 1)
        constant = logarithm_of(-c) + _TURN / 2 if sign == -1 else logarithm_of(c)
        large = monomials.logarithm(m)
        rest = monomials.largest(order for order, a in large if varies(a))
        if self.logarithm is not None:
            constant, large = constant + self.logarithm * monomials.exponent_of(m), []
        taylor = [
            constant + _TURN * turns if turns else constant,
            *(SR((-1) ** (k + 1)) / k for k in range(1, self.order)),
        ]
        return small.substituted_in(taylor, axis) + Transseries(large, rest, axis)

    def angle(self, large: list[Term]) -> Expr:
        """Return real terms that tend to infinity as a sum of phases."""
        angle = SR(0)
        for m, c in large:
            self.leave_puiseux()
            if all(compare(m, known) for known in self.phases):
                self.phases.append(m)
            angle += c * oscillation.phase([compare(m, known) for known in self.phases].index(0))
        return angle

    def _parts(self, f: Transseries) -> tuple[list[Term], Expr, Transseries]:
        """Split an exponent or an angle. The first term alone shows an essential singularity."""
        if f.terms and compare(f.terms[0][0]) > 0 and f.leading(UNIT):
            self.leave_puiseux()
        return f.parts()

    def exp(self, f: Transseries) -> Transseries:
        """Take the exponential."""
        large, constant, small = self._parts(f)
        growth, turning = [], []
        for m, c in large:
            if oscillation.oscillates(c):
                raise Undecided("an exponent oscillates without bound")
            axis = axis_of(c)
            if axis != IMAGINARY:
                growth.append((m, c if axis == REAL else constants.complex_parts(c)[0]))
            if axis != REAL:
                turning.append((m, -I * c if axis == IMAGINARY else constants.complex_parts(c)[1]))
        if f.axis != REAL and region_of(constant) is not None:
            constant = (I * without_turns(-I * constant)).expand()
        factors = [*map(exponential_of, summands(constant))]
        if turning:
            sine, cosine = sine_and_cosine(self.angle(turning))
            factors.insert(0, cosine + I * sine)
        lead = factors[0].mul(*factors[1:])
        # Sage writes some factors as cosh + sinh, and their product is multiplied out in one call.
        if (count := prod(len(summands(u)) for u in factors)) > 8:
            spend(count * length(lead) // 16)
        # exp(I*pi + h) is real, and no number of terms would show that it runs along a branch cut.
        is_real = f.axis == REAL or (
            f.error is None
            and not large
            and all(map(constants.is_plainly_real, [lead, *(c for _, c in small.terms)]))
        )
        series = small.substituted_in(_inverse_factorials(self.order), real_if(is_real))
        return series.scaled(lead, monomials.exponential(growth))

    def sin(self, f: Transseries, quarter_turns: int = 0) -> Transseries:
        """Take the sine of ``f`` plus that many right angles."""
        if f.axis == REAL:
            is_wild = any(compare(m) > 0 and oscillation.oscillates(c) for m, c in f.terms)
            if is_wild or (f.error is not None and compare(f.error) >= 0):
                self.leave_puiseux()
                return Transseries([], UNIT, REAL)
        # On the imaginary axis, the sine is imaginary and the cosine is real.
        axis = REAL if f.axis == IMAGINARY and quarter_turns % 2 else f.axis
        large, constant, small = self._parts(f)
        if large and f.axis != REAL:
            rising, falling = (self.exp(f.scaled(u, axis=None)) for u in (I, -I))
            up, down = (I**k / (2 * I) for k in (quarter_turns, -quarter_turns))
            return (rising.scaled(up) - falling.scaled(down)).on_axis(axis)
        sine, cosine = sine_and_cosine(self.angle(large) + constant)
        cycle = sine, cosine, -sine, -cosine
        sizes = enumerate(_inverse_factorials(self.order), quarter_turns)
        taylor = [cycle[k % 4] * size for k, size in sizes]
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


Function = Callable[[Expander, Expr], Transseries]
_ELEMENTARY: dict[str, Callable[[Expander, Transseries], Transseries]] = {
    "exp": Expander.exp,
    "log": Expander.log,
    "sin": Expander.sin,
    "cos": lambda expander, f: expander.sin(f, 1),
    "abs": Expander.abs,
}

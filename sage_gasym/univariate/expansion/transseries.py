"""Finite sums of monomials with exact coefficients, and a bound on what was left out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from sage.symbolic.operators import add_vararg
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.steps import spend
from ...coefficients.symbolic.letters import region_of
from ...coefficients.symbolic.shortening import recognized, simplified
from ...expressions.caches import remembered_by_identity
from ...expressions.trees import as_rational, factors_in, kind, length, parts_of, subexpressions
from . import oscillation
from .monomials import (
    UNIT,
    Monomial,
    Term,
    collect,
    compare,
    expanded,
    is_beyond_powers,
    largest,
    power,
    product,
)

Axis: TypeAlias = int | None
"""Where the values of a function are known to lie: ``REAL``, ``IMAGINARY``, or ``None``."""
REAL, IMAGINARY = 0, 1
_MINUS_ONE = SR(-1)
_MANY_TERMS = 40


def _is_complex_number(part: Expr) -> bool:
    return bool(part.is_numeric()) and as_rational(part) is None


def _surcharge(part: Expr) -> int:
    """Whenever Sage multiplies, it tries to evaluate ``2^I``, and to take a factor out of ``1/(I*a + b)``."""
    if kind(part) != "pow":
        return 0
    base, exponent = parts_of(part)
    if kind(base) == "add":
        return 5 if any(_is_complex_number(f) for t in parts_of(base) for f in factors_in(t)) else 0
    return 12 if base.is_numeric() and _is_complex_number(exponent) else 0


@remembered_by_identity
def _weight(c: Expr) -> int:
    term = c.op[0]
    weight = 1 + length(term) // 100
    if c.nops() >= _MANY_TERMS:
        weight += sum(map(_surcharge, subexpressions(term)))
    return weight


def size_of(c: Expr) -> int:
    """Return the number of terms of a coefficient; they count for more if they are very long."""
    if (n := c.nops()) < 3 or c.operator() is not add_vararg:
        return 1
    return n if n < 6 else n * _weight(c)


def _counted(terms: list[Term]) -> list[Term]:
    steps = 0
    for m, c in terms:
        steps += (size_of(c) if c.nops() else 1) * (3 + 5 * len(m.exponent))
    spend(steps)
    return terms


class TooFewTerms(Exception):
    """All terms that were computed cancel. The expansion must start again with more."""

    def __init__(
        self, error: Monomial | None = None, must_vanish: bool = False, missing: int | None = None
    ) -> None:
        """The ``error`` term was too large; unless it ``must_vanish``, one more term may do."""
        self.error, self._must_vanish, self._missing = error, must_vanish, missing

    def next_order(self, order: int) -> int:
        """Double the number of terms, unless it is known that fewer are missing."""
        return order + min(order, self._missing or order)

    def is_hopeless(self, earlier: TooFewTerms) -> bool:
        """Return whether more terms gained nothing, or so little that no number of them would do."""
        if self.error is None or earlier.error is None:
            return False
        gain = product(earlier.error, power(self.error, -1))
        if not compare(gain):
            return True
        return (
            self._must_vanish
            and compare(gain) > 0
            and compare(self.error) > 0
            and is_beyond_powers(self.error, gain)
        )


class Transseries:
    """The terms, from the largest down, plus ``O(error)``. A coefficient may turn out to be zero."""

    __slots__ = "axis", "error", "terms"

    def __init__(self, terms: list[Term], error: Monomial | None, axis: Axis) -> None:
        self.terms, self.error, self.axis = terms, error, axis
        if terms:
            kept = terms if error is None else [t for t in terms if compare(t[0], error) > 0]
            self.terms = _counted(collect(kept))

    @staticmethod
    def constant(c: Expr, axis: Axis = REAL) -> Transseries:
        """Return a constant."""
        return Transseries([(UNIT, SR(c))], None, axis)

    def on_axis(self, axis: Axis) -> Transseries:
        """Return the same series, with what is known of its values."""
        return self._with(self.terms, axis)

    def _with(self, terms: list[Term], axis: Axis) -> Transseries:
        """Return some of the terms, which need no collecting."""
        result = Transseries([], self.error, axis)
        result.terms = terms
        return result

    @property
    def bound(self) -> Monomial | None:
        """A monomial of which this series is ``O``; ``None`` for zero."""
        return self.terms[0][0] if self.terms else self.error

    def leading(self, above: Monomial | None = None, inclusive: bool = False) -> Term | None:
        """Return the first term that is not zero, unless there is none that is larger than ``above``."""
        while (m := self.bound) is not None and (
            above is None or compare(m, above) + inclusive > 0
        ):
            if not self.terms:
                raise TooFewTerms(self.error)
            if not oscillation.is_zero(self.terms[0][1]):
                return self.terms[0]
            self.terms = self.terms[1:]
        return None

    def tail(self) -> Transseries:
        """Return the series without its first term."""
        return self._with(self.terms[1:], None)

    def parts(self) -> tuple[list[Term], Expr, Transseries]:
        """Return the terms that tend to infinity, the constant, and the part that vanishes."""
        if self.error is not None and compare(self.error) >= 0:
            raise TooFewTerms(self.error, must_vanish=True)
        large = [t for t in self.terms if compare(t[0]) > 0 and not oscillation.is_zero(t[1])]
        constant = next((c for m, c in self.terms if not compare(m)), SR.zero())
        small = self._with([t for t in self.terms if compare(t[0]) < 0], self.axis)
        if region_of(constant):  # To ask whether it vanishes might split a region for nothing.
            return large, simplified(constant), small
        # At a pole of tanh(u), the constant of u is a multiple of I*pi, however it is written.
        return large, SR.zero() if oscillation.is_zero(constant) else recognized(constant), small

    def __add__(self, other: Transseries) -> Transseries:
        error = largest([self.error, other.error])
        axis = self.axis if self.axis == other.axis else None
        return Transseries(self.terms + other.terms, error, axis)

    def __sub__(self, other: Transseries) -> Transseries:
        return self + other.scaled(_MINUS_ONE)

    def scaled(self, c: Expr, m: Monomial = UNIT, axis: Axis = REAL) -> Transseries:
        """Multiply by one term."""
        error = None if self.error is None else product(self.error, m)
        result = Transseries([], error, _turned(self.axis, axis))
        result.terms = _counted(expanded([(product(n, m), a * c) for n, a in self.terms]))
        return result

    def times(self, other: Transseries, length: int, floor: Monomial | None = None) -> Transseries:
        """Multiply, keeping at most that many terms, and none that is ``O(floor)``."""
        errors = [floor]
        for first, second in (self.error, other.bound), (other.error, self.bound):
            if first is not None and second is not None:
                errors.append(product(first, second))
        error = largest(errors)
        terms, sizes = [], [size_of(b) for _, b in other.terms]
        for m, a in self.terms:
            size = size_of(a)
            for (n, b), others in zip(other.terms, sizes, strict=True):
                monomial = product(m, n)
                if error is not None and compare(monomial, error) <= 0:
                    break
                spend(4 + size * others)
                terms.append((monomial, a * b))
        result = Transseries([], error, _turned(self.axis, other.axis))
        is_sorted = len(self.terms) == 1 or len(sizes) == 1
        result.terms = _counted(expanded(terms) if is_sorted else collect(terms))
        return result._cut(length)

    def _cut(self, length: int) -> Transseries:
        if len(self.terms) > length:
            self.terms, self.error = self.terms[:length], self.terms[length][0]
        return self

    def substituted_in(self, coefficients: Sequence[Expr], axis: Axis) -> Transseries:
        """Substitute this series, which vanishes, in the power series that begins so."""
        while self.terms and oscillation.is_always_zero(self.terms[0][1]):
            self.terms = self.terms[1:]
        if self.bound is None:
            return Transseries.constant(coefficients[0], axis)
        floor = UNIT
        for _ in coefficients:
            floor = product(floor, self.bound)
        terms, errors = [(UNIT, coefficients[0])], [floor]
        length = 2 * len(coefficients)
        current = self._with([t for t in self.terms if compare(t[0], floor) > 0], None)._cut(length)
        for k, c in enumerate(coefficients[1:]):
            current = current.times(self, length, floor) if k else current
            if not c.is_trivial_zero():
                terms += [(m, a * c) for m, a in current.terms]
                errors.append(floor if current.error is None else current.error)
        return Transseries(terms, largest(errors), axis)


def _turned(a: Axis, b: Axis) -> Axis:
    return None if a is None or b is None else a ^ b

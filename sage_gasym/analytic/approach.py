"""
A parametrized curve as its parameter approaches one value from one side.

It has an asymptote there exactly when each coordinate is, but for a term that vanishes, a finite sum
of rational powers of the fastest one. The powers are taken off one by one, as in the method by
limits of Fernández de Sevilla, Magdalena-Benedicto and Pérez-Díaz (2023).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from sage.rings.infinity import Infinity, minus_infinity
from sage.symbolic.ring import SR

from ..aliases import Expr
from ..coefficients import constants
from ..refusals import Undecided
from . import monomials, oscillation
from .expansion import Expander, axis_of, real_if
from .monomials import UNIT, Monomial, compare, x_power
from .special import SPECIAL_FUNCTIONS
from .transseries import REAL, TooFewTerms, Transseries

T = TypeVar("T")
MOST_TERMS = 48


def is_infinite(value: Any) -> bool:
    """Return whether a value of the parameter is one of the real ends."""
    return value is Infinity or value is minus_infinity


class Powers(NamedTuple):
    """A coordinate as the sum of ``terms[r]*W^r``, and the rest, for a coordinate ``c*W``."""

    terms: dict[Fraction, Expr]
    rest: Transseries
    is_blocked: bool
    """Whether the rest is proved not to go on in this way."""


class Approach:
    """The curve at ``value + side*h``, or at ``side/h`` for an infinite value, as ``h -> 0+``."""

    def __init__(self, coordinates: Sequence[Expr], symbol: Expr, value: Any, side: int) -> None:
        self._formulas, self._symbol = coordinates, symbol
        self.value, self.side = value, side
        if is_infinite(value):
            self._parameter = Transseries([(x_power(1), SR(side))], None, REAL)
        else:
            terms = [(UNIT, value), (x_power(-1), SR(side))]
            self._parameter = Transseries(terms, None, real_if(axis_of(value) == REAL))
        self._known: tuple[Expander, list[Transseries]] | None = None

    def compute(self, task: Callable[[Expander, list[Transseries]], T], extra: int = 0) -> T:
        """Run a task on the expanded coordinates, with more terms until they are enough."""
        order = self._known[0].order if self._known else 3
        while True:
            try:
                if self._known is None or self._known[0].order < order:
                    expander = Expander(self._symbol, self._parameter, order, SPECIAL_FUNCTIONS)
                    self._known = expander, [expander(f) for f in self._formulas]
                return task(*self._known)
            except TooFewTerms:
                if order >= MOST_TERMS + extra:
                    raise Undecided(f"{order} terms of each series were not enough") from None
                order *= 2

    @property
    def singularity(self) -> Expander:
        """What kind of point this is."""
        return self.compute(lambda expander, _: expander)

    @cached_property
    def fastest(self) -> int | None:
        """The index of a coordinate that grows fastest; ``None`` if all are bounded."""

        def task(_: Expander, series: list[Transseries]) -> int | None:
            leads = {k: term for k, f in enumerate(series) if (term := f.leading(UNIT))}
            top = monomials.largest(m for m, _ in leads.values())
            ties = [k for k, (m, _) in leads.items() if not compare(m, top)]
            return min(ties, key=lambda k: oscillation.oscillates(leads[k][1]), default=None)

        return self.compute(task)

    def scale(self, k: int) -> tuple[Expr, Monomial]:
        """Return the ``c`` of :class:`Powers` for an unbounded coordinate, and the order of ``W``."""
        m, c = self.compute(lambda _, series: series[k].leading(UNIT) or (UNIT, SR(1)))
        return SR(oscillation.real_sign(c) or 1) if oscillation.oscillates(c) else c, m

    def powers(self, k: int, low: Fraction, patient: bool = True) -> list[Powers]:
        """Take off the powers of coordinate ``k`` down to ``low``, or as far as is easy."""
        c, m = self.scale(k)
        floor = monomials.power(m, low)

        def take_off(expander: Expander, rest: Transseries, W: Transseries) -> Powers:
            terms: dict[Fraction, Expr] = {}
            try:
                while term := rest.leading(floor, inclusive=True):
                    r = monomials.as_power_of(term[0], m)
                    if r is None:
                        return Powers(terms, rest, True)
                    power = expander.power(W, r)
                    a = oscillation.constant_value(term[1] / power.terms[0][1])
                    if a is None:
                        return Powers(terms, rest, True)
                    terms[r] = a
                    rest = rest.tail() - power.tail().scaled(a)
            except (TooFewTerms, Undecided):
                if patient:
                    raise
            return Powers(terms, rest, False)

        def task(expander: Expander, series: list[Transseries]) -> list[Powers]:
            W = series[k].scaled(1 / c, axis=axis_of(c))
            exact = Powers({Fraction(1): c}, Transseries([], None, REAL), False)
            return [exact if i == k else take_off(expander, f, W) for i, f in enumerate(series)]

        return self.compute(task, extra=int(-4 * low * max(abs(float(sum(m.powers))), 1)))

    def has_asymptote(self) -> bool:
        """Decide this for a curve that is unbounded here."""
        k = self.fastest
        assert k is not None
        if self.singularity.is_puiseux:
            return True
        # Expansions hold at most phases, which is enough to refute an asymptote.
        if any(powers.is_blocked for powers in self.powers(k, Fraction(0))):
            return False
        if not self.compute(lambda _, series: oscillation.never_vanishes(series[k].terms[0][1])):
            raise Undecided("the curve is unbounded there, but may keep coming back")
        self.check_uniform()
        return True

    def check_uniform(self) -> None:
        """Refuse to conclude from expansions that fail at some phases."""
        if not self.singularity.is_uniform:
            raise Undecided("poles or zeros of an oscillating term accumulate there")

    @cached_property
    def is_real(self) -> bool:
        """Whether the parameter and the curve are real here."""

        def is_complex(c: Expr) -> bool:
            if oscillation.oscillates(c):
                return not all(ball.imag().contains_zero() for ball in oscillation.samples(c))
            return bool(constants.imaginary_sign(c))

        def task(_: Expander, series: list[Transseries]) -> bool:
            doubtful = [f for f in series if f.axis != REAL]
            if any(is_complex(c) for f in doubtful for _, c in f.terms):
                return False
            for f in doubtful:
                waves = [c for _, c in f.terms if oscillation.oscillates(c)]
                if f.error is not None or any(
                    not b.imag().is_zero() for c in waves for b in oscillation.values(c)
                ):
                    raise TooFewTerms
            return True

        return self._parameter.axis == REAL and self.compute(task, extra=12 - MOST_TERMS)

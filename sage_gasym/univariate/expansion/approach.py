"""
A parametrized curve as its parameter approaches one value from one side.

It has an asymptote there exactly when each coordinate is, but for a term that vanishes, a finite sum
of rational powers of the fastest one. The powers are taken off one by one, as in the method by
limits of Fernández de Sevilla, Magdalena-Benedicto and Pérez-Díaz (2023).
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import FailedArithmetic, Undecided
from ...coefficients.symbolic import constants
from ...curves.transcendental import PARAMETER, is_infinite
from ...expressions.calculus import derivative_of
from . import monomials, oscillation
from .elementary import PreparedArc
from .expander import Expander, Nowhere
from .monomials import UNIT, Monomial, compare, x_power
from .mrv import expand_by_mrv
from .special import expand_call
from .transseries import REAL, TooFewTerms, Transseries
from .values import axis_of, real_if

T = TypeVar("T")
FEWEST_TERMS, _USUAL_TERMS = 2, 3
MOST_TERMS = 48


class OffTheLine(Undecided):
    """The parameter tends to an essential singularity that is not real."""

    def __init__(self, message: str = "it is an essential singularity off the real line") -> None:
        super().__init__(message)


class Powers(NamedTuple):
    """A coordinate as the sum of ``terms[r]*W^r``, and the rest, for a coordinate ``c*W``."""

    terms: dict[Fraction, Expr]
    rest: Transseries
    is_blocked: bool
    """Whether the rest is proved not to go on in this way."""


def _require_real(value: Value) -> None:
    if not is_infinite(value) and not constants.is_real(value):
        raise OffTheLine


class Approach:
    """The curve at ``value + side*h``, or at ``side/h`` for an infinite value, as ``h -> 0+``."""

    def __init__(self, arc: PreparedArc, value: Value, side: int) -> None:
        self.arc, self.value, self.side = arc, value, side
        if is_infinite(value):
            self._parameter = Transseries([(x_power(1), SR(side))], None, REAL)
        else:
            terms = [(UNIT, value), (x_power(-1), SR(side))]
            self._parameter = Transseries(terms, None, real_if(axis_of(value) == REAL))
        self.may_touch_real_points = False
        """Whether it may have isolated real points here, though it has no real arc."""
        self._known: Expander | None = None
        # What follows belongs to that expander.
        self._series: list[Transseries] | None = None
        self._powers: dict[tuple[int, int, int, bool], list[Powers]] = {}

    def compute(
        self,
        task: Callable[[Expander, list[Transseries]], T],
        extra: int = 0,
        least: int = _USUAL_TERMS,
    ) -> T:
        """Run a task on the expanded coordinates."""

        def run(expander: Expander) -> T:
            if self._series is None:
                self._series = [*map(expander, self.arc.functions)]
            return task(expander, self._series)

        return self.attempt(run, extra, least)

    def attempt(
        self, task: Callable[[Expander], T], extra: int = 0, least: int = _USUAL_TERMS
    ) -> T:
        """Run a task with more and more terms, until they are enough. A first term needs ``FEWEST_TERMS``."""
        order = max(least, self._known.order if self._known else 0)
        earlier = TooFewTerms()
        while True:
            try:
                if self._known is None or self._known.order < order:
                    self._known = Expander(
                        self._parameter, order, self.arc.is_real, expand_call, expand_by_mrv
                    )
                    self._series, self._powers = None, {}
                    self._known.at_essential = partial(_require_real, self.value)
                return task(self._known)
            except TooFewTerms as lack:
                if order > _USUAL_TERMS and lack.is_hopeless(earlier):
                    while order < MOST_TERMS + extra:
                        order *= 2
                if order >= MOST_TERMS + extra:
                    raise Undecided(f"{order} terms of each series were not enough") from None
                earlier = lack.with_traceback(None)
                order = _USUAL_TERMS if order < _USUAL_TERMS else lack.next_order(order)
            except SystemError:  # Sage's expand() may free a PARI object where that is forbidden
                raise FailedArithmetic from None
            except RuntimeError as error:
                if error.args != ("",):  # Sage gives no reason where the index of a root is huge
                    raise
                raise FailedArithmetic from None

    def _phases_within(self, expander: Expander) -> list[int] | None:
        waves: list[Expr] = []
        for function, is_strict in self.arc.conditions:
            series = expander(function)
            if series.axis != REAL and not waves:
                return None
            term = series.leading()
            sign = oscillation.real_sign(term[1]) if term else -1 if is_strict else 1
            if sign == -1:
                if not expander.is_uniform:
                    raise Undecided("it is not known whether the curve is real there")
                return None
            waves += [term[1]] if term and sign is None else []
        phases = oscillation.where_positive(waves) if waves else []
        if waves and not phases:
            raise Undecided("it is not known whether the curve is real there")
        return phases

    @cached_property
    def is_inside(self) -> bool:
        """Whether points of the arc come this way, on an interval or on infinitely many."""
        try:
            return self.attempt(self._phases_within, least=FEWEST_TERMS) is not None
        except Nowhere:
            return False
        finally:
            # A root or logarithm in a condition says nothing on the singularity of the coordinates.
            self._known, self._series = None, None

    @cached_property
    def is_in_real_domain(self) -> bool:
        """Whether points come this way at which each part of the formulas is real."""
        if self.arc.is_real or not self.arc.guards:
            return self._parameter.axis == REAL and self.is_inside
        arc = self.arc._replace(conditions=self.arc.guards, is_real=True)
        return self._parameter.axis == REAL and Approach(arc, self.value, self.side).is_inside

    @property
    def singularity(self) -> Expander:
        """What kind of point this is."""
        if self._known is not None and self._series is not None:
            return self._known
        return self.compute(lambda expander, _: expander, least=FEWEST_TERMS)

    @cached_property
    def fastest(self) -> int | None:
        """The index of a coordinate that grows fastest; ``None`` if all are bounded."""

        def task(_: Expander, series: list[Transseries]) -> int | None:
            leads = {k: term for k, f in enumerate(series) if (term := f.leading(UNIT))}
            top = monomials.largest(m for m, _ in leads.values())
            ties = [k for k, (m, _) in leads.items() if not compare(m, top)]
            return min(ties, key=lambda k: oscillation.oscillates(leads[k][1]), default=None)

        return self.compute(task, least=FEWEST_TERMS)

    def scale(self, k: int) -> tuple[Expr, Monomial]:
        """Return the ``c`` of :class:`Powers` for an unbounded coordinate, and the order of ``W``."""
        m, c = self.compute(
            lambda _, series: series[k].leading(UNIT) or (UNIT, SR(1)), least=FEWEST_TERMS
        )
        return SR(oscillation.real_sign(c) or 1) if oscillation.oscillates(c) else c, m

    def powers(self, k: int, low: Fraction, patient: bool = True) -> list[Powers]:
        """Take off the powers of coordinate ``k`` down to ``low``, or as far as is easy."""
        if (key := (k, *low.as_integer_ratio(), patient)) in self._powers:
            return self._powers[key]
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
            W = series[k].scaled(1 / c, axis=None if series[k].axis is None else axis_of(c))
            exact = Powers({Fraction(1): c}, Transseries([], None, REAL), False)
            return [exact if i == k else take_off(expander, f, W) for i, f in enumerate(series)]

        extra = int(-4 * low * max(abs(float(sum(m.powers))), 1)) if low else 0
        powers = self.compute(task, extra, FEWEST_TERMS if patient else _USUAL_TERMS)
        self._powers[key] = powers
        return powers

    def has_asymptote(self) -> bool:
        """Decide this for a curve that is unbounded here."""
        k = self.fastest
        assert k is not None
        if self.singularity.is_puiseux:
            return True
        # Expansions hold at most phases, which is enough to refute an asymptote.
        if blocked := [powers for powers in self.powers(k, Fraction(0)) if powers.is_blocked]:
            if phases := self.attempt(self._phases_within, least=FEWEST_TERMS):
                c = blocked[0].rest.terms[0][1]
                if oscillation.oscillates(c) and not oscillation.differ(
                    oscillation.samples(c, phases)
                ):
                    raise Undecided("an oscillating term may settle within the domain")
            return False
        if not self.compute(
            lambda _, series: oscillation.never_vanishes(series[k].terms[0][1]), least=FEWEST_TERMS
        ):
            raise Undecided("the curve is unbounded there, but may keep coming back")
        self.check_uniform()
        return True

    def check_uniform(self) -> None:
        """Refuse to conclude from expansions that fail at some phases."""
        if not self.singularity.is_uniform:
            raise Undecided("poles or zeros of an oscillating term may accumulate there")

    @cached_property
    def is_real(self) -> bool:
        """Whether real arcs of the curve come this way."""

        def is_complex(c: Expr) -> bool:
            if not oscillation.oscillates(c):
                return bool(constants.imaginary_sign(c))
            if not any(ball.imag().contains_zero() for ball in oscillation.values(c)):
                return True
            # An analytic wave that is complex somewhere is real at isolated phases only.
            if oscillation.is_analytic(c) and not all(
                b.imag().contains_zero() for b in oscillation.samples(c)
            ):
                self.may_touch_real_points = True
            return self.may_touch_real_points

        def lies_on_the_axis(_: Expander, series: list[Transseries]) -> bool:
            return all(f.axis == REAL for f in series)

        def has_real_rest(expander: Expander, function: Expr, f: Transseries) -> bool:
            """If the derivative is real, the imaginary part is constant, and the terms show it."""
            if f.error is None:
                return True
            return (
                compare(f.error) < 0 and expander(derivative_of(function, PARAMETER)).axis == REAL
            )

        def task(expander: Expander, series: list[Transseries]) -> bool:
            pairs = zip(self.arc.functions, series, strict=True)
            doubtful = [(function, f) for function, f in pairs if f.axis != REAL]
            if any(is_complex(c) for _, f in doubtful for _, c in f.terms):
                return False
            for function, f in doubtful:
                waves = [c for _, c in f.terms if oscillation.oscillates(c)]
                if any(not b.imag().is_zero() for c in waves for b in oscillation.values(c)):
                    raise TooFewTerms
                if not has_real_rest(expander, function, f):
                    raise TooFewTerms
            return True

        if self._parameter.axis != REAL:
            return False
        with suppress(Undecided):
            if self.compute(lies_on_the_axis, least=FEWEST_TERMS) or self.is_in_real_domain:
                return True
        return self.compute(task, 12 - MOST_TERMS, FEWEST_TERMS)

"""
How near an end a real function has no zero.

An expansion gives the sign in the limit, but not from where on it holds. A bound on its rest shows that, or
the range of the function. Otherwise it comes from Rolle's theorem: a function whose derivative has no zero on
a tail lies between its value at the start and its limit. With waves or special functions, where no step need
lead to a simpler function, that is applied to the quotients of the terms of a sum by the largest.
"""

from __future__ import annotations

import operator
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from functools import reduce

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic.enclosures import enclose, evaluator, is_finite
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.kernels import kernels_of
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER, WHOLE_LINE, is_infinite, same_value
from ...expressions.calculus import derivative_of
from ...expressions.trees import (
    Same,
    factors_in,
    kind,
    length,
    name_of,
    parts_of,
    rewrite,
    summands,
    symbols_in,
)
from ..expansion import monomials, oscillation
from ..expansion.approach import FEWEST_TERMS, MOST_TERMS, Approach
from ..expansion.elementary import PreparedArc
from ..expansion.monomials import UNIT, Term, compare
from .levelling import Levelled
from .majorants import Majorants
from .ranges import Ranges
from .rolle import rolle_step
from .solving import Solutions, Where
from .taylor import is_elementary, is_tame

_DEPTHS = *range(13), 14, 16, 20, 24, 32, 48, 64
_FAR_DEPTHS = 96, 128, 256, 512
_MOST_FACTORS = 60
_LONGEST = 2000
_BITS = 256


class Tail:
    """The points between ``value`` and ``start``, on which the functions that are asked about are analytic."""

    def __init__(self, value: Value, side: int, start: Rational) -> None:
        self._approach = Approach(PreparedArc([], [], [], WHOLE_LINE, True, True), value, side)
        self._end = None if is_infinite(value) else enclose(value, _BITS).real()
        if self._end is None:
            points = [side * QQ(2) ** e for e in (*_DEPTHS, *_FAR_DEPTHS)]
            self._points = [start, *(p for p in points if (p - start) * side > 0)]
        else:
            near = (self._end.mid() * 2**80).round() / QQ(2) ** 80
            points = [
                near + side * QQ(2) ** -e for e in _DEPTHS + _FAR_DEPTHS * self._end.is_zero()
            ]
            self._points = [start, *(p for p in points if (start - p) * side > 0)]
        self._ranges, self._majorants = Ranges(value, side), Majorants(value, side)
        self._depths: dict[Same, int] = {}
        self._waves: dict[Same, Expr] = {}
        self._factors = 0

    def start_for(self, function: Expr) -> Rational:
        """Return a point from which on the function has no zero."""
        return self._points[self._settle(function)]

    def _leading(self, function: Expr) -> Term | None:
        return self._approach.attempt(
            lambda e: e(function).leading(), 12 - MOST_TERMS, FEWEST_TERMS
        )

    def _at(self, function: Expr, x: Ball | Rational) -> Ball:
        field = ComplexBallField(_BITS)
        waves = field(RealBallField(_BITS)(0).add_error(1))
        values = {name_of(v): waves for v in symbols_in(function)} | {name_of(PARAMETER): field(x)}
        value = evaluator(function, _BITS)(values)
        return value.real() if value.imag().is_zero() else value.real().parent()(0) ** -1

    def _first(self, least: int, holds: Callable[[Rational], bool]) -> int:
        for depth in range(least, len(self._points)):
            if holds(self._points[depth]):
                return depth
        raise Undecided("its zeros could not be bounded")

    def _settle(self, function: Expr) -> int:
        """Return the index of such a point; 0 for a function that vanishes identically."""
        if not varies(function) or cancels(function):
            return 0
        kernels = kernels_of(function)
        if any(f.number_of_terms() > _LONGEST for f, _ in kernels.factors):
            raise Undecided("its zeros could not be bounded")
        factors = [kernels.expression(f) for f, _ in kernels.factors]
        for factor in filter(varies, factors):
            if Same(factor) not in self._depths:
                self._factors += 1
                if self._factors > _MOST_FACTORS:
                    raise Undecided("its zeros could not be bounded")
                self._depths[Same(factor)] = self._of_factor(factor)
        return max((self._depths[Same(f)] for f in factors if varies(f)), default=0)

    def _of_factor(self, factor: Expr) -> int:
        def is_clear(x: Rational) -> bool:
            return self._ranges.beyond(factor, x).has_no_zero

        if is_tame(factor) and (depth := self._by_majorant(factor)) is not None:
            return depth
        if length(factor) > _LONGEST:
            raise Undecided("its zeros could not be bounded")
        if is_clear(self._points[-1]):
            return bisect_left(self._points, True, hi=len(self._points) - 1, key=is_clear)
        if is_elementary(factor) and not is_tame(factor):
            if (depth := self._by_majorant(factor)) is not None:
                return depth
        solutions = Solutions(Where.DOMAIN).add(factor)
        if not solutions.progressions and not any(
            Same(f) == Same(factor) for f in solutions.unsolved
        ):
            if not solutions.unsolved or kind(factor) != "add":
                zeros = [enclose(p, _BITS).real() for p in solutions.points if not self._is_end(p)]
                least = max(map(self._settle, solutions.unsolved), default=0)
                return self._first(least, lambda x: all(self._is_short_of(x, z) for z in zeros))
        if is_tame(factor) and (step := rolle_step(factor)):
            return self._by_monotony(factor, max(map(self._settle, step)))
        terms = [self._as_term(term) for term in summands(factor.expand())]
        leads = [self._leading(steady) or (UNIT, SR(0)) for _, steady in terms]
        if any(oscillation.oscillates(c) for _, c in leads):
            raise Undecided("it oscillates")
        top = monomials.largest(m for m, _ in leads)
        k = min(
            (i for i, (m, _) in enumerate(leads) if not compare(m, top)),
            key=lambda i: length(terms[i][1]),
        )
        limits = [SR(0) if compare(m, top) else c / leads[k][1] for m, c in leads]
        if (
            self._at(sum(w * c for (w, _), c in zip(terms, limits, strict=True)), 0).is_nonzero()
            and len(terms) > 1
        ):
            return self._by_largest_term(
                [(w, s / terms[k][1]) for w, s in terms], limits, terms[k][1]
            )
        if any(varies(w) for w, _ in terms):
            raise Undecided("it oscillates")
        if len(terms) == 1 or not compare(leads[k][0]) or self._is_regular(factor):
            return self._by_monotony(factor)
        return max(self._settle(terms[k][1]), self._by_monotony((factor / terms[k][1]).expand()))

    def _by_majorant(self, factor: Expr) -> int | None:
        with suppress(Undecided):
            holds = self._majorants.test_for(factor)
            # An exponential whose exponent has endless terms can be bounded only where it fades.
            if (
                holds is None
                and (levelled := Levelled(factor).near(self._points[:8][-1])) is not factor
            ):
                holds = self._majorants.test_for(levelled)
            if holds is not None:
                return self._first(0, lambda x: holds(self._reach(x)))
        return None

    def _reach(self, x: Rational) -> Rational:
        """Bound ``h`` on the tail from a point on; it is just 1 if the point is not yet far out."""
        if self._end is None:
            return 1 / max(x * self._approach.side, QQ(1))
        return abs(self._end - x).upper().exact_rational()

    def _is_regular(self, function: Expr) -> bool:
        """Return whether a function is seen to be analytic at the end itself."""
        if self._end is None:
            return False
        around = ComplexBallField(64)(self._end.add_error(2.0**-40))
        return is_finite(evaluator(function, 64, True)({name_of(PARAMETER): around}))

    def _is_end(self, point: Expr) -> bool:
        return self._end is not None and same_value(point, self._approach.value)

    def _is_short_of(self, x: Rational, zero: Ball) -> bool:
        """Return whether the tail from ``x`` on does not hold a point."""
        side = self._approach.side
        if self._end is None:
            return bool(side * (x - zero) > 0)
        return bool(side * (zero - x) > 0 or side * (self._end - zero) > 0)

    def _as_term(self, term: Expr) -> tuple[Expr, Expr]:
        """Part the factors that are functions of waves alone, each a symbol in [-1, 1], from the others."""

        def rule(part: Expr) -> Expr:
            if kind(part) not in ("sin", "cos") or not part.has(PARAMETER):
                return part
            inner = parts_of(part)[0]
            is_steady = (
                len(symbols_in(inner)) == 1 and compare((self._leading(inner) or (UNIT,))[0]) <= 0
            )
            return (
                part
                if is_steady
                else self._waves.setdefault(Same(part), SR.symbol(f"gasym_wave{len(self._waves)}"))
            )

        factors = [rewrite(f, rule) for f in (factors_in(term))]
        waves = [f for f in factors if varies(f) and not f.has(PARAMETER)]
        steady = [f for f in factors if f.has(PARAMETER) or not varies(f)]
        if any(len(symbols_in(f)) > 1 for f in steady):
            raise Undecided("it oscillates")
        return SR(1).mul(*waves), SR(1).mul(*steady)

    def _by_largest_term(
        self, terms: list[tuple[Expr, Expr]], limits: list[Expr], largest: Expr
    ) -> int:
        slopes = ((derivative_of(ratio, PARAMETER) / ratio) for _, ratio in terms)
        least = max(map(self._settle, [largest, *(ratio for _, ratio in terms), *slopes]))

        def holds(x: Rational) -> bool:
            ranges = (
                self._at(wave, x) * self._at(ratio, x).union(self._at(limit, x))
                for (wave, ratio), limit in zip(terms, limits, strict=True)
            )
            return bool(reduce(operator.add, ranges).is_nonzero())

        return self._first(least, holds)

    def _by_monotony(self, function: Expr, least: int | None = None) -> int:
        """From the index ``least`` on, it is known to have at most one zero, at which it changes sign."""
        term = self._leading(function)
        sign = term and oscillation.real_sign(term[1])
        if not sign:
            raise Undecided("it oscillates")
        least = self._settle(derivative_of(function, PARAMETER)) if least is None else least
        return self._first(least, lambda x: bool(sign * self._at(function, x) > 0))

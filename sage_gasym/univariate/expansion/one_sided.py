"""The limit and the sign of a real function from one side, read from the first terms of its expansion."""

from __future__ import annotations

from sage.rings.infinity import Infinity, minus_infinity
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import WHOLE_LINE
from . import oscillation
from .approach import FEWEST_TERMS, Approach
from .elementary import PreparedArc
from .expander import Expander
from .monomials import UNIT, Term, compare


def approach_to(value: Value, side: int) -> Approach:
    """Return the way to a value of the parameter, for functions that are real on it."""
    return Approach(PreparedArc([], [], [], WHOLE_LINE, True, True), value, side)


def takes_both_signs(coefficient: Expr) -> bool:
    """Return whether a coefficient is seen to be positive at some phases, and negative at others."""
    if not oscillation.oscillates(coefficient):
        return False
    return all(oscillation.where_positive([c]) for c in (coefficient, -coefficient))


def one_sided_limit(approach: Approach, function: Expr) -> Value | None:
    """Return a number or an infinity, or ``None`` if there is proved to be no limit."""

    def task(expander: Expander) -> Value | None:
        order, coefficient = expander(function).leading(UNIT, inclusive=True) or (UNIT, SR(0))
        if not compare(order):
            limit = oscillation.constant_value(coefficient)
        elif sign := oscillation.real_sign(coefficient):
            limit = Infinity if sign > 0 else minus_infinity
        elif takes_both_signs(coefficient):
            limit = None
        else:
            raise Undecided("it is unbounded there, but may keep coming back")
        # An expansion that holds at most phases can refute a limit, but not prove one.
        if limit is not None and not expander.is_uniform:
            raise Undecided("poles or zeros of an oscillating term may accumulate there")
        return limit if compare(order) or limit is None else simplified(limit)

    return approach.attempt(task, least=FEWEST_TERMS)


def _leading(approach: Approach, function: Expr) -> Term | None:
    return approach.attempt(lambda expander: expander(function).leading(), least=FEWEST_TERMS)


def one_sided_sign(approach: Approach, function: Expr) -> int:
    """Return the sign that a function keeps near the end."""
    term = _leading(approach, function)
    sign = oscillation.real_sign(term[1]) if term else 0
    if sign is None:
        raise Undecided("it oscillates")
    return sign


def swing(approach: Approach, function: Expr) -> int | None:
    """Return 1, 0 or -1 as the swings between both signs grow, stay or fade; ``None`` if none are seen."""
    term = _leading(approach, function)
    return compare(term[0]) if term and takes_both_signs(term[1]) else None


def is_unbounded_towards(approach: Approach, function: Expr, sign: int) -> bool:
    """Return whether a function that oscillates is seen to take ever larger values of one sign."""
    term = _leading(approach, function)
    if term is None or compare(term[0]) <= 0 or not oscillation.oscillates(term[1]):
        return False
    return bool(oscillation.where_positive([sign * term[1]]))


def has_trend(approach: Approach, function: Expr) -> bool:
    """Return whether one of the first terms of a function grows or decays."""

    def task(expander: Expander) -> bool:
        return any(compare(m) and not oscillation.is_zero(c) for m, c in expander(function).terms)

    return approach.attempt(task)

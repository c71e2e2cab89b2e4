"""The limit of a real function from one side, read from the first term of its expansion."""

from __future__ import annotations

from sage.rings.infinity import Infinity, minus_infinity
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import WHOLE_LINE
from . import oscillation
from .approach import FEWEST_TERMS, Approach
from .elementary import Arc
from .expander import Expander
from .monomials import UNIT, compare


def approach_to(value: Value, side: int) -> Approach:
    """Return the way to a value of the parameter, for functions that are real on it."""
    return Approach(Arc([], [], [], WHOLE_LINE, True, True), value, side)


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
            raise Undecided("poles or zeros of an oscillating term accumulate there")
        return limit if compare(order) or limit is None else simplified(limit)

    return approach.attempt(task, least=FEWEST_TERMS)

"""The arguments that are real numbers, and ``between``: a closed interval."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.rings.infinity import Infinity, minus_infinity
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealNumber
from sage.symbolic.ring import SR

from ..base.aliases import Value
from ..base.refusals import BadType, BadValue, Refusal
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import holds_isolated_zero
from ..coefficients.symbolic.sealed import sealed
from ..curves.transcendental import WHOLE_LINE, is_below, is_infinite
from ..reading.arguments import read_value
from .numbers import Real


def read_number(number: Any, name: str) -> Value:
    """Read a real number or an infinity. A decimal stands for the simplest fraction that rounds to it."""
    if isinstance(number, float | RealNumber):
        if abs(number) == float("inf"):
            return Infinity if number > 0 else minus_infinity
        if number != number:
            raise BadValue(f"{name} must be a real number, oo or -oo, not {number!r}")
        return SR(QQ(number))
    is_constant = hasattr(number, "variables") and holds_isolated_zero(SR(number))
    value = number if is_constant else read_value(number, name)
    if not is_infinite(value) and constants.imaginary_sign(value := sealed(value)):
        raise BadValue(f"{name} must be a real number, oo or -oo, not {number!r}")
    return value


def as_limit(value: Value) -> Real | None:
    """Return a number, or ``None`` for an infinity."""
    return None if is_infinite(value) else Real.of(value)


class Extent(NamedTuple):
    """The numbers between two bounds, which may be infinite."""

    low: Value = WHOLE_LINE[0]
    high: Value = WHOLE_LINE[1]

    @staticmethod
    def read(between: Any) -> Extent:
        """Check the argument ``between``."""
        if between is None:
            return Extent()
        if not isinstance(between, list | tuple) or len(between) != 2:
            raise BadType(f"between must be a pair such as (0, oo), not {between!r}")
        refusal = BadType(f"between must hold real numbers, or -oo and then oo, not {between!r}")
        try:
            low, high = (read_number(end, "between") for end in between)
        except Refusal:
            raise refusal from None
        if low is Infinity or high is minus_infinity or str in map(type, between):
            raise refusal
        if is_below(high, low):
            raise BadValue(f"between must have its lower bound first, not {between!r}")
        return Extent(low, high)

    def is_whole(self) -> bool:
        """Return whether it holds all numbers."""
        return is_infinite(self.low) and is_infinite(self.high)

    def meets(self, start: Real | None, stop: Real | None) -> bool:
        """Decide whether it shares a number with a closed interval; ``None`` stands for an infinity."""
        low, high = map(as_limit, self)
        is_below = stop is not None and low is not None and stop < low
        return not is_below and (start is None or high is None or not high < start)

    def holds(self, number: Real) -> bool:
        """Decide whether a number lies in it."""
        return self.meets(number, number)

"""The argument ``between``: a closed interval whose ends are any real numbers."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfr import RealNumber
from sage.symbolic.ring import SR

from ..base.aliases import Ball
from ..base.refusals import BadType, BadValue, Undecided
from ..coefficients.symbolic.enclosures import enclose
from ..coefficients.symbolic.sealed import sealed
from .reals import INTEGRAL, Real, Root, real_roots


def as_real(number: Any) -> Real:
    """Read a number. A decimal stands for the simplest fraction that rounds to it."""
    if isinstance(number, float | RealNumber):
        return Root.rational(QQ(number))
    with suppress(TypeError, ValueError, NotImplementedError):
        exact = AA(number)
        return Real(
            lambda bits: RealBallField(bits)(exact),
            lambda: real_roots(INTEGRAL(exact.minpoly().numerator())),
        )

    def refuse() -> Sequence[Root]:
        raise Undecided(f"a point is too close to the bound {number} to tell its side")

    def ball(bits: int) -> Ball:
        return RealBallField(bits)(enclose(sealed(SR(number)), bits))

    if SR(number).variables() or not ball(64).is_finite():
        raise ValueError
    return Real(ball, refuse)


def _as_bound(number: Any, infinity: float) -> Real | None:
    refusal = BadType(f"between must hold real numbers, or -oo and then oo, not {number!r}")
    if number is None or isinstance(number, str):
        raise refusal
    try:
        is_infinite = bool(
            number == infinity or number == (Infinity if infinity > 0 else -Infinity)
        )
        return None if is_infinite else as_real(number)
    except (TypeError, ValueError, ArithmeticError):
        raise refusal from None


class Range:
    """The numbers between two bounds, or all for ``None``."""

    def __init__(self, between: Any) -> None:
        pair = (-inf, inf) if between is None else between
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise BadType(f"between must be a pair such as (0, oo), not {between!r}")
        self.given = tuple(pair)
        self._low, self._high = _as_bound(pair[0], -inf), _as_bound(pair[1], inf)
        if self._low is not None and self._high is not None and self._high < self._low:
            raise BadValue(f"between must have its lower bound first, not {between!r}")

    def is_whole(self) -> bool:
        """Return whether it holds all numbers."""
        return self._low is None and self._high is None

    def __contains__(self, number: Real) -> bool:
        is_below = self._low is not None and number < self._low
        return not is_below and (self._high is None or not self._high < number)

"""
The integral of a function that is analytic on a cell.

Towards an end at which balls do not bound it, it is compared with a power of the distance, whose integral is known.
"""

from __future__ import annotations

from functools import partial

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Value
from ...base.refusals import Undecided
from ...base.steps import unmetered
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose, evaluator, is_finite
from ...curves.transcendental import PARAMETER, WHOLE_LINE, is_infinite
from ...expressions.trees import name_of
from ..quadrature import integral
from .search import Cell, FactorSolver, Search, limit_at

_NEAR_POWERS, _FAR_POWERS = (QQ(1) / 2, QQ(7) / 8), (QQ(3) / 2, QQ(9) / 8)


def on_ball(function: Expr, t: Ball, analytic: bool) -> Ball:
    """Enclose a function on a complex ball, as :func:`integral` asks."""
    return evaluator(function, t.parent().precision(), analytic)({name_of(PARAMETER): t})


def _improper(function: Expr, middle: Expr, end: Value, side: int, bits: int) -> Ball | None:
    """Integrate between the middle of a cell and an end, from which the cell lies on one side."""
    is_far = is_infinite(end)
    origin, way = (middle + side, -side) if is_far else (end, side)
    distance = way * (PARAMETER - origin)

    def limit(exponent: Expr) -> Value | None:
        return limit_at(function * distance**exponent, end, side)

    def is_null(value: Value | None) -> bool:
        return value is not None and not is_infinite(value) and constants.is_zero(value)

    power = next((k for k in (_FAR_POWERS if is_far else _NEAR_POWERS) if is_null(limit(k))), None)
    if power is None:
        if (value := limit(1)) is not None and not is_null(value):
            return None
        raise Undecided("it is not known whether an integral converges")
    excess = function**2 * distance ** (2 * power) - 1
    cell = Cell(*[end, middle][::side])
    last, _ = Search(FactorSolver(WHOLE_LINE)).signs(excess, cell)[-(side < 0)]
    # The new variable is the logarithm of the distance.
    field = RealBallField(4 * bits)
    start, safe = (
        enclose(way * (t - origin), 4 * bits).real().log() for t in (middle, last[side > 0])
    )
    rate = 1 - power
    stop = field((-bits * field(2).log() / rate).mid())
    stop = (stop.max(safe + 1) if is_far else stop.min(safe - 1)).squash()
    centre = enclose(SR(origin), 4 * bits + 60)

    def integrand(u: Ball, analytic: bool) -> Ball:
        return u.exp() * on_ball(function, u.parent()(centre) + way * u.exp(), analytic)

    with unmetered():
        total = integral(integrand, start.min(stop), start.max(stop), bits, 4 * bits)
    return total.add_error((rate * stop).exp() / abs(rate))


def integral_over(function: Expr, cell: Cell, bits: int) -> Ball | None:
    """Enclose the integral over a cell, or return ``None`` if that of a positive function is infinite."""
    middle, parts = cell.sample(), []
    for end, side in zip(cell, (1, -1), strict=True):
        ends = None if is_infinite(end) else [enclose(SR(t), bits + 30) for t in (end, middle)]
        if ends and is_finite(
            on_ball(function, ends[0].add_error(ends[0].rad() + 2.0**-60), False)
        ):
            with unmetered():
                part = side * integral(partial(on_ball, function), ends[0], ends[1], bits)
        elif (part := _improper(function, middle, end, side, bits)) is None:
            return None
        parts.append(part)
    return sum(parts)

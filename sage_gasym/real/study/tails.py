"""
Whether what was found on a window repeats beyond it.

It does if each factor whose zeros were sought is periodic or has all its zeros well inside, and if the
curve behaves alike at all its periodic breaks. That is so for a sum ``M + N*P`` in which only the periodic
``P`` has such breaks, and ``N`` has no zero out there.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage.arith.functions import lcm
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...coefficients.symbolic.letters import varies
from ...expressions.trees import (
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    kinds_in,
    parts_of,
    subexpressions,
    summands,
)
from ...univariate.expansion.elementary import PreparedArc
from .formula import period_by_form
from .search import FactorSolver, factors_of

_SMOOTH = "leaf", "add", "mul", "exp", "sin", "cos", "arctan"
_WITH_POLES = "gamma", "psi"
_WAVES = "sin", "cos", *_WITH_POLES


class Repetition(NamedTuple):
    """A period with which things repeat at more than the extent from the origin."""

    period: Expr
    extent: float


def _is_rough(expr: Expr) -> bool:
    """Return whether a formula may have infinitely many breaks."""
    return any(
        kind(part) not in _SMOOTH
        and (integer_exponent(part) or -1) < 0
        and varies(part)
        and not kinds_in(part).isdisjoint(_WAVES)
        for part in subexpressions(expr)
    )


def _has_poles_alike(factor: Expr) -> bool:
    call = factor if integer_exponent(factor) is None else parts_of(factor)[0]
    is_gamma = kind(call) in _WITH_POLES and not _is_rough(parts_of(call)[-1])
    return is_gamma or period_by_form([factor]) is not None


def envelopes(arcs: Sequence[PreparedArc]) -> list[Expr] | None:
    """Return the factors of each ``N``, and each periodic ``P``; ``None`` if some formula has no such form."""
    found = []
    for arc in arcs:
        if any(
            _is_rough(abs(c.function)) and period_by_form([c.function]) is None
            for c in arc.conditions
        ):
            return None
        for function in arc.functions:
            rough = SR(0).add(*filter(_is_rough, summands(function)))
            for factor in filter(varies, factors_in(rough)):
                if not _is_rough(factor):
                    found += factors_of(factor)
                elif not _has_poles_alike(factor):
                    return None
                elif period_by_form([factor]) is not None:
                    found.append(factor)
    return found


def repetition(factors: Iterable[Expr], solver: FactorSolver) -> Repetition | None:
    """Return how the zeros of all these factors repeat, if they do."""
    periods, extent = [], 0.0
    for factor in factors:
        if (period := period_by_form([factor])) is not None:
            periods.append(period)
        elif (own := solver.extent(factor)) is None:
            return None
        else:
            extent = max(extent, own)
    ratios = [as_rational(period / periods[0]) for period in periods]
    if not ratios or any(ratio is None for ratio in ratios):
        return None
    return Repetition(periods[0] * lcm(ratios), extent)

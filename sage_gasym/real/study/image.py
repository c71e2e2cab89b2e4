"""
The range of a function, from its values and limits at the ends of the arcs on which it is monotone.

Where those arcs are infinitely many, a continuous tail adds nothing if it never takes a value at the
boundary of what is known, or only touches one that belongs to it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER, WHOLE_LINE, compare_values, is_infinite
from ...expressions.calculus import replaced
from ...expressions.trees import (
    kind,
    parts_of,
    rebuild,
    rewrite,
    split_rational,
    subexpressions,
)
from ...univariate.expansion.one_sided import approach_to, is_unbounded_towards
from ..kinds import Measure
from .formula import Formula, period_by_form, value_at
from .germ import GAUGES, tidy
from .items import Span
from .search import Cell, FactorSolver, Search, as_float, limit_at
from .window import Window

_WAVES = "sin", "cos", "tan", "cot", "sec", "csc"
EVERYTHING = [Span(*WHOLE_LINE, False, False)]


def union(parts: Sequence[Span]) -> list[Span]:
    """Join intervals."""

    def order(a: Span, b: Span) -> int:
        return compare_values(a.low, b.low) or b.has_low - a.has_low

    joined: list[Span] = []
    for part in sorted(parts, key=cmp_to_key(order)):
        gap = compare_values(part.low, joined[-1].high) if joined else 1
        if gap > 0 or (gap == 0 and not part.has_low and not joined[-1].has_high):
            joined.append(part)
        elif (compare_values(part.high, joined[-1].high) or part.has_high) > 0:
            joined[-1] = Span(joined[-1].low, part.high, joined[-1].has_low, part.has_high)
    return joined


def _open(a: Value, b: Value) -> list[Span]:
    sign = compare_values(a, b)
    return [Span(a, b, False, False) if sign < 0 else Span(b, a, False, False)] if sign else []


def _single(value: Value) -> Span:
    return Span(value, value, True, True)


def image_of(window: Window, start: float, stop: float) -> list[Span]:
    """Return the values of a graph on a window, on the arcs that reach between a start and a stop."""
    layer = window.signed(GAUGES[Measure.DY])
    parts = [
        _single(*tidy(g.point[1:]))
        for g in layer.germs
        if g.point and start <= as_float(g.t) <= stop
    ]
    germs = [None, *layer.germs, None]
    for i, ((cell, functions), sign) in enumerate(zip(layer.stretches, layer.signs, strict=True)):
        if functions is None or as_float(cell.high) <= start or as_float(cell.low) >= stop:
            continue
        ends: list[Value] = []
        for t, side, germ in (cell.low, 1, germs[i]), (cell.high, -1, germs[i + 1]):
            ends += tidy(
                (limit_at(functions[1], t, side),) if germ is None else germ.limit(side)[1:]
            )
            if germ is None and not is_infinite(t):
                parts.append(_single(ends[-1]))
        if sign == 0:
            parts.append(_single(ends[0]))
        else:
            bottom, top = ends if sign == 1 else reversed(ends)
            parts.append(Span(bottom, top, False, False))
    return union(parts)


def shortened(parts: Sequence[Span]) -> list[Span]:
    """Shorten the ends of intervals."""
    items = []
    for part in parts:
        low, high = tidy((part.low, part.high))
        items.append(
            Span(low, high if compare_values(low, high) else low, part.has_low, part.has_high)
        )
    return items


def with_tails(known: list[Span], whole: Window, ends: Sequence[Rational]) -> list[Span]:
    """Add to the values on a window those of the two tails beyond its ends, which hold no break."""
    stretches = whole.breaks.stretches
    tails = [
        (infinity, side, end, functions[1])
        for infinity, side, end, (_, functions) in zip(
            WHOLE_LINE, (-1, 1), ends, (stretches[0], stretches[-1]), strict=True
        )
        if functions is not None
    ]
    for infinity, side, end, function in tails:
        approach, start = approach_to(infinity, side), value_at(function, SR(end))
        limits = [
            limit
            for limit, sign in zip(WHOLE_LINE, (-1, 1), strict=True)
            if is_unbounded_towards(approach, function, sign)
        ]
        for limit in limits or [limit_at(function, infinity, -side)]:
            known = known if limit is None else union([*known, *_open(start, limit)])
    for infinity, side, end, function in tails:
        cell = Cell(SR(end), infinity) if side > 0 else Cell(infinity, SR(end))
        for part in known:
            for value, is_taken in (part.low, part.has_low), (part.high, part.has_high):
                if not is_infinite(value) and _may_reach(function - value, cell, is_taken):
                    raise Undecided("the values far out could not be bounded")
    return known


def _may_reach(gap: Expr, tail: Cell, may_touch: bool) -> bool:
    """Return ``False`` if a function has no zero on a tail, or may touch 0 but keeps the sign that it starts with."""
    start = next(end for end in tail if not is_infinite(end))
    if constants.is_zero(value_at(gap, start)):
        return True
    if may_touch:
        gap = SR(1).mul(*(f for f, n in constants.factors_of(gap) if n % 2))
    return bool(varies(gap) and Search(FactorSolver(tail)).zeros(gap, tail))


def through_wave(formula: Formula) -> Formula | None:
    """Return a periodic graph with the same range, if this one is that of an angle which runs through a period."""
    formula = formula.unwrapped()
    function, letter = formula.functions[1], SR.symbol("gasym_angle")
    calls = (p for p in subexpressions(function) if kind(p) in _WAVES and varies(p))
    for angle in (split_rational(parts_of(call)[0])[1] for call in calls):

        def by_letter(part: Expr, angle: Expr = angle) -> Expr:
            if kind(part) in _WAVES and not varies(ratio := parts_of(part)[0] / angle):
                return rebuild(part, [ratio * letter])
            return part

        if (outer := rewrite(function, by_letter)).has(PARAMETER):
            continue
        outer = replaced(outer, {letter: PARAMETER})
        if (period := period_by_form([outer])) is None:
            continue
        inner = formula._replace(functions=(PARAMETER, angle))
        for cell, functions in Window(
            inner, Cell(*WHOLE_LINE), FactorSolver(inner.bounds)
        ).breaks.stretches:
            if functions is not None:
                places = (cell.low, 1), (cell.sample(), 1), (cell.high, -1)
                ends = (limit_at(functions[1], *place) for place in places)
                sizes = [as_float(end) for end in ends if end is not None]
                if max(sizes) - min(sizes) > as_float(period) * (1 + 1e-9):
                    return Formula((PARAMETER, outer), (), WHOLE_LINE)
    return None


def of_one_period(formula: Formula) -> list[Span]:
    """Return the range of a graph whose form shows a period."""
    period = as_float(period_by_form(formula.moving))
    cell = Cell(*(SR(QQ(period) * QQ((k, 1009))) for k in (-37, 1061)))
    return image_of(Window(formula, cell, FactorSolver(WHOLE_LINE)), 0, period)


def covers_a_step(known: Sequence[Span], drift: Expr) -> bool:
    """Return whether some values fill the line, once they are moved by all multiples of a number."""
    return any(
        is_infinite(part.low)
        or is_infinite(part.high)
        or compare_values(part.high - part.low, drift) >= int(not (part.has_low or part.has_high))
        for part in known
    )

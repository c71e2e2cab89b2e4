"""
The range of a function, from its values and limits at the ends of the arcs on which it is monotone.

Where those arcs are infinitely many, a continuous tail adds nothing if it never takes a value at the
boundary of what is known.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key

from sage.symbolic.ring import SR

from ...base.aliases import Rational, Value
from ...base.refusals import Undecided
from ...curves.transcendental import WHOLE_LINE, compare_values, is_infinite
from ...univariate.expansion.one_sided import approach_to, swing
from ...univariate.zeros.tails import Tail
from ..kinds import Measure
from .formula import value_at
from .germ import GAUGES, tidy
from .items import Span
from .search import as_float, limit_at
from .window import Window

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
    parts = [_single(g.point[1]) for g in layer.germs if g.point and start <= as_float(g.t) <= stop]
    germs = [None, *layer.germs, None]
    for i, ((cell, functions), sign) in enumerate(zip(layer.stretches, layer.signs, strict=True)):
        if functions is None or as_float(cell.high) <= start or as_float(cell.low) >= stop:
            continue
        ends = []
        for t, side, germ in (cell.low, 1, germs[i]), (cell.high, -1, germs[i + 1]):
            ends.append(limit_at(functions[1], t, side) if germ is None else germ.limit(side)[1])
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
        if swing(approach_to(infinity, side), function) == 1:
            return EVERYTHING
        if (limit := limit_at(function, infinity, -side)) is not None:
            known = union([*known, *_open(value_at(function, SR(end)), limit)])
    for infinity, side, end, function in tails:
        for value in (v for part in known for v in (part.low, part.high) if not is_infinite(v)):
            if Tail(infinity, side, end).start_for(function - value) != end:
                raise Undecided("the values far out could not be bounded")
    return known

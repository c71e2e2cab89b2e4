"""The lists that a window gives, each by its name."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from ...base.aliases import Value
from ...curves.transcendental import (
    is_below,
    same_value,
)
from .germ import Germ
from .window import Item, Measure, Window, in_sequence


def _is_corner(germ: Germ) -> bool:
    return germ.is_continuous and not germ.is_smooth() and not germ.reverses()


LISTS: dict[str, Callable[[Window], list[Item]]] = {
    "domain": Window.domain,
    "excluded": partial(Window.domain, is_wanted=False),
    "limits": Window.limits,
    "poles": Window.poles,
    "jumps": Window.jumps,
    "dx": partial(Window.variation, name="dx"),
    "dy": partial(Window.variation, name="dy"),
    "bending": Window.convexity,
    "hole": Window.holes,
    "isolated": lambda w: w.chosen(w.breaks, lambda g: not g.joined),
    "endpoint": lambda w: w.chosen(w.halts, lambda g: len(g.joined) == 1 or g.retraces()),
    "corner": lambda w: w.chosen(w.breaks, _is_corner),
    "cusp": lambda w: w.chosen(w.halts, lambda g: g.reverses() and not g.retraces()),
    "x-intercept": partial(Window.zeros, name="y"),
    "y-intercept": partial(Window.zeros, name="x"),
    "maximum": partial(Window.extrema, sign=1),
    "minimum": partial(Window.extrema, sign=-1),
    "horizontal tangent": partial(Window.tangents, k=0),
    "vertical tangent": partial(Window.tangents, k=1),
    "inflection": Window.inflections,
}
INTERVALS = "domain", "excluded", "dx", "dy", "bending"
DECIDED_BY = {
    "x-intercept": "y",
    "y-intercept": "x",
    "maximum": "dy",
    "minimum": "dy",
    "horizontal tangent": "dy",
    "vertical tangent": "dx",
    "inflection": "bending",
    **{name: name for name in ("dx", "dy", "bending")},
}
"""The measure whose changes of sign give infinitely many items."""


def crossings(window: Window, asymptotes: Sequence[Measure]) -> list[Item]:
    """Return the points on the asymptotes, given a function that vanishes on each."""
    items = []
    for i, measure in enumerate(asymptotes):
        found = window.zeros(f"asymptote {i}", measure)
        along = [end for item in found if not item.is_point for end in item[:2]]
        items += [p for p in found if p.is_point and not any(p.low is end for end in along)]
    if window.formula.is_graph:
        poles = [item.low for item in window.poles()]
        items += window.chosen(window.breaks, lambda germ: any(germ.t is t for t in poles))
    ordered = in_sequence(items)
    return ordered[:1] + [b for a, b in pairwise(ordered) if not same_value(a.low, b.low)]


def clipped(items: Sequence[Item], low: Value, high: Value) -> list[Item]:
    """Return the items of a closed interval. Those that reach out of it are cut off."""
    kept = []
    for item in items:
        if item.is_point:
            kept += [] if is_below(item.low, low) or is_below(high, item.low) else [item]
        elif is_below(low, item.high) and is_below(item.low, high):
            start = low if is_below(item.low, low) else item.low
            kept.append(Item(start, high if is_below(high, item.high) else item.high, item.facts))
    return kept

"""The lists that one sheet gives, each by its name."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from ...base.aliases import Value
from ...curves.transcendental import is_below
from .germ import Germ
from .window import Item, Window


def _is_corner(germ: Germ) -> bool:
    return germ.is_continuous and not germ.is_smooth() and not germ.reverses()


LISTS: dict[str, Callable[[Window], list[Item]]] = {
    "limits": Window.limits,
    "poles": Window.poles,
    "jumps": Window.jumps,
    "dx": partial(Window.variation, name="dx"),
    "dy": partial(Window.variation, name="dy"),
    "bending": Window.convexity,
    "hole": Window.holes,
    "isolated": lambda w: w.chosen(w.breaks, lambda g: not g.joined),
    "endpoint": lambda w: w.chosen(w.halts, lambda g: len(g.joined) == 1 or g.retraces()),
    "junction": lambda _: [],  # One sheet has at most two arms at each value of its parameter.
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
OF_ONE_SHEET = "jumps", "dx", "dy", "bending"
"""The lists that have no meaning where several sheets lie over one value."""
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

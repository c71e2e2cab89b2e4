"""What holds of a curve as a whole: its limits at infinity, symmetries, least period and range."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import Protocol

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Value
from ...base.refusals import Undecided
from ...coefficients.symbolic.enclosures import holds_isolated_zero
from ...curves.transcendental import (
    WHOLE_LINE,
    is_infinite,
)
from ...univariate.expansion.approach import Approach
from ...univariate.expansion.one_sided import has_trend
from . import image, invariance
from .charts import Chart
from .germ import Limit
from .overlay import Overlay
from .reach import Reach
from .search import Endless, as_float
from .window import Item, Window

_MOST_AXES = 6


class Charted(Protocol):
    """What these need of a study."""

    reach: Reach

    def chart(self, name: str) -> Chart: ...

    def limits(self, t: Value, side: int) -> list[Limit]: ...

    def in_own_letters(self, reason: Undecided) -> str: ...


def _ends(study: Charted) -> Chart:
    """Return the limits at the infinite ends, as those at breaks are listed."""
    if study.reach.period is not None:
        return Chart()
    items, failure = [], None
    for end, side in zip(WHOLE_LINE, (-1, 1), strict=True):
        try:
            items += [Item(end, end, (-side, *limit)) for limit in study.limits(end, side)]
        except Undecided as reason:
            failure = f"towards {end}, {study.in_own_letters(reason)}"
    return Chart(items, failure=failure)


def _holds(study: Charted, motion: invariance.Motion) -> bool:
    if invariance.is_refuted(study.reach.sheets, motion):
        return False
    with suppress(Endless):
        return invariance.holds_in(study.reach.whole, motion)
    # The window has every formula that the curve has, and an identity that holds on a cell holds on all.
    found = study.reach.repeating_window(Overlay.breaks)
    if not invariance.holds_in(found[0] if found else study.reach.usual_window, motion):
        return False
    if found is None:
        raise Undecided("it seems to hold, but no proof was found")
    return True


def _symmetries(study: Charted) -> Chart:
    names = tuple(name for name, motion in invariance.REFLECTIONS.items() if _holds(study, motion))
    return Chart([Item(*WHOLE_LINE, names)])


def _is_aperiodic(study: Charted) -> bool:
    """Return whether the curve is proved to have no least period."""
    formula = study.reach.whole.only.formula
    if not all(map(is_infinite, formula.bounds)):
        return True
    # A periodic curve has infinitely many of each thing that it has, and its terms neither grow nor decay.
    for name in "excluded", "limits", "dy":
        chart = study.chart(name)
        if chart.is_finite and any(
            not is_infinite(end) for item in chart.items for end in item[:2]
        ):
            return True
    variation = study.chart("dy")
    is_monotone = variation.is_finite and (variation.items or study.chart("domain").is_finite)
    if formula.is_graph and is_monotone:
        return True
    first = int(formula.is_graph)
    for arc in study.reach.arcs:
        for end, side in zip(WHOLE_LINE, (-1, 1), strict=True):
            with suppress(Undecided):
                approach = Approach(arc, end, side)
                if approach.is_inside and any(
                    has_trend(approach, f) for f in arc.functions[first:]
                ):
                    return True
    return False


def _least_period(study: Charted) -> Chart:
    """Return the least period as the interval from 0 to it."""
    if study.reach.period is None:
        if _is_aperiodic(study):
            return Chart()
        raise Undecided("the formula shows none, but that is no proof")
    window = study.reach.periods(study.reach.period, 2)
    size = as_float(study.reach.period)
    for name in "excluded", "limits", "dy", "dx":
        starts = [as_float(item.low) for item in window.items(name)]
        start = as_float(window.cell.low) + size
        if count := sum(start < t < start + size for t in starts):
            return Chart([Item(SR(0), invariance.least_period(window, study.reach.period, count))])
    return Chart()  # A constant has every period, and so no least one.


def _enough_for_range(study: Charted, window: Window) -> tuple[float, float]:
    """
    Return an interval on which a graph takes all its values.

    Those at two isolated zeros could not be proved equal, so no part may mirror or repeat another.
    """
    places = [germ.t for germ in window.signed("dy").germs]
    closed = [t for t in places if not holds_isolated_zero(t)]
    period = next((item.high for item in study.chart("period").items), None)
    if len(closed) == len(places):
        return -inf, inf
    axes = sorted(closed, key=lambda t: abs(as_float(t)))[:_MOST_AXES]
    for axis in SR(0), *axes, *((closed[0] + t) / 2 for t in closed[-1:]):
        with suppress(Undecided):
            if _holds(study, invariance.mirror(axis)):
                return as_float(axis), inf if period is None else as_float(axis + period / 2)
    return (-inf, inf) if period is None else (0, as_float(period))


def _range(study: Charted) -> Chart:
    whole = study.reach.whole.only
    with suppress(Endless):
        known = image.image_of(whole, *_enough_for_range(study, whole))
        return Chart(image.shortened(known))
    window = (
        study.reach.usual_window
        if study.reach.period is None
        else study.reach.periods(study.reach.period, 2)
    ).only
    known = image.image_of(window, *_enough_for_range(study, window))
    if study.reach.period is None and not (known and all(map(is_infinite, known[0][:2]))):
        try:
            known = image.with_tails(known, whole, [QQ(end) for end in window.cell])
        except Endless:
            raise Undecided("the graph has infinitely many arcs") from None
    return Chart(image.shortened(known))


PROPERTIES: dict[str, Callable[[Charted], Chart]] = {
    "ends": _ends,
    "symmetries": _symmetries,
    "period": _least_period,
    "range": _range,
}

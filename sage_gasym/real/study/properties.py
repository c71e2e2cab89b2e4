"""What holds of a curve as a whole: its limits at infinity, symmetries, least period and range."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import Any, Generic, Protocol, TypeVar

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic.enclosures import holds_isolated_zero
from ...curves.transcendental import (
    WHOLE_LINE,
    is_infinite,
)
from ...univariate.expansion.approach import Approach
from ...univariate.expansion.one_sided import has_trend
from ..kinds import Measure
from . import image, invariance
from .formula import drift_by_form
from .germ import GAUGES
from .items import AnyItem, Limit, Span, Tendency
from .listings import Listing
from .overlay import Overlay
from .questions import DOMAIN, EXCLUDED, LIMITS, VARIATIONS, Question
from .reach import Reach
from .search import Endless, as_float
from .window import Window

_MOST_AXES = 6
_REPEATING: list[Question[Any]] = [EXCLUDED, LIMITS, *reversed(VARIATIONS)]
T = TypeVar("T")


class Examined(Protocol):
    """What these need of a study."""

    reach: Reach

    def listing(self, question: Question[AnyItem]) -> Listing[AnyItem]: ...

    def overall(self, wanted: Property[T]) -> Listing[T]: ...

    def limits(self, t: Value, side: int) -> list[Limit]: ...

    def in_own_letters(self, reason: Undecided) -> str: ...


@dataclass(frozen=True, eq=False)
class Property(Generic[T]):
    """Something that holds of the whole curve, and how it is found."""

    words: str
    find: Callable[[Examined], Listing[T]]


def _ends(study: Examined) -> Listing[Tendency]:
    """Return the limits at the infinite ends, as those at breaks are listed."""
    if study.reach.period is not None:
        return Listing()
    items, failure = [], None
    for end, side in zip(WHOLE_LINE, (-1, 1), strict=True):
        try:
            items += [Tendency(end, end, -side, limit) for limit in study.limits(end, side)]
        except Undecided as reason:
            failure = f"towards {end}, {study.in_own_letters(reason)}"
    return Listing(items, failure=failure)


def _holds(study: Examined, motion: invariance.Motion) -> bool:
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


def _symmetries(study: Examined) -> Listing[str]:
    return Listing([name for name, motion in invariance.MIRRORS.items() if _holds(study, motion)])


def _is_aperiodic(study: Examined) -> bool:
    """Return whether the curve is proved to have no least period."""
    formula = study.reach.whole.only.formula
    if not all(map(is_infinite, formula.bounds)):
        return True
    # A periodic curve has infinitely many of each thing that it has, and its terms neither grow nor decay.
    for question in _REPEATING[:3]:
        chart = study.listing(question)
        if chart.is_finite and any(
            not is_infinite(end) for item in chart.items for end in (item.low, item.high)
        ):
            return True
    variation = study.listing(VARIATIONS[1])
    is_monotone = variation.is_finite and (variation.items or study.listing(DOMAIN).is_finite)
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


def _least_period(study: Examined) -> Listing[Expr]:
    """Return the least period, if there is one."""
    if study.reach.period is None:
        if _is_aperiodic(study):
            return Listing()
        raise Undecided("the formula shows none, but that is no proof")
    window = study.reach.periods(study.reach.period, 2)
    size = as_float(study.reach.period)
    for question in _REPEATING:
        starts = [as_float(item.low) for item in question.find(window)]
        start = as_float(window.cell.low) + size
        if count := sum(start < t < start + size for t in starts):
            return Listing([invariance.least_period(window, study.reach.period, count)])
    return Listing()  # A constant has every period, and so no least one.


def _enough_for_range(study: Examined, window: Window) -> tuple[float, float]:
    """
    Return an interval on which a graph takes all its values.

    Those at two isolated zeros could not be proved equal, so no part may mirror or repeat another.
    """
    places = [germ.t for germ in window.signed(GAUGES[Measure.DY]).germs]
    closed = [t for t in places if not holds_isolated_zero(t)]
    period = next(iter(study.overall(PERIOD).items), None)
    if len(closed) == len(places):
        return -inf, inf
    axes = sorted(closed, key=lambda t: abs(as_float(t)))[:_MOST_AXES]
    for axis in SR(0), *axes, *((closed[0] + t) / 2 for t in closed[-1:]):
        with suppress(Undecided):
            if _holds(study, invariance.mirror(axis)):
                return as_float(axis), inf if period is None else as_float(axis + period / 2)
    return (-inf, inf) if period is None else (0, as_float(period))


def _range(study: Examined) -> Listing[Span]:
    whole = study.reach.whole.only
    try:
        return Listing(image.shortened(image.image_of(whole, *_enough_for_range(study, whole))))
    except Undecided as reason:
        failure = reason
    if study.reach.period is None:
        with suppress(Undecided):
            if (wave := image.through_wave(whole.formula)) is not None:
                return Listing(image.shortened(image.of_one_period(wave)))
    if not isinstance(failure, Endless):
        raise failure
    window = (
        study.reach.usual_window
        if study.reach.period is None
        else study.reach.periods(study.reach.period, 2)
    ).only
    known = image.image_of(window, *_enough_for_range(study, window))
    if (drift := drift_by_form(whole.formula)) is not None and image.covers_a_step(known, drift):
        return Listing(image.EVERYTHING)
    if study.reach.period is None and not (
        known and all(map(is_infinite, (known[0].low, known[0].high)))
    ):
        try:
            known = image.with_tails(known, whole, [QQ(end) for end in window.cell])
        except Endless:
            raise Undecided("the graph has infinitely many arcs") from None
    return Listing(image.shortened(known))


ENDS = Property("the limits at infinity", _ends)
SYMMETRIES = Property("the symmetries", _symmetries)
PERIOD = Property("the period", _least_period)
RANGE = Property("the range", _range)

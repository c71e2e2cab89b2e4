"""The window and the marked points of a graph, from the charts of its study."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import floor, log2

import numpy as np
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..base.aliases import Array
from ..base.refusals import Undecided
from ..real import kinds
from ..real.kinds import Kind
from ..real.study.items import Item, Spot
from ..real.study.listings import Listing
from ..real.study.properties import ENDS, PERIOD
from ..real.study.questions import DOMAIN, LIMITS, POLES
from ..real.study.search import as_float
from ..real.study.study import Study, guarded_work
from .window import Box

_FEATURES = (
    *(kinds.HOLE, kinds.ISOLATED, kinds.ENDPOINT, kinds.MAXIMUM, kinds.MINIMUM),
    *(kinds.INFLECTION, kinds.CORNER, kinds.X_INTERCEPT),
)
_HEIGHTS = *_FEATURES, kinds.Y_INTERCEPT
_PERIODS = 3
_FURTHEST_INDEX = 2
_SAMPLES = 101


def _finite(numbers: Sequence[float]) -> list[float]:
    return [number for number in numbers if abs(number) < 1e150]


def _features(study: Study) -> list[Listing[Item]]:
    return [
        study.listing(POLES),
        study.listing(LIMITS),
        *(study.listing(study.question(k)) for k in _FEATURES),
    ]


def _abscissas(study: Study) -> list[float]:
    """Return where the special points are; of infinitely many, the first few."""
    places = []
    for chart in _features(study):
        places += [as_float(end) for item in chart.items for end in (item.low, item.high)]
        places += map(as_float, chart.searched or ())
        for own in chart.recurrences:
            item, step, indices = own.item, own.step, own.indices
            is_one_sided = indices.low == 0
            members = (
                range(_FURTHEST_INDEX)
                if is_one_sided
                else range(-_FURTHEST_INDEX, _FURTHEST_INDEX + 1)
            )
            places += [as_float(item.low + k * step) for k in members]
    return _finite(places)


def _span(study: Study) -> tuple[float, float]:
    """Return the interval of abscissas to show."""
    if periods := study.overall(PERIOD).items:
        half = _PERIODS * as_float(periods[0]) / 2
        return -half, half
    places, domain = _abscissas(study), study.listing(DOMAIN)
    low, high = min(places, default=0.0), max(places, default=0.0)
    if study.listing(study.question(kinds.Y_INTERCEPT)).items and max(low, -high) < (
        2 * (high - low) or 5
    ):
        low, high = min(low, 0), max(high, 0)
    # A graph needs room to settle on an asymptote, and less to show that it leaves or goes on repeating.
    is_endless = any(chart.recurrences or chart.searched for chart in _features(study))
    has_asymptote = bool(study.overall(ENDS).items) and study.has_far_asymptote()
    if is_endless:
        share = 0.1
    elif has_asymptote:
        share = 2.0 if len({*places}) < 3 else 0.8
    else:
        share = 0.5
    margin = share * (high - low) or 4.0
    start, stop = low - margin, high + margin
    if domain.is_finite and domain.items:
        first, last = as_float(domain.items[0].low), as_float(domain.items[-1].high)
        if first < last:
            start, stop = max(start, first), min(stop, last)
            pad = (stop - start) / 20
            start, stop = start - pad, stop + pad
    return start, stop


def points_of(study: Study, kind: Kind, span: tuple[float, float] | None) -> list[Array]:
    """Return the known points of a kind: those with the parameter in a span, or else the first few."""
    chart = study.listing(study.question(kind))
    items: Sequence[Item] = chart.items
    if span is None and chart.recurrences:
        reach = 2 * max(abs(as_float(family.step)) for family in chart.recurrences)
        span = -reach, reach
    if span is not None and not chart.failure:
        with suppress(Undecided):
            items = study.between(study.question(kind), *(SR(QQ(float(end))) for end in span))
    return [np.array([*map(as_float, item.point)]) for item in items if isinstance(item, Spot)]


def _values(study: Study, low: float, high: float) -> list[float]:
    values = []
    unit = QQ(2) ** floor(log2(high - low) - 10)  # Short fractions keep the exact values small.
    with guarded_work():
        for x in np.linspace(low, high, _SAMPLES + 2)[1:-1]:
            with suppress(Undecided):
                t = SR(round(float(x) / float(unit)) * unit)
                values += [as_float(p[1]) for sheet in study.sheets if (p := sheet.point_at(t))]
    return _finite(values)


def _height(study: Study, low: float, high: float) -> tuple[float, float]:
    """Return the interval of ordinates to show: the special ones, and most of the graph."""
    points = (p for kind in _HEIGHTS for p in points_of(study, kind, (low, high)))
    limits = [item.limit[1] for item in study.overall(ENDS).items]
    special = _finite([*(p[1] for p in points), *(as_float(y) for y in limits if y is not None)])
    values = _values(study, low, high) or special or [0.0]
    poles = study.listing(POLES)
    has_poles = bool(poles.items or poles.recurrences)
    bottom, top = np.quantile(values, [0.08, 0.92])
    if not has_poles and np.ptp(values) < 2 * (top - bottom):
        bottom, top = min(values), max(values)
    if special:
        least, most = min(special), max(special)
        # A steep end must not flatten the special points.
        reach = 2.5 * (most - least) if most - least > 1e-3 * (top - bottom) else np.inf
        bottom, top = min(least, max(bottom, least - reach)), max(most, min(top, most + reach))
    size = top - bottom
    if size <= 1e-12 * abs(top):
        size = abs(top) or 1.0
        bottom, top = bottom - size, top + size
    if max(bottom, -top) < size:
        bottom, top = min(bottom, 0), max(top, 0)
    pad = (0.3 if has_poles else 0.12) * (top - bottom)
    return bottom - pad, top + pad


def box_of_graph(study: Study, given: Sequence[float | None]) -> Box:
    """Choose the box. Its height suits the abscissas that the user has ``given``."""
    low, high = _span(study)
    width = high - low
    if given[0] is not None:
        low, high = given[0], high if high > given[0] else given[0] + width
    if given[1] is not None:
        low, high = low if low < given[1] else given[1] - width, given[1]
    bottom, top = _height(study, low, high)
    spare = (top - bottom) - (high - low)
    if (
        not study.is_one_sheet
        and all(end is None for end in given)
        and 0 < spare < 2 * (high - low)
    ):
        low, high = low - spare / 2, high + spare / 2  # An oval keeps its shape in a square.
    return Box(np.array([low, bottom]), np.array([high, top])).rounded()

"""
The study of a curve on the whole line. Each chart is found once, and is then frozen and stored.

A chart is first sought on the whole line. If the zeros that decide it do not end, it is found on a window,
and continued from there if it is proved to repeat.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache, cached_property, partial
from itertools import pairwise
from math import ceil, floor, inf, log2

from sage.misc.verbose import get_verbose, verbose
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...analytic.expansion.approach import Approach
from ...analytic.expansion.elementary import Arc, prepared
from ...analytic.expansion.one_sided import approach_to, has_trend, one_sided_limit, swing
from ...base.aliases import Data, Expr, Value
from ...base.refusals import Undecided
from ...base.steps import Share, allowance, unmetered
from ...coefficients.gens import symbolic_work
from ...coefficients.symbolic.enclosures import holds_isolated_zero
from ...curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    TranscendentalCurve,
    is_below,
    is_infinite,
    same_value,
)
from ...expressions.caches import afresh
from ...expressions.trees import Same, kinds_in, name_of
from . import image, invariance, tails
from .charts import Chart, repeating
from .formula import Formula
from .germ import Germ, Limit
from .search import Cell, Endless, Solver, as_float
from .window import MEASURES, Item, Measure, Window, in_sequence, tidy

_MARGIN = 7
"""How far beyond the breaks a list goes that has no closed form."""
_MARGIN_WITH_STEPS = 3
_MOST_PERIODS = 60
_MOST_AXES = 6
_OFFSET = QQ(1) / 1009

_LISTS: dict[str, Callable[[Window], list[Item]]] = {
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
_INTERVALS = "domain", "excluded", "dx", "dy", "bending"
_DECIDED_BY = {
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


def _is_corner(germ: Germ) -> bool:
    return germ.is_continuous and not germ.is_smooth() and not germ.reverses()


@contextmanager
def guarded_work(share: float = Share.CHART) -> Iterator[None]:
    """Allow the steps for one chart."""
    with symbolic_work(), unmetered(), afresh(), allowance(share):
        yield


class Study:
    """The charts of a curve. ``asymptotes`` gives the functions of the coordinates that vanish on those."""

    def __init__(
        self, curve: TranscendentalCurve, asymptotes: Callable[[], Sequence[Measure]]
    ) -> None:
        self._curve, self._asymptotes = curve, asymptotes
        self.formula = Formula.of(curve)
        self.charts: dict[str, Chart] = {}
        self._solver = Solver(self.formula.bounds)
        self.whole = Window(self.formula, Cell(*WHOLE_LINE), self._solver)
        self._window = cache(self._new_window)
        self._last: tuple[Data, Window] | None = None

    def _new_window(self, low: int, high: int, unit: Expr = 1) -> Window:
        ends = (low - _OFFSET) * unit, (high + _OFFSET) * unit
        return Window(self.formula, Cell(*map(SR, ends)), self._solver)

    @cached_property
    def _arcs(self) -> list[Arc]:
        return [prepared(piece, True) for piece in self._curve.real_pieces]

    @cached_property
    def _period(self) -> Expr | None:
        return self.formula.period()

    def _crossings(self, window: Window) -> list[Item]:
        items = []
        for i, measure in enumerate(self._asymptotes()):
            found = window.zeros(f"asymptote {i}", measure)
            along = [end for item in found if not item.is_point for end in item[:2]]
            items += [p for p in found if p.is_point and not any(p.low is end for end in along)]
        if self.formula.is_graph:
            poles = [item.low for item in window.poles()]
            items += window.chosen(window.breaks, lambda germ: any(germ.t is t for t in poles))
        ordered = in_sequence(items)
        return ordered[:1] + [b for a, b in pairwise(ordered) if not same_value(a.low, b.low)]

    def _items(self, name: str, window: Window) -> list[Item]:
        return self._crossings(window) if name == "crossing" else _LISTS[name](window)

    def _repetition(self, window: Window) -> tails.Repetition | None:
        """Return how the things repeat that were last asked of a window."""
        searches = window.used.values()
        if any(search.has_steps for search in searches):
            return None
        factors = [factor for search in searches for factor in search.factors.values()]
        if "breaks" in window.used:
            if (envelopes := tails.envelopes(self._arcs)) is None:
                return None
            factors += envelopes
        found = tails.repetition(factors, self._solver)
        sizes = [abs(as_float(end)) for end in self.formula.bounds if not is_infinite(end)]
        return found and found._replace(extent=max([found.extent, *sizes]))

    def _periods(self, period: Expr, count: int) -> Window:
        """Return a window of at least so many periods on each side. Its ends are rational."""
        unit = QQ(2) ** floor(log2(as_float(period)) - 3)
        reach = ceil(count * as_float(period) / unit)
        return self._window(-reach, reach, unit)

    def _repeating_window(self, ask: Callable[[Window], object]) -> tuple[Window, Expr] | None:
        """Return a window beyond which something repeats, with the period, if there is one."""
        if self._period is not None:
            return self._periods(self._period, 2), self._period
        window = self._usual_window
        for _ in range(3):
            window.used.clear()
            ask(window)
            if (found := self._repetition(window)) is None:
                return None
            size = as_float(found.period)
            if (
                min(-as_float(window.cell.low), as_float(window.cell.high))
                > found.extent + 2 * size
            ):
                return window, found.period
            if found.extent > _MOST_PERIODS * size:
                return None
            window = self._periods(found.period, 2 + ceil(found.extent / size))
        return None

    @cached_property
    def _usual_ends(self) -> tuple[int, int]:
        breaks = [end for end in self.formula.bounds if not is_infinite(end)]
        with suppress(Undecided):
            breaks = [germ.t for germ in self.whole.breaks.germs]
        places = [*map(as_float, breaks)] or [0.0]
        has_steps = any("floor" in kinds_in(f) for arc in self._arcs for f in arc.functions)
        margin = _MARGIN_WITH_STEPS if has_steps else _MARGIN
        return floor(min(places)) - margin, ceil(max(places)) + margin

    @property
    def _usual_window(self) -> Window:
        return self._window(*self._usual_ends)

    def _swings(self, measure: Measure) -> bool:
        """Return whether a measure is proved to change its sign for ever."""
        with suppress(Undecided):
            stretches = self.whole.breaks.stretches
            for end, side, i in zip(WHOLE_LINE, (-1, 1), (0, -1), strict=True):
                if (functions := stretches[i].functions) is not None:
                    if swing(approach_to(end, side), measure(functions)) is not None:
                        return True
        return False

    def _varying(self, name: str) -> list[int]:
        """Return the positions of the facts of an item that need not repeat with it."""
        if name in (*_INTERVALS, "poles"):
            return []
        if name == "jumps":
            return [] if self._period is not None else [0, 1]
        steady = {"x-intercept": [1], "y-intercept": [0]}.get(name, [])
        if self._period is not None:
            steady += [1] if self.formula.is_graph else [0, 1]
        return [k + int(name == "limits") for k in (0, 1) if k not in steady]

    def _found(self, name: str) -> Chart:
        if name == "y-intercept" and self.formula.is_graph:
            point, zero = self.formula.point_at(SR(0)), SR(0)
            return Chart([] if point is None else [Item(zero, zero, tidy(point))])
        with suppress(Endless):
            return Chart(self._items(name, self.whole))
        with suppress(Undecided):
            if (found := self._repeating_window(partial(self._items, name))) is not None:
                window, period = found
                return repeating(
                    self._items(name, window), window.cell, period, self._varying(name)
                )
        has_more = name in _DECIDED_BY and self._swings(MEASURES[_DECIDED_BY[name]])
        ends = SR(self._usual_ends[0]), SR(self._usual_ends[1])
        return Chart(_clipped(self._items(name, self._usual_window), *ends), (), ends, has_more)

    def chart(self, name: str) -> Chart:
        """Return one chart. A kind of point is one, and so are the signs of a measure."""
        if name not in self.charts:
            if get_verbose():
                verbose(f"seeking: {name}", level=1)
            find = _SPECIAL.get(name) or partial(Study._found, name=name)
            try:
                with guarded_work():
                    self.charts[name] = find(self)
            except Undecided as reason:
                self.charts[name] = Chart(failure=self.in_own_letters(reason))
        return self.charts[name]

    def in_own_letters(self, reason: Undecided) -> str:
        """Return a reason with the user's name for the parameter."""
        return str(reason).replace(name_of(PARAMETER), self._curve.parameter)

    def restore(self, charts: Mapping[str, Data]) -> None:
        """Take some charts from a pickle."""
        self.charts = {name: Chart.of(chart) for name, chart in charts.items()}

    def between(self, name: str, low: Value, high: Value) -> list[Item]:
        """Return the items of a closed interval. Those that reach out of it are cut off."""
        chart = self.chart(name)
        if chart.is_finite or (
            chart.searched
            and not (is_below(low, chart.searched[0]) or is_below(chart.searched[1], high))
        ):
            return _clipped(chart.items, low, high)
        length = as_float(high) - as_float(low)
        sizes = [abs(as_float(end)) for end in (low, high) if not is_infinite(end)]
        margin = QQ(2) ** floor(log2(min([1.0, *filter(None, [length, *sizes])]))) * _OFFSET**2
        ends = (
            end if is_infinite(end) else end + gap for end, gap in ((low, -margin), (high, margin))
        )
        with guarded_work(Share.CHART * (1 if length == inf else max(1, min(length, 2000) / 20))):
            key = [end if is_infinite(end) else Same(end) for end in (low, high)]
            # Several questions are often asked of one range, and share most of their work.
            if self._last is None or self._last[0] != key:
                self._last = key, Window(self.formula, Cell(*ends), self._solver)
            return _clipped(self._items(name, self._last[1]), low, high)

    def limit(self, t: Value, side: int) -> Limit | None:
        """Return what the coordinates tend to from one side, or ``None`` if no point comes that way."""
        approaches = [a for arc in self._arcs if (a := Approach(arc, t, side)).is_inside]
        limits = [tidy(tuple(one_sided_limit(a, f) for f in a.arc.functions)) for a in approaches]
        has_gaps = any(
            kinds_in(c.function) & {"sin", "cos"} for a in approaches for c in a.arc.conditions
        )
        if len(limits) > 1 or (has_gaps and any(c is None for limit in limits for c in limit)):
            raise Undecided("the curve keeps leaving its domain there, or changing its case")
        return limits[0] if limits else None

    def _ends(self) -> Chart:
        """Return the limits at the infinite ends, as those at breaks are listed."""
        if self._period is not None:
            return Chart()
        items, failure = [], None
        for end, side in zip(WHOLE_LINE, (-1, 1), strict=True):
            try:
                if limit := self.limit(end, side):
                    items.append(Item(end, end, (-side, *limit)))
            except Undecided as reason:
                failure = f"towards {end}, {self.in_own_letters(reason)}"
        return Chart(items, failure=failure)

    def _holds(self, motion: invariance.Motion) -> bool:
        if invariance.is_refuted(self.formula, motion):
            return False
        with suppress(Endless):
            return invariance.holds_in(self.whole, motion)
        # The window has every formula that the curve has, and an identity that holds on a cell holds on all.
        found = self._repeating_window(lambda window: window.breaks)
        if not invariance.holds_in(found[0] if found else self._usual_window, motion):
            return False
        if found is None:
            raise Undecided("it seems to hold, but no proof was found")
        return True

    def _symmetries(self) -> Chart:
        names = tuple(
            name for name, motion in invariance.REFLECTIONS.items() if self._holds(motion)
        )
        return Chart([Item(*WHOLE_LINE, names)])

    def _is_aperiodic(self) -> bool:
        """Return whether the curve is proved to have no least period."""
        if not all(map(is_infinite, self.formula.bounds)):
            return True
        # A periodic curve has infinitely many of each thing that it has, and its terms neither grow nor decay.
        for name in "excluded", "limits", "dy":
            chart = self.chart(name)
            if chart.is_finite and any(
                not is_infinite(end) for item in chart.items for end in item[:2]
            ):
                return True
        if self.formula.is_graph and self.chart("dy").is_finite:
            return True
        first = int(self.formula.is_graph)
        for arc in self._arcs:
            for end, side in zip(WHOLE_LINE, (-1, 1), strict=True):
                with suppress(Undecided):
                    approach = Approach(arc, end, side)
                    if approach.is_inside and any(
                        has_trend(approach, f) for f in arc.functions[first:]
                    ):
                        return True
        return False

    def _least_period(self) -> Chart:
        """Return the least period as the interval from 0 to it."""
        if self._period is None:
            if self._is_aperiodic():
                return Chart()
            raise Undecided("the formula shows none, but that is no proof")
        window = self._periods(self._period, 2)
        size = as_float(self._period)
        for name in "excluded", "limits", "dy", "dx":
            starts = [as_float(item.low) for item in self._items(name, window)]
            start = as_float(window.cell.low) + size
            if count := sum(start < t < start + size for t in starts):
                return Chart([Item(SR(0), invariance.least_period(window, self._period, count))])
        return Chart()  # A constant has every period, and so no least one.

    def _enough_for_range(self, window: Window) -> tuple[float, float]:
        """
        Return an interval on which a graph takes all its values.

        Those at two isolated zeros could not be proved equal, so no part may mirror or repeat another.
        """
        places = [germ.t for germ in window.signed("dy").germs]
        closed = [t for t in places if not holds_isolated_zero(t)]
        period = next((item.high for item in self.chart("period").items), None)
        if len(closed) == len(places):
            return -inf, inf
        axes = sorted(closed, key=lambda t: abs(as_float(t)))[:_MOST_AXES]
        for axis in SR(0), *axes, *((closed[0] + t) / 2 for t in closed[-1:]):
            with suppress(Undecided):
                if self._holds(invariance.mirror(axis)):
                    return as_float(axis), inf if period is None else as_float(axis + period / 2)
        return (-inf, inf) if period is None else (0, as_float(period))

    def _range(self) -> Chart:
        with suppress(Endless):
            known = image.image_of(self.whole, *self._enough_for_range(self.whole))
            return Chart(image.shortened(known))
        window = self._usual_window if self._period is None else self._periods(self._period, 2)
        known = image.image_of(window, *self._enough_for_range(window))
        if self._period is None and not (known and all(map(is_infinite, known[0][:2]))):
            try:
                known = image.with_tails(known, self.whole, [QQ(end) for end in window.cell])
            except Endless:
                raise Undecided("the graph has infinitely many arcs") from None
        return Chart(image.shortened(known))

    def has_far_asymptote(self) -> bool:
        """Return whether a graph is known to have an asymptote that is not vertical."""
        with suppress(Undecided):
            return bool(self._asymptotes())
        return False


_SPECIAL: dict[str, Callable[[Study], Chart]] = {
    "ends": Study._ends,
    "symmetries": Study._symmetries,
    "period": Study._least_period,
    "range": Study._range,
}


def _clipped(items: Sequence[Item], low: Value, high: Value) -> list[Item]:
    kept = []
    for item in items:
        if item.is_point:
            kept += [] if is_below(item.low, low) or is_below(high, item.low) else [item]
        elif is_below(low, item.high) and is_below(item.low, high):
            start = low if is_below(item.low, low) else item.low
            kept.append(Item(start, high if is_below(high, item.high) else item.high, item.facts))
    return kept

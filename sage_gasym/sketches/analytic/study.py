"""
The study of a curve on the whole line. Each chart is found once, and is then frozen and stored.

A chart is first sought on the whole line. If the zeros that decide it do not end, it is found on a window,
and continued from there if it is proved to repeat.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from math import inf

from sage.misc.verbose import get_verbose, verbose
from sage.symbolic.ring import SR

from ...base.aliases import Data, Value
from ...base.refusals import Undecided
from ...base.steps import Share, allowance, unmetered
from ...coefficients.gens import symbolic_work
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    TranscendentalCurve,
    is_below,
)
from ...expressions.caches import afresh
from ...expressions.trees import atoms, kinds_in, name_of
from ...univariate.expansion.approach import Approach
from ...univariate.expansion.one_sided import approach_to, one_sided_limit, swing
from .charts import Chart, repeating
from .germ import Limit
from .lists import DECIDED_BY, INTERVALS, clipped
from .overlay import Guide, Overlay
from .properties import PROPERTIES
from .reach import Reach
from .search import Endless, as_float
from .window import MEASURES, Item, Measure, tidy

_USUAL_LENGTH, _LONGEST = 20, 2000
"""Between these lengths of a range, the steps that are allowed for it grow in proportion."""


@contextmanager
def guarded_work(share: float = Share.CHART) -> Iterator[None]:
    """Allow the steps for one chart."""
    with symbolic_work(), unmetered(), afresh(), allowance(share):
        yield


class Study:
    """The charts of a curve. ``asymptotes`` is asked only for the points on those."""

    def __init__(
        self, curve: TranscendentalCurve, asymptotes: Callable[[], Sequence[Guide]]
    ) -> None:
        self._asymptotes = asymptotes
        self.reach = Reach(curve)
        self.sheets = self.reach.sheets
        self.is_over_abscissa = self.sheets[0].is_graph
        """Whether each sheet is a graph."""
        self.is_one_sheet = len(self.sheets) == 1
        self.is_graph = self.is_over_abscissa and self.is_one_sheet
        is_abscissa = self.is_over_abscissa and curve.parameter == curve.names[1]
        self.parameter = curve.names[0] if is_abscissa else curve.parameter
        """Its name. Solving for the abscissa may give graphs only, as it does for ``sqrt(x*y) = y``."""
        self.charts: dict[str, Chart] = {}
        # The work on rational functions always ends, so they get far more of it.
        functions = [f for sheet in self.sheets for f in sheet.functions]
        is_rational = all(a.is_symbol() or not varies(a) for f in functions for a in atoms(f))
        self._share = Share.RATIONAL_CHART if is_rational else Share.CHART

    def _items(self, name: str, window: Overlay) -> list[Item]:
        return window.crossings(self._asymptotes()) if name == "crossing" else window.items(name)

    def _swings(self, measure: Measure) -> bool:
        """Return whether a measure is proved to change its sign for ever."""
        with suppress(Undecided):
            for end, side, i in zip(WHOLE_LINE, (-1, 1), (0, -1), strict=True):
                tails = (layer.stretches[i].functions for layer in self.reach.whole.breaks())
                for functions in filter(None, tails):
                    if swing(approach_to(end, side), measure(functions)) is not None:
                        return True
        return False

    def _varying(self, name: str) -> list[int]:
        """Return the positions of the facts of an item that need not repeat with it."""
        if name in (*INTERVALS, "poles"):
            return []
        if name == "jumps":
            return [] if self.reach.period is not None else [0, 1]
        steady = {"x-intercept": [1], "y-intercept": [0]}.get(name, [])
        if self.reach.period is not None:
            steady += [1] if self.is_over_abscissa else [0, 1]
        return [k + int(name == "limits") for k in (0, 1) if k not in steady]

    def _found(self, name: str) -> Chart:
        if name == "y-intercept" and self.is_over_abscissa:
            return Chart(self.reach.whole.points_at(SR(0)))
        with suppress(Endless):
            return Chart(self._items(name, self.reach.whole))
        with suppress(Undecided):
            if (found := self.reach.repeating_window(partial(self._items, name))) is not None:
                window, period = found
                return repeating(
                    self._items(name, window), window.cell, period, self._varying(name)
                )
        has_more = name in DECIDED_BY and self._swings(MEASURES[DECIDED_BY[name]])
        ends = SR(self.reach.usual_ends[0]), SR(self.reach.usual_ends[1])
        return Chart(clipped(self._items(name, self.reach.usual_window), *ends), (), ends, has_more)

    def chart(self, name: str) -> Chart:
        """Return one chart. A kind of point is one, and so are the signs of a measure."""
        if name not in self.charts:
            if get_verbose():
                verbose(f"seeking: {name}", level=1)
            try:
                with guarded_work(self._share):
                    self.charts[name] = (
                        PROPERTIES[name](self) if name in PROPERTIES else self._found(name)
                    )
            except Undecided as reason:
                self.charts[name] = Chart(failure=self.in_own_letters(reason))
        return self.charts[name]

    def in_own_letters(self, reason: Undecided) -> str:
        """Return a reason with the user's name for the parameter."""
        return str(reason).replace(name_of(PARAMETER), self.parameter)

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
            return clipped(chart.items, low, high)
        length = as_float(high) - as_float(low)
        scale = 1 if length == inf else max(1, min(length, _LONGEST) / _USUAL_LENGTH)
        with guarded_work(self._share * scale):
            return clipped(self._items(name, self.reach.around(low, high)), low, high)

    def limits(self, t: Value, side: int) -> list[Limit]:
        """Return what the coordinates tend to from one side, for each arc that comes that way."""
        approaches = [a for arc in self.reach.arcs if (a := Approach(arc, t, side)).is_inside]
        limits = [tidy(tuple(one_sided_limit(a, f) for f in a.arc.functions)) for a in approaches]
        has_gaps = any(
            kinds_in(c.function) & {"sin", "cos", "floor"}
            for a in approaches
            for c in a.arc.conditions
        )
        has_cases = len(limits) > len(self.sheets)
        if has_cases or (has_gaps and any(c is None for limit in limits for c in limit)):
            raise Undecided("the curve keeps leaving its domain there, or changing its case")
        return limits

    def has_far_asymptote(self) -> bool:
        """Return whether a graph is known to have an asymptote that is not vertical."""
        with suppress(Undecided):
            return bool(self._asymptotes())
        return False

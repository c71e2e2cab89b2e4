"""
The study of a curve on the whole line. Each list is found once.

A list is first sought on the whole line. If the zeros that decide it do not end, it is found on a window,
and continued from there if it is proved to repeat.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from math import inf
from typing import Any, TypeVar

from sage.misc.verbose import get_verbose, verbose
from sage.symbolic.ring import SR

from ...base.aliases import Value
from ...base.limits import limit_at_least
from ...base.refusals import Undecided
from ...base.steps import Share, allowance, unmetered
from ...coefficients.gens import symbolic_work
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    TranscendentalCurve,
    is_below,
    is_infinite,
)
from ...expressions.caches import afresh
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import atoms, kinds_in, name_of
from ...univariate.expansion.approach import Approach
from ...univariate.expansion.expander import Nowhere
from ...univariate.expansion.one_sided import approach_to, one_sided_limit, swing
from ..kinds import CROSSING, Y_INTERCEPT, Kind
from .germ import GAUGES, Gauge, tidy
from .items import AnyItem, Item, Limit, clipped
from .listings import Listing, repeating
from .overlay import Guide
from .properties import PERIOD, Property
from .questions import Question, points_of
from .reach import Reach
from .search import Endless, as_float

T = TypeVar("T")
_USUAL_LENGTH, _LONGEST = 20, 2000
"""Between these lengths of a range, the steps that are allowed for it grow in proportion."""
_WITHOUT_WAVES = {
    *"leaf add mul pow exp log abs real_nth_root odd_root sealed_number".split(),
    *(name for name in FUNCTIONS if name.startswith("arc") or name.endswith("h")),
}


@contextmanager
def guarded_work(share: float = Share.CHART) -> Iterator[None]:
    """Allow the steps for one list."""
    with symbolic_work(), unmetered(), afresh(), allowance(share):
        yield


class Study:
    """The lists of a curve. ``asymptotes`` is asked only for the points on those."""

    def __init__(
        self, curve: TranscendentalCurve, asymptotes: Callable[[], Sequence[Guide]], steps: int
    ) -> None:
        """It takes as many ``steps`` as the limit had when the curve was given, or more if that was raised."""
        self._steps = steps
        self._asymptotes = cache(asymptotes)
        self.reach = Reach(curve)
        self.sheets = self.reach.sheets
        self.is_over_abscissa = self.sheets[0].is_graph
        """Whether each sheet is a graph."""
        self.is_one_sheet = len(self.sheets) == 1
        self.is_graph = self.is_over_abscissa and self.is_one_sheet
        is_abscissa = self.is_over_abscissa and curve.parameter == curve.names[1]
        self.parameter = curve.names[0] if is_abscissa else curve.parameter
        """Its name. Solving for the abscissa may give graphs only, as it does for ``sqrt(x*y) = y``."""
        self._known: dict[object, Listing[Any]] = {}
        self.question = cache(self._question)
        # The work on rational functions always ends, so they get far more of it.
        functions = [f for sheet in self.sheets for f in sheet.functions]
        is_rational = all(a.is_symbol() or not varies(a) for f in functions for a in atoms(f))
        is_finite = all(kinds_in(f) <= _WITHOUT_WAVES for f in functions)
        share = Share.CHART * (Share.WHEN_TAME if is_finite else 1)
        self._share = Share.RATIONAL_CHART if is_rational else share

    def _question(self, kind: Kind) -> Question[Item]:
        """Return the question for the points of a kind."""
        if kind is CROSSING:
            return Question(
                f"the {kind.plural}", lambda window: window.crossings(self._asymptotes())
            )
        if kind is Y_INTERCEPT and self.is_over_abscissa:
            return Question(f"the {kind.plural}", lambda window: window.points_at(SR(0)))
        return points_of(kind)

    def _swings(self, gauge: Gauge) -> bool:
        """Return whether a function is proved to change its sign for ever."""
        with suppress(Undecided):
            for end, side, i in zip(WHOLE_LINE, (-1, 1), (0, -1), strict=True):
                tails = (layer.stretches[i].functions for layer in self.reach.whole.breaks())
                for functions in filter(None, tails):
                    if swing(approach_to(end, side), gauge(functions)) is not None:
                        return True
        return False

    def _found(self, question: Question[AnyItem]) -> Listing[AnyItem]:
        with suppress(Endless):
            return Listing(question.find(self.reach.whole))
        with suppress(Undecided):
            if (found := self.reach.repeating_window(question.find)) is not None:
                (window, period), steady = found, [*question.steady]
                if self.reach.period is not None:
                    steady += [1] if self.is_over_abscissa else [0, 1]
                return repeating(question.find(window), window.cell, period, steady)
        has_more = question.measure is not None and self._swings(GAUGES[question.measure])
        ends = SR(self.reach.usual_ends[0]), SR(self.reach.usual_ends[1])
        return Listing(clipped(question.find(self.reach.usual_window), *ends), (), ends, has_more)

    def _once(
        self, wanted: Question[Any] | Property[Any], find: Callable[[], Listing[T]]
    ) -> Listing[T]:
        if wanted not in self._known:
            if get_verbose():
                verbose(f"seeking {wanted.words}", level=1)
            try:
                with limit_at_least("steps", self._steps), guarded_work(self._share):
                    self._known[wanted] = find()
            except Undecided as reason:
                self._known[wanted] = Listing(failure=self.in_own_letters(reason))
        return self._known[wanted]

    def listing(self, question: Question[AnyItem]) -> Listing[AnyItem]:
        """Return the items on the whole line."""
        return self._once(question, lambda: self._found(question))

    def overall(self, wanted: Property[T]) -> Listing[T]:
        """Return something that holds of the whole curve."""
        return self._once(wanted, lambda: wanted.find(self))

    def in_own_letters(self, reason: Undecided) -> str:
        """Return a reason with the user's name for the parameter."""
        return str(reason).replace(name_of(PARAMETER), self.parameter)

    def between(self, question: Question[AnyItem], low: Value, high: Value) -> list[AnyItem]:
        """Return the items of a closed interval. Those that reach out of it are cut off."""
        is_whole = is_infinite(low) and is_infinite(high)
        if is_whole or question in self._known:
            known = self.listing(question)
            if known.is_finite or (
                known.searched
                and not (is_below(low, known.searched[0]) or is_below(known.searched[1], high))
            ):
                return clipped(known.items, low, high)
            if is_whole:
                raise Undecided(known.failure) if known.failure else Endless
        length = as_float(high) - as_float(low)
        scale = 1 if length == inf else max(1, min(length, _LONGEST) / _USUAL_LENGTH)
        with limit_at_least("steps", self._steps), guarded_work(self._share * scale):
            return clipped(question.find(self.reach.around(low, high)), low, high)

    def in_one_period(self, question: Question[AnyItem]) -> Sequence[AnyItem]:
        """Return the items of one period, from the start of one that repeats; or all, if none does."""
        listing, periods = self.listing(question), self.overall(PERIOD).items
        if not listing.recurrences:
            return listing.items
        if listing.items or not periods:
            return []
        start = listing.recurrences[0].item.low
        return self.between(question, start, (start + periods[0]).expand())

    def limits(self, t: Value, side: int) -> list[Limit]:
        """Return what the coordinates tend to from one side, for each arc that comes that way."""
        approaches = [a for arc in self.reach.arcs if (a := Approach(arc, t, side)).is_inside]
        limits = []
        for approach in approaches:
            with suppress(Nowhere):  # A denominator vanishes all along that way.
                limits.append(
                    tidy(tuple(one_sided_limit(approach, f) for f in approach.arc.functions))
                )
        has_gaps = any(
            kinds_in(c.function) & {"sin", "cos", "floor"}
            for a in approaches
            for c in a.arc.conditions
        )
        has_cases = len(limits) > len(self.sheets)
        if has_cases or (has_gaps and any(c is None for limit in limits for c in limit)):
            raise Undecided("the curve keeps leaving its domain there, or changing its case")
        return limits

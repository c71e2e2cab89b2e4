"""The domain and the range of a graph, as text and as sets."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ...base.aliases import Data, Value
from ...base.refusals import BadType, BadValue, Undecided
from ...base.storage import Result
from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.symbolic.enclosures import enclose
from ...curves.transcendental import is_below, is_infinite, same_value
from ..analytic.charts import Chart, Family
from ..analytic.window import Item
from ..report import Phrase, listed, written
from .numbers import exact, indices_text, is_in_closed_form, member_text, read_number

_BELOW = {False: Text(" < ", " < "), True: Text(" <= ", r" \le ")}
_ABOVE = {False: Text(" > ", " > "), True: Text(" >= ", r" \ge ")}
_UNEQUAL = Text(" != ", r" \ne ")


def entries(chart: Chart) -> list[tuple[Item, Family | None]]:
    """Return the single items, and then the first of each family with that family."""
    return [*((item, None) for item in chart.items), *((f.item, f) for f in chart.families)]


def with_indices(
    phrases: Sequence[tuple[Phrase, Family | None]], taken: Sequence[str]
) -> list[Phrase]:
    """Say after each run of families with the same indices which those are."""
    result = []
    for i, (phrase, family) in enumerate(phrases):
        following = phrases[i + 1][1] if i + 1 < len(phrases) else None
        if family is not None and (following is None or following.indices != family.indices):
            phrase = [*phrase, " for ", indices_text(family, taken)]
        result.append(phrase)
    return result


def _inequality(item: Item, family: Family | None, name: str, taken: Sequence[str]) -> Text:
    letter, (has_low, has_high) = display.power(name), item.facts
    low, high = (member_text(end, family, taken) for end in (item.low, item.high))
    if item.is_point:
        return display.equation(letter, low)
    if is_infinite(item.high):
        return display.join([letter, _ABOVE[has_low], low], "", "")
    start = [] if is_infinite(item.low) else [low, _BELOW[has_low]]
    return display.join([*start, letter, _BELOW[has_high], high], "", "")


def gaps_of(chart: Chart) -> Chart:
    """Return the intervals that finitely many others leave out, or none at all unless each is a point."""
    items = chart.items
    if not items or not is_infinite(items[0].low) or not is_infinite(items[-1].high):
        return Chart()
    pairs = list(zip(items, items[1:], strict=False))
    if not all(same_value(a.high, b.low) for a, b in pairs):
        return Chart()
    return Chart([Item(a.high, a.high, (True, True)) for a, _ in pairs])


def set_phrase(chart: Chart, gaps: Chart, name: str, taken: Sequence[str]) -> Phrase:
    """Write a union of intervals; by what it leaves out, if those are single numbers."""
    own, others = entries(chart), entries(gaps)
    if not own:
        return ["empty"]
    if not is_infinite(own[0][0].low) or not is_infinite(own[0][0].high):
        if others and all(item.is_point for item, _ in others):
            phrases: list[tuple[Phrase, Family | None]] = [
                (
                    [
                        display.join(
                            [display.power(name), _UNEQUAL, member_text(i.low, f, taken)], "", ""
                        )
                    ],
                    f,
                )
                for i, f in others
            ]
            return listed(with_indices(phrases, taken), ", ")
        phrases = [([_inequality(item, f, name, taken)], f) for item, f in own]
        return listed(with_indices(phrases, taken), " or ")
    return ["all real numbers"]


def _holds(item: Item, t: Value) -> bool:
    has_low, has_high = item.facts
    is_past_low = not is_below(t, item.low) if has_low else is_below(item.low, t)
    return is_past_low and (not is_below(item.high, t) if has_high else is_below(t, item.high))


class SketchSet(Result, tag="sketch set"):
    r"""
    A domain or a range that Sage's ``RealSet`` cannot hold; see :meth:`Sketch.domain`.

    It has infinitely many intervals, or an end with no formula. ``in`` is decided exactly.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: D = sketch("tan(x)").domain(); D
        x != 1/2*pi + pi*k for each integer k
        sage: pi in D, 101*pi/2 in D
        (True, False)
        sage: TestSuite(D).run()
    """

    def __init__(self, chart: Chart, text: Text) -> None:
        self._chart, self._text = chart, text

    def _stored(self) -> Data:
        return self._chart.plain(), tuple(self._text)

    @classmethod
    def _restored(cls, data: Data) -> SketchSet:
        return cls(Chart.of(data[0]), Text(*data[1]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SketchSet) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def _repr_(self) -> str:
        return self._text.plain

    def _latex_(self) -> str:
        return self._text.tex

    def __contains__(self, number: Any) -> bool:
        try:
            t = read_number(number, "a member")
        except (BadType, BadValue) as error:
            if isinstance(error, Undecided):
                raise
            return False
        if is_infinite(t):
            return False
        for item, step, indices in self._chart.families:
            ratio = (t - item.low) / step
            nearest = enclose(ratio, 128 + int(abs(enclose(ratio, 64)).upper().ceil().nbits()))
            k = int(nearest.real().mid().round())
            if any(indices.holds(j) and _holds(item, t - j * step) for j in (k - 1, k, k + 1)):
                return True
        return any(_holds(item, t) for item in self._chart.items)


def as_set(chart: Chart, phrase: Phrase) -> Any:
    """Return a union of intervals as a ``RealSet``, if that can hold it."""
    from sage.sets.real_set import RealSet

    if not chart.families and all(is_in_closed_form(end) for i in chart.items for end in i[:2]):
        intervals = (
            RealSet.interval(exact(low), exact(high), lower_closed=has_low, upper_closed=has_high)
            for low, high, (has_low, has_high) in chart.items
        )
        with suppress(TypeError):  # Sage has no intervals for some functions.
            return RealSet().union(*intervals) if chart.items else RealSet()
    return SketchSet(chart, written(phrase))

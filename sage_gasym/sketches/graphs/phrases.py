"""The sentences of a study, each from one chart."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeAlias

from ...base.aliases import Value
from ...coefficients import display
from ...coefficients.display import Text
from ...curves.transcendental import is_infinite
from ..analytic.charts import Chart, Family
from ..analytic.window import Item
from ..report import Phrase, listed
from .numbers import indices_text, member_text, number_text
from .sets import entries, with_indices

MOST_LISTED = 8
Describe: TypeAlias = Callable[[Item, Family | None], Phrase]
_WAYS = {-1: "from the left", 1: "from the right"}


def _is_known(fact: object) -> bool:
    return not isinstance(fact, str)


class Phrases:
    """It writes in the names of the coordinates and of the parameter."""

    def __init__(self, names: Sequence[str], parameter: str, is_graph: bool) -> None:
        self.taken, self.is_graph = (*names, parameter), is_graph
        self.x, self.y, self.t = map(display.power, self.taken)

    def number(self, value: Value, family: Family | None = None) -> Text:
        """Write a number, or a member of a family."""
        return member_text(value, family, self.taken)

    def at(self, item: Item, family: Family | None) -> Text:
        """Write the value of the parameter at an item."""
        return display.equation(self.t, self.number(item.low, family))

    def tends(self, letter: Text, limit: Text) -> Text:
        """Write that something tends to a limit."""
        return display.join([letter, limit], " -> ", r" \to ")

    def way(self, value: Value, side: int, family: Family | None = None) -> Phrase:
        """Write that the parameter tends to a value from one side."""
        text = self.tends(self.t, self.number(value, family))
        return [text] if is_infinite(value) else [text, f" {_WAYS[side]}"]

    def interval(self, item: Item, family: Family | None) -> Phrase:
        """Write an open interval."""
        return [display.tuple_of(self.number(end, family) for end in item[:2])]

    def point(self, item: Item, family: Family | None) -> Phrase:
        """Write a point, or a whole arc of them."""
        if not item.is_point:
            return ["every ", self.t, " in ", *self.interval(item, family)]
        x, y = item.facts
        if self.is_graph and _is_known(y):
            return [display.tuple_of([self.number(item.low, family), self.number(y)])]
        if not (_is_known(x) and _is_known(y)):
            return [self.at(item, family)]
        return [display.tuple_of(map(self.number, item.facts)), " where ", self.at(item, family)]

    def all_of(self, chart: Chart, describe: Describe, see: str) -> Phrase:
        """List the items of a chart, or count them if they are many."""
        own = entries(chart)
        if len(own) > MOST_LISTED:
            many = "infinitely many" if chart.families else len(own)
            return [f"{many} {'points' if own[0][0].is_point else 'intervals'}; see {see}"]
        return listed(with_indices([(describe(item, f), f) for item, f in own], self.taken))

    def points(self, chart: Chart, kind: str, one: str, many: str) -> Iterator[Phrase]:
        """Say where the points of a kind are."""
        if own := entries(chart):
            is_one = len(own) == 1 and own[0][0].is_point
            is_one = is_one and (not chart.families or all(map(_is_known, own[0][0].facts)))
            start = f"{one if is_one else many} at "
            yield [start, *self.all_of(chart, self.point, f"points('{kind}')"), "."]

    def signs(self, chart: Chart, words: Sequence[str], see: str) -> Phrase:
        """Say on which intervals a measure is positive, negative and zero, with a word for each."""
        clauses: list[Phrase] = []
        for sign, word in zip((1, -1, 0), words, strict=True):
            items = [item for item in chart.items if item.facts == (sign,)]
            own = Chart(items, [f for f in chart.families if f.item.facts == (sign,)])
            if entries(own):
                clauses.append([f"{word} on ", *self.all_of(own, self.interval, see)])
        return [
            part for i, clause in enumerate(clauses) for part in (["; ", *clause] if i else clause)
        ]

    def _for_each(self, family: Family | None) -> Phrase:
        return [] if family is None else [" for ", indices_text(family, self.taken)]

    def poles(self, chart: Chart) -> Iterator[Phrase]:
        """Give the vertical asymptotes of a graph, with the limit on each side."""
        own = entries(chart)
        if len(own) > MOST_LISTED:
            yield ["Vertical asymptotes at ", *self.all_of(chart, self.point, "asymptotes()"), "."]
            return
        for item, family in own:
            start = "Asymptote " if family is None else "Asymptotes "
            limits = {side: y for side, y in zip(_WAYS, item.facts, strict=True) if is_infinite(y)}
            line = [start, self.at(item, family), *self._for_each(family), ": "]
            yield [*line, *self.unbounded(limits), "."]

    def unbounded(self, limits: Mapping[int, Value]) -> Phrase:
        """Give the infinite limit of a graph on some sides of a value."""
        sides = [(y, _WAYS[side]) for side, y in limits.items()]
        if len(sides) == 2 and limits[-1] is limits[1]:
            sides = [(limits[1], "from both sides")]
        return listed(
            [[self.tends(self.y, self.number(y)), f" {way}"] for y, way in sides], ", and "
        )

    def jump(self, item: Item, family: Family | None) -> Phrase:
        """Write where a graph jumps, and between which limits."""
        if not all(map(_is_known, item.facts)):
            return [self.at(item, family)]
        before, after = (number_text(y, self.taken) for y in item.facts)
        return [self.at(item, family), " from ", before, " to ", after]

    def approach(self, item: Item, family: Family | None) -> Phrase:
        """Write the value and the side at which a limit is taken."""
        return [*self.way(item.low, item.facts[0], family), *self._for_each(family)]

    def limit(self, item: Item) -> Phrase:
        """Say what the coordinates tend to on one side of a value."""
        limits = item.facts[1:]
        clauses: list[Phrase] = []
        for letter, limit in list(zip((self.x, self.y), limits, strict=True))[self.is_graph :]:
            if limit is None or not _is_known(limit):
                clauses.append(
                    [letter, " has no limit" if limit is None else " has a finite limit"]
                )
            else:
                clauses.append([self.tends(letter, self.number(limit))])
        return listed(clauses)

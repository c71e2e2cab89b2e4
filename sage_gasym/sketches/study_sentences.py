"""The sentences of a report that need a running variable: domain, range, limits, variation, convexity."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ..base.refusals import Undecided
from ..coefficients import display
from ..coefficients.display import Text
from ..curves.transcendental import PARAMETER, is_infinite, same_value
from ..real.study.closed_forms import derivative_on
from ..real.study.items import VARYING, AnyItem, Leap, SignedSpan, Span, Tendency
from ..real.study.listings import Listing, Recurrence
from ..real.study.questions import EXCLUDED, SIGNS, VARIATIONS
from ..real.study.search import Endless
from ..real.study.study import Study, guarded_work
from .layout import Phrase, listed
from .phrases import MOST_LISTED, Phrases
from .sets import gaps_of, set_phrase


class StudySentences:
    """Each method writes one list of a study."""

    def __init__(self, study: Study, phrases: Phrases) -> None:
        self._study, self._phrases = study, phrases

    def _all_of(
        self,
        listing: Listing[AnyItem],
        describe: Callable[[AnyItem, Recurrence[Any] | None], Phrase],
        see: str,
    ) -> Phrase:
        """List some items, or count them if they are many."""
        if len(own := listing.entries()) > MOST_LISTED:
            many = "infinitely many" if listing.recurrences else len(own)
            return [f"{many} {'points' if own[0][0].is_point else 'intervals'}; see {see}"]
        return listed(self._phrases.with_indices([(describe(item, r), r) for item, r in own]))

    def domain(self, listing: Listing[Span]) -> Iterator[Phrase]:
        """Say where there are points."""
        if len(listing.entries()) > 2 * MOST_LISTED:
            yield ["Domain: many intervals; see domain()."]
        else:
            gaps = self._study.listing(EXCLUDED)
            yield ["Domain: ", *set_phrase(listing, gaps, self._phrases.t, self._phrases), "."]

    def range(self, listing: Listing[Span]) -> Iterator[Phrase]:
        """Say which values a function takes."""
        yield [
            "Range: ",
            *set_phrase(listing, gaps_of(listing), self._phrases.y, self._phrases),
            ".",
        ]
        if not listing.items:
            return
        first, last = listing.items[0], listing.items[-1]
        ends = ("least", first.low, first.has_low), ("greatest", last.high, last.has_high)
        taken: list[Phrase] = [
            [f"{word} value is ", self._phrases.number(y)] for word, y, has in ends if has
        ]
        if taken and not same_value(first.low, last.high):
            yield ["Its ", *listed(taken, ", and its "), "."]

    def signs(self) -> Iterator[Phrase]:
        """Say where a function is positive. If that is not known, its zeros are not, which is said of them."""
        listing = self._study.listing(SIGNS)
        if not listing.failure and not listing.searched:
            words = "positive", "negative", "zero"
            yield from self._signs(listing, words, "points('x-intercept')", [])

    def derivative(self) -> Iterator[Phrase]:
        """Give the derivative of a function, if it is one short formula."""
        phrases, reach, slope = self._phrases, self._study.reach, None
        with suppress(Undecided), guarded_work():
            try:
                slope = derivative_on(reach.whole.only)
            except Endless:
                slope = derivative_on(reach.usual_window.only)
        if slope is not None:
            name = Text(f"{phrases.y.plain}'", f"{{{phrases.y.tex}}}'")
            formula = phrases.formula(slope, PARAMETER, self._study.parameter)
            yield ["Derivative: ", display.equation(name, formula), "."]

    def period(self, listing: Listing[Any]) -> Iterator[Phrase]:
        """Give the least period."""
        return (["Its least period is ", self._phrases.number(p), "."] for p in listing.items)

    def jumps(self, listing: Listing[Leap]) -> Iterator[Phrase]:
        """Say where a graph jumps, and between which limits."""

        def describe(jump: Leap, repeats: Recurrence[Any] | None) -> Phrase:
            place: Phrase = [self._phrases.at(jump.low, repeats)]
            if jump.left is VARYING:
                return place
            return [
                *place,
                " from ",
                self._phrases.number(jump.left),
                " to ",
                self._phrases.number(jump.right),
            ]

        if listing.entries():
            yield ["It jumps at ", *self._all_of(listing, describe, "limit()"), "."]

    def poles(self, listing: Listing[Leap]) -> Iterator[Phrase]:
        """Give the vertical asymptotes of a graph, with the limit on each side."""
        phrases = self._phrases
        if len(listing.entries()) > MOST_LISTED:
            places = self._all_of(
                listing, lambda pole, r: [phrases.at(pole.low, r)], "asymptotes()"
            )
            yield ["Vertical asymptotes at ", *places, "."]
            return
        for pole, repeats in listing.entries():
            limits = {side: y for side, y in ((-1, pole.left), (1, pole.right)) if y is not None}
            line = [phrases.at(pole.low, repeats), *phrases.for_each(repeats), ": "]
            yield [
                "Asymptotes " if repeats else "Asymptote ",
                *line,
                *phrases.unbounded(limits),
                ".",
            ]

    def _tendencies(
        self, limits: Sequence[tuple[Tendency, Recurrence[Any] | None]]
    ) -> Iterator[Phrase]:
        """Give some limits. Those of several sheets at one value make one sentence."""
        ways, phrases = dict[tuple[str | Text, ...], list[Phrase]](), self._phrases
        for item, repeats in limits:
            own = ways.setdefault(
                (*phrases.way(item.low, item.side, repeats), *phrases.for_each(repeats)), []
            )
            if (limit := phrases.limit(item.limit)) not in own:
                own.append(limit)
        for way, (first, *others) in ways.items():
            place = [] if self._study.is_one_sheet else [" on one arc" if others else " on an arc"]
            clauses = [[*first, *place], *([*other, " on another"] for other in others)]
            yield ["As ", *way, ", ", *listed(clauses, ", and "), "."]

    def limits(self, listing: Listing[Tendency]) -> Iterator[Phrase]:
        """Give the limits at breaks. Other sentences tell of the finite ones, and of the poles of a graph."""
        own = [
            (item, repeats)
            for item, repeats in listing.entries()
            if any(
                c is None or (is_infinite(c) and not self._study.is_over_abscissa)
                for c in item.limit
            )
        ]
        yield from self._tendencies(own[:MOST_LISTED])
        if len(own) > MOST_LISTED:
            yield [f"It has {len(own) - MOST_LISTED} more such ends."]

    def ends(self, listing: Listing[Tendency]) -> Iterator[Phrase]:
        """Give the limits at infinity."""
        if listing.items:
            first, *others = self._tendencies(listing.entries())
            yield [*first, *(part for other in others for part in (" ", *other))]

    def _signs(
        self, listing: Listing[SignedSpan], words: Sequence[str], see: str, start: Phrase
    ) -> Iterator[Phrase]:
        """Say on which intervals a measure is positive, negative and zero, with a word for each."""
        phrase = list(start)
        for sign, word in zip((1, -1, 0), words, strict=True):
            items = [item for item in listing.items if item.sign == sign]
            own = Listing(items, [r for r in listing.recurrences if r.item.sign == sign])
            if own.entries():
                word = word.capitalize() if not phrase else word if phrase == start else f"; {word}"
                spans = self._all_of(
                    own, lambda i, r: [self._phrases.interval(i.low, i.high, r)], see
                )
                phrase += [f"{word} on ", *spans]
        if phrase != start:
            yield [*phrase, "."]

    def variation(self, k: int, listing: Listing[SignedSpan]) -> Iterator[Phrase]:
        """Say where a coordinate rises and falls. That of a closed curve is told over one period."""
        phrases = self._phrases
        if phrases.is_over_abscissa:
            yield from self._signs(
                listing, ("increasing", "decreasing", "constant"), "variation()", []
            )
        elif (letter := (phrases.x, phrases.y)[k]) != phrases.t:
            if self._study.reach.period is not None:
                listing = Listing(self._study.in_one_period(VARIATIONS[k]))
            words = "increases", "decreases", "is constant"
            yield from self._signs(
                listing, words, "variation()", ["With ", phrases.t, ", ", letter, " "]
            )

    def convexity(self, listing: Listing[SignedSpan]) -> Iterator[Phrase]:
        """Say how a graph bends. That a constant is straight goes without saying."""
        spans = [*self._study.listing(VARIATIONS[1]).entries(), *listing.entries()]
        if any(item.sign for item, _ in spans):
            yield from self._signs(listing, ("convex", "concave", "straight"), "convexity()", [])

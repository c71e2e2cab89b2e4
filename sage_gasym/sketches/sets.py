"""The domain and the range of a graph, as text and as sets."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise
from typing import Any

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..base.aliases import Data, Value
from ..base.refusals import BadType, BadValue, Undecided
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.display import Text
from ..coefficients.symbolic.enclosures import enclose
from ..curves.transcendental import is_below, is_infinite, same_value
from ..real.numbers import Real
from ..real.ranges import read_number
from ..real.study.items import Span
from ..real.study.listings import Listing, Recurrence
from ..univariate.zeros.indices import Indices
from .layout import Phrase, listed, written
from .phrases import Phrases

_FINEST = QQ(10) ** -9
_BELOW = {False: Text(" < ", " < "), True: Text(" <= ", r" \le ")}
_ABOVE = {False: Text(" > ", " > "), True: Text(" >= ", r" \ge ")}
_UNEQUAL = Text(" != ", r" \ne ")


def exact(value: Value | None) -> Any:
    """Return a number of a study, an infinity or ``None``, for the user."""
    return value if value is None or is_infinite(value) else Real.of(value).exact()


def _inequality(
    span: Span, repeats: Recurrence[Span] | None, letter: Text, phrases: Phrases
) -> Text:
    low, high = (phrases.number(end, repeats) for end in (span.low, span.high))
    if span.is_point:
        return display.equation(letter, low)
    if is_infinite(span.high):
        return display.join([letter, _ABOVE[span.has_low], low], "", "")
    start = [] if is_infinite(span.low) else [low, _BELOW[span.has_low]]
    return display.join([*start, letter, _BELOW[span.has_high], high], "", "")


def gaps_of(listing: Listing[Span]) -> Listing[Span]:
    """Return the intervals that finitely many others leave out, or none at all unless each is a point."""
    items = listing.items
    if not items or not is_infinite(items[0].low) or not is_infinite(items[-1].high):
        return Listing()
    if not all(same_value(a.high, b.low) for a, b in pairwise(items)):
        return Listing()
    return Listing([Span(a.high, a.high, True, True) for a in items[:-1]])


def set_phrase(
    listing: Listing[Span], gaps: Listing[Span], letter: Text, phrases: Phrases
) -> Phrase:
    """Write a union of intervals; by what it leaves out, if those are single numbers."""
    own, others = listing.entries(), gaps.entries()
    if not own:
        return ["empty"]
    if is_infinite(own[0][0].low) and is_infinite(own[0][0].high):
        return ["all real numbers"]
    if others and all(item.is_point for item, _ in others):
        texts = [
            (display.join([letter, _UNEQUAL, phrases.number(i.low, r)], "", ""), r)
            for i, r in others
        ]
        return listed(phrases.with_indices([([text], r) for text, r in texts]), ", ")
    return listed(
        phrases.with_indices([([_inequality(i, r, letter, phrases)], r) for i, r in own]), " or "
    )


def _holds(span: Span, t: Value) -> bool:
    is_past_low = not is_below(t, span.low) if span.has_low else is_below(span.low, t)
    return is_past_low and (not is_below(span.high, t) if span.has_high else is_below(t, span.high))


def _plain(span: Span) -> Data:
    return span.low, None if span.is_point else span.high, (span.has_low, span.has_high)


def _span(data: Data) -> Span:
    low, high, ends = data
    return Span(low, low if high is None else high, *ends)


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

    def __init__(self, listing: Listing[Span], text: Text) -> None:
        self._listing, self._written = listing, text

    @property
    def _text(self) -> Text:
        return self._written

    def _stored(self) -> Data:
        repeating = [(_plain(r.item), r.step, tuple(r.indices)) for r in self._listing.recurrences]
        return ([*map(_plain, self._listing.items)], repeating), tuple(self._text)

    @classmethod
    def _restored(cls, data: Data) -> SketchSet:
        (single, repeating, *_), text = data
        recurrences = [Recurrence(_span(item), step, Indices(*ks)) for item, step, ks in repeating]
        return cls(Listing([*map(_span, single)], recurrences), Text(*text))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SketchSet) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __contains__(self, number: Any) -> bool:
        try:
            t = read_number(number, "a member")
        except (BadType, BadValue) as error:
            if isinstance(error, Undecided):
                raise
            return False
        if is_infinite(t):
            return False
        for own in self._listing.recurrences:
            item, step, indices = own.item, own.step, own.indices
            ratio = (t - item.low) / step
            nearest = enclose(ratio, 128 + int(abs(enclose(ratio, 64)).upper().ceil().nbits()))
            k = int(nearest.real().mid().round())
            if any(indices.holds(j) and _holds(item, t - j * step) for j in (k - 1, k, k + 1)):
                return True
        return any(_holds(item, t) for item in self._listing.items)


def _suits_real_set(ends: list[Value]) -> bool:
    """Sage's sets compare symbolic numbers in floating point, so those must be far apart for that."""
    numbers = [Real.of(end) for end in ends if not is_infinite(end)]
    if not all(number.has_formula() for number in numbers):
        return False
    if all(SR(end).is_numeric() for end in ends if not is_infinite(end)):
        return True
    balls = [number.ball(64) for number in dict.fromkeys(numbers)]
    is_moderate = all(ball.is_zero() or _FINEST < abs(ball) < 1 / _FINEST for ball in balls)
    return is_moderate and all(b - a > _FINEST * (1 + abs(b)) for a, b in pairwise(balls))


def as_set(listing: Listing[Span], phrase: Phrase) -> Any:
    """Return a union of intervals as a ``RealSet``, if that can hold it."""
    from sage.sets.real_set import RealSet

    spans = listing.items
    if not listing.recurrences and _suits_real_set([end for s in spans for end in (s.low, s.high)]):
        intervals = (
            RealSet.interval(
                exact(s.low), exact(s.high), lower_closed=s.has_low, upper_closed=s.has_high
            )
            for s in spans
        )
        with suppress(TypeError):  # Sage has no intervals for some functions.
            return RealSet().union(*intervals) if spans else RealSet()
    return SketchSet(listing, written(phrase))

"""Numbers, points, intervals and limits in the words of a report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol

from sage.rings.infinity import Infinity, minus_infinity
from sage.symbolic.ring import SR

from ..answers.sequence import SequenceIndices
from ..base.aliases import Expr, Value
from ..coefficients import display
from ..coefficients.display import Summand, Text
from ..curves.transcendental import is_infinite
from ..real.loci import Segment, Train
from ..real.numbers import Point, Real
from ..real.study.items import VARYING, Limit
from ..univariate.zeros.indices import INDEX, Indices
from .layout import Phrase, listed, series

MOST_LISTED = 8
_WAYS = {-1: "from the left", 1: "from the right"}


class Repeating(Protocol):
    """Something that comes again after each of some multiples of a step."""

    @property
    def step(self) -> Expr: ...

    @property
    def indices(self) -> Indices: ...


def point_text(point: Point, names: Sequence[str]) -> Text:
    """Write a point."""
    return display.tuple_of(c.text(names) for c in point)


def number_text(value: Value, taken: Sequence[str]) -> Text:
    """Write a symbolic number, or an infinity."""
    if is_infinite(value):
        return Text("+oo", r"+\infty") if value is Infinity else Text("-oo", r"-\infty")
    return Real.of(value).text(taken)


def tends(letter: Text, limit: Text) -> Text:
    """Write that something tends to a limit."""
    return display.join([letter, limit], " -> ", r" \to ")


class Phrases:
    """It writes in the names of the coordinates and of the running variable."""

    def __init__(self, names: Sequence[str], parameter: str) -> None:
        self.names, self.taken = names, (*names, parameter)
        self.x, self.y, self.t = map(display.power, (*names[:2], parameter))
        self.is_over_abscissa = parameter == names[0]
        self._index = display.unused("knjl", self.taken)

    def number(self, value: Value, repeats: Repeating | None = None) -> Text:
        """Write a number, moved by a multiple of a step if it repeats."""
        if repeats is None:
            return number_text(value, self.taken)
        first, step = (Real.of(number).summands(self.taken) for number in (value, repeats.step))
        multiple = display.polynomial([(step, [display.power(self._index)])])
        size = Text(multiple.plain.removeprefix("-"), multiple.tex.removeprefix("-"))
        return display.total([*first, Summand(size != multiple, (size,))])

    def formula(self, expr: Expr, variable: Expr, name: str) -> Text:
        """Write a function of one variable, which gets a name."""
        return display.formula(expr.subs({variable: SR.symbol(name)}), self.taken)

    def for_each(self, repeats: Repeating | None) -> Phrase:
        """Write for which integers something repeats."""
        return [" for ", SequenceIndices(repeats.indices, self._index)._text] if repeats else []

    def with_indices(self, phrases: Sequence[tuple[Phrase, Repeating | None]]) -> list[Phrase]:
        """Say after each run of things that repeat for the same integers which those are."""
        result = []
        for i, (phrase, repeats) in enumerate(phrases):
            following = phrases[i + 1][1] if i + 1 < len(phrases) else None
            is_last = repeats is not None and (
                following is None or following.indices != repeats.indices
            )
            result.append([*phrase, *self.for_each(repeats)] if is_last else phrase)
        return result

    def at(self, value: Value, repeats: Repeating | None = None) -> Text:
        """Write a value of the running variable."""
        return display.equation(self.t, self.number(value, repeats))

    def where(self, values: Sequence[Real | None]) -> Phrase:
        """Write some values of the parameter."""
        first, *others = (
            Text("oo", r"\infty") if t is None else t.text(self.taken) for t in values
        )
        return series([display.equation(self.t, first), *others])

    def way(self, value: Value, side: int, repeats: Repeating | None = None) -> Phrase:
        """Write that the running variable tends to a value from one side."""
        text = tends(self.t, self.number(value, repeats))
        return [text] if is_infinite(value) else [text, f" {_WAYS[side]}"]

    def interval(self, low: Value, high: Value, repeats: Repeating | None = None) -> Text:
        """Write an open interval."""
        return display.tuple_of(self.number(end, repeats) for end in (low, high))

    def train(self, train: Train) -> Phrase:
        """Write the points, or the arcs, that repeat."""
        if train.last is not None:
            return ["every ", self.t, " in ", self.interval(train.first, train.last, train)]
        if self.is_over_abscissa and (y := train.point[1]) is not None:
            return [display.tuple_of([self.number(train.first, train), y.text(self.taken)])]
        if train.height is not None:
            height = self.formula(train.height, INDEX, self._index)
            return [display.tuple_of([self.number(train.first, train), height])]
        return [self.at(train.first, train)]

    def segment(self, segment: Segment) -> Phrase:
        """Write a line that is parallel to an axis, or a part of one."""
        constant, running = ((self.x, self.y)[k] for k in (segment.k, 1 - segment.k))
        line = display.equation(constant, segment.value.text(self.taken))
        ends = zip((segment.low, segment.high), (minus_infinity, Infinity), strict=True)
        texts = (self.number(far) if end is None else end.text(self.taken) for end, far in ends)
        return (
            [line]
            if segment.is_line()
            else [line, " for ", running, " in ", display.tuple_of(texts)]
        )

    def unbounded(self, limits: Mapping[int, Value]) -> Phrase:
        """Give the infinite limit of a graph on some sides of a value."""
        sides = [(y, _WAYS[side]) for side, y in sorted(limits.items())]
        if len(sides) == 2 and limits[-1] is limits[1]:
            sides = [(limits[1], "from both sides")]
        return listed([[tends(self.y, self.number(y)), f" {way}"] for y, way in sides], ", and ")

    def limit(self, limit: Limit) -> Phrase:
        """Say what the coordinates tend to."""
        clauses: list[Phrase] = []
        for letter, value in list(zip((self.x, self.y), limit, strict=True))[
            self.is_over_abscissa :
        ]:
            if value is None or value is VARYING:
                clauses.append(
                    [letter, " has no limit" if value is None else " has a finite limit"]
                )
            else:
                clauses.append([tends(letter, self.number(value))])
        return listed(clauses)

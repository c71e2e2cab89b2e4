"""All points of one kind, which may be infinitely many, or known in part."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..base.aliases import Expr, Value
from ..base.refusals import Undecided
from ..univariate.zeros.indices import Indices
from .kinds import Star
from .numbers import Point, Real, is_one_point


class Mark(NamedTuple):
    """A point, with what its finder learnt on the way."""

    point: Point
    parameters: Sequence[Real] = ()
    """Some values of the parameter that give it."""
    star: Star | None = None


class Segment(NamedTuple):
    """A part of a line on which the coordinate ``k`` is constant, and the other runs between two limits."""

    k: int
    value: Real
    low: Real | None
    high: Real | None

    def is_line(self) -> bool:
        """Return whether it has no end."""
        return self.low is None and self.high is None

    def span(self, k: int) -> tuple[Real | None, Real | None]:
        """Return the limits of a coordinate."""
        return (self.value, self.value) if k == self.k else (self.low, self.high)

    def holds(self, point: Point) -> bool:
        """Decide whether a point lies on it, between its ends."""
        other = point[1 - self.k]
        is_past_low = point[self.k] == self.value and (self.low is None or self.low < other)
        return is_past_low and (self.high is None or other < self.high)


class Train(NamedTuple):
    """The points at the parameters ``first + k*step``, or the arcs from those to ``last + k*step``."""

    first: Expr
    last: Expr | None
    step: Expr
    indices: Indices
    point: tuple[Real | None, ...]
    """Each coordinate that is the same for all ``k``."""
    height: Expr | None = None
    """The ordinate of a point of a graph as a formula in ``INDEX``, if it changes and has a short one."""


class Locus(NamedTuple):
    """The points of one kind. They are all, unless it says otherwise."""

    marks: Sequence[Mark] = ()
    """The single points, from left to right."""
    segments: Sequence[Segment] = ()
    """The straight arcs that consist of such points."""
    trains: Sequence[Train] = ()
    searched: tuple[Value, Value] | None = None
    """The interval of the parameter to which the list is confined, if it is."""
    has_more: bool = False
    """Whether there are proved to be infinitely many more outside that interval."""
    failure: str | None = None
    """Why the list is not known, or may lack some points."""


def from_left_to_right(marks: Iterable[Mark]) -> list[Mark]:
    """Sort points, and merge those that are proved to be one."""
    kept: list[Mark] = []
    for mark in sorted(marks, key=lambda m: [*map(SortKey, m.point)]):
        with suppress(Undecided):
            if kept and is_one_point(kept[-1].point, mark.point):
                kept[-1] = kept[-1]._replace(parameters=(*kept[-1].parameters, *mark.parameters))
                continue
        kept.append(mark)
    return kept


class SortKey:
    """A number as a key for sorting, in which two that seem to be equal count as equal."""

    def __init__(self, number: Real) -> None:
        self._number = number

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SortKey) and self._number.seems(other._number)

    def __lt__(self, other: SortKey) -> bool:
        return self != other and self._number.is_below(other._number)

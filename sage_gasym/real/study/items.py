"""What a study finds at one value of the parameter, or on an interval of it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from ...base.aliases import Data, Expr, Value
from ...curves.transcendental import is_below, is_infinite
from .search import as_float

Limit: TypeAlias = tuple[Value | None, ...]
"""What each coordinate tends to; ``None`` if it has no limit."""
VARYING = "varying"
"""What stands for a finite number that changes from one member of a family to the next."""
AnyItem = TypeVar("AnyItem", bound="Item")


def _blurred(limit: Limit, steady: Collection[int]) -> Limit:
    return tuple(
        c if k in steady or c is None or is_infinite(c) else VARYING for k, c in enumerate(limit)
    )


@dataclass(frozen=True, eq=False)
class Item:
    """A value of the parameter, if its ends are one object, or else an interval."""

    low: Value
    high: Value

    @property
    def is_point(self) -> bool:
        """Whether it is a single value."""
        return self.low is self.high

    def said(self) -> Sequence[Data]:
        """Return all that holds there, for a comparison with another item."""
        return list(vars(self).values())[2:]

    def blurred(self: AnyItem, steady: Collection[int]) -> AnyItem:
        """Forget the finite values of all coordinates but some."""
        return self

    def moved(self: AnyItem, offset: Expr) -> AnyItem:
        """Return the same at other values of the parameter."""
        low = (self.low + offset).expand()
        return replace(self, low=low, high=low if self.is_point else (self.high + offset).expand())


@dataclass(frozen=True, eq=False)
class Spot(Item):
    """A point of the plane."""

    point: Limit

    def said(self) -> Sequence[Data]:
        return self.point

    def blurred(self, steady: Collection[int]) -> Spot:
        return replace(self, point=_blurred(self.point, steady))


@dataclass(frozen=True, eq=False)
class SignedSpan(Item):
    """An open interval on which a measure has one sign."""

    sign: int


@dataclass(frozen=True, eq=False)
class Span(Item):
    """An interval, with or without each of its ends."""

    has_low: bool
    has_high: bool


@dataclass(frozen=True, eq=False)
class Tendency(Item):
    """What the coordinates tend to from one side."""

    side: int
    limit: Limit

    def said(self) -> Sequence[Data]:
        return self.side, *self.limit

    def blurred(self, steady: Collection[int]) -> Tendency:
        return replace(self, limit=_blurred(self.limit, steady))


@dataclass(frozen=True, eq=False)
class Leap(Item):
    """The limits of a graph on both sides of a jump; or at a pole the infinite ones, and else ``None``."""

    left: Value | None
    right: Value | None

    def blurred(self, steady: Collection[int]) -> Leap:
        left, right = _blurred((self.left, self.right), (0, 1) if 1 in steady else ())
        return replace(self, left=left, right=right)


def in_sequence(items: Sequence[AnyItem]) -> list[AnyItem]:
    """Sort items from left to right."""
    return sorted(items, key=lambda item: (as_float(item.low), as_float(item.high)))


def clipped(items: Sequence[AnyItem], low: Value, high: Value) -> list[AnyItem]:
    """Return the items of a closed interval. Those that reach out of it are cut off."""
    kept = []
    for item in items:
        if item.is_point:
            kept += [] if is_below(item.low, low) or is_below(high, item.low) else [item]
        elif is_below(low, item.high) and is_below(item.low, high):
            start = low if is_below(item.low, low) else item.low
            kept.append(
                replace(item, low=start, high=high if is_below(high, item.high) else item.high)
            )
    return kept

"""Lists of points or intervals that may be infinite: single items, and families that repeat."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import ceil, floor, inf
from typing import Generic, TypeVar

from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import holds_isolated_zero
from ...coefficients.symbolic.identities import cancels
from ...curves.transcendental import WHOLE_LINE, is_infinite
from ...univariate.zeros.indices import Indices
from .items import AnyItem, Item
from .search import Cell, as_float

T = TypeVar("T", covariant=True)


@dataclass(frozen=True, eq=False)
class Recurrence(Generic[T]):
    """An item moved by ``k*step``, for some integers ``k``. A number that changes with ``k`` is ``VARYING``."""

    item: T
    step: Expr
    indices: Indices


@dataclass(frozen=True, eq=False)
class Listing(Generic[T]):
    """All items of one sort, unless it says otherwise."""

    items: Sequence[T] = ()
    recurrences: Sequence[Recurrence[T]] = ()
    searched: tuple[Value, Value] | None = None
    """The interval to which the list is confined, if it is."""
    has_more: bool = False
    """Whether there are proved to be infinitely many more outside that interval."""
    failure: str | None = None
    """Why the list is not known."""

    @property
    def is_finite(self) -> bool:
        """Whether the single items are all."""
        return not self.recurrences and self.searched is None and self.failure is None

    def entries(self) -> list[tuple[T, Recurrence[T] | None]]:
        """Return the single items, and then the first of each recurrence with that."""
        return [*((item, None) for item in self.items), *((r.item, r) for r in self.recurrences)]


def _is_same_fact(a: Data, b: Data) -> bool:
    if a is None or b is None or isinstance(a, str) or isinstance(b, str):
        return a is b
    if is_infinite(a) or is_infinite(b):
        return a is b
    with suppress(Undecided):
        gap = SR(a) - SR(b)
        # Two isolated zeros are never proved to differ by a multiple of pi, however long that is tried.
        return cancels(gap) if holds_isolated_zero(gap) else constants.is_zero(gap)
    return False


def _shift(item: Item, first: Item, step: Expr) -> int | None:
    """Return by how many steps an item lies beyond another, if they are alike."""
    ratio = (as_float(item.low) - as_float(first.low)) / as_float(step)
    if abs(ratio - (k := round(ratio))) > 1e-6:
        return None
    ours = item.low, item.high, *item.said()
    theirs = first.low + k * step, first.high + k * step, *first.said()
    return k if type(item) is type(first) and all(map(_is_same_fact, ours, theirs)) else None


def _recurrence(
    first: AnyItem, shifts: list[int], step: Expr, n: int, window: Cell
) -> Recurrence[AnyItem] | None:
    """Continue a class that fills the outermost period, of ``n`` steps, on each side on which it is in it."""
    size = as_float(step)
    least = ceil((as_float(window.low) - as_float(first.low)) / size)
    most = floor((as_float(window.high) - as_float(first.high)) / size)
    left, right = ({k in shifts for k in range(a, a + n)} for a in (least, most - n + 1))
    if len(left) > 1 or len(right) > 1 or not (True in left or True in right):
        return None
    if left == right:
        middle = (as_float(first.low) + as_float(first.high)) / 2
        origin, sign = ceil(-middle / size - 0.5 + 1e-9), 1
    else:
        origin, sign = (min(shifts), 1) if True in right else (max(shifts), -1)
    gaps = sorted(sign * (k - origin) for k in range(min(shifts), max(shifts)) if k not in shifts)
    indices = Indices(-inf if left == right else 0, inf, tuple(gaps))
    return Recurrence(first.moved(origin * step), sign * step, indices)


def _extended(item: AnyItem, window: Cell, period: Expr) -> AnyItem | None:
    """An interval that covers the outermost period goes on for ever; a shorter one was cut off."""
    ends = [item.low, item.high]
    for k in 0, 1:
        if ends[k] is window[k]:
            if as_float(item.high) - as_float(item.low) <= as_float(period):
                return None
            ends[k] = WHOLE_LINE[k]
    return replace(item, low=ends[0], high=ends[1])


def repeating(
    items: Sequence[AnyItem], window: Cell, period: Expr, steady: Collection[int]
) -> Listing[AnyItem]:
    """
    Return all items, given those of a window in whose two outermost periods on each side they repeat.

    Only the ``steady`` coordinates need repeat, and those that are infinite or missing.
    """

    def is_outer(item: Item) -> bool:
        low, high, size = as_float(item.low), as_float(item.high), as_float(period)
        is_near = low < as_float(window.low) + size or high > as_float(window.high) - size
        return is_near and Cell(item.low, item.high).is_bounded()

    left = [e for item in items if (e := _extended(item, window, period)) is not None]
    families = []
    for n in range(max(sum(map(is_outer, left)), 1), 0, -1):
        step, seen = period / n, set[int]()
        for first in [*filter(is_outer, left)]:
            if id(first) not in seen:
                bounded = (item for item in left if Cell(item.low, item.high).is_bounded())
                shifts = {
                    id(item): _shift(item.blurred(steady), first.blurred(steady), step)
                    for item in bounded
                }
                members = {key: k for key, k in shifts.items() if k is not None}
                seen.update(members)
                if family := _recurrence(
                    first.blurred(steady), [*members.values()], step, n, window
                ):
                    families.append(family)
                    left = [item for item in left if id(item) not in members]
    if any(map(is_outer, left)):
        raise Undecided("they were not proved to repeat")
    return Listing(left, sorted(families, key=lambda family: as_float(family.item.low)))

"""Lists of points or intervals that may be infinite: single items, and families that repeat."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import ceil, floor, inf
from typing import NamedTuple

from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import holds_isolated_zero
from ...coefficients.symbolic.identities import cancels
from ...curves.transcendental import WHOLE_LINE, is_infinite
from ...univariate.zeros.indices import Indices
from .search import Cell, as_float
from .window import Item


class Family(NamedTuple):
    """An item moved by ``k*step``, for some integers ``k``. A fact that changes with ``k`` is ``VARYING``."""

    item: Item
    step: Expr
    indices: Indices


VARYING = "varying"


class Chart(NamedTuple):
    """All items of one sort, unless it says otherwise."""

    items: Sequence[Item] = ()
    families: Sequence[Family] = ()
    searched: tuple[Value, Value] | None = None
    """The interval to which the list is confined, if it is."""
    has_more: bool = False
    """Whether there are proved to be infinitely many more outside that interval."""
    failure: str | None = None
    """Why the list is not known."""

    @property
    def is_finite(self) -> bool:
        """Whether the single items are all."""
        return not self.families and self.searched is None and self.failure is None

    def plain(self) -> Data:
        """Return the same in plain tuples, for a pickle."""
        families = [(_plain(f.item), f.step, tuple(f.indices)) for f in self.families]
        return [*map(_plain, self.items)], families, self.searched, self.has_more, self.failure

    @staticmethod
    def of(data: Data) -> Chart:
        """Undo :meth:`plain`."""
        items, families, searched, has_more, failure = data
        families = [Family(_item(item), step, Indices(*ks)) for item, step, ks in families]
        return Chart([*map(_item, items)], families, searched, has_more, failure)


def _plain(item: Item) -> Data:
    return item.low, None if item.is_point else item.high, tuple(item.facts)


def _item(data: Data) -> Item:
    low, high, facts = data
    return Item(low, low if high is None else high, facts)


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
    ours = item.low, item.high, *item.facts
    theirs = first.low + k * step, first.high + k * step, *first.facts
    return k if len(ours) == len(theirs) and all(map(_is_same_fact, ours, theirs)) else None


def _moved(item: Item, offset: Expr) -> Item:
    low = (item.low + offset).expand()
    return Item(low, low if item.is_point else (item.high + offset).expand(), item.facts)


def _family(first: Item, shifts: list[int], step: Expr, n: int, window: Cell) -> Family | None:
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
    return Family(_moved(first, origin * step), sign * step, indices)


def _extended(item: Item, window: Cell, period: Expr) -> Item | None:
    """An interval that covers the outermost period goes on for ever; a shorter one was cut off."""
    ends = [item.low, item.high]
    for k in 0, 1:
        if ends[k] is window[k]:
            if as_float(item.high) - as_float(item.low) <= as_float(period):
                return None
            ends[k] = WHOLE_LINE[k]
    return Item(ends[0], ends[1], item.facts)


def repeating(items: Sequence[Item], window: Cell, period: Expr, varying: Sequence[int]) -> Chart:
    """
    Return all items, given those of a window in whose two outermost periods on each side they repeat.

    The facts at the ``varying`` positions need not repeat, unless they are infinite or missing.
    """

    def blurred(item: Item) -> Item:
        facts = (
            VARYING if i in varying and fact is not None and not is_infinite(fact) else fact
            for i, fact in enumerate(item.facts)
        )
        return item._replace(facts=tuple(facts))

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
                shifts = {id(item): _shift(blurred(item), blurred(first), step) for item in bounded}
                members = {key: k for key, k in shifts.items() if k is not None}
                seen.update(members)
                if family := _family(blurred(first), [*members.values()], step, n, window):
                    families.append(family)
                    left = [item for item in left if id(item) not in members]
    if any(map(is_outer, left)):
        raise Undecided("they were not proved to repeat")
    return Chart(left, sorted(families, key=lambda family: as_float(family.item.low)))

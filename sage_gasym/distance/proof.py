"""
Proved bounds on the Hausdorff distance, by branch and bound.

The upper bound is the greatest of the cells that cover both curves, and that cell is split next. The lower
bound is the distance of one real point, the furthest that was met.
"""

from __future__ import annotations

from contextlib import suppress
from heapq import heappop, heappush
from itertools import count

from sage.misc.verbose import verbose

from ..base.aliases import Ball, Rational
from ..base.steps import OutOfSteps, Share, allowance, spend
from ..curves.curve import AlgebraicCurve
from .cover import Cover, CoverCell
from .feet import enclosures, foot
from .frame import in_general_position
from .sheets import SIZE, above, between

_Entry = tuple[Ball, int, CoverCell, Cover]


class Proof:
    """The state of the search. Its bounds hold at every moment."""

    def __init__(self, a: AlgebraicCurve, b: AlgebraicCurve, ratio: Rational) -> None:
        self._ratio = SIZE(ratio)
        self._share = SIZE(min(ratio, 4)) ** SIZE(0.4)
        """The part of the ratio that the lower bound may use up."""
        self._slack = 1 - 1 / self._share
        first, second = in_general_position(a, b)
        self._covers = [Cover(first, second, self._slack), Cover(second, first, self._slack)]
        self._cells: list[_Entry] = []
        self._witnesses: list[_Entry] = []
        self._order = count()
        self.lower = SIZE.zero()
        for cover in self._covers:
            self._add(cover, [*cover.first(), *cover.singular_points()])

    @property
    def upper(self) -> Ball:
        """The upper bound."""
        return SIZE(-self._cells[0][0] if self._cells else 0)

    def _add(self, cover: Cover, cells: list[CoverCell]) -> None:
        for cell in cells:
            heappush(self._cells, (-cell.upper.upper(), next(self._order), cell, cover))
        self._note(cover, cells)

    def _note(self, cover: Cover, cells: list[CoverCell]) -> None:
        for cell in cells:
            if cell.witness and cell.foot:
                distance = between(cell.witness, cell.foot).upper()
                heappush(self._witnesses, (-distance, next(self._order), cell, cover))
        for each in self._covers:
            each.guess = above(self._hope().max(self.lower))

    def _hope(self) -> Ball:
        """Return the greatest distance that a point may still be shown to have."""
        return SIZE(-self._witnesses[0][0] if self._witnesses else 0)

    def _examine(self, needed: Ball) -> None:
        """Prove that the furthest point is at least that far, or find that it is nearer than it seemed."""
        _, _, cell, cover = heappop(self._witnesses)
        assert cell.witness and cell.foot
        point = cell.witness
        start = foot(cover.target, point, [cell.foot, *cover.anchors], SIZE.zero(), self._slack / 4)
        for lower, near in enclosures(cover.target, point, start, self._slack / 4):
            self.lower = lower if lower > self.lower else self.lower
            if self.lower > needed or not between(point, near) > needed * self._share:
                break
        if near is not start:
            cover.anchors.append(near)
        self._note(cover, [CoverCell(between(point, near), point, near)])

    def _split(self) -> None:
        spend(1)
        _, _, cell, cover = self._cells[0]
        parts = [*cell.parts(cover), *cover.singular_points()]
        heappop(self._cells)  # only now, since the steps may run out above
        self._add(cover, parts)

    def tighten(self) -> None:
        """Work until the ratio is reached, or the steps are used up."""
        with suppress(OutOfSteps), allowance(Share.BOUNDS):
            for turn in count():
                # With a little room for rounding the result.
                needed = self.upper * (1 + self._slack / 10) / self._ratio
                if not self._cells or self.lower > needed:
                    return
                if turn % 200 == 0:
                    verbose(
                        f"{len(self._cells)} cells: the distance is at least {float(self.lower):.3g}, "
                        f"about {float(self._hope()):.3g}, and at most {float(self.upper):.3g}",
                        level=1,
                    )
                if self._hope() > needed * self._share:
                    self._examine(needed)
                else:
                    self._split()
        with suppress(OutOfSteps), allowance(Share.LOWER_BOUND):
            while self._hope() > self.lower * self._share**2:
                spend(1)
                self._examine(self._hope() / self._share**2)

r"""
Telling which end of a real branch an arc runs along.

The arcs whose abscissa tends to the same limit from the same side lie one above the other. So do the
ends of branches, in the order of their ordinates as Puiseux series in the abscissa. Sorting both pairs
them, with no estimate of where a series converges.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import count

from sage.rings.rational_field import QQ

from ..answers.ends import BranchEnd
from ..base.aliases import Rational
from ..coefficients.algebraic.embeddings import require_numbers
from ..coefficients.gens import LOCAL, Gen
from ..places.series import (
    big_o,
    leading_coefficient,
    precision,
    reparametrize,
    to_terms,
    valuation,
)
from .model import End
from .reals import Real, Root


class HalfBranch:
    """The end of a branch as series in a parameter that tends to 0 from the right."""

    def __init__(self, end: BranchEnd) -> None:
        self.end, self._place, self._sign = end, end.branch()._place, end._sign
        self.embedding = end.branch()._embedding

    def series(self, prec: int) -> list[Gen]:
        """Return the coordinates to ``O(LOCAL^prec)``."""
        return [
            (s + big_o(prec)).subst(LOCAL, self._sign * LOCAL) for s in self._place.series(prec)
        ]

    def heading(self) -> list[int]:
        """Return the sign of the infinity to which each coordinate tends, or 0 if it stays finite."""
        return [
            self.embedding.sign(leading_coefficient(s)) if order else 0
            for s, order in zip(self.series(1), self._place.pole_orders, strict=True)
        ]


class _Seen(HalfBranch):
    """A half branch of a curve of some degree, in the plane of two linear forms."""

    def __init__(self, end: BranchEnd, rows: Sequence[Sequence[int]], degree: int) -> None:
        super().__init__(end)
        self._rows, self._degree = rows, degree
        self._numbers = require_numbers(self.embedding)
        abscissa, _ = self._pair(1)
        self._centre = None if abscissa and valuation(abscissa) < 0 else abscissa.polcoef(0, LOCAL)

    def _pair(self, prec: int) -> list[Gen]:
        series = self.series(prec)
        return [
            sum((c * s for c, s in zip(row, series, strict=True) if c), big_o(prec))
            for row in self._rows
        ]

    def _offset(self, prec: int) -> Gen:
        """Return the abscissa, less its limit if that is finite."""
        abscissa, _ = self._pair(prec)
        return abscissa if self._centre is None else abscissa - self._centre

    @cached_property
    def position(self) -> End:
        """The limit of the abscissa, and the side from which it comes."""
        limit = None if self._centre is None else Real.in_field(self._numbers, self._centre)
        prec = 2
        # By Bézout, an offset whose order exceeds the degree is zero.
        while not (offset := self._offset(prec)) and prec <= self._degree:
            prec *= 2
        return End(limit, self._numbers.sign(leading_coefficient(offset)) if offset else 0)

    def _terms(self, prec: int) -> tuple[dict[Rational, Real], Rational]:
        """
        Expand the ordinate in the size of the offset, or its inverse; return where the terms stop.

        A coefficient holds a root of some index, so its power by that index, with its sign, stands for it.
        """
        if not (offset := self._offset(prec)):
            return {}, -self._degree - 1
        _, ordinate = reparametrize([offset, self._pair(prec)[1]], 0)
        n, size = valuation(offset), leading_coefficient(offset) * self.position.side
        terms = {}
        for j, c in to_terms(ordinate, precision(ordinate)).items():
            p, q = (QQ(j) / n).numerator(), (QQ(j) / n).denominator()
            power = c * (c * self._numbers.sign(c)) ** (q - 1) / size**p
            terms[QQ(j) / abs(n)] = Real.in_field(self._numbers, power)
        return terms, QQ(precision(ordinate)) / abs(n)

    def __lt__(self, other: _Seen) -> bool:
        """Decide whether this one lies below another that has the same position."""
        if self.position.side == 0:
            return self.heading() < other.heading()
        zero = Root.rational(0)
        for k in count(1):
            (ours, stop), (theirs, other_stop) = self._terms(2**k), other._terms(2**k)
            for exponent in sorted(e for e in {*ours, *theirs} if e < min(stop, other_stop)):
                a, b = ours.get(exponent, zero), theirs.get(exponent, zero)
                if a != b:
                    return a < b
        raise AssertionError


def matched(
    ends: Sequence[End],
    branch_ends: Sequence[BranchEnd],
    rows: Sequence[Sequence[int]],
    degree: int,
) -> dict[End, BranchEnd]:
    """Pair the ends of arcs, of which those at one position are listed from the bottom, with the others."""
    groups: dict[tuple[Real | None, int], tuple[list[End], list[_Seen]]] = {}
    for end in ends:
        groups.setdefault((end.limit, end.side), ([], []))[0].append(end)
    for branch_end in branch_ends:
        half = _Seen(branch_end, rows, degree)
        groups[half.position.limit, half.position.side][1].append(half)
    return {
        end: half.end
        for group, halves in groups.values()
        for end, half in zip(group, sorted(halves), strict=True)
    }

r"""
Telling which half of a real branch an arc runs along, towards infinity or towards a singular point.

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
from ..coefficients.interface import Embedding
from ..places.place import Place
from ..places.series import (
    big_o,
    leading_coefficient,
    precision,
    reparametrize,
    to_terms,
    valuation,
)
from .kinds import Heading
from .numbers import ZERO, Real, Root
from .skeleton import End


def _offsets(series: Sequence[Gen]) -> list[Gen]:
    return [s - s.polcoef(0, LOCAL) for s in series]


def _order_of(place: Place) -> int:
    prec = 2
    while not any(offsets := _offsets([s + big_o(prec) for s in place.series(prec)])):
        prec *= 2
    return min(valuation(s) for s in offsets if s)


def multiplicity_of(places: Sequence[Place]) -> int:
    """Return the multiplicity of a point, given its places."""
    return sum(_order_of(place) * place.residue.degree for place in places)


class HalfBranch:
    """One half of a real branch, as series in a parameter that tends to 0 from the right."""

    def __init__(self, place: Place, embedding: Embedding, sign: int) -> None:
        self.place, self.embedding, self._sign = place, embedding, sign

    def series(self, prec: int) -> list[Gen]:
        """Return the coordinates to ``O(LOCAL^prec)``."""
        return [(s + big_o(prec)).subst(LOCAL, self._sign * LOCAL) for s in self.place.series(prec)]

    def infinities(self) -> list[int]:
        """Return the sign of the infinity to which each coordinate tends, or 0 if it stays finite."""
        return [
            self.embedding.sign(leading_coefficient(s)) if order else 0
            for s, order in zip(self.series(1), self.place.pole_orders, strict=True)
        ]

    def heading(self) -> Heading:
        """Return the direction in which it leaves a point of the plane."""
        m = _order_of(self.place)
        a, b = (s.polcoef(m, LOCAL) for s in _offsets(self.series(m + 1)))
        if not a:
            return Heading(0, Root.rational(self.embedding.sign(b)))
        sign = self.embedding.sign(a)
        return Heading(sign, Real.in_field(require_numbers(self.embedding), sign * b / a))


def infinities_of(end: BranchEnd) -> list[int]:
    """Return the sign of the infinity to which each coordinate tends, or 0 if it stays finite."""
    return [
        end.branch()._embedding.sign(t[max(t)]) if max(t, default=0) > 0 else 0
        for t in end._leading
    ]


class SeenHalf(HalfBranch):
    """A half branch of a curve of some degree, in the plane of two linear forms."""

    def __init__(
        self,
        place: Place,
        embedding: Embedding,
        sign: int,
        rows: Sequence[Sequence[int]],
        degree: int,
    ) -> None:
        super().__init__(place, embedding, sign)
        self._rows, self._degree = rows, degree
        self._numbers = require_numbers(self.embedding)
        abscissa, _ = self._pair(1)
        self._centre = None if abscissa and valuation(abscissa) < 0 else abscissa.polcoef(0, LOCAL)

    @staticmethod
    def of(end: BranchEnd, rows: Sequence[Sequence[int]], degree: int) -> SeenHalf:
        """Return the end of a branch at infinity."""
        return SeenHalf(end.branch()._place, end.branch()._embedding, end._sign, rows, degree)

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
    def _first_offset(self) -> Gen:
        prec = 2
        # By Bézout, an offset whose order exceeds the degree is zero.
        while not (offset := self._offset(prec)) and prec <= self._degree:
            prec *= 2
        return offset

    @cached_property
    def position(self) -> End:
        """The limit of the abscissa, and the side from which it comes."""
        limit = None if self._centre is None else Real.in_field(self._numbers, self._centre)
        offset = self._first_offset
        return End(limit, self._numbers.sign(leading_coefficient(offset)) if offset else 0)

    @property
    def ramification(self) -> int:
        """The index of that root of the offset in which the ordinate is a Laurent series."""
        return abs(valuation(self._first_offset))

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

    def gap(self, other: SeenHalf | None) -> tuple[Rational, bool]:
        """
        Return the first exponent at which it differs from another at the same position, or from the axis.

        The exponent is one of the size of the offset, or of its inverse. Also tell whether this one is lower.
        """
        for k in count(1):
            ours, stop = self._terms(2**k)
            theirs, other_stop = ({}, stop) if other is None else other._terms(2**k)
            for exponent in sorted(e for e in {*ours, *theirs} if e < min(stop, other_stop)):
                a, b = ours.get(exponent, ZERO), theirs.get(exponent, ZERO)
                if a != b:
                    return exponent, a < b
        raise AssertionError

    def __lt__(self, other: SeenHalf) -> bool:
        """Decide whether this one lies below another that has the same position."""
        if self.position.side == 0:
            return self.infinities() < other.infinities()
        return self.gap(other)[1]


def matched(
    ends: Sequence[End],
    branch_ends: Sequence[BranchEnd],
    rows: Sequence[Sequence[int]],
    degree: int,
) -> dict[End, BranchEnd]:
    """Pair the ends of arcs, of which those at one position are listed from the bottom, with the others."""
    groups: dict[tuple[Real | None, int], tuple[list[End], dict[SeenHalf, BranchEnd]]] = {}
    for end in ends:
        groups.setdefault((end.limit, end.side), ([], {}))[0].append(end)
    for branch_end in branch_ends:
        half = SeenHalf.of(branch_end, rows, degree)
        groups[half.position.limit, half.position.side][1][half] = branch_end
    return {
        end: halves[half]
        for group, halves in groups.values()
        for end, half in zip(group, sorted(halves), strict=True)
    }

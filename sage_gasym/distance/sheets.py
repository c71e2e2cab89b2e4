"""
The points of a curve in general position as functions of one coordinate, in ball arithmetic.

These sheets are analytic up to the nearest critical value, and bounded since the equations are monic.
Cauchy's estimate then bounds the rest of a Taylor series. Where sheets meet, Pellet's test encloses them
in discs: no root crosses a circle on which one term of the equation outweighs the others.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, product
from typing import NamedTuple, TypeAlias

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ..base.aliases import Ball, Polynomial, Ring
from ..base.steps import spend
from ..coefficients.algebraic.embeddings import NumberEmbedding
from ..coefficients.algebraic.roots import Roots, isolated, real_ones
from ..coefficients.gens import LOCAL, MAIN
from .numerics import norm, squarefree

IndexPair: TypeAlias = tuple[int, int]
SheetPoint: TypeAlias = tuple[Ball, ...]
SIZE = RealBallField(64)
"""The field of lengths."""


class Disc(NamedTuple):
    """The complex numbers within an exact radius of some point of a narrow ball."""

    centre: Ball
    radius: Ball

    def distance(self, z: Ball) -> Ball:
        """Return a lower bound on the distance from a number."""
        return SIZE(max((size(self.centre - z) - self.radius).lower(), 0))

    def meets(self, other: Disc) -> bool:
        """Return whether the discs may have a point in common."""
        return not size(self.centre - other.centre) > self.radius + other.radius


BallBox: TypeAlias = tuple[Disc, ...]


def size(z: Ball) -> Ball:
    """Enclose the modulus of a number."""
    return SIZE(abs(z))


def above(value: Ball) -> Ball:
    """Return an exact length that is at least this one."""
    return SIZE(value.upper())


def length(sizes: Sequence[Ball]) -> Ball:
    """Enclose the length of a vector, given the moduli of its entries."""
    return sum((s * s for s in sizes), SIZE.zero()).sqrtpos()


def between(p: SheetPoint, q: SheetPoint) -> Ball:
    """Enclose the distance of two points."""
    return length([size(a - b) for a, b in zip(p, q, strict=True)])


def inner(p: Sequence[Ball], q: Sequence[Ball]) -> Ball:
    """Return the Hermitian product, which is linear in the first vector."""
    return sum(a * b.conjugate() for a, b in zip(p, q, strict=True))


def spread(series: Polynomial, start: int) -> Ball:
    """Bound the terms from some order on, for ``-1 <= t <= 1``."""
    return size((series >> start)(series.base_ring()(SIZE.zero().add_error(1))))


def shifted(coefficients: Sequence[Polynomial], centre: Ball | Polynomial) -> list[Polynomial]:
    """Return the Taylor coefficients at a centre of a polynomial that has series as its coefficients."""
    rows = list(coefficients)
    for m in range(len(rows) - 1):
        for j in range(len(rows) - 2, m - 1, -1):
            rows[j] += rows[j + 1] * centre
    return rows


@cache
def _series_ring(field: Ring) -> Ring:
    return PolynomialRing(field, "t")


def _horner(coefficients: Sequence[Ball], value: Ball) -> Ball:
    total = value.parent().zero()
    for c in reversed(coefficients):
        total = total * value + c
    return total


def _root(value: Ball, order: int) -> Ball:
    """Bound a root of a length from above, as a floating-point number."""
    return (above(value) ** QQ((1, order))).upper() if value.upper() else value.upper()


def pellet_radius(weights: list[Ball], k: int, lead: Ball) -> Ball | None:
    """Return a small radius at which the term of order ``k``, at least ``lead``, outweighs all the others."""
    radius = SIZE(max(_root(w / lead, k - m) for m, w in enumerate(weights[:k])))
    for factor in 1.1, 1.5, 2.2:
        r = above(radius * SIZE(factor))
        if lead * r**k > _horner([*weights[:k], SIZE.zero(), *weights[k + 1 :]], r):
            return r
    return None


def _pellet(weights: list[Ball], leads: list[Ball]) -> Ball | None:
    """Return a small radius at which one term of positive order is greater than all the others."""
    radii = (pellet_radius(weights, k, lead) for k, lead in enumerate(leads) if k and lead > 0)
    return next((r for r in radii if r is not None), None)


class Sheets:
    """
    A curve, given by its projection to the plane of each two coordinates.

    Three cylinders in space also meet in stray points. A fourth, the pair ``(0, 3)``, rules these out; its
    second coordinate is the sum of the last two.
    """

    def __init__(
        self, base: NumberEmbedding, n: int, projections: dict[IndexPair, Polynomial]
    ) -> None:
        self.n, self.degree = n, int(projections[0, 1].degree())
        self._base = base
        space = base.field.equations(2)
        self._exact = {
            key: [c / columns[-1].polcoef(0) for c in columns]
            for (i, j), f in projections.items()
            for key, k in (((i, j), 1), ((j, i), 0))
            for columns in [space.columns(f, k)]
        }
        self._columns, self.critical = cache(self._find_columns), cache(self._find_critical)
        self._roots = lru_cache(64)(self._find_roots)
        # Fujiwara's bound on the roots.
        self._growth = 2 * SIZE(
            max(
                (
                    _root(sum(map(size, column), SIZE.zero()), self.degree - m)
                    for pair in self._exact
                    for m, column in enumerate(self._columns(pair, 128)[:-1])
                ),
                default=0,
            )
        )

    def _find_columns(self, pair: IndexPair, bits: int) -> list[Polynomial]:
        """Return the coefficients of the second coordinate, as polynomials in the first."""
        field = ComplexBallField(bits)
        return [
            _series_ring(field)(
                [
                    field(self._base.accurate_ball(c, bits)) if c else 0
                    for c in column.Pol(LOCAL).Vecrev()
                ]
            )
            for column in self._exact[pair]
        ]

    def _find_critical(self, k: int) -> list[Roots]:
        """Return the values of a coordinate at which two sheets share another coordinate."""
        found = pari(1)
        for i in self._others(k) if self.degree > 1 else ():
            f = pari.Polrev(self._exact[k, i])
            found *= norm(self._base, f.polresultant(f.deriv(MAIN), MAIN).simplify())
        if found.poldegree(LOCAL) < 1:
            return []
        factors = squarefree(found, LOCAL).factor()[0]
        return [Roots(_series_ring(QQ)([QQ(c) for c in f.Vecrev()])) for f in factors]

    def _others(self, k: int) -> list[int]:
        return [i for i in range(self.n) if i != k]

    def critical_values(self, k: int, bits: int) -> Iterator[tuple[Ball, bool]]:
        """Yield each critical value of a coordinate, and whether it is real."""
        for roots in self.critical(k):
            yield from zip(roots.at(1 << (bits - 1).bit_length()), roots.is_real, strict=True)

    def bound(self, radius: Ball) -> Ball:
        """Bound each coordinate of the points that have one within this radius."""
        return above((self._growth + 1) * (radius + 1))

    def reach(self, k: int, value: Ball) -> Ball:
        """Return a radius about a value within which the sheets are analytic."""
        values = self.critical_values(k, value.parent().precision())
        least = min(
            [(10**6 * (size(value) + 1)).lower(), *(size(value - c).lower() for c, _ in values)]
        )
        return SIZE(max(least, 0))

    def _find_roots(self, pair: IndexPair, real: Ball, imaginary: Ball, bits: int) -> list[Ball]:
        spend(1)
        for field in map(ComplexBallField, (bits, 2 * bits, 4 * bits)):
            value = field(real, imaginary)
            line = [column(value) for column in self._columns(pair, field.precision())]
            if roots := isolated(_series_ring(field)(line), field.precision()):
                return roots
        return []

    def _roots_over(self, pair: IndexPair, value: Ball) -> list[Ball]:
        parts = (z.mid().exact_rational() for z in (value.real(), value.imag()))
        return self._roots(pair, *parts, value.parent().precision())

    def _expanded(
        self, pair: IndexPair, first: Disc, centre: Ball
    ) -> tuple[list[Ball], list[Ball]]:
        """Bound above and below, over a disc, the Taylor coefficients in the second coordinate."""
        ring = _series_ring(centre.parent())
        step = ring([first.centre, first.radius])
        rows = [column(step) for column in self._columns(pair, centre.parent().precision())]
        rows = shifted(rows, centre)
        heads = [size(row[0]) for row in rows]
        rests = [sum(map(size, row.list()[1:]), SIZE.zero()) for row in rows]
        return [h + r for h, r in zip(heads, rests, strict=True)], [
            h - r for h, r in zip(heads, rests, strict=True)
        ]

    def may_meet(self, k: int, box: BallBox) -> bool:
        """Test a box against the projections that did not make it from the coordinate ``k``."""
        pairs = list(combinations(self._others(k), 2))
        if (0, self.n) in self._exact:
            box = (*box, Disc(box[1].centre + box[2].centre, above(box[1].radius + box[2].radius)))
            pairs.append((0, self.n))
        for i, j in pairs:
            weights, leads = self._expanded((i, j), box[i], box[j].centre)
            if leads[0] > _horner([SIZE.zero(), *weights[1:]], box[j].radius):
                return False
        return True

    def fibre(self, k: int, value: Ball) -> list[SheetPoint] | None:
        """Return the points at which a coordinate has an exact value, if they can be told apart."""
        bits = value.parent().precision()
        partial: list[dict[int, Ball]] = [{k: value}]
        for i in self._others(k):
            roots = self._roots_over((k, i), value)
            bits = max([bits, *(z.parent().precision() for z in roots)])
            partial = [
                point | {i: z}
                for point in partial
                for z in roots
                if all(
                    _horner([c(w) for c in self._columns((j, i), bits)], z).contains_zero()
                    for j, w in point.items()
                    if j != k
                )
            ]
        # Each true point passes the tests, so none is false if the count is right.
        if len(partial) != self.degree:
            return None
        return [tuple(point[i] for i in range(self.n)) for point in partial]

    def real_fibre(self, k: int, value: Ball) -> list[SheetPoint] | None:
        """Return the real points at which a coordinate has an exact real value."""
        if (points := self.fibre(k, value)) is None:
            return None
        flags = [real_ones([point[i] for point in points]) for i in self._others(k)]
        if None in flags:
            return None
        return [
            tuple(z.parent()(z.real()) for z in point)
            for i, point in enumerate(points)
            if all(row and row[i] for row in flags)
        ]

    def _discs(self, pair: IndexPair, over: Disc) -> list[Disc]:
        """Return discs that hold the second coordinate. No sheet enters or leaves one."""
        everything = [Disc(over.centre.parent()(0), self.bound(size(over.centre) + over.radius))]
        discs: list[Disc] = []
        for root in self._roots_over(pair, over.centre):
            if not any(size(root - disc.centre) < disc.radius for disc in discs):
                radius = _pellet(*self._expanded(pair, over, root))
                if radius is None:
                    return everything
                discs.append(Disc(root, radius))
        return discs or everything

    def boxes(self, k: int, over: Disc, wanted: Callable[[BallBox], bool]) -> list[BallBox]:
        """Enclose the points whose coordinate ``k`` is in a disc with an exact centre."""
        choices = [[over] if i == k else self._discs((k, i), over) for i in range(self.n)]
        return [box for box in product(*choices) if wanted(box) and self.may_meet(k, box)]

    def tangent(self, point: SheetPoint) -> SheetPoint:
        """Return an estimate of the direction at a point, with 1 in the first place."""
        slopes = [point[0].parent().one()]
        for i in self._others(0):
            columns = self._columns((0, i), point[i].parent().precision())
            along = _horner([c.derivative()(point[0]) for c in columns], point[i])
            across = _horner([m * c(point[0]) for m, c in enumerate(columns)][1:], point[i])
            slopes.append((-along.squash() / across.squash()).squash())
        return tuple(slopes)

    def series(
        self, k: int, point: SheetPoint, scale: Ball, goal: Ball
    ) -> tuple[list[Polynomial], Ball] | None:
        """
        Expand the sheet through a point in ``t``, where the coordinate ``k`` grows by ``scale*t``.

        The second result bounds the length of the rest for ``|t| <= 1``; it aims at ``goal``.
        """
        reach = self.reach(k, point[k])
        if not size(scale) < reach * WIDEST:
            return None
        ratio = above(size(scale) / reach + (SIZE.one() >> 100))
        height = self.bound(size(point[k]) + reach) * self.n / (1 - ratio)
        terms = min(max(int(((goal / height).log() / ratio.log()).mid().ceil()), 2), _MOST_TERMS)
        spend(1)
        field = max((z.parent() for z in point), key=lambda f: f.precision())
        step = _series_ring(field)([point[k], scale])
        return [
            step
            if i == k
            else series_root([c(step) for c in self._columns((k, i), field.precision())], z, terms)
            for i, z in enumerate(point)
        ], height * ratio**terms


WIDEST = SIZE(0.4)
"""The part of the radius of convergence on which a series is used."""
_MOST_TERMS = 100


def series_root(columns: list[Polynomial], start: Ball, terms: int) -> Polynomial:
    """Enclose the first terms of the root of a polynomial with series as coefficients."""
    root, known = columns[0].parent()([start]), 1
    while known < terms:
        more = min(known, terms - known)
        value, slope = columns[-1], columns[0].parent().zero()
        for column in reversed(columns[:-1]):
            slope = slope._mul_trunc_(root, more) + value.truncate(more)
            value = value._mul_trunc_(root, known + more) + column
        # The first terms of the value are exactly zero.
        root -= (value >> known)._mul_trunc_(slope.inverse_series_trunc(more), more) << known
        known += more
    return root

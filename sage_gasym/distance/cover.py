"""
A cover of the real points of a curve by cells, each with a proved bound on its distance to another curve.

A cell lies over an interval of one coordinate. Away from critical values it is one real sheet, whose Taylor
series is compared with that of the other curve; this needs no small cells, however close the curves are.
Next to a critical value it is a box, which is compared with one point of the other curve. Such a cell
passes to a later coordinate where it can, so only singular points need deep subdivision.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ..base.aliases import Ball, Polynomial, Rational
from ..curves.plane import ProjectedCurve
from ..real.kinds import SINGULAR
from ..real.sweep.choice import shape_of
from .far import Tails
from .feet import foot
from .frame import Turned
from .sheets import (
    SIZE,
    WIDEST,
    BallBox,
    Disc,
    SheetPoint,
    above,
    between,
    inner,
    length,
    size,
    spread,
)


@dataclass(eq=False)
class CoverCell:
    """Some real points, and a bound on their distance."""

    upper: Ball
    witness: SheetPoint | None = None
    """One of them that is proved to exist."""
    foot: SheetPoint | None = None
    """A point of the other curve near them."""

    def parts(self, cover: Cover) -> list[CoverCell]:
        """Return the new cells that take its place."""
        assert self.witness is not None
        return [cover.at_point(self.witness)]


@dataclass(eq=False)
class _Tail(CoverCell):
    radius: int = 0

    def parts(self, cover: Cover) -> list[CoverCell]:
        r = self.radius
        spans = (cover.over(0, QQ(sign * 3 * r) / 2, QQ(r) / 2) for sign in (1, -1))
        return [*(cell for cells in spans for cell in cells), *cover.tail(2 * r)]


@dataclass(eq=False)
class _CoverSpan(CoverCell):
    k: int = 0
    centre: Rational = 0
    radius: Rational = 0
    box: BallBox = ()
    is_blocked: bool = False
    """Whether a critical value kept the series from being compared."""

    def parts(self, cover: Cover) -> list[CoverCell]:
        # Only onwards, so that no two cells leave their points to each other.
        for k in range(self.k + 1, len(self.box)) if self.is_blocked else ():
            middle = self.box[k].centre.real().squash()
            radius = above(self.box[k].radius + size(self.box[k].centre - middle))
            interval = middle.mid().exact_rational(), radius.mid().exact_rational()
            if cover.is_clear(k, *interval):
                return list(cover.over(k, *interval, self))
        half = self.radius / 2
        return [c for s in (1, -1) for c in cover.over(self.k, self.centre + s * half, half, self)]


def _greatest(gap: Sequence[Polynomial]) -> Ball:
    """Bound the length of a vector of series for ``-1 <= t <= 1``. That of the linear part is convex."""
    ends = (length([size(g[0] + sign * g[1]) for g in gap]).upper() for sign in (1, -1))
    return SIZE(max(ends)) + length([above(spread(g, 2)) for g in gap])


class Cover:
    """The cells of one curve, measured against the other."""

    def __init__(self, source: Turned, target: Turned, slack: Ball) -> None:
        self._source, self._sheets, self.target = source, source.own, target.sheets
        self._tails, self._slack = Tails(source, target), slack
        self._made: set[tuple[int, Rational, Rational, int]] = set()
        self._shapes = cache(self._find_shapes)
        self._has_loose_box = self._has_singular_points = False
        self.guess = SIZE.zero()
        """About the distance, which sets how accurately to work."""
        self.anchors: list[SheetPoint] = []
        """Points of the other curve that the descent missed."""

    def _field(self, centre: Rational, radius: Rational) -> Ball:
        finest = SIZE(radius).min(self._goal(radius))
        span = (self._sheets.bound(SIZE(abs(centre) + radius)) / finest).log(2).mid()
        degree = max(self._sheets.degree, self.target.degree, 2)
        return ComplexBallField(64 * (2 + int(span * (degree + 2) / 2) // 64))

    def _goal(self, radius: Rational) -> Ball:
        return (self.guess if self.guess > 0 else SIZE(radius) >> 10) * self._slack / 4

    def _value(self, centre: Rational, radius: Rational) -> Ball:
        field = self._field(centre, radius)
        return ComplexBallField(
            max(field.precision(), 64 * (1 + centre.numerator().nbits() // 64))
        )(centre)

    def first(self) -> list[CoverCell]:
        """Return cells that hold all real points but those which the curves share."""
        if not self._sheets.degree:
            return []
        start = self._tails.start
        # Off centre, so that the points of subdivision miss the plain numbers.
        centre = start * QQ(40503) / 2**20
        return [*self.over(0, centre, start + centre), *self.tail(start)]

    def tail(self, radius: int) -> list[CoverCell]:
        """Return the cell of the points whose first coordinate is at least that large, if there are any."""
        value = self._value(QQ(radius), QQ(radius))
        if self._sheets.real_fibre(0, value) == self._sheets.real_fibre(0, -value) == []:
            return []
        return [
            _Tail(
                self._tails.bound(radius, 1 << value.parent().precision().bit_length()),
                radius=radius,
            )
        ]

    def is_clear(self, k: int, centre: Rational, radius: Rational) -> bool:
        """Return whether both curves have series over an interval."""
        value = self._value(centre, radius)
        return all(
            SIZE(radius * 6 / 5) < WIDEST * s.reach(k, value) for s in (self._sheets, self.target)
        )

    def _foot(self, point: SheetPoint, hints: Sequence[SheetPoint | None]) -> SheetPoint:
        known = [*filter(None, hints), *self.anchors]
        return foot(self.target, point, known, self.guess / 4, self._slack / 4)

    def at_point(self, point: SheetPoint) -> CoverCell:
        """Return the cell of one real point."""
        near = self._foot(point, [])
        return CoverCell(between(point, near), point, near)

    def singular_points(self) -> list[CoverCell]:
        """Return, once some box was dropped for lack of an arc, the points that it may have held."""
        curve = self._source.given
        if (
            not self._has_loose_box
            or self._has_singular_points
            or not isinstance(curve, ProjectedCurve)
        ):
            return []
        field, cells = ComplexBallField(1024), []
        for point, *_ in shape_of(curve).locus(SINGULAR).marks:
            balls = [field(c.ball(field.precision())) for c in point]
            cells.append(
                self.at_point(tuple(inner(balls, list(row)) for row in self._source.rotation))
            )
        self._has_singular_points = True
        return cells

    def _find_shapes(
        self, k: int, centre: Rational, radius: Rational
    ) -> list[tuple[BallBox, tuple[list[Polynomial], Ball] | None]]:
        """Return boxes around the real arcs over an interval, each with its series if there is one."""
        value, goal = self._value(centre, radius), self._goal(radius)
        scale = value.parent()(radius)
        if SIZE(radius) < WIDEST * self._sheets.reach(k, value) and (
            (points := self._sheets.real_fibre(k, value)) is not None
        ):
            found = list(filter(None, (self._sheets.series(k, p, scale, goal) for p in points)))
            if len(found) == len(points) and all(
                spread(s, 0).is_finite() for series, _ in found for s in series
            ):
                return [
                    (tuple(Disc(s[0], above(spread(s, 1) + rest)) for s in series), (series, rest))
                    for series, rest in found
                ]
        over = Disc(value, above(SIZE(radius)))
        boxes = self._sheets.boxes(
            k, over, lambda box: not any(size(d.centre.imag()) > d.radius for d in box)
        )
        return [(box, None) for box in self._with_arcs(k, over, scale, boxes)]

    def _with_arcs(self, k: int, over: Disc, scale: Ball, boxes: list[BallBox]) -> list[BallBox]:
        """Over one real critical value at most, each arc reaches an end of the interval."""
        values = self._sheets.critical_values(k, scale.parent().precision())
        inside = sum(is_real and over.meets(Disc(c, SIZE.zero())) for c, is_real in values)
        if inside > 1 or not boxes:
            return boxes
        ends = [over.centre + sign * scale for sign in (1, -1)]
        fibres = [self._sheets.real_fibre(k, end) if end.is_exact() else None for end in ends]
        if None in fibres:
            return boxes
        points = [tuple(Disc(z, SIZE.zero()) for z in p) for fibre in fibres for p in fibre or ()]
        kept = [box for box in boxes if any(all(map(Disc.meets, box, p)) for p in points)]
        self._has_loose_box |= inside > 0 and len(kept) < len(boxes)
        return kept

    def _along(self, k: int, series: list[Polynomial], near: SheetPoint, goal: Ball) -> Ball | None:
        """Bound the distance of a series from the sheet of the other curve through a point."""
        tangent = self.target.tangent(near)
        speed = inner([s[1] for s in series], tangent) / inner(tangent, tangent) * tangent[k]
        if (found := self.target.series(k, near, speed.squash(), goal)) is None:
            return None
        bound = _greatest([s - other for s, other in zip(series, found[0], strict=True)]) + found[1]
        return bound if bound.is_finite() else None

    def over(
        self, k: int, centre: Rational, radius: Rational, parent: _CoverSpan | None = None
    ) -> Iterator[CoverCell]:
        """Yield the cells over an interval that meet their parent and were not made before."""
        for index, (box, expansion) in enumerate(self._shapes(k, centre, radius)):
            if (k, centre, radius, index) in self._made or (
                parent and not all(map(Disc.meets, box, parent.box))
            ):
                continue
            self._made.add((k, centre, radius, index))
            middle = tuple(disc.centre for disc in box)
            near = self._foot(middle, [parent.foot] if parent else [])
            if expansion is None:
                gaps = [size(d.centre - z) + d.radius for d, z in zip(box, near, strict=True)]
                yield _CoverSpan(length(gaps), None, near, k, centre, radius, box, True)
                continue
            series, rest = expansion
            upper = _greatest([s - z for s, z in zip(series, near, strict=True)])
            along = self._along(k, series, near, self._goal(radius))
            if along is not None and along < upper:
                upper = along
            yield _CoverSpan(upper + rest, middle, near, k, centre, radius, box, along is None)

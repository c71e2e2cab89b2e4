"""
The points at which a parametrized curve meets itself.

It is cut into *legs*, on which both coordinates are monotone, so that a leg lies in the box of its ends. The
ends are the *knots*, and are exact; a leg that passes through one is cut there too. Two legs then cross only
inside. They are halved until their boxes are apart, or until no tangent of one is parallel to one of the other.
Then they have at most one common point, which Newton's method encloses.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Value
from ...base.refusals import Undecided
from ...base.steps import spend
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import ZERO_BITS, enclose, tight_common_zero
from ...curves.transcendental import PARAMETER, is_infinite, same_value
from ...expressions.caches import remembered_by_value
from ...expressions.calculus import derivative_of, replaced
from ...expressions.trees import Same
from ..bracketing import ball_sign
from ..common_zeros import crossing_point
from ..numbers import between
from ..ranges import as_limit
from .arcs import enclosed
from .formula import value_at
from .germ import Germ, GermArm, are_one_point, bending, is_finite_point, tidy, velocity
from .items import Limit
from .meetings import meetings_of
from .overlay import Overlay
from .search import Cell, as_float, limit_at

_BITS, _DEEPEST, _HIGHEST_ORDER = 128, 60, 8
_BALLS, _INTERVALS = RealBallField(_BITS), RealIntervalField(_BITS)
_SHARE = QQ(527) / 1024
"""Where an interval is parted. Its middle is too often special."""
_SECOND = SR.symbol("gasym_second_parameter")
_ORIGIN = SR(0), SR(0)


@dataclass(eq=False)
class TracingKnot:
    """A point of the plane, with all that the curve does there."""

    point: Limit
    passes: list[tuple[int, Expr]] = field(default_factory=list)
    """Each sheet that has the point, with the parameter. If there is none, it is a hole."""
    arms: list[tuple[int, GermArm]] = field(default_factory=list)
    """Each with its sheet."""


class Leg(NamedTuple):
    """A stretch of a sheet, with the signs of the derivatives on it."""

    sheet: int
    functions: Sequence[Expr]
    cell: Cell
    drifts: Sequence[int]
    limits: Sequence[Limit]
    knots: Sequence[TracingKnot | None]
    """That of each end, unless it is at infinity."""
    arms: Sequence[GermArm | None]


class _Sample(NamedTuple):
    """A point of a leg, or the end of index ``end``, in intervals."""

    t: Ball
    point: Sequence[Ball]
    end: int | None = None


def _interval(value: Value) -> Ball:
    if is_infinite(value):
        return _INTERVALS(float(value))
    return _INTERVALS(enclose(SR(value), _BITS).real())


class _Portion:
    """The part of a leg between two samples."""

    def __init__(self, leg: Leg, samples: Sequence[_Sample] = ()) -> None:
        self.leg = leg
        self.samples = samples or [
            _Sample(_interval(leg.cell[i]), [*map(_interval, leg.limits[i])], i) for i in (0, 1)
        ]
        first, last = self.samples
        self.box = [a.union(b) for a, b in zip(first.point, last.point, strict=True)]
        self.t = first.t.union(last.t)

    def meets(self, box: Sequence[Ball]) -> bool:
        return all(a.overlaps(b) for a, b in zip(self.box, box, strict=True))

    @cached_property
    def halves(self) -> list[_Portion]:
        spend(20)
        low, high = self.t.lower(), self.t.upper()
        if low.is_infinity() or high.is_infinity():
            near, way = (high, -1) if low.is_infinity() else (low, 1)
            t = near + way * (abs(near) + 1) * (1 + _SHARE)
        else:
            t = low + (high - low) * _SHARE
        point = [_INTERVALS(enclosed(f, _BALLS(t))) for f in self.leg.functions]
        if any(c.is_NaN() for c in point):
            raise Undecided("a point of the curve could not be enclosed")
        first, last = self.samples
        middle = _Sample(_INTERVALS(t), point)
        return [_Portion(self.leg, [first, middle]), _Portion(self.leg, [middle, last])]

    @cached_property
    def velocity(self) -> list[Ball]:
        return [enclosed(f, _BALLS(self.t)) for f in velocity(self.leg.functions)]

    def side(self, end: int, slope: Expr, bend: Expr) -> int:
        """Return on which side it lies of a line or parabola through an end, or 0 if that is not seen."""
        (x, y), t = self.leg.functions, self.leg.cell[end]
        f = y - slope * x - bend * (x - self.leg.limits[end][0]) ** 2 / 2
        for order in range(1, 1 if is_infinite(t) else _HIGHEST_ORDER):
            f = derivative_of(f, PARAMETER)
            if (value := value_at(f, t)) is None:
                break
            if not constants.is_zero(value):
                return ball_sign(enclosed(f, _BALLS(self.t))) * (-1 if end else 1) ** order
        return 0


def _may_have(portion: _Portion, box: Sequence[Ball], depth: int = 0) -> bool:
    if not portion.meets(box):
        return False
    return depth == _DEEPEST or any(_may_have(half, box, depth + 1) for half in portion.halves)


def _bend(arm: GermArm) -> Value | None:
    """Return the limit of the second derivative of the ordinate by the abscissa."""
    functions = arm.germ.functions[arm.side]
    return limit_at(bending(functions) / velocity(functions)[0] ** 3, arm.germ.t, arm.side)


@remembered_by_value
def _parting(a: GermArm | None, b: GermArm | None) -> tuple[Expr, Expr] | None:
    """Return two derivatives of a graph that lies between two arms, which leave a point into one quadrant."""
    if a is None or b is None:
        return None
    slopes = sorted(dy if dx > 0 else -dy for dx, dy in (a.heading(), b.heading()) if dx)
    if len(slopes) < 2:
        return (slopes[0].expression() + a.drift(0) * a.drift(1), SR(0)) if slopes else None
    if slopes[0] != slopes[1]:
        return SR(between(*slopes)), SR(0)
    bends = sorted((own for own in map(_bend, (a, b)) if own is not None), key=as_float)
    differ = len(bends) == 2 and not same_value(*bends)
    return slopes[0].expression(), SR(between(*map(as_limit, bends)) if differ else 0)


def _part_at_ends(a: _Portion, b: _Portion) -> Iterator[bool]:
    """Yield for each knot that two portions share whether they are seen to have no other common point."""
    for i in (s.end for s in a.samples if s.end is not None):
        for j in (s.end for s in b.samples if s.end is not None):
            if a.leg.knots[i] is not None and a.leg.knots[i] is b.leg.knots[j]:
                ours, theirs = (
                    [d * (1 - 2 * e) for d in p.leg.drifts] for p, e in ((a, i), (b, j))
                )
                if ours != theirs:
                    yield True
                elif parting := _parting(a.leg.arms[i], b.leg.arms[j]):
                    yield a.side(i, *parting) * b.side(j, *parting) < 0


def _crossings(a: _Portion, b: _Portion, depth: int = 0) -> Iterator[list[Expr]]:
    """Yield the parameters of the common points inside two legs."""
    if not a.meets(b.box) or any(_part_at_ends(a, b)):
        return
    (p, q), (r, s) = a.velocity, b.velocity
    if ball_sign(p * s - q * r):
        pairs = zip(a.leg.functions, b.leg.functions, strict=True)
        gaps = [f - replaced(g, {PARAMETER: _SECOND}) for f, g in pairs]
        guess, variables = [_BALLS(own.t.center()) for own in (a, b)], (PARAMETER, _SECOND)
        found = tight_common_zero(gaps[0], gaps[1], variables, guess, ZERO_BITS)
        if found and all(
            own.samples[0].t < _INTERVALS(t) < own.samples[1].t
            for own, t in zip((a, b), found, strict=True)
        ):
            yield crossing_point(gaps[0], gaps[1], variables, found)
            return
    if depth == _DEEPEST:
        where = f"near the parameter {float(a.t.center()):.6g}"
        raise Undecided(f"two arcs touch, or run along each other, {where}")
    for first in a.halves:
        for second in b.halves:
            yield from _crossings(first, second, depth + 1)


class Tracing:
    """The legs and knots of some sheets, cut at their common points; with ``groups``, only at those between two."""

    def __init__(self, overlay: Overlay, groups: Sequence[int] = ()) -> None:
        self._overlay, self._groups = overlay, groups
        self._cuts: list[list[Expr]] = [[] for _ in overlay.sheets]
        self._found: dict[tuple[int, Same], TracingKnot] = {}
        self.knots: list[TracingKnot] = []
        self.legs: list[Leg] = []
        self._trace()
        if self._cut_at_knots():
            self._trace()
        if self._cut_at_crossings():
            self._trace()

    def _knot(self, point: Limit) -> TracingKnot:
        for knot in self.knots:
            if are_one_point(knot.point, point):
                return knot
        self.knots.append(TracingKnot(tidy(point)))
        return self.knots[-1]

    def _tie(self, sheet: int, germ: Germ) -> dict[int, TracingKnot]:
        """Add what the curve does at a germ. Return the knot of the arc on each side that has one."""
        knots: dict[int, TracingKnot] = {}
        for meeting in meetings_of([germ]):
            knot = self._found.get((sheet, Same(germ.t))) or self._knot(meeting.point)
            knot.passes += [(sheet, germ.t)] if meeting.owners else []
            knot.arms += [(sheet, arm) for arm in meeting.arms]
            knots |= {arm.side: knot for arm in meeting.arms}
        return knots

    def _trace(self) -> None:
        self.knots, self.legs = [*dict.fromkeys(self._found.values())], []
        for knot in self.knots:
            knot.passes, knot.arms = [], []
        for sheet, (across, up) in enumerate(self._overlay.monotone(self._cuts)):
            germs: list[Germ | None] = [None, *across.germs, None]
            tied = [{} if germ is None else self._tie(sheet, germ) for germ in germs]
            for i, (cell, functions) in enumerate(across.stretches):
                drifts = [across.signs[i] or 0, up.signs[i] or 0]
                if functions is None or not any(drifts):
                    continue
                limits, knots, arms = [], [], []
                for n, side in enumerate((1, -1)):
                    germ = germs[i + n]
                    limit = (
                        germ.limit(side)
                        if germ
                        else tuple(limit_at(f, cell[n], side) for f in functions)
                    )
                    if any(c is None for c in limit):
                        raise Undecided("the limit of an arc was not found")
                    far = self._knot(limit) if germ is None and is_finite_point(limit) else None
                    limits.append(limit)
                    knots.append(tied[i + n].get(side, far))
                    arms.append(germ.arms[side] if germ else None)
                self.legs.append(Leg(sheet, functions, cell, drifts, limits, knots, arms))

    def _cut_at_knots(self) -> bool:
        """Cut the legs that pass through a knot, or through the origin, where polar curves meet in numbers."""
        portions = [*map(_Portion, self.legs)]
        origin = (
            []
            if any(are_one_point(k.point, _ORIGIN) for k in self.knots)
            else [TracingKnot(_ORIGIN)]
        )
        for knot in *self.knots, *origin:
            box = [*map(_interval, knot.point)]
            near = [p.leg.sheet for p in portions if knot not in p.leg.knots and _may_have(p, box)]
            for sheet in {*near} if len(near) > (knot in origin) else ():
                self._cuts[sheet] += (g.t for g in self._overlay.windows[sheet].passes(knot.point))
        return any(self._cuts)

    def _cut_at_crossings(self) -> bool:
        for a, b in combinations(map(_Portion, self.legs), 2):
            if not self._groups or self._groups[a.leg.sheet] != self._groups[b.leg.sheet]:
                for values in _crossings(a, b):
                    knot = self._knot(tuple(value_at(f, values[0]) for f in a.leg.functions))
                    for own, t in zip((a, b), values, strict=True):
                        self._found[own.leg.sheet, Same(t)] = knot
                        self._cuts[own.leg.sheet].append(t)
        return bool(self._found)

"""
Subdividing a box until each cell is understood, after Plantinga and Vegter (2004) and Lin and Yap (2011).

A cell is empty if the function has no zero in it. If one derivative has none, the curve is a graph there, so
two points on its edges are the ends of one arc. The only other cells that are accepted hold one critical point
at which the Hessian is regular. Where a formula has a pole, a jump or an edge, a cell can only be empty.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import combinations, product
from typing import NamedTuple

from sage.misc.verbose import get_verbose, verbose
from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Undecided
from ...base.steps import OutOfSteps, spend, unmetered
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import ZERO_BITS, tight_common_zero
from ...curves.statement import Alternatives
from ...expressions.trees import Same
from ..boxes import RationalBox
from ..bracketing import ball_sign, bracketed_zero
from ..common_zeros import crossing_point
from ..numbers import Real, Root
from ..values import INTERVALS, BoxRanges, has_cases
from .functions import AXES, PlaneFunction, in_order, place_of
from .nodes import NodeStrand, branches_at
from .strands import CellStrand, Stop, ball_between, split

_FINE, _DEEPEST_ROUGH, _DEEPEST_FLAT, _DEEPEST = 12, 40, 64, 600
"""The depths from which the cells must stop multiplying; and the last at a pole, at a degenerate point, and at all."""
_ALONG_EDGE = 10


class _Tile(NamedTuple):
    """A closed cell."""

    box: RationalBox
    depth: int
    bits: int

    def halves(self, directions: Sequence[int]) -> list[_Tile]:
        sides = (
            [(low, middle := split(low, high, k)), (middle, high)]
            if k in directions
            else [(low, high)]
            for k, (low, high) in enumerate(self.box)
        )
        return [tile_of(box, self.depth + 1) for box in product(*sides)]


def tile_of(box: RationalBox, depth: int = 0) -> _Tile:
    """Return a cell, with the bits that tell its points apart."""
    ratio = max(max(-low, high) / (high - low) for low, high in box)
    lost = max(2 * depth, ratio.floor().nbits() * 2)
    return _Tile(box, depth, 64 * (1 + (lost + 40) // 64))


class _EdgeZero(NamedTuple):
    """A zero on the line on which the coordinate ``k`` has a level, in an interval on which ``f`` is monotone."""

    k: int
    level: Rational
    low: Rational
    high: Rational
    rise: int


class Paving:
    """The zeros of a function in a box, where some ``parts`` have a value and some relations may hold."""

    def __init__(
        self, function: Expr, parts: Sequence[Expr], alternatives: Alternatives, box: RationalBox
    ) -> None:
        self._function, self._parts, self._alternatives = function, parts, alternatives
        self._has_cases = any(map(has_cases, (function, *parts)))
        self.function_of = lru_cache(maxsize=None)(lambda key: PlaneFunction(key.expr))
        """It gives one object for each formula."""
        self._whole = [self.function_of(Same(f)) for f in (function, *parts)]
        self.strands: list[CellStrand] = []
        self.singular: dict[Stop, None] = {}
        self.undecided: list[RationalBox] = []
        self.doubtful: list[Stop] = []
        """The critical points that seem to lie on the curve, without a proof."""
        self._stops: dict[tuple[int, Rational], list[tuple[_EdgeZero, Stop]]] = {}
        self._critical: list[tuple[Sequence[Ball], Stop | None]] = []
        self._pave(tile_of(box))

    def on_strand(self, function: Expr, strand: CellStrand) -> PlaneFunction:
        """Return a function as it is in the cell of a strand."""
        own = BoxRanges([*map(INTERVALS, strand.cell)]).resolved(function)
        if own is None:
            raise Undecided("a formula changes its case on the curve")
        return self.function_of(Same(own))

    def _pave(self, root: _Tile) -> None:
        level, most = [root], None
        while level and (most is None or len(level) <= most):
            if get_verbose():
                verbose(f"examining {len(level)} cells at depth {level[0].depth}", level=1)
            if level[0].depth == _FINE:
                most = 4 * len(level) + 200
            following: list[_Tile] = []
            for i, tile in enumerate(level):
                try:
                    following += self._examined(tile)
                except OutOfSteps:
                    self.undecided += (own.box for own in (*level[i:], *following))
                    return
            level = following
        self.undecided += (tile.box for tile in level)

    def _divided(
        self, tile: _Tile, deepest: int, directions: Sequence[int] = (0, 1)
    ) -> list[_Tile]:
        if tile.depth < deepest:
            return tile.halves(directions)
        self.undecided.append(tile.box)
        return []

    def _examined(self, tile: _Tile) -> list[_Tile]:
        """Record what a cell holds, or else return its parts."""
        spend(20)
        cell = [ball_between(*side, tile.bits) for side in tile.box]
        place, functions = place_of(cell), self._whole
        if self._has_cases or self._alternatives != ((),):
            ranges = BoxRanges([INTERVALS(*side) for side in tile.box])
            if not ranges.may_meet(self._alternatives):
                return []
            if self._has_cases:
                formulas = [*map(ranges.resolved, (self._function, *self._parts))]
                is_smooth = all(own is not None for own in formulas)
                functions = [self.function_of(Same(own)) for own in formulas if is_smooth]
        values = [own(place) for own in functions]
        if values and ball_sign(values[0]):
            return []
        if not values or not all(value.is_finite() for value in values):
            ranges = BoxRanges([INTERVALS(*side) for side in tile.box])
            if 0 not in ranges.signs(self._function) or not all(map(ranges.of, self._parts)):
                return []
            return self._divided(tile, _DEEPEST_ROUGH)
        f, centre = functions[0], place_of([c.squash() for c in cell])
        offsets, slopes = [c - c.squash() for c in cell], [g(place) for g in f.gradient]
        if not any(map(ball_sign, slopes)):
            slopes = [g.tight(place) for g in f.gradient]
        changes = [slope * offset for slope, offset in zip(slopes, offsets, strict=True)]
        if ball_sign(f(centre) + changes[0] + changes[1]):
            return []
        sizes = [change.rad() for change in changes]
        directions = [k for k in (0, 1) if not sizes[k] * 4 < sizes[1 - k]]
        if graphs := [k for k in (0, 1) if ball_sign(slopes[1 - k])]:
            k = max(
                graphs,
                key=lambda k: (abs(slopes[1 - k]).below_abs() * offsets[1 - k].rad_as_ball()).mid(),
            )
            if self._is_graph(f, tile, cell, k, slopes):
                return []
            return self._divided(tile, _DEEPEST, directions)
        a, b, c = (h(place) for h in f.hessian)
        if not (sign := ball_sign(a * c - b**2)):
            return self._divided(tile, _DEEPEST_FLAT, directions)
        return (
            []
            if self._is_critical(f, tile, cell, sign)
            else self._divided(tile, _DEEPEST, directions)
        )

    def _edge_zeros(
        self, f: PlaneFunction, tile: _Tile, slopes: Sequence[Ball] = ()
    ) -> list[_EdgeZero] | None:
        """Return the zeros on the edges of a cell, if all are seen to be simple."""
        field, zeros = RealBallField(tile.bits), []

        @cache
        def value(x: Rational, y: Rational) -> Ball:
            return f(place_of((field(x), field(y))))

        for k in 0, 1:
            for level in tile.box[k]:
                pending = [(*tile.box[1 - k], 0)]
                while pending:
                    low, high, depth = pending.pop()
                    if not (slopes and (rise := ball_sign(slopes[1 - k]))):
                        span = ball_between(low, high, tile.bits)
                        slope = f.gradient[1 - k](place_of(in_order(k, field(level), span)))
                        rise = ball_sign(slope)
                    if rise:
                        first, last = (
                            ball_sign(value(*in_order(k, level, t))) for t in (low, high)
                        )
                        if not first * last:
                            return None
                        zeros += [_EdgeZero(k, level, low, high, rise)] if first != last else []
                        continue
                    middle = split(low, high)
                    if not ball_sign(value(*in_order(k, level, middle)) + slope * (span - middle)):
                        if depth == _ALONG_EDGE:
                            return None
                        pending += [(low, middle, depth + 1), (middle, high, depth + 1)]
        return zeros

    def _stop(self, f: PlaneFunction, zero: _EdgeZero) -> Stop:
        """Return one object for a zero, from whichever side it was found: two monotone intervals that meet have one."""
        k, level, low, high, rise = zero
        known = self._stops.setdefault((k, level), [])
        for other, stop in known:
            if other.low < high and low < other.high:
                return stop

        @cache
        def enclose(bits: int) -> Ball:
            field = RealBallField(bits + tile_of([(low, high)]).bits - 64)
            own, slope = (
                lambda t, h=h: h(place_of(in_order(k, field(level), t)))
                for h in (f, f.gradient[1 - k])
            )
            with unmetered():
                return bracketed_zero(
                    own, slope, (field(low), field(high)), rise, field.precision()
                )

        known.append((zero, stop := Stop(in_order(k, Root.rational(level), Real(enclose)))))
        return stop

    def _is_graph(
        self, f: PlaneFunction, tile: _Tile, cell: Sequence[Ball], k: int, slopes: Sequence[Ball]
    ) -> bool:
        """Record the arc in a cell in which the derivative by the other coordinate has no zero, unless it has several."""
        zeros = self._edge_zeros(f, tile, slopes)
        if zeros is None or len(zeros) > 2:
            return False
        if zeros:
            first, last = stops = [self._stop(f, zero) for zero in zeros]
            stops = stops if first.point[k].is_below(last.point[k]) else stops[::-1]
            self.strands.append(CellStrand(f, k, slopes[1 - k], stops, cell))
        return True

    def _critical_point(self, f: PlaneFunction, cell: Sequence[Ball]) -> Stop | None:
        """Return the critical point in a cell, if it lies on the curve or seems to."""
        for known, stop in self._critical:
            if all(c in side for c, side in zip(known, cell, strict=True)):
                return stop
        pair = f.gradient[0].expr, f.gradient[1].expr
        point = tight_common_zero(*pair, AXES, cell, ZERO_BITS)
        if point is None or not all(c in side for c, side in zip(point, cell, strict=True)):
            return None
        self._critical.append((point, stop := self._on_curve(f, point)))
        return stop

    def _on_curve(self, f: PlaneFunction, point: Sequence[Ball]) -> Stop | None:
        if not f(place_of(point)).contains_zero():
            return None
        # Where two factors cross, the point is singular whether or not it has a closed form.
        factors = [h for h, n in constants.factors_of(f.expr)[1:] if n > 0 and h.variables()]
        for pair in combinations(
            [h for h in factors if PlaneFunction(h)(place_of(point)).contains_zero()], 2
        ):
            own = tight_common_zero(*pair, AXES, point, ZERO_BITS)
            if own and all(a.overlaps(b) for a, b in zip(own, point, strict=True)):
                return Stop(tuple(map(Real.of, crossing_point(*pair, AXES, own))), None)
        exact = crossing_point(f.gradient[0].expr, f.gradient[1].expr, AXES, point)
        stop = Stop(tuple(map(Real.of, exact)), None)
        if not f(place_of([c.ball(2 * _DEEPEST) for c in stop.point])).contains_zero():
            return None
        if not f.is_zero_at(exact):
            self.doubtful.append(stop)
        return stop

    def _is_critical(self, f: PlaneFunction, tile: _Tile, cell: Sequence[Ball], sign: int) -> bool:
        """Record the isolated point or the node in a cell in which the determinant of the Hessian has a sign."""
        if (node := self._critical_point(f, cell)) is None:
            return False
        if sign > 0:
            self.singular[node] = None
            return True
        branches = branches_at(f, node, [high - low for low, high in tile.box])
        zeros = self._edge_zeros(f, tile) if branches else None
        if zeros is None or len(zeros) != 4:
            return False
        stops, strands = [self._stop(f, zero) for zero in zeros], []
        for branch, side in product(branches, (1, -1)):
            offsets = (
                [
                    s.point[j].ball(tile.bits) - node.point[j].ball(tile.bits)
                    for j in (branch.k, 1 - branch.k)
                ]
                for s in stops
            )
            own = [
                s
                for s, (du, dv) in zip(stops, offsets, strict=True)
                if side * du > 0 and dv / du in branch.cone
            ]
            strands += [NodeStrand(branch, side, own[0], cell)] if len(own) == 1 else []
        if len(strands) == 4:
            self.strands += strands
            self.singular[node] = None
        return len(strands) == 4

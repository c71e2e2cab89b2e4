"""The special points and the intervals of one sheet, for the parameter in one interval."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...curves.transcendental import compare_values, is_infinite
from ..kinds import HOLE, Kind, Measure
from .formula import Formula
from .germ import (
    GAUGES,
    SIDES,
    Gauge,
    Germ,
    are_one_point,
    bending,
    is_finite_point,
    squared_length,
    tidy,
)
from .items import Item, Leap, Limit, SignedSpan, Spot, Tendency, in_sequence
from .meetings import meetings_of
from .search import Cell, Endless, FactorSolver, Search
from .stretches import Cutter, Stretch, restricting_parts


class Partition(NamedTuple):
    """Stretches that cover the window, the sign of a measure on each, and the germs between them."""

    stretches: list[Stretch]
    signs: list[int | None]
    germs: list[Germ]
    search: Search

    def transitions(self) -> Iterator[tuple[Germ, int | None, int | None]]:
        """Yield each germ with the signs before and after it."""
        for germ, (before, after) in zip(self.germs, pairwise(self.signs), strict=True):
            yield germ, before, after

    def runs(self, joins: Callable[[Germ], bool]) -> list[SignedSpan]:
        """Return the greatest intervals with one sign that hold only germs which join."""
        items: list[SignedSpan] = []
        for i, ((cell, _), sign) in enumerate(zip(self.stretches, self.signs, strict=True)):
            if sign is not None:
                goes_on = i > 0 and self.signs[i - 1] == sign and joins(self.germs[i - 1])
                items.append(SignedSpan(items.pop().low if goes_on else cell.low, cell.high, sign))
        return items


class Window:
    """One sheet on an open interval whose ends are infinite, or in no way special."""

    def __init__(self, formula: Formula, cell: Cell, solver: FactorSolver) -> None:
        self.formula, self.cell, self._solver = formula, cell, solver
        self._layers: dict[Hashable, Partition | Undecided] = {}
        self.used: dict[Hashable, Search] = {}
        """The searches of the layers that were asked for since this was last cleared."""

    def _layer(self, name: Hashable, find: Callable[[Search], Partition]) -> Partition:
        """Find a layer once. A failure is kept too, since it may have taken all the steps."""
        if name not in self._layers:
            try:
                self._layers[name] = find(Search(self._solver))
            except Undecided as reason:
                self._layers[name] = reason
        if isinstance(layer := self._layers[name], Undecided):
            raise layer.with_traceback(None)
        self.used[name] = layer.search
        return layer

    def _cut(self, formulas: Sequence[Expr], search: Search) -> Partition:
        low, high = self.formula.bounds
        cutter, stretches = Cutter(search), []
        for cell in self.cell.cut(t for t in (low, high) if self.cell.holds(t)):
            if not Cell(low, high).holds(cell.sample()):
                stretches.append(Stretch(cell, None))
                continue
            for part, functions in cutter.stretches([*formulas, *self.formula.required], cell):
                stretches.append(Stretch(part, None if functions is None else functions[:2]))
        signs = [None if functions is None else 1 for _, functions in stretches]
        germs = [Germ(self.formula, *pair, True) for pair in pairwise(stretches)]
        return Partition(stretches, signs, germs, search)

    @property
    def breaks(self) -> Partition:
        """The window, cut wherever the curve may not be analytic."""
        return self._layer("breaks", partial(self._cut, self.formula.functions))

    @property
    def edges(self) -> Partition:
        """The window, cut only where the curve may have no point."""
        parts = [part for f in self.formula.functions for part in restricting_parts(f)]
        return self._layer("edges", partial(self._cut, parts))

    def signed(self, gauge: Gauge) -> Partition:
        """Return the window, cut at the breaks and at the zeros of a function."""
        breaks = self.breaks

        def find(search: Search) -> Partition:
            layer = Partition([], [], [], search)
            for i, (cell, functions) in enumerate(breaks.stretches):
                pairs = (
                    [(cell, None)] if functions is None else search.signs(gauge(functions), cell)
                )
                own = [Stretch(part, functions) for part, _ in pairs]
                layer.stretches.extend(own)
                layer.signs.extend(sign for _, sign in pairs)
                layer.germs.extend(Germ(self.formula, *pair, False) for pair in pairwise(own))
                layer.germs.extend(breaks.germs[i : i + 1])
            for germ, before, after in layer.transitions():
                germ.signs[gauge] = before, after
            return layer

        return self._layer(gauge, find)

    def refined(self, layer: Partition, cells: Sequence[Cell]) -> Partition:
        """Cut a layer further, into cells among whose ends are all its own."""
        result, i = Partition([], [], [], layer.search), 0
        for cell in cells:
            own, functions = layer.stretches[i]
            if result.stretches and compare_values(cell.low, own.high) == 0:
                result.germs.append(layer.germs[i])
                i += 1
            elif result.stretches:
                sides = result.stretches[-1], Stretch(cell, functions)
                result.germs.append(Germ(self.formula, *sides, False))
            result.stretches.append(Stretch(cell, layer.stretches[i].functions))
            result.signs.append(layer.signs[i])
        return result

    def signs(self) -> list[SignedSpan]:
        """Return the greatest intervals on which a graph is positive, negative or zero."""
        gauge = GAUGES[Measure.Y]

        def joins(germ: Germ) -> bool:
            sign = germ.signs[gauge][0]
            return germ.point is not None and constants.real_sign(germ.point[1]) == sign

        return self.signed(gauge).runs(joins)

    def variation(self, measure: Measure) -> list[SignedSpan]:
        """Return the greatest intervals on which a coordinate rises, falls or is constant."""
        return self.signed(GAUGES[measure]).runs(lambda germ: germ.is_continuous)

    def convexity(self) -> list[SignedSpan]:
        """Return the greatest intervals on which the curve is smooth, and bends one way or is straight."""
        return self.signed(bending).runs(Germ.is_smooth)

    def limits(self) -> list[Tendency]:
        """Return the breaks that an arc does not run into, with its side and its limit."""
        return [
            Tendency(germ.t, germ.t, side, tidy(germ.limit(side)))
            for germ in self.breaks.germs
            for side in germ.functions
            if side not in germ.joined
        ]

    def poles(self) -> list[Leap]:
        """Return the breaks at which a graph is unbounded."""
        items = []
        for germ in self.breaks.germs:
            limits = [germ.limit(side)[1] if side in germ.functions else None for side in SIDES]
            if any(map(is_infinite, limits)):
                items.append(Leap(germ.t, germ.t, *(y if is_infinite(y) else None for y in limits)))
        return items

    def jumps(self) -> list[Leap]:
        """Return the breaks at which a graph has two finite limits that differ."""
        items = []
        for germ in self.breaks.germs:
            limits = [*map(germ.limit, germ.functions)]
            if (
                len(limits) == 2
                and all(map(is_finite_point, limits))
                and not are_one_point(*limits)
            ):
                items.append(Leap(germ.t, germ.t, *tidy(tuple(y for _, y in limits))))
        return items

    def _layer_for(self, measure: Measure | None) -> Partition:
        if measure is not Measure.SPEED:
            return self.breaks if measure is None else self.signed(GAUGES[measure])
        with suppress(Endless):
            return self.signed(GAUGES[Measure.DX])
        # A spiral has infinitely many vertical tangents, but its speed may be seen to have no zero.
        try:
            return self.signed(GAUGES[Measure.SPEED])
        except Undecided:
            raise Endless from None

    def germs_for(self, kind: Kind) -> list[Germ]:
        """Return germs among whose points, or whose limits, are all of a kind."""
        return [
            g for g in self._layer_for(kind.measure).germs if kind is HOLE or g.point is not None
        ]

    def points(self, kind: Kind) -> list[Item]:
        """Return the points that are of a kind at one value of the parameter, and the arcs that consist of such."""
        if kind.test is None:
            assert kind.measure is not None
            return self.zeros(GAUGES[kind.measure], int(kind.measure is Measure.Y))
        meetings = (meeting for germ in self.germs_for(kind) for meeting in meetings_of([germ]))
        spots = [
            spot for meeting in meetings if kind.fits(meeting.star) for spot in meeting.spots()
        ]
        return (
            _with_null_runs(spots, self._layer_for(kind.measure)) if kind.fills_lines else [*spots]
        )

    def zeros(self, gauge: Gauge, axis: int | None = None) -> list[Item]:
        """Return the points at which a function vanishes, and the arcs along which it does. It may be an ``axis``."""
        layer, spots = self.signed(gauge), []
        for germ, before, after in layer.transitions():
            if germ.point is None or ((before, after) == (0, 0) and germ.is_continuous):
                continue
            if germ.is_crossed_by(gauge) or constants.is_zero(gauge(germ.point)):
                known = tuple(SR(0) if k == axis else c for k, c in enumerate(germ.point))
                spots.append(Spot(germ.t, germ.t, tidy(known)))
        return _with_null_runs(spots, layer)

    def passes(self, point: Limit) -> list[Germ]:
        """Return the germs that have a point or tend to it."""

        def offset(gauge: Gauge, functions: Sequence[Expr]) -> Expr:
            return gauge(functions) - gauge(point)

        for gauge in GAUGES[Measure.Y], GAUGES[Measure.X], squared_length:
            with suppress(Undecided):
                layer = self.signed(partial(offset, gauge))
                if 0 not in layer.signs:
                    own = (m for germ in layer.germs for m in meetings_of([germ]))
                    return [m.germs[0] for m in own if are_one_point(m.point, point)]
        raise Undecided("it is not known whether the curve comes back to one of its ends")


def _with_null_runs(spots: Sequence[Spot], layer: Partition) -> list[Item]:
    runs = layer.runs(lambda germ: germ.is_continuous)
    return in_sequence([*spots, *(run for run in runs if run.sign == 0)])

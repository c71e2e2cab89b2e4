"""The special points and the intervals of one sheet, for the parameter in one interval."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.shortening import recognized, simplified
from ...curves.transcendental import compare_values, is_infinite
from .formula import Formula
from .germ import (
    SIDES,
    Germ,
    Limit,
    are_one_point,
    bending,
    is_finite_point,
    squared_speed,
    velocity,
)
from .search import Cell, Endless, Search, Solver, as_float
from .stretches import Cutter, Stretch, restricting_parts

Measure: TypeAlias = Callable[[Sequence[Expr]], Expr]
"""A function of the coordinates, whose sign is wanted."""
MEASURES: dict[str, Measure] = {
    "x": lambda functions: functions[0],
    "y": lambda functions: functions[1],
    "dx": lambda functions: velocity(functions)[0],
    "dy": lambda functions: velocity(functions)[1],
    "bending": bending,
    "speed": squared_speed,
}


class Item(NamedTuple):
    """A value of the parameter, if its ends are one object, or else an interval; and what holds there."""

    low: Value
    high: Value
    facts: Data = ()

    @property
    def is_point(self) -> bool:
        """Whether it is a single value."""
        return self.low is self.high


class Layer(NamedTuple):
    """Stretches that cover the window, the sign of a measure on each, and the germs between them."""

    stretches: list[Stretch]
    signs: list[int | None]
    germs: list[Germ]
    search: Search

    def transitions(self) -> Iterator[tuple[Germ, int | None, int | None]]:
        """Yield each germ with the signs before and after it."""
        for germ, (before, after) in zip(self.germs, pairwise(self.signs), strict=True):
            yield germ, before, after

    def runs(self, joins: Callable[[Germ], bool]) -> list[Item]:
        """Return the greatest intervals with one sign that hold only germs which join."""
        items: list[Item] = []
        for i, ((cell, _), sign) in enumerate(zip(self.stretches, self.signs, strict=True)):
            if sign is not None:
                goes_on = i > 0 and self.signs[i - 1] == sign and joins(self.germs[i - 1])
                items.append(Item(items.pop().low if goes_on else cell.low, cell.high, (sign,)))
        return items


def tidy(limit: Limit) -> Limit:
    """Shorten the numbers of a point."""
    return tuple(c if c is None or is_infinite(c) else _tidy(c) for c in limit)


def _tidy(number: Expr) -> Expr:
    with suppress(Undecided):
        return SR(0) if constants.is_zero(number) else recognized(simplified(number))
    return number


def _offset(k: int, value: Expr, functions: Sequence[Expr]) -> Expr:
    return functions[k] - value


def _at(germ: Germ, point: Limit | None = None) -> Item:
    return Item(germ.t, germ.t, tidy(point or germ.point or ()))


class Window:
    """One sheet on an open interval whose ends are infinite, or in no way special."""

    def __init__(self, formula: Formula, cell: Cell, solver: Solver) -> None:
        self.formula, self.cell, self._solver = formula, cell, solver
        self._layers: dict[str, Layer | Undecided] = {}
        self.used: dict[str, Search] = {}
        """The searches of the layers that were asked for since this was last cleared."""

    def _layer(self, name: str, find: Callable[[Search], Layer]) -> Layer:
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

    def _cut(self, formulas: Sequence[Expr], search: Search) -> Layer:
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
        return Layer(stretches, signs, germs, search)

    @property
    def breaks(self) -> Layer:
        """The window, cut wherever the curve may not be analytic."""
        return self._layer("breaks", partial(self._cut, self.formula.functions))

    @property
    def edges(self) -> Layer:
        """The window, cut only where the curve may have no point."""
        parts = [part for f in self.formula.functions for part in restricting_parts(f)]
        return self._layer("edges", partial(self._cut, parts))

    def signed(self, name: str, measure: Measure | None = None) -> Layer:
        """Return the window, cut at the breaks and at the zeros of a measure."""
        breaks, function = self.breaks, measure or MEASURES[name]

        def find(search: Search) -> Layer:
            layer = Layer([], [], [], search)
            for i, (cell, functions) in enumerate(breaks.stretches):
                pairs = (
                    [(cell, None)] if functions is None else search.signs(function(functions), cell)
                )
                own = [Stretch(part, functions) for part, _ in pairs]
                layer.stretches.extend(own)
                layer.signs.extend(sign for _, sign in pairs)
                layer.germs.extend(Germ(self.formula, *pair, False) for pair in pairwise(own))
                layer.germs.extend(breaks.germs[i : i + 1])
            return layer

        return self._layer(name, find)

    def refined(self, layer: Layer, cells: Sequence[Cell]) -> Layer:
        """Cut a layer further, into cells among whose ends are all its own."""
        result, i = Layer([], [], [], layer.search), 0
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

    def variation(self, name: str) -> list[Item]:
        """Return the greatest intervals on which a coordinate rises, falls or is constant."""
        return self.signed(name).runs(lambda germ: germ.is_continuous)

    def convexity(self) -> list[Item]:
        """Return the greatest intervals on which the curve is smooth, and bends one way or is straight."""
        return self.signed("bending").runs(Germ.is_smooth)

    def limits(self) -> list[Item]:
        """Return the breaks that an arc does not run into, with its side and its limit."""
        return [
            Item(germ.t, germ.t, (side, *tidy(germ.limit(side))))
            for germ in self.breaks.germs
            for side in germ.functions
            if side not in germ.joined
        ]

    def poles(self) -> list[Item]:
        """Return the breaks at which a graph is unbounded, with the infinite limit on each side, or 0."""
        items = []
        for germ in self.breaks.germs:
            limits = [germ.limit(side)[1] if side in germ.functions else None for side in SIDES]
            if any(map(is_infinite, limits)):
                facts = tuple(limit if is_infinite(limit) else 0 for limit in limits)
                items.append(Item(germ.t, germ.t, facts))
        return items

    def jumps(self) -> list[Item]:
        """Return the breaks at which a graph has two finite limits that differ, with those."""
        items = []
        for germ in self.breaks.germs:
            limits = [*map(germ.limit, germ.functions)]
            if (
                len(limits) == 2
                and all(map(is_finite_point, limits))
                and not are_one_point(*limits)
            ):
                items.append(Item(germ.t, germ.t, tidy(tuple(y for _, y in limits))))
        return items

    def holes(self) -> list[Item]:
        """Return the points that an arc tends to, but does not run into."""
        items = []
        for germ in self.breaks.germs:
            limits = [germ.limit(side) for side in germ.functions if side not in germ.joined]
            points = [p for p in limits if is_finite_point(p)]
            is_double = len(points) == 2 and are_one_point(*points)
            items += [_at(germ, point) for point in (points[:1] if is_double else points)]
        return items

    def is_seen_to_hold(self, point: Sequence[Expr]) -> bool:
        """Return whether some value of the parameter is proved to give a point."""
        for k in 0, 1:
            with suppress(Undecided):
                level = self.zeros(f"{k} at {point[k]}", partial(_offset, k, point[k]))
                if all(item.is_point for item in level):
                    return any(are_one_point(item.facts, tuple(point)) for item in level)
        with suppress(Undecided):
            return any(g.point and are_one_point(g.point, tuple(point)) for g in self.breaks.germs)
        return False

    @property
    def halts(self) -> Layer:
        """The window, cut at the breaks and wherever the curve may come to rest."""
        with suppress(Endless):
            return self.signed("dx")
        # A spiral has infinitely many vertical tangents, but its speed may be seen to have no zero.
        try:
            return self.signed("speed")
        except Undecided:
            raise Endless from None

    def chosen(self, layer: Layer, holds: Callable[[Germ], bool]) -> list[Item]:
        """Return the points of the curve, between the stretches of a layer, that pass a test."""
        return [_at(germ) for germ in layer.germs if germ.point is not None and holds(germ)]

    def extrema(self, sign: int) -> list[Item]:
        """Return the points before which the ordinate moves with this sign, and after which with the other."""
        return [
            _at(germ)
            for germ, before, after in self.signed("dy").transitions()
            if (before, after) == (sign, -sign) and germ.is_continuous and not germ.retraces()
        ]

    def inflections(self) -> list[Item]:
        """Return the points with a tangent at which the curvature changes its sign."""
        return [
            _at(germ)
            for germ, before, after in self.signed("bending").transitions()
            if {before, after} == {1, -1} and germ.is_smooth()
        ]

    def tangents(self, k: int) -> list[Item]:
        """Return the points, and the straight arcs, at which the tangent is parallel to the axis of a coordinate."""
        layer = self.signed("dx" if k else "dy")
        points = [
            _at(germ)
            for germ, before, after in layer.transitions()
            if germ.point is not None and 0 not in (before, after)
            if (_is_crossed(germ, before, after) and germ.is_regular) or germ.has_tangent_along(k)
        ]
        return _with_null_runs(points, layer)

    def zeros(self, name: str, measure: Measure | None = None) -> list[Item]:
        """Return the points of the curve at which a measure vanishes, and the arcs along which it does."""
        layer, function = self.signed(name, measure), measure or MEASURES[name]
        points = []
        for germ, before, after in layer.transitions():
            if germ.point is None or ((before, after) == (0, 0) and germ.is_continuous):
                continue
            if _is_crossed(germ, before, after) or constants.is_zero(function(germ.point)):
                known = (
                    SR(0) if name == axis else c for axis, c in zip("xy", germ.point, strict=True)
                )
                points.append(_at(germ, tuple(known)))
        return _with_null_runs(points, layer)


def _is_crossed(germ: Germ, before: int | None, after: int | None) -> bool:
    """A change of sign proves the zero of an analytic function, where no identity might."""
    return {before, after} == {1, -1} and not germ.is_break


def _with_null_runs(points: list[Item], layer: Layer) -> list[Item]:
    runs = layer.runs(lambda germ: germ.is_continuous)
    return in_sequence([*points, *(Item(low, high) for low, high, (sign,) in runs if sign == 0)])


def in_sequence(items: Sequence[Item]) -> list[Item]:
    """Sort items from left to right."""
    return sorted(items, key=lambda item: (as_float(item.low), as_float(item.high)))

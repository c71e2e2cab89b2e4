"""
All sheets of a curve on one window.

A function or a parametrization is one sheet. An equation has one for each of its solutions.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cmp_to_key
from itertools import combinations, groupby
from typing import NamedTuple

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...curves.transcendental import PARAMETER, compare_values, same_value
from .formula import Formula
from .germ import Germ, are_one_point
from .junctions import LOCAL_KINDS, Junction, is_of_kind, junctions_of
from .lists import LISTS, OF_ONE_SHEET, clipped
from .search import Cell, Search, Solver, as_float
from .window import Item, Layer, Measure, Window, in_sequence, tidy


class Guide(NamedTuple):
    """An asymptote: its equation, and a test that a solution of that lies on its arc."""

    measure: Measure
    is_traced: Callable[[Sequence[Expr]], bool]


def _gap(a: Formula, b: Formula) -> Formula:
    """Return the difference of two graphs, where both have a point."""
    required = a.functions[1], *a.required, b.functions[1], *b.required
    return Formula((PARAMETER, a.functions[1] - b.functions[1]), required, a.bounds)


def _merged(first: Sequence[Expr], others: Iterable[Expr]) -> list[Expr]:
    """Put more numbers among some that are in order."""
    places, key = list(first), cmp_to_key(compare_values)
    for t in others:
        i = bisect_left(places, key(t), key=key)
        if i == len(places) or not same_value(places[i], t):
            places.insert(i, t)
    return places


def _distinct(items: Iterable[Item]) -> list[Item]:
    """Sort points and arcs, and drop those that come twice."""
    kept, level = list[Item](), list[Item]()
    for item in sorted(items, key=lambda item: [*map(as_float, (*item[:2], *item.facts))]):
        if item.is_point:
            level = level if level and same_value(level[0].low, item.low) else []
            if any(are_one_point(item.facts, other.facts) for other in level):
                continue
            level.append(item)
        elif kept and all(map(same_value, kept[-1][:2], item[:2])):
            continue
        kept.append(item)
    return kept


def _lies_on(point: Item, sheet: Formula, arc: Item) -> bool:
    """Decide whether a sheet has a point within an interval, or at an end of it."""
    own = sheet.point_at(point.low) if clipped([point], arc.low, arc.high) else None
    return own is not None and are_one_point(own, point.facts)


class Overlay:
    """A window for each sheet. Unless it is the ``whole`` line itself, that tells where the curve closes."""

    def __init__(
        self, sheets: Sequence[Formula], cell: Cell, solver: Solver, whole: Overlay | None = None
    ) -> None:
        self.sheets, self.cell, self._whole = sheets, cell, whole or self
        self.windows = [Window(sheet, cell, solver) for sheet in sheets]
        pairs = combinations(sheets, 2) if sheets[0].is_graph else ()
        self._gaps = [Window(_gap(*pair), cell, solver) for pair in pairs]

    @property
    def only(self) -> Window:
        """The window of a curve that is one sheet."""
        if len(self.windows) > 1:
            raise Undecided("the curve has several arcs for one value of its parameter")
        return self.windows[0]

    def take_searches(self) -> list[tuple[str, Search]]:
        """Return the searches that were used since the last call, each with the name of its layer."""
        used: list[tuple[str, Search]] = []
        for window in *self.windows, *self._gaps:
            used += window.used.items()
            window.used.clear()
        return used

    def breaks(self) -> list[Layer]:
        """Return the breaks of each sheet."""
        return [window.breaks for window in self.windows]

    def _aligned(self, layers: Sequence[Layer], more: Iterable[Expr] = ()) -> list[Layer]:
        """Cut a layer of each sheet wherever one of them is cut, and at more places."""
        first, *others = ([germ.t for germ in layer.germs] for layer in layers)
        cells = self.cell.cut(_merged(first, [*(t for own in others for t in own), *more]))
        return [w.refined(layer, cells) for w, layer in zip(self.windows, layers, strict=True)]

    def apart(self, layers: Sequence[Layer]) -> list[Layer]:
        """Cut a layer of each sheet at the same places, so that graphs meet nowhere else."""
        gaps = [gap.signed("y") for gap in self._gaps]
        if any(0 in layer.signs for layer in gaps):
            raise Undecided("two solutions of the equation share an arc")
        return self._aligned(layers, (germ.t for layer in gaps for germ in layer.germs))

    def _columns(self) -> list[list[Germ]]:
        """Return the germs with a point or an arc, for each place at which there are any."""
        columns = zip(*(layer.germs for layer in self.apart(self.breaks())), strict=True)
        present = ([g for g in column if g.functions or g.point] for column in columns)
        return [*filter(None, present)]

    def _seam(self) -> list[Germ]:
        """Return the germs at the first and the last value of the parameter, if there are such values."""
        if not self.sheets[0].is_graph:
            with suppress(Undecided):
                outer = (layer.stretches[i] for layer in self._whole.breaks() for i in (0, -1))
                if all(stretch.functions is None for stretch in outer):
                    columns = self._whole._columns()
                    return columns[0] + columns[-1] if len(columns) > 1 else []
        return []

    def _junctions(self) -> list[Junction]:
        seam = self._seam()
        inner = (c for c in self._columns() if not any(same_value(c[0].t, g.t) for g in seam))
        return [j for germs in (seam, *inner) if len(germs) > 1 for j in junctions_of(germs)]

    def _domain(self, is_wanted: bool) -> list[Item]:
        """Return the intervals on which the curve has points, or has none, with which ends belong to them."""
        layers = self._aligned([window.edges for window in self.windows])
        parts = []
        for i, (cell, _) in enumerate(layers[0].stretches):
            if i > 0:
                has_point = any(layer.germs[i - 1].point is not None for layer in layers)
                parts.append((Item(cell.low, cell.low, (True, True)), has_point))
            has_arc = any(layer.signs[i] is not None for layer in layers)
            parts.append((Item(*cell, (False, False)), has_arc))
        items = []
        for has_points, group in groupby(parts, key=lambda part: part[1]):
            run = [item for item, _ in group]
            if has_points == is_wanted:
                items.append(Item(run[0].low, run[-1].high, (run[0].facts[0], run[-1].facts[1])))
        return items

    def points_at(self, t: Expr) -> list[Item]:
        """Return the points at one value of the parameter."""
        points = (sheet.point_at(t) for sheet in self.sheets)
        return _distinct(Item(t, t, tidy(point)) for point in points if point is not None)

    def crossings(self, asymptotes: Sequence[Guide]) -> list[Item]:
        """Return the points on some asymptotes, and on graphs also those at the poles."""
        items = []
        for i, (measure, is_traced) in enumerate(asymptotes):
            found = [
                (w.formula, z) for w in self.windows for z in w.zeros(f"asymptote {i}", measure)
            ]
            along = [(sheet, item) for sheet, item in found if not item.is_point]
            points = (item for _, item in found if item.is_point and is_traced(item.facts))
            items += [p for p in points if not any(_lies_on(p, *arc) for arc in along)]
        if self.sheets[0].is_graph:
            items += [item for pole in self.items("poles") for item in self.points_at(pole.low)]
        return _distinct(items)

    def items(self, name: str) -> list[Item]:
        """Return one list, for the whole curve."""
        if name in ("domain", "excluded"):
            return self._domain(name == "domain")
        if name in OF_ONE_SHEET:
            return LISTS[name](self.only)
        items = [item for window in self.windows for item in LISTS[name](window)]
        if name in ("limits", "poles"):
            return in_sequence(items)
        if name in LOCAL_KINDS:
            for junction in self._junctions():
                items = [item for item in items if not junction.holds(item)]
                if is_of_kind(junction, name):
                    items += junction.items()
        if name == "hole" and not self.sheets[0].is_graph:
            # The curve may come by at another value of its parameter.
            windows = self.windows if self._whole is self else [*self._whole.windows, *self.windows]
            items = [i for i in items if not any(w.is_seen_to_hold(i.facts) for w in windows)]
        return _distinct(items)

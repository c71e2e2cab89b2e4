"""
All sheets of a curve on one window.

A function or a parametrization is one sheet. An equation has one for each of its solutions.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cmp_to_key
from itertools import chain, combinations, groupby
from typing import NamedTuple

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...curves.transcendental import PARAMETER, compare_values, same_value
from ..kinds import ENDPOINT, HOLE, ISOLATED, Kind, Measure
from .formula import Formula, period_by_form
from .germ import CHANGES, GAUGES, Gauge, Germ, are_one_point, tidy
from .items import Item, Leap, Limit, Span, Spot, Tendency, clipped, in_sequence
from .meetings import Meeting, meetings_of
from .search import Cell, FactorSolver, Search, as_float
from .window import Partition, Window


class Guide(NamedTuple):
    """An asymptote: its equation, and a test that a solution of that lies on its arc."""

    gauge: Gauge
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
    kept, level = list[Item](), list[Spot]()
    for item in sorted(
        items, key=lambda item: [*map(as_float, (item.low, item.high, *item.said()))]
    ):
        if isinstance(item, Spot):
            level = level if level and same_value(level[0].low, item.low) else []
            if any(are_one_point(item.point, other.point) for other in level):
                continue
            level.append(item)
        elif kept and same_value(kept[-1].low, item.low) and same_value(kept[-1].high, item.high):
            continue
        kept.append(item)
    return kept


def _lies_on(spot: Spot, sheet: Formula, arc: Item) -> bool:
    """Decide whether a sheet has a point within an interval, or at an end of it."""
    own = sheet.point_at(spot.low) if clipped([spot], arc.low, arc.high) else None
    return own is not None and are_one_point(own, spot.point)


class Overlay:
    """A window for each sheet. Unless it is the ``whole`` line itself, that tells where the curve closes."""

    def __init__(
        self,
        sheets: Sequence[Formula],
        cell: Cell,
        solver: FactorSolver,
        whole: Overlay | None = None,
    ) -> None:
        self.sheets, self.cell, self._whole, self._solver = sheets, cell, whole or self, solver
        self.windows = [Window(sheet, cell, solver) for sheet in sheets]
        pairs = combinations(sheets, 2) if all(sheet.is_graph for sheet in sheets) else ()
        self._gaps = [Window(_gap(*pair), cell, solver) for pair in pairs]

    @property
    def only(self) -> Window:
        """The window of a curve that is one sheet."""
        if len(self.windows) > 1:
            raise Undecided("the curve has several arcs for one value of its parameter")
        return self.windows[0]

    def take_searches(self) -> list[tuple[Hashable, Search]]:
        """Return the searches that were used since the last call, each with the name of its layer."""
        used: list[tuple[Hashable, Search]] = []
        for window in *self.windows, *self._gaps:
            used += window.used.items()
            window.used.clear()
        return used

    def breaks(self) -> list[Partition]:
        """Return the breaks of each sheet."""
        return [window.breaks for window in self.windows]

    def _aligned(self, layers: Sequence[Partition], more: Iterable[Expr] = ()) -> list[Partition]:
        """Cut a layer of each sheet wherever one of them is cut, and at more places."""
        first, *others = ([germ.t for germ in layer.germs] for layer in layers)
        cells = self.cell.cut(_merged(first, [*(t for own in others for t in own), *more]))
        return [w.refined(layer, cells) for w, layer in zip(self.windows, layers, strict=True)]

    def monotone(self, more: Sequence[Sequence[Expr]]) -> list[list[Partition]]:
        """Return the signs of the two derivatives of each sheet, on cells that are cut at ``more`` places too."""
        result = []
        for window, own in zip(self.windows, more, strict=True):
            across, up = layers = [window.signed(GAUGES[measure]) for measure in CHANGES]
            places = _merged([germ.t for germ in across.germs], [*(g.t for g in up.germs), *own])
            cells = self.cell.cut(places or [SR(0)])
            result.append([window.refined(layer, cells) for layer in layers])
        return result

    def apart(
        self, layers: Sequence[Partition], more: Iterable[Expr] = (), may_share: bool = False
    ) -> list[Partition]:
        """Cut a layer of each sheet at the same places, so that graphs meet nowhere else; and at ``more``."""
        gaps = [gap.signed(GAUGES[Measure.Y]) for gap in self._gaps]
        if not may_share and any(0 in layer.signs for layer in gaps):
            raise Undecided("two solutions of the equation share an arc")
        return self._aligned(layers, [*(germ.t for layer in gaps for germ in layer.germs), *more])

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

    def passes(self, point: Limit, t: Expr | None = None) -> list[Germ]:
        """Return all germs of a parametrization that have a point or tend to it, as that at ``t`` does."""
        try:
            return [germ for window in self._whole.windows for germ in window.passes(point)]
        except Undecided:
            first, *others = self.sheets
            own = (stretch.functions or () for stretch in self.windows[0].breaks.stretches)
            if (period := period_by_form(chain(*own))) is None or t is None or others:
                raise
            around = Cell(t - period * 1010 / 1009, t + period * 1010 / 1009)
            germs = Window(first, around, self._solver).passes(point)
            # Under a condition that does not repeat, one period can only show that the curve runs through.
            if period_by_form([*first.functions, *first.required]) is None and not any(
                germ.is_continuous for germ in germs
            ):
                raise
            return germs

    def reaches(self, point: Limit, t: Expr | None = None) -> bool:
        """Decide whether a parametrization has a point that it tends to. This window is tried first."""

        def has_it(germs: Iterable[Germ]) -> bool:
            return any(
                germ.point is not None and are_one_point(germ.point, point) for germ in germs
            )

        with suppress(Undecided):
            if self is not self._whole and any(
                has_it(window.passes(point)) for window in self.windows
            ):
                return True
        return has_it(self.passes(point, t))

    def _shared(self) -> list[Meeting]:
        """Return the points that several sheets share, or at which several arcs of a parametrization stop."""
        columns = self._columns()
        if self.sheets[0].is_graph:
            groups = columns
        else:
            seam = [g for g in self._seam() if not self.cell.holds(g.t)]
            loose = [g for column in columns for g in column if not g.is_continuous]
            groups = [[*seam, *loose]]
        return [
            m for germs in groups if len(germs) > 1 for m in meetings_of(germs) if len(m.germs) > 1
        ]

    def _stands(self, kind: Kind, item: Item) -> bool:
        """Decide whether a loose end is one still, when all that the curve does elsewhere is seen."""
        if (
            self.sheets[0].is_graph
            or kind not in (HOLE, ENDPOINT, ISOLATED)
            or not isinstance(item, Spot)
        ):
            return True
        if kind is HOLE:
            return not self.reaches(item.point, item.low)
        meetings = meetings_of(self.passes(item.point, item.low))
        return any(are_one_point(m.point, item.point) and kind.fits(m.star) for m in meetings)

    def points(self, kind: Kind) -> list[Item]:
        """Return the points of a kind, and the arcs that consist of such."""
        items = [item for window in self.windows for item in window.points(kind)]
        for meeting in self._shared() if kind.test else ():
            items = [item for item in items if not meeting.holds(item)]
            if kind.fits(meeting.star):
                items += [spot for spot in meeting.spots() if self.cell.holds(spot.low)]
        return _distinct(item for item in items if self._stands(kind, item))

    def domain(self, is_wanted: bool = True) -> list[Span]:
        """Return the intervals on which the curve has points, or else those on which it has none."""
        layers = self._aligned([window.edges for window in self.windows])
        parts = []
        for i, (cell, _) in enumerate(layers[0].stretches):
            if i > 0:
                has_point = any(layer.germs[i - 1].point is not None for layer in layers)
                parts.append((Span(cell.low, cell.low, True, True), has_point))
            has_arc = any(layer.signs[i] is not None for layer in layers)
            parts.append((Span(*cell, False, False), has_arc))
        items = []
        for has_points, group in groupby(parts, key=lambda part: part[1]):
            run = [item for item, _ in group]
            if has_points == is_wanted:
                items.append(Span(run[0].low, run[-1].high, run[0].has_low, run[-1].has_high))
        return items

    def limits(self) -> list[Tendency]:
        """Return the breaks that an arc does not run into."""
        return in_sequence([item for window in self.windows for item in window.limits()])

    def poles(self) -> list[Leap]:
        """Return the breaks at which a graph is unbounded."""
        return in_sequence([item for window in self.windows for item in window.poles()])

    def points_at(self, t: Expr) -> list[Item]:
        """Return the points at one value of the parameter."""
        points = (sheet.point_at(t) for sheet in self.sheets)
        return _distinct(Spot(t, t, tidy(point)) for point in points if point is not None)

    def crossings(self, asymptotes: Sequence[Guide]) -> list[Item]:
        """Return the points on some asymptotes, and on graphs also those at the poles."""
        items: list[Item] = []
        for gauge, is_traced in asymptotes:
            found = [(w.formula, zero) for w in self.windows for zero in w.zeros(gauge)]
            along = [(sheet, item) for sheet, item in found if not item.is_point]
            spots = (item for _, item in found if isinstance(item, Spot) and is_traced(item.point))
            items += [p for p in spots if not any(_lies_on(p, *arc) for arc in along)]
        if self.sheets[0].is_graph:
            items += [item for pole in self.poles() for item in self.points_at(pole.low)]
        return _distinct(items)

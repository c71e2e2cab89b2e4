"""The windows on which a curve is studied: the whole line, some periods, or a range around its breaks."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from math import ceil, floor, log2, log10

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Rational, Value
from ...base.refusals import Undecided
from ...curves.transcendental import (
    WHOLE_LINE,
    TranscendentalCurve,
    is_infinite,
)
from ...expressions.trees import kind, parts_of, subexpressions
from ...infinity.findings import identity_of
from ...univariate.expansion.elementary import PreparedArc, prepared
from . import tails
from .formula import period_by_form, period_of_sheets, sheets_of
from .overlay import Overlay
from .search import Cell, FactorSolver, as_float

_MARGIN = 7
"""How far beyond the breaks a list goes that has no closed form, unless it has waves or steps."""
_STEPS_SHOWN = 3
_MOST_PERIODS = 60
_OFFSET = QQ(1) / 1009


class Reach:
    """The windows of one curve. They share what is known of its zeros."""

    def __init__(self, curve: TranscendentalCurve) -> None:
        self._curve, self.sheets = curve, sheets_of(curve)
        ends = sorted((end for sheet in self.sheets for end in sheet.bounds), key=as_float)
        self._finite_ends = [end for end in ends if not is_infinite(end)]
        self._solver = FactorSolver((ends[0], ends[-1]))
        self.whole = Overlay(self.sheets, Cell(*WHOLE_LINE), self._solver)
        self._window = cache(self._new_window)
        self._last: tuple[Data, Overlay] | None = None

    def around(self, low: Value, high: Value) -> Overlay:
        """Return a window that is just wider than an interval."""
        key = identity_of(low), identity_of(high)
        # Several questions are often asked of one range, and share most of their work.
        if self._last is None or self._last[0] != key:
            sizes = [abs(as_float(end)) for end in (low, high) if not is_infinite(end)]
            least = min([1.0, *filter(None, [as_float(high) - as_float(low), *sizes])])
            margin = QQ(2) ** floor(log2(least)) * _OFFSET**2
            start = low if is_infinite(low) else low - margin
            stop = high if is_infinite(high) else high + margin
            cell = Cell(start, stop)
            self._last = key, Overlay(self.sheets, cell, self._solver.within(cell), self.whole)
        return self._last[1]

    def _new_window(self, low: Rational, high: Rational, unit: Rational) -> Overlay:
        ends = (low - _OFFSET) * unit, (high + _OFFSET) * unit
        return Overlay(self.sheets, Cell(*map(SR, ends)), self._solver, self.whole)

    @cached_property
    def arcs(self) -> list[PreparedArc]:
        """The pieces of the curve, ready to be expanded."""
        return [prepared(piece, True) for piece in self._curve.real_pieces]

    @cached_property
    def period(self) -> Expr | None:
        """Some period that the form shows."""
        return period_of_sheets(self.sheets)

    def _repetition(self, window: Overlay) -> tails.Repetition | None:
        """Return how the things repeat that were last asked of a window."""
        used = window.take_searches()
        searches = [search for _, search in used]
        if any(search.has_steps for search in searches):
            return None
        factors = [factor for search in searches for factor in search.factors.values()]
        if any(name == "breaks" for name, _ in used):
            if (envelopes := tails.envelopes(self.arcs)) is None:
                return None
            factors += envelopes
        found = tails.repetition(factors, self._solver)
        sizes = [abs(as_float(end)) for end in self._finite_ends]
        return found and found._replace(extent=max([found.extent, *sizes]))

    def periods(self, period: Expr, count: int) -> Overlay:
        """Return a window of at least so many periods on each side. Its ends are rational."""
        unit = QQ(2) ** floor(log2(as_float(period)) - 3)
        reach = ceil(count * as_float(period) / unit)
        return self._window(-reach, reach, unit)

    def repeating_window(self, ask: Callable[[Overlay], object]) -> tuple[Overlay, Expr] | None:
        """Return a window beyond which something repeats, with the period, if there is one."""
        if self.period is not None:
            return self.periods(self.period, 2), self.period
        window = self.usual_window
        for _ in range(3):
            window.take_searches()
            ask(window)
            if (found := self._repetition(window)) is None:
                return None
            size = as_float(found.period)
            if (
                min(-as_float(window.cell.low), as_float(window.cell.high))
                > found.extent + 2 * size
            ):
                return window, found.period
            if found.extent > _MOST_PERIODS * size:
                return None
            window = self.periods(found.period, 2 + ceil(found.extent / size))
        return None

    def _margin(self) -> Rational:
        """Return how far beyond the breaks to look: about as far as the fastest wave takes to repeat."""
        parts = [part for arc in self.arcs for f in arc.functions for part in subexpressions(f)]
        waves = (period_by_form([part]) for part in parts if kind(part) in ("sin", "cos"))
        steps = (
            period_by_form([part - parts_of(part)[0]]) for part in parts if kind(part) == "floor"
        )
        lengths = [as_float(period) for period in waves if period is not None]
        lengths += [_STEPS_SHOWN * as_float(period) for period in steps if period is not None]
        shortest = min(lengths, default=_MARGIN)
        unit = QQ(10) ** floor(log10(shortest))
        return ceil(shortest / unit) * unit

    @cached_property
    def usual_ends(self) -> tuple[Rational, Rational, Rational]:
        """The range of a list that has no closed form, and the unit of which its ends are multiples."""
        breaks = self._finite_ends
        with suppress(Undecided):
            breaks = [germ.t for layer in self.whole.breaks() for germ in layer.germs]
        margin = self._margin()
        unit = QQ(10) ** floor(log10(margin))
        places = [as_float(t) / unit for t in breaks] or [0.0]
        return floor(min(places)) * unit - margin, ceil(max(places)) * unit + margin, unit

    @property
    def usual_window(self) -> Overlay:
        """The window for a list that has no closed form."""
        low, high, unit = self.usual_ends
        return self._window(low / unit, high / unit, unit)

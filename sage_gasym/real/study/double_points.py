"""The junctions of a parametrized curve: on the whole line, on one period, or for a range of its parameter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Value
from ...base.limits import limit_at_least
from ...base.refusals import Undecided
from ...base.steps import Share
from ...coefficients.symbolic.enclosures import enclose
from ...curves.transcendental import WHOLE_LINE, is_below, is_infinite
from ...infinity.findings import identity_of
from ..kinds import Measure
from ..loci import Locus, Mark, from_left_to_right
from ..numbers import Real, bounds
from ..ranges import Extent
from .formula import Formula
from .germ import GAUGES, Gauge, is_finite_point, squared_length, velocity
from .overlay import Overlay
from .properties import PERIOD
from .questions import VARIATIONS, Question
from .search import Cell, Endless, FactorSolver, as_float
from .study import Study, guarded_work
from .tracing import Tracing


def within(sheet: Formula, low: Value, high: Value) -> Formula:
    """Keep a sheet to a closed interval."""
    first, last = sheet.bounds
    return sheet._replace(
        bounds=(low if is_below(first, low) else first, high if is_below(high, last) else last)
    )


def overlay_of(sheets: Sequence[Formula]) -> Overlay:
    """Return the whole of some sheets."""
    ends = sorted((end for sheet in sheets for end in sheet.bounds), key=as_float)
    return Overlay(sheets, Cell(*WHOLE_LINE), FactorSolver((ends[0], ends[-1])))


def closing_period(study: Study) -> Expr | None:
    """Return a period after which a parametrized curve comes back."""
    is_traced = study.is_one_sheet and not study.is_over_abscissa
    return next(iter(study.overall(PERIOD).items), None) if is_traced else None


def _recession(functions: Sequence[Expr]) -> Expr:
    return velocity([squared_length(functions)])[0]


_RECESSION = Question(
    "the variation of the radius",
    lambda o: o.only.signed(_recession).runs(lambda g: g.is_continuous),
)


def _excess(gauge: Gauge, most: Expr, functions: Sequence[Expr]) -> Expr:
    return gauge(functions) - most


def _deficit(gauge: Gauge, most: Expr, functions: Sequence[Expr]) -> Expr:
    return -gauge(functions) - most


def range_near(study: Study, part: Overlay) -> tuple[Value, Value]:
    """Return an interval of the parameter outside which a curve does not meet a bounded part of any curve."""
    sizes = [QQ(0)]
    for across, _ in part.monotone([[] for _ in part.sheets]):
        for germ in across.germs:
            for limit in filter(None, [germ.point, *map(germ.limit, germ.functions)]):
                if not is_finite_point(limit):
                    raise Endless
                sizes += (bounds(abs(enclose(c, 64)))[1] for c in limit)
    most = SR((max(sizes) * 8).ceil() + 1) / 8
    gauges = [partial(_excess, squared_length, 2 * most**2)]
    gauges += (
        partial(f, GAUGES[m], most) for m in (Measure.X, Measure.Y) for f in (_excess, _deficit)
    )
    ends = []
    for i, side in (0, -1), (-1, 1):
        for gauge in gauges:
            with suppress(Undecided):
                layers = [window.signed(gauge) for window in study.reach.whole.windows]
                if all(layer.signs[i] in (None, 1) for layer in layers):
                    places = (side * as_float(g.t) for layer in layers for g in layer.germs)
                    last = max(places, default=0)
                    ends.append(side * (SR(QQ(int(last * 16) + 2) / 16) + SR(1) / 1009))
                    break
        else:
            raise Undecided(
                "it is not known whether the curve comes back from far values of its parameter"
            )
    return ends[0], ends[1]


class DoublePoints:
    """Where a curve with a parameter has more than two arms."""

    def __init__(self, study: Study, steps: int) -> None:
        self._study, self._steps = study, steps
        self._whole: Tracing | Undecided | None = None
        self._loci: dict[Data, Locus] = {}

    @contextmanager
    def _work(self) -> Iterator[None]:
        with limit_at_least("steps", self._steps), guarded_work(Share.DOUBLE_POINTS):
            yield

    @cached_property
    def overlay(self) -> Overlay:
        """The whole curve, on one period if it has one."""
        period, overlay = closing_period(self._study), self._study.reach.whole
        return overlay if period is None else overlay_of([within(overlay.sheets[0], SR(0), period)])

    def whole(self) -> Tracing:
        """Return the curve cut at its double points, or raise :class:`Endless`."""
        if self._whole is None:
            overlay = self.overlay
            try:
                with self._work():
                    self._whole = Tracing(overlay)
            except Undecided as reason:
                self._whole = reason
        if isinstance(self._whole, Undecided):
            raise self._whole.with_traceback(None)
        return self._whole

    def _is_monotone(self) -> bool:
        """Return whether a coordinate, or the distance from the origin, is seen to move one way throughout."""
        listings = (self._study.listing(own) for own in (*VARIATIONS, _RECESSION))
        steady = (own.is_finite and len(own.items) == 1 and own.items[0].sign for own in listings)
        return self._study.is_one_sheet and any(steady)

    def _marks(self, tracing: Tracing, extent: Extent) -> list[Mark]:
        period, marks = closing_period(self._study), []

        def is_within(t: Expr) -> bool:
            if period is None or is_infinite(extent.low) or is_infinite(extent.high):
                return period is not None or extent.holds(Real.of(t))
            k = int(as_float((extent.low - t) / period) // 1)
            return any(extent.holds(Real.of(t + j * period)) for j in range(k - 1, k + 3))

        for knot in tracing.knots:
            values = [t for _, t in knot.passes if t is not period]
            if len(knot.arms) > 2 and any(map(is_within, values)):
                marks.append(Mark(tuple(map(Real.of, knot.point)), sorted(map(Real.of, values))))
        return from_left_to_right(marks)

    def _near(self, extent: Extent) -> list[Mark]:
        sheets = self._study.sheets
        with self._work():
            margin = SR(1) / 1009
            part = overlay_of(
                [within(s, extent.low - margin, extent.high + margin) for s in sheets]
            )
            ends = range_near(self._study, part)
            return self._marks(Tracing(overlay_of([within(s, *ends) for s in sheets])), extent)

    def _found(self, extent: Extent) -> Locus:
        if self._is_monotone():
            return Locus()
        with suppress(Endless):
            return Locus(self._marks(self.whole(), extent))
        if extent.is_whole():
            usual = Extent(*map(SR, self._study.reach.usual_ends[:2]))
            return Locus(self._near(usual), searched=usual)
        return (
            Locus(searched=extent) if any(map(is_infinite, extent)) else Locus(self._near(extent))
        )

    def within(self, extent: Extent) -> Locus:
        """Return the junctions that have a parameter in a range."""
        key = identity_of(extent.low), identity_of(extent.high)
        if key not in self._loci:
            try:
                self._loci[key] = self._found(extent)
            except Undecided as reason:
                self._loci[key] = Locus(failure=self._study.in_own_letters(reason))
        return self._loci[key]

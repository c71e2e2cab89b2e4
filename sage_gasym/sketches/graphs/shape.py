"""The shape of a graph, or of a parametrized or polar curve, from its study."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from sage.rings.infinity import Infinity
from sage.symbolic.ring import SR

from ...answers.collection import SpaceCurveAsymptotes
from ...answers.ends import BranchEnd
from ...base.aliases import Data, Expr, Value
from ...base.refusals import BadValue, Undecided, Unsupported
from ...coefficients.display import Text
from ...curves.rational import RationalCurve
from ...curves.transcendental import TranscendentalCurve, is_infinite, same_value
from ...expressions.trees import Same
from ...infinity.findings import identity_of
from ...infinity.survey import Survey
from ...reading.symbolic_form import as_transcendental
from ..analytic.charts import VARYING, Chart
from ..analytic.germ import are_one_point
from ..analytic.search import Endless
from ..analytic.study import Study, guarded_work
from ..analytic.window import Item, in_sequence
from ..model import KINDS, OF_PARAMETRIZATIONS, Arc, End, Locus, Shape, Skeleton, Vertex
from ..ranges import Range
from .asymptotes import guides_of, tails_of
from .numbers import Constant, TracedPoint, exact, number_text, read_number
from .report import StudyReport, charts_told, name_of_chart, unresolved_in
from .sets import as_set, gaps_of, set_phrase
from .skeletons import arcs_above, skeleton_of

_SINGULAR = "isolated", "junction", "cusp", "corner"
"""The kinds of point at which the solutions of an equation are no smooth arc."""


class AnalyticShape(Shape):
    """A plane curve on each of whose sheets there is one point for each value of the parameter."""

    curve: RationalCurve | TranscendentalCurve

    def __init__(self, curve: RationalCurve | TranscendentalCurve) -> None:
        self.curve, arcs = curve, as_transcendental(curve)
        self.study = Study(arcs, lambda: guides_of(self.asymptotes, self.study.is_over_abscissa))
        has_singular = self.study.is_over_abscissa and not self.study.is_one_sheet
        self.kinds = [k for k in (*KINDS, *OF_PARAMETRIZATIONS) if k != "singular" or has_singular]
        self._text: Text | None = None

    def plain(self) -> Data:
        """Return all that the sketch says, for a pickle."""
        charts = {name: self.study.chart(name).plain() for name in charts_told(self.study)}
        return charts, self.asymptotes, tuple(self.text())

    def restore(self, data: Data) -> None:
        """Undo :meth:`plain`."""
        charts, self.asymptotes, text = data
        self.study.restore(charts)
        self._text = Text(*text)

    def key(self) -> Data:
        """Return what tells it from another shape whose curve differs in single points at most."""
        return [
            (
                [*map(Same, sheet.functions)],
                {*map(Same, sheet.required)},
                [*map(identity_of, sheet.bounds)],
            )
            for sheet in self.study.sheets
        ]

    @cached_property
    def asymptotes(self) -> SpaceCurveAsymptotes:
        return SpaceCurveAsymptotes(Survey(self.curve), True)

    def text(self) -> Text:
        """Return the report, without remarks on the input."""
        if self._text is None:
            self._text = StudyReport(self.study, self.curve, self.asymptotes).text()
        return self._text

    def require_one_sheet(self, notion: str) -> None:
        """Refuse a question that is for one point at each value of the parameter."""
        if not self.study.is_one_sheet:
            raise BadValue(
                f"{notion} is for graphs and parametrizations, but this equation has several "
                "solutions; sketch one of them"
            )

    def require_graph(self, notion: str) -> None:
        """Refuse a question that is for graphs."""
        self.require_one_sheet(notion)
        if not self.study.is_graph:
            raise BadValue(
                f"{notion} is for the graph of a function, but this curve is parametrized"
            )

    def known(self, name: str) -> Chart:
        """Return a chart that holds on the whole line."""
        chart = self.study.chart(name)
        if chart.failure or chart.searched:
            reason = chart.failure or "it has infinitely many parts, with no closed form"
            raise Undecided(f"{name_of_chart(name)} could not be decided: {reason}")
        return chart

    def items(self, name: str, bounds: Range) -> Sequence[Item]:
        """Return all items of a chart between two bounds, or refuse to."""
        chart, advice = self.study.chart(name), "give a finite range, as in between=(-10, 10)"
        try:
            if bounds.is_whole() and not chart.is_finite:
                raise Undecided(chart.failure) if chart.failure else Endless
            if bounds.is_whole():
                return chart.items
            return self.study.between(name, *(read_number(end, "between") for end in bounds.given))
        except Endless:
            many = "are" if chart.families or chart.has_more else "may be"
            raise BadValue(f"{name_of_chart(name)} {many} infinitely many; {advice}") from None
        except Undecided as reason:
            why = self.study.in_own_letters(reason)
            raise Undecided(
                f"{name_of_chart(name)} could not be decided: {why}; a narrower between= may help"
            ) from None

    def points(self, kind: str, bounds: Range) -> Sequence[TracedPoint]:
        if kind == "singular":
            if not self.study.is_over_abscissa:
                raise Unsupported("double points are not sought on this curve; see points('cusp')")
            kinds = _SINGULAR if kind in self.kinds else ()
            return _from_left_to_right([p for own in kinds for p in self.points(own, bounds)])
        chart = self.study.chart(kind)
        firsts = [family.item for family in chart.families]
        if bounds.is_whole() and firsts and not any(VARYING in map(str, i.facts) for i in firsts):
            items: Sequence[Item] = [*chart.items, *firsts]  # The curve comes back to these points.
        else:
            items = self.items(kind, bounds)
        for item in items:
            if not item.facts:
                low, high = (number_text(end, self.curve.names).plain for end in item[:2])
                raise BadValue(
                    f"the whole arc from {self.study.parameter} = {low} to {high} consists of points "
                    f"of the kind {kind!r}; leave it out with between="
                )
        points = [TracedPoint.of(item.low, item.facts) for item in in_sequence(items)]
        return points if self.study.is_graph else _from_left_to_right(points)

    def locus(self, kind: str) -> Locus:
        return Locus(self.points(kind, Range(None)))

    def kinds_at(self, point: TracedPoint) -> tuple[str, ...]:
        """Return the kinds of a point, as the curve passes it at one value of the parameter."""
        t, coordinates = point.parameter, tuple(c.value for c in point)
        return tuple(
            kind
            for kind in self.kinds
            if any(
                not item.facts or are_one_point(item.facts, coordinates)
                for name in (_SINGULAR if kind == "singular" else [kind])
                for item in self.study.between(name, t, t)
            )
        )

    def intervals(self, name: str, bounds: Range) -> tuple[tuple[Value, Value, int], ...]:
        """Return the greatest intervals on which a measure has one sign."""
        return tuple((exact(p), exact(q), sign) for p, q, (sign,) in self.items(name, bounds))

    def domain(self) -> Any:
        """Return the values of the parameter at which there is a point."""
        chart, taken = self.known("domain"), (*self.curve.names, self.study.parameter)
        return as_set(chart, set_phrase(chart, self.known("excluded"), self.study.parameter, taken))

    def range(self) -> Any:
        """Return the values of a function."""
        self.require_graph("range()")
        chart, names = self.known("range"), self.curve.names
        return as_set(chart, set_phrase(chart, gaps_of(chart), names[1], names))

    def limit(self, t: Value, sides: Sequence[int]) -> Value | None:
        """Return the limit of a function from those of these sides on which it has values."""
        self.require_graph("limit()")
        if is_infinite(t):
            sides = [1 if t is Infinity else -1]
        with guarded_work():
            limits = [limit[1] for side in sides for limit in self.study.limits(t, side)]
            if not limits:
                place = number_text(t, self.curve.names).plain
                raise BadValue(
                    f"the function has no values near {place} on that side; see domain()"
                )
            if any(y is None for y in limits) or not same_value(limits[0], limits[-1]):
                return None
        return exact(limits[0])

    def period(self) -> Expr | None:
        """Return the least period, if there is one."""
        self.require_one_sheet("period()")
        return next((exact(item.high) for item in self.known("period").items), None)

    def symmetries(self) -> Sequence[str]:
        if not self.study.is_over_abscissa:
            raise Unsupported("symmetries are sought for graphs and algebraic curves only")
        return tuple(self.known("symmetries").items[0].facts)

    def _skeleton(self, name: str | None) -> Skeleton:
        if not self.study.is_over_abscissa:
            raise Unsupported(
                "the double points of this curve are not sought, so its components are not known"
            )
        try:
            with guarded_work():
                whole = self.study.reach.whole
                layers = [w.breaks if name is None else w.signed(name) for w in whole.windows]
                return skeleton_of(whole.apart(layers))
        except Endless:
            raise Unsupported(
                "the graph may have infinitely many arcs; keep it to an interval with domain="
            ) from None

    @cached_property
    def skeleton(self) -> Skeleton:
        return self._skeleton(None)

    @cached_property
    def monotone(self) -> Skeleton:
        return self._skeleton("dy")

    def branch_end(self, end: End) -> BranchEnd | None:
        value = end.limit.value if isinstance(end.limit, Constant) else end.side * Infinity
        ((_, vertex),) = self.skeleton.links[end]
        assert isinstance(vertex, Vertex) and isinstance(vertex.point, TracedPoint)
        for tail in tails_of(self.asymptotes):
            if tail.side == end.side and same_value(tail.value, value):
                if self.study.is_one_sheet or tail.passes_through(vertex.point):
                    return tail.end
        unresolved = (t for t, _ in self.asymptotes.unresolved() if t is not None)
        is_open = any(same_value(t if is_infinite(t) else SR(t), value) for t in unresolved)
        if is_open or not is_infinite(value):
            raise Undecided("the asymptote of this end was not found; see asymptotes()")
        return None

    def arcs_above(self, vertex: Vertex) -> Collection[Arc]:
        return arcs_above(self.skeleton, vertex)

    def unresolved(self) -> Sequence[tuple[Value, str]]:
        own = [(None, sentence) for sentence in unresolved_in(self.study)]
        return [*own, *self.asymptotes.unresolved()]


def _from_left_to_right(points: Sequence[TracedPoint]) -> list[TracedPoint]:
    """Sort points, and drop those that are proved to be repeats."""
    kept: list[TracedPoint] = []
    for point in sorted(points, key=lambda p: [c.ball(128).mid().n(64) for c in p]):
        with suppress(Undecided):
            if kept and kept[-1] == point:
                continue
        kept.append(point)
    return kept

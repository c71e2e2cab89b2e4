"""
The common points of two curves that are not both algebraic.

If one has a parameter and the other an equation, they are the zeros of a function of that parameter. Two
parametrized curves are traced together. Of two equations, one is subdivided and the other is solved along its arcs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..base.aliases import Expr
from ..base.refusals import Undecided
from ..base.steps import Share
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose
from ..curves.statement import Clause
from ..curves.transcendental import PARAMETER, Piece, is_infinite
from ..expressions.calculus import derivative_of, replaced
from ..expressions.trees import Same
from ..reading.notation.piecewise import narrowed, where
from ..real.boxes import box_relations
from ..real.bracketing import ball_sign
from ..real.kinds import Measure, Star
from ..real.numbers import Real
from ..real.study.double_points import closing_period, overlay_of, range_near, within
from ..real.study.formula import Formula, value_at
from ..real.study.germ import GAUGES, tidy, without_squared_sines
from ..real.study.search import Cell, factors_of
from ..real.study.solutions import as_condition
from ..real.study.study import Study, guarded_work
from ..real.study.tracing import Tracing, TracingKnot
from ..real.subdivision.functions import AXES, PlaneFunction, place_of
from ..real.subdivision.shape import SubdividedCurve
from ..real.sweep.sources import is_rational
from ..real.values import INTERVALS, BoxRanges, plain
from ..sketches.subject import Subject
from .common import Common, SharedArc

_HIGHEST_ORDER = 24


def equations_of(subject: Subject) -> list[Clause] | None:
    """Return the parts of a curve that is given by one equation for each, with the conditions of its box."""
    clauses, sides = subject.statement.clauses, box_relations(subject.box or ())
    if any(c.parameter or c.is_polar or len(c.formulas) != 1 for c in clauses):
        return None
    return [
        c._replace(alternatives=tuple((*own, *sides) for own in c.alternatives)) for c in clauses
    ]


def _sheets(study: Study) -> list[Formula]:
    period = closing_period(study)
    return [sheet if period is None else within(sheet, SR(0), period) for sheet in study.sheets]


def _smooth(formula: Expr, point: Sequence[Expr]) -> tuple[Expr, bool] | None:
    """Return a formula without cases, if it is analytic at a point, and whether its gradient is seen not to vanish."""
    balls = [enclose(c, 128).real().add_error(QQ(2) ** -80) for c in point]
    if (own := BoxRanges([*map(INTERVALS, balls)]).resolved(plain(formula))) is None:
        return None
    f, place = PlaneFunction(own), place_of(balls)
    return (own, any(ball_sign(g(place)) for g in f.gradient)) if f(place).is_finite() else None


def _order(sheet: Formula, equation: Expr, t: Expr) -> int | None:
    """Return the order of an equation along a sheet. That is the multiplicity only if both are regular there."""
    with suppress(Undecided), guarded_work():
        path = [_smooth(replaced(f, {PARAMETER: AXES[0]}), (t, t)) for f in sheet.functions]
        level = _smooth(equation, sheet.point_at(t) or ())
        if level is None or not (level[1] or is_rational([equation])):
            return None
        if not all(path) or not any(own[1] for own in path if own):
            return None
        point = (replaced(own[0], {AXES[0]: PARAMETER}) for own in path if own)
        function = replaced(level[0], dict(zip(AXES, point, strict=True)))
        for order in range(1, _HIGHEST_ORDER):
            if (value := value_at(function := derivative_of(function, PARAMETER), t)) is None:
                break
            if not constants.is_zero(value):
                return order
    return None


def _along(
    sheet: Formula, clause: Clause, number: int, is_first: bool, period: Expr | None
) -> Iterator[Common]:
    (f,) = clause.formulas
    if is_rational([f]):
        f, clause = SR(1).mul(*factors_of(f)), clause._replace(parts=(*clause.parts, f))
    put = partial(replaced, rules=dict(zip(AXES, sheet.functions, strict=True)))
    gap = put(f) if sheet.is_graph or not is_rational([f]) else without_squared_sines(put(f))
    for relations in clause.alternatives:
        conditions = [as_condition(put(g), signs) for g, signs in relations]
        piece = Piece((), sheet.bounds)
        for condition in conditions:
            piece = narrowed(piece, condition) or piece
        required = (
            *sheet.functions,
            *sheet.required,
            *map(put, clause.parts),
            *(where(*c) for c in conditions),
        )
        window = overlay_of(
            [Formula((PARAMETER, gap), required, piece.bounds or sheet.bounds)]
        ).only
        for item in window.zeros(GAUGES[Measure.Y]):
            t = item.low if item.is_point else Cell(item.low, item.high).sample()
            point = tuple(map(Real.of, tidy(sheet.point_at(t) or ())))
            if not item.is_point:
                raise SharedArc(point)
            if t is not period:
                order = partial(_order, sheet, f, t)
                yield Common(point, [Real.of(t)] * is_first, order, (id(sheet), number, Same(t)))


def substituted_points(study: Study, clauses: Sequence[Clause], is_first: bool) -> list[Common]:
    """Return the points at which a curve with a parameter meets some equations."""
    period, sheets = closing_period(study), _sheets(study)
    with guarded_work(Share.DOUBLE_POINTS):
        is_own = is_first and not study.is_over_abscissa
        return [
            point
            for sheet in sheets
            for i, clause in enumerate(clauses)
            for point in _along(sheet, clause, i, is_own, period)
        ]


def _crossing_number(knot: TracingKnot, count: int) -> int | None:
    """Count the pairs of branches at a point, if all are smooth and no two of different curves touch."""
    first, second = (
        [arm for sheet, arm in knot.arms if (sheet < count) == is_first]
        for is_first in (True, False)
    )
    with suppress(Undecided), guarded_work():
        passes = [[*Star((), arms).passes()] for arms in (first, second)]
        is_smooth = all(
            2 * len(own) == len(arms) > 0 for own, arms in zip(passes, (first, second), strict=True)
        )
        if is_smooth and not any(a.leaves(b, 1) for a in first for b in second):
            return len(passes[0]) * len(passes[1])
    return None


def traced_points(first: Study, second: Study) -> list[Common]:
    """Return the common points of two curves that each have a parameter."""
    studies = first, second
    sheets = [_sheets(study) for study in studies]
    with guarded_work(Share.DOUBLE_POINTS):
        is_bounded = [
            not any(is_infinite(end) for sheet in own for end in sheet.bounds) for own in sheets
        ]
        if any(is_bounded) and not all(is_bounded):
            n = is_bounded.index(False)
            with suppress(Undecided):
                ends = range_near(studies[n], overlay_of(sheets[1 - n]))
                sheets[n] = [within(sheet, *ends) for sheet in sheets[n]]
        count = len(sheets[0])
        tracing = Tracing(overlay_of([*sheets[0], *sheets[1]]), [0] * count + [1] * len(sheets[1]))
    period = closing_period(first)
    return [
        Common(
            tuple(map(Real.of, knot.point)),
            [Real.of(t) for sheet, t in knot.passes if sheet < count and t is not period],
            partial(_crossing_number, knot, count),
        )
        for knot in tracing.knots
        if len({sheet < count for sheet, _ in knot.passes}) == 2
    ]


def paved_points(shape: SubdividedCurve, clauses: Sequence[Clause]) -> list[Common]:
    """Return the points at which a curve that is subdivided meets some equations."""
    points = []
    for i, clause in enumerate(clauses):
        for point, order, is_on_arc in shape.zeros_of(clause):
            if is_on_arc:
                raise SharedArc(point)
            points.append(Common(point, (), partial(lambda n: n, order), i))
    return points

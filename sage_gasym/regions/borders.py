"""
The curves across which some inequalities may change their truth, as one skeleton.

If all are algebraic they are swept. Otherwise each is solved for the ordinate, and a vertical line is put
wherever two of these graphs meet, one of them breaks, or a formula in the abscissa alone changes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from sage.symbolic.ring import SR

from ..base.aliases import Expr, Polynomial, Value
from ..base.refusals import Undecided, Unsupported
from ..coefficients.symbolic import constants
from ..curves.statement import Clause, Statement
from ..curves.transcendental import PARAMETER, WHOLE_LINE, Condition, TranscendentalCurve
from ..expressions.calculus import replaced
from ..expressions.catalogue import FUNCTIONS, operands_of
from ..expressions.trees import Same, as_rational, kind, kinds_in, parts_of, subexpressions
from ..reading.notation.piecewise import CASE, where
from ..reading.solving.arcs import UNKNOWN, solved_arcs
from ..reading.solving.solver import Unsolvable
from ..real.decomposition import Guidance
from ..real.faces import Stratum, sample_of
from ..real.kinds import Measure
from ..real.numbers import Real
from ..real.skeleton import Arc, Skeleton
from ..real.straight import with_segment
from ..real.study.double_points import overlay_of, within
from ..real.study.formula import Formula, sheets_of, value_of
from ..real.study.germ import GAUGES
from ..real.study.search import Endless, as_float, factors_of
from ..real.study.shape import guidance_of
from ..real.study.skeletons import skeleton_of
from ..real.study.study import guarded_work
from ..real.subdivision.assembly import holds
from ..real.subdivision.functions import AXES
from ..real.subdivision.ranges import plain
from ..real.sweep.cells import Site
from ..real.sweep.formulas import NotAlgebraic
from ..real.sweep.plane import SweptPlaneCurve, polynomial_of
from ..real.sweep.sources import Source, ZeroSet

_X, _Y = AXES
_SHARE = 8.0
_WAVES = {"sin", "cos", "floor"}


class Borders(NamedTuple):
    """A skeleton on each of whose strata a set holds everywhere or nowhere."""

    skeleton: Skeleton
    belongs: Callable[[Stratum], bool]
    asymptotes_along: Callable[[Skeleton], Guidance]


class _Zeros(Source):
    """All zeros of some polynomials over the rationals."""

    def __init__(self, polynomials: Sequence[Polynomial]) -> None:
        super().__init__(None)
        self._polynomials = polynomials

    @property
    def hull(self) -> Sequence[Polynomial]:
        return self._polynomials


def _algebraic(names: Sequence[str], clause: Clause) -> Borders:
    source = ZeroSet(clause, 2)
    shape = SweptPlaneCurve(names, [_Zeros(source.borders)])

    def belongs(stratum: Stratum) -> bool:
        zeros = {polynomial_of(stratum)} if isinstance(stratum, Arc) else set()
        return source.holds(
            stratum if isinstance(stratum, Site) else Site(sample_of(stratum), zeros=zeros), False
        )

    return Borders(shape.hull, belongs, shape.asymptotes_along)


def _edges(formula: Expr) -> Iterator[Expr]:
    """Yield the functions of the ordinate at whose zeros a formula may have a pole, a jump or an edge."""
    for part in (own for own in subexpressions(plain(formula)) if own.has(_Y)):
        name, operands = kind(part), parts_of(part)
        if name == "floor" or (
            name in FUNCTIONS and FUNCTIONS[name].poles(*operands_of(part)[:-1])
        ):
            raise Unsolvable
        if name in (CASE, "sgn", "unit_step"):
            yield operands[0]
        elif name == "pow" and not (
            (n := as_rational(operands[1])) and n > 0 and n.denominator() % 2
        ):
            yield operands[0]
        elif name in FUNCTIONS:
            yield from FUNCTIONS[name].domain(*operands_of(part))


def _in_abscissa(formula: Expr) -> Iterator[Expr]:
    """Yield the greatest parts of a formula that do not hold the ordinate."""
    if formula.has(_Y):
        yield from (own for part in parts_of(formula) for own in _in_abscissa(part))
    elif formula.has(_X):
        yield replaced(formula, {_X: PARAMETER})


def _graph(function: Expr, required: Sequence[Expr] = ()) -> Formula:
    return Formula((PARAMETER, function), tuple(required), WHOLE_LINE)


def as_condition(function: Expr, signs: frozenset[int]) -> Condition:
    """Say in another way that a function has one of some signs."""
    side = signs - {0}
    gap = abs(function) if len(side) == 2 else min(side) * function if side else -abs(function)
    return Condition(gap, 0 not in signs)


def _extent(clause: Clause) -> tuple[Value, Value] | None:
    """Return an interval outside which the relations in the abscissa alone, but for waves, allow no point."""
    ends: list[Value] = []
    for relations in clause.alternatives:
        own = (
            r
            for r in relations
            if not r.function.has(_Y) and _WAVES.isdisjoint(kinds_in(plain(r.function)))
        )
        required = [where(*as_condition(replaced(f, {_X: PARAMETER}), signs)) for f, signs in own]
        spans = overlay_of([_graph(SR(0), required)]).domain()
        ends += (end for span in spans for end in (span.low, span.high))
    return (min(ends, key=as_float), max(ends, key=as_float)) if ends else None


def _solutions(names: Sequence[str], factor: Expr) -> tuple[list[Formula], list[Expr]]:
    """Return the graphs on which a function vanishes, and the abscissas of the vertical lines on which it does."""
    own = replaced(factor, {_X: PARAMETER, _Y: UNKNOWN})
    slope = own.derivative(UNKNOWN) if own.is_polynomial(UNKNOWN) else own
    if not slope.variables():
        return [_graph(-own.subs({UNKNOWN: 0}) / slope)], []
    _, pieces, may_lack_lines = solved_arcs(own, [])
    if may_lack_lines:
        raise Unsolvable
    graphs = [piece for piece in pieces if piece.functions[0].is_symbol()]
    lines = [piece.functions[0] for piece in pieces if not piece.functions[0].is_symbol()]
    return sheets_of(TranscendentalCurve(names, graphs, names[0], True)) if graphs else [], lines


def _of_graphs(names: Sequence[str], clause: Clause) -> Skeleton:
    if (extent := _extent(clause)) is None:
        return Skeleton([], [])
    formulas = [*(f for own in clause.alternatives for f, _ in own), *clause.parts]
    signed = [
        *(f for own in clause.alternatives for f, _ in own),
        *(e for f in formulas for e in _edges(f)),
    ]
    sheets: dict[object, Formula] = {}
    places: list[Expr] = []
    for factor in {Same(h): h for f in signed for h in factors_of(f)}.values():
        if factor.has(_Y):
            graphs, lines = _solutions(names, factor)
            sheets |= {(Same(g.functions[1]), *map(Same, g.required)): g for g in graphs}
            places += lines
        else:
            (window,) = overlay_of(
                [within(_graph(replaced(factor, {_X: PARAMETER})), *extent)]
            ).windows
            places += (germ.t for germ in window.signed(GAUGES[Measure.Y]).germs)
    for part in (own for f in formulas for own in _in_abscissa(f)):
        places += (g.t for g in overlay_of([within(_graph(part), *extent)]).only.breaks.germs)
    overlay = overlay_of([within(sheet, *extent) for sheet in sheets.values() or [_graph(SR(0))]])
    layers = overlay.apart(overlay.breaks(), places, may_share=True)
    skeleton = skeleton_of(layers)
    for germ in layers[0].germs:
        skeleton = with_segment(skeleton, 0, Real.of(germ.t))
    return skeleton


def _belongs(clause: Clause, stratum: Stratum) -> bool:
    point = {Same(z): c.expression() for z, c in zip(AXES, sample_of(stratum), strict=True)}

    def sign_of(formula: Expr) -> int | None:
        value = value_of(formula, point)
        return None if value is None else constants.real_sign(value)

    with guarded_work():
        has_values = all(value_of(part, point) is not None for part in clause.parts)
        return has_values and holds(clause.alternatives, sign_of)


def borders_of(statement: Statement) -> Borders:
    """Return those of some inequalities."""
    names, (clause,) = statement.names, statement.clauses
    with suppress(NotAlgebraic):
        return _algebraic(names, clause)
    try:
        with guarded_work(_SHARE):
            skeleton = _of_graphs(names, clause)
    except Unsolvable:
        raise Unsupported(
            f"a region is found between algebraic curves and graphs, but an inequality here cannot be solved "
            f"for {names[1]}; see sketch(equation, box=...).regions()"
        ) from None
    except Endless:
        raise Undecided(
            f"the borders of this region may meet infinitely often; bound {names[0]}, as in 0 <= {names[0]} <= 10"
        ) from None
    return Borders(skeleton, partial(_belongs, clause), partial(guidance_of, names, names[0]))

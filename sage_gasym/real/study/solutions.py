"""The zeros of some functions of two variables, as graphs over the first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...curves.statement import Alternatives, coordinate_symbol
from ...curves.transcendental import PARAMETER, WHOLE_LINE, Condition, TranscendentalCurve
from ...expressions.calculus import replaced
from ...expressions.catalogue import FUNCTIONS, operands_of
from ...expressions.trees import Same, as_rational, kind, kinds_in, parts_of, subexpressions
from ...reading.notation.piecewise import CASE, where
from ...reading.solving.arcs import UNKNOWN, solved_arcs
from ...reading.solving.solver import Unsolvable
from ..kinds import Measure
from ..values import plain
from .double_points import overlay_of, within
from .formula import Formula, sheets_of
from .germ import GAUGES
from .search import as_float, factors_of
from .window import Partition

_X, _Y = coordinate_symbol(0), coordinate_symbol(1)
_WAVES = {"sin", "cos", "floor"}


def edges_of(formula: Expr) -> Iterator[Expr]:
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


def _extent(alternatives: Alternatives) -> tuple[Value, Value] | None:
    """Return an interval outside which the relations in the abscissa alone, but for waves, allow no point."""
    ends: list[Value] = []
    for relations in alternatives:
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


def graphs_between(
    names: Sequence[str],
    functions: Sequence[Expr],
    parts: Sequence[Expr],
    alternatives: Alternatives,
    measure: Measure | None = None,
) -> list[Partition]:
    """
    Return graphs, cut at common places, between which some functions and relations keep their signs.

    There some ``parts`` keep having a value, too. The graphs are also cut at the zeros of a measure.
    """
    if (extent := _extent(alternatives)) is None:
        return []
    related = [*functions, *(f for own in alternatives for f, _ in own)]
    formulas = [*related, *parts]
    signed = [*related, *(edge for f in formulas for edge in edges_of(f))]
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
    layers = [w.signed(GAUGES[measure]) if measure else w.breaks for w in overlay.windows]
    return overlay.apart(layers, places, may_share=True)

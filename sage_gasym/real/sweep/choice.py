"""Telling whether a curve is a part of an algebraic one, however it was typed, and so can be swept."""

from __future__ import annotations

from collections.abc import Sequence

from ...base.aliases import Expr
from ...base.refusals import NO_VALUE
from ...curves.curve import AlgebraicCurve, Curve
from ...curves.projection import no_curve
from ...curves.statement import Clause, SignCondition, Statement, coordinate_symbol
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import replaced
from ...expressions.trees import Same, name_of, summands
from ...reading.building import implicit_curve
from ...reading.formulas import fractions_of
from ...reading.interpretation import curve_of
from ...reading.solving.arcs import UNKNOWN, solved_arcs
from ...reading.solving.solver import Unsolvable
from ..boxes import Box, box_relations
from .formulas import NULL, POSITIVE, NotAlgebraic
from .images import Image
from .plane import SweptPlaneCurve
from .shape import SweptCurve
from .sources import Source, ZeroSet, is_rational, require_real
from .space import SweptSpaceCurve

_HIGHEST_DEGREE, _HIGHEST_OF_A_GRAPH = 96, 24
"""Bounds on the degree of an equation from which roots are eliminated, before any factor is dropped."""


def shape_of(curve: AlgebraicCurve) -> SweptCurve:
    """Return the real points of a whole curve over a number field, real or not."""
    return (SweptPlaneCurve if len(curve.names) == 2 else SweptSpaceCurve)(
        curve.names, [Source(curve)]
    )


def _in_parameter(clause: Clause, functions: Sequence[Expr]) -> Clause:
    """Return the parametrization by some functions, with its conditions in the parameter alone."""
    values = {coordinate_symbol(k): f for k, f in enumerate(functions)}
    try:
        parts = tuple(replaced(part, values) for part in clause.parts)
        alternatives = tuple(
            tuple(SignCondition(replaced(f, values), signs) for f, signs in own)
            for own in clause.alternatives
        )
    except NO_VALUE:
        raise NotAlgebraic from None
    if clause.is_polar:
        radius, angle = functions
        functions = radius * angle.cos(), radius * angle.sin()
    return Clause(tuple(functions), clause.parameter or "theta", False, parts, alternatives)


def _polar_clauses(clause: Clause) -> list[Clause]:
    """Solve a polar equation for its radius."""
    private = {coordinate_symbol(0): UNKNOWN, coordinate_symbol(1): PARAMETER}
    (function,) = (replaced(f, private) for f in clause.formulas)
    slope = function.derivative(UNKNOWN) if function.is_polynomial(UNKNOWN) else function
    if not slope.variables() and not slope.is_trivial_zero():
        return [_in_parameter(clause, (-function.subs({UNKNOWN: 0}) / slope, PARAMETER))]
    try:
        _, pieces, may_lack_lines = solved_arcs(function, [])
    except Unsolvable:
        raise NotAlgebraic from None
    if may_lack_lines:
        raise NotAlgebraic
    clauses = []
    for piece in pieces:
        own = _in_parameter(clause, piece.functions[::-1])
        more = tuple(
            SignCondition(f, POSITIVE if strict else POSITIVE | NULL)
            for f, strict in piece.conditions
        )
        alternatives = tuple((*relations, *more) for relations in own.alternatives)
        clauses.append(own._replace(parts=(*own.parts, *piece.parts), alternatives=alternatives))
    return clauses


def parametrizations_of(clause: Clause) -> list[Clause]:
    """Return a parametrized or polar curve as Cartesian parametrizations, or raise :class:`NotAlgebraic`."""
    return [_in_parameter(clause, clause.formulas)] if clause.parameter else _polar_clauses(clause)


def _curve_of_equations(statement: Statement, clause: Clause) -> Curve | None:
    """Return the zeros of some rational functions, as :func:`asymptotes` would read them."""
    names = statement.names
    if len(names) == 2 and explicit_in(clause) is not None:
        return curve_of(Statement(names, [Clause(clause.formulas)], (), ((),), statement.typed))
    found = fractions_of(
        clause.formulas, [name_of(coordinate_symbol(k)) for k in range(len(names))]
    )
    if found is None:
        return None
    if len(clause.formulas) < len(names) - 1:
        raise no_curve(too_large=True)
    curve = implicit_curve(names, *found)
    curve.typed, curve.statement = statement.typed, statement
    return curve


def _solutions(statement: Statement, clause: Clause) -> ZeroSet:
    n = len(statement.names)
    if len(statement.clauses) == 1 and is_rational(clause.formulas):
        return ZeroSet(clause, n, require_real(_curve_of_equations(statement, clause)))
    if n > 2 or len(clause.formulas) > 1:
        raise NotAlgebraic
    source = ZeroSet(clause, n)
    highest = (
        _HIGHEST_OF_A_GRAPH
        if len(statement.clauses) == 1 and explicit_in(clause) == 1
        else _HIGHEST_DEGREE
    )
    if not source.is_rational and source.degree() > highest:
        raise NotAlgebraic
    return source


def explicit_in(clause: Clause) -> int | None:
    """Return the coordinate, the second if both, that an equation in the plane gives as a function of the other."""
    if clause.parameter or clause.is_polar or len(clause.formulas) != 1:
        return None
    (f,), axes = clause.formulas, {k: coordinate_symbol(k) for k in (1, 0)}
    terms = [*map(Same, summands(f))]
    return next((k for k, z in axes.items() if Same(z) in terms and not (f - z).has(z)), None)


def sources_of(statement: Statement) -> list[Source]:
    """Return a source for each part of a curve, or raise :class:`NotAlgebraic`."""
    sources: list[Source] = []
    for clause in statement.clauses:
        if clause.parameter or clause.is_polar:
            sources += [Image(own, statement.names) for own in parametrizations_of(clause)]
        else:
            sources.append(source := _solutions(statement, clause))
            # An equation that was typed as x = g(y) is a graph over y.
            if explicit_in(clause) == 0 and statement.typed.text.plain.startswith(
                f"{statement.names[0]} = "
            ):
                source.running = 1
    return sources


def swept(statement: Statement, box: Box | None = None) -> SweptCurve:
    """Return the part of a curve in a box, or raise :class:`NotAlgebraic`."""
    sources, n = sources_of(statement), len(statement.names)
    if not sources or (n > 2 and (len(sources) > 1 or sources[0].curve is None)):
        raise NotAlgebraic
    window = box and ZeroSet(Clause((), None, False, (), (box_relations(box),)), n)
    shape = (SweptPlaneCurve if n == 2 else SweptSpaceCurve)(
        statement.names, sources, window or None
    )
    shape.statement = statement
    if isinstance(shape, SweptPlaneCurve):
        shape.require_curve()
    return shape

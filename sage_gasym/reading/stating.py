"""Statements: from settled clauses or from a curve's own data, and back to clauses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from sage.symbolic.ring import SR

from ..base.aliases import Expr, Value
from ..base.refusals import Unsupported
from ..coefficients import display
from ..coefficients.parametric import relations
from ..curves.curve import Curve
from ..curves.implicit import ImplicitCurve, for_user
from ..curves.letters import as_constants, by_name, constant_symbol, in_own_letters
from ..curves.rational import RationalCurve
from ..curves.statement import (
    Alternatives,
    Clause,
    SignCondition,
    Statement,
    constants_after,
    coordinate_symbol,
)
from ..curves.transcendental import PARAMETER, WHOLE_LINE, Piece, TranscendentalCurve, is_infinite
from ..curves.typed import Typed
from ..expressions.trees import Same, name_of, summands
from .arguments import read_domain
from .building import Plan, as_graph
from .formulas import Formulas, difference, letters_in
from .notation.elements import as_expression
from .notation.text.statements import RUNNING_VARIABLE
from .options import Options
from .roles import Roles, coordinate_names
from .settling import Settled
from .solving.real_forms import domain_of
from .symbolic_form import as_transcendental
from .template import Template

_ABOVE = frozenset({0, 1}), frozenset({1})
"""The signs of what must not be negative, and of what must be positive."""


def _bounds_on(
    u: Expr, ends: Sequence[Value] | None, is_open: Sequence[bool]
) -> list[SignCondition]:
    """Return the relations that keep a function within an interval."""
    sides = zip((1, -1), ends or WHOLE_LINE, is_open, strict=True)
    return [SignCondition(s * (u - end), _ABOVE[o]) for s, end, o in sides if not is_infinite(end)]


def _alternatives(given: Iterable[Iterable[Expr]], rules: dict[str, Expr]) -> Alternatives:
    """Convert Sage's relations, and decide those that compare with an infinity."""
    result = []
    for some in given:
        own = [relations.Relation.of(r)[:2] for r in some]
        if all((1 if f.is_positive_infinity() else -1) in s for f, s in own if f.is_infinity()):
            result.append(
                tuple(SignCondition(by_name(rules, f), s) for f, s in own if not f.is_infinity())
            )
    return tuple(result)


def _clause(roles: Roles, constants: Sequence[str], is_open: Sequence[bool]) -> Clause:
    formulas, plan, _ = roles
    axes = [*map(coordinate_symbol, range(len(plan.names)))]
    rules = {name: constant_symbol(name) for name in constants}
    if plan.is_polar:
        rules |= {"x": axes[0] * axes[1].cos(), "y": axes[0] * axes[1].sin()}
    rules |= dict(zip(plan.names, axes, strict=True))
    items, parameter, running = formulas.real_symbolic(), plan.parameter, plan.running
    k = plan.names.index(running) if running in plan.names and len(axes) == 2 else None
    if parameter and k is not None and name_of(items[k]) == parameter:
        items, parameter = [axes[1 - k] - items[1 - k]], None  # A graph is an equation too.
    elif parameter:
        rules[parameter] = PARAMETER
    elif k is not None and len(items) == 1 and (graph := as_graph(formulas, plan, True)):
        running = graph[1].running  # The domain of x = f(y) is one of y.
    rules[RUNNING_VARIABLE] = rules[plan.running]
    private = partial(by_name, rules)
    own = tuple(private(difference(item)) for item in items)
    given = [*formulas.parts, *(1 / d for d in formulas.denominators())]
    parts = [private(p) for p in given if p.variables() and {*letters_in([p])} <= {*rules}]
    if parameter:
        parts = [part.subs(dict(zip(axes, own, strict=True))) for part in parts]
    ends = plan.domain and [end if is_infinite(end) else private(end) for end in plan.domain]
    bounds = _bounds_on(rules[running], ends, is_open)
    alternatives = tuple((*some, *bounds) for some in _alternatives(formulas.alternatives, rules))
    distinct = tuple({Same(part): part for part in parts}.values())
    clause = Clause(own, parameter, plan.is_polar, distinct, alternatives)
    return clause._replace(polar_names=plan.names) if plan.is_polar else clause


def statement_of(settled: Settled, is_open: Sequence[bool] = (False, False)) -> Statement:
    """Return what some clauses say; ``is_open`` is about the ends of their domain."""
    constants, names = settled.constants, settled.clauses[0].plan.axes
    clauses = [_clause(roles, constants, is_open) for roles in settled.clauses]
    assumed = _alternatives([map(as_constants, settled.assumed)], {})
    letters = {*letters_in(r.function for some in clauses[0].alternatives for r in some)}
    if (
        len(clauses) == 1
        and letters
        and letters <= {name_of(constant_symbol(n)) for n in constants}
    ):
        assumed = tuple((*a, *b) for a in assumed for b in clauses[0].alternatives)
        clauses = [clauses[0]._replace(alternatives=((),))]
    result = Statement(names, clauses, constants, assumed, settled.typed)
    if settled.values:
        result = result.given(settled.values)
        result.typed = settled.typed
    return result


def _of_piece(piece: Piece, parameter: str, names: Sequence[str]) -> Clause:
    held = [SignCondition(f, _ABOVE[is_strict]) for f, is_strict in piece.conditions]
    held += _bounds_on(PARAMETER, piece.bounds, (False, False))
    is_own = [Same(f) == Same(PARAMETER) for f in piece.functions]
    if len(names) != 2 or parameter not in names or not is_own[k := names.index(parameter)]:
        return Clause(piece.functions, parameter, False, piece.parts, (tuple(held),))
    moved = partial(by_name, {name_of(PARAMETER): coordinate_symbol(k)})
    graph = coordinate_symbol(1 - k) - moved(piece.functions[1 - k])
    held = [SignCondition(moved(f), signs) for f, signs in held]
    return Clause((graph,), None, False, tuple(map(moved, piece.parts)), (tuple(held),))


def _equations(curve: ImplicitCurve) -> tuple[Expr, ...]:
    names = [name_of(coordinate_symbol(k)) for k in range(len(curve.names))]
    polynomials = for_user(curve.base, map(curve.space.monic, curve.equations), names)
    return tuple(map(as_expression, polynomials))


def statement_from_data(curve: Curve) -> Statement:
    """Return the statement of a curve that was not read, or was stored without one."""
    if isinstance(curve, Template):
        roles = Roles(curve.in_own_letters(), curve.plan)
        assumed = [*map(in_own_letters, curve.plan.assumed)]
        typed = curve.typed or Typed(lambda: (Formulas(roles.formulas.items).written(""), []))
        return statement_of(Settled([roles], curve.constants, assumed, {}, typed))
    if isinstance(curve, RationalCurve | TranscendentalCurve):
        arcs = as_transcendental(curve)
        clauses = [_of_piece(piece, arcs.parameter, arcs.names) for piece in arcs.with_cases]
    elif isinstance(curve, ImplicitCurve):
        clauses = [Clause(_equations(curve))]
    else:
        raise Unsupported("this curve was saved without its formulas; type them again")

    def describe() -> tuple[display.Text, list[Expr]]:
        texts = (r.formulas.written(r.plan.running) for r in settled_of(result).clauses)
        return display.join(texts, " or ", r"\text{ or }"), []

    result = Statement(curve.names, clauses, (), ((),), curve.typed or Typed(describe))
    if curve.typed and len(clauses) == 1:  # The curve has cancelled these.
        ((formulas, plan, _),) = settled_of(result).clauses
        formulas.parts += [1 / d for d in curve.typed.denominators]
        return statement_of(Settled([Roles(formulas, plan)], (), [], {}, curve.typed))
    return result


def adapted_statement(statement: Statement, options: Options) -> Statement:
    """Apply ``variables`` and ``domain`` to a statement that was made before."""
    if options.domain is None and not options.variables:
        return statement
    ends = [e if is_infinite(e) else as_constants(e) for e in read_domain(options) or WHOLE_LINE]
    letters = (name for e in ends if not is_infinite(e) for name in letters_in([in_own_letters(e)]))
    clauses = []
    for clause in statement.clauses:
        formulas, plan, _ = _roles(clause, statement)
        _, plan = as_graph(formulas, plan, True) or (formulas, plan)
        u = PARAMETER if clause.parameter else coordinate_symbol(plan.names.index(plan.running))
        bounds = _bounds_on(u, ends, options.open_ends)
        clauses.append(
            clause._replace(alternatives=tuple((*a, *bounds) for a in clause.alternatives))
        )
    names = coordinate_names(options.variables or statement.names, len(statement.names))
    constants = constants_after([*statement.constants, *letters], {})
    return Statement(names, clauses, constants, statement.assumed, statement.typed)


def _as_equation(function: Expr, axes: Sequence[Expr]) -> Expr:
    """Write ``y - f(x)`` as ``y == f(x)``."""
    for axis in axes:
        if Same(axis) in map(Same, summands(function)) and not (function - axis).has(axis):
            return axis == axis - function
    return function == 0


def _roles(clause: Clause, statement: Statement) -> Roles:
    names = clause.polar_names if clause.is_polar else statement.names
    axes = [*map(SR.symbol, names)]
    rules = {name_of(coordinate_symbol(k)): axis for k, axis in enumerate(axes)}
    rules[name_of(PARAMETER)] = SR.symbol(clause.parameter or "t")

    def own(expr: Expr) -> Expr:
        return by_name(rules, in_own_letters(expr))

    items = [*map(own, clause.formulas)]
    if not clause.parameter:
        order = [] if len(items) > 1 else axes if clause.is_polar else axes[::-1]
        items = [_as_equation(f, order) for f in items]
    formulas = Formulas(items or [SR(0)]).with_items(items, items)
    # The denominators come with what was typed, and leave a rational curve rational.
    shown = {Same(edge) for f in clause.formulas for edge in domain_of(f)}
    formulas.parts = [own(p) for p in clause.parts if {*map(Same, domain_of(p))} - shown]
    assumed = statement.assumed if len(statement.assumed) != 1 else ((),)
    formulas.alternatives = [
        [relations.Relation(own(f), signs).symbolic() for f, signs in (*some, *more)]
        for some in clause.alternatives
        for more in assumed
    ]
    return Roles(formulas, Plan(names, clause.parameter, clause.is_polar, is_real=True))


def settled_of(statement: Statement) -> Settled:
    """Undo :func:`statement_of`."""
    held = statement.assumed[0] if len(statement.assumed) == 1 else ()
    assumed = [relations.Relation(in_own_letters(f), signs).symbolic() for f, signs in held]
    clauses = [_roles(clause, statement) for clause in statement.clauses]
    return Settled(clauses, statement.constants, assumed, {}, statement.typed)

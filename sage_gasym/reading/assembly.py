"""From settled clauses to one curve: with their conditions, their constants, and as their union."""

from __future__ import annotations

from collections.abc import Sequence

from sage.symbolic.ring import SR

from ..base.refusals import BadType, BadValue, Unsupported
from ..coefficients.gens import symbolic_work
from ..curves.curve import Curve
from ..curves.letters import as_constants, constant_symbol
from ..curves.transcendental import WHOLE_LINE, TranscendentalCurve
from ..expressions.trees import Same, atoms, name_of
from .building import Plan, as_graph, build, check_count, symbol_in
from .formulas import Formulas, difference, relation_key
from .notation.elements import denominators_in
from .notation.text.statements import NO_INEQUALITY
from .restriction import restricted
from .roles import Roles
from .settling import Settled
from .solving.real_forms import domain_of
from .template import Template, is_rational_in


def _one(formulas: Formulas, plan: Plan, free: Sequence[str]) -> Curve:
    formulas = restricted(formulas, plan)
    is_implicit = plan.parameter is None and not plan.is_polar
    if free:
        if is_implicit:
            private = {symbol_in(formulas, name): constant_symbol(name) for name in free}
            check_count(formulas.mapped(lambda f: f.subs(private)), plan.names)
            formulas, plan = as_graph(formulas.rearranged(list), plan, True) or (formulas, plan)
        return Template(formulas, plan, free)
    # Numbers such as pi are constants of an implicit curve, whose values are known.
    if is_implicit and formulas.is_symbolic and not as_graph(formulas, plan, False):
        parts = (atom for f in formulas.expressions() for atom in atoms(f))
        if any(not atom.is_symbol() and not atom.is_numeric() for atom in parts):
            check_count(formulas, plan.names)
            template = Template(formulas, plan, ())
            if template.is_algebraic and formulas.fractions(plan.names) is None:
                return template
    with symbolic_work():  # Each term of a large polynomial would bring a collection nearer.
        return build(formulas, plan)


def _product(clauses: Sequence[Roles], has_constants: bool) -> Roles | None:
    """Multiply the equations of plane curves, unless one would cut the others to its domain."""
    first, plan, _ = clauses[0]
    functions, domains = [], set()
    variables = {Same(symbol_in(first, name)) for name in plan.names}
    for formulas, own, _ in clauses:
        items = formulas.real_symbolic()
        if len(plan.names) != 2 or own.names != plan.names:
            return None
        if own.parameter == own.names[0] == name_of(items[0]):
            items = [SR.symbol(own.names[1]) - items[1]]
        is_rational = is_rational_in(f := difference(items[0]), variables)
        if len(items) != 1 or not (is_rational or has_constants):
            return None
        functions.append(f.numerator() if is_rational else f)
        edges = [*formulas.parts, *([] if is_rational else [*domain_of(f), *denominators_in(f)])]
        held = tuple(tuple(map(relation_key, some)) for some in formulas.alternatives)
        domains.add(
            (frozenset(Same(e) for e in edges if {*map(Same, e.variables())} & variables), held)
        )
    equation = SR(1).mul(*functions) == 0
    joint = first.with_items([equation], [equation])
    return Roles(joint, plan._replace(parameter=None)) if len(domains) == 1 else None


def _union(clauses: Sequence[Roles], free: Sequence[str]) -> Curve:
    """Return the curve that has the real arcs of all."""
    plans = [
        plan._replace(domain=plan.domain or WHOLE_LINE, is_real=True) for _, plan, _ in clauses
    ]
    curves = [_one(roles.formulas, plan, free) for roles, plan in zip(clauses, plans, strict=True)]
    arcs = [curve for curve in curves if isinstance(curve, TranscendentalCurve)]
    if len(arcs) < len(curves):
        raise Unsupported(
            "a union by 'or' needs polynomial equations in the plane, or else curves with no "
            "constants that can be solved for a coordinate; give its curves one by one"
        )
    pieces = [piece for curve in arcs for piece in curve.pieces]
    exact = [piece for curve in arcs for piece in curve.with_cases]
    doubts = [doubt for curve in arcs for doubt in curve.doubts]
    return TranscendentalCurve(arcs[0].names, pieces, arcs[0].parameter, True, (), doubts, exact)


def assembled(settled: Settled) -> Curve:
    """Return the curve."""
    clauses, free = settled.clauses, settled.constants
    for formulas, _, _ in clauses:
        if not formulas.items:
            raise (BadValue if formulas.texts else BadType)(NO_INEQUALITY)
    if roles := clauses[0] if len(clauses) == 1 else _product(clauses, bool(free)):
        plan = roles.plan._replace(assumed=tuple(map(as_constants, settled.assumed)))
        curve = _one(roles.formulas, plan, free)
    else:
        curve = _union(clauses, free)
    if isinstance(curve, Template) and settled.values:
        curve = curve.at(settled.values)
    curve.typed = settled.typed
    return curve


def require_arcs(curve: Curve, settled: Settled) -> None:
    """Refuse conditions that leave single points at most."""
    if isinstance(curve, TranscendentalCurve) and not curve.pieces and not curve.doubts:
        if all(all(roles.formulas.alternatives) for roles in settled.clauses):
            raise BadValue(
                "the conditions leave no arc of the curve; a comma between two means 'and'"
            )

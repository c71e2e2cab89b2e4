"""From what the user gave to clauses whose letters are settled, and to what is said of the constants."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.schemes.generic.algebraic_scheme import AlgebraicScheme_subscheme

from ..base.aliases import Expr, Ideal, Polynomial, Variety
from ..base.limits import check_limit
from ..base.refusals import BadValue, Refusal
from ..coefficients import display
from ..curves.letters import as_constants, natural_order
from ..curves.statement import put_values
from ..curves.transcendental import is_infinite
from ..curves.typed import Typed
from ..expressions.trees import Same, name_of
from .arguments import read_domain
from .building import Plan
from .formulas import Formulas, difference, letters_in, relation_key
from .notation.text.reader import parse
from .notation.text.statements import RUNNING_VARIABLE
from .options import Names, Options, as_list
from .roles import AXES, Roles, looks_variable, roles_of, solved_for, usual_coordinates


class Settled(NamedTuple):
    """The clauses of a union, in the user's letters."""

    clauses: list[Roles]
    constants: Names
    """With those that have values."""
    assumed: list[Expr]
    values: dict[str, Expr]
    typed: Typed
    doubts: Sequence[str] = ()


def _of_variety(given: Variety | Ideal, options: Options) -> Roles:
    formulas = Formulas(_generators(given))
    is_flat = len(formulas.items) + 1 >= len(formulas.ring_names) > 0 and not options.named
    declared = formulas.ring_names if is_flat else formulas.outer_names
    names = options.variables or tuple(n for n in declared if n not in options.constants)
    return Roles(formulas, Plan(names), None if options.variables else _doubt_on_chart(given))


def _doubt_on_chart(given: Variety | Ideal) -> str | None:
    """Sage's ``projective_closure()`` names the coordinates from x0 on, and the first is the new one."""
    if isinstance(given, Ideal_generic) or hasattr(given, "hyperelliptic_polynomials"):
        return None
    space, equations = given.ambient_space(), given.defining_polynomials()
    names = space.variable_names()
    if not space.is_projective():
        return None
    if len(equations) == 1 and not equations[0].subs({space.gens()[-1]: 0}):
        return (
            f"the last coordinate {names[-1]} was set to 1, which loses the component {names[-1]} = 0; "
            "change the coordinates so that it is in sight"
        )
    if names != tuple(f"x{i}" for i in range(len(names))):
        return None
    return (
        f'the last coordinate {names[-1]} was set to 1, which variables="{",".join(names[:-1])}" '
        "confirms; projective_closure() sets x0 to 1, and for that chart pass affine_patch(0)"
    )


def _generators(given: Variety | Ideal) -> list[Polynomial]:
    """Return the equations of an ideal or a curve; of a projective one, where the last coordinate is 1."""
    if isinstance(given, Ideal_generic):
        return list(given.gens())
    if hasattr(given, "hyperelliptic_polynomials"):
        f, h = given.hyperelliptic_polynomials()
        x, y = PolynomialRing(f.base_ring(), "x,y").gens()
        return [y**2 + h(x) * y - f(x)]
    equations = list(given.defining_ideal().gens())
    if not given.ambient_space().is_projective():
        return equations
    chart = PolynomialRing(given.base_ring(), given.ambient_space().variable_names()[:-1])
    return [chart(f(*chart.gens(), chart.one())) for f in equations]


def _common(sources: Sequence[Formulas]) -> list[Expr]:
    """Return the relations that stand in every alternative."""
    first, *others = (some for source in sources for some in source.alternatives)
    keys = [{*map(relation_key, some)} for some in others]
    own = (r for r in first if not difference(r).is_infinity())
    return [r for r in own if all(relation_key(r) in some for some in keys)]


def _without(formulas: Formulas, gone: Sequence[Expr]) -> Formulas:
    """Leave out some equations and conditions."""
    if not (keys := {*map(relation_key, gone)}):
        return formulas
    kept = [k for k, item in enumerate(formulas.symbolic()) if relation_key(item) not in keys]
    result = formulas.rearranged(lambda items: [items[k] for k in kept])
    result.alternatives = [
        [r for r in a if relation_key(r) not in keys] for a in result.alternatives
    ]
    return result


def _definitions(sources: Sequence[Formulas], options: Options) -> tuple[list[Expr], list[Expr]]:
    """Return the equations that give a constant its value, as ``a = 3``, and the abbreviations."""
    items = [item for source in sources if source.has_equation for item in source.items]
    items = items if any(len(source.items) > 1 for source in sources) else []
    letters = sorted({name for source in sources for name in source.letters})
    axes = options.variables or (*usual_coordinates(letters), *AXES, *sources[0].outer_names)
    taken = {*axes, options.parameter, *(s.argument for s in sources)} - {*options.constants}
    settings, abbreviations = [], []
    for item in (*items, *(r for source in sources for r in _common([source]))):
        if item.operator() is not operator.eq or not item.lhs().is_symbol():
            continue
        name, others = name_of(item.lhs()), {*letters_in([item.rhs()])} - {*options.constants}
        if name in taken or name in others:
            continue
        if name not in letters_in(f for s in sources for f in _without(s, [item]).everything()):
            if not others and name != "w" and {*AXES} & {*letters}:
                raise _stranger(item, name)
        elif not any(other in taken or looks_variable(other) for other in others):
            settings.append(item)
        elif len(taken & {*letters}) > 1:
            abbreviations.append(item)
    return settings, abbreviations


def _defined(source: Formulas, settings: Sequence[Expr], abbreviations: Sequence[Expr]) -> Formulas:
    """Leave out the definitions, and write out the abbreviations."""
    source.abbreviations = tuple(abbreviations)
    result = _without(source, [*settings, *abbreviations])
    if abbreviations:
        result = result.mapped(source.expanded)
        result.alternatives = [[*map(source.expanded, some)] for some in result.alternatives]
        result.letters = tuple(
            name for name in result.letters if name not in map(solved_for, abbreviations)
        )
    return result


def _stranger(relation: Expr, name: str) -> BadValue:
    return BadValue(f"the condition {relation} speaks of {name}, which is not in the formulas")


def _values(settings: Sequence[Expr]) -> dict[str, Expr]:
    """Return the value of each constant, with the values of the others in it."""
    values: dict[str, Expr] = {}
    for setting in settings:
        name, value = name_of(setting.lhs()), put_values(values, as_constants(setting.rhs()))
        if Same(values.get(name, value)) != Same(value) or value.has(as_constants(setting.lhs())):
            raise BadValue(f"{name} must have one value; for others, leave it free and use subs()")
        values = {n: put_values({name: value}, v) for n, v in values.items()} | {name: value}
    return values


def _in_one_space(sources: Sequence[Formulas], choose: Callable[[Formulas], Roles]) -> list[Roles]:
    """Settle each clause alone, or else with the letters of all, as the first of ``h = 2 or h = t``."""
    for is_last in False, True:
        clauses = []
        for source in sources:
            with suppress(*[] if is_last or len(sources) == 1 else [Refusal]):
                clauses.append(choose(source))
        spaces = {roles.plan.axes for roles in clauses}
        if len(clauses) == len(sources) and len(spaces) == 1:
            if len(sources) == 1 or len(spaces.pop()) > 1:
                return clauses
        letters = sorted({name for source in sources for name in source.letters}, key=natural_order)
        for source in sources:
            source.letters = tuple(letters)
    raise BadValue("the curves on both sides of 'or' must have the same coordinates")


def settle(
    given: Any, options: Options, choose: Callable[[Formulas, Options], Roles] = roles_of
) -> Settled:
    """Read formulas, an ideal or one of Sage's curves."""
    settings: list[Expr] = []
    if isinstance(given, AlgebraicScheme_subscheme | Ideal_generic):
        clauses = [_of_variety(given, options)]
        sources = [clauses[0].formulas]
    else:
        unions = [parse(f, options.named) if isinstance(f, str) else [f] for f in as_list(given)]
        sources = []
        for choice in product(*unions):
            check_limit("nesting", len(sources), "the number of curves in a union")
            sources.append(Formulas(choice, conditions=True))
        settings, abbreviations = _definitions(sources, options)
        valued = (name_of(setting.lhs()) for setting in settings)
        fixed = options._replace(constants=(*options.constants, *valued))
        rest = [_defined(source, settings, abbreviations) for source in sources]
        clauses = _in_one_space(rest, lambda formulas: choose(formulas, fixed))
    values, domain = _values(settings), read_domain(options)
    ends = letters_in(end for end in domain or () if not is_infinite(end))
    free = {*ends, *letters_in(settings)}
    variables = {RUNNING_VARIABLE}
    for formulas, plan, _ in clauses:
        own = {*plan.axes, *plan.names, *plan.variables}
        free |= {*formulas.used} - {*plan.variables}
        variables |= own
        for relation in (r for some in formulas.alternatives for r in some):
            if {*letters_in([relation])} & {*own, RUNNING_VARIABLE}:
                free |= {*letters_in([relation])} - {*own, RUNNING_VARIABLE}
        missing = [name for name in options.variables if name not in formulas.letters]
        if missing and not plan.parameter and (axes := free & {*AXES} - {*options.constants}):
            raise BadValue(
                f"{', '.join(sorted(axes))} is not among the coordinates {', '.join(plan.names)}, "
                f"and {missing[0]} does not occur"
            )
    if clash := free & variables:
        raise BadValue(f"{min(clash)} is a coordinate, so it cannot be a constant too; rename one")
    for relation in (r for roles in clauses for some in roles.formulas.alternatives for r in some):
        if strangers := {*letters_in([relation])} - free - variables:
            raise _stranger(relation, min(strangers))
    common = _common([roles.formulas for roles in clauses])
    assumed = [r for r in common if r.variables() and {*letters_in([r])} <= free]

    def describe() -> tuple[display.Text, list[Expr]]:
        pairs = zip(sources, clauses, strict=True)
        texts = [source.written(roles.plan.running) for source, roles in pairs]
        denominators = [d for source in sources for d in source.denominators()]
        return display.join(texts, " or ", r"\text{ or }"), denominators

    doubts = [d for source in sources for text in source.texts for d in text.doubts]
    return Settled(
        [
            Roles(_without(formulas, assumed), plan._replace(domain=domain, is_real=options.real))
            for formulas, plan, _ in clauses
        ],
        tuple(sorted(free, key=natural_order)),
        assumed,
        values,
        Typed(describe).at(values, is_said=True),
        [*dict.fromkeys([*doubts, *filter(None, (roles.doubt for roles in clauses))])],
    )

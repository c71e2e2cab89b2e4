"""Deciding which curve the user means."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from functools import partial
from typing import Any, NamedTuple

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.schemes.generic.algebraic_scheme import AlgebraicScheme_subscheme

from ..base.aliases import Ideal, Polynomial, Variety
from ..base.refusals import BadValue, Refusal, check_thread, needs_values
from ..coefficients.algebraic.embeddings import require_numbers
from ..coefficients.gens import clear_stack, symbolic_work
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.transcendental import (
    TranscendentalCurve,
    is_infinite,
)
from ..curves.typed import Typed
from ..expressions.trees import atoms, name_of
from .building import Plan, as_graph, build, check_count, symbol_in
from .doubts import (
    books_reading,
    doubt_on_e,
    doubt_on_plain,
    doubts_on_axes,
    doubts_on_domain,
    doubts_on_eccentricity,
    warn,
)
from .formulas import Formulas, constant_symbol
from .options import Options, as_list
from .restriction import cut, read_domain, restricted, running_name
from .roles import (
    AXES,
    RUNNING,
    Roles,
    as_in_books,
    coordinate_names,
    is_chained,
    parametric,
    plain,
    polar,
    restricted_graph,
)
from .template import Template

_MOST_DOUBTS = 3


class Interpretation(NamedTuple):
    """A curve, and how it was read if that is in doubt."""

    curve: Curve
    doubt: str | None = None
    on_letters: str | None = None
    """The part of the doubt that a real reading leaves to its answer."""


def read_curve(given: Any, variables: Any = None, **reading: Any) -> Curve:
    """Read a curve in any of the forms that the manual lists."""
    return interpret(given, Options.of(variables, **reading)).curve


def interpret(given: Any, options: Options) -> Interpretation:
    """Read a curve, and warn where another is as likely to be meant."""
    check_thread()
    clear_stack()
    if hasattr(type(given), "_as_curve"):  # Sage's elements take long to deny an attribute.
        return Interpretation(_adapted(given._as_curve(), options))
    if isinstance(given, AlgebraicScheme_subscheme | Ideal_generic):
        return _from_variety(given, options)
    return _from_formulas(as_list(given), options)


def _from_variety(given: Variety | Ideal, options: Options) -> Interpretation:
    formulas = Formulas(_generators(given))
    doubts = [] if options.variables else _doubts_on_chart(given)
    if formulas.base_names and not formulas.has_fractions_of_constants and not options.named:
        with suppress(Refusal):
            return _settled(formulas, Roles(formulas, Plan(formulas.ring_names)), options, doubts)
    declared = formulas.outer_names if formulas.base_names else formulas.ring_names
    names = options.variables or tuple(n for n in declared if n not in options.constants)
    others = tuple(name for name in formulas.used if name not in names)
    return _settled(formulas, Roles(formulas, Plan(names), others), options, doubts)


def _doubts_on_chart(given: Variety | Ideal) -> list[str]:
    """Sage's ``projective_closure()`` names the coordinates from x0 on, and the first is the new one."""
    if isinstance(given, Ideal_generic) or hasattr(given, "hyperelliptic_polynomials"):
        return []
    space, equations = given.ambient_space(), given.defining_polynomials()
    names = space.variable_names()
    if not space.is_projective():
        return []
    if len(equations) == 1 and not equations[0].subs({space.gens()[-1]: 0}):
        return [
            f"the last coordinate {names[-1]} was set to 1, which loses the component {names[-1]} = 0; "
            "change the coordinates so that it is in sight"
        ]
    if names != tuple(f"x{i}" for i in range(len(names))):
        return []
    return [
        f'the last coordinate {names[-1]} was set to 1, which variables="{",".join(names[:-1])}" '
        "confirms; projective_closure() sets x0 to 1, and for that chart pass affine_patch(0)"
    ]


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


def _adapted(curve: Curve, options: Options) -> Curve:
    """Apply the arguments to a curve that was read before."""
    if options.constants or options.parameter or options.polar:
        raise BadValue(
            "the letters of this curve are settled; leave out constants, parameter and polar"
        )
    domain, typed = read_domain(options), curve.typed
    if isinstance(curve, Template):
        names = coordinate_names(options.variables or curve.plan.names, len(curve.names))
        plan = curve.plan._replace(
            names=names, domain=domain or curve.plan.domain, is_real=options.real
        )
        curve = Template(curve.formulas, plan, curve.constants)
        curve.typed = typed
        return curve
    if domain is not None:
        if not isinstance(curve, RationalCurve | TranscendentalCurve):
            raise BadValue("this curve takes no domain; give its equation or a parametrization")
        curve = cut(curve, *domain)
    if options.real and isinstance(curve, TranscendentalCurve):
        curve = curve.real_reading()
    if options.variables:
        names = coordinate_names(options.variables, len(curve.names))
        curve = copy(curve)
        curve.names  # noqa: B018  (unpacks the copy, which would overwrite the names)
        curve.names = names
    curve.typed = typed
    return curve


def _settled(
    source: Formulas,
    roles: Roles,
    options: Options,
    doubts: Sequence[str] = (),
    on_letters: str | None = None,
) -> Interpretation:
    """
    Build the curve, and warn of the doubts.

    In a real reading, the answer itself mentions a doubt ``on_letters``, so that one is no warning.
    """
    alternatives = source.alternatives()
    roles, notes = restricted(roles, alternatives)
    curve = _finished(roles, options)
    if isinstance(curve, TranscendentalCurve) and all(alternatives):
        if not curve.pieces and not curve.doubts:
            raise BadValue(
                "the conditions leave no arc of the curve; a comma between two means 'and'"
            )
    notes += doubts_on_eccentricity(roles, source, options)
    if options.domain is not None:
        notes += doubts_on_domain(roles, curve)
    curve.typed = Typed(partial(source.describe, running_name(roles.plan)))
    doubts = [*dict.fromkeys([*doubts, *(d for text in source.texts for d in text.doubts), *notes])]
    doubt = "; also, ".join([*doubts[:_MOST_DOUBTS], *filter(None, [on_letters])])
    if doubts or (doubt and not (options.real or options.domain)):
        warn(doubt)
    return Interpretation(curve, doubt or None, on_letters)


def _finished(roles: Roles, options: Options) -> Curve:
    formulas, plan, free = roles
    plan = plan._replace(domain=read_domain(options), is_real=options.real)
    ends = [end for end in plan.domain or () if not is_infinite(end)]
    free = tuple(dict.fromkeys([*free, *(name_of(v) for end in ends for v in end.variables())]))
    if clash := {*free} & {*(("x", "y") if plan.is_polar else plan.names), plan.parameter}:
        raise BadValue(f"{min(clash)} is a coordinate, so it cannot be a constant too; rename one")
    is_implicit = plan.parameter is None and not plan.is_polar
    if free:
        if is_implicit:
            _check_coordinates(Roles(formulas, plan, free), options)
            formulas, plan = as_graph(formulas.as_symbolic(), plan, True) or (formulas, plan)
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


def _check_coordinates(roles: Roles, options: Options) -> None:
    """Refuse equations with constants that are too few, or in which ``variables`` is a slip."""
    formulas, plan, free = roles
    private = {symbol_in(formulas, name): constant_symbol(name) for name in free}
    check_count(formulas.mapped(lambda f: f.subs(private)), plan.names)
    missing = [name for name in options.variables if name not in formulas.used]
    axes = [name for name in free if name in AXES and name not in options.constants]
    if missing and axes:
        raise BadValue(
            f"{', '.join(axes)} is not among the coordinates {', '.join(plan.names)}, "
            f"and {missing[0]} does not occur"
        )


def _from_formulas(given: Sequence[Any], options: Options) -> Interpretation:
    """Take every letter for a variable if that makes a curve, and otherwise read as a book does."""
    failure: Refusal | None = None
    try:
        formulas = Formulas(given, options.named, conditions=True)
        if _may_be_plain(formulas, options):
            roles = _plain_roles(formulas, options)
            doubt = None if options.named else doubt_on_plain(roles, bool(formulas.texts))
            on_axes = doubts_on_axes(formulas, roles, options)
            return _settled(formulas, roles, options, on_axes, doubt)
    except Refusal as refusal:
        failure = refusal
    formulas = _as_in_a_book(given, options)
    chosen = (
        polar(formulas, options)
        or restricted_graph(formulas, options)
        or as_in_books(formulas, options)
    )
    if chosen is None and failure is not None:
        raise failure
    chosen = chosen or plain(formulas, options.variables)
    doubt = None if options.named else doubt_on_e(chosen, formulas)
    return _settled(formulas, chosen, options, doubts_on_axes(formulas, chosen, options), doubt)


def _as_in_a_book(given: Sequence[Any], options: Options) -> Formulas:
    """Read formulas in which a word may be a product of letters."""
    formulas = Formulas(given, options.named, products=True, conditions=True)
    for text in formulas.texts:
        if text.unknown_call:
            raise BadValue(
                f"unknown function {text.unknown_call!r}; for a product, write * after it"
            )
    return formulas


def _may_be_plain(formulas: Formulas, options: Options) -> bool:
    """Return whether nothing in the input or the arguments calls for the convention of books."""
    return not (
        options.constants
        or options.parameter
        or options.polar
        or any(text.is_foreign or all(text.alternatives) for text in formulas.texts)
        or polar(formulas, options)
        or is_chained(formulas, options)
    )


def _plain_roles(formulas: Formulas, options: Options) -> Roles:
    """An equation is never solved for a letter that a book takes for a constant."""
    roles = plain(formulas, options.variables)
    books = None if formulas.outer_names else books_reading(formulas, options)
    if books is not None and books.constants:
        formulas, plan, _ = roles
        is_graph = as_graph(formulas, plan, True) or as_graph(formulas, plan, False)
        if not is_graph and formulas.fractions(plan.names) is None:
            raise BadValue("these formulas are no curve in all their letters")
    return roles


def read_parametrization(given: Sequence[Any], options: Options) -> Curve:
    """Read functions that are known to be the coordinates of a curve."""
    formulas = None
    with suppress(Refusal):
        formulas = Formulas(given, options.named, conditions=True)
    if formulas is None or len(formulas.used) > 1:
        formulas = _as_in_a_book(given, options)
    if (
        options.polar
        or formulas.has_equation
        or (formulas.value_names and polar(formulas, options))
    ):
        roles = polar(formulas, options) or as_in_books(formulas, options)
        if roles is None or not (roles.plan.parameter or roles.plan.is_polar):
            raise BadValue("a parametrization is a list of two or more functions, with no equation")
        return _settled(formulas, roles, options).curve
    letters = [n for n in formulas.used if n not in (*options.constants, *formulas.base_names)]
    usual = letters if len(letters) < 2 else [n for n in (*RUNNING, *AXES) if n in letters]
    if letters and not (options.parameter or usual):
        raise BadValue(
            f"a parametrization has one variable, but this one has {', '.join(letters)}; "
            "name it with parameter="
        )
    roles = parametric(formulas, options.variables, options.parameter or next(iter(usual), "t"))
    return _settled(formulas, roles, options).curve


def read_algebraic_curve(given: Any, options: Options, purpose: str) -> AlgebraicCurve:
    """Read a curve for a function that needs an algebraic one without free constants."""
    return require_algebraic(interpret(given, options).curve, purpose)


def read_numeric_curve(given: Any, options: Options, purpose: str) -> AlgebraicCurve:
    """Read a curve for a function that needs algebraic numbers as its coefficients."""
    curve = read_algebraic_curve(given, options, purpose)
    require_numbers(curve.base, purpose)
    return curve


def read_real_curve(curve: Any, options: Options, purpose: str) -> RationalCurve | ProjectedCurve:
    """Read a curve whose coefficients must be real algebraic numbers."""
    model = read_numeric_curve(curve, options, purpose)
    require_real_coefficients(model, purpose)
    assert isinstance(model, RationalCurve | ProjectedCurve)
    return model


def require_real_coefficients(curve: AlgebraicCurve, purpose: str) -> None:
    """Refuse a curve that has other coefficients."""
    if not curve.base.is_real:
        raise BadValue(f"{purpose} needs a curve with real coefficients")


def require_values(curve: Curve, purpose: str) -> None:
    """Refuse a curve that has free constants."""
    if isinstance(curve, Template) and curve.constants:
        raise needs_values(purpose, curve.constants)


def require_algebraic(curve: Curve, purpose: str) -> AlgebraicCurve:
    """Refuse a curve that is not algebraic."""
    require_values(curve, purpose)
    if not isinstance(curve, AlgebraicCurve):
        raise BadValue(
            f"{purpose} needs polynomial equations or a rational parametrization, "
            "with algebraic coefficients"
        )
    return curve


def check_same_space(a: Curve, b: Curve) -> None:
    """Refuse two curves whose coordinates cannot be matched by position."""
    if len(a.names) != len(b.names):
        raise BadValue(
            f"the curves lie in spaces of dimensions {len(a.names)} and {len(b.names)}; "
            "give both in the same coordinates"
        )
    if a.names != b.names and set(a.names) == set(b.names):
        raise BadValue("the curves list their coordinates in different orders; pass variables=")

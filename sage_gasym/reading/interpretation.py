"""Deciding which curve the user means."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from copy import copy
from typing import Any, NamedTuple

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.schemes.generic.algebraic_scheme import AlgebraicScheme_subscheme

from ..base.aliases import Ideal, Polynomial, Value, Variety
from ..base.refusals import BadValue, Refusal, check_thread, needs_values
from ..coefficients.algebraic.embeddings import require_numbers
from ..coefficients.gens import clear_stack, symbolic_work
from ..coefficients.symbolic import constants
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    Condition,
    Piece,
    TranscendentalCurve,
    is_below,
    is_infinite,
)
from ..expressions.trees import atoms, name_of
from .arguments import read_value
from .building import Plan, as_graph, build, check_count, symbol_in
from .formulas import Formulas, constant_symbol
from .notation.piecewise import narrowed
from .notation.tokens import GREEK
from .options import Options, as_list
from .roles import AXES, RUNNING, Roles, as_in_books, coordinate_names, parametric, plain, polar
from .symbolic_form import as_transcendental
from .template import Template


class AmbiguousCurveWarning(UserWarning):
    r"""
    An input was read in one way, where another is as likely. The message says how to ask for each.

    EXAMPLES::

        sage: import warnings
        sage: from sage_gasym import AmbiguousCurveWarning, asymptotes
        sage: with warnings.catch_warnings():
        ....:     warnings.simplefilter("error", AmbiguousCurveWarning)
        ....:     asymptotes("x = 1/t, y = t/(t + 1)")
        Traceback (most recent call last):
        ...
        AmbiguousCurveWarning: read as a curve in t, x, y, which variables="t,x,y" confirms; for a
        parametrization, pass parameter="t"
    """


class Interpretation(NamedTuple):
    """A curve, and how it was read if that is in doubt."""

    curve: Curve
    doubt: str | None = None


def read_curve(given: Any, variables: Any = None, **reading: Any) -> Curve:
    """Read a curve in any of the forms that the manual lists."""
    return interpret(given, Options.of(variables, **reading)).curve


def interpret(given: Any, options: Options) -> Interpretation:
    """Read a curve. Unless some argument is given, a doubt is also a warning."""
    check_thread()
    clear_stack()
    if hasattr(type(given), "_as_curve"):  # Sage's elements take long to deny an attribute
        return Interpretation(_adapted(given._as_curve(), options))
    if isinstance(given, AlgebraicScheme_subscheme | Ideal_generic):
        formulas = Formulas(_generators(given))
        declared = formulas.outer_names if formulas.base_names else formulas.ring_names
        names = options.variables or tuple(n for n in declared if n not in options.constants)
        if formulas.base_names and not formulas.has_fractions_of_constants and not options.named:
            with suppress(Refusal):
                return Interpretation(
                    _finished(Roles(formulas, Plan(formulas.ring_names)), options)
                )
        others = tuple(name for name in formulas.used if name not in names)
        return Interpretation(_finished(Roles(formulas, Plan(names), others), options))
    result = _from_formulas(as_list(given), options)
    if result.doubt and not (options.real or options.domain):
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("sage_gasym."):
            frame, level = frame.f_back, level + 1
        warnings.warn(result.doubt, AmbiguousCurveWarning, stacklevel=level)
    return result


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
    if isinstance(curve, Template):
        names = coordinate_names(options.variables or curve.plan.names, len(curve.names))
        domain = _read_domain(options) or curve.plan.domain
        return Template(
            curve.formulas,
            curve.plan._replace(names=names, domain=domain, is_real=options.real),
            curve.constants,
        )
    if options.domain is not None:
        if not isinstance(curve, RationalCurve | TranscendentalCurve):
            raise BadValue("domain needs a parametrization or a graph; leave it out")
        whole, (low, high) = as_transcendental(curve), _read_domain(options) or WHOLE_LINE
        edges = [
            Condition(s * (PARAMETER - e)) for s, e in ((1, low), (-1, high)) if not is_infinite(e)
        ]

        def cut(pieces: Iterable[Piece | None]) -> list[Piece]:
            for edge in edges:
                pieces = [piece and narrowed(piece, edge) for piece in pieces]
            return [piece._replace(bounds=piece.bounds or WHOLE_LINE) for piece in pieces if piece]

        curve = TranscendentalCurve(
            whole.names, cut(whole.pieces), whole.parameter, whole.is_real, cut(whole.real_pieces)
        )
    if options.real and isinstance(curve, TranscendentalCurve):
        curve = curve.real_reading()
    if options.variables:
        names = coordinate_names(options.variables, len(curve.names))
        curve = copy(curve)
        curve.names  # noqa: B018  (unpacks the copy, which would overwrite the names)
        curve.names = names
    return curve


def _read_domain(options: Options) -> tuple[Value, Value] | None:
    if options.domain is None:
        return None
    low, high = (read_value(end, "the ends of domain", letters=True) for end in options.domain)
    numbers = [end for end in (low, high) if is_infinite(end) or not end.variables()]
    if any(not is_infinite(end) and constants.imaginary_sign(end) for end in numbers) or (
        len(numbers) == 2 and not is_below(low, high)
    ):
        raise BadValue(
            f"domain must be a pair of real numbers, the smaller first, not {options.domain}"
        )
    return low, high


def _finished(roles: Roles, options: Options) -> Curve:
    formulas, plan, free = roles
    plan = plan._replace(domain=_read_domain(options), is_real=options.real)
    ends = [end for end in plan.domain or () if not is_infinite(end)]
    free = tuple(dict.fromkeys([*free, *(name_of(v) for end in ends for v in end.variables())]))
    if clash := {*free} & {*(("x", "y") if plan.is_polar else plan.names), plan.parameter}:
        raise BadValue(
            f"{min(clash)} is a coordinate, so it cannot be a constant too; rename one with variables="
        )
    if free:
        if plan.parameter is None and not plan.is_polar:
            check_count(
                formulas.mapped(
                    lambda f: f.subs({symbol_in(formulas, n): constant_symbol(n) for n in free})
                ),
                plan.names,
            )
            if missing := [name for name in options.variables if name not in formulas.used]:
                if axes := [
                    name for name in free if name in AXES and name not in options.constants
                ]:
                    raise BadValue(
                        f"{', '.join(axes)} is not among the coordinates {', '.join(plan.names)}, and {missing[0]} does not occur"
                    )
            formulas, plan = as_graph(formulas.mapped(lambda f: f), plan, True) or (formulas, plan)
        return Template(formulas, plan, free)
    # Numbers such as pi are constants of an implicit curve, whose values are known.
    if (
        plan.parameter is None
        and not plan.is_polar
        and formulas.is_symbolic
        and not as_graph(formulas, plan, False)
    ):
        if any(
            not atom.is_symbol() and not atom.is_numeric()
            for f in formulas.expressions()
            for atom in atoms(f)
        ):
            check_count(formulas, plan.names)
            template = Template(formulas, plan, ())
            if template.is_algebraic and formulas.fractions(plan.names) is None:
                return template
    with symbolic_work():  # each term of a large polynomial would also bring a collection nearer
        return build(formulas, plan)


def _doubt(kept: Roles, given: Sequence[Any]) -> str | None:
    """Say how formulas were read by the plain convention, if a book would mean another curve."""
    formulas, names = kept.formulas, kept.plan.names
    if formulas.outer_names and set(formulas.base_names) <= {*AXES}:
        return None
    has_text = any(isinstance(item, str) for item in given)
    said = f'read as a curve in {", ".join(names)}, which variables="{",".join(names)}" confirms'
    words = [
        n
        for n in formulas.used
        if re.fullmatch("[a-zA-Z]{2,3}", n) and n not in GREEK and len(set(n)) == len(n)
    ]
    if has_text and words:
        said = (
            said
            if kept.plan.parameter is None
            else f'read with the one variable {words[0]}, which parameter="{words[0]}" confirms'
        )
        return f"{said}; if {words[0]} is a product, write {'*'.join(words[0])}"
    if kept.plan.parameter is not None or len(formulas.used) < 2:
        return None
    with suppress(Refusal):
        if (other := as_in_books(formulas, Options())) is None:
            return None
        if other.plan.parameter and len(formulas.items) > 1:
            return (
                f'{said}; for a parametrization, pass parameter="{other.plan.parameter}"'
                if other.plan.parameter in RUNNING or other.constants
                else None
            )
        fits = other.plan.parameter or len(other.plan.names) == len(formulas.items) + 1
        if (
            fits
            and other.constants
            and not {*other.constants} & {*RUNNING, "v", "w"}
            and all(len(n) == 1 or n in GREEK for n in other.constants)
        ):
            letters = ",".join(other.constants)
            return f'{said}; to take {letters} as constant, pass constants="{letters}"'
    return None


def _from_formulas(given: Sequence[Any], options: Options) -> Interpretation:
    failure: Refusal | None = None
    is_settled = options.constants or options.parameter or options.polar
    try:
        formulas = Formulas(given, options.named)
        is_plain = not is_settled and not any(text.is_foreign for text in formulas.texts)
        if is_plain and polar(formulas, options) is None:
            roles = plain(formulas, options.variables)
            # An equation with a letter that a book takes for a constant is never solved for it.
            books = (
                None
                if formulas.outer_names or len(formulas.used) < 2
                else _books(formulas, options)
            )
            curve = (
                _finished(roles, options)
                if books is None or not books.constants
                else _if_plain(roles, options)
            )
            return Interpretation(curve, None if options.named else _doubt(roles, given))
    except Refusal as refusal:
        failure = refusal
    formulas = Formulas(given, options.named, products=True)
    for text in formulas.texts:
        if text.unknown_call and text.unknown_call not in options.named:
            raise BadValue(
                f"unknown function {text.unknown_call!r}; for a product, write * after it"
            )
    chosen = polar(formulas, options) or as_in_books(formulas, options)
    if chosen is None and failure is not None:
        raise failure
    chosen = chosen or plain(formulas, options.variables)
    doubt = None
    if (
        {*chosen.constants} & {*"df"}
        and not options.named
        and any(text.has_bare_e for text in formulas.texts)
    ):
        doubt = 'e was read as Euler\'s number; for a free constant, pass constants="e"'
    return Interpretation(_finished(chosen, options), doubt)


def _books(formulas: Formulas, options: Options) -> Roles | None:
    with suppress(Refusal):
        return as_in_books(formulas, options)
    return None


def _if_plain(roles: Roles, options: Options) -> Curve:
    """Return the curve if it is rational in its variables, or is plainly solved for one."""
    formulas, plan, _ = roles
    if formulas.fractions(plan.names) is None and not (
        as_graph(formulas, plan, True) or as_graph(formulas, plan, False)
    ):
        raise BadValue("these formulas are no curve in all their letters")
    return _finished(roles, options)


def read_parametrization(given: Sequence[Any], options: Options) -> Curve:
    """Read functions that are known to be the coordinates of a curve."""
    try:
        formulas = Formulas(given, options.named)
    except Refusal:
        formulas = Formulas(given, options.named, products=True)
    if len(formulas.used) > 1:
        formulas = Formulas(given, options.named, products=True)
    if options.polar or formulas.has_equation:
        roles = polar(formulas, options) or as_in_books(formulas, options)
        if roles is None or not (roles.plan.parameter or roles.plan.is_polar):
            raise BadValue("a parametrization is a list of two or more functions, with no equation")
        return _finished(roles, options)
    letters = [n for n in formulas.used if n not in (*options.constants, *formulas.base_names)]
    usual = letters if len(letters) < 2 else [n for n in (*RUNNING, *AXES) if n in letters]
    if letters and not (options.parameter or usual):
        raise BadValue(
            f"a parametrization has one variable, but this one has {', '.join(letters)}; name it with parameter="
        )
    return _finished(
        parametric(formulas, options.variables, options.parameter or next(iter(usual), "t")),
        options,
    )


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
    if not model.base.is_real:
        raise BadValue(f"{purpose} needs a curve with real coefficients")
    assert isinstance(model, RationalCurve | ProjectedCurve)
    return model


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

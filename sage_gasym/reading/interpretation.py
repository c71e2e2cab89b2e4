"""Deciding which curve the user means."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from functools import partial
from typing import Any

from ..base.refusals import BadValue, check_thread, needs_values
from ..coefficients.algebraic.embeddings import require_numbers
from ..coefficients.gens import clear_stack
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.implicit import ImplicitCurve
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.statement import Statement
from ..curves.transcendental import TranscendentalCurve
from .arguments import read_domain, read_values
from .assembly import assembled, require_arcs
from .doubts import warn
from .formulas import Formulas
from .options import Options
from .restriction import cut
from .roles import Roles, coordinate_names, roles_of
from .settling import Settled, settle
from .stating import adapted_statement, settled_of, statement_from_data, statement_of
from .template import Template

_MOST_DOUBTS = 3


def read_curve(given: Any, variables: Any = None, **reading: Any) -> Curve:
    """Read a curve in any of the forms that the manual lists."""
    return interpret(given, Options.of(variables, **reading))


def interpret(
    given: Any, options: Options, choose: Callable[[Formulas, Options], Roles] = roles_of
) -> Curve:
    """Read a curve, and warn where another may be meant. ``choose`` settles the letters."""
    if (curve := _read_before(given, options)) is not None:
        return _adapted(curve, options)
    settled = settle(given, options, choose)
    curve = assembled(settled)
    require_arcs(curve, settled)
    curve.statement = Statement.deferred(partial(statement_of, settled, options.open_ends))
    if settled.values:
        curve.statement._opened()  # It refuses values that go against the conditions.
    curve.is_as_stated = isinstance(curve, ImplicitCurve) and not settled.clauses[0].formulas.texts
    _warn_of_doubts(settled)
    return curve


def read_statement(given: Any, options: Options) -> Statement:
    """Read what :func:`interpret` does, and inequalities too, but solve nothing."""
    if isinstance(given, Statement):
        return adapted_statement(given, options)
    if (curve := _read_before(given, options)) is not None:
        return adapted_statement(curve.statement or statement_from_data(curve), options)
    settled = settle(given, options)
    _warn_of_doubts(settled)
    (formulas, plan, _), *others = settled.clauses
    is_plain = not (
        others or formulas.is_symbolic or settled.constants or plan.parameter or plan.domain
    )
    if not is_plain or plan.is_polar or formulas.denominators():
        return statement_of(settled, options.open_ends)
    statement = Statement.deferred(partial(statement_of, settled))
    vars(statement).update(whole=assembled(settled), names=plan.axes, constants=())
    return statement


def curve_of(statement: Statement) -> Curve:
    """Return the curve of a statement, in the real reading."""
    curve = assembled(settled_of(statement))
    curve.statement = statement
    return curve


def with_values(statement: Statement, values: Mapping[str, Any]) -> Statement:
    """Give some constants their values; the letters in these become constants too."""
    return statement.given(read_values(values, {}, statement.constants))


def _warn_of_doubts(settled: Settled) -> None:
    if doubt := "; also, ".join(settled.doubts[:_MOST_DOUBTS]):
        warn(doubt)


def _read_before(given: Any, options: Options) -> Curve | None:
    """Return the curve of one of our own objects."""
    check_thread()
    clear_stack()
    if hasattr(type(given), "_as_curve"):  # Sage's elements take long to deny an attribute.
        given = given._as_curve()
    if not isinstance(given, Curve):
        return None
    if options.constants or options.parameter or options.polar:
        raise BadValue(
            "the letters of this curve are settled; leave out constants, parameter and polar"
        )
    given._opened()
    return given


def _adapted(given: Curve, options: Options) -> Curve:
    """Apply the arguments to a curve that was read before."""
    domain, curve = read_domain(options), given
    if isinstance(curve, Template):
        names = coordinate_names(options.variables or curve.plan.names, len(curve.names))
        plan = curve.plan._replace(
            names=names, domain=domain or curve.plan.domain, is_real=options.real
        )
        curve = Template(curve.formulas, plan, curve.constants)
    else:
        if domain is not None:
            if not isinstance(curve, RationalCurve | TranscendentalCurve):
                raise BadValue("this curve takes no domain; give its equation or a parametrization")
            curve = cut(curve, *domain)
        if options.real and isinstance(curve, TranscendentalCurve):
            curve = curve.real_reading()
        if options.variables:
            curve = copy(curve)
            curve._opened()  # Later, this would overwrite the names.
            curve.names = coordinate_names(options.variables, len(given.names))
    if curve is not given:
        curve.typed = given.typed
        curve.statement = Statement.deferred(lambda: read_statement(given, options))
    elif curve.statement is None:
        curve.statement = Statement.deferred(partial(statement_from_data, curve))
        curve.is_as_stated = True
    return curve


def read_algebraic_curve(given: Any, options: Options, purpose: str) -> AlgebraicCurve:
    """Read a curve for a function that needs an algebraic one without free constants."""
    return require_algebraic(interpret(given, options), purpose)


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

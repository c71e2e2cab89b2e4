"""Telling the user that an input was read in one of two likely ways."""

from __future__ import annotations

import re
import sys
import warnings
from contextlib import suppress

from ..base.refusals import Refusal
from ..curves.curve import Curve
from .formulas import Formulas
from .notation.text.tokens import GREEK
from .options import Options
from .restriction import running_name
from .roles import (
    AXES,
    RUNNING,
    Roles,
    as_in_books,
    graph_names,
    left_side,
    likely_polar_names,
    polar,
)
from .template import Template

_EULER = 'e was read as Euler\'s number; for a free constant, pass constants="e"'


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


def warn(doubt: str) -> None:
    """Warn at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("sage_gasym."):
        frame, level = frame.f_back, level + 1
    warnings.warn(doubt, AmbiguousCurveWarning, stacklevel=level)


def _may_be_product(name: str) -> bool:
    is_short = re.fullmatch("[a-zA-Z]{2,3}", name) is not None
    return is_short and name not in GREEK and len(set(name)) == len(name)


def doubt_on_plain(kept: Roles, has_text: bool) -> str | None:
    """Say how formulas were read by the plain convention, if a book would mean another curve."""
    formulas, names = kept.formulas, kept.plan.names
    if formulas.outer_names and set(formulas.base_names) <= {*AXES}:
        return None
    said = f'read as a curve in {", ".join(names)}, which variables="{",".join(names)}" confirms'
    if has_text and (word := next(filter(_may_be_product, formulas.used), None)):
        if kept.plan.parameter is not None:
            said = f'read with the one variable {word}, which parameter="{word}" confirms'
        return f"{said}; if {word} is a product, write {'*'.join(word)}"
    other = books_reading(kept.formulas, Options())
    if kept.plan.parameter is not None or other is None:
        return None
    if other.plan.parameter and len(formulas.items) > 1:
        if other.plan.parameter in RUNNING or other.constants:
            return f'{said}; for a parametrization, pass parameter="{other.plan.parameter}"'
        return None
    fits = other.plan.parameter or len(other.plan.names) == len(formulas.items) + 1
    look_constant = all(
        (len(name) == 1 or name in GREEK) and name not in (*RUNNING, "v", "w")
        for name in other.constants
    )
    if fits and other.constants and look_constant:
        letters = ",".join(other.constants)
        return f'{said}; to take {letters} as constant, pass constants="{letters}"'
    return None


def doubts_on_axes(formulas: Formulas, kept: Roles, options: Options) -> list[str]:
    """Say where a polar curve or an upright graph is likelier than the curve that was read."""
    if options.variables or options.parameter or options.polar or kept.plan.is_polar:
        return []
    names, others = kept.plan.names, []
    if (pair := likely_polar_names(formulas)) and {*pair}.isdisjoint(options.constants):
        found = polar(formulas, options._replace(polar=True))
        naming = "" if found and found.plan.names == pair else f' and variables="{",".join(pair)}"'
        others.append(f"for the polar curve, pass polar=True{naming}")
    if (graph := graph_names(formulas, options)) and graph != names:
        argument, value = graph
        others.append(
            f'for the graph of {value} over {argument}, pass variables="{argument},{value}"'
        )
    if not others or len(names) != 2:
        return []
    said = f"read with {names[0]} on the horizontal axis and {names[1]} on the vertical one"
    return ["; ".join([f'{said}, which variables="{",".join(names)}" confirms', *others])]


def books_reading(formulas: Formulas, options: Options) -> Roles | None:
    """Return the roles that a book would give to two or more letters, if it has any for them."""
    with suppress(Refusal):
        return as_in_books(formulas, options) if len(formulas.used) > 1 else None
    return None


def doubt_on_e(roles: Roles, formulas: Formulas) -> str | None:
    """Beside the constants d and f, as in the general conic, e is likely to be one too."""
    if {*roles.constants} & {"d", "f"} and any(text.has_bare_e for text in formulas.texts):
        return _EULER
    return None


def doubts_on_eccentricity(roles: Roles, formulas: Formulas, options: Options) -> list[str]:
    """In a polar equation, an e with no exponent is likely to be a constant."""
    has_e = roles.plan.is_polar and any(text.has_bare_e for text in formulas.texts)
    return [_EULER] if has_e and not options.named else []


def doubts_on_domain(roles: Roles, curve: Curve) -> list[str]:
    """Say where ``domain`` bounds the second coordinate, unless the equation reads ``x = ...``."""
    formulas, plan, _ = roles
    running = running_name(plan)
    parameter = (
        curve.plan.parameter if isinstance(curve, Template) else getattr(curve, "parameter", None)
    )
    if plan.parameter is not None or parameter in (None, running) or left_side(formulas) == running:
        return []
    return [
        f"domain bounds {parameter}, since the equation gives {running} as a function of it; for "
        f"either letter, give a text with a condition in its place, such as 0 <= {running} <= 1"
    ]

"""
Which letters are coordinates, which the parameter, and which constants.

There are two conventions. By the plain one, every letter is a coordinate or the parameter. By that of
books, x, y and z are the coordinates, and any other letter that is not the parameter is a constant.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage.symbolic.ring import SR

from ..base.refusals import BadValue
from ..expressions.trees import name_of
from .building import Plan, check_count, symbol_in
from .formulas import Formulas, natural_order
from .options import Names, Options

AXES = "x", "y", "z"
RUNNING = "t", "s", "theta", "θ", "u"
_ANGLES = "theta", "θ"


class Roles(NamedTuple):
    """Formulas with a plan, and the letters that are constants."""

    formulas: Formulas
    plan: Plan
    constants: Names = ()


def coordinate_names(names: Names, n: int) -> Names:
    """Return the names that the user gave to ``n`` coordinates, or else the usual ones."""
    if names and len(names) != n:
        raise BadValue(f"the curve has {n} coordinates, but variables names {len(names)}")
    return names or (AXES[:n] if n <= 3 else tuple(f"x{i + 1}" for i in range(n)))


def _others(formulas: Formulas, *taken: str) -> Names:
    return tuple(name for name in formulas.used if name not in taken)


def parametric(formulas: Formulas, names: Names, parameter: str) -> Roles:
    """Read functions as the coordinates of a curve."""
    if formulas.has_equation or len(formulas.items) < 2:
        raise BadValue("a parametrization is a list of two or more functions, with no equation")
    names = coordinate_names(names or formulas.value_names or (), len(formulas.items))
    return Roles(formulas, Plan(names, parameter), _others(formulas, parameter))


def _graph(formulas: Formulas, names: Names, name: str) -> Roles:
    """Read one function as its graph."""
    names = coordinate_names(names or (name, "z" if name == "y" else "y"), 2)
    order = -1 if names[1] == name else 1
    if formulas.is_symbolic:
        pairs = (
            [symbol_in(formulas, name), f][::order] for f in (*formulas.items, *formulas.real_items)
        )
        return parametric(formulas.with_items(*pairs), names, name)
    p, q = formulas.items[0]
    pair = [p.parent()(name), p if q.is_one() else p.parent().fraction_field()(p, q)]
    return parametric(Formulas(pair[::order]), names, name)


def plain(formulas: Formulas, names: Names) -> Roles:
    """Take every letter for a variable."""
    used, ring_names, count = formulas.used, formulas.ring_names, len(formulas.items)
    if formulas.has_fractions_of_constants:
        raise BadValue("the coefficients hold constants")
    if count > 1 and ((len(used) < 2 and not formulas.has_equation) or formulas.value_names):
        if len(used) > 1:
            raise BadValue(
                f"a parametrization has one variable, but this one has {', '.join(used)}; name it with parameter="
            )
        return parametric(formulas, names, next(iter(used), "t"))
    if len(used) == 1 and count == 1 and not formulas.has_equation and len(ring_names) != 2:
        return _graph(formulas, names, used[0])
    if not names:
        in_ring = len(used) <= len(ring_names) <= count + 1 and set(used) <= set(ring_names)
        names = ring_names if in_ring else used
        if names in (("x",), ("y",)) and count == 1 and formulas.items[0].lhs().is_symbol():
            names = "x", "y"
    check_count(formulas, names)
    return Roles(formulas, Plan(names))


def polar(formulas: Formulas, options: Options) -> Roles | None:
    """Read an equation in ``r`` and ``theta``, or in any two letters if the user says so."""
    letters = [name for name in formulas.used if name not in options.constants]
    angle = next((name for name in letters if name in _ANGLES), None)
    is_function = not formulas.has_equation and len(formulas.items) == 1
    named = formulas.value_names or ()
    if not options.polar:
        is_usual = "r" in (*letters, *named) and angle and not {*AXES} & {*letters}
        if (
            not is_usual
            or options.variables
            or options.parameter
            or len(formulas.items) != 1
            or formulas.outer_names
        ):
            return None
    names = options.variables
    if not names:
        usual = [name for name in (*_ANGLES, "phi", "φ", *RUNNING, "x") if name in letters]
        item = formulas.symbolic()[0]
        left = [name_of(item.lhs())] if item.is_relational() and item.lhs().is_symbol() else []
        radius = next(iter([*named, *(n for n in ("r", "rho", "ρ") if n in letters), *left, "r"]))
        others = [name for name in (options.parameter, *usual) if name and name != radius]
        rest = [name for name in letters if name != radius]
        if not others and len(rest) > 1:
            raise BadValue("name the radius and the angle, in this order, with variables=")
        names = radius, next(iter([*others, *rest, "theta"]))
    if is_function and names[0] not in letters:
        r = SR.symbol(names[0])
        real = formulas.real_items if formulas.is_symbolic else formulas.symbolic()
        formulas = formulas.with_items([r == formulas.symbolic()[0]], [r == real[0]])
    return Roles(
        formulas.mapped(lambda f: f), Plan(names, is_polar=True), _others(formulas, *names)
    )


def _solved_for_coordinates(formulas: Formulas) -> tuple[Names, Formulas] | None:
    """Return the names and the right sides of equations such as ``x = ..., y = ...``."""
    if len(formulas.items) < 2 or not formulas.has_equation:
        return None
    if not all(item.is_relational() and item.lhs().is_symbol() for item in formulas.items):
        return None
    names = tuple(name_of(item.lhs()) for item in formulas.items)
    sides = formulas.with_items(
        *([item.rhs() for item in items] for items in (formulas.items, formulas.real_items))
    )
    return (
        (names, sides) if len(set(names)) == len(names) and not {*names} & {*sides.used} else None
    )


def _parameter(letters: Sequence[str], options: Options) -> str | None:
    usual = [name for name in RUNNING if name in letters] or letters[: len(letters) == 1]
    return options.parameter or next(iter(usual), None)


def as_in_books(formulas: Formulas, options: Options) -> Roles | None:
    """Take x, y and z for the coordinates, and letters that have no other role for constants."""
    fixed = {*options.constants, *formulas.base_names}
    letters = [name for name in formulas.used if name not in fixed]
    names, count = options.variables, len(formulas.items)
    in_ring = tuple(name for name in formulas.outer_names if name not in fixed)
    if set(in_ring) >= set(letters) and not formulas.base_names and (not fixed or not in_ring):
        in_ring = ()
    axes = list(names or in_ring or (name for name in AXES if name in letters))
    if (solved := _solved_for_coordinates(formulas)) is not None:
        left, sides = solved
        free = [name for name in sides.used if name not in fixed]
        if options.parameter or not {*axes} & {*free}:
            if (parameter := _parameter(free, options)) and {*left} == {*(names or left)}:
                order = [left.index(name) for name in names or sorted(left, key=natural_order)]
                items, real = (
                    [group[i] for i in order] for group in (sides.items, sides.real_items)
                )
                return parametric(
                    sides.with_items(items, real), tuple(left[i] for i in order), parameter
                )
    own = [name for name in axes if name in letters]
    if not formulas.has_equation and (len(own) < 2 or options.parameter or formulas.value_names):
        running = options.parameter or (own[0] if len(own) == 1 else _parameter(letters, options))
        if count > 1 and running in letters:
            return parametric(formulas, names, running)
        if count == 1 and running in letters and len(in_ring) != 2:
            return _graph(formulas, names, running)
    if options.parameter and (count > 1 or options.parameter not in letters):
        raise BadValue(
            f"with parameter=, give the coordinates as functions of {options.parameter}, as in x = f(t), y = g(t)"
        )
    if len(axes) == 1 and count == 1 and formulas.has_equation:
        running = options.parameter or next((name for name in RUNNING if name in letters), None)
        is_line = axes[0] != "z" and formulas.items[0].lhs().is_symbol()
        axes = [running, *axes] if running else ["x", "y"] if is_line else axes
    is_line = len(axes) == count == 2 and not names and _solved_for_coordinates(formulas)
    if is_line and ("z" in axes or any(text.is_foreign for text in formulas.texts)):
        axes = list(AXES)  # as in x = 0, z = 1
    if len(axes) < 2:
        axes = letters if fixed and len(letters) > 1 else []
    return Roles(formulas, Plan(tuple(axes)), _others(formulas, *axes)) if axes else None

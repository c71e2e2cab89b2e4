"""
Which letters are coordinates, which the parameter, and which constants.

There are two conventions. By the plain one, every letter is a coordinate or the parameter. By that of
books, x, y and z are the coordinates, and any other letter that is not the parameter is a constant.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sage.symbolic.ring import SR

from ..base.aliases import Expr, Polynomial
from ..base.refusals import NO_VALUE, BadValue
from ..expressions.trees import name_of, symbols_in
from .building import Plan, check_count, symbol_in
from .formulas import Formulas, natural_order
from .options import Names, Options

AXES = "x", "y", "z"
RUNNING = "t", "s", "theta", "θ", "u"
_ANGLES = "theta", "θ", "phi", "φ", "ϕ"
_RADII = "r", "rho", "ρ"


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

    def ordered(argument: Expr | Polynomial, value: Expr | Polynomial) -> list[Expr | Polynomial]:
        return [value, argument] if names[1] == name else [argument, value]

    if formulas.is_symbolic:
        x = symbol_in(formulas, name)
        graph = formulas.with_items(
            ordered(x, formulas.items[0]), ordered(x, formulas.real_items[0])
        )
    else:
        p, q = formulas.items[0]
        ring = p.parent()
        graph = Formulas(ordered(ring(name), p if q.is_one() else ring.fraction_field()(p, q)))
    return parametric(graph, names, name)


def plain(formulas: Formulas, names: Names) -> Roles:
    """Take every letter for a variable."""
    used, ring_names, count = formulas.used, formulas.ring_names, len(formulas.items)
    if formulas.has_fractions_of_constants:
        raise BadValue("the coefficients hold constants")
    if count > 1 and ((len(used) < 2 and not formulas.has_equation) or formulas.value_names):
        if len(used) > 1:
            raise BadValue(
                f"a parametrization has one variable, but this one has {', '.join(used)}; "
                "name it with parameter="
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


def _first(names: Sequence[str | None], among: Collection[str]) -> str | None:
    return next((name for name in names if name in among), None)


def polar(formulas: Formulas, options: Options) -> Roles | None:
    """Read formulas in a radius and an angle: by their usual names, or by any if the user says so."""
    letters = [name for name in formulas.used if name not in options.constants]
    named = formulas.value_names or ()
    if not options.polar:
        if options.variables or formulas.outer_names or {*AXES} & {*letters, *named}:
            return None
    if len(formulas.items) == 2:
        return _polar_parametrization(formulas, options)
    if not options.polar:
        is_ray = len(letters) == 1 and left_side(formulas) in ("theta", "θ")
        has_radius = is_ray or _first(_RADII, [*letters, *named])
        if (
            options.parameter
            or len(formulas.items) != 1
            or not (has_radius and _first(_ANGLES, letters))
        ):
            return None
    names = options.variables or _polar_names(formulas, letters, options.parameter)
    if not formulas.has_equation and len(formulas.items) == 1 and names[0] not in letters:
        r = SR.symbol(names[0])
        formulas = formulas.with_items(
            [r == formulas.symbolic()[0]], [r == formulas.real_symbolic()[0]]
        )
    return Roles(formulas.as_symbolic(), Plan(names, is_polar=True), _others(formulas, *names))


def left_side(formulas: Formulas) -> str | None:
    """Return the letter for which the first formula is solved."""
    item = formulas.symbolic()[0]
    return name_of(item.lhs()) if item.is_relational() and item.lhs().is_symbol() else None


def graph_names(formulas: Formulas, options: Options) -> tuple[str, str] | None:
    """Return the argument and the value of an equation such as ``h = 20t - 5t^2``."""
    if options.variables or options.parameter or options.polar or formulas.outer_names:
        return None
    if len(formulas.items) != 1 or not formulas.has_equation:
        return None
    left, right = formulas.items[0].operands()
    if not left.is_symbol():
        left, right = right, left
    if not left.is_symbol() or (value := name_of(left)) in (*AXES, *options.constants):
        return None
    letters = {name_of(v) for v in symbols_in(right)} - {*options.constants}
    arguments = letters if len(letters) == 1 else letters & {*AXES, *RUNNING}
    if value in letters or len(arguments) != 1:
        return None
    (argument,) = arguments
    return None if _are_in_usual_order(value, argument) else (argument, value)


def _are_in_usual_order(first: str, second: str) -> bool:
    """Return whether two letters are known as a pair of coordinates, like u, v or x1, x2."""
    stems = {name.rstrip("0123456789") for name in (first, second)}
    is_pair = len(stems) == 1 or any(stems <= {*group} for group in ("XYZ", "uvw", "ab"))
    return is_pair and natural_order(first) < natural_order(second)


def restricted_graph(formulas: Formulas, options: Options) -> Roles | None:
    """Read a text such as ``V = x^3, 0 < x < 5`` as the graph of its left side."""
    alternatives = formulas.alternatives()
    if not all(alternatives) or (names := graph_names(formulas, options)) is None:
        return None
    bounded = {name_of(v) for some in alternatives for r in some for v in r.variables()}
    if bounded & {*AXES} - {*names}:  # As in a = x, y > 0, which is half a line.
        return None
    return Roles(formulas, Plan(names), _others(formulas, *names))


def likely_polar_names(formulas: Formulas) -> tuple[str, str] | None:
    """Return letters such as r, t or R, theta, which often stand for a radius and an angle."""
    letters = [*formulas.used, *(formulas.value_names or ())]
    if len(formulas.items) != 1 or formulas.outer_names or {*AXES} & {*letters}:
        return None
    radius = _first([*_RADII, "R"], letters)
    angle = _first([*_ANGLES, "Theta", "Phi", "t", "alpha", "psi"], formulas.used)
    return (radius, angle) if radius and angle else None


def _polar_names(formulas: Formulas, letters: Sequence[str], parameter: str | None) -> Names:
    """Return the radius and the angle."""
    left = left_side(formulas)
    if formulas.value_names:
        radius = formulas.value_names[0]
    elif left in _ANGLES:
        radius = _first([*_RADII, "t", "s", "u"], letters) or "r"
    else:
        radius = _first(_RADII, letters) or left or "r"
    rest = [name for name in letters if name != radius]
    angle = parameter if parameter != radius else None
    angle = angle or _first([left], _ANGLES) or _first([*_ANGLES, *RUNNING, "x"], rest)
    if angle is None and len(rest) > 1:
        raise BadValue("name the radius and the angle, in this order, with variables=")
    return radius, angle or next(iter(rest), "theta")


def _polar_parametrization(formulas: Formulas, options: Options) -> Roles | None:
    """Read a radius and an angle that are both functions of a parameter."""
    if (solved := _solved_for_coordinates(formulas)) is not None:
        names, formulas = solved
    elif formulas.has_equation or not (formulas.value_names or options.polar):
        return None
    else:
        names = formulas.value_names or options.variables or ("r", "theta")
    radius, angle = _first(_RADII, names), _first(_ANGLES, names)
    if options.polar and {*options.variables} == {*names}:
        radius, angle = options.variables
    parameter = _parameter(_others(formulas, *options.constants), options)
    if radius is None or angle is None or parameter is None:
        return None

    def turned(items: Sequence[Expr]) -> list[Expr]:
        r, theta = items[names.index(radius)], items[names.index(angle)]
        return [r * theta.cos(), r * theta.sin()]

    plane = formulas.with_items(turned(formulas.symbolic()), turned(formulas.real_symbolic()))
    return parametric(plane, ("x", "y"), parameter)


def _solved_for_coordinates(formulas: Formulas) -> tuple[Names, Formulas] | None:
    """Return the names and the right sides of equations such as ``x = ..., y = ...``."""
    if len(formulas.items) < 2 or not formulas.has_equation:
        return None
    if not all(item.is_relational() and item.lhs().is_symbol() for item in formulas.items):
        return None
    names = tuple(name_of(item.lhs()) for item in formulas.items)
    if len(set(names)) != len(names):
        return None

    def right_sides(equations: Sequence[Expr]) -> list[Expr]:
        """Put each coordinate into the others, as ``x`` into ``y = t*x``."""
        sides = [equation.rhs() for equation in equations]
        for k, equation in enumerate(equations):
            sides = [side.subs({equation.lhs(): sides[k]}) for side in sides]
        return sides

    try:
        sides = formulas.with_items(right_sides(formulas.items), right_sides(formulas.real_items))
    except NO_VALUE:
        return None
    return None if {*names} & {*sides.used} else (names, sides)


def is_chained(formulas: Formulas, options: Options) -> bool:
    """Return whether a text reads like ``x = f(t), y = t*x``, in which one coordinate uses another."""
    if not formulas.texts or options.variables or len(formulas.items) < 2:
        return False
    if not all(item.is_relational() for item in formulas.symbolic()):
        return False
    on_right = {name_of(v) for item in formulas.items for v in symbols_in(item.rhs())}
    if "t" not in on_right or on_right.isdisjoint(AXES):
        return False
    solved = _solved_for_coordinates(formulas)
    return solved is not None and {*solved[0]} <= {*AXES} and {*AXES}.isdisjoint(solved[1].used)


def _parameter(letters: Sequence[str], options: Options) -> str | None:
    only = letters[0] if len(letters) == 1 else None
    return options.parameter or _first(RUNNING, letters) or only


def _by_parameter(
    left: Names, sides: Formulas, axes: Sequence[str], fixed: Collection[str], options: Options
) -> Roles | None:
    """Read the right sides of ``x = ..., y = ...`` as a parametrization, if they hold no coordinate."""
    free = [name for name in sides.used if name not in fixed]
    parameter = _parameter(free, options)
    names = options.variables or tuple(sorted(left, key=natural_order))
    if not parameter or {*left} != {*names} or (not options.parameter and {*axes} & {*free}):
        return None
    items, real = (
        [group[left.index(n)] for n in names] for group in (sides.items, sides.real_items)
    )
    return parametric(sides.with_items(items, real), names, parameter)


def as_in_books(formulas: Formulas, options: Options) -> Roles | None:
    """Take x, y and z for the coordinates, and letters that have no other role for constants."""
    fixed = {*options.constants, *formulas.base_names}
    letters = [name for name in formulas.used if name not in fixed]
    names, count = options.variables, len(formulas.items)
    in_ring = tuple(name for name in formulas.outer_names if name not in fixed)
    if set(in_ring) >= set(letters) and not formulas.base_names and (not fixed or not in_ring):
        in_ring = ()
    axes = list(names or in_ring or (name for name in AXES if name in letters))
    solved = _solved_for_coordinates(formulas)
    if solved is not None and (roles := _by_parameter(*solved, axes, fixed, options)):
        return roles
    own = [name for name in axes if name in letters]
    if not formulas.has_equation and (len(own) < 2 or options.parameter or formulas.value_names):
        running = options.parameter or (own[0] if len(own) == 1 else _parameter(letters, options))
        if count > 1 and running in letters:
            return parametric(formulas, names, running)
        if count == 1 and running in letters and len(in_ring) != 2:
            return _graph(formulas, names, running)
    if options.parameter and (count > 1 or options.parameter not in letters):
        raise BadValue(
            f"with parameter=, give the coordinates as functions of {options.parameter}, "
            "as in x = f(t), y = g(t)"
        )
    if len(axes) == 1 and count == 1 and formulas.has_equation:
        if running := options.parameter or _first(RUNNING, letters):
            axes = [running, *axes]
        elif axes[0] != "z" and formulas.items[0].lhs().is_symbol():
            axes = ["x", "y"]
    is_line = len(axes) == count == 2 and not names and solved is not None
    if is_line and ("z" in axes or any(text.is_foreign for text in formulas.texts)):
        axes = list(AXES)  # As in x = 0, z = 1.
    if len(axes) < 2:
        axes = letters if fixed and len(letters) > 1 else []
    return Roles(formulas, Plan(tuple(axes)), _others(formulas, *axes)) if axes else None

"""
Which letters are coordinates, which the parameter, and which constants.

The convention is that of books: x, y and z are coordinates, ``h = f(t)`` is the graph of h over t, and a
letter that has no other role is a constant. The arguments and the ring of a polynomial come first.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Polynomial
from ..base.refusals import NO_VALUE, BadValue
from ..curves.letters import natural_order
from ..expressions.trees import kinds_in, name_of
from .building import Plan, symbol_in
from .formulas import Formulas, letters_in
from .notation.text.tokens import GREEK
from .options import Names, Options

AXES = "x", "y", "z"
_ANGLES = "theta", "θ", "phi", "φ", "ϕ", "Theta", "Phi"
_RADII = "r", "rho", "ρ"
_RUNNING = "t", "s", "theta", "θ", "u", "phi", "φ", "v", "w"
_NO_PARAMETRIZATION = "a parametrization is a list of two or more functions, with no equation"


class Roles(NamedTuple):
    """Formulas with a plan, in which every other letter is a constant, and a less likely reading."""

    formulas: Formulas
    plan: Plan
    doubt: str | None = None


def coordinate_names(names: Names, n: int) -> Names:
    """Return the names that the user gave to ``n`` coordinates, or else the usual ones."""
    if names and len(names) != n:
        raise BadValue(f"the curve has {n} coordinates, but variables names {len(names)}")
    return names or (AXES[:n] if n <= 3 else tuple(f"x{i + 1}" for i in range(n)))


def _first(names: Iterable[str | None], among: Collection[str]) -> str | None:
    return next((name for name in names if name in among), None)


def _only(names: Sequence[str]) -> str | None:
    return names[0] if len(names) == 1 else None


def looks_variable(name: str) -> bool:
    """Return whether a name is one that books seldom give to a constant."""
    is_word = len(name) > 1 and name.isalpha() and name not in GREEK
    return is_word or name in _RUNNING or bool(re.fullmatch("[xyzXYZ](_?[1-9][0-9]*)?", name))


def _running(letters: Sequence[str], first: Sequence[str] = ()) -> str | None:
    """Return the letter that is the variable of some functions."""
    usual = _first([*first, *_RUNNING], letters)
    return usual or _only(letters) or _only([*filter(looks_variable, letters)])


def usual_coordinates(letters: Sequence[str]) -> Names:
    """Return x, y and z as far as they occur, or else two or more such as u, v or x1, x2."""
    if (axes := tuple(name for name in AXES if name in letters)) or "t" in letters:
        return axes
    for pattern in "[XYZ]", "[uvw]", *(f"{stem}_?[0-9]+" for stem in "xyzXu"):
        if len(group := [name for name in letters if re.fullmatch(pattern, name)]) > 1:
            return tuple(sorted(group, key=natural_order))
    return ()


def _either(*readings: tuple[str, str]) -> BadValue:
    ways = "; ".join(f"for {meant}, {how}" for meant, how in readings)
    return BadValue(f"the roles of the letters are unclear: {ways}")


def _parametric(formulas: Formulas, names: Names, parameter: str) -> Roles:
    if formulas.has_equation or len(formulas.items) < 2:
        raise BadValue(_NO_PARAMETRIZATION)
    names = coordinate_names(names or formulas.value_names, len(formulas.items))
    return Roles(formulas, Plan(names, parameter))


def _graph(formulas: Formulas, names: Names, name: str) -> Roles:
    """Read one function as its graph. The value of ``h(t)`` is h, but that of ``f(t)`` or ``h(x)`` is y."""
    own = "".join(formulas.value_names[:1])
    is_own = own in AXES or (name != "x" and not re.fullmatch("([fg]([_0-9].*)?)?", own))
    taken = name, *formulas.letters
    value = own if is_own else next((n for n in ("y", "z", own) if n and n not in taken), "y")
    names = coordinate_names(names or (AXES[:2] if (value, name) == AXES[:2] else (name, value)), 2)

    def ordered(argument: Expr | Polynomial, value: Expr | Polynomial) -> list[Expr | Polynomial]:
        return [value, argument] if names[1] == name else [argument, value]

    if formulas.is_symbolic:
        x = symbol_in(formulas, name)
        graph = formulas.rearranged(lambda items: ordered(x, items[0]))
    else:
        p, q = formulas.items[0]
        ring = p.parent()
        graph = Formulas(ordered(ring(name), p if q.is_one() else ring.fraction_field()(p, q)))
    return _parametric(graph, names, name)


def solved_for(item: Expr) -> str | None:
    """Return the letter that stands alone on one side of an equation, and not on the other."""
    sides = item.operands() if item.is_relational() else []
    pairs = zip(sides, reversed(sides), strict=True)
    return next((name_of(a) for a, b in pairs if a.is_symbol() and not b.has(a)), None)


def _polar(formulas: Formulas, letters: Sequence[str], options: Options) -> Roles | None:
    """Read formulas in a radius and an angle: by their usual names, or by any if the user says so."""
    named, count, doubt = formulas.value_names, len(formulas.items), None
    if not options.polar:
        if options.variables or formulas.outer_names or {*AXES} & {*formulas.letters, *named}:
            return None
    if count == 2:
        return _polar_parametrization(formulas, letters, options)
    left = named[0] if named else solved_for(formulas.symbolic()[0]) if count == 1 else None
    radius = _first([*_RADII, "R"], [*letters, *named])
    angle = _first([formulas.argument, *_ANGLES, "t", "alpha", "psi"], letters)
    if not options.polar:
        if len(letters) == 1 and left in ("theta", "θ") and not named:
            radius, angle = "r", left
        if options.parameter or count > 2 or not radius or angle is None:
            return None
        if radius == "R" or angle not in _ANGLES:
            if left not in (None, radius, angle) or angle not in (*_ANGLES, "t", "alpha", "psi"):
                return None
            graph = f"the graph of {radius} over {angle}", f'pass variables="{angle},{radius}"'
            if radius == "R" and angle not in _ANGLES:
                if {"sin", "cos"} & {k for f in formulas.expressions() for k in kinds_in(f)}:
                    raise _either(graph, ("the polar curve", "pass polar=True"))
                return None
            doubt = f"read as a polar curve, which polar=True confirms; for {', '.join(graph)}"
    if named or left not in _ANGLES:
        radius = left if named else radius if radius in _RADII else left or radius
    else:
        radius, angle = radius or _first(["t", "s", "u"], letters), left
    rest = [name for name in letters if name != (radius or "r")]
    angle = _first([options.parameter, angle], [*rest, options.parameter or ""])
    if (angle := angle or _running(rest, ["x"])) is None and rest and not options.variables:
        raise BadValue("name the radius and the angle, in this order, with variables=")
    names = options.variables or (radius or "r", angle if angle and angle != radius else "theta")
    if not formulas.has_equation and count == 1 and names[0] not in letters:
        formulas = formulas.rearranged(lambda items: [SR.symbol(names[0]) == items[0]])
    return Roles(formulas.rearranged(list), Plan(names, is_polar=True), doubt)


def _polar_parametrization(
    formulas: Formulas, letters: Sequence[str], options: Options
) -> Roles | None:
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
    parameter = options.parameter or _running([n for n in letters if n in formulas.used])
    if radius is None or angle is None or parameter is None:
        return None

    def turned(items: Sequence[Expr]) -> list[Expr]:
        r, theta = items[names.index(radius)], items[names.index(angle)]
        return [r * theta.cos(), r * theta.sin()]

    return _parametric(formulas.rearranged(turned), ("x", "y"), parameter)


def _solved_for_coordinates(formulas: Formulas) -> tuple[Names, Formulas] | None:
    """Return the names and the right sides of equations such as ``x = ..., y = ...``."""
    if len(formulas.items) < 2 or not formulas.has_equation:
        return None
    if not all(item.is_relational() and item.lhs().is_symbol() for item in formulas.items):
        return None
    names = tuple(name_of(item.lhs()) for item in formulas.items)

    def right_sides(equations: Sequence[Expr]) -> list[Expr]:
        """Put each coordinate into the others, as ``x`` into ``y = t*x``."""
        sides = [equation.rhs() for equation in equations]
        for k, equation in enumerate(equations):
            sides = [side.subs({equation.lhs(): sides[k]}) for side in sides]
        return sides

    try:
        sides = formulas.rearranged(right_sides)
    except NO_VALUE:
        return None
    return None if len({*names}) < len(names) or {*names} & {*sides.used} else (names, sides)


def _in_ring(formulas: Formulas, options: Options) -> Names:
    """Return the variables of the ring; those of its base ring too, if they are needed for a curve."""
    names, count = formulas.outer_names, len(formulas.items)
    if not options.named and len(formulas.ring_names) == count + 1:
        if len(names) > 1 or all(map(looks_variable, formulas.base_names)):
            names = formulas.ring_names
    return tuple(name for name in names if name not in options.constants)


def _of_functions(
    formulas: Formulas, letters: Sequence[str], axes: Names, options: Options
) -> Roles | None:
    """Read formulas with no equation as a graph or a parametrization, unless they are to vanish."""
    own, count = [name for name in axes if name in letters], len(formulas.items)
    running = options.parameter or formulas.argument
    if running is None and (len(own) < 2 or formulas.value_names):
        running = _only(own) or _running(letters) or (None if letters or count < 2 else "t")
        if count == 1 and len(letters) == 2 and all(map(looks_variable, letters)):
            if {*letters} == {"s", "t"} or running not in ("x", "t", *options.variables):
                return None
            (other,), (f,) = {*letters} - {running}, formulas.expressions()
            if not options.variables and all(map(f.is_polynomial, f.variables())):
                raise _either(
                    (f"the graph over {running}", f'pass constants="{other}"'),
                    ("the curve on which the formula vanishes", "write it as an equation"),
                )
    if running is None and formulas.value_names and count > 1:
        raise _many_variables(letters)
    if running is None or (options.parameter and running not in letters):
        return None
    return (_graph if count == 1 else _parametric)(formulas, options.variables, running)


def _of_equation(formulas: Formulas, letters: Sequence[str], options: Options) -> Names:
    """Return the coordinates of one equation in which x, y and z do not settle them."""
    value, usual = solved_for(formulas.symbolic()[0]), usual_coordinates(letters)
    if value not in letters or (value in usual and len(usual) > 1):
        running = options.parameter or _first(_RUNNING, letters)
        if len(usual) == 1 and running:
            return running, *usual
        return usual if len(usual) > 1 else _enough(letters, 1)
    assert value is not None
    others = [name for name in letters if name != value]
    argument = options.parameter or _running(others, AXES)
    if value in AXES and not (argument and (options.parameter or looks_variable(argument))):
        f = formulas.expressions()[0]
        if argument and not re.fullmatch("[a-dk]|.*[0-9]", argument):
            if f.derivative(symbol_in(formulas, argument)).variables():
                raise _either(
                    (f"the graph over {argument}", f'pass variables="{argument},{value}"'),
                    ("a line", f'pass constants="{argument}"'),
                )
        return (value,) if value == "z" else AXES[:2]
    return (argument, value) if argument else _enough(letters, 1)


def _enough(letters: Sequence[str], count: int) -> Names:
    """Return the coordinates of that many equations: all letters if they fit, or else the likely ones."""
    likely = tuple(filter(looks_variable, letters))
    if len(likely) == count + 1 or (count > 1 and len(usual_coordinates(letters)) > 1):
        return likely if len(likely) <= count + 1 else usual_coordinates(letters)
    is_run = count < 2 or "".join(letters).lower() in "abcdefghijklmnopqrstuvwxyz"
    if len(letters) <= count or (len(letters) == count + 1 and is_run):
        return tuple(letters)
    raise BadValue(
        f"it is unclear which of {', '.join(letters)[:60]} are constants; name the coordinates with "
        "variables=, or the variable of a parametrization with parameter="
    )


def _many_variables(letters: Sequence[str]) -> BadValue:
    return BadValue(
        f"a parametrization has one variable, but this one has {', '.join(letters)}; "
        "name it with parameter="
    )


def roles_of(formulas: Formulas, options: Options) -> Roles:
    """Settle the letters of some formulas."""
    ring, count = _in_ring(formulas, options), len(formulas.items)
    fixed = {*options.constants, *formulas.base_names} - {*ring, *options.variables}
    letters = [name for name in formulas.letters if name not in fixed]
    if roles := _polar(formulas, letters, options):
        return roles
    used = tuple(name for name in ring if name in letters)
    if not (options.variables or options.parameter or {*AXES} & {*letters} - {*ring}):
        # Polynomials in two letters with no common factor can only be a parametrization.
        is_finite = count > 1 and len(used) == 2 and not formulas.is_symbolic
        is_finite = (
            is_finite and len(ring) == 2 and gcd([p for p, _ in formulas.items]).is_constant()
        )
        for names in ring, used:
            if 1 < len(names) <= count + 1 and (count == 1 or len(used) > 1) and not is_finite:
                return Roles(formulas, Plan(names))
    bounded = letters_in(r for some in formulas.alternatives for r in some)
    usual = usual_coordinates([*letters, *({*bounded} & {*AXES} - fixed)])
    axes = options.variables or (used if len(ring) == 1 and not usual else usual)
    if solved := _solved_for_coordinates(formulas):
        left, sides = solved
        free = [name for name in letters if name in sides.used]
        parameter = options.parameter or (None if {*axes} & {*free} else _running(free))
        names = options.variables or tuple(sorted(left, key=natural_order))
        # The a of "x = a, z = 1" is a constant.
        runs = sum(parameter in letters_in([side]) for side in sides.items) > 1
        if parameter and {*left} == {*names}:
            if runs or options.parameter or looks_variable(parameter):
                ordered = sides.rearranged(lambda items: [items[left.index(n)] for n in names])
                return _parametric(ordered, names, parameter)
    if count and not formulas.has_equation:
        if roles := _of_functions(formulas, letters, axes, options):
            return roles
    if options.parameter and (count > 1 or options.parameter not in letters):
        raise BadValue(
            f"with parameter=, give the coordinates as functions of {options.parameter}, "
            "as in x = f(t), y = g(t)"
        )
    if options.variables or ({*axes} <= {*AXES} and len(axes) > max(count, 1)):
        return Roles(formulas, Plan(axes))
    if count == 0:
        axes = AXES if "z" in axes else AXES[:2] if len(axes) == 1 else _enough(letters, 1)
    elif count == 1:
        axes = _of_equation(formulas, letters, options)
    elif solved and count == len(axes) == 2 and {*axes} == {*solved[0]} <= {*AXES}:
        is_line = "z" in axes or any(text.is_tex for text in formulas.texts)
        axes = AXES if is_line else axes  # As in x = 0, z = 1, and in what we typeset.
    else:
        axes = _enough(letters, count)
    return Roles(formulas, Plan(axes))


def roles_of_parametrization(formulas: Formulas, options: Options) -> Roles:
    """Settle the letters of functions that are known to be the coordinates of a curve."""
    if options.polar or formulas.has_equation or formulas.value_names:
        roles = roles_of(formulas, options)
        if not (roles.plan.is_polar or (roles.plan.parameter and len(formulas.items) > 1)):
            raise BadValue(_NO_PARAMETRIZATION)
        return roles
    letters = [n for n in formulas.used if n not in (*options.constants, *formulas.base_names)]
    parameter = options.parameter or _first([*_RUNNING[:5], *AXES], letters) or _running(letters)
    if letters and parameter is None:
        raise _many_variables(letters)
    return _parametric(formulas, options.variables, parameter or "t")

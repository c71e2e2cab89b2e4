"""Deciding which curve the user means."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Any

from sage.arith.misc import gcd
from sage.misc.misc_c import prod
from sage.structure.element import Vector
from sage.symbolic.ring import SR

from ..coefficients.embeddings import require_numbers
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.implicit import smallest_field
from ..curves.plane import PlaneCurve
from ..curves.projection import no_curve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from ..curves.transcendental import TranscendentalCurve
from ..refusals import BadType, BadValue, check_thread
from .formulas import Formulas

Names = tuple[str, ...]


def read_curve(given: Any, variables: Any = None) -> Curve:
    """Read a curve in any of the forms that the manual lists."""
    check_thread()
    names = read_names(variables)
    if hasattr(given, "_as_curve"):
        curve = given._as_curve()
        if names:
            curve = copy(curve)
            curve.names = _coordinate_names(names, len(curve.names))
        return curve
    if hasattr(given, "defining_ideal") and hasattr(given, "ambient_space"):
        if given.ambient_space().is_projective():
            raise BadType("a projective curve has no infinity; choose one with affine_patch()")
        given = given.defining_ideal()
    if hasattr(given, "gens") and hasattr(given, "is_principal"):
        formulas = Formulas(given.gens())
        return _implicit(formulas, names or formulas.ring_names)
    formulas = Formulas(as_list(given), names)
    used, ring_names, count = formulas.used, formulas.ring_names, len(formulas.items)
    if count > 1 and len(used) < 2 and not formulas.has_equation:
        return read_parametrization(formulas, names)
    if formulas.value_names:
        return read_parametrization(formulas, names)
    if len(used) == 1 and count == 1 and not formulas.has_equation and len(ring_names) != 2:
        return _graph(formulas, names or (used[0], "z" if used[0] == "y" else "y"))
    if not names:
        names = (
            ring_names
            if len(used) <= len(ring_names) <= count + 1 and set(used) <= set(ring_names)
            else used
        )
        if names in (("x",), ("y",)) and count == 1 and formulas.items[0].lhs().is_symbol():
            names = "x", "y"
    return _implicit(formulas, names)


def read_algebraic_curve(given: Any, variables: Any, purpose: str) -> AlgebraicCurve:
    """Read a curve for a function that needs an algebraic one."""
    return require_algebraic(read_curve(given, variables), purpose)


def read_numeric_curve(given: Any, variables: Any, purpose: str) -> AlgebraicCurve:
    """Read a curve for a function that needs algebraic numbers as its coefficients."""
    curve = read_algebraic_curve(given, variables, purpose)
    require_numbers(curve.base, purpose)
    return curve


def require_algebraic(curve: Curve, purpose: str) -> AlgebraicCurve:
    """Refuse a curve that is not algebraic."""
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


def as_list(given: Any) -> list[Any]:
    """Return the formulas of a list, tuple, vector or SymPy matrix, or the only one."""
    is_sympy_list = type(given).__module__.startswith("sympy") and hasattr(given, "__len__")
    return list(given) if is_sympy_list or isinstance(given, list | tuple | Vector) else [given]


def read_names(variables: Any) -> Names:
    """Read the argument ``variables``."""
    if variables is None:
        return ()
    given = (
        variables.replace(",", " ").split() if isinstance(variables, str) else as_list(variables)
    )
    names = tuple(map(str, given))
    if len(set(names)) != len(names) or not all(n.isidentifier() and n[0] != "_" for n in names):
        raise BadValue(f"variables must be distinct names, such as 'x, y', not {variables!r}")
    return names


def _coordinate_names(names: Names, n: int) -> Names:
    if names and len(names) != n:
        raise BadValue(f"the curve has {n} coordinates, but variables names {len(names)}")
    return names or (("x", "y", "z")[:n] if n <= 3 else tuple(f"x{i + 1}" for i in range(n)))


def read_parametrization(
    formulas: Formulas, names: Names, parameter: str | None = None
) -> RationalCurve | TranscendentalCurve:
    """Read functions of one variable as the coordinates of a curve."""
    if formulas.has_equation or len(formulas.items) < 2:
        raise BadValue("a parametrization is a list of two or more functions, with no equation")
    parameter = parameter or next(iter(formulas.used), "t")
    if set(formulas.used) - {parameter}:
        raise BadValue(
            f"a parametrization has one variable, but this one has {', '.join(formulas.used)}; "
            "give each free parameter a value"
        )
    names = _coordinate_names(names or formulas.value_names or (), len(formulas.items))
    result = formulas.fractions([parameter])
    if result is None:
        if not formulas.used:
            raise BadValue("all coordinates are constant, so this is a point and not a curve")
        return TranscendentalCurve(names, formulas.items, parameter)
    base, fractions = result
    convert = base.field.polynomial
    return RationalCurve(names, base, [(convert(p), convert(q)) for p, q in fractions], parameter)


def _symbol(formulas: Formulas, name: str) -> Any:
    """Return the symbolic variable of that name, with whatever domain the user gave it."""
    symbols = (v for item in formulas.items for v in item.variables() if str(v) == name)
    return next(symbols, SR.symbol(name))


def _graph(formulas: Formulas, names: Names) -> Curve:
    """Read one function of one variable as its graph."""
    (name,) = formulas.used
    if formulas.is_symbolic:
        pair = [_symbol(formulas, name), formulas.items[0]]
    else:
        p, q = formulas.items[0]
        pair = [p.parent()(name), p if q.is_one() else p.parent().fraction_field()(p, q)]
    names = _coordinate_names(names, 2)
    return read_parametrization(Formulas(pair[:: -1 if names[1] == name else 1]), names)


def _solved(formulas: Formulas, names: Names, explicit: bool) -> Curve | None:
    """Read one equation as a graph; if ``explicit``, only when it is written as ``y == f(x)``."""
    if not formulas.is_symbolic or len(formulas.items) != 1 or len(names) != 2:
        return None
    (item,), (difference,) = formulas.items, formulas.expressions()
    for k in 1, 0:
        value, argument = (_symbol(formulas, names[i]) for i in (k, 1 - k))
        if explicit:
            sides = item.operands() if item.is_relational() else []
            pairs = zip(sides, reversed(sides), strict=True)
            solutions = [b for a, b in pairs if str(a) == names[k] and not b.has(value)]
        else:
            slope = difference.derivative(value)
            if slope.has(value) or slope.is_trivial_zero():
                continue
            rest = difference.subs({value: 0})
            # Where both vanish, the curve would hold a whole line that the graph lacks.
            safe = not slope.variables() or not (rest.variables() or rest.is_trivial_zero())
            solutions = [-rest / slope] if safe else []
        if solutions:
            return read_parametrization(Formulas([argument, solutions[0]][:: 2 * k - 1]), names)
    return None


def _implicit(formulas: Formulas, names: Sequence[str]) -> Curve:
    """Read equations as the curve of their common zeros."""
    names = tuple(names)
    if extra := [name for name in formulas.used if name not in names]:
        raise BadValue(
            f"{', '.join(extra)} is not among the coordinates {', '.join(names)}; "
            "give each free parameter a value"
        )
    if len(names) < 2:
        raise BadValue(
            f"a curve needs two coordinates, but the input has only {names[0]}, so it is a finite "
            "set; name both with variables="
            if names
            else "the input has no variable, so it is no curve; give one such as x*y = 1"
        )
    if (graph := _solved(formulas, names, explicit=True)) is not None:
        return graph
    if len(formulas.items) < len(names) - 1:
        raise BadValue(
            f"too few equations in the {len(names)} variables {', '.join(names)[:60]}: they define "
            "a surface or more, not a curve; add an equation, or give each free parameter a value"
        )
    result = formulas.fractions(names)
    if result is None:
        if (graph := _solved(formulas, names, explicit=False)) is not None:
            return graph
        raise BadValue(
            "an implicit curve needs polynomial or rational equations with algebraic coefficients; "
            "solve for one coordinate, as in y = f(x), or give a parametrization as a list, "
            "such as (cosh(t), sinh(t))"
        )
    base, fractions = result
    equations = [p for p, _ in fractions if p]
    if not equations:
        raise no_curve(too_large=True)
    # Points at which a formula has no value are not on the curve.
    poles = prod(q for _, q in fractions)
    if not poles.is_constant() and len(fractions) > 1:
        ring = poles.parent()
        equations = list(ring.ideal(equations).saturation(ring.ideal(poles))[0].gens())
    if len(names) > 2:
        return SpaceCurve(names, *smallest_field(base, len(names), equations))
    polynomial = gcd(equations) if len(equations) > 1 else equations[0]
    if polynomial.is_constant():
        raise no_curve()
    return PlaneCurve(names, *smallest_field(base, 2, [polynomial]))

"""From formulas whose letters are settled to one of the kinds of curve."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sage.misc.misc_c import prod
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Polynomial, Value
from ..base.refusals import BadValue
from ..coefficients.interface import Embedding
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.letters import varies
from ..curves.curve import Curve
from ..curves.implicit import smallest_field
from ..curves.plane import PlaneCurve, ProjectedCurve
from ..curves.projection import no_curve
from ..curves.rational import RationalCurve
from ..curves.shadow import ShadowCurve
from ..curves.space import SpaceCurve
from ..curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    Piece,
    TranscendentalCurve,
    in_parameter,
    is_infinite,
)
from ..expressions.calculus import replaced
from ..expressions.trees import (
    Same,
    as_rational,
    atoms,
    kind,
    name_of,
    parts_of,
    rewrite,
    symbols_in,
)
from .formulas import Formulas, difference
from .notation.piecewise import as_restriction, by_cases, without_cases
from .options import Names
from .solving.arcs import UNKNOWN, solved_arcs
from .solving.real_forms import real_form
from .solving.solver import Unsolvable
from .symbolic_form import as_transcendental

_MOST_ROOTS = 6
# What solving for the first or the second coordinate may lose.
_LOST = "horizontal lines", "vertical lines"
_LOST_IN_POLAR = "lines through the pole", "circles about the pole"


class Plan(NamedTuple):
    """What the letters of some formulas stand for."""

    names: Names
    """The coordinates; of a polar curve, the radius and the angle."""
    parameter: str | None = None
    """The variable of a parametrization."""
    is_polar: bool = False
    domain: tuple[Value, Value] | None = None
    is_real: bool = False
    assumed: tuple[Expr, ...] = ()
    """Relations among the constants, which choose among the cases."""

    @property
    def axes(self) -> Names:
        """The Cartesian coordinates."""
        return ("x", "y") if self.is_polar else self.names

    @property
    def variables(self) -> Names:
        """The variables of the formulas."""
        return (self.parameter,) if self.parameter else self.names

    @property
    def running(self) -> str:
        """The variable of an interval that was given without one."""
        return self.parameter or self.names[1 if self.is_polar else 0]


def build(formulas: Formulas, plan: Plan) -> Curve:
    """Return the curve."""
    if plan.is_polar:
        return _polar(formulas, plan)
    if plan.parameter is None:
        return _implicit(formulas, plan)
    return _parametrization(formulas, plan)


def symbol_in(formulas: Formulas, name: str) -> Expr:
    """Return the symbolic variable of that name, with whatever domain the user gave it."""
    symbols = (v for item in formulas.symbolic() for v in symbols_in(item) if name_of(v) == name)
    return next(symbols, SR.symbol(name))


def _arcs(
    plan: Plan,
    name: str,
    pieces: Sequence[Piece],
    real: Sequence[Piece],
    doubts: Sequence[str] = (),
    exact: Sequence[Piece] = (),
) -> TranscendentalCurve:
    """Return the curve of pieces in the variable of that name, which may still have cases."""

    def finished(piece: Piece) -> Piece:
        return piece.mapped(partial(in_parameter, name=name))._replace(bounds=plan.domain)

    def identities(group: Sequence[Piece]) -> list[list[int]]:
        return [[*map(id, piece.formulas())] for piece in group]

    with_cases = [*map(finished, real)]
    ours = theirs = [part for piece in with_cases for part in without_cases(piece)]
    if identities(real) != identities(pieces):
        ours = [part for piece in pieces for part in without_cases(finished(piece))]
    with_cases = [*map(finished, exact)] or with_cases
    return TranscendentalCurve(plan.names, ours, name, plan.is_real, theirs, doubts, with_cases)


def _parametrization(formulas: Formulas, plan: Plan) -> RationalCurve | TranscendentalCurve:
    assert plan.parameter is not None
    is_restricted = plan.domain is not None or (plan.is_real and _has_own_real_reading(formulas))
    result = None if is_restricted else formulas.quotients(plan.parameter)
    if result is not None:
        curve = RationalCurve(plan.names, *result, plan.parameter)
        if not (plan.is_real and curve.may_fold):
            return curve
    if plan.parameter not in formulas.used:
        raise BadValue("all coordinates are constant, so this is a point and not a curve")
    real = Piece(tuple(formulas.real_symbolic()), parts=tuple(formulas.parts))
    return _arcs(plan, plan.parameter, [Piece(tuple(formulas.symbolic()))], [real])


def _has_own_real_reading(formulas: Formulas) -> bool:
    pairs = zip(formulas.items, formulas.real_items, strict=True)
    return bool(formulas.parts) or any(
        a is not b and Same(difference(a)) != Same(difference(b)) for a, b in pairs
    )


def _solution(item: Expr, value: Expr, explicit: bool, is_mirrored: bool) -> Expr | None:
    """
    Solve an equation that is linear in ``value``.

    If ``explicit``, it must read ``value == ...``, or if it ``is_mirrored`` the other way round.
    """
    if explicit:
        sides = parts_of(item) if item.is_relational() else []
        pairs = [*zip(sides, reversed(sides), strict=True)][: 1 + is_mirrored]
        return next((b for a, b in pairs if Same(a) == Same(value) and not b.has(value)), None)
    function = difference(item)
    if any(atom.has(value) and not atom.is_symbol() for atom in atoms(function)):
        return None
    slope = function.derivative(value) if function.is_polynomial(value) else value
    if slope.has(value) or slope.is_trivial_zero():
        return None
    rest = function.subs({value: 0})
    # Where both vanish, the curve would hold a whole line that the graph lacks.
    is_safe = not varies(slope) or not (varies(rest) or rest.is_trivial_zero())
    if not is_safe or any(
        constants.is_zero(f) for f in (slope, rest) if f.variables() and not varies(f)
    ):
        return None
    return -rest / slope


def as_graph(formulas: Formulas, plan: Plan, explicit: bool) -> tuple[Formulas, Plan] | None:
    """Read one equation that is solved for a coordinate as a parametrization by the other."""
    if not formulas.is_symbolic or len(formulas.items) != 1 or len(plan.names) != 2:
        return None
    for k in (0, 1) if plan.is_polar else (1, 0):
        value, argument = (symbol_in(formulas, plan.names[i]) for i in (k, 1 - k))
        # The domain of y^2 = x is one of x, though that of x = y^2 is one of y.
        is_mirrored = plan.is_polar or k == 1 or plan.domain is None
        items = *formulas.items, *formulas.real_items
        solutions = [_solution(item, value, explicit, is_mirrored) for item in items]
        if all(solution is not None for solution in solutions):
            pair, real = ([argument, f] if k else [f, argument] for f in solutions)
            parts = [replaced(part, {value: real[k]}) for part in formulas.parts]
            if plan.domain and not explicit and plan.names[k] == plan.running:
                low, high = map(SR, plan.domain)  # The domain is one of the value.
                for own in pair, real:
                    own[k] = by_cases([([own[k] >= low, own[k] <= high], own[k])])
                plan = plan._replace(domain=WHOLE_LINE)
            return formulas.with_items(pair, real, parts), plan._replace(
                parameter=plan.names[1 - k]
            )
    return None


def _polar(formulas: Formulas, plan: Plan) -> Curve:
    if len(formulas.items) != 1 or len(plan.names) != 2:
        raise BadValue(
            "a polar curve is one equation in a radius and an angle, such as r = 1/theta"
        )
    if graph := as_graph(formulas, plan, True) or as_graph(formulas, plan, False):
        curve = _parametrization(graph[0], graph[1]._replace(is_real=False))
        curve = as_transcendental(curve)
    else:
        curve = _solved(formulas, plan, (0, 1))

    def turned(piece: Piece) -> Piece:
        r, angle = piece.functions
        return piece._replace(functions=(r * angle.cos(), r * angle.sin()))

    groups = curve.pieces, curve.real_pieces, curve.with_cases
    pieces, real, cases = ([*map(turned, group)] for group in groups)
    is_real = plan.is_real or curve.is_real
    return TranscendentalCurve(
        ("x", "y"), pieces, curve.parameter, is_real, real, curve.doubts, cases
    )


def _solved(formulas: Formulas, plan: Plan, order: Sequence[int]) -> TranscendentalCurve:
    """Solve one equation over the reals, for the first coordinate in ``order`` that allows it."""
    function, reasons = difference(formulas.real_symbolic()[0]), []
    for k in order:
        running = plan.names[1 - k]
        # Solving must not see what the user assumes of the variables.
        private = {
            symbol_in(formulas, running): PARAMETER,
            symbol_in(formulas, plan.names[k]): UNKNOWN,
        }
        try:
            pieces, exact, may_lack_lines = solved_arcs(
                function.subs(private), [part.subs(private) for part in formulas.parts]
            )
        except Unsolvable as reason:
            reasons.append(str(reason))
            continue
        if k == 0:
            pieces, exact = (
                [p._replace(functions=p.functions[::-1]) for p in ps] for ps in (pieces, exact)
            )
        lost = _LOST_IN_POLAR[k] if plan.is_polar else _LOST[k]
        doubts = (
            [f"the curve may hold {lost}, which solving it would lose"] if may_lack_lines else []
        )
        return _arcs(plan._replace(is_real=True), running, pieces, pieces, doubts, exact)
    which = "either coordinate" if len(order) == 2 else "its second coordinate, as a domain needs"
    raise BadValue(
        f"this equation cannot be solved for {which}: {', and '.join(dict.fromkeys(reasons))}; "
        "solve for one coordinate yourself, or give a parametrization; sketch(curve, box=...) takes any equation"
    )


def _as_root(part: Expr) -> tuple[int, Expr, int] | None:
    """Write a root or an absolute value as a power of an ``n``-th root: return ``n``, base and power."""
    name, operands = kind(part), part.operands()
    if name == "abs":
        return 2, operands[0] ** 2, 1
    if name == "odd_root":
        return int(operands[0]), operands[1], 1
    exponent = as_rational(operands[1]) if name == "pow" else None
    if exponent is None or exponent.is_integer():
        return None
    return exponent.denominator(), operands[0], exponent.numerator()


def _shadow(formulas: Formulas, plan: Plan) -> ShadowCurve | None:
    """Give each root, absolute value and condition a coordinate, if that makes the equations rational."""
    known: dict[tuple[int, Same], Expr] = {}
    equations, nonnegative = [], []

    def coordinate(n: int, base: Expr, has_sign: bool) -> Expr:
        """Return the coordinate whose ``n``-th power is the base."""
        key = int(n), Same(base)
        if key not in known:
            if has_sign:
                nonnegative.append(len(plan.names) + len(known))
            known[key] = SR.symbol(f"gasym_root{len(known)}")
            equations.append(known[key] ** n - base)
        return known[key]

    def rule(part: Expr) -> Expr:
        if not part.variables():
            return part
        if (restriction := as_restriction(part)) is not None:
            (gap, is_strict), value = restriction
            coordinate(1, 1 / gap if is_strict else gap, True)
            return value
        if (root := _as_root(part)) is None:
            return part
        n, base, exponent = root
        return coordinate(n, base, n % 2 == 0) ** exponent

    functions = [rewrite(real_form(difference(f)), rule) for f in formulas.real_symbolic()]
    for part in formulas.parts:
        rewrite(real_form(part), rule)
    x, (low, high) = symbol_in(formulas, plan.names[0]), plan.domain or WHOLE_LINE
    if not is_infinite(low):
        coordinate(1, 1 / (x - low), True)
    if not is_infinite(high):
        coordinate(1, 1 / (high - x), True)
    if len(known) > _MOST_ROOTS:
        return None
    names = (*plan.names, *map(name_of, known.values()))
    result = Formulas([*functions, *equations]).fractions(names)
    if result is None or not result[0].is_real:
        return None
    return ShadowCurve(plan.names, implicit_curve(names, *result), nonnegative)


def implicit_curve(
    names: Names, base: Embedding, fractions: Sequence[tuple[Polynomial, Polynomial]]
) -> ProjectedCurve:
    """Return the curve on which some quotients in lowest terms vanish."""
    space = base.field.equations(len(names))
    if len(fractions) > 1:
        fractions = [(space.own(p), space.own(q)) for p, q in fractions]
    equations = [p for p, _ in fractions if p]
    if not equations:
        raise no_curve(too_large=True)
    # Points at which a formula has no value are not on the curve.
    if len(fractions) > 1 and not space.is_unit(poles := prod(q for _, q in fractions)):
        equations = space.saturated(equations, poles)
    if len(names) > 2:
        return SpaceCurve(names, *smallest_field(base, len(names), equations))
    polynomial = space.common_factor(equations)
    if space.is_unit(polynomial):
        raise no_curve()
    return PlaneCurve(names, *smallest_field(base, 2, [polynomial]))


def check_count(formulas: Formulas, names: Names) -> None:
    """Refuse equations that are too few, or have too few variables."""
    if extra := [name for name in formulas.used if name not in names]:
        raise BadValue(f"{', '.join(extra)} is not among the coordinates {', '.join(names)}")
    if not names:
        raise BadValue("the input has no variable, so it is no curve; give one such as x*y = 1")
    if len(names) < 2:
        raise BadValue(
            f"a curve needs two coordinates, but the input has only {names[0]}, so it is a finite "
            "set; name both with variables="
        )
    if len(formulas.items) < len(names) - 1:
        raise BadValue(
            f"too few equations in the {len(names)} variables {', '.join(names)[:60]}: they define "
            "a surface or more, not a curve; add an equation, or name fewer coordinates with variables="
        )


def _implicit(formulas: Formulas, plan: Plan) -> Curve:
    """Read equations as the curve of their common zeros."""
    check_count(formulas, plan.names)
    if graph := as_graph(formulas, plan, True):
        return _parametrization(*graph)
    is_plain = plan.domain is None and not (plan.is_real and _has_own_real_reading(formulas))
    if is_plain and (result := formulas.fractions(plan.names)) is not None:
        return implicit_curve(plan.names, *result)
    if graph := as_graph(formulas, plan, False):
        return _parametrization(*graph)
    if len(formulas.items) == 1:
        try:
            return _solved(formulas, plan, (1, 0) if plan.domain is None else (1,))
        except BadValue:
            if (curve := _shadow(formulas, plan)) is None:
                raise
            return curve
    if plan.domain is not None:
        raise BadValue(
            "a curve that is given by several equations takes no domain; put a condition such as "
            "x > 0 after them in a text, or give a parametrization"
        )
    if (curve := _shadow(formulas, plan)) is None:
        raise BadValue(
            "several equations must be algebraic, and may have roots or conditions only if they "
            "have no constants; give a parametrization, such as (cosh(t), sinh(t), t)"
        )
    return curve

"""The arcs of a real equation: its solutions for one coordinate, and the lines that those lack."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import NO_VALUE, Undecided
from ...coefficients.algebraic.surds import as_formula
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.kernels import kernels_of
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER, Condition, Piece
from ...expressions.catalogue import FUNCTIONS, operands_of
from ...expressions.trees import Same, as_rational, dense, kind, length, rewrite, subexpressions
from ..notation.piecewise import branches, has_cases
from .real_forms import domain_of, real_form, with_sage_roots
from .solver import Equation, Solver, Unsolvable

UNKNOWN = SR.symbol("gasym_unknown_coordinate")
_ANGLE = SR.symbol("gasym_half_tangent")
_WAVES = "sin", "cos", "tan", "cot", "sec", "csc"


class Arcs(NamedTuple):
    """Pieces whose coordinates are ``PARAMETER`` and ``UNKNOWN``, in this order."""

    pieces: list[Piece]
    exact: list[Piece]
    """The same curve, but right at each single point too. Its ends do not depend on those."""
    may_lack_lines: bool


def _by_cases(equation: Equation) -> list[Equation]:
    """Split an equation until it has no definition by cases."""
    function, conditions = equation
    if not has_cases(function):
        return [equation]
    narrower = (Equation(f, (*conditions, condition)) for condition, f in branches(function))
    return [case for own in narrower for case in _by_cases(own)]


def _may_lack_value(part: Expr) -> bool:
    """Return whether a call or a power may have no value though no edge of its domain is negative."""
    if kind(part) == "pow":
        return (as_rational(part.operands()[1]) or -1) < 0
    if (entry := FUNCTIONS.get(kind(part))) is None:
        return False
    return kind(part) == "log" or bool(entry.rule or entry.poles(*operands_of(part)[:-1]))


class _Case:
    """An equation with no cases, and what must be real for it to hold."""

    def __init__(self, equation: Equation, parts: Sequence[Expr]) -> None:
        self.equation, self.solver = equation, Solver(equation, UNKNOWN)
        gaps = (condition.function for condition in equation.conditions)
        formulas = [*gaps, equation.function, *map(real_form, parts)]
        self._domain = [Condition(edge) for f in formulas for edge in domain_of(f)]
        every = (part for f in formulas for part in subexpressions(f))
        self._delicate = [part for part in every if varies(part) and _may_lack_value(part)]

    def piece(self, x: Expr, y: Expr, conditions: Iterable[Condition]) -> Iterator[Piece]:
        """Yield the arc, unless the equation has no value on it."""
        point = {PARAMETER: x, UNKNOWN: y}
        given = (*self._domain, *conditions)
        edges = [_at(c.function, point) for c in given]
        if not any(value is None for value in (_at(self.equation.function, point), *edges)):
            pairs = zip(edges, given, strict=True)
            held = tuple(Condition(with_sage_roots(value), c.is_strict) for value, c in pairs)
            yield Piece((x, y), conditions=held)

    def exact(self, piece: Piece) -> Iterator[Piece]:
        """Yield an arc without the points at which the equation has no value."""
        point = dict(zip((PARAMETER, UNKNOWN), piece.functions, strict=True))
        values = [_at(part, point) for part in self._delicate]
        if not any(value is None for value in values):
            yield piece._replace(parts=tuple(map(with_sage_roots, values)))

    def single_points(self, solver: Solver) -> Iterator[Piece]:
        """Yield the points at which the formulas of a solver fail."""
        for equation in solver.degenerate:
            simpler = Solver(equation, UNKNOWN)
            for value, conditions in simpler.solutions:
                yield from self.piece(PARAMETER, value, conditions)
            yield from self.single_points(simpler)


def solved_arcs(function: Expr, parts: Sequence[Expr]) -> Arcs:
    """Solve ``function == 0`` for ``UNKNOWN``. The ``parts`` must be real as well."""
    cases = [_Case(equation, parts) for equation in _by_cases(Equation(real_form(function)))]
    found: list[tuple[_Case, Piece]] = []
    may_lack_lines, seen = False, set()
    for case in cases:
        for functions, equation in case.solver.gaps:
            zeros = _real_zeros(functions, PARAMETER)
            may_lack_lines |= zeros is None
            for zero in zeros or ():
                key = Same(zero), *(Same(c.function) for c in equation.conditions)
                if key not in seen and _vanishes(_at(equation.function, {PARAMETER: zero})):
                    seen.add(key)
                    found += [(case, p) for p in case.piece(zero, PARAMETER, equation.conditions)]
    for case in cases:
        for value, conditions in case.solver.solutions:
            found += [(case, p) for p in case.piece(PARAMETER, value, conditions)]
    pieces = [piece for _, piece in found]
    # A curve with constants is sketched only when they have values, and more questions would split its cases.
    if not all(map(varies, function.variables())):
        return Arcs(pieces, pieces, may_lack_lines)
    found += [(case, piece) for case in cases for piece in case.single_points(case.solver)]
    return Arcs(pieces, [own for case, piece in found for own in case.exact(piece)], may_lack_lines)


def _at(function: Expr, point: dict[Expr, Expr]) -> Expr | None:
    """Substitute, or return nothing at a pole."""
    try:
        value = function.subs(point)
    except NO_VALUE:
        return None
    return None if any(part.is_infinity() for part in subexpressions(value)) else value


def _vanishes(function: Expr | None) -> bool:
    """Decide whether a function has a value, and all its coefficients as a function of ``UNKNOWN`` are 0."""
    if function is None:
        return False
    kernels = kernels_of(function)
    pairs = zip(kernels.ring.gens(), kernels.kernels, strict=False)
    coefficients = [kernels.numerator]
    for v in (v for v, kernel in pairs if varies(kernel)):
        coefficients = [
            c.coefficient({v: j}) for c in coefficients if c for j in range(c.degree(v) + 1)
        ]
    return all(
        constants.is_zero(c) for c in sorted(map(kernels.expression, coefficients), key=length)
    )


def _real_zeros(functions: Sequence[Expr], x: Expr) -> list[Expr] | None:
    """Return values among which are all the common real zeros, if they can be found."""
    for function in sorted(functions, key=length):
        if not function.has(x):
            if not constants.is_zero(function):
                return []
            continue
        if function.is_polynomial(x):
            numbers = [constants.algebraic_value(c) for c in dense(function, x)]
            if all(n is not None and n in AA for n in numbers) and len(numbers) > 3:
                return [as_formula(root) for root in AA["z"](numbers).roots(multiplicities=False)]
        with suppress(Unsolvable, ValueError):
            values = [solution.value for solution in Solver(Equation(function), x).solutions]
            return [v for v in values if not v.is_infinity() and _may_be_real(v)]
    return [] if _waves_never_meet(functions, x) else None


def _may_be_real(value: Expr) -> bool:
    return bool(value.variables()) or not constants.imaginary_sign(value)


def _waves_never_meet(functions: Sequence[Expr], x: Expr) -> bool:
    """Prove that rational functions of sines and cosines of multiples of ``x`` have no common zero."""
    calls = [p for f in functions for p in subexpressions(f) if kind(p) in _WAVES and p.has(x)]
    rates = [as_rational(call.operands()[0] / x) for call in calls]
    if not rates or not all(rates) or max(map(abs, rates)) > 12 * gcd(rates):
        return False
    field = QQ["t"].fraction_field()
    t = field.gen()
    # With t = tan(u/2) for the least angle u, these are cos(n*u) and sin(n*u).
    waves = [(field(1), field(0))]
    for _ in range(12):
        cos, sin = waves[-1]
        turned = cos * (1 - t**2) - sin * 2 * t, sin * (1 - t**2) + cos * 2 * t
        waves.append((turned[0] / (1 + t**2), turned[1] / (1 + t**2)))

    def rule(part: Expr) -> Expr:
        if kind(part) not in _WAVES or not part.has(x):
            return part
        (u,) = part.operands()
        if (in_sines := FUNCTIONS[kind(part)].rule) is not None:
            return rewrite(in_sines(u), rule)
        n = as_rational(u / x) / gcd(rates)
        cos, sin = waves[int(abs(n))]
        return SR(cos(_ANGLE) if kind(part) == "cos" else n.sign() * sin(_ANGLE))

    rational = [rewrite(f, rule) for f in functions]
    if any(f.has(x) for f in rational):
        return False
    # The substitution misses the angle pi, which the reciprocal of t reaches.
    for chart in rational, [f.subs({_ANGLE: 1 / _ANGLE}) for f in rational]:
        numerators = [k.expression(k.numerator) for k in map(kernels_of, chart)]
        if (zeros := _real_zeros(numerators, _ANGLE)) is None:
            return False
        try:
            if any(all(_vanishes(_at(f, {_ANGLE: z})) for f in numerators) for z in zeros):
                return False
        except Undecided:
            return False
    return True

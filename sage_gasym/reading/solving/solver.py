"""
Solving a real equation in two variables for one of them, without losing a branch.

An absolute value splits the equation in two, and other functions are undone from the outside in. An unknown
that stands both alone and in an exponential or a logarithm takes the two real branches of Lambert's function.
A line on which the other variable is constant is no solution of this kind, so each step notes where it
may have lost one.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.functions.log import lambert_w
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Polynomial
from ...base.refusals import BadValue
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.kernels import Kernels, kernels_of
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import Condition
from ...expressions.catalogue import odd_root
from ...expressions.trees import (
    HALF,
    PI,
    Same,
    factors_in,
    integer_exponent,
    kind,
    power,
    rewrite,
    split_rational,
    subexpressions,
    summands,
)
from .real_forms import domain_of, real_form, with_sage_roots

_MIXED = "the unknown stands in several functions"


class Unsolvable(Exception):
    """The message says what stands in the way."""


class Equation(NamedTuple):
    """A function that vanishes, and the conditions under which that counts."""

    function: Expr
    conditions: tuple[Condition, ...] = ()


class Solution(NamedTuple):
    """A value of the unknown, and conditions that may still hold the unknown."""

    value: Expr
    conditions: tuple[Condition, ...] = ()


class Gap(NamedTuple):
    """Where some functions of the other variable all vanish, an equation may hold whatever the unknown is."""

    functions: list[Expr]
    equation: Equation


class _SolvingStep(NamedTuple):
    """A simpler equation, and what must not be negative for it to imply the last."""

    left: Expr
    right: Expr
    edges: Sequence[Expr] = ()


def _both(u: Expr) -> list[Expr]:
    return [u, -u]


# For each function: the arguments that give the value v, and what must not be negative for that.
_INVERSES: dict[str, Callable[[Expr], tuple[list[Expr], list[Expr]]]] = {
    "exp": lambda v: ([v.log()], [v]),
    "log": lambda v: ([v.exp()], []),
    "sinh": lambda v: ([v.arcsinh()], []),
    "cosh": lambda v: (_both(v.arccosh()), []),
    "tanh": lambda v: ([v.arctanh()], []),
    "arcsinh": lambda v: ([v.sinh()], []),
    "arccosh": lambda v: ([v.cosh()], [v]),
    "arctanh": lambda v: ([v.tanh()], []),
    "arctan": lambda v: ([v.tan()], [PI / 2 - v, PI / 2 + v]),
    "arcsin": lambda v: ([v.sin()], [PI / 2 - v, PI / 2 + v]),
    "arccos": lambda v: ([v.cos()], [v, PI - v]),
}


class Solver:
    """The ``solutions`` of an equation with no cases for one unknown, and the ``gaps`` that they leave."""

    def __init__(self, equation: Equation, unknown: Expr) -> None:
        self._y = unknown
        self.solutions: list[Solution] = []
        self.gaps: list[Gap] = []
        self.degenerate: list[Equation] = []
        """What the equation becomes at the single points where the formulas of the solutions fail."""
        self._solve(equation._replace(function=real_form(equation.function)), 0)

    def _degenerates(self, where: Expr, function: Expr, source: Equation) -> None:
        """Note that an equation is a simpler one where a function of the other variable vanishes."""
        if varies(where):
            zero = Condition(where), Condition(-where)
            self.degenerate.append(Equation(function, (*source.conditions, *zero)))

    def _solve(self, equation: Equation, depth: int) -> None:
        y, (function, conditions) = self._y, equation
        if depth > 12:
            raise Unsolvable("it is nested too deeply")
        if (cases := _without_bars(function, y)) is not None:
            for condition, simpler in cases:
                self._solve(Equation(simpler, (*conditions, condition)), depth + 1)
            return
        kernels = kernels_of(function)
        factors = [(factor, kernels.expression(factor)) for factor, _ in kernels.factors]
        if cancels(function) or any(not varies(f) and constants.is_zero(f) for _, f in factors):
            raise BadValue(
                "the equation becomes an identity, so it may hold on a whole region and not on a curve"
            )
        for factor, expr in factors:
            if not expr.has(y):
                self.gaps.append(Gap([expr], equation))
                continue
            for left, right, edges in self._steps(kernels, factor, equation):
                held = (*conditions, *map(Condition, edges))
                if Same(left) == Same(y) and not right.has(y):
                    self.solutions.append(Solution(with_sage_roots(right), held))
                else:
                    self._solve(Equation(left - right, held), depth + 1)

    def _steps(self, kernels: Kernels, factor: Polynomial, source: Equation) -> list[_SolvingStep]:
        """Return simpler equations for one irreducible factor of an equation."""
        pairs = zip(kernels.ring.gens(), kernels.kernels, strict=False)
        own = [(v, kernel) for v, kernel in pairs if factor.degree(v) and kernel.has(self._y)]
        if len(own) > 1:
            function, parts = kernels.expression(factor), [kernel for _, kernel in own]
            if _is_between_powers(function, parts):
                return _by_logarithms(*summands(function))
            return self._by_lambert(function, parts, source)
        ((v, kernel),) = own
        coefficients = [
            kernels.expression(factor.coefficient({v: j})) for j in range(factor.degree(v) + 1)
        ]
        self.gaps.append(Gap([c for c in coefficients if not c.is_trivial_zero()], source))
        lower = factor - factor.coefficient({v: factor.degree(v)}) * v ** factor.degree(v)
        if lower.degree(v) > 0:
            self._degenerates(coefficients[-1], kernels.expression(lower), source)
        if kernel.is_symbol():
            return [_SolvingStep(kernel, value) for value in _roots(coefficients)]
        if kind(kernel) == "pow" and not kernel.operands()[1].has(self._y):
            self.gaps.append(Gap([kernel.operands()[1]], source))
        # Undoing may cancel a root or a logarithm of the value, but not its domain.
        return [
            step._replace(edges=[*domain_of(value), *step.edges])
            for value in _roots(coefficients)
            for step in self._undo(kernel, value)
        ]

    def _undo(self, kernel: Expr, value: Expr) -> list[_SolvingStep]:
        name, operands = kind(kernel), kernel.operands()
        if name == "odd_root":
            return [_SolvingStep(operands[1], value ** operands[0])]
        if name == "pow":
            base, exponent = operands
            if value.is_trivial_zero():
                return [_SolvingStep(base, value, [exponent])]
            if exponent.has(self._y):
                return [_SolvingStep(exponent * base.log(), value.log(), [value])]
            return [_SolvingStep(base, value ** (1 / exponent), [value])]
        if name not in _INVERSES:
            raise Unsolvable(f"{name} has no inverse with finitely many branches")
        with suppress(ValueError):  # Sage's answer to a value at which the inverse has a pole
            arguments, edges = _INVERSES[name](value)
            return [_SolvingStep(operands[0], u, edges) for u in arguments if not u.is_infinity()]
        return []

    def _by_lambert(self, function: Expr, own: list[Expr], source: Equation) -> list[_SolvingStep]:
        y, w, E = self._y, SR.symbol("gasym_w"), SR.symbol("gasym_e")
        others = [kernel for kernel in own if not kernel.is_symbol()]
        if len(others) != 1:
            raise Unsolvable(_MIXED)
        other, operands = others[0], others[0].operands()
        if kind(other) == "pow" and not operands[0].has(y):
            u = operands[1] * operands[0].log()
        elif kind(other) in ("exp", "log"):
            u = operands[0]
        else:
            raise Unsolvable(_MIXED)
        if (slope := u.derivative(y)).has(y):
            raise Unsolvable(_MIXED)
        offset = u.subs({y: 0})
        # In w and E = exp(w), the equation must be a + b*w + (c + d*w)*E = 0 with b or d zero.
        inner, outer = (E, w) if kind(other) == "log" else (w, E)
        moved = rewrite(function, lambda part: outer if Same(part) == Same(other) else part)
        moved = moved.subs({y: (inner - offset) / slope}).expand()
        a, b, c, d = (moved.coefficient(E, i).coefficient(w, j) for i in (0, 1) for j in (0, 1))
        if (
            any(f.has(v) for f in (a, b, c, d) for v in (y, w, E))
            or not cancels(moved - a - b * w - (c + d * w) * E)
            or not (b * d).is_trivial_zero()
        ):
            raise Unsolvable(_MIXED)
        self.gaps += [Gap([slope], source), Gap([(b + d).numerator()], source)]
        self._degenerates((b + d).numerator(), (a + c * E).subs({inner: u, outer: other}), source)
        constant = offset.log() if inner is E else _exp(offset)
        if not constant.is_infinity():
            flat = rewrite(function, lambda part: constant if Same(part) == Same(other) else part)
            self._degenerates(slope, flat, source)
        if d.is_trivial_zero():
            values = [(-a / b - v, edges) for v, edges in _lambert(c / b * _exp(-a / b))]
        else:
            values = [(-c / d + v, edges) for v, edges in _lambert(-a / d * _exp(c / d))]
        return [
            _SolvingStep(y, ((_exp(v) if inner is E else v) - offset) / slope, edges)
            for v, edges in values
        ]


def _without_bars(function: Expr, y: Expr) -> list[tuple[Condition, Expr]] | None:
    """Split a function at an absolute value that holds the unknown."""
    bars = [part for part in subexpressions(function) if kind(part) == "abs" and part.has(y)]
    if not bars:
        return None
    (u,) = bars[-1].operands()
    same = [bar for bar in bars if Same(bar.operands()[0]) in map(Same, _both(u))]
    cases = []
    for value in _both(u):
        with suppress(ZeroDivisionError, ValueError):  # The function has no value on this side.
            cases.append((Condition(value), function.subs(dict.fromkeys(same, value))))
    return cases


def _roots(coefficients: list[Expr]) -> list[Expr]:
    """Return formulas for the real roots; each has a value only where that root is real."""
    degrees = [j for j, c in enumerate(coefficients) if not c.is_trivial_zero()]
    while degrees and not varies(lead := coefficients[degrees[-1]]) and constants.is_zero(lead):
        degrees.pop()
    if not any(degrees):
        return []
    n, step = degrees[-1], gcd(degrees)
    if n > 2 * step:
        raise Unsolvable(f"it leads to an equation of degree {n}")
    c, b = coefficients[0], coefficients[step]
    if n == step:
        values = [-c / b]
    else:
        a = coefficients[n]
        values = [(r - b) / (2 * a) for r in _both(power(b**2 - 4 * a * c, HALF))]
    if step % 2:
        return [odd_root(step, value) if step > 1 else value for value in values]
    return [root for value in values for root in _both(power(value, QQ(1) / step))]


def _is_between_powers(function: Expr, own: Sequence[Expr]) -> bool:
    """Return whether an equation equates two products of powers, with a variable in some exponent."""
    terms = summands(function)
    factors = [f for term in terms for f in factors_in(term) if not f.is_numeric()]
    return (
        len(terms) == 2
        and any(kind(k) == "pow" and k.operands()[1].variables() for k in own)
        and all(kind(f) in ("pow", "exp") and not integer_exponent(f) for f in factors)
    )


def _by_logarithms(first: Expr, second: Expr) -> list[_SolvingStep]:
    """Solve ``first + second == 0`` for two products of powers."""

    def logarithm(factor: Expr) -> Expr:
        if factor.is_numeric():
            return abs(factor).log()
        if kind(factor) == "exp":
            return factor.operands()[0]
        base, exponent = factor.operands()
        return exponent * base.log()

    if split_rational(first)[0] * split_rational(second)[0] > 0:
        return []
    left, right = (sum(map(logarithm, factors_in(term))) for term in (first, second))
    return [_SolvingStep(left, right)]


def _exp(u: Expr) -> Expr:
    """Take the exponential term by term, so that Sage cancels it against each logarithm."""
    return SR(1).mul(*(term.exp() for term in summands(u)))


def _lambert(z: Expr) -> list[tuple[Expr, list[Expr]]]:
    """Return the real solutions of ``w*exp(w) = z``, each with what must not be negative for it."""
    factor, _ = split_rational(z)
    guesses = (c * part for part in subexpressions(z) if varies(part) for c in (1, -1, factor))
    known = next((w for w in guesses if cancels(w * _exp(w) - z)), None)
    if known is None:
        return [(lambert_w(0, z), []), (lambert_w(-1, z), [])]
    # The principal branch is this solution where it exceeds -1, and the other branch is it elsewhere.
    return [(known, []), (lambert_w(0, z), [-1 - known]), (lambert_w(-1, z), [1 + known])]

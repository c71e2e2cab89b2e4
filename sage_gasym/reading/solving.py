"""
Solving a real equation in two variables for one of them, without losing a branch.

Functions are undone from the outside in. An unknown that stands both alone and in an exponential or a
logarithm takes the two real branches of Lambert's function.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.functions.log import lambert_w
from sage.functions.other import real_nth_root
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Polynomial
from ..base.refusals import BadValue
from ..coefficients.algebraic.surds import as_formula
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.identities import cancels
from ..coefficients.symbolic.kernels import Kernels, kernels_of
from ..coefficients.symbolic.letters import varies
from ..expressions.catalogue import FUNCTIONS, odd_root
from ..expressions.trees import (
    HALF,
    PI,
    Same,
    as_rational,
    dense,
    factors_in,
    integer_exponent,
    kind,
    length,
    power,
    rewrite,
    split_rational,
    subexpressions,
    summands,
)


class Unsolvable(Exception):
    """The message says what stands in the way."""


class Solution(NamedTuple):
    """A value of the unknown, and conditions that may still hold the unknown."""

    value: Expr
    conditions: tuple[Expr, ...] = ()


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


def with_odd_roots(part: Expr) -> Expr:
    """Write a root of odd order as a product of powers of ``odd_root``, so that they share kernels."""
    if kind(part) not in ("real_nth_root", "pow") or (r := as_rational(part.operands()[1])) is None:
        return part
    base, r = part.operands()[0], r if kind(part) == "pow" else 1 / r
    if r.is_integer() or r.denominator() % 2 == 0:
        return power(base, r) if kind(part) != "pow" else part
    powers = [
        (f.operands()[0], n) if (n := integer_exponent(f)) else (f, 1) for f in factors_in(base)
    ]
    roots = (
        (odd_root(r.denominator(), f) if f.variables() else _as_sage(odd_root(r.denominator(), f)))
        ** (n * r.numerator())
        for f, n in powers
    )
    return SR(1).mul(*roots)


def domain_of(expr: Expr) -> list[Expr]:
    """Return what must not be negative for the roots and logarithms of an expression to be real."""
    edges = []
    for part in filter(varies, subexpressions(expr)):
        if kind(part) == "pow" and (as_rational(part.operands()[1]) or HALF).denominator() % 2 == 0:
            edges.append(part.operands()[0])
        elif kind(part) in ("log", "arcsin", "lambert_w"):
            edges += FUNCTIONS[kind(part)].domain(*part.operands())
    return edges[::-1]


def _as_sage(part: Expr) -> Expr:
    return SR(real_nth_root(*part.operands()[::-1])) if kind(part) == "odd_root" else part


class Solver:
    """The solutions for one unknown."""

    def __init__(self, unknown: Expr) -> None:
        self._y = unknown
        self.divisors: list[list[Expr]] = []
        """Functions of the other variable. The formulas fail where all in one list vanish."""
        self.free: list[Expr] = []
        """The factors that lack the unknown."""

    def solve(self, function: Expr) -> list[Solution]:
        """Return the solutions of ``function == 0``."""
        found = self._solve(rewrite(function, with_odd_roots), (), 0)
        return [
            Solution(rewrite(v, _as_sage), tuple(rewrite(c, _as_sage) for c in cs))
            for v, cs in found
        ]

    def _solve(self, function: Expr, conditions: tuple[Expr, ...], depth: int) -> list[Solution]:
        y = self._y
        if depth > 12:
            raise Unsolvable("it is nested too deeply")
        for bar in (p for p in subexpressions(function) if kind(p) == "abs" and p.has(y)):
            cases = _both(bar.operands()[0])
            return [
                s
                for u in cases
                for s in self._solve(function.subs({bar: u}), (*conditions, u), depth + 1)
            ]
        if cancels(function):
            raise BadValue("the equation holds on a whole region, so it defines no curve")
        kernels, solutions = kernels_of(function), []
        for factor, _ in kernels.factors:
            if not (expr := kernels.expression(factor)).has(y):
                if varies(expr) and depth:
                    self.divisors.append([expr])
                self.free += [expr] * (not depth)
                continue
            for equation, more in self._steps(kernels, factor):
                if Same(equation.lhs()) == Same(y) and not equation.rhs().has(y):
                    solutions.append(Solution(equation.rhs(), (*conditions, *more)))
                else:
                    solutions += self._solve(
                        equation.lhs() - equation.rhs(), (*conditions, *more), depth + 1
                    )
        return solutions

    def _steps(self, kernels: Kernels, factor: Polynomial) -> list[tuple[Expr, list[Expr]]]:
        """Return simpler equations, each with its conditions."""
        pairs = zip(kernels.ring.gens(), kernels.kernels, strict=False)
        own = [(v, k) for v, k in pairs if factor.degree(v) and k.has(self._y)]
        if len(own) == 1:
            ((v, kernel),) = own
            coefficients = [
                kernels.expression(factor.coefficient({v: j})) for j in range(factor.degree(v) + 1)
            ]
            steps = []
            for value in self._roots(coefficients):
                # Undoing may cancel a root or a logarithm of the value, but not its domain.
                edges = [] if kernel.is_symbol() else domain_of(value)
                steps += [(equation, edges + more) for equation, more in self._undo(kernel, value)]
            return steps
        terms = summands(kernels.expression(factor))
        if len(terms) == 2 and any(
            kind(k) == "pow" and k.operands()[1].variables() for _, k in own
        ):
            if all(
                kind(f) in ("pow", "exp") or f.is_numeric() for t in terms for f in factors_in(t)
            ):
                return self._by_logarithms(*terms)
        return self._by_lambert(kernels.expression(factor), [k for _, k in own])

    def _roots(self, coefficients: list[Expr]) -> list[Expr]:
        """Return formulas for the real roots; each has a value only where that root is real."""
        while (
            not varies(coefficients[-1])
            and constants.is_zero(coefficients[-1])
            and len(coefficients) > 1
        ):
            coefficients.pop()
        self.divisors.append([c for c in coefficients if not c.is_trivial_zero()])
        n = len(coefficients) - 1
        step = gcd([j for j, c in enumerate(coefficients) if not c.is_trivial_zero()] or [0])
        if not n or not step or n > 2 * step:
            if n:
                raise Unsolvable(f"it leads to an equation of degree {n}")
            return []
        c, b, a = (*coefficients[::step], SR(0))[:3]
        values = (
            [-c / b]
            if n == step
            else [(r - b) / (2 * a) for r in _both(power(b**2 - 4 * a * c, HALF))]
        )
        if step % 2:
            return [odd_root(step, value) if step > 1 else value for value in values]
        return [root for value in values for root in _both(power(value, QQ(1) / step))]

    def _undo(self, kernel: Expr, v: Expr) -> list[tuple[Expr, list[Expr]]]:
        name, operands = kind(kernel), kernel.operands()
        if kernel.is_symbol():
            return [(kernel == v, [])]
        if name == "odd_root":
            return [(operands[1] == v ** operands[0], [])]
        if name in ("exp", "pow") and v.is_trivial_zero():
            return [(operands[0] == 0, [])] * (name == "pow")
        if name == "pow" and not operands[1].has(self._y):
            if varies(operands[1]):
                self.divisors.append([operands[1]])
            return [(operands[0] == v ** (1 / operands[1]), [v])]
        if name == "pow":
            return [(operands[1] * operands[0].log() == v.log(), [v])]
        if name not in _INVERSES:
            raise Unsolvable(f"{name} has no inverse with finitely many branches")
        arguments, conditions = _INVERSES[name](v)
        return [(operands[0] == u, conditions) for u in arguments]

    def _by_logarithms(self, first: Expr, second: Expr) -> list[tuple[Expr, list[Expr]]]:
        """Solve ``first + second == 0`` for two products of powers."""

        def logarithm(f: Expr) -> Expr:
            if kind(f) == "exp" or f.is_numeric():
                return abs(f).log() if f.is_numeric() else f.operands()[0]
            return f.operands()[1] * f.operands()[0].log()

        if any(integer_exponent(f) for term in (first, second) for f in factors_in(term)):
            raise Unsolvable("the unknown stands in several functions")
        left, right = (sum(map(logarithm, factors_in(term))) for term in (first, second))
        return [(left == right, [])] * bool(
            split_rational(first)[0] * split_rational(second)[0] < 0
        )

    def _by_lambert(self, function: Expr, own: list[Expr]) -> list[tuple[Expr, list[Expr]]]:
        y, w, E = self._y, SR.symbol("gasym_w"), SR.symbol("gasym_e")
        other = next((k for k in own if Same(k) != Same(y)), y)
        is_power = kind(other) == "pow" and not other.operands()[0].has(y)
        if (
            len(own) != 2
            or not any(k.is_symbol() for k in own)
            or not (is_power or kind(other) in ("exp", "log"))
        ):
            raise Unsolvable("the unknown stands in several functions")
        u = other.operands()[1] * other.operands()[0].log() if is_power else other.operands()[0]
        slope = u.derivative(y)
        if slope.has(y):
            raise Unsolvable("the unknown stands in several functions")
        # In w and E = exp(w), the equation must be a + b*w + (c + d*w)*E = 0 with b or d zero.
        inner, outer = (E, w) if kind(other) == "log" else (w, E)
        moved = rewrite(function, lambda p: outer if Same(p) == Same(other) else p)
        moved = moved.subs({y: (inner - u.subs({y: 0})) / slope}).expand()
        (a, b), (c, d) = (
            [moved.coefficient(E, i).coefficient(w, j) for j in (0, 1)] for i in (0, 1)
        )
        is_linear = not any(f.has(y) or f.has(w) or f.has(E) for f in (a, b, c, d))
        if (
            not is_linear
            or not cancels(moved - a - b * w - (c + d * w) * E)
            or not (b * d).is_trivial_zero()
        ):
            raise Unsolvable("the unknown stands in several functions")
        self.divisors += [[slope], [(b + d).numerator()]]
        if d.is_trivial_zero():
            values = [-a / b - lambert_w(k, c / b * (-a / b).exp()) for k in (0, -1)]
        else:
            values = [-c / d + lambert_w(k, -a / d * (c / d).exp()) for k in (0, -1)]
        return [
            (y == ((v.exp() if inner is E else v) - u.subs({y: 0})) / slope, []) for v in values
        ]


def real_zeros(functions: Sequence[Expr], x: Expr) -> list[Expr] | None:
    """Return values among which are all the common real zeros, if one of the functions shows them."""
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
            values = [s.value for s in Solver(x).solve(function)]
            return [
                v
                for v in values
                if v.variables() or (not v.is_infinity() and not constants.imaginary_sign(v))
            ]
    return None

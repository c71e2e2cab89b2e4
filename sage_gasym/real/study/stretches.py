"""
Cutting the line into cells on each of which a formula has no value, or is one analytic function.

The parts of the formula are taken from the inside out. Each cuts the cells of its operands where it has a
pole, an edge, a jump or a case, and is then written without its absolute values, floors and cases.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational
from ...base.refusals import Undecided
from ...base.steps import spend
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.letters import varies
from ...expressions.catalogue import FUNCTIONS, ArithmeticProgression, operands_of
from ...expressions.trees import PI, Same, as_rational, atoms, kind, parts_of, power, rebuild
from ...reading.notation.piecewise import CASE, NOWHERE
from ...univariate.expansion.elementary import check_power
from ...univariate.expansion.values import sine_and_cosine
from .formula import STEPS, call_at, value_at
from .search import Cell, Search, in_order, is_null

Resolved: TypeAlias = list[tuple[Cell, Expr | None]]
"""The cells into which one was cut, in order, each with its formula if there is a value."""

_INTEGERS = ArithmeticProgression(SR(0), SR(1))
_ALWAYS_DEFINED = "abs floor ceil frac sgn unit_step max min sin cos exp arctan".split()


class Stretch(NamedTuple):
    """A cell, with the analytic functions that some formulas are on it if they all have a value."""

    cell: Cell
    functions: tuple[Expr, ...] | None


def restricting_parts(expr: Expr) -> list[Expr]:
    """Return the outermost parts of a formula that may lack a value where their operands have one."""
    exponent = as_rational(parts_of(expr)[1]) if kind(expr) == "pow" else None
    is_natural = exponent is not None and exponent.is_integer() and exponent > 0
    if varies(expr) and (is_natural or kind(expr) in ("leaf", "add", "mul", *_ALWAYS_DEFINED)):
        return [part for operand in parts_of(expr) for part in restricting_parts(operand)]
    return [expr]


def _then(resolved: Resolved, step: Callable[[Expr, Cell], Resolved]) -> Resolved:
    """Go on with each cell that has a formula."""
    return [
        pair for cell, u in resolved for pair in ([(cell, None)] if u is None else step(u, cell))
    ]


class Cutter:
    """It cuts at the zeros that a search finds."""

    def __init__(self, search: Search) -> None:
        self._search = search

    def stretches(self, formulas: Sequence[Expr], cell: Cell) -> list[Stretch]:
        """Cut a cell for several formulas."""
        result = [Stretch(cell, ())]
        for formula in formulas:
            earlier, result = result, []
            for part, done in earlier:
                if done is None:
                    result.append(Stretch(part, None))
                else:
                    pairs = self._resolved(formula, part)
                    result += [Stretch(c, None if f is None else (*done, f)) for c, f in pairs]
        return result

    def _resolved(self, expr: Expr, cell: Cell) -> Resolved:
        spend(2)
        if not varies(expr):
            return [(cell, value_at(expr, SR(0)))]
        if expr.is_symbol():
            return [(cell, expr)]
        if kind(expr) == CASE:
            return _then(self._resolved(parts_of(expr)[0], cell), partial(self._case, expr))
        result: Resolved = []
        for part, operands in self.stretches(parts_of(expr), cell):
            result += [(part, None)] if operands is None else self._applied(expr, [*operands], part)
        return result

    def _case(self, case: Expr, gap: Expr, cell: Cell) -> Resolved:
        _, strict, value, otherwise = parts_of(case)
        result: Resolved = []
        for part, sign in self._search.signs(gap, cell):
            chosen = value if sign >= int(strict) else otherwise
            result += (
                [(part, None)] if Same(chosen) == Same(NOWHERE) else self._resolved(chosen, part)
            )
        return result

    def _applied(self, expr: Expr, operands: list[Expr], cell: Cell) -> Resolved:
        """Apply the outermost operation of an expression to analytic functions."""
        name, u = kind(expr), operands[-1]
        if name in ("add", "mul"):
            return [(cell, rebuild(expr, operands))]
        if name == "pow":
            if varies(parts_of(expr)[1]):
                check_power(parts_of(expr)[0], parts_of(expr)[1], True)
            return self._power(operands[0], u, varies(parts_of(expr)[1]), cell)
        if name == "real_nth_root":
            return self._power(operands[0], 1 / u, False, cell)
        if name == "odd_root":
            return self._power(u, 1 / operands[0], False, cell)
        if name == "conjugate":
            return [(cell, u)]
        if name not in FUNCTIONS:
            raise Undecided(f"the function {name} is not supported")
        if not any(map(varies, operands)):
            return [(cell, call_at(expr, operands))]
        if name == "abs":
            return [(part, sign * u) for part, sign in self._search.signs(u, cell)]
        if name in STEPS:
            signs = self._search.signs(u, cell)
            return [(part, SR(FUNCTIONS[name].function(sign))) for part, sign in signs]
        if name == "floor":
            self._search.has_steps = True
            parts = self._at_integers(u, cell)
            return [(part, value_at(rebuild(expr, [u]), part.sample())) for part in parts]
        if (rule := FUNCTIONS[name].rule) is not None:
            return self._resolved(rule(*operands), cell)
        return self._call(expr, operands, cell)

    def _at_integers(self, u: Expr, cell: Cell) -> list[Cell]:
        return cell.cut(in_order(filter(cell.holds, self._search.members(u, _INTEGERS, cell))))

    def _call(self, call: Expr, operands: list[Expr], cell: Cell) -> Resolved:
        entry, orders, u = FUNCTIONS[kind(call)], operands_of(call)[:-1], operands[-1]
        result: Resolved = [(cell, u)]
        for edge in entry.domain(*orders, u):
            result = _then(result, partial(self._where_positive, edge, kind(call) == "log"))
        for pole in entry.poles(*orders):
            result = _then(result, partial(self._off_poles, pole))
        return _then(result, lambda _, part: [(part, self._undone(rebuild(call, operands), part))])

    def _undone(self, call: Expr, cell: Cell) -> Expr:
        """Write an inverse wave of a wave as the angle itself, turned and moved into the range of the inverse."""
        if kind(call) not in ("arcsin", "arctan") or not varies(call):
            return call
        (u,) = parts_of(call)
        waves = [atom for atom in atoms(u) if varies(atom)]
        if any(kind(wave) not in ("sin", "cos") for wave in waves):
            return call
        t = cell.sample()
        for angle in parts_of(waves[0])[0], -parts_of(waves[0])[0]:
            quarters = enclose(value_at((call - angle) / (PI / 2), t), 128).real()
            if quarters.contains_integer() and quarters.rad() < 1e-9:
                angle += quarters.mid().round() * PI / 2
                sine, cosine = sine_and_cosine(angle.expand())
                if is_null(sine - u * (1 if kind(call) == "arcsin" else cosine), cell):
                    self._search.has_steps = True
                    return angle
        return call

    def _where_positive(self, edge: Expr, is_strict: bool, u: Expr, cell: Cell) -> Resolved:
        signs = self._search.signs(edge, cell)
        return [(part, u if sign >= is_strict else None) for part, sign in signs]

    def _off_poles(self, pole: Expr | ArithmeticProgression, u: Expr, cell: Cell) -> Resolved:
        if not isinstance(pole, ArithmeticProgression):
            return [
                (part, u if sign else None) for part, sign in self._search.signs(u - pole, cell)
            ]
        result: Resolved = []
        for part, sign in self._search.signs(u, cell):
            if sign < 0:
                # The poles, and the signs between them, are those of this sine's reciprocal.
                wave = (PI * (u - pole.first) / pole.step).sin()
                result += [(c, u if s else None) for c, s in self._search.signs(wave, part)]
            else:
                result.append((part, u if sign else None))
        return result

    def _power(self, base: Expr, exponent: Expr, is_variable: bool, cell: Cell) -> Resolved:
        rational = None if is_variable else as_rational(exponent)
        if rational is not None and rational.is_integer() and rational >= 0:
            return [(cell, base**exponent)]

        def on(part: Cell, sign: int) -> Expr | None:
            if sign == 0:
                return None if is_variable or constants.real_sign(exponent) <= 0 else SR(0)
            if rational is None:
                return power(base, exponent) if sign > 0 else None
            if rational.is_integer():
                return base**exponent
            if sign < 0 and rational.denominator() % 2 == 0:
                return None
            return sign ** (rational.numerator() % 2) * _root(sign * base, rational, part)

        return [(part, on(part, sign)) for part, sign in self._search.signs(base, cell)]


def _root(base: Expr, exponent: Rational, cell: Cell) -> Expr:
    """Raise a positive function to a power. Its repeated factors come out, so ``sqrt(x^2)`` is ``x`` or ``-x``."""
    factors = constants.factors_of(base) if varies(base) else []
    if not any(abs(n) > 1 and varies(f) for f, n in factors):
        return power(base, exponent)
    t = cell.sample()
    sizes = ((constants.real_sign(value_at(f, t)) * f, n) for f, n in factors)
    return SR(1).mul(*(power(size, n * exponent) for size, n in sizes))

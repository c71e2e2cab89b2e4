"""
The values of a real formula on an interval, which may hold poles, jumps and the edge of its domain.

As with Tupper (2001), the values are a few intervals, so that a pole or a jump is not filled in, and it is
tracked whether the formula is defined and continuous throughout.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from functools import partial, reduce
from typing import Any, TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.real_mpfi import RealIntervalField

from ..base.aliases import Expr, Rational
from ..coefficients.symbolic.enclosures import enclose, is_finite
from ..expressions.catalogue import FUNCTIONS, operands_of
from ..expressions.trees import as_rational, kind, parts_of, symbols_in

RealInterval: TypeAlias = Any
_Run: TypeAlias = Callable[[RealInterval], list[RealInterval]]
_MOST_PARTS = 4
LARGEST_ARGUMENT = 2**24
"""Beyond this, Arb may take long on a special function."""


def spelled_out(call: Expr) -> Expr | None:
    """Return a call in simpler functions, unless it is one of those, or would cancel in them."""
    name = kind(call)
    if name == "conjugate":
        return parts_of(call)[0]
    rule = FUNCTIONS[name].rule if name in FUNCTIONS and name != "erfc" else None
    return None if rule is None else rule(*parts_of(call))


class IntervalFormula:
    """A formula in one variable, at one precision."""

    def __init__(self, formula: Expr, bits: int) -> None:
        self.formula = formula
        self._bits, self._field = bits, RealIntervalField(bits)
        self._line, self._unit = self._field(-Infinity, Infinity), self._field(-1, 1)
        self._run, self._is_whole = self._compiled(formula), True

    def __call__(self, t: RealInterval) -> tuple[list[RealInterval], bool]:
        """Return intervals that hold all values, and whether it is proved to be continuous on ``t``."""
        self._is_whole = True
        return self._run(t), self._is_whole

    def _compiled(self, expr: Expr) -> _Run:
        if not symbols_in(expr):
            value = [self._field(enclose(expr, self._bits).real())]
            return lambda _: value
        name, parts = kind(expr), parts_of(expr)
        if name == "leaf":
            return lambda t: [t]
        if name in ("add", "mul"):
            runs, combine = [*map(self._compiled, parts)], getattr(operator, name)
            return lambda t: reduce(partial(self._combined, combine), (run(t) for run in runs))
        if name == "pow":
            base = self._compiled(parts[0])
            if (r := as_rational(parts[1])) is not None:
                return self._after(partial(self._power, r), base)
            logarithm, exponent = self._after(self._log, base), self._compiled(parts[1])
            return lambda t: [
                z.exp() for z in self._combined(operator.mul, logarithm(t), exponent(t))
            ]
        if (simpler := spelled_out(expr)) is not None:
            return self._compiled(simpler)
        *orders, argument = operands_of(expr)
        numbers = [*map(as_rational, orders)]
        if name not in FUNCTIONS or None in numbers:
            return lambda t: self._anything()
        own = {"log": self._log, "floor": self._floor, "arcsin": self._arcsin}
        if name == "odd_root":
            own[name] = partial(self._power, 1 / numbers[0])
        return self._after(
            own.get(name) or partial(self._call, name, numbers), self._compiled(argument)
        )

    def _after(self, function: Callable[[RealInterval], Any], inner: _Run) -> _Run:
        return lambda t: [value for z in inner(t) for value in function(z)]

    def _anything(self) -> list[RealInterval]:
        self._is_whole = False
        return [self._line]

    def _combined(
        self, combine: Callable[..., RealInterval], a: list[RealInterval], b: list[RealInterval]
    ) -> list[RealInterval]:
        values = [combine(u, v) for u in a for v in b]
        if any(z.is_NaN() for z in values):
            return [self._line]
        return values if len(values) <= _MOST_PARTS else [reduce(lambda u, v: u.union(v), values)]

    def _inverse(self, z: RealInterval) -> Iterator[RealInterval]:
        if not z.contains_zero():
            yield ~z
            return
        self._is_whole = False
        low, high = z.endpoints()
        if low < 0:
            yield self._field(-Infinity, (~self._field(low)).upper())
        if high > 0:
            yield self._field((~self._field(high)).lower(), Infinity)

    def _power(self, r: Rational, z: RealInterval) -> list[RealInterval]:
        if r < 0:
            return [value for power in self._power(-r, z) for value in self._inverse(power)]
        n, order = r.numerator(), r.denominator()
        if order == 1:
            return [(z if n % 2 else abs(z)) ** int(n)]
        low, high = z.endpoints()
        if low < 0 and order % 2 == 0:
            self._is_whole = False
            return [] if high < 0 else self._power(r, self._field(0, high))
        sizes = ((end, (abs(self._field(end)).log() * r).exp()) for end in (low, high))
        first, last = (-size if end < 0 and n % 2 else size for end, size in sizes)
        return [first.union(last).union(self._field(0) if low < 0 < high else last)]

    def _log(self, z: RealInterval) -> list[RealInterval]:
        low, high = z.endpoints()
        if low > 0:
            return [z.log()]
        self._is_whole = False
        return [self._field(0, high).log()] if high > 0 else []

    def _floor(self, z: RealInterval) -> list[RealInterval]:
        steps = z.floor()
        if steps.is_exact():
            return [steps]
        self._is_whole = False
        return [*map(self._field, steps.endpoints())] if steps.absolute_diameter() < 2 else [steps]

    def _arcsin(self, z: RealInterval) -> list[RealInterval]:
        self._is_whole &= z in self._unit
        return [z.intersection(self._unit).arcsin()] if z.overlaps(self._unit) else []

    def _call(self, name: str, orders: list[Rational], z: RealInterval) -> list[RealInterval]:
        if name in ("sin", "cos") and not z.absolute_diameter() < 7:
            return [self._unit]
        if name in ("sin", "cos", "exp", "arctan"):
            return [getattr(z, name)()]
        if name == "abs":
            return [abs(z)]
        function = FUNCTIONS[name].ball
        if function is None or not z.magnitude() < LARGEST_ARGUMENT:
            return self._anything()
        ball = ComplexBallField(self._bits)(z)
        if is_finite(value := function(*orders, ball)) and value.imag().contains_zero():
            return [self._field(value.real())]
        if name == "gamma" and is_finite(value := ball.rgamma()):
            return [*self._inverse(self._field(value.real()))]
        return self._anything()

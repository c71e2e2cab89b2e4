"""
The values of a real formula on an interval or in a box, which may hold poles, jumps and the edge of its domain.

As with Tupper (2001), the values are a few intervals, so that a pole or a jump is not filled in, and it is
tracked whether the formula is defined and continuous throughout.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, reduce
from typing import Any, TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.real_mpfi import RealIntervalField

from ..base.aliases import Expr, Rational
from ..coefficients.symbolic.enclosures import enclose, is_finite
from ..expressions.catalogue import FUNCTIONS, operands_of
from ..expressions.trees import Same, as_rational, kind, name_of, parts_of, symbols_in
from ..reading.notation.piecewise import CASE, NOWHERE

RealInterval: TypeAlias = Any
_Run: TypeAlias = Callable[[Sequence[RealInterval]], list[RealInterval]]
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


def signs_of(values: Iterable[RealInterval]) -> set[int]:
    """Return the signs of the numbers in some intervals."""
    signs = set()
    for low, high in (z.endpoints() for z in values):
        signs |= {
            sign for sign, has in ((-1, low < 0), (0, low <= 0 <= high), (1, high > 0)) if has
        }
    return signs


class IntervalFormula:
    """A formula in some variables, or by default in its only one, at one precision."""

    def __init__(self, formula: Expr, bits: int, variables: Sequence[Expr] = ()) -> None:
        self.formula, self._names = formula, [*map(name_of, variables or formula.variables())]
        self._bits, self._field = bits, RealIntervalField(bits)
        self._line, self._unit = self._field(-Infinity, Infinity), self._field(-1, 1)
        self._run, self._is_whole = self._compiled(formula), True
        self.broken: set[int] = set()
        """The indices of the variables in which the last call did not prove it continuous."""

    def __call__(self, *box: RealInterval) -> tuple[list[RealInterval], bool]:
        """Return intervals that hold all values, and whether it is proved to be continuous throughout."""
        self.broken = set()
        return self._run(box), not self.broken

    def _watched(self, expr: Expr, run: _Run) -> _Run:
        """Lay each break that a part reports at the door of its variables."""
        indices = {self._names.index(name_of(v)) for v in expr.variables()}

        def watched(box: Sequence[RealInterval]) -> list[RealInterval]:
            values = run(box)
            if not self._is_whole:
                self.broken |= indices
                self._is_whole = True
            return values

        return watched

    def _cases(self, gap: Expr, strict: Expr, value: Expr, otherwise: Expr) -> _Run:
        """A condition does not hold where it has no value."""
        condition, holding = self._compiled(gap), {*range(int(strict), 2)}
        first, second = self._compiled(value), self._compiled(otherwise)

        def run(box: Sequence[RealInterval]) -> list[RealInterval]:
            known, self.broken = self.broken, set()
            signs = signs_of(condition(box))
            always, self.broken = bool(signs) and signs <= holding and not self.broken, known
            values = [*(first(box) if signs & holding else ()), *(() if always else second(box))]
            self._is_whole = always or not signs & holding
            return values

        return run

    def _compiled(self, expr: Expr) -> _Run:
        name, parts = kind(expr), parts_of(expr)
        if name == CASE and Same(expr) == Same(NOWHERE):
            return lambda _: []
        if not symbols_in(expr):
            ball = enclose(expr, self._bits)
            value = [self._field(ball.real())] if ball.imag().contains_zero() else []
            return lambda _: value
        if name == "leaf":
            k = self._names.index(name_of(expr))
            return lambda box: [box[k]]
        if name in ("add", "mul"):
            runs, combine = [*map(self._compiled, parts)], getattr(operator, name)
            return lambda t: reduce(partial(self._combined, combine), (run(t) for run in runs))
        return self._watched(expr, self._cases(*parts) if name == CASE else self._applied(expr))

    def _applied(self, expr: Expr) -> _Run:
        name, parts = kind(expr), parts_of(expr)
        if name in ("sgn", "unit_step"):
            return self._after(partial(self._step, name), self._compiled(parts[0]))
        if name == "pow":
            base = self._compiled(parts[0])
            if (r := as_rational(parts[1])) is not None:
                return self._after(partial(self._power, r), base)
            logarithm = self._watched(parts[0], self._after(self._log, base))
            exponent = self._compiled(parts[1])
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
        inner = self._compiled(argument)
        run = self._after(own.get(name) or partial(self._call, name, numbers), inner)
        edges = (
            [] if name in own else [*map(self._compiled, FUNCTIONS[name].domain(*orders, argument))]
        )
        return lambda box: [] if any(signs_of(edge(box)) <= {-1} for edge in edges) else run(box)

    def _step(self, name: str, z: RealInterval) -> list[RealInterval]:
        self._is_whole &= not z.contains_zero()
        return [self._field(FUNCTIONS[name].function(sign)) for sign in signs_of([z])]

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

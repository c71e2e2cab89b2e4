"""
All real values that a formula takes in a box in which it need not be continuous, or have a value.

They are kept as several intervals, so that the two sides of a pole or a jump leave a gap.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import product
from operator import add, mul
from typing import Any, TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ..base.aliases import Expr
from ..base.refusals import Undecided
from ..base.steps import spend
from ..coefficients.symbolic.enclosures import enclose, is_finite
from ..curves.statement import Alternatives, coordinate_symbol
from ..expressions.caches import remembered
from ..expressions.catalogue import FUNCTIONS, operands_of
from ..expressions.trees import (
    Same,
    as_rational,
    kind,
    kinds_in,
    parts_of,
    power,
    rebuild,
    symbols_in,
)
from ..reading.notation.piecewise import CASE, NOWHERE

ValueSpan: TypeAlias = Any
"""One of Sage's real intervals, whose ends may be infinite."""

INTERVALS = RealIntervalField(128)
_LINE, _POSITIVE = INTERVALS("-infinity", "+infinity"), INTERVALS(0, "+infinity")
_MOST_SPANS = 4
_CONTINUOUS = "exp", "sin", "cos", "arctan", "sinh", "cosh", "tanh", "arcsinh"
_STEPS = "sgn", "unit_step"
_KEPT = *_CONTINUOUS, *_STEPS
"""The functions that are not rewritten by their rule."""


@remembered
def plain(expr: Expr) -> Expr:
    """Rewrite a formula in few functions."""
    if not symbols_in(expr) or expr.is_symbol():
        return expr
    name, parts = kind(expr), [*map(plain, parts_of(expr))]
    if name in FUNCTIONS and name not in _KEPT and (rule := FUNCTIONS[name].rule):
        return plain(rule(*parts))
    return rebuild(expr, parts)


def _joined(spans: Iterable[ValueSpan]) -> list[ValueSpan]:
    result: list[ValueSpan] = []
    for span in sorted((_LINE if s.is_NaN() else s for s in spans), key=lambda s: s.lower()):
        if result and (result[-1].overlaps(span) or len(result) == _MOST_SPANS):
            span = span.union(result.pop())
        result.append(span)
    return result


def _clipped(spans: Iterable[ValueSpan], to: ValueSpan) -> list[ValueSpan]:
    return [span.intersection(to) for span in spans if span.overlaps(to)]


def _positive(spans: Iterable[ValueSpan]) -> list[ValueSpan]:
    return [span for span in _clipped(spans, _POSITIVE) if span.upper() > 0]


def _raised(span: ValueSpan, exponent: ValueSpan) -> ValueSpan:
    """Raise numbers that are not negative."""
    return (exponent * span.log()).exp() if span.upper() > 0 else span


def _power(spans: Sequence[ValueSpan], exponent: Any) -> list[ValueSpan]:
    """Raise to a rational power, with real roots of odd order."""
    result: list[ValueSpan] = []
    for sign in (1, -1) if exponent.denominator() % 2 else (1,):
        own = [sign * span for span in spans]
        sizes = _clipped(own, _POSITIVE) if exponent > 0 else _positive(own)
        factor = sign ** (exponent.numerator() % 2)
        result += (factor * _raised(size, INTERVALS(exponent)) for size in sizes)
    return result


def _signs(spans: Sequence[ValueSpan]) -> set[int]:
    tests = (
        (-1, lambda s: s.lower() < 0),
        (0, lambda s: s.contains_zero()),
        (1, lambda s: s.upper() > 0),
    )
    return {sign for sign, test in tests if any(map(test, spans))}


class BoxRanges:
    """The values of formulas in one box. Each formula is :func:`plain`."""

    def __init__(self, box: Sequence[ValueSpan]) -> None:
        self._box = box
        self.rough: set[Same] = set()
        """The coordinates in which some formula was not seen to have a value and a derivative throughout."""

    def _mark(self, expr: Expr) -> None:
        self.rough.update(map(Same, expr.variables()))

    def signs(self, expr: Expr) -> set[int]:
        """Return the signs that a formula may have."""
        return _signs(self.of(expr))

    def may_meet(self, alternatives: Alternatives) -> bool:
        """Return ``False`` if some relations are seen to hold nowhere."""
        return any(all(self.signs(f) & signs for f, signs in own) for own in alternatives)

    def of(self, expr: Expr) -> list[ValueSpan]:
        """Return intervals that hold all values of a formula. There is none if it is seen to have no value."""
        spend(3)
        name, parts = kind(expr), parts_of(expr)
        if name == CASE:
            self._mark(expr)
            if Same(expr) == Same(NOWHERE):
                return []
            holds = not self.signs(parts[0]).isdisjoint(range(int(parts[1]), 2))
            chosen = parts[2 + (not holds) : 4 - (self._decided(parts[0]) == 1)]
            return _joined(span for value in chosen for span in self.of(value))
        if not symbols_in(expr):
            value = enclose(expr, 128)
            return [INTERVALS(value.real())] if value.imag().contains_zero() else []
        if expr.is_symbol():
            return [self._box[Same(expr) == Same(coordinate_symbol(1))]]
        if name in ("add", "mul"):
            combine = add if name == "add" else mul
            return reduce(
                lambda a, b: _joined(combine(*p) for p in product(a, b)), map(self.of, parts)
            )
        return _joined(self._raised(*parts) if name == "pow" else self._call(expr))

    def _raised(self, base: Expr, exponent: Expr) -> list[ValueSpan]:
        spans, rational = self.of(base), as_rational(exponent)
        if rational is not None and rational.is_integer() and rational > 0:
            return _power(spans, rational)
        signs = _signs(spans)
        if signs != {1} and not (
            signs == {-1} and rational is not None and rational.denominator() % 2
        ):
            self._mark(base)
        if rational is not None:
            return _power(spans, rational)
        sizes = _positive(spans) if symbols_in(exponent) else _clipped(spans, _POSITIVE)
        return [_raised(*pair) for pair in product(sizes, self.of(exponent))]

    def _call(self, expr: Expr) -> list[ValueSpan]:
        name, (*orders, argument) = kind(expr), operands_of(expr)
        if name not in FUNCTIONS:
            raise Undecided(f"the function {name} is not supported")
        spans = self.of(argument)
        if name in _CONTINUOUS:
            return [getattr(span, name)() for span in spans]
        if name in ("abs", "odd_root", *_STEPS) and 0 in _signs(spans):
            self._mark(argument)
        if name == "abs":
            return [*map(abs, spans)]
        if name == "odd_root":
            return _power(spans, 1 / as_rational(orders[0]))
        if name in _STEPS:
            return [INTERVALS(FUNCTIONS[name].function(sign)) for sign in _signs(spans)]
        if name == "floor":
            return [own for span in spans for own in self._floors(span, argument)]
        entry = FUNCTIONS[name]
        edges = [self.signs(plain(edge)) for edge in entry.domain(*orders, argument)]
        if any(signs != {1} for signs in edges):
            self._mark(argument)
        if any(signs <= {-1} for signs in edges):
            return []
        if name == "log":
            return [span.log() for span in _positive(spans)]
        if name == "arcsin":
            return [span.arcsin() for span in _clipped(spans, INTERVALS(-1, 1))]
        assert entry.ball is not None
        numbers = [*map(as_rational, orders)]
        values = [entry.ball(*numbers, ComplexBallField(128)(span)) for span in spans]
        if all(map(is_finite, values)):
            return [INTERVALS(value.real()) for value in values]
        self._mark(argument)
        return [_LINE]

    def _floors(self, span: ValueSpan, argument: Expr) -> list[ValueSpan]:
        floors = span.floor()
        if not floors.is_exact() or span.lower() == floors.lower():
            self._mark(argument)
        return (
            [*map(INTERVALS, floors.endpoints())] if floors.absolute_diameter() == 1 else [floors]
        )

    def _decided(self, expr: Expr) -> int | None:
        """Return the sign of a formula that is smooth and has no zero; -1 if it has no value either."""
        inner = BoxRanges(self._box)
        signs = inner.signs(expr)
        return -1 if signs <= {-1} else 1 if signs == {1} and not inner.rough else None

    def resolved(self, expr: Expr) -> Expr | None:
        """Return a formula without cases, absolute values and steps that is the same in the whole box, if there is one."""
        if not has_cases(expr):
            return expr
        name, parts = kind(expr), parts_of(expr)
        if name == CASE:
            sign = None if Same(expr) == Same(NOWHERE) else self._decided(parts[0])
            return None if sign is None else self.resolved(parts[2 if sign > 0 else 3])
        operands = [*map(self.resolved, parts)]
        if any(operand is None for operand in operands):
            return None
        if name not in _BY_CASES:
            return rebuild(expr, operands)
        inner = BoxRanges(self._box)
        spans, u = inner.of(expr), operands[-1]
        if inner.rough or not spans:
            return None
        if name in ("abs", "odd_root") and u is not None:
            sign = max(self.signs(parts[-1]))
            return sign * (u if name == "abs" else power(sign * u, 1 / parts[0]))
        return SR(spans[0].unique_integer())


_BY_CASES = {CASE, "abs", "odd_root", "floor", *_STEPS}


def has_cases(expr: Expr) -> bool:
    """Return whether a formula is analytic in pieces only."""
    return not _BY_CASES.isdisjoint(kinds_in(expr))

"""The short formulas that a book gives in a study: the derivative, and the heights of points that repeat."""

from __future__ import annotations

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...coefficients.symbolic.enclosures import enclose, holds_isolated_zero
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.kernels import expanded_size, kernels_of
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import derivative_of
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import (
    as_rational,
    kind,
    kinds_in,
    length,
    parts_of,
    power,
    rebuild,
    rewrite,
)
from ...univariate.expansion.values import sine_and_cosine
from .formula import period_by_form, value_at
from .germ import tidy
from .window import Window

_LONGEST = 70
_MOST_TERMS = 60
_ARITHMETIC = {"leaf", "add", "mul", "pow", "exp", "log"}
_SMOOTH = _ARITHMETIC | {
    name
    for name in FUNCTIONS
    if name.removeprefix("arc").removesuffix("h") in ("sin", "cos", "tan", "cot", "sec", "csc")
}


def _width(function: Expr) -> int:
    """The name of the parameter is longer than the one that is printed."""
    return length(function.subs({PARAMETER: SR.symbol("x")}))


def _as_power(part: Expr) -> Expr:
    if kind(part) != "real_nth_root":
        return part
    base, n = parts_of(part)
    return power(base, 1 / n)


def _repeats(part: Expr, step: Expr) -> bool:
    """Return whether a part is seen to have a period. It may be half of what its form shows, as for a square."""

    def turned(call: Expr) -> Expr:
        is_wave = kind(call) in ("sin", "cos")
        return sine_and_cosine(parts_of(call)[0].expand())[kind(call) == "cos"] if is_wave else call

    if (period := period_by_form([part])) is None or (laps := as_rational(step / period)) is None:
        return False
    moved = part.subs({PARAMETER: PARAMETER + step})
    return laps.is_integer() or cancels(rewrite(moved, turned) - rewrite(part, turned))


def _is_slope_on(candidate: Expr, window: Window) -> bool:
    """Sage's rules are for complex numbers, and may give another sign than the real reading on some arcs."""
    for cell, functions in window.breaks.stretches:
        if functions is not None:
            t = cell.sample()
            own, true = (
                value_at(f, t) for f in (candidate, derivative_of(functions[1], PARAMETER))
            )
            if own is None or true is None or not enclose(own - true, 128).contains_zero():
                return False
    return True


def derivative_on(window: Window) -> Expr | None:
    """Return the derivative of a graph, factored unless that is much longer, if it is one short formula."""
    function = rewrite(window.formula.unwrapped().functions[1], _as_power)
    if not kinds_in(function) <= _SMOOTH or _width(function) > _LONGEST:
        return None
    if not any(functions for _, functions in window.breaks.stretches):
        return None
    slope = derivative_of(function, PARAMETER)
    if expanded_size(slope) <= _MOST_TERMS:
        factored = kernels_of(slope).forms()[0]
        slope = factored if 2 * _width(factored) <= 3 * _width(slope) + 20 else slope
    return slope if _width(slope) <= _LONGEST and _is_slope_on(slope, window) else None


def height_along(function: Expr, first: Expr, step: Expr, index: Expr) -> Expr | None:
    """Return the value of a function at ``first + index*step``, if all its waves repeat with that step."""

    def at(part: Expr) -> Expr | None:
        if not varies(part):
            return part
        if part.is_symbol():
            return first + step * index
        if _repeats(part, step):
            return tidy((value_at(part, first),))[0]
        operands = [*map(at, parts_of(part))]
        if kind(part) not in _ARITHMETIC or any(operand is None for operand in operands):
            return None
        return rebuild(part, operands)

    height = at(function)
    if height is None or (height.has(index) and holds_isolated_zero(height)):
        return None
    return height if not height.has(index) or length(height) <= _LONGEST else None

"""Rewriting an arc in the few functions whose singularities and expansions are known."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.kernels import kernels_of
from ...coefficients.symbolic.letters import is_letter, varies
from ...coefficients.symbolic.radicals import principal_power
from ...coefficients.symbolic.sealed import sealed
from ...curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    Condition,
    Piece,
    TranscendentalCurve,
    is_below,
    is_infinite,
)
from ...expressions.caches import remembered
from ...expressions.calculus import derivative_of
from ...expressions.catalogue import FUNCTIONS, odd_root, operands_of
from ...expressions.trees import (
    HALF,
    PI,
    Same,
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    length,
    parts_of,
    power,
    rewrite,
    subexpressions,
    summands,
    symbols_in,
)


class PreparedArc(NamedTuple):
    """A piece of a curve, ready to be examined."""

    functions: list[Expr]
    conditions: list[Condition]
    """Where the arc is, inner parts first."""
    guards: list[Condition]
    """Where each of its parts is real, inner parts first. In a real reading they are conditions."""
    bounds: tuple[Value, Value]
    is_real: bool
    has_real_parameter: bool


def _power(base: Expr, exponent: Expr, is_real: bool) -> Expr:
    rational = as_rational(exponent)
    if rational is None or rational.is_integer():
        return base**exponent
    if is_real and rational.denominator() % 2:
        return _rule(odd_root(rational.denominator(), base), True) ** rational.numerator()
    return power(base, rational) if varies(base) else principal_power(base, rational)


def check_power(base: Expr, exponent: Expr, is_real: bool) -> None:
    """Refuse the powers that have real values on whole intervals though their base is not positive."""
    if base.is_trivial_zero():
        raise Undecided("0 has no power with a variable exponent")
    steps = (part for part in subexpressions(exponent) if kind(part) in ("floor", "ceil"))
    if is_real and any(map(varies, steps)):
        if not is_never_negative(base) if symbols_in(base) else constants.real_sign(base) < 0:
            raise Undecided(
                "a base that may be negative has a step function as its exponent; write (-1)^n as cos(pi*n)"
            )


def _rule(part: Expr, is_real: bool) -> Expr:
    name, operands = kind(part), parts_of(part)
    if name == "pow":
        check_power(operands[0], operands[1], is_real)
        needs_work = integer_exponent(part) is None and (is_real or not varies(part))
        return _power(operands[0], operands[1], is_real) if needs_work else part
    if name == "conjugate" and symbols_in(part):  # Sage writes abs(s)^2 as s*conjugate(s)
        return operands[0] if operands[0].is_symbol() or is_real else part
    if name in ("abs", "odd_root") and not varies(part) and (symbols_in(part) or name != "abs"):
        sign = constants.real_sign(operands[-1])
        size = sign * operands[-1]
        return size if name == "abs" else sign * principal_power(size, 1 / QQ(operands[0]))
    rule = FUNCTIONS[name].rule if name in FUNCTIONS else None
    if rule is None or not (symbols_in(part) or name == "real_nth_root"):
        return part
    result = rule(*operands)
    return elementary(result, is_real) if name == "real_nth_root" or not varies(part) else result


def elementary(expr: Expr, is_real: bool = False) -> Expr:
    """Apply the rules of the catalogue; roots of odd order are principal, or real."""
    return rewrite(expr, partial(_rule, is_real=is_real))


def _has_real_numbers(constant: Expr) -> bool:
    """The equation in an isolated zero is no number."""
    parts = [] if kind(constant) == "isolated_zero" else parts_of(constant)
    return not constants.imaginary_sign(constant) and all(map(_has_real_numbers, parts))


def guards_of(expr: Expr) -> list[Condition]:
    """Return the conditions under which each part of an elementary expression is real."""
    if not symbols_in(expr):
        return [] if _has_real_numbers(expr) else [Condition(SR(-1))]
    name, operands = kind(expr), parts_of(expr)
    own = FUNCTIONS[name].domain(*operands_of(expr)) if name in FUNCTIONS else []
    if name == "pow" and integer_exponent(expr) is None:
        own = operands[:1]
    inner = [guard for operand in operands for guard in guards_of(operand)]
    is_strict = name == "log" or (name == "pow" and varies(operands[1]))
    return inner + [Condition(u, is_strict) for u in own if not is_never_negative(u)]


def _guards_as_written(expr: Expr, is_real: bool) -> list[Condition]:
    """Return the guards of any expression, also of parts that cancel, as in ``arcsin(x) + arccos(x)``."""
    guards: list[Condition] = []

    def rule(part: Expr) -> Expr:
        result = _rule(part, is_real)
        if kind(part) not in ("leaf", "add", "mul") and integer_exponent(part) is None:
            guards.extend(guards_of(result))
        return result

    whole = guards_of(rewrite(expr, rule))
    return [*guards, *whole]


def is_never_negative(expr: Expr) -> bool:
    """Judge by its form an expression whose parts are real."""
    name = kind(expr)
    if not symbols_in(expr):
        return constants.real_sign(expr) >= 0
    if name in ("add", "mul"):
        return all(map(is_never_negative, parts_of(expr)))
    n = integer_exponent(expr)
    if name == "pow" and n is not None:
        return n % 2 == 0 or is_never_negative(parts_of(expr)[0])
    return name in ("abs", "exp", "pow")


class HyperbolicSum(NamedTuple):
    """A sum ``a + b`` in which ``b`` holds a square root, and whose norm ``a^2 - b^2`` is a rational other than 0."""

    a: Expr
    b: Expr
    norm: Expr


@remembered
def as_hyperbolic_sum(expr: Expr) -> HyperbolicSum | None:
    """Recognize what the logarithm of an inverse hyperbolic function is applied to, if it has no letter."""
    if kind(expr) != "add" or any(map(is_letter, symbols_in(expr))):
        return None
    for b in parts_of(expr):
        powers = (f for f in factors_in(b) if kind(f) == "pow" and varies(f))
        # The radicand holds the square of the other terms, so it is no shorter than they are.
        is_long = 2 * length(b) > length(expr)
        if is_long and any(as_rational(parts_of(f)[1]) == HALF for f in powers):
            kernels = kernels_of((expr - b) ** 2 - b**2)
            if kernels.numerator.degree() == kernels.denominator.degree() == 0:
                return HyperbolicSum(
                    expr - b, b, SR(kernels.numerator.lc() / kernels.denominator.lc())
                )
    return None


def _is_positive(expr: Expr) -> bool:
    if kind(expr) == "add":
        terms = parts_of(expr)
        return any(map(_is_positive, terms)) and all(map(is_never_negative, terms))
    return kind(expr) == "exp" or (as_rational(expr) or 0) > 0


def is_never_zero(expr: Expr) -> bool:
    """Judge by its form a function with no letter, wherever its parts are real and finite."""
    return _is_positive(expr) or as_hyperbolic_sum(expr) is not None


def is_real_valued(expr: Expr) -> bool:
    """Return whether the form of an expression shows that it is real on the real line."""
    return not guards_of(expr)


def _needs_real_parameter(expr: Expr) -> bool:
    """Return whether the expression holds a function that is known on the real line alone."""
    names = {kind(part) for part in subexpressions(expr) if varies(part)}
    return "conjugate" in names or any(FUNCTIONS[n].is_real_only for n in names if n in FUNCTIONS)


def _once(conditions: Iterable[Condition]) -> list[Condition]:
    return list({(Same(c.function), c.is_strict): c for c in conditions}.values())


def prepared(piece: Piece, is_real: bool) -> PreparedArc:
    """Return the arc of a piece of a curve."""
    piece = piece.mapped(sealed)
    functions = [elementary(f, is_real) for f in piece.functions]
    low, high = piece.bounds or WHOLE_LINE
    conditions = [Condition(PARAMETER - low)] if not is_infinite(low) else []
    conditions += [Condition(high - PARAMETER)] if not is_infinite(high) else []
    for function, is_strict in piece.conditions:
        conditions += _guards_as_written(function, is_real)
        conditions.append(Condition(elementary(function, is_real), is_strict))
    written = (_guards_as_written(f, is_real) for f in (*piece.parts, *piece.functions))
    guards = _once(chain(conditions, *written))
    on_line = (
        is_real or piece.bounds is not None or any(map(_needs_real_parameter, piece.functions))
    )
    return PreparedArc(
        functions, guards if is_real else _once(conditions), guards, (low, high), is_real, on_line
    )


def linear_part(function: Expr) -> tuple[Expr, Expr]:
    """Write a function as a constant times the parameter, and the terms that are not of that form."""
    if not varies(rate := derivative_of(function, PARAMETER)):
        return rate, SR(0)
    rate, rest = SR(0), SR(0)
    for term in summands(function):
        if varies(slope := derivative_of(term, PARAMETER)):
            rest += term
        else:
            rate += slope
    return rate, rest


def period_of(formulas: Iterable[Expr]) -> Expr | None:
    """Return a real period, if the parameter stands only in waves whose frequencies have one, or in their phases."""
    rates: list[Expr] = []

    def is_periodic(part: Expr) -> bool:
        if kind(part) in ("sin", "cos") and varies(part):
            rate, rest = linear_part(parts_of(part)[0])
            if not rate.is_trivial_zero():
                rates.append(rate)
                return not constants.imaginary_sign(rate) and is_periodic(rest)
        return not (part.is_symbol() and varies(part)) and all(map(is_periodic, parts_of(part)))

    if not all(map(is_periodic, formulas)) or not rates:
        return None
    ratios = [as_rational(rate / rates[0]) for rate in rates]
    return None if any(r is None for r in ratios) else 2 * PI / (rates[0] * gcd(ratios))


def is_a_curve(curve: TranscendentalCurve) -> bool:
    """Decide whether the constants of a curve leave some piece of it a value, and more than a point."""

    def is_arc(piece: Piece) -> bool:
        arc = prepared(piece, curve.is_real)
        for part in (p for f in arc.functions for p in subexpressions(f) if not varies(p)):
            if symbols_in(part) and (
                kind(part) == "log"
                or (kind(part) == "pow" and (as_rational(parts_of(part)[1]) or 0) < 0)
            ):
                if constants.is_zero(parts_of(part)[0]):
                    return False
        steady = (c for c in arc.conditions if not varies(c.function))
        if not is_below(*arc.bounds) or any(
            constants.real_sign(c.function) < c.is_strict for c in steady
        ):
            return False
        # A coordinate moves unless a constant factor of it vanishes.
        moving = (term for f in arc.functions for term in summands(f) if varies(term))
        factors = (
            [f for f in factors_in(term) if not varies(f)] for term in sorted(moving, key=length)
        )
        return any(not any(map(constants.is_zero, some)) for some in factors)

    return any(map(is_arc, curve.pieces))

"""The formulas of a graph or a parametrization as they were typed, and their value at one point."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import Undecided, Unsupported
from ...coefficients.algebraic.surds import as_formula
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose, holds_isolated_zero
from ...coefficients.symbolic.letters import varies
from ...coefficients.symbolic.radicals import principal_power
from ...coefficients.symbolic.sealed import number_in, sealed, sealed_number
from ...coefficients.symbolic.shortening import tidied
from ...curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    Piece,
    TranscendentalCurve,
    in_parameter,
    is_below,
    is_infinite,
)
from ...expressions.catalogue import FUNCTIONS, ODD, ArithmeticProgression, operands_of
from ...expressions.trees import PI, Same, as_rational, kind, length, parts_of, rebuild, rewrite
from ...reading.notation.piecewise import CASE, NOWHERE, narrowed, where
from ...univariate.expansion.elementary import check_power, linear_part, period_of
from ...univariate.expansion.values import sine_and_cosine
from .waves import without_multiple_arcs

STEPS = "sgn", "unit_step"
"""The functions that depend on the sign of their argument alone, and have a value at 0."""
_LONG_RADICAND = 40
_FREQUENCIES = {"tan": 2, "cot": 2, "sec": 1, "csc": 1} | dict.fromkeys(
    ("floor", "ceil", "frac"), 2 * PI
)


def _power_at(base: Expr, exponent: Expr, is_variable: bool) -> Expr | None:
    sign, rational = constants.real_sign(base), as_rational(exponent)
    if is_variable:
        # Sage would write out a huge power, and fails on a root of a huge index.
        if (
            sign > 0
            and rational is not None
            and (abs(rational) > 10**5 or rational.denominator() > 2**62)
        ):
            raise Undecided("a power is too large to be written exactly")
        return base**exponent if sign > 0 else None
    if sign == 0:
        return SR(0) if constants.real_sign(exponent) > 0 else None
    if sign < 0 and (rational is None or rational.denominator() % 2 == 0):
        return None
    if rational is None or rational.is_integer():
        return base**exponent
    size = tidied(sign * base) if length(base) > _LONG_RADICAND else sign * base
    return sign ** (rational.numerator() % 2) * principal_power(size, rational)


def _is_pole(u: Expr, pole: Expr | ArithmeticProgression) -> bool:
    if not isinstance(pole, ArithmeticProgression):
        return constants.is_zero(u - pole)
    index = (u - pole.first) / pole.step
    return constants.real_sign(u) <= 0 and constants.is_zero(index - _floor(index))


def _floor(number: Expr) -> Expr:
    nearest = enclose(number, 256).real().mid().round()
    return SR(nearest if constants.real_sign(number - nearest) >= 0 else nearest - 1)


def call_at(call: Expr, operands: list[Expr]) -> Expr | None:
    """Apply the function of a call to real numbers; return ``None`` if that gives no real number."""
    if (value := _by_table(call, operands)) is not None:
        return value
    # A function may have a value where its formula in the table has none, as binomial(2, 3) does.
    if all(as_rational(operand) is not None for operand in operands):
        with suppress(ArithmeticError, ValueError, RuntimeError):
            if as_rational(own := SR(rebuild(call, operands))) is not None:
                return own
    return None


def _by_table(call: Expr, operands: list[Expr]) -> Expr | None:
    name, u = kind(call), operands[-1]
    if name not in FUNCTIONS:
        return u if name == "conjugate" else rebuild(call, operands)
    entry = FUNCTIONS[name]
    if name in STEPS or (name == "arccot" and constants.is_zero(u)):
        return SR(entry.function(constants.real_sign(u)))
    if entry.rule is not None:
        letters = [SR.symbol(f"gasym_operand{i}") for i in range(len(operands))]
        values = {Same(letter): value for letter, value in zip(letters, operands, strict=True)}
        if name == "real_nth_root":
            return _power_at(operands[0], 1 / operands[1], False)
        return value_of(entry.rule(*letters), values)
    if name == "odd_root":
        return _power_at(u, 1 / operands[0], False)
    if name in ("sin", "cos"):
        u = tidied(u) if holds_isolated_zero(u) else u
        return rewrite(sine_and_cosine(u.expand())[name == "cos"], without_multiple_arcs)
    if name in ODD and constants.real_sign(u) < 0:
        mirrored = call_at(call, [-u])
        return None if mirrored is None else -mirrored
    if name == "abs":
        return constants.real_sign(u) * u
    if name == "floor":
        return _floor(u)
    orders = operands_of(call)[:-1]
    least = 1 if name == "log" else 0
    for edge in entry.domain(*orders, u):
        if (sign := constants.real_sign(edge)) < least:
            return None
        if sign == 0:  # No ball could be put into the function there, so the edge is written out.
            u = min(u + edge, u - edge, key=length)
    if any(_is_pole(u, pole) for pole in entry.poles(*orders)):
        return None
    return rebuild(call, [*operands[:-1], tidied(u)])


def value_of(expr: Expr, values: dict[Same, Expr]) -> Expr | None:
    """Do as :func:`value_at` for a formula in any variables."""
    name, parts = kind(expr), parts_of(expr)
    if expr.is_symbol():
        return values[Same(expr)]
    if name == CASE:
        if Same(expr) == Same(NOWHERE):
            return None
        gap = value_of(parts[0], values)
        holds = gap is not None and constants.real_sign(gap) >= int(parts[1])
        return value_of(parts[2 if holds else 3], values)
    if name in ("leaf", "isolated_zero", "sealed_number"):
        return None if constants.imaginary_sign(expr) else expr
    operands = [value_of(part, values) for part in parts]
    if any(operand is None for operand in operands):
        return None
    if name in ("add", "mul"):
        return rebuild(expr, operands)
    if name == "pow":
        if varies(parts[1]):
            check_power(parts[0], parts[1], True)
        return _power_at(operands[0], operands[1], varies(parts[1]))
    return call_at(expr, operands)


def value_at(expr: Expr, t: Expr) -> Expr | None:
    """Return the value of a formula at a number, or ``None`` if some part has no real value there."""
    return value_of(expr, {Same(PARAMETER): SR(t)})


def _as_wave(part: Expr) -> Expr:
    """Write a periodic function as a sine of the same period. Its phase keeps it from cancelling another."""
    name = kind(part)
    if name not in _FREQUENCIES:
        return part
    (u,) = parts_of(part)
    wave = (_FREQUENCIES[name] * u + SR([*_FREQUENCIES].index(name) + 1) / 7919).sin()
    return u + wave if name in ("floor", "ceil") else wave


def period_by_form(formulas: Iterable[Expr]) -> Expr | None:
    """Return some positive period that the form of the formulas shows."""
    period = period_of(rewrite(f, _as_wave) for f in formulas)
    return None if period is None else constants.real_sign(period) * period


def drift_by_form(formula: Formula) -> Expr | None:
    """Return by how much a graph rises or falls in each period, if it is a line and something periodic."""
    rate, rest = linear_part(rewrite(formula.functions[1], _as_wave).expand())
    if rate.is_trivial_zero() or not all(map(is_infinite, formula.bounds)):
        return None
    period = period_by_form([rest, *formula.required])
    return None if period is None else constants.real_sign(rate) * rate * period


def _in_radicals(expr: Expr) -> Expr:
    """Write the algebraic numbers of a formula in radicals, or else seal them."""

    def rule(part: Expr) -> Expr:
        is_sealed = kind(part) == "sealed_number"
        return as_formula(number_in(part), sealed_number) if is_sealed else part

    return rewrite(sealed(expr), rule)


class Formula(NamedTuple):
    """A sheet: two coordinates as functions of ``PARAMETER``, which may have cases."""

    functions: tuple[Expr, ...]
    required: tuple[Expr, ...]
    """What must have a value too, though the functions do not show it."""
    bounds: tuple[Value, Value]
    """The closed interval in which the parameter stays."""

    @property
    def is_graph(self) -> bool:
        """Whether the first coordinate is the parameter."""
        return bool(self.functions[0].is_symbol())

    @property
    def moving(self) -> tuple[Expr, ...]:
        """The coordinates that a period leaves unchanged."""
        return self.functions[1:] if self.is_graph else self.functions

    def mapped(self, change: Callable[[Expr], Expr]) -> Formula:
        """Change the functions, and what is required."""
        functions, required = (tuple(map(change, fs)) for fs in (self.functions, self.required))
        return Formula(functions, required, self.bounds)

    def unwrapped(self) -> Formula:
        """Return the same graph, in which the conditions around its function are only required."""
        function, required = self.functions[1], self.required
        while kind(function) == CASE and Same(parts_of(function)[3]) == Same(NOWHERE):
            gap, is_strict, function, _ = parts_of(function)
            required += (where(gap, bool(int(is_strict))),)
        return Formula((self.functions[0], function), required, self.bounds)

    def point_at(self, t: Expr) -> tuple[Expr, ...] | None:
        """Return the point of the curve at a value of the parameter, if there is one."""
        if is_below(t, self.bounds[0]) or is_below(self.bounds[1], t):
            return None
        values = [value_at(f, t) for f in (*self.functions, *self.required)]
        if any(value is None for value in values):
            return None
        return tuple(values[: len(self.functions)])


def _sheet(piece: Piece, curve: TranscendentalCurve) -> Formula:
    piece = piece.mapped(_in_radicals)
    required = [*piece.parts, *(where(c.function, c.is_strict) for c in piece.conditions)]
    for typed in curve.typed.denominators if curve.typed else ():
        denominator = _in_radicals(in_parameter(typed, curve.parameter))
        # A denominator with the other coordinate in it belongs to an equation, which was solved.
        if [*map(Same, denominator.variables())] == [Same(PARAMETER)]:
            # Sage would write the absolute value of an exponential by the real part of its exponent.
            required.append(where(denominator**2, True))
    # A linear condition bounds the search, which may not end on the whole line.
    narrow = piece
    for condition in piece.conditions:
        narrow = narrowed(narrow, condition) or narrow
    return Formula(piece.functions, tuple(required), narrow.bounds or WHOLE_LINE)


def sheets_of(curve: TranscendentalCurve) -> list[Formula]:
    """Return the formulas of a curve: one for a function or a parametrization, and one for each solution."""
    sheets = [_sheet(piece, curve) for piece in curve.with_cases]
    if curve.doubts or len({sheet.is_graph for sheet in sheets}) != 1:
        raise Unsupported(
            "solving this equation may lose some arcs, or gives vertical lines beside graphs; "
            "sketch each solution as a function, or use plot_asymptotes"
        )
    return sheets


def period_of_sheets(sheets: Sequence[Formula]) -> Expr | None:
    """Return some period that the form of all sheets shows."""
    if not all(is_infinite(end) for sheet in sheets for end in sheet.bounds):
        return None
    return period_by_form([f for sheet in sheets for f in (*sheet.moving, *sheet.required)])

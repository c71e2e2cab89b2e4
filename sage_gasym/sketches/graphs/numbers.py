"""The numbers of a study: as coordinates of a sketch, as arguments, and as text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.infinity import Infinity, minus_infinity
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealNumber
from sage.symbolic.ring import SR

from ...answers.sequence import SequenceIndices
from ...base.aliases import Expr, Number, Value
from ...base.refusals import BadValue, Undecided
from ...coefficients import display
from ...coefficients.display import Summand, Text
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose, holds_isolated_zero
from ...coefficients.symbolic.sealed import has_sealed, opened, sealed
from ...curves.transcendental import is_infinite
from ...expressions.trees import as_rational, kinds_in, length
from ...reading.arguments import read_value
from ..analytic.charts import Family
from ..reals import Real, Root

_LONGEST = 44


def read_number(number: Any, name: str) -> Value:
    """Read a real number or an infinity. A decimal stands for the simplest fraction that rounds to it."""
    if isinstance(number, float | RealNumber):
        if abs(number) == float("inf"):
            return Infinity if number > 0 else minus_infinity
        if number != number:
            raise BadValue(f"{name} must be a real number, oo or -oo, not {number!r}")
        return SR(QQ(number))
    is_constant = hasattr(number, "variables") and holds_isolated_zero(SR(number))
    value = number if is_constant else read_value(number, name)
    if not is_infinite(value) and constants.imaginary_sign(value := sealed(value)):
        raise BadValue(f"{name} must be a real number, oo or -oo, not {number!r}")
    return value


def _readable(value: Expr) -> Expr:
    """Undo the rule by which a tangent is a quotient, where that is shorter."""
    if holds_isolated_zero(value) or "cos" not in kinds_in(value):
        return opened(value)
    u = SR.wild(0)
    return opened(min(value, value.subs({u.sin(): u.tan() * u.cos()}), key=length))


def exact(value: Value) -> Number:
    """Return a number for the user: in ``QQ``, in ``AA`` if it is algebraic with no formula, or symbolic."""
    if value is None or is_infinite(value):
        return value
    if (rational := as_rational(value)) is not None:
        return rational
    number = constants.algebraic_value(value) if has_sealed(value) else None
    return _readable(value) if number is None else AA(number)


def is_in_closed_form(value: Value) -> bool:
    """Return whether a number has a formula."""
    return is_infinite(value) or not (holds_isolated_zero(value) or has_sealed(value))


def _summands(value: Expr, taken: Sequence[str]) -> list[Summand]:
    if value.is_trivial_zero():
        return []
    is_short = is_in_closed_form(value) and length(value) <= _LONGEST
    if is_short or value.is_numeric() or enclose(value, 256).contains_zero():
        return display.symbolic(_readable(value), taken)
    unit = display.imaginary_unit(taken)
    return display.decimals(lambda bits: constants.accurate_ball(value, bits), lambda _: True, unit)


def number_text(value: Value, taken: Sequence[str]) -> Text:
    """Write a number exactly where that is short, and else with ten digits."""
    if is_infinite(value):
        return Text("+oo", r"+\infty") if value is Infinity else Text("-oo", r"-\infty")
    return display.total(_summands(SR(value), taken))


def _letter(taken: Sequence[str]) -> str:
    return display.unused("knjl", taken)


def member_text(value: Expr, family: Family | None, taken: Sequence[str]) -> Text:
    """Write a number, moved by a multiple of the step of a family if there is one."""
    if family is None:
        return number_text(value, taken)
    multiple = display.polynomial(
        [(_summands(family.step, taken), [display.power(_letter(taken))])]
    )
    is_negative = multiple.plain.startswith("-")
    size = Text(multiple.plain.removeprefix("-"), multiple.tex.removeprefix("-"))
    return display.total([*_summands(value, taken), Summand(is_negative, (size,))])


def indices_text(family: Family, taken: Sequence[str]) -> Text:
    """Write for which integers a family has a member."""
    return SequenceIndices(family.indices, _letter(taken))._text()


class Constant(Real):
    """A real number that is known as a symbolic expression."""

    def __init__(self, value: Expr) -> None:
        super().__init__(lambda bits: enclose(value, bits).real(), self._refuse)
        self.value = value

    def _refuse(self) -> Sequence[Root]:
        raise Undecided(f"{self.value} is not known as the root of a polynomial")

    def _compare(self, other: Real) -> int:
        assert isinstance(other, Constant)
        return constants.real_sign(self.value - other.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constant) and self._compare(other) == 0

    def __hash__(self) -> int:
        return 0  # Equal numbers have many forms.

    def exact(self) -> Number:
        return exact(self.value)

    def text(self, taken: Sequence[str]) -> Text:
        return number_text(self.value, taken)


class TracedPoint(tuple[Constant, ...]):
    """A point, with a value of the parameter that gives it."""

    parameter: Expr

    @staticmethod
    def of(parameter: Expr, coordinates: Sequence[Expr]) -> TracedPoint:
        """Return the point with these coordinates."""
        point = TracedPoint(map(Constant, coordinates))
        point.parameter = parameter
        return point

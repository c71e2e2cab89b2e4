"""Parametrizations that are not rational, or that hold on a part of the real line only."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sage.rings.infinity import Infinity, minus_infinity
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Value
from ..coefficients.symbolic import constants
from ..expressions.trees import Same, name_of, rewrite
from .curve import Curve

PARAMETER = SR.symbol("gasym_parameter")
"""The variable of all computations, since Sage would apply ``assume(x > 0)`` to the user's own."""


class Condition(NamedTuple):
    """A function that must not be negative, nor zero if the condition is strict."""

    function: Expr
    is_strict: bool = False


class Piece(NamedTuple):
    """An arc: coordinates as functions of ``PARAMETER``, which is real if there are bounds."""

    functions: tuple[Expr, ...]
    bounds: tuple[Value, Value] | None = None
    conditions: tuple[Condition, ...] = ()
    parts: tuple[Expr, ...] = ()
    """What must be real as well in a real reading, though the formulas no longer show it."""

    def mapped(self, change: Callable[[Expr], Expr]) -> Piece:
        """Change every formula."""
        low, high = (b if is_infinite(b) else change(b) for b in self.bounds or WHOLE_LINE)
        conditions = tuple(Condition(change(f), strict) for f, strict in self.conditions)
        return Piece(
            tuple(map(change, self.functions)),
            self.bounds and (low, high),
            conditions,
            tuple(map(change, self.parts)),
        )

    def formulas(self) -> list[Expr]:
        """Return every formula."""
        ends = [b for b in self.bounds or () if not is_infinite(b)]
        return [*self.functions, *ends, *(c.function for c in self.conditions), *self.parts]

    def plain(self) -> Data:
        """Return the same in plain tuples, for a pickle."""
        return self.functions, self.bounds, [tuple(c) for c in self.conditions], self.parts

    @staticmethod
    def of(data: Data) -> Piece:
        """Undo :meth:`plain`."""
        return Piece(data[0], data[1], tuple(Condition(*c) for c in data[2]), data[3])


WHOLE_LINE = minus_infinity, Infinity


def is_infinite(value: Value) -> bool:
    """Return whether a value of the parameter is one of the real ends."""
    return value is Infinity or value is minus_infinity


class TranscendentalCurve(Curve, tag="transcendental curve"):
    """
    A finite union of arcs. Their ends are found by :mod:`sage_gasym.univariate`.

    If it ``is_real``, a formula has a value where each of its parts is real, and roots of odd order are
    real. A text has ``real_pieces`` of its own for that reading: Sage builds ``sqrt(x)^2`` as ``x``.
    """

    def __init__(
        self,
        names: Sequence[str],
        pieces: Sequence[Piece],
        parameter: str,
        is_real: bool = False,
        real_pieces: Sequence[Piece] = (),
        doubts: Sequence[str] = (),
        with_cases: Sequence[Piece] = (),
    ) -> None:
        self.doubts = tuple(doubts)
        """Why the pieces may not be the whole curve."""
        self.names, self.parameter, self.is_real = tuple(names), parameter, is_real
        self.real_pieces = tuple(real_pieces or pieces)
        self.with_cases = tuple(with_cases or self.real_pieces)
        """The real pieces before their cases were parted. Only these are right at each single point."""
        self.pieces = self.real_pieces if is_real else tuple(pieces)

    def real_reading(self) -> TranscendentalCurve:
        """Return the curve of a calculus book."""
        curve = TranscendentalCurve(
            self.names, self.real_pieces, self.parameter, True, (), self.doubts, self.with_cases
        )
        curve.statement = self.statement
        return curve

    def show(self, function: Expr) -> str:
        """Return the start of a function of ``PARAMETER``, in the user's variable."""
        text = re.sub(r"gasym_letter_[a-z]+[0-9]+_|gasym_constant_", "", str(function))
        return text.replace(name_of(PARAMETER), self.parameter)[:60]

    def _definition(self) -> Data:
        pieces, real = ([piece.plain() for piece in ps] for ps in (self.pieces, self.real_pieces))
        cases = [piece.plain() for piece in self.with_cases]
        return pieces, self.parameter, self.is_real, real, self.doubts, cases

    def _is_like(self, other: TranscendentalCurve) -> bool:
        ours, theirs = ([[*map(Same, p.formulas())] for p in c.pieces] for c in (self, other))
        return self.is_real == other.is_real and ours == theirs

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> TranscendentalCurve:
        pieces, parameter, is_real, real, doubts, *later = definition
        cases = later[0] if later else ()  # The first releases did not store these.
        pieces, real, cases = ([*map(Piece.of, group)] for group in (pieces, real, cases))
        return cls(names, pieces, parameter, is_real, real, doubts, cases)


def in_parameter(expr: Expr, name: str) -> Expr:
    """Put ``PARAMETER`` for the variable of that name."""
    return rewrite(expr, lambda p: PARAMETER if p.is_symbol() and name_of(p) == name else p)


def same_value(a: Value, b: Value) -> bool:
    """Decide whether two values of the parameter are equal."""
    return a is b if is_infinite(a) or is_infinite(b) else constants.is_zero(SR(a) - SR(b))


def is_below(a: Value, b: Value) -> bool:
    """Decide whether a real value is less than another."""
    if is_infinite(a) or is_infinite(b):
        return a is not b and (a is minus_infinity or b is Infinity)
    return constants.real_sign(b - a) > 0


def compare_values(a: Value, b: Value) -> int:
    """Return the sign of the difference of two real values."""
    if a is b:
        return 0
    return -1 if is_below(a, b) else int(is_below(b, a))

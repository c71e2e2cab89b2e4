"""
Letters: symbols that stand in a coefficient for any number of some region.

The user's free constants are letters, and so are the index of a sequence and a slowly varying part of an
expansion. Each has a symbol of its own for each region, so that an expression carries all that is known
of it, and neither caches nor Sage's assumptions can mix two regions up.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar
from zlib import crc32

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational
from ...base.refusals import Undecided
from ...expressions.caches import remembered_by_identity
from ...expressions.trees import name_of, symbols_in
from .sealed import opened

_PREFIX = "gasym_letter_"
_REGIONS: dict[str, LetterRegion] = {}


class LetterRegion(ABC):
    """Real values of some letters. It answers a question for all of them, or raises."""

    rank: ClassVar[int]
    """Of the regions in an expression, the one of highest rank is asked."""

    def letter(self, name: str) -> Expr:
        """Return a symbol that ranges over this region."""
        _REGIONS[_PREFIX + name] = self
        return SR.symbol(_PREFIX + name)

    @abstractmethod
    def sign(self, factor: Expr) -> int:
        """Return the sign of a real irreducible expression."""

    def is_zero(self, factor: Expr) -> bool:
        """Decide whether an irreducible expression vanishes."""
        return not self.sign(factor)

    def witness(self, letter: Expr) -> Rational:
        """Return a value of a letter, such that those of all lie in the region."""
        raise Undecided("a part of the formula cannot be evaluated")

    def shown(self, letter: Expr) -> Expr:
        """Return the symbol by which the user knows a letter."""
        return letter

    def reduced(self, turns: Expr) -> Expr:
        """Drop a summand of an angle, given in whole turns, if it is an integer."""
        return turns


def is_letter(symbol: Expr) -> bool:
    """Return whether a symbol belongs to a region."""
    return name_of(symbol).startswith(_PREFIX)


def varies(expr: Expr) -> bool:
    """Return whether an expression holds a symbol that is no letter."""
    return not expr.is_numeric() and _symbols(expr)[0]


@remembered_by_identity
def _symbols(expr: Expr) -> tuple[bool, list[str]]:
    """Return whether there is a symbol that is no letter, and the names of the letters."""
    symbols = symbols_in(expr)
    letters = [name for v in symbols if (name := name_of(v)).startswith(_PREFIX)]
    return len(letters) < len(symbols), letters


def region_of(expr: Expr) -> LetterRegion | None:
    """Return the region to ask. The plain symbols of an answer have none."""
    if expr.is_numeric() or not (letters := _symbols(expr)[1]):
        return None
    return max(filter(None, map(_REGIONS.get, letters)), key=lambda r: r.rank, default=None)


def shown(expr: Expr) -> Expr:
    """Put the user's own symbols for the letters that stand for constants, and open the numbers."""
    rules = {v: region.shown(v) for v in symbols_in(expr) if (region := region_of(v))}
    return opened(expr.subs(rules) if rules else expr)


def witness(symbol: Expr) -> Rational:
    """Return a value of a symbol; without a region, a positive one that is in no way special."""
    region = region_of(symbol)
    return region.witness(symbol) if region else 1 + QQ(crc32(name_of(symbol).encode())) / 2**31


class NeedsValue(Undecided):
    """No finite number of cases decides a question."""

    def __init__(self, expr: Expr) -> None:
        names = (name_of(v).split("_", 3)[-1] for v in symbols_in(expr) if is_letter(v))
        super().__init__(
            f"the answer depends on the value of {' and '.join(names)}; give it with subs()"
        )

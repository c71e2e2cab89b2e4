"""What the examination of a curve found, besides its asymptotes. These values are frozen, and stored as they are."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple, TypeAlias

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Number, Rational, Value
from ..base.refusals import Undecided
from ..base.steps import OutOfSteps
from ..coefficients.symbolic.enclosures import enclose
from ..curves.transcendental import is_infinite
from ..expressions.trees import Same
from ..univariate.expansion.approach import OffTheLine
from ..univariate.zeros.candidates import DEFAULT_RADIUS
from .sequences import PoleSequence

ParameterEnd: TypeAlias = tuple[Value, int]
"""A value of the parameter, and the side from which it is approached."""


class Cause(Enum):
    """The kinds of reason that the code tells apart. Their values are stored."""

    OUT_OF_STEPS = "steps"
    OFF_THE_LINE = "off the line"
    OTHER = "other"


class Reason(NamedTuple):
    """Why something is unresolved. The text is for the user alone."""

    text: str
    cause: Cause = Cause.OTHER

    @staticmethod
    def of(error: Undecided) -> Reason:
        """Return the reason that an error gives."""
        if isinstance(error, OutOfSteps):
            return Reason(str(error), Cause.OUT_OF_STEPS)
        if isinstance(error, OffTheLine):
            return Reason(str(error), Cause.OFF_THE_LINE)
        return Reason(str(error))


class Unresolved(NamedTuple):
    """A value of the parameter that was not decided; ``None`` stands for poles that were not found."""

    value: Value
    reason: Reason


class Findings(NamedTuple):
    """All that keeps the asymptotes of the single ends from being the whole story."""

    sequences: tuple[PoleSequence, ...] = ()
    without: tuple[ParameterEnd, ...] = ()
    """Where the curve is unbounded and has no asymptote."""
    outside: tuple[ParameterEnd, ...] = ()
    """The infinite ends towards which it has no real points."""
    unresolved: tuple[Unresolved, ...] = ()
    examined: tuple[tuple[int, Expr], ...] = ()
    """The finite values that were examined, each after the number of its piece."""
    radius: Number = None
    """Beyond this radius there may be poles that were not examined."""
    only: tuple[Value, ...] | None = None
    """The values to which the user confined the examination."""
    may_lack_real_values: bool = False
    """Whether the search for poles may have missed some on the real line."""

    def is_settled(self) -> bool:
        """Return whether every end was decided, alone or in a sequence."""
        return not self.unresolved and self.radius is None and self.only is None

    def without_asymptote(self) -> list[Value]:
        """Return the values in :attr:`without`, each once."""
        return each_once(value for value, _ in self.without)

    def plain(self) -> Data:
        """Return the same in built-in containers, for a pickle."""
        return self._asdict() | {
            "sequences": [sequence.plain() for sequence in self.sequences],
            "unresolved": [(value, why.text, why.cause.value) for value, why in self.unresolved],
        }

    @staticmethod
    def of(data: Data) -> Findings:
        """Undo :meth:`plain`."""
        unresolved = (Unresolved(v, Reason(text, Cause(c))) for v, text, c in data["unresolved"])
        return Findings(**data)._replace(
            sequences=tuple(map(PoleSequence.of, data["sequences"])), unresolved=tuple(unresolved)
        )


def identity_of(value: Value) -> object:
    """Return a key that is the same for values of the parameter that are written alike."""
    return value if value is None or is_infinite(value) else Same(value)


def each_once(values: Iterable[Value]) -> list[Value]:
    """Drop the repeats among values of the parameter."""
    return list({identity_of(value): value for value in values}.values())


def rational_bound(radius: Number) -> Rational:
    """Return a bound that is a little larger than a radius, which keeps a pole on the circle."""
    if radius is None:
        return QQ(DEFAULT_RADIUS)
    return QQ(enclose(SR(radius), 200).real().upper())

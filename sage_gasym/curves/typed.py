"""What the user gave for a curve, before anything in it was cancelled."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from ..base.aliases import Data, Expr
from ..coefficients.display import Text


class Typed:
    """The input as it was read. It is written out on demand, since a long polynomial prints slowly."""

    def __init__(self, describe: Callable[[], tuple[Text, Sequence[Expr]]]) -> None:
        self._describe = describe

    @cached_property
    def _description(self) -> tuple[Text, Sequence[Expr]]:
        return self._describe()

    @property
    def text(self) -> Text:
        """The formulas, with all their signs and brackets."""
        return self._description[0]

    @property
    def denominators(self) -> Sequence[Expr]:
        """All that the formulas divide by, in the user's own letters."""
        return self._description[1]

    def plain(self) -> Data:
        """Return the same in plain tuples, for a pickle."""
        return tuple(self.text), tuple(self.denominators)

    @staticmethod
    def of(data: Data) -> Typed:
        """Undo :meth:`plain`."""
        return Typed(lambda: (Text(*data[0]), data[1]))

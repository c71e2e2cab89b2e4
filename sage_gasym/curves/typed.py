"""What the user gave for a curve, before anything in it was cancelled."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr
from ..base.refusals import NO_VALUE
from ..coefficients import display
from ..coefficients.display import Text
from ..coefficients.symbolic.letters import shown
from ..expressions.calculus import replaced
from ..expressions.trees import name_of
from .letters import in_own_letters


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

    def at(self, values: Mapping[str, Expr], is_said: bool = False) -> Typed:
        """Return the same with values for some constants, which follow the text unless it ``is_said``."""

        def describe() -> tuple[Text, list[Expr]]:
            own = {name: in_own_letters(shown(SR(value))) for name, value in values.items()}
            said = [display.equation(display.power(n), display.formula(v)) for n, v in own.items()]
            denominators = []
            for d in self.denominators:
                with suppress(*NO_VALUE):  # The formulas, which have a value, do not hold this one.
                    rules = {v: own[name_of(v)] for v in d.variables() if name_of(v) in own}
                    denominators.append(replaced(d, rules))
            return display.join(
                [self.text, *([] if is_said else said)], ", ", r",\; "
            ), denominators

        return Typed(describe) if values else self

    def plain(self) -> Data:
        """Return the same in plain tuples, for a pickle."""
        return tuple(self.text), tuple(self.denominators)

    @staticmethod
    def of(data: Data) -> Typed:
        """Undo :meth:`plain`."""
        return Typed(lambda: (Text(*data[0]), data[1]))

"""What the two ways of parting a curve with constants into cases have in common."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from ...base.aliases import Data, Expr
from ...coefficients.parametric.relations import Relation
from ...places.jets import EmbeddedJet
from ..survey import Survey


class Case(NamedTuple):
    """A survey with symbols for the constants, and the conditions under which its asymptotes hold."""

    survey: Survey
    relations: list[Relation]
    branch_relations: Callable[[], Sequence[Relation]]
    """The stricter conditions for all that was computed."""
    chosen: list[EmbeddedJet] | None
    """The real asymptotes, where it takes the conditions to know them."""
    sample: Callable[[], dict[str, Expr] | None]
    """Finds real values that meet the conditions."""


class CaseEngine(Protocol):
    """The cases of one curve. Each call returns the same objects."""

    def general(self) -> list[Case]:
        """Return those that have no equation among their conditions, or else the first."""

    def all(self) -> list[Case]:
        """Return every case."""

    def may_have_more(self) -> bool:
        """Return whether there may be more than the general ones."""

    def plain(self) -> Data:
        """Return what must be stored for the same cases to come back."""

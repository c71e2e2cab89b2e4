"""What every kind of curve offers to the rest of the package."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TypeVar

from ..base.aliases import Data
from ..base.refusals import Refusal
from ..base.storage import Stored
from ..coefficients.algebraic.embeddings import NumberEmbedding, require_numbers
from ..coefficients.gens import Gen
from ..coefficients.interface import Embedding
from ..places.place import Place
from .statement import Statement
from .typed import Typed

_Kind = TypeVar("_Kind", bound="Curve")


class Curve(Stored, ABC):
    """A curve with named coordinates. Curves are equal when their defining data are."""

    names: tuple[str, ...]
    typed: Typed | None = None
    """The input from which this very curve was read, if there is one."""
    statement: Statement | None = None
    """What that input says in the real reading."""
    is_as_stated = False
    """Whether the curve's own data say as much, so that a pickle needs no statement."""
    is_real = False
    """Whether it has real points only, as a curve that was solved or freed of roots does."""

    @cached_property
    def places_at_infinity(self) -> Sequence[Place]:
        """The places at which some coordinate has a pole, if they are known without a search."""
        raise NotImplementedError

    @abstractmethod
    def _definition(self) -> Data:
        """Return plain data that define the curve."""

    @classmethod
    @abstractmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> Curve:
        """Undo :meth:`_definition`."""

    def _stored(self) -> Data:
        if self.typed is None:
            return self.names, self._definition()
        statement = None
        with suppress(Refusal):  # For some constants, only the cancelled formulas have a value.
            statement = None if self.is_as_stated else self.statement and self.statement._opened()
        return self.names, self._definition(), self.typed.plain(), statement

    @classmethod
    def _restored(cls, data: Data) -> Curve:
        names, definition, *later = data
        typed, statement = [*later, None, None][:2]
        curve = cls._from_definition(names, definition)
        curve.typed, curve.statement = typed and Typed.of(typed), statement
        return curve

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and self._is_like(other))

    def __hash__(self) -> int:
        return hash(self._tag)

    @abstractmethod
    def _is_like(self: _Kind, other: _Kind) -> bool:
        """Compare the defining data with those of a curve of the same kind."""


class AlgebraicCurve(Curve):
    """A curve over an embedded field."""

    base: Embedding

    @property
    def numbers(self) -> NumberEmbedding:
        """The coefficients, for numerical work."""
        return require_numbers(self.base)

    @abstractmethod
    def _coefficients(self) -> dict[tuple[int, ...], Gen]:
        """Return the numbers that define the curve, by their positions."""

    def _is_like(self, other: AlgebraicCurve) -> bool:
        ours, theirs = self._coefficients(), other._coefficients()
        return ours.keys() == theirs.keys() and self.base.are_equal(
            list(ours.values()), other.base, [theirs[position] for position in ours]
        )

    @abstractmethod
    def _places_at_infinity(self) -> Sequence[Place]: ...

    @abstractmethod
    def places_at(self, base: Embedding, point: Sequence[Gen], image: Gen) -> Sequence[Place]:
        """Return the places at a point over ``base``, where our generator is ``image``."""

    @cached_property
    def places_at_infinity(self) -> Sequence[Place]:
        """The places at which some coordinate has a pole."""
        return self._places_at_infinity()

    @cached_property
    def degree(self) -> int:
        """The degree of the curve as a set of points."""
        return sum(max(p.pole_orders) * p.residue.degree for p in self.places_at_infinity)

"""Classes of conjugate jets, told apart without isolating a root."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import TypeVar

from ..base.refusals import Undecided
from ..coefficients.interface import Residue
from ..places.jets import EmbeddedJet, Jet
from ..places.scaling import tidy_scale
from .truncation import monomial_coordinate

T = TypeVar("T")


def are_proved_equal(first: T, second: T) -> bool:
    """Compare, and answer no where that is undecided."""
    with suppress(Undecided):
        return first == second
    return False


def is_among(member: T, others: Iterable[T]) -> bool:
    """Return whether one of the others is proved to be equal to it."""
    return any(are_proved_equal(member, other) for other in others)


def distinct(members: Iterable[T]) -> list[T]:
    """Drop repeats. Two that seem equal but are not proved to be are both kept."""
    kept: list[T] = []
    for member in members:
        if not is_among(member, kept):
            kept.append(member)
    return kept


class ConjugacyClass:
    """A jet over its field of definition, with all embeddings over the base field."""

    def __init__(self, jet: Jet, residue: Residue) -> None:
        if residue.degree > 1:
            smaller, coefficients = residue.generated_by(jet.normal.coefficients())
            if smaller is not residue:
                jet, residue = jet.with_coefficients(smaller.field, coefficients), smaller
        self.jet, self.residue = jet, residue

    @cached_property
    def members(self) -> list[EmbeddedJet]:
        """The conjugates. This isolates the roots."""
        return [EmbeddedJet(self.jet, embedding) for embedding in self.residue.embeddings]

    @cached_property
    def shown(self) -> Jet:
        """The jet in a scale that suits all the members, if one does."""
        k = monomial_coordinate(self.jet)
        scaler = self.residue.base if self.jet.pattern[k] == (1,) else self.residue.scaler()
        return self.jet if scaler is None else self.jet.scaled(tidy_scale(self.jet, scaler, k))

    def __eq__(self, other: object) -> bool:
        """Compare with another class of the same curve."""
        assert isinstance(other, ConjugacyClass)
        if (self.jet.pattern, self.residue.degree) != (other.jet.pattern, other.residue.degree):
            return False
        ours, theirs = (c.jet.normal.coefficients() for c in (self, other))
        return self.residue.are_conjugate(ours, other.residue, theirs)


def conjugacy_classes(pairs: Iterable[tuple[Jet, Residue]]) -> list[ConjugacyClass]:
    """Return the distinct classes of jets that are given with their residue fields."""
    classes = distinct(ConjugacyClass(*pair) for pair in pairs)
    return sorted(classes, key=lambda c: (max(c.jet.degrees), c.residue.degree, c.jet.pattern))

"""
From a place to its asymptote.

Write the place as series in one coordinate that tends to infinity, and drop the terms that vanish.
In the fastest coordinate this gives a perfect curve, which decides convergence. The asymptote is
the result in the first coordinate where it has that same, least, degree.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from math import comb, gcd

from ..base.aliases import Data
from ..coefficients.gens import ZERO, Gen
from ..coefficients.interface import Embedding
from ..places.jets import Jet
from ..places.place import NoExpansion, Place, Reparametrization, Terms


def _shifted(jet: Jet, offset: Gen) -> Jet:
    """Substitute ``t + offset`` for ``t``."""
    coordinates = []
    for terms in jet.coordinates:
        moved: Terms = {}
        for j, c in terms.items():
            for i in range(j + 1):
                moved[i] = moved.get(i, ZERO) + c * comb(j, i) * offset ** (j - i)
        coordinates.append({i: c for i, c in moved.items() if not jet.field.is_zero(c)})
    return Jet(jet.field, coordinates)


def monomial_coordinate(jet: Jet) -> int:
    """Return the first coordinate of the form ``c*t^n``."""
    return next(
        k for k, exponents in enumerate(jet.pattern) if len(exponents) == 1 and exponents[0]
    )


def standard(jet: Jet) -> Jet:
    """Shift ``t`` so that the first coordinate that can be a monomial is one."""
    for k in range(monomial_coordinate(jet)):
        terms, n = jet.coordinates[k], max(jet.pattern[k], default=0)
        if n and len(terms) == n + 1:
            shifted = _shifted(jet, -terms[n - 1] / (n * terms[n]))
            if len(shifted.pattern[k]) == 1:
                return shifted
    return jet


class Truncation:
    """The truncations of one place, shared by all its conjugates."""

    def __init__(self, place: Place, method: Reparametrization) -> None:
        self.place, self.method = place, method
        orders = place.growth
        self.fastest = orders.index(max(orders))
        # Coprime orders tell the degree. Where a truncation may be undecided, that must show now.
        is_known = place.is_algebraic and gcd(*orders) == 1
        self.degree = max(orders if is_known else self.perfect.degrees)
        self.coordinate, jet = self._first_of_least_degree()
        self.asymptote = standard(jet)

    def plain(self, value: Callable[[Gen], Data]) -> Data:
        """Return all that was computed, with the ``value`` of each coefficient, for a pickle."""
        jets = (
            [{j: value(c) for j, c in terms.items()} for terms in jet.coordinates]
            for jet in (self.asymptote, self.perfect)
        )
        return self.fastest, self.coordinate, self.degree, *jets

    @staticmethod
    def of(
        place: Place, method: Reparametrization, data: Data, element: Callable[[Data], Gen]
    ) -> Truncation:
        """Undo :meth:`plain`, given the inverse of its ``value``. The place is not expanded."""
        result = Truncation.__new__(Truncation)
        result.place, result.method = place, method
        result.fastest, result.coordinate, result.degree, *jets = data
        result.asymptote, result.perfect = (
            Jet(place.residue.field, [{j: element(c) for j, c in terms.items()} for terms in jet])
            for jet in jets
        )
        return result

    @cached_property
    def perfect(self) -> Jet:
        """The truncation in the fastest coordinate."""
        return self._in(self.fastest)

    def _first_of_least_degree(self) -> tuple[int, Jet]:
        for k in range(self.fastest):
            with suppress(NoExpansion):
                if self.place.growth[k] and max((jet := self._in(k)).degrees) == self.degree:
                    return k, jet
        return self.fastest, self.perfect

    def _in(self, k: int) -> Jet:
        jet = Jet.at_infinity(self.place.residue.field, self.place.truncated(k, self.method))
        jet.rely_on_shape()
        return jet

    @cached_property
    def embeddings(self) -> Sequence[Embedding]:
        """One for each of the conjugate branches."""
        return self.place.residue.embeddings_for(self.asymptote.normal.coefficients())

    @cached_property
    def direction(self) -> Jet:
        """The line through the origin and the point at infinity."""
        return direction_of(self.perfect)


def direction_of(jet: Jet) -> Jet:
    """Return the line through the origin towards which a jet of polynomials leaves."""
    n = max(jet.degrees)
    return Jet(jet.field, [{1: terms[n]} if n in terms else {} for terms in jet.coordinates])

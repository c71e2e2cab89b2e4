"""
Real curves whose equations hold roots or absolute values.

With a further coordinate for each root, the equations are polynomial. The curve is the shadow of the real
points of that space curve at which the roots of even order are not negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..base.aliases import Data
from ..coefficients.gens import Gen
from ..coefficients.interface import Embedding, Residue
from ..places.place import Place
from .curve import AlgebraicCurve, Curve


class ShadowPlace(Place):
    """The first coordinates of a real place, for some signs of its parameter."""

    def __init__(
        self, above: Place, n: int, embedding: Embedding, signs: tuple[int, ...], label: int
    ) -> None:
        self._above, self._n = above, n
        self.residue, self.real_signs, self.label = Residue(embedding), signs, label

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        return self._above.series(prec)[: self._n]


class ShadowCurve(Curve, tag="shadow curve"):
    """The first coordinates of the real points of a curve at which some others are not negative."""

    is_real = True

    def __init__(
        self, names: Sequence[str], above: AlgebraicCurve, nonnegative: Sequence[int]
    ) -> None:
        self.names, self.above, self.nonnegative = tuple(names), above, tuple(nonnegative)

    def _definition(self) -> Data:
        return self.above, self.nonnegative

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> ShadowCurve:
        return cls(names, *definition)

    def _is_like(self, other: ShadowCurve) -> bool:
        return bool(self._definition() == other._definition())

    def _first_term(self, place: Place, k: int) -> tuple[int, Gen] | None:
        """By Bézout, a coordinate whose order exceeds the degree is zero."""
        prec = 1
        while not (terms := place.terms(prec)[k]) and prec <= self.above.degree:
            prec *= 2
        return min(terms.items(), key=lambda term: term[0], default=None)

    @cached_property
    def places_at_infinity(self) -> Sequence[Place]:
        """One for each real branch of which a half, or both, belongs to the curve."""
        n, places = len(self.names), list[Place]()
        for place in (p for p in self.above.places_at_infinity if any(p.pole_orders[:n])):
            for embedding in (e for e in place.residue.embeddings if e.is_real):
                terms = list(filter(None, (self._first_term(place, k) for k in self.nonnegative)))
                signs = tuple(
                    s
                    for s in (1, -1)
                    if all(embedding.sign(c) * s ** (j % 2) > 0 for j, c in terms)
                )
                if signs:
                    places.append(ShadowPlace(place, n, embedding, signs, len(places)))
        return places

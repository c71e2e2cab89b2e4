"""What every kind of curve offers to the rest of the package."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from math import prod
from typing import TYPE_CHECKING, Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..places.embeddings import Embedding, common_ring
from ..places.fields import Field
from ..places.place import Place
from ..places.series import Gen
from ..storage import Stored

if TYPE_CHECKING:
    from .plane import PlaneCurve


class Curve(Stored, ABC):
    """A curve with named coordinates. Curves are equal when their defining data are."""

    names: tuple[str, ...]

    @abstractmethod
    def _definition(self) -> Any:
        """Return plain data that define the curve."""

    @classmethod
    @abstractmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Any) -> Curve:
        """Undo :meth:`_definition`."""

    def _stored(self) -> Any:
        return self.names, self._definition()

    @classmethod
    def _restored(cls, data: Any) -> Curve:
        return cls._from_definition(*data)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Curve) and self._identity == other._identity)

    def __hash__(self) -> int:
        return hash(self._tag)

    @property
    @abstractmethod
    def _identity(self) -> Any:
        """What equal curves share."""


class AlgebraicCurve(Curve):
    """A curve over an embedded number field."""

    base: Embedding

    @cached_property
    def _identity(self) -> Any:
        # The stored form of the embedding, which comes first, holds an approximation.
        return self._tag, self.base, self._definition()[1]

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


class ImplicitCurve(AlgebraicCurve):
    """A curve that is given by equations."""

    equations: list[Any]

    @property
    @abstractmethod
    def plane(self) -> PlaneCurve:
        """The plane curve from which the places come: this one, or a projection."""

    @property
    @abstractmethod
    def linear_map(self) -> list[list[int]]:
        """The rows of a change of coordinates, of which the first two map onto :attr:`plane`."""

    def _definition(self) -> Any:
        field = self.base.field
        monic = [(f / f.lc()).dict().items() for f in self.equations]
        terms = [{tuple(e): field.coefficients(field.from_sage(c)) for e, c in f} for f in monic]
        return self.base.stored(), terms

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Any) -> Curve:
        base = Embedding.restored(definition[0])
        field, ring = base.field, ring_over(base.field, len(names))
        terms = [{e: field.to_sage(field.element(c)) for e, c in f.items()} for f in definition[1]]
        return cls(names, base, [ring(f) for f in terms])

    @abstractmethod
    def __init__(self, names: Sequence[str], base: Embedding, equations: Sequence[Any]) -> None: ...

    def residuals(self, series: Sequence[Gen], lift: Callable[[Gen], Gen]) -> list[Gen]:
        """Return the values of the equations; ``lift`` maps their coefficients."""

        def value(exponents: Sequence[int], c: Any) -> Gen:
            powers = (s**e for s, e in zip(series, exponents, strict=True) if e)
            return prod(powers, start=lift(self.base.field.from_sage(c)))

        return [sum(value(e, c) for e, c in f.dict().items()) for f in self.equations]


@lru_cache(maxsize=64)
def ring_over(field: Field, n: int) -> Any:
    """Return the ring in which equations are kept. The user's names may not suit Singular."""
    return PolynomialRing(field.sage, n, [f"x{i}" for i in range(n)])


def smallest_field(base: Embedding, polynomials: Sequence[Any]) -> tuple[Embedding, list[Any]]:
    """Rewrite equations over the field that they need, which is real if they can be."""
    if base.field.degree == 1:
        return base, list(polynomials)
    terms = [sorted((tuple(e), c) for e, c in f.dict().items()) for f in polynomials]
    numbers = [base.field.from_sage(c / pairs[-1][1]) for pairs in terms for _, c in pairs]
    base, numbers = base.restrict(numbers)
    ring = ring_over(base.field, polynomials[0].parent().ngens())
    supply = map(base.field.to_sage, numbers)
    return base, [ring({e: next(supply) for e, _ in pairs}) for pairs in terms]


def for_user(base: Embedding, polynomials: Sequence[Any], names: Sequence[str]) -> list[Any]:
    """Return equations in the user's variables, over ``QQ``, ``AA`` or ``QQbar``."""
    from_sage = base.field.from_sage
    terms = [{tuple(e): base.exact(from_sage(c)) for e, c in f.dict().items()} for f in polynomials]
    ring = PolynomialRing(common_ring([c for f in terms for c in f.values()]), len(names), names)
    return [ring(f) for f in terms]

"""Implicit curves in three and more dimensions: the places of a plane projection, lifted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from sage.libs.pari import pari

from ..base.aliases import Polynomial
from ..coefficients.display import unused
from ..coefficients.division import by_reciprocal
from ..coefficients.gens import LOCAL, Gen
from ..coefficients.interface import Embedding
from ..places.place import Place
from ..places.series import evaluate, leading_coefficient, to_precision
from .plane import PlaneCurve, ProjectedCurve
from .projection import Projection, valid_projections


class Lift:
    """The inverse of a projection."""

    def __init__(self, base: Embedding, projection: Projection) -> None:
        self.inverse = [[pari(c) for c in row] for row in projection.matrix.inverse_of_unit()]
        self.polynomials = [
            base.field.equations(2).columns(h)
            for h in (projection.denominator, *projection.numerators)
        ]

    def __call__(
        self,
        polynomials: Sequence[Sequence[Gen]],
        x: Gen,
        y: Gen,
        divide: Callable[[Sequence[Gen], Gen], list[Gen]] = by_reciprocal,
    ) -> list[Gen] | None:
        """Lift a point or series, given :attr:`polynomials` mapped to its field."""
        denominator, *numerators = (evaluate(columns, x, y) for columns in polynomials)
        if not denominator:
            return None
        point = [x, y, *divide(numerators, denominator)]
        return [sum(c * z for c, z in zip(row, point, strict=True) if c) for row in self.inverse]


class _LiftedPlace(Place):
    def __init__(self, curve: SpaceCurve, below: Place, image: Gen) -> None:
        self.residue = below.residue
        self._below, self._lift = below, curve.lift
        transport = curve.base.field.transport
        self._polynomials = [
            [self.residue.lift(transport(column, image)) for column in columns]
            for columns in curve.lift.polynomials
        ]

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        def attempt(working: int) -> list[Gen] | None:
            x, y = self._below.series(working)
            point = self._lift(self._polynomials, x, y, self.residue.field.quotients)
            if point is not None:
                self.residue.field.rely_on(
                    lambda: leading_coefficient(evaluate(self._polynomials[0], x, y)),
                    "the projection to the plane is not undone without it",
                )
            return point

        return to_precision(attempt, prec, max(prec, 1))


class SpaceCurve(ProjectedCurve, tag="space curve"):
    """The components of dimension 1 of the common zeros of some polynomials."""

    def __init__(
        self, names: Sequence[str], base: Embedding, equations: Sequence[Polynomial]
    ) -> None:
        super().__init__(names, base, equations)
        self.projection = next(valid_projections(self.base, self.space, self.equations))

    @property
    def plane(self) -> PlaneCurve:
        return self.projection.plane

    @property
    def linear_map(self) -> list[list[int]]:
        return [list(map(int, row)) for row in self.projection.matrix]

    @cached_property
    def lift(self) -> Lift:
        """The inverse of :attr:`projection`."""
        return Lift(self.base, self.projection)

    def other_views(self) -> Iterator[SpaceCurve]:
        """Yield this curve with one valid projection after another, without end."""
        for projection in valid_projections(self.base, self.space, self.equations):
            view = SpaceCurve.__new__(SpaceCurve)
            ProjectedCurve.__init__(view, self.names, self.base, self.equations)
            view.projection = projection
            yield view

    def plane_names(self) -> list[str]:
        """Return names for the coordinates of the projection."""
        names: list[str] = []
        for row in self.projection.matrix[:2]:
            support = row.support()
            names.append(
                self.names[support[0]]
                if len(support) == 1
                else unused("uvpq", [*self.names, *names])
            )
        return names

    def places_over(self, below: Sequence[Place], image: Gen) -> list[Place]:
        """Lift places of the plane curve."""
        return [_LiftedPlace(self, place, image) for place in below]

    def _places_at_infinity(self) -> list[Place]:
        return self.places_over(self.plane.places_at_infinity, self.base.field.generator)

    def places_at(self, base: Embedding, point: Sequence[Gen], image: Gen) -> list[Place]:
        shadow = [
            sum(c * z for c, z in zip(row, point, strict=True)) for row in self.linear_map[:2]
        ]
        places = self.places_over(self.plane.places_at(base, shadow, image), image)
        return [
            place
            for place in places
            if [s.polcoef(0, LOCAL) for s in place.series(1)]
            == [place.residue.lift(c) for c in point]
        ]

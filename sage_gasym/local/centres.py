"""A curve with a point on it, from which the branches there are drawn."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.schemes.curves.constructor import Curve
from sage.schemes.projective.projective_point import SchemeMorphism_point_projective_ring
from sage.schemes.projective.projective_space import ProjectiveSpace
from sage.schemes.projective.projective_subscheme import AlgebraicScheme_subscheme_projective
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Variety
from ..base.refusals import BadType, BadValue
from ..base.storage import Stored
from ..coefficients.algebraic.embeddings import common_ring, require_numbers
from ..coefficients.equations import Exponents
from ..coefficients.gens import ONE, ZERO, Gen
from ..coefficients.interface import Embedding
from ..coefficients.parametric.relations import Relation
from ..coefficients.symbolic.field import restored
from ..curves.charts import in_chart, with_line_at_infinity
from ..curves.curve import AlgebraicCurve
from ..curves.implicitization import equations_over_base
from ..places.place import Place
from ..reading.notation.numbers import read_point
from .invariants import tangent_cone


class Centre(Stored, tag="centre"):
    """
    A curve and a point, over a field that holds both. There the curve's generator is ``image``.

    For a point at infinity, both are given in a ``chart``; see :func:`~sage_gasym.curves.charts.in_chart`.
    """

    constants: Sequence[str] = ()
    _original: Centre | None = None
    """A conjugate centre, whose series this one shares."""

    def __init__(
        self,
        curve: AlgebraicCurve,
        base: Embedding,
        point: Sequence[Gen],
        image: Gen,
        chart: int | None = None,
    ) -> None:
        self.curve, self.base, self.point, self.image, self.chart = curve, base, point, image, chart

    def _stored(self) -> Data:
        numbers = [self.base.plain(c) for c in (*self.point, self.image)]
        return self.curve, self.base.stored(), numbers, self.chart

    @classmethod
    def _restored(cls, data: Data) -> Centre:
        curve, field, numbers, *chart = data  # Formats 1 and 2 know no charts.
        base, element = restored(field)
        *point, image = map(element, numbers)
        return cls(curve, base, point, image, *chart)

    @cached_property
    def places(self) -> Sequence[Place]:
        """The places of the curve at the point."""
        if self._original is not None:
            return [_ConjugatePlace(place, self.base) for place in self._original.places]
        return self.curve.places_at(self.base, self.point, self.image)

    def conjugate(self, base: Embedding) -> Centre:
        """Return the same for another embedding of its field."""
        other = Centre(self.curve, base, self.point, self.image, self.chart)
        other._original = self
        return other

    @cached_property
    def equation(self) -> dict[Exponents, Gen]:
        """The terms of the equation of a plane curve, over the field of the point."""
        if self._original is not None:
            return self._original.equation
        plane = equations_over_base(self.curve)
        terms = plane.space.terms(plane.equations[0])
        return {e: plane.base.field.transport(c, self.image) for e, c in terms.items()}

    @cached_property
    def cone(self) -> list[Gen]:
        """The tangent cone of a plane curve at the point."""
        return self._original.cone if self._original else tangent_cone(self.equation, self.point)

    def lift(self, number: Gen, place: Place) -> Gen:
        """Map a coefficient of the curve to the field of one of the places."""
        return place.residue.lift(self.curve.base.field.transport(number, self.image))

    def relations(self) -> Sequence[Relation]:
        """Return the conditions on the constants under which the places hold."""
        return ()

    def coordinates(self) -> list[Expr]:
        """Return the coordinates of :attr:`curve`, in the user's letters."""
        letters = [*map(SR.symbol, self.curve.names)]
        if self.chart is None:
            return letters
        below = letters.pop(self.chart)
        return [*(letter / below for letter in letters), 1 / below]

    def homogeneous(self) -> list[Gen]:
        """Return the projective coordinates of the point."""
        if self.chart is None:
            return [*self.point, ONE]
        return [*self.point[: self.chart], ONE, *self.point[self.chart : -1], ZERO]

    def projective_point(self) -> Variety:
        """Return the point in Sage's projective space."""
        numbers = [*map(self.base.exact, self.homogeneous())]
        return ProjectiveSpace(common_ring(numbers), len(self.point))(numbers)


class _ConjugatePlace(Place):
    """A place over another embedding of its base field."""

    def __init__(self, place: Place, base: Embedding) -> None:
        self._place = place
        self.residue = base.residue(place.residue.field, place.residue.image)

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        return self._place.series(prec)


def coordinates_of(point: Any, n: int) -> tuple[tuple[Any, ...], bool]:
    """Return the ``n`` affine coordinates of a point, or else its direction; and whether it is at infinity."""
    if isinstance(point, str) or not (hasattr(point, "__iter__") or hasattr(point, "__getitem__")):
        raise BadType(f"the point must be a tuple of numbers, such as (0, 0), not {point!r}")
    coordinates = tuple(point)
    is_projective = isinstance(point, SchemeMorphism_point_projective_ring)
    if len(coordinates) != (n + 1 if is_projective else n):
        raise BadValue(
            f"the point has {len(coordinates)} coordinates, but the curve has {n}; "
            f"give a projective point as ProjectiveSpace(QQbar, {n})(...)"
        )
    if not is_projective:
        return coordinates, False
    *direction, last = coordinates
    return (tuple(c / last for c in direction), False) if last else (tuple(direction), True)


def split_line_at_infinity(given: Any) -> tuple[Any, bool]:
    """Take the line at infinity out of a projective plane curve, since reading would lose it; say if it was in."""
    if isinstance(given, AlgebraicScheme_subscheme_projective):
        space, equations = given.ambient_space(), given.defining_ideal().gens()
        if space.ngens() == 3 and len(equations) == 1 and (form := equations[0]):
            order = min(e[2] for e in form.exponents())
            if 0 < order < form.degree():
                return Curve(form // space.gen(2) ** order), True
    return given, False


def read_centre(curve: AlgebraicCurve, point: Any, has_line: bool = False) -> Centre:
    """Return the centre at an affine or projective point with algebraic coordinates."""
    coordinates, is_at_infinity = coordinates_of(point, len(curve.names))
    numbers = require_numbers(curve.base, "local_branches")
    if not is_at_infinity:
        return Centre(curve, *read_point(coordinates, numbers))
    k = max(i for i, c in enumerate(coordinates) if c)
    if not has_line and not any(
        place.pole_orders[k] == max(place.pole_orders) for place in curve.places_at_infinity
    ):
        raise BadValue(f"the point {point} is not on the curve")
    moved = (with_line_at_infinity if has_line else in_chart)(curve, k)
    base, direction, image = read_point(coordinates, require_numbers(moved.base))
    quotients = [c / direction[k] for i, c in enumerate(direction) if i != k]
    return Centre(moved, base, [*quotients, ZERO], image, k)

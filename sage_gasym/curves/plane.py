r"""
Implicit plane curves.

A place at infinity is a root `y` of `f(1/U, y)`, or a finite root `x` of `f(x, 1/U)`. A place at the
origin is a root `y(x)` of order at least 1, or a root `x(y)` of order above 1. So no coordinates are
changed, and every line that is a component is met as an exact root.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from sage.libs.pari import pari

from ..places.embeddings import Embedding, ResidueField
from ..places.fields import Field
from ..places.place import Place
from ..places.puiseux import PuiseuxRoot, puiseux_roots
from ..places.series import ZERO, Gen, U, X, big_o
from .curve import ImplicitCurve


def columns_of(field: Field, polynomial: Any, k: int = 1) -> list[Gen]:
    """Return the coefficients of a polynomial in its variable ``k``, 0 or 1, as polynomials in ``U``."""
    columns: list[dict[int, Gen]] = [{} for _ in range(polynomial.degrees()[k] + 1)]
    convert = pari if field.degree == 1 else field.from_sage
    for exponents, c in polynomial.dict().items():
        columns[exponents[k]][exponents[1 - k]] = convert(c)
    return [
        pari.Polrev([column.get(i, ZERO) for i in range(max(column, default=0) + 1)], U)
        for column in columns
    ]


def _is_surely_reduced(columns: Sequence[Gen]) -> bool:
    """A repeated factor shows on every horizontal or every vertical line that keeps the degree."""
    polynomial = pari.Polrev(columns)
    degrees = len(columns) - 1, max(column.poldegree(U) for column in columns if column)
    for fixed, free, degree in (U, X, degrees[0]), (X, U, degrees[1]):
        lines = (polynomial.subst(fixed, value).simplify() for value in (2, -3, 17))
        if degree and not any(f.poldegree(free) == degree and f.issquarefree() for f in lines):
            return False
    return True


class _PlanePlace(Place):
    """A root of the equation, taken as a polynomial in the coordinate ``k``."""

    def __init__(self, root: PuiseuxRoot, k: int, centre: Sequence[Gen] | None) -> None:
        self.residue = root.residue
        self._root, self._k = root, k
        self._centre = centre and [root.residue.lift(c) for c in centre]

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        c, e = self._root.abscissa()
        free = (c * U**e if self._centre else c**-1 * U**-e) + big_o(prec)
        pair = (free, self._root.ordinate(prec))[:: 1 if self._k else -1]
        return tuple(s + c for s, c in zip(pair, self._centre or (ZERO, ZERO), strict=True))


class PlaneCurve(ImplicitCurve, tag="plane curve"):
    """The zeros of a polynomial in two variables."""

    def __init__(self, names: Sequence[str], base: Embedding, equations: Sequence[Any]) -> None:
        self.names = tuple(names)
        (polynomial,) = equations
        columns = columns_of(base.field, polynomial)
        if not _is_surely_reduced(columns):
            x, y = polynomial.parent().gens()
            polynomial //= polynomial.gcd(polynomial.derivative(x)).gcd(polynomial.derivative(y))
            columns = columns_of(base.field, polynomial)
        self.base, self.polynomial, self._columns = base, polynomial, columns
        self.equations = [polynomial]

    @property
    def plane(self) -> PlaneCurve:
        return self

    @property
    def linear_map(self) -> list[list[int]]:
        return [[1, 0], [0, 1]]

    @cached_property
    def _rows(self) -> list[Gen]:
        return columns_of(self.base.field, self.polynomial, 0)

    def columns(self, k: int) -> list[Gen]:
        """Return the coefficients of the equation in the coordinate ``k``."""
        return self._columns if k else self._rows

    def _places_at_infinity(self) -> list[Place]:
        places = self._far_places(1, lambda order: True)
        if self._columns[-1].poldegree(U) > 0:  # otherwise y is finite wherever x is
            places += self._far_places(0, lambda order: order >= 0)
        return places

    def _far_places(self, k: int, wanted: Callable[[Fraction], bool]) -> list[Place]:
        degree = int(self.polynomial.degrees()[1 - k])
        columns = [c and c.polrecip() * U ** (degree - c.poldegree()) for c in self.columns(k)]
        roots = puiseux_roots(ResidueField(self.base), columns, wanted)
        return [_PlanePlace(root, k, None) for root in roots]

    def places_at(self, base: Embedding, point: Sequence[Gen], image: Gen) -> list[Place]:
        places: list[Place] = []
        for k, wanted in (1, lambda order: order >= 1), (0, lambda order: order > 1):
            polynomial = self.base.field.transport(pari.Polrev(self.columns(k)), image)
            moved = polynomial.subst(X, X + point[k]).subst(U, U + point[1 - k])
            columns = [moved.polcoef(j, X) for j in range(len(self.columns(k)))]
            roots = puiseux_roots(ResidueField(base), columns, wanted)
            places += [_PlanePlace(root, k, point) for root in roots]
        return places

r"""
Implicit plane curves.

A place at infinity is a root `y` of `f(1/U, y)`, or a finite root `x` of `f(x, 1/U)`. A place at the
origin is a root `y(x)` of order at least 1, or a root `x(y)` of order above 1. So no coordinates are
changed, and every line that is a component is met as an exact root.
"""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property

from sage.libs.pari import pari

from ..base.aliases import Polynomial
from ..coefficients.equations import Equations
from ..coefficients.gens import LOCAL, MAIN, Gen, integer
from ..coefficients.interface import Embedding
from ..places.place import Place
from ..places.puiseux import PuiseuxRoot, puiseux_roots
from ..places.series import big_o, monomial
from .implicit import ImplicitCurve


def _width(columns: Sequence[Gen]) -> int:
    """Return the degree in ``LOCAL``."""
    return max([int(column.poldegree(LOCAL)) for column in columns if column], default=0)


def _is_surely_reduced(space: Equations, columns: Sequence[Gen]) -> bool:
    """A repeated factor shows on every horizontal or every vertical line that keeps the degree."""
    polynomial = pari.Polrev(columns)

    def is_reduced_on_a_line(fixed: Gen, free: Gen, degree: int) -> bool:
        for value in 2, -3, 17:
            f = polynomial.subst(fixed, integer(value)).simplify()
            if f.poldegree(free) == integer(degree) and space.is_squarefree(f, free):
                return True
        return False

    # A factor that lacks MAIN divides the last column.
    return (len(columns) == 1 or is_reduced_on_a_line(LOCAL, MAIN, len(columns) - 1)) and (
        not _width(columns[-1:]) or is_reduced_on_a_line(MAIN, LOCAL, _width(columns))
    )


class _PlanePlace(Place):
    """A root of the equation, taken as a polynomial in the coordinate ``k``."""

    def __init__(self, root: PuiseuxRoot, k: int, centre: Sequence[Gen] | None) -> None:
        self.residue = root.residue
        self._root, self._k = root, k
        self._centre = centre and [root.residue.lift(c) for c in centre]

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        c, e = self._root.abscissa()
        free = monomial(e) * c + big_o(prec) if self._centre else (monomial(-e) + big_o(prec)) / c
        pair = (free, self._root.ordinate(prec))[:: 1 if self._k else -1]
        return tuple(map(operator.add, pair, self._centre)) if self._centre else pair


class ProjectedCurve(ImplicitCurve):
    """An implicit curve whose places come from a plane curve: itself, or a projection."""

    @property
    @abstractmethod
    def plane(self) -> PlaneCurve:
        """That plane curve."""

    @property
    @abstractmethod
    def linear_map(self) -> list[list[int]]:
        """The rows of a change of coordinates, of which the first two map onto :attr:`plane`."""


class PlaneCurve(ProjectedCurve, tag="plane curve"):
    """The zeros of a polynomial in two variables."""

    def __init__(
        self, names: Sequence[str], base: Embedding, equations: Sequence[Polynomial]
    ) -> None:
        super().__init__(names, base, equations)
        self._columns = self.space.columns(equations[0])
        if not _is_surely_reduced(self.space, self._columns):
            self.equations = [self.space.squarefree(self.polynomial)]
            self._columns = self.space.columns(self.equations[0])

    @property
    def polynomial(self) -> Polynomial:
        """The equation, with no repeated factor."""
        return self.equations[0]

    @property
    def plane(self) -> PlaneCurve:
        return self

    @property
    def linear_map(self) -> list[list[int]]:
        return [[1, 0], [0, 1]]

    @cached_property
    def _rows(self) -> list[Gen]:
        return self.space.columns(self.polynomial, 0)

    def columns(self, k: int) -> list[Gen]:
        """Return the coefficients of the equation in the coordinate ``k``."""
        return self._columns if k else self._rows

    def _places_at_infinity(self) -> list[Place]:
        places = self._far_places(1, lambda m, q: True)
        if _width(self._columns[-1:]):  # Otherwise y is finite wherever x is.
            places += self._far_places(0, lambda m, q: m >= 0)
        return places

    def _far_places(self, k: int, wanted: Callable[[int, int], bool]) -> list[Place]:
        degree = _width(self.columns(k))
        columns = [
            c and c.polrecip() * monomial(degree - int(c.poldegree())) for c in self.columns(k)
        ]
        roots = puiseux_roots(self.base.residue(), columns, wanted)
        return [_PlanePlace(root, k, None) for root in roots]

    def places_at(self, base: Embedding, point: Sequence[Gen], image: Gen) -> list[Place]:
        places: list[Place] = []
        for k, wanted in (1, operator.ge), (0, operator.gt):
            polynomial = self.base.field.transport(pari.Polrev(self.columns(k)), image)
            moved = polynomial.subst(MAIN, MAIN + point[k]).subst(LOCAL, LOCAL + point[1 - k])
            columns = [moved.polcoef(j, MAIN) for j in range(len(self.columns(k)))]
            roots = puiseux_roots(base.residue(), columns, wanted)
            places += [_PlanePlace(root, k, point) for root in roots]
        return places

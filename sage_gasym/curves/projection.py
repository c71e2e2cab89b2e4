r"""
Valid projections of a space curve to the plane (Blasco and Pérez-Díaz, 2015, section 3).

After a linear change of coordinates to `(x, y, z_1, \dots)`, three kinds of element of the ideal
prove that forgetting the `z_i` is valid:

- one that is monic in each `z_i`, so that no component collapses and none escapes to infinity over
  a finite point;
- those in `x` and `y` alone, whose common factor `f` is the image;
- linear ones, which give `z_i = h_i(x, y)/h(x, y)` with `h` prime to `f`, so that the projection is
  birational on every component.

They come from subresultants for two surfaces, and from a Gröbner basis otherwise.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, count, islice
from random import Random
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.misc.verbose import verbose
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from ..base.aliases import Matrix, Number, Polynomial, Ring, Vector
from ..base.refusals import BadValue
from ..coefficients.equations import Equations, Exponents
from ..coefficients.interface import Embedding
from ..coefficients.subresultants import subresultants
from .plane import PlaneCurve

_NO_CURVE = (
    "the equations have only finitely many common zeros, or none, so they define no curve; "
    "drop an equation, or, if they are a parametrization, name its variable with parameter="
)
_TOO_LARGE = (
    "the equations define a surface or a set of higher dimension, not a curve; "
    "add an equation, or name the letters that are no coordinates with constants="
)


class Projection(NamedTuple):
    """The plane curve in the first two entries of ``matrix*point``, and the others on it."""

    matrix: Matrix
    plane: PlaneCurve
    numerators: list[Polynomial]
    denominator: Polynomial


def no_curve(too_large: bool = False) -> BadValue:
    """Return the error for equations whose zeros have the wrong dimension."""
    return BadValue(_TOO_LARGE if too_large else _NO_CURVE)


def _linear_maps(n: int) -> Iterator[Matrix]:
    """Yield three coordinate projections, then ever more general ones."""
    identity = identity_matrix(ZZ, n)
    for first in (0, 1, 2), (0, 2, 1), (1, 2, 0):
        yield identity[[*first, *range(3, n)]]
    random = Random(0)
    for attempt in count(4):
        shear = matrix(ZZ, identity.rows())
        for i in range(2):
            for j in range(2, n):
                shear[i, j] = random.randint(-attempt // 2, attempt // 2)
        yield shear


def _are_two_surfaces(space: Equations, equations: Sequence[Polynomial]) -> bool:
    return len(equations) == 2 and space.n == 3


def _relations(space: Equations, equations: list[Polynomial]) -> list[Polynomial]:
    """Return the elements of the ideal that the proof needs, if the projection is valid."""
    if not _are_two_surfaces(space, equations):
        return space.basis(equations, 2)
    z = space.coordinates[2]
    f, g = sorted(equations, key=lambda e: -e.degree(z))
    return [f, g, *map(space.reduced, subresultants(f, g, z))]


def _by_fibre_monomial(relation: Polynomial, n: int, plane: Ring) -> dict[Exponents, Polynomial]:
    """Write a polynomial as one in the ``z_i``, with coefficients in ``x`` and ``y``."""
    parts: dict[Exponents, dict[Exponents, Number]] = {}
    for exponents, c in relation.dict().items():
        e = tuple(exponents)
        parts.setdefault(e[2:n], {})[e[:2] + e[n:]] = c
    return {z: plane(terms) for z, terms in parts.items()}


def _square_systems(rows: list[Vector], size: int) -> Iterator[Matrix]:
    """Yield choices of rows, then combinations: each component may need rows of its own."""
    yield from map(matrix, islice(combinations(rows, size), 6))
    random = Random(0)
    for _ in range(2 if len(rows) > size else 0):
        yield matrix([sum(random.randint(1, 50) * row for row in rows) for _ in range(size)])


def _project(
    base: Embedding, space: Equations, equations: Sequence[Polynomial], linear_map: Matrix
) -> Projection | None:
    """Return the projection by this map, or ``None`` if it is not proved valid."""
    below, size = base.field.equations(2), space.n - 2
    old = [*linear_map.inverse_of_unit() * vector(space.coordinates), *space.ring.gens()[space.n :]]
    moved = [f if linear_map.is_one() else space.reduced(f(*old)) for f in equations]
    relations = [_by_fibre_monomial(r, space.n, below.ring) for r in _relations(space, moved) if r]
    # The leading monomials, in the order of the Gröbner basis.
    leading = [max(r, key=lambda z: (sum(z), [-e for e in reversed(z)])) for r in relations]
    monic = [z for z, r in zip(leading, relations, strict=True) if below.is_unit(r[z])]
    if not all(any(z[i] == sum(z) for z in monic) for i in range(size)):
        return None
    constant = (0,) * size
    image = below.common_factor([r[constant] for r in relations if list(r) == [constant]])
    if below.is_unit(image):
        raise no_curve()
    plane = PlaneCurve(("x", "y"), base, [image])
    keys = [*(tuple(row) for row in identity_matrix(size)), constant]
    linear = [r for z, r in zip(leading, relations, strict=True) if sum(z) == 1]
    rows = [vector(below.ring, [r.get(key, 0) for key in keys]) for r in linear]
    rows.sort(key=lambda row: max(entry.degree() for entry in row[:size]))
    for system in _square_systems(rows, size):
        square = system[:, :size]
        denominator = below.reduced(square.determinant())
        if denominator and below.are_coprime(denominator, plane.polynomial):
            numerators = -square.adjugate() * system.column(size) if size > 1 else [-system[0, 1]]
            return Projection(linear_map, plane, list(numerators), denominator)
    return None


def valid_projections(
    base: Embedding, space: Equations, equations: Sequence[Polynomial]
) -> Iterator[Projection]:
    """Yield valid projections of the curve, without end."""
    if _are_two_surfaces(space, equations):
        if not space.are_coprime(*equations):
            raise no_curve(too_large=True)
    elif (dimension := space.dimension(equations)) != 1:
        raise no_curve(too_large=dimension > 1)
    found = False
    for attempt, linear_map in enumerate(_linear_maps(space.n)):
        if attempt == 7 and not found:
            break
        verbose(f"projecting by the rows {linear_map[:2].rows()}", level=1)
        if (projection := _project(base, space, equations, linear_map)) is not None:
            found = True
            yield projection
    # The surfaces probably touch along a component, where no linear relation need exist.
    verbose("taking the radical of the ideal", level=1)
    equations = space.radical(equations)
    for linear_map in _linear_maps(space.n):
        if (projection := _project(base, space, equations, linear_map)) is not None:
            yield projection

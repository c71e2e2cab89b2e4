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
from typing import Any, NamedTuple

from sage.arith.misc import gcd
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.misc.verbose import verbose
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.term_order import TermOrder

from ..places.embeddings import Embedding
from .curve import ring_over
from .plane import PlaneCurve

_NO_CURVE = (
    "the equations have only finitely many common zeros, or none, so they define no curve; "
    "drop an equation, or, if they are a parametrization, give each free parameter a value"
)
_TOO_LARGE = (
    "the equations define a surface or a set of higher dimension, not a curve; "
    "add an equation, or give each free parameter a value"
)


class Projection(NamedTuple):
    """The plane curve in the first two entries of ``matrix*point``, and the others on it."""

    matrix: Any
    plane: PlaneCurve
    numerators: list[Any]
    denominator: Any


def no_curve(too_large: bool = False) -> ValueError:
    """Return the error for equations whose zeros have the wrong dimension."""
    return ValueError(_TOO_LARGE if too_large else _NO_CURVE)


def _linear_maps(n: int) -> Iterator[Any]:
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


def _are_two_surfaces(equations: Sequence[Any]) -> bool:
    return len(equations) == 2 and equations[0].parent().ngens() == 3


def _relations(equations: list[Any]) -> list[Any]:
    """Return the elements of the ideal that the proof needs, if the projection is valid."""
    ring = equations[0].parent()
    if _are_two_surfaces(equations):
        z = ring.gen(2)
        f, g = sorted(equations, key=lambda e: -e.degree(z))
        return [f, g, *(f.subresultants(g, z) if g.degree(z) else ())]
    names = ring.variable_names()
    order = TermOrder("degrevlex", len(names) - 2) + TermOrder("degrevlex", 2)
    eliminating = ring.change_ring(names=names[2:] + names[:2], order=order)
    return [
        ring(g) for g in eliminating.ideal([eliminating(f) for f in equations]).groebner_basis()
    ]


def _by_fibre_monomial(relation: Any, plane_ring: Any) -> dict[tuple[int, ...], Any]:
    """Write a polynomial as one in the ``z_i``, with coefficients in ``x`` and ``y``."""
    parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for exponents, c in relation.dict().items():
        x, y, *z = exponents
        parts.setdefault(tuple(z), {})[x, y] = c
    return {z: plane_ring(terms) for z, terms in parts.items()}


def _square_systems(rows: list[Any], size: int) -> Iterator[Any]:
    """Yield choices of rows, then combinations: each component may need rows of its own."""
    yield from map(matrix, islice(combinations(rows, size), 6))
    random = Random(0)
    for _ in range(2 if len(rows) > size else 0):
        yield matrix([sum(random.randint(1, 50) * row for row in rows) for _ in range(size)])


def _project(base: Embedding, equations: Sequence[Any], linear_map: Any) -> Projection | None:
    """Return the projection by this map, or ``None`` if it is not proved valid."""
    ring, plane_ring = equations[0].parent(), ring_over(base.field, 2)
    size = ring.ngens() - 2
    old = list(linear_map.inverse_of_unit() * vector(ring.gens()))
    moved = [f if linear_map.is_one() else f(*old) for f in equations]
    relations = [_by_fibre_monomial(r, plane_ring) for r in _relations(moved) if r]
    # The leading monomials, in the order of the Gröbner basis.
    leading = [max(r, key=lambda z: (sum(z), [-e for e in reversed(z)])) for r in relations]
    monic = [z for z, r in zip(leading, relations, strict=True) if r[z].is_constant()]
    if not all(any(z[i] == sum(z) for z in monic) for i in range(size)):
        return None
    constant = (0,) * size
    image = gcd([r[constant] for r in relations if list(r) == [constant]])
    if image.is_constant():
        raise no_curve()
    plane = PlaneCurve(("x", "y"), base, [image])
    keys = [*(tuple(row) for row in identity_matrix(size)), constant]
    linear = [r for z, r in zip(leading, relations, strict=True) if sum(z) == 1]
    rows = [vector(plane_ring, [r.get(key, 0) for key in keys]) for r in linear]
    rows.sort(key=lambda row: max(entry.degree() for entry in row[:size]))
    for system in _square_systems(rows, size):
        square = system[:, :size]
        denominator = square.determinant()
        if denominator and denominator.gcd(plane.polynomial).is_constant():
            numerators = -square.adjugate() * system.column(size) if size > 1 else [-system[0, 1]]
            return Projection(linear_map, plane, list(numerators), denominator)
    return None


def valid_projections(base: Embedding, equations: Sequence[Any]) -> Iterator[Projection]:
    """Yield valid projections of the curve, without end."""
    ring = equations[0].parent()
    if _are_two_surfaces(equations):
        if not equations[0].gcd(equations[1]).is_constant():
            raise no_curve(too_large=True)
    elif (dimension := ring.ideal(equations).dimension()) != 1:
        raise no_curve(too_large=dimension > 1)
    found = False
    for attempt, linear_map in enumerate(_linear_maps(ring.ngens())):
        if attempt == 7 and not found:
            break
        verbose(f"projecting by the rows {linear_map[:2].rows()}", level=1)
        if (projection := _project(base, equations, linear_map)) is not None:
            found = True
            yield projection
    # The surfaces probably touch along a component, where no linear relation need exist.
    verbose("taking the radical of the ideal", level=1)
    equations = list(ring.ideal(equations).radical().gens())
    for linear_map in _linear_maps(ring.ngens()):
        if (projection := _project(base, equations, linear_map)) is not None:
            yield projection

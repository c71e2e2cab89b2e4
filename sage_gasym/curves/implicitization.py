"""The equations of a parametrized curve."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..coefficients.equations import Exponents
from ..coefficients.gens import Gen
from ..coefficients.interface import Field
from .curve import AlgebraicCurve
from .implicit import smallest_field
from .plane import PlaneCurve, ProjectedCurve
from .rational import Quotient, RationalCurve
from .space import SpaceCurve


def equations_of(field: Field, coordinates: Sequence[Quotient]) -> list[dict[Exponents, Gen]]:
    """Return generators of the ideal of a parametrized curve."""
    n = len(coordinates)
    space = field.equations(n + 1)

    def terms(polynomial: Gen, k: int | None) -> dict[Exponents, Gen]:
        point = tuple(int(i == k) for i in range(n))
        return {(*point, j): c for j, c in enumerate(polynomial.Vecrev()) if c}

    graph = [space.equation(terms(q, k) | terms(-p, None)) for k, (p, q) in enumerate(coordinates)]
    return space.eliminated(graph)


@lru_cache(maxsize=4)
def implicitize(curve: RationalCurve) -> ProjectedCurve:
    """Return the equations of a parametrized curve. The names may be those of an equal curve."""
    field, n = curve.base.field, len(curve.names)
    space = field.equations(n)
    # The reduced basis has real coefficients whenever the curve is real.
    basis = space.basis([*map(space.equation, equations_of(field, curve.factored.outer))], n)
    return (PlaneCurve if n == 2 else SpaceCurve)(
        curve.names, *smallest_field(curve.base, n, basis)
    )


def equations_over_base(curve: AlgebraicCurve) -> ProjectedCurve:
    """Return any algebraic curve by equations, over the very field that it has."""
    if isinstance(curve, ProjectedCurve):
        return curve
    assert isinstance(curve, RationalCurve)
    field, n = curve.base.field, len(curve.names)
    equations = [*map(field.equations(n).equation, equations_of(field, curve.factored.outer))]
    return (PlaneCurve if n == 2 else SpaceCurve)(curve.names, curve.base, equations)

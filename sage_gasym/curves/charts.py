"""The affine charts of the projective closure of a curve, in which its points at infinity are finite."""

from __future__ import annotations

from collections.abc import Mapping

from ..coefficients.equations import Exponents
from ..coefficients.gens import Gen
from .curve import AlgebraicCurve
from .implicit import ImplicitCurve
from .implicitization import equations_over_base
from .rational import RationalCurve


def terms_in_chart(terms: Mapping[Exponents, Gen], k: int) -> dict[Exponents, Gen]:
    """Homogenize a polynomial by a last coordinate, and put 1 for coordinate ``k``."""
    degree = max(map(sum, terms))
    return {(*e[:k], *e[k + 1 :], degree - sum(e)): c for e, c in terms.items()}


def with_line_at_infinity(curve: AlgebraicCurve, k: int) -> AlgebraicCurve:
    """Return the union of a plane curve and the line at infinity, in the chart of :func:`in_chart`."""
    plane = equations_over_base(curve)
    terms = terms_in_chart(plane.space.terms(plane.equations[0]), k)
    equation = plane.space.equation({(i, j + 1): c for (i, j), c in terms.items()})
    return type(plane)(plane.names, plane.base, [equation])


def in_chart(curve: AlgebraicCurve, k: int) -> AlgebraicCurve:
    """Return the curve in the quotients of the other coordinates by coordinate ``k``, and its reciprocal."""
    if isinstance(curve, RationalCurve):
        top, bottom = curve.fractions[k]
        others = [(p * bottom, q * top) for i, (p, q) in enumerate(curve.fractions) if i != k]
        return RationalCurve(curve.names, curve.base, [*others, (bottom, top)], curve.parameter)
    assert isinstance(curve, ImplicitCurve)
    space = curve.space
    # Only a Gröbner basis for the total degree gives the closure and nothing more.
    basis = curve.equations if len(curve.equations) == 1 else space.basis(curve.equations, 0)
    equations = [space.equation(terms_in_chart(space.terms(f), k)) for f in basis]
    return type(curve)(curve.names, curve.base, equations)

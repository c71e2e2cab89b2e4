"""Choosing the equations from which the shape of an algebraic curve is found."""

from __future__ import annotations

from itertools import combinations_with_replacement

from ...base.aliases import Polynomial
from ...coefficients.gens import Gen
from ...curves.curve import AlgebraicCurve
from ...curves.implicit import smallest_field
from ...curves.implicitization import implicitize
from ...curves.plane import ProjectedCurve
from ...curves.rational import RationalCurve
from ...reading.doubts import warn
from .plane import PlaneShape
from .shape import AlgebraicShape
from .space import SpaceShape


def _with_mirror_image(curve: ProjectedCurve) -> ProjectedCurve:
    """Return the union with the conjugate curve. It has the same real points, and real equations."""
    field, n = curve.numbers.field, len(curve.names)
    base, conjugate, image = curve.numbers.adjoin(curve.numbers.exact(field.generator).conjugate())
    space = base.field.equations(n)

    def moved(f: Polynomial, generator: Gen) -> Polynomial:
        terms = curve.space.terms(f).items()
        return space.equation({e: field.transport(c, generator) for e, c in terms})

    imaginary = space.equation({(0,) * n: image - conjugate})
    products = []
    for f, g in combinations_with_replacement(curve.equations, 2):
        a, b = moved(f, image) * moved(g, conjugate), moved(f, conjugate) * moved(g, image)
        products += [h for h in (a + b, imaginary * (a - b)) if h]
    return type(curve)(curve.names, *smallest_field(base, n, products))


def shape_of(curve: AlgebraicCurve) -> AlgebraicShape:
    """Return the real points of a curve over a number field, real or not."""
    equations = implicitize(curve) if isinstance(curve, RationalCurve) else curve
    assert isinstance(equations, ProjectedCurve)
    if not equations.base.is_real:
        equations = _with_mirror_image(equations)
    return PlaneShape(curve, equations) if len(curve.names) == 2 else SpaceShape(curve, equations)


def warn_if_improper(curve: AlgebraicCurve) -> None:
    """Say that real points are meant which no real parameter may reach."""
    if isinstance(curve, RationalCurve) and curve.factored.inner is not None:
        warn(
            "the parametrization is not proper, so it stands for its whole curve, of which real "
            f"values of {curve.parameter} may cover only a part"
        )

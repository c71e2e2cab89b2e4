"""The real points at which a curve is critical for the sweep, found exactly."""

from __future__ import annotations

from collections.abc import Iterator

from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from ..base.refusals import Unsupported
from ..coefficients.algebraic.sage_numbers import embed
from ..coefficients.gens import LOCAL, MAIN, Gen
from ..coefficients.interface import Embedding
from ..curves.curve import AlgebraicCurve
from ..curves.implicitization import implicitize
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from .sweep import Sweep


def _real_points_over(sweep: Sweep, positions: Gen) -> Iterator[tuple[Embedding, list[Gen]]]:
    """Yield the real points on the lines at the roots of a rational polynomial."""
    curve = sweep.curve
    polynomial = PolynomialRing(QQ, "x")([QQ(c) for c in positions.Pol(LOCAL).Vecrev()])
    for position in polynomial.roots(AA, multiplicities=False):
        base, (x,), image = embed([position], curve.numbers)
        line = curve.base.field.transport(pari.Polrev(curve.plane.columns(sweep.k)), image)
        # A line that is a component would hide the points of the others.
        line = (line / line.Pol(MAIN).Vecrev().content()).subst(LOCAL, x).Pol(MAIN)
        for factor, _ in base.field.factor(line):
            residue, y, moved = base.residue().adjoin(factor)
            point = [residue.lift(x), y][:: 1 if sweep.k else -1]
            for embedding in (e for e in residue.embeddings if e.is_real):
                if not isinstance(curve, SpaceCurve):
                    yield embedding, point
                    continue
                # In space, the point may be where two conjugate branches only seem to cross.
                generator = base.field.transport(image, moved)
                below = curve.plane.places_at(embedding, point, generator)
                for place in curve.places_over(below, generator):
                    centre = [s.polcoef(0, LOCAL) for s in place.series(1)]
                    for e in place.residue.embeddings:
                        if all(map(e.is_real_number, centre)):
                            yield e, centre


def singular_real_points(curve: ProjectedCurve) -> Iterator[tuple[Embedding, list[Gen]]]:
    """Yield some real points of a real curve, among them all that are isolated."""
    sweep = Sweep(curve)
    return _real_points_over(sweep, sweep.discriminant.gcd(sweep.discriminant.deriv()))


def has_real_point(curve: AlgebraicCurve) -> bool:
    """A bounded set of real points has an extreme one, which is critical for the sweep."""
    if isinstance(curve, RationalCurve):
        if curve.base.is_real:
            return True
        curve = implicitize(curve)
    assert isinstance(curve, ProjectedCurve)
    if not curve.base.is_real:
        raise Unsupported(
            "neither curve has a real branch, and isolated real points are not sought on a curve "
            "with complex coefficients; multiply its equation by the conjugate one"
        )
    sweep = Sweep(curve)
    return any(_real_points_over(sweep, sweep.discriminant))

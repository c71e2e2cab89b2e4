"""Whether a curve with no real branch at infinity has a real point, decided exactly."""

from __future__ import annotations

from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from ..coefficients.algebraic import embed
from ..coefficients.gens import LOCAL, MAIN
from ..curves.curve import AlgebraicCurve
from ..curves.implicitization import implicitize
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from ..refusals import Unsupported
from .sweep import Sweep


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
    discriminant = PolynomialRing(QQ, "x")([QQ(c) for c in sweep.discriminant.Pol(LOCAL).Vecrev()])
    for position in discriminant.roots(AA, multiplicities=False):
        base, (x,), image = embed([position], curve.numbers)
        line = curve.base.field.transport(pari.Polrev(curve.plane.columns(sweep.k)), image)
        line = line.subst(LOCAL, x).Pol(MAIN)
        for factor, _ in base.field.factor(line):
            residue, y, moved = base.residue().adjoin(factor)
            for embedding in (e for e in residue.embeddings if e.is_real):
                if not isinstance(curve, SpaceCurve):
                    return True
                # In space, the point may be where two conjugate branches only seem to cross.
                point = [residue.lift(x), y][:: 1 if sweep.k else -1]
                generator = base.field.transport(image, moved)
                below = curve.plane.places_at(embedding, point, generator)
                for place in curve.places_over(below, generator):
                    centre = [s.polcoef(0, LOCAL) for s in place.series(1)]
                    if any(all(map(e.is_real_number, centre)) for e in place.residue.embeddings):
                        return True
    return False

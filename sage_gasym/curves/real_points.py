"""Whether a curve with no real branch at infinity has a real point, decided exactly."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from ..places.embeddings import ResidueField
from ..places.series import U, X
from .curve import ImplicitCurve, ring_over, smallest_field
from .numbers import embed
from .plane import PlaneCurve
from .rational import RationalCurve
from .space import SpaceCurve
from .sweep import Sweep


@lru_cache(maxsize=4)
def implicitize(curve: RationalCurve) -> ImplicitCurve:
    """Return the equations of a parametrized curve. The names may be those of an equal curve."""
    field, n = curve.base.field, len(curve.names)
    *point, t = ring_over(field, n + 1).gens()

    def in_t(polynomial: Any) -> Any:
        return sum((field.to_sage(c) * t**j for j, c in enumerate(polynomial.Vecrev())), 0 * t)

    graph = [z * in_t(q) - in_t(p) for z, (p, q) in zip(point, curve.factored.outer, strict=True)]
    eliminated = t.parent().ideal(graph).elimination_ideal([t])
    # The reduced basis has real coefficients whenever the curve is real.
    equations = [ring_over(field, n)(f) for f in eliminated.groebner_basis()]
    return (PlaneCurve if n == 2 else SpaceCurve)(
        curve.names, *smallest_field(curve.base, equations)
    )


def has_real_point(curve: Any) -> bool:
    """A bounded set of real points has an extreme one, which is critical for the sweep."""
    if isinstance(curve, RationalCurve):
        if curve.base.is_real:
            return True
        curve = implicitize(curve)
    if not curve.base.is_real:
        raise NotImplementedError(
            "neither curve has a real branch, and isolated real points are not sought on a curve "
            "with complex coefficients; multiply its equation by the conjugate one"
        )
    sweep = Sweep(curve)
    discriminant = PolynomialRing(QQ, "x")([QQ(c) for c in sweep.discriminant.Pol(U).Vecrev()])
    for position in discriminant.roots(AA, multiplicities=False):
        base, (x,), image = embed([position], curve.base)
        line = curve.base.field.transport(pari.Polrev(curve.plane.columns(sweep.k)), image)
        line = line.subst(U, x).Pol(X)
        for factor, _ in base.field.factor(line):
            residue, y, moved = ResidueField(base).adjoin(factor)
            for embedding in (e for e in residue.embeddings if e.is_real):
                if not isinstance(curve, SpaceCurve):
                    return True
                # In space, the point may be where two conjugate branches only seem to cross.
                point = [residue.lift(x), y][:: 1 if sweep.k else -1]
                generator = base.field.transport(image, moved)
                below = curve.plane.places_at(embedding, point, generator)
                for place in curve.places_over(below, generator):
                    centre = [s.polcoef(0, U) for s in place.series(1)]
                    if any(all(map(e.is_real_number, centre)) for e in place.residue.embeddings):
                        return True
    return False

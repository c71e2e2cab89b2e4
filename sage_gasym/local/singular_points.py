"""
The singular points of an algebraic curve, one of each class of conjugates.

In the plane, their abscissas are multiple roots of the discriminant. In space, they lie over the singular
points of a projection, whose places tell a true crossing from an apparent one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from sage.libs.pari import pari
from sage.misc.verbose import verbose

from ..coefficients.equations import partial_derivative, value_at
from ..coefficients.gens import LOCAL, MAIN, ZERO, Gen
from ..coefficients.interface import Residue
from ..coefficients.subresultants import subresultants
from ..curves.charts import in_chart, with_line_at_infinity
from ..curves.plane import PlaneCurve
from ..curves.space import SpaceCurve
from .invariants import multiplicity_of


class ConjugatePoints(NamedTuple):
    """A point over the field that it generates, in the affine space or in a chart at infinity."""

    residue: Residue
    point: Sequence[Gen]
    chart: int | None = None


def _polynomial(curve: PlaneCurve, k: int) -> Gen:
    """Return the equation with ``MAIN`` for coordinate ``k``, and ``LOCAL`` for the other."""
    return pari.Polrev(curve.columns(k))


def _common_factor(polynomials: Iterable[Gen]) -> Gen:
    """PARI's modular method is slow to see that the first polynomial divides the others, as it mostly does."""
    common, *others = (f.simplify().Pol(MAIN) for f in polynomials if f)
    for f in others:
        common /= common.pollead()
        if f % common:
            common = common.gcd(f).Pol(MAIN)
    return common


def _on_line(
    f: Gen, residue: Residue, value: Gen, chain: Sequence[Gen] = ()
) -> Iterator[tuple[Residue, Gen, Gen]]:
    """
    Yield the singular points with ``LOCAL = value``: each field, and there that value and ``MAIN``.

    The lowest of a chain of subresultants that is not zero there spares Euclid's algorithm in a large field.
    """
    on_line = (residue.lift(g).subst(LOCAL, value) for g in chain)
    parts = [next(filter(None, on_line), ZERO)]
    parts += [residue.lift(g).subst(LOCAL, value) for g in (f, f.deriv(MAIN), f.deriv(LOCAL))]
    for factor, _ in residue.field.factor(_common_factor(parts)):
        larger, root, image = residue.adjoin(factor)
        yield larger, residue.field.transport(value, image), root


def _abscissas(curve: PlaneCurve) -> list[Gen]:
    """Return irreducible polynomials in ``MAIN``, among whose roots are those of all singular points."""
    f = _polynomial(curve, 1)
    if f.poldegree(MAIN) < 1:  # Parallel lines do not meet.
        return []
    verbose("computing the discriminant", level=1)
    resultant = f.polresultant(f.deriv(MAIN), MAIN).simplify().subst(LOCAL, MAIN).Pol(MAIN)
    # A vertical line divides the leading coefficient.
    lead = curve.columns(1)[-1].subst(LOCAL, MAIN).Pol(MAIN)
    candidates = (resultant.gcd(resultant.deriv(MAIN)) * lead).Pol(MAIN)
    return [factor for factor, _ in curve.base.field.factor(candidates)]


def affine_points(curve: PlaneCurve) -> Iterator[ConjugatePoints]:
    """Yield the singular points of a plane curve that are finite."""
    if not (factors := _abscissas(curve)):
        return
    f, y = curve.polynomial, curve.space.coordinates[1]
    chain = [pari.Polrev(curve.space.columns(s, 1)) for s in subresultants(f, f.derivative(y), y)]
    for factor in factors:
        verbose(f"examining {factor.poldegree(MAIN)} conjugate abscissas", level=1)
        residue, x, _ = curve.base.residue().adjoin(factor)
        for field, *point in _on_line(_polynomial(curve, 1), residue, x, chain):
            yield ConjugatePoints(field, point)


def points_at_infinity(curve: PlaneCurve, has_line: bool = False) -> Iterator[ConjugatePoints]:
    """Yield the singular points of a plane curve on the line at infinity, which it may have as a component."""
    for k in 1, 0:
        # A chart that holds no point at infinity may hold no curve at all.
        if not any(p.pole_orders[k] == max(p.pole_orders) for p in curve.places_at_infinity):
            continue
        chart = (with_line_at_infinity if has_line else in_chart)(curve, k)
        assert isinstance(chart, PlaneCurve)
        for residue, _, u in _on_line(_polynomial(chart, 0), curve.base.residue(), ZERO):
            if k == 1 or not u:  # The second chart adds only (1 : 0 : 0).
                yield ConjugatePoints(residue, [u, ZERO], k)


def _is_smooth_over(curve: SpaceCurve, residue: Residue, shadow: Sequence[Gen]) -> bool:
    """Return whether the Jacobian shows all points smooth that a curve in three dimensions has over a point."""
    if len(curve.names) != 3:
        return False
    line = [
        sum(c * z for c, z in zip(row, (*shadow, MAIN), strict=True)) for row in curve.lift.inverse
    ]
    equations = [
        {e: residue.lift(c) for e, c in curve.space.terms(f).items()} for f in curve.equations
    ]
    gradients = [[value_at(partial_derivative(f, k), line) for k in range(3)] for f in equations]
    minors = (
        a[i] * b[j] - a[j] * b[i]
        for a, b in combinations(gradients, 2)
        for i, j in combinations(range(3), 2)
    )
    return _common_factor([*(value_at(f, line) for f in equations), *minors]).poldegree(MAIN) < 1


def space_points(curve: SpaceCurve) -> Iterator[ConjugatePoints]:
    """Yield the singular points of a space curve that are finite."""
    for below, shadow, _ in affine_points(curve.plane):
        if _is_smooth_over(curve, below, shadow):
            continue
        places = curve.plane.places_at(below.embeddings[0], shadow, below.image)
        found: list[ConjugatePoints] = []
        multiplicities: list[int] = []
        for place in curve.places_over(places, below.image):
            whole = curve.base.residue(place.residue.field, place.residue.lift(below.image))
            residue, point = whole.generated_by([s.polcoef(0, LOCAL) for s in place.series(1)])
            branches = whole.degree // residue.degree
            i = next((i for i, old in enumerate(found) if _are_same(old, residue, point)), None)
            if i is None:
                i = len(found)
                found.append(ConjugatePoints(residue, point))
                multiplicities.append(0)
            multiplicities[i] += branches * multiplicity_of(place)[0]
        yield from (points for points, m in zip(found, multiplicities, strict=True) if m > 1)


def _are_same(old: ConjugatePoints, residue: Residue, point: Sequence[Gen]) -> bool:
    if old.residue.degree != residue.degree:
        return False
    return old.residue.are_conjugate(old.point, residue, point)

"""Exact parametrizations of curves of genus zero over the rationals, by Singular's method in Sage."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import combinations, permutations
from typing import Any

from sage.interfaces.singular import SingularError, singular
from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.schemes.curves.projective_curve import ProjectivePlaneCurve_field
from sage.schemes.projective.projective_space import ProjectiveSpace

from ..base.aliases import Polynomial, Rational
from ..coefficients.algebraic.sage_numbers import embed
from ..coefficients.gens import MAIN, Gen
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve

_PRIME = 2**29 - 3
_MOST_POINTS = 9


def _has_enough_singularities(form: Polynomial) -> bool:
    """Test what genus zero needs, modulo a prime. That spares a perturbed curve the slow exact test."""
    integral = form * form.denominator()
    reduced = (integral / integral.content()).change_ring(GF(_PRIME))
    locus = reduced.parent().ideal(reduced.gradient())
    if locus.dimension() != 1:
        return bool(locus.dimension() > 1 or form.degree() < 3)
    return bool(2 * locus.hilbert_polynomial() >= (form.degree() - 1) * (form.degree() - 2))


def _size(point: list[Gen]) -> tuple[int, int, int]:
    """Return the digits of a parametrization, the degree of its denominators, and its minus signs."""
    fractions = [_parts(z) for z in point]
    numbers = [QQ(c / q.pollead()) for p, q in fractions for c in (*p.Vec(), *q.Vec()) if c]
    return (
        sum(2 + (r.numerator() * r.denominator()).nbits() for r in numbers),
        sum(int(q.poldegree(MAIN)) for _, q in fractions),
        sum(r < 0 for r in numbers),
    )


def _parts(function: Gen) -> tuple[Gen, Gen]:
    if function.type() == "t_RFRAC":
        return function.numerator().Pol(MAIN), function.denominator().Pol(MAIN)
    return function.Pol(MAIN), pari(1).Pol(MAIN)


def _landmarks(point: list[Gen]) -> Iterator[tuple[Rational, Rational]]:
    """Yield rational values of the parameter, as ratios, at which the curve does something plain."""
    yield from ((1, 0), (0, 1))
    simple = [*point, *(z.deriv(MAIN) for z in point)]
    simple += [a + s * b for a, b in combinations([*point, pari(1)], 2) for s in (1, -1)]
    for p in (part for z in simple for part in reversed(_parts(z))):
        if p.poldegree(MAIN) > 0:
            yield from ((QQ(root), 1) for root in pari.nfroots(None, p))
    yield from ((1, 1), (-1, 1))


def _tidy(point: list[Gen]) -> list[Gen]:
    """Move three landmarks to infinity, 0 and 1, in the way that gives the shortest numbers."""
    forms = [point]
    for a, b, c in permutations(list(dict.fromkeys(_landmarks(point)))[:_MOST_POINTS], 3):
        p, q = c[0] * b[1] - c[1] * b[0], a[0] * c[1] - a[1] * c[0]
        top, bottom = (pari(p * a[i]) * MAIN + pari(q * b[i]) for i in (0, 1))
        forms.append([z.subst(MAIN, top / bottom) for z in point])
    return min(forms, key=_size)


def _leave_foreign_singular() -> None:
    """Make Sage start Singular anew in a forked process, which cannot talk to that of its parent."""
    if singular._expect is None:
        return
    try:
        os.waitpid(singular._expect.pid, os.WNOHANG)
    except ChildProcessError:
        singular.detach()


def _real_forms(form: Polynomial) -> tuple[list[Polynomial], Any] | None:
    """Return three binary forms that parametrize a projective curve, and a real embedding of their field."""
    _leave_foreign_singular()
    ring = form.parent()
    # Curve() may return a conic, which lacks the method in some versions of Sage.
    projective = partial(ProjectivePlaneCurve_field, ProjectiveSpace(ring))
    if not _has_enough_singularities(form) or projective(form).genus():
        return None
    # The order decides which square root Singular takes, and it fails in some orders.
    for order in permutations(range(3)):
        with suppress(TypeError, IndexError, SingularError):
            renamed = projective(form(*(ring.gen(i) for i in order)))
            found = renamed.rational_parameterization().defining_polynomials()
            forms, field = [found[i] for i in order], found[0].base_ring()
            is_proper = not form(*forms) and max(g.degree() for g in forms) == form.degree()
            if is_proper and (roots := field.embeddings(AA) if field is not QQ else [QQ]):
                return forms, roots[-1]
    return None


def exact_parametrization(curve: ProjectedCurve) -> RationalCurve | None:
    """Return a proper real parametrization of an irreducible curve, if this method gives one."""
    f = curve.plane.polynomial
    if curve.numbers.field.degree > 1:
        return None
    ring = PolynomialRing(QQ, "x,y,z")
    found = _real_forms(ring({(i, j, f.degree() - i - j): c for (i, j), c in f.dict().items()}))
    if found is None:
        return None
    forms, root = found
    terms = [(i, e[0], c) for i, g in enumerate(forms) for e, c in g.dict().items()]
    base, numbers, _ = embed([root(c) for *_, c in terms])
    x, y, z = (
        sum(c * MAIN**j for (i, j, _), c in zip(terms, numbers, strict=True) if i == k)
        for k in range(3)
    )
    point: list[Gen] | None = [x / z, y / z]
    if isinstance(curve, SpaceCurve):
        point = curve.lift(curve.lift.polynomials, x / z, y / z)
    if point is None:
        return None
    point = [pari(z).simplify() for z in point]
    return RationalCurve(
        curve.names, base, [*map(_parts, _tidy(point) if base.field.degree == 1 else point)], "t"
    )

"""Finding the pieces of a spline that meet anywhere but in their ends, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np
from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..base.aliases import Ball, Polynomial
from ..coefficients.gens import LOCAL, MAIN
from ..drawing.bezier import BERNSTEIN
from ..real.isolation import RealRoots
from ..real.numbers import integral
from .strands import Exact

_RING = PolynomialRing(QQ, "s")
_BITS = 256


def polynomials(controls: Sequence[Exact]) -> list[Polynomial]:
    """Return the coordinates of a cubic arc, for the parameter from 0 to 1."""
    return [
        _RING(own.tolist())
        for own in (BERNSTEIN.astype(object) @ np.array(controls, dtype=object)).T
    ]


def _are_apart(a: Sequence[Exact], b: Sequence[Exact]) -> bool:
    """Return whether a plane across one of the chords parts the control points, but for a common end."""
    for ours in a, b:
        chord = [q - p for p, q in zip(ours[0], ours[3], strict=True)]
        first, second = (
            sorted((sum(c * v for c, v in zip(p, chord, strict=True)), p) for p in each)
            for each in (a, b)
        )
        for low, high in (first, second), (second, first):
            if low[3][0] < high[0][0] or (
                low[3] == high[0] and low[2][0] < high[0][0] < high[1][0]
            ):
                return True
    return False


def _inner_roots(polynomial: Polynomial) -> list[Ball]:
    """Enclose the roots between 0 and 1."""
    if polynomial.degree() < 1:
        return []
    simple, s = polynomial // polynomial.gcd(polynomial.derivative()), _RING.gen()
    simple //= simple.gcd(s * (1 - s))
    roots = RealRoots(integral(pari.Polrev(simple.list()))).balls(_BITS)
    return [root for root in roots if not (root < 0 or root > 1)]


def _passes_through(arc: Sequence[Polynomial], point: Exact) -> bool:
    offsets = (p - c for p, c in zip(arc, point, strict=True))
    return bool(_inner_roots(reduce(lambda p, q: p.gcd(q), offsets)))


def _candidates(a: Sequence[Polynomial], b: Sequence[Polynomial]) -> list[Ball]:
    """Enclose the parameters of one arc at which it may meet the other, unless they are one curve."""
    gaps = [
        pari.Polrev(p.list(), LOCAL) - pari.Polrev(q.list(), MAIN)
        for p, q in zip(a, b, strict=True)
    ]
    lead = max(gaps, key=lambda gap: gap.poldegree(MAIN))
    resultants = (lead.polresultant(gap, MAIN) for gap in gaps if gap and gap is not lead)
    columns = (_RING([QQ(c) for c in r.simplify().Vecrev()]) for r in resultants if r)
    return _inner_roots(reduce(lambda p, q: p.gcd(q), columns, _RING.zero()))


def _meet(first: Sequence[Exact], second: Sequence[Exact]) -> bool:
    """Return ``False`` only if two pieces have no common point but their ends."""
    if _are_apart(first, second):
        return False
    a, b = polynomials(first), polynomials(second)
    if first in (second, second[::-1]):
        return True
    if any(_passes_through(a, second[k]) or _passes_through(b, first[k]) for k in (0, 3)):
        return True
    ours = _candidates(a, b)
    return any(
        all((p(s) - q(t)).contains_zero() for p, q in zip(a, b, strict=True))
        for t in (_candidates(b, a) if ours else ())
        for s in ours
    )


def crossings(pieces: Sequence[Sequence[Exact]]) -> list[tuple[int, int]]:
    """Return the pairs of pieces that cross or touch."""
    # Rounding keeps the order of numbers, so it parts no boxes that meet.
    controls = np.array(pieces, dtype=float)
    lows, highs = controls.min(axis=1), controls.max(axis=1)
    return [
        (int(j), i)
        for i in range(len(pieces))
        for j in np.flatnonzero(((lows[:i] <= highs[i]) & (lows[i] <= highs[:i])).all(axis=1))
        if _meet(pieces[i], pieces[j])
    ]

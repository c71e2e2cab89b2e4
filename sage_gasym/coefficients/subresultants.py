"""
The subresultants of two polynomials, with exact divisions alone (Collins; Ducos, 2000).

Sage's own method goes through fractions, and takes twice as long. Dense polynomials are packed into one
variable, in which FLINT multiplies far faster than Singular does in two.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..base.aliases import Polynomial

Coefficients: TypeAlias = list[Polynomial]
"""From the constant up to one that is not zero."""
_PACKED = PolynomialRing(QQ, "t")


def _pseudo_remainder(f: Coefficients, g: Coefficients) -> Coefficients:
    for shift in reversed(range(len(f) - len(g) + 1)):
        lead, f = f[-1], [c * g[-1] for c in f[:-1]]
        f[shift:] = [c - lead * d for c, d in zip(f[shift:], g, strict=False)]
    while f and not f[-1]:
        f.pop()
    return f


def _chain(f: Coefficients, g: Coefficients) -> Iterator[Coefficients]:
    principal, divisor = g[-1] ** (len(f) - len(g)), g[-1] ** 0
    while len(g) > 1 and (rest := _pseudo_remainder(f, [-c for c in g])):
        yield (rest := [c // divisor for c in rest])
        gap, regular = len(g) - len(rest), rest
        if gap > 1:
            regular = [c * rest[-1] ** (gap - 1) // principal ** (gap - 1) for c in rest]
            yield regular
        divisor = principal**gap * g[-1]
        f, g, principal = g, rest, regular[-1]


def subresultants(f: Polynomial, g: Polynomial, z: Polynomial) -> list[Polynomial]:
    """Return those that are not zero, by rising degree in ``z``, in which ``f`` has no less than ``g``."""
    if not g.degree(z):
        return []
    ring, pair = f.parent(), [p.polynomial(z).list() for p in (f, g)]
    stride = f.degree() * g.degree() + 1  # This exceeds the degree of every coefficient.
    is_dense = stride**2 <= f.number_of_terms() * g.number_of_terms()
    if ring.base_ring() is not QQ or ring.gens()[2:] != (z,) or not is_dense:
        chain = [sum(ring(c) * z**k for k, c in enumerate(s)) for s in _chain(*pair)]
        return chain[::-1]
    packed = (
        [_PACKED({i + stride * j: a for (i, j), a in c.dict().items()}) for c in p] for p in pair
    )
    return [
        ring(
            {(e % stride, e // stride, k): a for k, c in enumerate(s) for e, a in c.dict().items()}
        )
        for s in _chain(*packed)
    ][::-1]

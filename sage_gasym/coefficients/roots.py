"""The complex roots of a squarefree rational polynomial, each in a ball of its own."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_mpfr import ComplexField

from ..aliases import Ball, Polynomial


def precisions(start: int = 64) -> Iterator[int]:
    """Yield ever larger numbers of bits."""
    while True:
        yield start
        start *= 2


def _isolate(polynomial: Polynomial, bits: int) -> list[Ball]:
    """Return the roots, or none if that many bits do not part them."""
    field, n = ComplexBallField(bits), polynomial.degree()
    if n > 20 and (centre := -polynomial[n - 1] / (n * polynomial[n])):
        # The roots of (x + 1)^n + 1 are ill-conditioned, and those of x^n + 1 are not.
        centred = polynomial(polynomial.parent().gen() + centre)
        if 2 * centred.number_of_terms() < polynomial.number_of_terms():
            balls = [ball + centre for ball in _isolate(centred, bits)]
            return [] if any(a.overlaps(b) for a, b in combinations(balls, 2)) else balls
    try:
        return list(polynomial.roots(field, multiplicities=False))
    except ValueError:
        pass
    # Arb is far faster, but Sage stops it early, so it fails on close roots at any precision.
    fine = ComplexBallField(2 * bits)
    f = polynomial.change_ring(fine)
    slope, balls = f.derivative(), []
    for root in pari(polynomial).polroots(precision=bits):
        z = fine(ComplexField(bits)(root))
        # A polynomial of degree n has a root within n Newton steps of any point.
        balls.append(field(z.add_error((f.degree() * f(z) / slope(z)).above_abs())))
    return [] if any(a.overlaps(b) for a, b in combinations(balls, 2)) else balls


class Roots:
    """The roots of a polynomial, in an order that stays the same at every precision."""

    def __init__(self, polynomial: Polynomial) -> None:
        self._polynomial = polynomial
        for bits in precisions():
            balls = _isolate(polynomial, bits)
            if not balls:
                continue
            # A root is real when its mirror image can be no other root.
            touching = [b for b in balls if b.imag().contains_zero()]
            if all(sum(b.conjugate().overlaps(c) for c in balls) == 1 for b in touching):
                break
        balls.sort(key=lambda b: (b.real().mid(), b.imag().mid()))
        self.is_real = [b.imag().contains_zero() for b in balls]
        self.isolating = balls
        self._refined = {bits: self._flattened(balls)}

    def _flattened(self, balls: list[Ball]) -> list[Ball]:
        pairs = zip(balls, self.is_real, strict=True)
        return [b.parent()(b.real()) if real else b for b, real in pairs]

    def at(self, bits: int) -> list[Ball]:
        """Return the roots with at least this many bits."""
        known = [p for p in self._refined if p >= bits]
        if known:
            return self._refined[min(known)]
        for working in precisions(bits):
            balls = _isolate(self._polynomial, working)
            matches = [[b for b in balls if b.overlaps(old)] for old in self.isolating]
            if all(len(match) == 1 for match in matches):
                break
        self._refined[working] = self._flattened([match[0] for match in matches])
        return self._refined[working]

"""The complex roots of a squarefree rational polynomial, each in a ball of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField

from ...base.aliases import Ball, Number, Polynomial


def precisions(start: int = 64) -> Iterator[int]:
    """Yield ever larger numbers of bits."""
    while True:
        yield start
        start *= 2


def index_among(number: Number, roots: Sequence[Number]) -> int:
    """Find a number among distinct ones that hold it, by intervals alone."""
    for field in map(ComplexIntervalField, precisions()):
        box = number.interval(field)
        if len(near := [k for k, z in enumerate(roots) if z.interval(field).overlaps(box)]) == 1:
            break
    return near[0]


def _if_apart(balls: list[Ball]) -> list[Ball]:
    return [] if any(a.overlaps(b) for a, b in combinations(balls, 2)) else balls


def isolated(polynomial: Polynomial, bits: int) -> list[Ball]:
    """Return the roots of a polynomial over the rationals or balls; none if that many bits do not part them."""
    field = ComplexBallField(bits)
    try:
        return list(polynomial.roots(field, multiplicities=False))
    except ValueError:
        pass
    # Arb is far faster, but Sage stops it early, so it fails on close roots at any precision.
    fine = ComplexBallField(2 * bits)
    f = polynomial.change_ring(fine)
    slope, balls = f.derivative(), []
    for root in pari([c.mid() for c in f]).Polrev().polroots(precision=bits):
        z = fine(ComplexField(bits)(root))
        # A polynomial of degree n has a root within n Newton steps of any point.
        balls.append(field(z.add_error((f.degree() * f(z) / slope(z)).above_abs())))
    return _if_apart(balls) if all(abs(ball).is_finite() for ball in balls) else []


def real_ones(balls: list[Ball]) -> list[bool] | None:
    """Tell which roots of a real polynomial are real: those whose mirror image can be no other root."""
    flags = [b.imag().contains_zero() for b in balls]
    mirrors = (b.conjugate() for b, touches in zip(balls, flags, strict=True) if touches)
    return flags if all(sum(map(b.overlaps, balls)) == 1 for b in mirrors) else None


def _all_roots(ball: Ball, n: int) -> list[Ball]:
    """Return the roots of order ``n`` of a number that is not zero."""
    half_turn, is_left = ball.parent()(0, 1) * ball.parent().pi(), int(ball.real().mid() < 0)
    logarithm = (-ball if is_left else ball).log()  # The sign keeps the ball off the cut.
    return [((logarithm + (2 * k + is_left) * half_turn) / n).exp() for k in range(n)]


def _isolate(polynomial: Polynomial, bits: int) -> list[Ball]:
    n = polynomial.degree()
    if n > 20 and (centre := -polynomial[n - 1] / (n * polynomial[n])):
        # The roots of (x + 1)^n + 1 are ill-conditioned, and those of x^n + 1 are not.
        centred = polynomial(polynomial.parent().gen() + centre)
        if 2 * centred.number_of_terms() < polynomial.number_of_terms():
            return _if_apart([ball + centre for ball in _isolate(centred, bits)])
    if n > 20 and (step := gcd(*polynomial.exponents())) > 1:
        powers = isolated(polynomial.parent()(polynomial.list()[::step]), bits)
        return _if_apart([root for ball in powers for root in _all_roots(ball, step)])
    return isolated(polynomial, bits)


class Roots:
    """The roots of a polynomial, in an order that stays the same at every precision."""

    def __init__(self, polynomial: Polynomial) -> None:
        self._polynomial = polynomial
        for bits in precisions(128):
            balls = _isolate(polynomial, bits)
            if balls and real_ones(balls) is not None:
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

"""The scaling of the parameter of a jet that keeps its numbers small."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd
from typing import Any

from sage.libs.pari import pari

from .fields import A
from .jets import Jet
from .series import ONE, Gen


def _coprime_base(numbers: Iterable[int]) -> list[int]:
    """Return coprime integers, none a perfect power, of which each number is a product."""
    base: list[int] = []
    pending = [n for n in numbers if n > 1]
    while pending:
        n = pending.pop()
        for i, b in enumerate(base):
            common = gcd(n, b)
            if common > 1:
                del base[i]
                pending += [m for m in (common, b // common, n // common) if m > 1]
                break
        else:
            base.append(n)
    return [int(pari(b).ispower()[1]) for b in base]


def _best_exponent(orders: list[tuple[int, int]]) -> int:
    """Minimize the sum of ``|v + k*j|``. It is convex and piecewise linear, so least by a corner."""
    corners = {k for j, v in orders for k in (-v // j, -(v // j))}
    return -min((sum(abs(v + k * j) for j, v in orders), -k) for k in corners)[1]


def _scaled_terms(jet: Jet) -> list[tuple[int, Gen]]:
    return [(j, c) for terms in jet.coordinates for j, c in terms.items() if j]


def _rational_scale(jet: Jet) -> Gen:
    """Return the positive scale that gives rational coefficients the fewest prime factors."""
    terms = [(j, c.simplify()) for j, c in _scaled_terms(jet)]
    numbers = {abs(int(n)) for _, c in terms for n in (c.numerator(), c.denominator())}
    scale = ONE
    for p in _coprime_base(sorted(numbers)):
        scale *= pari(p) ** _best_exponent([(j, int(c.valuation(p))) for j, c in terms])
    return scale


def _quadratic_scale(jet: Jet) -> Gen:
    """Do the same with the small prime ideals of a quadratic field."""
    field, terms = jet.field, _scaled_terms(jet)
    # Either root may have been taken as the generator, and the result must not depend on that.
    signs = (c.liftpol().polcoef(1, A).sign() for c in jet.coefficients())
    flip = next(filter(None, signs), 1) * field.generator
    terms = [(j, field.transport(c, flip).liftpol()) for j, c in terms]
    nf = pari([field.modulus, 2**16]).nfinit()
    norms = [c.Mod(field.modulus).norm() * c.content().denominator() ** 3 for _, c in terms]
    primes = {int(p) for norm in norms for p in abs(norm).factor(2**16)[0] if p < 2**32}
    ideal = nf.idealhnf(1)
    for prime in (q for p in sorted(primes) for q in nf.idealprimedec(p)):
        exponent = _best_exponent([(j, int(nf.nfeltval(c, prime))) for j, c in terms])
        ideal = nf.idealmul(ideal, nf.idealpow(prime, exponent))
    return field.transport(nf.nfbasistoalg(nf.idealred([ideal, 1])[1]), flip)


def tidy_scale(jet: Jet, embedding: Any, k: int) -> Gen:
    """
    Return the scale in which to show a jet whose coordinate ``k`` is a monomial.

    It depends on the jet alone and not on how it was scaled. The result is real if it can be.
    """
    n, c = next(iter(jet.coordinates[k].items()))
    if abs(n) == 1:
        return c**-n
    normal = jet.normal
    if not embedding.is_algebraic:
        scale = embedding.monic_scale(normal.coordinates[k][n], n)
    elif jet.field.degree > 2:  # shown as decimals, so their magnitude is what counts
        magnitude = abs(embedding.accurate_ball(normal.coordinates[k][n])).log().mid()
        scale = pari(2) ** -int((magnitude / magnitude.parent()(2).log() / n).round())
    else:
        scale = (_rational_scale if jet.field.degree == 1 else _quadratic_scale)(normal)
    coordinates = (normal.coordinates[k], *normal.coordinates)
    j, odd = next((j, a) for terms in coordinates for j, a in terms.items() if j % 2)
    odd *= scale**j
    if embedding.is_real_number(odd) and embedding.sign(odd) < 0:
        scale = -scale
    return scale / jet.unit

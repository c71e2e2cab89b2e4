"""The scaling of a parameter that keeps the numbers of some terms ``c*t^j`` small."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd

from sage.libs.pari import pari

from ..gens import GENERATOR, ONE, Gen, integer
from .number_fields import NumberField


def _coprime_base(numbers: Iterable[int]) -> list[Gen]:
    """Return coprime integers, none a perfect power, of which each number is a product."""
    base: list[int] = []
    pending = sorted(numbers, reverse=True)
    while pending:
        n = pending.pop()
        for b in base:
            while n and not n % b:
                n //= b
            if n > 1 and (common := gcd(n, b)) > 1:
                base.remove(b)
                pending += n // common, b // common, common
                break
        else:
            if n > 1:
                base.append(n)
    return [pari(b).ispower()[1] for b in base]


def best_exponent(orders: list[tuple[int, int]]) -> int:
    """Return the greatest ``k`` with the least sum of ``|v + k*j|``. It lies by a weighted median."""
    slope = -sum([abs(j) for j, _ in orders])
    for k, weight in sorted([(-v // j, abs(j)) for j, v in orders]):  # noqa: B007
        if (slope := slope + 2 * weight) > 0:
            break
    return k + (sum([abs(v + k * j + j) - abs(v + k * j) for j, v in orders]) <= 0)


def _rational_scale(terms: Sequence[tuple[int, Gen]]) -> Gen:
    terms = [(j, c.simplify()) for j, c in terms if j]
    numbers = {abs(int(n)) for _, c in terms for n in (c.numerator(), c.denominator())}
    scale = ONE
    for p in _coprime_base(numbers):
        scale *= p ** integer(best_exponent([(j, int(c.valuation(p))) for j, c in terms]))
    return scale


def with_few_primes(field: NumberField, terms: Sequence[tuple[int, Gen]]) -> Gen:
    """Return the scale that gives rational or quadratic coefficients the fewest small prime factors."""
    if field.degree == 1:
        return _rational_scale(terms)
    # Either root may have been taken as the generator, and the result must not depend on that.
    signs = (c.liftpol().polcoef(1, GENERATOR).sign() for _, c in terms)
    flip = next(filter(None, signs), 1) * field.generator
    terms = [(j, field.transport(c, flip).liftpol()) for j, c in terms if j]
    nf = pari([field.modulus, 2**16]).nfinit()
    norms = [c.Mod(field.modulus).norm() * c.content().denominator() ** 3 for _, c in terms]
    primes = {int(p) for norm in norms for p in abs(norm).factor(2**16)[0] if p < 2**32}
    ideal = nf.idealhnf(1)
    for prime in (q for p in sorted(primes) for q in nf.idealprimedec(p)):
        exponent = best_exponent([(j, int(nf.nfeltval(c, prime))) for j, c in terms])
        ideal = nf.idealmul(ideal, nf.idealpow(prime, exponent))
    return field.transport(nf.nfbasistoalg(nf.idealred([ideal, 1])[1]), flip)

"""
Factoring over a simple extension (B. Trager, 1976).

After a shift by a multiple of the generator, the norm of a squarefree polynomial is squarefree, and
each of its factors over the ground field shares one irreducible factor with the polynomial.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count

from .gens import GENERATOR, MAIN, Gen


def norm_of(polynomial: Gen, modulus: Gen) -> Gen:
    """Return the product of the conjugates of a number or polynomial."""
    return modulus.polresultant(polynomial.liftpol(), GENERATOR)


def multiplicity(factor: Gen, polynomial: Gen) -> int:
    """Return how often a factor divides a polynomial."""
    for n in count():
        polynomial, remainder = polynomial.divrem(factor)
        if remainder:
            return n
    raise AssertionError


def factor_by_norms(
    polynomial: Gen, modulus: Gen, ground_factors: Callable[[Gen], Iterable[Gen]]
) -> list[tuple[Gen, int]]:
    """Factor a polynomial in ``MAIN``, given the distinct factors of any over the ground field."""
    simple = polynomial.divrem(polynomial.gcd(polynomial.deriv(MAIN)))[0]
    degree = simple.poldegree(MAIN) * modulus.poldegree(GENERATOR)
    for k in count():
        shift = k * GENERATOR.Mod(modulus)
        norms = list(ground_factors(norm_of(simple.subst(MAIN, MAIN - shift), modulus)))
        if sum(norm.poldegree(MAIN) for norm in norms) == degree:
            break
    factors = [simple.gcd(n.subst(MAIN, MAIN + shift) % simple) for n in norms[:-1]]
    for factor in factors:
        simple = simple.divrem(factor)[0]
    return [(f / f.pollead(), multiplicity(f, polynomial)) for f in (*factors, simple)]

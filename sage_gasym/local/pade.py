"""Padé approximants, by Euclid's algorithm."""

from __future__ import annotations

from sage.libs.pari import pari

from ..coefficients.gens import MAIN, ONE, ZERO
from ..curves.rational import Quotient, reduced
from ..places.place import Terms


def pade_approximant(terms: Terms, m: int, n: int) -> Quotient:
    """
    Solve ``q*series = p`` modulo ``MAIN^(m + n + 1)``, with degrees at most ``m`` and ``n``.

    There is always a solution, and one ``p/q``. If ``q(0) = 0``, cancelling gives the function of
    this type that agrees with the series furthest.
    """
    before, p = MAIN ** (m + n + 1), pari.Polrev([terms.get(j, ZERO) for j in range(m + n + 1)])
    earlier, q = ZERO, ONE
    while p and p.poldegree(MAIN) > m:
        quotient, remainder = before.divrem(p)
        before, p, earlier, q = p, remainder, q, earlier - quotient * q
    return reduced(p, q)

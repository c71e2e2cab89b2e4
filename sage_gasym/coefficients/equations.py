"""Polynomial equations over a field, and what Singular does with them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import TypeAlias

from sage.arith.misc import gcd
from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder

from ..base.aliases import Number, Polynomial, Ring
from .gens import LOCAL, ZERO, Gen
from .singular import dimension_of, groebner_basis, library_call

Exponents: TypeAlias = tuple[int, ...]


def private_ring(field: Ring, n: int) -> Ring:
    """Return a ring with names of our own: the user's may be words of Singular."""
    return PolynomialRing(field, n, [f"x{i}" for i in range(n)])


def partial_derivative(terms: Mapping[Exponents, Gen], k: int) -> dict[Exponents, Gen]:
    """Differentiate a polynomial by coordinate ``k``."""
    return {(*e[:k], e[k] - 1, *e[k + 1 :]): c * e[k] for e, c in terms.items() if e[k]}


def _powers(z: Gen, exponents: set[int]) -> Gen | dict[int, Gen]:
    """Return these powers by their exponents. All powers of a long series might not fit in memory."""
    most = max(exponents, default=0)
    return (
        pari.powers(z, most) if most < 16 * len(exponents) else {j: pari(z) ** j for j in exponents}
    )


def value_at(terms: Mapping[Exponents, Gen], point: Sequence[Gen]) -> Gen:
    """Evaluate a polynomial at numbers, polynomials or series."""
    powers = [_powers(z, {e[i] for e in terms}) for i, z in enumerate(point)]
    products = (
        prod((powers[i][j] for i, j in enumerate(e) if j), start=c) for e, c in terms.items()
    )
    return sum(products, ZERO)


class Equations:
    """The polynomials in ``n`` coordinates, which are the first generators of :attr:`ring`."""

    def __init__(
        self, ring: Ring, n: int, to_gen: Callable[[Number], Gen], to_sage: Callable[[Gen], Number]
    ) -> None:
        self.ring, self.n = ring, n
        self.coordinates: tuple[Polynomial, ...] = ring.gens()[:n]
        self._to_gen, self._to_sage = to_gen, to_sage

    def own(self, f: Polynomial) -> Polynomial:
        """Copy a polynomial to :attr:`ring`, as Singular needs. Its terms can be read from any ring."""
        if f.parent() is self.ring:
            return f
        return self.ring(dict(zip(f.exponents(as_ETuples=False), f.coefficients(), strict=bool(f))))

    def terms(self, f: Polynomial) -> dict[Exponents, Gen]:
        """Return the coefficients that are not zero."""
        return dict(
            zip(f.exponents(as_ETuples=False), map(self._to_gen, f.coefficients()), strict=bool(f))
        )

    def equation(self, terms: Mapping[Exponents, Gen]) -> Polynomial:
        """Return the polynomial with these coefficients, or a multiple of it."""
        return self.ring({e: self._to_sage(c) for e, c in terms.items()})

    def monic(self, f: Polynomial) -> dict[Exponents, Gen]:
        """Return the terms of the multiple whose leading coefficient is 1."""
        return self.terms(f / f.lc())

    def columns(self, f: Polynomial, k: int = 1) -> list[Gen]:
        """Return the coefficients in coordinate ``k`` of a plane, as polynomials in ``LOCAL``."""
        terms = self.terms(f) if k else {e[::-1]: c for e, c in self.terms(f).items()}
        degrees = {j: i for i, j in sorted(terms)}
        columns = [[ZERO] * (degrees.get(j, 0) + 1) for j in range(max(degrees, default=0) + 1)]
        for (i, j), c in terms.items():
            columns[j][i] = c
        return [pari.Polrev(column, LOCAL) for column in columns]

    def reduced(self, f: Polynomial) -> Polynomial:
        """Return the form of a polynomial that shows no term whose coefficient is zero."""
        return f

    def is_unit(self, f: Polynomial) -> bool:
        """Decide whether a reduced polynomial is a constant other than zero."""
        return bool(f) and f.is_constant()

    def is_squarefree(self, f: Gen, variable: Gen) -> bool:
        """Return whether a polynomial in one variable is proved to have no repeated factor."""
        return bool(f.issquarefree())

    def common_factor(self, polynomials: Sequence[Polynomial]) -> Polynomial:
        """Return the greatest common divisor."""
        return gcd(polynomials) if len(polynomials) > 1 else polynomials[0]

    def are_coprime(self, f: Polynomial, g: Polynomial) -> bool:
        """Decide whether two polynomials share no factor."""
        return self.is_unit(self.common_factor([f, g]))

    def squarefree(self, f: Polynomial) -> Polynomial:
        """Drop the repeated factors."""
        return f // gcd([f, *(f.derivative(z) for z in self.coordinates)])

    def basis(self, polynomials: Sequence[Polynomial], kept: int) -> list[Polynomial]:
        """Return a Gröbner basis that eliminates all but the first ``kept`` coordinates."""
        names = self.ring.variable_names()
        blocks = [b for b in (names[kept : self.n], names[:kept], names[self.n :]) if b]
        orders = [TermOrder("degrevlex", len(block)) for block in blocks]
        ring = self.ring.change_ring(names=sum(blocks, ()), order=sum(orders[1:], orders[0]))
        return [self.ring(g) for g in groebner_basis(ring.ideal([*map(ring, polynomials)]))]

    def eliminated(self, polynomials: Sequence[Polynomial]) -> list[dict[Exponents, Gen]]:
        """Return a Gröbner basis of the equations that lack the last coordinate."""
        ideal = self.ring.ideal(polynomials).elimination_ideal([self.coordinates[-1]])
        return [{e[:-1]: c for e, c in self.monic(f).items()} for f in ideal.gens()]

    def dimension(self, polynomials: Sequence[Polynomial]) -> int:
        """Return the dimension of the common zeros."""
        leads = [f.lm() for f in groebner_basis(self.ring.ideal(polynomials))]
        return dimension_of(self.ring.ideal(leads))

    def saturated(self, polynomials: Sequence[Polynomial], poles: Polynomial) -> list[Polynomial]:
        """Drop the components on which ``poles`` vanishes."""
        with library_call():
            return list(self.ring.ideal(polynomials).saturation(self.ring.ideal(poles))[0].gens())

    def radical(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return generators of the radical."""
        with library_call():
            return list(self.ring.ideal(polynomials).radical().gens())

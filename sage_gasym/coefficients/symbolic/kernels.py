"""Symbolic expressions as rational functions of their irreducible parts, the kernels."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from functools import cache, cached_property, lru_cache
from math import comb, gcd, prod
from operator import floordiv
from typing import TypeAlias

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Polynomial, Rational, Ring
from ...base.refusals import FailedArithmetic, Undecided
from ...base.steps import spend
from ...expressions.caches import interned, remembered, remembered_by_identity
from ...expressions.trees import (
    Same,
    as_rational,
    atoms,
    fold,
    integer_exponent,
    kind,
    parts_of,
    split_rational,
)
from ..algebraic.number_fields import RATIONALS
from .sealed import equation_in

_HIGHEST_FOR_LOOKS = 64
"""Beyond this degree, factors are slow to find and seldom shorter."""
_HIGHEST_POWER = 10**6
"""Beyond this, a gcd can exhaust the memory, and Sage silently keeps only 32 bits of an exponent."""
_MOST_TERMS = 10**7
_Power: TypeAlias = tuple[tuple[str, Same], Rational]


@remembered_by_identity
def _bounds(expr: Expr) -> tuple[int, int]:
    """Bound the number of terms and the degree, as if nothing stood in a denominator."""
    if kind(expr) in ("add", "mul"):
        terms, degrees = zip(*map(_bounds, parts_of(expr)), strict=True)
        return (sum(terms), max(degrees)) if kind(expr) == "add" else (prod(terms), sum(degrees))
    if (n := integer_exponent(expr)) is None:
        return 1, int(as_rational(expr) is None)
    count, degree = _bounds(parts_of(expr)[0])
    return comb(min(count, 100) + abs(n) - 1, abs(n)), degree * abs(n)


def expanded_size(expr: Expr) -> int:
    """Estimate how many terms an expression has once its products and powers are multiplied out."""
    terms, degree = _bounds(expr)
    if terms < 10:
        return terms
    kernels = {Same(atom) for atom in atoms(expr) if as_rational(atom) is None}
    return min(terms, comb(degree + len(kernels), degree))


def check_expansion(expr: Expr) -> None:
    """Give up on an expression that would exhaust the memory, since multiplying out cannot be stopped."""
    if expanded_size(expr) > _MOST_TERMS:
        raise Undecided("a formula has too many terms once it is multiplied out")


def _as_itself(atom: Expr) -> _Power:
    return ("pow", Same(atom)), QQ.one()


@remembered
def _as_power(atom: Expr) -> _Power:
    """Write an atom as a rational power of something, so that related atoms share a kernel."""
    name = kind(atom)
    if name == "exp":
        (u,) = parts_of(atom)
        exponent, _ = split_rational(parts_of(u)[0] if kind(u) == "add" else u)
        return ("exp", Same(interned(u / exponent))), exponent
    if name == "pow" and (exponent := as_rational(parts_of(atom)[1])) is not None:
        return ("pow", Same(parts_of(atom)[0])), exponent
    return _as_itself(atom)


@remembered
def _kernel(base: Expr, name: str, n: Rational) -> Expr:
    """Undo :func:`_as_power`. An equal root from earlier may be marked as expanded, though it is not."""
    return (base / n).exp() if name == "exp" else base if n == 1 else base ** (1 / n)


@cache
def _ring(n: int) -> Ring:
    return PolynomialRing(QQ, n, "k")


@lru_cache(maxsize=1024)
def _factorization(ring: Ring, polynomial: Polynomial) -> Data:
    """The same few small polynomials come up again and again, in other kernels."""
    return polynomial.factor()


def _parts(value: Data, ring: Ring) -> tuple[Polynomial, Polynomial]:
    """A polynomial's own ``numerator`` would clear the denominators of its coefficients."""
    if value.parent() is ring:
        return value, ring.one()
    return ring(value.numerator()), ring(value.denominator())


def _reduced(value: Data, minimal: Polynomial, v: Polynomial, n: Rational) -> Data:
    """Reduce a quotient modulo the polynomial of ``v^n``; a denominator in that number alone goes."""
    ring, modulus = v.parent(), [minimal(v**n)]
    top, bottom = (p.reduce(modulus) for p in _parts(value, ring))
    if n == 1 and bottom.variables() == (v,):
        inverse = minimal.parent()(bottom.univariate_polynomial().list()).inverse_mod(minimal)
        top, bottom = (top * inverse(v)).reduce(modulus), ring.one()
    return top / bottom


class Kernels:
    """An expression as a quotient of coprime polynomials over ``QQ`` in its kernels."""

    def __init__(self, expr: Expr) -> None:
        check_expansion(expr)
        try:
            self._read(expr, _as_power)
        except OverflowError:  # With huge exponents, related atoms cannot share a kernel.
            self._read(expr, _as_itself)

    def _read(self, expr: Expr, as_power: Callable[[Expr], _Power]) -> None:
        indices: dict[tuple[str, Same], Rational] = {}
        for atom in atoms(expr):
            spend(6)
            if as_rational(atom) is None:
                key, exponent = as_power(atom)
                indices[key] = indices.get(key, ZZ(1)).lcm(exponent.denominator())
        self.kernels = [_kernel(base.expr, name, n) for (name, base), n in indices.items()]
        self.ring = _ring(max(len(indices), 1))
        generators = dict(zip(indices, self.ring.gens(), strict=False))

        def value_of(atom: Expr) -> Polynomial:
            if (rational := as_rational(atom)) is not None:
                return self.ring(rational)
            key, exponent = as_power(atom)
            if abs(degree := ZZ(exponent * indices[key])) > _HIGHEST_POWER:
                raise OverflowError
            return generators[key] ** degree

        value = fold(expr, value_of)
        for key, n in indices.items():
            if kind(key[1].expr) == "sealed_number" and key[0] == "pow":
                value = _reduced(value, equation_in(key[1].expr), generators[key], n)
        self.numerator, self.denominator = _parts(value, self.ring)
        spend(self.numerator.number_of_terms() + self.denominator.number_of_terms())

    def strides(self) -> list[int]:
        """Return for each kernel the largest ``n`` of which its exponents in the numerator differ by multiples."""
        columns = zip(*self.numerator.exponents(), strict=True)
        return [gcd(*(e - column[0] for e in column)) for column in columns]

    def numerator_in(self, strides: Mapping[Same, int]) -> Kernels:
        """Return the numerator in those powers of some exponentials, but for a factor that is one."""
        divisors = [strides.get(Same(k), 1) for k in self.kernels]
        terms = self.numerator.dict().items()
        result = copy(self)
        result.__dict__.pop("factors", None)
        result.kernels = [k**n if n > 1 else k for k, n in zip(self.kernels, divisors, strict=True)]
        result.numerator = self.ring({tuple(map(floordiv, e, divisors)): c for e, c in terms})
        result.denominator = self.ring.one()
        return result

    @cached_property
    def factors(self) -> list[tuple[Polynomial, int]]:
        """The irreducible factors of the numerator."""
        return irreducible_factors(self.numerator)

    def _term(self, exponents: Data, c: Rational) -> Expr:
        """A kernel that stands alone stays the same object, of which much is remembered."""
        factors = [SR(c)] if c != 1 or exponents.is_constant() else []
        for i, e in exponents.sparse_iter():
            factors.append(self.kernels[i] if e == 1 else self.kernels[i] ** Integer(e))
        return factors[0].mul(*factors[1:]) if len(factors) > 1 else factors[0]

    def expression(self, polynomial: Polynomial) -> Expr:
        """Return a polynomial in the kernels as an expression."""
        terms = self.ring(polynomial).dict()
        spend((4 + len(self.kernels)) * len(terms))
        try:
            first, *rest = [self._term(*term) for term in terms.items()] or [SR.zero()]
            return first.add(*rest) if rest else first
        except TypeError:  # Sage finds no common parent of its I and some other numbers
            raise FailedArithmetic from None

    def _sum_and_product(self, polynomial: Polynomial) -> tuple[Expr, Expr]:
        """Return a polynomial in the kernels as a sum, and as a product."""
        expanded = self.expression(polynomial).expand()
        spend(20 + 6 * polynomial.number_of_terms())
        if not 1 < polynomial.degree() <= _HIGHEST_FOR_LOOKS:
            return expanded, expanded
        factors = _factorization(polynomial.parent(), polynomial)
        if len(factors) == 1 and factors[0][1] == 1:
            return expanded, expanded
        powers = (self.expression(f).expand() ** e for f, e in factors)
        return expanded, SR(factors.unit()).mul(*powers)

    def forms(self) -> list[Expr]:
        """Return the expression factored, expanded, and last as a quotient of sums; some may be one."""
        top, factored_top = self._sum_and_product(self.numerator)
        if self.denominator.is_one():
            return [factored_top, top]
        bottom, factored_bottom = self._sum_and_product(self.denominator)
        quotient = top / bottom
        is_irreducible = factored_top is top and factored_bottom is bottom
        factored = quotient if is_irreducible else factored_top / factored_bottom
        return [factored, quotient.expand(), quotient]


kernels_of = remembered(Kernels)


def _in_one_kernel(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Factor as Singular does, but with no search where the roots lie evenly on a circle."""
    line, (v,) = polynomial.univariate_polynomial(), polynomial.variables()
    factors = RATIONALS.factor(RATIONALS.polynomial(line))
    pairs = [(line.parent()(f.Vecrev().sage()).monic().numerator()(v), e) for f, e in factors]
    return sorted(pairs, key=lambda pair: (pair[0].degree(), pair[1], pair[0]))


def irreducible_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Factor a polynomial in kernels. Sage would give a constant the factors of a number."""
    if polynomial.is_constant():
        return []
    spend(20 + 6 * polynomial.number_of_terms() + polynomial.degree() ** 2 // 50)
    if polynomial.nvariables() == 1 and polynomial.degree() == 1:
        monic = polynomial * ~polynomial.lc()
        return [(monic * monic.constant_coefficient().denominator(), 1)]
    if polynomial.nvariables() == 1 and polynomial.degree() > _HIGHEST_FOR_LOOKS:
        return _in_one_kernel(polynomial)
    return list(_factorization(polynomial.parent(), polynomial))

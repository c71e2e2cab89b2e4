"""
Number fields.

A field is ``Q[a]/(modulus)``, always absolute, and its elements are PARI rationals or polmods.
Nothing here isolates a root; :mod:`~sage_gasym.coefficients.algebraic.embeddings` does.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import count
from operator import methodcaller
from typing import NamedTuple

from cypari2 import PariError
from sage.libs.pari import pari
from sage.rings.number_field import number_field
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.aliases import Number, Polynomial, Rational, Ring
from ...base.interrupts import interruptible
from ..division import by_long_division, by_reciprocal, rescaled
from ..equations import Equations, private_ring
from ..gens import GENERATOR, MAIN, ONE, ZERO, Gen, integer
from ..interface import Extension
from ..trager import factor_by_norms

_QQ_A = PolynomialRing(QQ, "a")
_HIGH_DEGREE = 16
_ONE_MOD_PRIME = ONE.Mod(2**61 - 1)


def square_part(n: Gen) -> Gen:
    """Return the greatest integer whose square divides ``n``, as far as trial division sees."""
    primes, exponents = abs(n).factor(2**16)
    return pari.vecprod([p ** (int(e) // 2) for p, e in zip(primes, exponents, strict=True)])


def _is_power(polynomial: Gen, linear: Gen, n: int) -> bool:
    """Return whether it is a multiple of ``linear^n``. Its constant term rules out most others."""
    lead = polynomial.pollead()
    return bool(
        polynomial.polcoef(0, MAIN) == lead * linear.polcoef(0, MAIN) ** integer(n)
        and polynomial == lead * linear ** integer(n)
    )


def _on_a_circle(polynomial: Gen, linear: Gen) -> list[Gen]:
    """Factor a multiple of ``linear^n - 1`` or ``linear^n + 1``, as PARI does in a second at degree 1000."""
    n, monic = int(polynomial.poldegree(MAIN)), polynomial / polynomial.pollead()
    sign = monic.polcoef(0, MAIN) - linear.polcoef(0, MAIN) ** n
    if sign not in (1, -1) or monic != linear**n + sign:
        return []
    orders = (d for d in pari.divisors(2 * n) if (n % int(d) == 0) == (sign == -1))
    factors = [pari.polcyclo(d).subst(MAIN, linear) for d in orders]
    return sorted((f / f.content() for f in factors), key=lambda f: (len(f), *f.Vec()))


class Subfield(NamedTuple):
    """A subfield, some elements rewritten in it, and its generator in the larger field."""

    field: NumberField
    elements: list[Gen]
    generator: Gen


class NumberField:
    """
    The number field of an irreducible polynomial in ``GENERATOR``.

    It must be monic and integral: PARI reduces by any other tens of times more slowly.
    """

    def __init__(self, modulus: Gen, scale: Gen = ONE) -> None:
        """The generator is ``scale`` times a number with a shorter polynomial; only the speed depends on it."""
        self.modulus, self._scale = modulus, scale
        self.degree = int(modulus.poldegree())
        self.generator = GENERATOR.Mod(self.modulus) if self.degree > 1 else ZERO

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberField) and bool(self.modulus == other.modulus)

    def __hash__(self) -> int:
        return self.degree

    @staticmethod
    def of_root(polynomial: Gen) -> tuple[NumberField, Gen]:
        """Return the field of an irreducible rational polynomial in ``MAIN``, and its root there."""
        degree = int(polynomial.poldegree())
        if degree == 1:
            return RATIONALS, -polynomial.polcoef(0) / polynomial.polcoef(1)
        if degree > 2:
            monic = polynomial / polynomial.pollead()
            scale = monic.content().denominator()
            field = NumberField(rescaled(monic * scale**degree, 1 / scale), scale)
            return field, field.generator / scale
        # Quadratic fields are written as Q(sqrt(D)), which is how their numbers are shown.
        c, b, a = (polynomial / polynomial.content()).Vecrev()
        discriminant = b * b - 4 * a * c
        square = square_part(discriminant)
        field = NumberField(GENERATOR**2 - discriminant / square**2)
        return field, (square * field.generator - b) / (2 * a)

    def is_zero(self, element: Gen) -> bool:
        """Decide whether an element is zero."""
        return not element

    def rely_on(self, element: Gen, role: str) -> None:
        """Do nothing: a number that is not zero stays so."""

    def equations(self, n: int) -> Equations:
        """Return the polynomials in ``n`` coordinates."""
        return _equations(self, n)

    def coefficients(self, element: Gen) -> list[Rational]:
        """Return the coordinates of an element in the powers of the generator."""
        return [*map(QQ, element.liftpol().Vecrev())] if element else []

    def element(self, coefficients: Sequence[Rational]) -> Gen:
        """Return the element with these coordinates."""
        if len(coefficients) < 2:
            return pari(coefficients[0]) if coefficients else ZERO
        return pari.Polrev(list(coefficients), GENERATOR).Mod(self.modulus)

    def rational(self, element: Gen) -> Rational | None:
        """Return the element as a Sage rational, or ``None`` if it is irrational."""
        lifted = element.liftpol()
        return None if lifted.poldegree(GENERATOR) > ZERO else QQ(lifted.polcoef(0, GENERATOR))

    def quotients(self, tops: Sequence[Gen], bottom: Gen) -> list[Gen]:
        """Divide some series by another."""
        if self.degree >= _HIGH_DEGREE and all(s and s.type() == "t_SER" for s in (*tops, bottom)):
            return by_long_division(tops, bottom, self._scale)
        return by_reciprocal(tops, bottom)

    def transport(self, value: Gen, image: Gen) -> Gen:
        """Map a number, polynomial or series to the field where the generator is ``image``."""
        if self.degree == 1 or image is self.generator:
            return value
        return value.liftpol().subst(GENERATOR, image)

    def trace(self, element: Gen) -> Gen:
        """Return the trace over the rationals."""
        return element if self.degree == 1 else element.liftpol().Mod(self.modulus).trace()

    def minimal_polynomial(self, element: Gen) -> Gen:
        """Return a multiple of the minimal polynomial over the rationals, in ``MAIN``."""
        if (rational := self.rational(element)) is not None:
            return MAIN - rational
        # PARI goes through the characteristic polynomial, which is far longer in a subfield.
        if (n := self._least_degree(element)) < self.degree:
            if lower := self._in_powers(element, n, [element**n]):
                return MAIN**n - lower[0]
        return element.minpoly(MAIN)

    def factor(self, polynomial: Gen) -> list[tuple[Gen, int]]:
        """Return the irreducible factors of a polynomial in ``MAIN``, with their multiplicities."""
        n = int(polynomial.poldegree(MAIN))
        if n < 1:
            return []
        # Most edges of a Newton polygon give a power of a linear factor.
        linear = MAIN + polynomial.polcoef(n - 1, MAIN) / (integer(n) * polynomial.pollead())
        if n == 1 or _is_power(polynomial, linear, n):
            return [(linear, n)]
        if self.degree == 1:
            if n > 4 * _HIGH_DEGREE and (parts := _on_a_circle(polynomial, linear)):
                return [(f, 1) for f in parts]
            with interruptible(n * self.degree > _HIGH_DEGREE):
                factors, exponents = polynomial.factor()
        else:
            try:
                with interruptible(n * self.degree > _HIGH_DEGREE):
                    factors, exponents = self.modulus.nffactor(polynomial.liftpol())
            except PariError:  # PARI works at a precision that close roots exhaust.
                return factor_by_norms(polynomial, self.modulus, lambda norm: norm.factor()[0])
        return [(f, int(e)) for f, e in zip(factors, exponents, strict=True)]

    def adjoin(self, polynomial: Gen) -> Extension:
        """Adjoin a root of an irreducible polynomial in ``MAIN``."""
        if polynomial.poldegree(MAIN) == ONE:
            root = -polynomial.polcoef(0, MAIN) / polynomial.polcoef(1, MAIN)
            return Extension(self, root, self.generator)
        if self.degree == 1:
            return Extension(*NumberField.of_root(polynomial), ZERO)
        monic = (polynomial / polynomial.pollead()).liftpol()
        absolute, image, shift = self.modulus.rnfequation(monic, 1)
        field, primitive = NumberField.of_root(absolute)
        image = image.liftpol().subst(MAIN, primitive)
        return Extension(field, primitive - shift * image, image)

    def _least_degree(self, element: Gen) -> int:
        """Bound the degree of an irrational element from below: conjugates that differ modulo a prime differ."""
        lifted = element.liftpol()
        reduced = (lifted / lifted.content() * _ONE_MOD_PRIME).Mod(self.modulus * _ONE_MOD_PRIME)
        polynomial = reduced.charpoly(MAIN)
        return self.degree - int(polynomial.gcd(polynomial.deriv(MAIN)).poldegree(MAIN))

    def proper_subfield(self, elements: Sequence[Gen]) -> Subfield | None:
        """Return the field that the elements generate, unless it is this one."""
        lifts = [e.liftpol() for e in elements]
        if self.degree == 1 or any(e.poldegree(GENERATOR) == ONE for e in lifts):
            return None
        if any(
            e.poldegree(GENERATOR) > ZERO and self._least_degree(e) == self.degree for e in lifts
        ):
            return None
        subfield = self.subfield(elements)
        return subfield if subfield.field.degree < self.degree else None

    def subfield(self, elements: Sequence[Gen]) -> Subfield:
        """
        Return the field that the elements generate.

        The result depends on the elements as algebraic numbers alone, and not on this field: two
        tuples are conjugate exactly when they give the same field and the same elements.
        """
        primitive, minimal = ZERO, MAIN
        for element in elements:
            if minimal.poldegree() == self.degree:
                break
            if self.rational(element) is not None:
                continue
            for k in count(1):
                candidate = primitive + k * element
                polynomial = self.minimal_polynomial(candidate)
                degree = int(polynomial.poldegree())
                if degree == self.degree or self._in_powers(candidate, degree, [element]):
                    break
            if degree > minimal.poldegree():
                primitive, minimal = candidate, polynomial
        field, root = NumberField.of_root(minimal)
        if field == self and root == primitive:
            return Subfield(self, list(elements), self.generator)
        rewritten = self._in_powers(primitive, field.degree, elements) or []
        # The root is linear in the generator of the subfield.
        offset, slope = root.liftpol().Vecrev(2)
        generator = (primitive - offset) / slope if slope else ZERO
        return Subfield(field, [p.subst(MAIN, root).simplify() for p in rewritten], generator)

    def _in_powers(self, base: Gen, degree: int, elements: Sequence[Gen]) -> list[Gen] | None:
        """Write the elements as polynomials in ``base``, or return ``None`` if one is not."""
        powers = pari.powers(base, degree - 1)
        matrix = pari.matconcat([p.liftpol().Colrev(self.degree) for p in powers])
        targets = pari.matconcat([e.liftpol().Colrev(self.degree) for e in elements])
        solution = matrix.matinverseimage(targets)
        return [column.Polrev(MAIN) for column in solution] or None

    @cached_property
    def sage_modulus(self) -> Polynomial:
        """The modulus as a Sage polynomial."""
        return _QQ_A(self.coefficients(self.modulus))

    @cached_property
    def sage(self) -> Ring:
        """This field as ``QQ`` or as a Sage number field in ``a``."""
        if self.degree == 1:
            return QQ
        return number_field.NumberField(self.sage_modulus, "a", check=False)

    @cached_property
    def sage_line(self) -> Ring:
        """The polynomials in ``t`` over :attr:`sage`."""
        return PolynomialRing(self.sage, "t")

    def to_sage(self, element: Gen) -> Number:
        """Return the element in :attr:`sage`."""
        if self.degree == 1:
            return QQ(element.simplify())
        # The field's own conversion would first search for coercions, at several times the cost.
        return self.sage._element_class(self.sage, _QQ_A(self.coefficients(element)))

    def from_sage(self, element: Number) -> Gen:
        """Return an element of :attr:`sage` as one of this field."""
        return pari(element) if self.degree == 1 else self.element(element.list())

    def polynomial(self, polynomial: Polynomial, variable: Gen = MAIN) -> Gen:
        """Return a univariate Sage polynomial over :attr:`sage` as a PARI one."""
        return pari.Polrev([self.from_sage(c) for c in polynomial.list()], variable)


@lru_cache(maxsize=64)
def _equations(field: NumberField, n: int) -> Equations:
    to_gen = methodcaller("__pari__") if field.degree == 1 else field.from_sage
    return Equations(private_ring(field.sage, n), n, to_gen, field.to_sage)


RATIONALS = NumberField(GENERATOR)

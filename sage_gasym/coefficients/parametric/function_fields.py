"""
Finite extensions of ``Q(a, b, ...)``: the coefficients of a curve with free constants.

A field is always absolute over the rational functions, and each of its elements is a PARI polmod. It
keeps note of what a computation relied on not to vanish, as polynomials in the constants.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import count

from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.aliases import Polynomial, Rational, Ring
from ...base.refusals import Unsupported
from ...base.steps import spend
from ..division import by_reciprocal
from ..equations import Equations
from ..gens import GENERATOR, LOCAL, MAIN, ONE, Gen, evaluated, free_variable
from ..interface import Extension
from ..trager import factor_by_norms, norm_of
from .cells import prime_factors


class Ground:
    """The rational functions of some constants, in Sage and in PARI."""

    def __init__(self, ring: Ring) -> None:
        self.ring, self.fractions = ring, ring.fraction_field()
        self.relied: dict[Polynomial, str] = {}
        """Irreducible polynomials, each with the role of something that vanishes with it."""
        self._wide = PolynomialRing(QQ, ["x", *ring.variable_names()])
        self._meanings = {free_variable(i): z for i, z in enumerate(ring.gens())}
        self._wide_meanings = dict(zip([MAIN, *self._meanings], self._wide.gens(), strict=True))

    def fraction(self, value: Gen) -> Polynomial:
        """Return a rational function of PARI as one of Sage."""
        return self.fractions(evaluated(value, self._meanings.__getitem__))

    def gen(self, fraction: Polynomial) -> Gen:
        """Undo :meth:`fraction`."""
        fraction = self.fractions(fraction)
        return _from_sage(fraction.numerator()) / _from_sage(fraction.denominator())

    def cleared(self, polynomial: Gen) -> Polynomial:
        """Return a multiple of a polynomial in ``MAIN`` that has no denominator."""
        value = evaluated(polynomial, self._wide_meanings.__getitem__)
        return self._wide(self._wide.fraction_field()(value).numerator())

    def factor(self, polynomial: Gen) -> list[tuple[Gen, int]]:
        """Factor a polynomial in ``MAIN``."""
        factors = self.cleared(polynomial).factor()
        return [(_from_sage(f), int(e)) for f, e in factors if f.degrees()[0]]

    def rely_on(self, fraction: Polynomial, role: str) -> None:
        """Note the zeros and the poles of a rational function."""
        for factor in prime_factors([fraction.numerator(), fraction.denominator()]):
            self.relied.setdefault(factor, role)


def _from_sage(polynomial: Polynomial) -> Gen:
    """Our rings name their variables as PARI knows them. A quote keeps off any value given to one."""
    return pari(re.sub(r"\b(?=[a-z])", "'", str(polynomial)))


class FunctionField:
    """The field of a monic irreducible polynomial in ``GENERATOR``."""

    def __init__(self, ground: Ground, modulus: Gen = GENERATOR) -> None:
        self.ground, self.modulus = ground, modulus
        self.degree = int(modulus.poldegree(GENERATOR))
        self.generator, self.one = GENERATOR.Mod(modulus), ONE.Mod(modulus)
        self.equation_rings: Callable[[int], Equations] | None = None

    def is_zero(self, element: Gen) -> bool:
        """Decide whether an element is zero."""
        return not element

    def norm(self, element: Gen) -> Polynomial:
        """Return the norm, as a rational function of the free constants."""
        lifted = element.liftpol().simplify()
        is_below = lifted.poldegree(GENERATOR) < 1
        return self.ground.fraction(lifted if is_below else norm_of(element, self.modulus))

    def rely_on(self, element: Gen, role: str) -> None:
        """Note where the norm of an element vanishes."""
        element = element if isinstance(element, type(ONE)) else element()
        if self.rational(element) is None:
            self.ground.rely_on(self.norm(element), role)

    def rational(self, element: Gen) -> Rational | None:
        """Return the element as a Sage rational, if it is one."""
        lifted = element.liftpol().simplify()
        return QQ(lifted) if lifted.type() in ("t_INT", "t_FRAC") else None

    def coordinates(self, element: Gen) -> Gen:
        """Return the column of an element in the powers of the generator."""
        lifted = element.liftpol()
        return pari([lifted.polcoef(k, GENERATOR) for k in range(self.degree)]).simplify().Col()

    def factor(self, polynomial: Gen) -> list[tuple[Gen, int]]:
        """Return the irreducible factors of a polynomial in ``MAIN``, with their multiplicities."""
        n = int(polynomial.poldegree(MAIN))
        if n < 2:
            return [(polynomial * self.one, 1)] if n == 1 else []
        if self.degree == 1:
            return [
                (f * self.one, e) for f, e in self.ground.factor(polynomial.liftpol().simplify())
            ]
        return factor_by_norms(
            polynomial * self.one,
            self.modulus,
            lambda norm: [f for f, _ in self.ground.factor(norm.simplify())],
        )

    def adjoin(self, polynomial: Gen) -> Extension:
        """Adjoin a root of an irreducible polynomial in ``MAIN``."""
        if polynomial.poldegree(MAIN) == 1:
            root = -polynomial.polcoef(0, MAIN) * self.one / polynomial.polcoef(1, MAIN)
            return Extension(self, root, self.generator)
        for k in count():
            norm = norm_of(polynomial.subst(MAIN, MAIN - k * self.generator), self.modulus)
            (absolute, multiplicity), *others = self.ground.factor(norm.simplify())
            if multiplicity == 1 and not others:
                break
        n, lead = absolute.poldegree(MAIN), absolute.pollead()
        terms = (absolute.polcoef(j, MAIN) * lead ** (n - 1 - j) for j in range(n))
        field = FunctionField(self.ground, pari.Polrev([*terms, ONE], GENERATOR).simplify())
        primitive, image = field.generator / lead, 0 * field.generator
        if self.degree > 1:
            # The gcd swells with each constant in the modulus: at degree 8, three take minutes.
            spend(4 * field.degree ** (len(field.modulus.variables()) + 1))
            spend(field.degree * int(field.modulus.sizebyte()) // 2)
            shifted = polynomial.liftpol().substvec([MAIN, GENERATOR], [LOCAL - k * MAIN, MAIN])
            common = (self.modulus.subst(GENERATOR, MAIN) * field.one).gcd(
                shifted.subst(LOCAL, primitive) * field.one
            )
            image = -common.polcoef(0, MAIN) / common.polcoef(1, MAIN)
        return Extension(field, primitive - k * image, image)

    def quotients(self, tops: Sequence[Gen], bottom: Gen) -> list[Gen]:
        """Divide some series by another."""
        return by_reciprocal(tops, bottom)

    def transport(self, value: Gen, image: Gen) -> Gen:
        """Map a number, polynomial or series to the field where the generator is ``image``."""
        if image is self.generator:
            return value
        return value.liftpol().subst(GENERATOR, image) * ONE.Mod(image.mod())

    def equations(self, n: int) -> Equations:
        """Return the polynomials in ``n`` coordinates, if this is the field of the curve itself."""
        if self.equation_rings is None:
            raise Unsupported("this needs values for the constants; give them with subs()")
        return self.equation_rings(n)

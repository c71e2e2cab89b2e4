"""
Equations over the field of a stratum.

They are kept as polynomials over the rationals, in the coordinates and the constants. A Gröbner basis in
which the constants come last stays one wherever its leading coefficients do not vanish (M. Kalkbrener, 1997).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cypari2 import PariError
from sage.arith.misc import gcd
from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.aliases import Number, Polynomial, Rational, Ring
from ...base.refusals import Unsupported
from ..equations import Equations, Exponents, private_ring
from ..gens import Gen, free_variable
from ..singular import dimension_of
from ..trager import norm_of
from .function_fields import FunctionField

_LEADS = "it leads an equation that the curve is found from"


class StratumEquations(Equations):
    """Polynomials in ``n`` coordinates and the constants, modulo the equations of a stratum."""

    def __init__(
        self,
        constants: Ring,
        prime: Sequence[Polynomial],
        n: int,
        field: FunctionField,
        element: Callable[[Polynomial], Gen],
    ) -> None:
        ring = PolynomialRing(
            QQ, [*private_ring(QQ, n).variable_names(), *constants.variable_names()]
        )
        super().__init__(ring, n, element, self._refuse)
        self._constants, self._field, self._prime = constants, field, [*map(ring, prime)]

    @staticmethod
    def _refuse(element: Gen) -> Number:
        raise Unsupported("this needs values for the constants; give them with subs()")

    def _parts(self, f: Polynomial) -> dict[Exponents, Polynomial]:
        parts: dict[Exponents, dict[Exponents, Rational]] = {}
        for exponents, c in self.reduced(f).dict().items():
            e = tuple(exponents)
            parts.setdefault(e[: self.n], {})[e[self.n :]] = c
        return {e: self._constants(terms) for e, terms in parts.items()}

    def _leading(self, f: Polynomial, kept: int) -> tuple[Exponents, Polynomial]:
        def order(e: Exponents) -> list[tuple[int, list[int]]]:
            return [(sum(block), [-k for k in reversed(block)]) for block in (e[kept:], e[:kept])]

        return max(self._parts(f).items(), key=lambda part: order(part[0]))

    def rely_on_lead(self, f: Polynomial, role: str, kept: int = 0) -> None:
        """Note that the leading coefficient must not vanish."""
        self._field.rely_on(self._to_gen(self._leading(f, kept)[1]), role)

    def terms(self, f: Polynomial) -> dict[Exponents, Gen]:
        return {e: self._to_gen(c) for e, c in self._parts(f).items()}

    def monic(self, f: Polynomial) -> dict[Exponents, Gen]:
        lead = self._to_gen(self._leading(f, 0)[1])
        return {e: c / lead for e, c in self.terms(f).items()}

    def reduced(self, f: Polynomial) -> Polynomial:
        return self.ring(f).reduce(self._prime) if self._prime else self.ring(f)

    def is_unit(self, f: Polynomial) -> bool:
        if not self.reduced(f):
            return False
        is_constant = not any(self._leading(f, 0)[0])
        if is_constant:
            self.rely_on_lead(f, _LEADS)
        return is_constant

    def is_squarefree(self, f: Gen, variable: Gen) -> bool:
        """Give values to the free constants first: with them, the discriminant can take minutes."""
        if not self._prime:
            return False
        letters = [free_variable(i) for i in range(self._constants.ngens())]
        values = [pari.prime(30 + 7 * i) for i in range(len(letters))]
        try:
            g, modulus = (p.substvec(letters, values) for p in (f.liftpol(), self._field.modulus))
        except PariError:  # A denominator vanishes.
            return False
        if g.poldegree(variable) != f.poldegree(variable):
            return False
        return bool(norm_of(g.polresultant(g.deriv(variable), variable), modulus))

    def _plain_basis(self, polynomials: Sequence[Polynomial], kept: int) -> list[Polynomial]:
        basis = super().basis([*polynomials, *self._prime], kept)
        return [f for f in map(self.reduced, basis) if f]

    def basis(self, polynomials: Sequence[Polynomial], kept: int) -> list[Polynomial]:
        basis = sorted(
            self._plain_basis(polynomials, kept),
            key=lambda f: (sum(self._leading(f, kept)[0]), f.number_of_terms()),
        )
        leads: list[Exponents] = []
        needed = []
        for f in basis:
            lead = self._leading(f, kept)[0]
            if not any(all(a <= b for a, b in zip(old, lead, strict=True)) for old in leads):
                self.rely_on_lead(f, _LEADS, kept)
                leads.append(lead)
                needed.append(f)
        return needed

    def quotient(self, f: Polynomial, others: Sequence[Polynomial]) -> Polynomial:
        """Divide by the greatest common divisor with some others."""
        if not self._prime:
            return f // gcd([f, *others])
        ideal = self.ring.ideal([f, *self._prime]).quotient(self.ring.ideal(others))
        return min(
            self._plain_basis(ideal.gens(), 0),
            key=lambda g: (sum(self._leading(g, 0)[0]), g.number_of_terms()),
        )

    def _common(self, polynomials: Sequence[Polynomial]) -> Polynomial:
        f, *others = polynomials
        return self.quotient(f, [self.quotient(f, others)]) if others else f

    def common_factor(self, polynomials: Sequence[Polynomial]) -> Polynomial:
        if len(polynomials) > 1:
            self.basis(polynomials, 0)  # The basis notes where the common factor may grow.
        return self._common(polynomials)

    def are_coprime(self, f: Polynomial, g: Polynomial) -> bool:
        return not any(self._leading(self._common([f, g]), 0)[0])

    def squarefree(self, f: Polynomial) -> Polynomial:
        simple = self.quotient(f, [f.derivative(z) for z in self.coordinates])
        if self._leading(simple, 0)[0] == self._leading(f, 0)[0]:
            return f
        self.rely_on_lead(f, _LEADS)
        return simple

    def cancelled(self, p: Polynomial, q: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Return a quotient in lowest terms, and note where it cancels further."""
        p, q = self.reduced(p), self.reduced(q)
        if not p or not any(self._leading(q, 0)[0]):
            return p, self.ring.one()
        top, bottom = self.quotient(p, [q]), self.quotient(q, [p])
        for f in p, q, top, bottom:
            self.rely_on_lead(f, _LEADS)
        for z in self.coordinates:
            if top.degree(z) and bottom.degree(z):
                self._field.rely_on(
                    self._to_gen(self._leading(bottom.coefficient({z: bottom.degree(z)}), 0)[1]),
                    _LEADS,
                )
                self.rely_on_lead(top.resultant(bottom, z), "the equation cancels without it")
        return top, bottom

    def dimension(self, polynomials: Sequence[Polynomial]) -> int:
        ring = private_ring(QQ, self.n)
        leads = [ring.monomial(*self._leading(f, 0)[0]) for f in self.basis(polynomials, 0)]
        return dimension_of(ring.ideal(leads))

    def saturated(self, polynomials: Sequence[Polynomial], poles: Polynomial) -> list[Polynomial]:
        result = self.basis(super().saturated([*polynomials, *self._prime], poles), 0)
        self.basis([*result, poles], 0)  # The basis notes where a component may meet the poles.
        return result

    def radical(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        return self.basis(super().radical([*polynomials, *self._prime]), 0)

"""Polynomials over a number field, made ready for numerical work."""

from __future__ import annotations

from sage.libs.pari import pari

from ..coefficients.algebraic.embeddings import NumberEmbedding
from ..coefficients.gens import GENERATOR, Gen
from ..coefficients.trager import norm_of

BITS = 320


def numerical(base: NumberEmbedding, value: Gen, bits: int = 3 * BITS) -> Gen:
    """Replace the algebraic coefficients of a polynomial by floating-point ones."""
    if base.field.degree == 1:
        return value
    root = base.root(bits)
    return value.liftpol().subst(GENERATOR, pari((root.real() if base.is_real else root).mid()))


def norm(base: NumberEmbedding, polynomial: Gen) -> Gen:
    """Return the product of the conjugates of a polynomial."""
    if base.field.degree == 1:
        return polynomial
    return norm_of(polynomial, base.field.modulus).simplify()


def squarefree(polynomial: Gen, variable: Gen) -> Gen:
    """Drop the repeated factors, and those that lack the variable."""
    return (polynomial / polynomial.gcd(polynomial.deriv(variable))).simplify()

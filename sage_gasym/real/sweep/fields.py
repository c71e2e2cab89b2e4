"""
Exact arithmetic with real algebraic numbers, in the number field that they generate.

That field is dear to build, so it serves only where balls do not decide.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

from sage.libs.pari import pari

from ...base.aliases import Ball, Polynomial
from ...coefficients.algebraic.embeddings import RATIONAL, NumberEmbedding, require_numbers
from ...coefficients.gens import Gen
from ...curves.curve import AlgebraicCurve
from ..numbers import Point, Real, Root, index_among
from .fibres import Line


def value_at(curve: AlgebraicCurve, f: Polynomial, point: Sequence[Ball]) -> Ball:
    """Enclose a polynomial in as many variables as the point has coordinates."""
    field = point[0].parent()
    terms = curve.base.field.equations(len(point)).terms(f)
    values = (
        curve.numbers.ball(c, field.precision()).real() * prod(map(pow, point, exponents))
        for exponents, c in terms.items()
    )
    return sum(values, field.zero())


def _adjoin(base: NumberEmbedding, x: Root) -> tuple[NumberEmbedding, Gen, Gen]:
    """Extend a real field by a number; return that number, and the image of the generator."""
    if x.polynomial.degree() == 1:
        return base, pari(x.exact()), base.field.generator
    line = Line(base)
    # The factor is chosen first, since the fields of the others may take minutes to build.
    factors = (f for f, _ in base.field.factor(pari.Polrev(x.polynomial.list())))
    factor = next(f for f in factors if line.vanishes(line.from_pari([f])[0], x))
    residue, element, image = base.residue().adjoin(factor)
    embeddings = [require_numbers(e) for e in residue.embeddings if e.is_real]
    index = index_among(x.ball, [Real.in_field(e, element) for e in embeddings])
    return embeddings[index], element, image


class EmbeddedPoint(NamedTuple):
    """A point over a real field that extends another, whose generator is ``image``."""

    base: NumberEmbedding
    coordinates: list[Gen]
    image: Gen


@lru_cache(maxsize=64)
def embedded(point: Point, base: NumberEmbedding = RATIONAL) -> EmbeddedPoint:
    """Adjoin the coordinates of a point to a field."""
    elements = [base.field.generator]
    for coordinate in point:
        field = base.field
        base, element, image = _adjoin(base, coordinate.root())
        elements = [*(field.transport(old, image) for old in elements), element]
    return EmbeddedPoint(base, elements[1:], elements[0])


def computed(function: Callable[..., Any], *numbers: Real) -> Real:
    """Apply to algebraic numbers a rational function that takes balls and the elements of a field alike."""

    def exactly() -> list[Real]:
        base, elements, _ = embedded(numbers)
        return [Real.in_field(base, function(*elements))]

    return Real(lambda bits: function(*(number.ball(bits) for number in numbers)), exactly)

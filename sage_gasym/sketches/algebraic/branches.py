"""
The branches at a real point, in the number field of that point.

That field is dear to build, so balls first rule out what they can. Only singular points need any of it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, prod
from typing import NamedTuple

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.complex_arb import ComplexBallField

from ...base.aliases import Ball, Polynomial
from ...coefficients import display
from ...coefficients.algebraic.embeddings import NumberEmbedding, require_numbers
from ...coefficients.gens import LOCAL, ZERO, Gen
from ...curves.curve import AlgebraicCurve
from ...curves.plane import PlaneCurve
from ...places.place import Place
from ...places.series import big_o, valuation
from ..reals import HARD_TO_TELL, Point, Real, Root, index_among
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


def _taylor_form(curve: PlaneCurve, point: Point, order: int) -> list[Ball]:
    """Enclose the coefficients of one order in the Taylor series at a point, by the power of `y`."""
    x, y = curve.space.coordinates
    balls = [c.ball(HARD_TO_TELL) for c in point]
    derivatives = (curve.polynomial.derivative(x, order - j, y, j) for j in range(order + 1))
    return [
        value_at(curve, g, balls) / (factorial(j) * factorial(order - j))
        for j, g in enumerate(derivatives)
    ]


def may_have_vertical_tangent(curve: PlaneCurve, point: Point) -> bool:
    """Return ``False`` if balls show that a singular point is double, and has no vertical tangent."""
    return bool(_taylor_form(curve, point, 2)[2].contains_zero())


def may_have_inflection(curve: PlaneCurve, point: Point) -> bool:
    """
    Return ``False`` if balls show that no branch at a singular point has an inflection.

    The tangent of such a branch divides both the quadratic and the cubic terms.
    """
    quadratic, cubic = (_taylor_form(curve, point, order) for order in (2, 3))
    rows = [[0] * i + quadratic + [0] * (2 - i) for i in range(3)] + [[*cubic, 0], [0, *cubic]]
    return bool(matrix(ComplexBallField(HARD_TO_TELL), rows).charpoly()[0].contains_zero())


def _adjoin(base: NumberEmbedding, x: Root) -> tuple[NumberEmbedding, Gen, Gen]:
    """Extend a real field by a number; return that number, and the image of the generator."""
    line = Line(base)
    # The factor is chosen first, since the fields of the others may take minutes to build.
    factors = (f for f, _ in base.field.factor(pari.Polrev(x.polynomial.list())))
    factor = next(f for f in factors if line.vanishes(line.from_pari([f])[0], x))
    residue, element, image = base.residue().adjoin(factor)
    embeddings = [require_numbers(e) for e in residue.embeddings if e.is_real]
    index = index_among(x.ball, [Real.in_field(e, element) for e in embeddings])
    return embeddings[index], element, image


class EmbeddedPoint(NamedTuple):
    """A point over a real field that holds the coefficients of a curve, whose generator is ``image``."""

    base: NumberEmbedding
    coordinates: list[Gen]
    image: Gen

    @staticmethod
    def of(base: NumberEmbedding, point: Point) -> EmbeddedPoint:
        """Adjoin the coordinates of a point to a field."""
        elements = [base.field.generator]
        for coordinate in point:
            field = base.field
            base, element, image = _adjoin(base, coordinate.root())
            elements = [*(field.transport(old, image) for old in elements), element]
        return EmbeddedPoint(base, elements[1:], elements[0])


class RealBranch(NamedTuple):
    """A real branch of a plane curve."""

    multiplicity: int
    contact: int | None
    """The order of its contact with its tangent; ``None`` if it is that line."""
    embedding: NumberEmbedding
    slope: Gen | None
    """That of the tangent; ``None`` if it is vertical."""
    intercept: Gen
    """The ordinate of the tangent at 0, or the abscissa of a vertical one."""

    def is_vertical(self) -> bool:
        """Return whether it has a vertical tangent, and is not that line."""
        return self.slope is None and self.contact is not None

    def has_inflection(self) -> bool:
        """Return whether it runs on through the point, and crosses its tangent there."""
        return self.contact is not None and self.multiplicity % 2 == self.contact % 2 == 1

    def slope_value(self) -> Real | None:
        """Return the slope as a number that can be compared with those of other branches."""
        return None if self.slope is None else Real.in_field(self.embedding, self.slope)

    def tangent(self, names: Sequence[str]) -> display.Text:
        """Write the equation of the tangent."""
        coefficients = {1: self.slope or ZERO, 0: self.intercept}
        terms = {j: self.embedding.written(c, names) for j, c in coefficients.items() if c}
        solved = names[0] if self.slope is None else names[1]
        return display.equation(display.power(solved), display.in_variable(terms, names[0]))


def _offsets(place: Place, prec: int) -> list[Gen]:
    return [s + big_o(prec) - s.polcoef(0, LOCAL) for s in place.series(prec)]


def _multiplicity(place: Place) -> int:
    prec = 2
    while not any(offsets := _offsets(place, prec)):
        prec *= 2
    return min(valuation(s) for s in offsets if s)


class Germ:
    """A curve near a real point, which need not lie on it."""

    def __init__(self, curve: AlgebraicCurve, point: Point) -> None:
        self.point, self._degree = EmbeddedPoint.of(curve.numbers, point), curve.degree
        self._places = curve.places_at(*self.point)

    def multiplicity(self) -> int:
        """Return the multiplicity of the point, to which complex branches add too."""
        return sum(_multiplicity(place) * place.residue.degree for place in self._places)

    def real_branches(self) -> list[RealBranch]:
        """Return the real branches of a plane curve."""
        return [
            self._branch(place, require_numbers(embedding))
            for place in self._places
            for embedding in place.residue.embeddings
            if embedding.is_real
        ]

    def _branch(self, place: Place, embedding: NumberEmbedding) -> RealBranch:
        m = _multiplicity(place)
        a, b = (s.polcoef(m, LOCAL) for s in _offsets(place, m + 1))
        prec = m + 2
        while True:
            dx, dy = _offsets(place, prec)
            # By Bézout, only a line follows its tangent further than the degree.
            if (gap := b * dx - a * dy + big_o(prec)) or prec > self._degree:
                break
            prec *= 2
        contact = valuation(gap) if gap else None
        x, y = map(place.residue.lift, self.point.coordinates)
        if not a:
            return RealBranch(m, contact, embedding, None, x)
        return RealBranch(m, contact, embedding, b / a, y - b / a * x)

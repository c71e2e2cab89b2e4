"""
An irreducible plane curve that is no vertical line, and its arms at a point.

Signs on the arcs next to a point tell how an arm rises and turns. Only the direction of an arm at a singular
point needs the branches there, in the number field of that point, so balls first rule out what they can.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Sequence
from functools import cache, cached_property
from math import factorial
from typing import TypeVar

from sage.matrix.constructor import matrix
from sage.rings.complex_arb import ComplexBallField

from ...answers.collection import SpaceCurveAsymptotes
from ...answers.ends import BranchEnd
from ...base.aliases import Ball, Polynomial
from ...coefficients.algebraic.embeddings import NumberEmbedding, require_numbers
from ...coefficients.equations import value_at as value_in_field
from ...curves.plane import PlaneCurve
from ...infinity.survey import Survey
from ..branch_ends import SeenHalf, matched, multiplicity_of
from ..kinds import Arm, Heading, Measure
from ..numbers import HARD_TO_TELL, Point, Real, Root, between
from ..skeleton import End
from .cells import Cells, Ranks, Views
from .fields import embedded, value_at
from .sweep import Sweep

T = TypeVar("T")


class Factor(Views):
    """An irreducible polynomial in which the ordinate occurs. It is its own only view."""

    rows = (1, 0), (0, 1)

    def __init__(self, base: NumberEmbedding, polynomial: Polynomial) -> None:
        self.base, self.polynomial = base, polynomial
        self.sweep = Sweep(base, polynomial)
        self.sweeps = [self.sweep]
        self.is_singular, self.halves = cache(self._is_singular), cache(self._halves)

    def point(self, abscissa: T, ordinates: Sequence[T]) -> tuple[T, ...]:
        return abscissa, ordinates[0]

    def arcs_between(self, low: Root | None, high: Root | None) -> Iterable[Ranks]:
        if high is not None:
            return [(i,) for i in range(len(self.sweep.joins(high).left))]
        assert low is not None
        return [(i,) for i in range(len(self.sweep.joins(low).right))]

    def other_points(self, x: Root, known: Iterable[Ranks]) -> Iterable[Ranks]:
        return {(j,) for j in range(len(self.sweep.fibre(x)))}.difference(known)

    @cached_property
    def cells(self) -> Cells:
        """Its vertices, arcs and ends."""
        return Cells(self)

    @cached_property
    def curve(self) -> PlaneCurve:
        """The same, for its places."""
        return PlaneCurve(("x", "y"), self.base, [self.polynomial])

    @cached_property
    def bending(self) -> Polynomial:
        """The curvature times the cube of the gradient's length."""
        (x, y), f_x, f_y = self.polynomial.parent().gens(), *map(self.sweep.derivative, (0, 1))
        mixed = 2 * f_x.derivative(y) * f_x * f_y
        return f_x.derivative(x) * f_y**2 - mixed + f_y.derivative(y) * f_x**2

    def vanishing_with(self, measure: Measure) -> Polynomial:
        if measure in (Measure.X, Measure.Y):
            return self.polynomial.parent().gen(int(measure is Measure.Y))
        if measure is Measure.BENDING:
            return self.bending
        return self.sweep.derivative(int(measure is Measure.DX))

    def arm(self, x: Root, j: int, side: int, i: int) -> Arm:
        return FactorArm(self, x, j, side, i)

    @cached_property
    def _far_halves(self) -> dict[End, BranchEnd]:
        ends = [node for node in self.cells.nodes if isinstance(node, End)]
        answer = SpaceCurveAsymptotes(Survey(self.curve), True)
        return matched(ends, answer.ends(), self.rows, self.curve.degree)

    def half(self, x: Root | None, side: int, i: int) -> SeenHalf:
        breaks, strips = self.cells.breaks, self.cells.strips
        strip = strips[-(side < 0) if x is None else breaks.index(x) + (side > 0)]
        if isinstance(node := strip[i].nodes[side < 0], End):
            return SeenHalf.of(self._far_halves[node], self.rows, self.curve.degree)
        assert x is not None
        return self.halves(x, self.sweep.joins(x)[side > 0][i])[side, i]

    def _is_singular(self, x: Root, j: int) -> bool:
        derivatives = (self.sweep.derivative(k) for k in (0, 1))
        return x in self.sweep.critical and not any(self.sweep.sign(g, x, j) for g in derivatives)

    def _taylor_form(self, point: Point, order: int) -> list[Ball]:
        """Enclose the coefficients of one order in the Taylor series at a point, by the power of `y`."""
        x, y = self.polynomial.parent().gens()
        balls = [c.ball(HARD_TO_TELL) for c in point]
        derivatives = (self.polynomial.derivative(x, order - j, y, j) for j in range(order + 1))
        return [
            value_at(self.curve, g, balls) / (factorial(j) * factorial(order - j))
            for j, g in enumerate(derivatives)
        ]

    def may_vanish(self, measure: Measure, point: Point) -> bool:
        """Return ``False`` if balls show that a singular point is double, and no branch has a zero of a measure."""
        quadratic = self._taylor_form(point, 2)
        if measure is not Measure.BENDING:
            return bool(quadratic[2 * (measure is Measure.DX)].contains_zero())
        # The tangent of a branch with an inflection divides both the quadratic and the cubic terms.
        cubic = self._taylor_form(point, 3)
        rows = [[0] * i + quadratic + [0] * (2 - i) for i in range(3)] + [[*cubic, 0], [0, *cubic]]
        return bool(matrix(ComplexBallField(HARD_TO_TELL), rows).charpoly()[0].contains_zero())

    def multiplicity(self, x: Root, j: int) -> int:
        """Return the multiplicity of a point, to which complex branches add too."""
        if not self.is_singular(x, j):
            return 1
        point = self.point_over(x, (j,))
        if not all(c.contains_zero() for c in self._taylor_form(point, 2)):
            return 2
        return multiplicity_of(self.curve.places_at(*embedded(point, self.base)))

    def _halves(self, x: Root, j: int) -> dict[tuple[int, int], SeenHalf]:
        """Return the half of a branch that each arc at a singular point is, by its side and its rank."""
        places = self.curve.places_at(*embedded(self.point_over(x, (j,)), self.base))
        every = [
            SeenHalf(place, require_numbers(embedding), sign, self.rows, self.curve.degree)
            for place in places
            for embedding in place.residue.embeddings
            if embedding.is_real
            for sign in (1, -1)
        ]
        halves: dict[tuple[int, int], SeenHalf] = {}
        for side, limits in zip((-1, 1), self.sweep.joins(x), strict=True):
            ranks = [i for i, limit in enumerate(limits) if limit == j]
            own = sorted(half for half in every if half.position.side == side)
            halves |= {(side, i): half for i, half in zip(ranks, own, strict=True)}
        return halves


class FactorArm(Arm):
    """The arc of rank ``i`` on one side of the point of rank ``j`` over an abscissa."""

    def __init__(self, factor: Factor, x: Root, j: int, side: int, i: int) -> None:
        self.factor, self.x, self.j, self.side, self._i = factor, x, j, side, i

    @property
    def is_smooth(self) -> bool:
        return not self.factor.is_singular(self.x, self.j)

    @property
    def _half(self) -> SeenHalf:
        return self.factor.halves(self.x, self.j)[self.side, self._i]

    @property
    def branch(self) -> Hashable:
        if self.is_smooth:
            return id(self.factor)
        return id(self._half.place), id(self._half.embedding)

    def _sign(self, g: Polynomial) -> int:
        """Return the sign that a polynomial has on it, near the point."""
        sweep = self.factor.sweep
        if not g or (sign := sweep.clear_sign(g, self.x, self.j, 64)):
            return sign if g else 0
        breaks = sweep.abscissas(g)
        ends: tuple[Root | None, Root | None]
        if self.side > 0:
            ends = self.x, next(iter(breaks[bisect_right(breaks, self.x) :]), None)
        else:
            ends = next(reversed(breaks[: bisect_left(breaks, self.x)]), None), self.x
        return sweep.sign(g, Root.rational(between(*ends)), self._i)

    def drift(self, k: int) -> int:
        if k == 0:
            return self.side
        # The slope is -f_x/f_y.
        f_x, f_y = map(self.factor.sweep.derivative, (0, 1))
        return -self.side * self._sign(f_x) * self._sign(f_y)

    def turn(self) -> int:
        f_y = self.factor.sweep.derivative(1)
        return -self.side * self._sign(self.factor.bending) * self._sign(f_y)

    def is_along(self, k: int) -> bool:
        sweep = self.factor.sweep
        if self.is_smooth:
            return not sweep.sign(sweep.derivative(k), self.x, self.j)
        point = self.factor.point_over(self.x, (self.j,))
        return self.factor.may_vanish((Measure.DY, Measure.DX)[k], point) and super().is_along(k)

    def heading(self) -> Heading:
        if not self.is_smooth:
            return self._half.heading()
        if self.is_along(1):
            return Heading(0, Root.rational(self.drift(1)))
        curve, point = self.factor.curve, self.factor.point_over(self.x, (self.j,))
        gradient = [self.factor.sweep.derivative(k) for k in (0, 1)]

        def ball(bits: int) -> Ball:
            f_x, f_y = (value_at(curve, g, [c.ball(bits) for c in point]) for g in gradient)
            return -self.side * f_x / f_y

        def exactly() -> list[Real]:
            base, coordinates, image = embedded(point, self.factor.base)
            moved = (
                {e: curve.base.field.transport(c, image) for e, c in curve.space.terms(g).items()}
                for g in gradient
            )
            f_x, f_y = (value_in_field(terms, coordinates) for terms in moved)
            return [Real.in_field(base, -self.side * f_x / f_y)]

        return Heading(self.side, Real(ball, exactly))

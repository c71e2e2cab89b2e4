"""The common points of two curves that are swept, and their intersection multiplicities."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial, reduce
from itertools import count, product
from operator import mul

from ..base.aliases import Ball, Polynomial
from ..real.numbers import Point, Real, between, index_among
from ..real.sweep.fibres import Bivariate, Line, Pair
from ..real.sweep.fields import embedded
from ..real.sweep.plane import SweptPlaneCurve, polynomial_of
from ..real.sweep.sweep import Sweep
from .common import Common, SharedArc


class _Both:
    """Two curves over one real field."""

    def __init__(self, first: SweptPlaneCurve, second: SweptPlaneCurve) -> None:
        self.shapes = first, second
        bases = [shape.base for shape in self.shapes]
        generator = Real.in_field(bases[1], bases[1].field.generator)
        self.base, (theirs,), ours = embedded((generator,), bases[0])
        self._images, self._line = (ours, theirs), Line(self.base)

    def moved(self, n: int, f: Polynomial) -> Polynomial:
        field = self.shapes[n].base.field
        terms = field.equations(2).terms(f).items()
        return self.base.field.equations(2).equation(
            {e: field.transport(c, self._images[n]) for e, c in terms}
        )

    def _meets(self, f: Polynomial, g: Polynomial) -> Iterator[Point]:
        """Yield the common zeros of the factors that two polynomials do not share."""
        common = f.gcd(g)
        sweep, other = Sweep(self.base, f // common), g // common
        if not sweep.polynomial.is_constant() and not other.is_constant():
            yield from ((x, y) for x, _, y in sweep.meets(other))
        for x in sweep.lines:
            yield from ((x, y) for y in Bivariate.of(self._line, other).roots(x))

    def _on_shared(self, common: Polynomial) -> Iterator[Point]:
        """Refuse an arc of both curves, or else yield points among which are all that they share on a factor."""
        arcs = (
            [
                arc
                for arc in shape.skeleton.arcs
                if not self.moved(n, polynomial_of(arc)).gcd(common).is_constant()
            ]
            for n, shape in enumerate(self.shapes)
        )
        for a, b in product(*arcs):
            lows, highs = (
                [c for c in ends if c is not None] for ends in zip(a.limits, b.limits, strict=True)
            )
            low, high = max(lows, default=None), min(highs, default=None)
            if a.is_upright == b.is_upright and (low is None or high is None or low < high):
                if (point := a.point(between(low, high))) == b.point(between(low, high)):
                    raise SharedArc(point, self.shapes[0].written(polynomial_of(a)))
        yield from (vertex.point for shape in self.shapes for vertex in shape.skeleton.vertices)

    def points(self) -> Iterator[Point]:
        """Yield the common points, some of them several times."""
        f, g = (
            [self.moved(n, h) for h in shape.polynomials] for n, shape in enumerate(self.shapes)
        )
        for a, b in product(f, g):
            yield from (
                p for p in self._meets(a, b) if all(s.is_all_zeros or s.has(p) for s in self.shapes)
            )
            if not (common := a.gcd(b)).is_constant():
                yield from (
                    p for p in self._on_shared(common) if all(s.has(p) for s in self.shapes)
                )

    def multiplicity(self, point: Point) -> int | None:
        """Return the order of the resultant, in a direction in which the point hides no other common zero."""
        factors = [shape.factors_at(point) for shape in self.shapes]
        if not all(factors):
            return None
        f, g = (self.moved(n, reduce(mul, own)) for n, own in enumerate(factors))
        if not f.gcd(g).is_constant():
            return None
        x, y = f.parent().gens()
        for c in count():
            first, second = (Bivariate.of(self._line, h(x - c * y, y)) for h in (f, g))
            if not (first.degree and second.degree):
                continue
            pair = Pair(first, second)
            own = pair.abscissas[index_among(partial(_sheared, point, c), pair.abscissas)]
            common = pair.common_factor(own)
            is_alone = common.with_derivative.common_factor(own).degree == common.degree - 1
            if is_alone and (first.trimmed(own) is first or second.trimmed(own) is second):
                return next(
                    n
                    for n in count(1)
                    if not self._line.vanishes(pair.resultant.derivative(n), own)
                )
        raise AssertionError


def _sheared(point: Point, c: int, bits: int) -> Ball:
    return point[0].ball(bits) + c * point[1].ball(bits)


def swept_points(first: SweptPlaneCurve, second: SweptPlaneCurve) -> list[Common]:
    """Return the common points of two curves that are algebraic."""
    both = _Both(first, second)
    return [Common(point, (), partial(both.multiplicity, point)) for point in both.points()]

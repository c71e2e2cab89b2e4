"""
The values of the constants at which an algebraic curve may change, after Alcázar, Schicho and Sendra (2007).

The arcs of a sweep keep their pattern as long as no two critical abscissas meet. So the ordinate is eliminated,
and then the abscissa. Most roots of the result are accidents of the direction of the sweep. Those go when the
results for two directions are compared.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, product

from sage.misc.verbose import verbose
from sage.rings.rational_field import QQ

from ...base.aliases import Polynomial
from ...base.refusals import Undecided
from ...coefficients.equations import private_ring
from ...coefficients.parametric.cells import prime_factors
from ...curves.letters import constant_symbol
from ...curves.statement import Clause, SignCondition, Statement, coordinate_symbol
from ...expressions.calculus import replaced
from ...real.boxes import Box, box_relations
from ...real.kinds import Measure
from ...real.numbers import INTEGRAL, Real, Root, real_roots
from ...real.sweep.choice import parametrizations_of
from ...real.sweep.formulas import NotAlgebraic, Radicals, conditions_of
from ...real.sweep.sources import Conditions, ZeroSet
from ...real.sweep.substitutions import VARIABLE, Substitution, linear_parts, substitution_for

_SHEARS = 0, 2, -3
_LOW_DEGREE = 2
"""Up to this degree, to try a value costs less than another direction."""


def _eliminated(
    own: Sequence[Polynomial], probes: Sequence[Polynomial], z: Polynomial
) -> Iterator[Polynomial]:
    """Yield polynomials without a variable, away from whose zeros the roots of some keep apart, and from those of ``probes``."""
    moving = [f for f in own if f.degree(z)]
    yield from (f for f in own if not f.degree(z))
    for f in moving:
        yield f.coefficient({z: f.degree(z)})
        yield f.resultant(f.derivative(z), z)
    pairs = *combinations(moving, 2), *product(moving, (g for g in probes if g not in moving))
    yield from (f.resultant(g, z) if g.degree(z) else g for f, g in pairs)


class FamilyProjection:
    """The polynomials of a plane curve in its coordinates and constants, or :class:`NotAlgebraic`."""

    def __init__(self, statement: Statement, box: Box | None) -> None:
        self._constants = [*map(constant_symbol, statement.constants)]
        self.ring = private_ring(QQ, 2 + len(self._constants))
        self.hull: list[Polynomial] = []
        self.borders: list[Polynomial] = []
        self._add_equation(Clause((), None, False, (), (box_relations(box or ()),)))
        for clause in statement.clauses:
            if clause.parameter or clause.is_polar:
                for own in parametrizations_of(clause):
                    self._add_image(own)
            else:
                self._add_equation(clause)
        self.hull, self.borders = prime_factors(self.hull), prime_factors(self.borders)

    def _add_equation(self, clause: Clause) -> None:
        axes = {c: coordinate_symbol(2 + i) for i, c in enumerate(self._constants)}
        if len(clause.formulas) > 1:
            raise NotAlgebraic
        source = ZeroSet(clause.mapped(lambda f: replaced(f, axes)), self.ring.ngens())
        self.hull += source.hull if clause.formulas else ()
        self.borders += source.borders

    def _add_image(self, clause: Clause) -> None:
        related = [f for own in clause.alternatives for f, _ in own]
        change = substitution_for([*clause.formulas, *clause.parts, *related])
        radicals, n = Radicals([VARIABLE, *self._constants], spare=2), self.ring.ngens()
        u, *constants, x, y = radicals.ring.gens()[: n + 1]
        # A bound on an angle is no function of the new parameter, but only marks one of its values.
        lines = [None if type(change) is Substitution else linear_parts(f) for f in related]
        signed = [
            SignCondition(change.applied(f), frozenset())
            for f, line in zip(related, lines, strict=True)
            if not line
        ]
        conditions = Conditions(radicals, [*map(change.applied, clause.parts)], [signed])
        coordinates = [radicals.sheets(change.applied(f)) for f in clause.formulas]
        edges = radicals.borders(
            [*conditions.functions(), *conditions_of(s for own in coordinates for s in own)]
        )
        edges += [] if change.is_onto else [u]
        for value in (change.new_value(-line[1] / line[0]) for line in lines if line):
            try:
                edges += [] if value is None else [Real.of(value).root().polynomial(u)]
            except Undecided:
                raise NotAlgebraic from None
        equations = [
            prime_factors(
                radicals.norm(z * value.denominator() - value.numerator()) for _, value in own
            )
            for z, own in zip((x, y), coordinates, strict=True)
        ]
        hull = [
            f.resultant(g, u) if f.degree(u) else f
            for f, g in product(*equations)
            if f.degree(x) and g.degree(y)
        ]
        may_fold = any(
            n > 1 and g.degree(x) + g.degree(y) for f in hull if f for g, n in f.factor()
        )
        borders = [f for f in edges if not f.degree(u)]
        for f in (f for own in equations for f in own):
            others = [*edges, *[f.derivative(u)] * may_fold] if f.degree(u) else []
            borders += [
                f.coefficient({u: f.degree(u)}),
                *(f.resultant(g, u) for g in others if g),
            ]
        images = [0] * radicals.ring.ngens()
        images[1 : n + 1] = *self.ring.gens()[2:], *self.ring.gens()[:2]
        self.hull += (self.ring(f(*images)) for f in hull)
        self.borders += (self.ring(f(*images)) for f in borders)

    def probes(self, measure: Measure) -> list[Polynomial]:
        """Return polynomials that have the zeros of a measure on the curve."""
        x, y = self.ring.gens()[:2]
        if measure in (Measure.X, Measure.Y):
            return [y if measure is Measure.Y else x]
        if measure is not Measure.BENDING:
            return prime_factors(f.derivative(x if measure is Measure.DY else y) for f in self.hull)
        gradients = ((f.derivative(x), f.derivative(y)) for f in self.hull)
        return prime_factors(
            p.derivative(x) * q**2 - 2 * p.derivative(y) * p * q + q.derivative(y) * p**2
            for p, q in gradients
        )

    def lines(self, measures: Iterable[Measure], k: int, shear: int = 0) -> list[Polynomial]:
        """Return polynomials in one coordinate and the constants that vanish at each special point."""
        x, y, *constants = self.ring.gens()
        probes = [*self.borders, *(g for measure in measures for g in self.probes(measure))]
        own, probes = (
            prime_factors(f(x + shear * y, y, *constants) for f in fs) for fs in (self.hull, probes)
        )
        z = x if k else y
        # A vertical line meets the others wherever they pass it.
        upright = [f for f in own if not f.degree(z)]
        found = [*_eliminated(own, probes, z), *(_eliminated(probes, (), z) if upright else ())]
        found += (f.coefficient({z: 0}) for f in own if f.degree(z) == 1)
        return prime_factors(found)

    def walls(self, measures: Sequence[Measure], shear: int = 0) -> list[Polynomial]:
        """Return polynomials in the constants, off whose zeros the curve and the zeros of some measures keep their pattern."""
        verbose(f"eliminating the coordinates, in the direction {shear}", level=1)
        return prime_factors(_eliminated(self.lines(measures, 0, shear), (), self.ring.gen(0)))

    def candidates(self, measures: Sequence[Measure]) -> list[Root]:
        """Return the same for one constant, as its real values."""
        walls: list[Polynomial] | None = None
        for shear in _SHEARS:
            own = [f for f in self.walls(measures, shear) if roots_of(f)]
            walls, before = own if walls is None else [f for f in walls if f in own], walls
            if walls == before or all(
                f.degree() <= _LOW_DEGREE or f in self._simple for f in walls
            ):
                break
        return sorted(root for f in walls or () for root in roots_of(f))

    @cached_property
    def _simple(self) -> list[Polynomial]:
        """
        The walls at which a smooth curve gets one node or one isolated point, and does nothing else.

        They are the simple factors of the discriminant of the discriminant.
        """
        x, y = self.ring.gens()[:2]
        if (
            len(self.hull) != 1
            or self.borders
            or (f := self.hull[0]).degree(y) != max(i + j for i, j, _ in f.exponents())
        ):
            return []
        fold = f.resultant(f.derivative(y), y)
        if not f.coefficient({y: f.degree(y)}).is_constant() or fold.degree(x) < 2:
            return []
        twice = fold.resultant(fold.derivative(x), x)
        simple = [g for g, n in twice.factor() if n == 1] if twice else []
        return prime_factors(
            g for g in simple if not g.divides(fold.coefficient({x: fold.degree(x)}))
        )

    def is_simple(self, value: Real) -> bool:
        """Return whether the curve is seen to have one simple singular point at a value of its constant."""
        return any(value in roots_of(f) for f in self._simple)


def roots_of(f: Polynomial) -> list[Root]:
    """Return the real roots of a polynomial in one constant."""
    return real_roots(INTEGRAL(f.univariate_polynomial().numerator().list()))

r"""
The points of a parametrization that is algebraic after a change of its parameter to `u`.

Eliminating the roots from `x = X(u)` leaves a polynomial `A(x, u)`. The values of `u` at a point are among its
roots over the abscissa. Their number changes only where two of them meet, where one is infinite, or where one
is at the edge of a condition, so the discriminant and some resultants of `A` are the borders.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import pairwise, product
from typing import NamedTuple

from sage.symbolic.ring import SR

from ...base.aliases import Expr, Polynomial
from ...base.refusals import Undecided
from ...coefficients.algebraic.embeddings import RATIONAL
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.sealed import opened, sealed
from ...curves.rational import RationalCurve
from ...curves.statement import Clause, SignCondition
from ...curves.transcendental import is_infinite
from ...expressions.calculus import replaced
from ...expressions.trees import name_of
from ...reading.formulas import Formulas
from ..numbers import HARD_TO_TELL, ZERO, Point, Real, Root, between, real_roots, union
from ..ranges import Extent
from .arrangement import irreducible_factors
from .cells import Site
from .fibres import Bivariate, Line
from .formulas import NULL, POSITIVE, NotAlgebraic, Radicals, Valuation, conditions_of
from .sources import Conditions, Source, in_coordinates, is_rational, require_real
from .substitutions import VARIABLE, HalfAngle, Substitution, linear_parts, substitution_for

_HIGHEST_DEGREE = 48
_MOST_PERIODS = 12


def _real_roots(polynomials: Sequence[Polynomial]) -> list[Root]:
    return union(*(real_roots(f.univariate_polynomial().numerator()) for f in polynomials))


class _Bound(NamedTuple):
    """The old parameter, less a number, must have one of some signs."""

    value: Expr
    signs: frozenset[int]

    def allows(self, t: Real) -> bool:
        value = Real.of(self.value)
        return (0 if t == value else -1 if t < value else 1) in self.signs


def _spans(bounds: Sequence[_Bound], period: Expr) -> bool:
    """Decide whether some bounds leave an interval that is longer than a period."""
    values = sorted({Real.of(bound.value) for bound in bounds})
    if not values:
        return True
    ends = [v.expression() for v in values]
    for low, high in pairwise([ends[0] - 2 * period, *ends, ends[-1] + 2 * period]):
        if constants.real_sign(high - low - period) > 0:
            if all(bound.allows(Real.of((low + high) / 2)) for bound in bounds):
                return True
    return False


class _Patch:
    """The formulas of a parametrization in the new parameter, or in its inverse."""

    def __init__(self, clause: Clause, substitution: Substitution, is_inverted: bool) -> None:
        def changed(formula: Expr) -> Expr:
            return substitution.applied(formula, is_inverted)

        self.radicals = Radicals([VARIABLE], spare=len(clause.formulas))
        self.functions = [*map(changed, clause.formulas)]
        self.coordinates = [*map(self.radicals.sheets, self.functions)]
        alternatives = [
            [SignCondition(changed(f), s) for f, s in own] for own in clause.alternatives
        ]
        self.conditions = Conditions(self.radicals, [*map(changed, clause.parts)], alternatives)

    def edges(self) -> list[Polynomial]:
        """Return polynomials in the variable, away from whose roots no condition changes."""
        sheets = [sheet for own in self.coordinates for sheet in own]
        return self.radicals.borders([*conditions_of(sheets), *self.conditions.functions()])

    def passes(self, u: Real, point: Point, is_cancelled: bool) -> list[int]:
        """Return the alternatives under which a value gives a point."""
        at = Valuation(self.radicals, (u,))
        values = [
            sheets[0].value if is_cancelled else at.value(sheets) for sheets in self.coordinates
        ]
        if not all(value is not None and at.is_finite(value) for value in values):
            return []
        numbers = [*map(at.number, values)]
        if not all(
            z.ball(HARD_TO_TELL).overlaps(c.ball(HARD_TO_TELL))
            for z, c in zip(numbers, point, strict=True)
        ):
            return []
        holding = [0] if is_cancelled else self.conditions.holding(at)
        return holding if holding and tuple(numbers) == point else []


class Image(Source):
    """The points of a parametrization. A rational one with no condition is cancelled, and has a point at infinity."""

    running = None

    def __init__(self, clause: Clause, names: Sequence[str]) -> None:
        """The conditions of the clause are in its parameter alone."""
        self._n = len(names)
        related = [f for own in clause.alternatives for f, _ in own]
        self._substitution = substitution = substitution_for(
            [*clause.formulas, *clause.parts, *related]
        )
        is_changed = type(substitution) is not Substitution
        self._is_free = is_free = clause.alternatives == ((),)
        self._is_cancelled = (
            not is_changed and is_free and is_rational([*clause.formulas, *clause.parts])
        )

        # A bound on an angle is no function of the point on the circle, so it is kept aside.
        self._bounds: list[list[_Bound]] = []
        alternatives = []
        for own in clause.alternatives:
            lines = [linear_parts(f) if is_changed else None for f, _ in own]
            alternatives.append(
                tuple(r for r, line in zip(own, lines, strict=True) if line is None)
            )
            self._bounds.append(
                [
                    _Bound(
                        sealed(-line[1] / line[0]),
                        frozenset(s * constants.real_sign(line[0]) for s in signs),
                    )
                    for (_, signs), line in zip(own, lines, strict=True)
                    if line is not None
                ]
            )
        self._clause = clause._replace(alternatives=tuple(alternatives))
        self._chart = _Patch(self._clause, substitution, False)
        self.preimages = cache(self._preimages)

        super().__init__(self._as_curve(names, clause.parameter or "t"))
        self.is_rational = self.curve is not None
        is_proper = isinstance(self.curve, RationalCurve) and self.curve.factored.inner is None
        is_everywhere = self._is_cancelled or not (self._breaks or clause.parts)
        self.is_whole = is_proper and is_free and is_everywhere
        if not self.is_whole:
            self.borders = self._borders()

    def _as_curve(self, names: Sequence[str], parameter: str) -> RationalCurve | None:
        functions = self._chart.functions
        if not is_rational(functions):
            if self._n > 2:
                raise NotAlgebraic
            if sum(f.degrees()[0] for fs in self._equations for f in fs) > _HIGHEST_DEGREE:
                raise NotAlgebraic
            return None
        if (found := Formulas([*map(opened, functions)]).quotients(name_of(VARIABLE))) is None:
            raise NotAlgebraic
        curve = RationalCurve(names, *found, parameter)
        require_real(curve)
        return curve

    @cached_property
    def _equations(self) -> list[list[Polynomial]]:
        """For each coordinate, the irreducible polynomials in it and `u`, of which one vanishes."""
        radicals, equations = self._chart.radicals, []
        for k, sheets in enumerate(self._chart.coordinates, 1):
            z = radicals.ring.gen(k)
            gaps = (z * value.denominator() - value.numerator() for _, value in sheets)
            equations.append(
                [f for f in irreducible_factors(map(radicals.norm, gaps)) if f.degree(z)]
            )
        return equations

    @cached_property
    def _edges(self) -> list[Polynomial]:
        """Polynomials in `u`, away from whose roots no condition changes."""
        chart, period = self._chart, self._substitution.period
        edges, u = chart.edges(), chart.radicals.ring.gen(0)
        edges += [] if self._substitution.is_onto else [u]
        for bounds in self._bounds:
            for bound in () if period is not None and _spans(bounds, period) else bounds:
                if (value := self._substitution.new_value(bound.value)) is not None:
                    try:
                        edges.append(Real.of(value).root().polynomial(u))
                    except Undecided:
                        raise NotAlgebraic from None
        return irreducible_factors(edges)

    @cached_property
    def _breaks(self) -> list[Root]:
        """The real roots of those."""
        return _real_roots(self._edges)

    def _borders(self) -> list[Polynomial]:
        u, borders = self._chart.radicals.ring.gen(0), []
        for equations in self._equations:
            for f in equations:
                others = [f.derivative(u), *self._edges] if f.degree(u) else []
                borders += [f.coefficient({u: f.degree(u)}), *(f.resultant(g, u) for g in others)]
            # The next coordinate matters only where this one is constant.
            if all(f.degree(u) for f in equations):
                break
        return [in_coordinates(f, self._n, 1) for f in borders if not f.is_constant()]

    @cached_property
    def hull(self) -> Sequence[Polynomial]:
        u = self._chart.radicals.ring.gen(0)
        pairs = product(*self._equations)
        hull = (f.resultant(g, u) if f.degree(u) else f for f, g in pairs)
        return [in_coordinates(f, 2, 1) for f in hull]

    @cached_property
    def _at_infinity(self) -> _Patch | None:
        if self._is_cancelled or isinstance(self._substitution, HalfAngle):
            return _Patch(self._clause, self._substitution, True)
        return None

    def _candidates(self, point: Point) -> list[Real]:
        line, found = Line(RATIONAL), list[Real]()
        for k, (equations, c) in enumerate(zip(self._equations, point, strict=True), 1):
            plane = RATIONAL.field.equations(2).ring
            pairs = (plane({(e[k], e[0]): a for e, a in f.dict().items()}) for f in equations)
            fibres = [Bivariate.of(line, f) for f in pairs]
            moving = [f for f in fibres if f.trimmed(c.root()).degree >= 0]
            found += [u for f in moving for u in f.roots(c.root())]
            if len(moving) == len(fibres):
                return found
        # The curve rests at this point on some interval.
        inner = (Root.rational(between(*ends)) for ends in pairwise([None, *self._breaks, None]))
        return [*found, *self._breaks, *inner]

    def _preimages(self, point: Point) -> list[tuple[Real | None, list[int]]]:
        """Return each new parameter that gives a point, with the alternatives that may hold there."""
        found = [
            (u, self._chart.passes(u, point, self._is_cancelled)) for u in self._candidates(point)
        ]
        pairs: list[tuple[Real | None, list[int]]] = [
            *dict(pair for pair in found if pair[1]).items()
        ]
        if self._at_infinity and (
            holding := self._at_infinity.passes(ZERO, point, self._is_cancelled)
        ):
            pairs.append((None, holding))
        return pairs

    def _repeats(self, t: Real, bounds: Sequence[_Bound]) -> Iterator[Real]:
        """Yield values that differ from one by periods, and meet some bounds; one at least, if any does."""
        period, counts = self._substitution.period, {0}
        if period is None:
            period = SR(0)
        elif bounds:
            ratios = (Real.of((b.value - t.expression()) / period).ball(128) for b in bounds)
            near = sorted(int(ratio.mid().floor()) for ratio in ratios)
            counts = {k + j for k in near for j in (-1, 0, 1, 2)}
            counts.update(range(near[0], near[-1]) if near[-1] - near[0] <= _MOST_PERIODS else ())
        values = (
            Real.of((t.expression() + k * period).expand()) if k else t for k in sorted(counts)
        )
        return (value for value in values if all(bound.allows(value) for bound in bounds))

    def parameters(self, site: Site, bounds: Extent) -> Sequence[Real | None]:
        sides = zip(bounds, (POSITIVE | NULL, frozenset({-1, 0})), strict=True)
        wanted = [_Bound(end, signs) for end, signs in sides if not is_infinite(end)]
        values: set[Real] = set()
        has_infinity = False
        for u, alternatives in self.preimages(site.point):
            if not wanted and self._has_half_period and (u is None or u.sign() < 0):
                continue
            if (t := self._substitution.old_value(u)) is None:
                has_infinity |= self._is_cancelled and len(wanted) < 2
            else:
                values.update(
                    v for i in alternatives for v in self._repeats(t, [*self._bounds[i], *wanted])
                )
        return [*sorted(values), *([None] if has_infinity else [])]

    def holds(self, site: Site, is_on_hull: bool) -> bool:
        if self._substitution.is_onto and not any(self._bounds):
            return bool(self.preimages(site.point))
        return bool(self.parameters(site, Extent()))

    @cached_property
    def _has_half_period(self) -> bool:
        """Whether half a turn of the angle, which takes `u` to `-1/u`, changes nothing."""
        chart, far = self._chart, self._at_infinity
        is_plain = self.curve is not None and is_rational(self._chart.conditions.parts)
        if far is None or self._is_cancelled or not is_plain or not self._is_free:
            return False
        for f, sheets in zip(far.functions, chart.coordinates, strict=True):
            if (
                chart.radicals.sheets(replaced(f, {VARIABLE: -VARIABLE}))[0].value
                != sheets[0].value
            ):
                return False
        return [-u for u in reversed(_real_roots(far.edges()))] == self._breaks

    @property
    def period(self) -> Expr | None:
        """Some period of a parametrization that has no bounds."""
        if (period := self._substitution.period) is None or any(self._bounds):
            return None
        return period / 2 if self._has_half_period else period

    def passes(self, point: Point) -> int:
        """Return how many values of the parameter in one period give a point."""
        return len(self.preimages(point)) // (2 if self._has_half_period else 1)

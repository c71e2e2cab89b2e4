"""The values of the constants, parted into the cases on which a shape stays the same."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import count, pairwise
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Polynomial
from ...base.limits import check_limit, limit_at_least
from ...base.refusals import BadValue, Undecided
from ...coefficients.equations import private_ring
from ...coefficients.parametric.cells import open_cells, prime_factors, projections
from ...coefficients.parametric.relations import NONZERO
from ...curves.letters import constant_symbol
from ...curves.statement import Clause, SignCondition, Statement, coordinate_symbol
from ...curves.transcendental import WHOLE_LINE, is_infinite
from ...expressions.calculus import derivative_of, replaced
from ...reading.solving.solver import Unsolvable
from ...real.boxes import Box, box_relations
from ...real.kinds import Kind, Measure
from ...real.numbers import ZERO, Real, Root, between, bounds
from ...real.study.search import limit_at
from ...real.study.solutions import edges_of, graphs_between
from ...real.study.study import guarded_work
from ...real.sweep.formulas import NotAlgebraic
from ...real.sweep.sources import ZeroSet
from ...real.values import has_cases, plain
from ..engines import is_function
from .members import Member
from .motions import Motion, motions_of
from .projection import FamilyProjection, roots_of

_X, _Y = coordinate_symbol(0), coordinate_symbol(1)
_SHARE = 8.0
_HIGHEST_CHEAP_FIELD = 4


class CaseStretch(NamedTuple):
    """A case: some members that stand for all its parts, and the relations that bound it."""

    members: Sequence[Member]
    relations: Sequence[SignCondition] = ()
    """Those of several constants."""
    ends: tuple[Real | None, Real | None] | None = None
    """The interval of one constant, whose ends are one object if it is a single value."""


def _simplest(low: Real | None, high: Real | None) -> Root:
    """Return a short rational between two numbers, and 1 or -1 if that is one."""
    short = (Root.rational(QQ(n)) for n in (1, -1, 0, 2, -2))
    inside = (r for r in short if (low is None or low < r) and (high is None or r < high))
    return next(inside, None) or Root.rational(between(low, high))


class Parting:
    """The cases of a curve with constants."""

    def __init__(self, statement: Statement, box: Box | None, steps: int) -> None:
        self.statement, self.box, self.steps = statement, box, steps
        self._member, self._cells = cache(self._new_member), cache(self._new_cells)
        self.stretches = cache(self._stretches)

    def _new_member(self, *values: Real) -> Member:
        own = dict(zip(self.statement.constants, values, strict=True))
        return Member(self.statement, self.box, self.steps, own)

    @cached_property
    def motions(self) -> list[Motion] | None:
        """What each constant does, if none does more than to move or to scale the curve."""
        with guarded_work():
            return motions_of(self.statement, self.box)

    @cached_property
    def projection(self) -> FamilyProjection | None:
        """The polynomials of a curve that is algebraic."""
        with suppress(NotAlgebraic, Unsolvable):
            return FamilyProjection(self.statement, self.box)
        return None

    def measures(self, kind: Kind | None) -> tuple[Measure, ...]:
        """Return those whose zeros must keep their pattern."""
        if kind is None:
            return (Measure.DY, Measure.BENDING) if is_function(self.statement) else ()
        if kind.measure is Measure.GAP and not self.is_rigid(kind):
            raise BadValue(
                f"the {kind.plural} of a family are not followed; ask one of its members, by subs()"
            )
        return () if kind.measure in (None, Measure.SPEED) else (kind.measure,)

    def is_rigid(self, kind: Kind | None) -> bool:
        """Return whether the constants only move and scale the points of a kind."""
        k = {Measure.X: 0, Measure.Y: 1}.get(kind.measure or Measure.GAP) if kind else None
        return self.motions is not None and all(
            m.is_scaling or k is None or not m.rates[k] for m in self.motions
        )

    def functions(self, measures: Sequence[Measure]) -> list[Expr]:
        """Return a function of a graph's abscissa for each measure."""
        if not is_function(self.statement) or has_cases(
            f := plain(_Y - self.statement.clauses[0].formulas[0])
        ):
            raise Undecided(
                "the curve is not algebraic, and its constants do more than to move or to scale it"
            )
        slope = derivative_of(f, _X)
        own = {
            Measure.X: _X,
            Measure.Y: f,
            Measure.DY: slope,
            Measure.BENDING: derivative_of(slope, _X),
        }
        return [own.get(measure, SR(1)) for measure in measures]

    def _of_graph(self, measures: Sequence[Measure]) -> Iterator[Expr]:
        """Solve the equations of its points for the constant. Yield the values at which a solution turns, ends or meets another."""
        (clause,), (name,) = self.statement.clauses, self.statement.constants
        (f,) = self.functions([Measure.Y])
        sides = box_relations(self.box or ())
        clause = clause._replace(
            formulas=(f, *self.functions(measures)),
            alternatives=tuple((*own, *sides) for own in clause.alternatives),
        ).mapped(lambda g: replaced(replaced(g, {_Y: f}), {constant_symbol(name): _Y}))
        f, *functions = clause.formulas
        # Where a zero meets a pole, there may be a hole.
        functions += [f] if any(edges_of(replaced(f, {_X: _Y, _Y: _X}))) or clause.parts else []
        try:
            layers = graphs_between(
                (self.statement.names[0], name),
                functions,
                (f, *clause.parts),
                clause.alternatives,
                Measure.DY,
            )
        except Unsolvable:
            raise Undecided(
                f"the equation of a special point cannot be solved for {name}"
            ) from None
        for layer in layers:
            limits = [
                own for g in layer.germs for own in (g.point, *map(g.limit, g.functions)) if own
            ]
            for (_, own), end, side in zip(
                (layer.stretches[0], layer.stretches[-1]), WHOLE_LINE, (1, -1), strict=True
            ):
                limits += [(None, limit_at(own[1], end, side))] if own else []
            if any(value is None for _, value in limits):
                raise Undecided(
                    f"the values of {name} at which the shape changes may be infinitely many"
                )
            yield from (value for _, value in limits if not is_infinite(value))

    @cached_property
    def _assumed(self) -> list[Polynomial]:
        """Polynomials in the constants, off whose zeros what is assumed of them stays true or false."""
        axes = {
            constant_symbol(name): coordinate_symbol(i)
            for i, name in enumerate(self.statement.constants)
        }
        clause = Clause((), None, False, (), self.statement.assumed).mapped(
            lambda f: replaced(f, axes)
        )
        try:
            return prime_factors(ZeroSet(clause, len(axes)).borders)
        except NotAlgebraic:
            raise Undecided(
                "a condition on the constants is not algebraic; give it with rational numbers"
            ) from None

    def _is_allowed(self, member: Member) -> bool:
        return self.statement.allows(
            {name: value.expression() for name, value in member.values.items()}
        )

    def _candidates(self, kind: Kind | None) -> list[Real]:
        """Return values of the only constant between which a shape, or the number of points of a kind, stays."""
        measures = self.measures(kind)
        if self.is_rigid(kind):
            return [ZERO for motion in self.motions or () if motion.is_scaling]
        if self.projection is not None:
            return [*self.projection.candidates(measures)]
        with limit_at_least("steps", self.steps), guarded_work(_SHARE):
            return [*map(Real.of, self._of_graph(measures))]

    def _new_cells(self, kinds: tuple[Kind | None, ...]) -> list[CaseStretch]:
        """Return the values of the only constant at which something may change, and the intervals between them."""
        (a,), values = map(constant_symbol, self.statement.constants), list[Real]()
        for f, _ in (relation for own in self.statement.assumed for relation in own):
            if f.is_polynomial(a) and f.degree(a) == 1:
                values.append(Real.of(-f.coefficient(a, 0) / f.coefficient(a, 1)))
            else:
                values += (root for own in self._assumed for root in roots_of(own))
        values = sorted({*values, *(value for kind in kinds for value in self._candidates(kind))})
        check_limit("cases", len(values), "the number of values at which the shape may change")
        cells = []
        for low, high in pairwise([None, *values, None]):
            cells += [CaseStretch([self._member(low)], (), (low, low))] if low else []
            cells.append(CaseStretch([self._member(_simplest(low, high))], (), (low, high)))
        return cells

    def beside(self, stretch: CaseStretch, member: Member) -> Member:
        """Return a member of an open case next to another, at long values at which no two formulas agree by chance."""
        low, high = stretch.ends or (None, None)
        for n in count(4):
            near = (
                bounds(v.ball(64 * n))[0] + QQ(1013 + 337 * i**2) / 211 / 4**n
                for i, v in enumerate(member.values.values())
            )
            values = [*map(Root.rational, near)]
            at = {
                constant_symbol(name): v.exact()
                for name, v in zip(member.values, values, strict=True)
            }
            is_inside = (low is None or low < values[0]) and (high is None or values[0] < high)
            if is_inside and all(QQ(f.subs(at)).sign() in signs for f, signs in stretch.relations):
                return self._member(*values)
        raise AssertionError

    def is_simple(self, member: Member) -> bool:
        """Return whether it has one simple singular point, in a field in which it would take long to sketch."""
        (value, *others), projection = member.values.values(), self.projection
        if (
            others
            or not value.is_algebraic()
            or value.root().polynomial.degree() <= _HIGHEST_CHEAP_FIELD
        ):
            return False
        return projection is not None and projection.is_simple(value)

    def _changes(self, before: Member, at: Member, after: Member, kind: Kind | None) -> bool:
        if kind is None and self.is_simple(at):
            return True
        return before.differs(after, kind) or before.differs(at, kind)

    def critical(self, kinds: tuple[Kind | None, ...]) -> list[Real]:
        """Return the values of the only constant at which the shape, or the number of points of a kind, changes."""
        cells, values = self._cells(kinds), list[Real]()
        for i in range(1, len(cells), 2):
            before, at, after = (cell.members[0] for cell in cells[i - 1 : i + 2])
            sides = [own for own in (before, after) if self._is_allowed(own)]
            if (
                sides
                and self._is_allowed(at)
                and any(self._changes(sides[0], at, sides[-1], kind) for kind in kinds)
            ):
                values += at.values.values()
        return values

    def _along_line(self, kinds: tuple[Kind | None, ...]) -> list[CaseStretch]:
        critical, stretches, goes_on = self.critical(kinds), list[CaseStretch](), False
        cells = self._cells(kinds)
        for i, cell in enumerate(cells):
            assert cell.ends is not None
            is_allowed = self._is_allowed(cell.members[0])
            # The end of what is assumed is a case of its own.
            is_inner = i % 2 == 0 or all(self._is_allowed(cells[i + j].members[0]) for j in (-1, 1))
            is_plain = is_allowed and is_inner and (i % 2 == 0 or cell.ends[0] not in critical)
            if is_plain and goes_on and (last := stretches.pop()).ends:
                cell = CaseStretch([*last.members, *cell.members], (), (last.ends[0], cell.ends[1]))
            stretches += [cell] if is_allowed else []
            goes_on = is_plain
        return stretches

    def _open_cases(self, kinds: tuple[Kind | None, ...]) -> list[CaseStretch]:
        """Return the open cases of several constants, each as the signs of some polynomials."""
        names = self.statement.constants
        ring, walls = private_ring(QQ, len(names)), list(self._assumed)
        if all(map(self.is_rigid, kinds)):
            walls += (ring.gen(names.index(m.constant)) for m in self.motions or () if m.is_scaling)
        elif self.projection is not None:
            own = self.projection.walls(
                [measure for kind in kinds for measure in self.measures(kind)]
            )
            walls += (ring(f(0, 0, *ring.gens())) for f in own)
        else:
            raise Undecided(
                "a curve that is not algebraic is followed in one constant; give the others values"
            )
        walls = prime_factors(walls)
        for _ in range(4):
            groups: dict[tuple[int, ...], list[Member]] = {}
            every = set()
            for point in open_cells(walls, ring.gens(), walls):
                values = [point[z] for z in ring.gens()]
                every.add(key := tuple(int(QQ(f(*values)).sign()) for f in walls))
                if self._is_allowed(member := self._member(*map(Root.rational, values))):
                    groups.setdefault(key, []).append(member)
            check_limit("cases", len(groups), "the number of cases")
            if not any(
                own[0].differs(m, kind)
                for own in groups.values()
                for m in own[1:]
                for kind in kinds
            ):
                break
            # By Thom's lemma, the signs of the derivatives tell the cells apart.
            levels = [(z, f) for z, own in projections(walls) for f in own]
            walls = prime_factors([*walls, *(g for z, f in levels for g in (f, f.derivative(z)))])
        else:
            raise Undecided("no conditions were found that tell the cases apart")
        cases = {
            tuple(frozenset({s}) for s in signs): own
            for signs, own in sorted(groups.items(), reverse=True)
        }
        for i in () if self.motions else reversed(range(len(walls))):
            for signs in [*cases]:
                twin = (*signs[:i], frozenset({-1}), *signs[i + 1 :])
                if (
                    signs[i] == {1}
                    and twin in cases
                    and not any(cases[signs][0].differs(cases[twin][0], k) for k in kinds)
                ):
                    cases[(*signs[:i], NONZERO, *signs[i + 1 :])] = cases.pop(signs) + cases.pop(
                        twin
                    )
        letters = [*map(constant_symbol, names)]
        return [
            CaseStretch(
                own,
                [
                    SignCondition(SR(walls[i](*letters)), signs[i])
                    for i in _needed(walls, signs, every)
                ],
            )
            for signs, own in cases.items()
        ]

    def _stretches(self, kind: Kind | None) -> list[CaseStretch]:
        """Return the cases on which the shape stays, and the number of points of a kind."""
        kinds = tuple(dict.fromkeys([None, kind]))
        return (
            self._along_line(kinds)
            if len(self.statement.constants) == 1
            else self._open_cases(kinds)
        )


def _needed(
    walls: Sequence[Polynomial], signs: Sequence[frozenset[int]], every: Collection[Sequence[int]]
) -> list[int]:
    """
    Return the indices of those conditions that do not follow from the others, given the signs in every open cell.

    A wall changes its sign at each smooth real zero, so only its singular points could hide in a case.
    """
    kept = [*range(len(walls))]
    for i in sorted(kept, key=lambda i: -walls[i].degree()):
        others, f = [j for j in kept if j != i], walls[i]
        met = {own[i] for own in every if all(own[j] in signs[j] for j in others)}
        if len(met) == 1 and met <= signs[i]:
            ring = f.parent()
            singular = ring.ideal([f, *f.gradient()]).saturation(
                ring.ideal([ring.prod(walls[j] for j in others)])
            )[0]
            kept = others if singular.reduce(ring.one()) == 0 else kept
    return kept

"""
Infinitely many poles at once.

The candidates solve ``v(s) == first + k*step``. The curve is expanded at the ``k``-th of them, with ``k``
as a letter, so an asymptote comes out as a formula in ``k``. The indices at which a coefficient of that
expansion vanishes are examined one by one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import inf, lcm
from typing import NamedTuple, TypeAlias

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Rational
from ..base.limits import check_limit
from ..base.refusals import NO_VALUE, Refusal, Undecided
from ..base.steps import spend
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose, is_finite
from ..coefficients.symbolic.identities import cancels
from ..coefficients.symbolic.letters import varies
from ..coefficients.symbolic.shortening import simplified
from ..curves.transcendental import PARAMETER
from ..expressions.calculus import replaced
from ..expressions.catalogue import ArithmeticProgression
from ..expressions.trees import (
    Same,
    as_rational,
    kind,
    length,
    parts_of,
    summands,
    symbols_in,
)
from ..places.place import Place
from ..univariate.expansion.elementary import PreparedArc
from ..univariate.zeros.indices import INDEX, Cut, Indices, Run, RunRegion, gathered
from ..univariate.zeros.solving import Progression, Solutions, Where
from .findings import Cause
from .formulas import AsymptoteFormula, are_alike, substituted
from .outcomes import both_sides, examine_point
from .sequences import PoleSequence

Truncate: TypeAlias = Callable[[Place], AsymptoteFormula]
_MOST_RUNS = 400


class Lattice(NamedTuple):
    """A progression, of which only some runs of indices are candidates."""

    progression: Progression
    runs: list[Run]


def _normal(progression: Progression) -> Progression:
    """Move the constant term and factor of the function over to its values, and make their step positive."""
    u, (first, step), where = progression
    terms = summands(u.expand())
    shortest = min(filter(varies, terms), key=lambda term: length(term / _constant_factor(term)))
    scale = _constant_factor(shortest)
    first = simplified((first - sum(t for t in terms if not varies(t))) / scale)
    step = simplified(step / scale)
    ball = enclose(step.subs(dict.fromkeys(symbols_in(step), QQ(11) / 7)), 64)
    sign = -1 if (ball.imag() if ball.real().contains_zero() else ball.real()) < 0 else 1
    v = SR(0).add(*(t / scale for t in terms if varies(t)))
    return Progression(v, ArithmeticProgression(first, sign * step), where)


def _constant_factor(term: Expr) -> Expr:
    return SR(1).mul(*(f for f in (parts_of(term) if kind(term) == "mul" else ()) if not varies(f)))


def _as_fraction(ratio: Expr) -> Rational | None:
    """Return a constant as a small fraction, if it is seen to be one."""
    spend(20)
    ball = enclose(ratio.subs(dict.fromkeys(symbols_in(ratio), QQ(11) / 7)), 64)
    if not is_finite(ball) or not abs(ball) < 10**6:
        return None
    guess = QQ(Fraction(float(ball.real().mid())).limit_denominator(60).as_integer_ratio())
    return guess if (ball - guess).contains_zero() and cancels(ratio - guess) else None


def lattices_of(progressions: Iterable[Progression]) -> list[Lattice]:
    """Join the progressions that may share points."""
    groups: list[tuple[Progression, list[tuple[Rational, Rational]]]] = []
    for new in map(_normal, progressions):
        for old, members in groups:
            if Same(new.u) != Same(old.u) or new.where is not old.where:
                continue
            parts = new.values.first - old.values.first, new.values.step
            offset, size = (_as_fraction(part / old.values.step) for part in parts)
            if offset is not None and size:
                members.append((offset, abs(size)))
                break
        else:
            groups.append((new, [(QQ(0), QQ(1))]))
    return [_lattice(*group) for group in groups]


def _lattice(progression: Progression, members: list[tuple[Rational, Rational]]) -> Lattice:
    first, step = progression.values
    unit = gcd([n for member in members for n in member])
    turns = sum(
        filter(None, map(as_rational, summands((first / (unit * step)).expand()))), QQ(0)
    ).floor()
    period = lcm(*(int(size / unit) for _, size in members))
    residues = {
        k % period
        for offset, size in members
        for k in range(
            int(offset / unit) + turns, int(offset / unit) + turns + period, int(size / unit)
        )
    }
    values = ArithmeticProgression((first - turns * unit * step).expand(), unit * step)
    return Lattice(
        progression._replace(values=values), [Run(period, int(r)) for r in sorted(residues)]
    )


class LatticeSurvey:
    """The examination of a lattice. It raises :class:`Undecided` if there is no formula."""

    def __init__(self, arc: PreparedArc, piece: int, lattice: Lattice, truncate: Truncate) -> None:
        self._arc, self._piece, self._truncate = arc, piece, truncate
        self._progression = lattice.progression
        self._groups: list[tuple[PoleSequence, list[Run]]] = []
        self._singles: list[int] = []
        self.leftover = Solutions(lattice.progression.where)
        """What must be examined as any other candidate is."""
        self._essential: dict[Same, list[Run]] = {}
        self.essential: list[Expr] = []
        """Formulas in ``INDEX`` for the essential singularities off the real line."""
        self.series: list[PoleSequence] = []
        pending = list(lattice.runs)
        for _ in range(_MOST_RUNS):
            try:
                for run in self._long_ones([pending.pop()]):
                    self._examine(run)
            except Cut as cut:
                pending += cut.runs
            if not pending:
                break
        else:
            raise Undecided("the poles could not be told apart")
        self._gather()

    def _equation(self, k: Expr | int) -> Expr:
        v, (first, step), _ = self._progression
        return v - first - k * step

    def _long_ones(self, runs: list[Run]) -> list[Run]:
        """Keep the members of the others, which are examined one by one."""
        self._singles += (k for run in runs if run.high - run.low < 3 for k in run.members())
        return [run for run in runs if run.high - run.low >= 3]

    def _examine(self, run: Run) -> None:
        j = (region := RunRegion(run)).j
        solutions = Solutions(self._progression.where).add(
            self._equation(run.modulus * j + run.residue)
        )
        if solutions.progressions or solutions.unsolved:
            raise Undecided("the poles have no formula")
        back, found, essential = {j: (INDEX - run.residue) / run.modulus}, [], []
        for point in solutions.points:
            if self._progression.where is not Where.COMPLEX and constants.imaginary_sign(point):
                continue
            outcomes = examine_point(self._arc, self._piece, both_sides(point))
            reasons = {reason for _, reason in outcomes.unresolved}
            if outcomes.without or any(r.cause is not Cause.OFF_THE_LINE for r in reasons):
                texts = (reason.text for reason in reasons)
                raise Undecided(min(texts, default="some of the poles have no asymptote"))
            point = simplified(point.subs(back))
            if reasons:
                essential.append(point)
            for place in outcomes.places:
                formula = substituted(self._truncate(place), back)
                found.append(
                    PoleSequence(
                        point, formula, Indices(0, 0, ()), bool(place.real_signs), self._piece
                    )
                )
        if not (stretches := self._long_ones(run.around(region.holes)[::-1])):
            return
        for point in essential:
            self._essential.setdefault(Same(point), []).append(Run(run.modulus, run.residue))
        for new in found:
            runs = next((runs for old, runs in self._groups if _is_same(old, new)), None)
            if runs is None:
                self._groups.append((new, runs := []))
            runs += stretches

    def _is_member(self, series: PoleSequence, k: int) -> bool:
        """Decide whether an index that was cut out follows a formula all the same."""
        try:
            point, formula = series.point_at(k), substituted(series.formula, {INDEX: SR(k)})
            if point.is_infinity() or not constants.is_zero(
                replaced(self._equation(k), {PARAMETER: point})
            ):
                return False
        except Refusal:
            raise
        except NO_VALUE:
            return False
        places = examine_point(self._arc, self._piece, both_sides(point)).places
        return any(
            are_alike(self._truncate(place), formula) and (place.real_signs or not series.is_real)
            for place in places
        )

    def _gather(self) -> None:
        for key, runs in self._essential.items():
            for factor, offset, _ in gathered(runs):
                point = key.expr.subs({INDEX: factor * INDEX + offset})
                self.essential.append(key.expr if factor == 1 else simplified(point))
        for k in self._singles:
            self.leftover.add(self._equation(k))
        for series, runs in self._groups:
            if not any(c.has(INDEX) for terms in series.formula for c in terms.values()):
                # One period tells all.
                firsts = [
                    next(Indices(run.low, run.high, ()).by_size()) * run.modulus + run.residue
                    for run in runs
                ]
                self.leftover.points += map(series.point_at, firsts)
                continue
            singles = [Run(1, 0, k, k) for k in self._singles if self._is_member(series, k)]
            for factor, offset, indices in gathered(runs + singles):
                rule = {INDEX: factor * INDEX + offset}
                moved = series._replace(
                    point=simplified(series.point.subs(rule)),
                    formula=substituted(series.formula, rule),
                    indices=indices,
                )
                if indices.high == inf:
                    self.series.append(moved)
                else:
                    check_limit("radius", indices.high - indices.low, "the number of poles")
                    self.leftover.points += map(moved.point_at, indices.by_size())


def _is_same(a: PoleSequence, b: PoleSequence) -> bool:
    return a.is_real == b.is_real and cancels(a.point - b.point) and are_alike(a.formula, b.formula)

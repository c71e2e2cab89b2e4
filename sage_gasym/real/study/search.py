"""
The zeros of a function on an open interval on which it is analytic.

A search remembers the factors that it was asked about. If each of them is periodic or has finitely many
zeros on the whole line, then what it found on a wide enough interval repeats for ever.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import filterfalse, pairwise
from math import ceil, floor
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Value
from ...base.refusals import Undecided
from ...base.steps import spend
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose, evaluator
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.kernels import kernels_of
from ...coefficients.symbolic.letters import varies
from ...coefficients.symbolic.plain_calls import in_plain_calls
from ...coefficients.symbolic.sealed import has_sealed
from ...curves.transcendental import PARAMETER, is_below, is_infinite
from ...expressions.calculus import derivative_of
from ...expressions.catalogue import ODD, ArithmeticProgression
from ...expressions.trees import Same, as_rational, kind, name_of, parts_of, rebuild, rewrite
from ...univariate.expansion.elementary import is_never_zero, linear_part
from ...univariate.expansion.one_sided import approach_to, one_sided_limit
from ...univariate.expansion.values import sine_and_cosine
from ...univariate.zeros.candidates import (
    DEFAULT_RADIUS,
    Singularities,
    distinct_points,
    rational_between,
)
from ...univariate.zeros.solving import Solutions, Where
from .formula import period_by_form, value_at
from .slopes import slope_of
from .waves import in_one_angle, other_forms

_STEPS_FOR_A_POINT = 60


class Endless(Undecided):
    """The zeros on an unbounded interval are infinitely many, or could not be bounded."""

    def __init__(self, message: str = "there may be infinitely many") -> None:
        super().__init__(message)


def as_float(value: Value) -> float:
    """Return a real number, or an infinity, in floating point."""
    return float(value) if is_infinite(value) else float(enclose(SR(value), 128).real().mid())


class Cell(NamedTuple):
    """An open interval. Neighbours share the very object that is their common end."""

    low: Value
    high: Value

    def is_bounded(self) -> bool:
        """Return whether both ends are finite."""
        return not (is_infinite(self.low) or is_infinite(self.high))

    def holds(self, t: Expr) -> bool:
        """Decide whether a real number lies inside."""
        return is_below(self.low, t) and is_below(t, self.high)

    def sample(self) -> Expr:
        """Return a number inside that is in no way special. It is rational, unless that would be too long."""
        try:
            t = SR(rational_between(*self))
        except Undecided:
            if self.is_bounded():
                t = (29 * self.low + 32 * self.high) / 61
            else:
                t = (self.high if is_infinite(self.low) else self.low) * 98 / 61
        if not self.holds(t):
            raise Undecided("two of its special points are too close to tell apart")
        return t

    def cut(self, points: Iterable[Expr]) -> list[Cell]:
        """Part it at some points inside, which are in order."""
        return [Cell(*ends) for ends in pairwise([self.low, *points, self.high])]


def _with_plain_arguments(t: Expr, part: Expr) -> Expr:
    """Take multiples of pi out of a wave, and out of an odd function the sign that its argument has at ``t``."""
    if not varies(part):
        return part
    if kind(part) in ODD and constants.real_sign(value_at(parts_of(part)[0], t)) < 0:
        return -rebuild(part, [-parts_of(part)[0]])
    if kind(part) not in ("sin", "cos"):
        return part
    return sine_and_cosine(parts_of(part)[0].expand())[kind(part) == "cos"]


def _ball_at(function: Expr, t: Expr, bits: int) -> Ball:
    return evaluator(function, bits)({name_of(PARAMETER): enclose(t, bits)})


def _cancels_near(function: Expr, t: Expr) -> bool:
    plain = rewrite(function, partial(_with_plain_arguments, t))
    if cancels(plain) or cancels(in_one_angle(plain)):
        return True
    return cancels(in_plain_calls(plain, PARAMETER, enclose(t, 128)))


def is_null(function: Expr, cell: Cell) -> bool:
    """Return whether an analytic function is proved to vanish on a whole cell."""
    if not varies(function):
        return constants.is_zero(function)
    t = cell.sample()
    if not _ball_at(function, t, 64).contains_zero():
        return False
    if cancels(function):
        return True
    if (value := value_at(function, t)) is None:
        return False
    if _cancels_near(function, t):
        return True
    return _cancels_near(slope_of(function), t) and constants.is_zero(value)


def factors_of(function: Expr) -> list[Expr]:
    """Return the factors of the numerator that vary."""
    kernels = kernels_of(function)
    return [f for f in (kernels.expression(p) for p, _ in kernels.factors) if varies(f)]


def _checked(search: Singularities) -> Singularities:
    if search.is_limited:
        raise Endless
    if search.problems:
        raise Undecided(search.problems[0][0].replace("{}", "a factor"))
    return search


def _closed_forms(factor: Expr) -> Solutions:
    """Solve a factor; if it is periodic, in that one of its forms which leaves nothing unsolved."""
    found = Solutions(Where.DOMAIN).add(factor)
    if found.unsolved and period_by_form([factor]) is not None:
        for form in other_forms(factor):
            other = Solutions(Where.DOMAIN).add(form)
            # The roots of a higher equation would be decimals inside an arcsine, and so no clearer.
            if not other.unsolved and not any(
                has_sealed(p.values.first) for p in other.progressions
            ):
                return other
    return found


class FactorSolver:
    """What is known of the zeros of some factors, whichever search has asked."""

    def __init__(self, bounds: tuple[Value, Value]) -> None:
        self._bounds = bounds
        self._solutions: dict[Same, Solutions] = {}
        self._isolated: dict[Same, list[tuple[Cell, list[Expr]]]] = {}
        self._extents: dict[Same, float | None] = {}

    def within(self, cell: Cell) -> FactorSolver:
        """Return one for a part of the line. It starts with what is known, and looks at no more than that part."""
        low, high = self._bounds
        part = FactorSolver((max(low, cell.low, key=as_float), min(high, cell.high, key=as_float)))
        part._solutions, part._isolated = dict(self._solutions), self._isolated
        return part

    def _is_solved_on_a_period(self, function: Expr) -> bool:
        period, (low, high) = period_by_form([function]), self._bounds
        return period is not None and as_float(period) < as_float(high) - as_float(low)

    def solutions(self, factor: Expr) -> Solutions:
        """Return the closed forms. A periodic equation that has none is solved on one period, if that fits."""
        if Same(factor) not in self._solutions:
            found = _closed_forms(factor)
            waves = Solutions(Where.DOMAIN)
            waves.unsolved = [*filter(self._is_solved_on_a_period, found.unsolved)]
            found.unsolved = [*filterfalse(self._is_solved_on_a_period, found.unsolved)]
            found.progressions += _checked(
                Singularities(QQ(DEFAULT_RADIUS)).add(waves)
            ).progressions
            found.points = [p for p in found.points if not constants.imaginary_sign(p)]
            self._solutions[Same(factor)] = found
        return self._solutions[Same(factor)]

    def isolated(self, function: Expr, cell: Cell) -> list[Expr]:
        """Return the zeros on a cell, and maybe on more, of a function that has no closed form for them."""
        known = self._isolated.setdefault(Same(function), [])
        for wider, zeros in known:
            if not is_below(cell.low, wider.low) and not is_below(wider.high, cell.high):
                return zeros
        length = ceil(as_float(cell.high) - as_float(cell.low)) if cell.is_bounded() else 0
        search = Singularities(QQ(max(DEFAULT_RADIUS, length // 2)))
        zeros = search.between(function, *cell)
        _checked(search)
        known.append((cell, zeros))
        return zeros

    def extent(self, factor: Expr) -> float | None:
        """Return a bound on all real zeros of a factor, if there is proved to be one."""
        if Same(factor) not in self._extents:
            search = Singularities(QQ(DEFAULT_RADIUS), self._bounds)
            search.add(Solutions(Where.DOMAIN).add(factor))
            is_open = search.is_limited or search.problems or search.progressions
            sizes = (abs(as_float(point)) for point in search.points)
            self._extents[Same(factor)] = None if is_open else max(sizes, default=0.0)
        return self._extents[Same(factor)]


class Search:
    """Zeros and signs, with a record of what they depended on."""

    def __init__(self, solver: FactorSolver) -> None:
        self._solver = solver
        self.factors: dict[Same, Expr] = {}
        self.has_steps = False
        """Whether it met the jumps of a floor or the turns of an inverse wave, after each of which a formula is another."""

    def note(self, function: Expr) -> list[Expr]:
        """Record the factors of a function, and return them."""
        factors = factors_of(function)
        self.factors.update((Same(factor), factor) for factor in factors)
        return factors

    def zeros(self, function: Expr, cell: Cell) -> list[Expr]:
        """Return points of a cell, in order, among which are all zeros of a function that is not null."""
        if is_never_zero(function):
            return []
        points = []
        for solutions in map(self._solver.solutions, self.note(function)):
            points += solutions.points
            for u, values, _ in solutions.progressions:
                points += self.members(u, values, cell)
            for unsolved in solutions.unsolved:
                points += self._solver.isolated(unsolved, cell)
        return in_order(filter(cell.holds, points))

    def signs(self, function: Expr, cell: Cell) -> list[tuple[Cell, int]]:
        """Cut a cell into parts on which a function keeps its sign; it is 0 only if it is so throughout."""
        if not varies(function):
            return [(cell, constants.real_sign(function))]
        if is_null(function, cell):
            return [(cell, 0)]
        return [(part, _sign(function, part)) for part in cell.cut(self.zeros(function, cell))]

    def _span(self, u: Expr, cell: Cell) -> list[Value]:
        """Return numbers between the least and the greatest of which a function stays on a cell."""
        slope = derivative_of(u, PARAMETER)
        turns = self.zeros(slope, cell) if varies(slope) and not is_null(slope, cell) else []
        values = [value_at(u, t) for t in turns]
        for end, side in (cell.low, 1), (cell.high, -1):
            limit = limit_at(u, end, side)
            if limit is None or is_infinite(limit):
                if is_infinite(end):
                    raise Endless
                raise Undecided(f"they crowd towards {as_float(end):.6g}")
            values.append(limit)
        return [value for value in values if value is not None]

    def members(self, u: Expr, values: ArithmeticProgression, cell: Cell) -> list[Expr]:
        """Return points among which are those of a cell at which ``u`` is a member of a progression."""
        first, step = values
        indices = [as_float((value - first) / step) for value in self._span(u, cell)]
        spend(_STEPS_FOR_A_POINT * int(min(max(indices) - min(indices), 10**9)))
        if max(map(abs, indices)) > 2**40:
            raise Undecided("they lie too far out to be counted")
        numbers = range(floor(min(indices)), ceil(max(indices)) + 1)
        targets = [first + k * step for k in numbers]
        slope = derivative_of(u, PARAMETER)
        if not varies(slope) and u.is_polynomial(PARAMETER):
            return [((target - u.subs({PARAMETER: 0})) / slope).expand() for target in targets]
        # Each equation is one of many, so its own zeros say nothing on the whole line.
        inner, points = Search(self._solver), []
        period, count = _steps_in_a_period(u, step)
        for k, target in zip(numbers, targets, strict=True):
            # The solutions of one period give those of all others, and so are seen to repeat.
            laps = k // count if count else 0
            gap = u - target + laps * count * step
            moved = Cell(*(t if is_infinite(t) else t - laps * period for t in cell))
            if not is_null(gap, moved):
                points += [t + laps * period for t in inner.zeros(gap, moved)]
        return points


def _steps_in_a_period(u: Expr, step: Expr) -> tuple[Expr, int]:
    """Return a period in which a line and a wave together rise by whole steps, and their number; or else zeros."""
    rate, rest = linear_part(u)
    if not rate.is_trivial_zero() and (period := period_by_form([rest])) is not None:
        if count := as_rational(rate * period / step):
            return period * count.denominator(), int(count.numerator())
    return SR(0), 0


def in_order(points: Iterable[Expr]) -> list[Expr]:
    """Sort real numbers, and drop repeats."""
    ordered = distinct_points(points)
    ordered.sort(key=lambda point: enclose(point, 256).real().mid())
    if not all(is_below(a, b) for a, b in pairwise(ordered)):
        raise Undecided("two of its special points are too close to tell apart")
    return ordered


def _sign(function: Expr, cell: Cell) -> int:
    t = cell.sample()
    for bits in 64, 1024:
        value = _ball_at(function, t, bits)
        if value.real().is_nonzero() and value.imag().contains_zero():
            return 1 if value.real() > 0 else -1
    raise Undecided(f"a sign near {as_float(t):.6g} was not found")


def limit_at(function: Expr, t: Value, side: int) -> Value | None:
    """Return the limit of a function that is analytic on a cell, as the parameter leaves it on a side of ``t``."""
    if is_infinite(t):
        return one_sided_limit(approach_to(t, -side), function)
    # Such a function is made of continuous ones, so it is continuous wherever it has a value.
    value = value_at(function, t)
    return one_sided_limit(approach_to(t, side), function) if value is None else value

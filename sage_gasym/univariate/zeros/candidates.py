"""
The finite values of the parameter at which a curve may be unbounded.

They are the complex zeros of denominators, and the real zeros of the arguments of logarithms. The
list may hold too many, since each is expanded afterwards, but whatever it may lack is noted.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise, product
from math import ceil

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational, Value
from ...base.limits import limit_of
from ...base.refusals import Undecided
from ...base.steps import Share, allowance, spend, unmetered
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose, evaluator
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.letters import NeedsValue, varies
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import PARAMETER, WHOLE_LINE, is_below, is_infinite
from ...expressions.catalogue import FUNCTIONS, ArithmeticProgression, operands_of
from ...expressions.trees import (
    I,
    Same,
    as_rational,
    kind,
    length,
    name_of,
    parts_of,
    prints_as_decimal,
    subexpressions,
    symbols_in,
)
from ..expansion.elementary import guards_of, is_never_negative, is_real_valued, period_of
from .bisection import Bisection
from .isolation import Isolation
from .solving import Progression, Solutions, Where
from .tails import Tail
from .taylor import is_tame

DEFAULT_RADIUS = 10

_TOO_LONG = "a point there is too large, or too close to another, to be written as a fraction"


class Singularities:
    """A search, and what it found. The radius counts only where there is no other way."""

    def __init__(self, radius: Rational, bounds: tuple[Value, Value] = WHOLE_LINE) -> None:
        self.radius, self._bounds = radius, bounds
        self.points: list[Expr] = []
        self.progressions: list[Progression] = []
        self.is_limited = False
        """Whether there may be more beyond the radius."""
        self.has_all_real = False
        """Whether a search of the real line found all that is there, whatever this one lacks."""
        self.problems: list[tuple[str, Expr]] = []
        """Sentences that say what is missing, each with the function that belongs in its braces."""
        self._asked: set[tuple[Same, Where]] = set()

    @property
    def scale(self) -> float:
        """How much more work the radius calls for than the usual one."""
        return max(1.0, float(self.radius) / DEFAULT_RADIUS - 1e-9) ** 2

    def is_within(self, point: Expr) -> bool:
        """Return whether a point lies in the disc; one on its edge does."""
        return not abs(enclose(point, 256)) > self.radius

    @contextmanager
    def _noting_failure(self, part: Expr) -> Iterator[None]:
        try:
            yield
        except Undecided as reason:
            self.problems.append((f"the poles of {{}} were not found: {reason}", part))

    def note_missing(self, u: Expr, reason: Undecided) -> None:
        """Say that a progression in ``u`` was not followed to its end."""
        self.problems.append((f"not all poles that come from {{}} were found: {reason}", u))

    def add_poles(
        self, formulas: Iterable[Expr], where: Where, edges: bool = False
    ) -> Singularities:
        """Add the points at which a part may be unbounded; with ``edges``, where it is not analytic."""
        parts = dict.fromkeys(Same(p) for f in formulas for p in subexpressions(f) if varies(p))
        solved = []
        for part in (key.expr for key in parts):
            is_mild = where is Where.COMPLEX and kind(part) in ("log", "arctan")
            with self._noting_failure(part):
                _solve_part(part, solutions := Solutions(Where.REAL if is_mild else where), edges)
                solved.append((part, solutions))
        # Closed forms come first, since isolating may use up the steps.
        for part, solutions in sorted(solved, key=lambda pair: bool(pair[1].unsolved)):
            with self._noting_failure(part):
                self.add(solutions)
        return self

    def add(self, solutions: Solutions) -> Singularities:
        """Add some solutions, and isolate those that have no closed form."""
        where = solutions.where
        self.points += [
            p for p in solutions.points if where is Where.COMPLEX or not constants.imaginary_sign(p)
        ]
        self.progressions += solutions.progressions
        for function in solutions.unsolved:
            if len(symbols_in(function)) > 1:
                raise NeedsValue(function)
            if any(kind(part) == "floor" and varies(part) for part in subexpressions(function)):
                raise Undecided("it has jumps")
            if (Same(function), where) not in self._asked:
                self._asked.add((Same(function), where))
                if where is Where.DOMAIN or (where is Where.REAL and is_real_valued(function)):
                    self._on_the_line(function)
                else:
                    self._in_the_disc(function, where)
        return self

    def add_members(self, progression: Progression) -> None:
        """Add the solutions of a progression within the radius."""
        u, (first, step), where = progression
        self.is_limited = True
        field, value = ComplexBallField(53), evaluator(u, 53)
        offsets = [self.radius * QQ((k, 8)) for k in range(-7, 8, 2)]
        if where is Where.COMPLEX:
            boxes = [field(*z).add_error(self.radius / 8) for z in product(offsets, repeat=2)]
        else:
            boxes = [field(field.base()(x).add_error(self.radius / 8)) for x in offsets]
        start, stride = enclose(first, 53), enclose(step, 53)
        indices = [(value({name_of(PARAMETER): box}) - start) / stride for box in boxes]
        reach = max(float(abs(b).upper()) if abs(b) < 10**9 else float("inf") for b in indices)
        if reach > 10 * self.radius + 100:
            reach = 5
            self.problems.append(
                ("where {} is large, poles may crowd; only the first were examined", u)
            )
        known = len(self.points)
        try:
            for j in sorted(range(-ceil(reach), ceil(reach) + 1), key=abs):
                self.add(solutions := Solutions(where).add(u - first - j * step))
                # Each root with no formula took an exact field of its own.
                starts = (subexpressions(p.values.first) for p in solutions.progressions)
                spend(1000 * sum(any(map(prints_as_decimal, parts)) for parts in starts))
        finally:
            with unmetered():
                self.points[known:] = filter(self.is_within, self.points[known:])

    def listed(self) -> list[Expr]:
        """Return the points, with the members of the progressions that lie within the radius."""
        while self.progressions:
            self.add_members(self.progressions.pop())
        return distinct_points(self.points)

    def _note_failures(self, function: Expr, failures: Sequence[complex]) -> None:
        if failures:
            z = min(failures, key=abs)
            place = f"{round(z.real, 4) + 0:g}" + (
                f" {'+' if z.imag > 0 else '-'} {abs(z.imag):.4f}*I" if abs(z.imag) > 1e-4 else ""
            )
            self.problems.append(
                (f"the zeros of {{}} were not all isolated, as near {place}", function)
            )

    def _in_the_disc(self, function: Expr, where: Where) -> None:
        self.is_limited = True
        with allowance(Share.DISC * self.scale):
            isolation = Isolation(function, float(self.radius))
        self._note_failures(function, isolation.failures)
        zeros = filter(self.is_within, isolation.zeros)
        self.points += [
            z for z in zeros if where is Where.COMPLEX or not constants.imaginary_sign(z)
        ]

    def _on_the_line(self, function: Expr) -> None:
        """Isolate the real zeros between the points at which the function is not analytic."""
        period = period_of([function])
        low, high = (SR(-1) / 7, abs(period) - SR(1) / 11) if period is not None else self._bounds
        sizes = [
            abs(enclose(end, 64)).upper().ceil() for end in (low, high) if not is_infinite(end)
        ]
        inner = Singularities(max(sizes) if len(sizes) == 2 else self.radius, (low, high))
        breaks = inner.add_poles([function], Where.DOMAIN, edges=True).listed()
        self.problems += inner.problems
        if inner.is_limited and len(sizes) < 2:
            self.is_limited = True
            low = SR(-self.radius) if is_infinite(low) else low
            high = SR(self.radius) if is_infinite(high) else high
        breaks = [p for p in breaks if is_below(low, p) and is_below(p, high)]
        zeros = list(breaks)
        for a, b in pairwise([low, *breaks, high] if is_below(low, high) else []):
            zeros += self.between(function, a, b)
        if period is None:
            self.points += [*zeros, *(end for end in self._bounds if not is_infinite(end))]
        else:
            zeros = [z for z in zeros if is_below(z, low + abs(period))]
            self.progressions += [
                Progression(PARAMETER, ArithmeticProgression(z, period), Where.DOMAIN)
                for z in zeros
            ]

    def between(self, function: Expr, low: Value, high: Value) -> list[Expr]:
        """Isolate the zeros on an open interval on which a function is analytic."""
        start = rational_between(low, high)
        point = {name_of(PARAMETER): ComplexBallField(256)(start)}
        if any(evaluator(guard.function, 256)(point).real() < 0 for guard in guards_of(function)):
            return []
        # The work on a function without waves is known to end.
        ends, scale = [], Share.WHEN_TAME if is_tame(function) else 1
        for value, towards in (low, -1), (high, 1):
            side = towards if is_infinite(value) else -towards
            try:
                with allowance(Share.TAIL * scale):
                    ends.append(Tail(value, side, start).start_for(function))
            except Undecided:
                if is_infinite(value):
                    self.is_limited = True
                    ends.append(side * max(self.radius, side * start))
                else:
                    near = _beside(value, side, 64)
                    if near is None:
                        raise
                    ends.append(near + (start - near) / 2**24)
                    self._note_failures(function, [complex(near)])
        with allowance(Share.INTERVAL * self.scale * scale):
            bisection = Bisection(function, *ends)
        self._note_failures(function, bisection.failures)
        return bisection.zeros


def _beside(value: Value, side: int, bits: int) -> Rational:
    """
    Return a rational next to a real value, and not on the other side of it.

    One with too many digits gives way to a shorter one further to that side, or to ``None`` past the largest.
    """
    if is_infinite(value):
        return None
    ball = side * enclose(value, bits).real()
    largest = ball.parent()(2) ** (3 * limit_of("digits"))
    if ball < -largest:
        return None
    if not ball < largest:
        raise Undecided(_TOO_LONG)
    if abs(ball) < 1 / largest:
        return QQ(0) if ball <= 0 else side * QQ(2) ** -bits
    return side * ball.upper().exact_rational()


def rational_between(low: Value, high: Value) -> Rational:
    """Return a rational between two values that is unlikely to be a zero of anything."""
    for bits in 256, 2048, 16384:
        a, b = _beside(low, 1, bits), _beside(high, -1, bits)
        if a is None or b is None or a < b:
            break
    else:
        raise Undecided(_TOO_LONG)
    if b is None:
        return QQ(5) / 61 if a is None else a.ceil() + QQ(37) / 61
    if a is None:
        return b.floor() - QQ(37) / 61
    unit = QQ(2) ** ((b - a).numerator().nbits() - (b - a).denominator().nbits() - 12)
    return ((29 * a + 32 * b) / 61 / unit).round() * unit + unit / 61


def _solve_part(part: Expr, solutions: Solutions, edges: bool) -> None:
    name, operands = kind(part), parts_of(part)
    if name in ("leaf", "add", "mul"):
        return
    if name == "pow":
        exponent = as_rational(operands[1]) or QQ(0)
        solutions.add(
            operands[0] if exponent <= 0 or (edges and not exponent.is_integer()) else SR(1)
        )
        return
    if name not in FUNCTIONS or FUNCTIONS[name].rule is not None:
        raise Undecided(f"the function {name} is not supported")
    *orders, u = operands_of(part)
    if name == "log" or (edges and name in ("abs", "odd_root")):
        solutions.add(u)
    if name == "arctan" and solutions.where is not Where.DOMAIN and not is_real_valued(u):
        solutions.add(u - I).add(u + I)
    for edge in FUNCTIONS[name].domain(*orders, u) if edges else ():
        solutions.add(edge)
    for pole in FUNCTIONS[name].poles(*orders):
        if not isinstance(pole, ArithmeticProgression):
            solutions.add(u - pole)
        elif solutions.is_real(u) and is_never_negative(u):
            solutions.add(u)
        else:
            solutions.add_progression(u, pole)


def distinct_points(points: Iterable[Expr]) -> list[Expr]:
    """Drop repeats, keeping the shortest form, and sort by real and imaginary part."""

    def are_one(p: Expr, q: Expr) -> bool:
        return cancels(p - q) if symbols_in(p - q) else constants.is_zero(p - q)

    if len(forms := [*map(simplified, points)]) < 2:
        return forms
    kept: list[tuple[complex, Expr]] = []
    for point in sorted(forms, key=length):
        z = complex(enclose(point, 128))
        with suppress(Undecided):
            if any(abs(z - w) <= 1e-9 * (1 + abs(z)) and are_one(point, p) for w, p in kept):
                continue
        kept.append((z, point))
    return [point for _, point in sorted(kept, key=lambda pair: (pair[0].real, pair[0].imag))]

"""
Drawing an arc that is given by formulas in a parameter.

An interval of the parameter is halved until its points are proved to miss the window, or to follow a polynomial,
or to stay in a box that is thinner than a pixel. No interval decides at a hole such as that of ``sin(t)/t``; the last
sliver beside it is bridged to the exact limit. What is left when the work is used up is shown as undecided.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from heapq import heappop, heappush
from itertools import count, product
from math import inf, log2
from typing import NamedTuple, TypeAlias

import numpy as np
from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ..base.aliases import Array, Ball, Expr, Rational, Value
from ..base.refusals import Refusal, Undecided
from ..coefficients.symbolic.enclosures import enclose, is_finite
from ..coefficients.symbolic.sealed import sealed
from ..curves.transcendental import PARAMETER, Piece, is_infinite
from ..expressions.trees import (
    PI,
    integer_exponent,
    kind,
    kinds_in,
    parts_of,
    rewrite,
    subexpressions,
    symbols_in,
)
from ..real.intervals import IntervalFormula, RealInterval
from ..real.numbers import bounds
from ..real.paths import FloatPoint, moderate
from ..real.study.formula import period_by_form
from ..real.study.germ import without_squared_sines
from ..real.study.study import guarded_work
from ..univariate.expansion.approach import Approach
from ..univariate.expansion.elementary import prepared
from ..univariate.expansion.one_sided import one_sided_limit
from ..univariate.zeros.candidates import Singularities
from ..univariate.zeros.ranges import Ranges
from ..univariate.zeros.solving import Where
from .arcs import halfway
from .interpolation import Continuation, centred, continuation, interpolant
from .paper import FAR, PIXEL, Ink, Paper, bulge, is_hidden
from .polylines import distances, joined

_Ends: TypeAlias = tuple[Rational, Rational]
"""An interval of the parameter; ``None`` stands for an infinity."""
_MOST_STEPS, _MOST_ON_A_TAIL = 8000, 500
SLIVER = 2.0**-20
"""The part of the window, or of a unit of the parameter, that may be bridged to a limit."""
_DEEPEST = 400
_MOST_CHORDS = 600
_PROBES = 24
_WAVES = re.compile("sin|cos|floor|gamma|psi|(sin|cos)_integral|bessel_[JY]|airy.*|fresnel.*")
_WIDEST_SEARCH = 1000


def _undivided(part: Expr) -> Expr:
    """Write ``e^u/(a + b)`` as ``1/(a e^-u + b e^-u)``, in which intervals see what cancels."""
    factors = parts_of(part) if kind(part) == "mul" else ()
    tops = [f for f in factors if kind(f) == "exp"]
    for bottom in (f for f in factors if tops and integer_exponent(f) == -1):
        if kind(whole := parts_of(bottom)[0]) == "add" and whole.has(tops[0]):
            rate = (-parts_of(tops[0])[0]).exp()
            return part * rate * whole / sum(term * rate for term in parts_of(whole))
    return part


class FormulaArc:
    """Some coordinates of a piece of a curve, in the real reading."""

    def __init__(self, piece: Piece, shown: Sequence[int]) -> None:
        self.arc, self.shown = prepared(piece, True), shown
        self.functions = [rewrite(sealed(piece.functions[k]), _undivided) for k in shown]
        self.running = next((k for k, f in enumerate(self.functions) if f.is_symbol()), None)
        """The coordinate that is the parameter, if one is."""
        self.continued = cache(self._continued)
        self.real = cache(lambda bits: [IntervalFormula(f, bits) for f in self.functions])
        self._guards = cache(self._compiled_guards)
        self.breaks = cache(self._breaks)

    def _continued(self, bits: int) -> list[Continuation]:
        return [continuation(f, bits) for f in self.functions]

    def _compiled_guards(self, bits: int) -> list[tuple[IntervalFormula, Continuation, bool]]:
        return [
            (IntervalFormula(f, bits), centred(f, bits), is_strict)
            for f, is_strict in self.arc.conditions
        ]

    @cached_property
    def period(self) -> Expr | None:
        """A period of all that is shown."""
        if self.running is not None or not any(map(symbols_in, self.functions)):
            return None
        # The bounds are conditions too, but past a period they add no point.
        own = self.arc.conditions[sum(not is_infinite(end) for end in self.arc.bounds) :]
        return period_by_form([*self.functions, *(c.function for c in own)])

    @cached_property
    def square(self) -> IntervalFormula | None:
        """The square of the distance from the origin, if the waves of a spiral cancel in it."""
        if self.running is not None or not kinds_in(sum(self.functions)) >= {"sin", "cos"}:
            return None
        radius = self.functions[0] / PARAMETER.cos()
        is_polar = (
            len(self.shown) == 2
            and (radius * PARAMETER.sin() - self.functions[1]).is_trivial_zero()
        )
        total = radius**2 if is_polar else without_squared_sines(sum(f**2 for f in self.functions))
        return IntervalFormula(total, 64)

    def is_defined(self, t: RealInterval) -> bool | None:
        """Return whether the conditions hold throughout an interval, or nowhere; else ``None``."""
        bits, holds = t.precision(), True
        for formula, closer, is_strict in self._guards(bits):
            values, is_whole = formula(t)
            if len(values) == 1 and values[0].contains_zero() and t.absolute_diameter() < inf:
                if is_whole and is_finite(ball := closer(ComplexBallField(bits)(t))):
                    values = values if ball.real().contains_zero() else [t.parent()(ball.real())]
            if all(z.upper() <= 0 if is_strict else z.upper() < 0 for z in values):
                return False
            holds &= is_whole and all(
                z.lower() > 0 if is_strict else z.lower() >= 0 for z in values
            )
        return True if holds else None

    def values(
        self, formula: IntervalFormula, t: RealInterval, ends: _Ends
    ) -> tuple[list[RealInterval], bool]:
        """Enclose a formula on an interval. On a tail, the orders of its terms tell more."""
        (values, is_whole), (low, high) = formula(t), ends
        if is_whole and (low is None) != (high is None):
            end, side, last = (Infinity, 1, low) if high is None else (-Infinity, -1, high)
            with suppress(Refusal):
                bound = t.parent()(Ranges(end, side).beyond(formula.formula, last).over(0))
                values = [z.intersection(bound) if z.overlaps(bound) else z for z in values]
        return values, is_whole

    @cached_property
    def has_waves(self) -> bool:
        """Whether it may turn for ever."""
        parts = (part for f in self.functions for part in subexpressions(f))
        return any(_WAVES.fullmatch(kind(part)) and symbols_in(part) for part in parts)

    def enclose(self, t: Rational | Ball, bits: int) -> list[Ball]:
        """Enclose the point at a value at which the formulas have one."""
        at, field = RealIntervalField(bits)(t), RealBallField(bits)
        values = (formula(at) for formula in self.real(bits))
        return [field(own[0]) if len(own) == 1 else field(0) ** -1 for own, _ in values]

    def enclose_at(self, t: Expr, bits: int) -> list[Ball]:
        """Do the same at a symbolic constant."""
        return self.enclose(enclose(t, bits).real(), bits)

    def estimate(self, t: Rational) -> FloatPoint | None:
        """Return about the point at a value, if there is one."""
        if not self.is_defined(RealIntervalField(128)(t)):
            return None
        for bits in 128, 1024:
            balls = self.enclose(t, bits)
            if all(z.accuracy() > 40 or z.rad() < 1e-30 for z in balls):
                return moderate([0.0 if z.contains_zero() else float(z.mid()) for z in balls])
        return None

    def _breaks(self, radius: int) -> list[Expr]:
        """Return the poles and edges that are found within a distance from 0."""
        with suppress(Undecided), guarded_work():
            search = Singularities(QQ(radius), self.arc.bounds)
            found = search.add_poles(self.arc.functions, Where.DOMAIN, edges=True).listed()
            return [t for t in found if abs(enclose(t, 64)) < 10**100]
        return []

    def is_regular(self, t: RealInterval) -> bool:
        """Return whether the arc is proved to be there, and continuous, throughout an interval."""
        return bool(self.is_defined(t)) and all(f(t)[1] for f in self.real(t.precision()))

    def break_in(self, low: Rational, high: Rational) -> Expr | None:
        """Return the exact value in a short interval at which the formulas break down, if one is found."""
        field = RealIntervalField(512)
        cell = field(low, high)

        def candidates() -> Iterator[Expr]:
            yield SR(cell.simplest_rational())
            yield PI * (cell / field.pi()).simplest_rational()
            if (size := max(-low, high)) < _WIDEST_SEARCH:
                yield from self.breaks(10 ** int(size.ceil().ndigits()))

        for value in candidates():
            t = field(enclose(value, 512).real())
            if t in cell and not self.is_regular(t):
                return value
        return None


class _Stretch(NamedTuple):
    """A polyline, with the value of the parameter at which it starts."""

    start: Rational
    points: Array


class _Tracing:
    """The work on one arc for one window."""

    def __init__(self, arc: FormulaArc, paper: Paper) -> None:
        self._arc, self._paper = arc, paper
        self.stretches, self.doubts = list[_Stretch](), list[Array]()
        self._on_paper = cache(self._mapped_functions)
        self._limits: dict[tuple[str, int], list[FloatPoint] | None] = {}
        self._strokes: dict[tuple[float, ...], tuple[float, float]] = {}
        """For some thin strips of the paper, the interval along which each is inked."""
        self.steps, self.cells = 0, set[_Ends]()
        """The work done, and the settled intervals that may give points in the window."""
        self._farthest = sum(max(-low, high) ** 2 for low, high in paper.box)

    def _mapped_functions(self, bits: int) -> list[Continuation]:
        def mapped(k: int, function: Continuation, z: Ball) -> Ball:
            value = function(z)
            is_cut = self._paper.is_log[k] and not value.real() > 0
            return value.parent()(0) ** -1 if is_cut else self._paper.mapped(k, value)

        return [partial(mapped, k, f) for k, f in enumerate(self._arc.continued(bits))]

    def _seen(self, k: int, values: list[RealInterval]) -> list[tuple[float, float]]:
        """Return the parts of an axis that some intervals cover."""
        (low, high), parts = self._paper.box[k], []
        for z in values:
            if z.overlaps(side := z.parent()(low, high)):
                own = self._paper.mapped(k, z.intersection(side))
                parts.append((float(own.lower()), float(own.upper())))
        return parts

    def _place(self, t: Rational) -> FloatPoint:
        return self._paper.place(partial(self._arc.enclose, t))

    def _bits(self, ends: _Ends) -> int:
        low, high = ends
        if low is None or high is None:
            return self._paper.bits
        fineness = int((max(-low, high) / (high - low)).ceil().nbits())
        return max(self._paper.bits, 64 * (2 + fineness // 64))

    def _by_polynomial(self, low: Rational, high: Rational, bits: int) -> bool:
        if (found := interpolant(self._on_paper, low, high, bits, PIXEL / 20)) is None:
            return False
        middle, reach = found.coefficients[0], found.reach()
        if is_hidden(middle - reach, middle + reach):
            return True
        if (chords := found.chords(PIXEL / 20)) > _MOST_CHORDS:
            return False
        self.stretches.append(_Stretch(low, found.polyline(chords)))
        return True

    def _by_box(self, ends: _Ends, box: Array, is_regular: bool) -> bool:
        """Settle a thin box by a stroke that spans it: one drawn before, or one between points of a continuous arc."""
        sides, (low, high) = box[1] - box[0], ends
        *thin, k = np.argsort(sides)
        if sides[thin].max() > PIXEL / 4:
            return False
        key = k, *np.floor(box[0, thin] / (PIXEL / 4))

        def is_spanned() -> bool:
            least, most = self._strokes.get(key, (inf, -inf))
            return bool(least < box[0, k] + PIXEL / 2 and box[1, k] - PIXEL / 2 < most)

        is_short = sides[k] < PIXEL / 2
        if not is_regular or low is None or high is None or (is_spanned() and not is_short):
            return is_spanned()
        for probes in (1,) if is_short else (1, _PROBES):
            self.steps += probes // 6
            try:
                points = np.array(
                    [self._place(low + (high - low) * j / probes) for j in range(probes + 1)]
                )
            except Undecided:
                return False
            if np.ptp(points[:, thin], axis=0).max() > PIXEL / 4:
                return False
            own, (least, most) = points[:, k], self._strokes.get(key, (inf, -inf))
            if is_short or own.min() < least or most < own.max():
                self.stretches.append(
                    _Stretch(low, points[sorted({0, own.argmin(), own.argmax(), probes})])
                )
                is_linked = own.min() <= most and least <= own.max()
                span = [*own, *([least, most] if is_linked else [])]
                self._strokes[key] = min(span), max(span)
            if is_short or is_spanned():
                return True
        return False

    def _limit(self, value: Value, side: int) -> list[FloatPoint] | None:
        """Return the place that the arc tends to, or no place if it does not come that way."""
        if (key := (str(value), side)) not in self._limits:
            self._limits[key] = None
            with suppress(Refusal), guarded_work():
                approach = Approach(self._arc.arc, value, side)
                if not approach.is_inside:
                    self._limits[key] = []
                    return []
                functions = self._arc.arc.functions
                limits = [one_sided_limit(approach, functions[k]) for k in self._arc.shown]
                if all(c is not None for c in limits):
                    finite = [SR(1) if is_infinite(c) else SR(c) for c in limits]
                    place = self._paper.place(
                        lambda bits: [enclose(c, bits).real() for c in finite]
                    )
                    pairs = zip(limits, place, strict=True)
                    self._limits[key] = [
                        tuple(
                            p if not is_infinite(c) else FAR if c is Infinity else -FAR
                            for c, p in pairs
                        )
                    ]
        return self._limits[key]

    def _by_limits(self, ends: _Ends) -> bool:
        """Bridge a sliver at a break, or a far tail, where the limit is in line with the last point."""
        low, high = ends
        value: Value
        if low is None or high is None:
            value, sides = (-Infinity, [(high, -1)]) if low is None else (Infinity, [(low, 1)])
        elif (value := self._arc.break_in(low, high)) is None:
            return False
        else:
            sides = [(t, s) for t, s in ((low, -1), (high, 1)) if not (value - t).is_trivial_zero()]
        found = []
        for t, side in sides:
            if (limit := self._limit(value, side)) is None:
                return False
            if self._arc.is_defined(RealIntervalField(self._bits(ends))(t)) is not bool(limit):
                return False
            for far in limit:
                try:
                    near = self._place(t)
                except Undecided:
                    return False
                if not is_hidden(near, far) and bulge(near, far) > PIXEL / 2:
                    return False
                is_first = low is not None and t == low
                start = t if is_first or low is None else (low + t) / 2
                found.append(
                    _Stretch(
                        start - (low is None), np.array([near, far] if is_first else [far, near])
                    )
                )
        self.stretches += found
        return True

    def _is_sliver(self, ends: _Ends, box: Array) -> bool:
        low, high = ends
        if low is None or high is None:
            return low is not high and bool(abs(high if low is None else low) * SLIVER > 1)
        k = self._arc.running
        return bool((high - low if k is None else box[1, k] - box[0, k]) < SLIVER)

    def _in_ring(self, box: Array, squares: list[RealInterval]) -> list[Array]:
        """Return small boxes that cover the points of a box whose squared distance from 0 is in some intervals."""
        if len(box[0]) > 2 or any(self._paper.origin):
            return [box]
        edges = [np.linspace(*side, 2 + int((side[1] - side[0]) / (2 * PIXEL))) for side in box.T]
        least, most = [], []
        for k, own in enumerate(edges):
            ends = self._paper.coordinates(np.outer(own, [1, 1]))[:, k]
            least.append(np.clip(0, ends[:-1], ends[1:]) ** 2 * (1 - 1e-9))
            most.append(np.maximum(-ends[:-1], ends[1:]) ** 2 * (1 + 1e-9))
        low, high = min(float(z.lower()) for z in squares), max(float(z.upper()) for z in squares)
        meets = (np.add.outer(*least) <= high) & (np.add.outer(*most) >= low)
        return [
            np.array([[edges[0][i], edges[1][a]], [edges[0][i + 1], edges[1][b]]])
            for i, column in enumerate(meets)
            for a, b in np.flatnonzero(np.diff(column, prepend=False, append=False)).reshape(-1, 2)
        ]

    def examine(self, ends: _Ends, is_last: bool) -> float | None:
        """Settle an interval, or else return the area in which its points may lie."""
        (low, high), bits, arc = ends, self._bits(ends), self._arc
        self.steps += 1
        t = RealIntervalField(bits)(
            -Infinity if low is None else low, Infinity if high is None else high
        )
        if (is_defined := arc.is_defined(t)) is False:
            return None
        values = [arc.values(formula, t, ends) for formula in arc.real(bits)]
        parts = [self._seen(k, own) for k, (own, _) in enumerate(values)]
        if not all(parts):
            return None
        squares = arc.values(arc.square, RealIntervalField(64)(t), ends)[0] if arc.square else []
        if squares and all(z > self._farthest for z in squares):
            return None
        self.cells.add(ends)
        boxes = [np.transpose(sides) for sides in product(*parts)]
        box = np.array([np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))])
        is_regular = bool(is_defined) and all(is_whole for _, is_whole in values)
        is_smooth = is_defined and low is not None and high is not None and not is_last
        if is_smooth and self._by_polynomial(low, high, bits):
            return None
        if self._by_box(ends, box, is_regular and not is_last):
            return None
        is_tiny = all((own[1] - own[0]).max() < PIXEL / 4 for own in boxes)
        if not (is_tiny or is_last) and self._is_sliver(ends, box):
            if (not is_regular or low is None or high is None) and self._by_limits(ends):
                return None
        if is_tiny or is_last:
            self.doubts += self._in_ring(box, squares) if squares and not is_tiny else boxes
            return None
        self.cells.remove(ends)
        return float(np.prod(box[1] - box[0] + PIXEL))


def _halves(ends: _Ends) -> tuple[_Ends, _Ends]:
    low, high = ends
    if low is None or high is None:
        last = QQ(0) if low is high else high if low is None else low
        middle = last if low is high else last + (1 + abs(last)) * (-1 if low is None else 1)
    elif low < 0 < high:
        middle = QQ(0)  # Most breaks are there, and intervals tell more of one at their end.
    elif low > 0 and high > 2**8 * low:
        middle = low * 2 ** (int((high / low).floor().nbits()) // 2)
    else:
        middle = halfway(low, high)
    return (low, middle), (middle, high)


def parameter_range(arc: FormulaArc, paper: Paper | None = None) -> _Ends:
    """Return an interval of the parameter that gives all the points, or all in a window."""
    if arc.running is not None and paper is not None:
        return paper.box[arc.running]
    balls = [None if is_infinite(end) else enclose(SR(end), 128).real() for end in arc.arc.bounds]
    low, high = (
        None if z is None or not abs(z) < 10**300 else bounds(z)[i] for i, z in enumerate(balls)
    )
    if arc.period is None:
        return low, high
    period = bounds(enclose(arc.period, 64).real())[1]
    if low is None:
        return (QQ(0), period) if high is None else (high - period, high)
    return low, low + period if high is None else min(high, low + period)


def _merged(stretches: list[_Stretch]) -> Iterator[Array]:
    """Join the polylines that go on from one another."""
    chain: list[Array] = []
    for _, points in sorted(stretches, key=lambda stretch: stretch.start):
        if chain and np.abs(chain[-1][-1] - points[0]).max() > PIXEL / 2:
            yield np.concatenate(chain)
            chain = []
        chain.append(
            points[1:] if chain and np.abs(chain[-1][-1] - points[0]).max() < PIXEL / 8 else points
        )
    if chain:
        line = np.concatenate(chain)
        if len(line) > 8 and np.abs(line[0] - line[-1]).max() < PIXEL / 8:
            line[-1] = line[0]
        yield line


def _uncovered(boxes: list[Array], lines: Sequence[Array]) -> list[Array]:
    """Drop the thin boxes that lie along what is drawn, as at the edge of a domain: they hide nothing."""

    def is_covered(box: Array) -> bool:
        *rest, longest = np.sort(box[1] - box[0])
        if max(rest) > PIXEL / 4:
            return False
        low, high = box[0] - PIXEL, box[1] + PIXEL
        near = segments[(least <= high).all(axis=1) & (most >= low).all(axis=1)]
        if not len(near):
            return False
        return bool(
            distances([*near[:200]], np.linspace(*box, 2 + int(4 * longest / PIXEL))).max()
            < 0.7 * PIXEL
        )

    if not lines or not boxes:
        return boxes
    segments = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    # The longest come first, since a few of them cover the most.
    segments = segments[np.argsort(-np.abs(segments[:, 1] - segments[:, 0]).max(axis=1))]
    least, most = segments.min(axis=1), segments.max(axis=1)
    return [box for box in boxes if not is_covered(box)]


def _traced(arc: FormulaArc, paper: Paper) -> _Tracing:
    """Examine a whole arc. The work goes first to where the most is open."""
    tracing, whole, order = _Tracing(arc, paper), parameter_range(arc, paper), count()
    is_endless = any(end is None for end in whole)
    most = _MOST_ON_A_TAIL if is_endless and arc.has_waves else _MOST_STEPS
    waiting = [(0.0, next(order), 0, whole)]
    while waiting:
        *_, depth, ends = heappop(waiting)
        if (area := tracing.examine(ends, tracing.steps > most or depth > _DEEPEST)) is not None:
            for half in _halves(ends):
                # Else a tail would take all the work, and what is near would get none.
                sizes = [abs(end).ceil().nbits() for end in half if end is not None]
                rank = 3 * min(sizes) * is_endless - log2(area)
                heappush(waiting, (rank, next(order), depth + 1, half))
    return tracing


def reach_in(arc: FormulaArc, paper: Paper) -> list[_Ends]:
    """Return intervals of the parameter that give all the points in a window."""
    return [*_traced(arc, paper).cells]


def ink_of_formulas(arcs: Sequence[FormulaArc], paper: Paper) -> Ink:
    """Draw some arcs."""
    lines, doubts = list[Array](), list[Array]()
    for tracing in (_traced(arc, paper) for arc in arcs):
        lines += _merged(tracing.stretches)
        doubts += tracing.doubts
    lines = joined(lines)
    return Ink(lines, (), _uncovered(doubts, lines))

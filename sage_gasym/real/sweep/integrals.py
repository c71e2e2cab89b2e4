r"""
Areas and lengths along the arcs of an algebraic curve.

The ordinate is analytic away from the complex roots of the discriminant. Next to a root `a` it is meromorphic
in `s`, where `x = a \pm s^q`, and at infinity in `x = \pm s^{-q}`. So an integral falls into a few parts, each
inside a disc on which the integrand is analytic. There a bound on all roots of the equation bounds it, and
that is all that Gauss's rule needs besides the real values at its nodes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import count, pairwise
from math import lcm
from typing import NamedTuple

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Polynomial, Rational
from ...coefficients.algebraic.roots import Roots, precisions
from ..branch_ends import SeenHalf
from ..numbers import Real, Root, between, bounds, real_roots, union
from ..quadrature import integral, is_narrow, unknown
from .sweep import Sweep

_REACH = QQ(7) / 8
"""The radius of a disc, as a part of the distance to the nearest root."""
_ROUGH = RealBallField(64)


class RankedRoot(NamedTuple):
    """The real root of some rank of a polynomial, as a function of the abscissa."""

    sweep: Sweep
    rank: int
    half: Callable[[Root | None, int, int], SeenHalf]

    def is_unbounded(self, x: Real | None, side: int) -> bool:
        """Decide whether it runs to infinity on one side of an abscissa."""
        if x is None or x not in self.sweep.critical:
            return x is None
        x = x.root()
        return not 0 <= self.sweep.joins(x)[side > 0][self.rank] < len(self.sweep.fibre(x))

    def ramification(self, x: Real | None, side: int) -> int:
        """Return a multiple of the index of the root in which it is a series on one side of an abscissa."""
        if x is not None and x not in self.sweep.critical:
            return 1
        if x is not None and not self.is_unbounded(x, side):
            sweep, j = self.sweep, self.sweep.joins(x.root())[side > 0][self.rank]
            y = sweep.polynomial.parent().gen(1)
            n = next(
                n for n in count(1) if sweep.sign(sweep.polynomial.derivative(y, n), x.root(), j)
            )
            if n <= 2 or sweep.sign(sweep.derivative(0), x.root(), j):
                return n
        return self.half(x.root() if x else None, side, self.rank).ramification

    def value(self, x: Real, bits: int) -> Ball:
        """Enclose it over a number."""
        if isinstance(x, Root):
            return self.sweep.ordinates(x.exact(), bits)[self.rank]
        return self.sweep.over_ball(x, bits)[self.rank]

    def slope(self, x: Real, bits: int) -> Ball:
        """Enclose its derivative over a number."""
        y, f = self.value(x, bits), self.sweep.bivariate(self.sweep.polynomial)
        at = x.ball(bits)
        f_x = sum(f.line.value(c.derivative(), at) * y**j for j, c in enumerate(f.columns))
        return -f_x / f.on_ball(at).derivative()(y).real()

    def bound(self, centre: Ball, radius: Rational) -> Ball:
        """Bound it on a circle, from which the roots of the discriminant keep their distance."""
        f = self.sweep.bivariate(self.sweep.polynomial)
        *lower, top = f.columns
        # No factor of the leading coefficient varies more than this along the circle.
        spread = _ROUGH((1 + _REACH) / (1 - _REACH)) ** top.degree()
        values = (f.line.value(top, RealBallField(b)(centre) + radius) for b in precisions())
        least = _ROUGH(abs(next(v for v in values if v.accuracy() > 2))) / spread
        disc = ComplexBallField(64)(centre).add_error(radius)
        sizes = (abs(f.line.value(column, disc)).above_abs() for column in lower)
        # This is Cauchy's bound on the roots.
        return 1 + sum(sizes, _ROUGH(0)) / least


_complex_roots = lru_cache(maxsize=64)(Roots)


class _Obstacles:
    """The roots of some irreducible polynomials over the integers."""

    def __init__(self, polynomials: Sequence[Polynomial]) -> None:
        factors = {
            f for h in polynomials if h.degree() > 0 for f, _ in h.factor() if f.degree() > 0
        }
        self._roots = [_complex_roots(f.change_ring(QQ)) for f in factors]
        self.real = union(*map(real_roots, factors))

    def clearance(self, x: Real, most: Rational) -> Rational:
        """Return a little less than the distance from a number to the other roots, or else a bound."""
        own = int(x in self.real)
        for bits in precisions():
            gaps = [abs(z - x.ball(bits)) for roots in self._roots for z in roots.at(bits)]
            if (
                len(clear := [gap for gap in gaps if gap > 0 and gap.accuracy() > 8])
                == len(gaps) - own
            ):
                break
        return min([most, *(bounds(_ROUGH(gap))[0] for gap in clear)])

    def size(self) -> Rational:
        """Return a bound on the moduli of the roots, which is not zero."""
        sizes = (bounds(abs(z))[1] for roots in self._roots for z in roots.at(64))
        return max(sizes, default=0) or QQ(1)


class _DiscChart(NamedTuple):
    """The abscissas ``centre + length*s^q`` for ``s`` from ``start`` to 1. They are analytic up to a ``radius``."""

    centre: Real
    length: Callable[[int], Ball]
    q: int
    start: int
    radius: Rational
    """That of the circle of abscissas on which the roots are bounded."""


def _dyadic(number: Rational) -> Rational:
    """Round a positive number down to a short one."""
    unit = QQ(2) ** (number.numerator().nbits() - number.denominator().nbits() - 6)
    return (number / unit).floor() * unit


def _near_end(
    obstacles: _Obstacles, end: Real | None, side: int, middle: Rational, q: int
) -> tuple[_DiscChart, Rational]:
    """Return the chart at an end, and the rational on the way to the middle up to which it serves."""
    shrink = (QQ(3) / 2) ** (q + 1)
    if end is None:
        radius = obstacles.size() / _REACH
        stop = -side * max(2 * _dyadic(radius * shrink), abs(middle))
        return _DiscChart(Root.rational(0), Root.rational(stop).ball, -q, 0, radius), stop

    def offset(value: Rational, bits: int) -> Ball:
        return value - end.ball(bits)

    gap = bounds(
        abs(next(b for b in map(partial(offset, middle), precisions()) if b.accuracy() > 8))
    )[0]
    radius = _REACH * obstacles.clearance(end, 4 * shrink * gap)
    stop = middle
    if radius < shrink * gap * QQ(65) / 64:
        marks = (Real(partial(_moved, end, side * radius / shrink * f)) for f in (QQ(7) / 8, 1))
        stop = between(*[*marks][::side])
    return _DiscChart(end, partial(offset, stop), q, 0, radius), stop


def _moved(x: Real, step: Rational, bits: int) -> Ball:
    return x.ball(bits) + step


def _inner(obstacles: _Obstacles, low: Rational, high: Rational) -> Iterator[_DiscChart]:
    centre, half = Root.rational((low + high) / 2), (high - low) / 2
    if half > 0:
        radius = _REACH * obstacles.clearance(centre, 16 * half)
        if radius > half * 3 / 2:
            yield _DiscChart(centre, Root.rational(half).ball, 1, -1, radius)
        else:
            yield from _inner(obstacles, low, low + half)
            yield from _inner(obstacles, low + half, high)


def _charts(
    sheets: Sequence[RankedRoot], obstacles: _Obstacles, low: Real | None, high: Real | None
) -> Iterator[_DiscChart]:
    inside = [x for x in obstacles.real if (low is None or low < x) and (high is None or x < high)]
    for ends in pairwise([low, *(inside or [Root.rational(0)] * (low is high is None)), high]):
        middle, stops = between(*ends), []
        for end, side in zip(ends, (1, -1), strict=True):
            q = lcm(*(sheet.ramification(end, side) for sheet in sheets))
            chart, stop = _near_end(obstacles, end, side, middle, q)
            stops.append(stop)
            yield chart
        yield from _inner(obstacles, *stops)


def _over_chart(
    sheets: Sequence[RankedRoot], chart: _DiscChart, is_length: bool, bits: int
) -> Ball:
    """Integrate the last of some functions less the others, or else measure the length of one."""
    centre, q = chart.centre, chart.q
    length = cache(chart.length)
    size = _ROUGH(abs(next(b for b in map(length, precisions()) if b.accuracy() > 30)))
    reach = (chart.radius / size) ** (QQ(1) / q)
    exact = next(b for b in map(centre.ball, precisions()) if b.rad() < chart.radius / 2**40)
    height = sum(sheet.bound(exact, chart.radius) for sheet in sheets) * 2
    if is_length:
        # By Cauchy's estimate, the derivatives are bounded on a smaller disc.
        most, reach = (height + chart.radius) * 16 / (reach - 1), reach - (reach - 1) / 16
    else:
        most = height * abs(q) * chart.radius / reach

    def at(s: Rational, working: int) -> Ball:
        def abscissa(own: int) -> Ball:
            return centre.ball(own) + length(own) * s**q

        x = Real(abscissa)
        if isinstance(centre, Root) and centre.has_formula() and length(working).is_exact():
            x = Root.rational(centre.exact() + bounds(length(working))[0] * s**q)
        speed = abs(length(working) * q * s ** (q - 1))
        if is_length:
            return speed * (1 + sheets[0].slope(x, working) ** 2).sqrt()
        *lower, upper = (sheet.value(x, working) for sheet in sheets)
        return speed * (upper - sum(lower))

    def integrand(z: Ball, analytic: bool) -> Ball:
        field = z.parent()
        if analytic or not is_narrow(z):
            return field(0).add_error(most) if abs(z) < reach else unknown(field)
        s, goal = z.real().mid().exact_rational(), QQ(2) ** -(bits + 8)
        values = (at(s, working) for working in precisions(bits + 40))
        value = next(v for v in values if v.is_finite() and v.rad_as_ball() < goal * (1 + abs(v)))
        return field(value.add_error(most / (reach - 1) * z.real().rad_as_ball()))

    return integral(integrand, chart.start, 1, bits)


def _integrated(
    sheets: Sequence[RankedRoot], low: Real | None, high: Real | None, bits: int, is_length: bool
) -> Ball:
    polynomials = [sheet.sweep.eliminant(sheet.sweep.derivative(1)) for sheet in sheets]
    if is_length:
        ((sweep, *_),) = sheets
        polynomials.append(sweep.eliminant(sweep.derivative(0) ** 2 + sweep.derivative(1) ** 2))
    charts = _charts(sheets, _Obstacles(polynomials), low, high)
    return sum(_over_chart(sheets, chart, is_length, bits) for chart in charts)


def integral_of_height(sheet: RankedRoot, left: Real, right: Real, bits: int) -> Ball:
    """Enclose the integral of a bounded function."""
    return _integrated([sheet], left, right, bits, False)


def length_of(sheet: RankedRoot, left: Real | None, right: Real | None, bits: int) -> Ball:
    """Enclose the length of the graph of a bounded function."""
    return _integrated([sheet], left, right, bits, True)


def area_between(
    lower: RankedRoot, upper: RankedRoot, left: Real | None, right: Real | None, bits: int
) -> Ball | None:
    """Enclose the area between two graphs, or return ``None`` if their ends do not close in fast enough."""
    for x, side in (left, 1), (right, -1):
        far = [sheet for sheet in (lower, upper) if sheet.is_unbounded(x, side)]
        if halves := [sheet.half(x.root() if x else None, side, sheet.rank) for sheet in far]:
            exponent, _ = halves[0].gap(halves[1] if len(halves) > 1 else None)
            if exponent <= (1 if x is None else -1):
                return None
    return _integrated([lower, upper], left, right, bits, False)

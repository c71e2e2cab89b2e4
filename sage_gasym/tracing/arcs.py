"""The real points of a curve as arcs that can be sampled, for pictures and estimates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from math import dist, isfinite
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ..base.aliases import Rational
from ..coefficients.gens import MAIN, Gen
from ..curves.curve import AlgebraicCurve
from ..curves.implicitization import implicitize
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from .sweep import BITS, Point, Sweep, as_point, norm, numerical, real_roots

RealPoint = tuple[float, ...]
_EDGE = 2.0**-30


class Interval(NamedTuple):
    """An interval, of which one end may be ``None`` for infinity, as the image of ``(0, 1)``."""

    low: Rational
    high: Rational
    scale: Rational

    def grid(self, n: int) -> list[float]:
        """Return values that reach very close to a finite end, and far towards an infinite one."""
        first, last = (2.0**-8 if end is None else _EDGE for end in (self.low, self.high))
        return [first, *(k / n for k in range(1, n) if first < k / n < 1 - last), 1 - last]

    def __call__(self, p: float) -> Rational:
        """Return a rational that is no longer than it must be. Values crowd towards the ends."""
        a, b = (QQ(v.as_integer_ratio()) ** 3 for v in (p, 1 - p))
        if self.low is None or self.high is None:
            gap = self.scale * (b / a if self.low is None else a / b)
            value = self.high - gap if self.low is None else self.low + gap
        else:
            gap = (self.high - self.low) * min(a, b) / (a + b)
            value = self.low + (self.high - self.low) * a / (a + b)
        unit = QQ(2) ** (gap.numerator().nbits() - gap.denominator().nbits() - 44)
        return (value / unit).round() * unit


def intervals(breaks: Sequence[Rational]) -> list[Interval]:
    """Cut the real line at these rationals."""
    breaks = list(breaks) or [QQ(0)]
    scale = QQ(max(float(breaks[-1] - breaks[0]), abs(float(breaks[0])), 1.0).as_integer_ratio())
    ends = [None, *breaks, None]
    return [Interval(low, high, scale) for low, high in zip(ends, ends[1:], strict=False)]


class Arc(NamedTuple):
    """A function from ``(0, 1)`` to real points, or ``None`` where it has none, and where to start."""

    point: Callable[[float], RealPoint | None]
    grid: list[float]


class RealCurve(NamedTuple):
    """Arcs and isolated points."""

    arcs: list[Arc]
    isolated: list[RealPoint]


def real_part(point: Point | None, tolerance: float = 1e-9) -> RealPoint | None:
    """Return a point if it is finite and real, but for rounding."""
    if point is None or not all(isfinite(abs(z)) and abs(z) < 1e150 for z in point):
        return None
    is_real = all(abs(z.imag) <= tolerance * (1 + abs(z.real)) for z in point)
    return tuple(z.real for z in point) if is_real else None


def parametric_arcs(
    function: Callable[[Rational], Point | None], breaks: Sequence[Rational], n: int
) -> list[Arc]:
    """Return the arcs of a function of one real variable, each to be sampled ``n`` times at first."""

    def point(interval: Interval, p: float) -> RealPoint | None:
        return real_part(function(interval(p)))

    return [Arc(lru_cache(None)(partial(point, part)), part.grid(n)) for part in intervals(breaks)]


def _rational_arcs(curve: RationalCurve) -> list[Arc]:
    outer = curve.factored.outer
    critical = [f for p, q in outer for f in (q, p.deriv(MAIN) * q - p * q.deriv(MAIN)) if f]
    fractions = [[numerical(curve.numbers, f) for f in fraction] for fraction in outer]

    def function(value: Rational) -> Point | None:
        t = pari(value)
        return as_point([p.subst(MAIN, t) / q.subst(MAIN, t) for p, q in fractions])

    return parametric_arcs(function, real_roots([norm(curve.numbers, f) for f in critical]), 8)


def _strip_arcs(sweep: Sweep, strip: Interval) -> list[Arc]:
    in_space = isinstance(sweep.curve, SpaceCurve)

    @lru_cache(None)
    def roots(p: float) -> list[Gen]:
        # The lift divides by a polynomial that may vanish at the ends of the strip.
        return sweep.roots(
            strip(p), 64 if not in_space else 192 if 1e-3 < p < 1 - 1e-3 else 3 * BITS
        )

    def point(i: int, p: float) -> RealPoint | None:
        return real_part(sweep.point(strip(p), roots(p)[i]))

    middle = strip(0.4321)
    ours = [i for i, root in enumerate(sweep.roots(middle, BITS)) if sweep.holds(middle, root)]
    return [Arc(lru_cache(None)(partial(point, i)), strip.grid(6)) for i in ours]


def _line_arcs(sweep: Sweep, position: Rational) -> list[Arc]:
    """Return the arcs of a component that lies along the sweeping line."""
    one = pari(1.0).bitprecision(3 * BITS)
    if not (sweep.holds(position, one / 7) and sweep.holds(position, one / 11)):
        return []
    return parametric_arcs(lambda value: sweep.point(position, one * pari(value)), [], 8)


def _nearly_real(sweep: Sweep, position: Rational) -> list[RealPoint]:
    """Return the complex points on a line that lie next to real ones."""
    roots = sweep.roots(position, 2 * BITS, real=False)
    points = (sweep.point(position, r) for r in roots if r.imag() and sweep.holds(position, r))
    return [real for point in points if (real := real_part(point, 1e-6))]


def _is_among(point: RealPoint, others: Sequence[RealPoint]) -> bool:
    return any(dist(point, other) <= 1e-4 * (1 + max(map(abs, point))) for other in others)


def _swept(curve: ProjectedCurve) -> RealCurve:
    sweep = Sweep(curve)
    breaks = sweep.breaks()
    arcs = [arc for strip in intervals(breaks) for arc in _strip_arcs(sweep, strip)]
    for position in real_roots([sweep.lines]):
        arcs += _line_arcs(sweep, position)
    # An isolated point is where complex points come to the real ones, and no arc does.
    ends = [end for arc in arcs for p in (arc.grid[0], arc.grid[-1]) if (end := arc.point(p))]
    isolated: list[RealPoint] = []
    repeated = sweep.discriminant.gcd(sweep.discriminant.deriv())
    for value in real_roots([repeated]):
        closer = _nearly_real(sweep, value + QQ(2) ** -110)
        for point in _nearly_real(sweep, value + QQ(2) ** -100):
            # Points that run off to infinity can look real too, but they do not settle.
            if _is_among(point, closer) and not _is_among(point, ends + isolated):
                isolated.append(point)
    return RealCurve(arcs, isolated)


def real_curve(curve: AlgebraicCurve) -> RealCurve:
    """Return the real points of a curve; of a real parametrization, those of real parameters."""
    if isinstance(curve, RationalCurve):
        if curve.base.is_real:
            return RealCurve(_rational_arcs(curve), [])
        curve = implicitize(curve)
    assert isinstance(curve, ProjectedCurve)
    return _swept(curve)

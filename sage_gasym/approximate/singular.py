r"""
The approximate singularities of a plane curve.

A point is an `\varepsilon`-singularity of multiplicity `r` when the Taylor coefficients of order below
`r` are at most `\varepsilon` times the norm of the polynomial (Pérez-Díaz, Rueda, Sendra and Sendra, as
used by Rueda, Sendra and Sendra, 2013). The exact singular points are found exactly. The others are
clusters of critical points of the equation, in a general projective chart of the curve's own frame.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from math import inf, isqrt
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.complex_double import CDF

from ..base.aliases import Number, Polynomial
from ..base.refusals import BadValue
from ..coefficients.algebraic.embeddings import require_numbers
from ..coefficients.gens import LOCAL, MAIN, ONE, ZERO, Gen
from ..curves.plane import PlaneCurve
from ..local.singularities import Singularity, singularities_of
from .adjoints import precise_zeros
from .frame import Frame, own_frame, rational_equations

_BITS = 384
_CHART = pari.matrix(3, 3, [811, -463, 359, 271, 839, 467, -521, -283, 809]) / 1000
"""It is nearly a rotation, and no plain point lies on its line at infinity."""
_SAME = 1e-12
"""In the own frame, the computed copies of a multiple critical point differ by less than this."""
_NOISE = 300
"""The sizes that one noise causes around a singularity differ by less than this factor."""


class ApproximatePoint(NamedTuple):
    """A singularity in machine numbers: ``(x, y, 1)``, or ``(x, y, 0)`` at infinity."""

    coordinates: tuple[Number, ...]
    multiplicity: int


def _largest(point: Gen) -> int:
    return max((2, 0, 1), key=lambda k: abs(point[k]))


def _scaled(point: Gen) -> Gen:
    return point / point[_largest(point)]


def _squared_gap(p: Gen, q: Gen) -> Gen:
    """Measure how far apart two projective points are."""
    k = _largest(p)
    return (q - p * q[k] / p[k]).norml2() / q.norml2()


def _mean(points: Sequence[Gen]) -> Gen:
    return sum(points[1:], points[0]) / len(points)


def _from_frame(frame: Frame) -> Gen:
    """Return the matrix that takes rows of projective coordinates from a frame to the given ones."""
    return pari.matrix(3, 3, [frame.unit, 0, 0, 0, frame.unit, 0, *frame.centre, 1])


def _in_machine_numbers(point: Gen, frame: Frame) -> tuple[Number, ...]:
    """Round a point, and drop the parts that are only the dust of the computation."""
    dust = pari(frame.unit if point[2] else 1) / 10**50
    x, y, w = point / point[2] if point[2] else _scaled(point)
    if max(abs(x), abs(y)) > 1e308:
        raise BadValue(
            "a singularity lies too far out for machine numbers; singularities(curve) gives the exact ones"
        )
    parts = ([t if abs(t) > dust else 0 for t in (z.real(), z.imag())] for z in (x, y))
    return *(CDF(float(a), float(b)) for a, b in parts), CDF(1 if w else 0)


class _Equation:
    """An equation in some frame, to be tested at projective points in the coordinates of that frame."""

    def __init__(self, f: Polynomial) -> None:
        self.degree = f.degree()
        self._terms = [(i, j, pari(c)) for (i, j), c in f.dict().items()]
        self._norm = pari([c for *_, c in self._terms]).norml2().sqrt(precision=_BITS)
        self._charts = [self.at(ONE, LOCAL, MAIN), self.at(LOCAL, ONE, MAIN)]
        self._charts.append(self.at(LOCAL, MAIN, ONE))

    def at(self, x: Gen, y: Gen, w: Gen) -> Gen:
        """Return the value of the homogeneous form."""
        return sum(c * x**i * y**j * w ** (self.degree - i - j) for i, j, c in self._terms)

    def _taylor(self, point: Gen, k: int) -> Gen:
        a, b = (point[i] / point[k] for i in range(3) if i != k)
        return self._charts[k].subst(MAIN, MAIN + b).subst(LOCAL, LOCAL + a)

    def sizes(self, point: Gen, k: int) -> Iterator[Gen]:
        """Yield the greatest relative Taylor coefficient of each order, where coordinate ``k`` is 1."""
        taylor = self._taylor(point, k)
        for order in range(self.degree + 1):
            numbers = (taylor.polcoef(j, MAIN).polcoef(order - j, LOCAL) for j in range(order + 1))
            yield max(map(abs, numbers)) / self._norm

    def value(self, point: Gen) -> float:
        """Return the relative value, in the nearest standard chart."""
        return float(next(self.sizes(point, _largest(point))))

    def is_flat(self, point: Gen, bound: float) -> bool:
        """Return whether the value and the gradient are that small, in the nearest standard chart."""
        sizes = self.sizes(point, _largest(point))
        return bool(next(sizes) <= bound and next(sizes) <= bound)

    def multiplicity(self, point: Gen, tolerance: float, reach: Gen) -> int:
        """Return the first order whose Taylor coefficients are too large."""
        sizes = self.sizes(point, 2 if point[2] else _largest(point))
        for order, size in enumerate(sizes):
            if size > tolerance * reach ** (self.degree - order):
                return order
        return int(self.degree)

    def polished(self, point: Gen) -> Gen:
        """Go towards a zero of the affine gradient, by Newton's method."""
        point = point / point[2]
        for _ in range(9):
            taylor = self._taylor(point, 2)
            fx, fy, xx, xy, yy = (
                taylor.polcoef(j, MAIN).polcoef(i, LOCAL)
                for i, j in ((1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
            )
            if not (determinant := 4 * xx * yy - xy**2):
                break
            point -= pari([2 * yy * fx - xy * fy, 2 * xx * fy - xy * fx, 0]) / determinant
        return point


def _position(singularity: Singularity, frame: Frame) -> Gen:
    """Return a point with enough bits that it keeps ``_BITS`` in a remote frame."""
    bits = _BITS + int((frame.centre.norm(1) / frame.unit).floor().nbits())
    centre = singularity._centre
    ball = require_numbers(centre.base).accurate_ball
    return pari(
        [pari(ball(c, bits).mid()) if c else ZERO for c in centre.homogeneous()]
    ).bitprecision(bits)


class CriticalPoints:
    """The singular points of a plane curve, and the other critical points of its equation."""

    def __init__(self, plane: PlaneCurve) -> None:
        self.frame = own_frame(plane)
        (self._f,) = rational_equations(plane)
        self._given, self._own = _Equation(self._f), _Equation(self.frame.equation(self._f))
        self._to_given = _from_frame(self.frame)
        self._to_own = self._to_given**-1
        self._exact = [(p, _position(p, self.frame)) for p in singularities_of(plane)]
        self._copies: list[list[Gen]] = [[] for _ in self._exact]
        """The critical points that each singular one accounts for."""
        self._others: list[Gen] = []
        # Lines through one point have no other critical point.
        if self._own.degree < 2 or any(
            p.multiplicity() == self._own.degree for p, _ in self._exact
        ):
            return
        g = self._own.at(*pari([LOCAL, MAIN, 1]) * _CHART)
        self._others = [p * _CHART for p in precise_zeros(g.deriv(LOCAL), g.deriv(MAIN), _BITS)]
        for (p, position), copies in zip(self._exact, self._copies, strict=True):
            # A singular point counts as often as its Milnor number says.
            target = position * self._to_own
            self._others.sort(key=partial(_squared_gap, target))
            copies += self._others[: p.milnor_number()]
            del self._others[: p.milnor_number()]

    def opening(self, frame: Frame) -> float:
        """
        Estimate the relative change of the equation, written in a frame, that would make the curve rational.

        Each double point that the curve lacks must come from a critical point, whose value must go to zero.
        """
        d = self._own.degree
        lacking = (d - 1) * (d - 2) // 2 - sum(p.delta() for p, _ in self._exact)
        if lacking <= 0:
            return 0.0
        equation, change = _Equation(frame.equation(self._f)), self._to_given / _from_frame(frame)
        values = sorted(equation.value(p * change) for p in self._others)
        return values[lacking - 1] if lacking <= len(values) else inf

    def _are_joined(self, p: Gen, q: Gen, bound: float) -> bool:
        between = (_mean([p, q]), _mean([p, q, q]))
        return _squared_gap(p, q) < _SAME**2 or all(self._own.is_flat(z, bound) for z in between)

    def _clusters(self, points: Sequence[Gen], tolerance: float) -> list[list[Gen]]:
        """Group critical points. Between the parts of one singularity, the gradient is about the noise."""
        noises = [min(tolerance, _NOISE * self._own.value(p)) for p in points]
        clusters: list[list[int]] = []
        for i, p in enumerate(points):
            near = [
                cluster
                for cluster in clusters
                if any(self._are_joined(p, points[j], max(noises[i], noises[j])) for j in cluster)
            ]
            clusters = [c for c in clusters if c not in near] + [sum(near, [i])]
        return [[points[i] for i in cluster] for cluster in clusters]

    def _judged(self, position: Gen, count: int, tolerance: float) -> ApproximatePoint:
        """Round a point, and give it the multiplicity that it then has in both frames."""
        coordinates = _in_machine_numbers(position, self.frame)
        given = pari(coordinates).bitprecision(_BITS)
        own = given * self._to_own
        reach = abs(own[_largest(own)]) if own[2] else ONE
        multiplicity = min(
            self._given.multiplicity(given, tolerance, reach),
            self._own.multiplicity(own, tolerance, reach),
            # A point of multiplicity r opens into at least (r - 1)^2 critical points.
            1 + isqrt(count),
        )
        return ApproximatePoint(coordinates, multiplicity)

    def _positions(self, cluster: Sequence[Gen], tolerance: float) -> Iterator[Gen]:
        """Yield points that may stand for a cluster, the plainest first."""
        centre = _scaled(_mean(cluster))
        if abs(centre[2]) ** 2 < tolerance:
            yield pari([centre[0], centre[1], 0])
        best = _scaled(min(cluster, key=self._own.value))
        positions = [centre]
        if abs(best[2]) > _SAME:
            polished = self._own.polished(best)
            if (polished * best[2] - best).norml2() < tolerance:
                best = polished
            # A part that is far nearer to the curve than the centre is stands for the whole.
            if len(cluster) == 1 or _NOISE * self._own.value(best) < self._own.value(centre):
                positions.insert(0, best)
            else:
                positions.append(best)
        yield from (p for p in positions if abs(p[2]) > _SAME)

    def singularities(self, tolerance: float) -> list[ApproximatePoint]:
        """Return each singular point, and each cluster of other critical points that meets the criterion."""
        others = [p for p in self._others if self._own.value(p) <= tolerance]
        points = []
        for (p, position), copies in zip(self._exact, self._copies, strict=True):
            parts = [q for q in others if copies and self._are_joined(copies[0], q, tolerance)]
            others = [q for q in others if q not in parts]
            point = self._judged(position, len(copies) + len(parts), tolerance)
            multiplicity = max(point.multiplicity, p.multiplicity()) if parts else p.multiplicity()
            points.append(ApproximatePoint(point.coordinates, int(multiplicity)))
        for cluster in self._clusters(others, tolerance):
            positions = (p * self._to_given for p in self._positions(cluster, tolerance))
            judged = (self._judged(p, len(cluster), tolerance) for p in positions)
            best = max(judged, key=lambda point: point.multiplicity, default=None)
            if best is not None and best.multiplicity > 1:
                points.append(best)
        return points

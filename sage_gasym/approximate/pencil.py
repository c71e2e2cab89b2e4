"""
A first parametrization of a nearly rational curve, by a pencil of adjoint curves.

The pencil gives each sample point of the curve a value of the parameter. Fitting all coordinates to
those values also lifts a space curve from its projection.
"""

from __future__ import annotations

from math import comb
from typing import NamedTuple

import numpy as np
from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ..base.aliases import Array, Random
from ..coefficients.gens import MAIN
from ..curves.plane import ProjectedCurve
from ..distance.numerics import BITS, numerical
from .adjoints import AffineChart, adjoints, common_zeros, monomials, unit_rows
from .slices import Slices


class NoPoints(Exception):
    """The curve has no point over a general value of the swept coordinate."""


class NoRealPoints(Exception):
    """A cloud has no real point, which a real pencil needs."""


class Cloud(NamedTuple):
    """Complex points of a curve, the weight of each, and the centre and size of its features."""

    points: Array
    weights: Array
    is_real: Array
    centre: Array
    scale: float


class View:
    """A curve with a projection that keeps its degree."""

    def __init__(self, curve: ProjectedCurve) -> None:
        self.curve, self._slices = curve, Slices(curve)
        self.columns = [numerical(curve.numbers, c, BITS) for c in curve.plane.columns(1)]
        self._projection = np.array(curve.linear_map[:2], dtype=float)
        self._breaks = self._slices.breaks()

    def critical_frame(self) -> tuple[Array, float]:
        """Return the centre and the size of the critical points of the plane curve."""
        f = self._slices.polynomial
        points = common_zeros(f, f.deriv(MAIN))[:, [0, 1] if self._slices.k else [1, 0]]
        if not len(points):
            return np.zeros(2), 1.0
        centre = np.median(points.real, axis=0)
        distances = np.linalg.norm(points - centre, axis=1)
        sizes = np.median(distances), np.quantile(distances, 0.8), distances.max(), 1.0
        return centre, next(size for size in sizes if size > 0.1 * min(1, distances.max()) + 1e-9)

    def cloud(self, centre: Array, scale: float, random: Random) -> Cloud:
        """Sample the curve on complex and real lines, spread as on a sphere of that size."""
        middle = centre[1 - self._slices.k]
        ratios = (random.normal(size=(40, 2)) @ [1, 1j]) / (random.normal(size=(40, 2)) @ [1, 1j])
        real = list(
            middle + scale * np.tan(np.linspace(-1.5, 1.5, 24) + random.uniform(-0.03, 0.03))
        )
        real += [
            a + (b - a) * random.uniform(0.3, 0.7)
            for a, b in zip(self._breaks, self._breaks[1:], strict=False)
            if b - a > 1e-2 * scale
        ]
        points = []
        for z in [*(middle + scale * ratios), *real]:
            a, b = (pari(QQ(part.as_integer_ratio())) for part in (z.real, z.imag))
            points += self._slices.points(a + b * pari("I"))
        if not points:
            raise NoPoints
        found = np.array(points)
        own_centre = np.median(found.real, axis=0)
        distances = np.linalg.norm(found - own_centre, axis=1)
        size = float(np.median(distances))
        found, distances = found[distances < 40 * size], distances[distances < 40 * size]
        is_real = np.abs(found.imag).max(axis=1) < 1e-12 * size
        return Cloud(
            found,
            np.where(is_real, 1, 0.5 / np.hypot(1, distances / size)),
            is_real,
            own_centre,
            size,
        )

    def parameters(
        self, cloud: Cloud, centre: Array, scale: float, random: Random
    ) -> tuple[Array, Array]:
        """Return the parameter of each point as a pair ``(t : 1)``, and how far it can be trusted."""
        affine = np.array([[scale, 0, centre[0]], [0, scale, centre[1]], [0, 0, 1]])
        chart = AffineChart(
            self.columns,
            self.curve.degree,
            affine @ np.linalg.qr(random.normal(size=(3, 3)))[0],
            random,
        )
        points = chart.from_plane(cloud.points @ self._projection.T)
        degree, basis = adjoints(chart, points[~cloud.is_real], random.choice([0.3, 0.5, 0.7]))
        values = _balanced(unit_rows(monomials(points, degree) @ basis))
        # The pencil passes through simple points, in conjugate pairs so that it is real.
        gradients = chart.gradient_norms(points)
        order = np.argsort(-gradients * random.uniform(0.2, 1, len(points)))
        pairs, single = divmod(basis.shape[1] - 2, 2)
        if not cloud.is_real.any():
            raise NoRealPoints
        conditions = [values[i].real for i in order if cloud.is_real[i]][:single]
        for i in [i for i in order if np.abs(points[i].imag).max() > 0.05][:pairs]:
            conditions += [values[i].real, values[i].imag]
        pencil = values @ np.linalg.svd(np.array([np.zeros(basis.shape[1]), *conditions]))[2][-2:].T
        trust = np.linalg.norm(pencil, axis=1)
        trust = np.minimum(trust / np.median(trust), 1)
        # At its base points, the pencil gives no value.
        pencil[trust < 1e-9] = 1, 1j
        return _on_normal_curve(values, _balanced(unit_rows(pencil)), trust)

    def forms(self, cloud: Cloud, pairs: Array, trust: Array) -> Array:
        """Return three binary forms that fit the plane curve at these parameters."""
        *numerators, denominator = _linear_fit(cloud, pairs, trust, self.curve.degree)
        moved = cloud.scale * np.array(numerators) + np.outer(cloud.centre, denominator)
        return np.vstack([self._projection @ moved, denominator])

    def seated(self, cloud: Cloud, forms: Array) -> tuple[Cloud, Array]:
        """Move the points until they project onto the curve of some forms; return them with their parameters."""
        pairs, gaps = [], []
        for point in cloud.points @ self._projection.T:
            offsets = forms[:2] - np.outer(point, forms[2])
            t = np.concatenate([np.roots(offset) for offset in offsets])
            found = np.array([np.polyval(p, t) for p in offsets]) / np.polyval(forms[2], t)
            best = np.argmin(np.nan_to_num(np.linalg.norm(found, axis=0), nan=np.inf))
            pairs.append([t[best], 1])
            gaps.append(found[:, best])
        points = cloud.points + np.array(gaps) @ np.linalg.pinv(self._projection).T
        return cloud._replace(points=points), _balanced(unit_rows(np.array(pairs)))


def _on_normal_curve(values: Array, pairs: Array, trust: Array) -> tuple[Array, Array]:
    """
    Improve the parameters with all the adjoints, of which the pencil used two.

    They map the curve to a rational normal one, which is ``(1 : t : t^2 : ...)`` in some basis.
    """
    degree = values.shape[1] - 1
    weights = np.sqrt([comb(degree, k) for k in range(degree + 1)])
    for _ in range(6 if degree > 1 else 0):
        change = _projective_fit(values, powers(pairs, degree) * weights, trust)
        entries = np.linalg.solve(change, values.T).T / weights
        # Each entry is t times the next.
        hankel = (
            np.stack([entries[:, :-1], entries[:, 1:]], axis=2)
            * np.sqrt(weights[1:] * weights[:-1])[:, None]
        )
        _, sizes, axes = np.linalg.svd(hankel, full_matrices=False)
        errors = sizes[:, 1] / sizes[:, 0]
        pairs, trust = (
            _balanced(axes[:, 0]),
            1 / (1 + (errors / (2 * np.median(errors) + 1e-300)) ** 2),
        )
    return pairs, trust


def powers(pairs: Array, degree: int) -> Array:
    return pairs[:, :1] ** np.arange(degree, -1, -1) * pairs[:, 1:] ** np.arange(degree + 1)


def _balanced(rows: Array) -> Array:
    """Spread unit vectors evenly by a real linear map; for parameters, it is a Möbius map."""
    for _ in range(12):
        sizes, axes = np.linalg.eigh((rows.T @ rows.conj()).real)
        rows = unit_rows(rows @ axes / np.sqrt(sizes))
    return rows


def _projective_fit(targets: Array, sources: Array, trust: Array) -> Array:
    """Return a real matrix that maps each source to a multiple of its target, a unit vector."""
    across = np.eye(targets.shape[1]) - targets[:, :, None] * targets.conj()[:, None, :]
    rows = (across[:, :, :, None] * sources[:, None, None, :]).reshape(*targets.shape, -1)
    weights = trust
    for _ in range(3):
        weighted = (rows * weights[:, None, None]).reshape(-1, rows.shape[2])
        solution = np.linalg.svd(np.vstack([weighted.real, weighted.imag]), full_matrices=False)[2][
            -1
        ]
        sizes = np.linalg.norm(sources @ solution.reshape(-1, sources.shape[1]).T, axis=1)
        errors = np.linalg.norm(rows @ solution, axis=1) / sizes
        weights = trust / sizes / np.hypot(1, errors / (3 * np.median(errors) + 1e-300))
    return solution.reshape(-1, sources.shape[1])


def _linear_fit(cloud: Cloud, pairs: Array, trust: Array, degree: int) -> Array:
    """Return the numerators and the denominator, in the cloud's own frame, by falling power."""
    targets = np.hstack([(cloud.points - cloud.centre) / cloud.scale, np.ones((len(pairs), 1))])
    return _projective_fit(unit_rows(targets), powers(pairs, degree), trust)


def first_fit(cloud: Cloud, pairs: Array, trust: Array, degree: int) -> tuple[Array, Array, Array]:
    """Return the parameter of each point, the poles, and the direction at each pole."""
    poles = np.roots(_linear_fit(cloud, pairs, trust, degree)[-1])
    # Turn the sphere of the parameter until no pole is near infinity.
    angle = max(
        np.linspace(0, np.pi, 24),
        key=lambda a: np.min(np.abs(np.sin(a) * poles + np.cos(a)) / np.hypot(1, np.abs(poles))),
    )
    pairs = pairs @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    *numerators, denominator = _linear_fit(cloud, pairs, trust, degree)
    poles = np.roots(denominator).astype(complex)
    return (
        pairs[:, 0] / pairs[:, 1],
        poles,
        unit_rows(np.array([np.polyval(p, poles) for p in numerators]).T),
    )

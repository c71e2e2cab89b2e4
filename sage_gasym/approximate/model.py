r"""
Rational curves that have given branches at infinity, fitted to points.

Let a branch be `T(\tau)` plus bounded terms, where `T` has degree `N`. A rational curve follows it at a
bounded distance exactly when its polar part at some `\xi` is that of `T(\varphi)`, for a series
`\varphi = r_0/(t - \xi) + r_1 + \dots` of `N` terms. The curve is a constant plus these polar parts.
For `N = 1` this is the interpolation of the points at infinity in Rueda, Sendra and Sendra (2013,
section 3). The numbers `\xi` and `r_i` are free, and are fitted by the Gauss-Newton method.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.aliases import Array, Number
from ..coefficients.algebraic.embeddings import NumberEmbedding, require_numbers
from ..curves.curve import AlgebraicCurve
from ..places.place import Place, Terms
from .pencil import Cloud

SPHERE = np.ravel(
    np.tan(np.linspace(0.03, 1.54, 24))[:, None] * np.exp(1j * np.linspace(0, np.pi, 13))
)
"""Values of the parameter all over the upper half of its sphere."""


def unbounded_terms(place: Place) -> list[Terms]:
    """Return the coefficients of ``T`` for each coordinate."""
    orders = place.pole_orders
    return [
        {-j: c for j, c in terms.items()} for terms in place.terms_in(orders.index(max(orders)), 0)
    ]


class Pole(NamedTuple):
    """A branch, the coefficients of its ``T`` from degree 1 up, and where its numbers are kept."""

    place: Place
    embedding: NumberEmbedding
    T: Array
    numbers: slice
    """``xi`` and then the ``r_i``."""
    mirror: int
    """The index of the conjugate pole."""


def _polar(T: Array, r: Array) -> Array:
    """Return the coefficients of ``(t - xi)^-1, (t - xi)^-2, ...`` in ``T(phi)``."""
    result = np.zeros(T.shape, dtype=complex)
    power = np.ones(1)
    for j in range(len(T)):
        power = np.convolve(power, r)[: len(T)]
        result[: j + 1] += power[j::-1, None] * T[j]
    return result


class RationalModel:
    """The rational curves with the branches of a curve. Their numbers are a complex vector."""

    def __init__(self, curve: AlgebraicCurve) -> None:
        self.n = size = len(curve.names)
        self.poles: list[Pole] = []
        for place in curve.places_at_infinity:
            terms, order, first = unbounded_terms(place), max(place.pole_orders), len(self.poles)
            embeddings = [require_numbers(e) for e in place.residue.embeddings]
            for e in embeddings:
                T = np.array(
                    [
                        [complex(e.accurate_ball(p[j]).mid()) if j in p else 0j for p in terms]
                        for j in range(1, order + 1)
                    ]
                )
                mirror = min(
                    range(len(embeddings)),
                    key=lambda i: abs(embeddings[i].root(128) - e.root(128).conjugate()).mid(),
                )  # noqa: B023
                self.poles.append(Pole(place, e, T, slice(size, size + order + 1), first + mirror))
                size += order + 1
        # The real unknowns, mapped to numbers that are conjugate at conjugate poles.
        self.real_map = np.eye(size, dtype=complex)
        for i, pole in enumerate(self.poles):
            if pole.mirror > i:
                ours, theirs = (np.arange(size)[p.numbers] for p in (pole, self.poles[pole.mirror]))
                (
                    self.real_map[theirs, ours],
                    self.real_map[ours, theirs],
                    self.real_map[theirs, theirs],
                ) = 1, 1j, -1j

    def evaluate(
        self, numbers: Array, t: Array, jacobian: bool = False
    ) -> tuple[Array, Array, Array]:
        """Return the points, the velocities and, if asked, the derivatives by the numbers."""
        points = np.tile(numbers[: self.n], (len(t), 1))
        velocities = np.zeros_like(points)
        columns = [np.broadcast_to(unit, points.shape) for unit in np.eye(self.n)]
        for pole in self.poles:
            xi, r = numbers[pole.numbers][0], numbers[pole.numbers][1:]
            orders = np.arange(1, len(r) + 1)
            basis, polar = (t[:, None] - xi) ** -orders, _polar(pole.T, r)
            velocity = -(basis * orders / (t[:, None] - xi)) @ polar
            points, velocities = points + basis @ polar, velocities + velocity
            if jacobian:
                step = 1e-5 * abs(r[0])
                columns.append(-velocity)
                columns += [
                    basis @ (_polar(pole.T, r + d) - _polar(pole.T, r - d)) / (2 * step)
                    for d in step * np.eye(len(r))
                ]
        return points, velocities, np.stack(columns, axis=2) if jacobian else None

    def match(self, poles: Array, directions: Array) -> list[complex]:
        """Choose the ``xi`` of each branch among the poles of a free fit."""
        free = list(range(len(poles)))
        chosen: list[Number] = [None] * len(self.poles)

        def cost(i: int, k: int) -> tuple[float, list[int]]:
            T, is_real = self.poles[i].T, self.poles[i].mirror == i
            group = sorted(free, key=lambda other: abs(poles[other] - poles[k]))[: len(T)]
            centre = poles[group].mean()
            angle = np.sqrt(
                max(0, 1 - abs(np.vdot(directions[k], T[-1])) ** 2 / np.vdot(T[-1], T[-1]).real)
            )
            misfit = abs(centre.imag) if is_real else float(abs(centre.imag) < 1e-12)
            return angle + np.abs(poles[group] - centre).max() + misfit, group

        while None in chosen:
            waiting = [i for i, xi in enumerate(chosen) if xi is None]
            order = max(len(self.poles[i].T) for i in waiting)
            (_, group), i = min(
                (cost(i, k), i) for i in waiting if len(self.poles[i].T) == order for k in free
            )
            centre, mirror = poles[group].mean(), self.poles[i].mirror
            free = [k for k in free if k not in group]
            if mirror == i:
                chosen[i] = complex(centre.real)
            else:
                chosen[i] = centre if centre.imag else centre + 1e-3j
                chosen[mirror] = np.conj(chosen[i])
                free = sorted(free, key=lambda k: abs(poles[k] - chosen[mirror]))[order:]  # noqa: B023
        return chosen

    def start(self, cloud: Cloud, t: Array, trust: Array, xis: Sequence[complex]) -> Array:
        """Fit free polar parts at these poles, and read the numbers off them."""
        blocks = [
            (t[:, None] - xi) ** -np.arange(1, len(p.T) + 1)
            for p, xi in zip(self.poles, xis, strict=True)
        ]
        basis = np.hstack([np.ones((len(t), 1)), *blocks])
        weights = (
            trust / (1 + np.linalg.norm(cloud.points - cloud.centre, axis=1) ** 2 / cloud.scale**2)
        )[:, None]
        solution = np.linalg.lstsq(basis * weights, cloud.points * weights, rcond=None)[0]
        numbers, row = list(solution[0]), 1
        for i, (pole, xi) in enumerate(zip(self.poles, xis, strict=True)):
            polar, row = solution[row : row + len(pole.T)], row + len(pole.T)
            own = [xi, *_series_of(pole.T, polar, pole.mirror == i)]
            numbers += (
                own if pole.mirror >= i else list(np.conj(numbers[self.poles[pole.mirror].numbers]))
            )
        return self.real_map @ np.linalg.solve(self.real_map, numbers).real

    def project(self, numbers: Array, cloud: Cloud, t: Array) -> tuple[Array, Array]:
        """Move each parameter to the foot of its point; return them and the weighted distances."""
        points, velocities, _ = self.evaluate(numbers, t)
        damping = np.ones(len(t))
        for _ in range(6):
            gaps = points - cloud.points
            moved = t - damping * np.sum(gaps * velocities.conj(), axis=1) / np.sum(
                np.abs(velocities) ** 2, axis=1
            )
            new_points, new_velocities, _ = self.evaluate(numbers, moved)
            better = np.linalg.norm(new_points - cloud.points, axis=1) <= np.linalg.norm(
                gaps, axis=1
            )
            t, damping = np.where(better, moved, t), np.where(better, 1, damping / 4)
            points, velocities = (
                np.where(better[:, None], a, b)
                for a, b in ((new_points, points), (new_velocities, velocities))
            )
        return t, np.nan_to_num(
            cloud.weights * np.linalg.norm(points - cloud.points, axis=1), nan=1e3 * cloud.scale
        )

    def _reseated(self, numbers: Array, cloud: Cloud, t: Array) -> tuple[Array, Array]:
        """Project, and give a point that sits on the wrong sheet a second start."""
        starts = np.concatenate([t[np.isfinite(t)], SPHERE, SPHERE.conj()])
        gaps = cloud.points[:, None] - self.evaluate(numbers, starts)[0]
        nearest = starts[np.argmin(np.nan_to_num(np.linalg.norm(gaps, axis=2), nan=np.inf), axis=1)]
        (t, errors), (other, fewer) = (self.project(numbers, cloud, s) for s in (t, nearest))
        return np.where(fewer < errors, other, t), np.minimum(errors, fewer)

    def refine(self, numbers: Array, cloud: Cloud, t: Array) -> tuple[Array, Array]:
        """Minimize the distances. Points near a singularity cannot fit, so large ones count less."""
        damping = 1e-10
        for turn in range(60):
            if turn % 6 == 0:
                t, errors = self._reseated(numbers, cloud, t)
            typical = 5 * np.median(errors) + 1e-16 * cloud.scale
            weights = cloud.weights / np.hypot(1, errors / typical)
            points, velocities, jacobian = self.evaluate(numbers, t, jacobian=True)
            system = np.concatenate(
                [jacobian @ self.real_map, (cloud.points - points)[:, :, None]], axis=2
            )
            # What moves a point along the curve is taken up by its parameter.
            along = (
                np.einsum("kn,knp->kp", velocities.conj(), system)
                / np.sum(np.abs(velocities) ** 2, axis=1)[:, None]
            )
            rows = (
                (system - velocities[:, :, None] * along[:, None, :]) * weights[:, None, None]
            ).reshape(-1, system.shape[2])
            rows = np.nan_to_num(np.vstack([rows.real, rows.imag]))
            sizes = np.linalg.norm(
                np.nan_to_num(system[:, :, :-1]) * weights[:, None, None], axis=(0, 1)
            )
            left, values, right = np.linalg.svd(rows[:, :-1] / sizes, full_matrices=False)
            loss = np.sum(np.log1p((errors / typical) ** 2))
            while damping < 1:
                step = right.T @ (left.T @ rows[:, -1] * values / (values**2 + damping)) / sizes
                trial = numbers + self.real_map @ step
                trial_t, trial_errors = self.project(
                    trial, cloud, t + along[:, -1] - along[:, :-1] @ step
                )
                gain = loss - np.sum(np.log1p((trial_errors / typical) ** 2))
                if gain > 0:
                    break
                damping *= 30
            else:
                break
            numbers, t, errors, damping = trial, trial_t, trial_errors, max(damping / 100, 1e-22)
            if gain < 1e-4 * loss:
                break
        return numbers, t


def _series_of(T: Array, polar: Array, is_real: bool) -> Array:
    """Return the ``r`` for which the polar part of ``T(phi)`` comes nearest to a given one."""
    order, k = len(T), int(np.argmax(np.abs(T[-1])))
    candidates = []
    for turn in range(order):
        r = np.zeros(order, dtype=complex)
        r[0] = complex(polar[-1, k] / T[-1, k]) ** (1 / order) * np.exp(2j * np.pi * turn / order)
        for i in range(1, order):
            r[i] = (polar - _polar(T, r))[-1 - i, k] / (order * T[-1, k] * r[0] ** (order - 1))
        candidates.append(r.real + 0j if is_real else r)
    return min(candidates, key=lambda r: np.linalg.norm(_polar(T, r) - polar))

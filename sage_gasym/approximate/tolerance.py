"""How far points are from satisfying the equations of a curve, in the sense of the tolerance."""

from __future__ import annotations

from functools import partial

import numpy as np
from sage.libs.pari import pari

from ..base.aliases import Array
from ..curves.plane import ProjectedCurve
from ..distance.numerics import numerical
from .adjoints import unit_rows
from .descent import by_differences, descend
from .model import SPHERE, RationalModel
from .pencil import Cloud


class Tolerance:
    """The equations of a curve, scaled to length 1, on the curves of a model."""

    def __init__(self, curve: ProjectedCurve, model: RationalModel) -> None:
        self._model, self._equations = model, []
        for f in curve.equations:
            numbers = [
                numerical(curve.numbers, curve.numbers.field.from_sage(c)) for c in f.coefficients()
            ]
            length = pari(numbers).norml2().sqrt()
            self._equations.append(
                (
                    np.array([list(e) for e in f.exponents()]),
                    np.array([float(c / length) for c in numbers]),
                )
            )

    def _changes(self, points: Array) -> Array:
        """Return the relative change, as a complex number, that each point needs of each equation."""
        rows = []
        for exponents, coefficients in self._equations:
            values = np.prod(points[:, None, :] ** exponents, axis=2) @ coefficients
            # The sums of the squares of the monomials of each degree, one variable at a time.
            sums = np.ones((exponents.sum(axis=1).max() + 1, len(points)))
            for column in np.abs(points.T) ** 2:
                for k in range(1, len(sums)):
                    sums[k] += column * sums[k - 1]
            rows.append(values / np.sqrt(sums[-1]))
        return np.ravel(rows)

    def needed(self, numbers: Array, t: Array) -> float:
        """Return the tolerance that a curve needs, at these parameters and all over the sphere."""
        points = self._model.evaluate(numbers, np.concatenate([t[np.isfinite(t)], SPHERE]))[0]
        return float(np.nan_to_num(np.abs(self._changes(points)).max(), nan=np.inf))

    def tightened(
        self, numbers: Array, cloud: Cloud, t: Array, tolerance: float
    ) -> tuple[Array, Array]:
        """Give up closeness to the cloud, step by step, to lower the greatest changes."""
        model = self._model

        def residuals(weight: float, step: Array) -> Array:
            samples = np.concatenate([t, SPHERE])
            points, velocities, _ = model.evaluate(numbers + model.real_map @ step, samples)
            changes = self._changes(points) / tolerance
            gaps, tangents = points[: len(t)] - cloud.points, unit_rows(velocities[: len(t)])
            gaps -= tangents * np.sum(gaps * tangents.conj(), axis=1)[:, None]
            gaps *= weight * cloud.weights[:, None] / cloud.scale
            both = np.concatenate([changes * np.abs(changes), gaps.ravel()])
            return np.concatenate([both.real, both.imag])

        for weight in 10, 5, 3, 2, 1:
            for _ in range(2):
                linearized = by_differences(partial(residuals, weight))
                numbers = numbers + model.real_map @ descend(np.zeros(len(numbers)), linearized, 4)
                t = model.project(numbers, cloud, t)[0]
            if self.needed(numbers, t) < 0.95 * tolerance:
                break
        return numbers, t

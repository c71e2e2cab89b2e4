"""Trying projections, charts and pencils until a rational curve fits."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np
from sage.libs.pari import pari
from sage.misc.verbose import verbose

from ..aliases import Array
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from ..tracing.sweep import numerical
from .model import SPHERE, Model
from .pencil import Cloud, View, first_fit
from .rounding import Rounded

_ATTEMPTS = 10


class Fit(NamedTuple):
    """The numbers of a model, the parameters of a cloud, and how well the model satisfies the equations."""

    numbers: Array
    cloud: Cloud
    t: Array
    error: float


def views(curve: ProjectedCurve) -> list[View]:
    """Return the curve itself, or three projections of it that keep its degree."""
    if not isinstance(curve, SpaceCurve):
        return [View(curve)]
    full = (view for view in curve.other_views() if view.plane.polynomial.degree() == curve.degree)
    return [View(view) for view in islice(full, 3)]


class Search:
    """The search for a rational curve next to an implicit one."""

    def __init__(self, curve: ProjectedCurve) -> None:
        self._curve, self._model = curve, Model(curve)
        self.views = views(curve)
        self._equations = []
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

    def _error(self, numbers: Array, t: Array) -> float:
        """Return the greatest relative change of an equation that a point of the model needs."""
        points = self._model.evaluate(numbers, np.concatenate([t[np.isfinite(t)], SPHERE]))[0]
        errors = []
        for exponents, coefficients in self._equations:
            values = np.prod(points[:, None, :] ** exponents, axis=2) @ coefficients
            # The sums of the squares of the monomials of each degree, one variable at a time.
            sums = np.ones((exponents.sum(axis=1).max() + 1, len(points)))
            for column in np.abs(points.T) ** 2:
                for k in range(1, len(sums)):
                    sums[k] += column * sums[k - 1]
            errors.append(np.max(np.abs(values) / np.sqrt(sums[-1])))
        return float(np.nan_to_num(max(errors), nan=np.inf))

    def _fits(self) -> Iterator[Fit]:
        for attempt, view in zip(range(_ATTEMPTS), cycle(self.views), strict=False):
            random = np.random.default_rng(attempt)
            frame = view.own_frame() if attempt % 2 else (np.zeros(2), 1.0)
            with suppress(np.linalg.LinAlgError):  # a degenerate start; the next may do
                cloud = view.cloud(*frame, random)
                pairs, trust = view.parameters(cloud, *frame, random)
                t, poles, directions = first_fit(cloud, pairs, trust, self._curve.degree)
                if len(poles) == self._curve.degree:
                    start = self._model.start(cloud, t, trust, self._model.match(poles, directions))
                    numbers, t = self._model.refine(start, cloud, t)
                    # Small coefficients can hide that a curve misses most of the points.
                    covers = (
                        np.quantile(self._model.project(numbers, cloud, t)[1], 0.9)
                        < 0.05 * cloud.scale
                    )
                    fit = Fit(numbers, cloud, t, self._error(numbers, t) if covers else np.inf)
                    verbose(f"attempt {attempt + 1}: relative error {fit.error:.1e}", level=1)
                    yield fit

    def best(self, tolerance: float) -> Fit | None:
        """Return the best fit, once a second attempt has confirmed it or all have been made."""
        fits: list[Fit] = []
        for fit in self._fits():
            fits = sorted([*fits, fit], key=lambda f: f.error)
            confirmed = len(fits) > 1 and fits[1].error < 3 * fits[0].error
            if fits[0].error <= tolerance and (confirmed or fits[0].error < 1e-10):
                break
        return fits[0] if fits else None

    def _natural(self, fit: Fit) -> Fit | None:
        """Put a pole of its own at ``t = 0`` with ``phi = 1/t``: in ``1/t`` it is a polynomial part."""
        single = [pole for pole in self._model.poles if pole.place.residue.degree == 1]
        if not single:
            return None
        xi, r0, r1 = [*fit.numbers[max(single, key=lambda pole: len(pole.T)).numbers], 0][:3]

        def moved(t: Array) -> Array:
            return (t - xi) / (r0 + r1 * (t - xi))

        xis = [moved(fit.numbers[pole.numbers][0]) for pole in self._model.poles]
        if not np.all(np.abs(xis) < 100 * np.median(np.abs(moved(fit.t)))):
            return None
        trust = 1 / np.hypot(
            1,
            (errors := self._model.project(fit.numbers, fit.cloud, fit.t)[1])
            / np.median(errors + 1e-300),
        )
        numbers, t = self._model.refine(
            self._model.start(fit.cloud, moved(fit.t), trust, xis), fit.cloud, moved(fit.t)
        )
        natural = Fit(numbers, fit.cloud, t, self._error(numbers, t))
        return natural if natural.error < 2 * fit.error + 1e-12 else None

    def exact(self, fit: Fit, tolerance: float) -> RationalCurve | None:
        """Round a fit to the fewest digits that keep it close, and within the tolerance."""
        natural = self._natural(fit)
        fit = natural if natural is not None and natural.error <= tolerance else fit
        bound = (
            3 * np.quantile(self._model.project(fit.numbers, fit.cloud, fit.t)[1], 0.9)
            + 1e-11 * fit.cloud.scale
        )
        for digits in range(2, 19):
            rounded = Rounded(self._model, fit.numbers, digits, fit.cloud.scale)
            t, errors = self._model.project(rounded.numbers, fit.cloud, fit.t)
            if np.quantile(errors, 0.9) <= bound and self._error(rounded.numbers, t) <= min(
                tolerance, 3 * fit.error + 1e-11
            ):
                curve = rounded.curve(self._curve, reciprocal=fit is natural)
                if curve.degree == self._curve.degree:
                    return curve
        return None

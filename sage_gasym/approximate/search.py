"""Trying projections, charts and pencils until a rational curve fits."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np
from sage.misc.verbose import verbose

from ..base.aliases import Array
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from .equation_fit import EquationFit
from .model import RationalModel
from .pencil import Cloud, NoRealPoints, View, first_fit
from .rounding import Rounded
from .tolerance import Tolerance

_ATTEMPTS = 10
_FEW = 3
_PENCILS = 5
_BAD_START = np.linalg.LinAlgError, NoRealPoints


class Fit(NamedTuple):
    """The numbers of a model, the parameters of a cloud, and how well the model satisfies the equations."""

    numbers: Array
    cloud: Cloud
    t: Array
    error: float


def projections(curve: ProjectedCurve) -> list[ProjectedCurve]:
    """Return the curve itself, or three projections of it that keep its degree."""
    if not isinstance(curve, SpaceCurve):
        return [curve]
    full = (view for view in curve.other_views() if view.plane.polynomial.degree() == curve.degree)
    return list(islice(full, 3))


class RationalSearch:
    """The search for a rational curve next to an implicit one."""

    def __init__(self, curve: ProjectedCurve) -> None:
        self._curve, self._model = curve, RationalModel(curve)
        self._views = [*map(View, projections(curve))]
        self._tolerance = Tolerance(curve, self._model)

    def _started(self, cloud: Cloud, pairs: Array, trust: Array) -> tuple[Array, Array]:
        """Return first numbers of the model, and the parameters of the cloud."""
        t, poles, directions = first_fit(cloud, pairs, trust, self._curve.degree)
        if len(poles) < self._curve.degree:
            raise np.linalg.LinAlgError
        return self._model.start(cloud, t, trust, self._model.match(poles, directions)), t

    def _judged(self, numbers: Array, cloud: Cloud, t: Array) -> Fit:
        # Small coefficients can hide that a curve misses most of the points.
        gap = np.quantile(self._model.project(numbers, cloud, t)[1], 0.9)
        error = self._tolerance.needed(numbers, t) if gap < 0.1 * cloud.scale else np.inf
        verbose(f"a fit has the relative error {error:.1e}", level=1)
        return Fit(numbers, cloud, t, error)

    def _fits_to_points(self) -> Iterator[Fit]:
        for attempt, view in zip(range(_ATTEMPTS), cycle(self._views), strict=False):
            random = np.random.default_rng(attempt)
            frame = view.critical_frame() if attempt % 2 else (np.zeros(2), 1.0)
            with suppress(*_BAD_START):
                cloud = view.cloud(*frame, random)
                start, t = self._started(cloud, *view.parameters(cloud, *frame, random))
                numbers, t = self._model.refine(start, cloud, t)
                yield self._judged(numbers, cloud, t)

    def _fits_to_equation(self, tolerance: float) -> Iterator[Fit]:
        random = np.random.default_rng(0)
        seen: list[float] = []
        for view, size in zip(cycle(self._views), (2.0, 1.0, 4.0) * 2, strict=False):
            fit, cloud = EquationFit(view), view.cloud(np.zeros(2), size, random)
            for _ in range(_PENCILS):
                with suppress(*_BAD_START):
                    pencil = view.parameters(cloud, np.zeros(2), size, random)
                    nearest = fit.nearest(view.forms(cloud, *pencil))
                    distance = fit.distance(nearest)
                    if distance > 3 * tolerance or np.isclose(distance, seen, 1e-3, 0).any():
                        continue
                    seen.append(distance)
                    seated, pairs = view.seated(cloud, fit.pinned(nearest))
                    start, t = self._started(seated, pairs, np.ones(len(pairs)))
                    yield self._judged(start, cloud, t)
                    numbers, t = self._model.refine(start, cloud, t)
                    yield self._judged(numbers, cloud, t)

    def best(self, tolerance: float, is_doubtful: bool) -> Fit | None:
        """
        Return the best fit, once a second attempt has confirmed it or all have been made.

        A doubtful search ends after a few attempts, unless one of them comes near the tolerance.
        """
        fits: list[Fit] = []
        for stage in self._fits_to_points(), self._fits_to_equation(tolerance):
            for fit in stage:
                fits = sorted([*fits, fit], key=lambda f: f.error)
                confirmed = len(fits) > 1 and fits[1].error < 3 * fits[0].error
                if fits[0].error <= tolerance and (confirmed or fits[0].error < 1e-10):
                    break
                if is_doubtful and len(fits) >= _FEW and fits[0].error > 10 * tolerance:
                    return fits[0]
            if fits and fits[0].error <= tolerance:
                return fits[0]
        for fit in fits[:3]:
            if fit.error < 10 * tolerance:
                with suppress(np.linalg.LinAlgError):
                    numbers, t = self._tolerance.tightened(fit.numbers, fit.cloud, fit.t, tolerance)
                    fits.append(self._judged(numbers, fit.cloud, t))
        return min(fits, key=lambda f: f.error, default=None)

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
        natural = Fit(numbers, fit.cloud, t, self._tolerance.needed(numbers, t))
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
            if np.quantile(errors, 0.9) <= bound and self._tolerance.needed(
                rounded.numbers, t
            ) <= min(tolerance, 3 * fit.error + 1e-11):
                curve = rounded.curve(self._curve, reciprocal=fit is natural)
                if curve.degree == self._curve.degree:
                    return curve
        return None

"""
An estimate of the Hausdorff distance, as in Rueda, Sendra and Sendra (2013, section 6).

It is the greatest distance from a real point of either curve to the other complex curve. Whether it is
finite is decided exactly, and its limits at infinity come from the asymptotes. The rest is sampled.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ..curves.arcs import Arc, real_curve
from ..curves.curve import AlgebraicCurve
from ..curves.sampling import Array, by_turning
from ..infinity.branch import InfinityBranch, branches_of
from ..infinity.ends import growth
from ..infinity.survey import Survey
from .nearest import target

_PEAKS = 8


def _coefficients(branch: InfinityBranch, exponent: int) -> Array:
    ball = branch._embedding.accurate_ball
    return np.array(
        [
            complex(ball(t[exponent]).mid()) if exponent in t else 0
            for t in branch._truncation.perfect.coordinates
        ]
    )


def _at_infinity(a: Survey, b: Survey) -> float:
    """Return the greatest limit of the distance along a real branch of ``a``."""
    theirs = [(growth(branch), branch) for branch in branches_of(b)]
    limits = [0.0]
    for branch in branches_of(a, real=True):
        direction = _coefficients(branch, branch.degree())
        direction /= np.linalg.norm(direction)
        ours = growth(branch)
        gaps = [
            _coefficients(branch, 0) - _coefficients(other, 0)
            for terms, other in theirs
            if terms == ours
        ]
        limits.append(
            min((np.linalg.norm(g - np.vdot(direction, g) * direction) for g in gaps), default=inf)
        )
    return float(max(limits))


class _Bracket(NamedTuple):
    """A part of an arc around a sample."""

    arc: Arc
    low: float
    high: float


class _Sampled:
    """The real points of a curve."""

    def __init__(self, curve: AlgebraicCurve) -> None:
        self.curve, self._n = curve, len(curve.names)
        real = real_curve(curve)
        self.isolated = np.array(real.isolated).reshape(-1, self._n)
        self.brackets: list[_Bracket] = []
        points, ends = [], []
        for arc in real.arcs:
            parameters = np.union1d(by_turning(arc, self._n).parameters, np.linspace(0.15, 0.85, 8))
            for i, p in enumerate(parameters):
                points.append(self._point(arc, p))
                self.brackets.append(
                    _Bracket(
                        arc, parameters[max(i - 1, 0)], parameters[min(i + 1, len(parameters) - 1)]
                    )
                )
            ends += [points[-1], points[-len(parameters)]]
        self.points, self.ends = (np.array(rows).reshape(-1, self._n) for rows in (points, ends))

    def _point(self, arc: Arc, p: float) -> Sequence[float]:
        return arc.point(float(p)) or (np.nan,) * self._n

    def zoom(
        self, brackets: Sequence[_Bracket], score: Callable[[Array], Array], rounds: int
    ) -> tuple[Array, list[_Bracket]]:
        """Close in on the greatest score in each bracket; ``score`` takes a row of points for each."""
        for _ in range(rounds):
            grids = [np.linspace(b.low, b.high, 7) for b in brackets]
            points = np.array(
                [
                    [self._point(b.arc, p) for p in grid]
                    for b, grid in zip(brackets, grids, strict=True)
                ]
            )
            best = np.argmax(np.nan_to_num(score(points), nan=-inf), axis=1)
            brackets = [
                _Bracket(b.arc, g[max(i - 1, 0)], g[min(i + 1, 6)])
                for b, g, i in zip(brackets, grids, best, strict=True)
            ]
        return points[np.arange(len(best)), best], list(brackets)


def _one_way(a: _Sampled, b: _Sampled, reach: float) -> float:
    """Return the greatest distance from a real point of ``a`` within reach of the origin to ``b``."""
    measure = target(b.curve).distances

    def distances(points: Array) -> Array:
        rows = points.reshape(-1, points.shape[-1])
        result = np.zeros(len(rows))
        near = np.linalg.norm(rows, axis=1) < reach
        if near.any():
            result[near] = np.nan_to_num(measure(rows[near]), posinf=0)
        return result.reshape(points.shape[:-1])

    greatest = distances(a.isolated).max(initial=0)
    if not len(a.points):
        return float(greatest)
    values, brackets = distances(a.points), a.brackets
    is_peak = (values >= np.roll(values, 1)) & (values >= np.roll(values, -1))
    peaks = [(values[i], brackets[i]) for i in np.flatnonzero(is_peak)]
    # Next to a singular point of the other curve, a peak can be too narrow for the samples.
    marks = np.unique(np.round(b.ends[np.linalg.norm(b.ends, axis=1) < reach], 9), axis=0)
    if len(marks):
        offsets = np.nan_to_num(np.linalg.norm(a.points[None] - marks[:, None], axis=2), nan=inf)
        feet, narrow = a.zoom(
            [brackets[i] for i in offsets.argmin(axis=1)],
            lambda p: -np.linalg.norm(p - marks[:, None], axis=2),
            12,
        )
        peaks += zip(distances(feet), narrow, strict=True)
    peaks.sort(key=lambda peak: -peak[0])
    tops, _ = a.zoom([bracket for _, bracket in peaks[:_PEAKS]], distances, 9)
    return float(max(greatest, peaks[0][0], distances(tops).max()))


def estimate(a: Survey, b: Survey) -> float:
    """Return the estimate for two algebraic curves in the same space."""
    limit = max(_at_infinity(a, b), _at_infinity(b, a))
    if limit == inf:
        return inf
    curves: list[Any] = [a.curve, b.curve]
    with np.errstate(all="ignore"):
        first, second = map(_Sampled, curves)
        # Further out than this, machine numbers lose the distance, and its limit stands in for it.
        sizes = np.linalg.norm(
            np.concatenate(
                [
                    first.points,
                    second.points,
                    first.isolated,
                    second.isolated,
                    [[0] * len(a.curve.names)],
                ]
            ),
            axis=1,
        )
        reach = 1e3 * (1 + np.nanquantile(sizes, 0.5))
        return max(limit, _one_way(first, second, reach), _one_way(second, first, reach))

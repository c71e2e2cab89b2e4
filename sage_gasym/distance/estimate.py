"""
An estimate of the Hausdorff distance, as in Rueda, Sendra and Sendra (2013, section 6).

It is the greatest distance from a real point of either curve to the other complex curve. Whether it is
finite is decided exactly, and its limits at infinity come from the asymptotes. The rest is sampled.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from math import hypot, inf, isfinite
from typing import NamedTuple

import numpy as np
from cypari2 import PariError

from ..answers.comparison import stays_near
from ..answers.ends import growth
from ..answers.infinity_branch import InfinityBranch, branches_of
from ..base.aliases import Array
from ..base.refusals import BadValue
from ..curves.curve import AlgebraicCurve
from ..infinity.survey import Survey
from ..reading.interpretation import require_algebraic
from ..real.paths import Path
from ..real.sampling import by_turning
from ..real.sweep.outline import real_outline
from .nearest import target

_PEAKS = 8
_ARCS = 4
_FLAT, _ROUGH = 1e-7, 1e-2
_NOISE = 1e-18
_RESOLUTION = 1e-11
"""The least distance that sampling finds to three digits, as a part of the size of the curves."""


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
    return float(np.max(limits))


class _Bracket(NamedTuple):
    """A part of an arc around a sample."""

    arc: Path
    low: float
    high: float


class _Sampled:
    """The real points of a curve."""

    def __init__(self, curve: AlgebraicCurve) -> None:
        self.curve, self._n = curve, len(curve.names)
        real = real_outline(curve)
        self.isolated = np.array(real.isolated).reshape(-1, self._n)
        features = [*real.isolated, *real.landmarks, *chain(*real.loops)]
        self.radius = max((hypot(*point) for point in features), default=0.0)
        """The distance from the origin beyond which the arcs only run off."""
        self.brackets: list[_Bracket] = []
        points, ends = [], []
        for arc in real.paths:
            parameters = np.union1d(
                by_turning(arc, self._n, arc.grid).parameters, np.linspace(0.15, 0.85, 8)
            )
            for i, p in enumerate(parameters):
                points.append(self._point(arc, p))
                self.brackets.append(
                    _Bracket(
                        arc, parameters[max(i - 1, 0)], parameters[min(i + 1, len(parameters) - 1)]
                    )
                )
            ends += [points[-1], points[-len(parameters)]]
        self.points, self.ends = (np.array(rows).reshape(-1, self._n) for rows in (points, ends))

    def _point(self, arc: Path, p: float) -> Sequence[float]:
        return arc.point(float(p)) or (np.nan,) * self._n

    def zoom(
        self, brackets: Sequence[_Bracket], score: Callable[[Array], Array]
    ) -> tuple[Array, Array, list[_Bracket]]:
        """Return the scores in each bracket, a row for each; its best point; and the bracket around that."""
        grids = [np.linspace(b.low, b.high, 7) for b in brackets]
        points = np.array(
            [[self._point(b.arc, p) for p in grid] for b, grid in zip(brackets, grids, strict=True)]
        )
        scores = np.nan_to_num(score(points), nan=-inf, neginf=-inf)
        best = np.argmax(scores, axis=1)
        narrower = [
            _Bracket(b.arc, g[max(i - 1, 0)], g[min(i + 1, 6)])
            for b, g, i in zip(brackets, grids, best, strict=True)
        ]
        return scores, points[np.arange(len(best)), best], narrower

    def climb(
        self,
        brackets: Sequence[_Bracket],
        score: Callable[[Array], Array],
        rounds: int,
        flat: float = _FLAT,
    ) -> Array:
        """Close in on the greatest score; return the best point of each bracket."""
        tops, active = np.zeros((len(brackets), self._n)), np.arange(len(brackets))
        for _ in range(rounds):
            if not len(active):
                break
            scores, tops[active], brackets = self.zoom(brackets, score)
            spread, best = np.ptp(scores, axis=1), scores.max()
            is_settled = (spread <= flat * abs(best) + _NOISE) | (
                scores.max(axis=1) + 3 * spread < best
            )
            active = active[~is_settled]
            brackets = [b for b, is_done in zip(brackets, is_settled, strict=True) if not is_done]
        return tops

    def feet(self, marks: Array) -> tuple[Array, list[_Bracket]]:
        """Return the point nearest to each mark, and a bracket that reaches some times that distance."""

        def nearness(own: Array, points: Array) -> Array:
            return -np.linalg.norm(points - own[:, None], axis=2)

        nearest = np.nan_to_num(nearness(marks, self.points[None]), nan=-inf).argmax(axis=1)
        kept = [self.brackets[i] for i in nearest]
        feet, narrow = self.points[nearest], dict(enumerate(kept))
        for _ in range(12):
            if not (active := [*narrow]):
                break
            scores, feet[active], closer = self.zoom(
                [*narrow.values()], partial(nearness, marks[active])
            )
            for i, distances, bracket in zip(active, -scores, closer, strict=True):
                # A peak can be as far from the foot as the mark is, so the climb needs that room.
                if distances.max() > 6 * distances.min():
                    kept[i] = narrow[i]
                narrow[i] = bracket
                if distances.max() < (1 + _ROUGH) * distances.min():
                    del narrow[i]
        return feet, kept

    def distance(self, point: Array, error: float = _FLAT) -> float:
        """Return the distance of a point from these real points, to about that relative error."""
        nearest: dict[int, _Bracket] = {}
        for i in np.argsort(np.linalg.norm(self.points - point, axis=1)):
            nearest.setdefault(id(self.brackets[i].arc), self.brackets[i])
        candidates = [self.isolated]
        if brackets := list(nearest.values())[:_ARCS]:
            candidates += [
                self.climb(brackets, lambda p: -np.linalg.norm(p - point, axis=2), 22, error)
            ]
        lengths = np.linalg.norm(np.concatenate(candidates) - point, axis=1)
        return float(np.nan_to_num(lengths, nan=inf, posinf=inf).min(initial=inf))


def _peaks(a: _Sampled, b: _Sampled, distances: Callable[[Array], Array], reach: float) -> Array:
    """Return the points of the arcs of ``a`` at which the distance to ``b`` may be greatest."""
    if not len(a.points):
        return a.points
    values = distances(a.points)
    found = np.flatnonzero((values >= np.roll(values, 1)) & (values >= np.roll(values, -1)))
    points, values, brackets = a.points[found], values[found], [a.brackets[i] for i in found]
    # Next to a singular point of the other curve, a peak can be too narrow for the samples.
    marks = np.unique(np.round(b.ends[np.linalg.norm(b.ends, axis=1) < reach], 9), axis=0)
    if len(marks):
        feet, around = a.feet(marks)
        points, values = np.concatenate([points, feet]), np.concatenate([values, distances(feet)])
        brackets += around
    # A peak that the real points do not confirm is where the descent lost its way.
    highest = (
        i for i in np.argsort(-values)[:_PEAKS] if 0 < values[i] < 2 * b.distance(points[i], _ROUGH)
    )
    tops = a.climb([brackets[i] for i in highest], distances, 9)
    return np.concatenate([points, tops])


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

    points = np.concatenate([a.isolated, _peaks(a, b, distances, reach)])
    values, greatest = distances(points), 0.0
    # The descent can lose its way next to a singular point, so the real points must confirm it.
    for i in np.argsort(-values)[: 3 * _PEAKS]:
        if values[i] > greatest * (1 + _FLAT) + _NOISE:
            greatest = max(greatest, min(float(values[i]), b.distance(points[i])))
    return greatest


class Estimate(NamedTuple):
    """A distance, and whether it stands out from the rounding of machine numbers."""

    distance: float
    is_resolved: bool


def _finite_estimate(a: Survey, b: Survey) -> Estimate:
    first, second = (_Sampled(require_algebraic(s.curve, "a distance")) for s in (a, b))
    origin = np.zeros((1, len(a.curve.names)))
    points = [first.points, second.points, first.isolated, second.isolated, origin]
    # Further out than this, machine numbers lose the distance, and its limit stands in for it.
    reach = 1e3 * (1 + np.nanquantile(np.linalg.norm(np.concatenate(points), axis=1), 0.5))
    radius = 1 + max(first.radius, second.radius)
    reach = max(reach, 2 * radius)
    limits = _at_infinity(a, b), _at_infinity(b, a)
    distance = np.max([*limits, _one_way(first, second, reach), _one_way(second, first, reach)])
    return Estimate(float(distance), bool(distance > _RESOLUTION * radius))


def estimate(a: Survey, b: Survey) -> Estimate:
    """Return the estimate for two algebraic curves in the same space."""
    if not (stays_near(a, b) and stays_near(b, a)):
        return Estimate(inf, True)
    with np.errstate(all="ignore"), suppress(OverflowError, PariError):
        if isfinite((found := _finite_estimate(a, b)).distance):
            return found
    raise BadValue(
        "the numbers of these curves differ too much in size for an estimate in floating point; "
        "choose other units for the coordinates, or use hausdorff_bounds"
    )

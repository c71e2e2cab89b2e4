r"""
Proved bounds on the distance from one union of Taylor models to another, by branch and bound.

A part of a model lies close to the parabola through its ends and its middle, by a bound on its third
derivative, and so within a known distance of its chord. The distance from a chord is a convex function,
so the two ends of another chord bound it on all of that. Chords are halved for as long as they may hold
the furthest point, or the nearest to it.

The arithmetic is in floating point, on many chords at once. Horner's rule on 16 terms, and the distance
of a point from a chord, lose less than 64 units in the last place of the sum of the terms. Four times
that is added to the error of each model.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

import numpy as np
from sage.misc.verbose import verbose

from ...base.aliases import Array, Rational
from ...base.steps import OutOfSteps, spend
from .models import TERMS, Model, check_length

ROUNDING = 2.0**-45
_BATCH = 100_000
"""The pairs of chords that are compared at once."""
_PAIRS_IN_A_STEP = 150


class Bounds(NamedTuple):
    """Two numbers between which a distance lies."""

    lower: float
    upper: float


class Aim(NamedTuple):
    """Bounds are close enough once they have this ratio, or this difference."""

    ratio: float
    gap: float


def norms(vectors: Array) -> Array:
    """Return the length of each vector along the last axis."""
    return np.sqrt(np.einsum("...i,...i->...", vectors, vectors))


class Models:
    """Some models as arrays, in coordinates from an origin."""

    def __init__(self, models: Sequence[Model], origin: Sequence[Rational]) -> None:
        self.coefficients = np.stack([model.offsets for model in models], axis=1)
        self.coefficients[0] += [
            [float(c - z) for c, z in zip(model.centre, origin, strict=True)] for model in models
        ]
        check_length(np.abs(self.coefficients).max(initial=1))
        sizes, orders = norms(self.coefficients), np.arange(TERMS)
        self.errors = np.array([model.error for model in models]) + ROUNDING * sizes.sum(axis=0)
        self._rows = self.coefficients[: 1 + orders[sizes.any(axis=1)].max(initial=0)]
        self.jerks = (orders * (orders - 1) * (orders - 2)) @ sizes
        """Bounds on the third derivatives."""

    def at(self, index: Array, t: Array) -> Array:
        """Return the points of these models at these values."""
        points = np.zeros((len(index), self.coefficients.shape[2]))
        for row in reversed(self._rows):
            points *= t[:, None]
            points += row.take(index, axis=0)
        return points


class _Chords(NamedTuple):
    """Parts of models, each over the interval from ``low`` to ``high``."""

    model: Array
    low: Array
    high: Array
    start: Array
    middle: Array
    stop: Array
    bulge: Array
    """A bound on the distance between the part and its chord."""

    @staticmethod
    def of(
        models: Models, index: Array, low: Array, high: Array, start: Array, stop: Array
    ) -> _Chords:
        middle = models.at(index, (low + high) / 2)
        # A parabola whose middle lies over the inner half of its chord does not run past the ends.
        quarter = (stop - start) / 4
        bulge = _distances(middle, start + quarter, stop - quarter)
        bulge += models.jerks[index] * (high - low) ** 3 / 124
        return _Chords(index, low, high, start, middle, stop, bulge)

    @staticmethod
    def whole(models: Models) -> _Chords:
        index = np.arange(len(models.errors))
        one = np.ones(len(index))
        return _Chords.of(models, index, -one, one, models.at(index, -one), models.at(index, one))

    def taken(self, rows: Array) -> _Chords:
        return _Chords(*(column.take(rows, axis=0) for column in self))

    def halved(self, models: Models, rows: Array) -> tuple[_Chords, Array]:
        """Put the first half in the place of some chords; return the row of each second half, or -1."""
        index, low, high, start, middle, stop, _ = self.taken(rows)
        first = _Chords.of(models, index, low, (low + high) / 2, start, middle)
        second = _Chords.of(models, index, (low + high) / 2, high, middle, stop)
        result = _Chords(*(np.concatenate(both) for both in zip(self, second, strict=True)))
        for column, values in zip(result, first, strict=True):
            column[rows] = values
        seconds = np.full(len(self.low), -1)
        seconds[rows] = len(self.low) + np.arange(len(rows))
        return result, seconds


def _feet(points: Array, start: Array, stop: Array) -> Array:
    """Return the point of each chord that is nearest to a point."""
    step = stop - start
    squares = np.maximum(np.einsum("ij,ij->i", step, step), 1e-300)
    along = np.einsum("ij,ij->i", points - start, step) / squares
    return start + np.clip(along, 0, 1)[:, None] * step


def _distances(points: Array, start: Array, stop: Array) -> Array:
    return norms(points - _feet(points, start, stop))


def _renumbered(rows: Array) -> tuple[Array, Array]:
    """Return the distinct rows, and the place of each row among them."""
    is_used = np.bincount(rows) > 0
    return np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[rows]


class _Batch(NamedTuple):
    """Chords of the source, and for each of them all chords of the target that may be nearest."""

    ours: _Chords
    theirs: _Chords
    i: Array
    """The first row of each pair, in rising order."""
    j: Array
    upper: float

    @staticmethod
    def of(ours: _Chords, theirs: _Chords, i: Array, j: Array, upper: float) -> _Batch:
        """Drop the chords that are in no pair."""
        (rows, i), (others, j) = _renumbered(i), _renumbered(j)
        return _Batch(ours.taken(rows), theirs.taken(others), i, j, upper)

    def parts(self) -> list[_Batch]:
        if len(self.i) <= _BATCH or self.i[-1] == 0:
            return [self]
        is_early = self.i <= (self.i[-1] - 1) // 2
        return [
            part
            for side in (is_early, ~is_early)
            for part in _Batch.of(*self[:2], self.i[side], self.j[side], self.upper).parts()
        ]


class _ChordSearch:
    """The greatest distance from a point of the source to the target."""

    def __init__(self, source: Models, target: Models, aim: Aim, lower: float) -> None:
        self._source, self._target, self._ratio = source, target, aim.ratio
        self._resolution = max(3 * (source.errors.max() + target.errors.max()), aim.gap)
        self.lower, self.settled = lower, 0.0

    def _enough(self) -> float:
        return max(self._ratio * self.lower, self.lower + self._resolution)

    def refined(self, batch: _Batch) -> list[_Batch]:
        """Bound the distance on each chord, and return the halves of those that are not settled."""
        ours, theirs, i, j, _ = batch
        our_errors = self._source.errors[ours.model]
        our_sags, sags = ours.bulge + our_errors, theirs.bulge + self._target.errors[theirs.model]
        firsts, segments = (
            np.flatnonzero(np.diff(i, prepend=-1)),
            (theirs.start.take(j, axis=0), theirs.stop.take(j, axis=0)),
        )
        gaps, nearest = [], []
        for points in ours.start, ours.stop:
            gap = _distances(points.take(i, axis=0), *segments)
            least = np.minimum.reduceat(gap - sags[j], firsts) - our_errors
            self.lower = max(self.lower, float(least.max()))
            best = np.flatnonzero(gap + sags[j] == np.minimum.reduceat(gap + sags[j], firsts)[i])
            gaps.append(gap)
            nearest.append(j[best[np.flatnonzero(np.diff(i[best], prepend=-1))]])

        # Up to some point, a chord is measured to what is nearest to its start; after it, to its stop.
        near = [(theirs.start[k], theirs.stop[k]) for k in nearest]
        turn = _feet(_feet(ours.stop, *near[0]), ours.start, ours.stop)
        upper = our_sags + np.max(
            [
                _distances(point, *segment) + sags[k]
                for end, segment, k in zip((ours.start, ours.stop), near, nearest, strict=True)
                for point in (end, turn)
            ],
            axis=0,
        )
        is_open = upper > self._enough()
        self.settled = max(self.settled, float(upper[~is_open].max(initial=0)))
        if not is_open.any():
            return []

        closest = (gaps[0] + gaps[1] - norms(ours.stop - ours.start)[i]) / 2 - our_sags[i] - sags[j]
        kept = is_open[i] & (closest <= upper[i])
        ours, theirs, i, j, _ = _Batch.of(ours, theirs, i[kept], j[kept], inf)
        room = (self._enough() - self.lower) / 8
        theirs, seconds = theirs.halved(self._target, np.flatnonzero(theirs.bulge > room))
        has_second = seconds[j] >= 0
        i, j = np.concatenate([i, i[has_second]]), np.concatenate([j, seconds[j][has_second]])
        order = np.argsort(i, kind="stable")
        ours, seconds = ours.halved(self._source, np.arange(len(ours.low)))
        i, j = np.concatenate([i[order], seconds[i[order]]]), np.tile(j[order], 2)
        return _Batch(ours, theirs, i, j, float(upper.max())).parts()


def distance_from(source: Models, target: Models, aim: Aim, lower: float = 0) -> Bounds:
    """
    Bound the greatest distance of a point of the source from the target, or ``lower`` if that is more.

    The bounds meet the aim, unless the errors of the models or the steps allow no better.
    """
    search = _ChordSearch(source, target, aim, lower)
    ours, theirs = _Chords.whole(source), _Chords.whole(target)
    count, width = len(ours.low), len(theirs.low)
    waiting: list[_Batch] = []
    for rows in np.array_split(np.arange(count), min(count, 1 + count * width // _BATCH)):
        i, j = np.divmod(np.arange(len(rows) * width), width)
        waiting += search.refined(_Batch(ours.taken(rows), theirs, i, j, inf))
    with suppress(OutOfSteps):
        while waiting:
            waiting.sort(key=lambda batch: batch.upper)
            spend(5 + len(waiting[-1].i) // _PAIRS_IN_A_STEP)
            waiting += search.refined(waiting.pop())
    upper = max([search.lower, search.settled, *(batch.upper for batch in waiting)])
    verbose(f"one way, the distance lies between {search.lower:.3g} and {upper:.3g}", level=1)
    return Bounds(search.lower, upper)


def distance_between(a: Models, b: Models, aim: Aim) -> Bounds:
    """Bound the Hausdorff distance."""
    forth = distance_from(a, b, aim)
    back = distance_from(b, a, aim, forth.lower)
    return Bounds(back.lower, max(forth.upper, back.upper))

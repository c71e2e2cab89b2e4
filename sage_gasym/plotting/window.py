"""
The box that a picture shows.

A curve's features are where it turns, whatever their position or size. The box holds its special points
and nearly all the turning of the curve and its asymptotes, and then grows until the approach to each can
be seen.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..base.aliases import Array
from ..real.sampling import meets_unit_box, turning


class Box(NamedTuple):
    """The least and the greatest value of each coordinate."""

    low: Array
    high: Array

    def to_unit(self, points: Array) -> Array:
        """Map this box to the unit box."""
        return (points - self.low) / (self.high - self.low)

    def grown(self, factor: float) -> Box:
        """Scale about the centre."""
        centre, half = (self.low + self.high) / 2, (self.high - self.low) / 2
        return Box(centre - factor * half, centre + factor * half)

    def rounded(self) -> Box:
        """Move the sides out to short decimals."""
        unit = 10 ** np.floor(np.log10(self.high - self.low) - 1.3)
        return Box(np.floor(self.low / unit) * unit, np.ceil(self.high / unit) * unit)

    def select(self, points: Sequence[Array]) -> list[Array]:
        """Return the points that lie in the box."""
        return [point for point in points if np.abs(self.to_unit(point) - 0.5).max() <= 0.5]

    def clip(self, points: Array, drawn: Array = True) -> list[Array]:
        """Return the parts of a polyline in the box. Segments that are not ``drawn`` are left out."""
        unit = self.to_unit(points)
        start, step = unit[:-1], np.diff(unit, axis=0)
        safe = np.where(step == 0, 1e-300, step)
        crossings = np.stack([-start / safe, (1 - start) / safe])
        enter = np.maximum(crossings.min(axis=0).max(axis=1), 0)
        leave = np.minimum(crossings.max(axis=0).min(axis=1), 1)
        parts: list[list[Array]] = []
        last = -2
        # Rounding lets a very long segment seem to enter the box, so its bounds must meet it too.
        for i in np.flatnonzero((enter <= leave) & meets_unit_box(unit) & drawn):
            if last != i - 1 or enter[i] > 0:
                parts.append([start[i] + enter[i] * step[i]])
            parts[-1].append(start[i] + leave[i] * step[i])
            last = i
        return [self.low + np.array(part) * (self.high - self.low) for part in parts]


def _nearest(lines: Sequence[Array], point: Array) -> Array:
    """Return the point of some polylines that is nearest to a point."""
    return _feet(lines, point[None])[0]


def _feet(lines: Sequence[Array], points: Array) -> Array:
    """Return, for each of some points, the nearest one of some polylines."""
    start = np.concatenate([line[:-1] for line in lines])
    step = np.concatenate([np.diff(line, axis=0) for line in lines])
    along = np.sum((points[:, None] - start) * step, axis=2) / (np.sum(step**2, axis=1) + 1e-300)
    feet = start + np.clip(along, 0, 1)[..., None] * step
    distances = np.nan_to_num(np.linalg.norm(feet - points[:, None], axis=2), nan=np.inf)
    return feet[np.arange(len(points)), np.argmin(distances, axis=1)]


def _curvature(line: Array) -> Array:
    lengths = np.linalg.norm(np.diff(line, axis=0), axis=1)
    return np.nan_to_num(
        turning(line) / np.concatenate([[1], (lengths[1:] + lengths[:-1]) / 2, [1]])
    )


def _sharpest(lines: Sequence[Array]) -> Array:
    """Return the point of greatest curvature."""
    return np.concatenate(lines)[np.argmax(np.concatenate([_curvature(line) for line in lines]))]


def _bends(lines: Sequence[Array], asymptotes: Sequence[Array], share: float) -> list[Array]:
    """
    Return two corners between which the turning lies, but for this share of it on each side.

    Turning does not count where the curve only follows a curved asymptote.
    """
    if not lines:
        return []
    points = np.concatenate(lines)
    angles = np.concatenate([turning(line) for line in lines])
    curvatures = np.concatenate([_curvature(line) for line in lines])
    kept = angles > 1e-6
    if asymptotes and kept.any():
        batches = np.array_split(points[kept], 1 + kept.sum() // 200)
        distances = np.linalg.norm(
            np.concatenate([_feet(asymptotes, b) - b for b in batches]), axis=1
        )
        kept[kept] = distances * curvatures[kept] > 0.03
    points, angles = points[kept], angles[kept]
    if not len(points):
        return []
    spare = share * min(np.pi, angles.sum())

    def bound(column: Array, sign: int) -> float:
        order = np.argsort(sign * column)
        return float(column[order[np.searchsorted(np.cumsum(angles[order]), spare)]])

    return [np.array([bound(column, sign) for column in points.T]) for sign in (1, -1)]


def _junctions(lines: Sequence[Array]) -> list[Array]:
    """Return the points at which more than two arcs end."""
    ends = np.array(
        [line[i] for line in lines for i in (0, -1) if np.abs(line[0] - line[-1]).max() > 1e-4]
    )
    return [
        p for p in ends if np.sum(np.abs(ends - p).max(axis=1) < 1e-7 * (1 + np.abs(p).max())) > 2
    ]


def _is_straight(lines: Sequence[Array]) -> bool:
    return all(turning(line).max() < 1e-5 for line in lines)


def crossings(asymptotes: Sequence[Sequence[Array]]) -> list[Array]:
    """Return where the straight asymptotes meet, or come closest, unless they are near parallel."""
    rays = []
    for line in (lines[-1] for lines in asymptotes if _is_straight(lines)):
        step = line[-1] - line[0]
        if np.isfinite(direction := step / np.linalg.norm(step)).all():
            rays.append((line[0], direction))
    return [
        p + u * np.dot(q - p, u - np.dot(u, v) * v) / (1 - np.dot(u, v) ** 2)
        for (p, u), (q, v) in combinations(rays, 2)
        if abs(np.dot(u, v)) < 0.95
    ]


def _around(features: Sequence[Array]) -> Box:
    """Return a box around some points, with equal sides unless that would waste most of it."""
    low, high = np.min(features, axis=0), np.max(features, axis=0)
    sides = high - low
    longest = sides.max() if sides.max() > 1e-9 * (1 + np.abs(high).max()) else 6.0
    is_flat = (sides < longest / 5) & (sides > longest * 1e-7)
    half = np.where(is_flat, sides * 1.5, longest) / 2
    return Box((low + high) / 2 - half, (low + high) / 2 + half)


def _exits(box: Box, lines: Sequence[Array]) -> tuple[list[Array], list[Array]]:
    """Return the polylines within a box, and where they leave it, as parts of its sides."""
    seen = [box.to_unit(part) for line in lines for part in box.clip(line)]
    return seen, [p for part in seen for p in part[[0, -1]] if np.abs(p - 0.5).max() > 0.499]


def _shows_approach(
    box: Box, curve: Sequence[Array], asymptotes: Sequence[Sequence[Array]], every_end: bool
) -> bool:
    """Return whether the curve leaves the box next to each asymptote, and if asked, nowhere else."""
    _, exits = _exits(box, curve)
    seen = [_exits(box, lines)[0] for lines in asymptotes]
    if not asymptotes or not exits or not all(seen):
        return all(seen)
    gaps = np.array(
        [np.linalg.norm(_feet(lines, np.array(exits)) - exits, axis=1) for lines in seen]
    )
    is_close = gaps < 0.04
    return bool(is_close.any(axis=1).all() and (not every_end or is_close.any(axis=0).all()))


def choose(
    curve: Sequence[Array],
    asymptotes: Sequence[Sequence[Array]],
    n: int,
    marks: Sequence[Array] = (),
    every_end: bool = False,
) -> Box:
    """
    Choose the box for the polylines of a curve, the polylines of each asymptote, and marks.

    With ``every_end``, each end of the curve has one of the asymptotes.
    """
    curve = [line for line in curve if np.isfinite(line[1:] + line[:-1]).all(axis=1).any()]
    curved = [lines for lines in asymptotes if not _is_straight(lines)]
    bends = _bends(curve, [line for lines in curved for line in lines], 0.04) or _bends(
        curve, [], 0.12
    )
    features = [*marks, *bends, *_junctions(curve)]
    features += [_sharpest(lines) for lines in curved]
    # What lies far from all that the curve does would shrink the rest to a dot.
    near = _around(features).grown(4) if features else None
    features += crossings(asymptotes) if near is None else near.select(crossings(asymptotes))
    centre = np.mean(features, axis=0) if features else np.zeros(n)
    features += [_nearest(lines, centre) for lines in (curve, *asymptotes) if lines]
    box = _around(features or [centre]).grown(1.35 if bends or len(features) < 3 else 4)
    for _ in range(5):
        if _shows_approach(box, curve, asymptotes, every_end):
            break
        box = box.grown(1.3)
    return box

"""
The part of the plane or of space in which a curve does something.

A curve's features are where it turns, whatever their position or size. The box holds its special points
and nearly all the turning of the curve and its asymptotes, and then grows until the approach to each can
be seen. All this is an estimate, from rough polylines.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..base.aliases import Array
from ..real.sampling import turning
from .polylines import clipped, feet


class Viewport(NamedTuple):
    """The least and the greatest value of each coordinate, in machine numbers."""

    low: Array
    high: Array

    def to_unit(self, points: Array) -> Array:
        """Map this box to the unit box."""
        return (points - self.low) / (self.high - self.low)

    def grown(self, factor: float) -> Viewport:
        """Scale about the centre."""
        centre, half = (self.low + self.high) / 2, (self.high - self.low) / 2
        return Viewport(centre - factor * half, centre + factor * half)

    def select(self, points: Sequence[Array]) -> list[Array]:
        """Return the points that lie in the box."""
        return [point for point in points if np.abs(self.to_unit(point) - 0.5).max() <= 0.5]


def _nearest(lines: Sequence[Array], point: Array) -> Array:
    """Return the point of some polylines that is nearest to a point."""
    return feet(lines, point[None])[0]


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
        distances = np.linalg.norm(feet(asymptotes, points[kept]) - points[kept], axis=1)
        kept[kept] = distances * curvatures[kept] > 0.03
    points, angles = points[kept], angles[kept]
    if not len(points):
        return []
    spare = share * min(np.pi, angles.sum())

    def bound(column: Array, sign: int) -> float:
        order = np.argsort(sign * column)
        return float(column[order[np.searchsorted(np.cumsum(angles[order]), spare)]])

    return [np.array([bound(column, sign) for column in points.T]) for sign in (1, -1)]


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


def _around(features: Sequence[Array]) -> Viewport:
    """Return a box around some points, with equal sides unless that would waste most of it."""
    low, high = np.min(features, axis=0), np.max(features, axis=0)
    sides = high - low
    longest = sides.max() if sides.max() > 1e-9 * (1 + np.abs(high).max()) else 6.0
    is_flat = (sides < longest / 5) & (sides > longest * 1e-7)
    half = np.where(is_flat, sides * 1.5, longest) / 2
    return Viewport((low + high) / 2 - half, (low + high) / 2 + half)


def _exits(box: Viewport, lines: Sequence[Array]) -> tuple[list[Array], list[Array]]:
    """Return the polylines within a box, and where they leave it, as parts of its sides."""
    seen = [part for line in lines for part in clipped(box.to_unit(line))]
    return seen, [p for part in seen for p in part[[0, -1]] if np.abs(p - 0.5).max() > 0.499]


def _shows_approach(
    box: Viewport, curve: Sequence[Array], asymptotes: Sequence[Sequence[Array]], every_end: bool
) -> bool:
    """Return whether the curve leaves the box next to each asymptote, and if asked, nowhere else."""
    _, exits = _exits(box, curve)
    seen = [_exits(box, lines)[0] for lines in asymptotes]
    if not asymptotes or not exits or not all(seen):
        return all(seen)
    gaps = np.array(
        [np.linalg.norm(feet(lines, np.array(exits)) - exits, axis=1) for lines in seen]
    )
    is_close = gaps < 0.04
    return bool(is_close.any(axis=1).all() and (not every_end or is_close.any(axis=0).all()))


def around_bends(
    curve: Sequence[Array],
    asymptotes: Sequence[Sequence[Array]],
    n: int,
    marks: Sequence[Array] = (),
    every_end: bool = False,
    is_held: bool = False,
) -> Viewport:
    """
    Choose the box for the polylines of a curve, the polylines of each asymptote, and marks.

    With ``every_end``, each end of the curve has one of the asymptotes. If it ``is_held``, the marks reach
    as far as it does.
    """
    curve = [line for line in curve if np.isfinite(line[1:] + line[:-1]).all(axis=1).any()]
    curved = [lines for lines in asymptotes if not _is_straight(lines)]
    bends = _bends(curve, [line for lines in curved for line in lines], 0.04)
    if not bends and not (len(marks) and np.ptp(marks, axis=0).any()):
        bends = _bends(curve, [], 0.12)
    features = [*marks, *bends]
    features += [_sharpest(lines) for lines in curved]
    # What lies far from all that the curve does would shrink the rest to a dot.
    near = _around(features).grown(4) if features else None
    features += crossings(asymptotes) if near is None else near.select(crossings(asymptotes))
    centre = np.mean(features, axis=0) if features else np.zeros(n)
    features += [_nearest(lines, centre) for lines in (curve, *asymptotes) if lines]
    box = _around(features or [centre]).grown(1.35 if bends or is_held or len(features) < 3 else 4)
    for _ in range(5):
        if _shows_approach(box, curve, asymptotes, every_end):
            break
        box = box.grown(1.3)
    return box

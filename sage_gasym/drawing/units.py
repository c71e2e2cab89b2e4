"""The lengths in which the coordinates of a picture are measured, so that its window works in any units."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.aliases import Array

_UNEQUAL = 30
"""Up to this ratio of two extents, a picture is chosen as if both axes had one unit."""
_REMOTE = 100


def remote(features: Sequence[Array]) -> Array:
    """Tell the few points that lie far beyond all the others in some coordinate."""
    is_remote = np.zeros(len(features), dtype=bool)
    for column in np.transpose(features):
        deviations = np.abs(column - np.median(column))
        ranked = np.sort(deviations)[len(column) // 2 :]
        # Deviations within rounding of the median give no measure.
        ranked = ranked[ranked > 1e-12 * np.abs(column).max()]
        if len(gaps := np.flatnonzero(ranked[1:] > _REMOTE * ranked[:-1])):
            is_remote |= deviations > ranked[gaps[-1]]
    return is_remote


def _extent_at_exits(lines: Sequence[Array], centre: Array, k: int, reach: float) -> Array:
    """Return how far from the centre the curve lies where coordinate ``k`` gets out of reach."""
    offsets = [np.zeros(len(centre))]
    for line in lines:
        excess = np.abs(line[:, k] - centre[k]) - reach
        for i in np.flatnonzero(excess[:-1] * excess[1:] <= 0):
            inner, outer = (i, i + 1) if excess[i] <= 0 else (i + 1, i)
            share = np.nan_to_num(excess[inner] / (excess[inner] - excess[outer]))
            offsets.append(np.abs(line[inner] + share * (line[outer] - line[inner]) - centre))
    return np.max(offsets, axis=0)


def units_for(lines: Sequence[Array], features: Sequence[Array], n: int) -> Array:
    """
    Return a length for each coordinate, from the polylines of a curve and the points to be shown.

    An axis along which the features lie close gets a shorter unit only if the curve, too, is narrow.
    """
    if not features:
        return np.ones(n)
    low, high = np.min(features, axis=0), np.max(features, axis=0)
    extents = np.where(high - low > 1e-12 * np.abs(high), high - low, 0)
    k = int(extents.argmax())
    longest = extents[k] = extents[k] or 1  # A single point has no size of its own.
    exits = _extent_at_exits(lines, (low + high) / 2, k, longest)
    extents = np.where(extents * _UNEQUAL < longest, np.maximum(extents, exits), extents)
    is_unequal = (extents * _UNEQUAL < longest) | (extents > _UNEQUAL * longest)
    is_constant = extents <= 1e-12 * np.abs(high)
    return np.where(is_unequal & ~is_constant, extents, longest)

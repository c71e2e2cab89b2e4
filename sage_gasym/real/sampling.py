"""Estimating the shape of an arc by points, of which there are more where it turns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..base.aliases import Array
from .paths import Path

_MOST_POINTS = 4000


class Samples(NamedTuple):
    """Points of an arc by rising parameter; a row of NaN stands where the arc has none."""

    parameters: Array
    points: Array


def turning(points: Array) -> Array:
    """Return the angle by which a polyline turns at each point, where rounding lets it be seen."""
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    clear = lengths > 1e-9 * np.linalg.norm(points[1:], axis=1) + 1e-14
    units = steps / np.where(clear, lengths, np.nan)[:, None]
    angles = np.arccos(np.clip(np.sum(units[1:] * units[:-1], axis=1), -1, 1))
    return np.concatenate([[0], np.nan_to_num(angles), [0]])


def _refined(
    arc: Path, n: int, start: Sequence[float], rule: Callable[[Array], Array], passes: int
) -> Samples:
    """Halve the segments that the rule picks, and those in which the arc ends."""
    parameters = np.array(start, dtype=float)
    missing = (np.nan,) * n
    with np.errstate(all="ignore"):
        for remaining in range(passes, -1, -1):
            points = np.array([arc.point(float(p)) or missing for p in parameters])
            defined = ~np.isnan(points[:, 0])
            picked = (rule(points) | (defined[1:] != defined[:-1])) & (
                np.diff(parameters) > 2.0**-48
            )
            if not remaining or not picked.any() or len(parameters) > len(start) + _MOST_POINTS:
                break
            parameters = np.union1d(parameters, ((parameters[1:] + parameters[:-1]) / 2)[picked])
    return Samples(parameters, points)


def by_turning(
    arc: Path, n: int, start: Sequence[float], scaled: Callable[[Array], Array] = np.asarray
) -> Samples:
    """Sample an arc in ``n`` dimensions so that its shape shows at every scale."""

    def rule(points: Array) -> Array:
        sharp = turning(scaled(points)) > 0.15
        return sharp[1:] | sharp[:-1]

    return _refined(arc, n, start, rule, 16)

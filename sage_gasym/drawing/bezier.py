"""
Cubic Bézier arcs on the paper, and a few of them in the place of a polyline.

The fit is Schneider's (1990): the handles by least squares, the parameters by Newton's method, and a split where
the error is greatest. The error is measured at points that lie a pixel or two apart.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..base.aliases import Array
from .paper import PIXEL

BERNSTEIN = np.array([[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]])
"""The coefficients of a cubic arc by rising power, in terms of its control points."""
_ERROR = PIXEL / 6
_CORNER = 0.5
_TURNS = 12


def weights(s: Array) -> Array:
    """Return the weights of the four control points at some values in the unit interval."""
    return s[:, None] ** np.arange(4) @ BERNSTEIN


def straight(start: Array, stop: Array) -> Array:
    """Return the control points of a segment."""
    return np.array([start, (2 * start + stop) / 3, (start + 2 * stop) / 3, stop])


def is_straight(controls: Array) -> bool:
    """Return whether a plane arc is a segment, but for rounding."""
    (a, b), (c, d), (u, v) = controls[1:] - controls[0]
    is_within = all(0 <= p * u + q * v <= u * u + v * v for p, q in ((a, b), (c, d)))
    return is_within and max(abs(a * v - b * u), abs(c * v - d * u)) <= 1e-13 * np.hypot(u, v)


def _unit(vector: Array) -> Array:
    return vector / (np.linalg.norm(vector) or 1)


def _one_arc(points: Array, lengths: Array, first: Array, last: Array) -> tuple[Array, Array]:
    """Return the best arc with these directions at its ends, and its distance from each point."""
    start, stop, size = points[0], points[-1], lengths[-1] - lengths[0]
    s = (lengths - lengths[0]) / size
    best, across = (straight(start, stop), np.full(len(points), np.inf)), np.zeros_like(points)
    for turn in range(_TURNS):
        w = weights(s)
        rest = points - np.outer(w[:, 0] + w[:, 1], start) - np.outer(w[:, 2] + w[:, 3], stop)
        columns = np.array([np.outer(w[:, 1], first).ravel(), np.outer(w[:, 2], -last).ravel()])
        if turn:
            # Only the part of a gap across the arc counts, since its point may slide along.
            columns, rest = (
                (columns.reshape(2, -1, 2) * across).sum(axis=2),
                (rest * across).sum(axis=1),
            )
        normal = columns @ columns.T + 1e-12 * np.eye(2)
        a, b = np.clip(np.linalg.solve(normal, columns @ rest.ravel()), size / 100, size)
        controls = np.array([start, start + a * first, stop - b * last, stop])
        coefficients = BERNSTEIN @ controls
        for _ in range(2):
            powers = s[:, None] ** np.arange(4)
            speeds = powers[:, :3] @ (coefficients[1:] * [[1], [2], [3]])
            squares = (speeds**2).sum(axis=1) + 1e-30
            steps = ((points - powers @ coefficients) * speeds).sum(axis=1) / squares
            s = np.maximum.accumulate(np.clip(s + np.clip(steps, -0.2, 0.2), 0, 1))
        across = speeds[:, ::-1] * [1, -1] / np.sqrt(squares)[:, None]
        gaps = np.linalg.norm(points - weights(s) @ controls, axis=1)
        # Between two values that lie far apart, the arc could stray unseen.
        halves = weights((s[1:] + s[:-1]) / 2) @ controls - (points[1:] + points[:-1]) / 2
        gaps[1:] = np.maximum(gaps[1:], np.linalg.norm(halves, axis=1) - np.diff(lengths) / 4)
        is_better = gaps.max() < 0.9 * best[1].max()
        best = (controls, gaps) if gaps.max() < best[1].max() else best
        if gaps.max() < _ERROR or (turn > 1 and not is_better):
            break
    return best


def _arcs(points: Array, lengths: Array, first: Array, last: Array) -> Iterator[Array]:
    chord = points[-1] - points[0]
    along = np.clip((points - points[0]) @ chord / (chord @ chord or 1), 0, 1)
    gap = np.linalg.norm(points - points[0] - np.outer(along, chord), axis=1).max()
    if len(points) < 3 or gap < _ERROR / 8 or (gap < _ERROR and len(points) < 6):
        yield straight(points[0], points[-1])
        return
    controls, gaps = _one_arc(points, lengths, first, last)
    if gaps.max() < _ERROR:
        yield controls
        return
    turns = np.linalg.norm(
        np.diff(np.diff(points, axis=0) / np.diff(lengths)[:, None], axis=0), axis=1
    )
    # Halves that turn alike need the fewest arcs.
    work = np.cumsum(np.sqrt(turns * np.diff(lengths)[1:]) + turns / 8 + 1e-12)
    i = 1 + int(np.searchsorted(work, work[-1] / 2))
    before, after = lengths[i] - lengths[i - 1], lengths[i + 1] - lengths[i]
    tangent = _unit(
        _unit(points[i] - points[i - 1]) * after + _unit(points[i + 1] - points[i]) * before
    )
    yield from _arcs(points[: i + 1], lengths[: i + 1], first, tangent)
    yield from _arcs(points[i:], lengths[i:], tangent, last)


def _dense(line: Array) -> tuple[Array, Array]:
    """Add points to the long segments of a polyline; return all with their lengths from the start."""
    lengths = np.concatenate(
        [[0], np.cumsum(sides := np.linalg.norm(np.diff(line, axis=0), axis=1))]
    )
    long = np.flatnonzero(sides > 8 * PIXEL)
    more = [np.linspace(*lengths[i : i + 2], 2 + int(sides[i] / (8 * PIXEL)))[1:-1] for i in long]
    dense = np.unique(np.concatenate([lengths, *more]))
    return np.array([np.interp(dense, lengths, column) for column in line.T]).T, dense


def cubic_arcs(line: Array) -> Array:
    """Return the control points of arcs that follow a plane polyline, and keep its corners."""
    is_new = np.linalg.norm(np.diff(line, axis=0), axis=1) > 1e-9
    if len(line := line[np.concatenate([[True], is_new])]) < 2:
        return straight(line[0], line[0])[None]
    steps = np.diff(line, axis=0)
    units = steps / np.linalg.norm(steps, axis=1)[:, None]
    corners = 1 + np.flatnonzero(np.linalg.norm(np.diff(units, axis=0), axis=1) > _CORNER)
    arcs: list[Array] = []
    for i, j in pairwise([0, *corners, len(line) - 1]):
        first, last = units[i], units[j - 1]
        if not len(corners) and (line[0] == line[-1]).all() and first @ last > 0.9:
            first = last = _unit(first + last)
        arcs += _arcs(*_dense(line[i : j + 1]), first, last)
    return np.array(arcs)

"""Polylines on the paper: clipped to the window, and joined so that the pen need not be lifted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import TypeAlias

import numpy as np

from ..base.aliases import Array

_FEW = 20
_Tip: TypeAlias = tuple[int, int]
"""The index of a polyline, and 0 for its start or -1 for its end."""


def clipped(points: Array) -> list[Array]:
    """Return the parts of a polyline in the unit box."""
    if ((points >= 0) & (points <= 1)).all():
        return [points] if len(points) > 1 else []
    start, step = points[:-1], np.diff(points, axis=0)
    with np.errstate(all="ignore"):
        crossings = np.stack([-1e-12 - start, 1 + 1e-12 - start]) / np.where(step, step, 1e-300)
    enter = np.maximum(crossings.min(axis=0).max(axis=1), 0)
    leave = np.minimum(crossings.max(axis=0).min(axis=1), 1)
    # Rounding lets a very long segment seem to enter the box, so its bounds must meet it too.
    low, high = np.minimum(start, points[1:]), np.maximum(start, points[1:])
    seen = np.flatnonzero((enter < leave) & ((low <= 1) & (high >= 0)).all(axis=1))
    runs = np.split(seen, np.flatnonzero((np.diff(seen) > 1) | (enter[seen[1:]] > 0)) + 1)
    parts = []
    for run in filter(len, runs):
        first = start[run[0]] + enter[run[0]] * step[run[0]]
        parts.append(np.vstack([first, start[run] + leave[run, None] * step[run]]).clip(0, 1))
    return parts


def _heading(line: Array, end: int) -> Array:
    step = line[min(2, len(line) - 1) * (-1 if end else 1) + end] - line[end]
    return step / (np.linalg.norm(step) or 1)


def joined(lines: Iterable[Array]) -> list[Array]:
    """Clip some polylines, and join those that share an end; at a junction, those that go on straightest."""
    parts = [part for line in lines for part in clipped(line) if np.ptp(part, axis=0).any()]
    tips: dict[tuple[float, ...], list[_Tip]] = {}
    for i, line in enumerate(parts):
        for end in 0, -1:
            tips.setdefault(tuple(line[end].round(7)), []).append((i, end))
    partner: dict[_Tip, _Tip] = {}
    for group in tips.values():
        headings = {tip: _heading(parts[tip[0]], tip[1]) for tip in group}
        for a, b in sorted(combinations(group, 2), key=lambda p: headings[p[0]] @ headings[p[1]]):
            if a not in partner and b not in partner:
                partner[a], partner[b] = b, a
    everyone = [(i, end) for end in (0, -1) for i in range(len(parts))]
    result, used = [], set[int]()
    # What is left after the chains from the loose ends is closed.
    for first in sorted(everyone, key=partner.__contains__):
        chain, tip = list[Array](), first
        while tip[0] not in used:
            i, end = tip
            used.add(i)
            chain.append(parts[i][:: -1 if end else 1][bool(chain) :])
            tip = partner.get((i, -1 - end), tip)
        if chain:
            result.append(np.concatenate(chain))
    return result


def feet(lines: Sequence[Array], points: Array) -> Array:
    """Return, for each of some points, the nearest one of some polylines."""
    start = np.concatenate([line[:-1] for line in lines])
    step = np.concatenate([np.diff(line, axis=0) for line in lines])
    squares, found = np.sum(step**2, axis=1) + 1e-300, []
    for batch in np.array_split(points, min(len(points), 1 + len(points) * len(start) // 10**5)):
        along = np.sum((batch[:, None] - start) * step, axis=2) / squares
        near = start + np.clip(along, 0, 1)[..., None] * step
        distances = np.nan_to_num(np.linalg.norm(near - batch[:, None], axis=2), nan=np.inf)
        found.append(near[np.arange(len(batch)), np.argmin(distances, axis=1)])
    return np.concatenate(found)


def distances(lines: Sequence[Array], points: Array) -> Array:
    """Return how far each of some points lies from some polylines."""
    if not lines:
        return np.full(len(points), np.inf)
    return np.linalg.norm(feet(lines, points) - points, axis=1)


def thinned(line: Array, error: float = 2e-4) -> Array:
    """Drop the points without which a polyline moves by less than a distance, as Douglas and Peucker do."""
    kept, waiting = {0, len(line) - 1}, [(0, len(line) - 1)]
    while waiting:
        i, j = waiting.pop()
        if j - i > 1 and (gaps := distances([line[[i, j]]], line[i + 1 : j])).max() > error:
            kept.add(k := i + 1 + int(gaps.argmax()))
            waiting += [(i, k), (k, j)]
    return line[sorted(kept)]


def gathered(boxes: Sequence[Array], cells: int = 500) -> Sequence[Array]:
    """Cover many plane boxes by a few, whose sides lie on a fine grid."""
    if len(boxes) < _FEW or boxes[0].shape[1] != 2:
        return boxes
    grid = np.zeros((cells + 1, cells), dtype=bool)
    for low, high in boxes:
        (i, j), (k, m) = (
            np.clip(corner * cells, 0, cells - 1).astype(int) for corner in (low, high)
        )
        grid[i : k + 1, j : m + 1] = True
    found, starts = [], dict[tuple[int, ...], int]()
    for i, column in enumerate(grid):
        edges = np.flatnonzero(np.diff(column, prepend=False, append=False))
        runs = [*map(tuple, edges.reshape(-1, 2))]
        found += [[[k, run[0]], [i, run[1]]] for run, k in starts.items() if run not in runs]
        starts = {run: starts.get(run, i) for run in runs}
    return [*(np.array(found) / cells)]

"""
Fitting cubic Bézier arcs to a strand, in floating point. Nothing here is proved.

A piece has the points and the tangents of its two knots, so only the lengths of its two handles are free.
They are fitted by the method of Gauss and Newton, to the distances along the normals. The error then falls
with the sixth power of the length (de Boor, Höllig and Sabin, 1987).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from ..base.aliases import Array
from ..distance.real.chords import norms
from ..drawing.bezier import BERNSTEIN
from .strands import Exact, Knot, Strand, exact, simplest

_SAMPLES = np.sin(np.linspace(0, np.pi / 2, 26)[1:-1]) ** 2
_TURNS = 7
_SHORTEST_HANDLE = 1e-3
_ROUNDING = 2.0**-6
"""The part of the error that short fractions may cost."""


class Goal(NamedTuple):
    """The error that a piece may have, and the longest handle as a part of its chord."""

    error: float
    handle: float = 1.0


class BezierPiece(NamedTuple):
    """A cubic arc that stands for the part of a strand between two knots."""

    strand: Strand
    knots: tuple[Knot, Knot]
    goal: Goal
    controls: tuple[Exact, ...]


def _projected(controls: Array, points: Array, s: Array) -> tuple[Array, Array, Array]:
    """Move each parameter towards the foot of its point; return them, the gaps and the unit tangents."""
    coefficients = BERNSTEIN @ controls
    slopes = coefficients[1:] * np.array([[1], [2], [3]])
    for turn in range(4):
        powers = s[:, None] ** np.arange(4)
        gaps, velocities = points - powers @ coefficients, powers[:, :3] @ slopes
        speeds = norms(velocities)
        if turn < 3:
            steps = np.einsum("ij,ij->i", gaps, velocities) / speeds**2
            s = np.clip(s + np.clip(steps, -0.2, 0.2), 0, 1)
    return s, gaps, velocities / speeds[:, None]


def _fit(
    strand: Strand, lengths: tuple[float, float], ends: Array, tangents: Array, goal: Goal
) -> tuple[float, Array]:
    """Return the error and the two handles, as multiples of the tangents."""
    (low, high), chord = lengths, ends[1] - ends[0]
    size, units = norms(chord), tangents / norms(tangents)[:, None]
    advances = units @ chord
    # The control points advance along the chord, so that the piece has no loop and no cusp.
    if not (advances > 1e-6 * size).all():
        return inf, np.zeros(2)
    nodes = strand.lengths[slice(*np.searchsorted(strand.lengths, lengths))]
    parts = np.concatenate([_SAMPLES, (nodes - low) / (high - low)])
    points, fitted = strand.points(low + parts * (high - low)), slice(len(_SAMPLES))
    s, handles, best = parts, np.full(2, (high - low) / 3), (inf, np.zeros(2))
    for _ in range(_TURNS):
        handles = np.clip(handles, _SHORTEST_HANDLE * goal.handle * size, goal.handle * size)
        handles /= max(1, handles @ advances / size**2)
        inner = ends + handles[:, None] * units * [[1], [-1]]
        s, gaps, along = _projected(np.array([ends[0], *inner, ends[1]]), points, s)
        if (error := float(norms(gaps).max())) < best[0]:
            best = error, handles / norms(tangents)
        if error <= goal.error / 4:
            break
        t, along = s[fitted, None], along[fitted]
        moves = 3 * t * (1 - t) ** 2 * units[0], -3 * t**2 * (1 - t) * units[1]
        normal = [m - along * np.einsum("ij,ij->i", m, along)[:, None] for m in moves]
        columns = np.nan_to_num(np.reshape(normal, (2, -1)).T)
        step = np.linalg.lstsq(columns, np.nan_to_num(gaps[fitted]).ravel(), rcond=1e-9)[0]
        handles = handles + step / max(1, 4 * np.abs(step).max() / size)
    return best


def _error(strand: Strand, start: Knot, length: float, goal: Goal) -> float:
    """Return the error of a piece from a knot to a length."""
    ends = np.array([strand.local(start.point), strand.points(np.array([length]))[0]])
    tangents = np.array([start.tangent, strand.tangent(length)], dtype=float)
    return _fit(strand, (start.length, length), ends, tangents, goal)[0]


def _piece(strand: Strand, start: Knot, stop: Knot, goal: Goal) -> tuple[float, BezierPiece]:
    ends = np.array([strand.local(knot.point) for knot in (start, stop)])
    tangents = np.array([start.tangent, stop.tangent], dtype=float)
    error, handles = _fit(strand, (start.length, stop.length), ends, tangents, goal)
    if error == inf:
        handles = np.full(2, (stop.length - start.length) / 3)
    a, b = (simplest(h, min(_ROUNDING * goal.error, float(h) / 16)) for h in exact(handles))
    first = tuple(c + a * v for c, v in zip(start.point, start.tangent, strict=True))
    second = tuple(c - b * v for c, v in zip(stop.point, stop.tangent, strict=True))
    return error, BezierPiece(strand, (start, stop), goal, (start.point, first, second, stop.point))


def _reach(strand: Strand, start: Knot, limit: float, guess: float, goal: Goal) -> float:
    """Return about the greatest length to which one piece follows the strand from a knot."""
    good, bad, step = 0.0, limit - start.length, max(guess, goal.error)
    while bad - good > max(good / 16, goal.error / 2):
        step = step if good < step < bad else (good + bad) / 2
        error = _error(strand, start, start.length + step, goal)
        good, bad = (step, bad) if error <= goal.error else (good, step)
        factor = np.clip((goal.error / max(error, 1e-300)) ** (1 / 6), 0.5, 2)
        step *= factor * (1.04 if error <= goal.error else 0.96)
    # A step this short is within the error whatever its shape, and takes the knots round a hairpin bend.
    return start.length + max(good or bad / 2, goal.error / 4)


def _longest(strand: Strand, start: Knot, stop: Knot, goal: Goal) -> Iterator[BezierPiece]:
    """Yield pieces from one knot to another, each about as long as it can be."""
    guess = (stop.length - start.length) / 2
    while True:
        error, piece = _piece(strand, start, stop, goal)
        if error <= goal.error or stop.length - start.length <= goal.error:
            yield piece
            return
        length = _reach(strand, start, stop.length, guess, goal)
        knot = strand.knot(length, _ROUNDING * goal.error)
        yield _piece(strand, start, knot, goal)[1]
        start, guess = knot, length - start.length


def fitted(strand: Strand, start: Knot, stop: Knot, goal: Goal) -> list[BezierPiece]:
    """Return few pieces from one knot to another. Where they can, all share the room that the last leaves."""
    pieces = list(_longest(strand, start, stop, goal))
    if (n := len(pieces)) == 1:
        return pieces
    lengths = [start.length, *(piece.knots[1].length for piece in pieces)]
    before, last = np.diff(lengths)[-2:]
    counts = [*range(n), n - 1 + min(last / before, 1)]
    shared = np.interp(np.linspace(0, counts[-1], n + 1)[1:-1], counts, lengths)
    knots = [start, *(strand.knot(length, _ROUNDING * goal.error) for length in shared), stop]
    even = [_piece(strand, a, b, goal) for a, b in pairwise(knots)]
    return [piece for _, piece in even] if all(e <= goal.error for e, _ in even) else pieces


def halved(piece: BezierPiece, goal: Goal) -> list[BezierPiece]:
    """Return two or more pieces in the place of one."""
    strand, (start, stop) = piece.strand, piece.knots
    middle = strand.knot((start.length + stop.length) / 2, _ROUNDING * goal.error)
    return [*fitted(strand, start, middle, goal), *fitted(strand, middle, stop, goal)]

"""The distance from points to a complex curve, by descent along it from where planes through them cut it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from sage.libs.pari import pari

from ..base.aliases import Array
from ..coefficients.gens import LOCAL, MAIN, Gen
from ..curves.curve import AlgebraicCurve
from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from .numerics import BITS, numerical

_KEPT = 6


def _roots(rows: Array) -> Array:
    """Return the roots of polynomials, each a row of coefficients by rising power, padded with NaN."""
    count = rows.shape[1] - 1
    companions = np.tile(np.eye(count, k=-1, dtype=complex), (len(rows), 1, 1))
    companions[:, 0] = -rows[:, -2::-1] / rows[:, -1:]
    is_full = np.isfinite(companions).all(axis=(1, 2))
    roots = np.full((len(rows), count), np.nan, dtype=complex)
    roots[is_full] = np.linalg.eigvals(companions[is_full])
    if count > 1 and (is_lower := rows[:, -1] == 0).any():
        roots[is_lower, :-1] = _roots(rows[is_lower, :-1])
    return roots


class _Target(ABC):
    """A curve seen from some points. A state is an array of places on it for each point."""

    @abstractmethod
    def starts(self, points: Array) -> Array:
        """Turn to these points, and return the first state."""

    @abstractmethod
    def look(self, state: Array) -> tuple[Array, Array]:
        """Return the vectors from the points to the places, and the velocities there."""

    @abstractmethod
    def move(self, state: Array, steps: Array) -> Array:
        """Move along the curve by these complex times."""

    def distances(self, points: Array) -> Array:
        """Return the distance of each point: the least that the descent finds."""

        def lengths(vectors: Array) -> Array:
            return np.fmin(np.linalg.norm(vectors, axis=2), np.inf)

        def to_foot(gaps: Array, velocities: Array) -> Array:
            return -np.sum(gaps * velocities.conj(), axis=2) / lengths(velocities) ** 2

        # Off exact singularities, where the curve has no tangent.
        nudge = 1e-14 * (np.abs(points) + 1e-3)
        state = self.starts(points + nudge * np.cos(np.arange(1, points.shape[1] + 1)))
        best = np.argsort(lengths(self.look(state)[0]), axis=1)[:, :_KEPT]
        state = np.take_along_axis(state, best[:, :, None], axis=1)
        gaps, velocities = self.look(state)
        damping, noise = np.ones(state.shape[:2]), 3 * np.linalg.norm(nudge, axis=1)
        for turn in range(40):
            if np.all(lengths(gaps).min(axis=1) <= noise):
                break
            steps = to_foot(gaps, velocities)
            if turn in (3, 12):  # a real foot may be a saddle
                steps = steps + 0.1j * lengths(gaps) / lengths(velocities)
            trial = self.move(state, steps * damping)
            new_gaps, new_velocities = self.look(trial)
            old, new = lengths(gaps), lengths(new_gaps)
            better = new < old
            # What gains too slowly to pass the nearest place is not waited for.
            may_lead = new - 30 * (old - new) < (1 - 3e-6) * old.min(axis=1, keepdims=True)
            if turn > 12 and not np.any(better & may_lead) and damping.min() < 0.02:
                break
            # A step that gains little of what the tangent promised has jumped across the foot.
            promised = (2 - damping) * damping * (np.abs(steps) * lengths(velocities)) ** 2
            is_fair = old**2 - new**2 > promised / 3
            damping = np.minimum(damping * np.where(is_fair, 2, np.where(better, 0.5, 0.25)), 1)
            state, gaps, velocities = (
                np.where(better[:, :, None], a, b)
                for a, b in ((trial, state), (new_gaps, gaps), (new_velocities, velocities))
            )
        # Next to a pole, the last step is too short to change the state, but not the point.
        steps = to_foot(gaps, velocities)
        steps = np.where(np.abs(steps) < 1e-12 * lengths(state), steps, 0)
        least = np.minimum(lengths(gaps), lengths(gaps + steps[:, :, None] * velocities)).min(
            axis=1
        )
        return np.where(least > noise, least, 0)


class _Parametrized(_Target):
    """The state is the parameter, turned so that its infinity is no special point."""

    def __init__(self, curve: RationalCurve) -> None:
        turn = (3 + 4 * pari("I")) / 7
        self._factors: list[Array] = []
        for fraction in curve.factored.outer:
            degree = max(f.poldegree(MAIN) for f in fraction if f)
            p, q = (
                sum(
                    numerical(curve.numbers, c)
                    * (MAIN + turn) ** j
                    * (1 - turn.conj() * MAIN) ** (degree - j)
                    for j, c in enumerate(f.Vecrev())
                )
                + 0 * MAIN
                for f in fraction
            )
            # Products of factors keep their accuracy next to a pole, and sums of powers do not.
            roots = [
                np.array([complex(z) for z in f.polroots(precision=128)] if f and degree else [])
                for f in (p, q)
            ]
            self._factors.append((complex(p.pollead() / q.pollead()) if p else 0j, *roots))

    def starts(self, points: Array) -> Array:
        self._points = points
        starts = []
        for column, (lead, zeros, poles) in zip(points.T, self._factors, strict=True):
            if len(poles):
                p, q = lead * np.poly(zeros)[::-1], np.poly(poles)[::-1]
                starts.append(_roots(p - column[:, None] * q))
        return np.hstack(starts)[:, :, None]

    def look(self, state: Array) -> tuple[Array, Array]:
        values, slopes = [], []
        for lead, zeros, poles in self._factors:
            above, below = state - zeros + 1e-300, state - poles
            values.append(lead * np.prod(above / below if len(zeros) else above, axis=2))
            slopes.append(values[-1] * (np.sum(1 / above, axis=2) - np.sum(1 / below, axis=2)))
        return np.stack(values, axis=2) - self._points[:, None], np.stack(slopes, axis=2)

    def move(self, state: Array, steps: Array) -> Array:
        return state + steps[:, :, None]


class _Implicit(_Target):
    """
    The state is a point of the plane curve, less the projection of our point.

    The polynomials are moved to each point at high precision, so that rounding stays relative.
    """

    def __init__(self, curve: ProjectedCurve) -> None:
        plane = curve.plane
        lift = curve.lift.polynomials if isinstance(curve, SpaceCurve) else []
        self._polynomials = [
            numerical(curve.numbers, pari.Polrev(h)) for h in (plane.columns(1), *lift)
        ]
        self._matrix = np.array(curve.linear_map, dtype=float)
        self._inverse = np.linalg.inv(self._matrix)
        self._degree = int(plane.polynomial.degree())
        self._in_space = bool(lift)

    def _moved(self, point: Array) -> list[Sequence[Gen]]:
        """Return the equation, and then the lift, with the point as the origin."""
        old = [pari(float(c)).bitprecision(BITS) for c in point]
        x, y, *rest = (
            sum(int(m) * c for m, c in zip(row, old, strict=True)) for row in self._matrix
        )
        f, *lift = (h.subst(MAIN, MAIN + y).subst(LOCAL, LOCAL + x) for h in self._polynomials)
        if not lift:
            return [[f]]
        return [[f], [lift[0], *(h - z * lift[0] for h, z in zip(lift[1:], rest, strict=True))]]

    def starts(self, points: Array) -> Array:
        moved = [[_tables(group) for group in self._moved(point)] for point in points]
        self._tables = [
            _stacked([groups[k] for groups in moved]) for k in range(2 if self._in_space else 1)
        ]
        f = self._tables[0][:, 0]
        degrees = np.add.outer(np.arange(f.shape[1]), np.arange(f.shape[2]))
        starts = []
        for a, b in (1, 0.013j), (0.017j, 1), (0.6, 0.8), (0.8, -0.6 + 0.3j):
            weighted = f * np.multiply.outer(a ** np.arange(f.shape[1]), b ** np.arange(f.shape[2]))
            lines = np.array(
                [weighted[:, degrees == k].sum(axis=1) for k in range(self._degree + 1)]
            ).T
            # The nearest roots matter, and it is the largest that come out accurately.
            reciprocals = _roots(lines[:, ::-1])
            starts.append([a, b] / reciprocals[:, :, None])
        return self._onto_curve(np.concatenate(starts, axis=1))

    def _jets(self, k: int, state: Array) -> tuple[Array, ...]:
        """Return the values and both derivatives of the polynomials of group ``k``."""
        table = self._tables[k]
        (u, du), (v, dv) = (_powers(state[:, :, i], table.shape[2 + i]) for i in (0, 1))
        rows, row_slopes = u[:, None] @ table, du[:, None] @ table
        return tuple(
            np.sum(a * b[:, None], axis=3).transpose(0, 2, 1)
            for a, b in ((rows, v), (row_slopes, v), (rows, dv))
        )

    def _onto_curve(self, state: Array) -> Array:
        for _ in range(4):
            f, *slopes = self._jets(0, state)
            gradient = np.concatenate(slopes, axis=2)
            step = f * gradient.conj() / np.sum(np.abs(gradient) ** 2, axis=2, keepdims=True)
            state = state - step
            if not np.any(np.abs(step) > 1e-14 * np.abs(state).max(axis=2, keepdims=True)):
                break
        has_arrived = np.linalg.norm(step, axis=2) <= 1e-6 * np.linalg.norm(state, axis=2) + 1e-300
        return np.where(has_arrived[:, :, None], state, np.nan)

    def _tangents(self, state: Array) -> Array:
        _, by_u, by_v = self._jets(0, state)
        tangents = np.concatenate([by_v, -by_u], axis=2)
        return tangents / np.linalg.norm(tangents, axis=2, keepdims=True)

    def look(self, state: Array) -> tuple[Array, Array]:
        tangents = self._tangents(state)
        if self._in_space:
            h, by_u, by_v = self._jets(1, state)
            slope = by_u * tangents[:, :, :1] + by_v * tangents[:, :, 1:]
            z = h[:, :, 1:] / h[:, :, :1]
            tangents = np.concatenate(
                [tangents, (slope[:, :, 1:] - z * slope[:, :, :1]) / h[:, :, :1]], axis=2
            )
            state = np.concatenate([state, z], axis=2)
        return state @ self._inverse.T, tangents @ self._inverse.T

    def move(self, state: Array, steps: Array) -> Array:
        return self._onto_curve(state + steps[:, :, None] * self._tangents(state))


def _powers(values: Array, count: int) -> tuple[Array, Array]:
    """Return the first powers, along a new last axis, and their derivatives."""
    powers = np.zeros((*values.shape, count + 1), dtype=complex)
    powers[..., 1] = 1
    for j in range(2, count + 1):
        powers[..., j] = powers[..., j - 1] * values
    return powers[..., 1:], powers[..., :-1] * np.arange(count)


def _tables(polynomials: Sequence[Gen]) -> list[list[list[complex]]]:
    """Return the coefficients of some polynomials by powers of ``MAIN`` and ``LOCAL``, on a common scale."""
    rows = [
        [list(column.Pol(LOCAL).Vecrev()) for column in f.Pol(MAIN).Vecrev()] for f in polynomials
    ]
    scale = max(abs(c) for f in rows for column in f for c in column) ** -1
    return [[[complex(c * scale) for c in column] for column in f] for f in rows]


def _stacked(tables: Sequence[list[list[list[complex]]]]) -> Array:
    """Return an array by point, polynomial, power of ``LOCAL`` and power of ``MAIN``."""
    height = max(len(column) for table in tables for f in table for column in f)
    result = np.zeros(
        (len(tables), len(tables[0]), height, max(len(f) for table in tables for f in table)),
        dtype=complex,
    )
    for k, table in enumerate(tables):
        for i, f in enumerate(table):
            for j, column in enumerate(f):
                result[k, i, : len(column), j] = column
    return result


def target(curve: AlgebraicCurve) -> _Target:
    """Prepare a curve for measuring distances to it."""
    if isinstance(curve, RationalCurve):
        return _Parametrized(curve)
    assert isinstance(curve, ProjectedCurve)
    return _Implicit(curve)

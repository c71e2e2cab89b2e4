"""
A rational plane curve whose equation is nearest to a given one, coefficient by coefficient.

Where singular points crowd, noise opens them so wide that adjoints give a poor parametrization. This fit
recovers from one, and cannot collapse onto a part of the curve as a fit to points can.
"""

from __future__ import annotations

from functools import partial
from math import comb

import numpy as np

from ..base.aliases import Array
from ..coefficients.gens import LOCAL
from .adjoints import exponents, unit_rows
from .descent import Residuals, descend
from .pencil import View, powers


class EquationFit:
    """Curves are three binary forms, each a row of coefficients by falling power."""

    def __init__(self, view: View) -> None:
        self._degree = d = view.curve.degree
        self._exponents = np.array(exponents(d))
        columns = view.columns + [0 * LOCAL] * d
        numbers = [columns[j].polcoef(i, LOCAL) for i, j, _ in exponents(d)]
        largest = max(map(abs, numbers))
        self._equation = unit_rows(np.array([[float(c / largest) for c in numbers]]))[0]
        self._weights = np.sqrt([comb(d, k) for k in range(d + 1)])
        # A spiral that covers half of the sphere evenly; conjugation gives the other half.
        k = np.arange(2 * d * d) + 0.5
        t = np.sqrt(k / (len(k) - k)) * np.exp(1j * np.pi * (k * 0.618034 % 1))
        self._basis = powers(unit_rows(np.stack([t, np.ones(len(t))], axis=1)), d) * self._weights

    def _monomials(self, points: Array, lowered: int | None = None) -> Array:
        """Return the monomials at some points, or their derivatives by one coordinate."""
        e = self._exponents - (np.arange(3) == lowered)
        table = points[:, :, None] ** np.arange(self._degree + 1)
        rows = table[:, 0, e[:, 0]] * table[:, 1, e[:, 1]] * table[:, 2, e[:, 2]]
        return rows if lowered is None else rows * self._exponents[:, lowered]

    def _implicit(self, forms: Array) -> tuple[Array, Array, Array, tuple[Array, ...]]:
        """Return the equation of a curve, its sampled points with their sizes, and the linear algebra."""
        points = self._basis @ forms.reshape(3, -1).T
        sizes = np.linalg.norm(points, axis=1)[:, None]
        rows = self._monomials(points / sizes)
        parts = np.linalg.svd(np.vstack([rows.real, rows.imag]), full_matrices=False)
        return parts[2][-1] * np.sign(parts[2][-1] @ self._equation), points / sizes, sizes, parts

    def _gap(self, emphasis: Array, forms: Array) -> Array:
        equation = self._implicit(forms)[0]
        return emphasis @ (equation - self._equation)

    def _linearized(self, emphasis: Array, forms: Array) -> tuple[Residuals, Array]:
        equation, points, sizes, (left, values, right) = self._implicit(forms)
        moves = np.hstack(
            [
                (self._monomials(points, k) @ equation)[:, None] * self._basis / sizes
                for k in range(3)
            ]
        )
        inverse = (right[:-1].T / values[:-1]) @ left[:, :-1].T
        return partial(self._gap, emphasis), -emphasis @ inverse @ np.vstack(
            [moves.real, moves.imag]
        )

    def distance(self, forms: Array) -> float:
        """Return the relative change of the equation that gives this curve."""
        return float(
            np.linalg.norm(self._implicit((forms / self._weights).ravel())[0] - self._equation)
        )

    def _improved(self, forms: Array, emphasis: Array) -> Array:
        start = (forms / self._weights).ravel()
        found = descend(start / np.linalg.norm(start), partial(self._linearized, emphasis), 60)
        return found.reshape(3, -1) * self._weights

    def nearest(self, forms: Array) -> Array:
        """Descend from a curve."""
        return self._improved(forms, np.eye(len(self._equation)))

    def pinned(self, forms: Array) -> Array:
        """Pull a curve to the given points at infinity, gently, since crowded ones pull hard."""
        is_leading = self._exponents[:, 2] == 0
        leading = unit_rows(np.where(is_leading, self._equation, 0)[None])[0]
        whole, across = np.eye(len(leading)), np.diag(is_leading) - np.outer(leading, leading)
        for weight in 10.0 ** np.arange(1, 10):
            forms = self._improved(forms, whole + weight * across)
        return forms

"""
The adjoint curves through the approximate singularities of a plane curve.

The work is done in a random projective chart, so that singularities at infinity are no different from others.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, sqrt

import numpy as np
from sage.libs.pari import pari

from ..base.aliases import Array, Random
from ..coefficients.gens import LOCAL, MAIN, Gen

_BITS = 192


def _rational(value: float, bits: int = 70) -> Gen:
    return pari(int(round(value * 2.0**bits))) / 2**bits


def exponents(degree: int) -> list[tuple[int, int, int]]:
    return [(i, j, degree - i - j) for i in range(degree + 1) for j in range(degree + 1 - i)]


def monomials(points: Array, degree: int) -> Array:
    """Evaluate a basis of the forms of this degree that rotations keep orthonormal."""
    weights = [
        sqrt(factorial(degree) / np.prod([float(factorial(e)) for e in es]))
        for es in exponents(degree)
    ]
    return np.prod(points[:, None, :] ** np.array(exponents(degree)), axis=2) * weights


class AffineChart:
    """A plane curve in new projective coordinates: the old ones are ``matrix @ (x, y, 1)``."""

    def __init__(self, columns: Sequence[Gen], degree: int, matrix: Array, random: Random) -> None:
        self.degree = degree
        entries = [[_rational(entry / np.abs(matrix).max(), 50) for entry in row] for row in matrix]
        self.matrix = np.array([[float(entry) for entry in row] for row in entries])
        x, y, w = (a * LOCAL + b * MAIN + c for a, b, c in entries)
        polynomial: Gen = sum(
            c * x**i * y**j * w ** (degree - i - j)
            for j, column in enumerate(columns)
            for i, c in enumerate(column.Pol(LOCAL).Vecrev())
            if c
        )
        numbers = [polynomial.polcoef(j, MAIN).polcoef(i, LOCAL) for i, j, _ in exponents(degree)]
        largest = max(map(abs, numbers))
        # A faint noise opens exact singularities, so that they are found like approximate ones.
        self._coefficients = np.array(
            [float(c / largest) for c in numbers]
        ) + 1e-13 * random.normal(size=len(numbers))
        pairs = zip(self._coefficients, exponents(degree), strict=True)
        self.polynomial: Gen = sum(_rational(c) * LOCAL**i * MAIN**j for c, (i, j, _) in pairs)

    def gradient_norms(self, points: Array) -> Array:
        """Return the length of the gradient of the form at points of length 1."""
        table = np.array(exponents(self.degree))
        parts = [
            np.prod(points[:, None, :] ** np.maximum(table - unit, 0), axis=2)
            @ (self._coefficients * (table @ unit))
            for unit in np.eye(3, dtype=int)
        ]
        return np.linalg.norm(parts, axis=0) + 1e-15

    def from_plane(self, points: Array) -> Array:
        """Return points of the old affine plane as unit vectors of this chart."""
        return unit_rows(
            np.linalg.solve(self.matrix, np.vstack([points.T, np.ones(len(points))])).T
        )


def unit_rows(rows: Array) -> Array:
    """Scale each row to length 1."""
    return rows / np.linalg.norm(rows, axis=1)[:, None]


def precise_zeros(f: Gen, g: Gen, bits: int) -> list[Gen]:
    """Return the common zeros ``[x, y, 1]`` of two polynomials, one for each root of their resultant."""
    resultant = f.polresultant(g, MAIN).simplify()
    if resultant.type() != "t_POL":
        return []
    points = []
    for x in resultant.polroots(precision=bits):
        # A leading coefficient that is zero but for rounding belongs to a root at infinity.
        line = [c.subst(LOCAL, x) for c in g.Pol(MAIN).Vecrev()]
        while line and not line[-1]:
            line.pop()
        if len(line) > 1:
            roots = pari.Polrev(line).polroots(precision=bits)
            y = min(roots, key=lambda y: abs(f.subst(LOCAL, x).subst(MAIN, y)))  # noqa: B023
            points.append(pari([x, y, 1]))
    return points


def common_zeros(f: Gen, g: Gen) -> Array:
    """Return the same in machine numbers, a row for each."""
    points = [[complex(z) for z in point] for point in precise_zeros(f, g, _BITS)]
    return np.array(points, dtype=complex).reshape(-1, 3)


def adjoints(chart: AffineChart, samples: Array, share: float) -> tuple[int, Array]:
    r"""
    Return the degree and a real basis of the forms that are nearly adjoint to the curve.

    A form `a` is adjoint when `a/|\nabla f|` is bounded on the curve. The quotient is greatest at the
    ramification points of a projection, which crowd at each approximate singularity, whatever its
    type. A rational curve of degree `d` has `d - 1` adjoints of degree `d - 2`: those whose quotient
    there is smallest, compared with that at sample points of the curve, less this share of them.
    """
    if chart.degree < 3:
        return 1, np.eye(3)

    def quotients(points: Array) -> Array:
        rows = monomials(points, chart.degree - 2) / chart.gradient_norms(points)[:, None]
        return np.vstack([rows.real, rows.imag])

    # A sample next to a singularity would hide it.
    gradients = chart.gradient_norms(samples)
    plain = samples[gradients >= np.quantile(gradients, share)]
    _, sizes, axes = np.linalg.svd(quotients(plain), full_matrices=False)
    basis = axes.T / sizes
    ramification = unit_rows(common_zeros(chart.polynomial, chart.polynomial.deriv(MAIN)))
    smallest = np.linalg.svd(quotients(ramification) @ basis)[2][1 - chart.degree :]
    return chart.degree - 2, basis @ smallest.T

"""Least squares by the method of Levenberg and Marquardt."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.aliases import Array

Residuals = Callable[[Array], Array]
Linearized = Callable[[Array], tuple[Residuals, Array]]


def by_differences(residuals: Residuals) -> Linearized:
    """Supply a Jacobian by finite differences."""

    def linearized(numbers: Array) -> tuple[Residuals, Array]:
        moved = [residuals(numbers + step) for step in 1e-8 * np.eye(len(numbers))]
        return residuals, (moved - residuals(numbers)).T / 1e-8

    return linearized


def descend(numbers: Array, linearized: Linearized, turns: int) -> Array:
    """
    Return real numbers with smaller real residuals.

    ``linearized`` gives the residuals as a function that holds near some numbers, and their Jacobian there.
    """
    damping = 1e-3
    for _ in range(turns):
        residuals, jacobian = linearized(numbers)
        here = residuals(numbers)
        left, values, right = np.linalg.svd(jacobian, full_matrices=False)
        while damping < 1e8:
            inverse = (right.T * (values / (values**2 + damping))) @ left.T
            step = -inverse @ here
            # A second step, against the curvature, follows a bent valley much further.
            step -= inverse @ (residuals(numbers + step) - here - jacobian @ step)
            gain = here @ here - np.sum(residuals(numbers + step) ** 2)
            if gain > 0:
                break
            damping *= 8
        else:
            break
        numbers, damping = numbers + step, damping / 16
        if gain < 1e-4 * (here @ here) and damping < 1e-12:
            break
    return numbers

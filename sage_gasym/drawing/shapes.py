"""The outlines of marks and arrows, for the writers that have none of their own."""

from __future__ import annotations

import numpy as np

from ..base.aliases import Array

_HEAD = 0.028
_POLYGONS = {"^": (3, 90), "v": (3, -90), ">": (3, 0), "s": (4, 45), "D": (4, 0), "p": (5, 90)}
"""The number of corners, and the angle of the first."""
_ARM = np.array([1 - 0.36j, 1 + 0.36j, 0.36 + 0.36j])


def corners_of(shape: str) -> Array | None:
    """Return the corners of one of matplotlib's markers whose radius is 1, or ``None`` for a circle."""
    if shape in _POLYGONS:
        n, angle = _POLYGONS[shape]
        z = 1.2 * np.exp(1j * (np.radians(angle) + 2 * np.pi * np.arange(n) / n))
    elif shape in ("P", "X"):
        z = np.concatenate([_ARM * 1j**k for k in range(4)]) * 1j ** (0.5 * (shape == "X"))
    else:
        return None
    return np.array([z.real, z.imag]).T


def arrowhead(arrow: Array, aspect: float) -> Array:
    """Return the corners of a head at a place, in a frame whose height is this part of its width."""
    scale = np.array([1, aspect]) / max(1, aspect)
    step = complex(*(arrow[1] - arrow[0]) * scale)
    z = _HEAD * step / abs(step) * np.array([0.7, -0.5 + 0.42j, -0.25, -0.5 - 0.42j])
    return arrow[0] + np.array([z.real, z.imag]).T / scale

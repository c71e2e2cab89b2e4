"""A row of the legend of a picture in space, which Sage's 3D graphics lack."""

from __future__ import annotations

from sage.plot.plot3d.base import Graphics3dGroup
from sage.plot.plot3d.shapes2 import text3d

from ..aliases import Colour
from .window import Box


class Caption(Graphics3dGroup):
    """A text above the middle of a box, by a part of its height."""

    def __init__(self, text: str, colour: Colour, box: Box, rise: float) -> None:
        x, y, z = self._centre = tuple(((box.low + box.high) / 2).tolist())
        height = float(box.high[2] - box.low[2])
        super().__init__([text3d(text, (x, y, z + (0.5 + rise) * height), color=colour)])

    def bounding_box(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Claim no room, so that the frame stays the box."""
        return self._centre, self._centre

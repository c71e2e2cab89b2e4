"""The classes by the names that the pictures of formats 1 to 3 have for them."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.aliases import Array
from ..coefficients.display import Text
from .bends import Viewport
from .layers import DOT, Layer
from .panels import Panels
from .space import SpaceFigure, _Caption


class _FormerLayer:
    """A pickle calls ``__new__`` with the fields of that time, and so gets a layer."""

    def __new__(  # type: ignore[misc]
        cls,
        lines: Sequence[Array],
        points: Sequence[Array],
        colour: str,
        thickness: float,
        dashed: bool,
        label: Text | None,
        marker: str = DOT,
    ) -> Layer:
        return Layer(colour, label, lines, thickness, "--" if dashed else "-", points, marker)


CLASSES = {
    "Box": Viewport,
    "Layer": _FormerLayer,
    "Panels": Panels,
    "SpaceFigure": SpaceFigure,
    "_Caption": _Caption,
}

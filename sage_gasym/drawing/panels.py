"""
Several plane pictures side by side.

For one panel for each of some subjects, call :func:`~sage_gasym.drawing.plots.plot_panels`.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from textwrap import wrap

from sage.plot.graphics import Graphics as PlaneGraphics
from sage.plot.multigraphics import MultiGraphics

from ..base.aliases import Graphics
from ..base.refusals import BadValue


class Panels(MultiGraphics):
    """Plane figures, three in a row, each below its heading."""

    def __init__(self, figures: Sequence[Graphics], headings: Sequence[str]) -> None:
        if not all(isinstance(figure, PlaneGraphics) for figure in figures):
            raise BadValue(
                "only plane pictures stand side by side; choose two coordinates, as in coordinates=(0, 1)"
            )
        columns, rows = min(len(figures), 3), ceil(len(figures) / 3)
        self._size = 4.2 * columns, 5.4 * rows
        placed = []
        for i, (figure, heading) in enumerate(zip(figures, headings, strict=True)):
            options = figure._extra_kwds
            options["title"] = "\n".join(filter(None, [*wrap(heading, 40), options.get("title")]))
            figure.set_legend_options(ncol=1)
            row, column = divmod(i, columns)
            left, bottom = (column + 0.14) / columns, 1 - (row + 0.68) / rows
            placed.append((figure, (left, bottom, 0.76 / columns, 0.55 / rows)))
        super().__init__(placed)

    def matplotlib(
        self, figure: object = None, figsize: object = None, **options: object
    ) -> object:
        """Draw at a size that leaves each panel room."""
        return super().matplotlib(figure, figsize or self._size, **options)

"""What each way of intersecting two curves returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..coefficients.display import Text
from ..real.numbers import Point, Real


class Common(NamedTuple):
    """A common point of two curves."""

    point: Point
    parameters: Sequence[Real]
    """Those at which the first curve has it, if they are known."""
    multiplicity: Callable[[], int | None]
    """It gives ``None`` where one of the curves is not analytic, or the order was not found."""
    source: object = None
    """What tells the branches apart that meet in one point. Their multiplicities add up."""


class SharedArc(Exception):
    """Two curves have an arc in common, which passes through a point and may have an equation."""

    def __init__(self, point: Point, equation: Text | None = None) -> None:
        super().__init__()
        self.point, self.equation = point, equation

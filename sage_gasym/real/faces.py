"""The parts into which a plane skeleton cuts the plane."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from .numbers import Point, Real, Root, between
from .skeleton import Arc, Skeleton


class Trapezoid(NamedTuple):
    """The open set between two abscissas and two arcs that span them. ``None`` stands for an infinity."""

    left: Real | None
    right: Real | None
    lower: Arc | None
    upper: Arc | None


def face_samples(skeleton: Skeleton) -> Iterator[Point]:
    """Yield rational points, one at least in each face."""
    breaks = sorted({x for arc in skeleton.arcs for x in arc.abscissas if x is not None})
    for ends in pairwise([None, *breaks, None]):
        x = Root.rational(between(*ends))
        heights = sorted(Real(partial(arc.height, x)) for arc in skeleton.arcs if arc.spans(x))
        for low, high in pairwise([None, *heights, None]):
            yield x, Root.rational(between(low, high))

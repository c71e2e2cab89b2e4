"""The parts into which a plane skeleton cuts the plane."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from .numbers import Point, Real, Root, between
from .skeleton import Skeleton


def face_samples(skeleton: Skeleton) -> Iterator[Point]:
    """Yield rational points, one at least in each face."""
    breaks = sorted({x for arc in skeleton.arcs for x in arc.abscissas if x is not None})
    for ends in pairwise([None, *breaks, None]):
        x = Root.rational(between(*ends))
        heights = sorted(Real(partial(arc.height, x)) for arc in skeleton.arcs if arc.spans(x))
        for low, high in pairwise([None, *heights, None]):
            yield x, Root.rational(between(low, high))

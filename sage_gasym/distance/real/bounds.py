"""
Proved bounds on the Hausdorff distance between two sets of real points.

Their arcs are followed by models, more closely in each round, until the bounds have the ratio that was
asked for. Whole curves that run to infinity are turned so that the first coordinate grows on every end.
They are cut where that is large, and the series of their ends bound the rest.
"""

from __future__ import annotations

from contextlib import suppress
from math import inf

from sage.misc.verbose import verbose
from sage.rings.rational_field import QQ

from ...base.aliases import Rational
from ...base.refusals import BadValue
from ...base.steps import OutOfSteps, Share, allowance, unmetered
from ...infinity.survey import Survey
from ...real.skeleton import Skeleton
from ...real.sweep.shape import arcs_of
from ..far import Tails
from ..finiteness import real_growths
from ..frame import in_general_position
from .chords import ROUNDING, Aim, Bounds, Models, distance_between, distance_from
from .models import Model, along, at_vertex, extent
from .regions import CutCurve

_BITS = 512
_FIRST_ACCURACY = 2.0**-12
_DOUBLINGS = 8
"""How often the radius at which whole curves are cut may double in one round."""


def _models(skeleton: Skeleton, accuracy: float) -> list[Model]:
    curved = [model for arc in arcs_of(skeleton) for model in along(arc, accuracy)]
    return curved + [at_vertex(vertex, accuracy) for vertex in skeleton.isolated]


def _origin(skeleton: Skeleton) -> tuple[Rational, ...]:
    """Return a point amid the vertices, next to which rounding is least."""
    points = [at_vertex(vertex, 2.0**-300).centre for vertex in skeleton.vertices]
    return tuple(sorted(values)[len(values) // 2] for values in zip(*points, strict=True))


class _Bounded:
    """Two bounded sets."""

    def __init__(self, a: Skeleton, b: Skeleton) -> None:
        self._sets, self._origin = (a, b), _origin(a)
        self.size = extent([*a.vertices, *b.vertices]) or 1.0

    def bounds(self, accuracy: float, ratio: float, known: Bounds) -> Bounds:
        a, b = (Models(_models(s, accuracy), self._origin) for s in self._sets)
        return distance_between(a, b, Aim(ratio, accuracy))


class _Unbounded:
    """Two whole curves, each of whose real ends stays near one of the other."""

    def __init__(self, a: CutCurve, b: CutCurve) -> None:
        first, second = in_general_position(a.curve, b.curve)
        self._curves = first.curve, second.curve
        self._tails = Tails(first, second, real=True), Tails(second, first, real=True)
        self._radius = self._tails[0].start
        while not all(tails.bound(self._radius, _BITS).is_finite() for tails in self._tails):
            self._radius *= 2  # Ends that lie far apart are paired only further out.
        near = self._within(0, self._radius)
        self._origin, self.size = _origin(near), extent(near.vertices) or 1.0

    def _within(self, k: int, radius: int) -> Skeleton:
        curve = self._curves[k]
        box = [(QQ(-radius), QQ(radius)), *((None, None) for _ in curve.names[1:])]
        return CutCurve(curve, box).skeleton()

    def _far(self) -> float:
        return max(float(t.bound(self._radius, _BITS).upper()) for t in self._tails) * (
            1 + ROUNDING
        )

    def bounds(self, accuracy: float, ratio: float, known: Bounds) -> Bounds:
        limit = max(float(tails.limit(_BITS).lower()) for tails in self._tails) * (1 - ROUNDING)
        for _ in range(_DOUBLINGS if known.upper < inf else 0):
            if not (self._far() > ratio * max(known.lower, limit) or self._radius < known.upper):
                break
            self._radius *= 2
        lower, upper = limit, self._far()
        for k in 0, 1:
            sets = self._within(k, self._radius), self._within(1 - k, 2 * self._radius)
            source, target = (Models(_models(s, accuracy), self._origin) for s in sets)
            found = distance_from(source, target, Aim(ratio, accuracy), lower)
            # What is left out of the target is at least the radius away.
            lower, upper = max(lower, min(found.lower, self._radius)), max(upper, found.upper)
        return Bounds(lower, upper)


def _are_equal(a: CutCurve, b: CutCurve, first: Skeleton, second: Skeleton) -> bool:
    """Return whether two sets are seen to be the same part of the same curve."""
    if a.box != b.box or a.domain != b.domain:
        return False
    if a.curve == b.curve:
        return True
    for ours, theirs in (first, second), (second, first):
        known = [vertex.point for vertex in theirs.vertices]
        if any(vertex.point not in known for vertex in ours.isolated):
            return False
    if not first.arcs and not second.arcs:
        return True
    if a.domain is not None:
        return False
    return not any(curve.own.degree for curve in in_general_position(a.curve, b.curve))


def _points(region: CutCurve, which: str) -> Skeleton:
    skeleton = region.skeleton()
    if not skeleton.nodes:
        where = "" if region.is_whole() else " within the box or the domain"
        raise BadValue(f"the {which} curve has no real point{where}, so there is no distance")
    return skeleton


def _tightened(pair: _Bounded | _Unbounded, known: Bounds, ratio: float) -> Bounds:
    """Work in rounds, so that little is lost when the steps run out."""
    accuracy = pair.size * _FIRST_ACCURACY
    with suppress(OutOfSteps):
        while known.upper > ratio * known.lower:
            verbose(f"the distance lies between {known.lower:.3g} and {known.upper:.3g}", level=1)
            gap = min(known.upper / known.lower - 1, 1) if known.lower else inf
            slack = 0.7 * max(ratio - 1, min(gap / 64, 1))
            needed = slack * known.lower / 8 or accuracy / 256
            accuracy = max(min(accuracy, needed), pair.size * ROUNDING)
            found = pair.bounds(accuracy, 1 + slack, known)
            if found.lower <= known.lower and found.upper >= known.upper:
                break
            known = Bounds(max(known.lower, found.lower), min(known.upper, found.upper))
    return known


def real_bounds(a: CutCurve, b: CutCurve, ratio: float, wish: float = inf) -> Bounds:
    """
    Bound the distance. The bounds have the ratio, unless the steps or the digits ran out.

    A little more work then goes into the smaller ratio ``wish``.
    """
    first, second = _points(a, "first"), _points(b, "second")
    if bool(first.ends) != bool(second.ends):
        return Bounds(inf, inf)
    if first.ends and a.has_all_ends() and b.has_all_ends():
        if real_growths(Survey(a.curve)) != real_growths(Survey(b.curve)):
            return Bounds(inf, inf)
    if first.ends and not (a.is_whole() and b.is_whole()):
        raise BadValue(
            "both curves run to infinity, and one is only a part of an algebraic curve; give a bounded box"
        )
    pair = _Unbounded(a, b) if first.ends else _Bounded(first, second)
    with unmetered():
        known = pair.bounds(pair.size * _FIRST_ACCURACY, 1.1, Bounds(0, inf))
    if known.lower == 0 and _are_equal(a, b, first, second):
        return Bounds(0, 0)
    with allowance(Share.BOUNDS):
        known = _tightened(pair, known, ratio)
    with allowance(Share.MORE_DIGITS):
        return _tightened(pair, known, wish) if wish < ratio else known

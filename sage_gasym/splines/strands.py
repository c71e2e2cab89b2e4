"""The smooth parts of a curve, as points and tangents by their length, for a spline to be fitted to."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from ..base.aliases import Array, Rational
from ..coefficients.algebraic.roots import precisions
from ..distance.real.chords import Models, norms
from ..distance.real.models import TERMS, Model, enclosure, extent, inner_limits
from ..real.numbers import bounds
from ..real.skeleton import Arc, Node, Skeleton, Vertex
from ..real.sweep.cells import AlgebraicArc

Exact: TypeAlias = tuple[Rational, ...]
Follow: TypeAlias = Callable[[Any, float], list[Model]]
"""What gives the models of an arc, to some accuracy."""
_Step: TypeAlias = tuple[Arc, Vertex, Vertex]
"""An arc, the vertex from which it is walked, and the one to which it leads."""
_DIGITS = 2.0**-44
"""How closely a vertex, or a direction in it, is rounded, as a part of its size."""
_NODES = 8
_LEAST_DETAIL = 2.0**-9
"""However small a strand is, it is followed to this part of its own size."""


def simplest(value: Rational, error: float) -> Rational:
    """Return the simplest fraction that is this close to a number."""
    value, radius = QQ(value), QQ(error.as_integer_ratio())
    field = RealIntervalField(64 + (abs(value) / radius).ceil().nbits())
    return field(value - radius, value + radius).simplest_rational()


def exact(vector: Array) -> list[Rational]:
    """Return the values of some machine numbers."""
    return [QQ(float(c).as_integer_ratio()) for c in vector]


def direction(vector: Array, error: float) -> Exact:
    """Return a short vector of about this direction, whose greatest entry is ±1."""
    return tuple(simplest(c, error) for c in exact(vector / np.abs(vector).max()))


def rounded(vertex: Vertex, accuracy: float) -> Exact:
    """Return a vertex in fractions: the point itself, if it has short ones."""
    balls = enclosure(vertex, accuracy)
    return tuple(simplest(bounds(ball)[0], accuracy * _DIGITS * 2**10) for ball in balls)


class Knot(NamedTuple):
    """A point at which pieces meet, at some length along a strand, with the direction there."""

    length: float
    point: Exact
    tangent: Exact


def _leaving(arc: Arc, vertex: Vertex) -> Array:
    """Return the limit of the directions in which chords leave a vertex along an arc."""
    last = np.inf
    for bits in precisions():
        low, high = inner_limits(arc, 2 * bits)
        inset = (high - low) / 2**bits
        value = low + inset if vertex is arc.start else high - inset
        for working in precisions(4 * bits):
            pairs = zip(arc.enclose(value, working), vertex.point, strict=True)
            gaps = [near - c.ball(working) for near, c in pairs]
            length = sum((gap * gap for gap in gaps[1:]), gaps[0] ** 2).sqrtpos()
            if length.accuracy() > 64:
                break
        unit = np.array([float((gap / length).mid()) for gap in gaps])
        # Beside a logarithm, the directions settle too slowly to wait for.
        if norms(unit - last) < _DIGITS / 64 or (bits >= 256 and not isinstance(arc, AlgebraicArc)):
            break
        last = unit
    return unit


def _reversed(model: Model) -> Model:
    return model._replace(offsets=model.offsets * (-1.0) ** np.arange(TERMS)[:, None])


def _is_corner(before: Model, after: Model) -> bool:
    orders = np.arange(TERMS)
    u, v = orders @ before.offsets, -(orders * (-1.0) ** orders) @ after.offsets
    return bool(u @ v < 0.9 * norms(u) * norms(v))


class Strand:
    """A chain of arcs with no singular point inside. Its floating-point coordinates count from its start."""

    def __init__(self, steps: Sequence[_Step], accuracy: float, follow: Follow) -> None:
        (first, start, _), (last, _, stop) = steps[0], steps[-1]
        self.size = extent([start, *(vertex for _, _, vertex in steps)]) or 1.0
        self.models: list[Model] = []
        self.corners: list[Vertex] = []
        """The vertices at which it turns more sharply than its models can show."""
        for arc, vertex, _ in steps:
            models = follow(arc, min(accuracy, self.size * _LEAST_DETAIL))
            if vertex is not arc.start:
                models = [_reversed(model) for model in reversed(models)]
            if self.models and _is_corner(self.models[-1], models[0]):
                self.corners.append(vertex)
            self.models += models
        self.origin = self.models[0].centre
        self._arrays = Models(self.models, self.origin)
        # A place is the index of a model plus the part of it that has been passed.
        self._places = np.arange(_NODES * len(self.models) + 1) / _NODES
        sides = norms(np.diff(self._arrays.at(*self._located(self._places)), axis=0))
        self.lengths = np.concatenate([[0], np.cumsum(sides)])
        """The lengths at which it is tabulated. They crowd where it turns sharply."""
        self.vertices = start, stop
        self.tangents = (
            direction(_leaving(first, start), _DIGITS),
            direction(-_leaving(last, stop), _DIGITS),
        )

    def _located(self, places: Array) -> tuple[Array, Array]:
        index = np.minimum(places.astype(int), len(self.models) - 1)
        return index, 2 * (places - index) - 1

    def points(self, lengths: Array) -> Array:
        """Return the points at about these lengths from the start."""
        return self._arrays.at(*self._located(np.interp(lengths, self.lengths, self._places)))

    def tangent(self, length: float) -> Array:
        """Return a vector along the tangent."""
        (index,), (t,) = self._located(np.interp([length], self.lengths, self._places))
        orders = np.arange(1, TERMS)
        return (orders * t ** (orders - 1)) @ self._arrays.coefficients[1:, index]

    def local(self, point: Exact) -> Array:
        """Return an exact point in the coordinates of this strand."""
        return np.array([float(c - z) for c, z in zip(point, self.origin, strict=True)])

    def knot(self, length: float, error: float) -> Knot:
        """Return the knot at a length, in fractions that move it by this much at most."""
        (point,) = self.points(np.array([length]))
        pairs = zip(exact(point), self.origin, strict=True)
        tangent = direction(self.tangent(length), error / self.size)
        return Knot(length, tuple(simplest(c + z, error) for c, z in pairs), tangent)


def _chains(skeleton: Skeleton, cuts: Collection[Vertex]) -> Iterator[list[_Step]]:
    """Yield the longest chains of arcs that pass through none of some vertices."""
    stops: dict[Node, None] = dict.fromkeys(
        v for v in skeleton.vertices if v in cuts or len(skeleton.links[v]) != 2
    )
    used: set[Arc] = set()
    # What is left after the chains from those vertices is ovals.
    for start in [*stops, *skeleton.vertices]:
        for arc, node in skeleton.links[start]:
            steps, here = [], start
            while arc not in used:
                assert isinstance(here, Vertex) and isinstance(node, Vertex)
                used.add(arc)
                steps.append((arc, here, node))
                if node not in stops:
                    here = node
                    arc, node = next(link for link in skeleton.links[here] if link[0] is not arc)
            if steps:
                yield steps


def strands_of(
    skeleton: Skeleton, singular: Collection[Vertex], accuracy: float, follow: Follow
) -> list[Strand]:
    """Cut a curve at its singular points, and at the hairpin bends that need a knot of their own."""
    strands = [Strand(steps, accuracy, follow) for steps in _chains(skeleton, singular)]
    if corners := [vertex for strand in strands for vertex in strand.corners]:
        return [
            Strand(steps, accuracy, follow) for steps in _chains(skeleton, {*singular, *corners})
        ]
    return strands

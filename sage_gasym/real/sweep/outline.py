"""The real points of an algebraic curve in floating point, for pictures and estimates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...base.aliases import Rational
from ...base.refusals import BadValue
from ...curves.curve import AlgebraicCurve
from ...curves.rational import RationalCurve
from ..numbers import Root, union
from ..paths import FloatPoint, Path, approximation, parametric_paths
from ..skeleton import Skeleton, Vertex
from .choice import shape_of
from .fibres import Line


class Outline(NamedTuple):
    """Paths, and the points that a picture must not lose."""

    paths: Sequence[Path]
    isolated: Sequence[FloatPoint] = ()
    landmarks: Sequence[FloatPoint] = ()
    """The points at which arcs meet, or a coordinate turns back."""
    loops: Sequence[Sequence[FloatPoint]] = ()
    """The vertices of each bounded component that has arcs. They reach as far as it does."""


def _approximations(vertices: Sequence[Vertex]) -> list[FloatPoint]:
    return [point for vertex in vertices if (point := vertex.approximation())]


def outline_of(monotone: Skeleton) -> Outline:
    """Return the outline of a curve whose arcs are monotone in each coordinate."""
    if not all(_approximations(part.vertices) for part in monotone.components if not part.ends):
        raise BadValue(
            "a component of the curve lies too far out for floating point; choose larger units"
        )
    paths = {arc: arc.path() for arc in monotone.arcs}

    def is_landmark(vertex: Vertex) -> bool:
        here = vertex.approximation()
        beside = [point for arc, _ in monotone.links[vertex] if (point := paths[arc].point(0.5))]
        if here is None or len(beside) != 2:
            return True
        return any((a - c) * (b - c) > 0 for a, b, c in zip(*beside, here, strict=True))

    return Outline(
        list(paths.values()),
        _approximations(monotone.isolated),
        _approximations([vertex for vertex in monotone.vertices if is_landmark(vertex)]),
        [_approximations(c.vertices) for c in monotone.components if c.arcs and not c.ends],
    )


def _parametrized(curve: RationalCurve) -> Outline:
    """A parametrization has no need of a sweep: it is cut where a coordinate turns back or has a pole."""
    line = Line(curve.numbers)
    fractions = [line.from_pari(fraction) for fraction in curve.factored.outer]
    poles = union(*(line.roots(q) for _, q in fractions))
    slopes = (p.derivative() * q - p * q.derivative() for p, q in fractions)
    turns = [t for t in union(*(line.roots(h) for h in slopes if h)) if t not in poles]

    def point(t: Root) -> FloatPoint | None:
        return approximation(
            lambda bits: [
                line.value(p, t.ball(bits)) / line.value(q, t.ball(bits)) for p, q in fractions
            ]
        )

    def function(value: Rational) -> FloatPoint | None:
        return point(Root.rational(value))

    paths = parametric_paths(function, union(poles, turns) or [Root.rational(0)], 8)
    return Outline(paths, landmarks=[p for t in turns if (p := point(t))])


def real_outline(curve: AlgebraicCurve) -> Outline:
    """Return the real points of a curve; of a real parametrization, those of real parameters."""
    if isinstance(curve, RationalCurve) and curve.base.is_real:
        return _parametrized(curve)
    return outline_of(shape_of(curve).monotone)


def has_real_point(curve: AlgebraicCurve) -> bool:
    """Decide whether a curve has a real point."""
    is_parametrized = isinstance(curve, RationalCurve) and curve.base.is_real
    return is_parametrized or bool(shape_of(curve).skeleton.nodes)

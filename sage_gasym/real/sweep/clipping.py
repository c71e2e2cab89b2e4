"""
The part of a real algebraic curve in a closed box, or over an interval of its parameter.

The curve is cut into monotone arcs wherever it meets a side of the box. So each arc lies in the box or
outside it, and one of its points tells which.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ...base.aliases import Ball, Rational
from ...curves.rational import Quotient, RationalCurve, at_reciprocal
from ..boxes import RationalBox
from ..numbers import Point, Real, Root, between, union
from ..skeleton import End, Node, Skeleton, Vertex
from .cells import AlgebraicArc
from .fibres import Bivariate, Line
from .shape import SweptCurve, arcs_of

Domain: TypeAlias = tuple[Root | None, Root | None]


def _levels(box: RationalBox) -> list[list[Rational]]:
    return [[value for value in side if value is not None] for side in box]


def _holds(box: RationalBox, point: Point) -> bool:
    return all(
        (low is None or not c < Root.rational(low))
        and (high is None or not Root.rational(high) < c)
        for c, (low, high) in zip(point, box, strict=True)
    )


def _clipped(nodes: Sequence[Node], arcs: Sequence[AlgebraicArc], box: RationalBox) -> Skeleton:
    inside = {node for node in nodes if isinstance(node, End) or _holds(box, node.point)}
    arcs = [arc for arc in arcs if {arc.start, arc.stop} <= inside]
    # Only an arc that runs to infinity can leave the box that holds its nodes.
    arcs = [
        arc
        for arc in arcs
        if not any(isinstance(node, End) for node in (arc.start, arc.stop))
        or _holds(box, arc.point(between(*arc.limits)))
    ]
    reached = {node for arc in arcs for node in (arc.start, arc.stop)}
    return Skeleton(
        [n for n in nodes if n in reached or (isinstance(n, Vertex) and n in inside)], arcs
    )


def shape_in(shape: SweptCurve, box: RationalBox) -> Skeleton:
    """Return the points of a curve in a box. One at which it touches from outside is isolated."""
    skeleton = shape.cut_at(_levels(box))
    return _clipped(skeleton.nodes, arcs_of(skeleton), box)


class _ParametrizedArc(AlgebraicArc):
    """An arc of rational functions `p/q`, whose equations are `q y - p`."""

    def __init__(
        self, start: Node, stop: Node, limits: tuple[Root, Root], equations: Sequence[Bivariate]
    ) -> None:
        super().__init__(start, stop, limits)
        self.equations = equations

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        t = RealBallField(bits)(value)
        return [
            -f.line.value(f.columns[0], t) / f.line.value(f.columns[1], t) for f in self.equations
        ]

    def point_at(self, value: Root) -> Point:
        return tuple(f.roots(value)[0] for f in self.equations)

    def height(self, x: Real, bits: int) -> Ball:
        raise NotImplementedError


def _chart(
    line: Line, fractions: Sequence[Quotient], low: Root, high: Root, box: RationalBox
) -> Skeleton:
    """Return the part in a box of the image of a bounded interval."""
    pairs = [line.from_pari(fraction) for fraction in fractions]
    equations = [Bivariate(line, [-p, q]) for p, q in pairs]
    poles = union(*(line.roots(q) for _, q in pairs))
    cuts = [p.derivative() * q - p * q.derivative() for p, q in pairs]
    for (p, q), values in zip(pairs, _levels(box), strict=True):
        cuts += [v.denominator() * p - v.numerator() * q for v in values]
    breaks = union(poles, *(line.roots(h) for h in cuts if h))
    breaks = [low, *(t for t in breaks if low < t < high), high]
    vertices = {
        t: Vertex(tuple(f.roots(t)[0] for f in equations)) for t in breaks if t not in poles
    }
    arcs = [
        _ParametrizedArc(
            vertices.get(a) or End(a, 1), vertices.get(b) or End(b, -1), (a, b), equations
        )
        for a, b in pairwise(breaks)
    ]
    nodes = list(dict.fromkeys(node for arc in arcs for node in (arc.start, arc.stop)))
    return _clipped(nodes, arcs, box)


def image_in(curve: RationalCurve, domain: Domain | None, box: RationalBox) -> Skeleton:
    """
    Return the points of a real parametrization in a box. Arcs that cross there share no vertex.

    Without a domain, the parametrization is made proper first.
    """
    fractions = curve.fractions if domain else curve.factored.outer
    line, (low, high) = Line(curve.numbers), domain or (None, None)
    # Beyond this size, the parameter is replaced by its reciprocal.
    size = QQ(1 + max([0, *(abs(t.ball(64)).upper().ceil() for t in (low, high) if t)]))
    first, last = Root.rational(-size), Root.rational(size)
    charts = [_chart(line, fractions, low or first, high or last, box)]
    reciprocals, zero = [*map(at_reciprocal, fractions)], Root.rational(0)
    if low is None:
        charts.append(_chart(line, reciprocals, Root.rational(-1 / size), zero, box))
    if high is None:
        charts.append(_chart(line, reciprocals, zero, Root.rational(1 / size), box))
    return Skeleton([n for c in charts for n in c.nodes], [a for c in charts for a in c.arcs])

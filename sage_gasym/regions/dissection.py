"""A set in the plane as some of the faces, arcs and vertices of a skeleton; its components, area and boundary."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from ..base.aliases import Ball, Data
from ..base.refusals import BadValue, Unsupported
from ..base.storage import Stored
from ..curves.statement import Statement
from ..curves.transcendental import is_infinite
from ..real.faces import Face, Faces, PlaneStratum, connected
from ..real.loci import SortKey
from ..real.numbers import Real
from ..real.skeleton import Arc, End, Node, Skeleton, Vertex
from ..real.straight import with_segment
from ..sketches.subject import Subject
from .borders import Borders, borders_of


def _complement(subject: Subject) -> Borders:
    """Return the plane, or the box of a sketch, without a curve."""
    shape, box = subject.shape, subject.box
    if shape.frame:
        raise Unsupported(
            "this curve was examined in a box only; give box= for the regions of that"
        )
    skeleton = curve = shape.skeleton
    if box and any(is_infinite(end) for side in box for end in side):
        raise BadValue(
            "the regions of a curve are those of the plane or of a bounded box; see region()"
        )
    sides = [[*map(Real.of, side)] for side in box or ()]
    for k, side in enumerate(sides):
        for value in side:
            skeleton = with_segment(skeleton, k, value, sides[1 - k])
    own = {*curve.arcs, *(vertex for vertex in curve.vertices if not vertex.is_hole)}

    def belongs(stratum: PlaneStratum) -> bool:
        if isinstance(stratum, Face):
            return not box or not stratum.unbounded
        return stratum not in own

    return Borders(skeleton, belongs, shape.asymptotes_along)


class Dissection(Stored, tag="dissection"):
    """The points at which some inequalities hold, or else those that a sketched curve leaves."""

    def __init__(self, origin: Statement | Subject) -> None:
        self.origin, self.names = origin, origin.names
        self.borders = borders_of(origin) if isinstance(origin, Statement) else _complement(origin)
        self.faces = Faces(self.borders.skeleton)
        self.members = [*filter(self.borders.belongs, self.faces.strata)]

    def _stored(self) -> Data:
        return self.origin

    @classmethod
    def _restored(cls, data: Data) -> Dissection:
        return cls(data)

    @cached_property
    def components(self) -> list[list[PlaneStratum]]:
        """The connected parts, from left to right."""
        members = {*self.members}
        pairs = ((own, part) for own in members for part in self.faces.rim(own) if part in members)
        return connected(self.members, pairs)

    def outline(self, strata: Collection[PlaneStratum]) -> tuple[Skeleton, set[PlaneStratum]]:
        """Return the boundary of a union of strata, and those strata of it that belong to the union."""
        faces, inside = self.faces, {*strata}
        closure = {part for own in inside for part in (own, *faces.rim(own))}
        outside = {
            part for own in faces.strata if own not in inside for part in (own, *faces.rim(own))
        }
        both = closure & outside
        vertices: dict[Node, Vertex] = {
            v: Vertex(v.point) for v in faces.skeleton.vertices if v in both
        }
        vertices |= {v: vertices[own] for v, own in faces.vertex.items() if own in vertices}
        kept = [arc for arc in faces.skeleton.arcs if arc in both]
        arcs = [part for arc in kept for part in arc.cut([vertices.get(n, n) for n in arc.nodes])]
        ends = {node for arc in arcs for node in arc.nodes if isinstance(node, End)}
        nodes = (vertices.get(n, n) for n in faces.skeleton.nodes if n in vertices or n in ends)
        own = {new for new, old in zip(arcs, kept, strict=True) if old in inside}
        return Skeleton([*dict.fromkeys(nodes)], arcs), {
            *own,
            *(vertices[v] for v in vertices if v in inside),
        }


def is_bounded(stratum: PlaneStratum) -> bool:
    """Return whether a stratum is so."""
    if isinstance(stratum, Arc):
        return all(isinstance(node, Vertex) for node in stratum.nodes)
    return not (isinstance(stratum, Face) and stratum.unbounded)


def _stretches(face: Face) -> Iterator[tuple[int, Arc, Real, Real]]:
    """Yield the longest stretches of arcs above and below the bounded trapezoids of a face, each with its sign."""
    spans: dict[tuple[int, Arc], list[list[Real]]] = {}
    for i, (left, right, lower, upper) in enumerate(face.trapezoids):
        if i not in face.unbounded and left and right and lower and upper:
            for key in (1, upper), (-1, lower):
                own = spans.setdefault(key, [])
                own.append([own.pop()[0] if own and own[-1][1] is left else left, right])
    for (sign, arc), own in spans.items():
        for span in own:
            pairs = zip(span, arc.abscissas, strict=True)
            left, right = (end if end and SortKey(x) == SortKey(end) else x for x, end in pairs)
            yield sign, arc, left, right


def area_of(faces: Sequence[Face], bits: int) -> Ball | None:
    """Enclose the area of some faces; ``None`` is an infinite one."""
    far, parts = [face.trapezoids[i] for face in faces for i in sorted(face.unbounded)], []
    if any(own.lower is None or own.upper is None for own in far):
        return None
    for left, right, lower, upper in far:
        assert lower is not None and upper is not None
        if (area := lower.area_up_to(upper, left, right, bits)) is None:
            return None
        parts.append(area)
    parts += (
        sign * arc.area_below(a, b, bits) for face in faces for sign, arc, a, b in _stretches(face)
    )
    return sum(parts)

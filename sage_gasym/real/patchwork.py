"""A plane curve that is given by its arcs alone. Each of them knows its arms and the zeros of a measure."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from ..answers.collection import SpaceCurveAsymptotes
from ..answers.ends import BranchEnd
from ..base.refusals import Undecided, Unsupported
from .decomposition import Decomposition, Guidance
from .kinds import CROSSING, Kind, Measure, Star
from .loci import Locus, Mark, Segment, SortKey, from_left_to_right
from .numbers import ZERO, Point
from .ranges import Extent
from .skeleton import Arc, End, Skeleton, Vertex
from .straight import CONSTANT_ALONG


class Patchwork(Decomposition):
    """The points of some arcs and vertices."""

    def __init__(
        self, names: Sequence[str], arcs: Callable[[], Skeleton], guidance: Callable[[], Guidance]
    ) -> None:
        self.names, self._arcs, self._find_guidance = tuple(names), arcs, guidance

    @cached_property
    def skeleton(self) -> Skeleton:
        return self._arcs()

    @property
    def _known(self) -> Skeleton:
        """The part of the curve that is decided."""
        return self.skeleton

    @cached_property
    def monotone(self) -> Skeleton:
        nodes, arcs = list(self._known.nodes), list[Arc]()
        for arc in self._known.arcs:
            turns = arc.stars(Measure.DY) or ()
            nodes += (inner := [Vertex(star.point) for _, star in turns])
            arcs += arc.cut([arc.start, *inner, arc.stop], [value for value, _ in turns])
        return Skeleton(nodes, arcs)

    @cached_property
    def _guidance(self) -> Guidance:
        return self._find_guidance()

    @property
    def asymptotes(self) -> SpaceCurveAsymptotes:
        return self._guidance.asymptotes

    def branch_end(self, end: End) -> BranchEnd | None:
        return self._guidance.branch_end(end)

    def asymptotes_along(self, part: Skeleton) -> Guidance:
        return self._guidance

    @property
    def kinds(self) -> list[Kind]:
        return [kind for kind in super().kinds if kind is not CROSSING or not self._known.ends]

    @cached_property
    def _stars(self) -> list[Star]:
        """Those of the vertices. The vertices of one hole share one."""
        stars: list[Star] = []
        for vertex in self._vertices():
            links = self._known.links[vertex]
            arms = [arc.arm(1 if arc.start is vertex else -1) for arc, _ in links]
            twins = (s for s in stars if vertex.is_hole and not s.is_on_curve)
            if (twin := next((s for s in twins if s.point == vertex.point), None)) is not None:
                stars.remove(twin)
                arms += twin.arms
            stars.append(Star(vertex.point, arms, not vertex.is_hole))
        return stars

    def _vertices(self) -> Sequence[Vertex]:
        """Return the vertices all of whose arms are known."""
        return self._known.vertices

    def _segments(self, kind: Kind) -> list[Segment]:
        if (measure := kind.measure) is None or not kind.fills_lines:
            return []
        k, segments = CONSTANT_ALONG[measure], list[Segment]()
        straight = [arc for arc in self._known.arcs if arc.stars(measure) is None]
        for arc in sorted(straight, key=lambda a: (SortKey(a.sample[k]), a.sample[1 - k])):
            value = ZERO if measure in (Measure.X, Measure.Y) else arc.sample[k]
            low, high = (n.point[1 - k] if isinstance(n, Vertex) else None for n in arc.nodes)
            goes_on = segments and isinstance(arc.start, Vertex) and not arc.start.is_hole
            if goes_on and segments[-1].high is low:
                low = segments.pop().low
            segments.append(Segment(k, value, low, high))
        return segments

    def _inner_stars(self, measure: Measure | None) -> Iterator[Star]:
        for arc in self._known.arcs if measure not in (None, Measure.SPEED, Measure.GAP) else ():
            assert measure is not None
            yield from (star for _, star in arc.stars(measure) or ())

    def _fits(self, kind: Kind, star: Star) -> bool:
        if kind.test is not None:
            return kind.fits(star)
        k = CONSTANT_ALONG.get(kind.measure or Measure.GAP)
        return k is not None and star.is_on_curve and star.point[k] == ZERO

    def _locus(self, kind: Kind) -> Locus:
        try:
            segments = self._segments(kind)
            stars = [star for star in self._stars if self._fits(kind, star)]
            stars += (s for s in self._inner_stars(kind.measure) if not kind.test or kind.fits(s))
            if kind.test is None:
                stars = [s for s in stars if not any(own.holds(s.point) for own in segments)]
            return Locus(from_left_to_right(Mark(s.point, star=s) for s in stars), segments)
        except Undecided as reason:
            return Locus(failure=str(reason))

    def locus_within(self, kind: Kind, bounds: Extent) -> Locus:
        locus = self.locus(kind)
        return locus._replace(
            marks=[mark for mark in locus.marks if bounds.holds(mark.point[0])],
            segments=[segment for segment in locus.segments if bounds.meets(*segment.span(0))],
        )

    def kinds_at(self, mark: Mark) -> list[Kind]:
        def has(locus: Locus, point: Point) -> bool:
            if locus.failure:
                raise Undecided(locus.failure)
            is_marked = any([*map(SortKey, m.point)] == [*map(SortKey, point)] for m in locus.marks)
            return is_marked or any(segment.holds(point) for segment in locus.segments)

        return [kind for kind in self.kinds if has(self.locus(kind), mark.point)]

    def symmetries(self) -> Sequence[str]:
        raise Unsupported("the symmetries of a boundary are not sought")

    def is_same_as(self, other: Decomposition) -> bool:
        return self is other

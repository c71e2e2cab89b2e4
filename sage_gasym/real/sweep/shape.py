"""The union of some sources as a part of their hull: what the plane and space have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property

from ...answers.collection import SpaceCurveAsymptotes
from ...answers.ends import BranchEnd
from ...answers.part import CurvePart
from ...base.aliases import Rational, Value
from ...base.refusals import BadValue
from ...coefficients.display import Text
from ...curves.curve import AlgebraicCurve, Curve
from ...curves.plane import ProjectedCurve
from ...curves.statement import Statement
from ...infinity.survey import Survey
from ..branch_ends import matched
from ..decomposition import Decomposition, Guidance
from ..kinds import Kind, Star
from ..loci import Locus, Mark
from ..numbers import Real
from ..ranges import Extent
from ..skeleton import Arc, End, Node, Skeleton, Vertex
from .cells import AlgebraicArc, Site
from .equations import written_equations
from .images import Image
from .sources import Source


def arcs_of(skeleton: Skeleton) -> list[AlgebraicArc]:
    """Return the arcs of the skeleton of an algebraic curve."""
    return [arc for arc in skeleton.arcs if isinstance(arc, AlgebraicArc)]


def _is_plain(node: Node, hull: Skeleton) -> bool:
    """Return whether the two arcs at a node belong together, and with it."""
    return isinstance(node, Site) and not node.is_on_border and len(hull.links[node]) == 2


class SweptCurve(Decomposition):
    """The points of some sources that lie in a window, which is a source too."""

    statement: Statement | None = None
    """What the user said, for a picture of its asymptotes."""

    def __init__(
        self, names: Sequence[str], sources: Sequence[Source], window: Source | None = None
    ) -> None:
        self.names, self.sources, self.window = tuple(names), sources, window
        self.curve = sources[0].curve if len(sources) == 1 else None
        """The hull, if it is the curve of the only source."""
        self.borders = [f for own in (*sources, *filter(None, [window])) for f in own.borders]
        self.is_whole = self.curve is not None and sources[0].is_whole and window is None
        """Whether each arc of the hull belongs."""

    @property
    @abstractmethod
    def hull(self) -> Skeleton:
        """The hull, cut at the borders. Its vertices are sites."""

    @property
    @abstractmethod
    def equations(self) -> ProjectedCurve:
        """The least part of the hull that has equations, and holds all arcs that belong."""

    @property
    @abstractmethod
    def _rows(self) -> Sequence[Sequence[int]]:
        """The abscissa of the sweep and an ordinate, as linear forms in the coordinates."""

    @abstractmethod
    def _sample(self, arc: Arc) -> Site:
        """Return a point inside an arc of the hull."""

    @abstractmethod
    def _is_on_equations(self, end: End) -> bool:
        """Return whether an end of the hull is one of :attr:`equations`."""

    @abstractmethod
    def star_at(self, mark: Mark) -> Star:
        """Return the star of a point that belongs, or of a hole."""

    def holds(self, site: Site) -> bool:
        """Decide whether a point of the hull belongs."""
        if self.window is not None and not self.window.holds(site, False):
            return False
        return any(source.holds(site, self.curve is not None) for source in self.sources)

    def chains(self) -> Iterator[list[Arc]]:
        """Yield the longest chains of arcs of the hull along which it cannot change whether a point belongs."""
        hull, seen = self.hull, set[Arc]()
        for first in hull.arcs:
            chain = [] if first in seen else [first]
            seen.add(first)
            for arc in chain:
                for node in filter(lambda node: _is_plain(node, hull), arc.nodes):
                    chain += (more := [other for other, _ in hull.links[node] if other not in seen])
                    seen.update(more)
            if chain:
                yield chain

    @cached_property
    def kept_arcs(self) -> set[Arc]:
        """The arcs of the hull that belong."""
        if self.is_whole:
            return {*self.hull.arcs}
        return {
            arc for chain in self.chains() if self.holds(self._sample(chain[0])) for arc in chain
        }

    @cached_property
    def kept_sites(self) -> set[Node]:
        """The vertices of the hull that belong."""

        def belongs(site: Site) -> bool:
            links = self.hull.links[site]
            if links and not site.is_on_border:
                if any(arc in self.kept_arcs for arc, _ in links):
                    return True
                if len(links) == 2 and self.curve is not None:
                    return False
            return self.holds(site)

        return {site for site in self.hull.vertices if isinstance(site, Site) and belongs(site)}

    @cached_property
    def skeleton(self) -> Skeleton:
        holes: dict[Node, list[Node]] = {}

        def own(node: Node) -> Node:
            if isinstance(node, End) or node in self.kept_sites:
                holes[node] = [node]
                return node
            holes.setdefault(node, []).append(hole := Vertex(node.point, is_hole=True))
            return hole

        kept = (arc for arc in arcs_of(self.hull) if arc in self.kept_arcs)
        arcs = [part for arc in kept for part in arc.cut([*map(own, arc.nodes)])]
        holes |= {site: [site] for site in self.kept_sites}
        return Skeleton([node for old in self.hull.nodes for node in holes.get(old, ())], arcs)

    @cached_property
    def monotone(self) -> Skeleton:
        return self.cut_at([[] for _ in self.names])

    def cut_at(self, levels: Sequence[Sequence[Rational]]) -> Skeleton:
        """Return monotone arcs, cut wherever a coordinate passes one of its levels."""
        nodes, arcs = list(self.skeleton.nodes), []
        for arc in arcs_of(self.skeleton):
            values = arc.turns(levels)
            nodes += (inner := [Vertex(arc.point_at(value)) for value in values])
            arcs += arc.cut([arc.start, *inner, arc.stop], values)
        return Skeleton(nodes, arcs)

    def _answer(self, curve: Curve) -> SpaceCurveAsymptotes:
        return SpaceCurveAsymptotes(Survey(curve), True)

    @cached_property
    def asymptotes(self) -> SpaceCurveAsymptotes:
        if self.curve is not None and (
            self.is_whole or len(self.hull.ends) == len(self.skeleton.ends)
        ):
            return self._answer(self.curve)
        return self._answer(self._part(self.skeleton, self.statement))

    def _matched(self, part: Skeleton, answer: SpaceCurveAsymptotes) -> dict[End, BranchEnd]:
        degree = (self.curve or self.equations).degree
        return matched(part.ends, answer.ends(), self._rows, degree)

    def asymptotes_along(self, part: Skeleton) -> Guidance:
        answer = self._answer(self._part(part, None))
        return Guidance(answer, self._matched(part, answer).get)

    def _part(self, part: Skeleton, statement: Statement | None) -> CurvePart:
        whole: AlgebraicCurve = self.equations
        ends = [*filter(self._is_on_equations, self.hull.ends)] if part.ends else []
        halves = matched(ends, self._answer(whole).ends(), self._rows, whole.degree) if ends else {}
        curve = CurvePart(whole, [halves[end] for end in part.ends])
        curve.statement = statement
        return curve

    @cached_property
    def _branch_ends(self) -> dict[End, BranchEnd]:
        return self._matched(self.skeleton, self.asymptotes)

    def branch_end(self, end: End) -> BranchEnd:
        return self._branch_ends[end]

    def locus_within(self, kind: Kind, bounds: Extent) -> Locus:
        locus = self.locus(kind)
        if bounds.is_whole():
            return locus
        k = self._running
        segments = [s for s in locus.segments if k is None or bounds.meets(*s.span(k))]
        return Locus([mark for mark in locus.marks if self.is_within(mark, bounds)], segments)

    @property
    def _running(self) -> int | None:
        if len(running := {source.running for source in self.sources}) > 1:
            raise BadValue("the parts of this curve have no common parameter; leave out between")
        return running.pop()

    def is_within(self, mark: Mark, bounds: Extent) -> bool:
        """Decide whether the running variable is within bounds at a point."""
        if bounds.is_whole():
            return True
        k = self._running
        return bool(self._parameters(mark, bounds)) if k is None else bounds.holds(mark.point[k])

    def _parameters(self, mark: Mark, bounds: Extent) -> list[Real | None]:
        return [t for source in self.sources for t in source.parameters(Site(mark.point), bounds)]

    def parameters(self, mark: Mark) -> Sequence[Real | None]:
        values = self._parameters(mark, Extent())
        return [*sorted({t for t in values if t is not None}), *([None] if None in values else [])]

    def winding(self) -> tuple[Value, int | None] | None:
        images = [
            source
            for source in self.sources
            if isinstance(source, Image) and source.period is not None
        ]
        if (
            len(images) < len(self.sources)
            or self.window
            or len({Real.of(i.period) for i in images}) > 1
        ):
            return None
        if self.is_whole:
            return images[0].period, 1
        samples = (chain[0].sample for chain in self.chains() if chain[0] in self.kept_arcs)
        counts = {sum(image.passes(point) for image in images) for point in samples}
        return images[0].period, counts.pop() if len(counts) == 1 else None

    def equation(self) -> Text | None:
        return written_equations(self.equations) if self.is_algebraic() else None

    def is_algebraic(self) -> bool:
        """Return whether every arc of :attr:`equations` belongs."""
        return self.is_whole

    def degree(self) -> int:
        return self.equations.degree

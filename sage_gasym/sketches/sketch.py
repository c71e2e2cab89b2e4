"""The sketch of a curve."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ..answers.collection import SpaceCurveAsymptotes
from ..base.aliases import Data, Value
from ..base.refusals import BadValue, Undecided, Unsupported
from ..base.session import warn
from ..base.storage import Result
from ..coefficients.display import Text
from ..real.kinds import ENDPOINT, HOLE, ISOLATED, JUNCTION, KINDS, SINGULAR
from ..real.loci import Locus, Mark
from ..real.ranges import Extent
from ..real.skeleton import Skeleton, Vertex
from ..real.sweep.shape import SweptCurve
from .layout import written
from .parts import SketchComponent, SketchEnd, SketchPoint
from .phrases import Phrases
from .point_sentences import CROSSING_NAMES, name_of_singularity
from .report import Report
from .subject import Subject


def infinitely_many(words: str, is_proved: bool) -> BadValue:
    """Return the refusal of a list that has no end."""
    many = "are" if is_proved else "may be"
    return BadValue(f"{words} {many} infinitely many; give a finite range, as in between=(-10, 10)")


def finite_marks(locus: Locus, words: str, phrases: Phrases) -> Sequence[Mark]:
    """Return the points of a locus, or refuse them if they are not all known, or not finitely many."""
    if locus.failure:
        raise Undecided(f"{words} could not be decided: {locus.failure}")
    for segment in locus.segments:
        part = "the line" if segment.is_line() else "the whole arc"
        raise BadValue(
            f"the curve contains {part} {written(phrases.segment(segment)).plain}, so {words} are "
            "infinitely many; leave it out with between="
        )
    if locus.trains or locus.searched:
        raise infinitely_many(words, bool(locus.trains) or locus.has_more)
    return locus.marks


class Sketch(Result, tag="sketch"):
    r"""
    The whole shape of a real curve. It is made by :func:`sketch`.

    Each thing is computed when it is first asked for. Two sketches are equal when their curves are
    proved to have the same points, as they are for all spellings of an algebraic one.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: S = sketch("y^2 = x^3 - x^2"); S
        The real curve x^3 = x^2 + y^2 has 2 components: 1 unbounded and 1 isolated point.
        ...
        sage: TestSuite(S).run()
    """

    def __init__(self, subject: Subject, remark: str | None = None) -> None:
        """The remark says how the input was read, where that was in doubt."""
        self._subject, self._remark = subject, remark

    def _stored(self) -> Data:
        return self._subject, self._remark

    @classmethod
    def _restored(cls, data: Data) -> Sketch:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sketch) and self._subject == other._subject

    def __hash__(self) -> int:
        return hash(self._subject)

    @cached_property
    def _report(self) -> Report:
        return Report(self._subject)

    def _written(self, has_tables: bool) -> Text:
        return self._report.text([[f"Note: {self._remark}."]] if self._remark else [], has_tables)

    @cached_property
    def _plain(self) -> str:
        return self._written(False).plain

    @cached_property
    def _typeset(self) -> str:
        return self._written(True).tex

    def _repr_(self) -> str:
        return self._plain

    def _latex_(self) -> str:
        return self._typeset

    def _warn_of_frame(self) -> None:
        if frame := self._subject.shape.frame:
            sides = " x ".join(f"[{float(low):g}, {float(high):g}]" for low, high in frame)
            warn(f"only the part of the curve in {sides} was examined; choose a part with box=")

    def points(self, kind: str, between: Any = None) -> tuple[SketchPoint, ...]:
        r"""
        Return all points of one kind, from left to right.

        INPUT:

        - ``kind`` -- ``"singular"``, ``"isolated"``, ``"x-intercept"``, ``"y-intercept"``,
          ``"maximum"``, ``"minimum"``, ``"vertical tangent"``, ``"inflection"``, ``"crossing"``,
          ``"corner"``, ``"hole"``, ``"endpoint"``, ``"horizontal tangent"``, ``"cusp"`` or
          ``"junction"``, which the manual defines; or ``"node"``, ``"tacnode"`` or ``"triple point"``
        - ``between`` -- (optional) a pair `(p, q)`; keep the points at which the first coordinate,
          or the parameter of a parametrization, lies in `[p, q]`

        If they may be infinitely many, or could not all be found, a ``ValueError`` says so.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: S = sketch("y*(1 + x^2) = 2*x")
            sage: S.points("maximum"), S.points("crossing")
            (((1, 1),), ((0, 0),))
            sage: S.points("inflection", between=(0, oo))
            ((0, 0), (sqrt(3), 1/2*sqrt(3)))
            sage: sketch("sin(x)/x").points("minimum", between=(0, 12))
            ((4.493409458?, -0.2172336282?), (10.90412166?, -0.09132520282?))
        """
        subject, bounds, names = self._subject, Extent.read(between), (*KINDS, *CROSSING_NAMES)
        if not isinstance(kind, str) or kind not in names:
            raise BadValue(f"unknown kind {kind!r}; choose from {', '.join(map(repr, names))}")
        wanted, shape = KINDS.get(kind, SINGULAR), subject.shape
        if wanted not in shape.kinds or kind in CROSSING_NAMES:
            subject.require_plane(f"the kind {kind!r}")
        if wanted not in shape.kinds:
            raise Unsupported(f"{subject.words_for(wanted)} of a boundary are not sought")
        locus = shape.locus_within(wanted, bounds)
        self._warn_of_frame()
        marks = finite_marks(
            locus, subject.words_for(wanted), Phrases(subject.names, subject.names[0])
        )
        if kind in CROSSING_NAMES:
            if not all(mark.star for mark in marks):
                raise Unsupported(f"only an algebraic curve has a {kind}; see points('junction')")
            marks = [m for m in marks if m.star and name_of_singularity(shape, m.star) == kind]
        return tuple(SketchPoint(subject, mark) for mark in marks)

    def components(self) -> tuple[SketchComponent, ...]:
        r"""
        Return the connected parts. In the plane they come as a line from the left meets them.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("y^2 = x^2*(x - 1)").components()
            (Isolated point (0, 0), Unbounded component with 2 ends, through about (1, 0))
            sage: len(sketch("x^4 + y^4 + z^4 = 1, x^2 + y^2 + z^2 = 1.21").components())
            6
        """
        parts = self._subject.shape.connections.components
        self._warn_of_frame()
        return tuple(SketchComponent(self._subject, i) for i in range(len(parts)))

    def graph(self) -> Any:
        r"""
        Return the least multigraph that is homeomorphic to the curve, with a leaf for each end.

        Its vertices are ``0, 1, ...``, and ``get_vertex`` gives the point or the end of each. An oval is
        one of its points with a loop.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: G = sketch("x^3 + y^3 = 3*x*y").graph(); G
            Looped multi-graph on 3 vertices
            sage: G.edges(sort=True, labels=False), G.get_vertex(1)
            ([(0, 1), (1, 1), (1, 2)], (0, 0))
        """
        from sage.graphs.graph import Graph

        skeleton = self._subject.shape.skeleton
        nodes, edges = skeleton.simplified()
        self._warn_of_frame()
        graph = Graph(len(nodes), loops=True, multiedges=True)
        graph.add_edges(edges)
        for i, node in enumerate(nodes):
            if isinstance(node, Vertex):
                graph.set_vertex(i, SketchPoint(self._subject, Mark(node.point)))
            else:
                graph.set_vertex(i, SketchEnd(self._subject, skeleton.ends.index(node)))
        return graph

    def asymptotes(self) -> SpaceCurveAsymptotes:
        r"""
        Return the real asymptotes. Each end of a component knows which one it follows.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x^3 + y^3 = 3*x*y").asymptotes()
            1 real asymptote:
              y = -x - 1
        """
        if self._subject.shape.frame:
            raise Unsupported(
                "this curve was examined in a box only, so its asymptotes are not known"
            )
        return self._subject.shape.asymptotes

    def symmetries(self) -> tuple[str, ...]:
        r"""
        Return the reflections that fix the real points of a plane curve.

        OUTPUT: some of ``"x-axis"``, ``"y-axis"``, ``"diagonal"`` for `y = x`, ``"antidiagonal"``
        for `y = -x`, and ``"origin"``

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").symmetries()
            ('diagonal', 'antidiagonal', 'origin')
        """
        self._subject.require_plane("symmetries()")
        return tuple(self._subject.shape.symmetries())

    def unresolved(self) -> tuple[tuple[Value, str], ...]:
        r"""
        Return what could not be decided, each with the reason. An algebraic curve has nothing.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").unresolved()
            ()
        """
        is_exact = isinstance(self._subject.shape, SweptCurve) and not self._subject.told_study
        own = [] if is_exact else self._report.unresolved()
        return *((None, sentence) for sentence in own), *self._subject.shape.unresolved()

    def is_complete(self) -> bool:
        r"""
        Return whether nothing is :meth:`unresolved`.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").is_complete()
            True
        """
        return not self.unresolved()

    def _finite_skeleton(self) -> Skeleton | None:
        try:
            return self._subject.shape.skeleton
        except (Undecided, Unsupported):
            return None

    def _test_ends(self, **options: object) -> None:
        """Check that the arcs have the ends that the branches at infinity have, each once."""
        answer, tester = self._subject.shape.asymptotes, self._tester(**options)
        if (skeleton := self._finite_skeleton()) is None:
            tester.assertRaises((Undecided, Unsupported), self.graph)
        elif answer.is_complete():
            ours = [*filter(None, map(self._subject.shape.branch_end, skeleton.ends))]
            tester.assertEqual(len(ours), len(answer.ends()))
            tester.assertTrue(all(end in ours for end in answer.ends()))

    def _test_degrees(self, **options: object) -> None:
        """Check that the arcs at each vertex are as many as its kinds say, and even on a whole algebraic curve."""
        shape, tester = self._subject.shape, self._tester(**options)
        if (skeleton := self._finite_skeleton()) is None:
            tester.assertRaises((Undecided, Unsupported), self.graph)
            return
        expected: dict[str, set[object]] = {
            kind.name: set() for kind in (HOLE, ISOLATED, ENDPOINT, JUNCTION)
        }
        for vertex in skeleton.vertices:
            n = len(skeleton.links[vertex])
            if vertex.is_hole or n != 2:
                kind = (
                    HOLE
                    if vertex.is_hole
                    else ISOLATED
                    if n == 0
                    else ENDPOINT
                    if n == 1
                    else JUNCTION
                )
                if kind is not ENDPOINT or not shape.is_cut_at(vertex.point):
                    expected[kind.name].add(vertex.point)
            tester.assertFalse(n % 2 and not vertex.is_hole and self._subject.own_equation())
        for name, points in expected.items():
            if not any((locus := shape.locus(KINDS[name]))[2:]):
                tester.assertEqual({mark.point for mark in locus.marks}, points)

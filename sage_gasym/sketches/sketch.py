"""The sketch of a curve."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ..answers.collection import SpaceCurveAsymptotes
from ..base.aliases import Data, Value
from ..base.refusals import BadValue
from ..base.storage import Result, method_of
from ..coefficients.display import Text
from ..reading.interpretation import interpret
from ..reading.options import Options
from .algebraic.shape import AlgebraicShape
from .model import KINDS, OF_PARAMETRIZATIONS, Vertex
from .parts import SketchComponent, SketchEnd, SketchPoint
from .ranges import Range
from .report import continued
from .subject import Subject


class Sketch(Result, tag="sketch"):
    r"""
    The whole shape of a real curve. It is made by :func:`sketch`.

    Each thing is computed when it is first asked for. Two sketches are equal when their curves were
    given in the same way.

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
    def _text(self) -> Text:
        return continued(self._subject.text(), [[f"Note: {self._remark}."]] if self._remark else [])

    def _repr_(self) -> str:
        return self._text.plain

    def _latex_(self) -> str:
        return self._text.tex

    def points(self, kind: str, between: Any = None) -> tuple[SketchPoint, ...]:
        r"""
        Return all points of one kind, from left to right.

        INPUT:

        - ``kind`` -- ``"singular"``, ``"isolated"``, ``"x-intercept"``, ``"y-intercept"``,
          ``"maximum"``, ``"minimum"``, ``"vertical tangent"``, ``"inflection"``, ``"crossing"``,
          ``"corner"``, ``"hole"`` or ``"endpoint"``, and on a graph or a parametrization also
          ``"horizontal tangent"`` or ``"cusp"``; the manual defines them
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
        subject, bounds = self._subject, Range(between)
        kinds = *KINDS, *OF_PARAMETRIZATIONS
        if not isinstance(kind, str) or kind not in kinds:
            raise BadValue(f"unknown kind {kind!r}; choose from {', '.join(map(repr, kinds))}")
        if kind not in subject.shape.kinds:
            subject.require_plane(f"the kind {kind!r}")
        shape = (
            subject.traced(f"the kind {kind!r}") if kind in OF_PARAMETRIZATIONS else subject.shape
        )
        return tuple(SketchPoint(subject, point) for point in shape.points(kind, bounds))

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
        parts = self._subject.shape.skeleton.components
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
        graph = Graph(len(nodes), loops=True, multiedges=True)
        graph.add_edges(edges)
        for i, node in enumerate(nodes):
            if isinstance(node, Vertex):
                graph.set_vertex(i, SketchPoint(self._subject, node.point))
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
        return tuple(self._subject.shape.unresolved())

    def is_complete(self) -> bool:
        r"""
        Return whether nothing is :meth:`unresolved`.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").is_complete()
            True
        """
        return not self.unresolved()

    def _test_ends(self, **options: object) -> None:
        """Check that the arcs have the ends that the branches at infinity have, each once."""
        if not isinstance(self._subject.shape, AlgebraicShape):
            return
        ours = [end._branch_end() for part in self.components() for end in part.ends()]
        theirs, tester = self.asymptotes().ends(), self._tester(**options)
        tester.assertEqual(len(ours), len(theirs))
        tester.assertTrue(all(end in ours for end in theirs))

    def _test_even_degrees(self, **options: object) -> None:
        """Check that an even number of arcs meet in each point, as each real branch has two."""
        if not isinstance(self._subject.shape, AlgebraicShape):
            return
        skeleton = self._subject.shape.skeleton
        self._tester(**options).assertFalse(
            any(len(skeleton.links[vertex]) % 2 for vertex in skeleton.vertices)
        )


def sketch(curve: Any, *, variables: Any = None, **reading: Any) -> Sketch:
    r"""
    Return the whole shape of a real curve, or the study of a function, with proof.

    INPUT:

    - ``curve`` -- in any form that :func:`asymptotes` takes: in the plane a function, a parametrized or
      polar curve, or an equation that can be solved; in any dimension polynomial equations or a rational
      parametrization with real algebraic coefficients
    - ``variables``, ``constants``, ``parameter``, ``polar``, ``domain`` -- as for :func:`asymptotes`

    OUTPUT: a :class:`Sketch`

    A rational parametrization stands for the points at real values of the parameter, infinity among them, once
    it is proper. ``set_verbose(1)`` shows the progress of long work.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("x^3 + y^3 = 3*x*y")
        The real curve x^3 + y^3 = 3*x*y has 1 component, which is unbounded.
          Symmetric about the line y = x.
          Node at (0, 0), with the tangents y = 0 and x = 0.
          Asymptote y = -x - 1: the curve is above it at both ends.
          It meets the x-axis at (0, 0).
          It meets the y-axis at (0, 0).
          Maximum at (2^(1/3), 4^(1/3)).
          Vertical tangents at (0, 0) and (4^(1/3), 2^(1/3)).

    A function::

        sage: sketch("x*log(x)")
        The graph of y = x*log(x)
          Domain: x > 0.
          Range: y >= -e^(-1).
          Hole at (0, 0).
          It meets the x-axis at (1, 0).
          As x -> +oo, y -> +oo.
          Increasing on (e^(-1), +oo); decreasing on (0, e^(-1)).
          Minimum at (e^(-1), -e^(-1)).
          Convex on (0, +oo).

    Viviani's curve::

        sage: sketch("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1")
        The real curve x^2 + y^2 + z^2 = 4, x^2 + y^2 = 2*x has 1 component, which is bounded.
          Junction of 4 arcs at (2, 0, 0).
    """
    for name in "algorithm", "poles", "radius":
        if reading.pop(name, None) is not None:
            raise BadValue(f"a sketch is of the whole curve, by one method; leave out {name}")
    model, doubt = interpret(curve, Options.of(variables, **{**reading, "real": True}))
    return Sketch(Subject(model), doubt)


def _sketch_of_answer(self: SpaceCurveAsymptotes) -> Sketch:
    r"""
    Return the :func:`sketch` of the curve. This is how its constants get values.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: asymptotes("y^2 = x^2*(x + a)").subs(a=-1).sketch().points("isolated")
        ((0, 0),)
    """
    return Sketch(Subject(self._survey.given), self._survey.request.remark)


_sketch_of_answer.__name__ = "sketch"
method_of(SpaceCurveAsymptotes)(_sketch_of_answer)

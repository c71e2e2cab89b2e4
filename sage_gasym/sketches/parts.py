"""The points, components and ends that a sketch hands out."""

from __future__ import annotations

from sage.rings.infinity import Infinity

from ..answers.asymptote import GAsymptote
from ..answers.ends import BranchEnd
from ..answers.infinity_branch import InfinityBranch
from ..base.aliases import Data, Number, Vector
from ..base.refusals import BadType, BadValue, Undecided
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.display import Text
from ..real.loci import Mark
from ..real.numbers import Real, is_one_point
from ..real.skeleton import End, Skeleton
from .layout import counted, written
from .phrases import number_text, point_text, tends
from .subject import Subject


class SketchPoint(Result, tag="sketch point"):
    r"""
    A point of a real curve; see :meth:`Sketch.points`.

    It prints exactly where that is short, and else with ten digits.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: (p,) = sketch("x^3 + y^3 = 3*x*y").points("maximum"); p
        (2^(1/3), 4^(1/3))
        sage: TestSuite(p).run()
    """

    def __init__(self, subject: Subject, mark: Mark) -> None:
        self._subject, self._mark = subject, mark

    def _stored(self) -> Data:
        point, parameters = ([z.plain() for z in own] for own in self._mark[:2])
        return self._subject, point, *parameters

    @classmethod
    def _restored(cls, data: Data) -> SketchPoint:
        subject, point, *parameters = data
        return cls(
            subject, Mark(tuple(map(Real.restored, point)), [*map(Real.restored, parameters)])
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SketchPoint) and is_one_point(self._mark.point, other._mark.point)

    def __hash__(self) -> int:
        return hash(self._mark.point)

    @property
    def _text(self) -> Text:
        return point_text(self._mark.point, self._subject.names)

    def coordinates(self) -> tuple[Number, ...]:
        r"""
        Return the coordinates, each in ``QQ`` or else in ``AA``; those of a function may be symbolic.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: x, y = sketch("y^2 = (x^2 - 2)^2*(x + 3)").points("singular")[1].coordinates()
            sage: x^2 == 2, y
            (True, 0)
        """
        return tuple(c.exact() for c in self._mark.point)

    def kinds(self) -> tuple[str, ...]:
        r"""
        Return all kinds of which this point is. That seeks the points of every kind.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("y^3 = x^2").points("singular")[0].kinds()
            ('singular', 'x-intercept', 'y-intercept', 'minimum', 'vertical tangent', 'cusp')
        """
        return tuple(kind.name for kind in self._subject.shape.kinds_at(self._mark))

    def parameters(self) -> tuple[Number, ...]:
        r"""
        Return the values of the parameter at which a parametrized or polar curve has this point.

        Of a periodic curve, they are those of one period.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("r = sin(3*theta)").points("junction")[0].parameters()
            (0, 1/3*pi, 2/3*pi)
        """
        return tuple(
            Infinity if t is None else t.exact() for t in self._subject.shape.parameters(self._mark)
        )


class SketchEnd(Result, tag="sketch end"):
    r"""
    One way in which a component runs to infinity; see :meth:`SketchComponent.ends`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: end = sketch("x*y = 1").components()[0].ends()[0]; end
        End towards (-1, 0), below y = 0
        sage: TestSuite(end).run()
    """

    def __init__(self, subject: Subject, index: int) -> None:
        self._subject, self._index = subject, index

    def _stored(self) -> Data:
        return self._subject, self._index

    @classmethod
    def _restored(cls, data: Data) -> SketchEnd:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SketchEnd) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return self._index

    @property
    def _end(self) -> End:
        return self._subject.shape.connections.ends[self._index]

    def _branch_end(self) -> BranchEnd:
        if (end := self._subject.shape.branch_end(self._end)) is None:
            raise BadValue("this end has no asymptote, so it is no end of a branch; see limit()")
        return end

    @property
    def _text(self) -> Text:
        if (end := self._subject.shape.branch_end(self._end)) is not None:
            return Text(str(end), end._latex_())
        limit = number_text(self._subject.shape.way_to(self._end), self._subject.names)
        way = tends(display.power(self._subject.running_name), limit)
        return written(["End as ", way, ", with no asymptote"])

    def asymptote(self) -> GAsymptote | None:
        r"""
        Return the asymptote that this end follows. That of a graph may have none.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [end.asymptote() for end in sketch("x*y = x^3 + 1").components()[0].ends()]
            [y = x^2, x = 0]
        """
        end = self._subject.shape.branch_end(self._end)
        return None if end is None else end.branch().asymptote()

    def branch(self) -> InfinityBranch:
        r"""
        Return the branch at infinity of which this is an end.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").components()[0].ends()[0].branch()
            Branch at (1 : 0 : 0) with asymptote y = 0
        """
        return self._branch_end().branch()

    def direction(self) -> Vector:
        r"""
        Return the direction in which this end leaves, as :meth:`BranchEnd.direction` does.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [end.direction() for end in sketch("x*y = 1").components()[0].ends()]
            [(-1, 0), (0, -1)]
        """
        return self._branch_end().direction()

    def side(self) -> str | None:
        r"""
        Return the side of the asymptote on which this end runs, as :meth:`BranchEnd.side` does.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [end.side() for end in sketch("x*y = 1").components()[0].ends()]
            ['below', 'left']
        """
        return self._branch_end().side()


class SketchComponent(Result, tag="sketch component"):
    r"""
    A connected part of a real curve; see :meth:`Sketch.components`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: oval, arc = sketch("y^2 = x^3 - x").components()
        sage: oval
        Bounded component through about (-1, 0)
        sage: arc
        Unbounded component with 2 ends, through about (1, 0)
        sage: TestSuite(oval).run()
    """

    def __init__(self, subject: Subject, index: int) -> None:
        self._subject, self._index = subject, index

    def _stored(self) -> Data:
        return self._subject, self._index

    @classmethod
    def _restored(cls, data: Data) -> SketchComponent:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SketchComponent) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return self._index

    @property
    def _skeleton(self) -> Skeleton:
        return self._subject.shape.connections.components[self._index]

    @property
    def _text(self) -> Text:
        part = self._skeleton
        if not part.arcs:
            point = part.vertices[0].point
            return written(["Isolated point ", point_text(point, self._subject.names)])
        if part.ends:
            name = f"Unbounded component with {counted(len(part.ends), 'end')},"
        elif self._is_cut():
            name = "Component that reaches the edge of what was examined,"
        else:
            name = "Bounded component"
        own = [vertex.point for vertex in part.vertices if not vertex.is_hole]
        point = own[0] if own else part.arcs[0].sample
        numbers = [c.rounded() for c in point]
        return written([f"{name} through about ", display.tuple_of(numbers)])

    def is_bounded(self) -> bool:
        r"""
        Return whether this component has no end.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [c.is_bounded() for c in sketch("y^2 = x^3 - x").components()]
            [True, False]
        """
        if self._is_cut():
            raise Undecided(
                "this component reaches the edge of what was examined; choose a part with box="
            )
        return not self._skeleton.ends

    def _is_cut(self) -> bool:
        return any(self._subject.shape.is_cut_at(v.point) for v in self._skeleton.vertices)

    def is_point(self) -> bool:
        r"""
        Return whether this component is an isolated point.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [c.is_point() for c in sketch("y^2 = x^2*(x - 1/10^6)").components()]
            [True, False]
        """
        return not self._skeleton.arcs

    def ends(self) -> tuple[SketchEnd, ...]:
        r"""
        Return the ways in which this component runs to infinity, from left to right.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").components()[1].ends()
            (End towards (0, 1), right of x = 0, End towards (1, 0), above y = 0)
        """
        every = self._subject.shape.connections.ends
        return tuple(SketchEnd(self._subject, every.index(end)) for end in self._skeleton.ends)

    def surrounds(self, other: SketchComponent) -> bool:
        r"""
        Decide whether another component of a plane curve lies in a bounded region of this one.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: outer, inner = sketch("(x^2 + y^2 - 1)*(x^2 + y^2 - 4) = 0").components()
            sage: outer.surrounds(inner), inner.surrounds(outer)
            (True, False)
        """
        if not isinstance(other, SketchComponent):
            raise BadType(f"surrounds takes one of the components() of a sketch, not {other!r}")
        if other._subject != self._subject:
            raise BadValue("the components belong to different curves; sketch their product")
        self._subject.require_plane("surrounding")
        parts = self._subject.shape.skeleton.components
        return parts[self._index].surrounds(parts[other._index])

"""The common points of two plane curves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from itertools import groupby
from typing import Any

from ..base.aliases import Data
from ..base.refusals import BadValue, Undecided, Unsupported
from ..base.storage import method_of
from ..coefficients import display
from ..reading.interpretation import read_statement
from ..reading.options import Options
from ..real.loci import Mark, SortKey
from ..real.ranges import Extent
from ..real.study.search import Endless
from ..real.study.study import Study
from ..real.subdivision.shape import SubdividedCurve
from ..real.sweep.plane import SweptPlaneCurve
from ..sketches.parts import SketchPoint
from ..sketches.queries import read_with_values
from ..sketches.sketch import Sketch, infinitely_many
from ..sketches.subject import Subject
from .algebraic import swept_points
from .analytic import equations_of, paved_points, substituted_points, traced_points
from .common import Common, SharedArc


class CommonPoint(SketchPoint, tag="common point"):
    r"""
    A point in which two curves meet; see :meth:`Sketch.intersections`. It is a point of the first.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: (P,) = sketch("y = x^3").intersections("y = 0"); P
        (0, 0)
        sage: TestSuite(P).run()
    """

    def __init__(
        self, subject: Subject, mark: Mark, orders: Sequence[Callable[[], int | None]] = ()
    ) -> None:
        super().__init__(subject, mark)
        self._orders = [*map(cache, orders)]

    @property
    def _multiplicity(self) -> int | None:
        orders = [order() for order in self._orders]
        return None if None in orders else sum(filter(None, orders))

    def _stored(self) -> Data:
        return self._multiplicity, super()._stored()

    @classmethod
    def _restored(cls, data: Data) -> SketchPoint:
        point = super()._restored(data[1])
        vars(point)["_orders"] = [lambda: data[0]]
        return point

    def multiplicity(self) -> int:
        r"""
        Return the intersection multiplicity: 1 where two smooth arcs cross, and more where they touch.

        On algebraic curves the complex branches through the point count too. At a corner it is refused.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: [P.multiplicity() for P in sketch("x^2 + y^2 = 1").intersections("y = x^2 - 1")]
            [1, 2, 1]
        """
        if self._multiplicity is None:
            raise Undecided(
                f"the multiplicity at {self} is not known; a curve may have a corner or an end there"
            )
        return self._multiplicity


def _study(subject: Subject) -> Study | None:
    """Return a curve as a variable runs through it, if one does."""
    with suppress(Unsupported):
        if not isinstance(subject.shape, SubdividedCurve) and subject.studied is not None:
            return subject.studied.study
    return None


def _found(first: Subject, second: Subject, bounds: Extent) -> list[Common]:
    if isinstance(first.shape, SweptPlaneCurve) and isinstance(second.shape, SweptPlaneCurve):
        shape = first.shape
        return [
            p for p in swept_points(shape, second.shape) if shape.is_within(Mark(p.point), bounds)
        ]
    if not bounds.is_whole():
        first = Subject(
            read_statement(first.statement, Options(domain=tuple(bounds), real=True)), first.box
        )
    pairs = sorted(
        [(first, second), (second, first)], key=lambda p: isinstance(p[0].shape, SweptPlaneCurve)
    )
    failure: Undecided | None = None
    for one, other in pairs:
        if (clauses := equations_of(other)) is not None and (study := _study(one)):
            try:
                return substituted_points(study, clauses, one is first)
            except Undecided as reason:
                failure = failure or reason
    for one, other in pairs:
        if (clauses := equations_of(other)) is not None and isinstance(one.shape, SubdividedCurve):
            if not one.shape.frame:
                return paved_points(one.shape, clauses)
    if failure is None and (ours := _study(first)) and (theirs := _study(second)):
        return traced_points(ours, theirs)
    raise failure or Unsupported(
        "neither curve has a parameter or is known to be bounded; give the first a box="
    )


def _other_subject(own: Subject, other: Any) -> Subject:
    if isinstance(other, Sketch):
        subject = other._subject
    else:
        is_usual = own.names == ("x", "y")
        subject = Subject(read_with_values(other, None if is_usual else own.names, {}))
    subject.require_plane("intersections()")
    if subject.names != own.names and ("x", "y") not in (subject.names, own.names):
        raise BadValue(
            f"the curves have the coordinates {', '.join(own.names)} and {', '.join(subject.names)}; "
            "give both the same with variables="
        )
    return subject


@method_of(Sketch)
def intersections(self: Sketch, other: Any, between: Any = None) -> tuple[CommonPoint, ...]:
    r"""
    Return the real points that a plane curve shares with another, from left to right.

    INPUT:

    - ``other`` -- a sketch, or a curve in any form that :func:`sketch` takes
    - ``between`` -- (optional) a range of this curve, as for :meth:`points`

    OUTPUT: a tuple of :class:`CommonPoint`. Curves that share an arc, or infinitely many points, are refused.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("x^2 + y^2 = 1").intersections("y = x^2 - 1")
        ((-1, 0), (0, -1), (1, 0))
        sage: sketch("cos(x)").intersections("y = x")
        ((0.7390851332?, 0.7390851332?),)
        sage: sketch("sin(x)").intersections("y = 1/2", between=(0, pi))
        ((1/6*pi, 1/2), (5/6*pi, 1/2))
    """
    subject = self._subject
    subject.require_plane("intersections()")
    try:
        found = _found(subject, _other_subject(subject, other), Extent.read(between))
    except SharedArc as shared:
        where = display.tuple_of(c.rounded() for c in shared.point).plain
        name = "" if shared.equation is None else f" of {shared.equation.plain}"
        raise BadValue(f"the curves share the arc{name} through about {where}") from None
    except Endless:
        raise infinitely_many("the common points", False) from None

    def place(own: Common) -> list[SortKey]:
        return [*map(SortKey, own.point)]

    points = []
    for _, same in groupby(sorted(found, key=place), key=place):
        group = [*{own.source: own for own in same}.values()]
        mark = Mark(group[0].point, sorted({t for own in group for t in own.parameters}))
        points.append(CommonPoint(subject, mark, [own.multiplicity for own in group]))
    return tuple(points)

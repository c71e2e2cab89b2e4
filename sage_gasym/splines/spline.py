"""The public face of a spline. The numerical code is loaded only when one is made."""

from __future__ import annotations

from decimal import Context
from itertools import starmap
from typing import TYPE_CHECKING, Any

from sage.rings.rational_field import QQ

from ..base.aliases import Data, Graphics, Rational
from ..base.refusals import BadType, BadValue, Unsupported
from ..base.storage import Result, method_of
from ..coefficients.display import prose
from ..reading.arguments import read_value
from ..real.kinds import ENDPOINT, HOLE, JUNCTION
from ..real.study.shape import StudiedCurve
from ..real.sweep.shape import SweptCurve
from ..sketches.layout import counted
from ..sketches.sketch import Sketch
from ..sketches.subject import Subject

if TYPE_CHECKING:
    from ..real.boxes import RationalBox
    from .strands import Exact


def _interval_text(low: Rational, high: Rational) -> str:
    """Write an interval, with more digits where it is far from 0."""
    remoteness = (max(abs(low), abs(high)) / (high - low)).floor().ndigits()
    if remoteness < 7:
        return f"[{float(low):.12g}, {float(high):.12g}]"
    context = Context(int(remoteness) + 6)
    ends = (context.divide(int(c.numerator()), int(c.denominator())) for c in (low, high))
    return "[{:g}, {:g}]".format(*ends)


class BezierSpline(Result, tag="bezier spline"):
    r"""
    Cubic Bézier arcs that follow a real curve in a box; see :meth:`Sketch.spline`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: B = sketch("x^2 + y^2 = 1").spline(1/1000); B
        Spline of 4 cubic Bezier arcs, within 0.000... of the curve in the box [-1.4, 1.4] x [-1.4, 1.4]
        sage: TestSuite(B).run()
    """

    def __init__(
        self,
        subject: Subject,
        box: RationalBox,
        pieces: tuple[tuple[Exact, ...], ...],
        points: tuple[Exact, ...],
        error: Rational,
    ) -> None:
        self._subject, self._box = subject, tuple(box)
        self._pieces, self._points, self._error = pieces, points, error

    def _stored(self) -> Data:
        return self._subject, self._box, self._pieces, self._points, self._error

    @classmethod
    def _restored(cls, data: Data) -> BezierSpline:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BezierSpline) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return hash((self._pieces, self._points))

    def _repr_(self) -> str:
        parts = counted(len(self._pieces), "cubic Bezier arc")
        if self._points:
            parts += f" and {counted(len(self._points), 'isolated point')}"
        box = " x ".join(starmap(_interval_text, self._box))
        return f"Spline of {parts}, within {float(self._error):.12g} of the curve in the box {box}"

    def _latex_(self) -> str:
        return prose(self._repr_())

    def pieces(self) -> tuple[tuple[Exact, ...], ...]:
        r"""
        Return the arcs, each as its four control points, in rational numbers.

        They come in the order in which they follow each other. Arcs that meet have exactly the same end.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: B = sketch("y = x").spline(1/1000, box=((0, 3), (0, 3)))
            sage: B.pieces()
            (((0, 0), (1, 1), (2, 2), (3, 3)),)
        """
        return self._pieces

    def points(self) -> tuple[Exact, ...]:
        r"""
        Return the isolated points, with those at which the curve only touches the box.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("y^2 = x^3 - x^2").spline(1/100).points()
            ((0, 0),)
        """
        return self._points

    def error(self) -> Rational:
        r"""
        Return a proved bound on the Hausdorff distance from the part of the curve in the box.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: 0 < sketch("x^4 + y^4 = 1").spline(1e-4).error() <= 1e-4
            True
        """
        return self._error

    def box(self) -> tuple[tuple[Rational, Rational], ...]:
        r"""
        Return the least and the greatest value of each coordinate.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").spline(1/100, box=((0, 2), (0, 1.5))).box()
            ((0, 2), (0, 3/2))
        """
        return self._box

    def plot(self, **options: Any) -> Graphics:
        r"""
        Draw the spline with its knots, and the asymptotes dashed.

        The options are those of :func:`plot_asymptotes`.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x^3 + y^3 = 3*x*y").spline(1/100).plot()
            Graphics object consisting of ... graphics primitives
        """
        from ..drawing.writing import graphics_of
        from .figures import spline_scene

        return graphics_of(
            spline_scene(self._subject, self._box, self._pieces, self._points, self._error, options)
        )

    def _markup(self, method: str, suffix: str) -> str:
        from ..drawing.writing import text_of
        from .figures import spline_scene

        self._subject.require_plane(method)
        return text_of(spline_scene(*self._stored()), suffix)

    def tikz(self) -> str:
        r"""
        Return a ``tikzpicture`` of a plane spline, with the asymptotes dashed.

        It needs only ``\usepackage{tikz}``.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: print(sketch("x*y = 1").spline(1/100).tikz())
            % ...
            \begin{tikzpicture}...
            \end{tikzpicture}
        """
        return self._markup("tikz()", ".tex")

    def svg(self) -> str:
        r"""
        Return the text of an SVG file of a plane spline, with the asymptotes dashed.

        EXAMPLES::

            sage: from sage_gasym import sketch
            sage: sketch("x*y = 1").spline(1/100).svg().startswith("<svg ")
            True
        """
        return self._markup("svg()", ".svg")

    def _test_joins(self, **options: object) -> None:
        """Check that the arcs stop inside the box only as often as the curve has an endpoint, a hole or a junction."""
        ends = [piece[k] for piece in self._pieces for k in (0, 3)]
        margins = [(low + self._error, high - self._error) for low, high in self._box]
        odd = [
            end
            for end in set(ends)
            if ends.count(end) % 2
            and all(a < c < b for c, (a, b) in zip(end, margins, strict=True))
        ]
        loci = [self._subject.shape.locus(kind) for kind in (ENDPOINT, HOLE, JUNCTION) if odd]
        if not any(locus.trains or locus.searched or locus.failure for locus in loci):
            self._tester(**options).assertLessEqual(len(odd), sum(len(own.marks) for own in loci))


def _read_tolerance(tolerance: Any) -> Rational:
    try:
        value = read_value(tolerance, "the tolerance")
        exact = QQ(value) if value in QQ else QQ(float(value))
    except (TypeError, ValueError, OverflowError):
        raise BadType(
            f"the tolerance must be a finite number, such as 1/1000, not {tolerance!r}"
        ) from None
    if exact <= 0:
        raise BadValue(f"the tolerance is a distance, so it must be positive, not {tolerance}")
    return exact


def spline_of(subject: Subject, tolerance: Rational, box: Any) -> BezierSpline:
    """Return the spline of the part of a curve in a box."""
    from ..distance.real.regions import rational_box
    from .construction import construct, construct_traced
    from .figures import box_of_picture

    if not isinstance(shape := subject.shape, SweptCurve | StudiedCurve):
        raise Unsupported(
            "a spline is proved only for a curve that is algebraic, or has formulas in a parameter"
        )
    sides = box_of_picture(subject) if box is None else rational_box(box, subject.names)
    if any(end is None for side in sides for end in side):
        raise BadValue("a spline has finitely many pieces, so the sides of box must be finite")
    if isinstance(shape, SweptCurve):
        found = construct(shape, sides, tolerance)
    else:
        found = construct_traced(shape, sides, tolerance)
    return BezierSpline(subject, sides, *found)


@method_of(Sketch)
def spline(self: Sketch, tolerance: Any, box: Any = None) -> BezierSpline:
    r"""
    Follow the curve by cubic Bézier arcs, with a proved error.

    INPUT:

    - ``tolerance`` -- a positive number: the greatest distance, in the units of the coordinates. It
      must be at least `10^{-11}` times the size of the curve, and need at most 5000 arcs.
    - ``box`` -- (optional) a pair of rationals for each coordinate; by default that of :meth:`plot`

    OUTPUT: a :class:`BezierSpline`

    The arcs meet as those of the curve do. They pass through its singular points along its tangents,
    and have no kink elsewhere. They run into a hole as if the curve had that point. ``set_verbose(1)`` shows the progress.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: B = sketch("y^2 = x^3 + x^2").spline(1/1000, box=((-2, 1), (-2, 2)))
        sage: B.error() <= 1/1000
        True
        sage: sum((0, 0) in (piece[0], piece[3]) for piece in B.pieces())
        4
        sage: sketch("sin(x)/x").spline(1/1000, box=((-9, 9), (-1, 2))).error() <= 1/1000
        True
    """
    return spline_of(self._subject, _read_tolerance(tolerance), box)

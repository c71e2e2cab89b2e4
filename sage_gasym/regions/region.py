"""Regions of the plane."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import count
from math import ceil, log2
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.real_arb import RealBallField

from ..base.aliases import Ball, Data, Graphics, Value
from ..base.limits import check_limit
from ..base.refusals import BadType, BadValue, Undecided, Unsupported
from ..base.storage import Result, method_of
from ..coefficients import display
from ..coefficients.display import Text
from ..curves.statement import Statement
from ..curves.transcendental import is_infinite
from ..drawing.figure import figure
from ..real.faces import Face, PlaneStratum, Trapezoid, sample_of
from ..real.numbers import Point, Real
from ..real.ranges import read_number
from ..sketches.layout import Phrase, laid_out, written
from ..sketches.parts import SketchPoint
from ..sketches.queries import read_with_values
from ..sketches.report import component_phrase
from ..sketches.sketch import Sketch
from ..sketches.subject import Subject
from .boundary import Boundary
from .dissection import Dissection, area_of, is_bounded


def measured(enclose: Callable[[int], Ball | None], digits: Any, is_zero: bool) -> Value:
    """Return an area or a length as a ball with some correct digits. ``None`` for it is infinity."""
    if not isinstance(digits, int | Integer) or isinstance(digits, bool) or digits < 1:
        raise BadValue(f"digits must be a positive integer, not {digits!r}")
    check_limit("precision", digits, "the number of digits")
    wanted = ceil(int(digits) * log2(10)) + 2
    if is_zero:
        return RealBallField(wanted + 3)(0)
    # A small result, or one that is a difference of large ones, takes more bits.
    for bits in (wanted + (24 << 2 * n) for n in count()):
        if (ball := enclose(bits)) is None:
            return Infinity
        if ball.accuracy() > wanted + 2:
            return RealBallField(wanted + 3)(ball)
        if not ball.rad_as_ball() * 2 ** (bits // 2) < abs(ball).above_abs().max(1):
            break
    raise Undecided(f"the integral could not be enclosed to {digits} digits")


class Region(Result, tag="region"):
    r"""
    A set of points in the plane. It is made by :func:`region` or by :meth:`Sketch.regions`.

    Two regions are equal when they are the same part of the same inequalities, or of the same curve.

    EXAMPLES::

        sage: from sage_gasym import region
        sage: R = region("(x^2 + y^2)^2 < x^2 - y^2"); R
        The region (x^2 + y^2)^2 < x^2 - y^2 has 2 components, both bounded.
        sage: (1/2, 0) in R, (0, 0) in R
        (True, False)
        sage: TestSuite(R).run()
    """

    def __init__(self, dissection: Dissection, index: int | None = None) -> None:
        """With an ``index``, it is that component."""
        self._dissection, self._index = dissection, index

    @property
    def _strata(self) -> Sequence[PlaneStratum]:
        whole = self._dissection
        return whole.members if self._index is None else whole.components[self._index]

    def _stored(self) -> Data:
        point = None if self._index is None else [c.plain() for c in sample_of(self._strata[0])]
        return self._dissection, point

    @classmethod
    def _restored(cls, data: Data) -> Region:
        whole, point = data
        if point is None:
            return cls(whole)
        stratum = whole.faces.locate(tuple(map(Real.restored, point)))
        return cls(whole, next(i for i, own in enumerate(whole.components) if stratum in own))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Region) or self._dissection.origin != other._dissection.origin:
            return False
        if self._index is None or other._index is None:
            return self._index is other._index or len(self._dissection.components) == 1
        return other._has(sample_of(self._strata[0]))

    def __hash__(self) -> int:
        return hash(self._dissection.names)

    def _name(self) -> Phrase:
        origin = self._dissection.origin
        if self._index is None and isinstance(origin, Statement):
            return ["the region ", origin.typed.text]
        point = display.tuple_of(c.rounded() for c in sample_of(self._strata[0]))
        return [f"the {'' if self.is_bounded() else 'un'}bounded region that holds about ", point]

    @cached_property
    def _text(self) -> Text:
        first, *rest = self._name()
        if self._index is not None:
            return written([str(first).removeprefix("the ").capitalize(), *rest])
        sorts = ["bounded" if part.is_bounded() else "unbounded" for part in self.components()]
        said = component_phrase(sorts) if sorts else []
        return laid_out(
            [str(first).capitalize(), *rest, *([" has ", *said] if sorts else [" is empty"]), "."],
            [],
        )

    def _has(self, point: Point) -> bool:
        return self._dissection.faces.locate(point) in self._strata

    def __contains__(self, point: Any) -> bool:
        own = point.coordinates() if isinstance(point, SketchPoint) else point
        if isinstance(own, str) or not hasattr(own, "__len__") or len(own) != 2:
            raise BadType(f"a point is a pair of real numbers, not {point!r}")
        values = [read_number(c, "each coordinate") for c in own]
        return not any(map(is_infinite, values)) and self._has(tuple(map(Real.of, values)))

    def components(self) -> tuple[Region, ...]:
        r"""
        Return the connected parts, from left to right.

        EXAMPLES::

            sage: from sage_gasym import region
            sage: [len(region(f"(x^2 + y^2)^2 {sign} x^2 - y^2").components()) for sign in ("<", "<=")]
            [2, 1]
        """
        indices = range(len(self._dissection.components)) if self._index is None else [self._index]
        return tuple(Region(self._dissection, i) for i in indices)

    def is_empty(self) -> bool:
        r"""
        Return whether it has no point.

        EXAMPLES::

            sage: from sage_gasym import region
            sage: region("x^2 + y^2 <= 1, y >= 1").is_empty(), region("x^2 + y^2 <= 1, y > 1").is_empty()
            (False, True)
        """
        return not self._strata

    def is_bounded(self) -> bool:
        r"""
        Return whether it lies in some disc.

        EXAMPLES::

            sage: from sage_gasym import region
            sage: region("x^2 <= y <= 1").is_bounded(), region("0 <= y <= exp(-x^2)").is_bounded()
            (True, False)
        """
        return all(map(is_bounded, self._strata))

    def boundary(self) -> Sketch:
        r"""
        Return the sketch of its boundary, whether or not that belongs to it.

        EXAMPLES::

            sage: from sage_gasym import region
            sage: region("x^2 < y < x + 2").boundary().points("corner")
            ((-1, 1), (2, 4))
        """
        return Sketch(Boundary(self))

    @property
    def _faces(self) -> list[Face]:
        return [stratum for stratum in self._strata if isinstance(stratum, Face)]

    def area(self, digits: int = 15) -> Value:
        r"""
        Return the area as a real ball with at least this many correct digits, or ``+Infinity``.

        EXAMPLES::

            sage: from sage_gasym import region
            sage: region("y^2*(2 - x) <= x^3, x < 2").area(20).overlaps(3*RealBallField(100).pi())
            True
            sage: region("0 <= x <= pi, 0 <= y <= sin(x)").area()
            [2.00000000000000... +/- ...]
            sage: region("x >= 1, 0 <= y <= 1/x").area()
            +Infinity
        """
        return measured(partial(area_of, self._faces), digits, not self._faces)

    def plot(self, **options: Any) -> Graphics:
        r"""
        Shade it. Its boundary is dashed where it does not belong to it.

        The options are those of :func:`figure`.

        EXAMPLES::

            sage: from sage_gasym import region
            sage: region("x^2 <= y < x + 2").plot()
            Graphics object consisting of ... graphics primitives
        """
        return figure(self, **options).plot()

    def _names(self) -> Sequence[str]:
        return self._dissection.names

    def _label(self) -> Text:
        first, *rest = self._name()
        return written(rest if self._index is None else [first, *rest])

    def _shading(self) -> list[Trapezoid]:
        return [trapezoid for face in self._faces for trapezoid in face.trapezoids]

    def _outlines(self) -> list[tuple[Subject, bool]]:
        parts = ((Boundary(self, belongs), not belongs) for belongs in (True, False))
        return [(part, is_dashed) for part, is_dashed in parts if part.shape.skeleton.nodes]

    def _test_samples(self, **options: object) -> None:
        """Check that each stratum holds the point that stands for it."""
        faces, tester = self._dissection.faces, self._tester(**options)
        for face in faces.faces:
            tester.assertIs(faces.locate(face.sample), face)


def region(conditions: Any, *, variables: Any = None, **values: Any) -> Region:
    r"""
    Return the set of points in the plane at which some inequalities hold.

    INPUT:

    - ``conditions`` -- strict or weak inequalities with ``and`` and ``or``, as a text, or a list of symbolic ones;
      each is algebraic, or can be solved for the second coordinate
    - ``variables`` -- (optional) the two coordinates
    - the name of a constant -- its value

    OUTPUT: a :class:`Region`. An inequality does not hold where one of its sides has no real value.

    EXAMPLES::

        sage: from sage_gasym import region
        sage: R = region("x^2 + y^2 <= 1, (x - a)^2 + y^2 <= 1", a=1)
        sage: R.area(10), R.boundary().points("corner")
        ([1.2283696986... +/- ...], ((1/2, -1/2*sqrt(3)), (1/2, 1/2*sqrt(3))))
    """
    statement = read_with_values(conditions, variables, values)
    if statement.constants:
        given = ", ".join(f"{name}=1" for name in statement.constants)
        raise BadValue(
            f"a region needs numbers; give its constants values, as in region(conditions, {given})"
        )
    if (n := len(statement.names)) != 2:
        raise Unsupported(
            f"a region lies in the plane, but this one has {n} coordinates; pass variables="
        )
    if any(clause.formulas for clause in statement.clauses):
        raise BadValue(
            "a region is given by inequalities; for those of a curve, see sketch(curve).regions()"
        )
    if statement.clauses[0].is_polar:
        raise Unsupported("polar inequalities are not read; see sketch(curve).regions()")
    return Region(Dissection(statement))


@method_of(Sketch)
def regions(self: Sketch) -> tuple[Region, ...]:
    r"""
    Return the parts into which a plane curve cuts the plane, or its box, from left to right.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: [R.area() for R in sketch("x^3 + y^3 = 3xy").regions()]
        [+Infinity, +Infinity, [1.50000000000000... +/- ...]]
    """
    self._subject.require_plane("regions()")
    whole = Dissection(self._subject)
    return tuple(Region(whole, i) for i in range(len(whole.components)))


@method_of(Sketch)
def length(self: Sketch, digits: int = 15) -> Value:
    r"""
    Return the length of a plane curve as a real ball with at least this many correct digits, or ``+Infinity``.

    An arc that a parametrization runs along several times counts once.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("x^(2/3) + y^(2/3) = 1").length()
        [6.00000000000000... +/- ...]
        sage: sketch("x*y = 1").length()
        +Infinity
    """
    self._subject.require_plane("length()")
    shape = self._subject.shape
    if shape.frame:
        raise Unsupported(
            "this curve was examined in a box only; give box= for the length of a part"
        )

    def enclose(bits: int) -> Ball | None:
        if shape.connections.ends:
            return None
        parts: list[Ball] = [arc.length(bits) for arc in shape.skeleton.arcs]
        return None if any(part is None for part in parts) else sum(parts)

    return measured(enclose, digits, not shape.connections.arcs)

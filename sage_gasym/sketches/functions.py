"""The methods of a sketch that study a function, or each coordinate of a parametrization."""

from __future__ import annotations

from typing import Any

from ..base.aliases import Value
from ..base.refusals import BadValue
from ..base.storage import method_of
from .graphs.numbers import read_number
from .ranges import Range
from .sketch import Sketch

_SIDES = {None: (-1, 1), "-": (-1,), "+": (1,), "left": (-1,), "right": (1,)}


@method_of(Sketch)
def domain(self: Sketch) -> Any:
    r"""
    Return the numbers at which a function, or a parametrization, has a value as it was typed.

    OUTPUT: a ``RealSet``, or a :class:`SketchSet` where that cannot hold them

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: D = sketch("sqrt(x)*(x - 1)/(x - 1)").domain()
        sage: D == RealSet.closed_open(0, 1).union(RealSet.open(1, oo))
        True
        sage: sketch("log(sin(x))").domain()
        2*pi*k < x < pi + 2*pi*k for each integer k
    """
    return self._subject.traced("domain()").domain()


def _range(self: Sketch) -> Any:
    r"""
    Return the values that a function takes, as a set like :meth:`domain`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("exp(-x^2)").range()
        (0, 1]
        sage: R = sketch("sin(x)/x").range(); R
        -0.2172336282? <= y < 1
        sage: -1/5 in R, 1 in R
        (True, False)
    """
    return self._subject.traced("range()").range()


_range.__name__ = "range"
method_of(Sketch)(_range)


@method_of(Sketch)
def limit(self: Sketch, a: Any, side: str | None = None) -> Value | None:
    r"""
    Return the limit of a function: a number, an infinity, or ``None`` if there is none.

    INPUT:

    - ``a`` -- a real number, ``oo`` or ``-oo``
    - ``side`` -- ``"-"`` or ``"+"`` (optional); by default each side on which there are values

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: S = sketch("x*exp(1/x)")
        sage: S.limit(0, "-"), S.limit(0, "+"), S.limit(0), S.limit(-oo)
        (0, +Infinity, None, -Infinity)
    """
    if not isinstance(side, str | None) or side not in _SIDES:
        raise BadValue(f"side must be '-' or '+', not {side!r}")
    return self._subject.traced("limit()").limit(read_number(a, "the point"), _SIDES[side])


@method_of(Sketch)
def variation(
    self: Sketch, coordinate: Any = 1, between: Any = None
) -> tuple[tuple[Value, Value, int], ...]:
    r"""
    Return the greatest open intervals ``(p, q, sign)`` on which a function is continuous and monotone.

    The sign is 1 where it increases, -1 where it decreases, and 0 where it is constant.

    INPUT:

    - ``coordinate`` -- (default: the second) its name or index, for a parametrization
    - ``between`` -- (optional) a pair `(p, q)` at which the intervals are cut off; needed if they are
      infinitely many

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("x^3 - 3*x").variation()
        ((-Infinity, -1, 1), (-1, 1, -1), (1, +Infinity, 1))
        sage: sketch("x + sin(x)").variation()
        ((-Infinity, +Infinity, 1),)
        sage: sketch("(cos(t)^3, sin(t)^3)").variation("x", between=(0, 2*pi))
        ((0, pi, -1), (pi, 2*pi, 1))
    """
    shape, names = self._subject.traced("variation()"), self._subject.curve.names
    choices = {names[0]: "dx", names[1]: "dy", "0": "dx", "1": "dy"}
    shape.require_one_sheet("variation()")
    if str(coordinate) not in choices:
        raise BadValue(
            f"coordinate must be {names[0]} or {names[1]}, not {coordinate!r}; a range goes in between="
        )
    return shape.intervals(choices[str(coordinate)], Range(between))


@method_of(Sketch)
def convexity(self: Sketch, between: Any = None) -> tuple[tuple[Value, Value, int], ...]:
    r"""
    Return the greatest open intervals ``(p, q, sign)`` on which a graph has a tangent and bends one way.

    The sign is 1 where it is convex, -1 where it is concave, and 0 where it is straight. A parametrization
    turns left where the sign is 1. ``between`` is as for :meth:`variation`.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("log(x)/x").convexity()
        ((0, e^(3/2), -1), (e^(3/2), +Infinity, 1))
    """
    shape = self._subject.traced("convexity()")
    shape.require_one_sheet("convexity()")
    return shape.intervals("bending", Range(between))


@method_of(Sketch)
def period(self: Sketch) -> Value | None:
    r"""
    Return the least positive period of a function or a parametrization, or ``None`` if it has none.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("2*tan(4*x - 32)").period(), sketch("x + sin(x)").period()
        (1/4*pi, None)
    """
    return self._subject.traced("period()").period()

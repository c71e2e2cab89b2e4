"""The functions on nearby curves. They load the numerical code only when they are called."""

from __future__ import annotations

from math import sqrt
from typing import Any

from ..answers.collection import SpaceCurveAsymptotes
from ..base.aliases import Number
from ..base.refusals import BadType, BadValue
from ..base.session import warn
from ..curves.implicitization import implicitize
from ..curves.plane import PlaneCurve, ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from ..infinity.survey import Survey
from ..reading.interpretation import read_real_curve
from ..reading.options import Options
from ..reading.parametric import ParametricCurve
from ..real.sweep.choice import shape_of

_SPLINE = "To follow any real curve in pieces, use sketch(curve).spline(tolerance)"


class NotApproximatelyRational(BadValue):
    r"""
    No rational curve was found within the tolerance. The message says what was found instead.

    EXAMPLES::

        sage: from sage_gasym import NotApproximatelyRational, approximate_parametrization
        sage: try:
        ....:     approximate_parametrization("x^4 + y^4 = 1", 1/1000)
        ....: except NotApproximatelyRational as error:
        ....:     print(error)
        no rational curve was found within the tolerance 0.001: the curve has no approximate
        singularities, and a rational curve of degree 4 needs the worth of 3 double points; ...
        To follow any real curve in pieces, use sketch(curve).spline(tolerance)
    """


class DistantApproximationWarning(UserWarning):
    r"""
    An approximation meets the tolerance, yet lies far from the curve for the size of that.

    Far means more than the square root of the tolerance, times the curve's own unit of length. This
    happens next to a point of high multiplicity, since the tolerance bounds coefficients and not distances.

    EXAMPLES::

        sage: import warnings
        sage: from sage_gasym import DistantApproximationWarning, approximate_parametrization
        sage: with warnings.catch_warnings():
        ....:     warnings.simplefilter("error", DistantApproximationWarning)
        ....:     approximate_parametrization("(x^2 + y^2)^2 + 3*x^2*y - y^3 = 10^-5", 1/10000)
        Traceback (most recent call last):
        ...
        sage_gasym.approximate.functions.DistantApproximationWarning: the result meets the
        tolerance, but lies about 0.0... from the curve
    """


def _read_tolerance(tolerance: Any) -> float:
    try:
        value = float(tolerance)
    except (TypeError, ValueError):
        raise BadType(
            f"the tolerance must be a number, such as 1/1000, not {tolerance!r}"
        ) from None
    if not 0 < value < 1:
        raise BadValue(
            f"the tolerance is relative, so it must lie between 0 and 1, not {tolerance}"
        )
    return value


def approximate_singularities(
    curve: Any, tolerance: Any, *, variables: Any = None, **reading: Any
) -> list[tuple[tuple[Number, ...], int]]:
    r"""
    Return the exact and the approximate singularities of a real plane curve, complex ones included.

    Each exact singular point is listed once, with at least its multiplicity. Any other point is listed
    with the multiplicity `r` only if the Taylor coefficients there of each order `k < r` are at most
    ``tolerance`` times the Euclidean length of the equation's coefficients. That must hold both as the
    equation is given and in the curve's own coordinates `(X, Y)`, which move and scale with it; the
    manual defines them. Points that lie together are listed once.

    For a point far out on a curve of degree `d`, the bound grows by the factor
    `\max(1, |X|, |Y|)^{d - k}`. At infinity, the larger of the point's two coordinates is set to 1 in
    the homogeneous equation.

    OUTPUT: a list of pairs of a point and its multiplicity. A point is a triple of machine numbers:
    `(x, y, 1)`, or `(x, y, 0)` at infinity.

    EXAMPLES::

        sage: from sage_gasym import approximate_singularities
        sage: approximate_singularities("y^2 = x^3 + x^2 + 10^-6", 1/1000)
        [((0.0, 0.0, 1.0), 2)]
        sage: approximate_singularities("(y - 142)^2 = (x - 9)^3", 1e-13)
        [((9.0, 142.0, 1.0), 2)]
        sage: approximate_singularities("x^2 + y^2 = 10000", 1/1000)
        []
    """
    from .singular import CriticalPoints

    value = _read_tolerance(tolerance)
    model = read_real_curve(curve, Options.of(variables, **reading), "approximate_singularities")
    plane = implicitize(model) if isinstance(model, RationalCurve) else model
    if not isinstance(plane, PlaneCurve):
        raise BadValue(
            "approximate singularities are found on plane curves only; project the curve first"
        )
    result = CriticalPoints(plane).singularities(value)
    result.sort(key=lambda p: (-p.multiplicity, [(z.real(), z.imag()) for z in p.coordinates]))
    return [(p.coordinates, p.multiplicity) for p in result]


def _double_points(count: int) -> str:
    return "1 double point" if count == 1 else f"{count} double points"


def _refusal(
    curve: ProjectedCurve, orders: list[int], tolerance: float, reason: str
) -> NotApproximatelyRational:
    d = curve.degree
    found = "no approximate singularities"
    if orders:
        found = (
            f"approximate singularities of multiplicities {orders}, "
            f"worth {_double_points(sum(r * (r - 1) // 2 for r in orders))}"
        )
    subject = "projected curve" if isinstance(curve, SpaceCurve) else "curve"
    return NotApproximatelyRational(
        f"no rational curve was found within the tolerance {tolerance:g}: the "
        f"{subject} has {found}, and a rational curve of degree "
        f"{d} needs the worth of {_double_points((d - 1) * (d - 2) // 2)}; {reason}. {_SPLINE}"
    )


def approximate_parametrization(
    curve: Any, tolerance: Any, *, variables: Any = None, **reading: Any
) -> ParametricCurve:
    r"""
    Return a rational curve next to a real algebraic curve that is nearly rational.

    INPUT:

    - ``curve``, ``variables`` -- as for :func:`asymptotes`; a plane or space curve
    - ``tolerance`` -- a number between 0 and 1. Each sampled point of the result, real or complex,
      satisfies each equation once its vector of coefficients is changed by at most this part of
      its length. The equations are written in coordinates that suit the curve, so it does not matter
      where the curve lies or how large it is.

    OUTPUT: a :class:`ParametricCurve` with exact real coefficients. It has the degree of the curve
    and exactly its points at infinity, and lies at a finite Hausdorff distance from it.

    If none is found, :class:`NotApproximatelyRational` is raised; the search is numerical, so that
    is no proof. If the result lies far away for the size of the curve, a
    :class:`DistantApproximationWarning` says so.

    EXAMPLES::

        sage: from sage_gasym import approximate_parametrization, hausdorff_distance
        sage: f = "y^2 = x^3 + x^2 + 10^-6"
        sage: P = approximate_parametrization(f, 1/1000); P
        Parametric curve (t^2 - ..., t^3 - ...t)
        sage: round(hausdorff_distance(f, P), 5)
        0.001

    A rational curve with rational coefficients comes back exactly::

        sage: approximate_parametrization("x^3 + y^3 = 3*x*y", 1/1000)
        Parametric curve (3*t.../(t^3 + 1), 3*t.../(t^3 + 1))
    """
    import numpy as np

    from ..distance.estimate import estimate
    from .exact import exact_parametrization
    from .pencil import NoPoints
    from .placement import FramePlacement

    value = _read_tolerance(tolerance)
    model = read_real_curve(curve, Options.of(variables, **reading), "approximate_parametrization")
    if isinstance(model, RationalCurve):
        return ParametricCurve._restored(
            RationalCurve(model.names, model.base, model.factored.outer, model.parameter)
        )
    if model.degree == 1:
        return ParametricCurve._restored(SpaceCurveAsymptotes(Survey(model))[0]._as_curve())
    if (count := len(model.plane.polynomial.factor())) > 1:
        raise NotApproximatelyRational(
            f"the curve has {count} components, but a rational curve has one; "
            f"give them one by one. {_SPLINE}"
        )
    if (exact := exact_parametrization(model)) is not None:
        return ParametricCurve._restored(exact)
    if not shape_of(model).skeleton.arcs:
        raise NotApproximatelyRational(
            "the curve has no real arc, but a real parametrization needs one"
        )
    with np.errstate(all="ignore"):
        placement = FramePlacement(model, value)
        try:
            found = placement.fit()
        except NoPoints:
            raise NotApproximatelyRational(
                "no points of the curve could be sampled; if it has conjugate components, give them one by one"
            ) from None
    if found is None:
        raise _refusal(model, placement.multiplicities(), value, placement.shortfall())
    frame, result = found
    distance = float(frame.unit) * estimate(Survey(frame.curve(model)), Survey(result)).distance
    if distance > sqrt(value) * placement.own.unit:
        message = f"the result meets the tolerance, but lies about {distance:.2g} from the curve"
        warn(message, DistantApproximationWarning)
    return ParametricCurve._restored(frame.restored(result))

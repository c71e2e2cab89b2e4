"""The functions on nearby curves. They load the numerical code only when they are called."""

from __future__ import annotations

from math import inf, sqrt
from typing import Any

from sage.rings.complex_double import CDF

from ..answers.collection import SpaceCurveAsymptotes
from ..base.aliases import Array, Number
from ..base.refusals import BadType, BadValue
from ..base.session import warn
from ..curves.implicitization import implicitize
from ..curves.plane import PlaneCurve, ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from ..distance.numerics import numerical
from ..infinity.survey import Survey
from ..reading.interpretation import read_real_curve
from ..reading.options import Options
from ..reading.parametric import ParametricCurve
from ..sketches.algebraic.choice import shape_of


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
        singularities, and a rational curve of degree 4 needs the worth of 3 double points...
    """


class DistantApproximationWarning(UserWarning):
    r"""
    An approximation meets the tolerance, yet is further away than the square root of that.

    This happens next to a point of high multiplicity, and on curves that are large or far from the
    origin, since the tolerance bounds coefficients and not distances.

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


def _singularities(plane: PlaneCurve, tolerance: float) -> list[tuple[Array, int]]:
    from .singular import singularities

    columns = [numerical(plane.numbers, column) for column in plane.columns(1)]
    return singularities(columns, int(plane.polynomial.degree()), tolerance)


def approximate_singularities(
    curve: Any, tolerance: Any, *, variables: Any = None, **reading: Any
) -> list[tuple[tuple[Number, ...], int]]:
    r"""
    Estimate the approximate singularities of a real plane curve, complex ones included.

    A point has multiplicity `r` when the Taylor coefficients there of order below `r` are at most
    ``tolerance`` times the norm of the equation. Points that lie together are listed once.

    OUTPUT: a list of pairs of a point and its multiplicity. A point is a triple of machine numbers:
    `(x, y, 1)`, or `(x, y, 0)` at infinity.

    EXAMPLES::

        sage: from sage_gasym import approximate_singularities
        sage: approximate_singularities("y^2 = x^3 + x^2 + 10^-6", 1/1000)  # abs tol 1e-3
        [((0.0, 0.0, 1.0), 2)]
    """
    value = _read_tolerance(tolerance)
    model = read_real_curve(curve, Options.of(variables, **reading), "approximate_singularities")
    plane = implicitize(model) if isinstance(model, RationalCurve) else model
    if not isinstance(plane, PlaneCurve):
        raise BadValue(
            "approximate singularities are found on plane curves only; project the curve first"
        )
    result = []
    for point, multiplicity in _singularities(plane, value):
        largest = max(point, key=abs)
        point = point / (point[2] if abs(point[2]) > 1e-9 * abs(largest) else largest)
        result.append(
            (tuple(CDF(round(z.real, 9) + 0, round(z.imag, 9) + 0) for z in point), multiplicity)
        )
    return sorted(result, key=lambda pair: (-pair[1], [(z.real(), z.imag()) for z in pair[0]]))


def _double_points(count: int) -> str:
    return "1 double point" if count == 1 else f"{count} double points"


def _refusal(
    curve: ProjectedCurve, plane: PlaneCurve, tolerance: float, best: float
) -> NotApproximatelyRational:
    d = curve.degree
    orders = sorted((r for _, r in _singularities(plane, tolerance)), reverse=True)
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
        f"{d} needs the worth of {_double_points((d - 1) * (d - 2) // 2)}"
        + (f"; the best fit needs the tolerance {best:.1e}" if best < 1 else "; no fit converged")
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
      its length.

    OUTPUT: a :class:`ParametricCurve` with exact real coefficients. It has the degree of the curve
    and exactly its points at infinity, and lies at a finite Hausdorff distance from it.

    If none is found, :class:`NotApproximatelyRational` is raised; the search is numerical, so that
    is no proof. If the result lies far away, a :class:`DistantApproximationWarning` says so.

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
    from .search import Search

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
            f"the curve has {count} components, but a rational curve has one; give them one by one"
        )
    if (exact := exact_parametrization(model)) is not None:
        return ParametricCurve._restored(exact)
    if not shape_of(model).skeleton.arcs:
        raise NotApproximatelyRational(
            "the curve has no real arc, but a real parametrization needs one"
        )
    with np.errstate(all="ignore"):
        search = Search(model)
        try:
            fit = search.best(value)
        except NoPoints:
            raise NotApproximatelyRational(
                "no points of the curve could be sampled; if it has conjugate components, give them one by one"
            ) from None
        result = search.exact(fit, value) if fit is not None and fit.error <= value else None
        if result is None:
            raise _refusal(
                model, search.views[0].curve.plane, value, inf if fit is None else fit.error
            )
    distance = estimate(Survey(model), Survey(result))
    if distance > sqrt(value):
        message = f"the result meets the tolerance, but lies about {distance:.2g} from the curve"
        warn(message, DistantApproximationWarning)
    return ParametricCurve._restored(result)

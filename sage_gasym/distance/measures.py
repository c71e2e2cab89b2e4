"""The public functions on distances. They load the numerical code only when they are called."""

from __future__ import annotations

from itertools import count
from math import isfinite
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from ..answers.comparison import stays_near
from ..base.aliases import Ball, Rational, Value
from ..base.refusals import BadType, BadValue
from ..base.session import warn
from ..infinity.survey import Survey
from ..reading.interpretation import check_same_space, read_numeric_curve, read_real_curve
from ..reading.options import Options
from .units import in_units, unit_for


class LooseBoundsWarning(UserWarning):
    r"""
    The bounds of :func:`hausdorff_bounds` are proved, but further apart than was asked.

    EXAMPLES::

        sage: import warnings
        sage: from sage_gasym import LooseBoundsWarning, hausdorff_bounds, set_limits
        sage: before = set_limits(steps=100)
        sage: with warnings.catch_warnings():
        ....:     warnings.simplefilter("error", LooseBoundsWarning)
        ....:     hausdorff_bounds("x*y = 1", "x*y = 0", ratio=1.001)
        Traceback (most recent call last):
        ...
        sage_gasym.distance.measures.LooseBoundsWarning: the bounds are proved, but the ratio 1.001
        was not reached; allow more work with set_limits(steps=...)
        sage: _ = set_limits(**before)
    """


def hausdorff_distance(a: Any, b: Any, *, variables: Any = None, **reading: Any) -> Value:
    r"""
    Estimate the Hausdorff distance between two algebraic curves.

    As in Rueda, Sendra and Sendra (2013), it is measured from the real points of each curve to the
    other complex curve. The real points of a parametrization are those of real parameters, once it
    is proper.

    OUTPUT: ``Infinity``, which is exact, or a float; an element of ``RR`` if it is too large for
    one. The number is an estimate and not a bound: the curves are sampled, more closely at their
    singular points and around the greatest distances.
    :func:`hausdorff_bounds` gives a proof.

    EXAMPLES::

        sage: from sage_gasym import hausdorff_distance
        sage: round(hausdorff_distance("x^2 + y^2 = 1", "x^2 + y^2 = 1.21"), 6)
        0.1
        sage: hausdorff_distance("x*y = 1", "y = 0")
        +Infinity
    """
    from .estimate import estimate

    curves = [
        read_numeric_curve(c, Options.of(variables, **reading), "hausdorff_distance")
        for c in (a, b)
    ]
    check_same_space(*curves)
    if (unit := unit_for(*curves)) != 1:
        curves = [in_units(curve, unit) for curve in curves]
    distance = RR(estimate(*map(Survey, curves))) * unit
    if distance.is_infinity():
        return Infinity
    return float(distance) if isfinite(distance) else distance


def _read_ratio(ratio: Any) -> Rational:
    try:
        exact = QQ(ratio) if ratio in QQ else QQ(float(ratio))
    except (TypeError, ValueError, OverflowError):
        raise BadType(
            f"the ratio must be a finite number, such as 2 or 1.1, not {ratio!r}"
        ) from None
    if exact <= 1:
        raise BadValue(f"the ratio of the upper to the lower bound must be above 1, not {ratio}")
    return exact


def _rounded(lower: Ball, upper: Ball, ratio: Rational) -> tuple[Rational, Rational]:
    """Round outwards to three digits, or to as many as keep the ratio."""
    if not upper.is_finite():
        return _rounded(lower, lower, ratio)[0], Infinity
    low, high = (bound.mid().exact_rational() for bound in (lower, upper))
    for digits in count(2):
        a, b = (QQ(10) ** (z and z.n().log10().floor() - digits) for z in (low, high))
        pair = (low / a).floor() * a, (high / b).ceil() * b
        if pair[1] <= ratio * pair[0] or high >= ratio * low:
            return pair
    raise AssertionError


def hausdorff_bounds(
    a: Any, b: Any, ratio: Any = 2, *, variables: Any = None, **reading: Any
) -> tuple[Value, Value]:
    r"""
    Prove bounds on the distance that :func:`hausdorff_distance` estimates.

    INPUT:

    - ``a``, ``b`` -- implicit or rational curves with real algebraic coefficients, in the same space
    - ``ratio`` -- (default: 2) a number above 1

    OUTPUT: rationals with ``lower <= distance <= upper <= ratio*lower``, or twice ``Infinity``

    The proof is in ball arithmetic, and covers every real point. If the limit ``steps`` of
    :func:`set_limits` ends it early, the bounds still hold, and a :class:`LooseBoundsWarning` says that
    they are further apart. ``set_verbose(1)`` shows the progress.

    EXAMPLES::

        sage: from sage_gasym import hausdorff_bounds
        sage: lower, upper = hausdorff_bounds("x*y = 1", "x*y = 0", ratio=1.1)
        sage: lower^2 <= 2 <= upper^2 and upper <= 1.1*lower
        True
        sage: hausdorff_bounds("x*y = 1", "(t, 1/t)")
        (0, 0)
        sage: hausdorff_bounds("x*y = 1", "y = 0")
        (+Infinity, +Infinity)
    """
    from .proof import Proof

    factor = _read_ratio(ratio)
    curves = [
        read_real_curve(c, Options.of(variables, **reading), "hausdorff_bounds") for c in (a, b)
    ]
    check_same_space(*curves)
    first, second = map(Survey, curves)
    if not (stays_near(first, second) and stays_near(second, first)):
        return Infinity, Infinity
    proof = Proof(curves[0], curves[1], factor)
    proof.tighten()
    lower, upper = _rounded(proof.lower, proof.upper, factor)
    if upper > factor * lower:
        message = (
            f"the bounds are proved, but the ratio {float(factor):g} was not reached; "
            "allow more work with set_limits(steps=...)"
        )
        warn(message, LooseBoundsWarning)
    return lower, upper

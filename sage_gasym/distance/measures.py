"""The public functions on distances. They load the numerical code only when they are called."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import inf
from typing import TYPE_CHECKING, Any

from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR, RealNumber

from ..answers.comparison import stays_near
from ..base.aliases import Rational, Value
from ..base.refusals import BadType, BadValue, Undecided
from ..base.session import warn
from ..infinity.survey import Survey
from ..reading.interpretation import require_real_coefficients
from ..reading.options import Options
from .units import placement_for

if TYPE_CHECKING:
    from .real.regions import CutCurve

_PROVED_RATIO, _WISHED_RATIO = 1.01, 1 + 2e-7
"""An estimate between real points is a lower bound that is this close."""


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


def _is_between_real_points(regions: Sequence[CutCurve], options: Options, box: Any) -> bool:
    is_cut = box is not None or options.domain is not None
    return options.real or is_cut or not all(region.is_whole() for region in regions)


def _require_real(regions: Sequence[CutCurve], purpose: str) -> None:
    for region in regions:
        require_real_coefficients(region.curve, purpose)


def _placed(a: CutCurve, b: CutCurve) -> tuple[CutCurve, CutCurve, Rational]:
    """Bring two whole curves to the origin and to an ordinary size. Return them, and their unit."""
    if not (a.is_whole() and b.is_whole()):
        return a, b, QQ(1)
    placement = placement_for(a.curve, b.curve)
    a, b = (region._replace(curve=placement.of(region.curve)) for region in (a, b))
    return a, b, placement.unit


def _number(distance: RealNumber) -> Value:
    """Return a float, if one can hold the distance."""
    if distance.is_infinity():
        return Infinity
    return float(distance) if not distance or 1e-300 < distance < 1e300 else distance


def _proved_estimate(bounds: Sequence[float | RealNumber], unit: Rational) -> RealNumber:
    """Return the lower of two bounds, if they are close."""
    lower, upper = (RR(bound) * unit for bound in bounds)
    if upper > _PROVED_RATIO * lower:
        raise Undecided(
            f"the distance is only known to lie between {lower.n(digits=3)} and {upper.n(digits=3)}; "
            "narrow the question with box=, or allow more work with set_limits(steps=...)"
        )
    return RR(lower.str(digits=6)) if lower < inf else lower


def hausdorff_distance(
    a: Any, b: Any, *, box: Any = None, variables: Any = None, **reading: Any
) -> Value:
    r"""
    Estimate the Hausdorff distance between two algebraic curves.

    As in Rueda, Sendra and Sendra (2013), it is measured from the real points of each curve to the
    other complex curve. The real points of a parametrization are those of real parameters, once it
    is proper.

    With ``real=True``, ``box`` or ``domain``, it is measured between real points; see
    :func:`hausdorff_bounds`. That number is proved to within 1%, or else refused, and as a rule has four
    or more correct digits.

    OUTPUT: ``Infinity``, which is exact, or a float; an element of ``RR`` if it is too large or small for
    one. The number is an estimate and not a bound: the curves are sampled, more closely at their
    singular points and around the greatest distances.
    :func:`hausdorff_bounds` gives a proof. A distance that is too small beside the curves for
    floating point is taken from that proof, to within 1%.

    EXAMPLES::

        sage: from sage_gasym import hausdorff_distance
        sage: round(hausdorff_distance("x^2 + y^2 = 1", "x^2 + y^2 = 1.21"), 6)
        0.1
        sage: hausdorff_distance("x*y = 1", "y = 0")
        +Infinity
        sage: hausdorff_distance("x^2 + y^2 = 1", "(x - 10)^2 + y^2 = 1", real=True)
        10.0
    """
    from .estimate import estimate
    from .real.bounds import real_bounds
    from .real.regions import read_regions

    options = Options.of(variables, **reading)
    regions = read_regions(a, b, options, box, "hausdorff_distance")
    first, second, unit = _placed(*regions)
    if _is_between_real_points(regions, options, box):
        _require_real(regions, "the distance between real points")
        bounds = real_bounds(first, second, _PROVED_RATIO, _WISHED_RATIO)
        return _number(_proved_estimate(bounds, unit))
    if first.curve == second.curve:
        return 0.0
    distance, is_resolved = estimate(Survey(first.curve), Survey(second.curve))
    if is_resolved:
        return _number(RR(distance) * unit)
    _require_real(regions, "a distance that is too small for floating point")
    return _number(_proved_estimate(_complex_bounds(first, second, QQ(_PROVED_RATIO)), unit))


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


def _rounded(low: Rational, high: Value, ratio: Rational) -> tuple[Rational, Value]:
    """Round outwards to three digits, or to as many as keep the ratio."""
    if high is Infinity:
        return _rounded(low, low, ratio)[0], Infinity
    for digits in count(2):
        a, b = (QQ(10) ** (z and z.n().log10().floor() - digits) for z in (low, high))
        pair = (low / a).floor() * a, (high / b).ceil() * b
        if pair[1] <= ratio * pair[0] or high >= ratio * low:
            return pair
    raise AssertionError


def _complex_bounds(a: CutCurve, b: CutCurve, ratio: Rational) -> Sequence[RealNumber]:
    from .proof import Proof

    first, second = Survey(a.curve), Survey(b.curve)
    if not (stays_near(first, second) and stays_near(second, first)):
        return RR(inf), RR(inf)
    proof = Proof(a.curve, b.curve, ratio)
    proof.tighten()
    return proof.lower.mid(), proof.upper.mid() if proof.upper.is_finite() else RR(inf)


def hausdorff_bounds(
    a: Any, b: Any, ratio: Any = 2, *, box: Any = None, variables: Any = None, **reading: Any
) -> tuple[Value, Value]:
    r"""
    Prove bounds on the distance that :func:`hausdorff_distance` estimates.

    INPUT:

    - ``a``, ``b`` -- implicit or rational curves with real algebraic coefficients, in the same space
    - ``ratio`` -- (default: 2) a number above 1
    - ``real`` -- boolean; whether to measure between the real points alone. The next two imply it,
      and so does a parametrization that has its own domain.
    - ``box`` -- (optional) a pair of rationals for each coordinate; both curves are cut to it
    - ``domain`` -- (optional) a closed interval to which both curves are cut: of the parameter,
      or for equations of the first coordinate; if both read `x = g(y)`, of `y`

    OUTPUT: rationals with ``lower <= distance <= upper <= ratio*lower``, or twice ``Infinity``

    The proof covers every real point. If the limit ``steps`` of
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

    Between two arcs::

        sage: lower, upper = hausdorff_bounds("y = x^2", "y = x", ratio=1.01, domain=(0, 1))
        sage: lower <= sqrt(2)/8 <= upper <= 1.01*lower
        True
    """
    from .real.bounds import real_bounds
    from .real.regions import read_regions

    factor, options = _read_ratio(ratio), Options.of(variables, **reading)
    regions = read_regions(a, b, options, box, "hausdorff_bounds")
    _require_real(regions, "hausdorff_bounds")
    first, second, unit = _placed(*regions)
    if _is_between_real_points(regions, options, box):
        found = [*map(RR, real_bounds(first, second, float(factor) * (1 - 2.0**-50)))]
    else:
        found = [*_complex_bounds(first, second, factor)]
    lower, upper = (Infinity if z.is_infinity() else z.exact_rational() * unit for z in found)
    if lower is Infinity:
        return Infinity, Infinity
    lower, upper = _rounded(lower, upper, factor)
    if upper > factor * lower:
        warn(
            f"the bounds are proved, but the ratio {float(factor):g} was not reached; "
            "allow more work with set_limits(steps=...)",
            LooseBoundsWarning,
        )
    return lower, upper

"""Deciding whether the Hausdorff distance is finite, from the growth of the branches at infinity."""

from __future__ import annotations

from typing import Any

from ..answers.comparison import _with_numbers
from ..answers.ends import growth, real_ends
from ..answers.infinity_branch import branches_of
from ..curves.rational import RationalCurve
from ..infinity.survey import Survey
from ..places.jets import EmbeddedJet
from ..reading.interpretation import check_same_space, read_statement, require_algebraic
from ..reading.options import Options
from ..real.sweep.choice import swept
from ..real.sweep.outline import has_real_point


def real_growths(survey: Survey) -> set[tuple[EmbeddedJet, int]]:
    """Return what two curves must share for their real ends to stay near each other."""
    return {end._growth() for end in real_ends(_of_real_points(survey))}


def _of_real_points(survey: Survey) -> Survey:
    """Keep the ends that real values of the parameter reach."""
    if not (isinstance(survey.curve, RationalCurve) and survey.curve.may_fold):
        return survey
    return swept(read_statement(survey.curve, Options(real=True))).asymptotes._survey


def has_finite_hausdorff_distance(
    a: Any, b: Any, real: bool = False, *, variables: Any = None, **reading: Any
) -> bool:
    r"""
    Decide whether each of two algebraic curves lies within a bounded distance of the other.

    INPUT:

    - ``a``, ``b`` -- curves in the same space
    - ``real`` -- boolean; whether to compare the real points alone. The empty set is at distance
      zero from itself, and infinitely far from any other.

    EXAMPLES::

        sage: from sage_gasym import has_finite_hausdorff_distance as finite
        sage: finite("y = x^2", "y = x^2 + x")
        True
        sage: circle, ellipse = "x^2 + y^2 = 1", "x^2 + 4*y^2 = 1"
        sage: finite(circle, ellipse), finite(circle, ellipse, real=True)
        (False, True)
        sage: finite("x^2*y = 1", "x*y = 1", real=True)
        False
    """
    options, purpose = Options.of(variables, **reading), "has_finite_hausdorff_distance"
    surveys = [_with_numbers(curve, options, purpose) for curve in (a, b)]
    first, second = (require_algebraic(survey.curve, purpose) for survey in surveys)
    check_same_space(first, second)
    if not real:
        return {*map(growth, branches_of(surveys[0]))} == {*map(growth, branches_of(surveys[1]))}
    ours, theirs = map(real_growths, surveys)
    if ours or theirs:
        return ours == theirs
    return has_real_point(first) == has_real_point(second)

"""
Comparing curves at infinity, exactly.

Write two branches as series in the coordinate that grows fastest. They converge when the terms that
do not vanish agree, and they stay a finite distance apart when the unbounded terms do.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..base.refusals import BadValue
from ..curves.curve import Curve
from ..infinity.cases.surveys import survey_of
from ..infinity.survey import Request, Survey
from ..reading.interpretation import check_same_space, interpret, require_algebraic, require_values
from ..reading.options import Options
from .ends import growth
from .infinity_branch import InfinityBranch, branches_of
from .selection import Selection


def _with_numbers(curve: Any, options: Options, purpose: str) -> Survey:
    model = interpret(curve, options)
    require_values(model, purpose)
    return survey_of(model, Request())


class _EndsOfCurve(NamedTuple):
    """The branches of a curve that are to be compared."""

    curve: Curve
    branches: list[InfinityBranch]
    has_others: bool = False
    """Whether there are ends without an asymptote too."""
    is_complete: bool = True


def _ends_of(given: Any, options: Options) -> _EndsOfCurve:
    if isinstance(given, InfinityBranch):
        require_values(given._survey.given, "approaches")
        return _EndsOfCurve(given._curve, [given])
    survey = _with_numbers(given, options, "approaches")
    has_others = bool(survey.findings.without)
    return _EndsOfCurve(
        survey.curve, branches_of(survey), has_others, Selection(survey).is_complete()
    )


def approaches(a: Any, b: Any, *, variables: Any = None, **reading: Any) -> bool:
    r"""
    Decide whether some branch of one curve converges with some branch of the other.

    The distance is between the curves, not vertical, and complex branches count.
    Coordinates are matched by position. In place of either curve, one :class:`InfinityBranch` may stand.

    EXAMPLES::

        sage: from sage_gasym import approaches, infinity_branches
        sage: approaches("y = x^2", "y = x^2 + 3"), approaches("y = x^2", "y = x^2 + x")
        (True, False)
        sage: [approaches("y = 0", branch) for branch in infinity_branches("x*y = 1")]
        [True, False]
    """
    options = Options.of(variables, **reading)
    ours, theirs = _ends_of(a, options), _ends_of(b, options)
    check_same_space(ours.curve, theirs.curve)
    if any(p.converges_to(q) for p in ours.branches for q in theirs.branches):
        return True
    # Two ends that have no asymptote may still approach each other.
    if (ours.has_others and theirs.has_others) or not (ours.is_complete and theirs.is_complete):
        raise BadValue(
            "no branches were found to converge, but some ends could not be compared; "
            "asymptotes() lists them"
        )
    return False


def is_perfect(curve: Any, *, variables: Any = None, **reading: Any) -> bool:
    r"""
    Decide whether no curve of lower degree approaches an algebraic curve.

    EXAMPLES::

        sage: from sage_gasym import is_perfect
        sage: is_perfect("y^2 = x^3"), is_perfect("x*y = 1"), is_perfect("(s^2, s^4 + s)")
        (True, False, False)
    """
    survey = _with_numbers(curve, Options.of(variables, **reading), "is_perfect")
    model = require_algebraic(survey.curve, "is_perfect")
    return all(truncation.degree == model.degree for truncation in survey.truncations)


def stays_near(a: Survey, b: Survey) -> bool:
    """Decide whether the real points of one curve lie within a bounded distance of the other complex one."""
    return {*map(growth, branches_of(a, real=True))} <= {*map(growth, branches_of(b))}

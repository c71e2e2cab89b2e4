"""
Loading what formats 1 and 2 hold differently from today's.

Of a curve that is not algebraic they hold the question and not the answer. So it is examined once more, with
steps to spare, and is a value from then on.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sage.symbolic.ring import SR

from ..base.aliases import Data
from ..base.limits import DEFAULT_STEPS, limit_of, set_limits
from ..base.refusals import Refusal, Undecided
from ..base.steps import OutOfSteps
from ..base.storage import loader_of
from ..coefficients.parametric.relations import Relation
from ..coefficients.symbolic.enclosures import enclose, holds_isolated_zero
from ..curves.letters import constant_symbol
from ..curves.transcendental import Piece, TranscendentalCurve, in_parameter, is_infinite
from ..infinity.cases.surveys import Cases, CaseSurvey
from ..infinity.findings import Cause, Unresolved, each_once
from ..infinity.survey import Found, Request, Survey
from ..univariate.expansion.signs import may_hold
from .collection import SpaceCurveAsymptotes
from .explanation import Explanation, explanation_of
from .infinity_branch import InfinityBranch, branches_of
from .selection import Selection

_RETRY_SHARE = 8
"""Of the generous steps, for all the poles that the first pass did not get to."""


@contextmanager
def _generous_steps(fields: Data = ()) -> Iterator[None]:
    """Allow a multiple of the limit among the fields of a request. Those without one had no such limit."""
    stored = fields[4] * fields[6] if len(fields) > 6 else 4 * DEFAULT_STEPS
    before = set_limits(steps=int(2 * max(stored, DEFAULT_STEPS, limit_of("steps"))))
    try:
        yield
    finally:
        set_limits(**before)


def _with_remaining_poles(survey: Survey) -> Survey:
    """Examine the poles for which the steps ran out: a longer search puts new ones before the old."""

    def is_left(item: Unresolved) -> bool:
        is_pole = item.value is not None and not is_infinite(item.value)
        return is_pole and item.reason.cause is Cause.OUT_OF_STEPS

    findings = survey.findings
    poles = each_once(item.value for item in findings.unresolved if is_left(item))
    if not poles or len(survey.arcs.pieces) > 1:
        return survey
    poles.sort(key=lambda p: (holds_isolated_zero(p), float(abs(enclose(p, 64)))))
    request = survey.request._replace(poles=tuple(poles))
    rest = Survey(survey.curve, request, _RETRY_SHARE)
    new = (
        t for t in rest.single if not any(s.place.has_label(t.place.label) for s in survey.single)
    )
    kept = (item for item in findings.unresolved if not is_left(item))
    findings = findings._replace(
        unresolved=(*kept, *rest.findings.unresolved),
        without=(*findings.without, *rest.findings.without),
    )
    return survey.having(Found((*survey.single, *new), findings))


@loader_of("survey", 1, 2)
def _survey(data: Data) -> Survey:
    curve, *fields = data
    survey = Survey(curve, Request(*fields[:4]))
    if survey.is_algebraic:
        return survey
    with _generous_steps(fields):
        return _with_remaining_poles(survey)


@loader_of("case", 2)
def _case(data: Data) -> CaseSurvey:
    """The constants may now split otherwise; then this is the first case that overlaps the stored one."""
    template, fields, *groups = data
    plain = {constant_symbol(name): SR.symbol(name) for name in template.constants}
    assumed, relations = ([Relation(f.subs(plain), signs) for f, signs in rs] for rs in groups)
    with _generous_steps(fields):
        cases = Cases(template, Request(*fields[:4]), assumed)
        with suppress(Refusal):
            return cases.matching(relations)
        for survey in cases.one_by_one():
            if may_hold([*relations, *survey.relations]):
                return survey
    raise OutOfSteps


@loader_of("asymptotes", 1, 2)
def _asymptotes(data: Data) -> SpaceCurveAsymptotes:
    return SpaceCurveAsymptotes(*data)


@loader_of("explanation", 2)
def _explanation(data: Data) -> Explanation:
    with _generous_steps():
        return explanation_of(Selection(*data))


@loader_of("infinity branch", 1, 2)
def _branch(data: Data) -> InfinityBranch:
    survey, label = data
    if survey.is_algebraic:
        return InfinityBranch._restored(data)
    value, side, piece = (*label, 0)[:3]  # Format 1 knows one piece only.
    with _generous_steps():
        for source in survey, survey.only_at(value):
            for branch in branches_of(source, single=True):
                with suppress(Undecided):
                    if branch._has_label((value, side, piece)):
                        return InfinityBranch(survey, branch._truncation, branch._embedding)
    raise OutOfSteps


@loader_of("transcendental curve", 1)
def _curve(data: Data) -> TranscendentalCurve:
    names, (coordinates, parameter) = data
    piece = Piece(tuple(in_parameter(f, parameter) for f in coordinates))
    return TranscendentalCurve(names, [piece], parameter)

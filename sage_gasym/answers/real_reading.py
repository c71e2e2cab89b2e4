"""Whether an answer should point to ``real=True``. That is decided when the answer is made."""

from __future__ import annotations

from contextlib import suppress

from ..base.aliases import Value
from ..base.refusals import Undecided
from ..base.steps import Share
from ..coefficients.symbolic.enclosures import enclose
from ..curves.transcendental import is_infinite
from ..expressions.trees import Same
from ..infinity.conjugacy import distinct, is_among
from ..infinity.findings import Cause, each_once
from ..infinity.survey import Survey
from ..univariate.expansion.elementary import elementary
from ..univariate.expansion.end_place import AnalyticPlace
from .selection import Selection


def _may_differ_on_the_line(survey: Survey) -> bool:
    """Return whether the real reading has other formulas, or lacks the domain of a real branch."""
    curve = survey.arcs
    if len(curve.pieces) != len(curve.real_pieces) or any(p.parts for p in curve.real_pieces):
        return True
    with suppress(Undecided):
        for ours, theirs in zip(curve.pieces, curve.real_pieces, strict=True):
            pairs = zip(ours.functions, theirs.functions, strict=True)
            if any(Same(elementary(f)) != Same(elementary(g, True)) for f, g in pairs):
                return True
        places = (t.place for t in survey.single if t.place.real_signs)
        return not all(p.approach.is_in_real_domain for p in places if isinstance(p, AnalyticPlace))
    return True


def _values_in_doubt(survey: Survey) -> tuple[Value, ...] | None:
    """Return the values at which the real reading may say something else, or ``None`` for any."""
    findings = survey.findings
    if survey.arcs.doubts or findings.may_lack_real_values or _may_differ_on_the_line(survey):
        return None
    values = (
        value
        for value, reason in findings.unresolved
        if value is not None and reason.cause is not Cause.OFF_THE_LINE
    )
    return tuple(
        each_once(v for v in values if is_infinite(v) or enclose(v, 64).imag().contains_zero())
    )


def differs_from_real_reading(survey: Survey) -> bool:
    """Return whether ``real=True`` would give other real asymptotes, or settle what is open here."""
    if survey.is_algebraic or survey.curve.is_real or survey.constants:
        return False
    findings = survey.findings
    is_open = not findings.is_settled() or any(not s.is_real for s in findings.sequences)
    if findings.only is not None or (is_open and survey.request.radius is not None):
        return False
    values = _values_in_doubt(survey)
    if values == ():
        return is_open
    request = survey.request._replace(poles=values)
    real = Survey(survey.arcs.real_reading(), request, Share.REAL_READING)
    if is_open and not real.findings.unresolved and real.findings.radius is None:
        return True
    ours, theirs = Selection(survey, True), Selection(real, True)
    if values is not None:
        known = [branch.asymptote() for branch in ours.branches(True, single=True)]
        return not all(is_among(asymptote, known) for asymptote in theirs.members)
    first, second = ours.apart_from_sequences(), theirs.apart_from_sequences()
    are_same = len(first) == len(second) == len(distinct([*first, *second]))
    return not (are_same and ours.sequences == theirs.sequences)

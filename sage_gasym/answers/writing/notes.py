"""The sentences that must be read with the asymptotes of a curve."""

from __future__ import annotations

from collections.abc import Sequence

from sage.structure.element import Expression
from sage.symbolic.ring import SR

from ...analytic.zeros.indices import INDEX
from ...base.aliases import Value
from ...base.steps import OutOfSteps
from ...coefficients import display
from ...coefficients.symbolic.letters import shown
from ...curves.transcendental import is_infinite
from ...infinity.survey import Survey


def value_shown(value: Value, taken: Sequence[str] = ()) -> Value:
    """Return a value of the parameter in the user's symbols."""
    if not isinstance(value, Expression):
        return value
    return shown(value).subs({INDEX: SR.symbol(display.unused("knjl", taken))})


def _value(value: Value, survey: Survey) -> str:
    names = [*survey.curve.names, getattr(survey.curve, "parameter", "")]
    value = value_shown(value, [*names, *survey.constants])
    return display.formula(value, names).plain if isinstance(value, Expression) else str(value)


def end_in_words(survey: Survey, value: Value, side: int) -> str:
    """Write a value of the parameter, and the side from which it is approached."""
    way = "" if is_infinite(value) else " from the " + ("right" if side > 0 else "left")
    return f"{getattr(survey.curve, 'parameter', '')} -> {_value(value, survey)}{way}"


def unresolved_notes(survey: Survey) -> list[str]:
    """Return a sentence for each end that was not decided; one for a crowd that ran out of steps."""
    s, unresolved = getattr(survey.curve, "parameter", ""), survey.findings.unresolved
    crowd = [
        pair
        for pair in unresolved
        if pair[1] == str(OutOfSteps()) and pair[0] is not None and not is_infinite(pair[0])
    ]
    hidden = crowd[1:] if len(crowd) > 3 else []

    def place(pair: tuple[Value, str]) -> str:
        more = f" and {len(hidden)} more values, see unresolved()" * (
            bool(hidden) and pair is crowd[0]
        )
        return "" if pair[0] is None else f" at {s} = {_value(pair[0], survey)}{more}"

    return [
        f"Unresolved{place(pair)}: {pair[1]}."
        for pair in unresolved
        if not any(pair is other for other in hidden)
    ]


def notes_of(survey: Survey) -> list[str]:
    """Return all the sentences."""
    findings, s = survey.findings, getattr(survey.curve, "parameter", "")
    ends = dict.fromkeys(end_in_words(survey, *end) for end in findings.without)
    notes = [f"No asymptote as {' or '.join(ends)}."] * bool(ends)
    if findings.outside and getattr(survey.curve, "is_real", False):
        notes.append(
            f"Outside the domain: {' and '.join(end_in_words(survey, *end) for end in findings.outside)}."
        )
    notes += unresolved_notes(survey)
    radius = (
        survey.request.radius if findings.radius is None and findings.sequences else findings.radius
    )
    if radius is not None:
        notes.append(
            f"Incomplete: poles were sought only in |{s}| <= {radius}; pass radius= for more."
        )
    if findings.only is not None:
        values = ", ".join(_value(value, survey) for value in findings.only)
        notes.append(f"Incomplete: examined only at {s} = {values or 'nothing'}.")
    return notes

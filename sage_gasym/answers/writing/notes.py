"""The sentences that must be read with the asymptotes of a curve."""

from __future__ import annotations

from collections.abc import Sequence

from sage.structure.element import Expression
from sage.symbolic.ring import SR

from ...base.aliases import Value
from ...coefficients import display
from ...coefficients.symbolic.letters import shown
from ...curves.transcendental import is_infinite
from ...infinity.findings import Cause
from ...infinity.survey import Survey
from ...univariate.zeros.indices import INDEX


def value_shown(value: Value, taken: Sequence[str] = ()) -> Value:
    """Return a value of the parameter in the user's symbols."""
    if not isinstance(value, Expression):
        return value
    return shown(value).subs({INDEX: SR.symbol(display.unused("knjl", taken))})


def _value(value: Value, survey: Survey) -> str:
    names = [*survey.curve.names, survey.arcs.parameter]
    value = value_shown(value, [*names, *survey.constants])
    return display.formula(value, names).plain if isinstance(value, Expression) else str(value)


def end_in_words(survey: Survey, value: Value, side: int) -> str:
    """Write a value of the parameter, and the side from which it is approached."""
    way = "" if is_infinite(value) else " from the " + ("right" if side > 0 else "left")
    return f"{survey.arcs.parameter} -> {_value(value, survey)}{way}"


def unresolved_notes(survey: Survey) -> list[str]:
    """Return a sentence for each end that was not decided; one for a crowd that ran out of steps."""
    unresolved, notes = survey.findings.unresolved, []
    crowd = [
        i
        for i, (value, reason) in enumerate(unresolved)
        if reason.cause is Cause.OUT_OF_STEPS and value is not None and not is_infinite(value)
    ]
    hidden = set(crowd[1:]) if len(crowd) > 3 else set()
    for i, (value, reason) in enumerate(unresolved):
        if i not in hidden:
            place = (
                "" if value is None else f" at {survey.arcs.parameter} = {_value(value, survey)}"
            )
            if hidden and i == crowd[0]:
                place += f" and {len(hidden)} more values, see unresolved()"
            notes.append(f"Unresolved{place}: {reason.text}.")
    return notes


def notes_of(survey: Survey) -> list[str]:
    """Return all the sentences."""
    if survey.is_algebraic:
        return []
    findings, s = survey.findings, survey.arcs.parameter
    ends = dict.fromkeys(end_in_words(survey, *end) for end in findings.without)
    notes = [f"No asymptote as {' or '.join(ends)}."] if ends else []
    if findings.outside and survey.curve.is_real:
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

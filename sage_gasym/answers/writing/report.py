"""The printed answer: a heading, a row for each asymptote or family, and notes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import cast

from sage.rings.qqbar import AA
from sage.symbolic.ring import SR

from ...analytic.expansion.end_place import AnalyticPlace
from ...base.refusals import Undecided
from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.parametric.relations import clause
from ...coefficients.symbolic.enclosures import enclose
from ...curves.transcendental import TranscendentalCurve, is_infinite
from ...expressions.trees import dense
from ...infinity.cases.surveys import CaseSurvey
from ...infinity.conjugacy import are_proved_equal, distinct, is_among
from ...infinity.findings import real_values_in_doubt
from ...infinity.survey import Survey
from ..asymptote import GAsymptote
from ..family import AsymptoteFamily
from ..selection import Selection
from ..sequence import AsymptoteSequence
from .notes import notes_of

_LONGEST_RULE = 160


def sentence(words: str) -> Text:
    """Return words in both forms."""
    return Text(words, display.prose(words))


def indented(text: Text) -> Text:
    """Move a row in."""
    return Text("  " + text.plain, r"\quad " + text.tex)


def as_lines(rows: Iterable[Text]) -> Text:
    """Set rows one below the other."""
    plain, tex = display.join(rows, "\n", r" \\ ")
    return Text(plain, r"\begin{array}{l} " + tex + r" \end{array}")


def _marked(row: Text, note: str | None) -> Text:
    return (
        row
        if note is None
        else Text(f"{row.plain}  ({note})", rf"{row.tex} \quad\text{{({note})}}")
    )


def _shows_complex(row: Text) -> bool:
    return re.search(r"\bI\b|sqrt\(-1\)", row.plain) is not None


def _rows_of_a_function(
    selection: Selection, asymptotes: Sequence[GAsymptote], single: bool
) -> list[Text]:
    """Outside its real domain a function is complex, which a reader of the list cannot see."""
    approached = [branch.asymptote() for branch in selection.branches(True, single)]
    # A real end that is unresolved may approach it.
    ends = [value for value, _ in selection.survey.findings.unresolved if value is not None]
    is_sure = not any(
        is_infinite(value) or enclose(value, 64).imag().contains_zero() for value in ends
    )

    def note(asymptote: GAsymptote) -> str | None:
        if is_among(asymptote, approached):
            return None
        with suppress(Undecided):
            if not asymptote.is_real():
                return None if _shows_complex(asymptote._text) else "not real"
        if not is_sure:
            return "not found on the real curve"
        places = (
            cast(AnalyticPlace, b._place)
            for b in selection.branches(False, single)
            if are_proved_equal(asymptote, b.asymptote())
        )
        return f"no real {'arc' if any(p.approach.may_touch_real_points for p in places) else 'point'} approaches it"

    return [_marked(asymptote._text, note(asymptote)) for asymptote in asymptotes]


def _note_on(sequence: AsymptoteSequence) -> str | None:
    if sequence._poles.is_real or _shows_complex(sequence._text()):
        return None
    with suppress(Undecided):
        if not sequence._member(next(sequence._poles.indices.by_size())).is_real():
            return "not real"
    return "not on the real curve"


def _rows_with_families(selection: Selection) -> list[Text]:
    """A family whose members have no formula stands once; if they have decimals, after those."""
    families = [f for f in selection.families if len(f) > 2] if len(selection) else []
    nameless = [f for f in families if f._class.residue.is_nameless]
    if nameless and not selection.real:
        members = [m for f in selection.families if f not in nameless for m in f._class.members]
        asymptotes = list(selection._sorted(members))
    else:
        asymptotes = list(selection.members)
    rules = []
    for family in (f for f in families if f in nameless or len(f) <= 12):
        own = [
            a
            for a in asymptotes
            if any(
                a._member is m or (selection.survey.chosen is None and a._member == m)
                for m in family._class.members
            )
        ]
        if family in nameless:
            if not selection.real or (own and _are_all_real_roots(selection, family, own)):
                asymptotes = [a for a in asymptotes if all(a is not b for b in own)]
                rules.append(family._rule("real " * selection.real))
        elif (
            any("?" in a._text.plain for a in own)
            and sum(c.sizebyte() for c in family._jet.coefficients()) < 4000
        ):
            if not selection.real or len(own) == sum(m.is_real() for m in family._class.members):
                rule = family._rule("real " * selection.real)
                rules += [Text(f"Exactly: {rule.plain}", rf"\text{{Exactly: }} {rule.tex}")] * (
                    len(rule.plain) <= _LONGEST_RULE and "?" not in rule.plain
                )
    return [*(a._text for a in asymptotes), *rules]


def _are_all_real_roots(
    selection: Selection, family: AsymptoteFamily, own: Sequence[GAsymptote]
) -> bool:
    values = cast(CaseSurvey, selection.survey).case.sample()
    _, polynomial, m = family.formula()
    with suppress(TypeError, ValueError):
        numbers = dense(polynomial.subs({SR.symbol(n): v for n, v in (values or {}).items()}), m)
        return len(own) == len(AA["z"]([*map(AA, numbers)]).roots())
    return False


def block_of(selection: Selection) -> list[Text]:
    """Return the rows of one case."""
    survey = selection.survey
    in_closed_form = bool(selection.sequences) and survey.request.radius is None
    size = None if in_closed_form else len(selection)
    noun = "real " * selection.real + "linear " * selection.lines + "asymptote" + "s" * (size != 1)
    heading = f"Infinitely many {noun}" if size is None else f"{size or 'No'} {noun}"
    heading += " found" * (size == 0 and not selection.is_complete())
    if isinstance(survey.curve, TranscendentalCurve):
        asymptotes = selection.apart_from_sequences() if in_closed_form else selection.members
        rows = (
            [a._text for a in asymptotes]
            if selection.real
            else _rows_of_a_function(selection, asymptotes, in_closed_form)
        )
        for sequence in selection.sequences if in_closed_form else ():
            rows.append(_marked(sequence._text(), _note_on(sequence)))
    else:
        rows = _rows_with_families(selection)
    condition, colon = clause(survey.relations), ":" * (size != 0)
    first = Text(
        heading + condition.plain + colon,
        display.prose(heading + colon)
        if not condition.plain
        else display.prose(heading) + condition.tex + colon,
    )
    return [first, *map(indented, rows), *map(sentence, notes_of(survey))]


def _differs_from_real_reading(selection: Selection) -> bool:
    """Return whether ``real=True`` would give other real asymptotes, or settle what is open here."""
    survey = selection.survey
    curve, findings = survey.curve, survey.findings
    if (
        not isinstance(curve, TranscendentalCurve)
        or curve.is_real
        or survey.constants
        or findings.only is not None
    ):
        return False
    is_open = not findings.is_settled() or any(not s.is_real for s in findings.sequences)
    if is_open and survey.request.radius is not None:
        return False
    if (values := real_values_in_doubt(curve, findings)) == ():
        return is_open
    real = Survey(curve.real_reading(), survey.request._replace(poles=values), share=0.3)
    if is_open and not real.findings.unresolved and real.findings.radius is None:
        return True
    ours, theirs = Selection(survey, True), Selection(real, True)
    if values is not None:
        found = theirs.members
        return bool(found) and not all(
            is_among(a, (b.asymptote() for b in ours.branches(True, single=True))) for a in found
        )
    first, second = (s.apart_from_sequences() for s in (ours, theirs))
    return not (
        len(first) == len(second) == len(distinct([*first, *second]))
        and ours.sequences == theirs.sequences
    )


def report(selection: Selection, with_others: bool) -> Text:
    """Write an answer; if ``with_others``, every case of it that has no equation."""
    survey = selection.survey
    rows = block_of(selection)
    if with_others and isinstance(survey, CaseSurvey):
        others = (Selection(s, selection.real, selection.lines) for s in survey.cases.general()[1:])
        rows += [row for other in others for row in block_of(other)]
        rows += [sentence("For other values, see cases().")] * survey.cases.may_have_more()
    if _differs_from_real_reading(selection):
        rows.append(sentence("For the real curve, as a calculus book reads it, pass real=True."))
    remark = survey.request.remark
    return as_lines(rows + [sentence(f"Note: {remark}.")] * bool(remark))

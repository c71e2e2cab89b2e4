"""The printed answer: a heading, a row for each asymptote or family, and notes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import cast

from sage.rings.qqbar import AA
from sage.symbolic.ring import SR

from ...base.refusals import Undecided
from ...coefficients import display
from ...coefficients.display import Text, sentence
from ...coefficients.parametric.relations import clause
from ...coefficients.symbolic.enclosures import enclose
from ...curves.transcendental import is_infinite
from ...expressions.trees import dense
from ...infinity.conjugacy import are_proved_equal, is_among
from ...univariate.expansion.end_place import AnalyticPlace
from ..asymptote import GAsymptote
from ..family import AsymptoteFamily
from ..selection import Selection
from ..sequence import AsymptoteSequence
from .notes import notes_of

_LONGEST_RULE = 160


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
    selection: Selection, asymptotes: Sequence[GAsymptote], real_members: Sequence[GAsymptote]
) -> list[Text]:
    """Outside its real domain a function is complex, which a reader of the list cannot see."""
    if selection.real:
        return [asymptote._text for asymptote in asymptotes]
    approached = [*(b.asymptote() for b in selection.branches(True, single=True)), *real_members]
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
            for b in selection.branches(False, single=True)
            if are_proved_equal(asymptote, b.asymptote())
        )
        return f"no real {'arc' if any(p.may_touch_real_points for p in places) else 'point'} approaches it"

    return [_marked(asymptote._text, note(asymptote)) for asymptote in asymptotes]


def _note_on(sequence: AsymptoteSequence) -> str | None:
    if sequence._poles.is_real or _shows_complex(sequence._text):
        return None
    with suppress(Undecided):
        if not sequence._poles.member(next(sequence._poles.indices.by_size())).is_real():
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
    rules, which = [], "real " if selection.real else ""
    for family in (f for f in families if f in nameless or len(f) <= 12):
        own = [a for a in asymptotes if _is_member(selection, a, family)]
        if family in nameless:
            if not selection.real or (own and _are_all_real_roots(selection, family, own)):
                asymptotes = [a for a in asymptotes if all(a is not b for b in own)]
                rules.append(family._rule(which))
        elif any("?" in a._text.plain for a in own) and _is_short(family):
            if not selection.real or len(own) == sum(m.is_real() for m in family._class.members):
                rule = family._rule(which)
                if len(rule.plain) <= _LONGEST_RULE and "?" not in rule.plain:
                    rules.append(Text(f"Exactly: {rule.plain}", rf"\text{{Exactly: }} {rule.tex}"))
    return [*(a._text for a in asymptotes), *rules]


def _is_member(selection: Selection, asymptote: GAsymptote, family: AsymptoteFamily) -> bool:
    if selection.survey.chosen is None:
        return asymptote._member in family._class.members
    return any(asymptote._member is member for member in family._class.members)


def _is_short(family: AsymptoteFamily) -> bool:
    return bool(sum(c.sizebyte() for c in family._jet.coefficients()) < 4000)


def _are_all_real_roots(
    selection: Selection, family: AsymptoteFamily, own: Sequence[GAsymptote]
) -> bool:
    values = selection.survey.sample()
    _, polynomial, m = family.formula()
    with suppress(TypeError, ValueError):
        numbers = dense(polynomial.subs({SR.symbol(n): v for n, v in (values or {}).items()}), m)
        return len(own) == len(AA["z"]([*map(AA, numbers)]).roots())
    return False


def _heading(selection: Selection, size: int | None) -> Text:
    """Write the first row of a case with that many asymptotes; ``None`` stands for infinitely many."""
    words = ["Infinitely many" if size is None else str(size or "No")]
    if selection.real:
        words.append("real")
    if selection.lines:
        words.append("linear")
    words.append("asymptote" if size == 1 else "asymptotes")
    if size == 0 and not selection.is_complete():
        words.append("found")
    heading, colon = " ".join(words), "" if size == 0 else ":"
    if not selection.survey.relations:
        return sentence(heading + colon)
    return display.join(
        [sentence(heading), clause(selection.survey.relations), Text(colon, colon)], "", ""
    )


def block_of(selection: Selection) -> list[Text]:
    """Return the rows of one case."""
    survey = selection.survey
    in_closed_form = bool(selection.sequences) and survey.request.radius is None
    if survey.is_algebraic:
        rows = _rows_with_families(selection)
    elif in_closed_form:
        rows = _rows_of_a_function(selection, selection.apart_from_sequences(), [])
        rows += (_marked(s._text, _note_on(s)) for s in selection.sequences)
    else:
        members = [GAsymptote(survey, member) for member, is_real in survey.members if is_real]
        rows = _rows_of_a_function(selection, selection.members, members)
    heading = _heading(selection, None if in_closed_form else len(selection))
    return [heading, *map(indented, rows), *map(sentence, notes_of(survey))]


def report(selection: Selection, with_others: bool, has_other_reading: bool) -> Text:
    """Write an answer; if ``with_others``, every case of it that has no equation."""
    survey = selection.survey
    rows = block_of(selection)
    if with_others:
        for other in survey.general_cases()[1:]:
            rows += block_of(Selection(other, selection.real, selection.lines))
        if survey.may_have_special_cases():
            rows.append(sentence("For other values, see cases()."))
    if has_other_reading:
        rows.append(sentence("For the real curve, as a calculus book reads it, pass real=True."))
    if survey.request.remark:
        rows.append(sentence(f"Note: {survey.request.remark}."))
    return as_lines(rows)

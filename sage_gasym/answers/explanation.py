"""The derivation of an answer, for a student to follow and a referee to check."""

from __future__ import annotations

import re

from ..base.aliases import Data
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.display import Text
from ..coefficients.parametric.relations import clause
from ..curves.rational import RationalCurve
from .selection import Selection
from .writing.algebraic_derivation import branch_lines, curve_lines
from .writing.analytic_derivation import function_lines
from .writing.end_derivation import words
from .writing.rational_derivation import division_lines
from .writing.report import as_lines, block_of, sentence


class Explanation(Result, tag="explanation"):
    r"""
    A derivation that prints and typesets. It is made by :meth:`SpaceCurveAsymptotes.explain`.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: derivation = asymptotes("x*y = 1").explain()
        sage: len(str(derivation).splitlines()) < 24
        True
        sage: TestSuite(derivation).run()
    """

    def __init__(self, text: Text) -> None:
        self._written = text

    @property
    def _text(self) -> Text:
        return self._written

    def _stored(self) -> Data:
        return tuple(self._text)

    @classmethod
    def _restored(cls, data: Data) -> Explanation:
        return cls(Text(*data))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Explanation) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)


def _with_letters_set(row: Text) -> Text:
    """Put the variable of a note, as in ``x -> 0``, into math mode."""
    if row != sentence(row.plain):
        return row
    parts = re.split(r"\b([A-Za-z]\w*)(?= (?:->|=) )", row.plain)
    return words(*(display.power(part) if i % 2 else part for i, part in enumerate(parts)))


def explanation_of(selection: Selection) -> Explanation:
    """Write the derivation of an answer."""
    survey = selection.survey
    if isinstance(survey.curve, RationalCurve) and survey.curve.is_graph:
        rows = division_lines(survey.curve, selection)
    elif survey.is_algebraic:
        rows = [*curve_lines(survey.curve), *branch_lines(selection)]
    else:
        rows = function_lines(selection)
        taken = [r for r in survey.branch_relations() if not any(map(r.is_like, survey.relations))]
        if taken:
            rows.append(
                words("These steps hold", clause(taken), "; other signs give the same formulas.")
            )
    typed = survey.given.typed
    if typed is not None and not (rows and typed.text.plain in rows[0].plain):
        rows.insert(0, words("The input was read as ", typed.text, "."))
    for relation in survey.relations:
        why = "this is the case in hand" if relation.is_equation else relation.reason
        rows.append(words("The condition ", relation.text(), f": {why}."))
    return Explanation(as_lines([*rows, *map(_with_letters_set, block_of(selection))]))

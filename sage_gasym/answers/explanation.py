"""The derivation of an answer, for a student to follow and a referee to check."""

from __future__ import annotations

from functools import cached_property

from ..base.aliases import Data
from ..base.storage import Result
from ..coefficients.display import Text
from ..coefficients.parametric.relations import clause
from ..curves.transcendental import TranscendentalCurve
from ..infinity.cases.surveys import CaseSurvey
from .selection import Selection
from .writing.algebraic_derivation import branch_steps, curve_steps, words
from .writing.analytic_derivation import function_steps
from .writing.report import as_lines, block_of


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

    def __init__(self, selection: Selection) -> None:
        self._selection = selection

    def _stored(self) -> Data:
        return self._selection.survey, self._selection.real, self._selection.lines

    @classmethod
    def _restored(cls, data: Data) -> Explanation:
        return cls(Selection(*data))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Explanation) and self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    @cached_property
    def _text(self) -> Text:
        selection, survey = self._selection, self._selection.survey
        if isinstance(survey.curve, TranscendentalCurve):
            rows = function_steps(selection)
        else:
            rows = [*curve_steps(survey.curve), *branch_steps(selection)]
        typed = (survey.cases.template if isinstance(survey, CaseSurvey) else survey.curve).typed
        if typed is not None and not (rows and typed.text.plain in rows[0].plain):
            rows.insert(0, words("The input was read as ", typed.text, "."))
        if isinstance(survey.curve, TranscendentalCurve):
            taken = [
                r for r in survey.branch_relations() if not any(map(r.is_like, survey.relations))
            ]
            if taken:
                rows.append(
                    words(
                        "These steps hold", clause(taken), "; other signs give the same formulas."
                    )
                )
        for relation in survey.relations:
            why = "this is the case in hand" if relation.is_equation else relation.reason
            rows.append(words("The condition ", relation.text(), f": {why}."))
        return as_lines([*rows, *block_of(selection)])

    def _repr_(self) -> str:
        return self._text.plain

    def _latex_(self) -> str:
        return self._text.tex

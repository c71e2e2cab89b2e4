"""A curve with constants as its cases, each of which is a survey that knows the others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, cast

from sage.symbolic.ring import SR

from ...analytic.expansion.signs import may_hold
from ...base.aliases import Data
from ...base.limits import limit_of
from ...base.refusals import BadValue, Refusal
from ...base.steps import OutOfSteps
from ...coefficients.parametric.relations import Relation, assumed
from ...curves.curve import Curve
from ...curves.rational import RationalCurve
from ...curves.transcendental import TranscendentalCurve
from ...reading.arguments import read_search
from ...reading.formulas import constant_symbol
from ...reading.interpretation import interpret
from ...reading.options import Options
from ...reading.symbolic_form import as_transcendental
from ...reading.template import Template
from ..algorithms import ALGORITHMS
from ..conjugacy import ConjugacyClass
from ..findings import Findings
from ..survey import Case, Request, Survey
from ..truncation import Truncation
from .algebraic import AlgebraicCases
from .analytic import AnalyticCases


class Cases:
    """The cases of a template, under what Sage assumed when they were asked for."""

    def __init__(self, template: Template, request: Request, assumed: Sequence[Relation]) -> None:
        self.template, self.request, self.assumed = template, request, list(assumed)
        limited = request.poles is not None or request.radius is not None
        method = AlgebraicCases if template.is_algebraic and not limited else AnalyticCases
        self._source: AlgebraicCases | AnalyticCases = method(template, request, assumed)
        self._surveys: dict[int, CaseSurvey] = {}
        if not self._source.general():
            raise BadValue(
                "the formulas are a curve for no value of the constants that Sage's assumptions allow"
            )

    def _wrapped(self, cases: Iterable[Case]) -> list[CaseSurvey]:
        return [self._surveys.setdefault(id(case), CaseSurvey(self, case)) for case in cases]

    def general(self) -> list[CaseSurvey]:
        """Return the cases that have no equation among their conditions."""
        return self._wrapped(self._source.general())

    def all(self) -> list[CaseSurvey]:
        """Return every case."""
        return self._wrapped(self._source.all())

    def may_have_more(self) -> bool:
        """Return whether there may be more than the general ones."""
        return self._source.may_have_more()


class CaseSurvey(Survey, tag="case"):
    """One case. It is stored as the curve with its constants, and its own conditions."""

    def __init__(self, cases: Cases, case: Case) -> None:
        super().__init__(case.survey.curve, cases.request)
        self.cases, self.case, self.is_generic = cases, case, True
        self.constants, self.relations, self.chosen = (
            cases.template.constants,
            case.relations,
            case.chosen,
        )

    @cached_property
    def _result(self) -> tuple[list[Truncation], Findings]:
        return self.case.survey._result

    @cached_property
    def classes(self) -> list[ConjugacyClass]:
        return self.case.survey.classes

    def branch_relations(self) -> Sequence[Relation]:
        for truncation in self.truncations:
            truncation.embeddings  # noqa: B018  (their formulas have conditions too)
        return self.case.branch_relations()

    def _stored(self) -> Data:
        private = {SR.symbol(name): constant_symbol(name) for name in self.constants}
        groups = (
            [(r.expr.subs(private), r.signs) for r in rs]
            for rs in (self.cases.assumed, self.relations)
        )
        return self.cases.template, tuple(self.request), *groups

    @classmethod
    def _restored(cls, data: Data) -> CaseSurvey:
        template, request, *groups = data
        plain = {constant_symbol(name): SR.symbol(name) for name in template.constants}
        assumed, relations = (
            [Relation(expr.subs(plain), signs) for expr, signs in rs] for rs in groups
        )
        # Less than for other curves, since each further pole may double the cases.
        cases = Cases(template, Request.restored(request, patience=8), assumed)

        def is_it(survey: CaseSurvey) -> bool:
            return all(any(r.is_like(other) for other in relations) for r in survey.relations)

        def overlaps(survey: CaseSurvey) -> bool:
            return may_hold([*relations, *survey.relations])

        # An open answer may split into other cases than it did, once the steps reach further.
        for fits in is_it, overlaps:
            for choice in cases.general, cases.all:
                with suppress(Refusal):
                    if survey := next(filter(fits, choice()), None):
                        return survey
        raise OutOfSteps


def survey_of(
    curve: Curve, request: Request, assumptions: Sequence[Relation] | None = None
) -> Survey:
    """Examine a curve; of one with constants, return the first case."""
    request = request._replace(steps=max(request.steps, limit_of("steps")))
    plan = curve.plan if isinstance(curve, Template) else None
    has_parameter = isinstance(curve, RationalCurve | TranscendentalCurve) or (
        plan is not None and (plan.parameter or not cast(Template, curve).is_algebraic)
    )
    limited = request.poles is not None or request.radius is not None
    if not has_parameter and limited:
        raise BadValue("poles and radius need a parametrization; leave them out")
    if not has_parameter and request.algorithm in ("limits", "derivatives"):
        raise BadValue(
            f"the algorithm {request.algorithm!r} needs a parametrization, but this curve is "
            "implicit; use 'puiseux', or leave the algorithm out"
        )
    if isinstance(curve, Template):
        return Cases(
            curve, request, assumed(curve.constants) if assumptions is None else assumptions
        ).general()[0]
    survey = Survey(
        as_transcendental(curve) if limited and isinstance(curve, RationalCurve) else curve, request
    )
    survey.single  # noqa: B018  (errors and delays belong to the call, not to a later one)
    return survey


def read_survey(
    curve: Any, options: Options, algorithm: Any = None, poles: Any = None, radius: Any = None
) -> Survey:
    """Check the arguments of a public function, and examine the curve."""
    if not isinstance(algorithm, str | None) or algorithm not in ALGORITHMS:
        raise BadValue(
            f"unknown algorithm {algorithm!r}; choose 'puiseux', 'limits', 'derivatives' or None"
        )
    poles, radius = read_search(poles, radius)
    model, doubt = interpret(curve, options)
    remark = doubt if options.real or options.domain else None
    return survey_of(model, Request(algorithm, poles, radius, remark))

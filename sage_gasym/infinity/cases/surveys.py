"""A curve with constants as its cases, each of which is a survey that knows the others."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, cast

from ...base.aliases import Data, Expr
from ...base.refusals import BadValue
from ...base.storage import Stored
from ...coefficients.parametric.relations import Relation, assumed
from ...curves.curve import Curve
from ...curves.letters import in_own_letters
from ...curves.rational import RationalCurve
from ...curves.transcendental import TranscendentalCurve
from ...reading.arguments import read_search
from ...reading.interpretation import interpret
from ...reading.options import Options
from ...reading.symbolic_form import as_transcendental
from ...reading.template import Template
from ..algorithms import ALGORITHMS
from ..conjugacy import ConjugacyClass
from ..survey import Found, Request, Survey
from .algebraic import AlgebraicCases
from .analytic import AnalyticCases
from .engine import Case, CaseEngine


class Cases(Stored, tag="cases"):
    """The cases of a template, under what Sage assumed when they were asked for."""

    def __init__(
        self, template: Template, request: Request, assumed: Sequence[Relation], stored: Data = None
    ) -> None:
        self.template, self.request, self.assumed = template, request, list(assumed)
        self._surveys: dict[int, CaseSurvey] = {}
        self.engine: CaseEngine
        if template.is_algebraic and not request.is_confined:
            self.engine = AlgebraicCases(template, request, assumed)
        elif stored is None:
            self.engine = AnalyticCases.search(template, request, assumed)
        else:
            self.engine = AnalyticCases.of(template, assumed, stored)
        if not self.engine.general():
            raise BadValue(
                "the formulas are a curve for no value of the constants that the conditions and Sage's assumptions allow"
            )

    def _stored(self) -> Data:
        return (
            self.template,
            self.request._asdict(),
            [*map(tuple, self.assumed)],
            self.engine.plain(),
        )

    @classmethod
    def _restored(cls, data: Data) -> Cases:
        template, request, assumed, stored = data
        return cls(template, Request(**request), [Relation(*r) for r in assumed], stored)

    def surveys_of(self, cases: Iterable[Case]) -> list[CaseSurvey]:
        """Return the one survey of each case."""
        return [self._surveys.setdefault(id(case), CaseSurvey(self, case)) for case in cases]

    def one_by_one(self) -> Iterator[CaseSurvey]:
        """Yield the general cases, and compute the others only if more are asked for."""
        yield from self.surveys_of(self.engine.general())
        yield from self.surveys_of(self.engine.all())

    def matching(self, relations: Sequence[Relation]) -> CaseSurvey:
        """Return the first case whose conditions are among these."""
        for survey in self.one_by_one():
            if all(any(map(r.is_like, relations)) for r in survey.relations):
                return survey
        raise BadValue("the curve has no case with the stored conditions")


class CaseSurvey(Survey, tag="case"):
    """One case. It is stored as all the cases of its curve, and its own conditions."""

    is_generic = True

    def __init__(self, cases: Cases, case: Case) -> None:
        super().__init__(case.survey.curve, cases.request)
        self.cases, self.case = cases, case
        self.constants = cases.template.constants
        self.relations, self.chosen = case.relations, case.chosen

    def _stored(self) -> Data:
        return self.cases, [*map(tuple, self.relations)]

    @classmethod
    def _restored(cls, data: Data) -> CaseSurvey:
        cases, relations = data
        survey: CaseSurvey = cases.matching([Relation(*r) for r in relations])
        return survey

    @property
    def given(self) -> Curve:
        return self.cases.template

    @cached_property
    def found(self) -> Found:
        return self.case.survey.found

    @cached_property
    def classes(self) -> list[ConjugacyClass]:
        return self.case.survey.classes

    def branch_relations(self) -> Sequence[Relation]:
        for truncation in self.single:
            truncation.embeddings  # noqa: B018  (Their formulas have conditions too.)
        return self.case.branch_relations()

    def general_cases(self) -> Sequence[Survey]:
        return self.cases.surveys_of(self.cases.engine.general())

    def all_cases(self) -> Sequence[Survey]:
        others = (case for case in self.cases.engine.all() if case is not self.case)
        return [self, *self.cases.surveys_of(others)]

    def may_have_special_cases(self) -> bool:
        return self.cases.engine.may_have_more()

    def sample(self) -> dict[str, Expr] | None:
        return self.case.sample()

    def with_values(self, values: Mapping[str, Expr]) -> Survey:
        return survey_of(self.cases.template.at(values), self.request)

    def with_real_constants(self, is_one_case: bool) -> Survey:
        template = self.cases.template
        if not self.constants or template.plan.is_real:
            return self
        own = self.relations if is_one_case else ()
        return survey_of(template.real_reading(), self.request, [*self.cases.assumed, *own])


def survey_of(
    curve: Curve, request: Request, assumptions: Sequence[Relation] | None = None
) -> Survey:
    """Examine a curve; of one with constants, return the first case."""
    plan = curve.plan if isinstance(curve, Template) else None
    has_parameter = isinstance(curve, RationalCurve | TranscendentalCurve) or (
        plan is not None and (plan.parameter or not cast(Template, curve).is_algebraic)
    )
    if not has_parameter and request.is_confined:
        raise BadValue("poles and radius need a parametrization; leave them out")
    if not has_parameter and request.algorithm in ("limits", "derivatives"):
        raise BadValue(
            f"the algorithm {request.algorithm!r} needs a parametrization, but this curve is "
            "implicit; use 'puiseux', or leave the algorithm out"
        )
    if isinstance(curve, Template):
        typed = (Relation.of(in_own_letters(r)).rational() for r in curve.plan.assumed)
        known = [*assumed(curve.constants), *typed] if assumptions is None else assumptions
        return next(Cases(curve, request, known).one_by_one())
    if request.is_confined and isinstance(curve, RationalCurve):
        curve = as_transcendental(curve)
    survey = Survey(curve, request)
    survey.found  # noqa: B018  (Errors and delays belong to this call, and not to a later one.)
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
    return survey_of(interpret(curve, options), Request(algorithm, poles, radius))

"""
The cases of an algebraic curve with constants.

The formulas of a stratum hold on it but where the computation relied on something that vanishes. On each
such smaller stratum they are compared with its own, exactly. Only where they fail is a condition added,
and what a condition leaves out gets cases of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from ...base.aliases import Data, Expr, Polynomial
from ...base.limits import check_limit, limit_of
from ...base.steps import OutOfSteps, allowance
from ...coefficients.algebraic.surds import as_formula
from ...coefficients.parametric.cells import prime_factors
from ...coefficients.parametric.relations import NONZERO, Relation, tidied
from ...coefficients.parametric.strata import Stratum, StratumPoint
from ...expressions.trees import name_of
from ...reading.generic import DIVISOR
from ...reading.template import Template
from ..survey import Request
from .charts import Atlas, Chart, Rule
from .engine import Case
from .real_regions import RealAnswers, RealRegion, SignConditions, meets

_DEAR_CHART = 25_000
"""In steps. The limit has no say, so that the equations alone determine the cases."""


class AlgebraicCases:
    """The cases, with those of the most general stratum first."""

    def __init__(self, template: Template, request: Request, assumed: Sequence[Relation]) -> None:
        self._atlas = Atlas(template, request)
        self._constants = self._atlas.generic.constants
        self._real = (
            RealAnswers(self._atlas) if template.plan.is_real and template.constants else None
        )
        self._assumed = self._constants.signed(assumed)
        self._has_letters = bool(template.constants)
        self._pending = [self._atlas.general.stratum]
        self._fences: dict[Stratum, list[Polynomial]] = {}
        self._cases: list[Case] = []

    def general(self) -> list[Case]:
        """Return the cases of the first stratum that has any."""
        while self._pending and not self._cases:
            self._advance()
        return [case for case in self._cases if case.survey is self._cases[0].survey]

    def all(self) -> list[Case]:
        """Return every case."""
        while self._pending:
            self._advance()
        return self._cases

    def may_have_more(self) -> bool:
        """Return whether a value that the general cases leave out may give a curve."""
        divisors = [f for f, role in self._atlas.general.relied.items() if role == DIVISOR]
        undefined = [f for f in divisors if self._is_undefined(f)]
        return len(self._cases) > len(self.general()) or any(
            not any(map(s.holds, undefined)) and self._is_allowed(s, []) for s in self._pending
        )

    def plain(self) -> Data:
        """Return nothing: the equations determine the cases."""
        return None

    def _is_undefined(self, f: Polynomial) -> bool:
        return all(
            self._atlas.generic.is_undefined_on(part) for part in self._atlas.general.stratum.cut(f)
        )

    def _advance(self) -> None:
        stratum = min(self._pending, key=lambda s: -len(s.free))
        cover = (
            fs
            for s, fs in self._fences.items()
            if stratum.lies_in(s) and not any(map(stratum.holds, fs))
        )
        fences = next(cover, None)
        if fences is None:
            cases, fences = self._on(self._atlas[stratum])
            check_limit("cases", len(self._cases) + len(cases), "the number of cases")
            self._cases += cases
        self._fences[stratum] = fences
        parts = (part for f in fences for part in stratum.cut(f))
        self._pending = [
            s for s in dict.fromkeys([*self._pending, *parts]) if s not in self._fences
        ]

    def _on(self, chart: Chart) -> tuple[list[Case], list[Polynomial]]:
        """Return the cases of a stratum, and polynomials at whose zeros all that they leave out lies."""
        stratum = chart.stratum
        if chart.survey is None:
            return [], [] if self._atlas.generic.is_undefined_on(stratum) else list(chart.relied)
        every = frozenset(
            (i, k) for i, c in enumerate(chart.classes) for k in range(c.residue.degree)
        )
        regions, fences = self._real.regions(chart) if self._real else ([RealRegion([], every)], [])
        fences += stratum.edges if not regions else []
        cases = []
        for region in regions:
            excluded = self._exclusions(chart, region) if self._has_letters else {}
            fences += excluded
            signs = [*region.signs, *((f, NONZERO) for f in excluded)]
            relations = tidied(
                [
                    *stratum.definition(),
                    *(
                        stratum.relation(f, s, "its sign decides which branches are real")
                        for f, s in region.signs
                    ),
                    *(stratum.relation(f, NONZERO, reason) for f, reason in excluded.items()),
                ]
            )
            if relations is not None and self._is_allowed(stratum, signs):
                chosen = (
                    [chart.classes[i].members[k] for i, k in sorted(region.members)]
                    if self._real
                    else None
                )
                cases.append(
                    Case(
                        chart.survey,
                        relations,
                        stratum.relied,
                        chosen,
                        partial(self._sample, stratum, signs),
                    )
                )
        return cases, prime_factors(fences)

    def _sample(self, stratum: Stratum, signs: SignConditions) -> dict[str, Expr] | None:
        """Return real values of the letters that meet some conditions."""
        general = [(f, NONZERO) for f in self._atlas[stratum].relied if f.degree() == 1]
        for more in general, []:
            if (point := stratum.point_with([*signs, *self._assumed, *more])) is not None:
                pairs = zip(self._constants.meanings, point, strict=False)
                return {name_of(m): as_formula(z) for m, z in pairs if m.is_symbol()}
        return None

    def _is_allowed(self, stratum: Stratum, signs: SignConditions) -> bool:
        """Return whether a case agrees with Sage's assumptions; a constant that they do not name is complex."""
        named = {z for f, _ in self._assumed for z in f.variables()}
        if self._real or all(z in named for f in stratum.equations for z in f.variables()):
            own = [(f, s) for f, s in signs if self._real or set(f.variables()) <= named]
            return not self._assumed or stratum.point_with([*own, *self._assumed]) is not None
        return not any(stratum.holds(f) and 0 not in s for f, s in self._assumed)

    def _exclusions(self, chart: Chart, region: RealRegion) -> dict[Polynomial, str]:
        """Return polynomials, each with a reason, off whose zeros the formulas of a region hold."""
        used = sorted({i for i, _ in region.members})
        excluded = {f: "the formulas divide by it" for i in used for f in chart.denominators(i)}
        excluded = {
            f: chart.relied.get(f, why)
            for f, why in excluded.items()
            if self._matters(chart.stratum, f, region)
        }
        rules = [chart.rule(i) for i in used]
        waiting, seen = list(chart.parts), set(chart.parts)
        while waiting:
            part = max(waiting, key=lambda s: len(s.free))
            waiting.remove(part)
            if any(map(part.holds, [*excluded, *(f for f, _ in region.signs)])):
                continue
            if (
                self._real
                and part.point_with(
                    [*region.signs, *self._real.known, *((f, NONZERO) for f in excluded)]
                )
                is None
            ):
                continue
            if self._is_cheap(part) and self._holds_on(self._atlas[part], chart, region, rules):
                waiting += [s for s in self._atlas[part].parts if s not in seen]
                seen.update(waiting)
            else:
                new = (f for f in part.equations if not chart.stratum.holds(f))
                f = min(new, key=lambda f: (f.degree(), f.number_of_terms()))
                excluded[f] = chart.relied.get(f, "the asymptotes change where it vanishes")
        return excluded

    def _is_cheap(self, stratum: Stratum) -> bool:
        """Try to make a chart. A condition that keeps off a dear one is better than no answer."""
        with suppress(OutOfSteps), allowance(_DEAR_CHART / limit_of("steps")):
            return bool(self._atlas[stratum])
        return False

    def _matters(self, stratum: Stratum, f: Polynomial, region: RealRegion) -> bool:
        """Return whether a polynomial may vanish in a region."""
        if not self._real:
            return True
        return (
            stratum.point_with([*region.signs, *self._real.known, (f, frozenset({0}))]) is not None
        )

    def _holds_on(
        self, part: Chart, chart: Chart, region: RealRegion, rules: Sequence[Rule]
    ) -> bool:
        """Decide whether some formulas are the answer for general values on a smaller stratum."""
        points: list[StratumPoint] = []
        poles = [f for i in {i for i, _ in region.members} for f in chart.denominators(i)]
        if self._real:
            points = self._real.samples(
                part, [f for f, _ in region.signs], [f for f in poles if not part.stratum.holds(f)]
            )
            points = [point for point in points if meets(point, region.signs)]
            if not points:
                return True
        if part.survey is None or any(map(part.stratum.holds, poles)):
            return False
        groups = [part.specialized(rule) for rule in rules]
        if any(group is None for group in groups):
            return False
        found = [c for group in groups for c in group or ()]
        if not all(c in part.classes for c in found):
            return False
        if self._real:
            return all(self._real.agree(chart, region.members, point) for point in points)
        return all(c in found for c in part.classes)

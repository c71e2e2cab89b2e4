"""The asymptotes of an algebraic curve on one stratum of its constants, and their values on smaller ones."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple, cast

from sage.libs.pari import pari

from ...base.aliases import Polynomial
from ...base.limits import check_limit
from ...base.refusals import BadValue, Refusal
from ...base.steps import OutOfSteps
from ...coefficients.gens import ZERO, Gen
from ...coefficients.interface import Residue
from ...coefficients.parametric.cells import prime_factors
from ...coefficients.parametric.strata import Stratum
from ...coefficients.parametric.towers import Coordinates, Tower, TowerResidue, embedding_of
from ...places.jets import Jet
from ...reading.generic import GenericCurve
from ...reading.template import Template
from ..conjugacy import ConjugacyClass, conjugacy_classes
from ..survey import Request, Survey
from ..truncation import monomial_coordinate, standard


class Rule(NamedTuple):
    """A family, as polynomials in a root whose coefficients are rational in the constants."""

    polynomial: list[Coordinates]
    terms: list[dict[int, Coordinates]]


class Chart:
    """A stratum and the survey over its field; ``survey`` is ``None`` where the formulas are no curve."""

    def __init__(self, generic: GenericCurve, stratum: Stratum, request: Request) -> None:
        self.stratum, self.base = stratum, embedding_of(stratum, generic.template.plan.is_real)
        self.survey: Survey | None = None
        self.refusal: Refusal | None = None
        try:
            self.survey = Survey(generic.over(self.base), request)
        except OutOfSteps:
            raise
        except BadValue as refusal:
            self.refusal = refusal
        self.classes = self.survey.classes if self.survey else []
        self.relied = dict(stratum.field.ground.relied)
        if generic.template.plan.is_real:
            self.relied |= dict.fromkeys(
                stratum.edges, "the real values of the constants end there"
            )

    @cached_property
    def parts(self) -> list[Stratum]:
        """The strata on which the computation may fail."""
        return list(dict.fromkeys(part for f in self.relied for part in self.stratum.cut(f)))

    @cached_property
    def _towers(self) -> list[Tower]:
        return [
            cast(TowerResidue, c.residue).simple_tower(c.shown.coefficients()) for c in self.classes
        ]

    def rule(self, i: int) -> Rule:
        """Return the formula of a class."""
        tower, jet = self._towers[i], self.classes[i].shown
        one: Coordinates = {(): self.stratum.constants.ring.fraction_field().one()}
        polynomial: list[Coordinates] = (
            [*tower.adjunctions[0].lower, one] if tower.adjunctions else [{}, one]
        )
        return Rule(
            polynomial,
            [{j: tower.coordinates(c) for j, c in terms.items()} for terms in jet.coordinates],
        )

    def denominators(self, i: int) -> list[Polynomial]:
        """Return the polynomials that must not vanish for the formulas of a class to be curves."""
        conjugates = self.classes[i]
        jet, own = conjugates.shown, cast(TowerResidue, conjugates.residue).own
        (c,) = jet.coordinates[monomial_coordinate(jet)].values()
        norm = own.field.norm(c)
        towers = own, self._towers[i]
        return prime_factors(
            [
                norm.numerator(),
                *(p for tower in towers for p in tower.denominators(jet.coefficients())),
            ]
        )

    def specialized(self, rule: Rule) -> list[ConjugacyClass] | None:
        """Return what a formula of a larger stratum gives here; ``None`` if it is not of the usual form."""
        element, field = self.stratum.element, self.stratum.field
        polynomial = pari.Polrev([element(part.get((), 0)) for part in rule.polynomial])
        pairs = []
        for factor, _ in field.factor(polynomial):
            residue, m, _ = self.base.residue().adjoin(factor)

            def value(part: Coordinates, residue: Residue = residue, m: Gen = m) -> Gen:
                return sum((residue.lift(element(c)) * m ** sum(e) for e, c in part.items()), ZERO)

            coordinates = [
                {j: c for j, part in terms.items() if (c := value(part))} for terms in rule.terms
            ]
            jet = Jet(residue.field, coordinates)
            if not any(len(exponents) == 1 and exponents[0] for exponents in jet.pattern):
                return None
            pairs.append((standard(jet), residue))
        return conjugacy_classes(pairs)

    def walls(self) -> list[Polynomial]:
        """Return polynomials, off whose zeros the real branches and the real roots of the formulas keep their order."""
        assert self.survey is not None
        places = (cast(TowerResidue, t.place.residue) for t in self.survey.truncations)
        ring, walls = self.stratum.constants.ring, []
        for tower in (
            *self._towers,
            *(r.tower([r.field.generator]) for r in places if r.degree > 1),
        ):
            for adjunction in tower.adjunctions:
                coefficients = [ring(part.get((), 0)) for part in tower.cleared(adjunction)]
                walls += [coefficients[-1], ring(ring["z"](coefficients).discriminant())]
        return [f for f in walls if not f.is_constant()]


class Atlas:
    """The charts of a curve, each made when it is first needed."""

    def __init__(self, template: Template, request: Request) -> None:
        self.generic, self._request = GenericCurve(template), request
        self._charts: dict[Stratum, Chart] = {}
        self.general = self.generic.general(lambda base: self[base.tower.stratum])[1]
        if self.general.refusal is not None:
            raise self.general.refusal

    def __getitem__(self, stratum: Stratum) -> Chart:
        if stratum not in self._charts:
            check_limit("cases", len(self._charts) + 1, "the number of cases to examine")
            self._charts[stratum] = Chart(self.generic, stratum, self._request)
        return self._charts[stratum]

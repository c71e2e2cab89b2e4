"""
Which asymptotes are real, by the signs of the constants.

On each cell between the walls of a chart, the same members of its families are approached by real
points. One curve with numbers for its constants, from each cell, tells which.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import prod
from typing import NamedTuple, TypeAlias, cast

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ...base.aliases import Ball, Polynomial
from ...base.refusals import Unsupported
from ...coefficients.parametric.cells import prime_factors, projections
from ...coefficients.parametric.strata import StratumPoint, sign_at
from ...coefficients.parametric.towers import TowerEmbedding
from ...coefficients.symbolic.enclosures import is_finite
from ...places.jets import EmbeddedJet
from ..conjugacy import distinct
from ..survey import Survey
from ..truncation import monomial_coordinate
from .charts import Atlas, Chart

ClassMember: TypeAlias = tuple[int, int]
"""The number of a class of a chart, and of one of its members."""
SignConditions: TypeAlias = list[tuple[Polynomial, frozenset[int]]]


class RealRegion(NamedTuple):
    """Conditions on signs, and the members that real points approach under them."""

    signs: SignConditions
    members: frozenset[ClassMember]


def _lies_on(point: Sequence[Ball], asymptote: EmbeddedJet) -> bool:
    """Return whether a point may lie on a curve."""
    field, jet = point[0].parent(), asymptote.jet
    terms = [
        {j: field(asymptote.embedding.accurate_ball(c, 200)) for j, c in part.items()}
        for part in jet.coordinates
    ]
    k = monomial_coordinate(jet)
    ((n, c),) = terms[k].items()
    # The turn keeps the root off its cut.
    first = (point[k] / c * field(0, 1).exp()) ** (QQ(1) / n) * field(0, -QQ(1) / n).exp()
    roots = (first * field(QQ(2 * i) / n).exppii() for i in range(n))
    return any(
        all(
            (sum(a * t**j for j, a in part.items()) - z).contains_zero()
            for part, z in zip(terms, point, strict=True)
        )
        for t in roots
    )


class RealAnswers:
    """The real asymptotes of the curves with numbers for the constants."""

    def __init__(self, atlas: Atlas) -> None:
        self._atlas, self.known = atlas, atlas.generic.constants.known_signs()
        self._answers: dict[StratumPoint, list[EmbeddedJet]] = {}

    def _answer(self, point: StratumPoint) -> list[EmbeddedJet]:
        if point not in self._answers:
            # All the numbers of such a curve are real, so its real branches are its real places.
            self._answers[point] = distinct(
                EmbeddedJet(truncation.asymptote, embedding)
                for truncation in Survey(self._atlas.generic.at(point)).truncations
                for embedding in truncation.embeddings
                if embedding.is_real_number(embedding.field.generator)
            )
        return self._answers[point]

    def _matches(self, chart: Chart, member: ClassMember, point: StratumPoint) -> list[int]:
        """Return the numbers of the real asymptotes at a point that a formula may be."""
        conjugates = chart.classes[member[0]]
        embedding = cast(TowerEmbedding, conjugates.members[member[1]].embedding)
        balls = iter(embedding.at(conjugates.shown.coefficients(), point))
        t = ComplexBallField(256)(QQ(1009) / 311)
        place = [
            sum((next(balls) * t**j for j in exponents), 0 * t)
            for exponents in conjugates.shown.pattern
        ]
        if not all(map(is_finite, place)):
            return []
        return [i for i, asymptote in enumerate(self._answer(point)) if _lies_on(place, asymptote)]

    def agree(self, chart: Chart, members: Iterable[ClassMember], point: StratumPoint) -> bool:
        """Return whether some formulas, each known to be an asymptote at a point, are its real ones."""
        matches = [self._matches(chart, member, point) for member in members]
        return all(len(m) == 1 for m in matches) and len({m[0] for m in matches}) == len(
            self._answer(point)
        )

    def samples(
        self, chart: Chart, polynomials: Sequence[Polynomial], avoided: Sequence[Polynomial] = ()
    ) -> list[StratumPoint]:
        """Return a point in each cell of a chart on which these keep their signs too."""
        stratum = chart.stratum
        walls = [
            *(chart.walls() if chart.survey else ()),
            *polynomials,
            *(f for f, _ in self.known),
        ]
        points = stratum.real_points(walls, [*chart.relied, *(stratum.shadow(f) for f in avoided)])
        return [p for p in points if meets(p, self.known)]

    def _members_at(self, chart: Chart, point: StratumPoint) -> frozenset[ClassMember]:
        every = [(i, k) for i, c in enumerate(chart.classes) for k in range(c.residue.degree)]
        members = frozenset(
            m for m in every if self._answer(point) and self._matches(chart, m, point)
        )
        if len(members) != len(self._answer(point)) or not self.agree(chart, members, point):
            raise Unsupported(
                "the real asymptotes could not be told apart; give the constants values with subs()"
            )
        return members

    def regions(self, chart: Chart) -> tuple[list[RealRegion], list[Polynomial]]:
        """Return regions that cover the real points of a chart, but for the zeros of some polynomials."""
        walls = chart.walls()
        poles = [f for i in range(len(chart.classes)) for f in chart.denominators(i)]
        odd = [prod(f for f, e in wall.factor() if e % 2) for wall in walls]
        candidates = [*prime_factors(walls), *(f for f in odd if f != 1)]
        for turn in range(4):
            candidates = [f for f in dict.fromkeys(candidates) if not chart.stratum.holds(f)]
            points = self.samples(chart, candidates, poles)
            answers = [self._members_at(chart, point) for point in points]
            table = [[sign_at(f, point) for f in candidates] for point in points]
            if (chosen := _separating(table, answers)) is not None:
                break
            # By Thom's lemma, the derivatives and projections tell all cells apart in the end.
            more = [f.derivative(z) for f in candidates for z in f.variables()] + list(
                chart.stratum.bound
            )
            more += [f for _, own in projections(candidates) for f in own] if turn else []
            candidates += prime_factors(more)
        else:
            raise Unsupported(
                "no short conditions part the real cases; give the constants values with subs()"
            )
        found: dict[tuple[tuple[int, int], ...], frozenset[ClassMember]] = {}
        for row, answer in sorted(zip(table, answers, strict=True), key=lambda pair: -len(pair[1])):
            if not any(all(row[i] == s for i, s in known) for known in found):
                kept = list(chosen)
                for i in chosen:
                    rest = [j for j in kept if j != i]
                    alike = (
                        a
                        for r, a in zip(table, answers, strict=True)
                        if all(r[j] == row[j] for j in rest)
                    )
                    kept = rest if all(a == answer for a in alike) else kept
                found[tuple((i, row[i]) for i in kept)] = answer
        regions = [
            RealRegion([(candidates[i], frozenset({s})) for i, s in known], answer)
            for known, answer in found.items()
        ]
        return regions, [candidates[i] for i in chosen]


def meets(point: StratumPoint, signs: SignConditions) -> bool:
    """Return whether each polynomial has one of its signs at a point."""
    return all(sign_at(f, point) in allowed for f, allowed in signs)


def _separating(table: list[list[int]], answers: Sequence[object]) -> list[int] | None:
    """Return few columns whose signs determine the answer."""

    def separates(columns: Sequence[int]) -> bool:
        keys = [tuple(row[i] for i in columns) for row in table]
        return len(set(keys)) == len(set(zip(keys, answers, strict=True)))

    kept = list(range(len(table[0]) if table else 0))
    if not separates(kept):
        return None
    for size in range(3):
        if (few := next(filter(separates, combinations(kept, size)), None)) is not None:
            return list(few)
    for i in reversed(list(kept)):
        kept = rest if separates(rest := [j for j in kept if j != i]) else kept
    return kept

"""
The cases of a curve with real constants that is not algebraic.

The curve is examined with letters for the constants. Where that needs a sign which is not known, it is
examined again for each. Afterwards, cases are joined wherever the formulas of one hold in the other.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from sage.rings.qqbar import AA
from sage.symbolic.ring import SR

from ...analytic.expansion.elementary import is_a_curve
from ...analytic.expansion.signs import Feasibility, Signs, Split, may_hold, sample_for
from ...base.aliases import Expr
from ...base.limits import check_limit
from ...base.refusals import NO_VALUE, BadValue, Refusal, Undecided
from ...base.steps import OutOfSteps, metered
from ...coefficients.algebraic.surds import as_formula
from ...coefficients.parametric.relations import Relation, tidied
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.letters import NeedsValue
from ...coefficients.symbolic.shortening import simplified
from ...curves.rational import RationalCurve
from ...curves.transcendental import TranscendentalCurve, is_infinite
from ...expressions.trees import dense, name_of
from ...reading.symbolic_form import as_transcendental
from ...reading.template import Template
from ..progressions import Formula, are_alike, substituted
from ..survey import Case, Request, Survey

_SHARE = 8
"""The multiple of the limit ``steps`` for all general cases together, and for all special ones."""


class Leaf(NamedTuple):
    """A survey, the conditions of its asymptotes and of its branches, and the constants that were solved for."""

    survey: Survey
    relations: list[Relation]
    strict: list[Relation]
    values: dict[str, Expr]


def _solutions(expr: Expr) -> list[tuple[Expr, Expr, Expr]] | None:
    """Solve for one constant; return it with each value, and with what that divides by."""
    forms = []
    for v in (v for v in expr.variables() if expr.is_polynomial(v)):
        coefficients = dense(expr, v)
        if len(coefficients) == 2:
            forms.append([(v, -coefficients[0] / coefficients[1], coefficients[1])])
        elif all((n := constants.algebraic_value(c)) is not None and n in AA for c in coefficients):
            roots = AA["z"]([AA(c) for c in coefficients]).roots(multiplicities=False)
            return [(v, as_formula(r), SR(1)) for r in roots]
    return min(reversed(forms), key=lambda form: len(form[0][2].variables()), default=None)


def _answer(survey: Survey) -> list[tuple[object, Formula]]:
    """Return each asymptote and sequence with all that is printed of it."""
    answer: list[tuple[object, Formula]] = []
    for t in survey.single:
        terms = t.asymptote.normal.coordinates
        formula = tuple(
            {j: t.place.residue.base.formula(c) for j, c in part.items()} for part in terms
        )
        answer.append((bool(t.place.real_signs), formula))
    return answer + [((s.indices, s.is_real), s.formula) for s in survey.findings.sequences]


def _agree(ours: Leaf, theirs: Leaf) -> bool:
    """Return whether the formulas of one leaf are the answer of another."""
    a, b = ours.survey.findings, theirs.survey.findings
    if [why for _, why in a.unresolved] != [why for _, why in b.unresolved] or (
        a.radius is None
    ) != (b.radius is None):
        return False
    rules = {SR.symbol(name): value for name, value in theirs.values.items()}
    try:
        first = [(mark, substituted(formula, rules)) for mark, formula in _answer(ours.survey)]
    except NO_VALUE:
        return False
    second = _answer(theirs.survey)
    # An asymptote is real if one of its branches is.
    return all(
        any((m == n or (m is False and n is True)) and are_alike(f, g) for n, g in others)
        for some, others in ((first, second), (second, first))
        for m, f in some
    )


def _joined(ours: Leaf, theirs: Leaf) -> Leaf:
    """Return one leaf for two. Of the ends without an asymptote, only those of both are still told."""
    a, b = ours.survey.findings, theirs.survey.findings
    a.without = [
        (v, s) for v, s in a.without if is_infinite(v) and any(v is w for w, _ in b.without)
    ]
    a.outside = [(v, s) for v, s in a.outside if any(v is w for w, _ in b.outside)]
    return ours


class AnalyticCases:
    """The cases, with those that have no equation first."""

    def __init__(self, template: Template, request: Request, assumed: Sequence[Relation]) -> None:
        self._template, self._request, self._assumed = template, request, assumed
        self._count, self._steps = 0, {False: 0.0, True: 0.0}
        self._feasibility = Feasibility()
        self._overflow: Refusal | None = None
        self._refusal: Refusal | None = None
        leaves = self._explore({}, [], True)
        if not leaves:
            raise self._refusal or BadValue(
                "the formulas are a real curve for no value of the constants"
            )
        self._cases = []
        for leaf in sorted(leaves, key=lambda leaf: sum(r.is_equation for r in leaf.relations)):
            relations = tidied(leaf.relations)
            if relations is not None and (not assumed or may_hold([*relations, *assumed])):
                strict = (tidied(leaf.strict) or []).copy
                self._cases.append(
                    Case(leaf.survey, relations, strict, None, partial(self._sample, leaf))
                )

    def general(self) -> list[Case]:
        """Return the cases without an equation, or else the first."""
        return [
            c for c in self._cases if not any(r.is_equation for r in c.relations)
        ] or self._cases[:1]

    def all(self) -> list[Case]:
        """Return every case."""
        if self._overflow is not None:
            raise self._overflow
        return self._cases

    def may_have_more(self) -> bool:
        """Return whether there are more than the general cases."""
        return self._overflow is not None or len(self._cases) > len(self.general())

    def _sample(self, leaf: Leaf) -> dict[str, Expr] | None:
        rules = {SR.symbol(name): value for name, value in leaf.values.items()}
        free = [name for name in self._template.constants if name not in leaf.values]
        for relations in leaf.strict, leaf.relations:
            own = [r._replace(expr=r.expr.subs(rules)) for r in (*relations, *self._assumed)]
            if (values := sample_for(free, [r for r in own if not cancels(r.expr)])) is not None:
                known = {SR.symbol(name): value for name, value in values.items()}
                return values | {name: value.subs(known) for name, value in leaf.values.items()}
        return None

    def _survey(self, values: dict[str, Expr], known: list[Relation]) -> Survey | None:
        """Examine the curve; return nothing if the formulas are none for these constants."""
        free = [name for name in self._template.constants if name not in values]
        letters = Signs(free, known, self._feasibility).letters
        rules = {SR.symbol(name): letter for name, letter in letters.items()}
        try:
            curve = self._template.at(
                letters | {name: value.subs(rules) for name, value in values.items()}
            )
            if isinstance(curve, Template):
                raise NeedsValue(sum(letters.values(), SR(0)))
            if isinstance(curve, TranscendentalCurve) and not is_a_curve(curve):
                return None
        except Undecided as reason:
            return self._unresolved(str(reason))
        except BadValue as refusal:
            self._refusal = self._refusal or refusal
            return None
        if isinstance(curve, RationalCurve):
            curve = as_transcendental(curve)
        survey = Survey(curve, self._request)
        _answer(survey)
        return survey

    def _unresolved(self, reason: str) -> Survey:
        curve = TranscendentalCurve(
            self._template.names, [], self._template.running[-1], doubts=[reason]
        )
        return Survey(curve, self._request)

    def _explore(
        self, values: dict[str, Expr], known: list[Relation], is_general: bool
    ) -> list[Leaf]:
        """Return the leaves below a node, with the conditions that were added below it."""
        self._count += 1
        if self._steps[is_general] > _SHARE * self._request.most_steps():
            if is_general:
                return [Leaf(self._unresolved(str(OutOfSteps())), [], [], values)]
            self._overflow = OutOfSteps()
            return []
        if not is_general or self._count > 1:
            try:
                check_limit(
                    "cases",
                    self._count / (10 if is_general else 1),
                    "the number of cases to examine",
                )
            except BadValue as refusal:
                if is_general:
                    raise
                self._overflow = refusal
                return []
        try:
            with metered(self._steps, is_general):
                survey = self._survey(values, known)
        except Split as split:
            return self._split(values, known, split, is_general)
        return [] if survey is None else [Leaf(survey, [], [], values)]

    def _may_be_special(self, known: list[Relation]) -> bool:
        """Once no special case is examined any more, it is not worth asking."""
        with metered(self._steps, False):
            return not known or self._overflow is not None or may_hold(known)

    def _split(
        self, values: dict[str, Expr], known: list[Relation], split: Split, is_general: bool
    ) -> list[Leaf]:
        expr, (first, second) = split.expr, split.choices
        solutions = _solutions(expr) if second == {0} else []
        for _, _, divisor in solutions or ():
            region = Signs(
                [n for n in self._template.constants if n not in values], known, self._feasibility
            )
            try:
                constants.is_zero(
                    divisor.subs(
                        {SR.symbol(name): letter for name, letter in region.letters.items()}
                    )
                )
            except Split as earlier:
                return self._split(values, known, earlier, is_general)
        reason = "the expansion at an end depends on " + (
            "whether it vanishes" if second == {0} else "its sign"
        )
        ours, theirs = (Relation(expr, signs, reason) for signs in (first, second))
        left = self._explore(values, [*known, ours], is_general)
        if second != {0}:
            right = self._explore(values, [*known, theirs], is_general)
        elif solutions is None:
            why = f"the case {ours._replace(signs=second).text().plain} needs values; give them with subs()"
            right = [Leaf(self._unresolved(why), [], [], values)]
        else:
            right = []
            for v, value, _ in solutions:
                mark = [Relation(v - value, second, reason)] * (len(solutions) > 1)
                rest = _moved(known, {v: value})
                solved = {name: old.subs({v: value}) for name, old in values.items()} | {
                    name_of(v): value
                }
                if rest is not None and self._may_be_special(rest):
                    right += [_under(leaf, *mark) for leaf in self._explore(solved, rest, False)]
        may_join = second != {0} or len(solutions or ()) == 1
        return _merged(
            left, right, ours, theirs, {v: z for v, z, _ in solutions or ()} if may_join else None
        )


def _merged(
    left: list[Leaf],
    right: list[Leaf],
    ours: Relation,
    theirs: Relation,
    rules: dict[Expr, Expr] | None,
) -> list[Leaf]:
    """Put the leaves of two sides under their conditions. The ``rules`` lead from one side to the other."""
    result, spare = [], list(right)
    for leaf in left:
        moved = None if rules is None else _moved(leaf.relations, rules)
        if rules and moved is None:  # its own conditions keep it off the other side
            result.append(leaf._replace(strict=[ours, *leaf.strict]))
            continue
        twins = (
            other for other in spare if moved is not None and _are_same(moved, other.relations)
        )
        if (twin := next((other for other in twins if _agree(leaf, other)), None)) is None:
            result.append(_under(leaf, ours))
        else:
            spare.remove(twin)
            result.append(_joined(leaf, twin)._replace(strict=[ours, *leaf.strict]))
    return result + [_under(leaf, theirs) for leaf in spare]


def _under(leaf: Leaf, *relations: Relation) -> Leaf:
    return leaf._replace(relations=[*relations, *leaf.relations], strict=[*relations, *leaf.strict])


def _moved(relations: Iterable[Relation], rules: dict[Expr, Expr]) -> list[Relation] | None:
    """Substitute in some conditions; return nothing if one then fails."""
    try:
        return tidied(r._replace(expr=simplified(r.expr.subs(rules)).expand()) for r in relations)
    except NO_VALUE:
        return None


def _are_same(first: Sequence[Relation], relations: Sequence[Relation]) -> bool:
    second = _moved(relations, {}) or []
    return len(first) == len(second) and all(
        any(r.is_like(other) for other in second) for r in first
    )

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

from ...base.aliases import Data, Expr
from ...base.limits import check_limit, limit_of
from ...base.refusals import NO_VALUE, BadValue, Refusal, Undecided
from ...base.steps import Meter, OutOfSteps, Share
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
from ...univariate.expansion.elementary import is_a_curve
from ...univariate.expansion.signs import Feasibility, Signs, Split, may_hold, sample_for
from ..findings import ParameterEnd
from ..formulas import AsymptoteFormula, are_alike, formula_of, substituted
from ..survey import Request, Survey
from .engine import Case


class Leaf(NamedTuple):
    """One answer, and where it holds."""

    survey: Survey
    region: Signs
    """What the letters in the survey stand for."""
    values: dict[str, Expr]
    """The constants that were solved for."""
    relations: Sequence[Relation] = ()
    """The conditions of its asymptotes."""
    strict: Sequence[Relation] = ()
    """The conditions of its branches."""

    def plain(self) -> Data:
        """Return the same in plain tuples, for a pickle."""
        groups = ([*map(tuple, group)] for group in (self.relations, self.strict))
        return self.survey, self.region.plain(), self.values, *groups

    @staticmethod
    def of(data: Data, feasibility: Feasibility) -> Leaf:
        """Undo :meth:`plain`."""
        survey, region, values, *groups = data
        relations, strict = ([Relation(*r) for r in group] for group in groups)
        return Leaf(survey, Signs.of(region, feasibility), values, relations, strict)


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


def _answer(survey: Survey) -> list[tuple[object, AsymptoteFormula]]:
    """Return each asymptote and sequence with all that is printed of it."""
    single = ((bool(t.place.real_signs), formula_of(t)) for t in survey.single)
    return [*single, *(((s.indices, s.is_real), s.formula) for s in survey.findings.sequences)]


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

    def common(
        some: Sequence[ParameterEnd], others: Sequence[ParameterEnd]
    ) -> tuple[ParameterEnd, ...]:
        return tuple(
            (v, side) for v, side in some if is_infinite(v) and any(v is w for w, _ in others)
        )

    a, b = ours.survey.findings, theirs.survey.findings
    findings = a._replace(
        without=common(a.without, b.without), outside=common(a.outside, b.outside)
    )
    return ours._replace(survey=ours.survey.having(ours.survey.found._replace(findings=findings)))


class AnalyticCases:
    """The cases, with those that have no equation first. All are found at once, and stored."""

    def __init__(
        self, template: Template, assumed: Sequence[Relation], leaves: list[Leaf], overflow: str
    ) -> None:
        """The ``overflow`` says why some special cases were not examined, if that is so."""
        self._template, self._assumed = template, assumed
        self._leaves, self._overflow = leaves, overflow
        self._cases = [
            Case(
                leaf.survey,
                [*leaf.relations],
                partial(list, leaf.strict),
                None,
                partial(self._sample, leaf),
            )
            for leaf in leaves
        ]

    @staticmethod
    def search(template: Template, request: Request, assumed: Sequence[Relation]) -> AnalyticCases:
        """Find the cases that agree with the assumptions."""
        search, leaves = _Search(template, request), []
        for leaf in sorted(search.leaves(), key=lambda x: sum(r.is_equation for r in x.relations)):
            relations = tidied(leaf.relations)
            if relations is not None and (not assumed or may_hold([*relations, *assumed])):
                leaves.append(leaf._replace(relations=relations, strict=tidied(leaf.strict) or []))
        return AnalyticCases(template, assumed, leaves, search.overflow)

    def plain(self) -> Data:
        """Return all that was found, for a pickle."""
        return [leaf.plain() for leaf in self._leaves], self._overflow

    @staticmethod
    def of(template: Template, assumed: Sequence[Relation], data: Data) -> AnalyticCases:
        """Undo :meth:`plain`."""
        feasibility = Feasibility()
        leaves = [Leaf.of(leaf, feasibility) for leaf in data[0]]
        return AnalyticCases(template, assumed, leaves, data[1])

    def general(self) -> list[Case]:
        """Return the cases without an equation, or else the first."""
        general = [c for c in self._cases if not any(r.is_equation for r in c.relations)]
        return general or self._cases[:1]

    def all(self) -> list[Case]:
        """Return every case."""
        if self._overflow:
            raise BadValue(self._overflow)
        return self._cases

    def may_have_more(self) -> bool:
        """Return whether there are more than the general cases."""
        return bool(self._overflow) or len(self._cases) > len(self.general())

    def _sample(self, leaf: Leaf) -> dict[str, Expr] | None:
        rules = {SR.symbol(name): value for name, value in leaf.values.items()}
        free = [name for name in self._template.constants if name not in leaf.values]
        for relations in leaf.strict, leaf.relations:
            own = [r._replace(expr=r.expr.subs(rules)) for r in (*relations, *self._assumed)]
            if (values := sample_for(free, [r for r in own if not cancels(r.expr)])) is not None:
                known = {SR.symbol(name): value for name, value in values.items()}
                return values | {name: value.subs(known) for name, value in leaf.values.items()}
        return None


class _Search:
    """The tree of the questions on signs that the examination of a curve asks."""

    def __init__(self, template: Template, request: Request) -> None:
        self._template, self._request = template, request
        self._count, self._general_work, self._special_work = 0, Meter(), Meter()
        self._feasibility = Feasibility()
        self._refusal: Refusal | None = None
        self.overflow = ""

    def leaves(self) -> list[Leaf]:
        """Return all its leaves."""
        if leaves := self._explore({}, [], True):
            return leaves
        raise self._refusal or BadValue(
            "the formulas are a real curve for no value of the constants"
        )

    def _region(self, values: dict[str, Expr], known: list[Relation]) -> Signs:
        free = [name for name in self._template.constants if name not in values]
        return Signs(free, known, self._feasibility)

    def _examined(self, values: dict[str, Expr], known: list[Relation]) -> list[Leaf]:
        """Examine the curve; return no leaf if the formulas are none for these constants."""
        region = self._region(values, known)
        solved = {name: region.in_letters(value) for name, value in values.items()}
        try:
            curve = self._template.at(region.letters | solved)
            if isinstance(curve, Template):
                raise NeedsValue(sum(region.letters.values(), SR(0)))
            if isinstance(curve, TranscendentalCurve) and not is_a_curve(curve):
                return []
        except Undecided as reason:
            return [self._unresolved(str(reason), values, known)]
        except BadValue as refusal:
            self._refusal = self._refusal or refusal
            return []
        if isinstance(curve, RationalCurve):
            curve = as_transcendental(curve)
        survey = Survey(curve, self._request)
        _answer(survey)  # Writing the formulas may ask for more signs.
        return [Leaf(survey, region, values)]

    def _unresolved(self, reason: str, values: dict[str, Expr], known: list[Relation]) -> Leaf:
        names, parameter = self._template.names, self._template.running[-1]
        survey = Survey(TranscendentalCurve(names, [], parameter, doubts=[reason]), self._request)
        return Leaf(survey, self._region(values, known), values)

    def _explore(
        self, values: dict[str, Expr], known: list[Relation], is_general: bool
    ) -> list[Leaf]:
        """Return the leaves below a node, with the conditions that were added below it."""
        self._count += 1
        work = self._general_work if is_general else self._special_work
        is_spent = work.steps > Share.CASES * limit_of("steps")
        if is_general:
            if is_spent:
                return [self._unresolved(str(OutOfSteps()), values, known)]
            check_limit("cases", self._count / 10, "the number of cases to examine")
        else:
            try:
                if is_spent:
                    raise OutOfSteps
                check_limit("cases", self._count, "the number of cases to examine")
            except BadValue as refusal:
                self.overflow = str(refusal)
                return []
        try:
            with work.running():
                return self._examined(values, known)
        except Split as split:
            return self._split(values, known, split, is_general)

    def _may_be_special(self, known: list[Relation]) -> bool:
        """Once no special case is examined any more, it is not worth asking."""
        with self._special_work.running():
            return not known or bool(self.overflow) or may_hold(known)

    def _split(
        self, values: dict[str, Expr], known: list[Relation], split: Split, is_general: bool
    ) -> list[Leaf]:
        expr, (first, second) = split.expr, split.choices
        solutions = _solutions(expr) if second == {0} else []
        for _, _, divisor in solutions or ():
            try:
                constants.is_zero(self._region(values, known).in_letters(divisor))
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
            right = [self._unresolved(why, values, known)]
        else:
            right = []
            for v, value, _ in solutions:
                mark = [Relation(v - value, second, reason)] if len(solutions) > 1 else []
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
        if rules and moved is None:  # The leaf's own conditions keep it off the other side.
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

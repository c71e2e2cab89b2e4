"""The asymptotes of a studied curve: where each is approached, and the functions that vanish on them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sage.rings.infinity import Infinity, minus_infinity
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...answers.asymptote import GAsymptote
from ...answers.collection import SpaceCurveAsymptotes
from ...answers.ends import BranchEnd, ends
from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.sealed import sealed
from ...curves.transcendental import PARAMETER, is_infinite, same_value
from ...expressions.calculus import replaced
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import PI, I, kind, name_of, rewrite, symbols_in
from ...infinity.conjugacy import distinct
from ...univariate.expansion.end_place import AnalyticPlace
from ..numbers import Real, between
from ..skeleton import Arc, End, Skeleton
from .arcs import SheetArc
from .formula import value_at
from .overlay import Guide
from .study import guarded_work


class TracedEnd(NamedTuple):
    """An end of a branch, and the value of the parameter that it approaches from a side."""

    end: BranchEnd
    value: Value
    side: int

    def height(self) -> Value:
        """Return the infinity to which the ordinate tends, if it is unbounded."""
        terms = self.end._leading[1]
        is_up = self.end.branch()._embedding.sign(terms[max(terms)]) > 0
        return Infinity if is_up else minus_infinity

    def runs_along(self, arc: Arc) -> bool:
        """Return whether the formulas of this end have a point of an arc, at the same parameter."""
        place, t = self.end.branch()._place, between(*arc.limits)
        if not isinstance(place, AnalyticPlace):
            return True
        own = SR(t * arc.direction if isinstance(arc, SheetArc) else t)
        with guarded_work():
            point = [value_at(f, own) for f in place.approaches[self.end._sign].arc.functions]
            if any(c is None for c in point):
                raise Undecided("the asymptote of this end was not found; see asymptotes()")
            return tuple(map(Real.of, point)) == arc.point(t)


def _tail(end: BranchEnd) -> TracedEnd:
    place = end.branch()._place
    if isinstance(place, AnalyticPlace):
        approach = place.approaches[end._sign]
        return TracedEnd(end, approach.value, approach.side)
    # This is a rational function, whose parameter is its abscissa.
    terms, numbers = end._leading[0], end.branch()._embedding
    if (order := max(terms, default=0)) > 0:
        side = int(numbers.sign(terms[order]))
        return TracedEnd(end, Infinity if side > 0 else minus_infinity, side)
    value = sealed(SR(numbers.exact(terms[0]))) if 0 in terms else SR(0)
    return TracedEnd(end, value, 1 if end.side() == "right" else -1)


def tails_of(answer: SpaceCurveAsymptotes, is_far: bool = False) -> list[TracedEnd]:
    """Return the ends that follow no sequence; if ``is_far``, those at which the abscissa is unbounded."""
    branches = answer._selection.branches(True, single=True)
    return [_tail(end) for b in branches if not is_far or b._place.growth[0] for end in ends(b)]


def branch_end_of(answer: SpaceCurveAsymptotes, skeleton: Skeleton, end: End) -> BranchEnd | None:
    """Return the end of a branch that an end of a skeleton is, unless it has no asymptote."""
    ((arc, _),) = skeleton.links[end]
    if isinstance(arc, SheetArc):
        value, side = arc.approach(end)
    else:
        value, side = end.rise * Infinity, -end.rise
    side = -side if is_infinite(value) else side
    tails = [t for t in tails_of(answer) if t.side == side and same_value(t.value, value)]
    if own := next((tail for tail in tails if tail.runs_along(arc)), None):
        return own.end
    unresolved = (t for t, _ in answer.unresolved() if t is not None)
    is_open = any(same_value(t if is_infinite(t) else SR(t), value) for t in unresolved)
    if is_open or end.limit is not None:
        raise Undecided("the asymptote of this end was not found; see asymptotes()")
    return None


def _measured(equation: Expr, names: Sequence[str], point: Sequence[Expr]) -> Expr:
    values = dict(zip(names, point, strict=True))
    return replaced(equation, {v: values[name_of(v)] for v in equation.variables()})


def _is_traced(asymptote: GAsymptote, point: Sequence[Expr]) -> bool:
    """Decide whether a real parameter gives a point of the equation. It misses the isolated ones."""
    parts = [
        {j: sealed(SR(c)) for j, c in part.dict().items()} for part in asymptote.parametrization()
    ]
    k = asymptote._shown[2]
    ((n, c),) = parts[k].items()
    if (root := value_at(PARAMETER ** (QQ(1) / n), point[k] / c)) is None:
        return False

    def gap(t: Expr) -> Expr:
        return SR(0).add(-point[1 - k], *(c * t**j if j else c for j, c in parts[1 - k].items()))

    # Some root gives the point, so it is enough to rule out those that are not real.
    others = (root * (2 * PI * I * j / n).exp() for j in range(n) if 2 * j % n)
    if not any(enclose(gap(t), 64).contains_zero() for t in others):
        return True
    return any(constants.is_zero(gap(t)) for t in ([root] if n % 2 else [root, -root]))


def _as_in_a_study(part: Expr) -> Expr:
    """Write a constant such as ``tanh(1)`` as the formulas of the arcs have it, so that the two cancel."""
    has_rule = kind(part) in FUNCTIONS and FUNCTIONS[kind(part)].rule is not None
    value = value_at(part, SR(0)) if has_rule and not symbols_in(part) else None
    return part if value is None else value


def _guide(asymptote: GAsymptote) -> Guide:
    equation = asymptote.equation()
    gap = rewrite(sealed(equation.lhs() - equation.rhs()), _as_in_a_study)
    measure = partial(_measured, gap, asymptote._names)
    return Guide(measure, partial(_is_traced, asymptote))


def guides_of(answer: SpaceCurveAsymptotes, is_graph: bool) -> list[Guide]:
    """Return the asymptotes. Graphs meet the vertical ones at their poles, so those are left out."""
    if is_graph:
        is_known = not any(is_infinite(value) for value, _ in answer.unresolved())
    else:
        is_known = answer.is_complete()
    if not is_known:
        raise Undecided("the asymptotes are infinitely many, or not all known")
    found = distinct(tail.end.branch().asymptote() for tail in tails_of(answer, is_graph))
    return [*map(_guide, found)]

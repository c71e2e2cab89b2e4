"""Functions that are defined by cases, and their arcs."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from sage.symbolic.function import BuiltinFunction

from ...base.aliases import Expr
from ...base.limits import check_limit
from ...base.refusals import BadValue
from ...coefficients.symbolic import constants
from ...curves.transcendental import PARAMETER, WHOLE_LINE, Condition, Piece, is_below, is_infinite
from ...expressions.trees import Same, kind, kinds_in, name_of, rebuild, subexpressions
from ..solving.real_forms import domain_of
from .functions import USUAL_VARIABLES

_MOST_PIECES = 200
CASE = "gasym_when"
"""The kind of a part that has cases."""
RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


class _When(BuiltinFunction):
    def __init__(self) -> None:
        BuiltinFunction.__init__(self, CASE, nargs=4)


_when = _When()
"""``when(g, strict, a, b)`` is ``a`` where ``g`` is positive, or zero unless ``strict``; else ``b``."""
NOWHERE = _when(-1, 0, 0, 0)
"""The value outside all cases."""


def when(relation: Expr, value: Expr, otherwise: Expr) -> Expr:
    """Return the function that has a value where a relation holds. A single point does not count."""
    if not relation.is_relational():
        return otherwise if relation.is_trivial_zero() else value
    op, gap = relation.operator(), relation.lhs() - relation.rhs()
    if op in (operator.eq, operator.ne):
        elsewhere, there = (otherwise, value) if op is operator.eq else (value, otherwise)
        return _when(abs(gap), 1, elsewhere, there)
    gap = gap if op in (operator.gt, operator.ge) else -gap
    if gap.is_infinity():
        return value if gap.is_positive_infinity() else otherwise
    return _when(gap, int(op in (operator.gt, operator.lt)), value, otherwise)


def where(gap: Expr, is_strict: bool) -> Expr:
    """Return a function that has a value only where another is positive, or zero unless it ``is_strict``."""
    return _when(gap, int(is_strict), 0, NOWHERE)


def _edges(relation: Expr) -> list[Expr]:
    """Return what must not be negative for a relation to be real, but not the a of ``x < sqrt(a)``."""
    letters = {*map(name_of, relation.variables())}
    running = letters & {*USUAL_VARIABLES} or letters
    return [edge for edge in domain_of(relation) if running & {*map(name_of, edge.variables())}]


def by_cases(cases: Sequence[tuple[Sequence[Expr], Expr]]) -> Expr:
    """Return the function that has the value of the first case whose relations all hold."""
    check_limit("nesting", len(cases), "the number of cases")
    result = NOWHERE
    for relations, value in reversed(cases):
        for relation in relations:
            value = when(relation, value, result)
            # A relation with no real value does not hold, so the later cases are tried.
            if result is not NOWHERE:
                for edge in reversed(_edges(relation)):
                    value = _when(edge, 0, value, result)
        result = value
    return result


def has_cases(expr: Expr) -> bool:
    """Return whether a part of an expression is defined by cases."""
    return CASE in kinds_in(expr)


def as_restriction(expr: Expr) -> tuple[Condition, Expr] | None:
    """Return the condition and the value of a function that has one case only."""
    if kind(expr) != CASE or Same(expr.operands()[3]) != Same(NOWHERE):
        return None
    gap, strict, value, _ = expr.operands()
    return Condition(gap, not strict.is_trivial_zero()), value


def _put(old: Same, new: Expr, expr: Expr) -> Expr:
    if Same(expr) == old:
        return new
    return rebuild(expr, [_put(old, new, u) for u in expr.operands()]) if has_cases(expr) else expr


def _first_case(formulas: Sequence[Expr]) -> Expr | None:
    return next((p for f in formulas for p in subexpressions(f) if kind(p) == CASE), None)


def _choices(case: Expr) -> list[tuple[Condition, Callable[[Expr], Expr]]]:
    """Return the condition of each side of a case, and what puts its value into a formula."""
    if Same(case) == Same(NOWHERE):
        return []
    gap, strict, value, otherwise = case.operands()
    is_strict = not strict.is_trivial_zero()
    return [
        (Condition(-gap, not is_strict), partial(_put, Same(case), otherwise)),
        (Condition(gap, is_strict), partial(_put, Same(case), value)),
    ]


def branches(function: Expr) -> list[tuple[Condition, Expr]]:
    """Split a function that has cases at the first of them."""
    result = []
    for condition, choose in _choices(_first_case([function])):
        with suppress(ZeroDivisionError):
            result.append((condition, choose(function)))
    return result


def narrowed(piece: Piece, condition: Condition) -> Piece | None:
    """Add a condition; one that is linear moves a bound. Return nothing if no interval is left."""
    function = condition.function
    low, high = piece.bounds or WHOLE_LINE
    if not function.variables():
        sign = constants.real_sign(function)
        return piece if sign > 0 or (sign == 0 and not condition.is_strict) else None
    slope = function.derivative(PARAMETER) if function.is_polynomial(PARAMETER) else function
    if (
        any(e.variables() for e in (low, high) if not is_infinite(e))
        or slope.variables()
        or len(function.variables()) > 1
        or slope.is_trivial_zero()
    ):
        return piece._replace(bounds=(low, high), conditions=(*piece.conditions, condition))
    edge = -function.subs({PARAMETER: 0}) / slope
    if constants.real_sign(slope) > 0:
        low = edge if is_below(low, edge) else low
    else:
        high = edge if is_below(edge, high) else high
    return piece._replace(bounds=(low, high)) if is_below(low, high) else None


def without_cases(piece: Piece) -> list[Piece]:
    """Return one piece for each choice of the cases in its formulas."""
    pending, done = [piece], []
    while pending:
        piece = pending.pop()
        if (case := _first_case(piece.formulas())) is None:
            done.append(piece)
            continue
        for condition, choose in _choices(case):
            if (part := narrowed(piece, condition)) is not None:
                with suppress(ZeroDivisionError):
                    pending.append(part.mapped(choose))
        if len(pending) + len(done) > _MOST_PIECES:
            raise BadValue(f"the cases make more than {_MOST_PIECES} pieces; give them one by one")
    return done

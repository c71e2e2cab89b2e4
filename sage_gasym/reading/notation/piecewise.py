"""Functions that are defined by cases, and their arcs."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.limits import check_limit
from ...base.refusals import BadValue
from ...coefficients.symbolic import constants
from ...curves.transcendental import PARAMETER, WHOLE_LINE, Condition, Piece, is_below, is_infinite
from ...expressions.trees import Same, kind, kinds_in, parts_of, rebuild, subexpressions

_MOST_PIECES = 200


class _When(BuiltinFunction):
    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "gasym_when", nargs=4)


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
        return _when(abs(gap), 1, *(otherwise, value)[:: 1 if op is operator.eq else -1])
    gap = gap if op in (operator.gt, operator.ge) else -gap
    if gap.is_infinity():
        return value if gap.is_positive_infinity() else otherwise
    return _when(gap, int(op in (operator.gt, operator.lt)), value, otherwise)


def by_cases(cases: Sequence[tuple[Sequence[Expr], Expr]]) -> Expr:
    """Return the function that has the value of the first case whose relations all hold."""
    check_limit("nesting", len(cases), "the number of cases")
    result = NOWHERE
    for relations, value in reversed(cases):
        for relation in relations:
            value = when(relation, value, result)
        result = value
    return result


def from_sage(expr: Expr) -> Expr:
    """Convert Sage's ``piecewise`` and ``cases``, wherever they stand."""
    name, operands = kind(expr), parts_of(expr)
    if name == "piecewise":
        u = operands[1]
        return by_cases(
            [
                ([u >= part.lower(), u <= part.upper()], from_sage(SR(value)))
                for domain, value in expr.items()
                for part in domain
                if not part.is_point()
            ]
        )
    if name == "cases":
        pairs = (case.operands() for case in operands[0].operands())
        return by_cases([([relation], from_sage(value)) for relation, value in pairs])
    if name in ("leaf", "tuple") or expr.is_relational():
        return expr
    converted = [from_sage(operand) for operand in operands]
    is_new = any(new is not old for new, old in zip(converted, operands, strict=True))
    return rebuild(expr, converted) if is_new else expr


def has_cases(expr: Expr) -> bool:
    """Return whether a part of an expression is defined by cases."""
    return "gasym_when" in kinds_in(expr)


def _put(old: Same, new: Expr, expr: Expr) -> Expr:
    if Same(expr) == old:
        return new
    return rebuild(expr, [_put(old, new, u) for u in expr.operands()]) if has_cases(expr) else expr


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
        parts = (p for f in piece.formulas() for p in subexpressions(f) if kind(p) == "gasym_when")
        case = next(parts, None)
        if case is None:
            done.append(piece)
        elif Same(case) != Same(NOWHERE):
            gap, strict, value, otherwise = case.operands()
            is_strict = not strict.is_trivial_zero()
            for condition, chosen in (
                (Condition(-gap, not is_strict), otherwise),
                (Condition(gap, is_strict), value),
            ):
                if (part := narrowed(piece, condition)) is not None:
                    with suppress(ZeroDivisionError):
                        pending.append(part.mapped(partial(_put, Same(case), chosen)))
        if len(pending) + len(done) > _MOST_PIECES:
            raise BadValue(f"the cases make more than {_MOST_PIECES} pieces; give them one by one")
    return done

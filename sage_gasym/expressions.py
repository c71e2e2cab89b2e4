"""Walking Sage's symbolic expressions."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

Expr: TypeAlias = Any
"""An element of the symbolic ring."""

_KINDS = {add_vararg: "add", mul_vararg: "mul", operator.pow: "pow"}


def kind(expr: Expr) -> str:
    """Return ``"add"``, ``"mul"``, ``"pow"``, the name of a function, or ``"leaf"``."""
    op = expr.operator()
    if op is None:
        return "leaf"
    return _KINDS.get(op) or (op.name() if hasattr(op, "name") else str(op))


def as_rational(expr: Expr) -> Any:
    """Return the expression as a rational number if it is written as one, else ``None``."""
    if not expr.is_numeric():
        return None
    try:
        return QQ(expr.pyobject())
    except (TypeError, ValueError):
        return None


def split_rational(expr: Expr) -> tuple[Any, Expr]:
    """Write an expression as a rational number times the rest."""
    for factor in expr.operands() if kind(expr) == "mul" else [expr]:
        rational = as_rational(factor)
        if rational:
            return rational, expr / rational
    return QQ(1), expr


def integer_exponent(expr: Expr) -> int | None:
    """Return ``n`` if the expression is a power ``base^n`` with an integer ``n``."""
    exponent = as_rational(expr.operands()[1]) if kind(expr) == "pow" else None
    return int(exponent) if exponent is not None and exponent.is_integer() else None


def sides_of(item: Expr) -> list[Expr]:
    """Return both sides of an equation, or else the expression alone."""
    return item.operands() if item.is_relational() else [item]


def subexpressions(expr: Expr) -> Iterator[Expr]:
    """Yield the expression and all its parts."""
    yield expr
    for operand in expr.operands():
        yield from subexpressions(operand)


def power(base: Expr, exponent: Any) -> Expr:
    """Raise to a power. Sage would turn ``(1/8 - x/8)^(2/3)`` into ``(x - 1)^(2/3)/4``."""
    rational = as_rational(SR(exponent))
    if kind(base) != "add" or rational is None or rational.is_integer():
        return base**exponent
    content = abs(gcd([split_rational(term)[0] for term in base.operands()]))
    return SR(content) ** exponent * (base / content) ** exponent


def rebuild(expr: Expr, operands: list[Expr]) -> Expr:
    """Apply the outermost operation of the expression to other operands."""
    name = kind(expr)
    if name in ("add", "mul"):
        return getattr(operands[0], name)(*operands[1:])
    return power(*operands) if name == "pow" else SR(expr.operator()(*operands))


def rewrite(expr: Expr, rule: Callable[[Expr], Expr]) -> Expr:
    """Apply a rule to every part of the expression, from the leaves up."""
    operands = expr.operands()
    rewritten = [rewrite(operand, rule) for operand in operands]
    if any(new is not old for new, old in zip(rewritten, operands, strict=True)):
        expr = rebuild(expr, rewritten)
    return rule(expr)


def fold(expr: Expr, atom: Callable[[Expr], Any], divide: bool = True) -> Any:
    """Evaluate sums, products and integer powers in the ring in which ``atom`` takes its values."""
    name = kind(expr)
    if name in ("add", "mul"):
        values = [fold(operand, atom, divide) for operand in expr.operands()]
        combine = operator.add if name == "add" else operator.mul
        while len(values) > 1:  # in pairs, so that a long sum is not quadratic
            pairs = zip(values[::2], values[1::2], strict=False)
            values = [combine(a, b) for a, b in pairs] + values[len(values) & ~1 :]
        return values[0]
    exponent = integer_exponent(expr)
    if exponent is not None and (divide or exponent > 0):
        return fold(expr.operands()[0], atom, divide) ** exponent
    return atom(expr)


def atoms(expr: Expr) -> Iterator[Expr]:
    """Yield the parts of which the expression is a rational function."""
    if kind(expr) in ("add", "mul"):
        for operand in expr.operands():
            yield from atoms(operand)
    elif integer_exponent(expr) is not None:
        yield from atoms(expr.operands()[0])
    else:
        yield expr


class Same:
    """An expression as a dictionary key: ``==`` on expressions would start a proof."""

    def __init__(self, expr: Expr) -> None:
        self.expr = expr

    def __hash__(self) -> int:
        return hash(self.expr)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Same):
            return False
        # Sage may reorder one side of a difference, so that even f - f is left standing.
        return self.expr is other.expr or bool((self.expr - other.expr).is_trivial_zero())

"""Formulas in the few functions that solving over the reals knows, and where they are real."""

from __future__ import annotations

from sage.functions.other import real_nth_root
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...coefficients.symbolic.letters import varies
from ...expressions.catalogue import FUNCTIONS, odd_root, operands_of
from ...expressions.trees import (
    HALF,
    Same,
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    power,
    rewrite,
    subexpressions,
)


def _odd_root(n: int, base: Expr) -> Expr:
    return odd_root(n, base) if base.variables() else SR(real_nth_root(base, n))


def _real_call(part: Expr) -> Expr:
    name, operands = kind(part), part.operands()
    if name in ("max", "min"):
        return _by_rule(part)
    if name not in ("real_nth_root", "pow") or (r := as_rational(operands[1])) is None:
        return part
    base, exponent = operands[0], r if name == "pow" else 1 / r
    if exponent.is_integer() or exponent.denominator() % 2 == 0:
        return part if name == "pow" else power(base, exponent)
    roots = []
    for factor in factors_in(base):
        n = integer_exponent(factor)
        root = _odd_root(exponent.denominator(), factor.operands()[0] if n else factor)
        roots.append(root ** ((n or 1) * exponent.numerator()))
    return SR(1).mul(*roots)


def _by_rule(call: Expr) -> Expr:
    rule = FUNCTIONS[kind(call)].rule
    assert rule is not None
    return rule(*call.operands())


def real_form(expr: Expr) -> Expr:
    """Write ``max`` and ``min`` by ``abs``, and odd roots as products of powers of ``odd_root``."""
    return rewrite(expr, _real_call)


def with_sage_roots(expr: Expr) -> Expr:
    """Put Sage's ``real_nth_root`` for each ``odd_root``."""

    def rule(part: Expr) -> Expr:
        if kind(part) != "odd_root":
            return part
        n, base = part.operands()
        return SR(real_nth_root(base, n))

    return rewrite(expr, rule)


def domain_of(expr: Expr) -> list[Expr]:
    """Return what must not be negative for each part of an expression to be real, innermost first."""
    edges = []
    for part in filter(varies, subexpressions(expr)):
        name, operands = kind(part), part.operands()
        if name == "pow":
            if (as_rational(operands[1]) or HALF).denominator() % 2 == 0:
                edges.append(operands[0])
        elif name.startswith("arc") and name in FUNCTIONS and FUNCTIONS[name].rule:
            edges += reversed(domain_of(_by_rule(part)))
        elif name in FUNCTIONS:
            edges += FUNCTIONS[name].domain(*operands_of(part))
    return list({Same(edge): edge for edge in reversed(edges)}.values())

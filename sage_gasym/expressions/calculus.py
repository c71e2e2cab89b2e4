"""
Substitution and differentiation.

Sage's methods evaluate each Airy function that they build, by trying to prove that its argument is 0. That may
crash or never end, so those go through ``trees.applied``.
"""

from __future__ import annotations

from sage.functions import airy
from sage.symbolic.ring import SR

from ..base.aliases import Expr
from .trees import AIRY, Same, applied, has_call, kind, parts_of, rebuild, rewrite

_PATTERNS = [getattr(airy, name)(SR.wild(0), hold=True) for name in AIRY]


def _has_airy(expr: Expr) -> bool:
    return any(has_call(expr, pattern) for pattern in _PATTERNS)


def replaced(expr: Expr, rules: dict[Expr, Expr]) -> Expr:
    """Put values for variables, or for calls."""
    if not _has_airy(expr):
        return expr.subs(rules)
    if own := [value for key, value in rules.items() if Same(key) == Same(expr)]:
        return SR(own[0])
    return rebuild(expr, [replaced(part, rules) for part in parts_of(expr)])


def derivative_of(expr: Expr, variable: Expr) -> Expr:
    """Differentiate."""
    if not _has_airy(expr):
        return expr.derivative(variable)
    name, parts = kind(expr), parts_of(expr)
    if name in AIRY:
        other = name.removesuffix("_prime") if name.endswith("prime") else name + "_prime"
        slope = applied(other, getattr(airy, other), parts) * derivative_of(parts[0], variable)
        return slope * parts[0] if name.endswith("prime") else slope
    names = [SR.symbol(f"gasym_part{i}") if _has_airy(u) else u for i, u in enumerate(parts)]
    inner = {Same(v): u for v, u in zip(names, parts, strict=True) if v is not u}
    outer = rebuild(expr, names)

    def partial(v: Expr) -> Expr:
        return rewrite(outer.derivative(v), lambda p: inner.get(Same(p), p))

    chain = (
        partial(v.expr) * derivative_of(u, variable) for v, u in inner.items() if u.has(variable)
    )
    return partial(variable).add(*chain)

"""Sage's expressions as SymPy's, which is imported on first use."""

from __future__ import annotations

from typing import Any

from sage.symbolic.ring import SR

from ..base.aliases import Expr
from .trees import kind, kinds_in, parts_of, rebuild


def to_sympy(expr: Expr) -> Any:
    """Convert an expression. Sage's own method exchanges the branch and the argument of ``lambert_w``."""
    import sympy

    if "lambert_w" not in kinds_in(expr):
        return expr._sympy_()
    operands = [*map(to_sympy, parts_of(expr))]
    if kind(expr) == "lambert_w":
        branch, argument = operands
        return sympy.LambertW(argument, branch)
    blanks = [SR.symbol(f"gasym_operand{i}") for i in range(len(operands))]
    outer = rebuild(expr, blanks)._sympy_()
    return outer.xreplace({b._sympy_(): u for b, u in zip(blanks, operands, strict=True)})

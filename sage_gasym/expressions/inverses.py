"""
The principal branches of the inverse hyperbolic functions, which are those of Arb, mpmath and SymPy.

At a rational number on a cut, Sage gives an exact value on another branch.
"""

from __future__ import annotations

from sage.functions import hyperbolic
from sage.functions.log import log
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Rational

_HALF = QQ(1) / 2


def arctanh(u: Expr) -> Expr:
    """Return the function in logarithms."""
    return (log(1 + u) - log(1 - u)) / 2


def arcsinh(u: Expr) -> Expr:
    """Return the function as a logarithm."""
    return log(u + (u**2 + 1) ** _HALF)


def arccosh(u: Expr) -> Expr:
    """Return the function as a logarithm."""
    return log(u + (u + 1) ** _HALF * (u - 1) ** _HALF)


def value_on_cut(name: str, r: Rational) -> Expr | None:
    """Return the value of the function of that name, if it is one of those that Sage gets otherwise."""
    if name in ("arccoth", "arcsech") and r:
        return value_on_cut("arctanh" if name == "arccoth" else "arccosh", 1 / r)
    half_turn = SR(-1).sqrt() * pi
    if name == "arctanh" and abs(r) > 1:
        return (log(SR((r + 1) / (r - 1))) - r.sign() * half_turn) / 2
    if name == "arccosh" and r < -1:
        return hyperbolic.arccosh(SR(-r)) + half_turn
    return None

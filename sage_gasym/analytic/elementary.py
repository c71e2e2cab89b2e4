"""Rewriting an expression in the few functions whose singularities and expansions are known."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from sage.functions.error import erf
from sage.functions.gamma import gamma
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..aliases import Expr
from ..coefficients import constants
from ..coefficients.radicals import principal_power
from ..expressions import as_rational, integer_exponent, kind, rewrite, subexpressions

PI = SR(pi)
I = SR(-1).sqrt()  # noqa: E741

PRIMITIVES = {
    *("leaf add mul pow exp log sin cos abs arctan arcsin gamma erf zeta sin_integral".split())
}


def _real_root(u: Expr, n: Expr) -> Expr:
    return u * abs(u) ** (1 / n - 1) if as_rational(n) % 2 else u ** (1 / n)


def _extreme(sign: int) -> Callable[..., Expr]:
    return lambda *values: reduce(lambda a, b: (a + b + sign * abs(a - b)) / 2, values)


_RULES: dict[str, Callable[..., Expr]] = {
    "tan": lambda u: u.sin() / u.cos(),
    "cot": lambda u: u.cos() / u.sin(),
    "sec": lambda u: 1 / u.cos(),
    "csc": lambda u: 1 / u.sin(),
    "sinh": lambda u: (u.exp() - (-u).exp()) / 2,
    "cosh": lambda u: (u.exp() + (-u).exp()) / 2,
    "tanh": lambda u: 1 - 2 / ((2 * u).exp() + 1),
    "coth": lambda u: 1 + 2 / ((2 * u).exp() - 1),
    "sech": lambda u: 2 / (u.exp() + (-u).exp()),
    "csch": lambda u: 2 / (u.exp() - (-u).exp()),
    "arccos": lambda u: PI / 2 - u.arcsin(),
    "arccot": lambda u: (1 / u).arctan(),
    "arcsec": lambda u: PI / 2 - (1 / u).arcsin(),
    "arccsc": lambda u: (1 / u).arcsin(),
    "arcsinh": lambda u: (u + (u**2 + 1).sqrt()).log(),
    "arccosh": lambda u: (u + (u + 1).sqrt() * (u - 1).sqrt()).log(),
    "arctanh": lambda u: ((1 + u).log() - (1 - u).log()) / 2,
    "arccoth": lambda u: _RULES["arctanh"](1 / u),
    "arcsech": lambda u: _RULES["arccosh"](1 / u),
    "arccsch": lambda u: _RULES["arcsinh"](1 / u),
    "erfc": lambda u: 1 - erf(u),
    "factorial": lambda u: gamma(u + 1),
    "sgn": lambda u: u / abs(u),
    "heaviside": lambda u: (1 + u / abs(u)) / 2,
    "unit_step": lambda u: (1 + u / abs(u)) / 2,
    "real_nth_root": _real_root,
    "max": _extreme(1),
    "min": _extreme(-1),
    # Sage writes abs(s)^2 as s*conjugate(s).
    "conjugate": lambda u: u if u.is_symbol() else u.conjugate(),
}
_NEED_A_REAL_PARAMETER = {*"abs sgn heaviside unit_step real_nth_root max min conjugate".split()}


def elementary(expr: Expr) -> Expr:
    """Rewrite in ``PRIMITIVES`` as far as possible, keeping the principal branches."""

    def rule(part: Expr) -> Expr:
        if not part.variables():
            exponent = as_rational(part.operands()[1]) if kind(part) == "pow" else None
            return part if exponent is None else principal_power(part.operands()[0], exponent)
        replacement = _RULES.get(kind(part))
        return part if replacement is None else replacement(*part.operands())

    return rewrite(expr, rule)


def is_real_valued(expr: Expr) -> bool:
    """Return whether the form of an expression shows that it is real on the real line."""
    if not expr.variables():
        return not constants.imaginary_sign(expr)
    keeps_real = kind(expr) in ("leaf", "add", "mul", "exp", "sin", "cos", "arctan", "erf", "gamma")
    if kind(expr) == "pow":
        base = expr.operands()[0]
        positive = not base.variables() and is_real_valued(base) and constants.real_sign(base) > 0
        keeps_real = positive or integer_exponent(expr) is not None
    return kind(expr) == "abs" or (keeps_real and all(map(is_real_valued, expr.operands())))


def needs_real_parameter(expr: Expr) -> bool:
    """Return whether the expression holds a function that is holomorphic nowhere."""
    return any(kind(p) in _NEED_A_REAL_PARAMETER and p.variables() for p in subexpressions(expr))

"""Calls in Sage's expressions that are not what their names say, or whose orders we cannot take."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import Any

from sage.symbolic.function import SymbolicFunction
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.limits import check_limit
from ...base.refusals import BadValue
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import as_rational, kind, kinds_in, parts_of, rebuild, subexpressions
from .complex_parts import PARTS
from .piecewise import by_cases

_TAKEN = {*FUNCTIONS, "add", "mul", "pow", "leaf", "tuple", "piecewise", "cases", "conjugate"}
"""The names by which the package tells the parts of an expression apart."""
_ORDERS = {
    "psi": (0, 0, "the order of psi must be an integer that is not negative"),
    "lambert_w": (0, None, "the branch of lambert_w must be an integer"),
    "real_nth_root": (1, 1, "the index of real_nth_root must be a positive integer"),
}
"""For a function of two arguments: which one is an integer, its least value, and the rule in words."""


def check_orders(name: str, arguments: Sequence[Expr]) -> None:
    """Refuse an order that Sage would round, or that has no meaning. A letter is checked at its value."""
    if name not in _ORDERS or len(arguments) != 2:
        return
    position, least, rule = _ORDERS[name]
    if not arguments[position].variables():
        order = as_rational(arguments[position])
        if order is None or not order.is_integer() or (least is not None and order < least):
            raise BadValue(f"{rule}, not {arguments[position]}")


def check_calls(expr: Expr) -> None:
    """Apply :func:`check_orders` to each call."""
    if not kinds_in(expr).isdisjoint(_ORDERS):
        for part in subexpressions(expr):
            check_orders(kind(part), parts_of(part))


def _incomplete_gamma(order: Expr, u: Expr) -> Expr:
    n = as_rational(order)
    if n is None or not n.is_integer() or n < 1:
        raise BadValue(
            "the incomplete gamma function is read only if its first argument is a positive integer"
        )
    check_limit("degree", n, "the order of the incomplete gamma function")
    terms = (u**k * (factorial(int(n) - 1) // factorial(k)) for k in range(int(n)))
    return (-u).exp() * SR(0).add(*terms)


def _within(u: Expr, interval: Any) -> list[Expr]:
    """Return the relations that put a number into one of Sage's intervals."""
    low, high = interval.lower(), interval.upper()
    return [
        u >= low if interval.lower_closed() else u > low,
        u <= high if interval.upper_closed() else u < high,
    ]


def from_sage(expr: Expr) -> Expr:
    """Convert Sage's ``piecewise``, ``cases`` and incomplete ``gamma``, wherever they stand."""
    name, operands = kind(expr), parts_of(expr)
    if name in _TAKEN and isinstance(expr.operator(), SymbolicFunction):
        raise BadValue(
            f"a function of your own is called {name}, which is the name of one of Sage's; "
            "use Sage's, or rename yours"
        )
    if name == "piecewise":
        u = operands[1]
        return by_cases(
            [
                (_within(u, part), from_sage(SR(value)))
                for domain, value in expr.items()
                for part in domain
            ]
        )
    if name == "cases":
        pairs = (case.operands() for case in operands[0].operands())
        return by_cases([([relation], from_sage(value)) for relation, value in pairs])
    if name in ("leaf", "tuple"):
        return expr
    converted = [from_sage(operand) for operand in operands]
    if name == "gamma" and len(operands) == 2:
        return _incomplete_gamma(*converted)
    if name in PARTS and expr.variables():
        return PARTS[name](*converted)
    is_new = any(new is not old for new, old in zip(converted, operands, strict=True))
    return rebuild(expr, converted) if is_new else expr

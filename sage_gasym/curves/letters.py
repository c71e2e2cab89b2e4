"""The symbols that stand for the free constants of a curve, and the user's names for them."""

from __future__ import annotations

import re
from collections.abc import Mapping

from sage.symbolic.ring import SR

from ..base.aliases import Expr
from ..expressions.trees import name_of, rewrite

_CONSTANT = "gasym_constant_"


def natural_order(name: str) -> tuple[list[int | str], str]:
    """Sort alphabetically, but ``x2`` before ``x10``."""
    parts = re.split(r"([0-9]{1,9})", name.lower())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)], name


def constant_symbol(name: str) -> Expr:
    """Return the symbol for a free constant, on which Sage's assumptions have no hold."""
    return SR.symbol(_CONSTANT + name)


def constant_name(symbol: Expr) -> str | None:
    """Undo :func:`constant_symbol`."""
    name = name_of(symbol)
    return name.removeprefix(_CONSTANT) if name.startswith(_CONSTANT) else None


def by_name(rules: Mapping[str, Expr], expr: Expr) -> Expr:
    """Replace the symbols of these names, whatever domain the user gave them."""
    return rewrite(expr, lambda part: rules.get(name_of(part), part) if part.is_symbol() else part)


def as_constants(expr: Expr) -> Expr:
    """Take each letter of an expression for a constant."""
    return expr.subs({v: constant_symbol(constant_name(v) or name_of(v)) for v in expr.variables()})


def in_own_letters(expr: Expr) -> Expr:
    """Undo :func:`as_constants`."""
    return expr.subs({v: SR.symbol(n) for v in expr.variables() if (n := constant_name(v))})

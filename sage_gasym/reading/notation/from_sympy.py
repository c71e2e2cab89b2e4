"""SymPy's expressions as Sage's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from .numbers import exact_number
from .piecewise import NOWHERE, by_cases


def _has(item: Any, kinds: Any) -> bool:
    return isinstance(item, kinds) or any(_has(part, kinds) for part in item.args)


def from_sympy(item: Any) -> Expr:
    """Convert an expression, an equation or a polynomial."""
    import sympy

    item = item.as_expr() if isinstance(item, sympy.Poly) else item
    if not _has(item, (sympy.Float, sympy.Piecewise)):
        return SR(item._sage_())
    # Sage would compute with the floats, and fail on 1.0**x.
    floats = {f: sympy.Rational(str(exact_number(f._sage_()))) for f in item.atoms(sympy.Float)}
    item = item.xreplace(floats)
    cases: dict[Expr, Expr] = {}
    for part in sympy.preorder_traversal(item):
        if isinstance(part, sympy.Piecewise) and item.has(part):
            mask = sympy.Symbol(f"gasym_case{len(cases)}")
            item, cases[mask._sage_()] = item.xreplace({part: mask}), _piecewise(part)
    converted = SR(item._sage_())
    return converted.subs(cases) if cases else converted


def _piecewise(function: Any) -> Expr:
    import sympy

    cases: list[tuple[Sequence[Expr], Expr]] = []
    for value, condition in function.args:
        # The variable is real.
        condition = condition.replace(sympy.im, lambda u: 0 if u.is_Symbol else sympy.im(u))
        for option in sympy.Or.make_args(sympy.to_dnf(condition)):
            relations = [] if option is sympy.true else sympy.And.make_args(option)
            if option is not sympy.false:
                cases.append(
                    (
                        [*map(from_sympy, relations)],
                        NOWHERE if value is sympy.nan else from_sympy(value),
                    )
                )
    return by_cases(cases)

"""SymPy's expressions as Sage's."""

from __future__ import annotations

from typing import Any

from sage.functions.gamma import gamma
from sage.functions.generalized import heaviside
from sage.functions.log import lambert_w
from sage.symbolic.function_factory import function
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import BadType
from ...expressions.trees import applied, power
from .functions import CALLABLE, SPELLINGS
from .numbers import exact_number
from .piecewise import NOWHERE, RELATIONS, by_cases


def from_sympy(item: Any) -> Expr:
    """Convert an expression, a relation or a polynomial. SymPy's own conversion drops some arguments."""
    import sympy

    if isinstance(item, sympy.Poly):
        return from_sympy(item.as_expr())
    if isinstance(item, sympy.Float):  # Sage would compute with it, and fail on 1.0**x.
        return SR(exact_number(item._sage_()))
    if isinstance(item, sympy.Piecewise):
        values = [NOWHERE if v is sympy.nan else from_sympy(v) for v, _ in item.args]
        pairs = zip(item.args, values, strict=True)
        return by_cases([(some, v) for (_, c), v in pairs for some in alternatives_of(c)])
    if item.is_Relational:
        return RELATIONS[item.rel_op.replace("==", "=")](*map(from_sympy, item.args))
    if item.is_Add:
        return SR(0).add(*map(from_sympy, item.args))
    if item.is_Mul:
        return SR(1).mul(*map(from_sympy, item.args))
    if item.is_Pow:
        return power(*map(from_sympy, item.args))
    if isinstance(item, sympy.Function | sympy.Max | sympy.Min):
        return _call(item)
    return SR(item._sage_())


def _call(call: Any) -> Expr:
    import sympy

    arguments = [*map(from_sympy, call.args)]
    if isinstance(call, sympy.Heaviside) and call.args[1:] == (sympy.nan,):
        return heaviside(arguments[0])
    if isinstance(call, sympy.LambertW):
        return lambert_w(*reversed(arguments))
    if isinstance(call, sympy.uppergamma):
        return gamma(*arguments)
    if isinstance(call, sympy.core.function.AppliedUndef):  # Sage would take its own of that name.
        return function(call.name)(*arguments)
    if (name := SPELLINGS.get(type(call).__name__)) is not None:
        if name in ("max", "min") or len(arguments) in CALLABLE[name].arguments:
            return applied(name, CALLABLE[name].build, arguments)
    masks = sympy.symbols(f"gasym_argument:{len(arguments)}")
    converted = SR(call.func(*masks)._sage_())
    if len(converted.variables()) != len(arguments):
        raise BadType(f"Sage has no function for SymPy's {call}; write it in other functions")
    return converted.subs({mask._sage_(): u for mask, u in zip(masks, arguments, strict=True)})


def alternatives_of(condition: Any) -> list[list[Expr]]:
    """Return lists of relations, such that a condition says that all those of one list hold."""
    import sympy

    # The variable is real.
    condition = condition.replace(sympy.im, lambda u: 0 if u.is_Symbol else sympy.im(u))
    return [
        [] if option is sympy.true else [*map(from_sympy, sympy.And.make_args(option))]
        for option in sympy.Or.make_args(sympy.to_dnf(condition))
        if option is not sympy.false
    ]

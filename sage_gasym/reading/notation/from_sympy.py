"""SymPy's expressions as Sage's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.functions.gamma import gamma
from sage.functions.generalized import heaviside, unit_step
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
        return _piecewise(item)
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
    if isinstance(call, sympy.Heaviside):  # Its second argument is its value at 0.
        return unit_step(arguments[0]) if call.args[1:] == (1,) else heaviside(arguments[0])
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

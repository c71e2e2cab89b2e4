r"""
Derivatives in the form whose zeros are easiest to find.

If `a^2 - b^2` is constant, the derivative of `\log(a + b)` is `a'/b`. The chain rule would leave `a + b` above and
below, where the root in `b` keeps it from cancelling. This is how the inverse hyperbolic functions are written.
"""

from __future__ import annotations

from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...curves.transcendental import PARAMETER
from ...expressions.caches import remembered
from ...expressions.calculus import derivative_of
from ...expressions.trees import kind, parts_of, rewrite
from ...univariate.expansion.elementary import as_hyperbolic_sum


class _LogarithmOfSum(BuiltinFunction):
    """``log(a + b)`` as a function of both, with partial derivatives that add up to ``a'/b``."""

    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "gasym_logarithm_of_sum", nargs=2)

    def _derivative_(self, a: Expr, b: Expr, diff_param: int) -> Expr:
        return SR(0) if diff_param else 1 / b


_logarithm_of_sum = _LogarithmOfSum()


def _marked(part: Expr) -> Expr:
    total = as_hyperbolic_sum(parts_of(part)[0]) if kind(part) == "log" else None
    return part if total is None else _logarithm_of_sum(total.a, total.b)


def _unmarked(part: Expr) -> Expr:
    return SR(0).add(*parts_of(part)).log() if kind(part) == _logarithm_of_sum.name() else part


@remembered
def slope_of(function: Expr) -> Expr:
    """Differentiate a function of the parameter."""
    marked = rewrite(function, _marked)
    slope = derivative_of(marked, PARAMETER)
    return slope if marked is function else rewrite(slope, _unmarked)

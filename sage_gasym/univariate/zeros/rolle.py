"""
A simpler function, of which a zero lies between any two of a given one.

Write the function as a polynomial in its outermost logarithm, angle, exponential or root. Divide it by its leading
coefficient for the first two, and by its last for the others, and differentiate: the degree falls. By Rolle's
theorem the quotient is monotone wherever neither the divisor nor the result vanishes. Repeating this ends
at a polynomial, for every function without waves (Strzeboński, 2012).
"""

from __future__ import annotations

from typing import NamedTuple

from ...base.aliases import Expr
from ...coefficients.symbolic.kernels import kernels_of
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import derivative_of
from ...expressions.trees import kind, parts_of

_WITH_SIMPLER_SLOPE = "log", "arctan", "arcsin"
_WITH_SIMPLER_RATE = "exp", "pow", "odd_root"


class RolleStep(NamedTuple):
    """A divisor, and a function that vanishes wherever the derivative of the quotient does."""

    divisor: Expr
    slope: Expr


def _height(expr: Expr) -> int:
    return max(map(_height, parts_of(expr)), default=0) + 1


def rolle_step(factor: Expr) -> RolleStep | None:
    """Take one step from a polynomial in kernels, if its outermost one allows that."""
    kernels = kernels_of(factor)
    top = kernels.numerator
    pairs = zip(kernels.ring.gens(), kernels.kernels, strict=False)
    own = [(v, k) for v, k in pairs if top.degree(v) > 0 and varies(k) and not k.is_symbol()]
    if not own:
        return None
    v, kernel = max(own, key=lambda pair: _height(pair[1]))
    if kind(kernel) not in (*_WITH_SIMPLER_SLOPE, *_WITH_SIMPLER_RATE):
        return None
    powers = [j for j in range(top.degree(v) + 1) if top.coefficient({v: j})]
    j = powers[-1] if kind(kernel) in _WITH_SIMPLER_SLOPE else powers[0]
    part = top.coefficient({v: j}) * (1 if kind(kernel) in _WITH_SIMPLER_SLOPE else v**j)
    divisor, whole = kernels.expression(part), kernels.expression(top)
    slope = derivative_of(whole, PARAMETER) * divisor - whole * derivative_of(divisor, PARAMETER)
    return RolleStep(divisor, slope)

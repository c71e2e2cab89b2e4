"""A sum over its largest exponential. That has the same signs, and varies far less."""

from __future__ import annotations

from functools import cache

from sage.rings.complex_arb import ComplexBallField
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational
from ...coefficients.symbolic.enclosures import (
    evaluator,
)
from ...coefficients.symbolic.letters import varies
from ...curves.transcendental import PARAMETER
from ...expressions.trees import (
    Same,
    integer_exponent,
    kind,
    name_of,
    parts_of,
    summands,
)


def _split_exponential(term: Expr) -> tuple[Expr, Expr]:
    """Write a product as ``c*exp(u)``."""
    name, operands = kind(term), parts_of(term)
    if name == "mul":
        factors, exponents = zip(*map(_split_exponential, operands), strict=True)
        return SR(1).mul(*factors), SR(0).add(*exponents)
    if name == "exp":
        return SR(1), operands[0]
    if name == "pow" and varies(operands[1]):
        return SR(1), operands[1] * operands[0].log()
    if (n := integer_exponent(term)) is not None:
        factor, exponent = _split_exponential(operands[0])
        return factor**n, n * exponent
    return term, SR(0)


class Levelled:
    """The quotients of a sum by each of its exponentials."""

    def __init__(self, function: Expr) -> None:
        self._function = function
        self._terms = [*map(_split_exponential, summands(function))]
        self._exponents = [key.expr for key in dict.fromkeys(Same(u) for _, u in self._terms)]
        self._quotient = cache(self._new_quotient)

    def _new_quotient(self, k: int) -> Expr:
        return SR(0).add(*(c * (u - self._exponents[k]).expand().exp() for c, u in self._terms))

    def near(self, x: Rational) -> Expr:
        """Return the quotient that suits a point."""
        if len(self._exponents) < 2:
            return self._function
        at = {name_of(PARAMETER): ComplexBallField(64)(x)}
        sizes = [evaluator(u, 64)(at).real().squash() for u in self._exponents]
        return self._quotient(max(range(len(sizes)), key=sizes.__getitem__))

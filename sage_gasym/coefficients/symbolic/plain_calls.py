"""
One form for the calls in a real function, whatever Sage did to their signs and factors.

The form is equal to the function around one point. It lets ``log(sqrt(x^2 + 1) - x)`` cancel against
``log(sqrt(x^2 + 1) + x)``, and ``arctan(1 - x)`` against ``arctan(x - 1)``, from the innermost call outwards.
"""

from __future__ import annotations

from sage.arith.misc import gcd
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr
from ...expressions.catalogue import ODD
from ...expressions.trees import (
    HALF,
    as_rational,
    integer_exponent,
    kind,
    kinds_in,
    length,
    name_of,
    parts_of,
    power,
    rebuild,
    rewrite,
    split_rational,
    summands,
    symbols_in,
)
from .enclosures import evaluator
from .kernels import irreducible_factors, kernels_of

_PLAIN = {"leaf", "add", "mul", "pow", "exp", "log"}


class _Around:
    """The rules, for the points of a real ball."""

    def __init__(self, variable: Expr, ball: Ball) -> None:
        self._at, self._bits = {name_of(variable): ball}, ball.parent().precision()

    def _sign(self, u: Expr) -> int:
        """Return 0 unless it is seen to be real, and not to vanish."""
        value = evaluator(u, self._bits)(self._at)
        return int(value.real() > 0) - int(value.real() < 0) if value.imag().is_zero() else 0

    def _factors(self, u: Expr) -> list[tuple[Expr, int]] | None:
        """Write the absolute value as a product of powers of a rational, and of positive irreducible functions."""
        kernels = kernels_of(u)
        top, bottom = kernels.numerator, kernels.denominator
        unit, factors = abs(top.lc() / bottom.lc()), []
        for f, e in (*kernels.factors, *((f, -e) for f, e in irreducible_factors(bottom))):
            primitive = f / abs(gcd(f.coefficients()))
            unit /= abs(primitive.lc()) ** e
            if not (sign := self._sign(factor := kernels.expression(primitive))):
                return None
            factors.append((sign * factor, e))
        return [(SR(unit), 1), *factors]

    def _conjugate(self, u: Expr) -> Expr | None:
        """Return ``|a - b|`` if ``u`` is ``a + b`` with terms of opposite signs, and ``b`` has its outermost root."""
        kernels = kernels_of(u)
        roots = [
            (v, k)
            for v, k in zip(kernels.ring.gens(), kernels.kernels, strict=False)
            if kind(k) == "pow" and as_rational(parts_of(k)[1]) == HALF and symbols_in(k)
        ]
        if not roots:
            return None
        v, _ = max(roots, key=lambda pair: length(pair[1]))
        top = kernels.numerator
        if top.degree(v) != 1 or not kernels.denominator.is_one():
            return None
        a, b = (
            kernels.expression(top.coefficient({v: 0})),
            kernels.expression(v * top.coefficient({v: 1})),
        )
        return self._sign(a) * (a - b) if self._sign(a) * self._sign(b) < 0 else None

    def _logarithm(self, u: Expr, depth: int = 2) -> Expr:
        total = SR(0)
        for f, e in self._factors(u) or [(u, 1)]:
            if depth and (other := self._conjugate(f)) is not None:
                total += e * (self._logarithm((f * other).expand(), depth - 1) - other.log())
            elif kind(f) == "pow" and symbols_in(parts_of(f)[1]) and self._sign(parts_of(f)[0]) > 0:
                total += e * parts_of(f)[1] * self._logarithm(parts_of(f)[0], depth)
            else:
                total += e * (parts_of(f)[0] if kind(f) == "exp" else f.log())
        return total

    def _exponential(self, u: Expr) -> Expr:
        """Sage writes some of these as powers, and does not relate those whose exponents differ in sign."""
        if (sign := self._sign(u)) and (factors := self._factors(u)):
            u = SR(sign).mul(*(f**e for f, e in factors))
        terms = map(split_rational, summands(u.expand()))
        return SR(1).mul(*((abs(r) * rest).exp() ** r.sign() for r, rest in terms))

    def _constant(self, part: Expr) -> Expr:
        """Take a root of a fraction, or a logarithm of a product, apart."""
        name, operands = kind(part), parts_of(part)
        if name == "pow" and (r := as_rational(operands[0])) and r > 0:
            return SR(r.numerator()) ** operands[1] / SR(r.denominator()) ** operands[1]
        is_plain = name == "log" and kinds_in(part) <= _PLAIN and self._sign(operands[0]) > 0
        return self._logarithm(operands[0]) if is_plain else part

    def rule(self, part: Expr) -> Expr:
        """Rewrite one call."""
        name, operands = kind(part), parts_of(part)
        if not symbols_in(part):
            return self._constant(part)
        if name == "odd_root" and (sign := self._sign(operands[1])):
            return sign * rewrite(power(sign * operands[1], 1 / operands[0]), self.rule)
        is_root = name == "pow" and integer_exponent(part) is None
        if not (is_root or name in ("exp", "log", "sin", "cos", *ODD)):
            return part
        if name == "exp":
            return self._exponential(operands[0])
        if not (sign := self._sign(operands[0])) or not (factors := self._factors(operands[0])):
            return part
        if name == "log":
            return self._logarithm(operands[0]) if sign > 0 else part
        if is_root and sign < 0:
            return part
        if is_root and symbols_in(operands[1]):
            return self._exponential(operands[1] * self._logarithm(operands[0]))
        if is_root:
            return SR(1).mul(*(self._constant(power(f, e * operands[1])) for f, e in factors))
        size = SR(1).mul(*(f**e for f, e in factors))
        return rebuild(part, [size]) * (1 if name == "cos" else sign)


def in_plain_calls(function: Expr, variable: Expr, ball: Ball) -> Expr:
    """Return a function that is equal to this one on a ball."""
    return rewrite(function, _Around(variable, ball).rule)

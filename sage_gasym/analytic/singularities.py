"""
The finite values of the parameter at which a curve may be unbounded.

They are the complex zeros of denominators, and the real zeros of the arguments of logarithms. The
list may hold too many, since each is expanded afterwards, but whatever it may lack is noted.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import product
from math import ceil
from typing import Any

from sage.arith.misc import gcd
from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..aliases import Expr
from ..coefficients import constants
from ..coefficients.enclosures import enclose, evaluator, is_finite
from ..coefficients.kernels import Kernels
from ..coefficients.radicals import principal_power
from ..curves.transcendental import PARAMETER, TranscendentalCurve
from ..expressions import Same, as_rational, kind, length, rewrite, split_rational, subexpressions
from ..refusals import Undecided
from .elementary import PI, PRIMITIVES, I, elementary, is_real_valued, needs_real_parameter
from .isolation import Isolation


def _as_constant(root: Any) -> Expr:
    """Return an algebraic number in radicals if they are short."""
    if root.degree() <= 2 or root.minpoly().number_of_terms() == 2:
        with suppress(TypeError, ValueError, RuntimeError):
            if not (radical := SR(root.radical_expression())).is_numeric() or root.degree() <= 2:
                return radical
    return SR(root)


def _roots(coefficients: Sequence[Expr]) -> list[Expr] | None:
    """Return the roots of a polynomial in closed form, if there is one."""
    coefficients = [SR(0) if constants.is_zero(c) else c for c in coefficients]
    while coefficients and coefficients[-1].is_trivial_zero():
        coefficients.pop()
    if not coefficients:
        raise Undecided("it vanishes on a whole region")
    n = len(coefficients) - 1
    if n == 2:
        c, b, a = coefficients
        root = principal_power(constants.simplified(b**2 - 4 * a * c), QQ(1) / 2)
        return [(root - b) / (2 * a), (-root - b) / (2 * a)]
    if all(c.is_trivial_zero() for c in coefficients[1:-1]):
        power = -coefficients[0] / coefficients[-1]
        if n < 3 or constants.algebraic_value(power) is None:
            return [
                principal_power(power, QQ(1) / n) * (2 * PI * I * k / n).exp() for k in range(n)
            ]
    numbers = [constants.algebraic_value(c) for c in coefficients]
    if any(number is None for number in numbers):
        return None
    return [_as_constant(r) for r in QQbar["z"](numbers).roots(multiplicities=False)]


def _logarithm(value: Expr) -> Expr:
    """Return a logarithm, with its angle written out where that is a rational multiple of pi."""
    number = constants.algebraic_value(value)
    turns = None if number is None else QQbar(number).rational_argument()
    if turns is None:
        return value.log()
    return _as_constant(abs(QQbar(number))).log() + 2 * PI * I * turns


def _replace(old: Same, new: Expr, part: Expr) -> Expr:
    return new if Same(part) == old else part


class Singularities:
    """The search, and what it found."""

    def __init__(self, curve: TranscendentalCurve, radius: Any) -> None:
        self._show, self._radius = curve.show, radius
        formulas = [elementary(f) for f in curve.functions]
        only_real = any(map(needs_real_parameter, curve.functions))
        self._solved: set[tuple[Same, bool]] = set()
        self.is_limited = False
        """Whether there may be more beyond the radius."""
        self.problems: list[tuple[Any, str]] = []
        found = []
        for part in dict.fromkeys(Same(p) for f in formulas for p in subexpressions(f)):
            if part.expr.variables():
                try:
                    self._only_real = only_real or kind(part.expr) in ("log", "arctan")
                    points = self._of(part.expr)
                    found += [
                        p for p in points if not (self._only_real and constants.imaginary_sign(p))
                    ]
                except Undecided as reason:
                    self._note(
                        None, f"the poles of {self._show(part.expr)} were not found: {reason}"
                    )
        self.points = _distinct([constants.simplified(point) for point in found])

    def _note(self, value: Any, reason: str) -> None:
        if all(reason != known for _, known in self.problems):
            self.problems.append((value, reason))

    def is_within(self, point: Expr) -> bool:
        """Return whether a point lies in the disc; one on its edge does."""
        return not abs(enclose(point, 256)) > self._radius

    def _of(self, part: Expr) -> list[Expr]:
        name, operands = kind(part), part.operands()
        if name not in PRIMITIVES:
            raise Undecided(f"the function {name} is not supported")
        if name == "log" or (name == "pow" and not (as_rational(operands[1]) or 0) > 0):
            return self._zeros(operands[0])
        if name == "arctan" and not is_real_valued(operands[0]):
            return self._zeros(operands[0] - I) + self._zeros(operands[0] + I)
        if name == "gamma":
            return self._progression(operands[0], SR(0), SR(-1), both_ways=False)
        return self._zeros(operands[0] - 1) if name == "zeta" else []

    def _zeros(self, function: Expr) -> list[Expr]:
        if not function.variables() or (Same(function), self._only_real) in self._solved:
            return []
        self._solved.add((Same(function), self._only_real))
        bars = [p for p in subexpressions(function) if kind(p) == "abs" and p.variables()]
        if bars:
            bar, inner = Same(bars[-1]), bars[-1].operands()[0]
            cases = [rewrite(function, partial(_replace, bar, u)) for u in (inner, -inner)]
            if any(case.is_trivial_zero() for case in cases):
                raise Undecided("it vanishes on a whole interval")
            return [zero for case in cases for zero in self._zeros(case)]
        if constants.cancels(function):
            raise Undecided("it vanishes on a whole region")
        kernels = Kernels(function)
        return [
            zero
            for f, _ in kernels.factors(kernels.numerator)
            for zero in self._of_factor(kernels, f)
        ]

    def _of_factor(self, kernels: Kernels, factor: Any) -> list[Expr]:
        pairs = zip(kernels.ring.gens(), kernels.kernels, strict=False)
        varying = [(v, k) for v, k in pairs if factor.degree(v) and k.variables()]
        function = kernels.expression(factor)
        zeros: list[Expr] | None = None if varying else []
        if len(varying) == 1:
            ((v, kernel),) = varying
            coefficients = [factor.coefficient({v: j}) for j in range(factor.degree(v) + 1)]
            if (values := _roots([kernels.expression(c) for c in coefficients])) is not None:
                zeros = [
                    z for value in values for z in self._where(kernel, constants.simplified(value))
                ]
        elif radicals := [
            (v, k) for v, k in varying if kind(k) == "pow" and as_rational(k.operands()[1])
        ]:
            zeros = self._of_norm(kernels, factor, *max(radicals, key=lambda pair: length(pair[1])))
        elif varying and all(kind(k) in ("sin", "cos") for _, k in varying):
            zeros = self._of_waves(function, [k for _, k in varying])
        return self._isolate(function) if zeros is None else zeros

    def _of_norm(self, kernels: Kernels, factor: Any, v: Any, radical: Expr) -> list[Expr]:
        """Get rid of a root by multiplying all its conjugates."""
        base, exponent = radical.operands()
        n = int(1 / exponent)
        ring = PolynomialRing(QQ, [*kernels.ring.variable_names(), "b"])
        norm = ring(factor).resultant(ring(v) ** n - ring("b"), ring(v))
        parts = (
            kernels.ring(norm.coefficient({ring("b"): j}))
            for j in range(norm.degree(ring("b")) + 1)
        )
        return self._zeros(
            SR(0).add(*(kernels.expression(p) * base**j for j, p in enumerate(parts)))
        )

    def _of_waves(self, function: Expr, waves: list[Expr]) -> list[Expr] | None:
        """Solve a trigonometric polynomial whose zeros are rational multiples of pi."""
        multiples, angles = zip(*(split_rational(w.operands()[0]) for w in waves), strict=True)
        if len({Same(angle) for angle in angles}) > 1:
            return None
        unit, z = gcd(multiples), SR.symbol("gasym_z")
        rules = {}
        for wave, k in zip(waves, multiples, strict=True):
            up, down = z ** (k / unit), z ** (-k / unit)
            rules[wave] = (up + down) / 2 if kind(wave) == "cos" else (up - down) / (2 * I)
        highest = max(abs(k) / unit for k in multiples) * 64
        laurent = {e: c for c, e in (function.subs(rules) * z**highest).expand().coefficients(z)}
        numbers = [
            constants.algebraic_value(laurent.get(e, SR(0)))
            for e in range(int(min(laurent, default=0)), int(max(laurent, default=0)) + 1)
        ]
        if any(number is None for number in numbers) or not any(numbers):
            return None
        roots = QQbar["z"](numbers).roots(multiplicities=False)
        if any(root.multiplicative_order() is Infinity for root in roots):
            return None
        turns = [2 * PI * root.rational_argument() for root in roots]
        return [
            zero for turn in turns for zero in self._progression(unit * angles[0], turn, 2 * PI)
        ]

    def _where(self, kernel: Expr, value: Expr) -> list[Expr]:
        """Solve ``kernel == value``."""
        name, operands, vanishes = kind(kernel), kernel.operands(), constants.is_zero(value)
        if kernel.is_symbol():
            return [value]
        u = operands[0]
        if vanishes and name in ("exp", "gamma", "pow"):
            return self._zeros(u) if name == "pow" else []
        if name == "pow" and (exponent := as_rational(operands[1])) is not None:
            return self._zeros(u - value ** (1 / exponent))
        if name == "exp" or (name == "pow" and not u.variables()):
            rate, u = (SR(1), u) if name == "exp" else (u.log(), operands[1])
            return self._progression(u, _logarithm(value) / rate, 2 * PI * I / rate)
        if name in ("sin", "cos"):
            first = value.arcsin() if name == "sin" else value.arccos()
            second = PI - first if name == "sin" else -first
            return self._progression(u, first, 2 * PI) + self._progression(u, second, 2 * PI)
        if name in ("log", "arcsin"):
            return self._zeros(u - (value.exp() if name == "log" else value.sin()))
        if name == "arctan":
            return self._zeros(u * value.cos() - value.sin())
        return self._isolate(kernel - value)

    def _progression(self, u: Expr, first: Expr, step: Expr, both_ways: bool = True) -> list[Expr]:
        """Solve ``u == first + j*step`` in the disc, for all integers ``j``, or all from 0 on."""
        if self._only_real and is_real_valued(u):
            if constants.imaginary_sign(step):  # at most one term is real
                j = -(enclose(first, 128).imag() / enclose(step, 128).imag()).mid().round()
                return self._zeros(u - first - j * step)
            if constants.imaginary_sign(first):
                return []
        self.is_limited = True
        field, value = ComplexBallField(53), evaluator(u, 53)
        offsets = [self._radius * QQ((k, 8)) for k in range(-7, 8, 2)]
        balls = [
            value({str(PARAMETER): field(*z).add_error(self._radius / 8)})
            for z in product(offsets, repeat=2)
        ]
        reach = float("inf")
        if all(map(is_finite, balls)):
            start, stride = enclose(first, 53), enclose(step, 53)
            reach = max(float(abs((ball - start) / stride).upper()) for ball in balls)
        if reach > 10 * self._radius + 100:
            reach = 5
            reason = (
                f"where {self._show(u)} is large, poles may crowd; only the first were examined"
            )
            self._note(None, reason)
        indices = range(-ceil(reach) * both_ways, ceil(reach) + 1)
        return [z for j in indices for z in self._zeros(u - first - j * step) if self.is_within(z)]

    def _isolate(self, function: Expr) -> list[Expr]:
        self.is_limited = True
        isolation = Isolation(function, PARAMETER, float(self._radius))
        if isolation.failures:
            z = min(isolation.failures, key=abs)
            place = f"{round(z.real, 4) + 0:g}" + (
                f" {'-+'[z.imag > 0]} {abs(z.imag):.4f}*I" if abs(z.imag) > 1e-4 else ""
            )
            self._note(
                None, f"the zeros of {self._show(function)} were not all isolated, as near {place}"
            )
        return [zero for zero in isolation.zeros if self.is_within(zero)]


def _distinct(points: Sequence[Expr]) -> list[Expr]:
    """Drop repeats, keeping the shortest form, and sort by real and imaginary part."""
    kept: list[tuple[complex, Expr]] = []
    for point in sorted(points, key=length):
        z = complex(enclose(point, 128).mid())
        with suppress(Undecided):
            if any(
                abs(z - w) <= 1e-9 * (1 + abs(z)) and constants.is_zero(point - p) for w, p in kept
            ):
                continue
        kept.append((z, point))
    return [point for _, point in sorted(kept, key=lambda pair: (pair[0].real, pair[0].imag))]

"""
Solving an equation in closed form, as far as that goes.

The solutions may be too many, since each is examined afterwards. What has no closed form is handed back.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from functools import partial
from math import comb, prod
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Polynomial, Rational
from ...base.refusals import NO_VALUE, Undecided
from ...base.steps import spend
from ...coefficients.algebraic.sage_numbers import algebraic_roots, modulus_at, turns_of_roots
from ...coefficients.algebraic.surds import as_formula
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.identities import cancels
from ...coefficients.symbolic.kernels import Kernels, kernels_of
from ...coefficients.symbolic.letters import NeedsValue, varies
from ...coefficients.symbolic.radicals import principal_power
from ...coefficients.symbolic.sealed import sealed_number
from ...coefficients.symbolic.shortening import simplified
from ...expressions.catalogue import FUNCTIONS, ArithmeticProgression, operands_of
from ...expressions.trees import (
    PI,
    I,
    Same,
    as_rational,
    kind,
    length,
    parts_of,
    rewrite,
    split_rational,
    subexpressions,
    symbols_in,
)
from ..expansion.elementary import as_hyperbolic_sum, is_never_zero, is_real_valued
from ..expansion.transseries import REAL
from ..expansion.values import axis_of, logarithm_of

_HIGH_DEGREE = 16
_HIGHEST_NORM, _MOST_MIXED_TERMS = 48, 6
_MOST_WAVE_ZEROS = 64
_SMALL_MATRIX = 5


class Where(Enum):
    """Which solutions are wanted."""

    COMPLEX = "all"
    REAL = "the real ones"
    DOMAIN = "the real ones at which each part is real"


class Progression(NamedTuple):
    """The solutions of ``u == first + k*step``."""

    u: Expr
    values: ArithmeticProgression
    where: Where


def _roots(coefficients: Sequence[Expr], only_real: bool) -> Iterable[Expr] | None:
    """Return the roots of a polynomial in closed form, if there is one."""
    coefficients = [SR(0) if constants.is_always_zero(c) else c for c in coefficients]
    while coefficients and constants.is_zero(coefficients[-1]):
        coefficients.pop()
    if not coefficients:
        raise Undecided("it vanishes on a whole region")
    n = len(coefficients) - 1
    if n == 2:
        c, b, a = coefficients
        root = principal_power(simplified(b**2 - 4 * a * c), QQ(1) / 2)
        return [(root - b) / (2 * a), (-root - b) / (2 * a)]
    if all(c.is_trivial_zero() for c in coefficients[1:-1]):
        power = -coefficients[0] / coefficients[-1]
        if only_real and n > 2 and symbols_in(power):
            sign = constants.real_sign(power)
            root = sign * principal_power(sign * power, QQ(1) / n)
            return [root] if n % 2 else [root, -root] if sign >= 0 else []
        if n < 2:
            return [power] if n else []
        if constants.algebraic_value(power) is None:
            return [
                principal_power(power, QQ(1) / n) * (2 * PI * I * k / n).exp() for k in range(n)
            ]
    numbers = [constants.algebraic_value(c) for c in coefficients]
    if any(number is None for number in numbers):
        return None
    if n > _HIGH_DEGREE and all(number in QQ for number in numbers):
        # Sage computes with these far faster than with their values in QQbar.
        if order := QQ["z"](numbers).monic().is_cyclotomic(certificate=True):
            turns = (
                QQ((k, order)) for k in range(-order // 2, order // 2 + 1) if gcd(k, order) == 1
            )
            # The roots come one by one, since the steps may run out long before the last.
            return ((2 * PI * I * turn).exp() for turn in turns if not only_real)
    spend(20 * n**2)
    roots = algebraic_roots(numbers)
    return [as_formula(r, sealed_number) for r in roots if not only_real or r.imag().is_zero()]


def _logarithm(value: Expr) -> Expr:
    """Return a logarithm, with its angle written out where that is a rational multiple of pi."""
    if symbols_in(value) and axis_of(value) == REAL:
        sign = constants.real_sign(value)
        return logarithm_of(sign * value) + (PI * I if sign < 0 else 0)
    number = constants.algebraic_value(value)
    turns = None if number is None else QQbar(number).rational_argument()
    if turns is None:
        return value.log()
    return as_formula(modulus_at(QQbar(number), turns), sealed_number).log() + 2 * PI * I * turns


def _may_be_principal(value: Expr, exponent: Rational) -> bool:
    """A principal root lies in a sector about the positive axis, within the right half-plane."""
    if symbols_in(value):
        return constants.real_sign(value) >= 0
    ball = enclose(value, 64)
    return not abs(ball.arg()) > ball.real().parent().pi() * exponent


def _replace(old: Same, new: Expr, part: Expr) -> Expr:
    return new if Same(part) == old else part


class Solutions:
    """The zeros of some functions of ``PARAMETER``."""

    def __init__(self, where: Where) -> None:
        self.where = where
        self.points: list[Expr] = []
        self.progressions: list[Progression] = []
        self.unsolved: list[Expr] = []
        """Irreducible functions whose zeros must be isolated."""
        self._solved: set[Same] = set()

    def is_real(self, part: Expr) -> bool:
        """Return whether a part is real at the solutions that are wanted."""
        return self.where is Where.DOMAIN or (self.where is Where.REAL and is_real_valued(part))

    def add(self, function: Expr) -> Solutions:
        """Add the zeros of a function."""
        if not varies(function) or Same(function) in self._solved:
            return self
        self._solved.add(Same(function))
        if self.where is Where.DOMAIN and is_never_zero(function):
            return self
        bars = [p for p in subexpressions(function) if kind(p) == "abs" and varies(p)]
        if function.is_symbol():
            self.points.append(SR.zero())
        elif bars:
            bar, inner = Same(bars[-1]), parts_of(bars[-1])[0]
            for u in inner, -inner:
                try:
                    case = rewrite(function, partial(_replace, bar, u))
                except NO_VALUE:  # The function has no value on that side.
                    case = SR(0)
                if case.is_trivial_zero() and self.where is not Where.DOMAIN:
                    raise Undecided("it vanishes on a whole interval")
                self.add(inner if case.is_trivial_zero() else case)
        elif not cancels(function):
            kernels = self._kernels(function)
            for factor, _ in kernels.factors:
                self._of_factor(kernels, factor)
        elif self.where is not Where.DOMAIN:
            raise Undecided("it vanishes on a whole region")
        return self

    def _kernels(self, function: Expr) -> Kernels:
        """Take ``exp(147*x/50)`` itself for a kernel, instead of ``exp(x/50)``."""
        kernels = kernels_of(function)
        strides = {
            Same(k): n
            for k, n in zip(kernels.kernels, kernels.strides(), strict=False)
            if n > 2 and kind(k) == "exp" and varies(k)
        }
        return kernels.numerator_in(strides) if strides else kernels

    def add_progression(self, u: Expr, values: ArithmeticProgression) -> None:
        """Add the solutions of ``u == first + k*step``."""
        first, step = values
        if not varies(u) or not varies(u.expand()):
            return
        if self.is_real(u) and constants.imaginary_sign(step):  # At most one of the values is real.
            ratio = simplified(constants.complex_parts(first)[1] / constants.complex_parts(step)[1])
            if symbols_in(ratio):
                raise NeedsValue(ratio)
            value = first - enclose(ratio, 128).real().mid().round() * step
            self.add(SR(1) if constants.imaginary_sign(value) else u - value)
        elif not (self.is_real(u) and constants.imaginary_sign(first)):
            self.progressions.append(Progression(u, values, self.where))

    def _of_factor(self, kernels: Kernels, factor: Polynomial) -> None:
        pairs = zip(kernels.ring.gens(), kernels.kernels, strict=False)
        varying = [(v, k) for v, k in pairs if factor.degree(v) and varies(k)]
        floors = [v for v, k in varying if kind(k) == "floor"]
        radicals = [(v, k) for v, k in varying if _as_root(k)]

        def coefficients(v: Polynomial) -> list[Expr]:
            return [
                kernels.expression(factor.coefficient({v: j})) for j in range(factor.degree(v) + 1)
            ]

        if len(floors) == len(varying):
            return  # The factor is constant between its jumps, so it never tends to zero.
        if len(floors) == 1 and factor.degree(floors[0]) == 1:
            rest, slope = coefficients(floors[0])
            self.add(slope).add_progression(rest / slope, ArithmeticProgression(SR(0), SR(1)))
        elif (
            len(varying) == 1
            and (values := _roots(coefficients(varying[0][0]), self.is_real(varying[0][1])))
            is not None
        ):
            for value in values:
                self._add_value(varying[0][1], simplified(value))
        elif self.where is Where.DOMAIN and (u := _under_arctanh(factor, varying)) is not None:
            self.add(u)
        elif radicals and len(varying) > 1 and len(radicals) < 4:
            radical = max(radicals, key=lambda pair: length(pair[1]))
            if self.where is Where.DOMAIN:
                self._of_real_roots(kernels, factor, radical, [k for _, k in varying])
            else:
                self._of_norm(kernels, factor, *radical)
        elif not (
            all(kind(k) in ("sin", "cos") for _, k in varying)
            and self._of_waves(kernels.expression(factor), [k for _, k in varying])
        ):
            self.unsolved.append(kernels.expression(factor))

    def _of_real_roots(
        self,
        kernels: Kernels,
        factor: Polynomial,
        radical: tuple[Polynomial, Expr],
        own: list[Expr],
    ) -> None:
        """Take the norm only if it is solved or leaves something shorter, since it has more zeros to isolate."""
        # The variable shares its kernel with its own roots.
        bases = ((_as_root(k) or (k,))[0] for k in own)
        is_mixed = any(base.is_symbol() for base in bases) and not all(
            k.is_symbol() or _as_root(k) for k in own
        )
        orders = (root[1] for root in map(_as_root, own) if root)
        is_small = not is_mixed or factor.number_of_terms() <= _MOST_MIXED_TERMS
        function = kernels.expression(factor)
        if is_small and factor.degree() * prod(orders) <= _HIGHEST_NORM:
            (norm := Solutions(self.where))._of_norm(kernels, factor, *radical)
            if all(length(rest) < length(function) for rest in norm.unsolved):
                self.unsolved += norm.unsolved
                self.points += norm.points
                self.progressions += norm.progressions
                return
        self.unsolved.append(function)

    def _of_norm(self, kernels: Kernels, factor: Polynomial, v: Polynomial, radical: Expr) -> None:
        """Get rid of a root by multiplying all its conjugates."""
        base, n = _as_root(radical) or (radical, 1)
        ring = PolynomialRing(QQ, [*kernels.ring.variable_names(), "b"])
        b = ring.gens()[-1]
        lifted, root = (ring({(*e, 0): c for e, c in p.dict().items()}) for p in (factor, v))
        # Singular cannot be stopped, so the terms that it may find are paid for first.
        sparse = comb(factor.number_of_terms() + n - 1, n)
        dense = prod(n * lifted.degree(z) + 1 for z in ring.gens() if z != root)
        spend(min(sparse, dense) // 50)
        if n <= _SMALL_MATRIX:
            # This is the resultant, for which Singular may take hours.
            rows = ((lifted * root**i).reduce([root**n - b]) for i in range(n))
            entries = [[row.coefficient({root: j}) for j in range(n)] for row in rows]
            norm = matrix(ring, entries).determinant(algorithm="df")
        else:
            norm = lifted.resultant(root**n - b, root)
        spend(20 * norm.number_of_terms())
        parts: list[dict[tuple[int, ...], Rational]] = [{} for _ in range(norm.degree(b) + 1)]
        for (*exponents, j), c in norm.dict().items():
            parts[j][tuple(exponents)] = c
        product = SR(0).add(*(kernels.expression(p) * base**j for j, p in enumerate(parts)))
        if self.where is Where.DOMAIN and cancels(product):
            self.unsolved.append(kernels.expression(factor))
        self.add(product)

    def _of_waves(self, function: Expr, waves: list[Expr]) -> bool:
        """Solve a trigonometric polynomial that is linear, or whose zeros are rational multiples of pi."""
        multiples, angles = zip(*(split_rational(parts_of(w)[0]) for w in waves), strict=True)
        if len({Same(angle) for angle in angles}) > 1:
            return False
        unit, z = gcd(multiples), SR.symbol("gasym_z")
        if len(waves) == 2 and multiples[0] == multiples[1]:
            sine, cosine = sorted(waves, key=kind, reverse=True)
            a, b = (function.subs({sine: SR(k), cosine: SR(1 - k)}) for k in (1, 0))
            if (
                cancels(function - a * sine - b * cosine)
                and axis_of(a * b) == REAL
                and not constants.is_zero(a)
            ):
                self.add_progression(
                    parts_of(sine)[0], ArithmeticProgression((-b / a).arctan(), PI)
                )
                return True
        rules = {}
        for wave, k in zip(waves, multiples, strict=True):
            up, down = z ** (k / unit), z ** (-k / unit)
            rules[wave] = (up + down) / 2 if kind(wave) == "cos" else (up - down) / (2 * I)
        highest = max(abs(k) / unit for k in multiples) * 64
        laurent = {e: c for c, e in (function.subs(rules) * z**highest).expand().coefficients(z)}
        low, high = (int(end(laurent, default=0)) for end in (min, max))
        if high - low > _MOST_WAVE_ZEROS:
            return False
        numbers = [constants.algebraic_value(laurent.get(e, SR(0))) for e in range(low, high + 1)]
        if any(number is None for number in numbers) or not any(numbers):
            return False
        turns = turns_of_roots(numbers)
        for turn in turns or ():
            self.add_progression(unit * angles[0], ArithmeticProgression(2 * PI * turn, 2 * PI))
        return turns is not None

    def _add_value(self, kernel: Expr, value: Expr) -> None:
        """Solve ``kernel == value``."""
        name, operands, is_real = kind(kernel), parts_of(kernel), self.is_real(kernel)
        if is_real and constants.imaginary_sign(value):
            return
        if kernel.is_symbol():
            self.points.append(value)
            return
        u = operands[0]
        if name in ("exp", "gamma", "pow") and constants.is_zero(value):
            self.add(u if name == "pow" else SR(1))
        elif name in ("exp", "pow") and is_real and constants.real_sign(value) < 0:
            pass
        elif name == "log" and value.is_trivial_zero() and (total := as_hyperbolic_sum(u)):
            self.add(2 * total.a - 1 - total.norm)
        elif name == "pow" and (exponent := as_rational(operands[1])) is not None:
            if _may_be_principal(value, exponent):
                self.add(u - value ** (1 / exponent))
        elif name == "pow" and is_real and not varies(operands[1]):
            self.add(u - value ** (1 / operands[1]))
        elif name == "exp" or (name == "pow" and not varies(u)):
            rate, u = (SR(1), u) if name == "exp" else (logarithm_of(u), operands[1])
            if not constants.is_zero(rate):
                self.add_progression(
                    u, ArithmeticProgression(_logarithm(value) / rate, 2 * PI * I / rate)
                )
        elif name in ("sin", "cos"):
            if not is_real or constants.real_sign(1 - value**2) >= 0:
                first = value.arcsin() if name == "sin" else value.arccos()
                for angle in first, PI - first if name == "sin" else -first:
                    self.add_progression(u, ArithmeticProgression(angle, 2 * PI))
        elif name in ("log", "arcsin", "arctan"):
            if name == "log" or not is_real or constants.real_sign(PI**2 / 4 - value**2) >= 0:
                sine, cosine = value.sin(), value.cos()
                self.add({"log": u - value.exp(), "arcsin": u - sine}.get(name, u * cosine - sine))
        else:
            *orders, u = operands_of(kernel)
            known = name in FUNCTIONS and is_real
            arguments = FUNCTIONS[name].inverse(*orders, value) if known else None
            if arguments is None:
                self.unsolved.append(kernel - value)
            for argument in arguments or ():
                self.add(u - argument)


def _under_arctanh(factor: Polynomial, varying: list[tuple[Polynomial, Expr]]) -> Expr | None:
    """Return a multiple of ``u`` if a factor is ``log(c + u) - log(c - u)``."""
    if [kind(k) for _, k in varying] != ["log", "log"]:
        return None
    (v, a), (w, b) = ((v, parts_of(k)[0]) for v, k in varying)
    return a - b if factor in (v - w, w - v) and not varies((a + b).expand()) else None


def _as_root(kernel: Expr) -> tuple[Expr, int] | None:
    """Return the base and the order of a kernel that is a root."""
    operands = parts_of(kernel)
    if kind(kernel) == "odd_root":
        return operands[1], int(operands[0])
    is_root = kind(kernel) == "pow" and as_rational(operands[1])
    return (operands[0], int(1 / operands[1])) if is_root else None

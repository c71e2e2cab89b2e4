"""Proofs that a symbolic expression is zero. None of them fails with a claim that it is not."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Polynomial
from ...base.steps import spend
from ...expressions.caches import remembered
from ...expressions.calculus import derivative_of, replaced
from ...expressions.catalogue import FUNCTIONS
from ...expressions.to_sympy import to_sympy
from ...expressions.trees import (
    I,
    Same,
    as_rational,
    factors_in,
    has_call,
    kind,
    length,
    name_of,
    parts_of,
    prints_as_decimal,
    rewrite,
    split_rational,
    subexpressions,
    summands,
    symbols_in,
)
from .enclosures import enclose, equation_of, evaluator, is_finite
from .kernels import kernels_of
from .plain_calls import in_plain_calls

_INVERSES = "log", "arcsin", "arctan"
_MOST_ARCS = 6
_SMALL = QQ(1) / 10**10
_ANY_LOGARITHM = SR.wild(0).log()


def in_prime_logarithms(expr: Expr) -> Expr:
    """Write the logarithm of each small positive rational by those of primes."""

    def rule(part: Expr) -> Expr:
        r = as_rational(parts_of(part)[0]) if kind(part) == "log" else None
        if r is None or r <= 0 or r.height() > 10**18:
            return part
        return SR(0).add(*(e * SR(p).log() for p, e in r.factor()))

    return rewrite(expr, rule) if has_call(expr, _ANY_LOGARITHM) else expr


@remembered
def cancels(expr: Expr) -> bool:
    """Return whether an expression vanishes by arithmetic and ``sin^2 + cos^2 = 1`` alone."""
    if expr.is_trivial_zero():
        return True
    kernels = kernels_of(in_prime_logarithms(expr))
    if kernels.numerator.number_of_terms() == 1 or all(k.is_symbol() for k in kernels.kernels):
        return not kernels.numerator
    waves = {
        (kind(k), Same(parts_of(k)[0])): v
        for k, v in zip(kernels.kernels, kernels.ring.gens(), strict=False)
        if kind(k) in ("sin", "cos")
    }
    circles = [
        v**2 + waves["cos", u] ** 2 - 1
        for (name, u), v in waves.items()
        if name == "sin" and ("cos", u) in waves
    ]
    numerator = kernels.numerator.reduce(circles) if circles else kernels.numerator
    return bool(kernels.expression(numerator).expand().is_trivial_zero())


def is_multiple(f: Expr, g: Expr, variable: Expr, ball: Ball) -> bool:
    """Return whether ``f/g`` cancels to a function that is finite on a ball."""
    kernels = kernels_of(f / g)
    quotient = kernels.expression(kernels.numerator) / kernels.expression(kernels.denominator)
    return is_finite(evaluator(quotient, ball.parent().precision())({name_of(variable): ball}))


def _cancels_once_solved(function: Expr, equation: Expr, at: dict[str, Ball]) -> bool:
    """Solve an equation for a call, and put that into a function. Unlike a division, this reduces the roots."""
    kernels = kernels_of(equation)
    top, pairs = kernels.numerator, zip(kernels.ring.gens(), kernels.kernels, strict=False)
    linear = [
        (v, k) for v, k in pairs if top.degree(v) == 1 and kind(k) in _INVERSES and symbols_in(k)
    ]
    if not linear or not is_finite(evaluator(function, 256)(at)):
        return False
    v, call = max(linear, key=lambda pair: length(pair[1]))
    rest, slope = (kernels.expression(top.coefficient({v: j})) for j in (0, 1))
    if evaluator(slope, 256)(at).contains_zero():
        return False
    return cancels(rewrite(function, lambda p: -rest / slope if Same(p) == Same(call) else p))


def _vanishes_at(function: Expr, variable: Expr, zero: Expr) -> bool:
    """Return whether a function is a multiple of the equation of an isolated zero."""
    equation, ball = equation_of(zero, variable), enclose(zero, 256)
    if is_multiple(function, equation, variable, ball):
        return True
    function, equation = (
        in_prime_logarithms(in_plain_calls(f, variable, ball)) for f in (function, equation)
    )
    if is_multiple(function, equation, variable, ball):
        return True
    return _cancels_once_solved(function, equation, {name_of(variable): ball})


def _merged(constant: Expr, zeros: list[Expr], variable: Expr) -> Expr | None:
    """Put one isolated zero for another that is proved to be the same, or its negative."""
    for (a, b), sign in product(permutations(zeros, 2), (1, -1)):
        first, second = enclose(a, 256), sign * enclose(b, 256)
        if first.overlaps(second) and not any(
            kind(parts_of(z)[0]) == "gasym_system" for z in (a, b)
        ):
            equation, both = equation_of(a, variable), first.add_error(abs(first - second))
            slope = evaluator(derivative_of(equation, variable), 256, True)
            if not slope({name_of(variable): both}).contains_zero() and _vanishes_at(
                replaced(equation, {variable: sign * variable}), variable, b
            ):
                return replaced(constant, {a: sign * b})
    return None


def _zeros_in(constant: Expr) -> list[Expr]:
    parts = (part for part in subexpressions(constant) if kind(part) == "isolated_zero")
    return [key.expr for key in dict.fromkeys(map(Same, parts))]


def _vanishes_by_definition(constant: Expr) -> bool:
    """Return whether the constant is a multiple of the equation of an isolated zero in it."""
    if symbols_in(constant):
        return False
    variable = SR.symbol("gasym_z")
    zeros = _zeros_in(constant)
    if (merged := _merged(constant, zeros, variable)) is not None:
        is_simpler = len(_zeros_in(merged)) < len(zeros)
        return cancels(merged) or (is_simpler and _vanishes_by_definition(merged))
    return any(_vanishes_at(replaced(constant, {z: variable}), variable, z) for z in zeros)


def _may_stall_sympy(part: Expr) -> bool:
    """SymPy would reduce a huge number modulo pi, however many digits that takes."""
    return prints_as_decimal(part) or (not symbols_in(part) and abs(enclose(part, 64)) > 10**300)


def sympy_cancels(expr: Expr) -> bool:
    """Return whether SymPy simplifies an expression to zero."""
    if length(expr) > 80 or any(map(_may_stall_sympy, subexpressions(expr))):
        return False
    spend(25_000 + 200 * length(expr))
    return _sympy_cancels(Same(expr))


@lru_cache(maxsize=256)
def _sympy_cancels(key: Same) -> bool:
    import sympy

    expr = key.expr
    try:
        converted = to_sympy(expr)
    except (NotImplementedError, AttributeError, TypeError):
        return False
    forms = converted, sympy.expand_log(converted), converted.rewrite(sympy.exp)
    return any(sympy.simplify(form) == 0 for form in forms)


def _apart(term: Expr) -> tuple[Expr, ...]:
    """Split a term by the real and the imaginary part of its number."""
    c = SR(1).mul(*(f for f in factors_in(term) if f.is_numeric() and not prints_as_decimal(f)))
    return term / c * c.real_part(), term / c * c.imag_part() * I


def _in_exponentials(part: Expr) -> Expr:
    """Take one step towards exponentials. Sage may undo it, so this does not repeat itself."""
    name = kind(part)
    if name in ("sin", "cos"):
        # Sage knows exp(I*pi/2), but not as a part of exp((I/2 - 1)*pi).
        terms = [t for term in summands((I * parts_of(part)[0]).expand()) for t in _apart(term)]
        up, down = (SR(1).mul(*((sign * t).exp() for t in terms)) for sign in (1, -1))
        return (up + down) / 2 if name == "cos" else (up - down) / (2 * I)
    rule = FUNCTIONS[name].rule if name in FUNCTIONS else None
    return part if rule is None or FUNCTIONS[name].is_real_only else rule(*parts_of(part))


class _Solved(NamedTuple):
    """An equation ``slope*kernel^power + rest = 0``."""

    kernel: Expr
    power: int
    slope: Polynomial
    rest: Polynomial


def _solved_for(factor: Polynomial, v: Polynomial, kernel: Expr) -> _Solved | None:
    """Part a factor by the powers of a logarithm, an angle or a root. A root's full powers hold no root."""
    exponent = as_rational(parts_of(kernel)[1]) if kind(kernel) == "pow" else None
    if not exponent and (kind(kernel) not in _INVERSES or factor.degree(v) != 1):
        return None
    order = exponent.denominator() if exponent else 2
    parts = {0: factor.parent().zero()}
    for j in range(factor.degree(v) + 1):
        if c := factor.coefficient({v: j}):
            parts[j % order] = parts.get(j % order, 0) + c * v ** (j - j % order)
    n = max(parts)
    return _Solved(kernel, n, parts[n], parts[0]) if len(parts) == 2 else None


def _by_addition_formulas(angle: Expr) -> tuple[Expr, Expr]:
    """Return the sine and the cosine. Sage knows them for an arcsine or an arctangent, but not for sums of those."""
    arcs, rest = list[tuple[Expr, Expr]](), SR(0)
    for term in summands(angle.expand()):
        n, arc = split_rational(term)
        if (
            kind(arc) in ("arcsin", "arctan")
            and n.is_integer()
            and len(arcs) + abs(n) <= _MOST_ARCS
        ):
            arcs += [(n.sign() * arc.sin(), arc.cos())] * int(abs(n))
        else:
            rest += term
    sine, cosine = rest.sin(), rest.cos()
    for a, b in arcs:
        sine, cosine = sine * b + cosine * a, cosine * b - sine * a
    return sine, cosine


def _inverted(kernel: Expr, n: int, value: Expr) -> Expr | None:
    """Return what vanishes if a power of a kernel has a value that is very near its own, and only then."""
    name, u = kind(kernel), parts_of(kernel)[0]
    if name == "pow":
        return u**n - value ** (1 / parts_of(kernel)[1])
    if name == "log":
        return u - value.exp()
    sine, cosine = _by_addition_formulas(value)
    if name == "arctan":
        return u * cosine - sine
    return u - sine if abs(enclose(cosine, 128)) > _SMALL else None


def is_proved_zero(constant: Expr, depth: int = 4) -> bool:
    """Try to prove that a constant is zero, by inverting its outermost root, logarithm or angle."""
    if cancels(constant) or _vanishes_by_definition(constant):
        return True
    if not depth or symbols_in(constant) or length(constant) > 600:
        return False
    kernels = kernels_of(constant)
    for factor, _ in kernels.factors:
        ball = enclose(expr := kernels.expression(factor), 256)
        if not ball.contains_zero() or not abs(ball) < _SMALL**3:
            continue
        pairs = zip(kernels.ring.gens(), kernels.kernels, strict=False)
        own = filter(None, (_solved_for(factor, *pair) for pair in pairs))
        for kernel, n, *parts in sorted(own, key=lambda solved: -length(solved.kernel))[:1]:
            slope, rest = map(kernels.expression, parts)
            if abs(enclose(slope, 256)) > _SMALL and (
                kind(kernel) != "pow" or abs(enclose(kernel, 256)) ** n > _SMALL
            ):
                if (inner := _inverted(kernel, n, -rest / slope)) is not None and is_proved_zero(
                    inner.expand(), depth - 1
                ):
                    return True
        with suppress(ZeroDivisionError, ValueError):
            if Same(other := rewrite(expr, _in_exponentials)) != Same(expr) and is_proved_zero(
                other, depth - 1
            ):
                return True
    return False

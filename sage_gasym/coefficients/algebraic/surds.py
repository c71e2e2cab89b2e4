"""
Algebraic numbers in radicals, where a mathematician would write them so.

That is for a root of a binomial, for a short sum of powers of one, and for nested square roots. Each
formula is a root of the number's minimal polynomial by construction, and balls tell which root it is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product
from math import prod

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Number, Rational
from ...expressions.trees import HALF, PI, I, Same, as_rational, kinds_in, length, power
from ..gens import GENERATOR, MAIN, ONE, ZERO, Gen
from .number_fields import RATIONALS, NumberField

_HIGHEST_DEGREE = 16
_LONGEST = 48


def _root(radicand: Rational, n: int) -> Expr:
    """Return a root of a positive rational, with no denominator under the sign."""
    whole, outside = (
        radicand.numerator() * radicand.denominator() ** (n - 1),
        1 / radicand.denominator(),
    )
    for p, e in zip(*pari(whole).factor(2**16), strict=True):
        whole, outside = whole // ZZ(p) ** (int(e) // n * n), outside * ZZ(p) ** (int(e) // n)
    return outside * SR(whole) ** (QQ(1) / n)


def _of_binomial(minimal: Gen, spelled: bool) -> Iterator[Expr]:
    """Yield the roots of ``(z - p)^n = c``, if that is a multiple; roots of unity ``spelled`` out, or as powers of -1."""
    degree = int(minimal.poldegree())
    for p in dict.fromkeys([ZERO, -minimal.polcoef(degree - 1) / degree]):
        powers = pari.powers((MAIN - p).Mod(minimal), 3 * degree)
        for n in (n for n in range(degree, 3 * degree + 1) if powers[n].lift().poldegree() < 1):
            c = QQ(powers[n].lift().polcoef(0))
            for turn in (QQ(2 * k + (c < 0)) / n for k in range(n)):
                unit = (
                    (PI * I * turn).exp()
                    if spelled
                    else (-1) ** turn.floor() * SR(-1) ** (turn - turn.floor())
                )
                yield QQ(p) + (_root(abs(c), n) * unit).expand()
            return


def _in_one_root(minimal: Gen) -> Iterator[Expr]:
    """Yield the roots as sums of powers of a pure cube root, if their field has one."""
    if minimal.poldegree() != 3 or not QQ(-3 * minimal.poldisc()).is_square():
        return
    # By Cardano, z = u + v with rational u*v, and here u^3 is rational too.
    shift = -minimal.polcoef(2) / 3
    q, p = map(QQ, minimal.subst(MAIN, MAIN + shift).Vecrev()[:2])
    cube = -q / 2 + (q**2 / 4 + p**3 / 27).sqrt()
    other = -q - cube
    u, v = (c.sign() * _root(abs(c), 3) for c in (cube, other))
    for turn in (2 * PI * I * k / 3 for k in range(3)):
        yield (QQ(shift) + u * turn.exp() + v * (-turn).exp()).expand()


def _square_root(value: Expr) -> Expr:
    ball = ComplexBallField(128)(value)
    sign = -1 if ball.imag().contains_zero() and ball.real() < 0 else 1
    rational = as_rational(value)
    root = power((sign * value).expand(), HALF) if rational is None else _root(abs(rational), 2)
    return root * I if sign < 0 else root


def _in_square_roots(minimal: Gen) -> Iterator[Expr]:
    """Yield the roots in nested square roots, if their field is a tower of quadratic ones."""
    n = int(minimal.poldegree())
    if n not in (4, 8) or minimal.sizebyte() > 100 * n:
        return
    field, z = NumberField.of_root(minimal)
    subfields = [
        (g, image.subst(g.variable(), GENERATOR).Mod(field.modulus))
        for g, image in field.modulus.nfsubfields()
        if 1 < g.poldegree() < n
    ]
    squares = [field.subfield([image]) for g, image in subfields if g.poldegree() == 2]
    if len(squares) == n - 1:  # The root is a sum of square roots of rationals.
        parts = [field.trace(z * s.generator) / n / s.generator for s in squares]
        roots = [_square_root(SR(field.rational(part**2))) for part in parts if part]
        for signs in product((1, -1), repeat=len(roots)):
            yield QQ(field.trace(z)) / n + sum(
                sign * root for sign, root in zip(signs, roots, strict=True)
            )
        return
    for _, image in (pair for pair in subfields if 2 * pair[0].poldegree() == n):
        # Over this subfield, z = p + sqrt(d).
        below = pari.powers(image, n // 2 - 1)
        matrix = pari.matconcat([(c * w).liftpol().Colrev(n) for w in (ONE, z) for c in below])
        solution = list(matrix.matsolve((z**2).liftpol().Colrev(n)))
        p = sum(c * w for c, w in zip(solution[n // 2 :], below, strict=True)) / 2
        parts = [_forms(field.minimal_polynomial(c))[0] for c in (p, (z - p) ** 2)]
        for centre, square in product(*parts):
            yield from (centre + sign * _square_root(square) for sign in (1, -1))
        return


@lru_cache(maxsize=1024)
def _forms(minimal: Gen) -> list[list[Expr]]:
    """Return lists of formulas, each of which holds all roots of an irreducible polynomial."""
    minimal /= minimal.pollead()
    if minimal.poldegree() == 1:
        return [[SR(-QQ(minimal.polcoef(0)))]]
    if spelled := list(_of_binomial(minimal, True)):
        return [spelled, list(_of_binomial(minimal, False))]
    return [[*_in_one_root(minimal), *_in_square_roots(minimal)]]


def _is_radical(formula: Expr) -> bool:
    return kinds_in(formula) <= {"leaf", "add", "mul", "pow"}


def in_radicals(field: NumberField, element: Gen, ball: Callable[[int], Ball]) -> Expr | None:
    """Return a short formula for the irrational number that ``ball(bits)`` encloses, if there is one."""
    if field.degree > _HIGHEST_DEGREE or element.liftpol().sizebyte() > 200 * field.degree:
        return None
    return root_in_radicals(field.minimal_polynomial(element), ball)


def root_in_radicals(minimal: Gen, ball: Callable[[int], Ball]) -> Expr | None:
    """Do the same for a root of an irreducible polynomial."""
    for candidates in _forms(minimal) if minimal.poldegree() <= _HIGHEST_DEGREE else ():
        for bits in (64, 256, 1024) if candidates else ():
            # One of the candidates is the number, so a single one that meets its ball is that.
            target = ball(bits)
            near = {Same(c) for c in candidates if ComplexBallField(bits)(c).overlaps(target)}
            if len(near) == 1:
                formula = near.pop().expr
                if _is_radical(formula) and (
                    minimal.poldegree() == 2 or length(formula) <= _LONGEST
                ):
                    return formula
                break
    return None


def as_formula(number: Number, otherwise: Callable[[Number], Expr] = SR) -> Expr:
    """Return an element of ``AA`` or ``QQbar`` as an expression, in radicals if they are short."""
    if number in QQ:
        return SR(QQ(number))

    def ball(bits: int) -> Ball:
        return ComplexBallField(bits)(number.interval(ComplexIntervalField(bits)))

    formula = root_in_radicals(RATIONALS.polynomial(number.minpoly()), ball)
    return otherwise(number) if formula is None else formula


def is_of_low_degree(number: Number) -> bool:
    """Return whether an element of ``AA`` or ``QQbar`` is built so that its degree is quick to find."""

    def bound(z: Number) -> int:
        shape: Number = getattr(z, "_descr", z)
        if hasattr(shape, "generator"):
            return int(shape.generator().field().degree())
        if hasattr(shape, "_poly"):
            return int(shape._poly.poly().degree()) * max(map(bound, shape._poly.poly().list()))
        return prod(
            bound(getattr(shape, name))
            for name in ("_left", "_right", "_arg")
            if hasattr(shape, name)
        )

    return bound(number) <= 4 * _HIGHEST_DEGREE

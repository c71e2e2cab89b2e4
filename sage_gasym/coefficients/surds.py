"""
Algebraic numbers in radicals, where a mathematician would write them so.

That is for a root of a binomial, for a short sum of powers of one, and for nested square roots. Each
formula is a root of the number's minimal polynomial by construction, and balls tell which root it is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..aliases import Ball, Expr, Rational
from ..catalogue import HALF, PI, I
from ..expressions import Same, as_rational, kind, length, power, subexpressions
from .enclosures import enclose
from .gens import GENERATOR, MAIN, ONE, Gen
from .number_fields import NumberField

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


def _binomial_roots(c: Rational, n: int) -> list[Expr]:
    """Return the roots of ``z^n = c``."""
    half_turns = (2 * k + (c < 0) for k in range(n))
    return [(_root(abs(c), n) * (PI * I * j / n).exp()).expand() for j in half_turns]


def _as_binomial(minimal: Gen) -> tuple[Rational, Rational] | None:
    """Return ``p`` and ``c`` if a monic polynomial is ``(z - p)^n - c``."""
    n = minimal.poldegree()
    p = -minimal.polcoef(n - 1) / n
    rest = (minimal.subst(MAIN, MAIN + p) - MAIN**n).Pol(MAIN)
    return (QQ(p), -QQ(rest.polcoef(0))) if rest.poldegree() < 1 else None


def _in_one_root(minimal: Gen) -> Iterator[Expr]:
    """Yield the roots as sums of powers of a pure cube root, if their field has one."""
    if minimal.poldegree() != 3 or not (-3 * minimal.poldisc()).issquare():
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
    ball = enclose(value, 128)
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
    if len(squares) == n - 1:  # a sum of square roots of rationals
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
        parts = [list(_roots_of(field.minimal_polynomial(c))) for c in (p, (z - p) ** 2)]
        for centre, square in product(*parts):
            yield from (centre + sign * _square_root(square) for sign in (1, -1))
        return


@lru_cache(maxsize=256)
def _roots_of(minimal: Gen) -> tuple[Expr, ...]:
    """Return formulas among which are the roots of a monic irreducible polynomial, or none."""
    n = int(minimal.poldegree())
    if n == 1:
        return (SR(-QQ(minimal.polcoef(0))),)
    if (binomial := _as_binomial(minimal)) is not None:
        return tuple(binomial[0] + root for root in _binomial_roots(binomial[1], n))
    return (*_in_one_root(minimal), *_in_square_roots(minimal))


def _is_radical(formula: Expr) -> bool:
    return all(kind(part) in ("leaf", "add", "mul", "pow") for part in subexpressions(formula))


def in_radicals(field: NumberField, element: Gen, ball: Callable[[int], Ball]) -> Expr | None:
    """Return a short formula for the irrational number that ``ball(bits)`` encloses, if there is one."""
    if field.degree > _HIGHEST_DEGREE or element.sizebyte() > 200 * field.degree:
        return None
    candidates = _roots_of(field.minimal_polynomial(element))
    for bits in (64, 256, 1024) if candidates else ():
        # One of the candidates is the number, so a single one that meets its ball is that.
        near = {Same(c) for c in candidates if enclose(c, bits).overlaps(ball(bits))}
        if len(near) == 1:
            formula = near.pop().expr
            return formula if _is_radical(formula) and length(formula) <= _LONGEST else None
    return None

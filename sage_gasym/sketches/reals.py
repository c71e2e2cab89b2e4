"""
Real algebraic numbers that are known by enclosures, and identified only where those do not decide.

Sage's ``AA`` works in the same way, but identifies a number by building a reduced number field, which
takes minutes at the degrees that a discriminant has. Here a number is identified by its minimal
polynomial and its rank among the real roots.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial, total_ordering
from itertools import pairwise
from typing import TypeAlias

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField

from ..base.aliases import Ball, Number, Polynomial, Rational
from ..base.interrupts import held_interrupts
from ..coefficients import display
from ..coefficients.algebraic.embeddings import NumberEmbedding
from ..coefficients.algebraic.number_fields import NumberField
from ..coefficients.algebraic.roots import precisions
from ..coefficients.gens import MAIN, Gen

INTEGRAL = PolynomialRing(ZZ, "x")
HARD_TO_TELL = 256
"""The bits past which an exact test is cheaper than more bits. No answer depends on it."""
_HIGHEST_IN_RADICALS = 8
_NEGLIGIBLE = 1e-100


def bounds(ball: Ball) -> tuple[Rational, Rational]:
    """Return the ends of a real ball."""
    middle, radius = ball.mid().exact_rational(), ball.rad().exact_rational()
    return middle - radius, middle + radius


@total_ordering
class Real:
    """A number with enclosures that shrink to it, and some roots among which it is."""

    def __init__(
        self, enclose: Callable[[int], Ball], candidates: Callable[[], Sequence[Root]]
    ) -> None:
        self.ball, self._candidates = enclose, candidates
        self._root: Root | None = None

    @staticmethod
    def in_field(embedding: NumberEmbedding, element: Gen) -> Real:
        """Return an element of a real number field."""
        return Real(
            lambda bits: embedding.ball(element, bits).real(),
            lambda: real_roots(integral(embedding.field.minimal_polynomial(element))),
        )

    def root(self) -> Root:
        """Identify this number."""
        if self._root is None:
            candidates = self._candidates()
            self._root = candidates[index_among(self.ball, candidates)]
        return self._root

    def _compare(self, other: Real) -> int:
        for bits in precisions():
            a, b = self.ball(bits), other.ball(bits)
            if not a.overlaps(b):
                return -1 if a < b else 1
            is_cheap = self._root is not None and other._root is not None
            if self is other or (
                (is_cheap or bits >= HARD_TO_TELL) and self.root().key == other.root().key
            ):
                break
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Real) and self._compare(other) == 0

    def __lt__(self, other: Real) -> bool:
        return self._compare(other) < 0

    def __hash__(self) -> int:
        return hash(self.root().key)

    def __neg__(self) -> Real:
        return Real(
            lambda bits: -self.ball(bits),
            lambda: real_roots(self.root().polynomial(-INTEGRAL.gen())),
        )

    def accurate_ball(self, bits: int) -> Ball:
        """Enclose a number that is not zero with this many correct bits."""
        return next(ball for ball in map(self.ball, precisions()) if ball.accuracy() >= bits)

    def exact(self) -> Number:
        """Return this number in ``QQ``, or else in ``AA``."""
        root = self.root()
        if root.polynomial.degree() == 1:
            return -root.polynomial[0] / root.polynomial[1]
        ball = root.ball(64)
        interval = RealIntervalField(ball.parent().precision())(ball)
        return AA.polynomial_root(root.polynomial, interval)

    def rounded(self) -> display.Text:
        """Write this number with four digits, or as 0 if it is very small. That needs no exact test."""
        for ball in map(self.ball, precisions()):
            if ball.accuracy() > 20 or ball.rad() < _NEGLIGIBLE:
                break
        return display.total([] if ball.contains_zero() else display.rounded(ball))

    def text(self, taken: Sequence[str]) -> display.Text:
        """Write this number: exactly where that is short, and else with ten digits."""
        root = self.root()
        if root.polynomial.degree() == 1:
            return display.total(display.rational(root.exact()))
        if root.polynomial.degree() > _HIGHEST_IN_RADICALS:
            unit = display.imaginary_unit(taken)
            return display.total(display.decimals(root.accurate_ball, lambda _: True, unit))
        field, element = NumberField.of_root(pari.Polrev(root.polynomial.list()))
        conjugates = [e for e in NumberEmbedding.all(field) if e.is_real]
        index = index_among(root.ball, [Real.in_field(e, element) for e in conjugates])
        return display.total(conjugates[index].written(element, taken))


class Root(Real):
    """A real root of an irreducible polynomial over the integers, counted from the left."""

    def __init__(
        self, polynomial: Polynomial, index: int, roots: Callable[[int], Sequence[Ball]]
    ) -> None:
        super().__init__(lambda bits: roots(bits)[index], lambda: [self])
        self.polynomial, self._root = polynomial, self
        self.key = tuple(map(int, polynomial.list())), index

    @staticmethod
    def rational(value: Rational) -> Root:
        """Return a rational number."""
        numerator, denominator = QQ(value).numerator(), QQ(value).denominator()
        return Root(
            INTEGRAL([-numerator, denominator]), 0, lambda bits: [RealBallField(bits)(value)]
        )


Point: TypeAlias = tuple[Real, ...]


def integral(polynomial: Gen) -> Polynomial:
    """Return a multiple over the integers of one of PARI's rational polynomials."""
    return INTEGRAL([ZZ(c) for c in (polynomial / polynomial.content()).simplify().Vecrev()])


def index_among(enclose: Callable[[int], Ball], numbers: Sequence[Real]) -> int:
    """Find a number among distinct ones that hold it."""
    near = list(range(len(numbers)))
    for bits in precisions():
        if len(near) <= 1:
            break
        ball = enclose(bits)
        near = [i for i in near if numbers[i].ball(bits).overlaps(ball)]
    (index,) = near
    return index


@held_interrupts()
def _changes_sign(polynomial: Polynomial, ball: Ball) -> bool:
    low, high = bounds(ball)
    return bool(polynomial(low).sign() * polynomial(high).sign() <= 0)


def isolate(polynomial: Polynomial, bits: int) -> list[Ball]:
    """Return disjoint balls around the real roots of a squarefree polynomial over the integers."""
    if polynomial.degree() < 1:
        return []
    # PARI can miss a greatest root that lies within rounding of a power of two, as roots on lines
    # next to critical ones often do. An odd scale moves them away.
    scale = pari(1009) / 997
    scaled = polynomial.__pari__().subst(MAIN, scale * MAIN)
    for working in precisions(bits):
        reals, field = RealField(working + 32), RealBallField(working + 32)
        roots = [field(reals(r * scale)) for r in scaled.polrootsreal(precision=working + 32)]
        balls = [r.add_error(abs(r) >> working) for r in roots]
        are_apart = all(a < b for a, b in pairwise(balls))
        if are_apart and all(_changes_sign(polynomial, ball) for ball in balls):
            break
    return balls


def real_roots(polynomial: Polynomial) -> list[Root]:
    """Return the distinct real roots of a polynomial over the integers, from left to right."""
    roots = []
    for factor, _ in polynomial.factor() if polynomial.degree() > 0 else ():
        if factor.degree() == 1:
            roots.append(Root.rational(-factor[0] / factor[1]))
        else:
            balls = cache(partial(isolate, factor))
            roots += [Root(factor, i, balls) for i in range(len(balls(64)))]
    return sorted(roots)


def union(*lists: Iterable[Root]) -> list[Root]:
    """Merge lists of roots."""
    return sorted({root.key: root for roots in reversed(lists) for root in roots}.values())


def inner_bounds(low: Real, high: Real, bits: int) -> tuple[Rational, Rational]:
    """Return an interval between two numbers that leaves out at most ``2^-bits`` of their gap."""
    for working in precisions():
        (a, b), (c, d) = bounds(low.ball(working)), bounds(high.ball(working))
        if (b - a + d - c) * 2**bits < c - b:
            break
    return b, c


def between(low: Real | None, high: Real | None) -> Rational:
    """Return a short rational strictly between two numbers; ``None`` stands for an infinity."""
    if low is None:
        return QQ(0) if high is None else QQ(bounds(high.ball(64))[0].floor() - 1)
    if high is None:
        return QQ(bounds(low.ball(64))[1].ceil() + 1)
    a, b = inner_bounds(low, high, 0)
    gap = b - a
    unit = QQ(2) ** (gap.numerator().nbits() - gap.denominator().nbits() - 2)
    return ((a + b) / 2 / unit).round() * unit

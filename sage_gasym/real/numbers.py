"""
One type for every real number of a sketch: algebraic, symbolic, or an isolated zero of a function.

A number is known by enclosures, and is identified only where those do not decide. Sage's ``AA`` works in
the same way, but builds a reduced number field for that, which takes minutes at the degrees that a
discriminant has. Here an algebraic number is its minimal polynomial and its rank among the real roots.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, total_ordering
from typing import TypeAlias

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ..base.aliases import Ball, Data, Expr, Number, Polynomial, Rational
from ..base.refusals import Undecided
from ..coefficients import display
from ..coefficients.algebraic.embeddings import NumberEmbedding
from ..coefficients.algebraic.roots import precisions
from ..coefficients.algebraic.surds import root_in_radicals
from ..coefficients.gens import Gen
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose, holds_isolated_zero
from ..coefficients.symbolic.sealed import has_sealed, opened, sealed_number
from ..expressions.trees import HALF, as_rational, kinds_in, length, subexpressions
from .isolation import RealRoots

INTEGRAL = PolynomialRing(ZZ, "x")
HARD_TO_TELL = 256
"""The bits past which an exact test is cheaper than more bits. No answer depends on it."""

_MANY_BITS = 1024
_HIGHEST_IN_RADICALS = 8
_LONGEST_FORMULA = 44
_NEGLIGIBLE = 1e-100


def bounds(ball: Ball) -> tuple[Rational, Rational]:
    """Return the ends of a real ball."""
    middle, radius = ball.mid().exact_rational(), ball.rad().exact_rational()
    return middle - radius, middle + radius


def _readable(value: Expr) -> Expr:
    """Undo the rule by which a tangent is a quotient, where that is shorter."""
    if holds_isolated_zero(value) or "cos" not in kinds_in(value):
        return opened(value)
    u = SR.wild(0)
    return opened(min(value, value.subs({u.sin(): u.tan() * u.cos()}), key=length))


def _is_radical(value: Expr) -> bool:
    is_arithmetic = kinds_in(value) <= {"leaf", "add", "mul", "pow"}
    return is_arithmetic and all(p.nops() or p.is_numeric() for p in subexpressions(value))


@total_ordering
class Real:
    """A number with enclosures that shrink to it, and mostly a formula or some roots among which it is."""

    def __init__(
        self,
        enclose: Callable[[int], Ball],
        candidates: Callable[[], Sequence[Real]] | None = None,
        formula: Expr | None = None,
    ) -> None:
        self.ball, self._candidates, self._formula = enclose, candidates, formula
        self._root: Root | None = None

    @staticmethod
    def of(value: Expr) -> Real:
        """Return a real constant whose algebraic numbers are sealed."""
        if (rational := as_rational(value := SR(value))) is not None:
            return Root.rational(rational)
        return Real(lambda bits: enclose(value, bits).real(), formula=value)

    @staticmethod
    def in_field(embedding: NumberEmbedding, element: Gen) -> Real:
        """Return an element of a real number field."""
        return Real(
            lambda bits: embedding.ball(element, bits).real(),
            lambda: real_roots(integral(embedding.field.minimal_polynomial(element))),
        )

    def plain(self) -> Data:
        """Return the same in built-in types or as an expression, for a pickle."""
        return self.root().key if self._formula is None else self._formula

    @staticmethod
    def restored(data: Data) -> Real:
        """Undo :meth:`plain`."""
        if not isinstance(data, tuple):
            return Real.of(data)
        return real_roots(INTEGRAL(list(data[0])))[data[1]]

    def is_algebraic(self) -> bool:
        """Return whether this number is known as the root of a polynomial."""
        is_closed = self._formula is not None and not holds_isolated_zero(self._formula)
        if self._candidates is None and is_closed:
            if (number := constants.algebraic_value(self._formula)) is not None:
                self._candidates = lambda: real_roots(INTEGRAL(number.minpoly().numerator()))
        return self._candidates is not None

    def root(self) -> Root:
        """Identify an algebraic number."""
        if self._root is None:
            if not self.is_algebraic() or self._candidates is None:
                raise Undecided(f"{self.rounded().plain} is not known as an algebraic number")
            candidates = self._candidates()
            self._root = candidates[index_among(self.ball, candidates)].root()
        return self._root

    def _in_radicals(self) -> Expr | None:
        root = self.root()
        if root.polynomial.degree() > _HIGHEST_IN_RADICALS:
            return None
        minimal = pari.Polrev(root.polynomial.list())
        return root_in_radicals(minimal, lambda bits: ComplexBallField(bits)(root.ball(bits)))

    def expression(self) -> Expr:
        """Return this number as a symbolic constant, in which algebraic numbers are sealed."""
        if self._formula is not None:
            return self._formula
        if self._candidates is None:
            raise Undecided("two numbers seem to be equal, but no proof was found")
        radicals = self._in_radicals()
        return sealed_number(self.exact()) if radicals is None else radicals

    def _compare(self, other: Real) -> int:
        for bits in precisions():
            if self is other:
                break
            a, b = self.ball(bits), other.ball(bits)
            if not a.overlaps(b):
                return -1 if a < b else 1
            if self._formula is not None and other._formula is not None:
                return constants.real_sign(self._formula - other._formula)
            if bits >= HARD_TO_TELL or (self._root is not None and other._root is not None):
                if not (self.is_algebraic() and other.is_algebraic()):
                    return constants.real_sign(self.expression() - other.expression())
                if self.root().key == other.root().key:
                    break
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Real) and self._compare(other) == 0

    def __lt__(self, other: Real) -> bool:
        return self._compare(other) < 0

    def seems(self, other: Real) -> bool:
        """Decide whether two algebraic numbers are equal, and of others whether many digits agree."""
        if self is other or (self._candidates is not None and other._candidates is not None):
            return self == other
        return all(self.ball(bits).overlaps(other.ball(bits)) for bits in (64, _MANY_BITS))

    def is_below(self, other: Real) -> bool:
        """Decide whether it is less than a number that is known to differ from it. That takes balls alone."""
        pairs = ((self.ball(bits), other.ball(bits)) for bits in precisions())
        return next(bool(a < b) for a, b in pairs if not a.overlaps(b))

    @cached_property
    def _hash(self) -> int:
        """Equal numbers have many forms, but lie in one cell of a grid on whose lines no number falls."""
        for bits in 64, 256, 4096:
            if (cell := (self.ball(bits).arcsinh() * 100003 + HALF).floor()).is_exact():
                break
        return hash(cell.mid())

    def __hash__(self) -> int:
        return self._hash

    def __neg__(self) -> Real:
        if self._formula is not None:
            return Real.of(-self._formula)
        return Real(
            lambda bits: -self.ball(bits),
            lambda: real_roots(self.root().polynomial(-INTEGRAL.gen())),
        )

    def sign(self) -> int:
        """Return -1, 0 or 1."""
        return self._compare(ZERO)

    def accurate_ball(self, bits: int) -> Ball:
        """Enclose a number that is not zero with this many correct bits."""
        if self._formula is not None:
            return constants.accurate_ball(self._formula, bits).real()
        return next(ball for ball in map(self.ball, precisions()) if ball.accuracy() >= bits)

    def has_formula(self) -> bool:
        """Return whether this number is rational, or was found in closed form."""
        if self._formula is None:
            return self.root().polynomial.degree() == 1
        return not (holds_isolated_zero(self._formula) or has_sealed(self._formula))

    def exact(self) -> Number:
        """Return this number for the user: in ``QQ``, symbolic if it has a formula, or else in ``AA``."""
        if self._formula is not None and (self.has_formula() or not self.is_algebraic()):
            return _readable(self._formula)
        if self._formula is not None and self._root is None:
            # The minimal polynomial of a formula with several roots may take hours.
            return QQbar(constants.algebraic_value(self._formula)).real()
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

    def summands(self, taken: Sequence[str]) -> list[display.Summand]:
        """Write this number with ten digits, or by a short formula; a radical must be no longer than those."""
        if self._formula is None and self.root().polynomial.degree() == 1:
            return display.rational(self.exact())
        if self._formula is not None and all(self.ball(n).contains_zero() for n in (64, 4096)):
            return display.symbolic(_readable(self._formula), taken)
        number = self if self._formula is not None else self.root()
        unit = display.imaginary_unit(taken)
        decimal = display.decimals(number.accurate_ball, lambda _: True, unit)
        formula = self._formula if self.has_formula() else None
        formula = self._in_radicals() if self._formula is None else formula
        if formula is None or length(formula) > _LONGEST_FORMULA:
            return decimal
        exact = display.symbolic(_readable(formula), taken)
        is_longer = len(display.total(exact).plain) > len(display.total(decimal).plain)
        return decimal if is_longer and _is_radical(formula) else exact

    def text(self, taken: Sequence[str]) -> display.Text:
        """Write this number; no name that is ``taken`` stands for a number in it."""
        return display.total(self.summands(taken))


class Root(Real):
    """A real root of an irreducible polynomial over the integers, counted from the left."""

    def __init__(self, polynomial: Polynomial, index: int, enclose: Callable[[int], Ball]) -> None:
        super().__init__(enclose, lambda: [self])
        self.polynomial, self._root = polynomial, self
        self.key = tuple(map(int, polynomial.list())), index

    @staticmethod
    def rational(value: Rational) -> Root:
        """Return a rational number."""
        value = QQ(value)
        polynomial = INTEGRAL([-value.numerator(), value.denominator()])
        return Root(polynomial, 0, lambda bits: RealBallField(bits)(value))


ZERO = Root.rational(0)
Point: TypeAlias = tuple[Real, ...]


def is_one_point(a: Point, b: Point) -> bool:
    """Decide whether two points are equal. One coordinate may be seen to differ where the other has no proof."""
    return all(p.ball(64).overlaps(q.ball(64)) for p, q in zip(a, b, strict=False)) and a == b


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


@lru_cache(maxsize=512)
def _roots_of(factor: Polynomial) -> list[Root]:
    if factor.degree() == 1:
        return [Root.rational(-factor[0] / factor[1])]
    roots = RealRoots(factor)

    def root(i: int) -> Root:
        return Root(factor, i, lambda bits: roots.balls(bits)[i])

    return [*map(root, range(len(roots)))]


def real_roots(polynomial: Polynomial) -> list[Root]:
    """Return the distinct real roots of a polynomial over the integers, from left to right."""
    factors = polynomial.factor() if polynomial.degree() > 0 else ()
    return sorted(root for factor, _ in factors for root in _roots_of(factor))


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

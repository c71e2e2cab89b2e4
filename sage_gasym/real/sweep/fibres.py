r"""
The real roots of `f(\alpha, y)` for a real algebraic number `\alpha`, without computing in its field.

Where the leading coefficients do not vanish, subresultants commute with putting `\alpha` for `x`. So the
greatest common divisor of `f(\alpha, y)` and `g(\alpha, y)` is the first subresultant whose leading
coefficient is not zero at `\alpha`, and that is an exact test on polynomials in `x` alone. Dividing by the
common divisor with the derivative leaves simple roots, which ball arithmetic isolates.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache, partial

from sage.arith.functions import lcm
from sage.libs.pari import pari
from sage.misc.verbose import verbose
from sage.rings.complex_arb import ComplexBallField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...base.aliases import Ball, Polynomial, Rational
from ...coefficients.algebraic.embeddings import NumberEmbedding
from ...coefficients.algebraic.roots import isolated, precisions, real_ones
from ...coefficients.gens import LOCAL, MAIN, Gen
from ...coefficients.subresultants import _chain as subresultant_chain
from ...coefficients.trager import norm_of
from ..isolation import RealRoots
from ..numbers import INTEGRAL, Real, Root, integral, real_roots

_LONG_CHAIN = 8


class Line:
    """The polynomials in `x` over a real number field. For the rationals, they are over the integers."""

    def __init__(self, base: NumberEmbedding) -> None:
        self.base, self.field = base, base.field
        self.is_rational = base.field.degree == 1
        self.over_field = PolynomialRing(base.field.sage, "x")

    def cleared(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Take polynomials from :attr:`over_field`, up to a common positive factor."""
        if not self.is_rational:
            return list(polynomials)
        denominator = lcm([h.denominator() for h in polynomials])
        return [INTEGRAL(h * denominator) for h in polynomials]

    def from_pari(self, polynomials: Sequence[Gen]) -> list[Polynomial]:
        """Take some of PARI's polynomials in one variable, up to a common positive factor."""
        lists = ([self.field.to_sage(c) for c in h.Vecrev()] if h else [] for h in polynomials)
        return self.cleared([self.over_field(coefficients) for coefficients in lists])

    def diagonal(self) -> Bivariate:
        """Return the polynomial `y - x`."""
        return Bivariate(self, self.cleared([-self.over_field.gen(), self.over_field.one()]))

    def to_pari(self, h: Polynomial, variable: Gen) -> Gen:
        """Return a polynomial as one of PARI's."""
        return self.field.polynomial(self.over_field(h), variable)

    def value(self, h: Polynomial, x: Ball) -> Ball:
        """Enclose the values of a polynomial on a real ball."""
        if self.is_rational:
            return x.parent()(h(x))
        value, generator = x.parent().zero(), self.base.root(x.parent().precision()).real()
        for c in reversed(h.list()):
            value = value * x + c.polynomial()(generator)
        return value

    def vanishes(self, h: Polynomial, x: Root) -> bool:
        """Decide whether a polynomial is zero at a number."""
        if not self.value(h, x.ball(64)).contains_zero():
            return False
        # The number is a root of exactly one of these two factors of its minimal polynomial.
        minimal = h.parent()(x.polynomial)
        common = minimal.gcd(h)
        rest = minimal // common
        for bits in precisions():
            if not self.value(common, x.ball(bits)).contains_zero():
                return False
            if not self.value(rest, x.ball(bits)).contains_zero():
                return True
        raise AssertionError

    def norm(self, h: Gen) -> Polynomial:
        """Multiply one of PARI's polynomials by its conjugates."""
        return integral(h if self.is_rational else norm_of(h, self.field.modulus))

    def candidates(self, h: Gen) -> list[Root]:
        """Return the real roots of one of PARI's polynomials, and of its conjugates."""
        return real_roots(self.norm(h))

    def roots(self, h: Polynomial) -> list[Root]:
        """Return the real roots of a polynomial that is not zero."""
        if self.is_rational:
            return real_roots(h)
        return [x for x in self.candidates(self.to_pari(h, MAIN)) if self.vanishes(h, x)]


class Bivariate:
    """A polynomial in `x` and `y` up to a positive factor, as its coefficients in `y`."""

    def __init__(self, line: Line, columns: Sequence[Polynomial]) -> None:
        self.line, self.columns = line, list(columns)
        while self.columns and not self.columns[-1]:
            self.columns.pop()
        self.degree = len(self.columns) - 1

    @staticmethod
    def of(line: Line, f: Polynomial, k: int = 1) -> Bivariate:
        """Take one of Sage's polynomials in two variables, of which the one of index ``k`` is `y`."""
        return Bivariate(line, line.from_pari(line.field.equations(2).columns(f, k)))

    @cached_property
    def with_derivative(self) -> Pair:
        """This polynomial and its derivative by `y`."""
        derivative = [j * column for j, column in enumerate(self.columns)][1:]
        return Pair(self, Bivariate(self.line, derivative))

    def trimmed(self, x: Root) -> Bivariate:
        """Drop the leading coefficients that vanish at a number."""
        columns = list(self.columns)
        while columns and self.line.vanishes(columns[-1], x):
            columns.pop()
        return self if len(columns) == len(self.columns) else Bivariate(self.line, columns)

    def reduced(self, x: Root) -> Bivariate:
        """Return a polynomial of low degree in `x` that has the same roots over a number."""
        ring = self.line.over_field
        remainders = [ring(column) % ring(x.polynomial) for column in self.trimmed(x).columns]
        return Bivariate(self.line, self.line.cleared(remainders))

    def on_ball(self, x: Ball) -> Polynomial:
        """Put a real ball for `x`."""
        ring = PolynomialRing(ComplexBallField(x.parent().precision()), "y")
        return ring([self.line.value(column, x) for column in self.columns])

    def simple_roots(self, x: Rational, bits: int) -> list[Ball]:
        """Enclose the real roots over a rational at which none is multiple or at infinity."""
        if self.line.is_rational:
            return _roots_over(self, x).balls(bits)
        return self.simple_roots_over(Root.rational(x), max(bits, 64))

    def simple_roots_over(self, x: Real, bits: int) -> list[Ball]:
        """Do the same over any real number."""
        return _isolated(lambda working: self.on_ball(x.ball(working)), bits)

    def roots(self, x: Root) -> list[Real]:
        """Return the distinct real roots over a number at which this polynomial is not zero."""
        if self.line.is_rational and x.polynomial.degree() == 1:
            value = x.exact()
            return [*real_roots(self.line.over_field([c(value) for c in self.columns]).numerator())]
        f, repeated = self.trimmed(x), self.with_derivative.common_factor(x)
        if f.degree < 1:
            return []

        def squarefree(bits: int) -> Polynomial | None:
            top, bottom = f.on_ball(x.ball(bits)), repeated.on_ball(x.ball(bits))
            return None if bottom.leading_coefficient().contains_zero() else top // bottom

        @cache
        def candidates() -> list[Root]:
            columns = [self.line.to_pari(column, LOCAL) for column in f.reduced(x).columns]
            minimal = pari.Polrev([QQ(c) for c in x.polynomial], LOCAL)
            return self.line.candidates(minimal.polresultant(pari.Polrev(columns), LOCAL))

        balls = cache(partial(_isolated, squarefree))

        def enclose(i: int, bits: int) -> Ball:
            return balls(max(bits, 128))[i]

        return [Real(partial(enclose, i), candidates) for i in range(len(balls(128)))]


@lru_cache(maxsize=1024)
def _roots_over(f: Bivariate, x: Rational) -> RealRoots:
    return RealRoots(f.line.over_field([column(x) for column in f.columns]).numerator())


def _isolated(polynomial: Callable[[int], Polynomial | None], bits: int) -> list[Ball]:
    """Return disjoint balls around the real roots of a squarefree polynomial that is given by balls."""
    for working in precisions(bits):
        f = polynomial(working)
        if f is None or f.leading_coefficient().contains_zero():
            continue
        if f.degree() < 1:
            break
        balls = isolated(f, working)
        if balls and (flags := real_ones(balls)) is not None:
            reals = [ball.real() for ball, is_real in zip(balls, flags, strict=True) if is_real]
            return sorted(reals, key=lambda ball: ball.mid())
    return []


class Pair:
    """Two polynomials, not both zero, and their subresultants in `y`."""

    def __init__(self, f: Bivariate, g: Bivariate) -> None:
        self._f, self._g = (f, g) if f.degree >= g.degree else (g, f)
        self._line = f.line

    @cached_property
    def _sequence(self) -> list[Bivariate]:
        """The subresultants by rising degree, and then the polynomial of lower degree."""
        if self._g.degree < 0:
            return [self._f]
        chain = [self._g]
        for columns in subresultant_chain(self._f.columns, self._g.columns):
            chain.append(Bivariate(self._line, columns))
            if chain[-1].degree > _LONG_CHAIN:
                verbose(f"subresultant of degree {chain[-1].degree}", level=1)
        return chain[::-1]

    @property
    def resultant(self) -> Polynomial:
        """That of coprime polynomials."""
        (resultant,) = self._sequence[0].columns
        return resultant

    @cached_property
    def abscissas(self) -> list[Root]:
        """The real roots of the resultant; each common zero lies over one."""
        return self._line.roots(self.resultant)

    def common_factor(self, x: Root) -> Bivariate:
        """Return a polynomial that is the greatest common divisor over a number, of its own degree."""
        f, g = self._f, self._g
        if f.trimmed(x) is not f or g.trimmed(x) is not g:
            return Pair(f.reduced(x), g.reduced(x)).common_factor(x)
        return next(s for s in self._sequence if not self._line.vanishes(s.columns[-1], x))

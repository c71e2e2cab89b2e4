r"""
Sweeping a vertical line across a real plane curve, in the coordinates in which it is given.

The real roots of the discriminant are the critical abscissas. Between two of them, the real points on
the line are constant in number and never meet, so the `i`-th of them traces one arc. To see where the
arcs go at a critical line, put a horizontal segment between each two points on it, so short that
the curve does not cross it. An arc that enters between two segments must end in the point between them,
and one that enters outside all of them must run to infinity.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache, cached_property, partial
from itertools import pairwise
from typing import NamedTuple

from sage.arith.misc import gcd
from sage.misc.verbose import verbose
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ...base.aliases import Polynomial, Rational
from ...coefficients.algebraic.embeddings import NumberEmbedding
from ...coefficients.algebraic.roots import precisions
from ...coefficients.gens import MAIN
from ..numbers import HARD_TO_TELL, Real, Root, between, bounds, index_among, union
from .fibres import Bivariate, Line, Pair


class Joins(NamedTuple):
    """
    For each arc on either side of a line, from the bottom, the index of the point in which it ends.

    An arc that runs down to infinity has -1, and one that runs up has the number of points.
    """

    left: Sequence[int]
    right: Sequence[int]


class Sweep:
    """A squarefree polynomial in two variables. All but :attr:`lines` ignores its vertical lines."""

    def __init__(self, base: NumberEmbedding, f: Polynomial) -> None:
        self.line = Line(base)
        self._content = gcd([f.parent()(c) for c in f.polynomial(f.parent().gen(1)).list()])
        self.polynomial = f // self._content
        self.bivariate = cache(partial(Bivariate.of, self.line))
        self._f = self.bivariate(self.polynomial)
        self._gradient = self.polynomial.gradient()
        self._pairs = {self.derivative(1): self._f.with_derivative}
        self._pair_across = cache(self._transposed)
        self.fibre, self.joins = cache(self._fibre), cache(self._joins)
        self.ordinates, self.over_ball = self._f.simple_roots, self._f.simple_roots_over
        self.abscissas, self.meets = cache(self._abscissas), cache(self._meets)
        self.at_level = cache(self._at_level)

    def derivative(self, k: int) -> Polynomial:
        """Return the derivative by the coordinate ``k``."""
        return self._gradient[k]

    def has_vertical_lines(self) -> bool:
        """Return whether some vertical line, real or not, is a component."""
        return not self._content.is_constant()

    @cached_property
    def lines(self) -> list[Root]:
        """The abscissas of the vertical lines that are components."""
        return self.line.roots(self.bivariate(self._content).columns[0])

    @cached_property
    def critical(self) -> list[Root]:
        """The abscissas over which two roots meet, or one is at infinity."""
        verbose(
            f"finding the critical lines of a curve of degree {self.polynomial.degree()}", level=1
        )
        return self._f.with_derivative.abscissas

    def _pair(self, g: Polynomial) -> Pair:
        if g not in self._pairs:
            self._pairs[g] = Pair(self._f, self.bivariate(g))
        return self._pairs[g]

    def _without_factors_of(self, g: Polynomial) -> Polynomial:
        return self.polynomial // self.polynomial.gcd(g)

    def _transposed(self, g: Polynomial) -> Pair:
        return Pair(self.bivariate(self._without_factors_of(g), 0), self.bivariate(g, 0))

    def _fibre(self, x: Root) -> list[Real]:
        """Return the ordinates of the points on a vertical line, from the bottom."""
        roots = self._f.roots(x)
        if x.polynomial.degree() == 1:
            return roots

        def candidates(j: int) -> Sequence[Root]:
            # The resultant in the other direction has a far lower degree than the norm of the fibre.
            if j in self._indices(self.derivative(1), x, roots):
                return self._pair_across(self.derivative(1)).abscissas
            return [roots[j].root()]

        return [Real(y.ball, partial(candidates, j)) for j, y in enumerate(roots)]

    def _indices(self, g: Polynomial, x: Root, fibre: Sequence[Real]) -> list[int]:
        return [index_among(y.ball, fibre) for y in self._pair(g).common_factor(x).roots(x)]

    def zeros(self, g: Polynomial, x: Root) -> list[int]:
        """Return the indices of the points on a vertical line at which a polynomial vanishes."""
        return self._indices(g, x, self.fibre(x))

    def clear_sign(self, g: Polynomial, x: Root, j: int, bits: int) -> int:
        """Return the sign of a polynomial at the point of index ``j`` on a vertical line, or 0 if balls do not tell."""
        value = self.bivariate(g).on_ball(x.ball(bits))(self.fibre(x)[j].ball(bits)).real()
        return int(value > 0) - int(value < 0)

    def sign(self, g: Polynomial, x: Root, j: int) -> int:
        """Return the sign of a polynomial at that point."""
        for bits in precisions():
            if sign := self.clear_sign(g, x, j, bits):
                return sign
            if bits == HARD_TO_TELL and j in self.zeros(g, x):
                break
        return 0

    def _coprime_pair(self, g: Polynomial) -> Pair:
        rest = self._without_factors_of(g)
        if rest.degree() == self.polynomial.degree():
            return self._pair(g)
        return Pair(self.bivariate(rest), self.bivariate(g))

    def eliminant(self, g: Polynomial) -> Polynomial:
        """Return a polynomial over the integers that vanishes below the complex zeros of another, and at the poles."""
        product = self._coprime_pair(g).resultant * self._f.columns[-1]
        return self.line.norm(self.line.to_pari(product, MAIN))

    def _abscissas(self, g: Polynomial) -> list[Root]:
        """Return abscissas between which a polynomial keeps its sign on each arc, with the critical ones."""
        return union(self.critical, self._coprime_pair(g).abscissas)

    def _at_level(self, y: Rational) -> list[Root]:
        """Return the abscissas at which the curve meets a horizontal line that is no part of it."""
        ordinate = self.polynomial.parent().gen(1)
        rest = self._without_factors_of(ordinate - y).subs({ordinate: y})
        return self.line.roots(self.bivariate(self.polynomial.parent()(rest)).columns[0])

    def _meets(self, g: Polynomial) -> list[tuple[Root, int, Real]]:
        """
        Return the zeros of a polynomial on the components on which it does not vanish throughout.

        Each is an abscissa, an index on that line, and the ordinate.
        """
        pair, points = self._coprime_pair(g), []
        for x in pair.abscissas:
            for y in pair.common_factor(x).roots(x):
                ordinate = Real(y.ball, lambda: self._pair_across(g).abscissas)
                points.append((x, index_among(y.ball, self.fibre(x)), ordinate))
        return points

    def _ranks(self, x: Rational, levels: Sequence[Rational]) -> list[int]:
        """Return, for each point over a rational, the index of the last level below it."""
        for bits in precisions(8):
            ends = [bounds(ball) for ball in self.ordinates(x, bits)]
            ranks = [bisect_left(levels, low) - 1 for low, _ in ends]
            if ranks == [bisect_right(levels, high) - 1 for _, high in ends]:
                break
        return ranks

    def _joins(self, x: Root) -> Joins:
        """Return where the arcs end on a vertical line."""
        fibre = self.fibre(x)
        if x not in self.critical:
            return Joins(range(len(fibre)), range(len(fibre)))
        levels = [between(low, high) for low, high in pairwise([None, *fibre, None])]
        i = self.critical.index(x)
        neighbours = [other for other in self.critical[max(i - 1, 0) : i + 2] if other != x]
        for bits in precisions(16):
            working = max(4 * bits, 64)
            field = RealBallField(working)
            centre = RealBallField(bits + 8)(x.ball(working)).mid().exact_rational()
            radius = abs(centre) / 2**bits if centre else QQ(2) ** -bits
            segment = field(centre).add_error(field(radius))
            if any(segment.overlaps(other.ball(working)) for other in neighbours):
                continue
            values = self._f.on_ball(segment)
            if not any(values(field(level)).contains_zero() for level in levels):
                break
        return Joins(self._ranks(centre - radius, levels), self._ranks(centre + radius, levels))

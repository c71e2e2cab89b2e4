"""
The real points of an implicit curve, by sweeping a line across the plane.

Between two critical positions of the line, the real points on it are constant in number and never
meet, so the `i`-th of them traces one arc. The critical positions are isolated exactly. That is why
no component is missed, however small, and why arcs run right into singular points.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ..base.aliases import Rational
from ..coefficients.algebraic.embeddings import NumberEmbedding
from ..coefficients.gens import GENERATOR, LOCAL, MAIN, Gen
from ..coefficients.trager import norm_of
from ..curves.plane import ProjectedCurve
from ..curves.space import SpaceCurve
from ..places.series import evaluate

Point: TypeAlias = tuple[complex, ...]
BITS = 320


def numerical(base: NumberEmbedding, value: Gen, bits: int = 3 * BITS) -> Gen:
    """Replace the algebraic coefficients of a polynomial by floating-point ones."""
    if base.field.degree == 1:
        return value
    root = base.root(bits)
    return value.liftpol().subst(GENERATOR, pari((root.real() if base.is_real else root).mid()))


def norm(base: NumberEmbedding, polynomial: Gen) -> Gen:
    """Return the product of the conjugates of a polynomial."""
    if base.field.degree == 1:
        return polynomial
    return norm_of(polynomial, base.field.modulus).simplify()


def squarefree(polynomial: Gen, variable: Gen) -> Gen:
    """Drop the repeated factors, and those that lack the variable."""
    return (polynomial / polynomial.gcd(polynomial.deriv(variable))).simplify()


def _real_zeros(polynomial: Gen, bits: int) -> list[Gen]:
    # PARI can miss a greatest root that lies within rounding of a power of two, as roots on lines
    # next to critical ones often do. An odd scale moves them away.
    variable, scale = polynomial.variable(), pari(1009) / 997
    return [
        r * scale for r in polynomial.subst(variable, scale * variable).polrootsreal(precision=bits)
    ]


def real_roots(polynomials: Sequence[Gen]) -> list[Rational]:
    """Return the real roots of rational polynomials in one variable, as nearby rationals, each once."""
    roots: list[Rational] = []
    for polynomial in (p.simplify() for p in polynomials):
        if polynomial.type() == "t_POL":
            found = _real_zeros(squarefree(polynomial, polynomial.variable()), BITS)
            roots += [QQ((r * 2 ** (BITS - 64)).round()) / 2 ** (BITS - 64) for r in found]
    roots.sort()
    apart = QQ(2) ** (-BITS // 2)
    return [r for i, r in enumerate(roots) if i == 0 or r - roots[i - 1] > apart]


class Sweep:
    """The lines on which one coordinate of a plane curve, or of a projection, is constant."""

    def __init__(self, curve: ProjectedCurve) -> None:
        self.curve = curve
        plane = curve.plane
        degrees = plane.polynomial.degrees()
        self.k = int(degrees[1] <= degrees[0])
        """The coordinate that varies on a line: the one with fewer roots to find."""
        own = pari.Polrev(plane.columns(self.k))
        product = norm(curve.numbers, own)
        self.lines = (
            product.Pol(MAIN).Vecrev().content() if len(plane.columns(self.k)) > 1 else product
        )
        """The polynomial of the lines that are components."""
        self.polynomial = (product / self.lines).simplify()
        if curve.numbers.field.degree > 1 and self.polynomial.poldegree(MAIN) > 0:
            self.polynomial = squarefree(self.polynomial, MAIN)
        self._own = [numerical(curve.numbers, c) for c in plane.columns(self.k)]
        if isinstance(curve, SpaceCurve):
            self._lift = [[numerical(curve.numbers, c) for c in h] for h in curve.lift.polynomials]

    @cached_property
    def discriminant(self) -> Gen:
        """The polynomial of the lines that are tangent, asymptotic, or through a singular point."""
        if self.polynomial.poldegree(MAIN) < 1:
            return pari(1)
        return self.polynomial.polresultant(self.polynomial.deriv(MAIN), MAIN).simplify()

    def breaks(self) -> list[Rational]:
        """Return the positions between which every arc is monotone in both coordinates."""
        polynomials = [self.discriminant, self.lines]
        if self.polynomial.poldegree(MAIN) > 0 and self.polynomial.poldegree(LOCAL) > 0:
            slope = self.polynomial.deriv(LOCAL)
            moving = self.polynomial / self.polynomial.gcd(slope)  # without the lines across
            polynomials.append(moving.polresultant(moving.deriv(LOCAL), MAIN))
        return real_roots(polynomials)

    def roots(self, position: Rational, bits: int, real: bool = True) -> list[Gen]:
        """Return the roots on a line that is not critical."""
        line = self.polynomial.subst(LOCAL, pari(position)).simplify()
        if line.type() != "t_POL":
            return []
        return _real_zeros(line, bits) if real else list(line.polroots(precision=bits))

    def holds(self, position: Rational, root: Gen) -> bool:
        """Return whether an accurate root lies on our curve, and not on a conjugate of it."""
        if self.curve.numbers.field.degree == 1:
            return True
        x, step = pari(position), pari(2) ** (-BITS // 4)
        here, *nearby = (
            abs(evaluate(self._own, x + a, root + b)) for a, b in ((0, 0), (step, 0), (0, step))
        )
        return bool(here * 2**20 < max(nearby))

    def point(self, position: Rational, root: Gen) -> Point | None:
        """Return the point of the curve, in the user's coordinates."""
        pair = [pari(position), root][:: 1 if self.k else -1]
        point = self.curve.lift(self._lift, *pair) if isinstance(self.curve, SpaceCurve) else pair
        return None if point is None else as_point(point)


def as_point(coordinates: Sequence[Gen]) -> Point | None:
    """Return machine numbers, or ``None`` if they would overflow."""
    if any(abs(c) > 1e150 for c in coordinates):
        return None
    return tuple(complex(float(c.real()), float(c.imag())) for c in coordinates)

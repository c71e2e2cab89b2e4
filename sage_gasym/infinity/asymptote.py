"""One generalized asymptote."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from typing import TypeVar

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.schemes.affine.affine_space import AffineSpace
from sage.schemes.curves.constructor import Curve as SageCurve
from sage.schemes.projective.projective_space import ProjectiveSpace

from ..aliases import Ball, Data, Ideal, Polynomial, Rational, Variety
from ..coefficients import display
from ..coefficients.embeddings import common_ring
from ..coefficients.gens import ONE, ZERO
from ..coefficients.interface import Embedding
from ..curves.curve import Curve
from ..curves.rational import RationalCurve
from ..places import leaves
from ..places.jets import EmbeddedJet, Jet
from ..places.scaling import tidy_scale
from ..places.series import as_polynomial
from ..refusals import Undecided
from ..storage import Result
from .survey import Survey
from .truncation import direction_of, monomial_coordinate
from .writing import describe, generators

T = TypeVar("T")


def projective_point(direction: EmbeddedJet) -> Variety:
    """Return the point at infinity of a line through the origin."""
    direction = direction.simplest()
    entries = [terms.get(1, ZERO) for terms in direction.jet.coordinates]
    scale = next(c for c in reversed(entries) if c) ** -1
    numbers = [direction.embedding.exact(c * scale) for c in entries]
    return ProjectiveSpace(common_ring(numbers), len(numbers))([*numbers, 0])


def affine_curve(equations: list[Polynomial]) -> Variety:
    """Return Sage's affine curve with these equations."""
    return SageCurve(equations, AffineSpace(equations[0].parent()))


def _rounded(ball: Ball) -> tuple[Rational, ...]:
    """Round both parts against the modulus, so that equal ones tie whatever the precision."""
    modulus = abs(ball).mid()
    unit = QQ(2) ** ((modulus * 1009 / 1000).log2().floor() - 36)
    return tuple((part.mid() / unit).round() * unit for part in (ball.real(), ball.imag()))


def reading_order(member: EmbeddedJet) -> tuple[bool, int, int, list[tuple[Rational, ...]]]:
    """Sort real before complex, then by degree, then by the values of the coefficients."""
    balls = iter(member.balls)
    degree = max(member.jet.degrees())
    values = []
    for exponents in member.jet.pattern:
        terms = {j: _rounded(next(balls)) for j in exponents}
        values += [terms.get(j, (0, 0)) for j in range(degree, -1, -1)]
    return not member.is_real(), degree, monomial_coordinate(member.jet), values


def distinct(members: Iterable[T]) -> list[T]:
    """Drop repeats. Two that seem equal but are not proved to be are both kept."""

    def same(a: T, b: T) -> bool:
        try:
            return bool(a == b)
        except Undecided:
            return False

    kept: list[T] = []
    for member in members:
        if not any(same(member, other) for other in kept):
            kept.append(member)
    return kept


class GAsymptote(Result, tag="asymptote"):
    r"""
    A generalized asymptote: a curve of least degree that an infinity branch approaches.

    Two are equal when they are the same curve. One is accepted wherever a curve is.
    They are made by :func:`asymptotes`.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: vertical, parabola = asymptotes("y = x^2 + 3 + 1/x")
        sage: parabola
        y = x^2 + 3
        sage: latex(parabola)
        y = x^{2} + 3
        sage: vertical in asymptotes("x*y = 1")
        True
        sage: TestSuite(parabola).run()
    """

    def __init__(self, survey: Survey, member: EmbeddedJet) -> None:
        self._survey, self._member = survey, member

    def _stored(self) -> Data:
        return self._survey, self._member

    @classmethod
    def _restored(cls, data: Data) -> GAsymptote:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GAsymptote) and self._member == other._member

    def __hash__(self) -> int:
        return hash(self._member)

    @property
    def _names(self) -> tuple[str, ...]:
        return self._survey.curve.names

    @cached_property
    def _shown(self) -> tuple[Jet, Embedding, int]:
        """The jet in its best scale, its embedding, and the index of its monomial."""
        member = self._member.simplest()
        k = monomial_coordinate(member.jet)
        return member.jet.scaled(tidy_scale(member.jet, member.embedding, k)), member.embedding, k

    @cached_property
    def _text(self) -> display.Text:
        jet, embedding, _ = self._shown
        return describe(jet, self._names, partial(embedding.written, taken=self._names))

    def _brief(self) -> display.Text:
        """Return the text with all numbers rounded, for a legend."""
        jet, embedding, _ = self._shown
        return describe(jet, self._names, lambda c: display.rounded(embedding.accurate_ball(c)))

    def _repr_(self) -> str:
        return self._text.plain

    def _latex_(self) -> str:
        return self._text.tex

    def _as_curve(self) -> Curve:
        jet, embedding, _ = self._shown
        return RationalCurve(
            self._names, embedding, [(as_polynomial(p), ONE) for p in jet.coordinates], "t"
        )

    def parametrization(
        self, monic: bool = False, *, digits: int | None = None
    ) -> tuple[Polynomial, ...]:
        r"""
        Return a proper parametrization by polynomials in `t`, one of which is `c t^n`.

        INPUT:

        - ``monic`` -- boolean; whether `c = 1`, as in the papers. Otherwise `c` keeps the numbers
          small, and real if the curve is.
        - ``digits`` -- integer (optional); round the coefficients to that many digits

        OUTPUT: a tuple of polynomials over ``QQ``, ``AA``, ``QQbar`` or, for a curve that is not
        algebraic, ``SR``

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: (a,) = asymptotes("y^2 = 2*x^3 + 1")
            sage: a.parametrization()
            (1/2*t^2, 1/2*t^3)
            sage: a.parametrization(monic=True)
            (t^2, 1.414213562373095?*t^3)
            sage: asymptotes("x + atan(x)").real()[1].parametrization(digits=5)[1][0]
            1.5708
        """
        jet, embedding, k = self._shown
        if monic:
            ((n, c),) = jet.coordinates[k].items()
            terms = leaves.leaf(jet.coordinates, embedding, c**-1, n, 0)
        else:
            terms = leaves.exact_terms(jet.coordinates, embedding)
        return leaves.polynomials(terms) if digits is None else leaves.decimals(terms, digits)

    def ideal(self) -> Ideal:
        r"""
        Return the ideal of this curve, in the variables of the curve that it approaches.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("(s, s^2 + 1/s, s^3)")[1].ideal()
            Ideal (-x^2 + y, -x^3 + z) of Multivariate Polynomial Ring in x, y, z over Rational Field
        """
        equations = generators(*self._shown, self._names)
        return equations[0].parent().ideal(equations)

    def curve(self) -> Variety:
        r"""
        Return this asymptote as one of Sage's affine curves.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y = x^2 + 3 + 1/x")[1].curve()
            Affine Plane Curve over Rational Field defined by -x^2 + y - 3
        """
        return affine_curve(list(self.ideal().gens()))

    def degree(self) -> int:
        r"""
        Return the degree of this curve.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: [a.degree() for a in asymptotes("y = x^3 + 1/x")]
            [1, 3]
        """
        return ZZ(max(self._member.jet.degrees()))

    def is_line(self) -> bool:
        r"""
        Return whether the degree is 1.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: [a.is_line() for a in asymptotes("y = x^3 + 1/x")]
            [True, False]
        """
        return bool(self.degree() == 1)

    def is_real(self) -> bool:
        r"""
        Return whether this curve is defined over the reals.

        Real points need not approach it; for that, see :meth:`SpaceCurveAsymptotes.real`.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: [a.is_real() for a in asymptotes("x^3 + y^3 = 3*x*y")]
            [True, False, False]
        """
        return self._member.is_real()

    def point_at_infinity(self) -> Variety:
        r"""
        Return the only point at infinity of this curve.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y = x^2")[0].point_at_infinity()
            (0 : 1 : 0)
        """
        return projective_point(EmbeddedJet(direction_of(self._member.jet), self._member.embedding))

    def _test_perfect(self, **options: object) -> None:
        """Check that this curve is its own asymptote."""
        (own,) = Survey(self._as_curve()).truncations
        self._tester(**options).assertEqual(
            EmbeddedJet(own.asymptote, own.place.residue.base), self._member
        )

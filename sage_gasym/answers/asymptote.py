"""One generalized asymptote."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property, partial

from sage.rings.integer_ring import ZZ
from sage.schemes.projective.projective_space import ProjectiveSpace
from sage.symbolic.ring import SR

from ..base.aliases import Ball, Data, Expr, Ideal, Polynomial, Rational, Variety
from ..base.refusals import BadValue, Undecided, needs_values
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.algebraic.embeddings import common_ring
from ..coefficients.gens import ONE, ZERO
from ..coefficients.interface import Embedding
from ..curves.curve import Curve
from ..curves.implicit import affine_curve, for_user
from ..curves.rational import RationalCurve
from ..infinity.conjugacy import distinct
from ..infinity.formulas import symbolic_jet, with_values
from ..infinity.survey import Survey
from ..infinity.truncation import direction_of, monomial_coordinate
from ..places import leaves
from ..places.jets import EmbeddedJet, Jet
from ..places.scaling import tidy_scale
from ..places.series import as_polynomial
from ..reading.interpretation import read_curve
from .proximity import free_terms
from .writing.equations import (
    describe,
    generators,
    parameter_name,
    symbolic_equations,
)


def projective_point(direction: EmbeddedJet) -> Variety:
    """Return the point at infinity of a line through the origin."""
    direction = direction.simplest()
    entries = [terms.get(1, ZERO) for terms in direction.jet.coordinates]
    scale = next(c for c in reversed(entries) if c) ** -1
    numbers = [direction.embedding.exact(c * scale) for c in entries]
    return ProjectiveSpace(common_ring(numbers), len(numbers))([*numbers, 0])


_ZERO_KEY = (0,) * 6


def _key(n: Rational, shift: int) -> tuple[Rational, ...]:
    """Stand for ``n*2^shift`` in comparisons, since that may have too many digits to write down."""
    return n.sign(), n.sign() * (n.nbits() + shift), n / 2 ** n.nbits()


def _rounded(ball: Ball) -> tuple[Rational, ...]:
    """Round both parts against the modulus, so that equal ones tie whatever the precision."""
    if ball.contains_zero():  # The coefficient vanishes at the sample values of the constants.
        return _ZERO_KEY
    shift = display.magnitude(ball * 1009 / 1000, 2) - 36
    real, imaginary = ((part >> shift).mid().round() for part in (ball.real(), ball.imag()))
    return _key(real, shift) + _key(imaginary, shift)


def reading_order(member: EmbeddedJet) -> tuple[bool, int, int, list[tuple[Rational, ...]]]:
    """Sort real before complex, then by degree, then by the values of the coefficients."""
    balls = iter(member.balls)
    degree = max(member.jet.degrees)
    values = []
    for exponents in member.jet.pattern:
        terms = {j: _rounded(next(balls)) for j in exponents}
        values += [terms.get(j, _ZERO_KEY) for j in range(degree, -1, -1)]
    is_real = False
    with suppress(Undecided):  # Realness may depend on the constants.
        is_real = member.is_real()
    return not is_real, degree, monomial_coordinate(member.jet), values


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
        survey, member = data
        if survey.constants:  # The survey's own jet knows the scale in which it is shown.
            own = (m for c in survey.classes for m in c.members)
            member = next((m for m in own if len(distinct([m, member])) == 1), member)
        return cls(survey, member)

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
        return describe(
            jet, self._names, partial(embedding.written, taken=self._names), self._survey.constants
        )

    def _brief(self) -> display.Text:
        """Return the text with all numbers rounded, for a legend."""
        jet, embedding, _ = self._shown
        return describe(jet, self._names, lambda c: display.rounded(embedding.accurate_ball(c)))

    def _as_curve(self) -> Curve:
        jet, embedding, _ = self._shown
        formula = (
            [
                {j: SR(c) for j, c in part.items()}
                for part in leaves.exact_terms(jet.coordinates, embedding)
            ]
            if self._survey.is_generic
            else []
        )
        if any(c.variables() for part in formula for c in part.values()):
            t = SR.symbol(parameter_name(self._survey.constants))
            return read_curve(
                [sum(c * t**j for j, c in part.items()) for part in formula],
                self._names,
                parameter=t,
            )
        if formula:
            jet, embedding = (member := symbolic_jet(formula)).jet, member.embedding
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
        if digits is None:
            return leaves.polynomials(terms, parameter_name(self._survey.constants))
        self._require_values("rounding")
        return leaves.decimals(terms, digits)

    def _with_values(self, rules: dict[Expr, Expr]) -> EmbeddedJet:
        """Put values for the constants."""
        jet, embedding, _ = self._shown
        formula = [{j: embedding.formula(c) for j, c in part.items()} for part in jet.coordinates]
        return with_values(formula, rules)

    def _require_values(self, purpose: str) -> None:
        if self._survey.constants:
            raise needs_values(purpose, self._survey.constants)

    def equations(self) -> tuple[Expr, ...]:
        r"""
        Return symbolic equations in the coordinates of the curve.

        They are solved for the other coordinates where the asymptote is a graph over one.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("(s, s^2 + 1/s, s^3)")[1].equations()
            (y == x^2, z == x^3)
        """
        return symbolic_equations(*self._shown, self._names)

    def equation(self) -> Expr:
        r"""
        Return the one equation of a plane asymptote.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: line = asymptotes("y^3 = 2*x^3 + x^2")[0].equation(); line
            y == 2^(1/3)*x + 1/6*2^(1/3)
            sage: solve(line.subs(y=0), x)
            [x == (-1/6)]
        """
        if len(self._names) != 2:
            raise BadValue("an asymptote in space has several equations; use equations()")
        return self.equations()[0]

    def proximity_class(self) -> Expr:
        r"""
        Return the equation of all plane asymptotes of the same branches, with free letters.

        Each choice of values gives one curve of this degree that converges with this one, and each
        such curve is given once. A line is alone in its class.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("y = x^2 + 1/x")[1].proximity_class()
            y == x^2 + c0
            sage: asymptotes("y^3 = x^2")[0].proximity_class()
            y^3 == c2*x + x^2 + c1*y + c0
        """
        if len(self._names) != 2:
            raise BadValue("the proximity class is known for plane asymptotes only")
        jet, embedding, k = self._shown
        taken = [*self._names, *self._survey.constants]
        letter = display.unused("cdbpq", [re.sub(r"\d+$", "", name) for name in taken])
        (equation,), (x, y) = self.equations(), map(SR.symbol, self._names)
        free = (
            SR.symbol(f"{letter}{n}")
            * sum(embedding.formula(c) * x**i * y**j for (i, j), c in G.items())
            for n, G in enumerate(free_terms(jet, generators(jet, k)[0]))
        )
        return equation.lhs() == equation.rhs().add(*free)

    def ideal(self) -> Ideal:
        r"""
        Return the ideal of this curve, in the variables of the curve that it approaches.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("(s, s^2 + 1/s, s^3)")[1].ideal()
            Ideal (-x^2 + y, -x^3 + z) of Multivariate Polynomial Ring in x, y, z over Rational Field
        """
        jet, embedding, k = self._shown
        equations = for_user(embedding, generators(jet, k), self._names)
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
        return ZZ(max(self._member.jet.degrees))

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
        if self._survey.constants:
            return  # The answer that holds it is tested with values.
        (own,) = Survey(self._as_curve()).truncations
        self._tester(**options).assertEqual(
            EmbeddedJet(own.asymptote, own.place.residue.base), self._member
        )

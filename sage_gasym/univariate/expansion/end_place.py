"""An end of a non-rational curve that has an asymptote, as a place."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import lcm

from ...base.aliases import Data, Expr, Value
from ...base.refusals import Undecided
from ...base.steps import Share, allowance
from ...coefficients.gens import LOCAL, Gen
from ...coefficients.interface import Embedding
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.field import SymbolicEmbedding
from ...coefficients.symbolic.sealed import opened
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import TranscendentalCurve, is_infinite, same_value
from ...places.place import NoExpansion, Place, Reparametrization, Terms
from ...places.series import from_terms, leading_coefficient, reparametrize, valuation
from . import monomials, oscillation
from .approach import FEWEST_TERMS, MOST_TERMS, Approach, Powers
from .elementary import prepared
from .expander import Expander
from .transseries import TooFewTerms, Transseries

_NO_SERIES = (
    "this branch is no Puiseux series to that precision, since a logarithm, an exponential or an "
    "oscillation comes first; ask for fewer terms"
)


class AnalyticPlace(Place):
    """
    At a pole or an algebraic branch point, the local parameter is a root of the distance to it.

    Anywhere else it is a root of the fastest coordinate, and a series to ``O(LOCAL^prec)`` promises
    only that the rest is ``o(LOCAL^(prec - 1))``; :meth:`check_remainder` decides the stronger claim.
    """

    is_algebraic = False

    def __init__(self, approaches: dict[int, Approach], piece: int) -> None:
        """Take the approach for each sign of the local parameter: 1, and at a pole -1 too."""
        self.numbers = SymbolicEmbedding()
        self.residue = self.numbers.residue()
        self.approaches, self.approach = approaches, approaches[1]
        value = self.approach.value
        self.label = value if is_infinite(value) else opened(value), self.approach.side, piece
        self.real_signs = ()
        self.may_touch_real_points = False
        """Whether the curve may have isolated real points here, though it has no real arc."""

    def plain(self) -> Data:
        """Return where it is and whether it is real, for a pickle."""
        sides = {sign: approach.side for sign, approach in self.approaches.items()}
        piece = self.label[2]
        return piece, self.approach.value, sides, self.real_signs, self.may_touch_real_points

    @staticmethod
    def of(curve: TranscendentalCurve, data: Data) -> AnalyticPlace:
        """Undo :meth:`plain`."""
        piece, value, sides, real_signs, may_touch_real_points = data
        arc = prepared(curve.pieces[piece], curve.is_real)
        place = AnalyticPlace({s: Approach(arc, value, side) for s, side in sides.items()}, piece)
        place.real_signs, place.may_touch_real_points = real_signs, may_touch_real_points
        return place

    def has_label(self, label: Data) -> bool:
        """Return whether this is the place at that value and side."""
        value, side, piece = label
        return (side, piece) == self.label[1:] and same_value(value, self.label[0])

    def parameter(self, embedding: Embedding) -> Value:
        return self.approach.value

    @cached_property
    def _ramification(self) -> int:
        """The pole order of the fastest coordinate, as far as the first terms show it."""
        k = self.approach.fastest
        assert k is not None
        ahead = self.approach.powers(k, Fraction(-3), patient=False)
        return lcm(
            *(r.denominator for p in ahead + self.approach.powers(k, Fraction(0)) for r in p.terms)
        )

    @cached_property
    def growth(self) -> tuple[int, ...]:
        def task(expander: Expander, series: list[Transseries]) -> tuple[int, ...]:
            leads = (f.leading(monomials.UNIT) or (monomials.UNIT,) for f in series)
            return tuple(int(sum(lead[0].powers) * expander.ramification) for lead in leads)

        if self.approach.singularity.is_puiseux:
            return self.approach.compute(task, least=FEWEST_TERMS)
        assert self.approach.fastest is not None
        powers = self.approach.powers(self.approach.fastest, Fraction(0))
        n = lcm(*(r.denominator for p in powers for r in p.terms))
        return tuple(int(n * max(p.terms, default=0)) for p in powers)

    def truncated(self, k: int, method: Reparametrization = reparametrize) -> tuple[Terms, ...]:
        with allowance(Share.TRUNCATION):
            # With a single pole, only limits are asked for, and the first term of each series has those.
            if self.approach.singularity.is_puiseux and sum(map(bool, self.growth)) > 1:
                return self.terms_in(k, 1, method)
            return self._terms_by_powers(k, self.growth[k], 1)

    @cached_property
    def pole_orders(self) -> tuple[int, ...]:
        factor = (
            1 if self.approach.singularity.is_puiseux else self._ramification // max(self.growth)
        )
        return tuple(factor * order for order in self.growth)

    def _powers(self, k: int, n: int, prec: int) -> list[Powers]:
        """Take off the powers of coordinate ``k``, whose pole has order ``n``, below ``LOCAL^prec``."""
        powers = self.approach.powers(k, Fraction(min(1 - prec, 0), n))
        if any(p.is_blocked or any(n % r.denominator for r in p.terms) for p in powers):
            raise NoExpansion(_NO_SERIES)
        return powers

    def _elements(self, coordinates: Iterable[dict[int, Expr]]) -> tuple[Terms, ...]:
        element = self.numbers.field.element
        return tuple(
            {j: element(terms[j]) for j in sorted(terms) if not constants.is_always_zero(terms[j])}
            for terms in coordinates
        )

    def _terms_by_powers(self, k: int, n: int, prec: int) -> tuple[Terms, ...]:
        powers = self._powers(k, n, prec)
        return self._elements(
            {int(-r * n): c for r, c in p.terms.items() if -r * n < prec} for p in powers
        )

    def terms_in(
        self, k: int, prec: int, method: Reparametrization = reparametrize
    ) -> tuple[Terms, ...]:
        if self.approach.singularity.is_puiseux:
            return super().terms_in(k, prec, partial(self._without_division, method))
        # A change of parameter would ask more terms of a bounded coordinate than it may have.
        return self._terms_by_powers(k, self.pole_orders[k], prec)

    def _without_division(
        self, method: Reparametrization, series: Sequence[Gen], k: int
    ) -> list[Gen]:
        """Make coordinate ``k`` monic first: fractions of many constants are very slow in PARI."""
        c, monomial = leading_coefficient(series[k]), LOCAL ** valuation(series[k])
        reciprocal = self.numbers.field.element(1 / simplified(self.numbers.value(c)))
        monic = monomial + (series[k] - c * monomial) * reciprocal
        result = list(method([*series[:k], monic, *series[k + 1 :]], k))
        result[k] *= c
        return result

    def _series_to(self, precs: Sequence[int]) -> tuple[Gen, ...]:
        """Expand a Puiseux series no further than is asked: each term may cost as much as all before."""

        def task(expander: Expander, series: list[Transseries]) -> list[dict[int, Expr]]:
            def exponent(m: monomials.Monomial) -> int:
                return -int(sum(m.powers) * expander.ramification)

            pairs = list(zip(series, precs, strict=True))
            gaps = (prec - exponent(f.error) for f, prec in pairs if f.error is not None)
            if (missing := max(gaps, default=0)) > 0:
                raise TooFewTerms(missing=missing)
            return [{exponent(m): c for m, c in f.terms if exponent(m) < prec} for f, prec in pairs]

        coordinates = self.approach.compute(task, extra=2 * max(precs))
        return tuple(map(from_terms, self._elements(coordinates), precs))

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        if self.approach.singularity.is_puiseux:
            return self._series_to([prec] * len(self.growth))
        assert self.approach.fastest is not None
        coordinates = self._terms_by_powers(self.approach.fastest, self._ramification, prec)
        return tuple(from_terms(terms, prec) for terms in coordinates)

    def check_remainder(self, k: int, prec: int) -> None:
        if self.approach.singularity.is_puiseux or prec < 1:
            return
        n = self.pole_orders[k]
        floor = monomials.power(self.approach.scale(k)[1], Fraction(-prec, n))

        def task(*_: object) -> bool:
            return any(p.rest.leading(floor) for p in self._powers(k, n, prec))

        if self.approach.compute(task, 2 * prec):
            raise NoExpansion(_NO_SERIES)

    def offset_sign(self, k: int, sign: int) -> int | None:
        """Return the sign of the other coordinate less that of the asymptote, if it is proved."""
        approach = self.approaches[sign]

        def task(*_: object) -> int | None:
            term = approach.powers(k, Fraction(0))[1 - k].rest.leading()
            return 0 if term is None else oscillation.real_sign(term[1])

        try:
            return approach.compute(task, extra=-MOST_TERMS // 2)
        except Undecided:
            return None

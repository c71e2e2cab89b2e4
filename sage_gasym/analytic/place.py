"""An end of a non-rational curve that has an asymptote, as a place."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any

from sage.symbolic.ring import SR

from ..expressions import Expr
from ..places import constants
from ..places.enclosures import Undecided
from ..places.place import NoExpansion, Place
from ..places.series import Gen, from_terms
from ..places.symbolic import SymbolicField
from . import monomials, oscillation
from .approach import MOST_TERMS, Approach, Powers, is_infinite
from .expansion import Expander
from .transseries import TooFewTerms, Transseries

_NO_SERIES = (
    "this branch is no Puiseux series to that precision, since a logarithm, an exponential or an "
    "oscillation comes first; ask for fewer terms"
)


def same_value(a: Any, b: Any) -> bool:
    """Decide whether two values of the parameter are equal."""
    return a is b if is_infinite(a) or is_infinite(b) else constants.is_zero(SR(a) - SR(b))


class AnalyticPlace(Place):
    """
    At a pole or an algebraic branch point, the local parameter is a root of the distance to it.

    Anywhere else it is a root of the fastest coordinate, and a series to ``O(U^prec)`` promises
    only that the rest is ``o(U^(prec - 1))``; :meth:`check_remainder` decides the stronger claim.
    """

    def __init__(self, approaches: dict[int, Approach]) -> None:
        """Take the approach for each sign of the local parameter: 1, and at a pole -1 too."""
        self.residue = SymbolicField()
        self._approaches, self._approach = approaches, approaches[1]
        self.label = self._approach.value, self._approach.side
        self.real_signs: tuple[int, ...] = ()

    def has_label(self, label: Any) -> bool:
        """Return whether this is the place at that value and side."""
        return bool(label[1] == self.label[1]) and same_value(label[0], self.label[0])

    def parameter(self, embedding: Any) -> Any:
        return self._approach.value

    @cached_property
    def _ramification(self) -> int:
        """The pole order of the fastest coordinate, as far as the first terms show it."""
        k = self._approach.fastest
        assert k is not None
        ahead = self._approach.powers(k, Fraction(-3), patient=False)
        return lcm(
            *(r.denominator for p in ahead + self._approach.powers(k, Fraction(0)) for r in p.terms)
        )

    def _powers(self, prec: int) -> list[Powers]:
        assert self._approach.fastest is not None
        n = self._ramification
        powers = self._approach.powers(self._approach.fastest, Fraction(min(1 - prec, 0), n))
        if any(p.is_blocked or any(n % r.denominator for r in p.terms) for p in powers):
            raise NoExpansion(_NO_SERIES)
        return powers

    def _puiseux_terms(self, prec: int) -> list[dict[int, Expr]]:
        def task(expander: Expander, series: list[Transseries]) -> list[dict[int, Expr]]:
            def exponent(m: monomials.Monomial) -> int:
                return -int(sum(m.powers) * expander.ramification)

            if any(f.error is not None and exponent(f.error) < prec for f in series):
                raise TooFewTerms
            return [{exponent(m): c for m, c in f.terms if exponent(m) < prec} for f in series]

        return self._approach.compute(task, extra=2 * prec)

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        if self._approach.singularity.is_puiseux:
            coordinates = self._puiseux_terms(prec)
        else:
            n = self._ramification
            coordinates = [{int(-r * n): c for r, c in p.terms.items()} for p in self._powers(prec)]
        element = self.residue.element
        return tuple(
            from_terms({j: element(c) for j, c in terms.items() if not constants.is_zero(c)}, prec)
            for terms in coordinates
        )

    def check_remainder(self, prec: int) -> None:
        if self._approach.singularity.is_puiseux or prec < 1:
            return
        assert self._approach.fastest is not None
        _, m = self._approach.scale(self._approach.fastest)
        floor = monomials.power(m, Fraction(-prec, self._ramification))
        if any(
            self._approach.compute(
                lambda *_: [p.rest.leading(floor) for p in self._powers(prec)], 2 * prec
            )
        ):
            raise NoExpansion(_NO_SERIES)

    def offset_sign(self, k: int, sign: int) -> int | None:
        """Return the sign of the other coordinate less that of the asymptote, if it is proved."""
        approach = self._approaches[sign]

        def task(*_: Any) -> int | None:
            term = approach.powers(k, Fraction(0))[1 - k].rest.leading()
            return 0 if term is None else oscillation.real_sign(term[1])

        try:
            return approach.compute(task, extra=-MOST_TERMS // 2)
        except Undecided:
            return None

"""Infinitely many poles whose asymptotes follow one formula."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from sage.rings.complex_arb import ComplexBallField
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Rational
from ..base.refusals import Undecided
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose, evaluator
from ..coefficients.symbolic.letters import shown, witness
from ..coefficients.symbolic.shortening import simplified
from ..curves.transcendental import PARAMETER
from ..expressions.trees import Same, name_of, symbols_in
from ..places.jets import EmbeddedJet
from ..univariate.zeros.indices import INDEX, Indices
from ..univariate.zeros.solving import Solutions, Where
from .formulas import AsymptoteFormula, with_values

_FIRST_OF_A_CROWD = 11


class PoleSequence(NamedTuple):
    """The asymptotes at the values ``point`` of the parameter; both are formulas in ``INDEX``."""

    point: Expr
    formula: AsymptoteFormula
    indices: Indices
    is_real: bool
    piece: int

    def index_of(self, value: Expr) -> int | None:
        """Return the index of a value of the parameter, if it is seen to be one of these."""
        point, value = shown(self.point), shown(SR(value))
        letters = {v: witness(v) for v in symbols_in(point - value) if Same(v) != Same(INDEX)}
        with suppress(Undecided):
            gap = (point - value).subs(letters).subs({INDEX: PARAMETER})
            for solution in Solutions(Where.COMPLEX).add(gap).points:
                k = int(enclose(solution, 128).real().mid().round())
                if self.indices.holds(k) and constants.is_zero(point.subs({INDEX: k}) - value):
                    return k
        return None

    def point_at(self, k: int) -> Expr:
        """Return the value of the parameter for an index."""
        return simplified(self.point.subs({INDEX: k}))

    def member(self, k: int) -> EmbeddedJet:
        """Return the asymptote for an index."""
        return with_values(self.formula, {INDEX: SR(k)})

    def indices_within(self, bound: Rational) -> list[int]:
        """Return the indices of the poles in a disc; only the first, if they crowd there."""
        if len(symbols_in(self.point)) > 1:  # Where the poles lie depends on the constants.
            return []
        point, field = evaluator(self.point, 256), ComplexBallField(256)
        first = list(islice(self.indices.by_size(), 40 * int(bound) + 400))
        near = [k for k in first if not abs(point({name_of(INDEX): field(k)})) > bound]
        is_crowd = first[-1] in near or first[-2] in near
        return near[:_FIRST_OF_A_CROWD] if is_crowd else near

    def plain(self) -> Data:
        """Return the same in plain tuples, for a pickle."""
        return self.point, self.formula, tuple(self.indices), self.is_real, self.piece

    @staticmethod
    def of(data: Data) -> PoleSequence:
        """Undo :meth:`plain`."""
        point, formula, indices, is_real, piece = data
        return PoleSequence(point, formula, Indices(*indices), is_real, piece)

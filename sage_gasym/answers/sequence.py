"""Infinitely many asymptotes that follow one formula."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby, islice
from math import inf
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Rational, Value
from ..base.refusals import BadValue
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.display import Text
from ..curves.transcendental import is_infinite
from ..infinity.conjugacy import distinct
from ..infinity.formulas import AsymptoteFormula, are_alike, substituted, symbolic_jet
from ..infinity.sequences import PoleSequence
from ..infinity.survey import Survey
from ..infinity.truncation import monomial_coordinate
from ..univariate.zeros.indices import INDEX, Indices
from .asymptote import GAsymptote
from .infinity_branch import branches
from .writing.equations import describe_formula, symbolic_equations


class SequenceIndices(Result, tag="indices"):
    r"""
    The integers that number an :class:`AsymptoteSequence`. They support ``in``, and iterate from 0 outwards.

    EXAMPLES::

        sage: from itertools import islice
        sage: from sage_gasym import asymptotes
        sage: K = asymptotes("x/sin(x)", real=True).sequences()[0].indices(); K
        each integer k != 0
        sage: 0 in K, list(islice(K, 4))
        (False, [1, -1, 2, -2])
    """

    def __init__(self, indices: Indices, letter: str) -> None:
        self._indices, self._letter = indices, letter

    def _stored(self) -> Data:
        return tuple(self._indices), self._letter

    @classmethod
    def _restored(cls, data: Data) -> SequenceIndices:
        return cls(Indices(*data[0]), data[1])

    def __contains__(self, k: Any) -> bool:
        return bool(k in ZZ) and self._indices.holds(int(k))

    def __iter__(self) -> Iterator[Rational]:
        return map(ZZ, self._indices.by_size())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SequenceIndices) and self._indices == other._indices

    def __hash__(self) -> int:
        return hash(self._indices)

    @property
    def _text(self) -> Text:
        (low, _, excluded), k = self._indices, self._letter
        runs = [
            [n for _, n in run]
            for _, run in groupby(enumerate(excluded), lambda pair: pair[1] - pair[0])
        ]
        gaps = ", ".join(
            ", ".join(map(str, r)) if len(r) < 5 else f"{r[0]}, ..., {r[-1]}" for r in runs
        )
        parts = [Text(f"{k} >= {int(low)}", rf"{k} \ge {int(low)}")] if low != -inf else []
        parts += (
            [Text(f"{k} != {gaps}", rf"{k} \ne {gaps}".replace("...", r"\ldots"))] if gaps else []
        )
        plain, tex = display.join(parts, " with ", r" \text{ with } ") if parts else (k, k)
        return Text(f"each integer {plain}", rf"\text{{each integer }} {tex}")


class AsymptoteSequence(Result, tag="sequence"):
    r"""
    Infinitely many asymptotes: ``S(k)`` is one for each ``k in S.indices()``.

    They are made by :meth:`SpaceCurveAsymptotes.sequences`.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: (S,) = asymptotes("tan(x)").sequences(); S
        x = 1/2*pi + pi*k, for each integer k
        sage: S(1000)
        x = 2001/2*pi
        sage: TestSuite(S).run()
    """

    def __init__(self, survey: Survey, poles: PoleSequence) -> None:
        self._survey, self._poles = survey, poles
        self._letter = display.unused("knjl", [*survey.curve.names, *survey.constants])

    def _stored(self) -> Data:
        return self._survey, *self._poles.plain()

    @classmethod
    def _restored(cls, data: Data) -> AsymptoteSequence:
        return cls(data[0], PoleSequence.of(data[1:]))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AsymptoteSequence) or self._poles.indices != other._poles.indices:
            return False
        return len(self._poles.formula) == len(other._poles.formula) and are_alike(
            self._poles.formula, other._poles.formula
        )

    def __hash__(self) -> int:
        return hash(self._poles.indices)

    @cached_property
    def _formula(self) -> AsymptoteFormula:
        return substituted(self._poles.formula, {INDEX: SR.symbol(self._letter)})

    @property
    def _text(self) -> Text:
        member = describe_formula(self._formula, self._survey.curve.names, self._survey.constants)
        indices = self.indices()._text
        return Text(
            f"{member.plain}, for {indices.plain}", rf"{member.tex} \text{{, for }} {indices.tex}"
        )

    def _holds(self, asymptote: GAsymptote, value: Value) -> bool:
        """Return whether the asymptote at a value of the parameter is a member."""
        k = None if is_infinite(value) else self._poles.index_of(value)
        return k is not None and len(distinct([self._poles.member(k), asymptote._member])) == 1

    def __call__(self, k: Any) -> GAsymptote:
        r"""
        Return the member of index ``k``.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("gamma(x)").sequences()[0](3)
            x = -3
        """
        if k not in self.indices():
            raise BadValue(f"{k} is no index of this sequence, which has {self.indices()}")
        survey = self._survey
        if not survey.constants:  # With a survey of its own pole, the member knows its branch.
            survey = survey.only_at(self._poles.point_at(int(k)))
        return GAsymptote(survey, self._poles.member(int(k)))

    def indices(self) -> SequenceIndices:
        r"""
        Return the integers that give a member.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("gamma(x)").sequences()[0].indices()
            each integer k >= 0
        """
        return SequenceIndices(self._poles.indices, self._letter)

    def equations(self) -> tuple[Expr, ...]:
        r"""
        Return the symbolic equations of a member, which hold the index as a letter.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("1/sin(2*x)").sequences()[0].equations()
            (x == 1/2*pi*k,)
        """
        member = symbolic_jet(self._formula)
        k = monomial_coordinate(member.jet)
        return symbolic_equations(member.jet, member.embedding, k, self._survey.curve.names)

    def degree(self) -> int:
        r"""
        Return the degree of each member.

        EXAMPLES::

            sage: from sage_gasym import asymptotes
            sage: asymptotes("(1/sin(t), t/sin(t)^2)", real=True).sequences()[0].degree()
            2
        """
        return ZZ(max(j for part in self._poles.formula for j in part))

    def _test_members(self, **options: object) -> None:
        """Check that the curve has the first members at their own poles."""
        for k in islice(self.indices(), 0 if self._survey.constants else 3):
            self._tester(**options).assertTrue(branches(self(k)))

"""Real constants of which some signs are known, as letters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from hashlib import sha256
from random import Random
from typing import TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr, Number, Rational
from ...base.refusals import Unsupported
from ...base.steps import OutOfSteps, Share, allowance
from ...coefficients.parametric.relations import NONZERO, Relation
from ...coefficients.parametric.strata import Constants, ties_of
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import evaluator
from ...coefficients.symbolic.letters import LetterRegion, NeedsValue, shown
from ...expressions.trees import Same, name_of
from .transseries import REAL
from .values import axis_of

_TRIALS = [QQ(n) for n in (2, 3, 5, 1, -2, -3, -1, 7, 11, -7)] + [
    QQ(n) / 6 for n in (1, 2, 3, 5, -1, -3, -5)
]
_Key: TypeAlias = tuple[tuple[Same, frozenset[int]], ...]


def _key(relations: Sequence[Relation]) -> _Key:
    return tuple((Same(r.expr), r.signs) for r in relations)


class Split(Unsupported):
    """A question has different answers for these signs of an expression."""

    def __init__(self, expr: Expr, choices: Sequence[frozenset[int]]) -> None:
        super().__init__(
            f"this depends on the sign of {expr}; give the constants values with subs()"
        )
        self.expr, self.choices = expr, choices

    def __reduce__(self) -> tuple[object, ...]:
        return Unsupported, self.args


def feasible_values(relations: Sequence[Relation]) -> dict[Same, Number] | None:
    """Return a value of each part that meets the relations, taking parts such as ``sin(a)`` for free."""
    with allowance(Share.FEASIBILITY):
        parts = Constants(r.expr for r in relations)
        point = parts.general.point_with([*parts.signed(relations), *parts.known_signs()])
    return None if point is None else dict(zip(map(Same, parts.meanings), point, strict=False))


def may_hold(relations: Sequence[Relation]) -> bool:
    """Return ``False`` only if it is proved that no values meet the relations."""
    with suppress(OutOfSteps):
        return feasible_values(relations) is not None
    return True


def _linked(relations: Sequence[Relation], expr: Expr) -> list[Relation]:
    """Return the relations that have a bearing on an expression. Each of the others would double the work."""
    pairs = [(r, ties_of(r.expr)) for r in relations]
    ties, kept = ties_of(expr), list[Relation]()
    while len(more := [(r, own) for r, own in pairs if ties & own]) > len(kept):
        kept, ties = [r for r, _ in more], ties.union(*(own for _, own in more))
    return kept


def sample_for(names: Sequence[str], relations: Sequence[Relation]) -> dict[str, Expr] | None:
    """Return rational values that meet some inequalities, and are not alike."""
    random, field = Random(0), ComplexBallField(64)
    tests = [(evaluator(r.expr, 64), r.signs) for r in relations]

    def trials() -> Iterator[list[Rational]]:
        yield [_TRIALS[i % 3] + 4 * (i // 3) for i in range(len(names))]
        yield from ([random.choice(_TRIALS) for _ in names] for _ in range(60))
        values = None
        with suppress(OutOfSteps):
            values = feasible_values([r._replace(signs=r.signs - {0}) for r in relations])
        if values:
            yield [values.get(Same(SR.symbol(name)), QQ(2)) for name in names]
        yield from (
            [QQ((round(random.gauss(0, 1) * 10 ** random.uniform(2, 7)), 10**4)) for _ in names]
            for _ in range(2000)
        )

    for trial in trials():
        balls = dict(zip(names, map(field, trial), strict=True))
        values = ((test(balls), signs) for test, signs in tests)
        if all(
            z.imag().contains_zero()
            and z.real().is_nonzero()
            and (1 if z.real() > 0 else -1) in signs
            for z, signs in values
        ):
            return dict(zip(names, map(SR, trial), strict=True))
    return None


class Feasibility:
    """What is known of sets of relations. The cases of one curve ask much the same, so they share it."""

    def __init__(self) -> None:
        self._known: dict[frozenset[tuple[Same, frozenset[int]]], bool] = {}

    def allows(self, relations: Sequence[Relation]) -> bool:
        """Return whether :func:`feasible_values` finds values."""
        *others, last = relations
        alike = [r.signs for r in others if Same(r.expr) == Same(last.expr)]
        if not last.signs.intersection(*alike):
            return False
        if last.expr.is_symbol() and len(alike) == len(others):
            return True
        asked = frozenset(_key(relations))
        for old, is_feasible in self._known.items():
            if asked <= old if is_feasible else old <= asked:
                return is_feasible
        self._known[asked] = feasible_values(relations) is not None
        return self._known[asked]


class Signs(LetterRegion):
    """The real values of some constants that meet some inequalities in their plain symbols."""

    rank = 0

    def __init__(
        self,
        names: Sequence[str],
        relations: Sequence[Relation],
        feasibility: Feasibility,
        tag: int = 0,
    ) -> None:
        """The ``tag`` is in the names of the letters. A stored answer brings its own."""
        self._names, self._relations, self._feasibility = names, relations, feasibility
        text = str([list(names), *((r.expr, sorted(r.signs)) for r in relations)])
        self.tag = tag or int.from_bytes(sha256(text.encode()).digest()[:8], "big")
        self.letters = {name: self.letter(f"case{self.tag}_{name}") for name in names}
        self._possible: dict[tuple[Same, int], bool] = {}

    def plain(self) -> Data:
        """Return what defines it, for a pickle."""
        return list(self._names), [*map(tuple, self._relations)], self.tag

    @staticmethod
    def of(data: Data, feasibility: Feasibility) -> Signs:
        """Undo :meth:`plain`, which gives the stored letters their meaning again."""
        names, relations, tag = data
        return Signs(names, [Relation(*r) for r in relations], feasibility, tag)

    def in_letters(self, expr: Expr) -> Expr:
        """Put the letters for the plain symbols."""
        return expr.subs({SR.symbol(name): letter for name, letter in self.letters.items()})

    def shown(self, letter: Expr) -> Expr:
        return SR.symbol(name_of(letter).split("_", 3)[-1])

    @cached_property
    def _sample(self) -> dict[str, Expr] | None:
        return sample_for(self._names, self._relations)

    def witness(self, letter: Expr) -> Rational:
        if self._sample is None:
            raise NeedsValue(letter)
        return self._sample[name_of(self.shown(letter))].pyobject()

    def _may_be(self, expr: Expr, sign: int) -> bool:
        if (Same(expr), sign) not in self._possible:
            linked, wish = _linked(self._relations, expr), Relation(expr, frozenset({sign}))
            self._possible[Same(expr), sign] = self._feasibility.allows([*linked, wish])
        return self._possible[Same(expr), sign]

    def is_zero(self, factor: Expr) -> bool:
        if (
            self._may_be(expr := shown(factor), 0)
            if axis_of(factor) == REAL
            else self._complex_zero(factor)
        ):
            raise Split(expr, [NONZERO, frozenset({0})])
        return False

    def _complex_zero(self, factor: Expr) -> bool:
        if all(map(constants.is_zero, constants.complex_parts(factor))):
            raise NeedsValue(factor)
        return False

    def sign(self, factor: Expr) -> int:
        expr = shown(factor)
        signs = [sign for sign in (1, -1, 0) if self._may_be(expr, sign)]
        if not signs:
            raise NeedsValue(factor)
        if len(signs) > 1:
            raise Split(
                expr, [NONZERO, frozenset({0})] if 0 in signs else [frozenset({1}), frozenset({-1})]
            )
        return signs[0]

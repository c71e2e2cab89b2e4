"""Conditions on the constants of a curve, and results that hold under some."""

from __future__ import annotations

import operator
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from sage.misc.latex import latex
from sage.structure.element import Expression
from sage.symbolic.ring import SR

from ...base.aliases import Data, Expr
from ...base.session import user_assumptions
from ...base.storage import Stored
from ...expressions.trees import (
    Same,
    as_rational,
    factors_in,
    kind,
    length,
    name_of,
    split_rational,
    summands,
)
from .. import display
from ..display import Text
from ..symbolic import constants
from ..symbolic.enclosures import enclose

T = TypeVar("T")
NONZERO = frozenset({-1, 1})
_SIGNS = {
    frozenset({0}): (operator.eq, "=", "="),
    NONZERO: (operator.ne, "!=", r"\ne"),
    frozenset({1}): (operator.gt, ">", ">"),
    frozenset({-1}): (operator.lt, "<", "<"),
    frozenset({0, 1}): (operator.ge, ">=", r"\ge"),
    frozenset({-1, 0}): (operator.le, "<=", r"\le"),
}


class Relation(NamedTuple):
    """An expression in the constants, the signs that it may have, and why."""

    expr: Expr
    signs: frozenset[int]
    reason: str = ""

    @staticmethod
    def of(relation: Expr) -> Relation:
        """Read a symbolic relation."""
        signs = next(signs for signs, (op, _, _) in _SIGNS.items() if op is relation.operator())
        return Relation(relation.lhs() - relation.rhs(), signs)

    @property
    def is_equation(self) -> bool:
        """Whether the expression must vanish."""
        return self.signs == {0}

    def symbolic(self) -> Expr:
        """Return it as Sage's relation."""
        return _SIGNS[self.signs][0](self.expr, 0)

    def is_like(self, other: Relation) -> bool:
        """Return whether another is written the same, but for the sign of both sides."""
        flipped = frozenset(-s for s in other.signs)
        return any(
            self.signs == s and Same(self.expr) == Same(e)
            for e, s in ((other.expr, other.signs), (-other.expr, flipped))
        )

    def rational(self) -> Relation:
        """Return a consequence without a modulus or a summand such as pi, where there is one at hand."""
        terms = summands(self.expr)
        number = SR(0).add(*(term for term in terms if not term.variables()))
        factor, rest = split_rational(self.expr - number)
        if as_rational(number) is None and len(self.signs - {0}) == 1:
            ball = enclose(number, 64).real()
            number = SR((ball.upper() if 1 in self.signs else ball.lower()).exact_rational())
        if kind(rest) == "abs" and (as_rational(number) or 0) * factor < 0:
            return self._replace(expr=factor * (rest.operands()[0] ** 2 - (number / factor) ** 2))
        return self._replace(expr=factor * rest + number)

    def text(self) -> Text:
        """Write it, with a positive term first."""
        terms = sorted(display.symbolic(self.expr, ()), key=lambda term: term.negative)
        left, (_, plain, tex) = display.total(terms), _SIGNS[self.signs]
        return Text(f"{left.plain} {plain} 0", f"{left.tex} {tex} 0")


def clause(relations: Sequence[Relation]) -> Text:
    """Write ", if ... and ...", or nothing."""
    if not relations:
        return Text("", "")
    plain, tex = display.join((r.text() for r in relations), " and ", r" \text{ and } ")
    return Text(f", if {plain}", rf"\text{{, if }} {tex}")


def _holds_always(relation: Relation) -> bool:
    """Decide a relation on a number or on an exponential."""
    expr, signs, _ = relation
    if kind(expr) != "exp" and constants.is_zero(expr):
        return 0 in signs
    if signs == NONZERO or relation.is_equation:  # The expression may be complex.
        return signs == NONZERO
    return constants.real_sign(expr) in signs


def tidied(relations: Iterable[Relation]) -> list[Relation] | None:
    """Drop repeats and what always holds, and sort; return nothing if one never holds."""
    kept: list[Relation] = []
    for r in sorted(relations, key=lambda r: (not r.is_equation, len(r.signs), length(r.expr))):
        if not r.expr.variables() or kind(r.expr) == "exp":
            if not _holds_always(r):
                return None
        elif not any(
            old.is_like(r)
            or (r.signs == NONZERO and 0 not in old.signs and _divides(r.expr, old.expr))
            for old in kept
        ):
            kept.append(r)
    return sorted(
        kept, key=lambda r: (not r.is_equation, length(r.expr), [*map(name_of, r.expr.variables())])
    )


def _divides(factor: Expr, product: Expr) -> bool:
    return any(Same(f) in (Same(factor), Same(-factor)) for f in factors_in(product))


def assumed(names: Collection[str]) -> list[Relation]:
    """Return what Sage assumes of these constants alone."""
    relations = (
        Relation.of(a)
        for a in user_assumptions()
        if isinstance(a, Expression) and a.is_relational()
    )
    return [r for r in relations if {*map(name_of, r.expr.variables())} <= {*names}]


class Conditional(tuple[T, ...]):
    """A tuple that holds if the constants meet some conditions."""

    _relations: Sequence[Relation] = ()

    def conditions(self) -> tuple[Expr, ...]:
        """Return the relations that must all hold."""
        return tuple(r.symbolic() for r in self._relations)

    def __repr__(self) -> str:
        return super().__repr__() + clause(self._relations).plain

    def _latex_(self) -> str:
        return str(latex(tuple(self))) + clause(self._relations).tex

    def __reduce__(self) -> tuple[object, ...]:
        return conditional, (tuple(self), _Relations(self._relations))


class _Relations(Stored, tag="relations"):
    """Relations that are unpacked on first use."""

    def __init__(self, relations: Iterable[Relation]) -> None:
        self._items = list(relations)

    def __iter__(self) -> Iterator[Relation]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def _stored(self) -> Data:
        return [tuple(r) for r in self._items]

    @classmethod
    def _restored(cls, data: Data) -> _Relations:
        return cls(Relation(*r) for r in data)


def conditional(items: Iterable[T], relations: Sequence[Relation]) -> Conditional[T]:
    """Return items that hold under these relations. Pickles name this function."""
    result = Conditional(items)
    result._relations = relations
    return result

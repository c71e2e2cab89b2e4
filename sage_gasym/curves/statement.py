"""What the user said of a curve, in the real reading: its letters are settled, and nothing is solved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr
from ..base.refusals import NO_VALUE, BadValue
from ..base.session import guarded
from ..base.storage import Stored
from ..coefficients.symbolic.constants import imaginary_sign, real_sign
from ..expressions.trees import Same, kind, parts_of, rewrite
from .letters import constant_name, constant_symbol, natural_order
from .typed import Typed


def coordinate_symbol(k: int) -> Expr:
    """Return the symbol for a coordinate, on which Sage's assumptions have no hold."""
    return SR.symbol(f"gasym_coordinate{k}")


def put_values(values: Mapping[str, Expr], expr: Expr) -> Expr:
    """Give constants their values, and refuse a part that has none: Sage would take ``1/log(0)`` for 0."""
    rules = {constant_symbol(name): value for name, value in values.items()}

    def rule(part: Expr) -> Expr:
        if part.is_infinity() or (kind(part) == "pow" and parts_of(part)[0].is_trivial_zero()):
            raise ZeroDivisionError
        return rules.get(part, part) if part.is_symbol() else part

    try:
        return rewrite(expr, rule)
    except NO_VALUE:
        raise BadValue("the formulas have no value for these constants") from None


def constants_after(constants: Iterable[str], values: Mapping[str, Expr]) -> tuple[str, ...]:
    """Return the constants that are free once some have values, which may hold others."""
    new = (constant_name(v) for value in values.values() for v in value.variables())
    return tuple(sorted({*constants} - {*values} | {*filter(None, new)}, key=natural_order))


class SignCondition(NamedTuple):
    """It holds where the function has a real value of one of these signs."""

    function: Expr
    signs: frozenset[int]


Alternatives: TypeAlias = tuple[tuple[SignCondition, ...], ...]
"""All the relations of one alternative must hold. So ``((),)`` always holds, and ``()`` never does."""


def _alternatives_at(alternatives: Alternatives, values: Mapping[str, Expr]) -> Alternatives:
    """Give constants their values, and decide the relations that have no letter left."""
    kept = []
    for relations in alternatives:
        try:
            own = [SignCondition(put_values(values, f), signs) for f, signs in relations]
        except BadValue:  # A relation that has no value does not hold.
            continue
        numbers = (r for r in own if not r.function.variables())
        if all(not imaginary_sign(f) and real_sign(f) in signs for f, signs in numbers):
            kept.append(tuple(r for r in own if r.function.variables()))
    return tuple(kept) if all(kept) else ((),)


class Clause(NamedTuple):
    """Equations or a parametrization, with the conditions on them."""

    formulas: tuple[Expr, ...]
    """What vanishes, in the coordinate symbols; with a parameter, the coordinates in ``PARAMETER``."""
    parameter: str | None = None
    """The user's name for ``PARAMETER``."""
    is_polar: bool = False
    """Whether the coordinate 0 is the radius, and 1 the angle."""
    parts: tuple[Expr, ...] = ()
    """What must have a real value as it was typed, though Sage may have cancelled it."""
    alternatives: Alternatives = ((),)
    """In the coordinate symbols and ``PARAMETER``. What a relation needs to have a value stands beside it."""
    polar_names: tuple[str, ...] = ("r", "theta")
    """The user's names for the radius and the angle."""

    def mapped(self, change: Callable[[Expr], Expr]) -> Clause:
        """Change every formula."""
        alternatives = (
            tuple(SignCondition(change(f), signs) for f, signs in own) for own in self.alternatives
        )
        formulas, parts = (tuple(map(change, own)) for own in (self.formulas, self.parts))
        return self._replace(formulas=formulas, parts=parts, alternatives=tuple(alternatives))

    def at(self, values: Mapping[str, Expr]) -> Clause:
        """Give some constants their values."""
        put = partial(put_values, values)
        return self._replace(
            formulas=tuple(map(put, self.formulas)),
            parts=tuple(map(put, self.parts)),
            alternatives=_alternatives_at(self.alternatives, values),
        )


def _plain(alternatives: Alternatives) -> Data:
    return tuple(tuple(map(tuple, relations)) for relations in alternatives)


def _alternatives_of(data: Data) -> Alternatives:
    return tuple(tuple(SignCondition(*r) for r in relations) for relations in data)


def _key(data: Data) -> Data:
    if isinstance(data, tuple):
        return tuple(map(_key, data))
    return Same(data) if hasattr(data, "is_symbol") else data


class Statement(Stored, tag="statement"):
    """
    The union of some clauses, in the Cartesian coordinates ``names``.

    The free ``constants`` stand in it as :func:`constant_symbol`, and ``assumed`` speaks of them alone.
    """

    whole: Any = None
    """The curve, if it was given by the polynomials of a ring alone. It spares converting those twice."""

    def __init__(
        self,
        names: Sequence[str],
        clauses: Sequence[Clause],
        constants: Sequence[str],
        assumed: Alternatives,
        typed: Typed,
    ) -> None:
        self.names, self.clauses, self.constants = tuple(names), tuple(clauses), tuple(constants)
        self.assumed, self.typed = assumed, typed

    @staticmethod
    def deferred(make: Callable[[], Statement]) -> Statement:
        """Return a statement that is made on first use, since a long polynomial converts slowly."""
        result = Statement.__new__(Statement)
        vars(result)["_unpack"] = guarded(lambda: make()._opened())
        return result

    def allows(self, values: Mapping[str, Expr]) -> bool:
        """Return whether some values do not go against what is assumed."""
        return bool(_alternatives_at(self.assumed, values))

    def given(self, values: Mapping[str, Expr]) -> Statement:
        """Do as :meth:`at`, but refuse values that go against what is assumed."""
        if not self.allows(values):
            raise BadValue("these values do not meet the conditions on the constants")
        return self.at(values)

    def at(self, values: Mapping[str, Expr]) -> Statement:
        """Give some constants values, in which others may stand. They overrule what is assumed."""
        return Statement(
            self.names,
            [clause.at(values) for clause in self.clauses],
            constants_after(self.constants, values),
            _alternatives_at(self.assumed, values) or ((),),
            self.typed.at(values),
        )

    def _said(self) -> Data:
        clauses = (c._replace(alternatives=_plain(c.alternatives)) for c in self.clauses)
        return self.names, tuple(map(tuple, clauses)), self.constants, _plain(self.assumed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Statement) and bool(_key(self._said()) == _key(other._said()))

    def __hash__(self) -> int:
        return hash(self.names)

    def _stored(self) -> Data:
        return *self._said(), self.typed.plain()

    @classmethod
    def _restored(cls, data: Data) -> Statement:
        names, plain, constants, assumed, typed = data
        clauses = [Clause(*c) for c in plain]
        clauses = [c._replace(alternatives=_alternatives_of(c.alternatives)) for c in clauses]
        return cls(names, clauses, constants, _alternatives_of(assumed), Typed.of(typed))

"""Keeping a curve to an interval, or to the conditions that a text puts after its formulas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage.symbolic.ring import SR

from ..base.aliases import Expr, Value
from ..base.refusals import BadValue
from ..base.session import user_assumptions
from ..coefficients.symbolic import constants
from ..curves.rational import RationalCurve
from ..curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    Condition,
    Piece,
    TranscendentalCurve,
    is_below,
    is_infinite,
)
from ..expressions.trees import name_of
from .arguments import read_value
from .building import Plan, symbol_in
from .notation.piecewise import by_cases, narrowed
from .notation.text.statements import RUNNING_VARIABLE
from .options import Options
from .roles import Roles
from .symbolic_form import as_transcendental


def read_domain(options: Options) -> tuple[Value, Value] | None:
    """Check the argument ``domain``."""
    if options.domain is None:
        return None
    low, high = (read_value(end, "the ends of domain", letters=True) for end in options.domain)
    numbers = [end for end in (low, high) if is_infinite(end) or not end.variables()]
    is_complex = any(not is_infinite(end) and constants.imaginary_sign(end) for end in numbers)
    if is_complex or (len(numbers) == 2 and not is_below(low, high)):
        raise BadValue(
            f"domain must be a pair of real numbers, the smaller first, not {options.domain}"
        )
    return low, high


def cut(curve: RationalCurve | TranscendentalCurve, low: Value, high: Value) -> TranscendentalCurve:
    """Return the part of a parametrization between two values of its parameter."""
    whole = as_transcendental(curve)
    edges = [] if is_infinite(low) else [Condition(PARAMETER - low)]
    edges += [] if is_infinite(high) else [Condition(high - PARAMETER)]

    def kept(pieces: Iterable[Piece | None]) -> list[Piece]:
        for edge in edges:
            pieces = [piece and narrowed(piece, edge) for piece in pieces]
        return [piece._replace(bounds=piece.bounds or WHOLE_LINE) for piece in pieces if piece]

    pieces, real, cases = map(kept, (whole.pieces, whole.real_pieces, whole.with_cases))
    return TranscendentalCurve(
        whole.names, pieces, whole.parameter, whole.is_real, real, whole.doubts, cases
    )


def _letters(relation: Expr) -> set[str]:
    return {name_of(symbol) for symbol in relation.variables()}


def running_name(plan: Plan) -> str:
    """Return the variable of an interval that was given without one."""
    return plan.parameter or plan.names[1 if plan.is_polar else 0]


def restricted(roles: Roles, alternatives: Sequence[Sequence[Expr]]) -> tuple[Roles, list[str]]:
    """
    Let the formulas have a value only where all the relations of one alternative hold.

    A condition on the constants alone is left out, since the cases of the answer cover it. The second
    result says so.
    """
    formulas, plan, free = roles
    running = running_name(plan)
    variables = {*plan.names, running, RUNNING_VARIABLE}
    unused = [
        relation
        for relation in alternatives[0]
        if _letters(relation)
        and _letters(relation).isdisjoint(variables)
        and all(any(relation is other for other in some) for some in alternatives)
    ]
    notes = []
    for relation in unused:
        if strangers := _letters(relation) - {*free}:
            raise BadValue(
                f"the condition {relation} speaks of {min(strangers)}, which is not in the formulas"
            )
        if str(relation) not in map(str, user_assumptions()):
            notes.append(
                f"the condition {relation} was not used, so the answer is for all values of the "
                f"constants; to use it, call assume({relation})"
            )
    alternatives = [[r for r in some if not any(r is u for u in unused)] for some in alternatives]
    if not all(alternatives):
        return roles, notes

    def within(items: Sequence[Expr]) -> list[Expr]:
        values = {SR.symbol(RUNNING_VARIABLE): symbol_in(formulas, running)}
        if plan.parameter:
            coordinates = zip(plan.names, items, strict=True)
            values |= {SR.symbol(name): f for name, f in coordinates if name != plan.parameter}
        *others, last = items
        left, right = last.operands() if last.is_relational() else (None, last)
        right = by_cases([([r.subs(values) for r in some], right) for some in alternatives])
        return [*others, right if left is None else left == right]

    narrow = formulas.with_items(within(formulas.symbolic()), within(formulas.real_symbolic()))
    free = tuple(dict.fromkeys([*free, *(name for name in narrow.used if name not in variables)]))
    return Roles(narrow, plan, free), notes

"""Keeping a curve to an interval, or to the conditions that follow its formulas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage.symbolic.ring import SR

from ..base.aliases import Expr, Value
from ..curves.letters import by_name
from ..curves.rational import RationalCurve
from ..curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    Condition,
    Piece,
    TranscendentalCurve,
    is_infinite,
)
from .building import Plan, symbol_in
from .formulas import Formulas
from .notation.piecewise import by_cases, narrowed
from .notation.text.statements import RUNNING_VARIABLE
from .symbolic_form import as_transcendental


def cut(
    curve: RationalCurve | TranscendentalCurve,
    low: Value,
    high: Value,
    is_open: Sequence[bool] = (False, False),
) -> TranscendentalCurve:
    """Return the part of a parametrization between two values of its parameter."""
    whole = as_transcendental(curve)
    edges = [] if is_infinite(low) else [Condition(PARAMETER - low, is_open[0])]
    edges += [] if is_infinite(high) else [Condition(high - PARAMETER, is_open[1])]

    def kept(pieces: Iterable[Piece | None]) -> list[Piece]:
        for edge in edges:
            pieces = [piece and narrowed(piece, edge) for piece in pieces]
        return [piece._replace(bounds=piece.bounds or WHOLE_LINE) for piece in pieces if piece]

    pieces, real, cases = map(kept, (whole.pieces, whole.real_pieces, whole.with_cases))
    # Bounds are closed, so an open one stays a condition where single points count.
    strict = [edge for edge in edges if edge.is_strict]
    cases = [piece._replace(conditions=(*piece.conditions, *strict)) for piece in cases]
    return TranscendentalCurve(
        whole.names, pieces, whole.parameter, whole.is_real, real, whole.doubts, cases
    )


def restricted(formulas: Formulas, plan: Plan) -> Formulas:
    """Let the formulas have a value only where all the relations of one alternative hold."""
    if not all(formulas.alternatives):
        return formulas

    def within(items: Sequence[Expr]) -> list[Expr]:
        values = {RUNNING_VARIABLE: symbol_in(formulas, plan.running)}
        if plan.parameter:
            coordinates = zip(plan.names, items, strict=True)
            values |= {name: f for name, f in coordinates if name != plan.parameter}
        elif plan.is_polar and not {"x", "y"} & {*plan.names}:
            r, angle = map(SR.symbol, plan.names)
            values |= {"x": r * angle.cos(), "y": r * angle.sin()}
        *others, last = items
        left, right = last.operands() if last.is_relational() else (None, last)
        cases = ([by_name(values, r) for r in some] for some in formulas.alternatives)
        right = by_cases([(relations, right) for relations in cases])
        return [*others, right if left is None else left == right]

    return formulas.rearranged(within)

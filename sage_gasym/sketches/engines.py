"""Choosing the engine for a curve by what the curve is, and not by how it was typed."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..base.refusals import BadValue, Unsupported
from ..curves.rational import RationalCurve
from ..curves.statement import Statement
from ..curves.transcendental import Condition, Piece, TranscendentalCurve
from ..reading.interpretation import curve_of
from ..reading.notation.piecewise import narrowed
from ..reading.symbolic_form import as_transcendental
from ..real.boxes import Box, margins
from ..real.decomposition import Decomposition
from ..real.kinds import MAXIMUM
from ..real.study.shape import StudiedCurve
from ..real.subdivision.shape import SubdividedCurve
from ..real.sweep.choice import explicit_in, shape_of, swept
from ..real.sweep.formulas import NotAlgebraic
from ..real.sweep.sources import require_real


def is_function(statement: Statement) -> bool:
    """Return whether a curve is given as the graph of one function of its abscissa."""
    return len(statement.names) == 2 and [*map(explicit_in, statement.clauses)] == [1]


def _in_box(curve: TranscendentalCurve, box: Box) -> TranscendentalCurve:
    def kept(pieces: Sequence[Piece]) -> list[Piece]:
        result = []
        for piece in pieces:
            inside = [Condition(margin) for margin in margins(box, piece.functions)]
            own: Piece | None = piece
            for condition in inside:
                own = own and narrowed(own, condition)
            if own is not None:
                result.append(own)
        return result

    real = kept(curve.real_pieces)
    part = TranscendentalCurve(
        curve.names, real, curve.parameter, True, (), curve.doubts, kept(curve.with_cases)
    )
    part.typed = curve.typed
    return part


def studied(statement: Statement, box: Box | None, steps: int) -> StudiedCurve | None:
    """Return the study of a plane curve, if that has a parameter or can be solved for a coordinate."""
    curve = curve_of(statement)
    if len(curve.names) != 2 or not isinstance(curve, RationalCurve | TranscendentalCurve):
        return None
    if box is not None:
        curve = _in_box(as_transcendental(curve), box)
    elif isinstance(curve, TranscendentalCurve) and not curve.is_real:
        curve = curve.real_reading()
        curve.typed = statement.typed
    return StudiedCurve(curve, steps)


def decomposition_of(statement: Statement, box: Box | None, steps: int) -> Decomposition:
    """Return the real points of a curve that lie in a box, or refuse it."""
    if statement.whole is not None and box is None:
        return shape_of(require_real(statement.whole))
    if not all(clause.formulas for clause in statement.clauses):
        raise BadValue("inequalities alone give no curve; see region()")
    if len(statement.names) < 2:
        curve_of(statement)  # This refuses it, and says how to name the other coordinate.
    with suppress(NotAlgebraic):
        shape = swept(statement, box)
        # A function of high degree has its extrema far sooner from its derivative.
        if not is_function(statement) or shape.is_cheap(MAXIMUM):
            return shape
    if len(statement.names) != 2:
        raise Unsupported(
            "a curve in space is sketched only if it is algebraic, and has no roots and no union; "
            "sketch two of its coordinates, or use plot_asymptotes"
        )
    clause, *others = statement.clauses
    is_equation = not (others or clause.parameter or clause.is_polar) and len(clause.formulas) == 1
    if is_equation and explicit_in(clause) is None:
        return _of_equation(statement, box, steps)
    if (found := studied(statement, box, steps)) is None:
        raise Unsupported(
            "the curves of this union cannot be solved for a coordinate; sketch them one by one"
        )
    return found


def _of_equation(statement: Statement, box: Box | None, steps: int) -> Decomposition:
    """Take the solutions of an equation, which reach to infinity and have closed forms, unless they leave more open."""
    solved = None
    with suppress(BadValue, Unsupported):
        solved = studied(statement, box, steps)
    is_decided = solved is not None and solved.is_decided()
    if solved is not None and is_decided and (box is None or solved.study.is_over_abscissa):
        return solved
    paved = SubdividedCurve(statement.names, statement.clauses[0], box, steps)
    if solved is not None and (
        paved.undecided if is_decided else paved.frame and solved.has_domain()
    ):
        return solved
    return paved

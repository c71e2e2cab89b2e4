"""The least period of a curve, and the reflections that fix a graph. A sample refutes each, and identities prove it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from sage.arith.misc import divisors
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import NO_VALUE, Undecided
from ...coefficients.symbolic.enclosures import enclose
from ...curves.transcendental import PARAMETER, is_infinite
from ...expressions.calculus import replaced
from ...reading.notation.piecewise import where
from .formula import Formula
from .germ import are_one_point
from .search import Cell, Search, Solver, is_null
from .stretches import Cutter
from .window import Window

Motion = Callable[[Expr, Sequence[Expr]], tuple[Expr, Sequence[Expr]]]
"""It takes a value of the parameter with its point to another value, and the point that must be there."""

_SAMPLES = [SR(QQ((n, 61))) for n in (37, -83, 149, -19, 307, -401, 5003)]


def _reflection(is_swapped: bool, a: int, b: int) -> Motion:
    def motion(_: Expr, point: Sequence[Expr]) -> tuple[Expr, Sequence[Expr]]:
        x, y = reversed(point) if is_swapped else point
        return a * x, (a * x, b * y)

    return motion


REFLECTIONS = {
    "x-axis": _reflection(False, 1, -1),
    "y-axis": _reflection(False, -1, 1),
    "diagonal": _reflection(True, 1, 1),
    "antidiagonal": _reflection(True, -1, -1),
    "origin": _reflection(False, -1, -1),
}


def mirror(axis: Expr) -> Motion:
    """Return the reflection of a graph in a vertical line."""
    return lambda t, point: (2 * axis - t, (2 * axis - t, point[1]))


def _translation(formula: Formula, step: Expr) -> Motion:
    def motion(t: Expr, point: Sequence[Expr]) -> tuple[Expr, Sequence[Expr]]:
        return t + step, (point[0] + step, point[1]) if formula.is_graph else point

    return motion


def _holds_at(formula: Formula, motion: Motion, t: Expr, is_exact: bool = True) -> bool:
    """Decide whether the image of one point is on the curve; unless it ``is_exact``, whether it may be."""
    if (point := formula.point_at(t)) is None:
        return True
    moved, wanted = motion(t, point)
    if (found := formula.point_at(moved)) is None:
        return False
    if is_exact:
        return are_one_point(found, tuple(wanted))
    return all(enclose(a - b, 128).contains_zero() for a, b in zip(found, wanted, strict=True))


def is_refuted(formula: Formula, motion: Motion, samples: Sequence[Expr] = _SAMPLES) -> bool:
    """Return whether a sample shows that a motion does not fix the curve."""
    for t in samples:
        with suppress(Undecided):
            if not _holds_at(formula, motion, t, is_exact=False):
                return True
    return False


def _holds_on(formula: Formula, motion: Motion, cell: Cell, point: Sequence[Expr]) -> bool:
    moved, wanted = motion(PARAMETER, point)
    low, high = formula.bounds
    gaps = [moved - low] if not is_infinite(low) else []
    gaps += [high - moved] if not is_infinite(high) else []
    try:
        image = formula.mapped(partial(replaced, rules={PARAMETER: moved}))
    except NO_VALUE:
        raise Undecided("the formula has no value at the image of an arc") from None
    formulas = [*image.functions, *image.required, *(where(gap, False) for gap in gaps)]
    stretches = Cutter(Search(Solver(formula.bounds))).stretches(formulas, cell)
    for part, found in stretches:
        if found is None or is_refuted(formula, motion, [part.sample()]):
            return False
        differences = (a - b for a, b in zip(found, wanted, strict=False))
        if not all(is_null(difference, part) for difference in differences):
            raise Undecided("it seems to hold, but no proof was found")
    return all(_holds_at(formula, motion, part.low) for part, _ in stretches[1:])


def holds_in(window: Window, motion: Motion) -> bool:
    """Decide whether a motion takes each point of a window to a point of the curve."""
    formula, layer = window.formula, window.breaks
    arcs = [(cell, functions) for cell, functions in layer.stretches if functions is not None]
    if is_refuted(formula, motion, [cell.sample() for cell, _ in arcs]):
        return False
    if not all(_holds_at(formula, motion, germ.t) for germ in layer.germs):
        return False
    return all(_holds_on(formula, motion, *arc) for arc in arcs)


def least_period(window: Window, period: Expr, count: int) -> Expr:
    """Return the least period, given one in which something that repeats occurs so often."""
    for n in reversed(divisors(count)[1:]):
        motion = _translation(window.formula, period / n)
        if not is_refuted(window.formula, motion) and holds_in(window, motion):
            return period / n
    return period

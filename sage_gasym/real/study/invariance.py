"""The least period of a curve, and the reflections that fix graphs. A sample refutes each, and identities prove it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import product

from sage.arith.misc import divisors
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import NO_VALUE, Undecided
from ...coefficients.symbolic.enclosures import enclose
from ...curves.transcendental import PARAMETER, is_infinite
from ...expressions.caches import remembered
from ...expressions.calculus import replaced
from ...reading.notation.piecewise import where
from ..decomposition import REFLECTIONS
from ..intervals import IntervalFormula, RealInterval
from .formula import Formula
from .germ import are_one_point
from .overlay import Overlay
from .search import Cell, FactorSolver, Search, is_null
from .stretches import Cutter, Stretch

Motion = Callable[[Expr, Sequence[Expr]], tuple[Expr, Sequence[Expr]]]
"""It takes a value of the parameter with its point to another value, and the point that must be there."""

_BITS = 128
_POINT = SR.symbol("gasym_abscissa"), SR.symbol("gasym_ordinate")
_SAMPLES = [SR(QQ((n, 61))) for n in (37, -83, 149, -19, 307, -401, 5003)]


def _reflection(is_swapped: bool, a: int, b: int) -> Motion:
    def motion(_: Expr, point: Sequence[Expr]) -> tuple[Expr, Sequence[Expr]]:
        x, y = reversed(point) if is_swapped else point
        return a * x, (a * x, b * y)

    return motion


MIRRORS = {name: _reflection(*how) for name, how in REFLECTIONS.items()}


def mirror(axis: Expr) -> Motion:
    """Return the reflection of a graph in a vertical line."""
    return lambda t, point: (2 * axis - t, (2 * axis - t, point[1]))


def _translation(formula: Formula, step: Expr) -> Motion:
    def motion(t: Expr, point: Sequence[Expr]) -> tuple[Expr, Sequence[Expr]]:
        return t + step, (point[0] + step, point[1]) if formula.is_graph else point

    return motion


def _holds_at(sheets: Sequence[Formula], motion: Motion, t: Expr) -> bool:
    """Decide whether the images of the points at one value are on the curve."""
    for point in filter(None, (sheet.point_at(t) for sheet in sheets)):
        moved, wanted = motion(t, point)
        candidates = filter(None, (sheet.point_at(moved) for sheet in sheets))
        if not any(are_one_point(found, tuple(wanted)) for found in candidates):
            return False
    return True


def _enclosed(sheet: Formula, t: RealInterval) -> tuple[list[Sequence[RealInterval]], bool]:
    """Return boxes that hold the point of a sheet, and whether it surely has one."""
    low, high = (
        t.parent()(end if is_infinite(end) else enclose(end, _BITS).real()) for end in sheet.bounds
    )
    values, flags = zip(
        *(_on_intervals(f)(t) for f in (*sheet.functions, *sheet.required)), strict=True
    )
    if t < low or t > high or not all(values):
        return [], False
    return [*product(*values[: len(sheet.functions)])], low < t < high and all(flags)


@remembered
def _on_intervals(formula: Expr) -> IntervalFormula:
    return IntervalFormula(formula, _BITS, [PARAMETER])


def is_refuted(
    sheets: Sequence[Formula], motion: Motion, samples: Sequence[Expr] = _SAMPLES
) -> bool:
    """Return whether a sample shows that a motion does not fix the curve."""
    letters = PARAMETER, *_POINT
    moved, wanted = motion(PARAMETER, _POINT)
    images = [IntervalFormula(f, _BITS, letters) for f in (moved, *wanted)]
    for t, sheet in product(samples, sheets):
        with suppress(Undecided):
            t = RealIntervalField(_BITS)(enclose(t, _BITS).real())
            boxes, is_sure = _enclosed(sheet, t)
            if is_sure and len(boxes) == 1:
                there, *image = (f(t, *boxes[0])[0][0] for f in images)
                candidates = (box for other in sheets for box in _enclosed(other, there)[0])
                if not any(all(map(type(t).overlaps, box, image)) for box in candidates):
                    return True
    return False


def _composed(sheet: Formula, moved: Expr, cell: Cell) -> list[Stretch]:
    """Cut a cell for the formulas of a sheet, with a function in place of their parameter."""
    low, high = sheet.bounds
    gaps = [moved - low] if not is_infinite(low) else []
    gaps += [high - moved] if not is_infinite(high) else []
    try:
        image = sheet.mapped(partial(replaced, rules={PARAMETER: moved}))
    except NO_VALUE:
        raise Undecided("the formula has no value at the image of an arc") from None
    formulas = [*image.functions, *image.required, *(where(gap, False) for gap in gaps)]
    return Cutter(Search(FactorSolver(sheet.bounds))).stretches(formulas, cell)


def _holds_on(sheets: Sequence[Formula], motion: Motion, cell: Cell, point: Sequence[Expr]) -> bool:
    """Decide whether the image of an arc is on the curve. Each sheet may hold a part of it."""
    moved, wanted = motion(PARAMETER, point)
    left, cuts = [cell], []
    for sheet in sheets:
        stretches = [s for part in left for s in _composed(sheet, moved, part)]
        cuts += [part.low for part, _ in stretches if part.low is not cell.low]
        left = [
            part
            for part, found in stretches
            if not found
            or not all(is_null(a - b, part) for a, b in zip(found, wanted, strict=False))
        ]
    if is_refuted(sheets, motion, [part.sample() for part in left]):
        return False
    if left:
        raise Undecided("it seems to hold, but no proof was found")
    return all(_holds_at(sheets, motion, t) for t in cuts)


def holds_in(window: Overlay, motion: Motion) -> bool:
    """Decide whether a motion takes each point of a window to a point of the curve."""
    sheets, layers = window.sheets, window.breaks()
    arcs = [arc for layer in layers for arc in layer.stretches if arc.functions is not None]
    if is_refuted(sheets, motion, [cell.sample() for cell, _ in arcs]):
        return False
    if not all(_holds_at(sheets, motion, germ.t) for layer in layers for germ in layer.germs):
        return False
    return all(_holds_on(sheets, motion, cell, functions or ()) for cell, functions in arcs)


def least_period(window: Overlay, period: Expr, count: int) -> Expr:
    """Return the least period, given one in which something that repeats occurs so often."""
    for n in reversed(divisors(count)[1:]):
        motion = _translation(window.only.formula, period / n)
        if not is_refuted(window.sheets, motion) and holds_in(window, motion):
            return period / n
    return period

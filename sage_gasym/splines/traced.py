"""
A curve that is given by formulas, as monotone arcs in a box, with the models that a spline needs.

Intervals show which values of the parameter can give a point in the box, and the study cuts those where a
coordinate turns back. A monotone arc enters the box and leaves it at most once. Bisection finds where, so
closely that what is cut off costs only a given *slack*.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from math import hypot, sqrt
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import cheb2poly
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..base.aliases import Ball, Expr, Rational, Value
from ..base.refusals import Undecided, Unsupported
from ..coefficients.algebraic.roots import precisions
from ..curves.transcendental import is_below, is_infinite
from ..distance.real.models import INSET, TERMS, Model, chord, enclosure, inner_limits
from ..drawing.arcs import halfway
from ..drawing.formulas import reach_in
from ..drawing.interpolation import Continuation, continuation, interpolant
from ..drawing.paper import Paper
from ..drawing.tracks import FormulaTrack
from ..reading.symbolic_form import as_transcendental
from ..real.boxes import RationalBox
from ..real.kinds import Measure
from ..real.numbers import Point, Real, Root
from ..real.skeleton import Arc, End, Node, Skeleton, Vertex
from ..real.study.formula import value_at
from ..real.study.germ import GAUGES
from ..real.study.items import Limit
from ..real.study.search import Cell, Endless
from ..real.study.shape import StudiedCurve
from ..real.study.study import guarded_work
from ..real.study.window import Window

_MOST_BITS = 2**13
_MOST_HALVINGS = 200
_SHARE = 10
_TOO_CLOSE = "the curve comes too close to a side of the box to tell; move that side a little"


class TracedArc(Arc):
    """Analytic functions on a bounded interval, each of them monotone."""

    def __init__(self, nodes: Sequence[Node], cell: Cell, functions: Sequence[Expr]) -> None:
        super().__init__(nodes[0], nodes[1], (Real.of(cell.low), Real.of(cell.high)))
        self.functions = functions
        self.continued = cache(lambda bits: [continuation(f, bits) for f in functions])

    def point(self, value: Rational) -> Point:
        return tuple(Real.of(value_at(f, SR(value))) for f in self.functions)

    def enclose(self, value: Rational, bits: int) -> Sequence[Ball]:
        for working in precisions(bits):
            t = Root.rational(value).ball(working)
            balls = [f(t.parent().complex_field()(t)).real() for f in self.continued(working)]
            if all(z.accuracy() > bits - 16 or abs(z) < QQ(2) ** -bits for z in balls):
                return balls
            if working > max(_MOST_BITS, 8 * bits):
                break
        raise Undecided("a point of the curve could not be enclosed")

    def height(self, x: Real, bits: int) -> Ball:
        raise NotImplementedError


def _polynomial(
    arc: TracedArc, low: Rational, high: Rational, ends: Sequence[Sequence[Ball]], accuracy: float
) -> Model | None:
    centre = tuple(c.mid().exact_rational() for c in ends[0])

    def moved(function: Continuation, c: Rational, z: Ball) -> Ball:
        return function(z) - c

    def functions(bits: int) -> list[Continuation]:
        return [partial(moved, *pair) for pair in zip(arc.continued(bits), centre, strict=True)]

    if (found := interpolant(functions, low, high, 256, accuracy / 8)) is None:
        return None
    offsets = np.zeros((TERMS, len(centre)))
    for k, column in enumerate(found.coefficients.T):
        own = cheb2poly(column)
        offsets[: len(own), k] = own
    rounding = 2.0**-48 * (2.5 ** np.arange(TERMS) @ np.abs(found.coefficients)).sum()
    # The arc may run on from the end of the interval to its vertex.
    gaps = (
        hypot(
            *(
                float(abs(z - c - QQ(v.as_integer_ratio())).upper())
                for z, c, v in zip(end, centre, own.tolist(), strict=True)
            )
        )
        for end, own in zip(ends, found.polyline(1), strict=True)
    )
    return Model(centre, offsets, 2 * sqrt(len(centre)) * found.error + rounding + max(gaps))


def models_of(arc: Arc, accuracy: float) -> list[Model]:
    """Follow an arc from its start to its stop. Beside a vertex at which it is not analytic, chords do."""
    assert isinstance(arc, TracedArc)

    def models(
        low: Rational, high: Rational, ends: Sequence[Sequence[Ball]], depth: int
    ) -> Iterator[Model]:
        straight = chord(*ends)
        is_flat = straight.error <= accuracy / 16 or depth == INSET - 8
        curved = None if is_flat else _polynomial(arc, low, high, ends, accuracy)
        if curved is not None and curved.error <= accuracy:
            yield curved
        elif is_flat or straight.error <= accuracy:
            yield straight
        else:
            middle = arc.enclose(value := halfway(low, high), 256)
            yield from models(low, value, (ends[0], middle), depth + 1)
            yield from models(value, high, (middle, ends[1]), depth + 1)

    ends = [enclosure(node, accuracy) for node in arc.nodes]
    return [*models(*inner_limits(arc, INSET), ends, 0)]


class _Monotone(NamedTuple):
    """A monotone arc, with what it tends to at its ends."""

    cell: Cell
    functions: Sequence[Expr]
    ends: tuple[Limit, Limit]


def _parts(window: Window, low: Expr, high: Expr) -> Iterator[_Monotone]:
    """Yield the monotone arcs of one sheet between two values, and its single points as arcs of no length."""
    layer, span = window.signed(GAUGES[Measure.DY]), Cell(low, high)
    turns = [] if window.formula.is_graph else window.signed(GAUGES[Measure.DX]).germs
    cuts = [low, *(germ.t for germ in turns if span.holds(germ.t)), high]
    for i, (whole, functions) in enumerate(layer.stretches):
        for cell in whole.cut([*filter(whole.holds, cuts)]) if functions else ():
            if functions and not is_below(cell.low, low) and not is_below(high, cell.high):
                first, last = (
                    layer.germs[j].limit(side)
                    if t is edge
                    else tuple(value_at(f, t) for f in functions)
                    for t, edge, j, side in zip(cell, whole, (i - 1, i), (1, -1), strict=True)
                )
                yield _Monotone(cell, functions, (first, last))
    for germ in layer.germs:
        if (
            germ.is_break
            and not is_below(germ.t, low)
            and not is_below(high, germ.t)
            and germ.point
        ):
            yield _Monotone(Cell(germ.t, germ.t), (), (germ.point, germ.point))


def _side(value: Value, level: Rational) -> int:
    if is_infinite(value):
        return 1 if value is Infinity else -1
    number, other = Real.of(value), Root.rational(level)
    return 0 if number == other else -1 if number < other else 1


def _crossing(
    arc: TracedArc, k: int, level: Rational, before: int, slack: float
) -> tuple[Rational, Rational]:
    """Return values around the one at which a coordinate passes a level, whose points are within the slack."""

    def side(t: Rational) -> int:
        z = arc.enclose(t, 256)[k]
        return (
            1 if z > level else -1 if z < level else _side(value_at(arc.functions[k], SR(t)), level)
        )

    low, high = inner_limits(arc, INSET)
    inset = (high - low) / 2**100
    low, high = low + inset, high - inset
    if side(low) == before == -side(high):
        for _ in range(_MOST_HALVINGS):
            if not (own := side(middle := halfway(low, high))):
                return middle, middle
            low, high = (middle, high) if own == before else (low, middle)
            pairs = zip(arc.enclose(low, 256), arc.enclose(high, 256), strict=True)
            if hypot(*(float(abs(a - b).upper()) for a, b in pairs)) < slack:
                return low, high
    raise Undecided(_TOO_CLOSE)


def _clipped(part: _Monotone, box: RationalBox, slack: float) -> Iterator[_Monotone]:
    """Yield what lies in a box of a monotone arc."""
    if any(c is None for end in part.ends for c in end):
        raise Undecided("the curve has no limit at one end of an arc")
    sides = [
        (k, level, outside, [_side(end[k], level) for end in part.ends])
        for k, levels in enumerate(box)
        for level, outside in zip(levels, (-1, 1), strict=True)
    ]
    for i, end in enumerate(part.ends):
        # An arc may only touch the box.
        if all(signs[i] != outside for _, _, outside, signs in sides):
            yield _Monotone(Cell(part.cell[i], part.cell[i]), (), (end, end))
    if not part.functions or any(
        outside in signs and -outside not in signs for *_, outside, signs in sides
    ):
        return
    arc = TracedArc([End(None, 0)] * 2, part.cell, part.functions)
    entries, exits = (
        [
            _crossing(arc, k, level, signs[0], slack)
            for k, level, outside, signs in sides
            if signs[i] == outside
        ]
        for i in (0, 1)
    )
    entry, leave = max(entries, key=lambda pair: pair[1], default=None), min(exits, default=None)
    if entry and leave and entry[1] > leave[0]:
        if entry[0] < leave[1]:
            raise Undecided(_TOO_CLOSE)
        return
    cell = Cell(SR(entry[1]) if entry else part.cell.low, SR(leave[0]) if leave else part.cell.high)
    first, last = (
        end if cut is None else tuple(value_at(f, t) for f in part.functions)
        for end, cut, t in zip(part.ends, (entry, leave), cell, strict=True)
    )
    yield _Monotone(cell, part.functions if is_below(*cell) else (), (first, last))


def _range(shape: StudiedCurve, box: RationalBox) -> tuple[Expr, Expr] | None:
    """Return an interval of the parameter that gives all points in a box, unless there is none."""
    if shape.study.is_over_abscissa:
        return SR(box[0][0]), SR(box[0][1])
    arcs = FormulaTrack(as_transcendental(shape.curve), (0, 1)).arcs
    if (period := shape.study.reach.period) is not None:
        return SR(0), period
    # A wider window keeps the ends of the interval away from the box.
    paper = Paper([(low - (high - low) / 16, high + (high - low) / 16) for low, high in box])
    cells = [cell for arc in arcs for cell in reach_in(arc, paper)]
    if any(end is None for cell in cells for end in cell):
        raise Unsupported(
            "the curve may stay in the box as its parameter grows, so a spline needs domain="
        )
    return (SR(min(c[0] for c in cells)), SR(max(c[1] for c in cells))) if cells else None


def traced_in(shape: StudiedCurve, box: RationalBox, slack: float) -> Skeleton:
    """Return the closure of the part of a curve in a box. Arcs that cross share no vertex there."""
    vertices, arcs = list[Vertex](), list[Arc]()

    def vertex(limit: Limit) -> Vertex:
        point = tuple(map(Real.of, limit))
        for known in vertices:
            with suppress(Undecided):
                if all(
                    a.ball(64).overlaps(b.ball(64)) for a, b in zip(point, known.point, strict=True)
                ):
                    if point == known.point:
                        return known
        vertices.append(Vertex(point))
        return vertices[-1]

    if (ends := _range(shape, box)) is None:
        return Skeleton([], [])
    try:
        with guarded_work(_SHARE):
            for window in shape.study.reach.around(*ends).windows:
                for part in (own for p in _parts(window, *ends) for own in _clipped(p, box, slack)):
                    nodes = [*map(vertex, part.ends)]
                    if part.functions and nodes[0] is not nodes[1]:
                        arcs.append(TracedArc(nodes, part.cell, part.functions))
    except Endless:
        raise Unsupported("the curve may have infinitely many arcs in the box") from None
    except Undecided as reason:
        said = shape.study.in_own_letters(reason)
        raise Undecided(f"the curve could not be cut into monotone arcs: {said}") from None
    return Skeleton(vertices, arcs)

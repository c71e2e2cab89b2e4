"""The distance from one point to a complex curve: from above by descent, from below by subdivision."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count

from ..base.aliases import Ball
from .sheets import SIZE, BallBox, Disc, SheetPoint, Sheets, above, between, inner, length, size

_DESCENTS = 12


def _nearest(point: SheetPoint, candidates: Sequence[SheetPoint]) -> SheetPoint:
    return min(candidates, key=lambda other: between(point, other).upper())


def _steepest(tangent: SheetPoint) -> int:
    return max(range(len(tangent)), key=lambda i: size(tangent[i]).mid())


def _over(sheets: Sheets, k: int, value: Ball) -> list[SheetPoint]:
    """Return the points over a value, or over one next to it if that is critical."""
    nudge = value.parent()(0.6, 0.8) * (abs(value) + 1) >> (value.parent().precision() // 2)
    while (points := sheets.fibre(k, value.squash())) is None:
        value, nudge = value + nudge, 16 * nudge
    return points


def foot(
    sheets: Sheets, point: SheetPoint, hints: Sequence[SheetPoint], enough: Ball, slack: Ball
) -> SheetPoint:
    """
    Return a point of the curve near a given one. It need not be the nearest.

    The search ends within the distance ``enough``, or where a step would gain less than the part ``slack``.
    """
    best, damping = _nearest(point, [*hints, *_over(sheets, 0, point[0])]), SIZE.one()
    for _ in range(_DESCENTS):
        gap, tangent = between(point, best), sheets.tangent(best)
        step = inner([a - b for a, b in zip(point, best, strict=True)], tangent) / inner(
            tangent, tangent
        )
        along = size(step) * length([*map(size, tangent)])
        if gap < enough or not along * damping > gap * slack.sqrt():
            break
        k = _steepest(tangent)
        trial = _nearest(
            point, _over(sheets, k, point[k].parent()(best[k] + damping * step * tangent[k]))
        )
        best, damping = (trial, damping) if between(point, trial) < gap else (best, damping / 3)
    return best


def enclosures(
    sheets: Sheets, point: SheetPoint, near: SheetPoint, slack: Ball
) -> Iterator[tuple[Ball, SheetPoint]]:
    """Yield rising lower bounds on the distance of a point, each with the nearest point known, without end."""
    tangent = sheets.tangent(near)
    k = _steepest(tangent) if all(size(z).is_finite() for z in tangent) else 0
    field, order = point[k].parent(), count()

    def distance(box: BallBox) -> Ball:
        return length([disc.distance(z) for disc, z in zip(box, point, strict=True)]).lower()

    # Squares of values of the coordinate k. Outside the first, the points are further away than near.
    first = between(point, near) + size(point[k] - point[k].squash())
    ceiling = between(point, near).lower()
    squares = [(0, next(order), point[k].squash(), above(first))]
    while squares:
        least, _, centre, half = heappop(squares)
        yield SIZE(max(min(least, ceiling), 0)), near
        half >>= 1
        for corner in field(1, 1), field(1, -1), field(-1, 1), field(-1, -1):
            middle = centre + corner * field(half)
            over = Disc(
                middle.squash(), above(half * SIZE(2).sqrt() + size(middle - middle.squash()))
            )
            if (own := over.distance(point[k]).lower()) >= ceiling:
                continue
            boxes = sheets.boxes(k, over, lambda box: distance(box) < ceiling)
            if boxes:
                heappush(
                    squares, (max(least, own, min(map(distance, boxes))), next(order), middle, half)
                )
                if (found := sheets.fibre(k, over.centre)) and _nearest(
                    point, [near, *found]
                ) is not near:
                    near = foot(sheets, point, found, SIZE.zero(), slack)
    yield SIZE(max(ceiling, 0)), near

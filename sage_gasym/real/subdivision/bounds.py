"""
A proof that a curve is bounded.

The plane outside a square falls into unbounded boxes. The function has no zero in one if its range there has
none, or if it is monotone in a coordinate and moves away from zero. Powers are compared along rays.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational
from ...base.refusals import Undecided
from ...base.steps import Share, allowance
from ...coefficients.symbolic.kernels import check_expansion
from ...curves.statement import Alternatives
from ...expressions.calculus import derivative_of, replaced
from ...expressions.trees import factors_in, integer_exponent, summands
from ..intervals import RealInterval
from ..values import INTERVALS, BoxRanges, has_cases, plain
from .functions import AXES, in_order

_RADII = [QQ(4) ** n for n in (1, 2, 3, 5, 10, 20)]
_DEEPEST = 6


def _signs(f: Expr, box: Sequence[RealInterval]) -> set[int]:
    """Return the signs that a function may have; where it is monotone, they follow from those on a side."""
    ranges = BoxRanges(box)
    signs = ranges.signs(f)
    for k, z in enumerate(AXES):
        if 0 in signs and not has_cases(f) and k not in ranges.broken(f) and not box[k].is_exact():
            slopes = BoxRanges(box).signs(plain(derivative_of(f, z))) - {0}
            for end, way in zip(box[k].endpoints(), (1, -1), strict=True):
                if len(slopes) == 1 and not end.is_infinity():
                    wanted = {way * sign for sign in slopes}
                    if _signs(f, in_order(k, INTERVALS(end), box[1 - k])) <= wanted:
                        return wanted
    return signs


def _halves(span: RealInterval) -> list[RealInterval]:
    low, high = span.endpoints()
    middle = 2 * low if high.is_infinity() else 2 * high if low.is_infinity() else span.center()
    return [INTERVALS(low, middle), INTERVALS(middle, high)]


def _is_free(
    f: Expr, alternatives: Alternatives, box: Sequence[RealInterval], depth: int = 0
) -> bool:
    if not BoxRanges(box).may_meet(alternatives) or 0 not in _signs(f, box):
        return True
    parts = product(*map(_halves, box))
    return depth < _DEEPEST and all(_is_free(f, alternatives, part, depth + 1) for part in parts)


def _along_rays(f: Expr, k: int) -> Expr:
    """Put a multiple of the coordinate ``k`` for the other, and divide by its highest power."""
    u, v = AXES[k], AXES[1 - k]
    check_expansion(moved := replaced(f, {v: v * u}))
    terms = summands(moved.expand())
    powers = (p for term in terms for p in factors_in(term) if p.is_symbol() or integer_exponent(p))
    degree = max((p.degree(u) for p in powers if p.is_polynomial(u)), default=0)
    return SR(0).add(*(term / u**degree for term in terms))


def _is_free_beyond(f: Expr, alternatives: Alternatives, radius: Rational) -> bool:
    far = INTERVALS(radius, "+infinity")
    sides = -far, INTERVALS(-radius, radius), far
    boxes = [box for box in product(sides, sides) if not (box[0] is box[1] is sides[1])]
    with suppress(Undecided), allowance(Share.BOUNDEDNESS):
        if all(_is_free(f, alternatives, box) for box in boxes):
            return True
    with suppress(Undecided), allowance(Share.BOUNDEDNESS):
        sectors = ((k, in_order(k, side, INTERVALS(-1, 1))) for k in (0, 1) for side in (far, -far))
        return all(_is_free(_along_rays(f, k), ((),), box) for k, box in sectors)
    return False


def radius_of(f: Expr, alternatives: Alternatives) -> Rational | None:
    """Return a bound on the coordinates of the zeros of a function at which some relations hold, if one is proved."""
    return next((radius for radius in _RADII if _is_free_beyond(f, alternatives, radius)), None)

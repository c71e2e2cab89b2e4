r"""
The distance from the real points of a curve to another curve, beyond all critical values.

There each branch is a Puiseux series in the first coordinate `u`, whose rest Cauchy's estimate bounds. Two
branches a finite distance apart share their unbounded terms exactly, so these are left out. The point at
`u` is compared with the other branch's at `u + \delta`, where `\delta` makes the gap normal in the limit.
Between real points, the same is done for real ends, whose series in `|u|` are real.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cache, lru_cache, partial
from math import gcd
from typing import TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ..answers.ends import BranchEnd, growth, real_ends
from ..answers.infinity_branch import InfinityBranch, branches_of
from ..base.aliases import Ball
from ..coefficients.algebraic.roots import precisions
from ..infinity.survey import Survey
from ..places.place import Place, Terms
from .frame import Turned
from .sheets import SIZE, SheetPoint, Sheets, above, between, inner, length, size

_Terms: TypeAlias = dict[Fraction, SheetPoint]
"""The coefficients of the powers of the first coordinate."""
_Pair: TypeAlias = tuple[_Terms, _Terms, int, int]
"""Two series with the same unbounded terms, and their ramifications."""
_DEPTH = 2
"""The series are known up to this power of ``1/u``. Exact terms cost more than going further out."""


@lru_cache(16)
def _exact_terms(place: Place) -> tuple[Terms, ...]:
    return place.terms_in(0, _DEPTH * place.pole_orders[0])


def _determinations(branch: InfinityBranch, bits: int) -> list[_Terms]:
    """Return the series of a branch for each choice of the root of ``u``."""
    field, e = ComplexBallField(bits), branch._place.pole_orders[0]
    exact = _exact_terms(branch._place)
    balls = [
        {j: field(branch._embedding.accurate_ball(c, bits)) for j, c in t.items()} for t in exact
    ]
    lead, turn = balls[0][-e], field(0, 1) * field.pi() / e
    # Keep away from the cut of the logarithm.
    root = (lead.log() / e if lead.real().mid() > 0 else (-lead).log() / e + turn).exp()
    return [
        {Fraction(-j, e): tuple(t.get(j, 0) * scale**j for t in balls) for j in set().union(*balls)}
        for scale in (root * (2 * m * turn).exp() for m in range(e))
    ]


def _matches(
    ours: InfinityBranch, theirs: InfinityBranch, bits: int
) -> list[tuple[_Terms, _Terms]]:
    """Return the pairs of series with the same unbounded terms. Their number is known exactly."""
    count = gcd(*(j for terms in _exact_terms(theirs._place) for j in terms if j < 0))
    for working in precisions(bits):
        a = _determinations(ours, working)[0]
        pairs = [
            (a, b)
            for b in _determinations(theirs, working)
            if all(x.overlaps(y) for j in a if j > 0 for x, y in zip(a[j], b[j], strict=True))
        ]
        if len(pairs) == count:
            return pairs
    raise AssertionError


def _along_end(end: BranchEnd, bits: int) -> _Terms:
    """Return the series of a real end in ``|u|``."""
    field, e = ComplexBallField(bits), end._branch._place.pole_orders[0]
    balls = [
        {j: field(end._branch._embedding.accurate_ball(c, bits).real()) for j, c in t.items()}
        for t in end._terms(0, _DEPTH * e)
    ]
    root = field(abs(balls[0][e]) ** QQ((-1, e)))
    return {
        Fraction(j, e): tuple(t.get(j, 0) * root**j for t in balls) for j in set().union(*balls)
    }


def _complex_pairs(source: Survey, target: Survey, bits: int) -> list[list[_Pair]]:
    """Pair each real branch with those of the other curve that stay near it."""
    theirs = [(growth(branch), branch) for branch in branches_of(target)]
    return [
        [
            (a, b, ours._place.pole_orders[0], other._place.pole_orders[0])
            for terms, other in theirs
            if terms == growth(ours)
            for a, b in _matches(ours, other, bits)
        ]
        for ours in branches_of(source, real=True)
    ]


def _real_pairs(source: Survey, target: Survey, bits: int) -> list[list[_Pair]]:
    """Pair each real end with those of the other curve that stay near it."""
    ours, theirs = (
        [(e._growth(), _along_end(e, bits), e._branch._place.pole_orders[0]) for e in real_ends(s)]
        for s in (source, target)
    )
    return [[(a, b, e, f) for other, b, f in theirs if other == terms] for terms, a, e in ours]


def _normal_gap(a: _Terms, b: _Terms) -> tuple[Ball, Ball]:
    """Return the shift of ``u`` that makes the gap of two series normal, and its length in the limit."""
    direction = b[Fraction(1)]
    zero = tuple(0 * z for z in direction)
    constant = [y - x for x, y in zip(*(t.get(Fraction(0), zero) for t in (a, b)), strict=True)]
    shift = -inner(constant, direction) / inner(direction, direction)
    return shift, length([size(c + shift * d) for c, d in zip(constant, direction, strict=True)])


def _power(radius: Ball, exponent: Fraction) -> Ball:
    return radius ** QQ(exponent)


def _beyond_critical(sheets: Sheets) -> Ball:
    return above(
        SIZE(max((size(c).upper() for c, _ in sheets.critical_values(0, 128)), default=0))
        * SIZE(1.01)
        + 1
    )


class Tails:
    """The real branches of a curve, each with the branches of the other that stay near it."""

    def __init__(self, source: Turned, target: Turned, real: bool = False) -> None:
        self._sheets = source.sheets, target.sheets
        self._radii = [_beyond_critical(sheets) for sheets in self._sheets]
        self.start = 4 * max(r.upper() for r in self._radii).ceil()
        """A value of ``|u|`` from which on the series converge well."""
        pairs = _real_pairs if real else _complex_pairs
        self._pairs = cache(partial(pairs, Survey(source.curve), Survey(target.curve)))

    def _rest(self, which: int, ramification: int, radius: Ball) -> Ball:
        sheets, inner_radius = self._sheets[which], self._radii[which]
        ratio = _power(inner_radius / radius, Fraction(1, ramification))
        return (
            sheets.n * sheets.bound(inner_radius) * ratio ** (_DEPTH * ramification) / (1 - ratio)
        )

    def _gap(self, a: _Terms, b: _Terms, e: int, f: int, radius: Ball) -> Ball:
        shift, total = _normal_gap(a, b)
        zero = tuple(0 * z for z in b[Fraction(1)])
        nearest = radius - size(shift)
        if not nearest > 2 * self._radii[1]:
            return SIZE("inf")
        for j in {*a, *b}:
            if j < 0:
                total += between(a.get(j, zero), b.get(j, zero)) * _power(radius, j)
            if j < 1 and j in b:
                total += size(shift) * abs(QQ(j)) * between(b[j], zero) * _power(nearest, j - 1)
        return total + self._rest(0, e, radius) + self._rest(1, f, nearest)

    def bound(self, radius: int, bits: int) -> Ball:
        """Bound the distance of the real points with ``|u| >= radius``."""
        gaps = (
            min(self._gap(*pair, SIZE(radius)).upper() for pair in pairs)
            for pairs in self._pairs(bits)
        )
        return SIZE(max(gaps, default=0))

    def limit(self, bits: int) -> Ball:
        """Bound from below the greatest limit of the distance at infinity."""
        gaps = (
            min(_normal_gap(a, b)[1].lower() for a, b, _, _ in pairs) for pairs in self._pairs(bits)
        )
        return SIZE(max([0, *gaps]))

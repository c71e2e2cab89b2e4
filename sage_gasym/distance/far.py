r"""
The distance from the real points of a curve to another curve, beyond all critical values.

There each branch is a Puiseux series in the first coordinate `u`, whose rest Cauchy's estimate bounds. Two
branches a finite distance apart share their unbounded terms exactly, so these are left out. The point at
`u` is compared with the other branch's at `u + \delta`, where `\delta` makes the gap normal in the limit.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from math import gcd
from typing import TypeAlias

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ..answers.ends import growth
from ..answers.infinity_branch import InfinityBranch, branches_of
from ..base.aliases import Ball
from ..coefficients.algebraic.roots import precisions
from ..infinity.survey import Survey
from ..places.place import Place, Terms
from .frame import Turned
from .sheets import SIZE, Point, Sheets, above, between, inner, length, size

_Terms: TypeAlias = dict[Fraction, Point]
"""The coefficients of the powers of the first coordinate."""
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

    def __init__(self, source: Turned, target: Turned) -> None:
        self._sheets = source.sheets, target.sheets
        self._radii = [_beyond_critical(sheets) for sheets in self._sheets]
        self.start = 4 * max(r.upper() for r in self._radii).ceil()
        """A value of ``|u|`` from which on the series converge well."""
        theirs = [(growth(branch), branch) for branch in branches_of(Survey(target.curve))]
        self._partners = [
            (branch, [other for terms, other in theirs if terms == growth(branch)])
            for branch in branches_of(Survey(source.curve), real=True)
        ]
        self._pairs = cache(lambda bits: list(self._find_pairs(bits)))

    def _find_pairs(self, bits: int) -> Iterator[list[tuple[_Terms, _Terms, int, int]]]:
        for ours, partners in self._partners:
            yield [
                (a, b, ours._place.pole_orders[0], theirs._place.pole_orders[0])
                for theirs in partners
                for a, b in _matches(ours, theirs, bits)
            ]

    def _rest(self, which: int, ramification: int, radius: Ball) -> Ball:
        sheets, inner_radius = self._sheets[which], self._radii[which]
        ratio = _power(inner_radius / radius, Fraction(1, ramification))
        return (
            sheets.n * sheets.bound(inner_radius) * ratio ** (_DEPTH * ramification) / (1 - ratio)
        )

    def _gap(self, a: _Terms, b: _Terms, e: int, f: int, radius: Ball) -> Ball:
        direction = b[Fraction(1)]
        zero = tuple(0 * z for z in direction)
        constant = [y - x for x, y in zip(*(t.get(Fraction(0), zero) for t in (a, b)), strict=True)]
        shift = (-inner(constant, direction) / inner(direction, direction)).squash()
        nearest = radius - size(shift)
        if not nearest > 2 * self._radii[1]:
            return SIZE("inf")
        total = length([size(c + shift * d) for c, d in zip(constant, direction, strict=True)])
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

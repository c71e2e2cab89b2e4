"""Sample points in the open cells on which some rational polynomials keep their signs (G. Collins, 1975)."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, count, pairwise
from typing import TypeAlias

from sage.arith.misc import gcd
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from ...base.aliases import Number, Polynomial, Rational
from ...base.limits import check_limit
from ...base.steps import spend

Signed: TypeAlias = tuple[Polynomial, Collection[int]]
"""A polynomial, and the signs that it may have."""
_SMALL = 2, 3, 1, 5, 4, 7, 6, 9, 8, 11


def prime_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the irreducible factors, each once, with integer coefficients of which the first is positive."""
    factors = (f for p in polynomials if not p.is_constant() for f, _ in p.factor())
    return list(dict.fromkeys(f * f.lc().sign() / gcd(f.coefficients()) for f in factors))


def projections(polynomials: Iterable[Polynomial]) -> list[tuple[Polynomial, list[Polynomial]]]:
    """Return each variable with the polynomials that bound its cells, from the innermost variable out."""
    levels, current = [], prime_factors(polynomials)
    while current:
        variables = dict.fromkeys(v for f in current for v in f.variables())
        z = min(
            variables,
            key=lambda v: (max(f.degree(v) for f in current), sum(f.degree(v) for f in current)),
        )
        own = [f for f in current if f.degree(z)]
        check_limit("cases", len(own), "the number of polynomials that part the real cases")
        below = [f for f in current if not f.degree(z)]
        if len(variables) > 1:
            below += [f.coefficient({z: f.degree(z)}) for f in own]
            below += [f.resultant(f.derivative(z), z) for f in own if f.degree(z) > 1]
            below += [f.resultant(g, z) for f, g in combinations(own, 2)]
        levels.append((z, own))
        current = prime_factors(below)
    return levels[::-1]


def real_roots(coefficients: Sequence[Number]) -> list[Number]:
    """Return the distinct real roots of a polynomial, from the least up. To isolate them is slow."""
    if len(coefficients) == 2:
        return [-coefficients[0] / coefficients[1]]
    spend(60 * (len(coefficients) - 1) ** 2)
    if len(coefficients) == 3 and (a := coefficients[2]):
        middle = -coefficients[1] / (2 * a)
        square = middle**2 - coefficients[0] / a
        if (sign := square.sign()) < 1:
            return [middle] if sign == 0 else []
        return [middle - (gap := AA(square).sqrt()), middle + gap]
    ring = QQ if all(c.parent() is QQ for c in coefficients) else AA
    return sorted(ring["z"](coefficients).roots(AA, multiplicities=False))


def _walls(polynomials: Iterable[Polynomial]) -> list[Number]:
    """Sort the roots. Those of different factors differ, so ``AA`` never has to prove two equal."""
    factors = {f.monic() for p in polynomials for f, _ in p.factor()}
    return sorted(root for f in factors for root in real_roots(f.list()))


def _inside(low: Number | None, high: Number | None, turn: int) -> Iterator[Rational]:
    """Yield ever more rationals of an interval, small integers first."""
    for n in (*_SMALL[turn % 3 :], *(-n for n in _SMALL)):
        if (low is None or low < n) and (high is None or n < high):
            yield QQ(n)
    for n in count(2):
        if high is None:
            yield QQ(n if low is None else low.ceil() + n)
        elif low is None:
            yield QQ(high.floor() - n)
        else:
            scale = n * (1 / (high - low)).ceil()
            yield from (c for c in [((low + high) / 2 * scale).floor() / QQ(scale)] if low < c)


def open_cells(
    polynomials: Iterable[Polynomial],
    variables: Sequence[Polynomial],
    avoided: Sequence[Polynomial],
    signs: Sequence[Signed] = (),
) -> list[dict[Polynomial, Rational]]:
    """
    Return values of the variables in every cell, at which none of the ``avoided`` vanishes either.

    A cell is dropped as soon as it is seen to break one of the ``signs``.
    """
    levels = projections(polynomials)
    levels[:0] = [(z, []) for z in variables if all(z != other for other, _ in levels)]
    points: list[dict[Polynomial, Rational]] = [{}]
    for turn, (z, own) in enumerate(levels):
        lifted = []
        for point in points:
            lines = (f.parent()(f.subs(point)).univariate_polynomial() for f in own)
            roots = _walls(lines)
            rest = [f.parent()(f.subs(point)) for f in avoided if f.degree(z)]
            for low, high in reversed(list(pairwise([None, *roots, None]))):
                value = next(
                    c for c in _inside(low, high, turn) if all(f.subs({z: c}) for f in rest)
                )
                lifted.append({**point, z: value})
        spend(30 * len(lifted))
        known = {v for v, _ in levels[: turn + 1]}
        due = [
            (f, allowed) for f, allowed in signs if f.degree(z) > 0 and {*f.variables()} <= known
        ]
        points = [p for p in lifted if all(QQ(f.subs(p)).sign() in allowed for f, allowed in due)]
        check_limit("cases", len(points) / 10, "a tenth of the number of real regions")
    return points

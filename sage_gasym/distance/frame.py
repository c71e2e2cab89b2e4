"""
Two curves in general position, each known by its projections to the coordinate planes.

A rational rotation keeps distances. After a general one, each projection is a plane curve of the full
degree `d` that is monic in both coordinates. So over each value of any coordinate there are `d` points,
none of which escapes to infinity, and implicit and rational curves look alike in every dimension.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count, islice
from math import prod
from random import Random
from typing import NamedTuple

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ

from ..base.aliases import Matrix, Polynomial
from ..base.refusals import Undecided
from ..coefficients.algebraic.embeddings import NumberEmbedding
from ..coefficients.algebraic.sage_numbers import embed
from ..coefficients.gens import ONE
from ..curves.curve import AlgebraicCurve
from ..curves.implicitization import implicitize
from ..curves.plane import PlaneCurve, ProjectedCurve
from ..curves.rational import RationalCurve
from ..curves.space import SpaceCurve
from .sheets import IndexPair, Sheets

_ATTEMPTS = 60


class Turned(NamedTuple):
    """A curve as it was given and after the rotation; its sheets, and those that the other lacks."""

    given: AlgebraicCurve
    rotation: Matrix
    curve: AlgebraicCurve
    sheets: Sheets
    own: Sheets


def _rotations(n: int) -> Iterator[Matrix]:
    """Yield Cayley transforms of ever more general skew matrices."""
    random = Random(0)
    for size in count(7):
        skew = matrix(QQ, n, n)
        for i, j in combinations(range(n), 2):
            skew[i, j] = QQ(random.choice([-1, 1]) * random.randint(2, size - 3)) / size
        skew -= skew.transpose()
        yield (1 - skew) * (1 + skew).inverse()


def _moved(curve: AlgebraicCurve, linear_map: Matrix) -> AlgebraicCurve:
    if isinstance(curve, RationalCurve):
        outer = curve.factored.outer
        common = prod(dict.fromkeys(q for _, q in outer), start=ONE)
        tops = [p * common.divrem(q)[0] for p, q in outer]
        rows = (sum(pari(c) * p for c, p in zip(row, tops, strict=True)) for row in linear_map)
        return RationalCurve(curve.names, curve.base, [(p, common) for p in rows], "t")
    assert isinstance(curve, ProjectedCurve)
    old = list(linear_map.inverse() * vector(curve.space.coordinates))
    return type(curve)(curve.names, curve.base, [f(*old) for f in curve.equations])


def _projection(curve: AlgebraicCurve, pair: IndexPair) -> PlaneCurve | None:
    """Return the image in a coordinate plane, unless that is seen to be a special one."""
    if pair[1] == len(curve.names):
        return _projection(_moved(curve, matrix(QQ, [[1, 0, 0], [0, 1, 1], [0, 0, 1]])), (0, 1))
    if isinstance(curve, RationalCurve):
        fractions = [curve.fractions[i] for i in pair]
        if any(p.poldegree() < 1 and q.poldegree() < 1 for p, q in fractions):
            return None
        return implicitize(RationalCurve(("x", "y"), curve.base, fractions, "t")).plane
    assert isinstance(curve, ProjectedCurve)
    n = len(curve.names)
    if pair != (0, 1):
        order = [*pair, *(i for i in range(n) if i not in pair)]
        old = [curve.space.coordinates[order.index(i)] for i in range(n)]
        curve = SpaceCurve(curve.names, curve.base, [f(*old) for f in curve.equations])
    return curve.plane if matrix(curve.linear_map).is_one() else None


def _over_one_field(planes: list[PlaneCurve]) -> tuple[NumberEmbedding, list[Polynomial]]:
    fields = list(dict.fromkeys(plane.numbers for plane in planes))
    base, generators, _ = embed([e.exact(e.field.generator) for e in fields])
    images = dict(zip(fields, generators, strict=True))
    return base, [
        base.field.equations(2).equation(
            {
                e: plane.numbers.field.transport(c, images[plane.numbers])
                for e, c in plane.space.terms(plane.polynomial).items()
            }
        )
        for plane in planes
    ]


def _has_degree(polynomials: list[Polynomial], degree: int) -> bool:
    return all({f.degree(), *f.degrees()} == {degree} for f in polynomials)


def _in_frame(
    a: AlgebraicCurve, b: AlgebraicCurve, rotation: Matrix, bits: int
) -> list[Turned] | None:
    n = len(a.names)
    pairs = list(combinations(range(n), 2))
    if n == 3:
        pairs.append((0, 3))
    moved = [_moved(curve, rotation) for curve in (a, b)]
    planes = [p for curve in moved for pair in pairs if (p := _projection(curve, pair)) is not None]
    if len(planes) < 2 * len(pairs):
        return None
    base, polynomials = _over_one_field(planes)
    first, second = polynomials[: len(pairs)], polynomials[len(pairs) :]
    shared = [
        base.field.equations(2).common_factor(both) for both in zip(first, second, strict=True)
    ]
    if not all(map(_has_degree, (first, second, shared), (a.degree, b.degree, shared[0].degree()))):
        return None

    def sheets(polynomials: list[Polynomial]) -> Sheets:
        return Sheets(base, n, dict(zip(pairs, polynomials, strict=True)))

    # If the projections determine the union, what they share is shared by the curves.
    union = sheets([f * (g // h) for f, g, h in zip(first, second, shared, strict=True)])
    if union.fibre(0, ComplexBallField(bits)(0.7853, 0.3679)) is None:
        return None
    result = []
    for given, curve, polynomials in zip((a, b), moved, (first, second), strict=True):
        whole = sheets(polynomials)
        rest = [f // h for f, h in zip(polynomials, shared, strict=True)]
        own = sheets(rest) if shared[0].degree() else whole
        result.append(Turned(given, rotation, curve, whole, own))
    return result


def in_general_position(a: AlgebraicCurve, b: AlgebraicCurve) -> list[Turned]:
    """Turn two curves with real coefficients alike."""
    # A rotation also fails where sheets are too close for the precision, so that rises with the failures.
    for attempt, rotation in enumerate(islice(_rotations(len(a.names)), _ATTEMPTS)):
        if frame := _in_frame(a, b, rotation, 256 << min(attempt // 3, 4)):
            return frame
    raise Undecided("parts of these curves are too close together to be told apart")

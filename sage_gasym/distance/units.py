r"""
Moving and scaling curves exactly, so that machine numbers can measure them.

As a polynomial in one variable is centred by making its second coefficient zero, equations are centred by
making their forms of lower degree least, from the top down. The ratios of the forms then give their lengths.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from ..base.aliases import Polynomial, Rational
from ..coefficients.equations import private_ring
from ..coefficients.gens import GENERATOR, MAIN
from ..curves.curve import AlgebraicCurve
from ..curves.implicit import ImplicitCurve
from ..curves.implicitization import equations_over_base
from ..curves.rational import RationalCurve

_FAR = 10
"""The binary exponent of the ratio of lengths from which on curves are moved or scaled."""


class Placement(NamedTuple):
    """The point that becomes the origin, and the length that becomes 1."""

    centre: Sequence[Rational]
    unit: Rational

    def of(self, curve: AlgebraicCurve) -> AlgebraicCurve:
        """Return a curve in these coordinates."""
        return in_units(curve, self.centre, [self.unit] * len(self.centre))


def in_units(
    curve: AlgebraicCurve, centre: Sequence[Rational], units: Sequence[Rational]
) -> AlgebraicCurve:
    """Count each coordinate from a centre, in a unit of its own."""
    if not any(centre) and {*units} == {1}:
        return curve
    if isinstance(curve, ImplicitCurve):
        old = [c + u * z for c, u, z in zip(centre, units, curve.space.coordinates, strict=True)]
        moved = [f(*old) for f in curve.equations]
        return type(curve)(curve.names, curve.base, [f / f.lc() for f in moved])
    assert isinstance(curve, RationalCurve)
    rows = list(zip(curve.fractions, map(pari, centre), map(pari, units), strict=True))
    # The parameter of a graph is a coordinate, and must move with it.
    t = next((c + u * MAIN for (p, q), c, u in rows if p == MAIN * q), MAIN)
    fractions = [(((p - c * q) / u).subst(MAIN, t), q.subst(MAIN, t)) for (p, q), c, u in rows]
    return RationalCurve(curve.names, curve.base, fractions, curve.parameter)


def _exponent(number: Rational) -> int:
    return int(number.numerator().nbits() - number.denominator().nbits())


def _equations(curve: AlgebraicCurve) -> Iterator[Polynomial]:
    """Yield rational polynomials that move as the equations do, with a last variable for the number field."""
    implicit, n = equations_over_base(curve), len(curve.names)
    degree = implicit.base.field.degree
    size = implicit.numbers.accurate_ball(implicit.base.field.generator) if degree > 1 else None
    weight = QQ(1) if size is None else QQ(2) ** _exponent(abs(size).upper().exact_rational())
    for terms in map(implicit.space.terms, implicit.equations):
        yield private_ring(QQ, n + 1)(
            {
                (*e, j): QQ(part) * weight**j
                for e, c in terms.items()
                for j, part in enumerate(c.liftpol().Pol(GENERATOR).Vecrev())
            }
        )


def _forms(f: Polynomial) -> dict[int, dict[tuple[int, ...], Rational]]:
    """Return the terms by their degree in the coordinates."""
    forms: dict[int, dict[tuple[int, ...], Rational]] = {}
    for e, c in f.dict().items():
        forms.setdefault(sum(e) - e[len(e) - 1], {})[tuple(e)] = c
    return forms


def _lengths(equations: Sequence[Polynomial]) -> tuple[int, int] | None:
    """
    Return the binary exponents of the lengths from which and up to which the curves have their features.

    They are the least and the greatest at which two forms are equally large. Cones have none.
    """
    least, greatest = [], []
    for f in equations:
        sizes = [(k, _exponent(max(map(abs, t.values())))) for k, t in sorted(_forms(f).items())]
        if pairs := [(j, k, (a - b) // (k - j)) for (j, a), (k, b) in combinations(sizes, 2)]:
            least.append(min(length for j, _, length in pairs if j == sizes[0][0]))
            greatest.append(max(length for _, k, length in pairs if k == sizes[-1][0]))
    return (max(least), max(greatest)) if least else None


def _centred(equations: list[Polynomial]) -> tuple[list[Rational], list[Polynomial]]:
    """Return the centre, and the equations from there."""
    *coordinates, last = equations[0].parent().gens()
    centre, free = vector(QQ, len(coordinates)), identity_matrix(QQ, len(coordinates))
    tops = [max(_forms(f).items()) for f in equations]
    for depth in range(1, max(degree for degree, _ in tops) + 1):
        if not free.nrows():
            break
        rows, values = [], []
        for f, (degree, top) in zip(equations, tops, strict=True):
            # The directions that are still free leave the higher forms alone, so this one is linear in them.
            own, *slopes = (
                _forms(g).get(degree - depth, {}) for g in (f, *map(f.derivative, coordinates))
            )
            size = max(map(abs, top.values()))
            for e in set().union(*slopes):
                rows.append([slope.get(e, 0) / size for slope in slopes])
                values.append(-own.get(e, 0) / size)
        system = matrix(QQ, len(rows), len(coordinates), rows) * free.transpose()
        normal = system.transpose() * system
        step = normal.solve_right(vector(QQ, values) * system) * free
        kernel = [[*map(QQ, column)] for column in pari(normal).matker()]
        centre, free = centre + step, matrix(QQ, len(kernel), free.nrows(), kernel) * free
        moved = [z + c for z, c in zip(coordinates, step, strict=True)]
        equations = [f(*moved, last) for f in equations]
    return list(centre), equations


def placement_for(*curves: AlgebraicCurve) -> Placement:
    """Return where and in what unit to measure some curves. Those of ordinary size stay as they are."""
    equations = [f for curve in curves for f in _equations(curve)]
    centre, lengths = [QQ(0)] * len(curves[0].names), _lengths(equations)
    if lengths:
        middle, centred = _centred(equations)
        around = _lengths(centred)
        if not around:
            return Placement(middle if max(lengths) > _FAR else centre, QQ(1))
        if max(around) < max(lengths) - _FAR:
            grain = QQ(10) ** ((min(around) - _FAR) * 3 // 10)
            centre, lengths = [(c / grain).round() * grain for c in middle], around
    exponent = sorted([0, *lengths])[1] if lengths else 0
    return Placement(centre, QQ(10) ** (exponent * 30103 // 10**5 if abs(exponent) > _FAR else 0))

"""Shrinking curves that lie far from the origin, so that machine numbers can measure them."""

from __future__ import annotations

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ..base.aliases import Rational
from ..coefficients.display import magnitude
from ..coefficients.gens import MAIN, Gen
from ..curves.curve import AlgebraicCurve
from ..curves.implicit import ImplicitCurve
from ..curves.rational import RationalCurve

_FAR = 40
"""The binary exponent of the distance from which on a curve is shrunk."""


def _exponent(curve: AlgebraicCurve, number: Gen) -> int:
    return int(magnitude(curve.numbers.accurate_ball(number), 2))


def _remoteness(curve: AlgebraicCurve) -> int:
    """Return about the binary exponent of the distance from the origin, or 0 if that is small."""
    exponents = [0]
    if isinstance(curve, RationalCurve):
        for t in range(-2, 3):
            if all(q(t) for _, q in curve.fractions):
                point = [p(t) / q(t) for p, q in curve.fractions]
                exponents.append(max((_exponent(curve, c) for c in point if c), default=0))
        return min(exponents[1:], default=0)
    assert isinstance(curve, ImplicitCurve)
    origin = (0,) * len(curve.names)
    for terms in map(curve.space.terms, curve.equations):
        if constant := terms.pop(origin, None):
            # An equation cannot hold until some term is about as large as the constant one.
            radii = (_exponent(curve, constant / c) // sum(e) for e, c in terms.items())
            exponents.append(min(radii))
    return max(exponents)


def unit_for(a: AlgebraicCurve, b: AlgebraicCurve) -> Rational:
    """Return the length in which to measure two curves."""
    exponent = max(_remoteness(a), _remoteness(b))
    return QQ(2) ** exponent if exponent > _FAR else QQ(1)


def in_units(curve: AlgebraicCurve, unit: Rational) -> AlgebraicCurve:
    """Divide all coordinates by a number."""
    if isinstance(curve, ImplicitCurve):
        moved = [f(*(unit * z for z in curve.space.coordinates)) for f in curve.equations]
        return type(curve)(curve.names, curve.base, [f / f.lc() for f in moved])
    assert isinstance(curve, RationalCurve)
    # The parameter of a graph is a coordinate, and must shrink with it.
    is_graph = any(p == MAIN * q for p, q in curve.fractions)
    t = pari(unit) * MAIN if is_graph else MAIN
    fractions = [(p.subst(MAIN, t) / pari(unit), q.subst(MAIN, t)) for p, q in curve.fractions]
    return RationalCurve(curve.names, curve.base, fractions, curve.parameter)

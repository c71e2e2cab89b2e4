r"""
Numerical invariants of branches, from their series.

The semigroup of a plane branch follows from its Puiseux characteristic (O. Zariski, 1973). The delta
invariant comes from the differential `dx/f_y`, whose poles on the branches of a point add up to `2\delta`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import comb, gcd

from sage.libs.pari import pari

from ..coefficients.algebraic.embeddings import NumberEmbedding
from ..coefficients.algebraic.roots import isolated, precisions, real_ones
from ..coefficients.equations import Exponents, partial_derivative, value_at
from ..coefficients.gens import LOCAL, MAIN, ONE, ZERO, Gen
from ..coefficients.interface import Field
from ..places.jets import Jet
from ..places.place import Place, Terms
from ..places.series import big_o, leading_coefficient, valuation

Series = Callable[[int], Sequence[Gen]]
"""The coordinates of a branch, to a given precision."""


def multiplicity_of(place: Place) -> tuple[int, int]:
    """Return the least order of a coordinate less its value at the centre, and the first that has it."""
    prec = 2
    while not (orders := [(j, k) for k, part in enumerate(place.terms(prec)) for j in part if j]):
        prec *= 2
    return min(orders)


def order_of(polynomial: Mapping[Exponents, Gen], series: Series, most: int) -> int | None:
    """Return the order of a polynomial on a branch, or ``None`` if that exceeds ``most``."""
    prec = 2
    while True:
        point = [s + big_o(prec) for s in series(prec)]
        # A high power of a series is known far past the precision of the series itself.
        if value := value_at(polynomial, point):
            return order if (order := valuation(value)) <= most else None
        if prec > most:
            return None
        prec = min(2 * prec, most + 1)


def adjoint_order(place: Place, equation: Mapping[Exponents, Gen]) -> int:
    """Return what one branch of a place adds to twice the delta invariant of its plane curve."""
    m, k = multiplicity_of(place)
    order = order_of(
        partial_derivative(equation, 1 - k), place.series, max(map(sum, equation)) ** 2
    )
    assert (
        order is not None
    )  # By Bézout, since the curve is reduced and coordinate k is not constant.
    return order - (m - 1)


def tangent_cone(equation: Mapping[Exponents, Gen], point: Sequence[Gen]) -> list[Gen]:
    """Return the first form of a plane curve's equation at a point that is not zero, by powers of ``y``."""
    derivatives = [equation]
    while not any(values := [value_at(f, point) for f in derivatives]):
        last = partial_derivative(derivatives[-1], 1)
        derivatives = [*(partial_derivative(f, 0) for f in derivatives), last]
    return [comb(len(values) - 1, j) * value for j, value in enumerate(values)]


def distinct_tangents(cone: Sequence[Gen]) -> int:
    """Return the number of lines in a tangent cone."""
    slopes = pari.Polrev(cone)
    repeats = slopes.gcd(slopes.deriv(MAIN))
    vertical = 0 if cone[-1] else 1
    return int(slopes.poldegree(MAIN) - repeats.poldegree(MAIN)) + vertical


def real_tangents(cone: Sequence[Gen], numbers: NumberEmbedding) -> int:
    """Return the number of real lines in a real tangent cone whose lines are distinct."""
    slopes = cone if cone[-1] else cone[:-1]
    for bits in precisions(128):
        balls = [numbers.ball(c, bits) for c in slopes]
        roots = [] if balls[-1].contains_zero() else isolated(balls[0].parent()["z"](balls), bits)
        if roots and (flags := real_ones(roots)) is not None:
            break
    return sum(flags or ()) + len(cone) - len(slopes)


def plane_semigroup(characteristic: Sequence[int]) -> list[int]:
    """Return the least generators of the semigroup of a plane branch."""
    generators = list(characteristic[:2])
    for i in range(2, len(characteristic)):
        factor = gcd(*characteristic[: i - 1]) // gcd(*characteristic[:i])
        generators.append(factor * generators[-1] + characteristic[i] - characteristic[i - 1])
    return generators


def _orders_below(series: Sequence[Gen], stop: int) -> set[int]:
    """Return the orders of all polynomials on a branch, by an echelon form of its local ring."""
    coordinates = [s - s.polcoef(0, LOCAL) + big_o(stop) for s in series]
    echelon = {0: ONE + big_o(stop)}
    pending = list(coordinates)
    while pending:
        f = pending.pop() + big_o(stop)
        while f and valuation(f) in echelon:
            f -= leading_coefficient(f) * echelon[valuation(f)]
        if f:
            echelon[valuation(f)] = f = f / leading_coefficient(f)
            pending += (f * s for s in coordinates)
    return set(echelon)


def space_semigroup(place: Place) -> list[int]:
    """Return the least generators of the semigroup of a branch in any dimension."""
    m = multiplicity_of(place)[0]
    stop = 2 * m
    # After m consecutive orders, all follow by adding m.
    while not (orders := _orders_below(place.series(stop), stop)) >= set(range(stop - m, stop)):
        stop *= 2
    positive = orders - {0}
    return [n for n in sorted(positive) if not any(n - k in positive for k in positive)]


def truncated_equation(field: Field, terms: Sequence[Terms], k: int) -> dict[Exponents, Gen]:
    """Implicitize polynomials in the plane, of which coordinate ``k`` is a constant plus a monomial."""
    moved = [*terms]
    moved[k] = {j: c for j, c in terms[k].items() if j}
    shifted = LOCAL - terms[k].get(0, ZERO)
    equation: dict[Exponents, Gen] = {}
    for j, column in enumerate(Jet(field, moved).equation(k)):
        for i, c in enumerate(pari.Polrev(column, LOCAL).subst(LOCAL, shifted).Pol(LOCAL).Vecrev()):
            if c:
                equation[(j, i) if k else (i, j)] = c
    return equation

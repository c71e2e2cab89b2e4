"""Nearby rational curves."""

import multiprocessing

import approximation_cases as cases
import numpy as np
import pytest
from checks import PLANE, SPACE
from sage.all import QQ, ComplexField, PolynomialRing, RealField, matrix, vector

from sage_gasym import (
    DistantApproximationWarning,
    NotApproximatelyRational,
    approximate_parametrization,
    approximate_singularities,
    has_finite_hausdorff_distance,
    hausdorff_distance,
    infinity_branches,
    points_at_infinity,
)

pytestmark = pytest.mark.filterwarnings("ignore::sage_gasym.DistantApproximationWarning")
R, C = RealField(200), ComplexField(200)


def to_equations(point, equations):
    """Walk from a point to the curve by Newton's method; the length bounds the distance."""
    start = vector(C, point)
    current = start + vector(C, [C(0, 1e-12)] * len(point))
    for _ in range(60):
        J = matrix(C, [[f.derivative(v)(*current) for v in f.parent().gens()] for f in equations])
        current -= J.H * (J * J.H).inverse() * vector(C, [f(*current) for f in equations])
    return (current - start).norm()


def to_parametrization(point, P):
    """Cut the curve by the coordinate planes through a point."""
    parts = [
        (f.numerator().change_ring(C), f.denominator().change_ring(C)) for f in P.coordinates()
    ]
    cuts = [
        t
        for (p, q), c in zip(parts, point, strict=True)
        for t in (p - c * q).roots(multiplicities=False)
    ]
    return min(
        vector(C, [p(t) / q(t) - c for (p, q), c in zip(parts, point, strict=True)]).norm()
        for t in cuts
    )


def real_points(equations):
    """Cut a space curve by planes, closely around the origin, where the examples are singular."""
    x, y, z = SPACE.gens()
    for value in (sign * QQ(10) ** k * m for sign in (1, -1) for k in range(-8, 3) for m in (1, 3)):
        f, g = (e.subs(x=value) for e in equations)
        for b in (
            f.resultant(g, z).univariate_polynomial().change_ring(R).roots(multiplicities=False)
        ):
            zs = R["z"]([f.coefficient({z: k})(0, b, 0) for k in range(3)]).roots(
                multiplicities=False
            )
            yield value, b, min(zs, key=lambda c: abs(g(0, b, c)))


@pytest.mark.parametrize(
    "texts, tolerance", [(cases.EXAMPLE_4_2, QQ(1) / 100), (cases.EXAMPLE_4_3, QQ(1) / 600)]
)
def test_examples_of_the_paper(texts, tolerance):
    equations = [SPACE(f) for f in texts]
    P = approximate_parametrization(equations, tolerance)
    assert set(points_at_infinity(P)) == set(points_at_infinity(equations))
    assert sum(max(b.pole_orders()) for b in infinity_branches(P)) == 4
    assert (
        max(abs(c) for f in P.coordinates() for c in [*f.numerator(), *f.denominator()]) < 1e4
        and len(str(P)) < 600
    )
    assert hausdorff_distance(equations, P) < 1e-4
    near_node = P.coordinates()[0].numerator().change_ring(R).roots(multiplicities=False)
    assert (
        max(
            to_equations(P(R(t)), equations)
            for t in [*np.tan(np.linspace(-1.5, 1.5, 25)).tolist(), *near_node]
        )
        < 1e-4
    )
    points = list(real_points(equations))
    assert len(points) > 20 and max(to_parametrization(point, P) for point in points) < 1e-4


@pytest.mark.parametrize(
    "curve, distance",
    [
        ("y^2 = x^3 + x^2 + 10^-6", 1.1e-3),
        ("y^2 = sqrt(2)*x^3 + x^2 + 10^-6", 1.1e-3),
        ("y^2 = x^3 - 1e-8", 3e-3),
        ("(x^2 + y^2)^2 = x^2 - y^2 - 1e-7", 4e-4),
        ("x^3 + y^3 = 3*x*y", 1e-8),
        ("2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4", 1e-8),
        ("x^2 + y^2 = 1", 1e-8),
        ("2*x + 3*y = 1", 1e-12),
        ("y = x^2, z = x*y, x*z = y^2", 1e-8),
        ("(s^2, 1/s^2)", 1e-12),
    ],
)
def test_curves_outside_the_assumptions(curve, distance):
    P = approximate_parametrization(curve, 1e-3)
    assert has_finite_hausdorff_distance(curve, P) and hausdorff_distance(curve, P) < distance


NOISE = QQ(10) ** -8


@pytest.mark.parametrize(
    "curve",
    [
        *(cases.nodal_curve(d, NOISE, 1) for d in (3, 4, 5, 6)),
        cases.monomial_curve(5, NOISE, 1),
        cases.space_quartic(NOISE, 1),
    ],
    ids=["3", "4", "5", "6", "one point", "space"],
)
def test_perturbed_curves_are_recovered(curve):
    P = approximate_parametrization(curve, 1e-4)
    equations = curve if isinstance(curve, list) else [curve]
    assert has_finite_hausdorff_distance(curve, P)
    assert (
        np.median([float(to_equations(P(R(t)), equations)) for t in np.linspace(-3, 3, 7).tolist()])
        < 2e-4  # The sextic is at 1.1e-4 on Sage 9.5.
    )


def test_singularities():
    assert [r for _, r in approximate_singularities(cases.nodal_curve(5, NOISE, 1), 1e-6)] == [
        2
    ] * 6
    assert [r for _, r in approximate_singularities(cases.monomial_curve(5, NOISE, 1), 1e-5)] == [4]
    found = approximate_singularities("(x^2 + y^2)^2 = x^2 - y^2 - 1e-7", 1e-4)
    assert sorted(abs(point[2]) for point, _ in found) == [0, 0, 1]


def test_the_scale_of_the_equation_does_not_matter():
    f = PLANE("y^2 - x^3 - x^2 - 1/10^6")
    assert approximate_parametrization(f, 1e-3) == approximate_parametrization(f * 10**30, 1e-3)


@pytest.mark.parametrize(
    "curve, tolerance, message",
    [
        ("x^4 + y^4 = 1", 1e-3, "no approximate singularities.*3 double points"),
        ("y^2 = x^3 + x^2 + 10^-6", 1e-9, "needs the tolerance"),
        ("x^2 + y^2 = -1", 1e-3, "no real arc"),
        ("x*y*(x + y - 1)", 1e-3, "3 components"),
    ],
)
def test_refusals(curve, tolerance, message):
    with pytest.raises(NotApproximatelyRational, match=message):
        approximate_parametrization(curve, tolerance)


def test_a_distant_result_says_so():
    with pytest.warns(DistantApproximationWarning):
        approximate_parametrization("(x^2 + y^2)^2 + 3*x^2*y - y^3 = 10^-5", 1e-4)


@pytest.mark.parametrize(
    "text, height",
    [
        ("x^2 + y^2 - 1", 2),
        ("x^3 + y^3 - 3*x*y", 3),
        ("(x^2 + y^2)^3 - (x^2 - y^2)^2", 12),
        ("x^2 + y^2 + z^2 - 4, (x - 1)^2 + y^2 - 1", 8),
        ("x^2 + y^2 - 3", None),
    ],
)
def test_a_rational_curve_comes_back_exactly(text, height):
    point = approximate_parametrization(text, QQ(1) / 1000).coordinates()
    ring = PolynomialRing(QQ, ["x", "y", "z"][: len(point)])
    for t in range(2, 40):
        assert all(ring(f)(*(z(t) for z in point)) == 0 for f in text.split(","))
    numbers = [c for z in point for p in (z.numerator(), z.denominator()) for c in p]
    assert all(c.imag() == 0 if height is None else QQ(c).height() <= height for c in numbers)


@pytest.mark.parametrize(
    "curve",
    [cases.rose(QQ(10) ** -9, 0), cases.monomial_curve(6, QQ(10) ** -5, 0)],
    ids=["rose", "one point"],
)
def test_crowded_singularities(curve):
    P = approximate_parametrization(curve, 1e-3)
    assert set(points_at_infinity(P)) == set(points_at_infinity(curve))
    monomials = ((1 + sum(PLANE.gens())) ** 6).monomials()
    for t in np.tan(np.linspace(-1.5, 1.5, 40)).tolist():
        point = P(R(t))
        sizes = vector(R, curve.coefficients()).norm() * vector(m(*point) for m in monomials).norm()
        assert abs(curve(*point)) < 1e-3 * sizes


def parametrized(equation):
    return str(approximate_parametrization(equation, 1e-3))


def test_a_forked_process_starts_its_own_singular():
    folium = "x^3 + y^3 = 3*x*y"
    expected = parametrized(folium)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(parametrized, [folium]).get(60) == expected
    assert parametrized(folium) == expected

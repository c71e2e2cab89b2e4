"""The approximation does not depend on where a curve lies, or on its units."""

import warnings

import approximation_cases as cases
import pytest
from checks import PLANE, SPACE
from sage.all import QQ, ComplexField, factorial, vector

from sage_gasym import (
    DistantApproximationWarning,
    NotApproximatelyRational,
    Refusal,
    approximate_parametrization,
    approximate_singularities,
    points_at_infinity,
)
from sage_gasym.approximate.search import RationalSearch

C = ComplexField(300)
x, y = PLANE.gens()
LIMACON = (x**2 + y**2 - x) ** 2 - (x**2 + y**2) / 4 - QQ(10) ** -8
ASTROID = (x**2 + y**2 - 1) ** 3 + 27 * x**2 * y**2
MOVES = [((50, 20), 1), ((0, 0), 100), ((0, 0), QQ(10) ** -12), ((-(10**6), 3), QQ(1) / 7)]


def moved(f, centre, unit):
    return f(*((z - c) / unit for z, c in zip(f.parent().gens(), centre, strict=True)))


def finite_points(f, tolerance, centre=(0, 0), unit=1):
    """Return the finite singularities of the moved curve, moved back."""
    found = approximate_singularities(moved(f, centre, unit), tolerance)
    return [((vector(C, p[:2]) - vector(centre)) / unit, r) for p, r in found if p[2]]


def assert_same(found, expected, error):
    assert len(found) == len(expected)
    for point, r in expected:
        assert [s for p, s in found if (p - vector(C, point)).norm() < error] == [r]


@pytest.mark.parametrize("centre, unit", MOVES)
@pytest.mark.parametrize("tolerance", [1e-3, 1e-10, 1e-30])
def test_exact_points_are_listed_once(centre, unit, tolerance):
    i = C.gen()
    cusps = [(1, 0), (-1, 0), (0, 1), (0, -1)]
    nodes = [(i, i), (i, -i), (-i, i), (-i, -i)]
    for f, expected in (
        (ASTROID, [(p, 2) for p in cusps + nodes]),
        (y**2 - x**3, [((0, 0), 2)]),
        ((y - x**2) ** 2 - x**7, [((0, 0), 2)]),
        ((x**2 + y**2) ** 2 + 3 * x**2 * y - y**3, [((0, 0), 3)]),
        (x * y * (x - y), [((0, 0), 3)]),
        (x**2 + y**2 - 1, []),
        (x**4 + y**4 - 1, []),
    ):
        assert_same(finite_points(f, tolerance, centre, unit), expected, 1e-8)


def test_exact_points_that_lie_together_stay_apart():
    found = finite_points(y**2 - x**2 * (x - QQ(10) ** -6) ** 2 * (x + 1), 1e-3)
    assert_same(found, [((0, 0), 2), ((1e-6, 0), 2)], 1e-15)


def test_a_small_loop_belongs_to_its_node():
    assert_same(finite_points(y**2 - x**3 - x**2 / 10**4, 1e-3), [((0, 0), 2)], 1e-15)


def test_a_point_beyond_machine_numbers_is_refused():
    with pytest.raises(Refusal, match="too far out"):
        approximate_singularities("y^2 = (x - 10^400)^3", 1e-3)


def test_irrational_coefficients():
    ((point, r),) = approximate_singularities("(y - 1000*sqrt(2))^2 = (x - sqrt(3))^3", 1e-13)
    assert r == 2 and abs(point[0] ** 2 - 3) < 1e-14 and abs(point[1] ** 2 - 2e6) < 1e-8


@pytest.mark.parametrize("curve", ["x^2 + y^2 = 10000", "x*y = 10^-8", "x = 1", "y = x^2/10^6"])
def test_a_smooth_conic_or_line_has_none_in_any_units(curve):
    assert approximate_singularities(curve, 1e-3) == []


@pytest.mark.parametrize("centre, unit", MOVES)
def test_approximate_points_move_with_the_curve(centre, unit):
    for f in (
        LIMACON,
        cases.monomial_curve(4, QQ(10) ** -12, 2),
        cases.nodal_curve(4, QQ(10) ** -12, 0),
    ):
        expected = finite_points(f, 1e-3)
        assert expected
        assert_same(finite_points(f, 1e-3, centre, unit), expected, 1e-6)


@pytest.mark.parametrize("tolerance", [1e-3, 1e-6, 1e-9])
@pytest.mark.parametrize("centre, unit", [((0, 0), 1), *MOVES[:3]])
def test_listed_points_meet_the_criterion(centre, unit, tolerance):
    curves = LIMACON, y**2 - x**3 - QQ(10) ** -11, cases.monomial_curve(5, QQ(10) ** -8, 1)
    curves = [moved(f, centre, unit) for f in curves]
    found = [(f, p, r) for f in curves for p, r in approximate_singularities(f, tolerance) if p[2]]
    assert found or tolerance < 1e-6
    for f, point, r in found:
        bound = tolerance * vector(C, f.coefficients()).norm()
        for i, j in ((a, b) for a in range(r) for b in range(r - a)):
            taylor = f.derivative(x, i).derivative(y, j) / factorial(i) / factorial(j)
            assert abs(taylor(C(point[0]), C(point[1]))) <= bound


def assert_follows(equations, P, centre, unit):
    """Moved back, the points of the fit satisfy the equations of the curve that was not moved."""
    for t in range(-3, 4):
        point = (vector(C, P(C(t) + 0.3)) - vector(centre)) / unit
        for f in equations:
            assert abs(f(*point)) < 1e-6 * max(1, point.norm()) ** f.degree()


@pytest.mark.parametrize("centre, unit", MOVES[:3])
def test_a_moved_curve_is_fitted_as_well(centre, unit):
    f = moved(LIMACON, centre, unit)
    with warnings.catch_warnings():
        warnings.simplefilter("error", DistantApproximationWarning)
        P = approximate_parametrization(f, 1e-3)
    assert set(points_at_infinity(P)) == set(points_at_infinity(f))
    assert_follows([LIMACON], P, centre, unit)


def test_a_moved_space_curve():
    equations, centre = cases.space_quartic(QQ(10) ** -9, 1), (500, -70, 3000)
    P = approximate_parametrization([SPACE(moved(f, centre, 40)) for f in equations], 1e-4)
    assert_follows(equations, P, centre, 40)


def test_a_small_curve_may_meet_the_tolerance_as_given():
    f = moved(y**2 - x**3 - x**2 - QQ(1) / 200, (0, 0), QQ(1) / 10)
    with pytest.warns(DistantApproximationWarning):
        P = approximate_parametrization(f, 1e-3)
    assert set(points_at_infinity(P)) == set(points_at_infinity(f))


def test_the_warning_is_relative_to_the_size():
    f = (x**2 + y**2) ** 2 + 3 * x**2 * y - y**3 - QQ(10) ** -6
    with pytest.warns(DistantApproximationWarning, match=r"about [\d.]+e-0[56]"):
        approximate_parametrization(moved(f, (0, 0), QQ(1) / 1000), 1e-4)


@pytest.mark.parametrize("centre, unit", [((0, 0), 1), ((3, 2), 1), ((0, 0), QQ(1) / 10), *MOVES])
def test_a_curve_far_from_rational_is_refused_without_a_search(centre, unit, monkeypatch):
    monkeypatch.delattr(RationalSearch, "best")
    for f in x**4 + y**4 - 1, y**2 - x**3 + x:
        with pytest.raises(NotApproximatelyRational, match=r"sketch\(curve\)\.spline\(tolerance\)"):
            approximate_parametrization(moved(f, centre, unit), 1e-3)

"""Seeded random curves against checks that share no code with the package."""

from random import Random

import checks
import pytest
from checks import PLANE, SPACE, seeds
from sage.all import AA, QQ, I, PolynomialRing, QQbar, QuadraticField, prod

from sage_gasym import asymptotes, infinity_branches


def check_equations(equations):
    A = asymptotes(equations[0].parent().ideal(equations))
    values = checks.far_values_of_equations(equations)
    checks.assert_far_points_match(values, A)
    branches = A.branches()
    assert sum(max(b.pole_orders()) for b in branches) == len(values)
    for branch in branches:
        leaves = branch.leaves(3)
        assert len(leaves) == branch.ramification_index()
        for leaf in leaves[-2:]:
            checks.assert_series_vanish(equations, leaf, 3)
    for a in A:
        is_real = all(c in AA for p in a.parametrization() for c in p)
        assert is_real == a.is_real()
        assert any(p.is_monomial() and p.degree() > 0 for p in a.parametrization(monic=True))
    return A


@pytest.mark.parametrize("seed", seeds(25))
def test_sparse_plane_curve(seed):
    check_equations([checks.sparse(PLANE, 7, 5, Random(seed))])


@pytest.mark.parametrize("seed", seeds(25))
def test_degenerate_plane_curve(seed):
    check_equations([checks.degenerate_plane_curve(Random(seed))])


@pytest.mark.parametrize("seed", seeds(10))
def test_curve_over_a_number_field(seed):
    random = Random(seed)
    field = QuadraticField(random.choice([-1, 2, -3]))
    ring = PLANE.change_ring(field)
    top = (
        checks.sparse(PLANE, 2, 2, random) + field.gen() * ring(checks.sparse(PLANE, 2, 2, random))
    ) ** 2
    f = top + checks.sparse(PLANE, 3, 3, random)
    assert check_equations([f]) == asymptotes(
        PLANE.change_ring(QQbar)({e: QQbar(c) for e, c in f.dict().items()})
    )


@pytest.mark.parametrize("seed", seeds(25))
def test_space_curve(seed):
    random = Random(seed)
    ring = SPACE if seed % 5 else PolynomialRing(QQ, "x,y,z,u")
    while True:
        equations = [
            checks.sparse(ring, 3 if ring is SPACE else 2, 3, random)
            for _ in range(ring.ngens() - 1)
        ]
        if ring.ideal(equations).dimension() == 1:
            break
    if seed % 3 == 0:
        equations = [equations[0] ** 2, *equations[1:], prod(equations)]
    check_equations(equations)


@pytest.mark.parametrize("seed", seeds(25))
def test_parametrization(seed):
    random = Random(seed)
    coordinates = checks.parametrization(2 + seed % 3, random)
    A = asymptotes(coordinates)
    checks.assert_far_points_match(checks.far_values_of_parametrization(coordinates), A)
    assert asymptotes(coordinates, "limits") == A == asymptotes(coordinates, "derivatives")
    s = checks.LINE.gen()
    covered = [f(random.choice([s**2, (s**2 + 1) / (s - 2), s**3 - s])) for f in [s]]
    improper = [f(covered[0]) for f in coordinates]
    assert asymptotes(improper) == A and len(infinity_branches(improper)) == len(A.branches())
    assert asymptotes(improper).real() == A.real()
    if (
        len(coordinates) == 2
        or sum(max(b.pole_orders()) for b in A.branches()) < 8
        and len(coordinates) == 3
    ):
        equations = checks.implicitized(coordinates)
        B = asymptotes(equations[0].parent().ideal(equations))
        assert B == A and str(B) == str(A) and B.real() == A.real()
        assert sorted(map(str, B.ends())) == sorted(map(str, A.ends()))
        for branch in A.branches():
            checks.assert_series_vanish(equations, branch.series(2), 2)


@pytest.mark.parametrize("seed", seeds(5))
def test_real_curve_with_a_complex_parameter(seed):
    coordinates = checks.parametrization(2, Random(seed))
    s = QuadraticField(-1)["s"].gen()
    turned = asymptotes([f(s.base_ring()(I) * s + 1) for f in coordinates])
    A = asymptotes(coordinates)
    assert turned == A and turned.real() == A.real()
    assert sorted(map(str, turned.ends())) == sorted(map(str, A.ends()))


def test_the_checks_can_fail():
    x, y = PLANE.gens()
    with pytest.raises(AssertionError):
        checks.assert_far_points_match(
            checks.far_values_of_equations([x * y - y - 1]), asymptotes(x * y - 1)
        )
    with pytest.raises(AssertionError):
        checks.assert_series_vanish([x * y - 2], infinity_branches(x * y - 1)[0].series(3), 3)

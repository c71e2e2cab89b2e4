"""Singular points and their invariants, against Singular, the genus, and the tables of the books."""

from random import Random

import pytest
from checks import PLANE, SPACE, parametrization, seeds
from sage.all import (
    QQ,
    SR,
    Curve,
    Infinity,
    NumberField,
    PolynomialRing,
    ProjectiveSpace,
    dumps,
    latex,
    loads,
)
from sage.all import TestSuite as Suite

from sage_gasym import ParametricCurve, Refusal, local_branches, singularities

x, y = PLANE.gens()
GERMS = [
    y**2 - x**2,
    y**2 + 2 * x**2,
    y**2 - x**3,
    y**2 - x**4,
    x**2 - y**5,
    x * y * (x - y),
    x**2 * y + y**4,
    x**3 + y**4,
    x**3 + x * y**3,
    (y - x**2) ** 2 - x**5,
    (x**2 - 2) ** 2 - y**3,
    (x**2 + 1) ** 2 - y**2 * (y + x),
    x**4 + y**4,
]


def singular_curve(random):
    """Return an irreducible curve with one of the germs, in a random projective position."""
    while True:
        germ = random.choice(GERMS)
        f = germ + random.choice([0, 1, -2]) * y ** (germ.degree() + 1)
        u, v, w = SPACE.gens()
        form = SPACE(f(u, v)).homogenize(w)
        shear = [random.choice([0, 0, 1, -1]) for _ in range(4)]
        moved = form(u + shear[0] * v + shear[1] * w, v + shear[2] * w, w + shear[3] * (u + v))
        g = PLANE(random.choice([moved(x, y, 1), moved(x, 1, y)]))
        # A smooth rational point shows that it is irreducible over the complex numbers too.
        points = ((a, b) for a in range(-4, 5) for b, _ in QQ["y"](g(a, y) or y).roots())
        is_smooth = (not g(*p) and any(d(*p) for d in g.gradient()) for p in points)
        if g.degree() > 2 and [e for _, e in g.factor()] == [1] and any(is_smooth):
            return g


def milnor_number(f, point):
    """Ask Singular for the codimension of the Jacobian ideal, in a local order."""
    ring = PolynomialRing(QQ, "u,v", order="negdegrevlex")
    k = max(i for i, c in enumerate(point) if c)
    supply = iter(ring.gens())
    values = [ring.one() if i == k else next(supply) + c for i, c in enumerate(point)]
    form = SPACE(f(*SPACE.gens()[:2])).homogenize(SPACE.gen(2))
    return form(*values).jacobian_ideal().vector_space_dimension()


@pytest.mark.parametrize("seed", seeds(20))
def test_deltas_give_the_genus_and_milnor_numbers_are_singulars(seed):
    f = singular_curve(Random(seed))
    points, d = singularities(f), f.degree()
    assert sum(p.delta() for p in points) == (d - 1) * (d - 2) // 2 - Curve(f).genus()
    for p in points:
        p._test_branches()
        assert p._real_branches() == sum(b.is_real() for b in p.branches()) or not p.is_real()
        if all(c in QQ for c in p.point()):
            assert p.milnor_number() == milnor_number(f, [*map(QQ, p.point())])


@pytest.mark.parametrize("seed", seeds(6))
def test_a_rational_curve_has_genus_zero(seed):
    P = ParametricCurve(parametrization(2, Random(seed)))
    d = P.curve().defining_polynomial().degree()
    assert sum(p.delta() for p in P.singularities()) == (d - 1) * (d - 2) // 2


@pytest.mark.parametrize(
    "f, name",
    [
        *((y**2 - x ** (k + 1), f"A{k}") for k in range(1, 7)),
        *((x**2 * y + y ** (k - 1), f"D{k}") for k in range(4, 8)),
        (x**3 + y**4, "E6"),
        (x**3 + x * y**3, "E7"),
        (x**3 + y**5, "E8"),
        (x**3 + y**6, None),
        (x**4 - y**4, None),
    ],
)
def test_arnolds_list(f, name):
    for g in f, f(x + 2 * y, y - x + x**2):
        (p,) = (p for p in singularities(g) if list(p.point()) == [0, 0, 1])
        assert p.name() == name


def test_the_astroid():
    points = singularities("(x^2 + y^2 - 1)^3 + 27x^2y^2")
    assert sorted(p.name() for p in points) == ["A1"] * 4 + ["A2"] * 6
    assert len(singularities("(x^2 + y^2 - 1)^3 + 27x^2y^2", real=True)) == 4
    assert str(loads(dumps(points))) == str(points) and r"\begin{array}" in latex(points)
    Suite(points[-1]).run(raise_on_failure=True)


def test_lines():
    (p,) = singularities(x * (x - 1))
    assert p.is_at_infinity() and p.name() == "A1" and not singularities(x + y)
    assert [p.name() for p in singularities(x * (y - 1) * (y - x))] == ["A1"] * 3


def test_conjugates_without_radicals_share_a_row():
    points = singularities("(x^5 - x - 1)^2 = y^2*(y + x)")
    assert len(points) == 6 and "5 conjugate points, 1 real" in str(points)
    assert len({*points}) == 6 and all(p.point()[0] ** 5 == p.point()[0] + 1 for p in points[:5])


@pytest.mark.parametrize(
    "curve, expected",
    [
        ("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1", [("(2 : 0 : 0 : 1)", 2, 2)]),
        ("(t^3 - 3t, t^4 - 4t^2, t^5 - 10t)", []),
        ("(t^3 - 3t, t^4 - 4t^2, t^2)", [("(0 : -3 : 3 : 1)", 2, 2)]),
        ("x*y, y*z, x*z", [("(0 : 0 : 0 : 1)", 3, 3)]),
        ("(t^2, t^3, t^4, t^5)", [("(0 : 0 : 0 : 0 : 1)", 2, 1)]),
        ("(t^2, t^3 - t, t, t^4)", []),
        ("y^2 = x^3, z^2 = 1", [("(0 : 0 : -1 : 1)", 2, 1), ("(0 : 0 : 1 : 1)", 2, 1)]),
    ],
)
def test_space_curves(curve, expected):
    points = singularities(curve)
    assert [(str(p.point()), p.multiplicity(), len(p.branches())) for p in points] == expected


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: singularities("(t^2, t^3, t^4)")[0].delta(), "plane curves only"),
        (lambda: singularities("y = sin(x)"), "polynomial equations"),
        (lambda: singularities("y^2 = a*x^3", real=True), "constants a"),
        (lambda: local_branches("y = x^2", ProjectiveSpace(QQ, 2)(1, 0, 0)), "not on the curve"),
        (lambda: local_branches("y = x^2", (0, 1, 0)), "ProjectiveSpace"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(Refusal, match=words):
        call()


@pytest.mark.parametrize("exponents", [(2, 5), (4, 6, 7), (4, 6, 9), (6, 9, 10), (8, 12, 14, 15)])
def test_the_semigroup_in_the_plane_is_that_of_the_same_branch_in_space(exponents):
    first, rest = f"t^{exponents[0]}", " + ".join(f"t^{n}" for n in exponents[1:])
    (flat,) = local_branches(f"({first}, {rest})", (0, 0))
    (tilted,) = local_branches(f"({first}, {rest}, {first} + {rest})", (0, 0, 0))
    assert flat.semigroup() == tilted.semigroup()


@pytest.mark.parametrize("seed", seeds(10))
def test_intersection_multiplicities_are_singulars(seed):
    random = Random(seed)
    f, g = (h(x + random.choice([0, 0, 1]) * y, y) for h in random.sample(GERMS[:10], 2))
    ring = PolynomialRing(QQ, "x,y", order="negdegrevlex")
    is_shared = f.gcd(g).degree() > 0
    expected = Infinity if is_shared else ring.ideal(f, g).vector_space_dimension()
    ours, theirs = local_branches(f, (0, 0)), local_branches(g, (0, 0))
    assert sum(a.intersection_multiplicity(g) for a in ours) == expected
    assert sum(a.intersection_multiplicity(b) for a in ours for b in theirs) == expected


def test_intersections_elsewhere():
    (a,), (b,) = local_branches("v = u^2", (0, 0)), local_branches("v = u^2", (1, 1))
    assert a.intersection_multiplicity(b) == 0 and a.intersection_multiplicity("v = 0") == 2
    assert b.intersection_multiplicity("v - 1 = 2*(u - 1) + sqrt(2)*(u - 1)^2") == 2
    (far,) = local_branches("y = x^2", ProjectiveSpace(QQ, 2)(0, 1, 0))
    assert far.intersection_multiplicity("y = x^2 + 1") == 4


def test_a_lone_coordinate_stands_for_its_axis():
    (cusp,) = local_branches("y^2 = x^3", (0, 0))
    assert [*map(cusp.intersection_multiplicity, ["y", SR.var("y"), "2y", "x"])] == [3, 3, 3, 2]
    with pytest.warns(UserWarning, match=r"read x\^2 = 0 where y = x\^2"):
        assert cusp.intersection_multiplicity("x^2") == 2


def test_a_point_over_a_number_field_and_one_from_singularities():
    K = NumberField(QQ["z"]("z^3 - 2"), "s")
    u, v = K["u,v"].gens()
    (cusp,) = local_branches((u - K.gen()) ** 2 - v**3, (K.gen(), 0))
    assert cusp.semigroup() == (2, 3)
    for curve in "y^2 = x^5 + x^6", "(t^2, t^5)":
        for p in singularities(curve):
            assert set(local_branches(curve, p.point())) == set(p.branches())


def test_a_branch_prints_the_first_term_of_each_coordinate():
    assert (
        str(local_branches("y^3 + 2x^3y - x^7", (0, 0))[0])
        == "Branch (t + O(t^5), 1/2*t^4 + O(t^5))"
    )


def test_the_line_at_infinity_is_a_component_like_any_other():
    plane = ProjectiveSpace(QQ, 2, "X,Y,Z")
    X, Y, Z = plane.gens()
    for form, names in [
        (X * Y * Z, ["A1"] * 3),
        (Z * (X * Y - Z**2), ["A1"] * 2),
        (Z * (X**2 + Y**2 - Z**2), ["A1"] * 2),
        (Z**2 * (Y * Z - X**2), ["A3"]),
        (Z * X * (X - Z), ["D4"]),
    ]:
        points = singularities(Curve(form))
        assert [p.name() for p in points] == names
        for p in points:
            Suite(p).run(raise_on_failure=True)
    assert len(local_branches(Curve(X * Y * Z), plane(0, 1, 0))) == 2
    assert len(local_branches(Curve(X * Y * Z), plane(1, 1, 0))) == 1


def test_a_degree_next_to_the_limit():
    assert [p.delta() for p in singularities("y^2 = x^999")] == [499, 998 * 997 // 2 - 499]

"""Special points and symmetries, against known values and Sage's own solutions of polynomial systems."""

from random import Random

import pytest
from checks import seeds
from sage.all import AA, QQ, RR, oo, pi, prod, sqrt
from special_curves import PLANE, places, sparse

from sage_gasym import Refusal, sketch

x, y = PLANE.gens()


@pytest.mark.parametrize(
    "curve, kind, points",
    [
        ("y = x^4", "minimum", [(0, 0)]),
        ("y = x^4", "inflection", []),
        ("y = x^5", "inflection", [(0, 0)]),
        ("y = x^3", "minimum", []),
        ("y^3 = x", "inflection", [(0, 0)]),
        ("y^3 = x", "vertical tangent", [(0, 0)]),
        ("y^3 = x^2", "minimum", [(0, 0)]),
        ("y^3 = x^2", "inflection", []),
        ("y^3 = x^5", "inflection", [(0, 0)]),
        ("y^3 = x^4", "singular", [(0, 0)]),
        ("y^2 = x^3", "vertical tangent", []),
        ("(y - x^2)^2 = x^5", "inflection", [(QQ(64) / 225, QQ(28672) / 759375)]),
        ("(y - x^2)*(y - 2x^2) = 0", "minimum", []),
        ("(y - x^2)*(x^2 + y^2) = 0", "minimum", [(0, 0)]),
        ("(y - x^2)*(x^2 + y^2) = 0", "isolated", []),
        ("(y - x^2)*x = 0", "minimum", []),
        ("(y - x^2)*(y - 1) = 0", "minimum", [(0, 0)]),
        ("y*(x^2 + y^2) = 0", "maximum", []),
        ("x^2 + y^2 = 0", "vertical tangent", []),
        ("x*(y^2 - 2) = 0", "singular", [(0, -AA(2).sqrt()), (0, AA(2).sqrt())]),
        ("(x - 1)*(x*y - 1) = 0", "x-intercept", [(1, 0)]),
        ("(x^2 + y^2)^2 = x^2 - y^2", "inflection", [(0, 0)]),
        ("y*(x^2 + 1) = x^3 + x - 2 + x", "crossing", [(2, 2)]),
        ("y = x", "crossing", []),
        ("y^2 = 2x^2 + 1", "crossing", []),
        ("(y^2 - 2x^2)*x = x - 1", "crossing", [(1, -AA(2).sqrt()), (1, AA(2).sqrt())]),
        ("y = x^2 + (x - 3)/(x^2 + 1)", "crossing", [(3, 9)]),
        ("y^2 = x^3", "corner", []),
        ("(t^2, t^3, t^4)", "singular", [(0, 0, 0)]),
        ("(t^2, t^3, t)", "singular", []),
        ("z = x^2, (y - z)^2 = 0", "singular", []),
    ],
)
def test_known_points(curve, kind, points):
    assert places(sketch(curve), kind) == points


def solutions(*equations):
    return sorted((p[x], p[y]) for p in PLANE.ideal(equations).variety(AA))


@pytest.mark.parametrize("seed", seeds(6))
def test_points_of_a_general_cubic(seed):
    random = Random(seed)
    f = sum(
        random.choice([-1, 1]) * random.randint(1, 30) * m for m in ((1 + x + y) ** 3).monomials()
    )
    S, f_x, f_y = sketch(f), f.derivative(x), f.derivative(y)
    level = solutions(f, f_x)

    def near(points):
        return [pytest.approx(tuple(map(float, p))) for p in points]

    def floats(kind):
        return [tuple(map(float, p)) for p in places(S, kind)]

    for kind, sign in ("maximum", 1), ("minimum", -1):
        assert floats(kind) == near(
            p for p in level if (f_x.derivative(x) * f_y)(*p).sign() == sign
        )
    assert floats("vertical tangent") == near(solutions(f, f_y))
    assert floats("x-intercept") == near(solutions(f, y))
    assert floats("y-intercept") == near(solutions(f, x))
    # A smooth real cubic has three real inflections, and they lie on a line.
    (a, b), (c, d), (e, g) = floats("inflection")
    assert (c - a) * (g - b) == pytest.approx((e - a) * (d - b))


@pytest.mark.parametrize("seed", seeds(6))
def test_singular_points_of_a_product(seed):
    random = Random(seed)
    f = prod(g for g, _ in (sparse(random, 2) * sparse(random, 2) * sparse(random, 1)).factor())
    assert places(sketch(f, variables="x,y"), "singular") == solutions(f, *f.gradient())


@pytest.mark.parametrize(
    "curve, names",
    [
        ("y = x^2", "y-axis"),
        ("y = x^3", "origin"),
        ("x + y = 1", "diagonal"),
        ("x - y = 1", "antidiagonal"),
        ("y = x^3 + 1", ""),
        ("(y - x^2)*((x - 5)^2 + y^2 + 1)", "y-axis"),
        ("(y - x^2)*((x - 5)^2 + y^2)", ""),
        ("(y - x^2)*((x - 1)^2 + (y - 1)^2)", "y-axis"),
        ("((x - 1)^2 + y^2)*((x + 1)^2 + 2y^2)", "x-axis y-axis origin"),
        ("(x - 1)*(x^2 + y^2 - 4)", "x-axis"),
    ],
)
def test_symmetries_are_those_of_the_real_points(curve, names):
    assert sketch(curve).symmetries() == tuple(names.split())


def test_between():
    S = sketch("y = x*(x^2 - 2)*(x - 3)")
    for bounds, n in [((0, 3), 3), ((0.1, oo), 2), ((-oo, sqrt(2)), 3), ((3, pi), 1), ((pi, 4), 0)]:
        assert len(S.points("x-intercept", between=bounds)) == n
    loop = sketch("(t^2 - 1, t^3 - t)")
    assert places(loop, "x-intercept", between=(QQ(1) / 2, 2)) == [(0, 0)]
    assert places(loop, "x-intercept", between=(0, 0)) == [(-1, 0)]
    for bounds in (1, 0), (0, "1"), 3, (0, sqrt(-1)), (oo, oo), (0, None), (0, float("nan")):
        with pytest.raises(Refusal, match="between"):
            S.points("maximum", between=bounds)


def test_a_line_of_points_is_never_left_out():
    S = sketch("x*(x^2 + y^2 - 1)")
    for kind in "y-intercept", "vertical tangent":
        with pytest.raises(ValueError, match="contains the line x = 0"):
            S.points(kind)
    assert places(S, "vertical tangent", between=(QQ(1) / 2, 2)) == [(1, 0)]
    assert S.points("singular")[0].kinds() == (
        "singular",
        "y-intercept",
        "vertical tangent",
        "horizontal tangent",
        "junction",
    )


def test_complex_branches_count_for_a_triple_point():
    S = sketch("(x^2 + y^2 - 1)*((x - 1)^2 + y^2) = 0")
    assert len(S.points("triple point")) == len(S.points("singular")) == 1 and not S.points(
        "junction"
    )


def test_a_crossing_over_a_large_field_is_on_the_curve_and_on_an_asymptote():
    f = QQ["x,y"]("x^5 - 5*x^3*y^2 + 3*x*y^4 + y^5 + 2*x^4 - x*y^2 + 7*x - 3")
    S = sketch(f)
    points = [p.coordinates() for p in S.points("crossing")]
    lines = [[*map(RR, a.parametrization()[1])] for a in S.asymptotes()]
    assert len(points) == sum(
        len(f(X, m * X + c).truncate(4).roots()) for c, m in lines for X in [RR["X"].gen()]
    )
    for u, v in (map(RR, point) for point in points):
        assert abs(f(u, v)) < 1e-6 and min(abs(m * u + c - v) for c, m in lines) < 1e-10

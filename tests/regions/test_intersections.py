"""Common points and double points: known answers, and Sage's own solver."""

import json
from pathlib import Path
from random import Random

import pytest
from checks import seeds
from sage.all import AA, QQ, SR, TestSuite, dumps, loads, pi

from sage_gasym import Refusal, sketch

CASES = json.loads((Path(__file__).parent.parent / "region_cases.json").read_text())


@pytest.mark.parametrize("case", CASES["intersections"], ids=lambda case: case["first"])
def test_known_answers(case):
    points = sketch(case["first"]).intersections(case["second"])
    assert [float(P.coordinates()[0]) for P in points] == pytest.approx(
        [float(SR(x)) for x in case["abscissas"]]
    )
    if "multiplicities" in case:
        assert [P.multiplicity() for P in points] == case["multiplicities"]


@pytest.mark.parametrize(
    "first, second, between, found",
    [
        ("sin(x)", "y = x", None, "[((0, 0), 3)]"),
        ("sin(x)", "y = 1", (0, 9), "[((1/2*pi, 1), 2), ((5/2*pi, 1), 2)]"),
        ("x^2 + y^2 = 1", "exp(x)", None, "[((-0.9165625831?, 0.3998912743?), 1), ((0, 1), 1)]"),
        ("r = theta, theta > 0", "x^2 + y^2 = pi^2", None, "[((-pi, 0), 1)]"),
        (
            "r = theta",
            "(cos(t), 2sin(t))",
            None,
            "[((-0.4671163394?, 1.768391728?), 1), ((0.4671163394?, 1.768391728?), 1)]",
        ),
        (
            "x^2 + y^2 = 2 + sin(x y)",
            "x y = 0, x + y > 0",
            None,
            "[((0, sqrt(2)), 1), ((sqrt(2), 0), 1)]",
        ),
        ("sqrt(x)", "y = x", None, "[((0, 0), 1), ((1, 1), 1)]"),
        (
            "y = sqrt(2) x",
            "y = sqrt(3) x^2",
            None,
            "[((0, 0), 1), ((1/3*sqrt(6), 2/3*sqrt(3)), 1)]",
        ),
        ("x = 1", "y^2 = x^3 - x^2", None, "[((1, 0), 2)]"),
        ("y^2 = x^3", "x^2 = y^3", None, "[((0, 0), 4), ((1, 1), 1)]"),
        ("(t^2, t^3)", "x = y", (QQ(1) / 2, 2), "[((1, 1), 1)]"),
        ("(t^2 + 1, t^3 + t)", "y = x", None, "[((2, 2), 1)]"),
        ("x^2 + y^2 = 0", "y = x", None, "[((0, 0), 2)]"),
        ("x^2 + y^2 = 1, y > 0", "y = 1 - x", None, "[((0, 1), 1)]"),
    ],
)
def test_more_answers(first, second, between, found):
    assert (
        str([(P, P.multiplicity()) for P in sketch(first).intersections(second, between)]) == found
    )


@pytest.mark.parametrize("seed", seeds(8))
def test_the_points_of_sage(seed):
    random, ring = Random(seed), QQ["x,y"]
    monomials = ((1 + sum(ring.gens())) ** 3).monomials()
    f, g = (
        sum(random.randint(-9, 9) * m for m in monomials if seed % 2 or m.degree() > 0)
        for _ in range(2)
    )
    theirs = sorted(
        tuple(point[z] for z in ring.change_ring(AA).gens())
        for point in ring.ideal(f, g).variety(AA)
    )
    assert [P.coordinates() for P in sketch(f).intersections(g)] == theirs


@pytest.mark.parametrize(
    "first, second, said",
    [
        ("x^2 + y^2 = 1", "sqrt(1 - x^2)", r"share the arc of x\^2 \+ y\^2 = 1"),
        ("exp(x)", "y = exp(x), x > 0", "share the arc"),
        ("sin(x)", "y = 0", "between="),
        ("y = x", "y = a", "constants"),
        ("y = x", "(t, t^2, t^3)", "plane"),
    ],
)
def test_refusals(first, second, said):
    with pytest.raises(Refusal, match=said):
        sketch(first).intersections(second)


@pytest.mark.parametrize(
    "first, second",
    [
        ("sin(x^(1/3))", "x = 0"),
        ("asin(x)", "x = 1"),
        ("(t^3, exp(t^3))", "x = 0"),
        ("exp(abs(x))", "x = 0"),
    ],
)
def test_a_singular_formula_gives_no_multiplicity(first, second):
    (P,) = sketch(first).intersections(second)
    with pytest.raises(Refusal, match="not known"):
        P.multiplicity()


def test_a_corner_has_no_multiplicity():
    (P,) = loads(dumps(sketch("abs(x)").intersections("y = 0")))
    TestSuite(P).run(raise_on_failure=True)
    with pytest.raises(Refusal, match="corner"):
        P.multiplicity()


@pytest.mark.parametrize(
    "curve, between, points",
    [
        ("(t - 2sin(t), 1 - 2cos(t))", (-3, 3), "((0, 1.638045048?),)"),
        ("r = theta", (0, 5), "((0, -3/2*pi), (0, 1/2*pi))"),
        ("(sin(t), exp(sin(2t)))", None, "((0, 1),)"),
        ("(t - sin(t), 1 - cos(t))", None, "()"),
        ("r = exp(theta/5)", None, "()"),
        ("r = theta sin(theta), 0 <= theta <= 7", None, "((0, 0),)"),
    ],
)
def test_double_points(curve, between, points):
    S = sketch(curve)
    assert str(S.points("junction", between)) == points and len(S.components()) == 1


def test_a_loop_of_the_trochoid():
    S = sketch("(t - 2sin(t), 1 - 2cos(t)), -3 <= t <= 3")
    assert (
        S.graph().degree_sequence() == [4, 1, 1] and "junction" in S.points("singular")[0].kinds()
    )
    t = float(S.points("junction")[0].parameters()[1])
    # By Green's formula, with sin(t) = t/2.
    area = abs(6 * t - 8 * SR(t).sin() + 2 * SR(2 * t).sin())
    assert [float(R.area().mid()) for R in S.regions() if R.is_bounded()] == pytest.approx(
        [float(area)]
    )
    assert pi / 2 < t < pi

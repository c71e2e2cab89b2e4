"""Regions, areas and lengths: known answers, CGAL's counts, and a grid."""

import json
from pathlib import Path
from random import Random

import numpy as np
import pytest
from checks import seeds
from sage.all import QQ, SR, RealBallField, TestSuite, dumps, loads, oo, pi, sage_eval, sqrt, var

from sage_gasym import Refusal, figure, region, sketch

CASES, TOPOLOGY = (
    json.loads((Path(__file__).parent.parent / f"{name}_cases.json").read_text())
    for name in ("region", "topology")
)


def is_value(ball, text, digits=30):
    if text == "oo" or ball == oo:
        return text == "oo" and ball == oo
    exact = RealBallField(400)(SR(sage_eval(text)).n(400)).add_error(QQ(10) ** -110)
    return ball.overlaps(exact) and ball.rad() <= abs(exact.mid()) / 10**digits


@pytest.mark.parametrize(
    "conditions, components, area",
    [(case["input"], case["components"], case["area"]) for case in CASES["regions"]]
    + [
        ("(x^2 + y^2)^2 <= x^2 - y^2", 1, "1"),
        ("0 <= y <= exp(-x^2)", 1, "sqrt(pi)"),
        ("0 < y < 1/(1 + x^2)", 1, "pi"),
        ("0 < x < 1, 0 < y < 1/sqrt(x)", 1, "2"),
        ("0 < x < 1, 1/x < y < 1/x + 1", 1, "1"),
        ("0 < x < 1, log(x) < y < 0", 1, "1"),
        ("x > 1, 0 < y < log(x)/x", 1, "oo"),
        ("x^2 + y^2 < pi", 1, "pi^2"),
        ("y^2 < x^3, x < 1", 1, "4/5"),
        ("exp(y) < x < 2, y > 0", 1, "2*log(2) - 1"),
        ("0 < y < abs(sin(x)), 0 < x < 2pi", 2, "4"),
        ("0 < x < 3, 0 < y < floor(x)", 1, "3"),
        ("x^2 + y^2 < 1, x != 0", 2, "pi"),
        ("(x - 10^9)^2 + y^2 < 10^-40", 1, "pi/10^40"),
    ],
)
def test_regions(conditions, components, area):
    R = region(conditions)
    assert len(R.components()) == components and is_value(R.area(30), area)


@pytest.mark.parametrize("case", CASES["loops"], ids=lambda case: case["input"])
def test_loops(case):
    areas = [R.area(30) for R in sketch(case["input"]).regions() if R.is_bounded()]
    assert all(is_value(*pair) for pair in zip(areas, case["bounded_areas"], strict=True))


@pytest.mark.parametrize(
    "curve, length",
    [(case["input"], case["length"]) for case in CASES["lengths"]]
    + [
        ("r = theta, 0 <= theta <= 1", "(sqrt(2) + arcsinh(1))/2"),
        ("abs(x) + abs(y) = 1", "4*sqrt(2)"),
        ("(cos(2t), sin(2t))", "2*pi"),
        ("y = exp(x)", "oo"),
    ],
)
def test_lengths(curve, length):
    assert is_value(sketch(curve).length(30), length)


def test_a_hundred_digits():
    assert is_value(region("x^2 + y^2 < 1").area(100), "pi", 100)


@pytest.mark.parametrize("case", TOPOLOGY, ids=lambda case: case["name"])
def test_the_counts_of_cgal(case):
    assert len(sketch(QQ["x,y"](case["equation"])).regions()) == case["regions"]


@pytest.mark.parametrize("seed", seeds(6))
def test_areas_fill_the_box_and_agree_with_a_grid(seed):
    random = Random(seed)
    x, y = QQ["x,y"].gens()
    f = sum(
        random.randint(-9, 9) * m
        for m in ((1 + x + y) ** 3).monomials()
        if seed % 2 or m.degree() > 1
    )
    areas = [R.area(8) for R in sketch(f, box=((-2, 2), (-2, 2)), variables="x,y").regions()]
    inside = region(f"{f} < 0, -2 < x < 2, -2 < y < 2").area(8)
    u, v = np.meshgrid(*[(np.arange(2000) + 0.5) / 500 - 2] * 2)
    share = np.mean(sum(float(c) * u**i * v**j for (i, j), c in f.dict().items()) < 0)
    assert (
        sum(areas).overlaps(areas[0].parent()(16)) and abs(float(inside.mid()) - 16 * share) < 0.004
    )


@pytest.mark.parametrize(
    "curve, box, count",
    [
        ("sin(x)", ((0, 7), (-2, 1)), 3),
        ("sin(x) + sin(y) = 1", ((-1, 5), (-1, 4)), 2),
        ("(t - 2sin(t), 1 - 2cos(t)), -3 <= t <= 3", ((-1, 2), (-2, 3)), 3),
        ("x y = 0", ((0, 1), (-1, 1)), 2),
        ("x^2 + y^2 = 1, x != 1", ((-2, 2), (-2, 2)), 1),
    ],
)
def test_every_engine_has_regions(curve, box, count):
    areas = [R.area(6) for R in sketch(curve, box).regions()]
    (a, b), (c, d) = box
    assert len(areas) == count and sum(areas).overlaps(areas[0].parent()((b - a) * (d - c)))


def test_the_area_in_an_orbit_agrees_with_a_grid():
    (R,) = (R for R in sketch("x - log(x) + y - log(y) = 3").regions() if R.is_bounded())
    u, v = np.meshgrid(*[(np.arange(2000) + 0.5) / 500] * 2)
    assert abs(float(R.area(6).mid()) - 16 * np.mean(u - np.log(u) + v - np.log(v) < 3)) < 0.002


def test_points_on_the_boundary():
    R = region("x^2 + y^2 <= 2, y > x")
    assert (-sqrt(2), 0) in R and (-1, 1) in R and (0, 1 / pi) in R
    assert (1, 1) not in R and (0, 0) not in R and (0, 2) not in R and (0, oo) not in R
    assert (pi / 2, 1) in region("0 <= y <= sin(x), 0 < x < 3") and (0.1, 0.1) in region("y >= x")


def test_the_boundary_is_a_sketch():
    S = region("x^2 <= y < x + 2 or (x - 9)^2 + y^2 <= 0").boundary()
    assert [str(S.points(kind)) for kind in ("corner", "isolated", "minimum")] == [
        "((-1, 1), (2, 4))",
        "((9, 0),)",
        "((0, 0),)",
    ]
    assert [*map(str, region("x > 0, x y > 1").boundary().asymptotes())] == ["y = 0", "x = 0"]
    assert is_value(region("x^2 + y^2 < 1, y > 0").boundary().length(30), "pi + 2")


def test_symbolic_inequalities():
    x, y = var("x y")
    assert is_value(region([x**2 + y**2 < 1, y > 0]).area(30), "pi/2")


def test_regions_are_stored_and_drawn():
    R = sketch("x^3 + y^3 = 3xy").regions()[2]
    for own in (
        R,
        R.boundary(),
        region("0 < y < exp(-x), x > 0"),
        region("0 < y < exp(-x), x > 0").boundary(),
    ):
        TestSuite(own).run(raise_on_failure=True)
        assert str(loads(dumps(own))) == str(own) and len(own.plot()) > 0
    assert "dash" in figure(region("x^2 <= y < 1")).tikz()


@pytest.mark.parametrize(
    "call, said",
    [
        (lambda: region("x^2 + y^2 < a"), "constants"),
        (lambda: region("x + y + z < 1"), "plane"),
        (lambda: region("x^2 + y^2 = 1"), "inequalities"),
        (lambda: region("0 < y < sin(x)"), "infinitely often"),
        (lambda: region("sin(x*y) > x + y"), "cannot be solved"),
        (lambda: region("x > 0").area(0), "digits"),
        (lambda: sketch("x^2 + y^2 < 1"), "region"),
        (lambda: sketch("(t, t^2, t^3)").length(), "plane"),
        (lambda: 3 in region("x > 0"), "pair"),
    ],
)
def test_refusals(call, said):
    with pytest.raises(Refusal, match=said):
        call()

"""The engine for any equation: known answers, the sweep's answers, and marching squares."""

import json
from pathlib import Path
from random import Random

import pytest
from checks import seeds
from implicit_curves import agrees_with_sweep, components_on_grid, seeded_equation
from sage.all import RealField, TestSuite, dumps, e, loads, pi

from sage_gasym import Refusal, asymptotes, sketch

CASES = json.loads((Path(__file__).parent.parent / "implicit_cases.json").read_text())


@pytest.mark.parametrize("case", CASES["equations"], ids=lambda case: case["input"])
def test_known_answers(case):
    S = sketch(case["input"], box=case.get("box"))
    assert len(S.components()) == case["components"] and S.is_complete()
    assert all(len(S.points(kind)) == n for kind, n in case.get("points", {}).items())
    TestSuite(S).run(raise_on_failure=True)


@pytest.mark.parametrize("seed", seeds(10))
def test_polynomials_get_the_answer_of_the_sweep(seed):
    agrees_with_sweep(seed)


@pytest.mark.parametrize("seed", seeds(6))
def test_components_are_those_of_marching_squares(seed):
    text = seeded_equation(Random(seed))
    assert len(
        sketch(f"{text} = 0", box=((-3, 3), (-3, 3)), variables="x,y").components()
    ) == components_on_grid(text, 3), text


def test_a_point_has_any_number_of_digits():
    (P,) = sketch("x^2 + y^2 = 2 + sin(x*y)").points("maximum")
    x, y = (RealField(400)(c) for c in loads(dumps(P)).coordinates())
    assert max(abs(x**2 + y**2 - 2 - (x * y).sin()), abs(2 * x - y * (x * y).cos())) < 1e-110


@pytest.mark.parametrize(
    "curve, box, kind, points",
    [
        ("x^y = y^x", ((1, 5), (1, 5)), "node", [(e, e)]),
        ("sin(x) = sin(y)", ((0, 3), (0, 3)), "junction", [(pi / 2, pi / 2)]),
        ("x^4 + y^4 = pi x y", None, "inflection", [(0, 0)]),
        ("y + sin(y) + x^4 + x^4 y^2 = 0", ((-1, 1), (-1, 1)), "maximum", [(0, 0)]),
        (
            "cos(x) + cos(y) + cos(x y) = 5/2, x > 0",
            ((-2, 2), (-2, 2)),
            "hole",
            [(0, -pi / 3), (0, pi / 3)],
        ),
        ("sin(x) + sin(y) = 1", ((0, 3), (-1, 0)), "isolated", [(pi / 2, 0)]),
    ],
)
def test_points_in_closed_form(curve, box, kind, points):
    assert [P.coordinates() for P in sketch(curve, box).points(kind)] == points


def test_straight_arcs_are_named():
    assert "along x = 0 for y in (-1, 1)" in str(sketch("sin(x y) = 0", box=((-1, 1), (-1, 1))))
    assert "along y = 0 for x in (0, pi)" in str(sketch("x y = 0", box=((0, pi), (0, 1))))


def test_a_pole_is_no_arc():
    assert len(sketch("tan(x + y) = x y", box=((-3, 3), (-3, 3))).components()) == 6
    assert not sketch(
        "exp(y) + y^2 + sin(y) + 3 = floor(x)*20", box=((-1, 1.5), (-1, 1))
    ).components()


def test_what_is_undecided_is_a_small_box():
    S = sketch("y^2 + sin(y)^2 = x^3 exp(x y)", box=((-1, 1), (-1, 1)))
    assert all(
        abs(end) < 1e-3 for box in S._subject.shape.undecided for side in box for end in side
    )
    assert any("undecided" in reason for _, reason in S.unresolved())
    for call in S.components, S.regions, lambda: S.points("cusp"):
        with pytest.raises(Refusal, match="undecided"):
            call()


def test_an_unbounded_curve_says_what_was_examined():
    S = sketch("sin(x) + sin(y) = 1")
    assert "was not examined" in str(S) and not S.is_complete()
    with pytest.raises(Refusal, match="box"):
        S.asymptotes()
    with pytest.raises(Refusal, match="sketch"):
        asymptotes("x^2 + y^2 = 2 + sin(x*y)")


def test_a_box_of_our_own_choice_makes_no_curve_bounded():
    S = sketch("(x - 1)*(y - exp(x)) = 0")
    assert "which is cut off" in str(S) and "Endpoint" not in str(S)
    with pytest.warns(UserWarning, match=r"only the part of the curve in \[-10, 10\] x"):
        (part,), endpoints = S.components(), S.points("endpoint")
    assert not endpoints and "Bounded" not in str(part)
    for question in part.is_bounded, S.regions:
        with pytest.raises(Refusal, match="box="):
            question()
    part = sketch("(x - 1)*(y - exp(x)) = 0", box=((0, 2), (0, 3)))
    assert len(part.points("endpoint")) == 4 and part.components()[0].is_bounded()

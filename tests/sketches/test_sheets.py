"""Equations that solve into several arcs, and parametrizations that close."""

import pytest
import sheet_curves
from sage.all import RealSet, dumps, e, latex, loads, oo, pi
from sage.all import TestSuite as Suite
from special_curves import places, said

from sage_gasym import Refusal, asymptotes, sketch


@pytest.mark.parametrize("seed", range(12))
def test_the_solutions_agree_with_the_sweep_of_the_equation(seed):
    assert sheet_curves.check(sheet_curves.seeded(seed)) > 0


def test_the_astroid():
    S = asymptotes("x^(2/3) + y^(2/3) = a^(2/3)", real=True).subs(a=8).sketch()
    assert places(S, "cusp") == places(S, "singular") == [(-8, 0), (0, -8), (0, 8), (8, 0)]
    assert not S.points("endpoint") and S.domain() == RealSet([-8, 8]) and S.is_complete()
    assert len(S.symmetries()) == 5 and S.graph().degree_sequence() == [2]
    assert S.points("maximum")[0].kinds() == (
        "singular",
        "y-intercept",
        "maximum",
        "vertical tangent",
        "cusp",
    )
    copy = loads(dumps(S))
    assert (copy, str(copy), latex(copy)) == (S, str(S), latex(S))
    Suite(S).run(raise_on_failure=True)


@pytest.mark.parametrize(
    "curve, kind, points",
    [
        ("abs(x) + abs(y) = 1", "corner", [(-1, 0), (0, -1), (0, 1), (1, 0)]),
        ("abs(x) + abs(y) = 1", "vertical tangent", []),
        ("x*abs(x) + y*abs(y) = 1", "inflection", [(0, 1), (1, 0)]),
        ("x*abs(x) + y*abs(y) = 1", "singular", []),
        ("y^2 = x*log(x)^2", "hole", [(0, 0)]),
        ("y^2 = x*log(x)^2", "singular", [(1, 0)]),
        ("y^2 = x*log(x)^2", "maximum", [(e**-2, 2 / e)]),
        ("y^2 = x^2*(exp(x) - 2)", "isolated", [(0, 0)]),
        ("y^2 = x*abs(x)", "crossing", []),
        ("x^2 + y^2 = 1, x >= 0", "endpoint", [(0, -1), (0, 1)]),
        ("x^2 + y^2 = 1, x >= 0", "vertical tangent", [(1, 0)]),
        ("(x*y - 1)*(y - exp(x)) = 0, x < 1/2", "crossing", [(0, 1)]),
        ("x*y^2 + y = x^2, -2 <= x <= 2", "minimum", [(0, 0)]),
        ("x*y^2 + y = exp(x)", "hole", []),
        ("x*y^2 + y = exp(x)", "y-intercept", [(0, 1)]),
        ("x*exp(2y) + exp(y) = 1", "y-intercept", [(0, 0)]),
        ("exp(x*y) = x + y", "y-intercept", [(0, 1)]),
        ("y = x*log(y) + exp(x)", "y-intercept", [(0, 1)]),
        ("r^2*cos(theta) + r = 1, 0 <= theta <= 2", "hole", []),
        ("r = sin(theta)/theta", "hole", [(1, 0)]),
        ("x/y = exp(x)", "hole", [(0, 0)]),
        ("abs(x)/abs(y) = 1", "hole", [(0, 0)]),
        ("log(y) = log(1 - x^2)", "hole", [(-1, 0), (1, 0)]),
        ("(y - log(x))*(y - x) = 0", "hole", [(0, 0)]),
        ("(y - exp(x))/(y - 1) = 0", "y-intercept", []),
        ("y^2 = tan(x), 0 <= x <= 4", "vertical tangent", [(0, 0), (pi, 0)]),
        ("(t^2, t^4), -1 < t <= 2", "hole", []),
        ("(cos(t), sin(t)), 0 < t < 4pi", "hole", []),
        ("(t^2, t^3), -1 < t <= 2", "hole", [(1, -1)]),
        ("r^2 = cos(2*theta)", "endpoint", []),
        ("r^2 = cos(2*theta)", "inflection", [(0, 0)]),
        ("(sin(t), cos(t)), 0 <= t <= 2pi", "endpoint", []),
        ("(sin(t), cos(t)), 0 <= t <= 2pi", "maximum", [(0, 1)]),
        ("(sin(t), cos(t)), 0 <= t < 2pi", "maximum", [(0, 1)]),
        ("(sin(t), cos(t)), 0 < t < 2pi", "hole", [(0, 1)]),
        ("(sin(t), cos(t)), 0 <= t <= pi", "endpoint", [(0, -1), (0, 1)]),
        ("r = 1 - cos(theta), 0 <= theta <= 2pi", "cusp", [(0, 0)]),
        ("r = sin(2*theta), 0 <= theta <= pi/2", "corner", [(0, 0)]),
        ("(cos(t), cos(t)^2), 0 <= t <= 2pi", "endpoint", [(-1, 1), (1, 1)]),
        ("sqrt(x^3 + 6x^2 + 11x + 6)", "crossing", []),
    ],
)
def test_points(curve, kind, points):
    assert places(sketch(curve), kind) == points


def test_sheets_that_meet_for_ever():
    S = sketch("y^2 = sin(x)")
    assert "Vertical tangents at (pi*k, 0) for each integer k." in str(S) and S.is_complete()
    assert places(S, "minimum", between=(0, 7)) == [(pi / 2, -1)] and not S.points("endpoint")


def test_each_end_knows_its_own_asymptote():
    (upper, lower) = reversed(sketch("y^2 = 1 + exp(x)").components())
    assert [str(end.asymptote()) for end in upper.ends()] == ["y = 1", "None"]
    assert [str(end.asymptote()) for end in lower.ends()] == ["y = -1", "None"]


def test_an_oval_surrounds_what_lies_inside_it_only():
    oval, point = sketch("y^2 = x^2*(x^2 - 1)*(4 - x^2)", domain=(-3, 0)).components()
    assert point.is_point() and not oval.surrounds(point)
    outer, inner = sketch("(x^2 + y^2 - 1)*(x^2 + y^2 - 4) = 0", domain=(-oo, oo)).components()
    assert outer.surrounds(inner) and not inner.surrounds(outer)


@pytest.mark.parametrize("question", ["range", "period", "variation", "convexity"])
def test_what_needs_a_function_is_refused(question):
    with pytest.raises(Refusal, match="several solutions"):
        getattr(sketch("y^2 = exp(x)"), question)()


def test_a_condition_bounds_the_search():
    assert len(sketch("y^2 = tan(x), 0 <= x <= 4").components()) == 2


@pytest.mark.parametrize(
    "curve, words",
    [
        ("cosh(y) = x", "with y as its parameter"),
        ("sqrt(x*y) = y, -1 <= x <= 4", "Endpoints at (-1, 0), (4, 0) and (4, 4)."),
        ("y^2 = exp(x)", "y -> +oo on one arc, and y -> -oo on another."),
        ("abs(y) = abs(x) - x", "the x-axis at (0, 0), and along y = 0 for x in (0, +oo)."),
        ("(1/t^2, 1/t^3)", "Cusp at (0, 0) where t = oo"),
    ],
)
def test_sentences(curve, words):
    assert words in said(curve)

"""The study of a function: known answers, infinite lists, cases, parametrizations, refusals and storage."""

import json
from collections import Counter
from math import cos, sin
from pathlib import Path

import pytest
import scans
from sage.all import (
    QQ,
    SR,
    RealSet,
    assuming,
    dumps,
    e,
    latex,
    loads,
    oo,
    pi,
    piecewise,
    sage_eval,
    sqrt,
)
from sage.all import TestSuite as Suite
from special_curves import places, said

from sage_gasym import Refusal, asymptotes, set_limits, sketch
from sage_gasym.__main__ import main

KNOWN = json.loads((Path(__file__).parent.parent / "study_cases.json").read_text())
HALF = QQ(1) / 2


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["input"])
def test_known_studies(case):
    S = sketch(case["input"])
    for kind in "hole", "x-intercept", "maximum", "minimum", "inflection":
        found = [float(x) for x, _ in places(S, kind, between=(-7, 7))]
        assert found == pytest.approx(
            [float(sage_eval(x)) for x in case.get(kind, [])], abs=1e-12
        ), kind
    assert all(sage_eval(y) in S.range() for y in case.get("in_range", []))
    assert not any(sage_eval(y) in S.range() for y in case.get("not_in_range", []))
    assert S.is_complete() and "earrow" in latex(S)
    Suite(S).run(raise_on_failure=True)


def test_seeded_formulas_agree_with_a_scan():
    seeds = 2, 3, 4, 7, 8, 9, 12, 13, 14, 15, 16, 20, 22, 23
    counts = sum((scans.check(*scans.seeded(seed)) for seed in seeds), Counter())
    assert counts["sketches"] == len(seeds) and counts["changes of sign"] > 20


@pytest.mark.parametrize(
    "curve, sentence",
    [
        ("x + sin(x)", "Inflections at x = pi*k for each integer k."),
        ("sin(x)/x", "x-axis at (pi*k, 0) for each integer k != 0."),
        (
            "sin(x)/x",
            "the maxima, the minima, the intervals of convexity and the inflections go on",
        ),
        (
            "exp(-x)*sin(x)",
            "Maxima at (1/4*pi + 2*pi*k, 1/2*sqrt(2)*e^(-1/4*pi - 2*pi*k)) for each integer k.",
        ),
        ("exp(x)*sin(x)^2", "Minima at (pi*k, 0) for each integer k."),
        ("sin(x), x >= 0", "Its least value is -1, and its greatest value is 1."),
        ("x^3 - 3x", "Derivative: y' = 3*(x + 1)*(x - 1)."),
        ("x*log(x)", "Positive on (1, +oo); negative on (0, 1)."),
        ("x^2*(x - 1)", "negative on (-oo, 0) and (0, 1)."),
        ("(x - 20)*sin(x)", "x-axis at (20, 0) and (pi*k, 0) for each integer k."),
        ("(x - 10*pi)/sin(x)", "Hole at (10*pi, 1)."),
        ("gamma(x)", "Domain: x != -k for each integer k >= 0."),
        ("gamma(x)", "(1.461632145?, 0.8856031944?)"),
        ("x*cot(pi*x/4)", "Hole at (0, 4/pi)."),
        ("frac(x)", "It jumps at x = k from 1 to 0 for each integer k."),
        ("floor(x)/x", "there may be more beyond the range that was searched"),
        ("sin(1/x)", "As x -> 0 from the left, y has no limit."),
        ("sin(1/x)", "they crowd towards 0"),
        ("1/(exp(x) - x^10)", "Domain: x != -0.9127652716?, x != 1.118325592?, x != 35.77152064?."),
        ("sin(x) + cos(2x)", "Range: -2 <= y <= 9/8."),
        ("2^((x - 3)/(2x^6 + 2x^5 + 2x^3 - x + 1))", "Maxima at"),
        ("x^2 + sin(x)", "in distance, but not in height"),
        ("2*tan(4x - 32)", "(0, -2*tan(32))"),
        ("sqrt(-1 - x^2)", "It has no real point."),
        ("r = 1 + cos(theta)", "Cusp at (0, 0) where theta = pi, with"),
        ("r = 1/theta", "Hole at (0, 0)."),
        ("(t^2, t^3 - 3t)", "With t, y increases on (-oo, -1) and (1, +oo); decreases on (-1, 1)."),
    ],
)
def test_sentences(curve, sentence):
    assert sentence in said(curve)


def test_a_derivative_with_the_wrong_sign_on_one_arc_is_not_printed():
    # Sage's rule for arcsec holds for positive numbers alone.
    assert "y' = 1/(sqrt(x^2 - 1)*x)" not in said("arcsec(x)")


def test_holes_come_from_what_was_typed():
    assert places(sketch("(x^2 - 1)/(x - 1)"), "hole") == [(1, 2)]
    assert places(sketch("1/(1/x)"), "hole") == [(0, 0)] and not sketch("x").points("hole")
    assert sketch("(x^2 - 1)/(x - 1)") != sketch("x + 1")
    assert places(asymptotes("y = (x^2 - a^2)/(x - a)").subs(a=3).sketch(), "hole") == [(3, 6)]
    assert places(sketch("1/tan(x)"), "hole", between=(0, 2)) == [(pi / 2, 0)]
    assert sketch("sqrt(x)^2").domain() == RealSet.unbounded_above_closed(0)


def test_where_cases_meet():
    S = sketch("cases(x^2, x < 1, 3 - x, x >= 1)")
    assert places(S, "hole") == [(1, 1)] and places(S, "endpoint") == [(1, 2)]
    assert (S.limit(1, "-"), S.limit(1, "+"), S.limit(1)) == (1, 2, None)
    S = sketch("cases(x^2, x <= 1, 3 - x, x > 1)")
    assert places(S, "hole") == [(1, 2)] and places(S, "endpoint") == [(1, 1)]
    S = sketch("cases(sin(x)/x, x != 0, 1, otherwise)")
    assert not S.points("hole") and places(S, "maximum", between=(-1, 1)) == [(0, 1)]
    S = sketch("cases(x/x, x != 0, 2, otherwise)")
    assert places(S, "isolated") == [(0, 2)] and places(S, "hole") == [(0, 1)]
    assert len(S.components()) == 3


def test_the_cases_of_sage_keep_their_open_ends():
    x = SR.var("x")
    S = sketch(piecewise([((0, 1), x), ([1, 2], x**2 + 1), ([3, 3], 0)], var=x))
    assert places(S, "hole") == [(0, 0), (1, 1)] and places(S, "isolated") == [(3, 0)]
    S = sketch(piecewise([((-1, 0), 1 / x), ([0, 1], x)], var=x))
    assert S.domain() == RealSet.open_closed(-1, 1)


def test_a_domain():
    assert sketch("x^2", domain=(-1, 2)).range() == RealSet([0, 4])
    assert sketch("x^2, -1 < x < 2").range() == RealSet.closed_open(0, 4)
    S = sketch("x + 1/x", domain=(0, oo))
    assert S.domain() == RealSet.open(0, oo) and S.variation() == ((0, 1, -1), (1, oo, 1))
    assert places(sketch("sin(x)", domain=(0, 2 * pi)), "minimum") == [(3 * pi / 2, -1)]
    assert places(sketch("tan(x)", domain=(0, oo)), "inflection", between=(-9, 4)) == [(pi, 0)]


def test_corners_cusps_and_tangents():
    S = sketch("cbrt(x^2*(6 - x))")
    assert places(S, "cusp") == [(0, 0)] and not S.points("corner")
    assert S.points("inflection")[0].kinds() == ("x-intercept", "vertical tangent", "inflection")
    S = sketch("sqrt(x^2) + x")
    assert places(S, "corner") == [(0, 0)] and S.variation() == ((-oo, 0, 0), (0, oo, 1))
    assert sketch("x*abs(x)").convexity() == ((-oo, 0, -1), (0, oo, 1))
    assert places(sketch("x*abs(x)"), "inflection") == [(0, 0)]
    assert not sketch("x^4").points("inflection") and sketch("x^4").convexity() == ((-oo, oo, 1),)


@pytest.mark.parametrize(
    "curve, period, symmetries",
    [
        ("abs(sin(x))", pi, ("y-axis",)),
        ("sin(x)^4 + cos(x)^4", pi / 2, ("y-axis",)),
        ("sin(2x) + sin(3x)", 2 * pi, ("origin",)),
        ("frac(2x)", HALF, ()),
        ("sin(x)^2 + cos(x)^2", None, ("y-axis",)),
        ("x*sin(x)", None, ("y-axis",)),
        ("log((1 + x)/(1 - x))", None, ("origin",)),
        ("asinh(x)", None, ("origin",)),
        ("1/x", None, ("diagonal", "antidiagonal", "origin")),
        ("x*(x - 2)/(x - 2)", None, ("diagonal",)),
    ],
)
def test_period_and_symmetries(curve, period, symmetries):
    S = sketch(curve)
    assert (S.period(), S.symmetries()) == (period, symmetries)


def test_a_range_whose_ends_are_taken_twice():
    values = [sin(t / 999) + sin(3 * t / 999) + cos(4 * t / 999) / 5 for t in range(6300)]
    image = sketch("sin(x) + sin(3x) + cos(4x)/5").range()
    for end, outwards in (min(values), -1e-4), (max(values), 1e-4):
        assert end in image and end + outwards not in image


def test_an_end_of_the_range_at_the_edge_of_a_function():
    assert sketch("acos(asin(-x))").range() == RealSet.closed(0, pi)
    assert 0 in sketch("airy_ai(x)", domain=(-3, 0)).range()


def test_parts_that_cancel_show_no_period():
    assert sketch("asin(1/x) + acos(1/x) + sin(x)").period() is None
    assert not sketch("x*(ceil(x) - floor(x)) + sin(x)").is_complete()


def test_limits():
    S = sketch("(1 + 1/x)^x")
    assert (S.limit(oo), S.limit(0), S.limit(-1), S.limit(1.0)) == (e, 1, oo, 2)
    assert sketch("sin(x)").limit(oo) is None and sketch("1/x^2").limit(0) == oo
    assert sketch("floor(x)").limit(10**6, "-") == 10**6 - 1


def test_components_and_ends():
    (part,) = sketch("exp(x)").components()
    assert [str(end.asymptote()) for end in part.ends()] == ["y = 0", "None"]
    assert [len(c.ends()) for c in sketch("(x^2 + 2x - 3)/(x^2 - 1)").components()] == [2, 1, 1]
    assert all(end.asymptote() for c in sketch("x^3/(x^2 - 3)").components() for end in c.ends())
    assert sketch("sqrt(1 - x^2)").graph().degree_sequence() == [1, 1]
    assert sketch("x^3").spline(1 / 100).error() <= 1 / 100


def test_parametrizations():
    S = sketch("(cos(t)^3, sin(t)^3)")
    assert places(S, "cusp") == [(-1, 0), (0, -1), (0, 1), (1, 0)] and S.period() == 2 * pi
    assert sketch("r = sin(3*theta)").period() == pi
    S = sketch("r = 1 + cos(theta)")
    assert (QQ(3) / 4, 3 * sqrt(3) / 4) in places(S, "horizontal tangent")
    assert places(sketch("(t - sin(t), 1 - cos(t))"), "cusp", between=(1, 7)) == [(2 * pi, 0)]
    S = sketch("(sin(t), sin(t)^2)")
    assert not S.points("cusp") and places(S, "endpoint") == [(-1, 1), (1, 1)]
    assert places(sketch("(t^2, t^3)"), "cusp") == [(0, 0)] and not sketch("r = theta").points(
        "cusp"
    )


@pytest.mark.parametrize(
    "curve, question, message",
    [
        ("x + sin(x)", lambda S: S.points("inflection"), "are infinitely many.*between"),
        ("sin(x)/x", lambda S: S.points("minimum", between=(0, oo)), "infinitely many"),
        ("sin(x)", lambda S: S.variation(), "infinitely many"),
        ("sin(1/x)", lambda S: S.points("maximum", between=(0, 1)), "crowd"),
        ("abs(x) - x", lambda S: S.points("x-intercept"), "whole arc y = 0 for x in"),
        ("sin(x) + sin(sqrt(2)*x)", lambda S: S.period(), "no proof"),
        ("1/(x - tan(x))", lambda S: S.domain(), "could not be decided"),
        ("tan(x)", lambda S: S.components(), "infinitely many arcs"),
        ("log(x)", lambda S: S.limit(0, "-"), "no values near 0"),
        ("log(x)", lambda S: S.limit(0, "up"), "side must be"),
        ("log(x)", lambda S: S.limit("I"), "real number"),
        ("log(x)", lambda S: S.variation((0, 1)), "between="),
        ("r = theta", lambda S: S.graph(), "infinitely many arcs"),
        ("r = theta", lambda S: S.range(), "graph of a function"),
        ("x^2 + y^2 = 1", lambda S: S.domain(), "implicit"),
    ],
)
def test_refusals(curve, question, message):
    with pytest.raises(Refusal, match=message):
        question(sketch(curve))


@pytest.mark.parametrize(
    "curve", ["sin(x)/x", "cases(x^2, x < 1, 1/x, otherwise)", "r = sin(2*theta)"]
)
def test_storing_computes_nothing(curve, monkeypatch):
    S = sketch(curve)
    with monkeypatch.context() as patch:
        for engine in (
            "infinity.survey.examine",
            "real.study.search.Search.signs",
            "real.sweep.cells.Cells._cross",
        ):
            patch.setattr(f"sage_gasym.{engine}", None)
        T = loads(dumps(S))
    point = S.points("vertical tangent" if "r" in curve[0] else "minimum", between=(-5, 5))[0]
    assert (T, str(T), latex(T), T.unresolved()) == (S, str(S), latex(S), ())
    assert loads(dumps(point)) == point and loads(dumps(point)).kinds() == point.kinds()


def test_a_stored_study_keeps_the_steps_that_it_had():
    curve, before = "x - 2*atan(x) + exp(-x^2)", set_limits()
    stored = dumps(sketch(curve))
    set_limits(steps=300)
    try:
        S = sketch(curve)
        assert not S.is_complete() and "Unresolved" in str(S) and loads(stored).is_complete()
        with pytest.raises(Refusal, match="could not be decided"):
            S.points("inflection")
    finally:
        set_limits(**before)


def test_an_assumption_changes_nothing():
    plain = said("abs(x) + 1/x")
    with assuming(SR.var("x") > 0):
        assert said("abs(x) + 1/x") == plain


def test_the_command_line(capsys, tmp_path):
    assert main(["x*log(x)", "--sketch", "--plot", str(tmp_path / "graph.png")]) == 0
    assert capsys.readouterr().out == f"{sketch('x*log(x)')}\n"
    assert (tmp_path / "graph.png").stat().st_size > 5000
    assert main(["x", "--sketch", "--explain"]) == 2 and "--explain" in capsys.readouterr().err


@pytest.mark.parametrize("text", ["(-1)^floor(x)/x", "x^floor(x), -2 <= x <= 2", "0^x"])
def test_real_powers_of_a_base_that_is_not_positive_are_not_denied(text):
    S = sketch(text)
    assert not S.is_complete() and not asymptotes(text, real=True).is_complete()
    assert "no real point" not in str(S) and "Domain:" not in str(S)


def test_a_curve_that_closes_has_no_hole():
    assert sketch("(cos(t), sin(t)), 0 <= t < 2pi").points("hole") == ()
    assert places(sketch("(cos(t), sin(t)), 0 <= t < pi"), "hole") == [(-1, 0)]


def test_what_a_report_lacks_or_adds_is_said():
    assert "more asymptotes" in str(sketch("sin(pi x)/sin(x)"))
    assert "Hole at (0, 0)." in str(sketch("1/x + 1/y = 1"))


@pytest.mark.parametrize(
    "text", ["bessel_J(1/3, x), 0 <= x <= 2", "li(x), 0 <= x <= 1/2", "binomial(2, x), 0 <= x <= 4"]
)
def test_a_special_function_keeps_its_value_where_its_formula_has_none(text):
    assert sketch(text).points("hole") == ()


def test_a_reason_quotes_the_constant_as_it_is():
    unproved = "gamma(1/7)*gamma(9/14) - 2^(5/7)*sqrt(pi)*gamma(2/7)"
    reasons = " ".join(reason for _, reason in sketch(f"exp(x)*abs(x + {unproved})/x").unresolved())
    assert "seems to be zero" in reasons and "imag_part" not in reasons

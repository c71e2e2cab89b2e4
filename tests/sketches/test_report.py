"""What a sketch prints, stores and refuses."""

import json
from pathlib import Path

import pytest
import sage.all
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import Curve, chebyshev_T, dumps, latex, loads, set_verbose
from special_curves import PLANE, counts, said

from sage_gasym import Refusal, asymptotes, sketch

TEXTBOOK = json.loads((Path(__file__).parent.parent / "textbook_cases.json").read_text())
CLASSICAL = "cissoid duerer folium folium-parametric hyperbola newton-parabola trident".split()
VALUES = {"a": 2, "b": 3, "c": 5, "d": 7, "f": 11, "g": 13}


@pytest.mark.parametrize(
    "case", [c for c in TEXTBOOK if c["name"] in CLASSICAL], ids=lambda c: c["name"]
)
def test_a_classical_curve_fits_one_screen(case):
    A = asymptotes(case["input"], real=True)
    A = A.subs({str(c): VALUES[str(c)] for c in A.constants()})
    lines = str(A.sketch()).splitlines()
    assert 4 < len(lines) <= 24 and max(map(len, lines)) <= 100
    assert all(any(f"Asymptote {a}:" in line for line in lines) for a in A)


@pytest.mark.parametrize(
    "curve, sentence",
    [
        ("x^2 + y^2 + 1", "The curve x^2 + y^2 + 1 = 0 has no real point."),
        ("y^2*(4 - x) = x^3", "Cusp at (0, 0), with the tangent y = 0."),
        ("y^2*(4 - x) = x^3", "Asymptote x = 4: the curve is left of it at both ends."),
        ("y^2 = x^4", "Tacnode at (0, 0), with the tangent y = 0."),
        ("y*(x^2 + y^2) = x^4", "Triple point at (0, 0), with the tangent y = 0."),
        ("x*y = 1", "y = 0: the curve is below it as x -> -oo, and above it as x -> +oo."),
        ("x*y^2 = 1", "y = 0: the curve is on both sides of it as x -> +oo."),
        ("x*y = 0", "Asymptote y = 0: it is a part of the curve."),
        ("(u^2 + v^2 - 1)*(u^2 + v^2 - 4)", "has 2 components, both ovals."),
        (
            "(u^2 + v^2 - 1)*(u^2 + v^2 - 4)",
            "It meets the v-axis at (0, -2), (0, -1), (0, 1) and (0, 2).",
        ),
        ("(x^2 + y^2 - 1)*(x^2 + y^2)", "1 component lies inside another."),
        ("x^20 + y^20 = 1", "Left out for their cost"),
        ("(x^2 - 1)/(x - 1)", "Hole at (1, 2)."),
        ("(x^2 - 2)/(x^3 - sqrt(2)*x^2)", "Hole at (sqrt(2), sqrt(2))."),
        ("(t^2, t^4)", "Endpoint at (0, 0) where t = 0."),
    ],
)
def test_sentences(curve, sentence):
    assert sentence in said(curve)


@pytest.mark.parametrize(
    "curve", ["y^2 = x^2*(x - sqrt(2))", "(t^2 - 1, t^3 - t)", "x*y = 0, z = x^2 + 1", "x*y = 0"]
)
def test_every_result_prints_typesets_and_is_stored(curve):
    S = sketch(curve)
    parts = [*S.components(), *S.points("singular"), *S.components()[-1].ends()]
    for result in S, *parts:
        copy = loads(dumps(result))
        assert copy == result and hash(copy) == hash(result)
        assert str(copy) == str(result) and latex(copy) == latex(result)
        sage.all.TestSuite(result).run(raise_on_failure=True)
    assert loads(dumps(S.graph())).get_vertices() == S.graph().get_vertices()


@pytest.mark.parametrize(
    "curve, options, message",
    [
        ("x + y + z = 1", {}, "surface"),
        ("x*y = I", {}, "real coefficients"),
        ("(cos(t), sin(t), t)", {}, "only if it is algebraic"),
        ("abs(x) + abs(x - 1) = 1 + 0*y", {"variables": "x,y"}, "whole region"),
        ("x*y = 1", {"radius": 3}, "leave out radius"),
        ("x*y = 1", {"colour": "red"}, "unknown argument"),
    ],
)
def test_refusals(curve, options, message):
    with pytest.raises(Refusal, match=message):
        sketch(curve, **options)


def test_questions_without_meaning_are_refused():
    plane, space = sketch("x*y = 1"), sketch("x*y = 1, z = x")
    for call, message in [
        (lambda: plane.points("maxima"), "unknown kind"),
        (lambda: space.points("inflection"), "plane curves"),
        (space.symmetries, "plane curves"),
        (lambda: space.components()[0].surrounds(space.components()[1]), "plane curves"),
        (lambda: plane.components()[0].surrounds(sketch("y = x").components()[0]), "different"),
        (lambda: plane.components()[0].surrounds((0, 0)), "components"),
    ]:
        with pytest.raises(Refusal, match=message):
            call()


def test_it_is_a_method_of_curves():
    assert Curve(PLANE("x*y - 1")).sketch() == sketch("x*y = 1") == asymptotes("x*y = 1").sketch()


def test_long_work_shows_progress_and_can_be_interrupted(capsys):
    x, y = PLANE.gens()
    S = sketch(chebyshev_T(21, x) - chebyshev_T(20, y))
    with pytest.raises(AlarmInterrupt):
        try:
            alarm(0.02)
            S.components()
        finally:
            cancel_alarm()
    set_verbose(1)
    try:
        assert counts(S)[4] == 190
    finally:
        set_verbose(0)
    assert "joining the arcs" in capsys.readouterr().out


def test_a_loaded_answer_has_a_sketch():
    A = loads(dumps(asymptotes("x^3 + y^3 = 3*a*x*y")))
    assert str(loads(dumps(A.subs(a=1))).sketch()) == str(sketch("x^3 + y^3 = 3*x*y"))
    assert A.sketch().critical_values() == (0,)


def test_a_component_without_a_vertex_prints():
    assert str(sketch("x*y = 1").components()[1]).endswith("2 ends, through about (1, 1)")

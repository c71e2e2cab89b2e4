"""A curve has one sketch, however it was typed, and any part of an algebraic curve has one too."""

import json
import re
from collections import Counter
from pathlib import Path
from random import Random

import pytest
from checks import seeds
from sage.all import AA, QQ, RealSet, dumps, e, latex, loads, oo, pi, sqrt
from sage.all import TestSuite as Suite
from special_curves import PLANE, places, said, sparse

from sage_gasym import asymptotes, sketch
from sage_gasym.real.kinds import KINDS

KNOWN = json.loads((Path(__file__).parent.parent / "spelling_cases.json").read_text())
x, y = PLANE.gens()


def points_of(S, kind):
    try:
        return S.points(kind)
    except ValueError as refusal:
        assert "the curve contains" in str(refusal)
        return "a line"


def assert_alike(S, T):
    for kind in KINDS.keys() - {"singular"}:
        ours, theirs = points_of(S, kind), points_of(T, kind)
        assert ours == theirs and hash(ours) == hash(theirs), kind
    assert S.graph().is_isomorphic(T.graph()) and S.symmetries() == T.symmetries()
    assert S.asymptotes() == T.asymptotes() and S.components() == T.components() and S == T


@pytest.mark.parametrize("case", KNOWN["same"], ids=lambda case: case["name"])
def test_known_spellings(case):
    first, *others = map(sketch, case["spellings"])
    for other in others:
        assert_alike(first, other)
        assert "each integer" not in str(other)


@pytest.mark.parametrize("case", KNOWN["parts"], ids=lambda case: case["input"][:40])
def test_known_parts(case):
    S = sketch(case["input"])
    assert len(S.components()) == case["components"]
    assert sum(len(part.ends()) for part in S.components()) == case["ends"]
    kinds = "junction", "cusp", "corner", "isolated", "endpoint", "hole"
    assert +Counter({kind: len(S.points(kind)) for kind in kinds}) == case.get("points", {})
    for result in S, S.asymptotes():
        Suite(result).run(raise_on_failure=True)
        assert str(loads(dumps(result))) == str(result)


@pytest.mark.parametrize("seed", seeds(5))
def test_a_seeded_graph_in_four_spellings(seed):
    random = Random(seed)
    top = sum(random.randint(-3, 3) * x**k for k in range(3)) + x**3
    bottom = (x - random.randint(-2, 2)) ** 2 + random.choice([1, 2, -2])
    graph = f"({top})/({bottom})"
    S = sketch(y * bottom - top)
    for text in graph, f"(tan(t), {graph.replace('x', 'tan(t)')})", f"abs(y - {graph}) = 0":
        assert_alike(S, sketch(text))


@pytest.mark.parametrize("seed", seeds(5))
def test_a_seeded_limacon_in_three_spellings(seed):
    random = Random(seed)
    a, b = random.randint(1, 3), random.randint(-2, 2)
    c = random.randint(1, abs(a) + abs(b) - 1) if abs(a) + abs(b) > 2 and not b else 1
    radius = f"({c} + {a}*cos(t) + {b}*sin(t))"
    S = sketch((x**2 + y**2 - a * x - b * y) ** 2 - c**2 * (x**2 + y**2))
    assert_alike(S, sketch(f"r = {radius}".replace("(t)", "(theta)")))
    assert_alike(S, sketch(f"({radius}*cos(t), {radius}*sin(t)), t >= 1"))


@pytest.mark.parametrize("seed", seeds(6))
def test_the_two_sides_of_a_cut_make_up_the_curve(seed):
    random = Random(seed)
    f, g = sparse(random, 3) + x**3 + 7 * y**3, sparse(random, 2) + 5 * x
    whole, inside = sketch(f), sketch(f"{f} = 0, {g} > 0")
    assert_alike(whole, sketch(f"{f} = 0, {g} > 0 or {g} <= 0"))
    for kind in "x-intercept", "inflection":
        kept = [p for p in whole.points(kind) if g(*p.coordinates()).n(300) > 1e-60]
        assert list(inside.points(kind)) == kept
    assert all(abs(g(*p).n(300)) < 1e-60 for p in places(inside, "hole"))
    Suite(inside).run(raise_on_failure=True)


@pytest.mark.parametrize(
    "curve, options, kind, points",
    [
        ("x^2 + y^2 = 4", {"box": ((0, 3), (-1, 3))}, "endpoint", [(0, 2), (sqrt(3), -1)]),
        ("x^2 + y^2 = 4", {"box": ((2, 3), (-1, 3))}, "isolated", [(2, 0)]),
        ("x^2 + y^2 = a", {"a": 4}, "maximum", [(0, 2)]),
        ("exp(x)", {"box": ((-1, 3), (0, 1))}, "endpoint", [(-1, 1 / e), (0, 1)]),
        ("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1, z >= 0", {}, "endpoint", []),
        ("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1, z > 0", {}, "hole", [(2, 0, 0)]),
        ("(t^2, t^4, t^6)", {}, "endpoint", [(0, 0, 0)]),
        ("(cos(t), sin(t), sin(2t))", {}, "singular", []),
        ("(cos(t), sin(t)), 0 <= t < pi/2", {}, "hole", [(0, 1)]),
        ("(cos(t + 1), sin(t + 1))", {}, "maximum", [(0, 1)]),
        ("(cos(t), exp(sin(t))), t > 0", {}, "hole", []),
        ("(cos(t), exp(sin(t))), t >= 0", {}, "endpoint", []),
        ("r = exp(theta)", {}, "hole", [(0, 0)]),
        ("(exp(t), exp(2t))", {}, "hole", [(0, 0)]),
        ("(abs(t), t)", {}, "corner", [(0, 0)]),
        (
            "(cases(t, t < 0, 0, otherwise), cases(t, t > 1, 0, otherwise))",
            {},
            "endpoint",
            [(0, 0)],
        ),
        ("y^2 = x^4", {}, "inflection", []),
        ("y^2 = x^4", {}, "tacnode", [(0, 0)]),
        ("y^2 = x^4", {}, "node", []),
        ("y = x*abs(x) or y = 0", {}, "inflection", [(0, 0)]),
        ("y = exp(x) or y = 1", {}, "junction", [(0, 1)]),
        (
            "x^2 + y^2 = sqrt(2) or y = 0",
            {},
            "junction",
            [(-(AA(2) ** QQ((1, 4))), 0), (AA(2) ** QQ((1, 4)), 0)],
        ),
    ],
)
def test_points(curve, options, kind, points):
    assert places(sketch(curve, **options), kind) == points


def test_a_parametrization_stands_for_its_real_values():
    assert not asymptotes("(1/(1 + t^2), t^2/(1 + t^2))", real=True)
    assert not asymptotes("(a/(1 + t^2), t^2/(1 + t^2))", real=True)
    assert len(asymptotes("(1/(1 + t^2), t^2/(1 + t^2))")) == 1


def test_what_a_parametrization_adds():
    S = sketch("r = sin(3theta)")
    assert "It is closed, and 0 <= theta < pi traces it once." in str(S)
    assert "Triple point at (0, 0) where theta = 0, 1/3*pi and 2/3*pi" in str(S)
    assert (
        places(S, "maximum", between=(0, 1))
        == places(S, "maximum", between=(pi, 4))
        == places(S, "maximum")[1:]
    )
    assert sketch("(1/t^2, 1/t^3)").points("cusp")[0].parameters() == (oo,)


@pytest.mark.parametrize(
    "curve, heading",
    [
        ("y - exp(x)", "The zero set of y - e^x"),
        ("exp(x)", "The graph of y = exp(x)"),
        ("(sqrt(t)^2, t)", "The curve (sqrt(t)^2, t)"),
    ],
)
def test_a_heading_is_true(curve, heading):
    assert said(curve).replace("e^x", "exp(x)").startswith(heading.replace("e^x", "exp(x)"))


def test_a_report_is_one_for_a_class():
    trott = sketch("144*(x^4 + y^4) - 225*(x^2 + y^2) + 350*x^2*y^2 + 81")
    assert max(map(len, re.findall(r"[^\s,]*sqrt[^,]*", str(trott))), default=0) <= 15
    for S in trott, sketch("sin(x)/x"), sketch("(sin(2t), sin(3t))"):
        rows = (re.sub(r"\\[a-z]+|[{} ]", "", row) for row in latex(S).split(r"\\"))
        assert max(map(len, rows)) < 90


def test_no_root_is_lost_and_no_set_is_compared_in_floating_point():
    ellipse = sketch("y^2 + (997*x/1009)^2 - 997*x/1009 = 2 + 10^-20")
    assert [part.is_bounded() for part in ellipse.components()] == [True]
    assert QQ(10) ** -60 in sketch("erfc(x^2 + 10)").range()
    values = sketch("cos(x)", domain=(0, QQ(10) ** -200)).range()
    assert 1 in values and 1 - QQ(10) ** -401 in values and 1 - QQ(10) ** -399 not in values
    assert sketch("log(x)/x").range() == RealSet.unbounded_below_closed(1 / e)


def test_many_factors_are_swept_one_by_one():
    circles = [
        f"(x - {3 * i + j / QQ(7)})^2 + (y - {3 * j})^2 = 1" for i in range(4) for j in range(4)
    ]
    assert len(sketch(" or ".join(circles)).components()) == 16

"""Solving an equation for a coordinate loses no part of the curve, and adds none."""

import math
from itertools import product
from random import Random

import pytest
from checks import seeds
from sage.all import QQ, sage_eval

from sage_gasym import Refusal, approaches, asymptotes


def rows(A):
    return "; ".join(sorted(map(str, A)))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("abs(x+y) + abs(x-y) = x*y", "x = -2; x = 2; y = -2; y = 2"),
        ("abs(x-y) = x+y-2", "x = 1; y = 1"),
        ("abs(x) + abs(y) = y", "x = 0"),
        ("abs(x-y) + abs(y-x) = 0", "y = x"),
        ("max(x, y) = 1", "x = 1; y = 1"),
        ("min(abs(x), abs(y)) = 2", "x = -2; x = 2; y = -2; y = 2"),
        ("max(abs(x), abs(y)) = 2", ""),
        ("exp(x*abs(y) + x*y + y - abs(y)) = 1", "x = 0; y = 0"),
        ("log(x*y) = 2*log(y)", "y = x"),
        ("arccos(x)*(y*(x - 2) - 1) = 0", "x = 1"),
        ("abs(x*y) = a*y", "x = -a; x = a; y = 0"),
        ("abs(x-y) = a*y + 1", "y = -1/(a - 1)*x - 1/(a - 1); y = 1/(a + 1)*x - 1/(a + 1)"),
        ("r*cos(theta) = a*sin(theta)", "x = -a; x = a"),
        ("r*cos(2*theta) = sin(theta)", "y = -x - 1/2; y = x - 1/2"),
        ("y^x = x^y", "x = 1; y = 1; y = x"),
        ("y*exp(y) = x*exp(x)", "x = 0; y = 0; y = x"),
        ("y + log(y) = x + log(x)", "y = x"),
    ],
)
def test_known_equation(text, expected):
    A = asymptotes(text)
    assert A.is_complete() and "gasym" not in f"{A} {A.cases()}"
    assert rows(A) == expected


@pytest.mark.parametrize(
    "text",
    ["y^2*sin(x) = a*sin(2*x)", "r*sin(theta) = a*sin(2*theta)", "r*(1 + cos(theta)) = sin(theta)"],
)
def test_lines_that_may_be_lost_are_mentioned(text):
    printed = str(asymptotes(text))
    assert "the curve may hold" in printed and "gasym" not in printed


@pytest.mark.parametrize(
    "text, message",
    [("abs(x-y) + abs(x+y) = 2*x", "surface"), ("sin(x*y) = a*x + y", "either coordinate")],
)
def test_refusal(text, message):
    with pytest.raises(Refusal, match=message) as caught:
        asymptotes(text)
    assert "gasym" not in str(caught.value)


def real_root(u):
    return math.sqrt(u) if u >= 0 else math.nan


def implicit_equation(random):
    """Return a function of {x} and {y} with absolute values, extremes or roots."""

    def linear():
        form = random.choice(["{x}", "{y}", "{x} + {y}", "{x} - {y}", "2*{x} - {y}"])
        return form + random.choice(["", "", " + 1", " - 2"])

    def term():
        return random.choice(
            [
                f"abs({linear()})",
                f"abs({linear()})",
                f"max({linear()}, {linear()})",
                f"min({linear()}, 1)",
                f"sqrt({linear()})",
                f"sqrt(abs({linear()}))",
                "abs({x}*{y})",
                "sqrt({x}^2 + {y}^2)",
            ]
        )

    second = random.choice([f" + {term()}", f" - {term()}", ""])
    return f"{term()}{second} - ({random.choice([linear(), linear(), '{x}*{y}', '1'])})"


def complete_answer(text):
    """Return the asymptotes, or nothing if the equation is no curve."""
    try:
        A = asymptotes(f"{text} = 0", variables="x,y", real=True)
    except Refusal as refusal:
        assert any(why in str(refusal) for why in ("region", "surface", "finitely many", "none"))
        return None
    assert A.is_complete() or "may hold" in str(A)
    return A if A.is_complete() else None


@pytest.mark.parametrize("seed", seeds(60))
def test_exchanging_the_coordinates_exchanges_them_in_the_answer(seed):
    form = implicit_equation(Random(seed))
    texts = form.format(x="x", y="y"), form.format(x="y", y="x")
    first, second = map(complete_answer, texts)
    if first is None or second is None:
        assert not first and not second
        return
    # The equation of a parabola is chosen within its class, in a way that depends on the order.
    exchanged = [a.parametrization()[::-1] for a in second]
    assert len(first) == len(second)
    assert all(any(approaches(a, other) for a in first) for other in exchanged)
    # A vertical half-line shows in the values of the function.
    function = sage_eval(f"lambda x, y: {texts[0]}", {"max": max, "min": min, "sqrt": real_root})
    for c, far in product((QQ(n) / 2 for n in range(-6, 7)), (100, -100)):
        if function(c, far) == function(c, far + 7) == 0:
            assert f"x = {c}" in map(str, first)


@pytest.mark.parametrize(
    "text, count", [("sqrt(x)*sqrt(y) = 1", 2), ("log(x*y) = 2*log(y)", 1), ("y^x = x^y", 3)]
)
def test_a_solved_equation_has_ends_and_an_explanation(text, count):
    A = asymptotes(text)
    assert len(A.ends()) == count and str(A.explain()).endswith(str(A))


def test_the_domain_of_one_case_does_not_cut_another():
    A = asymptotes("y^2 = cases(sqrt(x), x >= 0, 1/(1 - x), otherwise)")
    assert [*map(str, A)] == ["y = 0", "x = y^4"]


def test_a_domain_bounds_the_abscissa_unless_that_is_solved_for():
    assert [*map(str, asymptotes("x*y^2 = 1", domain=(1, "oo")))] == ["y = 0"]
    assert [*map(str, asymptotes("x*exp(y) = 1 + exp(y)", domain=(-1, 2)))] == ["x = 1"]
    assert [*map(str, asymptotes("x = 1/y^2", domain=(1, "oo")))] == ["x = 0"]


def test_a_part_that_cancelled_restricts_the_coordinate_that_is_solved_for():
    A = asymptotes("sqrt(y)^2 = 1/x", real=True)
    assert A.is_complete() and [end.side() for end in A.ends()] == ["above", "right"]

"""Cases are those that some values meet, whatever the constants are called and wherever they stand."""

from random import Random

import formulas
import pytest
from checks import seeds
from sage.all import QQ

from sage_gasym import asymptotes


def conditions(text):
    return [str(case.conditions()) for case in asymptotes(text, real=True).cases()]


@pytest.mark.parametrize(
    "text, expected",
    [
        ("x^2 - (sin(b) + 2)*y^2 = 1", ["()"]),
        ("y = exp((sin(b) + 2)*x)", ["()"]),
        ("x^2 + (cosh(b) + tanh(a))*y^2 = 1", ["()"]),
        ("log(x)/log(a)", ["(a > 0, a - 1 != 0)"]),
        ("a^x/(a^x - 1)", ["(a > 0, a - 1 != 0)"]),
        (
            "x^2 - (exp(a) - 1)*y^2 + a*x^3 = 1",
            ["(a != 0, e^a - 1 != 0)", "(a == 0, e^a - 1 == 0)"],
        ),
    ],
)
def test_no_case_is_empty(text, expected):
    assert conditions(text) == expected


@pytest.mark.parametrize(
    "text", ["x + sin(x + A)/x", "1/(2 + sin(A)*sin(x)) + 1/x", "x*cos(A) + sin(x)"]
)
def test_the_name_of_a_constant_has_no_say(text):
    plain, named = (
        asymptotes(text.replace("A", n), constants=n, real=True) for n in ("q", "phase")
    )
    assert str(named).replace("phase", "q") == str(plain)


def test_a_constant_as_the_base_of_a_power():
    assert [*map(str, asymptotes("a^x/(a^x - 1)", real=True))] == ["y = 0", "y = 1", "x = 0"]
    (one,) = (c for c in asymptotes("y = 1/(x + a^x)").cases() if "a - 1 = 0" in str(c))
    assert [*map(str, one)] == ["y = 0", "x = -1"]
    assert "0 has no power" in str(asymptotes("1/(x + 0^x)"))


@pytest.mark.parametrize("seed", seeds(8))
def test_cases_of_a_base_agree_with_its_values(seed):
    text = formulas.constant_base_formula(Random(seed))
    A = asymptotes(text, real=True)
    for value in QQ(1) / 2, QQ(3):
        known = A.subs(a=value)
        holding = [c for c in A.cases() if all(r.subs(a=value) for r in c.conditions())]
        assert holding
        for case in (c for c in holding if c.is_complete() and known.is_complete()):
            lines = {asymptotes(line.equation().subs(a=value), variables="x,y")[0] for line in case}
            assert lines == set(known), text


def test_the_coupler_curve_of_a_linkage_has_its_asymptotes_through_the_pivots():
    U, V = "(x^2 + y^2 + a^2 - 1)", "((x - d)^2 + y^2 + b^2 - c^2)"
    dot = "(x*(x - d) + y^2)"
    A = asymptotes(
        f"a^2*(x^2 + y^2)*{V}^2 + b^2*((x - d)^2 + y^2)*{U}^2 - 2*a*b*{U}*{V}*(3/5*{dot} + 4/5*d*y)"
        f" = 4*a^2*b^2*(4/5*{dot} - 3/5*d*y)^2"
    )
    assert len(A) == 6 and {"y = I*x", "y = -I*x", "y = I*x - I*d"} <= {*map(str, A)}

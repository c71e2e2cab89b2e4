"""Curves as people write them: polar, with products, in LaTeX, and implicit with roots or exponentials."""

import warnings

import pytest
from sage.all import (
    QQ,
    Conic,
    Curve,
    EllipticCurve,
    HyperellipticCurve,
    ProjectiveSpace,
    cos,
    latex,
    sin,
    var,
)

from sage_gasym import ParametricCurve, approaches, asymptotes
from sage_gasym.__main__ import main

pytestmark = pytest.mark.filterwarnings("error::sage_gasym.AmbiguousCurveWarning")
a, r, t, theta, y = var("a r t theta y")


def rows(A):
    return "; ".join(map(str, A))


@pytest.mark.parametrize(
    "given, options, expected",
    [
        ("r(θ) = 2/θ", {}, "y = 2"),
        ("r*theta = a", {}, "y = a"),
        (r == 1 / theta, {}, "y = 1"),
        ("theta = 1/r", {}, "y = 1"),
        ("r = exp(theta)", {}, ""),
        ("r = 1/theta", {"variables": "theta,r"}, "r = 0; theta = 0"),
        ("rho = 1/phi", {"polar": True}, "y = 1"),
        ("1/t", {"polar": True}, "y = 1"),
        ("r = 2a tan(theta) sin(theta)", {}, "x = 2*a"),
        ("r^2 cos(2theta) = a^2", {}, "y = -x; y = x"),
        ([a * cos(t) / t, a * sin(t) / t], {}, "y = a"),
        ("y^2 = 4ax", {}, "x = 1/4/a*y^2"),
        ("a(x + a)(x^2 + y^2) = bx^2", {"real": True}, "x = -a"),
        ("y = ex + 1/x", {"constants": "e"}, "y = e*x; x = 0"),
        ("y = rate*x + 1/x", {}, "y = rate*x; x = 0"),
        (r"$y=\frac{x^2+1}{x-1}$", {}, "y = x + 1; x = 1"),
        (r"y=\dfrac{\sqrt{x^2+1}}{\left|x\right|-1}\cdot 2", {}, "y = 2; x = -1; x = 1"),
        (
            r"\frac{\sin^2 x}{x} + \ln 2 + \operatorname{sgn}\left(x\right)",
            {},
            "y = log(2) - 1; y = log(2) + 1",
        ),
        (r"xy - \alpha x + a_{1} y = 1", {}, "y = alpha; x = -a1"),
        (r"y=\frac{1}{x^2-1}\left\{x>0\right\}", {}, "y = 0; x = 1"),
        (r"\begin{cases} x = \frac{1}{t} \\ y = \frac{t}{t+1} \end{cases}", {}, "y = 0; x = -1"),
        ("Sqrt[x^2 + 1] + E^(-x) + Log[2, 8]", {}, "y = x + 3"),
        ("x^(1/3) + y^(1/3) + x*y = 0", {}, "y = 0; x = 0"),
        ("sqrt(x^2 + y^2) + sqrt((x - 1)^2 + y^2) = 2*x*y", {}, "y = -1; y = 1; x = -1; x = 1"),
        ("sqrt(x^2 + y^2) + sqrt((x - 1)^2 + y^2) = -x^2*y^2", {}, ""),
        ("sqrt(x^2 + y^2) = x + 1", {}, "x = 1/2*y^2"),
        ("abs(x) + abs(y) = 1", {}, ""),
        ("e^x + e^y = 1", {}, "y = 0; x = 0"),
        ("x*e^y = x", {}, "y = 0; x = 0"),
        ("y^2 = exp(x) + 1", {}, "y = -1; y = 1"),
        ("y + log(y) = 1/x", {}, "y = e^(-lambert_w(1)); x = 0"),
    ],
)
def test_reading(given, options, expected):
    A = asymptotes(given, **options)
    assert A.is_complete() and rows(A) == expected


def test_a_name_in_variables_is_no_product():
    assert rows(asymptotes("y = rt", variables="rt,y")) == "y = rt"


def test_the_command_line_names_the_other_reading_by_its_flag(capsys):
    assert main(["r = 1/t"]) == 0
    assert "--variables t,r\n" in (err := capsys.readouterr().err) and err.count("\n") == 1


@pytest.mark.parametrize(
    "text, message",
    [
        ("y = f(x)", "unknown function"),
        ("y = sinc(x)", "unknown function"),
        ("x = asec(t), y = btan(t)", "may be a product"),
        ("y = \frac{1}{x}", "backslash"),
        (r"y = \int x", "not known"),
        (r"y = \frac{1}{x", "closing"),
        (r"y = \input{/etc/passwd}", "not known"),
        ("exp(x^2 + y^2) = x*y + y^3", "cannot be solved"),
        (r"\frac{1}{" * 500 + "x" + "}" * 500, "nesting"),
    ],
)
def test_refusal(text, message):
    with pytest.raises(ValueError, match=message):
        asymptotes(text)


def test_our_latex_reads_back():
    curves = (
        "x^3 + y^3 = 3*x*y + 1",
        "(s^3 + s, s^2 + 1/s)",
        "x*y = 1, z = x^2",
        "x + atan(x)",
        "y^3 = 2*x^3 + x^2",
        "y^2 = x^3 + 1",
        "x*log(e + 1/x)",
        "x^2 - a*y^2 + b*y = 1",
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for asymptote in (u for curve in curves for u in asymptotes(curve)):
            assert list(asymptotes(latex(asymptote))) == [asymptote]


def test_curves_of_sage():
    assert rows(EllipticCurve([0, 0, 0, 1, 1]).asymptotes()) == "y^2 = x^3"
    assert rows(HyperellipticCurve(QQ["x"]("x^6 + x + 1")).asymptotes()) == "y = -x^3; y = x^3"
    assert rows(Conic(QQ, [1, -4, 3]).asymptotes()) == "y = -1/2*x; y = 1/2*x"
    assert (
        rows(Curve(ProjectiveSpace(QQ, 2, "x,y,z").coordinate_ring()("x*y - z^2")).asymptotes())
        == "y = 0; x = 0"
    )


def test_a_greek_name():
    letter = var("θ")
    assert approaches(letter * y - 1, letter * y - 2) and len(asymptotes(letter * y - 1).plot()) > 2
    assert str(ParametricCurve((letter, 1 / letter))) == "Parametric curve (θ, 1/θ)"

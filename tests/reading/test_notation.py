"""A text is read as its author meant it, or the other likely reading is named."""

import json
from pathlib import Path

import pytest
from sage.all import QQ, Curve, assuming, dumps, latex, loads, var

from sage_gasym import AmbiguousCurveWarning, ParametricCurve, Refusal, asymptotes, sketch
from sage_gasym.reading.interpretation import read_curve

pytestmark = pytest.mark.filterwarnings("error::sage_gasym.AmbiguousCurveWarning")
CASES = json.loads(Path(__file__).with_name("notation_cases.json").read_text("utf-8"))
a, x = var("a x")


def answer(text, **options):
    A = asymptotes(text, real=True, **options)
    return sorted(str(line) for line in (A.sequences() or A)), A.is_complete()


def as_read(text, **options):
    return read_curve(text, **options).typed.text.plain


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["typed"])
def test_collected_case(case):
    try:
        ours = answer(case["typed"], **case.get("options", {}))
    except (AmbiguousCurveWarning, Refusal):
        assert case.get("ambiguous")
    else:
        assert ours == answer(case["clean"])


@pytest.mark.parametrize(
    "text, expected",
    [
        ("y = xtgx + 2ctg x", "y = x*tan(x) + 2*cot(x)"),
        ("y = a ch(x/a) + sh^2 x", "y = a*cosh(x/a) + sinh(x)^2"),
        ("y = achx - bsinx", "y = a*cosh(x) - b*sin(x)"),
        ("y = Asin(x) + asin(x)", "y = A*sin(x) + arcsin(x)"),
        ("y = e^{x} + {x}^{2}", "y = e^x + x^2"),
        ("y = sqrt{x} + sin{x} + 1/{x + 1}", "y = sqrt(x) + sin(x) + 1/(x + 1)"),
        (r"y = \frac{1}{x} + {x}", "y = 1/x + x"),
        ("r = 1/theta, [1, 2]", "r = 1/theta, 1 <= theta and theta <= 2"),
        (r"y = \frac{v^{2}_{0}}{x} + {a}_{2}x + b _1", "y = v0^2/x + a2*x + b1"),
        (r"y = \log^{2}_{3} x", "y = log(x, 3)^2"),
        (r"y = 1/x, x \in \mathbb{R} \setminus [-1, 1)", "y = 1/x, -1 > x or x >= 1"),
        (r"y = 1/x, x \in \mathbb{R} \setminus (-1, 1)", "y = 1/x, -1 >= x or x >= 1"),
        (r"y = 1/x, x \in \mathbb{R} \setminus \{-1, 1\}", "y = 1/x, x != -1 and x != 1"),
        (r"y = 1/x, x \not= 1", "y = 1/x, x != 1"),
        ("y = ch + x", "y = c*h + x"),
        ("y = arc tg x + argsh x + arcth x", "y = arctan(x) + arcsinh(x) + arccoth(x)"),
        ("y = lnlnx + sinxcosx", "y = log(log(x)) + sin(x)*cos(x)"),
        ("y = Sinx + SQRT(x) + Pi", "y = sin(x) + sqrt(x) + pi"),
        ("r = atheta + costheta", "r = a*theta + cos(theta)"),
        ("y = length*x + width", "y = length*x + width"),
        ("y = sin⁻¹x + ctg^-1(x)", "y = arcsin(x) + arcctg(x)"),
        ("y = log₂x + log[3](x) + log_0.5(x)", "y = log(x, 2) + log(x, 3) + log(x, 0.5)"),
        ("f := x -> surd(x, 3) + GAMMA(x)", "real_nth_root(x, 3) + gamma(x)"),
        ("f[x_] := ArcTan[x] + Log[2, Log[x]] + Log[x]", "arctan(x) + log(log(x), 2) + log(x)"),
        ("Log[x] + Max[x, 1]", "log(x) + max(x, 1)"),
        ("f: R → R, f(x) = root(x, 3), x in R", "x^(1/3)"),
        (r"y = 1/x, x \in \mathbb{R}_+^{*}", "y = 1/x, x >= 0 and x != 0"),
        (r"\left\{ x = t, y = a/t, t > 0 \right.", "x = t, y = a/t, t > 0"),
        (
            r"\begin{cases} 1/x & \text{если } x<0 \\ x & \text{иначе} \end{cases}",
            "cases(1/x, x < 0, x, otherwise)",
        ),
        ("Eq(y, Max(x, 1/x))", "y = max(x, 1/x)"),
        ("x |--> x.^2./(x - 1)", "x^2/(x - 1)"),
        ("(C): y = f(x) = x.ln x.", "y = x*log(x)"),
        ("y = e⁻ˣ + e¹ᐟˣ + 2½", "y = e^(-x) + e^(1/x) + (2 + 1/2)"),
        ("y = ||x| - 1| + |x - 2|x||", "y = abs(abs(x) - 1) + abs(x - 2*abs(x))"),
        ("y = |x| + 2|x - 1|", "y = abs(x) + 2*abs(x - 1)"),
        (r"y = \alpha(x + 1) + \operatorname{arc\,tg} x", "y = alpha*(x + 1) + arctan(x)"),
        (r"y = \log_2^2 x + \sin\frac{1}{x}\cos x", "y = log(x, 2)^2 + sin(1/x)*cos(x)"),
        ("F(x, y) = xy - 1 = 0", "x*y - 1 = 0"),
        ("x = t and y = 1/t for t > 0", "x = t, y = 1/t, t > 0"),
        ("y = 1/x (x > 0)", "y = 1/x, x > 0"),
        ("y = 1/x, x ∈ ]0; +∞[", "y = 1/x, 0 < x and x < oo"),
        ("y = tan x on [0, pi]", "y = tan(x), 0 <= x and x <= pi"),
        ("y = tan x, [0, pi)", "y = tan(x), 0 <= x and x < pi"),
        ("y = 1/x, x ∈ ℝ \\ {0}", "y = 1/x, x != 0"),
        ("y = 1/(x² - 1), x ≠ ±1", "y = 1/(x^2 - 1), x != 1 and x != -1"),
        ("у = 1/х при х < 0 или х > 1", "y = 1/x, x < 0 or x > 1"),
        (r"y = \frac1x \quad x \in \left]0, 1\right]", "y = 1/x, 0 < x and x <= 1"),
        (
            r"y = 1/x, x \in (-\infty, 0) \cup [1, 2[",
            "y = 1/x, -oo < x and x < 0 or 1 <= x and x < 2",
        ),
        (r"\begin{cases} 1/x & x \neq 2 \\ 0 & x = 2 \end{cases}", "cases(1/x, x != 2, 0, x = 2)"),
        (
            r"f(x) = \begin{cases} 1/x & \text{si } x<0 \text{ ou } x>1 \\ x & \text{sinon} \end{cases}",
            "cases(1/x, x < 0 or x > 1, x, otherwise)",
        ),
        (
            r"\left\{\begin{array}{ll} 1/x, & \mbox{if} & x>0, x\ne 2 \\ x \text{ for } x \le 0 \end{array}\right.",
            "cases(1/x, x > 0 and x != 2, x, x <= 0)",
        ),
        (r"\begin{cases} x = t \\ y = 1/t & t > 0 \end{cases}", "x = t, y = 1/t, t > 0"),
        (r"\begin{aligned} x &= t \\ y &= 1/t \end{aligned}", "x = t, y = 1/t"),
        (
            "Piecewise((1/x, (x > 0) & (x < 1)), (x, True))",
            "cases(1/x, x > 0 and x < 1, x, otherwise)",
        ),
    ],
)
def test_what_was_read(text, expected):
    assert as_read(text) == expected


@pytest.mark.parametrize(
    "text, expected",
    [
        ("y = 1/x, x > 0 and x != 1", ["x = 0", "y = 0"]),
        ("y = 1/(x - 2), x < 1", ["y = 0"]),
        ("y = 1/x + exp(x), y > 5", ["x = 0"]),
        ("x = 1/t, y = t/(t + 1), -1/2 < t < 5", ["y = 0"]),
        ("x = 1/t, y = t/(t + 1), -2 < x < -1/2", ["x = -1"]),
        ("x^2 - y^2 = 1, x > 0, y > 0", ["y = x"]),
        ("x*(y - 1) = 0, x > 0", ["y = 1"]),
        ("x*(y - 1) = 0, x >= 0", ["x = 0", "y = 1"]),
        ("x^3 + y^3 = 3xy, x > 0", ["y = -x - 1"]),
        ("x^3 + y^3 = 3xy, x > 0, y > 0", []),
        ("x*y = 1, z = x, x > 1", ["y = 0, z = x"]),
        ("r = 1/theta, theta > 1", []),
        ("(r, θ) = (1/t, t)", ["y = 1"]),
        ("r(t) = 2/t, phi(t) = t", ["y = 2"]),
        ("θ = π/4", ["y = x"]),
        ("ρ cos φ = 2", ["x = 2"]),
        ("y = tx, x = 1/(t - 2)", ["y = 2*x + 1"]),
    ],
)
def test_what_stands_around_a_formula(text, expected):
    assert answer(text) == (expected, True)


def test_a_domain_cuts_a_polynomial_equation():
    assert answer("x^3 + y^3 = 3xy", domain=(0, "oo")) == (["y = -x - 1"], True)
    assert answer("x^3 + y^3 = 3xy", domain=(-1, 1)) == ([], True)
    with pytest.raises(Refusal) as caught:
        asymptotes("x^3 + y^3 = 3axy", domain=(0, 1))
    assert "polynomial" not in str(caught.value)


@pytest.mark.parametrize(
    "text, read, other",
    [
        ("y = 2e-3/x", "y = 2e-3/x", "2*e - 3"),
        (r"y = 2\frac12 x", "y = (2 + 1/2)*x", "2*(1/2)"),
        ("y = √3x", "y = sqrt(3)*x", "sqrt(3*"),
        ("y = E/x", "y = E/x", "Euler"),
        ("y = 1/(1 + x2)", "y = 1/(1 + x^2)", "x_2"),
        ("y = |2|x| - 1|", "y = abs(2*abs(x) - 1)", "side by side"),
        (r"y = \tan\frac12 x", "y = tan(1/2*x)", "tan(1/2)*"),
        (r"y = \sec^22x", "y = sec(2*x)^2", "^22"),
        ("y = gd x", "y = g*d*x", "function"),
        (r"y = x + \text{const}", "y = x + const", "leave it out"),
        ("y = arctg 1/x", "y = arctan(1/x)", "(1)/"),
        ("y = e^1/x", "y = e^(1/x)", "(1)/"),
        ("y = ln x (x - 1)", "y = log(x)*(x - 1)", "log(x*"),
        ("y = x^-1/2", "y = x^(-1/2)", "(-1)/"),
        ("y = {x}/x", "y = frac(x)/x", "(x)"),
        (r"y = \left\{x\right\}", "y = frac(x)", "(x)"),
        ("y = [x]/x", "y = floor(x)/x", "(x)"),
        (r"y = \gamma(x + 1)", "y = gamma*(x + 1)", "gamma function"),
    ],
)
def test_the_likelier_reading_is_taken_and_the_other_named(text, read, other):
    with pytest.warns(AmbiguousCurveWarning) as caught:
        assert as_read(text) == read
    (warning,) = caught
    assert other in str(warning.message) and warning.filename == __file__


def test_what_is_declared_is_not_doubted():
    assert as_read("y = tg x", constants="t,g") == "y = t*g*x"
    assert as_read("y = E^x + x2", constants="E,x2") == "y = E^x + x2"
    assert as_read("x = t, y = tg t", parameter="t") == "x = t, y = tan(t)"
    assert answer("rho = 1/phi", variables="phi,rho") == (["phi = 0", "rho = 0"], True)
    with assuming(a > 0):
        assert as_read("y^2 = 4ax, a > 0") == "y^2 = 4*a*x, a > 0"


@pytest.mark.parametrize(
    "text, message",
    [
        (r"y = \operatorname{versin} x", "unknown function"),
        (r"y = 1/x \text{ is a hyperbola}", "cannot read the words"),
        ("y = 1{,}000/x", "thousands"),
        ("y = W(x)", "unknown function"),
        ("y = ln^-1 x", "ambiguous"),
        ("y = |x", "do not pair"),
        ("y > 1/x", "not inequalities"),
        ("y = 1/x > 0", "not inequalities"),
        ("y = 1/x if x < 0, y = x if x > 0", "cases"),
        ("y = 1/x, x < 0, x > 1", "no arc"),
        ("y = 1/x, t > 0", "not in the formulas"),
        ("y = 1/x, x ∈ N", "interval"),
    ],
)
def test_refusal(text, message):
    with pytest.raises(Refusal, match=message):
        asymptotes(text)


def test_a_parametric_curve_takes_conditions_and_warns():
    assert len(ParametricCurve("(t, 1/(t - 2)), t < 1").asymptotes()) == 1
    with pytest.warns(AmbiguousCurveWarning, match="sqrt"):
        ParametricCurve("(√3t, 1/t)")


def test_the_chart_of_a_projective_closure():
    closure = Curve(QQ["x,y"]("x*y - 1")).projective_closure()
    with pytest.warns(AmbiguousCurveWarning, match="x2 was set to 1.*affine_patch"):
        asymptotes(closure)
    assert len(asymptotes(closure, variables="x0,x1")) == 1
    assert asymptotes(closure.affine_patch(0)) == asymptotes("x*y = 1")


def test_a_chart_that_loses_a_component():
    with pytest.warns(AmbiguousCurveWarning, match="loses the component z = 0"):
        read_curve(Curve(QQ["x, y, z"]("z*(y*z - x^2)")))


@pytest.mark.parametrize(
    "text",
    [
        r"y = x, x \not> 0",
        r"y = x, x \not\in [0, 1]",
        r"y = x, x \in \{1, 2\}",
        r"y = \frac{1}{x}_2",
    ],
)
def test_what_is_not_understood_is_not_read_as_something_else(text):
    with pytest.raises(Refusal):
        read_curve(text)


@pytest.mark.parametrize(
    "text", ["y = 1/x, ln x > 1 or x < 0", "cases(1, ln x > 1, 1/x, otherwise)"]
)
def test_a_relation_with_no_value_does_not_hold(text):
    assert {"x = 0", "y = 0"} <= {*answer(text)[0]}
    assert -1 in sketch(text).domain()


def test_the_denominators_are_kept_as_typed():
    for given in "y = (x - 1)(x + 1)/(x - 1)", (x**2 - 1) / (x - 1):
        curve = read_curve(given)
        for copy in curve, loads(dumps(curve))._opened():
            assert [*map(str, copy.typed.denominators)] == ["x - 1"]


@pytest.mark.parametrize(
    "given, options, shown",
    [
        ("y = (x - 1)(x + 1)/(x - 1)", {}, "y = (x - 1)*(x + 1)/(x - 1)"),
        ("y = (x - 1)(x + 1)/(x - 1)", {"radius": 3}, "y = (x - 1)*(x + 1)/(x - 1)"),
        ("y = x tg x/x", {"real": True}, "y = x*tan(x)/x"),
        ("y = ax²/x + 1/x", {}, "y = a*x^2/x + 1/x"),
        ((x**2 - 1) / (x - 1), {}, "(x^2 - 1)/(x - 1)"),
        (QQ["x,y"]("(x*y - 1)^2"), {}, "x^2*y^2 - 2*x*y + 1"),
    ],
)
def test_the_explanation_starts_with_what_was_typed(given, options, shown):
    A = asymptotes(given, **options)
    for explanation in A.explain(), loads(dumps(A)).explain(), loads(dumps(A.explain())):
        assert str(explanation).splitlines()[0] == f"The input was read as {shown}."
        assert "The input was read as" in latex(explanation)

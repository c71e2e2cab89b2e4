"""By default and with no warning, a text gives the answer for the curve that its author meant."""

import json
from pathlib import Path

import pytest
import sympy
from sage.all import QQ, I, conjugate, dumps, imag, loads, real, var

from sage_gasym import Refusal, asymptotes, sketch
from sage_gasym.reading.formulas import Formulas
from sage_gasym.reading.interpretation import read_curve, read_statement
from sage_gasym.reading.options import Options

pytestmark = pytest.mark.filterwarnings("error::sage_gasym.AmbiguousCurveWarning")
CASES = json.loads(Path(__file__).with_name("meant_cases.json").read_text("utf-8"))
x, y = var("x y")
X = sympy.Symbol("x")


def answer(given, **options):
    A = asymptotes(given, real=True, **options)
    return sorted(map(str, A.sequences() or A)), A.is_complete()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["typed"])
def test_collected_case(case):
    assert answer(case["typed"]) == answer(case["clean"], **case.get("clean_options", {}))


PIECES = "y = cases(1/x, x > 0, x, x < 0)"
LAYOUT = [
    *(
        (rf"y = \begin{{{name}}} 1/x & x > 0 {end} x & x < 0 \end{{{name}}}", PIECES)
        for name in ("cases", "dcases")
        for end in (
            r"\\[4pt]",
            r"\\*[-.5ex]",
            r"\\ [2\jot]",
            r"\\[1em plus 2pt]",
            r"\\ \noalign{\vskip 2pt}",
        )
    ),
    (
        r"y = \left\{\begin{array}[t]{@{}l@{\quad}l} 1/x & x > 0 \\ x & x < 0 \end{array}\right.",
        PIECES,
    ),
    (r"y = \left\{\begin{aligned} &1/x, && x > 0 \\ &x, && x < 0 \end{aligned}\right.", PIECES),
    (r"y = \left\{\begin{matrix} 1/x & x > 0 \\ x & x < 0 \end{matrix}\right.", PIECES),
    *(
        (
            rf"\begin{{{name}}}{more} y &= 3x \label{{eq:1}} \\ &\quad - 1/x \tag{{2}} \end{{{name}}}",
            "y = 3x - 1/x",
        )
        for name, more in [
            *((name, "") for name in "align align* flalign split multline gather eqnarray".split()),
            *((name, "{2}") for name in "alignat alignat* alignedat xalignat".split()),
            *((name, "[t]") for name in "aligned gathered multlined".split()),
            ("alignedat", "[b]{1}"),
        ]
    ),
    *(
        (rf"y = 2{space} x {space} + 1/x, x > 0", "y = 2x + 1/x, x > 0")
        for space in r"\thinspace \negmedspace \> \mspace{3mu} \hspace*{1cm} \kern2pt \mkern-3mu \phantom{-1} \vphantom{\frac{1}{2}} \mathstrut \qquad".split()
    ),
    (r"y = 1/x \hspace{1cm} x > 0", "y = 1/x, x > 0"),
    (r"\begin{equation}\begin{split} y ={}& x \\ &+ 1/x \end{split}\end{equation}", "y = x + 1/x"),
    (r"\begin{multline} x^3 + y^3 \\ \shoveleft{- 3xy} \\ = 0 \end{multline}", "x^3 + y^3 = 3xy"),
    (r"\begin{align} x &= t & y &= 1/t & t &> 0 \end{align}", "(t, 1/t), t > 0"),
    (r"\begin{alignat}{2} x^2 &- y^2 &&= 1 \end{alignat}", "x^2 - y^2 = 1"),
    (r"\gamma(t) = \begin{pmatrix} t \\[2pt] -1/t \end{pmatrix}", "(t, -1/t)"),
    (r"\boxed{y = \smash[b]{\cfrac[l]{1}{x}}} \qquad (2.1)", "y = 1/x"),
    (r"y = x \quad\text{or}\quad y = \mp 1/x", "y = x or y = -1/x or y = 1/x"),
]


@pytest.mark.parametrize(
    "typed, clean",
    [
        *LAYOUT,
        (
            "Piecewise((1, Eq(x, 0) | (x > 1)), (x, Ne(x, -1) & (x < 0)))",
            "cases(1, x = 0 or x > 1, x, x != -1 and x < 0)",
        ),
        (
            "Piecewise((1, ((x > 0) & (x < 1)) | (x > 2)), (x, True))",
            "cases(1, x > 0 and x < 1 or x > 2, x, otherwise)",
        ),
        ("y = |x| |x - 1|, (x < 0) | (x > 1)", "y = abs(x)*abs(x - 1), x < 0 or x > 1"),
        ("Rational(1, 3)*x + S(1)/2 + Mod(x, 2)", "x/3 + 1/2 + x - 2*floor(x/2)"),
        ("E**x/(E**x - E)", "exp(x)/(exp(x) - e)"),
        ("y = PI*x + GoldenRatio", "y = pi*x + (1 + sqrt(5))/2"),
        ("f(x) = xE(1/x) + E(x + 1/2)", "x*floor(1/x) + floor(x + 1/2)"),
        ("E(x) = 1/x", "1/x"),
        ("f(x) = 1/x sur ]0,5 ; 2]", "1/x, 0.5 < x <= 2"),
        ("f(x) = ln(1,5x) + |x - 0,5|/(x + 2,25)", "ln(1.5x) + abs(x - 0.5)/(x + 2.25)"),
        (r"y = \frac{0,5}{x} + \sqrt{x + 1,5}", "y = 0.5/x + sqrt(x + 1.5)"),
        (
            "y = max(x + 1,2) + log(x + 1,2), x in (1,5)",
            "y = max(x + 1, 2) + log(x + 1, 2), 1 < x < 5",
        ),
        ("(t + 1,2t)", "(t + 1, 2t)"),
        ("y = 2e+1/x + (x + 1).2", "y = 2*e + 1/x + 2*(x + 1)"),
        ("y = a x + b where a = 2 and b = 3a", "y = 2x + 6"),
        ("f(x) = a/x, x > 0, a = 0.5", "1/(2x), x > 0"),
        ("(a cos t, b sin t), a = 2, b = 1", "(2cos t, sin t)"),
        ("y = a x or y = 1/x, a = 2", "y = 2x or y = 1/x"),
        ("y = x or y = -x, x > 0", "y = x, x > 0 or y = -x, x > 0"),
        ("(y = x, x > 0) or (y = 0, x < 0)", "y = x, x > 0 or y = 0, x < 0"),
        ("y = a/x + b, a, b > 0", "y = a/x + b"),
        ("y = 1/u, u = v^2 - 1, v = a x, a = 2", "y = 1/(4x^2 - 1)"),
        ("x = r cos(theta), y = r sin(theta), r = 1/theta", "(cos(theta)/theta, sin(theta)/theta)"),
        ("y = x, sqrt(x)^2 > -1", "y = x, x + 1 > 0, x >= 0"),
        ("abs(1/(1 + I*x)^2)", "1/(1 + x^2)"),
        ("Re(1/(x + I*y)) = 1", "x/(x^2 + y^2) = 1"),
        (r"(x + iy)\overline{(x + iy)} = 1", "x^2 + y^2 = 1"),
        ("Im(exp((1 + I)*x))", "exp(x)*sin(x)"),
        (abs(x + I * y - 1) == 2, "sqrt(x^2 - 2x + y^2 + 1) = 2"),
        (real((x + I * y) ** 2) == imag(x + I * y), "x^2 - y^2 = y"),
        (conjugate(x + I * y) * (x + I * y) == 1, "x^2 + y^2 = 1"),
        (sympy.Abs(1 + sympy.I * X), "sqrt(1 + x^2)"),
    ],
    ids=str,
)
def test_the_same_is_said(typed, clean):
    def said(given):
        clauses = read_statement(given, Options()).clauses
        return sorted(
            str((c.formulas, [sorted(map(str, a)) for a in c.alternatives])) for c in clauses
        )

    assert said(typed) == said(clean)


@pytest.mark.parametrize(
    "given, options, expected",
    [
        ("20*log10(abs(1/(1 + I*10^x)))", {}, ["y = -20*x", "y = 0"]),
        ("y = ±(b/a) sqrt(x^2 - a^2), a = 2, b = 1", {}, ["y = -1/2*x", "y = 1/2*x"]),
        ("y = ±sqrt(x^2 - a), a > 0", {}, ["y = -x", "y = x"]),
        ("y = log(x) or y = 1/(x + 1)", {}, ["x = -1", "x = 0", "y = 0"]),
        ("y = exp(x) or x = 1", {}, ["x = 1", "y = 0"]),
        ("y = a/x or x = 1", {}, ["x = 0", "x = 1", "y = 0"]),
        ("(±cosh(t), sinh(t))", {}, ["y = -x", "y = x"]),
        ("(1/x^2, x) or y = 1", {}, ["x = 0", "y = 0", "y = 1"]),
        ("r = 1/theta, x < 0", {}, ["y = 1"]),
        ([x * y == 1, x > 1], {}, ["y = 0"]),
        ("1/x", {"domain": sympy.Interval(1, sympy.oo)}, ["y = 0"]),
    ],
    ids=str,
)
def test_answer(given, options, expected):
    assert answer(given, **options) == (expected, True)


@pytest.mark.parametrize("condition", ["a > 0", "a >= pi", "|a - 2| < 1", "0 < a < 1"])
def test_a_condition_on_a_constant_chooses_among_the_cases(condition):
    A = asymptotes(f"x^2 - a y^2 = 1, {condition}", real=True)
    for B in A, loads(dumps(A)):
        assert [str(case.conditions()) for case in B.cases()] == ["(a > 0,)"] and len(B) == 2
    assert "other values" not in str(A)
    assert len(asymptotes(f"y = exp(a x) + x, {condition}", real=True).cases()) == 1


def test_a_condition_has_no_value_where_a_part_has_none():
    assert 0 not in (domain := sketch("y = x, x/x > 0").domain()) and -1 in domain


@pytest.mark.parametrize(
    "given, value",
    [("Heaviside(x)", QQ(1) / 2), ("Heaviside(x, 0)", 0), (sympy.Heaviside(X), QQ(1) / 2)],
)
def test_heaviside_keeps_its_value_at_zero(given, value):
    (f,) = Formulas([given]).items
    assert [f(x=u) for u in (-1, 0, 1)] == [0, value, 1]


@pytest.mark.parametrize(
    "text, message",
    [
        ("abs(gamma(1 + I*x))", "real and imaginary parts"),
        ("Im(sqrt(x))", "real and imaginary parts"),
        ("Re(z) = 2, z = x + I*y", "complex"),
        ("y = a x, a = 1, a = 2", "one value"),
        ("y = a x, a = -1, a > 0", "do not meet"),
        ("y = x/a, a = 0", "no value"),
        ("y = 1/x, a = 3", "not in the formulas"),
        ("y = ±x ± 1", "go together"),
        ("y = a exp(x) or y = log(x)", "union"),
        ("y = E(1 - e^(-t))", r"floor\(.*E\*\("),
        ("y = 1/(x + 1,000)", "thousands"),
        ("y = tg x/2", r"tan\(x\)/.* or tan\(x/"),
        ("y = x^-3/2", r"\^\(-3/2\) or \^\(-3\)/2"),
        ("y = ln x(x - 1)", "ambiguous"),
        (r"y = \ln (x - 1)^2", "ambiguous"),
        ("y = x*{1/x}", "frac"),
        ("y = x[1/x]", "floor"),
        ("y = 1/(ex - 1)", r"e\*x or e\^x"),
        ("y = 0.(3)x", "repeats"),
        ("y = versin x", "unknown function"),
    ],
)
def test_refusal(text, message):
    with pytest.raises(Refusal, match=message):
        read_curve(text)

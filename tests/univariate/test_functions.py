"""Curves that are not rational. Each real asymptote is confirmed by evaluating the curve far out."""

import mpmath
import pytest
from checks import number, numerical
from sage.all import QQ, SR, ComplexField, cos, exp, gamma, log, oo, pi, sin, sqrt, tan, var
from sage.all import TestSuite as Suite

from sage_gasym import ParametricCurve, asymptotes, infinity_branches
from sage_gasym.coefficients.symbolic.radicals import principal_power

s = var("s")
C = ComplexField(1000)
W = sqrt(s + 1) + 2
EXAMPLE_4 = (sqrt(s) + 1) / (sqrt(s) * sin(s)), (s**2 + s + 5) / sin(s)
EXAMPLE_5 = (cos(s) - 1) / (s ** QQ("3/2") * sin(s)), sin(pi * s) / (sqrt(s) * sin(s))
EXAMPLE_6 = (
    W ** QQ("1/4") / (s * (1 + W ** QQ("3/4"))),
    sqrt(W) / (1 + W ** QQ("3/4")),
    (s + 3) / sin(s),
)

# A curve, its real asymptotes, and the ends that have none.
CURVES = [
    ("sqrt(x^2+1)", "y = -x; y = x", ""),
    ("x + atan(x)", "y = x - 1/2*pi; y = x + 1/2*pi", ""),
    ("x*exp(1/x)", "y = x + 1; x = 0", ""),
    ("log(x)", "x = 0", "+Infinity"),
    ("exp(x)", "y = 0", "+Infinity"),
    ("x + sin(x)/x", "y = x", ""),
    ("x + sin(x)", "", "+Infinity -Infinity"),
    (
        "(1/s, -exp(-2*s)/s - exp(-s)/s^5)",
        "x = 0; y = -x^5 + x^4 - 1/2*x^3 + 1/6*x^2 - 25/24*x + 241/120",
        "",
    ),
    ("(cos(s)/s, sin(s)/s)", "y = 1", ""),
    ("(2*exp(-s) + 3*exp(2*s), 5*exp(-s) + 2*exp(2*s))", "y = 2/3*x; y = 5/2*x", ""),
    ("x^2*exp(1/x)", "x = 0; y = x^2 + x + 1/2", ""),
    ("abs(x)", "y = -x; y = x", ""),
    ("x^2/abs(x - 1)", "y = -x - 1; y = x + 1; x = 1", ""),
    ("x/sqrt(x^2 + 1)", "y = -1; y = 1", ""),
    ("sqrt(x^2 + 2*x) - x", "y = -2*x - 1; y = 1", ""),
    ("sqrt(x^3/(x - 1))", "y = -x - 1/2; y = x + 1/2; x = 1", ""),
    ("sqrt(x^4 + x^3)", "y = x^2 + 1/2*x - 1/8", ""),
    ("1/sqrt(1 - x^2)", "x = -1; x = 1", ""),
    ("sqrt(1 - x^2)", "", ""),
    ("cbrt(x^3 - x^2)", "y = x - 1/3", ""),
    ("log(1 + exp(x))", "y = 0; y = x", ""),
    ("log(cosh(x))", "y = -x - log(2); y = x - log(2)", ""),
    ("log(x)/x", "y = 0; x = 0", ""),
    ("1/log(x)", "y = 0; x = 1", ""),
    ("x*log(x)", "", "+Infinity"),
    ("x*log(e + 1/x)", "y = x + e^(-1); x = -e^(-1)", ""),
    ("log((x + 1)/(x - 1))", "y = 0; x = -1; x = 1", ""),
    ("log(abs(x^2 - 1))", "x = -1; x = 1", "+Infinity -Infinity"),
    ("(1 + 1/x)^x", "y = e; x = -1", ""),
    ("x^(1/x)", "y = 1", ""),
    ("exp(-x^2)", "y = 0", ""),
    ("exp(x)/(x - 50)", "y = 0; x = 50", "+Infinity"),
    ("exp(-x)*sin(x)", "y = 0", "-Infinity"),
    ("1/(1 + exp(-x))", "y = 0; y = 1", ""),
    ("x/(exp(x) - 1)", "y = -x; y = 0", ""),
    ("1/(exp(x) - 2)", "y = -1/2; y = 0; x = log(2)", ""),
    ("tanh(x)", "y = -1; y = 1", ""),
    ("atanh(x)", "x = -1; x = 1", ""),
    ("x*atan(x)", "y = -1/2*pi*x - 1; y = 1/2*pi*x - 1", ""),
    ("x*acos(1/x)", "y = 1/2*pi*x - 1", ""),
    ("x*sin(1/x)", "y = 1", ""),
    ("x*sin(x)", "", "+Infinity -Infinity"),
    ("x^3 + sin(x)", "y = x^3", ""),
    ("abs(sin(x))/x", "y = 0", ""),
    ("erf(x)", "y = -1; y = 1", ""),
    ("1/(x - cos(x))", "y = 0; x = 0.7390851332?", ""),
    ("1/(x - sin(x))", "y = 0; x = 0", ""),
    ("pi/x", "y = 0; x = 0", ""),
    ("(cosh(s), sinh(s))", "y = -x; y = x", ""),
    ("(s*cos(s), s*sin(s))", "", "+Infinity -Infinity"),
    ("(2^s, 3^s)", "", "+Infinity"),
    ("(exp(s), exp(2*s) + 1, 1/s)", "x = 1, y = 2; y = x^2 + 1, z = 0", ""),
    ("(log(s), log(s + 1))", "y = 0; y = x", ""),
]


def gap(curve, asymptote, value):
    """Return the distance from a point of the curve to the asymptote, by mpmath."""
    import sympy

    with mpmath.workdps(300):
        symbol = next(v for f in curve for v in f.variables())._sympy_()
        functions = [sympy.lambdify(symbol, f._sympy_(), "mpmath") for f in curve]
        point = [mpmath.mpc(f(mpmath.mpf(str(value)))) for f in functions]
        if max(map(abs, point)) > 1e280:
            return mpmath.inf
        polynomials = [
            [mpmath.mpc(str(c.real()), str(c.imag())) for c in reversed(numerical(p, C).list())]
            or [0]
            for p in asymptote.parametrization()
        ]
        k = max(range(len(point)), key=lambda i: len(polynomials[i]))
        equation = [*polynomials[k][:-1], polynomials[k][-1] - point[k]]
        roots = [
            mpmath.mpc(str(z.real()), str(z.imag()))
            for z in C["t"]([C(str(c.real), str(c.imag)) for c in reversed(equation)]).roots(
                multiplicities=False
            )
        ]
        return min(
            max(abs(mpmath.polyval(p, t) - z) for p, z in zip(polynomials, point, strict=True))
            for t in roots
        )


def assert_confirmed(curve, A):
    for branch in A.real().branches():
        value = branch.parameter()
        if value in (oo, -oo):
            # Exponentials need a modest value, and logarithms a huge one.
            steep = any(name in str(curve) for name in ("e^s", "e^(2*s)", "e^(-s)", "cosh(s)"))
            values = [C(1 if value == oo else -1).real() * (150 if steep else 10**90)]
        else:
            centre = number(SR(value), C).real()
            values = [
                centre + sign * C(10).real() ** -digits for sign in (1, -1) for digits in (2.5, 30)
            ]
        assert min(gap(curve, branch.asymptote(), v) for v in values) < 0.01, branch


@pytest.mark.parametrize("text, expected, without", CURVES)
def test_curve(text, expected, without):
    A = asymptotes(text)
    assert "; ".join(map(str, A.real())) == expected
    assert " ".join(map(str, A.ends_without_asymptote())) == without and not A.unresolved()
    assert_confirmed(
        ParametricCurve(
            text if text.startswith("(") and ", " in text else f"(x, {text})"
        ).coordinates(),
        A,
    )


def test_the_confirmation_can_fail():
    assert gap((s, s + 1 + exp(-s)), asymptotes("y = x")[0], 100) > 0.5


def coefficients(curve, pole):
    (a,) = asymptotes(curve, poles=[pole])
    assert a == asymptotes(curve, "limits", poles=[pole])[0] and a in asymptotes(curve)
    return [[SR(c) for c in p.list()] for p in a.parametrization(monic=True)]


def test_examples_of_the_paper():
    c = SR(3) ** QQ("3/4")
    for curve, pole, expected in [
        (EXAMPLE_4, 0, [[0, 0, 0, 1], [QQ("8/3"), QQ("-10/3"), 5]]),
        (EXAMPLE_4, pi, [[0, 1], [-8.31713255983381, 11.51471486840345]]),
        (EXAMPLE_5, 0, [[0, 1], [0, -2 * pi]]),
        (EXAMPLE_5, pi, [[0, 1], [1.677244703122315, 0.675915571079119]]),
        (EXAMPLE_5, 2 * pi, [[], [0, 1]]),
        (EXAMPLE_6, 0, [[0, 1], [sqrt(3) / (1 + c)], [(10 * c + 7) / (8 * (1 + c)), c + c**2]]),
        (EXAMPLE_6, pi, [[0.117270674162397], [0.522158809916091], [0, 1]]),
    ]:
        found = [[float(a) for a in p] for p in coefficients(curve, pole)]
        assert found == [pytest.approx([float(a) for a in p], rel=1e-12) for p in expected]
    assert str(asymptotes(EXAMPLE_5, poles=[0])[0]) == "y = -2*pi*x"
    for curve in EXAMPLE_4, EXAMPLE_5, EXAMPLE_6:
        assert len(asymptotes(curve).branches()) == 7
        assert_confirmed(curve, asymptotes(curve))


def test_series():
    (b,) = infinity_branches((1 / s, -exp(-2 * s) / s - exp(-s) / s**5), poles=[0])
    assert (
        str(b.series(2)[1]).endswith("241/120 - 1441/720*w + O(w^2)")
        and len(b.series(60)[1].exponents()) == 65
    )
    b = infinity_branches("x + log(x)/x", poles=[oo])[0]
    with pytest.raises(ValueError, match="no Puiseux series"):
        b.series(1)


def test_long_cancellation():
    taylor = sum(s**k / SR(k).factorial() for k in range(20))
    assert (
        str(asymptotes((1 / s, (exp(s) - taylor) * SR(20).factorial() / s**21), poles=[0])[0])
        == "y = x + 1/21"
    )
    assert (
        str(asymptotes((1 / s, (sin(tan(s)) - tan(sin(s))) / s**8), poles=[0])[0]) == "y = -1/30*x"
    )


def test_infinitely_many_poles():
    A = asymptotes("tan(x)")
    assert [a.parametrization()[0][0] / pi for a in A] == [QQ(k) / 2 for k in range(-5, 6, 2)]
    assert (
        not A.is_complete()
        and "for each integer k" in str(A)
        and len(asymptotes("tan(x)", radius=20)) == 12
    )
    assert [str(a) for a in asymptotes("gamma(x)")] == [f"x = {k}" for k in range(-10, 1)]
    assert (
        asymptotes("exp(x)/(x - 50)").is_complete()
        and not asymptotes("exp(x)/(x - 50)", radius=10).is_complete()
    )
    assert [str(a) for a in asymptotes("1/(x^2 - 1)", poles=[1])] == ["x = 1"]


def test_zeros_without_a_closed_form():
    curve = 1 / (s - cos(s)), s / (s - cos(s))
    A = asymptotes(curve)
    poles = [number(b.parameter(), C) for b in A.branches()]
    assert len(poles) == 7 and all(abs(z - z.cos()) < 1e-250 for z in poles)
    assert_confirmed(curve, A)


@pytest.mark.parametrize(
    "text",
    [
        "x + floor(x + 1/x)",
        "sin(1/x)/x",
        "1/sin(1/x)",
        "x/(x + log(x))",
        "1/(sin(x)^2 + cos(x)^2 - 1)",
    ],
)
def test_undecided_ends_are_mentioned(text):
    A = asymptotes(text)
    assert A.unresolved() and not A.is_complete() and "Unresolved" in str(A)
    with pytest.warns(UserWarning, match="Unresolved"):
        infinity_branches(text)


def test_results_are_those_of_algebraic_curves():
    A = asymptotes(sqrt(2 * s**2 + 1) + 1 / log(s**2))
    assert set(A.real()) == set(asymptotes("(y^2 - 2*x^2)*(x^2 - 1)"))
    for B in A, asymptotes(EXAMPLE_4, radius=4), asymptotes("1/(x - cos(x))", radius=3):
        for result in B, *B, *B.families(), *B.branches(), *B.ends():
            Suite(result).run(raise_on_failure=True)


def test_poles_of_an_exponential_are_written_with_their_angles():
    poles = [b.parameter() for b in asymptotes("tanh(2*x^2)", radius=1).branches()]
    finite = [p for p in poles if "Infinity" not in str(p)]
    assert len(finite) == 4 and "log" not in str(finite)
    assert all(abs(complex(p) ** 4 + (3.141592653589793 / 4) ** 2) < 1e-12 for p in finite)


@pytest.mark.parametrize("exponent", ["1/2", "-1/2", "1/3", "2/3", "-1/9"])
def test_roots_of_constants_are_principal(exponent):
    c, r = cos(SR(2)), QQ(exponent)
    for base in (1 - c) / 512, 1 / (c - 1), c**3, SR(-8) / 27, exp(4 * sqrt(SR(-1))), c * pi:
        root, expected = principal_power(base, r), number(base) ** r
        for k in 1, 2, 3:
            assert abs(number((root**k).expand()) - expected**k) < 1e-50


def test_a_root_of_a_compound_leading_coefficient():
    curve = (1 - cos(s + 2)) / s**3, (2 + s - s**2 + s ** QQ("1/3")) / s
    (a,) = asymptotes(curve, poles=[0]).real()
    x, y = (number(f.subs(s=QQ(10) ** -45)) for f in curve)
    p, q = map(numerical, a.parametrization())
    assert abs(q((x / p[9]) ** QQ("1/9")) - y) < 1e-3


@pytest.mark.parametrize(
    "curve, expected",
    [
        ("x*(1/8 - x/8)^(-2/3)", "x = 1; x = 1/64*y^3"),
        ("cos(sqrt(x))/x", "y = 0; x = 0"),
        ("(exp(x^2 + 1)/x)^(1/2)", "x = 0"),
    ],
)
def test_roots_that_sage_would_rewrite(curve, expected):
    A = asymptotes(curve)
    assert "; ".join(map(str, A.real())) == expected and A.is_complete()


def test_gamma_at_a_negative_irrational_value():
    (a,) = asymptotes((1 / s**3, gamma(s + tan(SR(2))) / s**3), poles=[0])
    assert a.is_real() and a.degree() == 3


def test_branches_that_share_all_their_terms_check_themselves():
    for branch in infinity_branches("cos(x/(x + 2))"):
        Suite(branch).run()


@pytest.mark.parametrize("zeros", [[0], [2, 3], [-1, 1], [7, 2], [-9, 0, 7, 12]])
@pytest.mark.parametrize("factor, least", [("1", -20), ("sqrt(2*x - 1)", 1)])
def test_the_zeros_of_a_numerator_are_left_out_of_a_sequence(zeros, factor, least):
    top = "*".join(f"(x - ({n}))" for n in zeros)
    A = asymptotes(f"{factor}*{top}/sin(pi*x)", real=True)
    members = [S(k) for S in A.sequences() for k in range(-40, 40) if k in S.indices()]
    rows = {*map(str, [*A, *members])}
    for n in range(-20, 20):
        assert (f"x = {n}" in rows) == (n >= least and n not in zeros)


def test_an_index_that_leads_to_infinity_is_no_member():
    A = asymptotes("cot(2^(-x))/x", real=True)
    poles = [
        S(k).parametrization()[0][0] for S in A.sequences() for k in (1, 2) if k in S.indices()
    ]
    assert len(poles) == 4 and all(abs(sin(2 ** -SR(p)).n()) < 1e-12 for p in poles)


@pytest.mark.parametrize(
    "base, exponent, factor",
    [
        (s + QQ("1/2"), "5/2", s.arctan()),
        (s + 3, "7/2", (pi * s).arctan()),
        (s + exp(1), "7/2", s.arctan()),
        (3 * s - 1, "7/3", (log(2) * s).arctan()),
        (exp(1) * s + pi, "5/2", sin(1 + exp(1) / s)),
    ],
)
def test_a_ramified_end_with_several_transcendental_numbers(base, exponent, factor):
    f = base ** QQ(exponent) * factor
    (a,) = asymptotes(f, poles=[oo])
    p, q = map(numerical, a.parametrization())
    far = QQ(10) ** 20
    assert a.is_real() and p == p.parent().gen() ** p.degree()
    assert abs(number(f.subs(s=far ** p.degree())) - q(far)) < 1e-10


def test_an_answer_prints_though_two_rows_are_not_proved_equal():
    A = asymptotes("(t^2*tanh(sqrt(2)*t), t^5*atan(log(2)*t))")
    assert "no real point approaches it" in str(A) and all(a.branches() for a in A)


@pytest.mark.parametrize(
    "text, inner", [("1/sqrt(exp(x) + 1)", exp(s) + 1), ("acos(tanh(x))", exp(2 * s) + 1)]
)
def test_complex_poles_from_which_an_argument_runs_along_a_cut(text, inner):
    A = asymptotes(text)
    (S,) = A.sequences()
    poles = [S(k).parametrization()[0][0] for k in (-1, 0, 1)]
    assert not A.unresolved() and "Incomplete" not in str(A)
    assert all(abs(number(inner.subs(s=c))) < 1e-100 for c in poles)


def test_a_polar_pole_of_third_order_prints_in_a_page():
    (a,) = asymptotes("r = cosh(theta)/(theta - 2)^3", real=True)
    angle = SR(2 + QQ(10) ** -20)
    x, y = (number(angle.cosh() / (angle - 2) ** 3 * f(angle)) for f in (cos, sin))
    p, q = map(numerical, a.parametrization())
    assert len(str(a)) < 3000 and min(abs(q(t) - y) for t, _ in (p - x).roots()) < 1e-10

"""The reading of a calculus book: domains, all real poles, sequences, more functions."""

import math
from itertools import islice
from random import Random

import formulas
import pytest
import sympy
from checks import seeds
from sage.all import (
    AA,
    QQ,
    SR,
    ComplexBallField,
    cases,
    dumps,
    exp,
    loads,
    oo,
    pi,
    piecewise,
    psi,
    var,
)
from sage.all import TestSuite as Suite

from sage_gasym import Refusal, asymptotes, set_limits
from sage_gasym.expressions.catalogue import FUNCTIONS
from sage_gasym.univariate.expansion.transseries import size_of

x = var("x")


def rows(A):
    return "; ".join(line.strip() for line in str(A).splitlines() if line.startswith("  "))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("sqrt(sin(x))/x", "y = 0; x = 0"),
        ("sqrt(abs(sin(x)))/x", "y = 0; x = 0"),
        ("cbrt(sin(x))/x", "y = 0; x = 0"),
        ("log(2/x)", "x = 0"),
        ("max(x, 1/x)", "y = 0; y = x; x = 0"),
        ("sqrt(x)^2 + 1/(x + 1)", "y = x"),
        ("(x^(2/3))^(3/2)", "y = -x; y = x"),
        ("x/(x + abs(x))", "y = 1/2"),
        ("1/(x + log(x))", "y = 0; x = 0.5671432904?"),
        ("1/(x - 10^6*log(x))", "y = 0; x = 1.000001000?; x = 1.662650890?e7"),
        ("sgn(ceil(2/x))", "y = 0; y = 1"),
        ("sgn(max(x, 0))", "y = 0; y = 1"),
        ("unit_step(floor(1/x))", "y = 0; y = 1"),
        ("sgn(floor(x))/(x - 1/2)", "y = 0"),
        ("1/(3^x - 2^x - x^5)", "y = 0; x = -0.6850237673?; x = 0; x = 1; x = 10.87058969?"),
        ("(sec(t), tan(t))", "y = -x; y = x"),
        ("(cos(t)/(1 - sin(t)), 1/(1 - sin(t)))", "y = 1/2*x^2 + 1/2"),
        ("exp(x)*(exp(1/x - exp(-x)) - exp(1/x))", "y = -1; y = 0; x = 0"),
        ("ceil(x)/x", "y = 1; x = 0"),
        ("bessel_Y(0, x)", "y = 0; x = 0"),
        ("bessel_K(1, x)*exp(x)*sqrt(2*x)", "y = sqrt(pi); x = 0"),
        ("airy_ai(x)", "y = 0"),
        ("fresnel_sin(x)", "y = -1/2; y = 1/2"),
        ("x*(psi(x) - log(x))", "y = -1/2"),
        ("log_gamma(x)/(x*log(x))", "y = 1; x = 0"),
        ("binomial(2*x, x)*sqrt(x)/4^x", "y = 1/sqrt(pi)"),
        ("Ei(x)*x*exp(-x)", "y = 1"),
        ("Ci(x)", "y = 0; x = 0"),
        ("li(x)", "x = 1"),
        ("lambert_w(-1, x)", "x = 0"),
        ("lambert_w(x)/log(x)", "y = 1; x = 1"),
        ("1/(lambert_w(x) + 1)", "y = 0; x = -e^(-1)"),
        # Numbers past the range of floating point.
        ("1/x + exp(exp(exp(4)))", "y = e^(e^(e^4)); x = 0"),
        ("exp(exp(50))*x + 1/x", "y = e^(e^50)*x; x = 0"),
        ("exp(-exp(50))*x + 1/x", "y = e^(-e^50)*x; x = 0"),
        ("(exp(exp(50)) + 1/x)^(1/3)", "y = e^(1/3*e^50); x = 0"),
        ("(tanh(x) - tanh(x + 1))/(x + 1000)", "y = 0; x = -1000"),
    ],
)
def test_complete_answer(text, expected):
    A = asymptotes(text, real=True)
    assert rows(A) == expected and A.is_complete()


@pytest.mark.parametrize(
    "text, expected",
    [
        ("x/sin(2*x)", "x = 1/2*pi*k, for each integer k != 0"),
        ("log(cos(x))", "x = 1/2*pi + pi*k, for each integer k"),
        ("(x - pi)*(x - 100*pi)/sin(x)", "x = pi*k, for each integer k != 1, 100"),
        ("1/frac(x)", "x = k, for each integer k"),
        ("factorial(x)", "x = -k, for each integer k >= 1"),
        ("tan(x)*log(x - 5)", "x = 5; x = 5/2*pi + pi*k, for each integer k >= 0"),
        ("tan(exp(x))", "y = 0; x = log(1/2*pi + pi*k), for each integer k >= 0"),
        (
            "sin(x)/sin(3*x)",
            "x = 1/3*pi + pi*k, for each integer k; x = 2/3*pi + pi*k, for each integer k",
        ),
    ],
)
def test_sequence(text, expected):
    A = asymptotes(text, real=True)
    assert rows(A) == expected and not A.unresolved() and not A.is_complete()
    for S in A.sequences():
        Suite(S).run(raise_on_failure=True)
        assert S(next(iter(S.indices()))) in A and QQ(1) / 2 not in S.indices()


@pytest.mark.parametrize(
    "text, function",
    [
        ("tan(1/x)", lambda z: (1 / z).cos()),
        ("tan(x^2)", lambda z: (z**2).cos()),
        ("tanh(4 - x^2)", lambda z: (4 - z**2).cosh()),
    ],
)
def test_members_are_poles(text, function):
    sequences = asymptotes(text).sequences()
    poles = [S(k).parametrization()[0][0].n(200) for S in sequences for k in islice(S.indices(), 4)]
    assert len(set(poles)) == 4 * len(sequences) > 0 and all(
        abs(function(z)) < 1e-50 for z in poles
    )


def test_the_default_reading_lists_real_poles_and_points_to_the_real_one():
    A = asymptotes("1/(2^x - 2048)")
    assert rows(A.real()) == "y = -1/2048; y = 0; x = 11" and A.real().is_complete()
    for text in "1/(1 + exp(-x))", "x^(1/3)/(x + 1)", "sqrt(x - 1)/sqrt(x + 1)":
        assert "real=True" in str(asymptotes(text))
    for text in "log(x)", "x*exp(1/x)", "tan(x)", "sqrt(1 - x^2)":
        assert "real=True" not in str(asymptotes(text))


def test_a_claim_that_no_real_point_comes_near_has_a_proof():
    for text in "sqrt(sin(x))/x", "sqrt(abs(sin(x)))/x":
        A = asymptotes(text)
        assert rows(A) == rows(A.real()) == "y = 0; x = 0" and A.is_complete()
    A = asymptotes("(I*sqrt(sin(x)) + I*abs(sin(x)))/x")
    assert A.unresolved() and "no real" not in str(A)
    assert "(no real arc approaches it)" in str(asymptotes("exp(I*x)/x"))


def test_a_complex_line_is_marked():
    for options in {}, {"radius": 3}:
        lines = rows(asymptotes("1/(2 + sin(x))", **options)).split("; ")
        assert len(lines) > 1 and all("I" in line or "(not real)" in line for line in lines)


def test_near_constants_are_told_apart():
    p, t = AA(2).sqrt(), var("t")
    for more in 0, exp(-(t**2)):
        A = asymptotes([SR(p) * t + 1 / t, SR(p + QQ(10) ** -25) * t + more])
        slope = SR(A[1].parametrization()[1][1])
        assert abs(((slope - 1) * 10**25).n(300) - 0.5**0.5) < 1e-9


@pytest.mark.parametrize(
    "text",
    ["log(cos(x))", "log(x)", "sqrt(1 - x^2)", "x*log(x)", "gamma(x)", "x/(x - tan(x))", "exp(x)"],
)
def test_each_real_end_is_told_once(text):
    A = asymptotes(text, real=True)
    told = [
        *(b.parameter() for b in A.branches()),
        *A.ends_without_asymptote(),
        *A.ends_outside_domain(),
        *(value for value, _ in A.unresolved()),
    ]
    assert [sum(value is end for value in told) for end in (oo, -oo)] == [1, 1]
    assert asymptotes("log(cos(x))").ends_without_asymptote() == (oo, -oo)


def test_domain():
    assert rows(asymptotes("tan(x)", domain=(0, 5))) == "x = 1/2*pi; x = 3/2*pi"
    assert rows(asymptotes("1/(x - tan(x))", domain=(0, 5))) == "x = 0; x = 4.493409458?"
    assert rows(asymptotes("x + 1/(x^2 - 1)", domain=(-oo, 0))) == "y = x; x = -1"
    assert rows(asymptotes("(1/t, t)", domain=(1, oo))) == "x = 0"
    assert asymptotes("tan(x)", domain=(-pi / 2, pi / 2)).is_complete()
    with pytest.raises(ValueError, match="smaller first"):
        asymptotes("tan(x)", domain=(1, 0))


@pytest.mark.parametrize(
    "function",
    [
        piecewise([((-oo, 0), 1 / x), ((0, oo), x + exp(-x))]),
        cases([(x < 0, 1 / x), (True, x + exp(-x))]),
        sympy.sympify("Piecewise((1/x, (x < 0) | ((x > 1) & (x < 2))), (x + exp(-x), True))"),
        r"\begin{cases} \frac1x & \text{if } x < 0 \\ x + e^{-x} & \text{otherwise} \end{cases}",
    ],
)
def test_piecewise(function):
    A = asymptotes(function)
    assert rows(A) == "y = 0; y = x; x = 0" and A.is_complete()
    Suite(A).run(raise_on_failure=True)


def test_work_stops_at_its_budget():
    before = set_limits(steps=50)
    try:
        assert "set_limits(steps=" in asymptotes("x*exp(1/x)").unresolved()[0][1]
    finally:
        set_limits(**before)


CALLS = [
    *(f"{name}(u)" for name, entry in FUNCTIONS.items() if entry.near and 1 in entry.arguments),
    *(f"bessel_{name}({order}, u)" for name in "JYIK" for order in (0, 2, "1/3")),
    "psi(2, u)",
    "lambert_w(-1, -u/9)",
]


@pytest.mark.parametrize("call", CALLS)
def test_the_catalogue_agrees_with_mpmath(call):
    """The first terms at a point, at the origin and far out leave a rest of the order that they claim."""
    from sage_gasym.coefficients.symbolic.enclosures import enclose
    from sage_gasym.curves.transcendental import PARAMETER
    from sage_gasym.reading.interpretation import read_curve
    from sage_gasym.univariate.expansion.approach import Approach
    from sage_gasym.univariate.expansion.elementary import prepared
    from sage_gasym.univariate.expansion.monomials import as_function
    from sage_gasym.univariate.expansion.oscillation import phase

    arc = prepared(read_curve(call.replace("u", "x")).pieces[0], True)
    function = arc.functions[1]
    for value, side in (SR(3) / 2, 1), (SR(0), 1), (SR(-2), -1), (oo, 1), (-oo, -1):
        approach = Approach(arc, value, side)
        if not approach.is_inside or (call.startswith("zeta") and value is -oo):
            continue
        size = SR(QQ(4001) / 100 if value in (oo, -oo) else 1000)
        point = side * size if value in (oo, -oo) else value + side / size
        expander, series = approach.compute(lambda e, all_series: (e, all_series[1]))
        angles = {phase(i): as_function(m, size) for i, m in enumerate(expander.phases)}
        total = sum(c.subs(angles) * as_function(m, size) for m, c in series.terms)
        exact = function.subs({PARAMETER: point}).n(300)
        assert abs(exact - SR(total).n(300)) < 1000 * as_function(series.error, size).n(300)
        assert (
            abs(
                enclose(function.subs({PARAMETER: point}), 400) - ComplexBallField(400)(exact)
            ).upper()
            < abs(exact) / 10**40
        )


@pytest.mark.parametrize("seed", seeds(40))
def test_random_formula_agrees_with_evaluation(seed):
    random = Random(seed)
    text, function = formulas.formula(random, random.choice([1, 2, 2, 3]))
    try:
        A = asymptotes(text, real=True)
    except Refusal:
        assert formulas.is_no_curve(function)
    else:
        formulas.assert_agrees(A, function)


@pytest.mark.parametrize("seed", seeds(10))
@pytest.mark.parametrize("make", [formulas.power_formula, formulas.polynomial_formula])
def test_other_random_formulas_agree_with_evaluation(make, seed):
    text, function = make(Random(seed))
    try:
        A, whole = asymptotes(text, real=True), asymptotes(text)
    except Refusal:
        assert formulas.is_no_curve(function)
    else:
        formulas.assert_agrees(A, function)
        assert "asymptote" in str(whole)


@pytest.mark.parametrize(
    ("text", "levels"),
    [
        ("(3^x + 5^x)^(1/x)", ["y = 3", "y = 5"]),
        ("(2^(x + 1) + 3^(x + 1))/(2^x + 3^x)", ["y = 2", "y = 3"]),
    ],
)
def test_an_unresolved_point_on_the_imaginary_axis_is_printed(text, levels):
    assert [row.strip() for row in str(asymptotes(text)).splitlines()[1:3]] == levels


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("1/(2^x + 3^x)", "x = 7.748120839?*I"),  # pi/log(3/2)
        ("1/(cosh(x) + x^2)", "x = 0.8241323123?*I"),  # cos(t) = t^2
        ("1/(cos(x) - x^2 - 3)", "x = 1.133765125?*I"),  # cosh(t) + t^2 = 3
        ("1/(x - tanh(x))", "x = 4.493409458?*I"),  # tan(t) = t
        ("(x + I)/(exp(I*x) + exp(-I*x) - x)", "x = 1.029866529?"),  # 2*cos(x) = x
        ("1/(cosh(x) + x^2 + x/10^25)", "x = -3.459508994?e-26 + 0.8241323123?*I"),
        ("1/(cosh(x) + x^2 + x/10^700)", "x = 0.000000000? + 0.8241323123?*I"),
    ],
)
def test_isolated_poles_on_an_axis(text, row):
    assert row in map(str, asymptotes(text))


def test_the_comparison_can_fail():
    for text in "1/(x - 2)", "atan(x)":
        with pytest.raises(AssertionError):
            formulas.assert_agrees(asymptotes(text, real=True), lambda z: 1 / (z - 1) / (z - 2))


def test_a_function_of_sympy_whose_variable_cancels():
    assert rows(asymptotes(1.0 ** sympy.Symbol("x"))) == "y = 1"


def test_algebraic_points_of_high_degree_do_not_stop_the_examination():
    A = asymptotes("((x^7 + x + 1)/(2^x + x^2))^(-1/x)")
    assert "y = 2" in map(str, A) and "Sage failed" not in str(A)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("atan(x)/(x^5 - x - 1)^2", "x = 1.167303978?"),
        ("1/(exp(5*x) - exp(x) - 1)", "x = 0.1546967978?"),
        ("(x^5 - x - 1)^(-x)", "x = 1.167303978?"),
        ("(1/(t^5 - t - 1), (t^5 - t + sin(t^5 - t - 1))/(t^5 - t - 1))", "y = x + 2"),
    ],
)
def test_poles_without_a_formula_in_radicals(text, row, real):
    A = asymptotes(text, real=real)
    assert row in map(str, A) and "End towards" in str(A.ends())
    assert "decided" not in str(A.explain())
    for branch in A.branches():
        assert loads(dumps(branch)) == branch
        assert "sealed" not in str(getattr(branch.parameter(), "operator", str)())


def test_a_coefficient_without_a_formula():
    root, x = AA["z"]("z^5 - z - 1").roots()[0][0], SR.var("x")
    A = asymptotes(root * x.arctan() + (-(x**2)).exp() / (x - root))
    assert A[2].equation().rhs().pyobject() == root
    assert abs(A[1].equation().rhs().n() - float(root) * float(pi) / 2) < 1e-12


def test_an_explanation_claims_no_side_that_ran_out_of_steps():
    A = asymptotes("x*exp(1/x)", real=True)
    before = set_limits(steps=1)
    try:
        text = str(A.explain())
    finally:
        set_limits(**before)
    assert "leaves y = x + 1" in text and "one side" not in text and "gap" not in text


def test_an_explanation_does_without_terms_that_depend_on_a_constant():
    text = str(asymptotes("(2/x)^(3^x + a*2^x)", real=True).explain())
    assert "y is unbounded." in text and "So x = 0 is an asymptote" in text
    text = str(asymptotes("((2/t)^(3^t + a*2^t), 2*t)", real=True).explain())
    assert "The further terms of x are not decided." in text and "leaves y = 0" in text


@pytest.mark.parametrize("text", ["log(airy_ai(bessel_I(0, 1/x)))", "tan(erfi(1/x - Ei(x^2 + 1)))"])
def test_values_beyond_all_floating_point_numbers(text):
    assert not asymptotes(text, real=True).is_complete()


def test_roots_of_unity_of_high_order():
    A = asymptotes("x^(77/3)/(x^(77/3) + 1)")
    poles = [complex(a.parametrization()[0][0]) for a in A[1:]]
    assert A.is_complete() and len(poles) == 26
    assert all(abs(z ** (77 / 3) + 1) < 1e-9 for z in poles)


def test_logarithm_of_a_product_of_roots_that_sage_does_not_cancel():
    text = "asinh((x - 1)/cot((2*x)^(1/3)))"
    assert "Unresolved at x = 1/16*pi^3" in str(asymptotes(text))
    assert [*map(str, asymptotes(text, real=True))] == ["x = -1/16*pi^3", "x = 1/16*pi^3"]


def test_log_gamma_at_a_named_constant():
    assert rows(asymptotes("log_gamma(x)/(x - pi)", real=True)) == "x = 0; x = pi"
    assert rows(asymptotes("log_gamma(pi) + 1/x")) == "y = log(gamma(pi)); x = 0"
    assert rows(asymptotes("log_gamma(2*atan(x))", domain=(1, oo))) == "y = log(gamma(pi))"


@pytest.mark.parametrize(
    "text",
    [
        "2^log_gamma(factorial(x))",
        "coth(factorial(4 - x^2))",
        "zeta(x + 10^6)/x",
        "gamma(x + 10^7)/x",
    ],
)
def test_huge_values_run_out_of_steps(text):
    assert any("steps" in reason for _, reason in asymptotes(text).unresolved())


@pytest.mark.parametrize("text", ["gamma(x + 20000)/x", "psi(x + 20000)/x", "zeta(x + 12000)/x"])
def test_large_values_are_decided(text):
    A = asymptotes(text, domain=(-1, 1))
    assert not A.unresolved() and rows(A) == "x = 0"


@pytest.mark.parametrize("n", [0, 1, 2])
@pytest.mark.parametrize("centre", ["1001", "2003/2", "-2003/2", "3004/3"])
def test_psi_at_large_arguments(n, centre):
    value = asymptotes(f"psi({n}, {centre} + 1/x)", domain=(9, oo))[0].parametrization()[1][0]
    assert (SR(value) - psi(n, SR(centre))).expand().is_trivial_zero()


def test_long_terms_of_a_coefficient_cost_more_steps():
    short, long = sum(x**k for k in range(1, 9)), sum(x**k for k in range(1, 60))
    assert size_of(short) == 8 and size_of((short / (long + pi)).expand()) > 3 * 8


def test_complex_powers_in_a_coefficient_cost_more_steps():
    plain = sum(x**k for k in range(1, 49))
    assert size_of((plain * 2 ** SR(-1).sqrt()).expand()) > 10 * size_of(plain)
    assert size_of((plain / (pi + SR(-1).sqrt())).expand()) > 4 * size_of(plain)


def test_a_wave_that_sage_writes_with_cosh_is_seen_to_be_complex():
    assert asymptotes("exp(sinh(acos(x)))").ends_outside_domain() == (-oo,)


def test_a_phase_that_sage_puts_into_cosh_is_no_crash():
    assert set(asymptotes("((x - 1)^(1/3))^(2*x)").ends_without_asymptote()) == {oo}


def test_a_tiny_exponential_that_sage_writes_with_cosh_is_not_zero():
    assert "x = 1/2*sqrt(2)*sqrt(3*pi - 2)" in rows(asymptotes("coth(4 - x^2)^tan(x^2 + 1)"))


def test_a_long_product_of_waves_is_charged_before_it_is_expanded():
    assert "more steps" in dict(asymptotes("erf(cos(lambert_w(-1, 2/x)))").unresolved())[oo]


@pytest.mark.parametrize("c", ["2^32 + 1", "1234567891/10^10", "123456789/10^9", "10^10"])
def test_exponents_of_many_digits(c):
    (asymptote,) = asymptotes(f"(1 + exp({c} + 1/x))^3/(1 + exp(1/3))", real=True, domain=(1, oo))
    balls = ComplexBallField(200)
    expected = (1 + balls(SR(c)).exp()) ** 3 / (1 + (balls(1) / 3).exp())
    assert abs(balls(SR(asymptote.parametrization()[1][0])) / expected - 1) < QQ(10) ** -30


@pytest.mark.parametrize("rate", ["0.7", "0.9", "0.67", "2.94", "12.37", "365"])
@pytest.mark.parametrize("real", [False, True])
def test_a_logistic_curve_with_any_rate(rate, real):
    A = asymptotes(f"1/(3 - 2*exp(-{rate}*x))", real=real)
    assert not A.unresolved() and "Incomplete" not in str(A)
    poles = [complex(SR(a.parametrization()[0][0]).n()) for a in islice(A, 7) if "x =" in str(a)]
    turns = [(z * float(rate) - math.log(2 / 3)) / (2j * math.pi) for z in poles]
    indices = {round(k.real) for k in turns}
    assert len(indices) == len(poles) >= (1 if real else 3)
    assert len(A.sequences()) == (0 if real else 1)
    assert all(abs(k - round(k.real)) < 1e-9 for k in turns) and (indices == {0} or not real)


def test_the_zeros_of_two_waves_of_far_apart_frequencies():
    assert [*map(str, asymptotes("1/(sin(x) + sin(20*x))", real=True).sequences())] == [
        "x = 2/21*pi*k, for each integer k",
        "x = 1/19*pi*(2*k + 1), for each integer k",
    ]
    assert str(asymptotes("1/(cos(0.1234567891*x) + cos(x) - 3)", real=True)).startswith("No real")


def test_sequences_join_though_sage_writes_their_roots_differently():
    assert [*map(str, asymptotes("1/sin(x^2)", real=True).sequences())] == [
        "x = sqrt(pi*k), for each integer k >= 0",
        "x = -sqrt(pi*k), for each integer k >= 0",
    ]


def test_an_index_beyond_machine_integers():
    assert f"x = {10**20}" in rows(asymptotes("1/sin(pi*x)/(x - 10^20)", real=True))


def test_arcsine_of_a_large_argument():
    A = asymptotes("asin(floor((2/x)*cosh(x)))")
    assert not A.unresolved() and [*map(str, A)] == ["x = 0"]


def test_terms_that_cancel_at_first_are_not_given_up():
    A = asymptotes("log(2^(erfi(x^2)))")
    assert A.is_complete() and not len(A)


def test_only_the_essential_members_of_a_lattice_are_called_so():
    lines = str(asymptotes("cot(x^2/coth(2*x))")).splitlines()
    assert "  x = 1/2*I*pi*k, for each integer k" in lines
    (note,) = (line for line in lines if "essential" in line)
    assert note.startswith("Unresolved at x = 1/4*I*pi*(2*k + 1):")


@pytest.mark.parametrize(
    "text, expected",
    [
        ("arcsin(x) + arccos(x) + 1/(x - 2)", []),
        ("arcsec(x) + arccsc(x) + 1/(2*x - 1)", ["y = 1/2*pi"]),
        ("sqrt(x)*(tan(x) - sin(x)/cos(x)) + 1/(x + 1)", ["y = 0"]),
        ("cosh(arccosh(x))/(x + 2)", ["y = 1"]),
    ],
)
def test_a_part_that_cancels_keeps_its_domain(text, expected):
    A = asymptotes(text, real=True)
    assert [*map(str, A)] == expected and A.is_complete()
    assert all(map(str, A.ends())) and str(A.explain())


@pytest.mark.parametrize(
    "text", ["log(2*x)^(-x)", "(log(x) - 1)^(1 - sqrt(x))", "exp(-x/(log(x) + 1))*x^5"]
)
def test_an_exponent_with_endless_terms_that_tend_to_minus_infinity(text):
    A = asymptotes(text, real=True)
    assert str(A[0]) == "y = 0" and A.is_complete()

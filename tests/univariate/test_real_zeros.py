"""The real zeros of functions of exp, log, angles and roots: at edges, multiple, remote, and against mpmath."""

from collections import Counter

import pytest
import scans
from formulas import number
from mpmath import mp, mpf
from sage.all import AA, QQ, RIF, SR, RealSet, e, exp, log, oo, pi, sqrt
from special_curves import places, said

from sage_gasym import asymptotes, sketch
from sage_gasym.coefficients.symbolic import constants
from sage_gasym.coefficients.symbolic.enclosures import enclose
from sage_gasym.coefficients.symbolic.sealed import sealed_number
from sage_gasym.coefficients.symbolic.separation import separating_bits
from sage_gasym.curves.transcendental import PARAMETER
from sage_gasym.expressions.caches import afresh
from sage_gasym.univariate.zeros.majorants import Majorants
from sage_gasym.univariate.zeros.tails import Tail
from sage_gasym.univariate.zeros.taylor import taylor_on

t = PARAMETER


def test_seeded_formulas_are_complete_and_agree_with_a_scan():
    seeds = range(100, 112)
    counts = sum((scans.check(*scans.seeded_tame(seed)) for seed in seeds), Counter())
    assert counts["complete"] == len(seeds) and counts["changes of sign"] > 10


@pytest.mark.parametrize(
    "curve, signs",
    [
        ("log(1 + x)/x", [-1, -1]),
        ("(1 + 1/x)^x", [1, 1]),
        ("(x + 1) log(x - 2)", [1]),
        ("x/log(x^2 - 1)", [1, -1, -1, -1, -1, 1]),
        ("(x - 3)/log(x + 2 + atan(x - 1))", [1, 1]),
        ("(x - 2)/exp(x^2)", [-1, 1, -1]),
        ("abs(exp(x))", [1]),
        ("exp(-exp(x^2)) + x - 9", [1]),
        ("x^2/(asinh(2x) - x)", [-1, 1, 1, 1, 1, -1]),
        ("asinh(1/(x + exp(x)))", [-1, -1]),
        ("exp(exp(x)/(x - 1))", [-1, -1, 1]),
        ("tanh(sinh(x)/(x^2 + 1))", [1]),
        ("2^(tanh(1/x)/x)", [1, -1]),
        ("1/atanh(x + exp(x))", [-1, -1]),
        ("tanh(1)*x", [1]),
        ("1/acos(x + exp(x)/2)", [1]),
        ("2^x/(x - abs(x))", [-1]),
        ("log(2^(1/x))", [-1, -1]),
        ("atanh(atan(x))/(x + 2)", [1]),
        ("atan(x) + atan(1/x)", [0, 0]),
        ("asin(2x/(1 + x^2)) - 2atan(x)", [-1, 0, -1]),
        ("x*atanh(tanh(x - 1))", [-1, 1]),
        ("1/(log(x)/(2x)^(1/3) + x)", [-1, -1]),
    ],
)
def test_a_study_is_complete(curve, signs):
    S = sketch(curve)
    assert S.is_complete() and "Unresolved" not in str(S)
    assert [sign for _, _, sign in S.variation()] == signs


@pytest.mark.parametrize(
    "curve, zeros",
    [
        ("x - e*log(x)", [e]),
        ("x^e - e^x", [e]),
        ("(log(x) - 1)^2 + (x - e)^2", [e]),
        ("log(x^2 - 1) + x^2 - 2", [-sqrt(2), sqrt(2)]),
        ("exp(x) - 1 - x - x^2/2 - x^3/6", [0]),
        ("log(log(x)) - 30", [exp(exp(30))]),
        ("log(log(log(x))) - 4", [exp(exp(exp(4)))]),
    ],
)
def test_zeros_in_closed_form(curve, zeros):
    found = [x for x, _ in places(sketch(curve), "x-intercept")]
    assert [*map(str, found)] == [*map(str, zeros)]


@pytest.mark.parametrize(
    "curve, count, equation",
    [
        ("x*e^x - 10^(-100)", 1, lambda x: x * mp.exp(x) * mpf(10) ** 100),
        ("log(x) + x + 300", 1, lambda x: -(mp.log(x) + x) / 300),
        ("x - log(x)^10", 3, lambda x: mp.log(x) ** 10 / x),
    ],
)
def test_tiny_and_remote_zeros_keep_their_digits(curve, count, equation):
    with mp.workdps(40):
        zeros = [number(x) for x, _ in places(sketch(curve), "x-intercept")]
        assert len(zeros) == count and all(abs(equation(x) - 1) < 1e-30 for x in zeros)


def test_an_exponent_with_endless_terms():
    assert sketch("exp(exp(x)/(x - 1))").limit(oo) == oo
    assert sketch("log(1 + exp(exp(x)/(x - 1)))*x*exp(-x)").limit(oo) == 1
    assert sketch("exp(exp(x)/(x - 1))/exp(exp(x)/(x - 1) + 2 + 1/x)").limit(oo) == exp(-2)
    A = asymptotes("x + exp(-exp(x)/(x - 1))", real=True)
    assert A.is_complete() and "above y = x" == str(A.ends()[0]).partition("), ")[2]


def test_a_wave_with_a_wave_in_its_phase_has_no_asymptote():
    assert sketch("sin(x + sin(x))").is_complete()
    assert [*map(str, asymptotes("sin(x + sin(x))/x", real=True))] == ["y = 0"]


@pytest.mark.parametrize("seed", range(6))
def test_no_formula_in_roots_is_nearer_to_zero_than_its_bound(seed):
    """The convergents of a continued fraction come as near as fractions of their size can."""
    z = sealed_number(AA.polynomial_root(QQ["z"]([-2 - seed, -1, 0, 0, 0, 3]), RIF(0, 9)))
    root = (
        (z / (z + 2) + (z + seed) ** QQ((1, 3))) ** QQ((-1, 2)) if seed % 2 else sqrt(SR(seed + 3))
    )
    with afresh():
        near = enclose(root, 400).real().mid().exact_rational().continued_fraction()
        for gap in (root - near.convergent(k) for k in (1, 20, 60)):
            assert abs(enclose(gap, 800)) > QQ(2) ** -separating_bits(gap)


def test_a_constant_in_nested_roots_is_decided_by_balls():
    z = sealed_number(AA.polynomial_root(QQ["z"]([-1, -1, 0, 0, 0, 1]), RIF(0, 2)))
    a, b = (z + 5) ** QQ((1, 3)), sqrt(z + 7)
    gap = sqrt(((a + b) ** 2).expand()) + sqrt(((a * b - 1) ** 2).expand()) - a - b - a * b + 1
    with afresh():
        assert constants.is_zero(gap) and not constants.is_zero(gap + QQ(10) ** -900)


def test_a_logarithm_vanishes_where_its_argument_was_found_to_be_1():
    assert [*map(str, asymptotes("li(2x*asin(x - 1))", real=True))] == ["x = 1.359537445?"]


def test_the_norm_of_a_cube_root_in_many_kernels_is_found():
    assert sketch("(2x)^(1/3) + x/(x + 2)*cosh(x/(x + 2))").is_complete()


def test_poles_beside_an_edge():
    A = asymptotes("1/(x - (1 + x)*log(1 + x) + x^2/4)", real=True)
    assert not A.unresolved() and sum(str(a).startswith("x = ") for a in A) == 2


@pytest.mark.parametrize(
    "function, value, side, zero",
    [
        (log(1 + t) - t + t**2 / 2 - 1000 * t**4, 0, 1, 3.3324e-4),
        (t * log(t) + 30 * t, 0, 1, 9.36e-14),
        (exp(t) - t**40, oo, 1, 214.8),
        (log(t) - 3 * log(log(t)), oo, 1, 93.35),
        (t.arcsin() - pi / 2 + 100 * (1 - t), 1, -1, 0.9998),
        (sqrt(t**2 + 1) + t - 500 / t**2, -oo, -1, -1000.0),
    ],
)
def test_a_majorant_does_not_pass_over_a_zero(function, value, side, zero):
    reach = 1 / abs(zero) if value in (oo, -oo) else abs(zero - value)
    with afresh():
        holds = Majorants(value if value in (oo, -oo) else SR(value), side).test_for(function)
        assert not holds(QQ(reach * 1.01)) and holds(QQ(reach) ** 40)


def test_rolle_decides_where_terms_cancel_beyond_all_powers_of_the_logarithm():
    function = log(log(t) + 1 + 1 / t) - log(log(t) + 1) - 50 / t**2
    with afresh():
        assert Majorants(oo, 1).test_for(function) is None
        assert Tail(oo, 1, QQ(2)).start_for(function) > 344


def test_taylor_coefficients_hold_those_of_mpmath():
    function = (t / 3).arcsin() * log(t + sqrt(t**2 + 1)) - t**t * t.arctan() + t.cos()

    def same(x):
        return mp.asin(x / 3) * mp.asinh(x) - x**x * mp.atan(x) + mp.cos(x)

    with afresh(), mp.workdps(40):
        balls = taylor_on(function, QQ(1), QQ(9) / 8, 6, 128)
        for x in 1, 1.05, 1.125:
            assert all(
                b.lower() < float(c) < b.upper()
                for b, c in zip(balls, mp.taylor(same, x, 5), strict=True)
            )
        assert balls[0].rad() < 0.2


@pytest.mark.parametrize(
    "curve, values",
    [
        ("cos(x^2)", RealSet.closed(-1, 1)),
        ("cos(3/x)", RealSet.closed(-1, 1)),
        ("sin(x), x >= 0", RealSet.closed(-1, 1)),
        ("exp(x)*sin(x)^2", RealSet.unbounded_above_closed(0)),
        ("2x - floor(x)", RealSet().complement()),
        ("sin(atan(x))", RealSet.open(-1, 1)),
    ],
)
def test_ranges_of_endless_graphs(curve, values):
    assert sketch(curve).range() == values


def test_a_staircase_with_gaps_is_not_said_to_take_all_values():
    assert "Range: all" not in said("x + floor(x)")


def test_parity_and_period_by_composition():
    S = sketch("sin(x + sin(x))")
    assert S.period() == 2 * pi and "origin" in S.symmetries()
    assert "y-axis" in sketch("x*log(x + sqrt(x^2 + 1))").symmetries()
    assert sketch("atan(exp(x)) - pi/4").symmetries() == ("origin",)
    assert sketch("arccos(cos(x))").convexity(between=(1, 4)) == ((1, pi, 0), (pi, 4, 0))


def test_only_the_interval_that_is_asked_for_is_examined():
    S = sketch("r = exp(sin(theta)) - 3cos(3theta) + cos(theta/10)^5")
    (_, turn, first), (_, _, second) = S.variation("x", between=(1, 2))

    def x(a):
        return (mp.exp(mp.sin(a)) - 3 * mp.cos(3 * a) + mp.cos(a / 10) ** 5) * mp.cos(a)

    assert (first, second) == (-1, 1) and abs(mp.diff(x, number(turn))) < 1e-9

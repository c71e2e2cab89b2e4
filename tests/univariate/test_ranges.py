"""The bounds on a whole tail, against mpmath."""

from itertools import pairwise, product
from random import Random

import formulas
import mpmath
import pytest
from checks import seeds
from mpmath import mp, mpf
from sage.all import QQ, SR, oo

from sage_gasym import Refusal, asymptotes
from sage_gasym.expressions.catalogue import FAR_OUT, FUNCTIONS
from sage_gasym.reading.interpretation import read_curve
from sage_gasym.reading.symbolic_form import as_transcendental
from sage_gasym.univariate.expansion.elementary import prepared
from sage_gasym.univariate.zeros.ranges import Ranges

PLAIN = {
    **{name: getattr(mpmath, name) for name in "exp log gamma zeta erf erfi".split()},
    "log_gamma": mpmath.loggamma,
    "sin_integral": mpmath.si,
    "cos_integral": mpmath.ci,
    "Ei": mpmath.ei,
    "fresnel_sin": mpmath.fresnels,
    "fresnel_cos": mpmath.fresnelc,
    "airy_ai": mpmath.airyai,
    "airy_bi": mpmath.airybi,
    "airy_ai_prime": lambda u: mpmath.airyai(u, 1),
    "airy_bi_prime": lambda u: mpmath.airybi(u, 1),
}
WITH_ORDER = {
    "psi": (lambda n, u: mpmath.psi(int(n), u), "0 1 2 9"),
    "lambert_w": (lambda k, u: mpmath.lambertw(u, int(k)), "0 -1"),
    **{
        f"bessel_{c}": (getattr(mpmath, f"bessel{c.lower()}"), "0 1 -3 1/3 -19/2 30") for c in "JIK"
    },
}


def number(value):
    return mpf(str(SR(value).n(400)))


@pytest.mark.parametrize("name", [*PLAIN, *WITH_ORDER])
def test_the_paces_of_the_catalogue(name):
    function, orders = WITH_ORDER.get(name) or (PLAIN[name], "")
    checked = 0
    with mp.workdps(300 if name == "erf" else 40):
        for given, sign in product([[QQ(n)] for n in orders.split()] or [[]], (1, -1)):
            for power, trend, limit in FUNCTIONS[name].growth_bounds(*given, sign):
                points = [FAR_OUT + mpf(k) ** 2 / 25 for k in range(21)]
                values = (function(*map(number, given), sign * u) - number(limit) for u in points)
                sizes = [abs(v) / u ** float(power) for v, u in zip(values, points, strict=True)]
                if trend:
                    assert all(a and (b - a) * trend > 0 for a, b in pairwise(sizes))
                else:
                    assert max(sizes) < 2
                checked += 1
    assert checked


def test_ranges_hold_the_values():
    bounded = 0
    for random in map(Random, seeds(150)):
        text, function = formulas.formula(random, random.choice([1, 2, 3]), 0.4)
        try:
            curve = as_transcendental(read_curve(text, real=True))
        except Refusal:
            continue
        formula = prepared(curve.pieces[0], True).functions[1]
        end, side = random.choice([oo, oo, SR(0), SR(1), SR(-2)]), random.choice([1, -1])
        reach = QQ(2) ** -random.choice([0, 2, 4, 6])

        def point(h, end=end, side=side):
            return side / h if end is oo else QQ(end) + side * h

        ranges = Ranges((oo if side > 0 else -oo) if end is oo else end, side)
        found = ranges.beyond(formula, point(reach))
        for h in (reach * QQ((61, n)) for n in (62, 100, 500, 7000)):
            with mp.workdps(120):
                try:
                    value = function(number(point(h)))
                except (formulas.NoValue, ArithmeticError, ValueError):
                    continue
                for k, bound in found.bounds.items():
                    ratio = value / number(h) ** number(QQ(k.as_integer_ratio()))
                    low, high = (mpf(str(e).replace("infinity", "inf")) for e in bound.endpoints())
                    slack = (1 + abs(ratio)) / 10**30
                    assert low - slack <= ratio <= high + slack, (text, end, side, h)
                    bounded += low > 0 or high < 0
    assert bounded > 200


@pytest.mark.parametrize(
    "text, function, low, high",
    [
        ("atan(x^2) - exp(x - 1)", lambda x: mpmath.atan(x**2) - mpmath.exp(x - 1), -30, 30),
        ("x^2 - atan(x^2 + 1)", lambda x: x**2 - mpmath.atan(x**2 + 1), -30, 30),
        ("x - acosh(x) - 2", lambda x: x - mpmath.acosh(x) - 2, 1, 30),
        ("x^2 + asin(2*x) - 1/2", lambda x: x**2 + mpmath.asin(2 * x) - 0.5, -0.5, 0.5),
        ("x - 3*asinh(x - 1)", lambda x: x - 3 * mpmath.asinh(x - 1), -30, 30),
        ("airy_ai(x^2 - 5)", lambda x: mpmath.airyai(x**2 - 5), -9, 9),
        ("bessel_I(0, x) - x^2", lambda x: mpmath.besseli(0, x) - x**2, -30, 30),
        ("sqrt(x) + 3*Si(x) - 9", lambda x: mpmath.sqrt(x) + 3 * mpmath.si(x) - 9, 0, 60),
    ],
)
def test_all_real_zeros_are_found(text, function, low, high):
    A = asymptotes(f"1/({text})", real=True)
    lines = (a.parametrization()[0] for a in A)
    zeros = sorted(float(SR(line[0]).n()) for line in lines if line.degree() < 1)
    grid = pairwise(mpmath.linspace(low, high, 400))
    changes = [(a, b) for a, b in grid if function(a) * function(b) < 0]
    assert A.is_complete() and zeros
    assert all(a < z < b for z, (a, b) in zip(zeros, changes, strict=True))


def test_closed_forms_are_examined_before_decimals():
    rows = [*map(str, asymptotes("cot((x - 1)/(atanh(-x) - x))", real=True))]
    assert {"x = -1", "x = 1"} < {*rows}


def test_poles_at_isolated_zeros_do_not_use_up_the_steps():
    A = asymptotes("cot((x - 1)/(exp(x) + x))", real=True)
    with mp.workdps(40):
        lines = (a.parametrization()[0] for a in A)
        poles = [number(line[0]) for line in lines if line.degree() < 1]
        assert len(poles) > 9
        assert all(abs(mpmath.sin((z - 1) / (mpmath.exp(z) + z))) < 1e-30 for z in poles)


@pytest.mark.parametrize("name", ["gamma", "psi", "log_gamma"])
def test_an_argument_that_is_never_negative_meets_one_pole_of_gamma(name):
    for inner, poles in ("x^2", ["x = 0"]), ("abs(x - 3)", ["x = 3"]), ("x^2 + 1", []):
        A = asymptotes(f"{name}({inner})", real=True)
        assert [*map(str, A)] == poles and A.is_complete() and not A.sequences()

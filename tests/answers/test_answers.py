"""How an answer is written: radicals, equations, explanations."""

from random import Random

import checks
import pytest
from checks import CASES, seeds
from sage.all import QQ, SR, QQbar, latex, plot, sage_eval, solve, var

from sage_gasym import asymptotes, infinity_branches, local_branches
from sage_gasym.__main__ import main

x, y, z, t = var("x y z t")


@pytest.mark.parametrize(
    "curve, row",
    [
        ("y^3 = 2*x^3 + x^2", "y = 2^(1/3)*x + 1/6*2^(1/3)"),
        ("y^4 - 10*x^2*y^2 + x^4", "y = (sqrt(3) + sqrt(2))*x"),
        ("y^4 - 2*x^2*y^2 - x^4 + 1", "y = sqrt(sqrt(2) + 1)*x"),
        ("y^3 - 3*x^2*y + x^3 = 1", "Exactly: y = m*x, for each root m of m^3 - 3*m + 1"),
    ],
)
def test_radicals(curve, row):
    assert f"  {row}" in str(asymptotes(curve)).splitlines()


@pytest.mark.parametrize("seed", seeds(30))
def test_what_is_printed_is_the_number(seed):
    random = Random(seed)
    p, q, r, n = (
        random.randint(-4, 4),
        random.choice([-3, -2, 2, 3, 5]),
        random.randint(1, 3),
        random.randint(3, 6),
    )
    top = random.choice(
        [y**n - q * x**n, (y**2 - p * x**2) ** 2 - q * x**4, (y - p * x) ** 3 - q * x**3]
    )
    for a in asymptotes(top + r * x ** (top.degree(y) - 1) + x * y + 1):
        if a.is_line() and "?" not in str(a):
            printed = SR(sage_eval(str(a).removeprefix("y = "), {"x": x})).subs(x=3)
            assert (
                abs(checks.number(printed) - checks.numerical(a.parametrization()[1])(3)) < 1e-100
            )


def test_series_are_printed_in_radicals_and_stay_algebraic():
    series = infinity_branches("y^2 = -x^4 - x")[0].series(3)[1]
    assert str(series) == "-I*w^-2 - 1/2*I*w + O(w^3)" and series.base_ring() is QQbar
    series = local_branches("y^2 = 2*x^2 + x^3", (0, 0))[1].parametrization(3)[1]
    assert "sqrt(2)*t" in str(series) and r"\sqrt{2}" in latex(series) and (series**2)[2] == 2


@pytest.mark.parametrize(
    "names, text, row",
    [
        ("I,V", "I^2 + V^2 = 1", "V = sqrt(-1)*I"),
        ("e,y", "y = exp(1 + 1/e)", "y = exp(1)"),
        ("pi,y", "y = atan(pi)", "y = 1/2*arccos(-1)"),
    ],
)
def test_no_symbol_has_two_meanings(names, text, row):
    assert row in map(str, asymptotes(text, variables=names))


def test_nor_in_latex_or_beside_a_constant():
    assert latex(asymptotes("i^2 + y^2 = 1", variables="i,y")[1]) == r"y = \sqrt{-1} i"
    assert str(asymptotes("y = e*exp(1 + 1/x)", constants="e")[0]) == "y = e*exp(1)"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_equations_and_explanation(case):
    A = asymptotes(case.get("equations") or case["parametrization"])
    for a in A[:4]:
        point = {
            SR(v): checks.numerical(p)(2)
            for v, p in zip(a.ideal().ring().gens(), a.parametrization(), strict=True)
        }
        assert all(
            abs(checks.C((e.lhs() - e.rhs()).subs(point).n(1000))) < 1e-100 for e in a.equations()
        )
    text = str(A.explain())
    is_graph = "In lowest terms" in text
    assert text.endswith(str(A))
    assert text.count("Branch ") == (0 if is_graph else min(len(A.branches()), 12))


def test_an_equation_goes_into_the_next_computation():
    for curve in "y^3 = 2*x^3 + x^2", "y^3 - 3*x^2*y + x^3 + x*y", "x + atan(x)":
        line = asymptotes(curve)[0].equation()
        assert line._sympy_().lhs.name == "y" and len(plot(line.rhs(), (x, 0, 1))) == 1
    assert solve(asymptotes("y^3 = 2*x^3 + x^2")[0].equation().subs(y=0), x) == [x == -QQ(1) / 6]
    with pytest.raises(ValueError, match="equations"):
        asymptotes("x*y = 1, z = x")[0].equation()


def test_explanations(capsys):
    assert (
        main(["x^3 + y^3 = 3*x*y", "--explain"]) == 0
        and len(capsys.readouterr().out.splitlines()) <= 24
    )
    assert "lifted by z = " in str(asymptotes("x*y = 1, z = x^2").explain())
    assert "y = x + 1 + 1/2/x + O(x^(-2))" in str(asymptotes("x*exp(1/x)").explain())
    assert "a > 0: its sign decides" in str(asymptotes("x^2 - a*y^2 = 1", real=True).explain())


def test_poles_of_a_fraction_of_high_degree():
    # At a root r of x^40 - 2, the residues of the coordinates are r/80 and r^2/80.
    A = asymptotes("(1/(t^40 - 2), t/(t^40 - 2))", real=True)
    slopes = [a.parametrization()[1][1] / a.parametrization()[0][1] for a in A]
    assert [m**40 for m in slopes] == [2, 2] and sum(slopes) == 0
    for a, m in zip(A, slopes, strict=True):
        assert a.parametrization()[1][0] - m * a.parametrization()[0][0] == m / 80


def test_poles_on_a_circle_off_the_origin():
    poles = [a.parametrization()[0][0] for a in asymptotes("1/((x + 1)^31 - 3)")[1:]]
    assert len({*map(complex, poles)}) == 31
    assert all(abs((complex(z) + 1) ** 31 - 3) < 1e-9 for z in poles)

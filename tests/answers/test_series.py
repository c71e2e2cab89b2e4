"""The series that branches return go on into the next computation."""

import pytest
from sage.all import QQ, SR, latex

from sage_gasym import infinity_branches, local_branches


def test_a_puiseux_series_typesets():
    y = infinity_branches("y^2 = 2*x^3 + x")[0].series(2)[1]
    assert latex(y) == r"\sqrt{2} w^{-3/2} + \frac{1}{4} \, \sqrt{2} w^{1/2} + O\left(w^{2}\right)"


def test_values_for_the_variable():
    y = infinity_branches("y^2 = x^3 + x")[0].series(2)[1]
    assert y.subs(w=4) == QQ(9) / 8
    assert abs(y.subs(w=QQ(1) / 1000).n() ** 2 - (10**9 + 1000)) < 0.01
    assert str(y.subs({SR.var("w"): 1 / SR.var("x")})) == "x^(3/2) + 1/2/sqrt(x)"


def test_values_for_the_constants():
    y = infinity_branches("y^2 = a*x^2 + 1")[0].series(2)[1]
    assert str(y.subs(a=4)) == "-2*w^-1 - 1/4*w + O(w^2)"
    y = local_branches("y^2 = a*x^2 + x^3", (0, 0))[0].parametrization(3)[1]
    assert str(y.subs(a=4)) == "-2*t - 1/4*t^2 + O(t^3)"


@pytest.mark.parametrize(
    "f, far",
    [("y^2 - 2*x^3 - x", 10**6), ("y^2 + x^3 - x", -(10**6)), ("x^3 + y^3 - 3*x*y", 10**6)],
)
def test_an_expansion_follows_the_real_points(f, far):
    (equation,) = infinity_branches(f)[0].expansion(4)
    y = equation.rhs().subs(x=far).n(400)
    g = QQ["x,y"](f)
    assert y.imag() == 0 and abs(g(far, y) / g.derivative(g.parent().gen(1))(far, y)) < 1e-22


def test_an_expansion_is_in_the_letters_of_the_user():
    branch = infinity_branches("w^2 = k^2 + 4", variables="k,w")[1]
    assert str(branch.expansion(4)) == "(w == k + 2/k - 2/k^3,)"
    (cusp,) = local_branches("(v - 1)^2 = (2 - u)^3*(3 - u)", (2, 1))
    v = cusp.expansion(3)[0].rhs().subs(u=2 - QQ(1) / 10**4)
    assert abs((v - 1) ** 2 / (10**-12 * 1.0001) - 1) < 1e-7

"""The operations on expressions and numbers that stand in for Sage's slower ones."""

import mpmath
import pytest
from sage.all import QQ, SR, ComplexBallField, QQbar, airy_ai, var

from sage_gasym.coefficients.algebraic.sage_numbers import algebraic_roots
from sage_gasym.coefficients.symbolic.identities import sympy_cancels
from sage_gasym.expressions.calculus import derivative_of, replaced
from sage_gasym.expressions.catalogue import FUNCTIONS

x = var("x")


@pytest.mark.parametrize(
    "text, function",
    [
        ("x*airy_ai(x^2)", lambda u: u * mpmath.airyai(u**2)),
        ("airy_bi(airy_ai(x))", lambda u: mpmath.airybi(mpmath.airyai(u))),
        ("x^airy_bi(x) + airy_ai(1)", lambda u: u ** mpmath.airybi(u) + mpmath.airyai(1)),
        ("(1/8 - airy_ai(x)/8)^(2/3)", lambda u: mpmath.cbrt(1 - mpmath.airyai(u)) ** 2 / 4),
    ],
)
def test_derivatives_of_airy_functions(text, function):
    expr = SR(text)
    for order in 1, 2, 3:
        expr = derivative_of(expr, x)
        value = replaced(expr, {x: QQ(3) / 4})
        assert complex(value.n()) == pytest.approx(complex(mpmath.diff(function, 0.75, order)))


def test_a_call_is_replaced_whole():
    assert str(replaced(airy_ai(x) * airy_ai(2), {airy_ai(2): x})) == "x*airy_ai(x)"


@pytest.mark.parametrize("argument", [9, 22, 88])
@pytest.mark.parametrize("bits", [64, 320])
def test_bessel_k_where_its_series_cancels(argument, bits):
    ball = FUNCTIONS["bessel_K"].ball(QQ(1), ComplexBallField(bits)(argument))
    assert ball.overlaps(ComplexBallField(2000)(argument).bessel_K(1))
    assert ball.accuracy() > bits // 2


def test_roots_over_a_number_field_are_those_of_sage():
    a = QQbar(2).nth_root(3) * QQbar.zeta(3)
    z = QQbar["z"].gen()
    f = (z**3 - a * z + 1) * (z - a) ** 2
    roots = algebraic_roots(f.list())
    assert roots == f.roots(multiplicities=False)
    assert sorted(r.degree() for r in roots) == [3, 9, 9, 9]


def test_sympy_is_not_asked_about_huge_numbers():
    def identity(u):
        return u.cosh() + u.sinh() - u.exp()

    assert sympy_cancels(identity(SR(3))) and not sympy_cancels(identity(SR(3000)))

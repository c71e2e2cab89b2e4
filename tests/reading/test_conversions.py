"""Each function keeps its value on the way from SymPy or Sage, or is refused."""

import mpmath
import pytest
import sympy
from sage.all import QQ, function, gamma, lambert_w, psi, real_nth_root, var

from sage_gasym import Refusal, asymptotes
from sage_gasym.expressions.catalogue import FUNCTIONS
from sage_gasym.expressions.trees import kinds_in
from sage_gasym.reading.formulas import Formulas

x, X = var("x"), sympy.Symbol("x")
UNARY = """exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec acsc
asinh acosh atanh acoth asech acsch Abs floor ceiling frac sign Heaviside erf erfc erfi factorial gamma
loggamma digamma trigamma zeta li Si Ci Ei fresnels fresnelc LambertW airyai airybi airyaiprime
airybiprime""".split()
CALLS = [
    *(getattr(sympy, name)(X) for name in UNARY),
    *(getattr(sympy, f"bessel{letter}")(sympy.Rational(1, 3), X) for letter in "jyik"),
    sympy.LambertW(-X / 10, -1),
    sympy.polygamma(2, X),
    sympy.binomial(X, 10 * X),
    sympy.beta(X, 3 * X),
    sympy.Heaviside(X - 1, 1),
    sympy.Max(X, 1 / X, 1),
    sympy.Min(X, 1 / X),
    sympy.uppergamma(3, X, evaluate=False),
    sympy.atan2(X, sympy.LambertW(-X / 10, -1)),
]


def read(given):
    return Formulas([given]).items[0]


@pytest.mark.parametrize("call", CALLS, ids=str)
def test_value_from_sympy(call):
    compared = 0
    for point in QQ(3) / 10, QQ(17) / 10:
        expected = complex(call.subs(X, sympy.Rational(str(point))).evalf())
        if not expected.imag:
            compared += 1
            assert complex(read(call).subs(x=point).n()) == pytest.approx(expected)
    assert compared


def test_each_function_of_the_table_is_tried():
    tried = set().union(*(kinds_in(read(call)) for call in CALLS))
    assert set(FUNCTIONS) - tried == {"heaviside", "odd_root", "real_nth_root"}


@pytest.mark.parametrize("given", ["LambertW(x, -1)", "LambertW(-1, x)", "ProductLog[-1, x]"])
def test_the_lower_branch_of_lambert(given):
    assert complex(read(given).subs(x=-0.1)) == pytest.approx(float(mpmath.lambertw(-0.1, -1).real))


def test_incomplete_gamma():
    assert float(read(gamma(3, x)).subs(x=0.7)) == pytest.approx(float(mpmath.gammainc(3, 0.7)))
    assert [*map(str, asymptotes(gamma(2, x)))] == ["y = 0"]


@pytest.mark.parametrize(
    "given, message",
    [
        ("psi(3/2, x)", "order of psi"),
        ("psi(-2, x)", "order of psi"),
        (psi(QQ(3) / 2, x), "order of psi"),
        (sympy.polygamma(-2, X), "order of psi"),
        ("real_nth_root(x, 3/2)", "positive integer"),
        (real_nth_root(x, QQ(3) / 2), "positive integer"),
        (lambert_w(QQ(1) / 2, x), "branch"),
        (gamma(QQ(1) / 3, x), "incomplete gamma"),
        (sympy.zeta(X, 2 * X), "SymPy"),
    ],
)
def test_refusal(given, message):
    with pytest.raises(Refusal, match=message):
        asymptotes(given)


def test_an_order_is_checked_when_it_gets_its_value():
    with pytest.raises(Refusal):
        asymptotes("y = psi(a, x)").subs(a=QQ(3) / 2)


@pytest.mark.parametrize("name", ["zeta", "add"])
def test_a_function_of_the_user_is_not_taken_for_ours(name):
    for given in function(name)(x), sympy.Function(name)(X):
        with pytest.raises(Refusal, match="your own"):
            asymptotes(given)

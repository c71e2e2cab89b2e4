"""Each function has one value at a point, however it is evaluated."""

import mpmath
import pytest
from sage.all import CBF, CC, QQ, RBF, SR, lambert_w, pi, plot

from sage_gasym import asymptotes
from sage_gasym.coefficients.symbolic.enclosures import enclose
from sage_gasym.coefficients.symbolic.identities import sympy_cancels
from sage_gasym.expressions.catalogue import FUNCTIONS
from sage_gasym.expressions.to_sympy import to_sympy
from sage_gasym.expressions.trees import rewrite

POINTS = [QQ(r) for r in "-3 -2 -1/2 -1/3 1/3 1/2 2 3".split()]


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name.startswith("arc")])
def test_exact_values_lie_on_the_principal_branch(name):
    for r in POINTS:
        expected = complex(getattr(mpmath, "a" + name[3:])(float(r)))
        assert abs(complex(enclose(SR(FUNCTIONS[name].function(SR(r))), 64)) - expected) < 1e-12


@pytest.mark.parametrize("call", ["atanh(2", "atanh(-2", "acoth(1/2", "acosh(-3", "asech(-1/2"])
def test_a_function_tends_to_its_value_on_a_cut(call):
    assert str(asymptotes(f"{call} + 1/x) - {call})")[0]) == "y = 0"


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"odd_root", "unit_step"}))
def test_sympy_gets_the_same_function(name):
    """SymPy has neither of those two, and proves nothing of a function that it does not know."""
    entry, z = FUNCTIONS[name], SR.var("z")
    several = {"lambert_w": [0, z], "real_nth_root": [z, 3], "binomial": [z, 2], "log": [z]}
    call = SR(
        entry.function(*map(SR, several.get(name, [z] if entry.arguments == (1,) else [1, z])))
    )
    for r in QQ(2) / 7, QQ(9) / 7:
        theirs = complex(to_sympy(call).subs(z._sympy_(), r._sympy_()).evalf())
        assert (
            abs(
                complex(enclose(rewrite(call, lambda p, r=r: SR(r) if p.is_symbol() else p), 64))
                - theirs
            )
            < 1e-9
        )


def test_no_false_proof_from_the_order_of_lamberts_arguments():
    assert not sympy_cancels(1 / lambert_w(1)) and not sympy_cancels(SR(lambert_w(1)).exp())
    assert (
        abs(complex(to_sympy(2 * lambert_w(-1, -SR(1) / 5))) - 2 * mpmath.lambertw(-0.2, -1)) < 1e-9
    )


def test_sage_evaluates_an_isolated_zero():
    line = asymptotes("(1/(t - cos(t)), t/(t - cos(t)))", radius=1)[0].equation().rhs()
    z = mpmath.findroot(lambda t: t - mpmath.cos(t), 0.7)
    expected = float(z + 1 / (1 + mpmath.sin(z)))
    assert abs(plot(line, (SR.var("x"), 0, 1))[0][-1][1] - expected) < 1e-9
    for field in RBF, CBF, CC:
        assert abs(complex(field(line.subs(x=1))) - expected) < 1e-12


def test_sage_evaluates_a_numbered_root():
    slope = asymptotes("y^3 + a*x^2*y + x^3 = 1")[0].equation().rhs().subs(x=1, a=pi)
    m = RBF(slope)
    assert (m**3 + RBF.pi() * m + 1).contains_zero() and m.rad() < 1e-12

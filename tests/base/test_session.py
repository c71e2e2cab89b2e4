"""The state of the user's session changes no answer, and no call changes it."""

import inspect
import signal

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, SR, HyperellipticCurve, assuming, assumptions, pari, pi, sin
from sage.misc.sageinspect import sage_getargspec

from sage_gasym import asymptotes, infinity_branches
from sage_gasym.coefficients.singular import library_call

a = SR.var("a")


def test_an_assumption_does_not_outlive_itself():
    with assuming(a > 0):
        str(asymptotes("x^2 + a*y^2 = 1"))
    A = asymptotes("x^2 + a*y^2 = 1", real=True)
    assert sorted(str(line.equation().subs(a=-1)) for line in A) == ["y == -x", "y == x"]


def test_an_answer_holds_without_the_assumptions_under_which_it_was_made():
    with assuming(a > 0):
        A = asymptotes("y = abs(a)*x + 1/x")
        printed, line = str(A), A[0].equation()
        assert len(assumptions()) == 1 and str(abs(a)) == "a"
    assert printed == str(asymptotes("y = abs(a)*x + 1/x")) and not A.conditions()
    assert str(line.subs(a=-2)) == "y == 2*x"


def test_an_assumption_that_chose_a_case_is_among_its_conditions():
    with assuming(a < 0):
        A = asymptotes("x^2 - a*y^2 = 1", real=True)
    assert len(A) == 0 and str(A.conditions()) == "(a < 0,)"


def test_an_integer_constant():
    x = SR.var("x")
    with assuming(a, "integer"):
        A = asymptotes(sin(pi * a * x) / (x - 1))
        assert "if sin(pi*a) != 0" in str(A) and [*map(str, A.subs(a=2))] == ["y = 0"]


def test_a_value_for_a_variable_of_pari():
    expected = str(asymptotes("x^2 - a*y^2 = sqrt(2)*x*y + 1").cases())
    pari("x = 3; y = 2; a = 5")
    try:
        assert str(asymptotes("x^2 - a*y^2 = sqrt(2)*x*y + 1").cases()) == expected
    finally:
        pari("x = 'x; y = 'y; a = 'a")


@pytest.mark.parametrize("delay", [0.002, 0.005, 0.009, 0.014, 0.02])
def test_an_interrupt_leaves_singular_usable(delay):
    u, v, w = QQ["u,v,w"].gens()
    with pytest.raises(AlarmInterrupt):
        try:
            alarm(delay)
            while True:
                with library_call():
                    u.parent().ideal(u * v, u * w + v * v).minimal_associated_primes()
        finally:
            cancel_alarm()
    assert len(asymptotes("x^2 - a y^2 + b y = 1").cases()) == 3


def test_an_interrupt_waits_for_the_end_of_a_procedure():
    done = []
    with pytest.raises(KeyboardInterrupt), library_call():
        signal.raise_signal(signal.SIGALRM)
        done.append(True)
    assert done


def test_help_shows_the_arguments():
    assert "algorithm" in inspect.signature(asymptotes).parameters
    assert "algorithm" in sage_getargspec(asymptotes).args


def test_a_warning_names_the_line_of_the_user():
    with pytest.warns(UserWarning, match="Unresolved") as caught:
        infinity_branches("sin(1/x)/x")
    assert caught[0].filename == __file__


def test_hyperelliptic_curves_have_our_methods():
    assert str(HyperellipticCurve(QQ["x"].gen() ** 5 + 1).asymptotes()[0]) == "y^2 = x^5"

"""The state of the user's session changes no answer, and no call changes it."""

import gc
import inspect
import signal
import subprocess
import sys
import weakref
from contextlib import suppress
from itertools import count
from random import Random
from threading import Thread, current_thread, main_thread

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from cysignals.pysignals import changesignal, getossignal
from sage.all import QQ, SR, HyperellipticCurve, assuming, assumptions, pari, pi, sin
from sage.misc.sageinspect import sage_getargspec

from sage_gasym import asymptotes, infinity_branches, singularities
from sage_gasym.base.session import guarded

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


def interrupted(delay, task):
    """Repeat a task until an alarm stops it."""

    @guarded
    def repeat():
        alarm(delay)
        for _ in range(10**4):
            task()

    with pytest.raises(AlarmInterrupt):
        try:
            repeat()
        finally:
            cancel_alarm()


@pytest.mark.parametrize("delay", [0.002, 0.005, 0.009, 0.014, 0.02])
def test_an_interrupt_leaves_singular_usable(delay):
    u, v, w = QQ["u,v,w"].gens()
    interrupted(
        delay, guarded(lambda: u.parent().ideal(u * v, u * w + v * v).minimal_associated_primes())
    )
    assert len(asymptotes("x^2 - a y^2 + b y = 1").cases()) == 3


def test_no_interrupt_is_lost_or_changes_a_later_answer():
    def answers():
        return str(singularities("(x^2+y^2)^3 = 4x^2y^2")), str(asymptotes("x*e^(1/x)", real=True))

    expected, random = answers(), Random(0)
    for _ in range(100):
        interrupted(random.uniform(0.0001, 0.04), answers)
    assert answers() == expected


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGALRM])
def test_an_interrupt_waits_for_a_library_that_would_swallow_it(number):
    done, before = [], (signal.getsignal(number), getossignal(number))

    def library():
        try:
            signal.raise_signal(number)
            done.append(True)
        except BaseException:
            pass

    with pytest.raises(KeyboardInterrupt):
        guarded(library)()
    assert done and (signal.getsignal(number), getossignal(number)) == before


def test_a_swallowed_interrupt_is_raised_again():
    done = []

    def task():
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
            asymptotes("x*y = 1")
        done.append(asymptotes("x*y = 2"))

    with pytest.raises(KeyboardInterrupt):
        guarded(task)()
    assert not done


def test_a_library_that_goes_on_in_python_is_interrupted_too():
    interrupted(0.01, guarded(lambda: all(abs(k) >= 0 for k in count())))


def test_a_handler_of_the_user_is_left_alone():
    ticks = []
    with changesignal(signal.SIGALRM, lambda *_: ticks.append(True)):
        guarded(signal.raise_signal)(signal.SIGALRM)
    assert ticks


def test_another_thread_collects_nothing():
    class Cycle:
        def __init__(self):
            self.itself = self

    freed = []
    gc.collect()
    weakref.finalize(Cycle(), lambda: freed.append(current_thread()))
    thread = Thread(target=gc.collect)
    thread.start()
    thread.join()
    gc.collect()
    assert freed == [main_thread()]


def test_a_collection_runs_no_code_that_could_swallow_an_interrupt():
    called = []
    gc.collect()
    sys.setprofile(lambda frame, *_: called.append(frame.f_globals["__name__"]))
    gc.collect()
    sys.setprofile(None)
    assert called and not any(name.startswith("sage_gasym") for name in called)


def test_pools_beside_a_process_that_computes():
    program = """
import multiprocessing
from sage_gasym import asymptotes
curves = [f"x^3 + {k}*y^3 + x*y = {k}" for k in range(2, 42)]
for _ in range(3):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.map(asymptotes, curves, 1))
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.returncode, run.stdout.count("3 asymptotes")) == (0, 120)


def test_help_shows_the_arguments():
    assert "algorithm" in inspect.signature(asymptotes).parameters
    assert "algorithm" in sage_getargspec(asymptotes).args


def test_a_warning_names_the_line_of_the_user():
    with pytest.warns(UserWarning, match="Unresolved") as caught:
        infinity_branches("sin(1/x)/x")
    assert caught[0].filename == __file__


def test_hyperelliptic_curves_have_our_methods():
    assert str(HyperellipticCurve(QQ["x"].gen() ** 5 + 1).asymptotes()[0]) == "y^2 = x^5"

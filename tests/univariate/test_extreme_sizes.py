"""Short formulas that hold huge numbers, or have very many terms once they are multiplied out."""

import pytest
from sage.all import QQ, SR, exp, oo, pi

from sage_gasym import asymptotes, sketch
from sage_gasym.curves.transcendental import is_below
from sage_gasym.univariate.zeros.candidates import rational_between


@pytest.mark.parametrize(
    "text",
    [
        "1/((x + exp(x) + sin(x) + cos(x) + atan(x) + 1)^90 - 1)",
        "(1 + pi + e + sqrt(2) + log(2) + log(3))^200 + exp(x)",
    ],
)
def test_a_formula_that_would_exhaust_the_memory_is_unresolved(text):
    assert "too many terms" in str(asymptotes(text, real=True))


def test_roots_of_huge_integers_are_not_factored():
    assert "x = 0" in map(str, asymptotes("acosh(2^(gamma(-x)))"))


def test_a_member_with_a_root_of_huge_index_does_not_stop_the_list():
    # At x = 10, a coefficient is 100 to the power of a harmonic number.
    assert "x = 3" in map(str, asymptotes("(x^2)^psi(4 - x^2)", real=True))


@pytest.mark.parametrize("text", ["log(log(x)) - 25", "log(log(x)) - 30", "log(log(log(x))) - 4"])
def test_a_far_zero_is_not_made_a_fraction(text):
    assert "Range: all real numbers" in str(sketch(text))


@pytest.mark.parametrize(
    "low, high", [(exp(200), oo), (pi, pi + QQ(10) ** -100), (1, exp(exp(25))), (exp(-exp(25)), 1)]
)
def test_a_rational_between_two_numbers(low, high):
    low, high = (end if end is oo else SR(end) for end in (low, high))
    middle = SR(rational_between(low, high))
    assert is_below(low, middle) and is_below(middle, high)

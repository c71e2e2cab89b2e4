"""Short formulas that hold huge numbers, or have very many terms once they are multiplied out."""

import pytest

from sage_gasym import asymptotes


@pytest.mark.parametrize(
    "text, rows",
    [
        ("1/x + exp(exp(exp(4)))", "y = e^(e^(e^4)); x = 0"),
        ("exp(exp(50))*x + 1/x", "y = e^(e^50)*x; x = 0"),
        ("exp(-exp(50))*x + 1/x", "y = e^(-e^50)*x; x = 0"),
        ("(exp(exp(50)) + 1/x)^(1/3)", "y = e^(1/3*e^50); x = 0"),
        ("(tanh(x) - tanh(x + 1))/(x + 1000)", "y = 0; x = -1000"),
    ],
)
def test_numbers_past_the_range_of_floating_point(text, rows):
    A = asymptotes(text, real=True)
    assert "; ".join(map(str, A)) == rows and A.is_complete()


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

"""Short formulas that hold huge numbers, or have very many terms once they are multiplied out."""

import pytest

from sage_gasym import asymptotes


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

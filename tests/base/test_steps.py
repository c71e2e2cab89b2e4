"""The count of steps: in another process, after earlier calls, and in a truncation."""

import pytest
from sage.all import SR, RealField, exp, oo, sin, var

from sage_gasym import asymptotes, set_limits
from sage_gasym.base.steps import allowance
from sage_gasym.expressions.caches import afresh, interned
from sage_gasym.expressions.trees import parts_of, symbols_in

x, y = var("x y")


def test_the_cases_come_in_one_order():
    texts = {str(asymptotes("(1 + sqrt(2) + a)*y + 2*x^3 = 1").cases()) for _ in range(12)}
    assert len(texts) == 1


def test_equal_parts_are_one_object_within_a_task():
    with afresh(), allowance(1):
        assert parts_of(exp(x + y))[0] is parts_of(sin(y + x))[0] is interned(x + y)
        assert interned(x - y) is not interned(y - x)
        assert [*map(str, symbols_in(sin(y) * exp(x * y) + x))] == ["x", "y"]


def test_a_float_does_not_pass_for_the_equal_fraction():
    parts_of(exp(x + 0.5))
    assert str(parts_of(sin(x + SR(1) / 2))[0]) == "x + 1/2"


@pytest.fixture
def own_limits():
    usual = set_limits()
    yield
    set_limits(**usual)


def test_a_graph_is_expanded_no_further_than_its_asymptote_needs(own_limits):
    set_limits(steps=10**4)
    A = asymptotes("x^6*gamma(1/x)", poles=[oo])
    far = RealField(400)(10) ** 20
    asymptote = sum(SR(c).n(400) * far**k for k, c in enumerate(A[0].parametrization()[1]))
    assert abs(far**6 * (1 / far).gamma() - asymptote) < 1e-19


def test_a_truncation_stops_at_the_limit(own_limits):
    text = "x^9*gamma(1/x)"
    set_limits(steps=2000)
    A = asymptotes(text, poles=[oo])
    assert len(A) == 0 and "more steps than are allowed" in str(A)


def test_an_open_answer_lists_long_asymptotes_only_at_its_first_poles(own_limits):
    set_limits(steps=20000)
    A = asymptotes("r = cot(theta^2)^2", real=True)
    listed = [abs(b.parameter().n()) for b in A.branches()]
    left = [abs(value.n()) for value, _ in A.unresolved() if value not in (None, oo, -oo)]
    assert listed and left and max(listed) <= min(left)
    assert len(asymptotes("r = cot(theta^2)^2", real=True, radius=5)) > len(A)

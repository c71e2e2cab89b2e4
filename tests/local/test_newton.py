"""Factorizations with constants, and over power series."""

from random import Random

import pytest
from checks import seeds
from sage.all import QQ, O, PowerSeriesRing

from sage_gasym import Refusal, newton_factorization, weierstrass_factorization

S = PowerSeriesRing(QQ, "x")
x, y = S.gen(), S["y"].gen()


@pytest.mark.parametrize("text", ["y^2 - A*x^2 - x^3", "(y - A*x)^2*(y^2 - x)", "x*y^2 + y - A"])
def test_constants_agree_with_values(text):
    general = newton_factorization(text.replace("A", "a"), 3)
    assert str(general.conditions()) == "(a != 0,)"
    special = newton_factorization(text.replace("A", "4"), 3)
    assert sorted(str(root.subs(a=4)) for root in general) == sorted(map(str, special))


@pytest.mark.parametrize(
    "f, precisions",
    [
        (y**2 - (x**2 + O(x**4)), [3, 3]),
        (y**2 - (x**3 + O(x**5)), [QQ(7) / 2] * 2),
        (y**2 - (x**2 + O(x**40)), [10, 10]),
        (x * y**2 - x.exp(6) * y + 1, [6, 5]),
        (S["y"]([O(x**4), 0, 1]), [2, 2]),
    ],
)
def test_the_precision_of_the_roots(f, precisions):
    assert [root.prec() for root in newton_factorization(f, 10)] == precisions


@pytest.mark.parametrize("seed", seeds(10))
def test_unknown_terms_change_no_term_that_is_returned(seed):
    random = Random(seed)

    def series():
        return sum(random.choice([0, 0, 1, -1, 2]) * x**k for k in range(random.randint(0, 2), 8))

    whole = [series(), series(), series(), 1 + x * series()]
    cut = S["y"]([c + O(x ** random.randint(3, 6)) for c in whole])
    true = newton_factorization(S["y"](whole), 8)
    for root in newton_factorization(cut, 8):
        terms = [*zip(root.exponents(), root.coefficients(), strict=True)]
        starts = ([*zip(r.exponents(), r.coefficients(), strict=True)] for r in true)
        assert terms in ([(e, c) for e, c in start if e < root.prec()] for start in starts)
    unit, distinguished = weierstrass_factorization(cut, 8)
    assert unit * distinguished == cut and unit[0].prec() == min(c.prec() for c in cut)


def test_realness_needs_terms_that_part_the_roots():
    with pytest.raises(Refusal, match="too few terms"):
        newton_factorization(S["y"]([O(x**4), 0, 1]), 3, real=True)

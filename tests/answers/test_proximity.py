"""The class of all asymptotes of a branch, against the comparison of curves."""

from random import Random

import pytest
from sage.all import QQ, span, vector

from sage_gasym import approaches, asymptotes, infinity_branches

RING = QQ["x,y"]


@pytest.mark.parametrize(
    "curve, dimension",
    [
        ("y = x", 0),
        ("y = x^2", 1),
        ("y^3 = x^2", 3),
        ("y^3 = x", 2),
        ("y^5 = x^2", 6),
        ("(t^4, t^6 + t^5)", 12),
        ("(t^3 + t, t^3 + t^2)", 3),
    ],
)
def test_members_approach_and_no_other_term_is_free(curve, dimension):
    (asymptote,), random = asymptotes(curve), Random(0)
    equation = asymptote.proximity_class()
    letters = [v for v in equation.variables() if str(v) not in "xy"]
    assert len(letters) == dimension

    def member(values):
        f = (equation.lhs() - equation.rhs()).subs(dict(zip(letters, values, strict=True)))
        return RING(f)

    f = member([random.randint(-5, 5) for _ in letters])
    assert f.degree() == asymptote.degree() and approaches(f, curve)
    # A single term that keeps the curve near must lie in the span of the free ones.
    origin = member([0] * dimension)
    free = [member([int(i == k) for i in range(dimension)]) - origin for k in range(dimension)]
    n = f.degree()
    terms = [RING.monomial(i, j) for i in range(n) for j in range(n - i)]
    space = span([[g.monomial_coefficient(m) for m in terms] for g in [0 * f, *free]], QQ)
    for term in terms:
        assert approaches(origin + term, curve) == (
            vector(QQ, [int(m == term) for m in terms]) in space
        )


def test_one_branch():
    horizontal, vertical = infinity_branches("x*y = 1")
    assert approaches(horizontal, "y = exp(x)") and not approaches("y = 0", vertical)

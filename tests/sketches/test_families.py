"""Curves with constants: known critical values, and the plain sketch at values inside each case."""

import json
from pathlib import Path
from random import Random

import pytest
from checks import seeds
from sage.all import AA, QQ, SR, RealField, TestSuite, e, sage_eval, sqrt, var
from special_curves import counts

from sage_gasym import Refusal, asymptotes, figure, singularities, sketch

CASES = json.loads((Path(__file__).parent.parent / "family_cases.json").read_text())
RING = QQ["x,y,a"]
a, k = var("a k")


@pytest.mark.parametrize("case", CASES["curves"] + CASES["graphs"], ids=lambda case: case["input"])
def test_known_critical_values(case):
    values = sketch(case["input"]).critical_values(case.get("kind"))
    assert [*map(SR, values)] == [*map(sage_eval, case["critical_values"])]


def seeded_family(seed):
    random = Random(seed)
    x, y, c = RING.gens()
    monomials = ((1 + x + y) ** random.choice([2, 3, 3, 4])).monomials()
    while True:
        f, g = (
            sum(random.choice([-3, -2, -1, 1, 2, 3]) * m for m in random.sample(monomials, n))
            for n in (random.randint(3, 5), random.randint(1, 2))
        )
        if (f + c * g).degree(x) and (f + c * g).degree(y):
            return f + c * g


def values_inside(case):
    """Return a rational next to each end of an interval, and one far out where it has none."""
    ends = {
        c.operator().__name__: RealField(200)(AA(c.rhs())).exact_rational()
        for c in case.conditions()
    }
    if "eq" in ends:
        return []
    low, high = ends.get("gt"), ends.get("lt")
    step = 1 if None in (low, high) else high - low
    first = -QQ(10**6) - abs(high or 0) if low is None else low + step / 10**9
    last = QQ(10**6) + abs(low or 0) if high is None else high - step / 10**9
    return [RealField(90)(c).exact_rational() for c in (first, (first * 3 + last * 4) / 7, last)]


@pytest.mark.parametrize("seed", seeds(12))
def test_each_case_has_the_counts_of_its_members(seed):
    f = seeded_family(seed)
    cases = sketch(f"{f} = 0", constants="a").cases()
    for case in cases:
        for value in values_inside(case):
            member = sketch(QQ["x,y"](f.subs(a=value)), variables="x,y")
            assert counts(member) == counts(case.sketch()), (f, value)
            assert len(member.points("cusp")) == len(case.sketch().points("cusp"))
    assert len(cases) % 2 == 1


@pytest.mark.parametrize(
    "curve, kind, values",
    [
        ("r = 1 + a cos(theta)", None, [-1, 1]),
        ("x^2 + y^2 = a, x > 1", None, [1]),
        ("sqrt(x^2 + y^2) = a x + 1", None, [-1, 1]),
        ("(t^2, t^3 - a t)", None, [0]),
        ("y^2(2a - x) = x^3, a > 0", None, []),
        ("x^2 + y^2 = a^2 + 1", None, []),
        ("x^2 + (y - a)^2 = 1", "x-intercept", [-1, 1]),
        ("log(x) - a x", "x-intercept", [0, 1 / e]),
        ("y = x^2, 0 <= x <= a", None, [0]),
        ("y = exp(x), 0 <= x <= a", "isolated", [0]),
        ("(exp(x) - a)/x", "hole", [1]),
        ("(x^2 - a)/(x - 1)", None, [1]),
    ],
)
def test_more_critical_values(curve, kind, values):
    assert [*map(SR, sketch(curve).critical_values(kind))] == values


def test_a_simple_critical_value_of_high_degree_needs_no_sketch():
    F = sketch(
        "x^4 + 3x^3 y - 2x^2 y^2 + x y^3 + 2y^4 - 3x^3 + x^2 y - y^3 - 2x^2 + 3x y - y^2 + x - 2y = a"
    )
    assert [value.minpoly().degree() for value in F.critical_values()] == [9]
    assert "node or isolated" in str(F)


@pytest.mark.parametrize(
    "curve, index, kind, points",
    [
        ("(x - k) e^(-x)", 0, "maximum", [(k + 1, e ** (-k - 1))]),
        ("y^2(2a - x) = x^3, a > 0", 0, "cusp", [(0, 0)]),
        ("y = a cosh(x/a)", 2, "minimum", [(0, a)]),
        ("x^2 + y^2 = a, x > 1", 2, "hole", [(1, -sqrt(a - 1)), (1, sqrt(a - 1))]),
        ("y^2 = (x - a)^2 (x + 1)", 2, "singular", [(a, 0)]),
        ("exp(x) - a x", 2, "minimum", [(a.log(), a - a * a.log())]),
    ],
)
def test_points_are_formulas(curve, index, kind, points):
    found = [P.coordinates() for P in sketch(curve).cases()[index].points(kind)]
    assert [
        [(c - d).expand() for c, d in zip(*pair, strict=True)]
        for pair in zip(found, points, strict=True)
    ] == [[0, 0]] * len(points)


def test_a_formula_that_fails_on_a_part_of_its_case_is_refused():
    (case,) = sketch("x^2 + (y - a)^2 = 1").cases()
    with pytest.raises(Refusal, match="may change within this case"):
        case.points("x-intercept")


def test_the_open_cases_of_two_constants_cover_a_grid():
    F = sketch("(x^2 + y^2)^2 - 2a^2 (x^2 - y^2) = b^4 - a^4")
    for p, q in (1, 2), (2, 1), (-3, 1), (1, -5), (-1, -QQ(9) / 8):
        values = dict(zip(F.constants(), (p, q), strict=True))
        (case,) = (c for c in F.cases() if all(r.subs(values) for r in c.conditions()))
        assert counts(F.subs(values)) == counts(case.sketch())


def test_what_is_beyond_is_unresolved():
    F = sketch("sin(x) + sin(a x)")
    assert (
        "unresolved" in str(F) and not F.is_complete() and F.subs(a=2).symmetries() == ("origin",)
    )
    with pytest.raises(Refusal, match="cannot be solved"):
        F.critical_values()


@pytest.mark.parametrize(
    "call, said",
    [
        (lambda: sketch("x^a"), "exponent"),
        (lambda: sketch("(t, a t^2, t^3)"), "plane"),
        (lambda: sketch("y^2 = x^3 + a x + b").critical_values(), "one constant"),
        (lambda: sketch("x y = a").cases("peak"), "unknown kind"),
        (lambda: sketch("x y = a, a > 0").subs(a=-1), "conditions"),
    ],
)
def test_refusals(call, said):
    with pytest.raises(Refusal, match=said):
        call()


def test_a_family_is_drawn_and_stored():
    F = asymptotes("y^2 = x^2 (x + a)").sketch()
    assert len(F.plot()) == 3 and "3 curves" in str(figure(F))
    for own in F, *F.cases(), *F.cases()[2].points("singular"):
        TestSuite(own).run(raise_on_failure=True)


@pytest.mark.parametrize(
    "curve, points, special",
    [
        ("y^2 = (x - a)^2 (x + 1)", [(a, 0, 1)], -1),
        ("(x^2 - a)^2 = y^3", [(-sqrt(a), 0, 1), (sqrt(a), 0, 1)], 0),
        ("y^2 = x^3 - 3x + a", [], 2),
    ],
)
def test_singularities_of_the_general_case(curve, points, special):
    table = singularities(curve)
    assert [P.point() for P in table] == points
    assert not all(c.subs(a=special) for c in table.conditions()) and all(
        c.subs(a=7) for c in table.conditions()
    )
    assert [P.name() for P in table] == [P.name() for P in singularities(f"{curve}, a = 7")]

"""Curves with free constants: each case is right wherever its conditions hold, and some case always does."""

from itertools import product
from random import Random

import checks
import pytest
import sympy
from checks import seeds
from sage.all import (
    QQ,
    SR,
    ComplexField,
    Curve,
    PolynomialRing,
    assuming,
    dumps,
    loads,
    pi,
    sqrt,
    var,
)
from sage.all import TestSuite as Suite

from sage_gasym import (
    Refusal,
    approximate_parametrization,
    asymptotes,
    hausdorff_distance,
    infinity_branches,
    local_branches,
    points_at_infinity,
    set_limits,
)
from sage_gasym.coefficients.parametric.relations import Relation
from sage_gasym.univariate.expansion.signs import Feasibility, Signs, Split

a, b, c, d, x, y, z, s = var("a b c d x y z s")
C = ComplexField(300)


def conditions(A):
    return [" and ".join(map(str, case.conditions())) for case in A.cases()]


def polynomials(asymptote, rules):
    return [
        C["t"]([C(SR(k).subs(rules).n(300)) for k in p.list()]) for p in asymptote.parametrization()
    ]


def contains(curve, other):
    """Return whether two points of a polynomial curve lie on another."""
    k = max(
        range(len(curve)), key=lambda i: (curve[i].degree() > 0, curve[i].number_of_terms() == 1)
    )
    for point in ([p(C(t)) for p in other] for t in (3.7, -1.9)):
        gaps = (
            max(abs(p(t) - w) for p, w in zip(curve, point, strict=True))
            for t in checks.roots(curve[k] - point[k])
        )
        if min(gaps) > 1e-20:
            return False
    return True


def assert_same_curves(ours, theirs, where):
    ours = [
        [p.parent()([k if abs(k) > 1e-60 else 0 for k in p.list()]) for p in curve]
        for curve in ours
    ]
    assert all(any(contains(q, p) for q in theirs) for p in ours), where
    assert all(any(contains(q, p) for p in ours) for q in theirs), where


def assert_cases_hold(formulas, grid, real, **options):
    """Compare with the curves that have numbers in their formulas."""
    if "variables" in options:  # a formula that loses a variable would be read as a graph
        formulas = [f == 0 for f in formulas]
    A, hit = asymptotes(formulas, real=real, **options), set()
    every = A.cases()
    for values in product(grid, repeat=len(A.constants())):
        rules = dict(zip(A.constants(), values, strict=True))
        holding = [i for i, B in enumerate(every) if all(r.subs(rules) for r in B.conditions())]
        try:
            known = asymptotes([f.subs(rules) for f in formulas], real=real, **options)
        except (ValueError, ZeroDivisionError):
            assert not holding, rules
            continue
        assert holding, rules
        theirs = [polynomials(u, {}) for u in known]
        for i in holding:
            assert_same_curves([polynomials(u, rules) for u in every[i]], theirs, (rules, every[i]))
            if not real:
                formulas_of = (family.formula() for family in every[i].families())
                members = [
                    [
                        C["t"](
                            [C(SR(k).subs(rules).subs({m: root}).n(300)) for k in p.list(var("t"))]
                        )
                        for p in point
                    ]
                    for point, polynomial, m in formulas_of
                    for root in checks.roots(
                        C["m"]([C(SR(k).subs(rules).n(300)) for k in polynomial.list(m)])
                    )
                ]
                assert_same_curves(members, theirs, rules)
        hit.update(holding)
    return len(every), hit


GRID = [QQ(n) for n in (-2, -1, 0, 1, 2, "1/2", 4)]


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(
    "formulas, options",
    [
        ([x**2 - a * y**2 + b * y - 1], {"variables": "x,y"}),
        ([y**2 - x**3 / (2 * a - x)], {"variables": "x,y"}),
        ([a * y**2 - x * (x**2 - 2 * b * x + 1)], {"variables": "x,y"}),
        ([(y**2 - a * x**2) ** 2 - b * x**2 - 1], {"variables": "x,y"}),
        ([1 / (s - a), s / (s**2 - b)], {"parameter": "s"}),
        ([x**2 + y**2 - a * z**2 - 1, z - x - b], {"variables": "x,y,z"}),
    ],
)
def test_every_case_is_met_and_right(formulas, options, real):
    count, hit = assert_cases_hold(formulas, GRID[:6], real, **options)
    assert len(hit) >= count - 1 and count > 1


@pytest.mark.parametrize("seed", seeds(12))
def test_random_curve(seed):
    random = Random(seed)
    letters = [a, b][: 1 + seed % 2]
    if seed % 6 == 4:
        formulas = [
            (s ** random.randint(0, 3) + random.choice(letters))
            / (s ** random.randint(1, 2) - random.choice([*letters, 1])) ** random.randint(1, 2)
            for _ in range(2)
        ]
        options = {"parameter": "s"}
    else:
        ring = checks.SPACE if seed % 6 == 5 else checks.PLANE
        while True:
            equations = [
                checks.sparse(ring, 2 if ring is checks.SPACE else 4, 4, random)
                for _ in ring.gens()[1:]
            ]
            if ring.ideal(equations).dimension() == 1:
                break
        formulas = [SR(f) for f in equations]
        for letter in letters:
            i = random.randrange(len(formulas))
            formulas[i] += letter * SR(random.choice(equations[i].monomials()[:3]))
        options = {"variables": ring.variable_names()}
    # The coefficients are at most 3, so the grid cancels each.
    grid = range(-3, 4) if len(letters) == 2 else [*range(-4, 5), QQ(1) / 2, QQ(-1) / 4]
    assert assert_cases_hold(formulas, grid, seed % 4 > 1, **options)[1]


@pytest.mark.parametrize(
    "function",
    [
        b / (1 + (-a * (x - 1)).exp()),
        sqrt(a * x**2 + b * x + 1),
        (x - a).log() / (x - b),
        1 / (x.exp() - a),
        x * (a / x).exp() + b * x.arctan(),
    ],
)
def test_cases_of_a_function(function):
    assert assert_cases_hold([x, function], GRID[:5], True, parameter="x")[0] > 1


def test_no_case_is_split_off_without_need():
    assert conditions(asymptotes("x^3 + y^3 = 3axy")) == [""]
    assert conditions(asymptotes("x^2/a^2 - y^2/b^2 = 1")) == ["a != 0 and b != 0"]
    assert conditions(asymptotes("y^2 = a*x^2")) == [""]
    assert conditions(asymptotes("x^2 - a*y^2 + b*y = 1")) == [
        "a != 0",
        "a == 0 and b != 0",
        "a == 0 and b == 0",
    ]
    assert conditions(asymptotes("y^3 + a*x^2*y + x^3 + x*y")) == [
        "4*a^3 + 27 != 0",
        "4*a^3 + 27 == 0",
    ]
    assert conditions(asymptotes("x^3 + a*y^3 = 1", real=True)) == ["a != 0", "a == 0"]
    assert conditions(asymptotes("c/(1 + exp(-a(x - b)))", real=True)) == ["a != 0", "a == 0"]


def test_signs_and_assumptions():
    A = asymptotes("x^2 - a*y^2 = 1", real=True)
    assert conditions(A) == ["a > 0", "a < 0", "a == 0"] and [*map(len, A.cases())] == [2, 0, 2]
    assert str(asymptotes("x^2 - a*y^2 = 1").real()) == str(A) and "if a < 0" in str(A)
    stored = dumps(A.cases()[1])
    with assuming(a > 0):
        assert conditions(asymptotes("x^2 - a*y^2 = 1", real=True)) == ["a > 0"]
        assert conditions(asymptotes("x^2 - a*y^2 = 1")) == ["a != 0"]
        assert str(loads(stored)) == "No real asymptotes, if a < 0"
    with assuming(a < 0):
        assert len(asymptotes("x^2 - a*y^2 = 1", real=True)) == 0


def test_forms():
    expected = asymptotes("x^2 - a*y^2 = 1")
    for form in (
        x**2 - a * y**2 == 1,
        sympy.sympify("x**2 - a*y**2 - 1"),
        QQ["a"]["x,y"]("x^2 - a*y^2 - 1"),
        SR["x,y"].gen(0) ** 2 - a * SR["x,y"].gen(1) ** 2 - 1,
        Curve(QQ["a"].fraction_field()["x,y"]("x^2 - a*y^2 - 1")),
        PolynomialRing(QQ, "a,x,y")("x^2 - a*y^2 - 1"),
    ):
        A = asymptotes(form)
        assert A == expected and A.constants() == (a,) and str(A) == str(expected)


def test_numbers_as_constants():
    A = asymptotes("x^2 - pi*y^2 = 1")
    assert A == asymptotes("x^2 - a*y^2 = 1").subs(a=pi) == A.real() and not A.constants()
    assert str(A[1]) == "y = 1/sqrt(pi)*x" and len(A.ends()) == 4
    # The two slopes are the same number.
    assert len(asymptotes("(y - log(4)*x)*(y - 2*log(2)*x) = x")) == 1
    assert asymptotes("x^2 - sqrt(2)*a*y^2 = 1").subs(a=sqrt(2)) == asymptotes("x^2 - 2*y^2 = 1")


def test_subs():
    A = asymptotes("x^2 - a*y^2 + b*y = 1")
    assert A.subs(a=0, b=0) == asymptotes("x^2 = 1", variables="x,y")
    assert A.subs({a: 0}).constants() == (b,) and A.subs(a=c**2).constants() == (b, c)
    with pytest.raises(ValueError, match="no constant"):
        A.subs(q=1)
    with pytest.raises(ValueError, match="no value"):
        asymptotes("x^2/a - y^2 = 1").subs(a=0)


def test_an_exponent_needs_a_value():
    A = asymptotes("x^n", real=True)
    assert "value of n" in A.unresolved()[0][1] and str(A.subs(n=2)[0]) == "y = x^2"


def test_branches_and_points():
    (branch, _), t = infinity_branches("y^2 = a*x^2 + b"), var("t")
    series = branch.series(4)[1]
    finite = sum(k * t**e for k, e in zip(series.coefficients(), series.exponents(), strict=True))
    assert (
        branch.conditions() == (a != 0,) and (finite**2 - a / t**2 - b).expand().low_degree(t) >= 3
    )
    assert str(points_at_infinity("x^2/a^2 - y^2 = 1")) == "((-a : 1 : 0), (a : 1 : 0)), if a != 0"
    at_point = local_branches("x^2 + y^2 = a^2", (a, 0))
    assert str(at_point[0].parametrization(3)) == "(a - 1/2/a*t^2 + O(t^3), t + O(t^3))"
    assert at_point.conditions() == (a != 0,) and loads(dumps(at_point)) == at_point


def test_what_needs_numbers_says_so():
    for call in (
        lambda: hausdorff_distance("x*y = a", "x*y = 1"),
        lambda: approximate_parametrization("x*y = a", 0.001),
        lambda: asymptotes("x*y = a").ends(),
    ):
        with pytest.raises(Refusal, match=r"constants a; .*subs\(a="):
            call()


def test_the_general_answer_outlives_the_limit():
    before = set_limits(cases=6)
    try:
        A = asymptotes("ax^2 + bxy + cy^2 + dx + fy + g")
        with pytest.raises(ValueError, match=r"set_limits\(cases="):
            A.cases()
        assert len(A) == 2 and "b^2 - 4*a*c != 0" in str(A)
    finally:
        set_limits(**before)


def test_results_check_themselves():
    for text in (
        "y^3 + a*x^2*y + x^3 + x*y",
        "ay^2 = x(x - b)(x^2 + a)",
        "x^2 - pi*y^2 = 1",
        "a*atan(b*x)",
    ):
        A = asymptotes(text)
        for result in *A.cases(), *A.real().cases(), *A, *A.families(), *A.branches():
            Suite(result).run(raise_on_failure=True)
            assert (
                str(loads(dumps(result))) == str(result)
                and "gasym" not in str(result) + result._latex_()
            )


def test_signs_are_decided_from_the_conditions_that_bear_on_them():
    a, b = SR.var("a b")
    positive = frozenset({1})
    waves = [Relation((k * b).sin(), positive) for k in range(1, 30)]  # 2^29 cells, if all counted
    known = [*waves, Relation(a - 2, positive), Relation(b.cos() ** 2 - 1 / SR(2), positive)]
    region = Signs(["a", "b"], known, Feasibility())
    x, y = region.letters.values()
    assert region.sign(x - 1) == 1 and region.sign(4 * y.sin() - 3) == -1
    with pytest.raises(Split):
        region.sign(x - 3)


def test_all_cases_together_have_a_bound_on_their_steps():
    text = "sqrt(a - x)/((x - 1)*(x - 2)*(x - 3)*(x - 4)*(x - 5)*(x - 6)*(x - b))"
    before = set_limits(steps=15000)
    try:
        A = asymptotes(text, real=True)
        assert "Unresolved: it takes more steps" in str(A) and str(loads(dumps(A))) == str(A)
        with pytest.raises(Refusal, match="steps"):
            A.cases()
    finally:
        set_limits(**before)


@pytest.mark.parametrize(
    "text, real, row",
    [
        ("cot(atanh((x + b)/a))/x", True, "x = 0"),  # a condition has no value in another case
        ("atan(cot(x/((x + b)/a + 2)))", True, "y = arctan("),  # for b = -2*a it is constant
        # A coefficient vanishes at the sample values of the constants.
        ("abs(4 - (x/b - a)^2)", True, "y = b^(-2)*x^2 - 2*a/b*x + a^2 - 4"),
        ("abs(x) + (a - 2)*(b - 3)/21", True, "y = -x + "),
        ("acosh(exp((x + a)^2 + 1)) + 2/x", True, "x = 0"),  # no values meet one of the cases
        ("sec((x - a)^2 + log(2/x))", False, "more steps"),  # three angles, in a field of degree 8
    ],
)
def test_awkward_cases_end_with_an_answer(text, real, row):
    assert row in str(asymptotes(text, real=real))

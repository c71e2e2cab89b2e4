"""The curves of the papers and other verified cases, in each form in which they are given."""

import pytest
from checks import (
    CASE,
    CASES,
    LINE,
    C,
    assert_far_points_match,
    far_values_of_equations,
    far_values_of_parametrization,
    number,
    roots,
)
from sage.all import QQ, RR, Curve, NumberField, PolynomialRing, QQbar, latex, oo
from sage.all import TestSuite as Suite

from sage_gasym import (
    ParametricCurve,
    approaches,
    asymptotes,
    infinity_branches,
    points_at_infinity,
)

FORMS = [(c["name"], form) for c in CASES for form in ("equations", "parametrization") if form in c]
# The case lists y = x^2, which converges with this curve. The curve is the parabola y = x^2 - 2
# itself, and the rule for the default asymptote gives that.
OWN_FAMILIES = {"improper-parametrization": [{"parametrization": ["t", "t^2 - 2"]}]}


def curve_of(name, form):
    case = CASE[name]
    ring = PolynomialRing(QQ, case["variables"]) if form == "equations" else LINE
    return [ring(f) for f in case[form]]


def expected_members(name):
    """Yield numerical parametrizations of the listed asymptotes."""
    ring = PolynomialRing(QQ, "a,t")
    for family in OWN_FAMILIES.get(name, CASE[name]["families"]):
        for a in roots(QQ["a"](family.get("a_is_a_root_of", "a"))):
            yield [C["t"](ring(p)(a, C["t"].gen())) for p in family["parametrization"]]


def lies_on(member, asymptote):
    point = [p(C(7) / 5) for p in member]
    values = (
        sum(
            number(c) * m(*point)
            for c, m in ((c, f.parent().change_ring(QQ).monomial(*e)) for e, c in f.dict().items())
        )
        for f in asymptote.ideal().gens()
    )
    return all(abs(v) < 1e-100 for v in values)


@pytest.mark.parametrize("name, form", FORMS)
def test_case(name, form):
    case, curve = CASE[name], curve_of(name, form)
    A = asymptotes(curve)
    assert len(A) == len(set(A)) == sum(map(len, A.families())) == case["asymptotes"]
    assert sum(a.is_real() for a in A) == case["real_asymptotes"]
    branches = infinity_branches(curve)
    assert len(branches) == case["branches"]
    assert sum(max(b.pole_orders()) for b in branches) == case["degree"]
    found = set()
    for member in expected_members(name):
        (match,) = (a for a in A if lies_on(member, a))
        assert match.degree() == max(p.degree() for p in member)
        found.add(match)
    assert found == set(A)
    far = far_values_of_equations if form == "equations" else far_values_of_parametrization
    assert_far_points_match(far(curve), A)
    assert str(asymptotes(case[form], variables=case.get("variables"))) == str(A)


def test_listed_asymptote_of_the_improper_case_converges_with_ours():
    (ours,) = asymptotes(CASE["improper-parametrization"]["parametrization"])
    assert approaches(ours, CASE["improper-parametrization"]["families"][0]["parametrization"])


@pytest.mark.parametrize(
    "name", [c["name"] for c in CASES if "equations" in c and "parametrization" in c]
)
def test_forms_and_algorithms_agree(name):
    A = asymptotes(curve_of(name, "equations"), "puiseux")
    for algorithm in None, "puiseux", "limits", "derivatives":
        B = asymptotes(curve_of(name, "parametrization"), algorithm)
        assert A == B and list(map(hash, A)) == list(map(hash, B)) and str(A) == str(B)
    assert set(A.families()) == set(B.families())


@pytest.mark.parametrize(
    "name", ["two-quadrics", "C1", "C10", "folium", "four-dimensions", "repeated-factor"]
)
def test_results_check_themselves(name):
    A = asymptotes(curve_of(name, next(form for n, form in FORMS if n == name)))
    for result in A, A.real(), *A, *A.families(), *A.branches(), *A.ends():
        Suite(result).run(raise_on_failure=True)
        assert str(latex(result)) in result._repr_latex_()


def test_example_1_of_the_space_paper():
    A = asymptotes(curve_of("two-quadrics", "equations"))
    plane, matrix = A.projection()
    x, y = plane.ambient_space().gens()
    f = plane.defining_polynomial()
    assert (
        matrix.is_one() and f / f.lc() * -2 == y**2 + x - 3 - 2 * y * x**2 + 4 * x * y**2 - 2 * y**3
    )
    assert A.lift_function() == y**2 - x * y
    line, cubic = A.branches()
    assert str(line.series(3)[2]) == "-1/2 + 3/2*w - 1/4*w^2 + O(w^3)"
    assert (cubic.degree(), cubic.ramification_index(), str(cubic.point_at_infinity())) == (
        3,
        2,
        "(0 : 0 : 1 : 0)",
    )


@pytest.mark.parametrize(
    "name",
    [
        "no-axis-projects-birationally",
        "line-along-the-projection",
        "twisted-cubic-three-generators",
    ],
)
def test_lift_undoes_the_projection(name):
    equations = curve_of(name, "equations")
    A = asymptotes(equations)
    plane, matrix = A.projection()
    f = plane.defining_polynomial()
    point = matrix.inverse() * (matrix.row_space().change_ring(f.parent().fraction_field()))(
        [*f.parent().gens(), A.lift_function()]
    )
    assert all(f.divides(g(*point).numerator()) for g in equations)


def test_methods_and_output():
    x, y = PolynomialRing(QQ, "x,y").gens()
    A = Curve(2 * x**2 * y - x**3 + x**2 - x * y - y**2 - 2 * y).asymptotes()
    assert str(A) == "2 asymptotes:\n  y = 1/2*x - 1/8\n  y = 2*x^2 - 3/2*x - 15/8"
    assert (A[1].degree(), str(A[1].point_at_infinity())) == (2, "(0 : 1 : 0)")
    assert str(latex(A[0])) == r"y = \frac{1}{2} x - \frac{1}{8}"
    assert (
        asymptotes(A[1].curve())[0] == A[1] and ParametricCurve(A[1].parametrization()).is_perfect()
    )
    assert str(asymptotes(y**2 - 2 * x**2 - 1)[1]) == "y = sqrt(2)*x"


def test_one_curve_reached_through_two_coordinates():
    assert asymptotes("(s^2 + 1, s^4 + s)")[0] == asymptotes("y = (x - 1)^2 + 1/x")[1]


def test_conjugate_branches_that_share_an_asymptote():
    A = asymptotes("((y^2 - 2*x^2)^2*x^2 - 3)")
    assert [len(family) for family in A.families()] == [1, 2] and len(A.branches()) == 6


def test_field_extended_twice():
    A = asymptotes("(y^2 - 2*x^2)^2 - 3*x^2")
    assert [len(family) for family in A.families()] == [4]
    assert_far_points_match(
        far_values_of_equations([PolynomialRing(QQ, "x,y")("(y^2 - 2*x^2)^2 - 3*x^2")]), A
    )


def test_irrational_coefficients_keep_their_embedding():
    z = QQ["z"].gen()
    for embedding, text in (1.4, "y = sqrt(2)*x"), (-1.4, "y = -sqrt(2)*x"):
        field = NumberField(z**2 - 2, "r", embedding=RR(embedding))
        x, y = field["x,y"].gens()
        assert [str(a) for a in asymptotes(x * (y - field.gen() * x) - 1)] == [text, "x = 0"]


def test_points_and_parameters():
    assert str(points_at_infinity("x^2*y^2 = 1")) == "((1 : 0 : 0), (0 : 1 : 0))"
    assert [b.parameter() for b in infinity_branches("(1/(s^2 + 1), s^2)")] == [QQbar.gen(), oo]
    with pytest.raises(ValueError, match="no parameter"):
        infinity_branches("x*y = 1")[0].parameter()


def test_many_conjugates_do_not_stall():
    x, y = PolynomialRing(QQ, "x,y").gens()
    f = 3 * y**60 - x**59 * y - 7 * x**60 + x**58 * y + 1
    A = asymptotes(f)
    assert len(str(A).splitlines()) == 61 and A == asymptotes(2 * f) and len(A.real()) == 2
    assert len(points_at_infinity(f)) == 60


@pytest.mark.parametrize("algorithm", ["limits", "derivatives"])
def test_a_method_that_does_not_apply_says_so(algorithm):
    with pytest.raises(ValueError, match="needs a parametrization"):
        asymptotes("x*y = 1", algorithm)


def test_asymptotes_that_nearly_coincide():
    x, y = PolynomialRing(QQ, "x,y").gens()
    # Three slopes within 10^-100 of each of sqrt(2) and -sqrt(2), one of each three real.
    A = asymptotes(10**300 * (y**2 - 2 * x**2) ** 3 - x**5 * y + 1)
    assert len(str(A).splitlines()) == 7 and len(set(A)) == 6
    slopes = [p[1][1] / p[0][1] for p in (a.parametrization() for a in A.real())]
    assert [round(float(m), 6) for m in slopes] == [-1.414214, 1.414214]


def test_an_improper_parametrization_names_a_simple_parameter():
    assert [b.parameter() for b in infinity_branches("(s^2, 1/(s^2 - 4))")] == [oo, 2]
    assert [b.parameter() for b in infinity_branches("(s + 1/s, (s + 1/s)^2)")] == [0]

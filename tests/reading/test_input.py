"""One curve gives one answer in every form, and what is no curve gets an error that says why."""

import pytest
import sympy
from sage.all import (
    AA,
    CC,
    GF,
    QQ,
    RDF,
    RR,
    SR,
    ZZ,
    AffineSpace,
    Curve,
    CyclotomicField,
    I,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    QQbar,
    RealField,
    RealNumber,
    assuming,
    exp,
    log,
    pi,
    sin,
    sqrt,
    var,
    vector,
)

from sage_gasym import ParametricCurve, asymptotes, set_limits

x, y, z, s = var("x y z s")
ANSWER = "2 asymptotes:\n  y = 1/10*x + 3\n  x = 2"


def equation(x, y, tenth):
    return (x - 2) * (y - tenth * x - 3) - 1


def in_ring(ring, tenth):
    return equation(*PolynomialRing(ring, "x,y").gens(), ring(tenth))


TENTH = QQ(1) / 10
F = in_ring(QQ, TENTH)
U, V = sympy.symbols("x y")
GRAPH = x / 10 + 3 + 1 / (x - 2)
FORMS = {
    "QQ": F,
    "ZZ": (10 * F).change_ring(ZZ),
    **{
        str(ring): in_ring(ring, TENTH)
        for ring in (RR, RDF, CC, AA, QQbar, RealField(100), SR, CyclotomicField(5))
    },
    "lex order": PolynomialRing(QQ, "x,y", order="lex")(F),
    "in a larger ring": PolynomialRing(QQ, "x,y,z")(F),
    "nested rings": QQ["x"]["y"](F),
    "times i": in_ring(QQbar, TENTH) * QQbar(I),
    "squared": F**2,
    "fraction": F / (F.parent().gen(1) + 1),
    "curve": Curve(F),
    "ideal": F.parent().ideal(F),
    "ideal with a point": F.parent().ideal([F * g for g in F.parent().gens()]),
    "list": [F],
    "expression": equation(x, y, TENTH),
    "float": equation(x, y, 0.1),
    "literal": equation(x, y, RealNumber("0.1")),
    "equation": (x - 2) * (y - x / 10 - 3) == 1,
    "solved": y == GRAPH,
    "solved, reversed": GRAPH == y,
    "rational expression": y - GRAPH,
    "graph": GRAPH,
    "callable": GRAPH.function(x),
    "rational function": QQ["x"].fraction_field()(GRAPH),
    "tuple": (s, GRAPH(x=s)),
    "vector": vector([s + 2, GRAPH(x=s + 2)]),
    "Laurent": [(t := LaurentPolynomialRing(QQ, "t").gen()) + 2, (t + 2) / 10 + 3 + t**-1],
    "parametric": ParametricCurve((s**2, GRAPH(x=s**2))),
    "sympy": equation(U, V, sympy.Rational(1, 10)),
    "sympy float": equation(U, V, 0.1),
    "sympy Eq": sympy.Eq(V, U / 10 + 3 + 1 / (U - 2)),
    "sympy Poly": sympy.Poly(equation(U, V, sympy.Rational(1, 10)), U, V),
    "sympy float power": sympy.Eq(V, U / 10 + 2 + 1.0**U + 1 / (U - 2)),
    "sympy Matrix": sympy.Matrix([U, U / 10 + 3 + 1 / (U - 2)]),
}
TEXTS = [
    "(x - 2)*(y - 0.1*x - 3) = 1",
    "(x-2)(y-.1x-3)==1",
    "xy - 2y - 0.1x**2 - 2.8x + 5",
    "x y − 2·y − x²/10 − 14x/5 + 5\u00a0=\u00a00\n",
    "\ufeffy = 1/10 x + 3 + (x - 2)^-1\r\n",
    "y = 1e-1x + 3\n  + 1/(x - 2)",
    "f(x) = x/10 + 3 + (x − 2)⁻¹",
    "(t + 2, t/10 + 3.2 + 1/t)",
    "[t + 2; t/10 + 3.2 + 1/t]",
    "(x, y) = (t + 2, t/10 + 3.2 + t^{-1})",
    "x(t) = t + 2\r\ny(t) = t/10 + 3.2 + 1/t",
    "y = x/10 + ln(e^3) + 1/(x - √4)",
]


@pytest.mark.parametrize("name", FORMS)
def test_form(name):
    assert str(asymptotes(FORMS[name])) == ANSWER


@pytest.mark.parametrize("text", TEXTS)
def test_text(text):
    assert str(asymptotes(text)) == ANSWER


@pytest.mark.parametrize(
    "text, curve",
    [
        ("e^x + 2", exp(x) + 2),
        ("sin x / x", sin(x) / x),
        ("sinx/x + 1", sin(x) / x + 1),
        ("x + sin^2(x)/x", x + sin(x) ** 2 / x),
        ("|x - 1| + π", abs(x - 1) + pi),
        ("y - 2 = e^(-x)", exp(-x) + 2),
        ("x y = pi", pi / x),
        ("log_2(8 + 1/x)", log(8 + 1 / x) / log(2)),
        ("log₁₀(100 + 1/x)", log(100 + 1 / x) / log(10)),
        ("y² = 2x² + ½", y**2 == 2 * x**2 + QQ(1) / 2),
    ],
)
def test_text_of_functions(text, curve):
    assert asymptotes(text) == asymptotes(curve) and len(asymptotes(text))


@pytest.mark.parametrize(
    "names", "t,w a,t w,a x0,x1 x1,x0 theta,rho e,i x_1,x_2 gamma,lambda ax,y exp1,Pi".split()
)
def test_any_names(names):
    u, v = names.split(",")
    expected = (
        ANSWER.replace("asymptotes", "#")
        .replace("x", "{0}")
        .replace("y", "{1}")
        .replace("#", "asymptotes")
        .format(u, v)
    )
    assert str(asymptotes(f"({u} - 2)*({v} - {u}/10 - 3) = 1", variables=names)) == expected
    A = asymptotes(f"({v}^3 - 2*{u}^2 - {u}*{v})*({v}^3 - 5*{u}^3 + 1)", variables=names)
    assert A == asymptotes("(y^3 - 2*x^2 - x*y)*(y^3 - 5*x^3 + 1)")
    assert all(a.ideal().ring().variable_names() == (u, v) for a in A)
    assert len(A.branches()[0].series(2)) == 2 and "where" in str(A.families()[0])


@pytest.mark.parametrize("name", "phi size dim deg det lead x0 a gasym0".split())
def test_any_names_in_space_and_in_rings(name):
    u, v, w = PolynomialRing(QQ, ["x", "y", name]).gens()
    for equations in (
        [(u * v - 1) ** 2, (w - u * v) ** 2],
        [u * v - 1, w - 1, (w - 1) * u],
        [v - 1 / u, w - u * v],
    ):
        A = asymptotes(equations)
        assert [str(a) for a in A] == [f"y = 0, {name} = 1", f"x = 0, {name} = 1"]
        assert A[0].curve().ambient_space().variable_names() == ("x", "y", name) and A.projection()
    assert len(asymptotes(f"x*y = 1, {name} = x^2", variables=["x", "y", name])) == 2


@pytest.mark.parametrize(
    "assumption, changed", [([x > 0], "abs(x) + 1/x"), ([x, "integer"], "y = 1/x + sin(pi*x)")]
)
def test_assumptions_lose_no_asymptote(assumption, changed):
    texts = "x*y = 1", "(x, sqrt(x^2 + 1))", "y = x*exp(1/x)", "cbrt(x^3 + x)", "1/sin(x)", changed
    expected = [str(asymptotes(text)) for text in texts]
    with assuming(*assumption):
        assert [str(asymptotes(text)) for text in texts] == expected


@pytest.mark.parametrize("field", [ZZ, QQ])
@pytest.mark.parametrize("names", ["x1,x0", "ring,poly"])
def test_repeated_factors_in_any_ring(field, names):
    u, v = PolynomialRing(field, names).gens()
    for given in 6 * (u - 1) ** 2 * (u * v - 2), (u - 1) * (u * v - 2) ** 2:
        A = asymptotes(given)
        assert {*map(str, A)} == {f"{u} = 0", f"{u} = 1", f"{v} = 0"} and len(A.branches()) == 3


def test_order_of_the_coordinates():
    assert str(asymptotes(y * x**2 - x**3 - 1, variables=[y, x])[0]) == "x = 0"
    assert str(asymptotes(PolynomialRing(QQ, "y,x")("y - 2*x"))[0]) == "x = 1/2*y"
    assert str(asymptotes("x10 = 2*x2")[0]) == "x10 = 2*x2"
    assert str(asymptotes("x = 3")[0]) == str(asymptotes(QQ["x,y"]("x - 3"))[0]) == "x = 3"
    assert str(asymptotes("x = exp(y)")[0]) == "x = 0"


def test_algebraic_constants():
    expected = asymptotes("x*(y - sqrt(2)*x - I) = 1")
    for ring, root in (QQbar, QQbar(2).sqrt()), (SR, sqrt(2)):
        u, v = PolynomialRing(ring, "x,y").gens()
        assert asymptotes(u * (v - root * u - ring(I)) - 1) == expected
    t = QQ["t"].gen()
    tower = NumberField([t**2 - 2, t**2 + 1], "a,b")
    u, v = tower["x,y"].gens()
    assert asymptotes(u * (v - tower.gen(0) * u - tower.gen(1)) - 1).real() == expected.real()
    assert asymptotes("x*(y - 2^(1/3)*x) = 1")[0] in asymptotes("y^3 = 2*x^3 + 1")


def test_space_forms():
    ring = PolynomialRing(QQ, "x,y,z")
    equations = [ring("x*y - 1"), ring("z - x - y")]
    expected = asymptotes((s, 1 / s, s + 1 / s))
    for form in (
        equations,
        ring.ideal(equations),
        AffineSpace(ring).curve(equations),
        [y == 1 / x, z == x + y],
        "xy=1\nz=x+y",
    ):
        assert asymptotes(form) == expected
    # The z axis, where both formulas have no value, is not part of the curve.
    assert asymptotes([y / x == x, z * x / y == 1]) == asymptotes((s, s**2, s))


@pytest.mark.parametrize(
    "given, message",
    [
        ("x + y + z", "surface"),
        ("x*z, y*z", "surface"),
        ("x*z, y*z, z^2", "surface"),
        ("x - y, x + y", "finitely many"),
        ("x, y, z - 1, x + y", "finitely many"),
        ("x - y + z, x - y + z + 1", "finitely many"),
        ("x^2 = 1", "finite set"),
        ("5", "no variable"),
        ("(1, 2)", "a point"),
        (QQ["x,y"](0), "surface"),
        (QQ["x,y"](3), "none"),
        (GF(7)["x,y"]("x*y - 1"), "positive characteristic"),
        (False, "comparison was evaluated"),
        (x < y, "inequalities"),
        (None, "cannot read"),
        ({}, "cannot read"),
        ([], "empty"),
        (" \n", "empty"),
        ("sin(x*y) = x + y", "solve for one coordinate"),
        ("y = 1/2x", "denominator"),
        ("y = e^2x", "exponent"),
        ("x*y = 1,5", "decimal"),
        ("x^2 + y\n- 1", "join the lines"),
        ("y = sin^-2(x)", "ambiguous"),
        ("y = (x + 1", "missing"),
        ("y = x +", "must follow"),
        ("y = x 2", "lacks a sign"),
        ("y = x/0", "zero"),
        ("(t, 1/((t + 1)^2 - t^2 - 2*t - 1))", "zero"),
        ("(t, ((t + sqrt(2))*(t - sqrt(2)) - t^2 + 2)^(-2))", "zero"),
        ("y = x + log(0)", "not finite"),
        ("y = foo(x)", "unknown function"),
        *(
            (text, "formula or a name")
            for text in ("y = xsin2x", "y = log2x", "sqrt2*x", "tg2x", "ch2(x)", "x2y = 1 + y")
        ),
        ("__import__('os').system('true')", "cannot read the character"),
        (x * y - float("nan"), "finite"),
    ],
)
def test_what_is_no_curve(given, message):
    with pytest.raises((ValueError, TypeError), match=message):
        asymptotes(given)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"variables": "x,x"}, "distinct"),
        ({"variables": "x,z"}, "not among the coordinates"),
        ({"algorithm": "magic"}, "unknown algorithm"),
        ({"radius": 3}, "need a parametrization"),
        ({"radius": -1}, "negative"),
        ({"radius": 3, "poles": [0]}, "not both"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        asymptotes("x*y = 1", **options)


@pytest.mark.parametrize(
    "given, limit",
    [
        ("(x+y+1)^100000", "degree"),
        ((x + y + 1) ** 100000, "degree"),
        ("(x+y+1)^900", "terms"),
        ("9^9^9^9*x*y", "digits"),
        ("x*y - 1e999999999", "digits"),
        ("y = exp(10^9*log(2))/x", "digits"),
        ("y = 2^(x + 10^12)", "digits"),
        ("y = gamma(10^9)/x", "degree"),
        ("y = 2^(1/10^9)/x", "degree"),
        pytest.param("(" * 100000 + "x*y" + ")" * 100000, "nesting", id="brackets"),
        pytest.param("x^" * 1000 + "y", "nesting", id="powers"),
        pytest.param("x*y" + " " * 3000000, "text_length", id="length"),
    ],
)
def test_limits(given, limit):
    with pytest.raises(ValueError, match=rf"set_limits\({limit}="):
        asymptotes(given)


def test_a_limit_can_be_raised():
    branch = asymptotes("x*y = 1").branches()[0]
    with pytest.raises(ValueError, match="precision="):
        branch.series(30000)
    before = set_limits(precision=30000)
    try:
        assert branch.series(30000)[1].prec() == 30000
    finally:
        set_limits(**before)

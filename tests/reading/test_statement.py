"""A statement says what was typed, with nothing solved, and gives the same curve again."""

import pytest
import sympy
from sage.all import QQ, NumberField, dumps, loads, var

from sage_gasym import ParametricCurve, Refusal, asymptotes
from sage_gasym.curves.letters import constant_symbol
from sage_gasym.curves.shadow import ShadowCurve
from sage_gasym.curves.statement import SignCondition
from sage_gasym.curves.transcendental import PARAMETER as T
from sage_gasym.reading.interpretation import curve_of, read_curve, read_statement, with_values
from sage_gasym.reading.options import Options

A = constant_symbol("a")
x, y = var("x y")


def stated(given, **options):
    return read_statement(given, Options.of(**options))


def said(statement):
    def signed(relation):
        return f"{relation.function} {sorted(relation.signs)}"

    def short(text):
        for name, own in ("coordinate0", "X"), ("coordinate1", "Y"), ("parameter", "T"):
            text = text.replace(f"gasym_{name}", own)
        return text.replace("gasym_constant_", "")

    return [
        short(f"{list(c.formulas)} {list(c.parts)} {[[*map(signed, a)] for a in c.alternatives]}")
        for c in statement.clauses
    ]


@pytest.mark.parametrize(
    "given, options, expected",
    [
        ("x/x", {}, ["[Y - 1] [1/X] [[]]"]),
        ("y = sqrt(x)^2", {}, ["[-X + Y] [sqrt(X)] [[]]"]),
        ("sin(x*y) = x, x > 0", {}, ["[-X + sin(X*Y)] [] [['X [1]']]"]),
        ("x*y = 2 or y = x^2", {}, ["[X*Y - 2] [] [[]]", "[-X^2 + Y] [] [[]]"]),
        ("y = ±x, x < 1", {}, ["[-X + Y] [] [['X - 1 [-1]']]", "[X + Y] [] [['X - 1 [-1]']]"]),
        ("y = 1, x > 0 or y = 2", {}, ["[Y - 1] [] [['X [1]']]", "[Y - 2] [] [[]]"]),
        ("y = 1, x > 1 or x = 0", {}, ["[Y - 1] [] [['X - 1 [1]'], ['X [0]']]"]),
        ("r = 1 or r = theta", {}, ["[X - 1] [] [[]]", "[X - Y] [] [[]]"]),
        ("x >= 1, 0 <= y", {}, ["[] [] [['X - 1 [0, 1]', '-Y [-1, 0]']]"]),
        ("x < 0 or x > 1", {}, ["[] [] [['X [-1]'], ['X - 1 [1]']]"]),
        ([x >= 1, y < 0], {}, ["[] [] [['X - 1 [0, 1]', 'Y [-1]']]"]),
        ("(t^2, t^4)", {"domain": (0, "oo")}, ["[T^2, T^4] [] [['T [0, 1]']]"]),
        (
            "x = y^2",
            {"domain": sympy.Interval.Lopen(0, 1)},
            ["[-Y^2 + X] [] [['Y [1]', '-Y + 1 [0, 1]']]"],
        ),
        ("y = x, x/x > 0", {}, ["[-X + Y] [] [['1 [1]', 'X [-1, 1]']]"]),
        ("y = a/(x - a), a = 3", {}, ["[Y - 3/(X - 3)] [1/(X - 3)] [[]]"]),
        ("abs(x + I*y) = 1", {}, ["[sqrt(X^2 + Y^2) - 1] [] [[]]"]),
        (QQ["x,y"]("x*y - 1"), {}, ["[X*Y - 1] [] [[]]"]),
    ],
)
def test_what_is_said(given, options, expected):
    statement = stated(given, **options)
    assert said(statement) == expected and statement.names == ("x", "y")
    assert loads(dumps(statement)) == statement


@pytest.mark.parametrize(
    "given, options",
    [
        ("x^3 + y^3 = 3xy", {}),
        ("x^3 + y^3 = 3xy, x > 0", {}),
        ("(x^2 - 1)/(x - 2)", {}),
        ("h = t + sqrt(t)^2/(t + 2)", {}),
        ("(1/t, t/(t + 1))", {"domain": (-1, 1)}),
        ("r = a/theta", {}),
        ("x^2 - a y^2 = 1, a > 0", {}),
        ("cases(1/x, x < 0, x, otherwise)", {}),
        ("x*y = 1, z = x", {}),
        ("x*y = 2 or y = exp(x) + 1", {}),
        (NumberField(QQ["z"]("z^2 - 2"), "w")["x,y"]("x*(y - w*x) - 1"), {}),
    ],
)
def test_a_statement_gives_its_curve(given, options):
    expected = str(asymptotes(given, real=True, **options))
    curve = read_curve(given, real=True, **options)
    for statement in curve.statement, loads(dumps(stated(loads(dumps(curve))))):
        assert str(asymptotes(curve_of(statement), real=True)) == expected
    if isinstance(curve, ShadowCurve):  # Its own data do not tell which coordinate is which root.
        return
    curve.statement = None
    again = asymptotes(curve_of(stated(curve)), real=True)
    assert [*map(str, again)] == [*map(str, asymptotes(given, real=True, **options))]


def test_values_for_constants():
    statement = loads(dumps(stated("y = 1/(x - a), x > a, a > 0")))
    assert statement.assumed == ((SignCondition(A, frozenset({1})),),)
    fixed = with_values(statement, {"a": 2})
    assert (
        fixed
        == stated("y = 1/(x - 2), x > 2")
        == read_curve(statement.typed.text.plain).at({"a": 2 + 0 * x}).statement
    )
    assert fixed.typed.text.plain.endswith("a = 2") and [*map(str, fixed.typed.denominators)] == [
        "x - 2"
    ]
    with pytest.raises(Refusal, match="do not meet"):
        with_values(statement, {"a": -1})


def test_a_curve_that_was_read_before():
    assert stated(ParametricCurve("(t^2, t^4)")).clauses[0].formulas == (T**2, T**4)
    assert read_curve(ParametricCurve("(t^2, t^4)"), domain=(0, 1)).statement == stated(
        "(t^2, t^4)", domain=(0, 1)
    )
    assert str(asymptotes(curve_of(stated(asymptotes("y = x + 1/x")[0])))[0]) == "y = x"


def test_a_curve_is_stored_though_its_typed_formula_has_no_value():
    A = asymptotes("y = a/a/x + a").subs(a=0)
    assert loads(dumps(A)) == A

"""The letters have the roles that a book gives them."""

import pytest
from sage.all import QQ, SR, RealSet, var

from sage_gasym import AmbiguousCurveWarning, Refusal, asymptotes, singularities
from sage_gasym.reading.interpretation import read_curve

pytestmark = pytest.mark.filterwarnings("error::sage_gasym.AmbiguousCurveWarning")
c, t, x, y = var("c t x y")


@pytest.mark.parametrize(
    "given, names, constants",
    [
        ("h = 20t - 5t^2", "t,h", ""),
        ("20t - 5t^2 = s", "t,s", ""),
        ("s = u t + a t^2/2", "t,s", "a,u"),
        ("P = -x^2+40x-300", "x,P", ""),
        ("f = ln x", "x,f", ""),
        ("$A = x^2$", "x,A", ""),
        ("V = x(10-2x)^2, 0 < x < 5", "x,V", ""),
        ("h = 20t - 5t^2, [0, 4]", "t,h", ""),
        ("A = P e^(rt)", "t,A", "P,r"),
        ("A = pi r^2", "r,A", ""),
        ("R = 100/t", "t,R", ""),
        ("p = 8T/(3v - 1) - 3/v^2", "v,p", "T"),
        ("I = V/(R + t)", "t,I", "R,V"),
        ("y = rt", "t,y", "r"),
        ("y = a", "x,y", "a"),
        ("x = y^2", "x,y", ""),
        ("u = v^2", "u,v", ""),
        ("1/u + 1/v = 1/f", "u,v", "f"),
        ("x1 = x2^2", "x1,x2", ""),
        ("X = Y^2", "X,Y", ""),
        ("p*q = 1", "p,q", ""),
        ("x/x", "x,y", ""),
        ("h(t) = 7", "t,h", ""),
        ("V(t) = a", "t,V", "a"),
        ("f(t) = 1/t", "t,y", ""),
        ("x(y) = 1/y", "x,y", ""),
        ("profit(x) = x - c", "x,y", "c"),
        ("f(x) = x^2 - t x", "x,y", "t"),
        ("f_a(x) = x + a/x", "x,y", "a"),
        ("f(x) = x + r theta", "x,y", "r,theta"),
        ("f(x) = x/y", "x,z", "y"),
        ((x**2 - t * x).function(x), "x,y", "t"),
        ((x**2 - 2) / (x - c), "x,y", "c"),
        ([x == t**2, y == t**3], "x,y", ""),
        ([y == c / x, c == 3], "x,y", ""),
        ("x = a cos(phi), y = b sin(phi)", "x,y", "a,b"),
        ("x = p^2, y = 2p", "x,y", ""),
        ("u = 1/t, v = t", "u,v", ""),
        ("y = x^2, z = x^3", "x,y,z", ""),
        ("x = a, z = 1", "x,y,z", "a"),
        ("u*v = w, w = 1", "u,v,w", ""),
        ("x - t^2, y - t^3", "t,x,y", ""),
        ("x^2 - y^2 + dx + ey + f = 0", "x,y", "d,e,f"),
        ("r = a(1 - e^2)/(1 + e cos(theta))", "x,y", "a,e"),
        ("y = d e^x", "x,y", "d"),
        (QQ["x,c"]("x*c - 1"), "x,c", ""),
        (QQ["a"]["x"]("x^2 - a"), "x,y", "a"),
        (QQ["x,y,a"]("x*y - a"), "x,y", "a"),
        ([QQ["t,a"]("a*t"), QQ["t,a"]("t^2 + 1")], "x,y", "a"),
        (QQ["t,x,y"].ideal("x - t^2", "y - t^3"), "t,x,y", ""),
        (SR["p,q"]("p*q") - c, "p,q", "c"),
    ],
    ids=str,
)
def test_roles(given, names, constants):
    statement = read_curve(given).statement
    assert (",".join(statement.names), ",".join(statement.constants)) == (names, constants)


def test_the_cusp_of_every_book():
    assert len(singularities("x = t^2, y = t^3")) == 1
    assert not singularities("x = t^2, y = t^3", variables="t,x,y")


@pytest.mark.parametrize(
    "text, ways",
    [
        ("x^2 - t x", 'constants="t".*equation'),
        ("y = 1/n", 'variables="n,y".*constants="n"'),
        ("R = 2 + cos t", 'variables="t,R".*polar=True'),
        ("p V = k", "variables="),
        ("(a p^2, b p)", "parameter="),
    ],
)
def test_where_no_reading_is_likelier(text, ways):
    with pytest.raises(Refusal, match=ways):
        read_curve(text)


@pytest.mark.parametrize("text", ["r = 1/t", "R = 1/theta", "r(t) = 1/t", "R*theta = 1"])
def test_a_likely_polar_curve_is_one(text):
    with pytest.warns(AmbiguousCurveWarning, match="variables=") as caught:
        assert [*map(str, asymptotes(text))] == ["y = 1"]
    assert caught[0].filename == __file__
    assert [*map(str, asymptotes(text, polar=True))] == ["y = 1"]


def test_a_wrong_domain_is_named_by_its_type():
    with pytest.raises(Refusal, match="not the RealSet"):
        asymptotes("1/x", domain=RealSet.open(0, 1))

"""A graph that lies sideways, or a polar curve that is read as Cartesian, is never silent."""

import pytest
from sage.all import RealSet

from sage_gasym import AmbiguousCurveWarning, Refusal, asymptotes, sketch
from sage_gasym.reading.interpretation import read_curve

pytestmark = pytest.mark.filterwarnings("error::sage_gasym.AmbiguousCurveWarning")


@pytest.mark.parametrize(
    "text, kept, upright",
    [
        ("h = 20t - 5t^2", "h,t", "t,h"),
        ("20t - 5t^2 = s", "s,t", "t,s"),
        ("P = -x^2+40x-300", "P,x", "x,P"),
        ("A = x(10-x)", "A,x", "x,A"),
        ("f = ln x", "f,x", "x,f"),
        ("$A = x^2$", "x,y", "x,A"),
    ],
)
@pytest.mark.parametrize("real", [False, True])
def test_a_sideways_graph_warns(text, kept, upright, real):
    with pytest.warns(AmbiguousCurveWarning, match=f'pass variables="{upright}"'):
        assert ",".join(read_curve(text, real=real).names) == kept
    for names in kept, upright:
        assert ",".join(read_curve(text, names, real=real).names) == names


def test_a_sketch_warns_too():
    with pytest.warns(AmbiguousCurveWarning, match='variables="t,h"'):
        sketch("h = 20t - 5t^2")


@pytest.mark.parametrize("text", ["x = y^2", "u = v^2", "x1 = x2^2", "X = Y^2", "v = t^2"])
def test_a_usual_order_is_not_doubted(text):
    assert len(read_curve(text).names) == 2


@pytest.mark.parametrize(
    "text, names",
    [("V = x(10-2x)^2, 0 < x < 5", ("x", "V")), ("h = 20t - 5t^2, [0, 4]", ("t", "h"))],
)
def test_a_graph_with_a_condition_is_upright(text, names):
    assert read_curve(text, real=True).names == names


@pytest.mark.parametrize(
    "text, naming",
    [("r = 1/t", None), ("R = 1/theta", None), ("r(t) = 1/t", None), ("R*theta = 1", "R,theta")],
)
def test_a_likely_polar_curve_warns(text, naming):
    advice = f'polar=True and variables="{naming}"' if naming else "polar=True(;|$)"
    with pytest.warns(AmbiguousCurveWarning, match=advice):
        assert read_curve(text, real=True).names != ("x", "y")
    assert [*map(str, asymptotes(text, variables=naming, polar=True))] == ["y = 1"]


def test_a_wrong_domain_is_named_by_its_type():
    with pytest.raises(Refusal, match="not the RealSet"):
        asymptotes("1/x", domain=RealSet.open(0, 1))

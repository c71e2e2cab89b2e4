"""Pictures of graphs: their windows, and the points that they lack."""

from math import pi

import pytest
from sage.all import oo
from sage.plot.point import Point

from sage_gasym import asymptotes, sketch

both = pytest.mark.parametrize("make", [asymptotes, sketch])


def dots(picture, is_open):
    groups = [p for p in picture if isinstance(p, Point) and p.options()["marker"] == "o"]
    chosen = [p for p in groups if (p.options()["rgbcolor"] == "#FFFFFF") == is_open]
    points = (point for group in chosen for point in zip(group.xdata, group.ydata, strict=True))
    return [(round(x, 9), round(y, 9)) for x, y in points]


@both
def test_holes_and_jumps_are_open(make):
    assert dots(make("(x^2 - 1)/(x - 1)").plot(), True) == [(1, 2)]
    picture = make("cases(x^2, x < 1, 3 - x, x >= 1)").plot()
    assert dots(picture, True) == [(1, 1)] and dots(picture, False) == [(1, 2)]
    assert picture._extra_kwds["axes"]


@both
def test_the_window_comes_from_the_special_points(make):
    picture = make("2*tan(4x - 32)").plot()
    assert 2 <= (picture.xmax() - picture.xmin()) / (pi / 4) <= 4
    picture = make("x*sin(x)/(x^2 - 1)").plot()
    assert 8 < picture.xmax() < 20 and 0.14 < picture.ymax() < 2
    picture = make("x + 1/x", domain=(0, oo)).plot()
    assert -0.1 * picture.xmax() < picture.xmin() <= 0


def test_the_height_follows_a_given_width():
    picture = sketch("x^2").plot(xmin=100, xmax=101)
    assert 9900 < picture.ymin() < 10000 < 10201 < picture.ymax() < 10300

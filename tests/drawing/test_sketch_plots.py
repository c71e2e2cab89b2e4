"""Pictures lose no component and no special point, in any units."""

import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from sage_gasym import plot_asymptotes, sketch

CASES = json.loads((Path(__file__).parent.parent / "topology_cases.json").read_text())


def drawn(figure, wanted):
    """Return the points of the primitives whose options are wanted, as parts of the window."""
    low, high = np.array([[figure.xmin(), figure.ymin()], [figure.xmax(), figure.ymax()]])
    parts = [np.array([p.xdata, p.ydata]).T for p in figure if wanted(p.options())]
    return (np.concatenate([np.zeros((0, 2)), *parts]) - low) / (high - low)


def labelled(figure, label):
    return drawn(figure, lambda options: options.get("legend_label") == label)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_window_holds_every_special_point(case):
    S = sketch(case["equation"])
    figure = S.plot()
    for kind in "singular", "maximum", "minimum", "inflection", "crossing", "x-intercept":
        for x, y in (map(float, p.coordinates()) for p in S.points(kind)):
            assert figure.xmin() < x < figure.xmax() and figure.ymin() < y < figure.ymax()
    assert len(labelled(figure, "isolated point")) == case["isolated_points"]


def test_an_isolated_point_next_to_an_arc():
    figure = plot_asymptotes("y^2 = x^2*(x - 1/10^6)")
    (dot,) = drawn(figure, lambda options: "size" in options)
    arc = drawn(figure, lambda options: options.get("linestyle") == "-")
    assert np.linalg.norm(arc - dot, axis=1).min() > 0.1


@pytest.mark.parametrize("draw", [plot_asymptotes, lambda curve: sketch(curve).plot()])
def test_an_oval_too_small_to_see_is_marked(draw):
    words = "oval too small to see"
    assert len(labelled(draw("(4x^3 - 3x)^2 + (4y^3 - 3y)^2 = 1e-12"), words)) == 9
    assert not len(labelled(draw("x^2 + y^2 = 1e-12"), words))


@pytest.mark.parametrize(
    "curve",
    [
        "(3e8 k)^2 = w^2 - 1e20 w/(w - 1.7e10)",
        "y = 1e-6/(x^2 - 1)",
        "1e18 x^2 + 1e-18 y^2 = 1",
        "y = 1e9 x^2",
        "x y = 1e20",
    ],
)
def test_no_sliver_in_any_units(curve):
    for figure in plot_asymptotes(curve), sketch(curve).plot():
        points = drawn(figure, lambda options: options.get("linestyle") == "-")
        # The curve visits many cells of a grid, both ways.
        assert all(len(set(column)) >= 5 for column in np.floor(10 * points).T)


@pytest.mark.parametrize("figsize", [3, 5, None, (8, 3)])
def test_the_legend_covers_no_label(figsize):
    figure = plot_asymptotes("x^3 + y^3 = 3*x*y", figsize=figsize)
    canvas = FigureCanvasAgg(figure.matplotlib(**{**figure._extra_kwds, "axes_labels": ["x", "y"]}))
    canvas.draw()
    (axes,) = canvas.figure.axes
    assert not axes.get_legend().get_window_extent().overlaps(axes.xaxis.label.get_window_extent())


def test_the_real_points_of_a_curve_with_complex_coefficients():
    figure = plot_asymptotes("(x^2 + y^2 - 1)*(x - 3 + I*y) = 0")
    (dot,) = ([*p.xdata, *p.ydata] for p in figure if "size" in p.options())
    assert dot == [3, 0] and len(drawn(figure, lambda options: "linestyle" in options)) > 20


def test_a_sketch_in_space(tmp_path):
    sketch("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1").plot().save(tmp_path / "viviani.svg")
    assert "singular point" in (tmp_path / "viviani.svg").read_text()


def test_an_extremum_far_out_is_held_only_where_it_is_marked():
    curve = "x*y*(x - y) = 1 + x^2/100"
    assert plot_asymptotes(curve).xmin() > -20 and sketch(curve).plot().xmin() < -20000
    assert plot_asymptotes("(x*y - 1)*((x - 10^4)^2 + y^2)").xmax() > 10**4

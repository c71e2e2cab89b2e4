"""What the pictures hold, read back from the graphics."""

import numpy as np
import pytest
from checks import CASES
from sage.all import dumps, loads

from sage_gasym import (
    approximate_parametrization,
    asymptotes,
    plot_approximation,
    plot_asymptotes,
    plot_local_branches,
)


def lines(figure, style):
    return [np.array([p.xdata, p.ydata]).T for p in figure if p.options().get("linestyle") == style]


def distance(figure, point):
    return np.linalg.norm(np.concatenate(lines(figure, "-")) - point, axis=1).min()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_every_real_asymptote_is_shown(case):
    A = asymptotes(case.get("equations") or case["parametrization"])
    n = len(A[0].parametrization())
    figure = A.plot(coordinates=(0, 1, 2) if n > 3 else None)
    if n == 2:
        dashed = {}
        for p in (p for p in figure if p.options().get("linestyle") == "--"):
            dashed.setdefault(str(p.options()["rgbcolor"]), []).extend(
                zip(p.xdata, p.ydata, strict=True)
            )
        drawn = [np.array(points) for points in dashed.values()]
    else:
        dashed = {}
        for part in (p for p in figure.all if hasattr(p, "points") and any(p.texture.color)):
            dashed.setdefault(part.texture.hex_rgb(), []).extend(part.points)
        drawn = [np.array(points) for points in dashed.values()]
    assert len(drawn) == len(A.real())
    for asymptote in A.real():
        curve = [
            np.poly1d([float(c) for c in reversed(p.list())] or [0])
            for p in asymptote.parametrization()[:3]
        ]
        assert any(
            all(gap(curve, p) < 0.01 * np.ptp(points, axis=0).max() for p in points[::7])
            for points in drawn
        )


def gap(curve, point):
    """Return how far a point lies from a polynomial curve, within the coordinate planes through it."""
    cuts = (t.real for p, c in zip(curve, point, strict=True) for t in (p - c).roots)
    return min(np.linalg.norm([p(t) - c for p, c in zip(curve, point, strict=True)]) for t in cuts)


def test_a_sequence_fills_the_window():
    xs = sorted(line[0, 0] for line in lines(plot_asymptotes("tan(x)", xmin=-2, xmax=40), "--"))
    assert np.allclose(xs, np.pi * (np.arange(-1, 13) + 0.5))


def test_constants_get_values(tmp_path):
    A = asymptotes("x^2 - a*y^2 = 1", real=True)
    assert A.plot()._extra_kwds["title"] == "a = 2" and not lines(A.plot(a=-1), "--")
    panels = A.cases().plot()
    assert [len(lines(figure, "--")) for figure in panels] == [2, 0, 2]
    panels.save(str(tmp_path / "cases.png"))


def test_the_real_reading_is_drawn():
    points = np.concatenate(lines(asymptotes("x^(1/3)/(x + 1)").plot(), "-"))
    assert points[:, 0].min() < -1 and np.allclose(
        points[:, 1] * (points[:, 0] + 1), np.cbrt(points[:, 0]), atol=0.05
    )


def test_window_far_from_the_origin(tmp_path):
    figure = plot_asymptotes("(x - 300)*(y - x + 500) = 1")
    box = figure.get_axes_range()
    assert 280 < box["xmin"] < 298 and 302 < box["xmax"] < 320 and -220 < box["ymin"] < -202
    points = np.concatenate(lines(figure, "-"))
    assert np.abs((points[:, 0] - 300) * (points[:, 1] - points[:, 0] + 500) - 1).max() < 0.01
    figure.save(str(tmp_path / "curve.png"))


@pytest.mark.parametrize(
    "curve, poles",
    [("1/(x - 1/3)", [1 / 3]), ("tan(x)", [np.pi / 2, 4.5 * np.pi]), ("atan(1/x)", [0])],
)
def test_no_false_line_at_a_pole(curve, poles):
    for line in lines(plot_asymptotes(curve, xmin=-2, xmax=16), "-"):
        assert not any(
            line[:, 0].min() < pole - 1e-9 and pole + 1e-9 < line[:, 0].max() for pole in poles
        )


def test_no_gap_and_no_missing_component():
    assert distance(plot_asymptotes("(x^2 + y^2)^3 = 4*x^2*y^2"), (0, 0)) < 1e-6
    assert distance(plot_asymptotes("((x - 5)^2 + y^2 - 1e-8)*(x*y - 1)"), (5, 0)) < 2e-4
    (dots,) = (p for p in plot_asymptotes("y^2 = x^3 - x^2") if "size" in p.options())
    assert np.allclose([dots.xdata, dots.ydata], 0, atol=1e-9)
    # A root of this curve lies within rounding of 2 on a line next to a critical one.
    assert distance(plot_asymptotes("2*x^2*y - x^3 + x^2 - x*y - y^2 - 2*y"), (-1, 2)) < 1e-6


def test_options():
    figure = plot_asymptotes("x*y = 1", xrange=(-7, 9), ymax=3, color="red", title="A hyperbola")
    assert (figure.xmin(), figure.xmax(), figure.ymax()) == (-7, 9, 3)
    low, high = plot_asymptotes("x*y = 1, z = x", zmin=-1, zmax=2).bounding_box()
    assert (low[2], high[2]) == pytest.approx((-1, 2))
    with pytest.raises(ValueError, match="coordinates="):
        plot_asymptotes("(s, 1/s, s^2, s^3)")
    with pytest.raises(TypeError, match="unknown plot option"):
        plot_asymptotes("x*y = 1", colour="red")


def test_local_and_approximate_pictures():
    assert (
        len({str(p.options()["rgbcolor"]) for p in plot_local_branches("y^2 = x^3 + x^2", (0, 0))})
        == 3
    )
    f = "y^2 = x^3 + x^2 + 10^-6"
    assert lines(plot_approximation(f, approximate_parametrization(f, 1e-3)), "--")


def test_a_cubic_is_not_lost_in_its_own_ends():
    cubic = "y^2 = x^3 + x^2"
    for figure in plot_local_branches(cubic, (0, 0)), plot_approximation(cubic, cubic):
        assert -3 < figure.xmin() < -1 and -3 < figure.ymin() < -0.4 < 0.4 < figure.ymax() < 3


def test_legend_in_space():
    figure = plot_asymptotes("x*y = 1, z = x")
    parts = figure.threejs_repr(figure.default_render_params())
    shown = [part["text"] for kind, part in parts if kind == "text"]
    assert sorted(shown) == ["- -  x = 0, z = 0", "- -  y = 0, z = x"]


def test_a_saved_picture_in_space_has_labels_and_a_legend(tmp_path):
    plot_asymptotes("u*v = 1, w = u", variables="u,v,w").save(tmp_path / "space.svg")
    drawing = (tmp_path / "space.svg").read_text()
    assert all(f"<!-- ${name}$ -->" in drawing for name in "uvw") and "legend_1" in drawing


def test_complex_points_on_their_way_to_infinity_are_not_drawn():
    figure = plot_asymptotes("(4*x^3*y + 4*x^3 - 3*x*y^2 - 3*x*y + 8*x^2 - 6*y)^2 + x^6 + x + 1")
    assert np.isfinite([figure.ymin(), figure.ymax()]).all()
    assert [type(part).__name__ for part in figure] == ["Text"]


def test_no_chord_across_a_periodic_curve():
    parts = lines(plot_asymptotes("(cos(t), sin(2*t))"), "-")
    x, y = np.concatenate([(line[1:] + line[:-1]) / 2 for line in parts]).T
    assert np.abs(y**2 - 4 * x**2 * (1 - x**2)).max() < 0.02


def test_waves_have_no_gap_and_keep_the_window_small():
    assert distance(plot_asymptotes("x + cos(1/(x - 1))"), (1 + 2 / 3 / np.pi,) * 2) < 0.06
    assert plot_asymptotes("exp(-x)*sin(5*x)").ymax() < 100


def test_a_pole_with_no_closed_form_is_drawn():
    xs = [line[:, 0] for line in lines(plot_asymptotes("1/(x - cos(x))"), "--")]
    assert any(np.allclose(x, 0.7390851332) for x in xs)


def test_a_legend_draws_no_warning_about_its_font(tmp_path, caplog):
    figure = plot_asymptotes("x*y = 1")
    figure.save(str(tmp_path / "legend.png"))
    assert "findfont" not in caplog.text
    assert figure.matplotlib().axes[0].get_legend().get_texts()[0].get_weight() == "normal"


def test_pictures_can_be_pickled():
    figure = plot_asymptotes("x*y = 1, z = x", title="Two lines")
    copy = loads(dumps(figure))
    assert copy.bounding_box() == figure.bounding_box() and len(copy.all) == len(figure.all)
    assert copy._extra_kwds["title"] == "Two lines"
    assert len(loads(dumps(asymptotes("x^2 - a*y^2 = 1", real=True).cases().plot()))) == 3

"""Figures for a paper."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from sage.all import Color, dumps, loads
from sage.all import TestSuite as Suite

from sage_gasym import Refusal, figure, region, sketch
from sage_gasym.coefficients.display import Text
from sage_gasym.drawing.plots import plot_panels

SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = r"\input{/etc/passwd} 100% & <b>$x_1^2 #~ ^^5c é λ 中"


def words(F):
    return [node.text for node in ElementTree.fromstring(F.svg()).iter(f"{SVG}text")]


def test_one_curve_for_each_value():
    F = figure("p = 8T/(3v - 1) - 3/v^2", T=[0.85, 1, 1.1], box=((0.2, 4), (-1, 2)))
    said = words(F)
    assert {"v", "p", "T = 0.85", "T = 1", "T = 1.1"} <= {*said} and said.count("v = 1/3") == 1
    assert len({layer.colour for layer in F._scene.layers if layer.dashes == "-"}) == 3
    assert loads(dumps(F)) == F != figure("y = x") and loads(dumps(F)).tikz() == F.tikz()
    Suite(F).run()


def test_the_writers_show_the_same():
    F = figure(sketch("(x^3 - x)/(x - 1)"))
    assert "(1,2) circle" in F.tikz() and {"hole", "minimum"} <= {*words(F)}
    labels = [p.options().get("legend_label") for p in F.plot()]
    assert {"hole", "minimum"} <= {*labels} and F.tikz().count("controls") < 9


def test_an_isotherm_in_si_units_keeps_its_loop():
    box = (5e-5, 6e-4), (0, 1e7)
    (layer,) = figure(
        "(y + 0.364/x^2)*(x - 4.27*10^-5) = 8.314*280", box=box, asymptotes=False
    )._scene.layers
    (stroke,) = layer.strokes()
    assert (
        np.count_nonzero(np.diff(np.sign(np.diff(layer.lines[0][:, 1])))) == 2 and len(stroke) < 16
    )


def test_words_stay_words():
    F = figure("y = x", "y = -x", labels=[HOSTILE, r"$\alpha_1$"], title=r"$\input x$")
    assert HOSTILE in words(F) and r"$\alpha_1$" in F.tikz()
    assert not re.search(r"\\input|\^\^", F.tikz().split(r"\begin{tikzpicture}")[1])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_tikz_compiles(tmp_path):
    F = figure(sketch("x^3/(x^2 - 3)"), "(cos(t), sin(t))", labels=[HOSTILE, "circle"], marks=True)
    F.save(tmp_path / "a.tex")
    figure("x*y = 1e20", scale="loglog").save(tmp_path / "b.tex")
    body = (
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{a}\input{b}\end{document}"
    )
    (tmp_path / "paper.tex").write_text(body)
    command = ["pdflatex", "-interaction=batchmode", "-no-shell-escape", "paper.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_options():
    (line,) = figure(
        "x*y = 1, x > 0", asymptotes=False, color=Color("red"), linestyle="dotted"
    ).plot()
    assert (line.options()["rgbcolor"], line.options()["linestyle"]) == ("#FF0000", ":")
    assert len(sketch("x^3 - x").plot(marks=False, asymptotes=False)) == 1
    assert "mine" in words(figure("exp(x)", legend_label="mine"))
    said = words(figure("x^3 - x", marks=["maximum"]))
    assert "maximum" in said and "minimum" not in said


def test_ticks():
    assert "π/2" in words(figure("tan(x)")) and "π" not in "".join(words(figure("sin(pi*x)")))
    assert "x - 1e30" in words(figure("(x - 10^30)^2 + y^2 = 1"))
    root = ElementTree.fromstring(figure("y = x", box=[(10**9, 10**9 + 5000)] * 2).svg())
    ends = [node for node in root.iter(f"{SVG}text") if node.get("text-anchor") == "end"]
    assert ends and all(float(node.get("x")) > 7 * len(node.text) for node in ends)


@pytest.mark.parametrize("curve, sign", [("(cos(t), sin(t))", 1), ("(sin(t), cos(t))", -1)])
def test_an_arrow_tells_the_direction(curve, sign):
    ((here, ahead),) = figure(curve)._scene.layers[0].arrows
    assert np.sign(np.linalg.det([here - 0.5, ahead - here])) == sign
    assert not figure("(t^2, t^4)")._scene.layers[0].arrows


def test_a_closed_curve_is_drawn_once():
    for curve in "r = 1 + cos(theta)", "(exp(cos(t)), sin(t))":
        (line,) = figure(curve)._scene.layers[0].lines
        assert np.linalg.norm(np.diff(line, axis=0), axis=1).sum() < 3


def test_windows():
    assert figure("x*y*(x^2 - 1)*(y^2 - 1) = 1").plot().xmax() < 10
    assert figure("exp(-2x)*sin(x)^2").plot().ymax() < 1000
    assert figure("(t - sin(t), 1 - cos(t))").plot()._extra_kwds["aspect_ratio"] == 1


def test_a_curve_in_space_is_projected():
    F = figure("(t, t^2, t^3)", coordinates="y,z", box=((0, 4), (-8, 8)), asymptotes=False)
    y, z = F._scene.paper.coordinates(np.concatenate(F._scene.layers[0].lines)).T
    assert np.allclose(z**2, y**3, atol=1e-4) and z.min() < -7


def test_a_part_is_drawn_without_its_hull():
    (line,) = sketch("x*y = 1, x > 0").asymptotes().plot(asymptotes=False)
    assert min(line.xdata) > 0


class Pair:
    def _members(self):
        return [(Text(f"c = {c}", f"c = {c}"), sketch(f"x*y = {c}")._subject) for c in (1, 2)]


def test_regions_and_families_are_asked_what_they_have():
    shade, outline = figure(region("x^2 + y^2 < 1"), box=((-2, 2), (0, 4)))._scene.layers
    x, y = shade.areas[0].T
    assert abs(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 - np.pi / 32) < 1e-4
    assert outline.dashes == "--" and {"c = 1", "c = 2"} <= {*words(figure(Pair()))}
    assert len(plot_panels([(label.plain, subject) for label, subject in Pair()._members()])) == 2


@pytest.mark.parametrize(
    "options, said",
    [
        ({"labels": ["a", "b"]}, "one entry for each"),
        ({"box": (0, 1)}, "a pair for each"),
        ({"scale": "loglog", "box": ((-1, 1), (1, 2))}, "must be positive"),
        ({"color": "reddish"}, "no colour"),
        ({"linestyle": "wavy"}, "linestyle"),
        ({"marks": ["peak"]}, "marks must be"),
        ({"colour": "red"}, "unknown plot option"),
    ],
)
def test_bad_arguments(options, said):
    with pytest.raises(Refusal, match=said):
        figure("x*y = 1", **options)


def test_no_more_is_shown_than_was_examined():
    S = sketch("sin(x + y) = x*y")
    (x0, x1), _ = S._subject.shape.frame
    assert figure(S, marks=False)._scene.paper.box[0] == (x0, x1)
    beyond = (x1 + 1, x1 + 3), (-1, 1)
    assert "undecided" in words(figure(S, box=beyond, marks=False))
    assert [bool(own.lines) for own in figure("sin(x + y) = x*y", box=beyond)._scene.layers] == [
        True
    ]

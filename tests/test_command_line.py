import io
import subprocess
import sys

import pytest

from sage_gasym.__main__ import main

HYPERBOLA = "2 asymptotes:\n  y = 0\n  x = 0\n"


def test_as_a_program():
    run = subprocess.run(
        [sys.executable, "-m", "sage_gasym", "--real"],
        input="x^3 + y^3 = 3*x*y",
        text=True,
        capture_output=True,
    )
    assert (run.returncode, run.stdout) == (0, "1 real asymptote:\n  y = -x - 1\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_standard_input(encoding, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("x·y = 1\r\n".encode(encoding))))
    assert main([]) == 0 and capsys.readouterr().out == HYPERBOLA


def test_options(capsys, tmp_path):
    assert main(["-x*y+1", "--plot", str(tmp_path / "curve.png")]) == 0
    assert capsys.readouterr().out == HYPERBOLA and (tmp_path / "curve.png").stat().st_size > 5000
    assert main(["--latex", "y = x^2"]) == 0 and "y = x^{2}" in capsys.readouterr().out
    assert main(["x*y = 1", "z = x"]) == 0 and "y = 0, z = x" in capsys.readouterr().out


@pytest.mark.parametrize(
    "arguments",
    [
        ["x + y + z"],
        ["x*y = ("],
        ["x*y = 1", "--bogus"],
        ["x*y = 1", "--limit", "degree"],
        ["x*y = 1", "--plot", "curve.bogus"],
    ],
)
def test_failure_is_one_line(arguments, capsys):
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert not out and len(err.splitlines()) == 1


def test_a_figure_for_a_paper(capsys, tmp_path):
    for name, mark in ("a.svg", "stroke-dasharray"), ("a.tex", r"\begin{tikzpicture}"):
        assert main(["x*y = 1", "--plot", str(tmp_path / name)]) == 0
        text = (tmp_path / name).read_text()
        assert mark in text and len(text) < 5000
    assert main(["y = exp(x)", "--plot", str(tmp_path / "b.tex")]) == 0


def test_several_curves_in_one_figure(tmp_path):
    path = tmp_path / "a.svg"
    more = ["--values", "a=1,2", "--window", "-3,3,-2,2", "--no-asymptotes", "--marks", "none"]
    assert main(["x*y = a", "sin(x)", "--figure", str(path), *more]) == 0
    text = path.read_text()
    assert all(f">{words}</text>" in text for words in ("x*y = a, a = 2", "y = sin(x)"))
    assert "dasharray" not in text
    assert main(["x*y = a", "--figure", str(path)]) == 2 and path.read_text() == text


def test_advice_names_the_flags(capsys):
    assert main(["r = 1/t", "--real"]) == 0
    assert "--polar" in capsys.readouterr().err


@pytest.mark.parametrize(
    "domain, said",
    [
        ("(0,1]", "0 < x <= 1"),
        ("[0, 1)", "0 <= x < 1"),
        ("]0,1[", "0 < x < 1"),
        ("0,log(8,2)", "0 <= x <= 3"),
        ("(1),(2)", "1 <= x <= 2"),
        ("-oo,1", "x <= 1"),
        ("(0,oo)", "x > 0"),
    ],
)
def test_a_domain_is_an_interval(domain, said, capsys):
    assert main(["exp(x)", "--sketch", "--domain", domain]) == 0
    assert f"Domain: {said}." in capsys.readouterr().out


@pytest.mark.parametrize("curve", ["y^2 = x", "x = 1/y", "x^2 + y^2 = 25", "(t^2, t^3)"])
def test_an_open_end_takes_only_that_end_away(curve, capsys):
    reports = []
    for domain in "[1,4]", "(1,4]":
        assert main([curve, "--sketch", "--domain", domain]) == 0
        reports.append(capsys.readouterr().out)
    assert ["Hole" in report for report in reports] == [False, True] and "Endpoint" in reports[1]


@pytest.mark.parametrize(
    "arguments, said",
    [
        (["x y = a", "--sketch"], "The shape changes at a = 0."),
        (["x y = a", "--sketch", "--values", "a=0"], "Node at (0, 0)"),
        (["exp(x) - a x", "--critical", "x-intercept"], "0\ne\n"),
        (["sin(x) + sin(y) = 1", "--box", "-7,7,-7,7"], "9 components"),
        (["x^2 <= y <= 1", "--region", "--digits", "5"], "Area: [1.3333"),
        (["x^3 + y^3 = 3xy", "--regions"], "of area [1.5000"),
        (["x^2 + y^2 = 1", "--length", "--latex"], r"\text{Length: }"),
        (["sin(x)", "--meet", "y = 1", "--between", "0,2"], "(1/2*pi, 1), of multiplicity 2"),
    ],
)
def test_all_that_follows_from_a_sketch(arguments, said, capsys):
    assert main(arguments) == 0 and said in capsys.readouterr().out


@pytest.mark.parametrize("domain", ["1", "1,0", "0,1,2", "(0,1) U (2,3)", "(0,3) - {1}", "R^*"])
def test_what_is_no_interval_is_refused(domain):
    assert main(["exp(x)", "--domain", domain]) == 2


@pytest.mark.parametrize("ending", [".tex", ".svg", ".png", ".pdf", ".eps"])
def test_only_a_picture_is_replaced(ending, tmp_path):
    path = tmp_path / f"paper{ending}"
    assert [main([curve, "--plot", str(path)]) for curve in ("x*y = 1", "y = x")] == [0, 0]
    path.write_text(r"\documentclass{article}")
    assert main(["x*y = 1", "--plot", str(path)]) == 2
    assert path.read_text() == r"\documentclass{article}"


def test_a_picture_of_a_sketch_is_replaced(tmp_path):
    assert [main(["y = x", "--sketch", "--plot", str(tmp_path / "a.svg")]) for _ in "12"] == [0, 0]


@pytest.mark.parametrize("name", ["name", "name.sobj"])
def test_a_name_that_is_no_picture_is_refused(name, tmp_path):
    assert main(["x*y = 1", "--plot", str(tmp_path / name)]) == 2 and not [*tmp_path.iterdir()]

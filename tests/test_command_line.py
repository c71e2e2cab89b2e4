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
    assert main(["y = exp(x)", "--plot", str(tmp_path / "b.tex")]) == 2
    assert "plane algebraic curve" in capsys.readouterr().err


def test_advice_names_the_flags(capsys):
    assert main(["r = 1/t", "--real"]) == 0
    assert "--polar" in capsys.readouterr().err

"""Saving a picture in the format that the name of a file asks for, and over nothing but an earlier one."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from ..answers.collection import SpaceCurveAsymptotes
from ..base.refusals import BadValue
from ..curves.curve import AlgebraicCurve
from ..plotting.plots import plot
from ..sketches.subject import Subject
from .spline import spline_of

_SIGNATURES = {
    ".png": rb"\A.{,200}Software\0Matplotlib",
    ".pdf": rb"\A(?!.*/PTEX\.).*/Producer \(Matplotlib pdf backend",
    ".svg": rb"\A<svg [^>]*>\s*<title>The real curve |\A.{,1000}<dc:title>Matplotlib",
    ".eps": rb"\A.{,500}%%Creator: [Mm]atplotlib",
    ".ps": rb"\A.{,500}%%Creator: [Mm]atplotlib",
    ".pgf": rb"\A%% Creator: Matplotlib",
    ".tex": rb"\A% The real curve .*\\end\{tikzpicture\}\s*\Z",
}
"""How to know a picture that we write, ourselves or through Sage, by the ending of its name."""


def check_picture_file(name: str) -> None:
    """Refuse a name that is no picture's, and one whose file holds something else."""
    path = Path(name)
    if (signature := _SIGNATURES.get(path.suffix.lower())) is None:
        raise BadValue(
            f"the name of a picture ends in one of {', '.join(_SIGNATURES)}; {name} does not"
        )
    if path.is_file() and (old := path.read_bytes()) and not re.match(signature, old, re.DOTALL):
        raise BadValue(
            f"{name} exists, and is no picture of ours; remove it, or choose another name"
        )


def save_picture(answer: SpaceCurveAsymptotes, name: str, coordinates: Any) -> None:
    """Write an algebraic plane curve as its spline where the format can hold one."""
    path, curve = Path(name), answer._survey.curve
    suffix = path.suffix.lower()
    has_spline = (
        isinstance(curve, AlgebraicCurve)
        and not answer._survey.constants
        and len(curve.names) == 2
        and curve.base.is_real
        and coordinates is None
    )
    if has_spline and suffix in (".svg", ".tex"):
        spline = spline_of(Subject.of(curve), None, None)
        path.write_text(spline.svg() if suffix == ".svg" else spline.tikz(), encoding="utf-8")
    elif suffix == ".tex":
        raise BadValue(
            "a .tex picture is a spline, which needs a plane algebraic curve with real numbers as "
            "its coefficients; save this one as .pdf, .svg or .png"
        )
    else:
        plot(answer, coordinates=coordinates).save(name)

"""Saving the picture of an answer in the format that the name of a file asks for."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..answers.collection import SpaceCurveAsymptotes
from ..base.refusals import BadValue
from ..curves.curve import AlgebraicCurve
from ..plotting.plots import plot
from ..sketches.subject import Subject
from .spline import spline_of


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
        spline = spline_of(Subject(curve), None, None)
        path.write_text(spline.svg() if suffix == ".svg" else spline.tikz(), encoding="utf-8")
    elif suffix == ".tex":
        raise BadValue(
            "a .tex picture is a spline, which needs a plane algebraic curve with real numbers as "
            "its coefficients; save this one as .pdf, .svg or .png"
        )
    else:
        plot(answer, coordinates=coordinates).save(name)

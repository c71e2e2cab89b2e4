"""The function that makes a sketch."""

from __future__ import annotations

from typing import Any

from ..answers.collection import SpaceCurveAsymptotes
from ..base.refusals import BadType, BadValue
from ..base.storage import method_of
from ..curves.statement import Statement
from ..reading.interpretation import read_statement, with_values
from ..reading.options import Options
from ..real.boxes import read_box
from .families.family import SketchFamily, sketch_or_family
from .sketch import Sketch


def read_with_values(curve: Any, variables: Any, keywords: dict[str, Any]) -> Statement:
    """Read a curve in the real reading. A keyword that is no option gives a constant its value."""
    values = {name: value for name, value in keywords.items() if name not in Options._fields}
    reading = {name: value for name, value in keywords.items() if name not in values}
    statement = read_statement(curve, Options.of(variables, **{**reading, "real": True}))
    for name in values:
        if name not in statement.constants:
            have = (
                f"the constants {', '.join(statement.constants)}"
                if statement.constants
                else "no constants"
            )
            raise BadType(f"unknown argument {name!r}; the curve has {have}")
    return with_values(statement, values) if values else statement


def sketch(
    curve: Any, box: Any = None, *, variables: Any = None, **reading: Any
) -> Sketch | SketchFamily:
    r"""
    Return the whole shape of a real curve, or the study of a function, with proof.

    INPUT:

    - ``curve`` -- in any form that :func:`asymptotes` takes, also with inequalities, or as a union by ``or``
    - ``box`` -- (optional) a pair of numbers for each coordinate; keep the part in that closed box
    - ``variables``, ``constants``, ``parameter``, ``polar``, ``domain`` -- as for :func:`asymptotes`
    - the name of a constant -- its value

    OUTPUT: a :class:`Sketch`, or a :class:`SketchFamily` if some constants have no value

    A parametrization stands for its points at real values of the parameter. A rational one with no
    condition is cancelled, and has a point at infinity. ``set_verbose(1)`` shows the progress of long work.

    EXAMPLES::

        sage: from sage_gasym import sketch
        sage: sketch("x^3 + y^3 = 3*x*y")
        The real curve x^3 + y^3 = 3*x*y has 1 component, which is unbounded.
          Symmetric about the line y = x.
          Node at (0, 0), with the tangents y = 0 and x = 0.
          Asymptote y = -x - 1: the curve is above it at both ends.
          It meets the x-axis at (0, 0).
          It meets the y-axis at (0, 0).
          Maximum at (2^(1/3), 4^(1/3)).
          Vertical tangents at (0, 0) and (4^(1/3), 2^(1/3)).

    A function::

        sage: sketch("x*log(x)")
        The graph of y = x*log(x)
          Domain: x > 0.
          Range: y >= -e^(-1).
          Its least value is -e^(-1).
          Hole at (0, 0).
          It meets the x-axis at (1, 0).
          Positive on (1, +oo); negative on (0, 1).
          As x -> +oo, y -> +oo.
          Derivative: y' = log(x) + 1.
          Increasing on (e^(-1), +oo); decreasing on (0, e^(-1)).
          Minimum at (e^(-1), -e^(-1)).
          Convex on (0, +oo).

    Viviani's curve::

        sage: sketch("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1")
        The real curve x^2 + y^2 + z^2 = 4, x^2 + y^2 = 2*x has 1 component, which is bounded.
          Junction of 4 arcs at (2, 0, 0).
    """
    for name in "algorithm", "poles", "radius":
        if reading.pop(name, None) is not None:
            raise BadValue(f"a sketch is of the whole curve, by one method; leave out {name}")
    statement = read_with_values(curve, variables, reading)
    return sketch_or_family(statement, read_box(box, statement.names))


def _sketch_of_answer(self: SpaceCurveAsymptotes) -> Sketch | SketchFamily:
    r"""
    Return the :func:`sketch` of the curve.

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: asymptotes("y^2 = x^2*(x + a)").subs(a=-1).sketch().points("isolated")
        ((0, 0),)
    """
    statement = read_statement(self._survey.given, Options(real=True))
    return sketch_or_family(statement, None, self._survey.request.remark)


_sketch_of_answer.__name__ = "sketch"
method_of(SpaceCurveAsymptotes)(_sketch_of_answer)

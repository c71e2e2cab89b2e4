"""The functions that find what a curve does at infinity."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from ..base.aliases import Variety
from ..base.session import warn
from ..coefficients.parametric.relations import conditional
from ..infinity.cases.surveys import read_survey
from ..infinity.conjugacy import conjugacy_classes
from ..infinity.survey import Survey
from ..reading.interpretation import require_algebraic
from ..reading.options import Options
from .asymptote import projective_point, reading_order
from .collection import SpaceCurveAsymptotes
from .infinity_branch import InfinityBranch
from .selection import Selection
from .writing.notes import unresolved_notes

T = TypeVar("T")


def asymptotes(
    curve: Any,
    algorithm: str | None = None,
    *,
    variables: Any = None,
    poles: Any = None,
    radius: Any = None,
    real: bool = False,
    domain: Any = None,
    constants: Any = None,
    parameter: Any = None,
    polar: bool = False,
) -> SpaceCurveAsymptotes:
    r"""
    Return the generalized asymptotes of a curve in any dimension.

    INPUT:

    - ``curve`` -- equations, an ideal, an affine curve, a parametrization or a function, as Sage
      or SymPy objects or as text
    - ``algorithm`` -- ``"puiseux"``, ``"limits"``, ``"derivatives"``, or ``None`` for the fastest.
      All give the same answer; the second and third need a parametrization.
    - ``variables`` -- (optional) the names of the coordinates, in order
    - ``poles`` -- (optional) examine only these values of the parameter; ``oo`` and ``-oo`` count
    - ``radius`` -- (optional) examine the values with `|s| \le` ``radius``, and the real ends.
      Without it, all poles are examined if they are finitely many, and those within 10 otherwise.
    - ``real`` -- boolean; whether to give the answer of a calculus book: the variable is real, a
      formula holds where each of its parts is real, and a root of odd order is real
    - ``domain`` -- (optional) a pair `(p, q)`; the running variable is real and stays between them
    - ``constants`` -- (optional) the letters that are constants, as in ``"a,b"``
    - ``parameter`` -- (optional) the variable of a parametrization such as ``"x = t, y = 1/t"``
    - ``polar`` -- boolean; whether the two variables, radius first, are polar coordinates

    OUTPUT: a :class:`SpaceCurveAsymptotes`

    EXAMPLES::

        sage: from sage_gasym import asymptotes
        sage: R.<x,y> = QQ[]
        sage: asymptotes(2*x^2*y - x^3 + x^2 - x*y - y^2 - 2*y)
        2 asymptotes:
          y = 1/2*x - 1/8
          y = 2*x^2 - 3/2*x - 15/8

    A space curve, a parametrization and a graph::

        sage: asymptotes("x*z = 1, y = x^2")
        2 asymptotes:
          x = 0, y = 0
          y = x^2, z = 0
        sage: s = var("s")
        sage: asymptotes((1/s^3 + 1/s, 1/s^2), algorithm="limits")
        1 asymptote:
          (x, y) = (t^3, t^2 - 2/3)
        sage: asymptotes(s*exp(1/s))
        2 asymptotes:
          y = s + 1
          s = 0

    Constants, and the real reading::

        sage: asymptotes("x^3 + y^3 = 3axy", real=True)
        1 real asymptote:
          y = -x - a
        sage: asymptotes("x^(1/3)/(x + 1)", real=True)
        2 real asymptotes:
          y = 0
          x = -1
    """
    options = Options.of(
        variables, constants=constants, parameter=parameter, polar=polar, domain=domain, real=real
    )
    return SpaceCurveAsymptotes(read_survey(curve, options, algorithm, poles, radius), options.real)


def infinity_branches(
    curve: Any, *, variables: Any = None, poles: Any = None, radius: Any = None, **reading: Any
) -> tuple[InfinityBranch, ...]:
    r"""
    Return the branches of a curve at infinity, each once, complex ones included.

    INPUT: as for :func:`asymptotes`

    Of a curve that is not algebraic, these are the ends that have an asymptote. A warning says if
    some end was not decided; :func:`asymptotes` tells which, and how far poles were sought.
    With free constants, the tuple has a method ``conditions``, and prints them.

    EXAMPLES::

        sage: from sage_gasym import infinity_branches
        sage: infinity_branches("x*y = 1")
        (Branch at (1 : 0 : 0) with asymptote y = 0, Branch at (0 : 1 : 0) with asymptote x = 0)
    """
    options = Options.of(variables, **reading)
    survey = read_survey(curve, options, None, poles, radius)
    if notes := unresolved_notes(survey):
        warn(" ".join(notes))
    return _with_conditions(Selection(survey).branches(options.real), survey)


def _with_conditions(items: Sequence[T], survey: Survey) -> tuple[T, ...]:
    return conditional(items, survey.branch_relations()) if survey.constants else tuple(items)


def points_at_infinity(curve: Any, *, variables: Any = None, **reading: Any) -> tuple[Variety, ...]:
    r"""
    Return the points at infinity of an algebraic curve, each once.

    With free constants, the tuple has a method ``conditions``, and prints them.

    EXAMPLES::

        sage: from sage_gasym import points_at_infinity
        sage: points_at_infinity("x^2*y - y^3 = 1")
        ((-1 : 1 : 0), (1 : 0 : 0), (1 : 1 : 0))
    """
    survey = read_survey(curve, Options.of(variables, **reading))
    require_algebraic(survey.curve, "points_at_infinity")
    classes = conjugacy_classes((t.direction, t.place.residue) for t in survey.truncations)
    members = sorted((member for c in classes for member in c.members), key=reading_order)
    return _with_conditions([*map(projective_point, members)], survey)

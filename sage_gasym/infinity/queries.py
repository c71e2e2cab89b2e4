"""The functions that find what a curve does at infinity."""

from __future__ import annotations

from typing import Any

from ..aliases import Variety
from ..reading.interpretation import read_algebraic_curve
from .asymptote import projective_point, reading_order
from .collection import SpaceCurveAsymptotes
from .family import conjugacy_classes
from .infinity_branch import InfinityBranch, branches_of
from .survey import Survey


def asymptotes(
    curve: Any,
    algorithm: str | None = None,
    *,
    variables: Any = None,
    poles: Any = None,
    radius: Any = None,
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
    """
    return SpaceCurveAsymptotes(Survey.read(curve, variables, algorithm, poles, radius))


def infinity_branches(
    curve: Any, *, variables: Any = None, poles: Any = None, radius: Any = None
) -> tuple[InfinityBranch, ...]:
    r"""
    Return the branches of a curve at infinity, each once, complex ones included.

    INPUT: as for :func:`asymptotes`

    Of a curve that is not algebraic, these are the ends that have an asymptote. A warning says if
    some end was not decided; :func:`asymptotes` tells which, and how far poles were sought.

    EXAMPLES::

        sage: from sage_gasym import infinity_branches
        sage: infinity_branches("x*y = 1")
        (Branch at (1 : 0 : 0) with asymptote y = 0, Branch at (0 : 1 : 0) with asymptote x = 0)
    """
    survey = Survey.read(curve, variables, None, poles, radius)
    survey.findings.warn(survey.curve)
    return tuple(branches_of(survey))


def points_at_infinity(curve: Any, *, variables: Any = None) -> tuple[Variety, ...]:
    r"""
    Return the points at infinity of an algebraic curve, each once.

    EXAMPLES::

        sage: from sage_gasym import points_at_infinity
        sage: points_at_infinity("x^2*y - y^3 = 1")
        ((-1 : 1 : 0), (1 : 0 : 0), (1 : 1 : 0))
    """
    survey = Survey(read_algebraic_curve(curve, variables, "points_at_infinity"))
    classes = conjugacy_classes((t.direction, t.place.residue) for t in survey.truncations)
    members = sorted((member for c in classes for member in c.members), key=reading_order)
    return tuple(map(projective_point, members))

"""
The PARI objects on which all arithmetic runs.

PARI ranks its variables, so each has one role, whichever coordinate it stands for. A polynomial that is
solved or factored is in ``MAIN``. Its coefficients may be series in ``LOCAL``, the parameter of a place.
The numbers come last, as polynomials in ``GENERATOR`` modulo that of their field.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ..aliases import Number

Gen: TypeAlias = Any
"""A PARI object."""

MAIN = pari("'x")
LOCAL = pari("'y")
GENERATOR = pari("'a")
ZERO = pari(0)
ONE = pari(1)


@cache
def free_variable(index: int) -> Gen:
    """Return a variable for a constant. It ranks below the others, and below those before it."""
    if index:
        free_variable(index - 1)
    return pari(f"'gasym{index}")


def as_scalar(value: Gen) -> Gen:
    """Wrap a function of free variables, which PARI would otherwise take for a polynomial."""
    return value.Mod(GENERATOR)


def evaluated(value: Gen, meaning: Callable[[Gen], Number]) -> Number:
    """Return a rational function in Sage, given what each of its variables stands for."""
    if value.type() == "t_RFRAC":
        return evaluated(value.component(1), meaning) / evaluated(value.component(2), meaning)
    if value.type() != "t_POL":
        return QQ(value)
    if value.poldegree() < 1:
        return evaluated(value.polcoef(0), meaning)
    z = meaning(value.variable())
    return sum(evaluated(c, meaning) * z**k for k, c in enumerate(value.Vecrev()) if c)

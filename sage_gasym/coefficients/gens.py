"""
The PARI objects on which all arithmetic runs.

PARI ranks its variables, so each has one role, whichever coordinate it stands for. A polynomial that is
solved or factored is in ``MAIN``. Its coefficients may be series in ``LOCAL``, the parameter of a place.
The numbers come last, as polynomials in ``GENERATOR`` modulo that of their field.
"""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any, TypeAlias

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from ..base.aliases import Number

Gen: TypeAlias = Any
"""A PARI object."""

MAIN = pari("'x")
LOCAL = pari("'y")
GENERATOR = pari("'a")
ZERO = pari(0)
ONE = pari(1)
_marker = [ONE.Vec()]


@lru_cache(maxsize=1024)
def integer(n: int) -> Gen:
    """Return a small integer. PARI takes longer to read one of Python's than to compute with it."""
    return pari(n)


def clear_stack() -> None:
    """
    Move the objects made since the last call from PARI's stack to its heap.

    Sage aborts a symbolic operation if the garbage collector frees one on the stack in the midst of it.
    """
    _marker[0][0]  # noqa: B018  (indexing moves a vector, and all that came after it)
    _marker[0] = ONE.Vec()


@contextmanager
def symbolic_work() -> Iterator[None]:
    """Keep the garbage collector from work that mixes both kinds of object."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        clear_stack()
        if was_enabled:
            gc.enable()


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

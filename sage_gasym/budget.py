"""
A bound on work that may not end, counted in steps so that every machine gives the same answer.

A step is about one operation on a symbolic term or a ball. Outside an allowance, work is free.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from .bounds import limit_of
from .refusals import Undecided

_left: list[float] = []


class OutOfSteps(Undecided):
    """The work that was allowed is done."""

    def __init__(
        self,
        message: str = "it takes more steps than are allowed; raise them with set_limits(steps=...)",
    ) -> None:
        super().__init__(message)


def spend(steps: int) -> None:
    """Count some work, and stop it if the allowance is used up."""
    if _left:
        _left[-1] -= steps
        if _left[-1] < 0:
            raise OutOfSteps


@contextmanager
def allowance(share: float) -> Iterator[None]:
    """Allow this part of the limit ``steps``, or what is left of an allowance around it if that is less."""
    depth, start = len(_left), min([share * limit_of("steps"), *_left[-1:]])
    try:
        _left.append(start)
        yield
    finally:
        rest = _left[depth:]
        del _left[depth:]  # with whatever an interrupt left above it
        if _left and rest and start < inf:
            _left[-1] -= start - rest[0]


@contextmanager
def unmetered() -> Iterator[None]:
    """Count nothing, for work whose result is remembered: the count must not depend on what came before."""
    depth = len(_left)
    try:
        _left.append(inf)
        yield
    finally:
        del _left[depth:]

"""
A bound on work that may not end, counted in steps so that the speed of a machine has no say.

A step is about one operation on a symbolic term or a ball. Outside an allowance, work is free.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from typing import TypeVar

from .limits import limit_of
from .refusals import Undecided

T = TypeVar("T")
_left: list[float] = []
_done: list[float] = [0]
_efforts: list[tuple[float, bool]] = [(1, False)]


class OutOfSteps(Undecided):
    """The work that was allowed is done."""

    def __init__(
        self,
        message: str = "it takes more steps than are allowed; raise them with set_limits(steps=...)",
    ) -> None:
        super().__init__(message)


def is_lenient() -> bool:
    """Return whether to waive what the first countings did not charge, for an answer stored with one."""
    return _efforts[-1][1]


def charge(steps: int) -> None:
    """Count work that is too basic to stop in; the next :func:`spend` will."""
    if _left:
        _left[-1] -= steps


def spend(steps: int) -> None:
    """Count some work, and stop it if the allowance is used up."""
    if _left:
        _left[-1] -= steps
        if _left[-1] < 0:
            raise OutOfSteps


@contextmanager
def allowance(share: float, price: float = 1) -> Iterator[None]:
    """
    Allow this part of the limit ``steps``, or what is left of an allowance around it if that is less.

    Each step within counts ``price`` times.
    """
    depth, (factor, _) = len(_left), _efforts[-1]
    start = max(min([share * factor * limit_of("steps"), *_left[-1:]]), 0)
    try:
        _left.append(start / price)
        yield
    finally:
        rest = _left[depth:]
        del _left[depth:]  # with whatever an interrupt left above it
        if rest and start < inf:
            used = start - max(rest[0], 0) * price
            if _left and _left[-1] < inf:
                _left[-1] -= used
            else:
                _done[0] += used


@contextmanager
def metered(totals: dict[T, float], key: T) -> Iterator[None]:
    """Add the steps of the allowances within to one of some totals, unless another is around them."""
    start = _done[0]
    try:
        yield
    finally:
        totals[key] += _done[0] - start


@contextmanager
def unmetered() -> Iterator[None]:
    """Count nothing, for work that must not stop halfway."""
    depth = len(_left)
    try:
        _left.append(inf)
        yield
    finally:
        del _left[depth:]


@contextmanager
def effort(factor: float, lenient: bool = False) -> Iterator[None]:
    """Multiply the allowances, and say whether the work :func:`is_lenient`."""
    depth = len(_efforts)
    try:
        _efforts.append((factor, lenient))
        yield
    finally:
        del _efforts[depth:]

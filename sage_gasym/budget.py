"""
A bound on work that may not end, counted in steps so that every machine gives the same answer.

A step is about one operation on a symbolic term or a ball. Outside an allowance, work is free.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import wraps
from math import inf
from typing import Any, TypeVar

from .aliases import Expr
from .bounds import limit_of
from .refusals import Undecided

T = TypeVar("T")
_left: list[float] = []
_efforts = [1]
_memories: list[dict[Any, Any]] = []
_MOST_REMEMBERED = 1 << 15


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
def allowance(share: float, price: float = 1) -> Iterator[None]:
    """
    Allow this part of the limit ``steps``, or what is left of an allowance around it if that is less.

    Each step within counts ``price`` times.
    """
    depth, start = len(_left), max(min([share * _efforts[-1] * limit_of("steps"), *_left[-1:]]), 0)
    try:
        _left.append(start / price)
        yield
    finally:
        rest = _left[depth:]
        del _left[depth:]  # with whatever an interrupt left above it
        if _left and rest and start < inf:
            _left[-1] -= start - max(rest[0], 0) * price


@contextmanager
def unmetered() -> Iterator[None]:
    """Count nothing, for work that may have been done before: the count must not depend on that."""
    depth = len(_left)
    try:
        _left.append(inf)
        yield
    finally:
        del _left[depth:]


@contextmanager
def effort(factor: int) -> Iterator[None]:
    """Multiply the allowances."""
    depth = len(_efforts)
    try:
        _efforts.append(factor)
        yield
    finally:
        del _efforts[depth:]


def start_afresh() -> None:
    """Forget what is :func:`remembered`, so that the steps of a task do not depend on earlier tasks."""
    for known in _memories:
        known.clear()


def remembered(function: Callable[..., T], by_identity: bool = False) -> Callable[..., T]:
    """
    Keep the results of a function of an expression, and of options that are given by position.

    ``by_identity`` is for a function that takes less time than comparing two expressions does.
    """
    known: dict[tuple[Hashable, ...], tuple[Expr, T]] = {}
    label = id if by_identity else hash
    _memories.append(known)

    @wraps(function)
    def wrapper(expr: Expr, *options: Hashable) -> T:
        if not expr.nops():  # comparing algebraic numbers can take any time
            return function(expr, *options)
        entry = known.get(key := (label(expr), *options))
        if entry is not None and (entry[0] is expr or (entry[0] - expr).is_trivial_zero()):
            return entry[1]
        result = function(expr, *options)
        if len(known) >= _MOST_REMEMBERED:
            known.clear()
        known[key] = expr, result
        return result

    return wrapper

"""Results of the work on symbolic expressions, kept for the length of one task."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar

from .aliases import Expr

T = TypeVar("T")
_MOST_REMEMBERED = 1 << 15
_memories: list[dict[Any, Any]] = []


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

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


def _memory() -> dict[Any, Any]:
    _memories.append({})
    return _memories[-1]


def remembered(function: Callable[..., T]) -> Callable[..., T]:
    """Keep the results of a function of an expression, and of options that are given by position."""
    known = _memory()

    @wraps(function)
    def wrapper(expr: Expr, *options: Hashable) -> T:
        if not expr.nops():  # comparing algebraic numbers can take any time
            return function(expr, *options)
        entries: tuple[tuple[Expr, T], ...] = known.get(key := (hash(expr), *options), ())
        for other, result in entries:
            if other is expr or (other - expr).is_trivial_zero():
                return result
        if len(known) >= _MOST_REMEMBERED:
            known.clear()
        result = function(expr, *options)
        known[key] = *known.get(key, ()), (expr, result)
        return result

    return wrapper


def remembered_by_identity(function: Callable[[Expr], T]) -> Callable[[Expr], T]:
    """Do the same for a function that takes less time than comparing two expressions does."""
    known = _memory()

    @wraps(function)
    def wrapper(expr: Expr) -> T:
        # An entry keeps its expression alive, so no other can have that id.
        entry: tuple[Expr, T] | None = known.get(key := id(expr))
        if entry is None:
            if len(known) >= _MOST_REMEMBERED:
                known.clear()
            entry = known[key] = expr, function(expr)
        return entry[1]

    return wrapper

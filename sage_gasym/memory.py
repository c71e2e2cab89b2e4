"""Results of the work on symbolic expressions, kept for the length of one task."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import wraps
from itertools import count
from typing import Any, TypeVar

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.symbolic.ring import SR

from .aliases import Expr

T = TypeVar("T")
GAUSSIAN = type(SR(-1).sqrt().pyobject())
_MOST_REMEMBERED = 1 << 16
_memories: list[dict[Any, Any]] = []
_is_plain = [False]


def _forget() -> None:
    for known in _memories:
        known.clear()


@contextmanager
def plain_numbers(is_so: bool) -> Iterator[None]:
    """Say whether all numbers within are rational or Gaussian, so that expressions compare quickly."""
    depth = len(_is_plain)
    try:
        _is_plain.append(is_so)
        yield
    finally:
        del _is_plain[depth:]


def is_sharing() -> bool:
    """Return whether that is so."""
    return _is_plain[-1]


def admit_other_numbers() -> None:
    """Take that back."""
    _is_plain[:] = [False] * len(_is_plain)


@contextmanager
def afresh() -> Iterator[None]:
    """Do a task on :func:`plain_numbers` whose steps depend on no earlier one."""
    _forget()
    try:
        with plain_numbers(True):
            yield
    finally:
        _forget()  # or the garbage collector goes through it all


def mark() -> list[int]:
    """Return how much is remembered now."""
    return [*map(len, _memories)]


def forget_since(sizes: list[int]) -> None:
    """Go back to a :func:`mark`."""
    for known, size in zip(_memories, sizes, strict=False) if mark() != sizes else ():
        while len(known) > size:
            known.popitem()


def _memory() -> dict[Any, Any]:
    _memories.append({})
    return _memories[-1]


def remembered_by_identity(function: Callable[[Expr], T]) -> Callable[[Expr], T]:
    """Keep the results of a function that takes less time than comparing two expressions does."""
    known = _memory()

    @wraps(function)
    def wrapper(expr: Expr) -> T:
        # An entry keeps its expression alive, so no other can have that id.
        entry: tuple[Expr, T] | None = known.get(id(expr))
        if entry is None:
            if len(known) >= _MOST_REMEMBERED:
                _forget()
            entry = known[id(expr)] = expr, function(expr)
        return entry[1]

    return wrapper


def are_identical(a: Expr, b: Expr) -> bool:
    """Compare the forms. The quick way can abort the process on an element of ``QQbar``."""
    return bool(a.is_trivially_equal(b) if _is_plain[-1] else (a - b).is_trivial_zero())


_firsts = _memory()


@remembered_by_identity
def interned(expr: Expr) -> Expr:
    """Return the first expression that was equal to this one, of which most is remembered."""
    if expr.is_numeric():
        # Comparing other algebraic numbers can take any time.
        is_plain = type(number := expr.pyobject()) in (Integer, Rational, GAUSSIAN)
        return _firsts.setdefault((type(number), number), expr) if is_plain else expr
    if expr.is_infinity():
        return expr
    # Sage's hashes often collide, and which do depends on the process.
    for collisions in count():
        first = _firsts.setdefault((hash(expr), collisions), expr)
        if first is expr or are_identical(first, expr):
            break
    return first


def shared(expr: Expr) -> Expr:
    """Intern an expression within a task. Outside, ``x + 0.5`` would pass for ``x + 1/2``."""
    return interned(expr) if _is_plain[-1] else expr


def remembered(function: Callable[..., T]) -> Callable[..., T]:
    """Keep the results of a function of an expression, and of options that are given by position."""
    known = _memory()

    @wraps(function)
    def wrapper(expr: Expr, *options: Hashable) -> T:
        expr = interned(expr)
        entry: tuple[Expr, T] | None = known.get(key := (id(expr), *options))
        if entry is None:
            entry = known[key] = expr, function(expr, *options)
        return entry[1]

    return wrapper

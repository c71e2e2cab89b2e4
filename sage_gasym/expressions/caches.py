"""
The cache for work on symbolic expressions. It lasts for one task, which :func:`afresh` marks.

It must not last longer, since a question on a letter leaves notes in the region of that letter. A function
is ``remembered`` by its expression, or ``by_identity`` if that saves a comparison, or ``by_value`` if its
arguments are hashable. All that is independent of a task uses ``functools.lru_cache``.

Within a task equal expressions are one object. That needs *plain* numbers, rational or Gaussian: a float
would pass for the equal fraction, and Sage's quick comparison can abort the process on an element of ``QQbar``.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache, wraps
from itertools import count
from typing import Any, TypeVar

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.symbolic.ring import SR

from ..base.aliases import Expr

T = TypeVar("T")
GAUSSIAN = type(SR(-1).sqrt().pyobject())
_MOST_REMEMBERED = 1 << 16
_memories: list[dict[Any, Any]] = []
_caches: list[Any] = []
_is_plain = [False]


def _forget() -> None:
    for known in _memories:
        known.clear()


@contextmanager
def plain_numbers(is_so: bool) -> Iterator[None]:
    """Say whether all numbers within are plain."""
    depth = len(_is_plain)
    try:
        _is_plain.append(is_so)
        yield
    finally:
        del _is_plain[depth:]


def are_numbers_plain() -> bool:
    """Return whether only plain numbers are at hand."""
    return _is_plain[-1]


def admit_other_numbers() -> None:
    """Expect numbers that are not plain for the rest of the task."""
    _is_plain[:] = [False] * len(_is_plain)


@contextmanager
def afresh() -> Iterator[None]:
    """Do a task on :func:`plain_numbers` that depends on no earlier one."""
    _forget()
    for cache in _caches:
        cache.cache_clear()
    try:
        with plain_numbers(True):
            yield
    finally:
        _forget()  # The garbage collector would go through it all.


def _memory() -> dict[Any, Any]:
    _memories.append({})
    return _memories[-1]


def remembered_by_value(function: Callable[..., T]) -> Callable[..., T]:
    """
    Keep the results of a function of hashable things."""
    _caches.append(cached := lru_cache(maxsize=1 << 14)(function))
    return cached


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


def _are_identical(a: Expr, b: Expr) -> bool:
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
        if first is expr or _are_identical(first, expr):
            break
    return first


def shared(expr: Expr) -> Expr:
    """Intern an expression if all numbers are plain."""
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

"""Bounds on the size of the input, checked before anything is expanded."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from operator import index
from typing import Any

from .refusals import BadType, BadValue

DEFAULT_STEPS = 100_000

_LIMITS = {
    "text_length": 2_000_000,
    "nesting": 100,
    "degree": 1000,
    "terms": 200_000,
    "digits": 100_000,
    "precision": 20_000,
    "radius": 1000,
    "cases": 200,
    "steps": DEFAULT_STEPS,
}


def set_limits(**limits: int) -> dict[str, int]:
    r"""
    Change the bounds on the size of the input.

    INPUT: any of these keywords, each a positive integer

    - ``text_length`` -- characters in a text
    - ``nesting`` -- depth of brackets and powers in a text
    - ``degree`` -- degree of an expression, or of an algebraic constant
    - ``terms`` -- terms of an expression once it is expanded
    - ``digits`` -- decimal digits of a number
    - ``precision`` -- the ``prec`` or ``order`` of a series
    - ``radius`` -- the ``radius`` within which poles are sought
    - ``cases`` -- the cases of a curve with constants
    - ``steps`` -- the work on one end, or one search for poles, of a curve that is not algebraic;
      and that on the proof of :func:`hausdorff_bounds`

    OUTPUT: the limits that held before the call, as a dictionary

    EXAMPLES::

        sage: from sage_gasym import asymptotes, set_limits
        sage: asymptotes("x^1500*y = 1")
        Traceback (most recent call last):
        ...
        ValueError: the degree (1500) is above the limit of 1000; raise it with set_limits(degree=...)
        sage: before = set_limits(degree=2000)
        sage: len(asymptotes("x^1500*y = 1"))
        2
        sage: _ = set_limits(**before)
    """
    for name, value in limits.items():
        if name not in _LIMITS:
            raise BadType(f"there is no limit named {name!r}; choose from {', '.join(_LIMITS)}")
        if as_integer(value, name) < 1:
            raise BadValue(f"the limit {name} must be positive, not {value}")
    before = dict(_LIMITS)
    _LIMITS.update({name: index(value) for name, value in limits.items()})
    return before


def limit_of(name: str) -> int:
    """Return a limit."""
    return _LIMITS[name]


@contextmanager
def limit_at_least(name: str, value: int) -> Iterator[None]:
    """Raise a limit for a while, unless it is higher already."""
    before = _LIMITS[name]
    try:
        _LIMITS[name] = max(before, value)
        yield
    finally:
        _LIMITS[name] = before


def check_limit(name: str, size: float, what: str) -> None:
    """Refuse a ``size`` above the limit ``name``."""
    if size > _LIMITS[name]:
        shown = int(size) if size < 10**12 else "more than 10^12"
        raise BadValue(
            f"{what} ({shown}) is above the limit of {_LIMITS[name]}; "
            f"raise it with set_limits({name}=...)"
        )


def as_integer(value: Any, name: str) -> int:
    """Return the argument ``name`` as a Python integer."""
    try:
        return index(value)
    except TypeError:
        raise BadType(f"{name} must be an integer, not {value!r}") from None


def as_precision(value: Any, name: str, least: int) -> int:
    """Return the argument ``name``, a number of terms, after checking its range."""
    count = as_integer(value, name)
    if count < least:
        raise BadValue(f"{name} must be at least {least}, not {count}")
    check_limit("precision", count, name)
    return count

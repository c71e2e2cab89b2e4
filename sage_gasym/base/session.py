"""
The boundary between the user's session and the package.

Every public function and method is :func:`guarded`. Within it, Sage has no assumptions: they would rewrite
``abs(a)`` and ``sqrt(-a)`` behind our back, and what is built then outlives ``forget()``. Whoever wants to
obey them asks for :func:`user_assumptions`, and says so in the conditions of the answer.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from functools import partial, wraps
from typing import Any, TypeVar, cast

from sage.misc.sageinspect import sage_getargspec, sage_getsource, sage_getsourcelines
from sage.symbolic.assumptions import assume, assumptions, forget

from .refusals import check_thread

_Function = TypeVar("_Function", bound=Callable[..., object])

_set_aside: list[Any] = []


def user_assumptions() -> list[Any]:
    """Return what the user has told Sage to assume."""
    return [*_set_aside, *assumptions()]


def guarded(function: _Function) -> _Function:
    """Let a function run on the main thread only, and with Sage's assumptions set aside."""

    @wraps(function)
    def wrapper(*arguments: Any, **options: Any) -> object:
        check_thread()
        held = assumptions()
        if not held:
            return function(*arguments, **options)
        try:
            _set_aside.extend(held)
            forget(*held)
            return function(*arguments, **options)
        finally:
            _set_aside.clear()
            assume(*held)

    # Sage's help would otherwise show the signature and the source of the wrapper.
    vars(wrapper).update(
        _sage_argspec_=partial(sage_getargspec, function),
        _sage_src_=partial(sage_getsource, function),
        _sage_src_lines_=partial(sage_getsourcelines, function),
    )
    return cast(_Function, wrapper)


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Issue a warning at the line from which the user called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("sage_gasym."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)

"""
The boundary between the user's session and the package.

Every public function and method is :func:`guarded`. Within it, Sage has no assumptions: they would rewrite
``abs(a)`` and ``sqrt(-a)`` behind our back, and what is built then outlives ``forget()``. Whoever wants to
obey them asks for :func:`user_assumptions`, and says so in the conditions of the answer.
"""

from __future__ import annotations

import gc
import sys
import threading
import warnings
from collections.abc import Callable
from functools import partial, wraps
from operator import attrgetter, is_
from typing import Any, TypeVar, cast

from sage.misc.sageinspect import sage_getargspec, sage_getsource, sage_getsourcelines
from sage.symbolic.assumptions import assume, assumptions, forget

from .interrupts import held_interrupts
from .refusals import check_thread, on_main_thread

_Function = TypeVar("_Function", bound=Callable[..., object])

_set_aside: list[Any] = []


def user_assumptions() -> list[Any]:
    """Return what the user has told Sage to assume."""
    return [*_set_aside, *assumptions()]


def guarded(function: _Function) -> _Function:
    """Let a function run on the main thread only, with interrupts held and Sage's assumptions set aside."""

    @wraps(function)
    def wrapper(*arguments: Any, **options: Any) -> object:
        check_thread()
        with held_interrupts():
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


def _hide_objects(phase: str, _: object) -> None:
    if not on_main_thread():
        (gc.freeze if phase == "start" else gc.unfreeze)()


class _CollectionHook(threading.local):
    """A callback of the collector that has its own ``action`` on each thread."""

    action: Callable[..., object] = staticmethod(_hide_objects)
    __call__: Any = property(attrgetter("action"))


def collect_on_main_thread() -> None:
    """Hide all objects from a collection on another thread, such as a pool's, where freeing PARI's would crash."""
    hook = _CollectionHook()
    # Here no Python code may run, as it would swallow an interrupt that came during the collection.
    hook.action = is_
    gc.callbacks.append(hook)


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Issue a warning at the line from which the user called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("sage_gasym."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)

"""
Holding back Ctrl-C until it can do no harm.

Sage leaves an interrupted library by a jump. That can leave the lock of ``malloc`` taken, or the memory of
FLINT or Singular damaged, so that later calls never end or are wrong. Where a library calls back into Python,
an interrupt may be swallowed, or turn into an error that we would take for a pole. So during a call of the
package a signal is only noted, and is raised once the package's own code runs again.
"""

from __future__ import annotations

import signal
import sys
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import CO_GENERATOR
from time import monotonic
from types import FrameType

from cysignals.pysignals import getossignal, setsignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt

from .refusals import on_main_thread

_ERRORS = {signal.SIGALRM: AlarmInterrupt, signal.SIGINT: KeyboardInterrupt}
_USUAL = signal.SIG_DFL, signal.default_int_handler, python_check_interrupt
_PATIENCE = 1.0
"""The seconds after which the Python code of a library is interrupted too."""


class _Hold:
    """The handlers that were set aside, and the interrupt that has come since."""

    current: _Hold | None = None

    def __init__(self) -> None:
        # A handler of the user's own makes no jump, and may not mean to stop anything.
        self._handlers = {
            number: (handler, getossignal(number))
            for number in _ERRORS
            if (handler := signal.getsignal(number)) in _USUAL
        }
        self.error: type[KeyboardInterrupt] | None = None
        self._deadline, self._profiler = 0.0, sys.getprofile()

    def start(self) -> None:
        for number in self._handlers:
            signal.signal(number, self._note)

    def stop(self) -> None:
        for number, handlers in self._handlers.items():
            setsignal(number, *handlers)
        if self.error:
            sys.setprofile(self._profiler if callable(self._profiler) else None)

    def _note(self, number: int, frame: FrameType | None) -> None:
        error = _ERRORS[signal.Signals(number)]
        try:
            python_check_interrupt(number, frame)
        except KeyboardInterrupt as pending:
            # Sage's handler saw it just before the hold began, and would raise it a second time.
            error = type(pending)
        if not self.error:
            self.error, self._deadline = error, monotonic() + _PATIENCE
        self._arm()

    def _arm(self) -> None:
        if _Hold.current is self and on_main_thread():
            sys.setprofile(self._watch)

    def _watch(self, frame: FrameType, event: str, _: object) -> None:
        """Raise the interrupt at a call, but not in the code that restores the session."""
        module = frame.f_globals.get("__name__", "")
        # A generator may be running only to be closed, and then nothing that it raises is heard.
        if frame.f_code.co_flags & CO_GENERATOR and event == "call":
            return
        if event.endswith("call") and not module.startswith(("sage_gasym.base.", "contextlib")):
            if module.startswith("sage_gasym.") or monotonic() > self._deadline:
                assert self.error
                # The traceback keeps this frame. If the error is swallowed, the token dies and we try again.
                token: set[None] = set()
                weakref.finalize(token, self._arm).atexit = False
                raise self.error


@contextmanager
def held_interrupts() -> Iterator[None]:
    """Deliver an interrupt or an alarm in the package's own code, and at the latest when this block is done."""
    if _Hold.current:
        # A library may have swallowed it and kept the traceback, so that it was never tried again.
        if _Hold.current.error:
            raise _Hold.current.error
        yield
        return
    hold = _Hold()
    try:
        _Hold.current = hold
        hold.start()
        yield
    except KeyboardInterrupt:
        raise
    except BaseException:
        if not hold.error:
            raise
    finally:
        _Hold.current = None
        hold.stop()
    if hold.error:
        raise hold.error


@contextmanager
def interruptible(is_long: bool = True) -> Iterator[None]:
    """Let Sage jump out of one call that may take hours, of a library that survives it."""
    hold = _Hold.current
    if not is_long or hold is None or hold.error:
        yield
        return
    try:
        hold.stop()
        yield
    finally:
        hold.start()

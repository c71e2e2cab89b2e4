"""
Holding back Ctrl-C while a library runs that does not survive it.

Sage leaves an interrupted call of FLINT by a jump. That can damage its memory, after which later calls
may never end or be wrong. So long work in it is cut into steps, and is interrupted between them.
"""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from cysignals.pysignals import changesignal


@contextmanager
def held_interrupts() -> Iterator[None]:
    """Deliver an interrupt or an alarm only when this block, or the function that it decorates, is done."""
    received: list[int] = []

    def note(number: int, _: object) -> None:
        received.append(number)

    try:
        # The alarm comes first, since cysignals passes one on to the handler of SIGINT.
        with changesignal(signal.SIGALRM, note), changesignal(signal.SIGINT, note):
            yield
    finally:
        if received:
            signal.raise_signal(received[0])

"""
A guard against work that may not end. It counts steps, so that the speed of a machine has no say.

A step is about one operation on a symbolic term or a ball. Outside an allowance, work is free. Prices and
shares may change in any release: no stored answer depends on them.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from .limits import limit_of
from .refusals import Undecided

_left: list[float] = []
"""The steps that are left of each allowance, from the outermost in."""


class Share:
    """The part of the limit ``steps`` that each task may take. One within another takes from that too."""

    # These are for one side of one value of the parameter.
    DOMAIN = 0.25
    END = 0.6
    TRUNCATION = 4.0

    # These are for the poles of one arc. Those of a search grow with the square of the radius.
    SEARCH = 0.8
    REAL_SEARCH = 0.5
    REAL_SEARCH_AFTER_FAILURE = 0.15
    DISC = 0.6
    INTERVAL = 0.3
    TAIL = 0.25
    ALL_PROGRESSIONS = 1.2
    PROGRESSION = 0.8
    FIRST_MEMBERS = 0.5
    ALL_POLES = 1.2

    # A real function without waves has finitely many zeros and poles, so the work on it gets this many times as much.
    WHEN_TAME = 3.0

    # Once an answer cannot be complete, the last four shrink by this factor, and its formulas are bounded.
    WHEN_OPEN = 0.25
    OPEN_FORMULAS = 2.0

    # These are for constants. The general cases have one share together, and the special ones another.
    FEASIBILITY = 1.0
    CASES = 8.0

    # These are for the bounds on a distance: the search, and then the lower bound or an estimate.
    BOUNDS = 0.9
    LOWER_BOUND = 0.1
    MORE_DIGITS = 0.1

    # These are for one list of a sketch, such as its maxima or its domain.
    CHART = 1.5
    RATIONAL_CHART = 6.0

    # These are for an equation that is subdivided: its cells, one list of its points, and the proof that it is bounded.
    PAVING = 8.0
    ALONG_ARCS = 12.0
    BOUNDEDNESS = 0.3
    # This is for the points in which two parametrized arcs cross.
    DOUBLE_POINTS = 6.0
    # These serve the printed form alone.
    REAL_READING = 0.3
    EXPLAINED_LINE = 1.0


class OutOfSteps(Undecided):
    """The work that was allowed is done."""

    def __init__(
        self,
        message: str = "it takes more steps than are allowed; raise them with set_limits(steps=...)",
    ) -> None:
        super().__init__(message)


class Meter:
    """The steps that the allowances took while it was :meth:`running`."""

    _active: list[Meter] = []

    def __init__(self) -> None:
        self.steps = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        """Count the outermost allowances within."""
        try:
            self._active.append(self)
            yield
        finally:
            self._active.remove(self)


def charge(steps: int) -> None:
    """Count work that is too basic to stop in; the next :func:`spend` will."""
    if _left:
        _left[-1] -= steps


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
    depth = len(_left)
    start = max(min([share * limit_of("steps"), *_left[-1:]]), 0)
    try:
        _left.append(start / price)
        yield
    finally:
        rest = _left[depth:]
        del _left[depth:]  # An interrupt may have left inner allowances behind.
        if rest and start < inf:
            used = start - max(rest[0], 0) * price
            if _left and _left[-1] < inf:
                _left[-1] -= used
            else:
                for meter in Meter._active:
                    meter.steps += used


@contextmanager
def unmetered() -> Iterator[None]:
    """Count nothing, for work that must not stop halfway."""
    depth = len(_left)
    try:
        _left.append(inf)
        yield
    finally:
        del _left[depth:]

"""The lists that a study is asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic

from ..kinds import Kind, Measure
from .items import AnyItem, Item, SignedSpan
from .overlay import Overlay


@dataclass(frozen=True, eq=False)
class Question(Generic[AnyItem]):
    """A list of items, and how it is found on a window."""

    words: str
    find: Callable[[Overlay], Sequence[AnyItem]]
    measure: Measure | None = None
    """What gives infinitely many items if it keeps changing its sign."""
    steady: tuple[int, ...] = ()
    """The coordinates that are the same at all items."""


def _variation(measure: Measure, words: str) -> Question[SignedSpan]:
    return Question(words, lambda overlay: overlay.only.variation(measure), measure)


DOMAIN = Question("the domain", Overlay.domain)
EXCLUDED = Question("the gaps in the domain", partial(Overlay.domain, is_wanted=False))
LIMITS = Question("the one-sided limits", Overlay.limits)
POLES = Question("the vertical asymptotes", Overlay.poles)
JUMPS = Question("the jumps", lambda overlay: overlay.only.jumps())
SIGNS = Question("the signs", lambda overlay: overlay.only.signs(), Measure.Y)
VARIATIONS = (
    _variation(Measure.DX, "the intervals of variation of the abscissa"),
    _variation(Measure.DY, "the intervals of variation"),
)
CONVEXITY = Question(
    "the intervals of convexity", lambda overlay: overlay.only.convexity(), Measure.BENDING
)


def points_of(kind: Kind) -> Question[Item]:
    """Return the question for the points of a kind that needs no asymptote."""
    steady = {Measure.X: (0,), Measure.Y: (1,)}.get(kind.measure or Measure.SPEED, ())
    measure = None if kind.measure is Measure.SPEED else kind.measure
    return Question(f"the {kind.plural}", partial(Overlay.points, kind=kind), measure, steady)

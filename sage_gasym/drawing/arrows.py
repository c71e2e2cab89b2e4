"""The arrow that tells which way a parametrized curve runs."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RR

from ..base.aliases import Array, Rational
from ..base.refusals import Undecided
from .formulas import FormulaArc, parameter_range
from .paper import PIXEL, Paper, is_seen
from .polylines import distances

_STEP = QQ(2) ** -16
_TRIES = 48
_ROOM = 0.06


def _values(arc: FormulaArc) -> list[Rational]:
    """Return values to try. They lie symmetrically, so that a curve that is retraced is seen to be."""
    low, high = parameter_range(arc)
    if low is not None and high is not None:
        return [low + (high - low) * (2 * j + 1) / (2 * _TRIES) for j in range(_TRIES)]
    start, step = QQ(low if low is not None else high or 0), RR.pi().exact_rational() / 24
    return [start + step * (2 * j + 1) / 2 for j in range(-_TRIES, _TRIES)]


def arrow_on(arcs: Sequence[FormulaArc], lines: Sequence[Array], paper: Paper) -> list[Array]:
    """Return a place on some lines and one just ahead; none if the curve is seen to run both ways."""
    found, speeds = [], []
    for arc in arcs:
        for t in _values(arc):
            if arc.is_regular(RealIntervalField(64)(t, t + _STEP)):
                with suppress(Undecided):
                    here, ahead = (
                        np.array(paper.place(partial(arc.enclose, s))) for s in (t, t + _STEP)
                    )
                    if is_seen(here) and (size := np.linalg.norm(ahead - here)) > 1e-9:
                        found.append([here, (ahead - here) / size])
                        speeds.append(size)
    if not found:
        return []
    places, headings = np.transpose(found, (1, 0, 2))
    gaps = np.linalg.norm(places[:, None] - places, axis=2)
    turns = headings @ headings.T
    is_retraced = ((gaps < 1e-6) & (turns < -0.999)).any(axis=1)
    # It stands best where the curve runs straight on with nothing beside it, away from the frame.
    room = np.where(turns < 0.8, gaps, _ROOM).min(axis=1).clip(0, _ROOM)
    room = np.minimum(room, 2 * (0.5 - np.abs(places - 0.5).max(axis=1)))
    room *= np.minimum(1, speeds / np.median(speeds))
    room *= np.sin(np.linspace(0.1, np.pi - 0.1, len(room))) ** 0.5
    room[is_retraced | (distances(lines, places) > 2 * PIXEL)] = 0
    i = int(np.argmax(room))
    return [np.array([places[i], places[i] + PIXEL * headings[i]])] if room[i] > 0 else []

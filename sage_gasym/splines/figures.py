"""What the picture of a spline shows, as Sage's graphics or as the shapes of a figure for a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from math import floor, log10
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from sage.rings.rational_field import QQ

from ..base.aliases import Array, Graphics, Rational
from ..base.refusals import BadValue
from ..coefficients.display import Text
from ..distance.units import placement_for
from ..plotting import window
from ..plotting.picture import Marks, Picture
from ..plotting.pictures import Scene, label_of, rational_form
from ..plotting.tracks import Track
from ..real.paths import FloatPoint, Path
from ..real.sweep.choice import shape_of
from ..real.sweep.clipping import RationalBox
from ..real.sweep.outline import Outline
from ..real.sweep.shape import SweptCurve
from ..sketches.layout import written
from ..sketches.report import Report
from ..sketches.subject import Subject
from .construction import construct
from .strands import Exact, exact

Pieces: TypeAlias = Sequence[Sequence[Exact]]
_REMOTE = 10**8
_RESOLUTION = 1e-11
"""The least side of a box in floating point, as a part of its distance from the origin."""
_FLATTEST = 3
"""Up to this ratio of its sides, a figure has the same unit on both axes."""


def box_of_picture(subject: Subject) -> RationalBox:
    """Return the box in which a sketch is drawn. A remote curve is brought near, where floats can frame it."""
    centre, unit, shape = [QQ(0)] * len(subject.names), QQ(1), subject.shape
    if isinstance(shape, SweptCurve) and shape.is_whole and shape.curve is not None:
        far, length = placement = placement_for(shape.curve)
        if max(map(abs, far)) > _REMOTE * length or not 1 / _REMOTE < length < _REMOTE:
            subject, centre, unit = Subject.of(placement.of(shape.curve)), [*far], length
    with np.errstate(all="ignore"):
        frame = Scene(subject, list(range(len(centre)))).box
    box = []
    for c, low, high in zip(centre, frame.low, frame.high, strict=True):
        if not _RESOLUTION * max(abs(low), abs(high)) < high - low < np.inf:
            raise BadValue("no box for this curve could be chosen in floating point; give box=")
        # Decimals undo the rounding of sides such as 1.4.
        grain = QQ(10) ** floor(log10(max(abs(low), abs(high))) - 13)
        first, last = (
            c + unit * (end / grain).round() * grain for end in exact(np.array([low, high]))
        )
        box.append((first, last))
    return box


def _point(controls: Array, s: float) -> FloatPoint:
    weights = (1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s**2 * (1 - s), s**3
    return tuple(weights @ controls)


def draw_spline(
    subject: Subject,
    box: RationalBox,
    pieces: Pieces,
    points: Sequence[Exact],
    options: dict[str, Any],
) -> Graphics:
    """Draw a spline with its knots and the asymptotes of its curve."""
    if any(high - low < _RESOLUTION * max(abs(low), abs(high)) for low, high in box):
        raise BadValue("the box is too far from the origin for floating point; use tikz() or svg()")
    picture = Picture(subject.names, {"legend_label": "spline", **options})
    shown, asymptotes = picture.shown, subject.shape.asymptotes
    paths = [
        Path(partial(_point, np.array(p, dtype=float)), [*np.linspace(0, 1, 9)]) for p in pieces
    ]
    outline = Outline(paths, [tuple(map(float, point)) for point in points])
    knots = dict.fromkeys(piece[k] for piece in pieces for k in (0, 3))
    marks = Marks([np.array(knot, dtype=float)[shown] for knot in knots], ".", "knot")
    with np.errstate(all="ignore"):
        guides = [(Track.of(rational_form(a), shown).within, label_of(a)) for a in asymptotes]
        frame = window.Box(*np.array(box, dtype=float)[shown].T)
        return picture.draw(Track(outline, len(box), shown), frame, guides, [marks])


class Stroke(NamedTuple):
    """Pieces that follow each other, and are drawn without lifting the pen."""

    start: Exact
    segments: list[Sequence[Exact]]
    """The last three control points of each piece, or the end of a straight one."""

    def is_closed(self) -> bool:
        """Return whether it ends where it began."""
        return self.segments[-1][-1] == self.start


def _strokes(pieces: Pieces) -> list[Stroke]:
    strokes: list[Stroke] = []
    for (x, y), *rest in pieces:
        if not strokes or strokes[-1].segments[-1][-1] != (x, y):
            strokes.append(Stroke((x, y), []))
        u, v = rest[-1]
        is_straight = all((a - x) * (v - y) == (b - y) * (u - x) for a, b in rest)
        strokes[-1].segments.append(rest[-1:] if is_straight else rest)
    return strokes


def _ticks(low: Rational, high: Rational) -> list[Rational]:
    """Return three to seven round numbers in an interval."""
    power = QQ(10) ** ((high - low) / 6).n().log10().floor()
    step = next(k * power for k in (1, 2, 5, 10) if 6 * k * power >= high - low)
    return [k * step for k in range((low / step).ceil(), (high / step).floor() + 1)]


class Figure:
    """A plane spline with the asymptotes of its curve, in a frame whose longer side is 1."""

    def __init__(
        self,
        subject: Subject,
        box: RationalBox,
        pieces: Pieces,
        points: Sequence[Exact],
        error: Rational,
    ) -> None:
        self.names, self.box, self.points, self.error = subject.names, box, points, error
        self.title = written(Report(subject).title()).plain.removeprefix("The real curve ")
        self.strokes = _strokes(pieces)
        self.asymptotes = list(self._asymptotes(subject))
        self.ticks = [_ticks(*side) for side in box]
        width, height = (high - low for low, high in box)
        self.size = QQ(1), QQ(3) / 4
        if QQ(1) / _FLATTEST <= width / height <= _FLATTEST:
            self.size = width / max(width, height), height / max(width, height)

    def _asymptotes(self, subject: Subject) -> Iterator[tuple[list[Stroke], Text]]:
        for asymptote in subject.shape.asymptotes:
            shape = shape_of(rational_form(asymptote))
            if pieces := construct(shape, self.box).pieces:
                yield _strokes(pieces), label_of(asymptote)

    def axes(self) -> list[Stroke]:
        """Return the coordinate axes that cross the frame."""
        (left, right), (bottom, top) = self.box
        lines = [((left, 0), (right, 0))] if bottom < 0 < top else []
        lines += [((0, bottom), (0, top))] if left < 0 < right else []
        return [Stroke(start, [[stop]]) for start, stop in lines]

"""The picture of a spline: its own arcs, in the scene of its curve."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ..base.aliases import Array, Rational
from ..base.refusals import BadValue
from ..coefficients.display import Text
from ..drawing.bezier import weights
from ..drawing.exhibits import GAPS, MARKED, exhibit_of
from ..drawing.framing import choose_paper
from ..drawing.layers import Layer, Scene
from ..drawing.options import Settings
from ..drawing.paper import PIXEL, Ink, Paper, is_seen
from ..drawing.polylines import clipped
from ..drawing.scene import Showing, scene_of
from ..drawing.tracks import Track
from ..real.boxes import RationalBox
from ..real.sweep.outline import Outline
from ..sketches.layout import written
from ..sketches.report import Report
from ..sketches.subject import Subject
from .strands import Exact

Pieces: TypeAlias = Sequence[Sequence[Exact]]
_MOST_CHORDS = 20000


def box_of_picture(subject: Subject) -> RationalBox:
    """Return the box in which a sketch is drawn."""
    n = len(subject.names)
    return choose_paper(
        [exhibit_of(subject, range(n))], [(None, None)] * n, [False] * n, MARKED
    ).box


class _SplineTrack(Track):
    """Cubic arcs with rational control points."""

    def __init__(
        self, pieces: Pieces, points: Sequence[Exact], n: int, shown: Sequence[int]
    ) -> None:
        super().__init__(n, shown)
        self._pieces, self._points = pieces, points

    @property
    def outline(self) -> Outline:
        return Outline([])

    def places(self, points: Sequence[Exact], paper: Paper) -> Array:
        """Return where some points lie on linear axes, however far outside."""
        sides = [*zip(self.shown, paper.box, strict=True)]
        return np.array([[float((p[k] - a) / (b - a)) for k, (a, b) in sides] for p in points])

    def strokes(self, paper: Paper) -> list[Array]:
        """Return the control points of the runs of pieces that follow each other."""
        runs: list[list[Array]] = []
        for i, piece in enumerate(self._pieces):
            if not i or self._pieces[i - 1][3] != piece[0]:
                runs.append([])
            runs[-1].append(self.places(piece, paper))
        return [*map(np.array, runs)]

    def ink(self, paper: Paper) -> Ink:
        if any(paper.is_log):
            raise BadValue("a spline is drawn on linear axes; for others, plot its sketch")
        lines = []
        for run in self.strokes(paper):
            parts = []
            for controls in run:
                bend = np.linalg.norm(np.diff(controls, 2, axis=0), axis=1).max()
                chords = min(1 + int(np.sqrt(15 * bend / PIXEL)), _MOST_CHORDS)
                parts.append(weights(np.linspace(0, 1, chords + 1)) @ controls)
            lines += clipped(np.concatenate([parts[0][:1], *(part[1:] for part in parts)]))
        return Ink(lines, [*filter(is_seen, self.places(self._points, paper))])


def spline_scene(
    subject: Subject,
    box: RationalBox,
    pieces: Pieces,
    points: Sequence[Exact],
    error: Rational,
    options: dict[str, Any] | None = None,
) -> Scene:
    """Show a spline with the asymptotes and the holes of its curve. With options, show its knots too."""
    settings = Settings(
        subject.names, {} if options is None else {"legend_label": "spline", **options}
    )
    sides = [
        tuple(b if c is None else c for c, b in zip(side, box[k], strict=True))
        for k, side in zip(settings.shown, settings.sides, strict=True)
    ]
    if not all(low < high for low, high in sides):
        raise BadValue("the window misses the box of the spline; give both of its bounds")
    paper, exhibit = Paper(sides, settings.is_log), exhibit_of(subject, settings.shown)
    exhibit.track = track = _SplineTrack(pieces, points, len(box), settings.shown)
    marked = () if exhibit.whole else GAPS
    scene = scene_of([Showing([exhibit])], settings, marked, paper=paper)
    layers = list(scene.layers)
    if options is None and pieces:
        layers[0] = layers[0]._replace(arcs=track.strokes(paper), label=None)
    elif pieces and settings.marks != ():
        knots = track.places([*dict.fromkeys(p[k] for p in pieces for k in (0, 3))], paper)
        label = Text("knot", "") if settings.has_legend else None
        if seen := [*filter(is_seen, knots)]:
            layers.append(Layer("#C00000", label, points=seen, marker="."))
    title = written(Report(subject).title()).plain
    for start in "The real curve ", "The curve ", "The graph of ":
        title = title.removeprefix(start)
    return scene._replace(layers=layers, about=f"The real curve {title.rstrip(',')}", error=error)

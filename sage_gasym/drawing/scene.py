"""From curves and options to the one scene that every writer is given."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from sage.rings.rational_field import QQ

from ..base.aliases import Array
from ..base.refusals import BadValue
from ..base.steps import unmetered
from ..coefficients.display import Text
from ..expressions.trees import kind, subexpressions
from ..real import kinds
from ..real.faces import Trapezoid
from ..real.kinds import Kind
from .arcs import polygon_of
from .arrows import arrow_on
from .exhibits import GAPS, Exhibit
from .framing import choose_paper
from .guides import Companion
from .layers import DOT, HOLE, RING, Layer, Scene, as_label
from .options import Settings, colour
from .paper import PIXEL, Ink, Paper, is_seen
from .polylines import distances, gathered
from .ticks import axis_name, ticks_of

_LABELS = {
    kinds.ISOLATED: "isolated point",
    kinds.SINGULAR: "singular point",
    kinds.CROSSING: "on an asymptote",
    kinds.X_INTERCEPT: "on an axis",
    kinds.Y_INTERCEPT: "on an axis",
}
_BLACK, _GREY = "#000000", "#707070"
_WAVES = "sin", "cos", "tan", "cot", "sec", "csc"
_PATTERNS = "--", "-.", ":"


class Showing(NamedTuple):
    """What stands for one entry of the legend: a curve, or a region with the curves around it."""

    exhibits: Sequence[Exhibit]
    label: Text | None = None
    faces: Sequence[Trapezoid] = ()
    is_region: bool = False


def _words(words: str) -> Text:
    return Text(words, "")


def _is_angle(exhibit: Exhibit) -> bool:
    """Return whether it is a graph with waves whose period is a rational multiple of pi."""
    if not exhibit.is_graph or exhibit.statement is None:
        return False
    formulas = (f for clause in exhibit.statement.clauses for f in clause.formulas)
    angles = (p.operands()[0] for f in formulas for p in subexpressions(f) if kind(p) in _WAVES)
    slopes = [u.derivative(u.variables()[0]) for u in angles if len(u.variables()) == 1]
    return bool(slopes) and all(slope.is_numeric() for slope in slopes)


def _aspect(paper: Paper, are_graphs: bool, given: object) -> float:
    """Give both axes one unit, unless the frame would be a sliver. A graph needs its width more."""
    (left, right), (bottom, top), *_ = paper.box
    ratio = (top - bottom) / (right - left)
    if any(paper.is_log) or given in ("automatic", "auto"):
        return 0.75
    if given is not None:
        with suppress(TypeError, ValueError):
            if 1e-3 < (aspect := float(ratio) * float(given)) < 1e3:  # type: ignore[arg-type]
                return aspect
        if len(paper.box) == 2:
            raise BadValue(
                "aspect_ratio must be 'automatic', or a number that leaves the frame an area"
            )
    least, most = (0.45, 1.1) if are_graphs else (0.12, 2.5)
    return float(ratio) if least < ratio < most else 0.75


class _Marks:
    """The special points of all curves. A place gets one mark, and the legend names each marker once."""

    def __init__(self) -> None:
        self._taken = set[tuple[float, ...]]()
        self._groups: dict[tuple[str, str, str], list[Array]] = {}

    def add(self, place: Sequence[float], marker: str, words: str, shade: str) -> None:
        """Mark a place."""
        if (key := tuple(np.round(place, 6))) not in self._taken or marker == RING:
            self._taken.add(key)
            own = shade if marker in (DOT, HOLE) else _BLACK
            self._groups.setdefault((marker, words, own), []).append(np.array(place))

    def hides(self, box: Array) -> bool:
        """Return whether a box lies under a mark."""
        is_small = (box[1] - box[0]).max() < PIXEL
        return bool(is_small and any(np.abs(box - place).max() < PIXEL for place in self._taken))

    def layers(self, unnamed: Collection[str]) -> list[Layer]:
        """Return one layer for each look."""
        layers, named = [], {"", *unnamed}
        for (marker, words, shade), points in self._groups.items():
            label = None if words in named else _words(words)
            layers.append(Layer(shade, label, points=points, marker=marker))
            named.add(words)
        return layers


def _spread(line: Array) -> Array:
    """Return a few points along a polyline."""
    places, steps = np.linspace(0, len(line) - 1, 14), np.arange(len(line))
    return np.transpose([np.interp(places, steps, column) for column in line.T])


def _companion_layers(
    companions: Sequence[Companion],
    paper: Paper,
    showings: Sequence[Showing],
    curves: Sequence[Array],
    thickness: float,
) -> list[Layer]:
    """Beside several curves, which have the colours, a few asymptotes are told apart by their dashes."""
    layers, n = [], len(showings)
    for own in {companion.label.plain: companion for companion in companions}.values():
        if lines := own.lines(paper):
            probes = np.concatenate([_spread(line) for line in lines[:9]])
            is_under = distances(curves, probes).max() < PIXEL / 8
            # A figure for a paper does not name a parabola as its own asymptote.
            if not (is_under and own.tracks and showings[0].label):
                is_beneath = bool(own.tracks) and not is_under
                layers.append(
                    Layer(_GREY, own.label, lines, 0.7 * thickness, "--", is_beneath=is_beneath)
                )
    if n > 1 and len(layers) <= len(_PATTERNS):
        return [layer._replace(dashes=own) for layer, own in zip(layers, _PATTERNS, strict=False)]
    return [layer._replace(colour=colour(i + n * (n > 1))) for i, layer in enumerate(layers)]


def _corners(box: Array) -> Array:
    if box.shape[1] > 2:
        return box
    (left, bottom), (right, top) = box
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])


def scene_of(
    showings: Sequence[Showing],
    settings: Settings,
    marked: Collection[Kind] = GAPS,
    companions: Sequence[Companion] | None = None,
    points: Sequence[Sequence[float]] = (),
    paper: Paper | None = None,
) -> Scene:
    """
    Return the picture of some curves, with their points of some kinds, unless the settings name others.

    The ``companions`` are drawn in place of the asymptotes, and the ``points`` as dots.
    """
    marked = marked if settings.marks is None else settings.marks
    exhibits = [exhibit for showing in showings for exhibit in showing.exhibits]
    with np.errstate(all="ignore"), unmetered():
        if paper is None:
            held = [np.array(point) for point in points]
            paper = choose_paper(exhibits, settings.sides, settings.is_log, marked, held)
        if companions is None:
            own = (
                e
                for s in showings
                if not s.is_region and settings.has_asymptotes
                for e in s.exhibits
            )
            companions = [companion for exhibit in own for companion in exhibit.asymptotes]
        all_inks = [[exhibit.track.ink(paper) for exhibit in own.exhibits] for own in showings]
        lines = [line for inks in all_inks for ink in inks for line in ink.lines]
        dashed = _companion_layers(companions, paper, showings, lines, settings.thicknesses[0])
        layers, marks, doubts = list[Layer](), _Marks(), list[Array]()
        for i, (showing, inks) in enumerate(zip(showings, all_inks, strict=True)):
            own_layers = _curve_layers(
                showing, inks, (i, len(showings)), settings, paper, bool(dashed)
            )
            layers += own_layers
            shade = own_layers[0].colour
            for exhibit, ink in zip(showing.exhibits, inks, strict=True):
                doubts += ink.doubts
                if not exhibit.is_dashed:
                    for dot in ink.dots:
                        marks.add(dot, DOT, _LABELS[kinds.ISOLATED], shade)
                for own_kind, place in exhibit.marks(
                    marked if not showing.is_region else (), paper
                ):
                    marks.add(place, own_kind.marker, _LABELS.get(own_kind, own_kind.name), shade)
                for speck in ink.specks:
                    marks.add(speck, RING, "oval too small to see", shade)
    for point in points:
        if is_seen(place := paper.place_exact([QQ(c.as_integer_ratio()) for c in point])):
            marks.add(place, DOT, "", _BLACK)
    layers = [layer for layer in layers if layer.lines or layer.areas]
    doubts = [box for box in doubts if not marks.hides(box)]
    # Open and solid dots need no words, unless they stand among other marks.
    dots = marks.layers(() if {*marked} - {*GAPS} else [_LABELS.get(k, k.name) for k in GAPS])
    open_areas = (
        [
            Layer(
                _GREY,
                _words("undecided"),
                areas=[*map(_corners, gathered(doubts))],
                is_beneath=True,
            )
        ]
        if doubts
        else []
    )
    is_empty = not (layers or dots or open_areas)
    layers += [*dashed, *open_areas, *dots]
    if not settings.has_legend:
        layers = [layer._replace(label=None) for layer in layers]
    are_graphs = all(e.is_function() for e in exhibits)
    aspect = _aspect(paper, are_graphs, settings.rest.get("aspect_ratio"))
    is_angle = any(map(_is_angle, exhibits))
    names = [axis_name(paper, k, name) for k, name in enumerate(settings.names)]
    if isinstance(given := settings.rest.get("axes_labels"), list | tuple) and not any(
        paper.origin
    ):
        names = [*map(as_label, given)] if len(given) == len(names) else names
    return Scene(
        paper,
        names,
        [
            ticks_of(paper, k, is_angle and k == 0, aspect if k else 1 / aspect)
            for k in range(len(names))
        ],
        layers,
        aspect,
        settings.rest,
        is_empty,
    )


def _curve_layers(
    showing: Showing,
    inks: Sequence[Ink],
    turn: tuple[int, int],
    settings: Settings,
    paper: Paper,
    has_company: bool,
) -> list[Layer]:
    """Return the layers of the ``i``-th of ``n`` curves, given the ink of each of its exhibits."""
    i, n = turn
    usual = colour(i) if n > 1 else colour(1) if showing.is_region else _BLACK
    colours, patterns = settings.colours or [usual], settings.dashes or ["-"]
    shade, dashes = colours[i % len(colours)], patterns[i % len(patterns)]
    thickness = settings.thicknesses[i % len(settings.thicknesses)]
    label = showing.label if n > 1 else None
    if i < len(settings.labels):
        label = as_label(settings.labels[i]) if settings.labels[i] else None
    elif n == 1 and has_company:
        label = showing.label or _words("curve")
    polygons = (polygon_of(face, paper) for face in showing.faces)
    areas = [polygon for polygon in polygons if polygon is not None]
    layers = [Layer(shade, label, areas=areas)]
    label = None if areas else label
    for exhibit, ink in zip(showing.exhibits, inks, strict=True):
        arrows = []
        if settings.has_arrows and not showing.is_region and ink.lines and exhibit.motion:
            arrows = arrow_on(exhibit.motion.arcs, ink.lines, paper)
        own = "--" if exhibit.is_dashed else dashes
        layers.append(Layer(shade, label, ink.lines, thickness, own, arrows=arrows))
        label = None if ink.lines else label
    return layers

"""
A curve of any kind in the coordinates that are shown.

A track gives its true :class:`Ink` for any window, and rough polylines from which a window is chosen.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from sage.rings.rational_field import QQ

from ..base.aliases import Array, Rational
from ..coefficients.symbolic.enclosures import enclose
from ..curves.rational import RationalCurve
from ..curves.transcendental import TranscendentalCurve
from ..real import sampling
from ..real.boxes import RationalBox
from ..real.decomposition import Decomposition
from ..real.numbers import Root
from ..real.paths import FloatPoint, Path, approximation, parametric_paths
from ..real.sweep.clipping import image_in
from ..real.sweep.outline import Outline, outline_of, real_outline
from .arcs import ink_of_arcs
from .formulas import FormulaArc, ink_of_formulas, parameter_range
from .paper import Ink, Paper, is_hidden

_FIRST_WAVES = 10
_Function: TypeAlias = Callable[[Rational], FloatPoint | None]


class Track(ABC):
    """The real points of one curve in ``n`` dimensions."""

    def __init__(self, n: int, shown: Sequence[int]) -> None:
        self.shown = list(shown)
        self._n, self._columns = n, self.shown
        """The size of the points of the outline, and which of their entries are shown."""

    @abstractmethod
    def ink(self, paper: Paper) -> Ink:
        """Return the part in a window, within a pixel."""

    @property
    @abstractmethod
    def outline(self) -> Outline:
        """Estimates of the paths that show the shape, and of the points that a picture must not lose."""

    def heights(self, x: Rational) -> list[float]:
        """Return about the ordinates of a plane curve over an abscissa, where they are at hand."""
        return []

    def seen(self, points: Sequence[FloatPoint]) -> list[Array]:
        """Keep the coordinates that are shown."""
        return [np.array(point)[self._columns] for point in points]

    @cached_property
    def _parameters(self) -> list[Array]:
        return [np.union1d(path.grid, path.far) for path in self.outline.paths]

    def rough(self, units: Array = 1) -> list[Array]:
        """Return polylines that show the whole shape, in some units."""

        def scaled(points: Array) -> Array:
            return points[:, self._columns] / units

        samples = [
            sampling.by_turning(path, self._n, start, scaled)
            for path, start in zip(self.outline.paths, self._parameters, strict=True)
        ]
        self._parameters[:] = [part.parameters for part in samples]
        return [scaled(part.points) for part in samples]


def _unexamined(frame: RationalBox, paper: Paper) -> list[RationalBox]:
    """Return the parts of a window that lie outside a frame."""
    (left, right), (bottom, top) = paper.box
    (x0, x1), (y0, y1) = frame
    strips = [((left, x0), (bottom, top)), ((x1, right), (bottom, top))]
    strips += [((x0, x1), (bottom, y0)), ((x0, x1), (y1, top))]
    return [strip for strip in strips if all(low < high for low, high in strip)]


class ArcTrack(Track):
    """A curve that an engine has cut into monotone arcs."""

    def __init__(self, shape: Decomposition, shown: Sequence[int], is_cut: bool = False) -> None:
        """If it ``is_cut`` to its frame on purpose, nothing is missing outside that."""
        super().__init__(len(shape.names), shown)
        self._shape, self._is_cut = shape, is_cut

    def ink(self, paper: Paper) -> Ink:
        shape = self._shape
        boxes: list[RationalBox] = [[box[k] for k in self.shown] for box in shape.undecided]
        if shape.frame is not None and not self._is_cut:
            boxes += _unexamined([shape.frame[k] for k in self.shown], paper)
        corners = ([*map(paper.place_exact, zip(*box, strict=True))] for box in boxes)
        doubts = [np.clip(pair, 0, 1) for pair in corners if not is_hidden(*pair)]
        ink = ink_of_arcs(shape.monotone, self.shown, paper)
        return ink._replace(doubts=[*ink.doubts, *doubts])

    @cached_property
    def outline(self) -> Outline:
        return outline_of(self._shape.monotone)

    def heights(self, x: Rational) -> list[float]:
        at = Root.rational(x)
        arcs = [a for a in self._shape.monotone.arcs if a.spans(at) and a.abscissas[0] != at]
        points = (approximation(lambda bits, a=a: [a.height(at, bits)]) for a in arcs)  # type: ignore[misc]
        return [point[0] for point in points if point]


class RationalTrack(Track):
    """The points of a rational parametrization at real values."""

    def __init__(self, curve: RationalCurve, shown: Sequence[int]) -> None:
        super().__init__(len(curve.names), shown)
        self._curve = curve
        self.is_straight = all(
            p.poldegree() <= 1 and q.poldegree() == 0 for p, q in curve.fractions
        )

    def ink(self, paper: Paper) -> Ink:
        box = [(None, None)] * self._n
        for k, side in zip(self.shown, paper.box, strict=True):
            box[k] = side
        arcs = image_in(self._curve, (None, None), box)
        ink = ink_of_arcs(arcs, self.shown, paper, self.is_straight and not any(paper.is_log))
        # Its charts are not joined, so a small part of one is no component.
        return ink._replace(dots=(), specks=())

    @cached_property
    def outline(self) -> Outline:
        return real_outline(self._curve)


def _without_outliers(function: _Function, values: Sequence[Rational]) -> _Function:
    """Drop the points that lie far from most, such as the crests of waves that keep growing."""
    points = np.array([p for value in values if (p := function(value))])
    if len(points) < 10:
        return function
    centre = np.median(points, axis=0)
    bound = 4 * np.median(np.linalg.norm(points - centre, axis=1))

    def near(value: Rational) -> FloatPoint | None:
        point = function(value)
        return point if point and np.linalg.norm(point - centre) <= bound else None

    return near


def _typical_paths(arc: FormulaArc) -> list[Path]:
    """Return the paths between the breaks. Waves turn for ever, so the first few must stand for all."""
    low, high = parameter_range(arc)
    found = (QQ(float(enclose(t, 64).real().mid())) for t in arc.breaks(_FIRST_WAVES))
    inner = [t for t in found if (low is None or low < t) and (high is None or t < high)]
    breaks = sorted({*inner, *(end for end in (low, high) if end is not None)}) or [QQ(0)]
    function: _Function = arc.estimate
    if (low is None or high is None) and arc.has_waves:
        reach = 1 if len(breaks) > 4 else _FIRST_WAVES
        low = breaks[0] - reach if low is None else low
        high = breaks[-1] + reach if high is None else high
        breaks = sorted({low, *breaks, high})
        function = _without_outliers(function, [low + (high - low) * j / 100 for j in range(101)])
    paths = parametric_paths(function, [*map(Root.rational, breaks)], 48)
    return [
        path._replace(far=()) for path in paths[low is not None : len(paths) - (high is not None)]
    ]


class FormulaTrack(Track):
    """A curve that is given by formulas in a parameter."""

    def __init__(self, curve: TranscendentalCurve, shown: Sequence[int]) -> None:
        super().__init__(len(shown), shown)
        self._columns = [*range(len(shown))]
        self.arcs = [FormulaArc(piece, shown) for piece in curve.real_pieces]
        self._may_lack_arcs = bool(curve.doubts)
        self.is_graph = len(shown) == 2 and all(arc.running == 0 for arc in self.arcs)

    def ink(self, paper: Paper) -> Ink:
        ink = ink_of_formulas(self.arcs, paper)
        # Where solving may have lost an arc, that could lie anywhere.
        return (
            ink._replace(doubts=[np.outer([0, 1], np.ones(self._n))])
            if self._may_lack_arcs
            else ink
        )

    @cached_property
    def outline(self) -> Outline:
        return Outline([path for arc in self.arcs for path in _typical_paths(arc)])

    def heights(self, x: Rational) -> list[float]:
        return [p[1] for arc in self.arcs if arc.running == 0 and (p := arc.estimate(x))]

"""A curve of any kind as polylines in the coordinates that are shown."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from sage.ext.fast_callable import fast_callable
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_double import CDF
from sage.rings.rational_field import QQ

from ..base.aliases import Array, Expr, Number, Rational
from ..coefficients.symbolic.enclosures import enclose, evaluator, is_finite
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.shadow import ShadowCurve
from ..curves.transcendental import PARAMETER, TranscendentalCurve, is_infinite
from ..expressions.trees import kind, kinds_in, name_of, subexpressions
from ..infinity.findings import rational_bound
from ..real import sampling
from ..real.numbers import Root
from ..real.paths import FloatPoint, Path, moderate, parametric_paths
from ..real.sweep.outline import Outline, real_outline
from ..univariate.expansion.elementary import Arc, prepared
from ..univariate.zeros.candidates import Singularities
from ..univariate.zeros.solving import Where
from .window import Box

_STEP = 0.02
"""The longest segment of a polyline, as a part of the box."""
_SPECK = 0.01
_FAST = "leaf add mul pow exp log sin cos abs arctan arcsin".split()
_WAVES = re.compile("sin|cos|floor|gamma|psi|(sin|cos)_integral|bessel_[JY]|airy.*|fresnel.*")
Function: TypeAlias = Callable[[Rational], FloatPoint | None]


def _real_part(point: Sequence[complex]) -> FloatPoint | None:
    """Return a point if it is finite and real, but for rounding."""
    is_real = all(abs(z.imag) <= 1e-9 * (1 + abs(z.real)) for z in point)
    return moderate([z.real for z in point]) if is_real else None


def _without_outliers(function: Function, values: Array) -> Function:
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


def _numerical(formula: Expr) -> Callable[[float], complex]:
    """Compile a formula; the special functions go through their balls."""
    if kinds_in(formula).issubset(_FAST):
        compiled = fast_callable(formula, vars=[PARAMETER], domain=CDF)
        return lambda value: complex(compiled(value))
    ball, field, name = evaluator(formula, 80), ComplexBallField(80), name_of(PARAMETER)
    return lambda value: (
        complex(z.mid()) if is_finite(z := ball({name: field(value)})) else complex("nan")
    )


def _has_waves(formula: Expr) -> bool:
    return any(
        _WAVES.fullmatch(kind(part)) and part.variables() for part in subexpressions(formula)
    )


def _arc(arc: Arc, radius: Number) -> tuple[list[Path], list[Path]]:
    """Return the arcs between the real singular points, and the part of them that shows the shape."""
    formulas = arc.functions
    functions = [_numerical(f) for f in formulas]
    conditions = [_numerical(c.function) for c in arc.conditions]
    search = Singularities(rational_bound(radius), arc.bounds).add_poles(
        formulas, Where.DOMAIN, edges=True
    )
    points = [*search.listed(), *(end for end in arc.bounds if not is_infinite(end))]
    breaks = sorted(
        {QQ(0), *(enclose(point, 64).real().mid().exact_rational() for point in points)}
    )

    def function(value: Rational) -> FloatPoint | None:
        # Closer to a singular point than this, rounding would decide on which side the value lies.
        i = bisect(breaks, value)
        if any(0 < abs(value - b) < 1e-11 * abs(b) for b in breaks[max(i - 1, 0) : i + 1]):
            return None
        try:
            if any(not f(float(value)).real >= -1e-12 for f in conditions):
                return None
            return _real_part([f(float(value)) for f in functions])
        except (ArithmeticError, ValueError, TypeError, RuntimeError):
            return None

    def paths(function: Function) -> list[Path]:
        # Machine numbers follow a formula no further than the grid reaches.
        parts = parametric_paths(function, [Root.rational(b) for b in breaks], 96)
        return [part._replace(far=()) for part in parts]

    whole = paths(function)
    if not any(map(_has_waves, formulas)):
        return whole, whole
    # Waves turn for ever, so the first few must stand for all.
    reach = 1 if len(whole) > 4 else 12

    def first_waves(value: Rational) -> FloatPoint | None:
        return function(value) if breaks[0] - reach <= float(value) <= breaks[-1] + reach else None

    values = np.linspace(float(breaks[0]) - reach, float(breaks[-1]) + reach, 101)
    return whole, paths(_without_outliers(first_waves, values))


def _shadow(curve: ShadowCurve) -> Outline:
    """Return the points of the curve above at which no root is negative, without the roots."""

    def seen(point: FloatPoint | None) -> FloatPoint | None:
        if point is None or any(point[k] < -1e-9 for k in curve.nonnegative):
            return None
        return point[: len(curve.names)]

    def shadow(path: Path) -> Path:
        return Path(lambda p: seen(path.point(p)), path.grid, path.far)

    above = real_outline(curve.above)
    isolated = [point for point in map(seen, above.isolated) if point]
    return Outline([shadow(path) for path in above.paths], isolated)


def _denser(grid: Sequence[float]) -> Array:
    return np.union1d(grid, np.linspace(grid[0], grid[-1], 4 * len(grid)))


class Track:
    """The real points of one curve in ``n`` dimensions."""

    def __init__(
        self,
        outline: Outline,
        n: int,
        shown: Sequence[int],
        typical: Sequence[Path] | None = None,
        is_graph: bool = False,
    ) -> None:
        """The ``typical`` paths, one for each of the outline, show the shape where the whole would not."""
        self._shown, self._n, self.is_graph = list(shown), n, is_graph
        self._paths, self._typical = outline.paths, typical or outline.paths
        self._parameters = [np.union1d(path.grid, path.far) for path in self._typical]
        self.points, self.landmarks = map(self._seen, (outline.isolated, outline.landmarks))
        self.loops = [np.array(self._seen(loop)) for loop in outline.loops if loop]

    @staticmethod
    def of(curve: Curve, shown: Sequence[int], radius: Number = 10) -> Track:
        """Follow a curve of any kind. The poles of a formula are sought within the radius."""
        n = len(curve.names)
        if isinstance(curve, AlgebraicCurve):
            return Track(real_outline(curve), n, shown)
        if isinstance(curve, ShadowCurve):
            return Track(_shadow(curve), n, shown)
        assert isinstance(curve, TranscendentalCurve)
        whole, typical = list[Path](), list[Path]()
        for piece in curve.real_pieces:
            paths, first_waves = _arc(prepared(piece, True), radius)
            whole += paths
            typical += first_waves
        is_graph = all(piece.functions[shown[0]].is_symbol() for piece in curve.pieces)
        return Track(Outline(whole), n, shown, typical, is_graph)

    def _seen(self, points: Sequence[FloatPoint]) -> list[Array]:
        return [np.array(point)[self._shown] for point in points]

    def outline(self, units: Array = 1) -> list[Array]:
        """Return polylines that show the whole shape, roughly, in some units."""

        def scaled(points: Array) -> Array:
            return points[:, self._shown] / units

        samples = [
            sampling.by_turning(path, self._n, start, scaled)
            for path, start in zip(self._typical, self._parameters, strict=True)
        ]
        self._parameters = [part.parameters for part in samples]
        return [scaled(part.points) for part in samples]

    def specks(self, box: Box) -> list[Array]:
        """Return a point of each bounded component that has arcs, but is too small to see in a box."""
        return [loop[0] for loop in self.loops if np.ptp(box.to_unit(loop), axis=0).max() < _SPECK]

    def within(self, box: Box) -> list[Array]:
        """Return smooth polylines, clipped to a box."""

        def to_unit(points: Array) -> Array:
            return box.to_unit(points[:, self._shown])

        parts = []
        for path, typical, known in zip(self._paths, self._typical, self._parameters, strict=True):
            start = known if path is typical else _denser(path.grid)
            parameters, points = sampling.in_view(path, self._n, start, to_unit, _STEP)
            drawn = path.is_monotone or self._are_drawn(to_unit(points), parameters)
            parts += box.clip(points[:, self._shown], drawn)
        return _joined(parts, box)

    def _are_drawn(self, unit: Array, parameters: Array) -> Array:
        """Tell the segments that follow the curve from jumps, poles, and chords across waves."""
        steps, sharp = np.diff(unit, axis=0), sampling.turning(unit) > 0.3
        longest = np.where(sharp[1:] | sharp[:-1], _STEP / 4, 2 * _STEP)
        # Where the waves of a graph are too dense to follow, upright strokes fill them in.
        near = np.abs(unit - 0.5).max(axis=1) < 1
        is_stroke = near[1:] & near[:-1] & (np.abs(steps[:, 0]) < _STEP / 4)
        is_stroke &= self.is_graph & (np.diff(parameters) > 2.0**-40)
        return is_stroke | (np.linalg.norm(steps, axis=1) <= longest)


def _joined(parts: list[Array], box: Box) -> list[Array]:
    """Join polylines that go on from one another, so that dashes run through the joint."""
    lines: list[Array] = []
    ends = np.full((len(parts), len(box.low)), np.inf)
    for part in parts:
        gaps = np.abs(ends - box.to_unit(part[0])).max(axis=1)
        i = int(gaps.argmin())
        if gaps[i] < 1e-5:
            lines[i] = np.concatenate([lines[i], part[1:]])
        else:
            i = len(lines)
            lines.append(part)
        ends[i] = box.to_unit(part[-1])
    return lines

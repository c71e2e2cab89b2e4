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

from ..analytic.expansion.elementary import Arc, prepared
from ..analytic.zeros.candidates import Singularities
from ..analytic.zeros.solving import Where
from ..base.aliases import Array, Expr, Number, Rational
from ..coefficients.symbolic.enclosures import enclose, evaluator, is_finite
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.shadow import ShadowCurve
from ..curves.transcendental import PARAMETER, TranscendentalCurve, is_infinite
from ..expressions.trees import kind, kinds_in, name_of, subexpressions
from ..infinity.findings import rational_bound
from ..tracing import sampling
from ..tracing.arcs import RealCurve, RealPoint, parametric_arcs, real_curve, real_part
from ..tracing.sweep import Point
from .window import Box

_STEP = 0.02
_FAST = "leaf add mul pow exp log sin cos abs arctan arcsin".split()
_WAVES = re.compile("sin|cos|floor|gamma|psi|(sin|cos)_integral|bessel_[JY]|airy.*|fresnel.*")
Function: TypeAlias = Callable[[Rational], Point | None]


def _without_outliers(function: Function, values: Array) -> Function:
    """Drop the points that lie far from most, such as the crests of waves that keep growing."""
    points = np.array([p for value in values if (p := real_part(function(value)))])
    if len(points) < 10:
        return function
    centre = np.median(points, axis=0)
    bound = 4 * np.median(np.linalg.norm(points - centre, axis=1))

    def near(value: Rational) -> Point | None:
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


def _arc(arc: Arc, radius: Number) -> tuple[RealCurve, RealCurve]:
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

    def function(value: Rational) -> Point | None:
        # Closer to a singular point than this, rounding would decide on which side the value lies.
        i = bisect(breaks, value)
        if any(0 < abs(value - b) < 1e-11 * abs(b) for b in breaks[max(i - 1, 0) : i + 1]):
            return None
        try:
            if any(not f(float(value)).real >= -1e-12 for f in conditions):
                return None
            return tuple(f(float(value)) for f in functions)
        except (ArithmeticError, ValueError, TypeError, RuntimeError):
            return None

    whole = RealCurve(parametric_arcs(function, breaks, 96), [])
    if not any(map(_has_waves, formulas)):
        return whole, whole
    # Waves turn for ever, so the first few must stand for all.
    reach = 1 if len(whole.arcs) > 4 else 12

    def first_waves(value: Rational) -> Point | None:
        return function(value) if breaks[0] - reach <= float(value) <= breaks[-1] + reach else None

    values = np.linspace(float(breaks[0]) - reach, float(breaks[-1]) + reach, 101)
    return whole, RealCurve(parametric_arcs(_without_outliers(first_waves, values), breaks, 96), [])


def _shadow(curve: ShadowCurve) -> RealCurve:
    def seen(point: RealPoint | None) -> RealPoint | None:
        return (
            point[: len(curve.names)]
            if point and all(point[k] >= -1e-9 for k in curve.nonnegative)
            else None
        )

    above = real_curve(curve.above)
    arcs = [arc._replace(point=lambda p, arc=arc: seen(arc.point(p))) for arc in above.arcs]  # type: ignore[misc]
    return RealCurve(arcs, list(filter(None, map(seen, above.isolated))))


def _denser(grid: Sequence[float]) -> Array:
    return np.union1d(grid, np.linspace(grid[0], grid[-1], 4 * len(grid)))


class Track:
    """The real points of one curve."""

    def __init__(self, curve: Curve, shown: Sequence[int], radius: Number = 10) -> None:
        self._shown, self._n = list(shown), len(curve.names)
        self.is_graph = False
        if isinstance(curve, AlgebraicCurve):
            self._real = outline = real_curve(curve)
        elif isinstance(curve, ShadowCurve):
            self._real = outline = _shadow(curve)
        else:
            assert isinstance(curve, TranscendentalCurve)
            self.is_graph = all(piece.functions[shown[0]].is_symbol() for piece in curve.pieces)
            pairs = [_arc(prepared(piece, True), radius) for piece in curve.real_pieces]
            self._real, outline = (
                RealCurve([a for pair in pairs for a in pair[k].arcs], []) for k in (0, 1)
            )
            outline = self._real if all(a is b for a, b in pairs) else outline
        self._outline = [sampling.by_turning(arc, self._n) for arc in outline.arcs]
        self._starts = [
            samples.parameters if outline is self._real else _denser(arc.grid)
            for arc, samples in zip(self._real.arcs, self._outline, strict=True)
        ]
        self.points = [np.array(point)[self._shown] for point in self._real.isolated]

    def outline(self) -> list[Array]:
        """Return polylines that show the whole shape, roughly."""
        return [samples.points[:, self._shown] for samples in self._outline]

    def within(self, box: Box) -> list[Array]:
        """Return smooth polylines, clipped to a box."""
        parts = []
        for arc, start in zip(self._real.arcs, self._starts, strict=True):
            samples = sampling.in_view(
                arc, self._n, start, lambda p: box.to_unit(p[:, self._shown]), _STEP
            )
            points = samples.points[:, self._shown]
            parts += box.clip(points, self._are_drawn(box.to_unit(points), samples.parameters))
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

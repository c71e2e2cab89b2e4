"""A curve of any kind as polylines in the coordinates that are shown."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.ext.fast_callable import fast_callable
from sage.rings.complex_double import CDF
from sage.rings.rational_field import QQ

from ..analytic.elementary import elementary
from ..analytic.findings import search
from ..curves import sampling
from ..curves.arcs import RealCurve, parametric_arcs, real_curve
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.sampling import Array
from ..curves.sweep import Point
from ..curves.transcendental import TranscendentalCurve
from ..expressions import kind, subexpressions
from ..places.enclosures import enclose
from .window import Box

_STEP = 0.02


def _transcendental(curve: TranscendentalCurve, radius: Any, reach: float) -> RealCurve:
    """Return the arcs between the real singular points, for parameters up to ``reach`` beyond them."""
    functions = [
        fast_callable(elementary(f), vars=[curve.symbol], domain=CDF) for f in curve.coordinates
    ]
    balls = (enclose(point, 64) for point in search(curve, radius).points)
    breaks = sorted(
        {QQ(0), *(b.real().mid().exact_rational() for b in balls if b.imag().contains_zero())}
    )

    def function(value: Any) -> Point | None:
        if not breaks[0] - reach <= float(value) <= breaks[-1] + reach:
            return None
        # Closer to a singular point than this, rounding would decide on which side the value lies.
        if any(0 < abs(value - b) < 1e-11 * abs(b) for b in breaks):
            return None
        try:
            return tuple(complex(f(float(value))) for f in functions)
        except (ArithmeticError, ValueError, TypeError, RuntimeError):
            return None

    return RealCurve(parametric_arcs(function, breaks, 96), [])


class Track:
    """The real points of one curve."""

    def __init__(self, curve: Curve, shown: Sequence[int], radius: Any = 10) -> None:
        self._shown, self._n = list(shown), len(curve.names)
        if isinstance(curve, AlgebraicCurve):
            self._real = outline = real_curve(curve)
        else:
            assert isinstance(curve, TranscendentalCurve)
            self._real = outline = _transcendental(curve, radius, np.inf)
            # Waves turn for ever, so the first few must stand for all.
            if any(
                kind(p) in ("sin", "cos", "floor", "ceil", "gamma", "sin_integral")
                for f in curve.coordinates
                for p in subexpressions(elementary(f))
            ):
                outline = _transcendental(curve, radius, 1 if len(self._real.arcs) > 4 else 12)
        self._outline = [sampling.by_turning(arc, self._n) for arc in outline.arcs]
        self.points = [np.array(point)[self._shown] for point in self._real.isolated]

    def outline(self) -> list[Array]:
        """Return polylines that show the whole shape, roughly."""
        return [samples.points[:, self._shown] for samples in self._outline]

    def within(self, box: Box) -> list[Array]:
        """Return smooth polylines, clipped to a box."""
        parts = []
        for arc, outline in zip(self._real.arcs, self._outline, strict=True):
            samples = sampling.in_view(
                arc, outline, lambda p: box.to_unit(p[:, self._shown]), _STEP
            )
            parts += box.clip(samples.points[:, self._shown], longest=4 * _STEP)
        return _joined(parts, box)


def _joined(parts: list[Array], box: Box) -> list[Array]:
    """Join polylines that go on from one another, so that dashes run through the joint."""
    lines: list[Array] = []
    for part in parts:
        for i, line in enumerate(lines):
            if np.abs(box.to_unit(line[-1]) - box.to_unit(part[0])).max() < 1e-5:
                lines[i] = np.concatenate([line, part[1:]])
                break
        else:
            lines.append(part)
    return lines

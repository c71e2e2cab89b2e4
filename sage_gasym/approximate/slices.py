"""Complex points of an implicit curve, on the lines on which one coordinate of its projection is constant."""

from __future__ import annotations

from sage.libs.pari import pari

from ..coefficients.gens import LOCAL, MAIN, Gen
from ..curves.plane import ProjectedCurve
from ..curves.space import SpaceCurve
from ..distance.numerics import BITS, numerical
from ..real.numbers import union
from ..real.sweep.sweep import Sweep


class Slices:
    """The lines are taken in the direction in which they have fewer points."""

    def __init__(self, curve: ProjectedCurve) -> None:
        self._curve, f = curve, curve.plane.polynomial
        self.k = 1 if f.degrees()[1] <= f.degrees()[0] else 0
        """The coordinate that varies on a line."""
        self._sweep = Sweep(curve.numbers, f if self.k else f(*reversed(f.parent().gens())))
        columns = curve.plane.space.columns(self._sweep.polynomial)
        self.polynomial = numerical(curve.numbers, pari.Polrev(columns))
        """The equation, with that coordinate as ``MAIN`` and the other as ``LOCAL``."""
        lift = curve.lift.polynomials if isinstance(curve, SpaceCurve) else []
        self._lift = [[numerical(curve.numbers, c) for c in h] for h in lift]

    def breaks(self) -> list[float]:
        """Return the real positions between which every arc is monotone in both coordinates."""
        roots = union(self._sweep.lines, self._sweep.abscissas(self._sweep.derivative(0)))
        return [float(root.ball(64)) for root in roots]

    def points(self, position: Gen) -> list[tuple[complex, ...]]:
        """Return the points on a line that is not critical, as far as machine numbers can hold them."""
        line = self.polynomial.subst(LOCAL, position).simplify()
        if line.poldegree(MAIN) < 1:
            return []
        points = []
        for root in line.polroots(precision=128 if self._curve.base.field.degree == 1 else BITS):
            point: list[Gen] | None = [position, root] if self.k else [root, position]
            if point and isinstance(self._curve, SpaceCurve):
                point = self._curve.lift(self._lift, *point)
            if point and all(abs(c) <= 1e150 for c in point):
                points.append(tuple(complex(float(c.real()), float(c.imag())) for c in point))
        return points

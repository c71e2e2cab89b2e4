"""Choosing the coordinates in which to search for a rational curve, and whether a search has hope."""

from __future__ import annotations

from math import inf, sqrt

from sage.misc.verbose import verbose

from ..curves.plane import ProjectedCurve
from ..curves.rational import RationalCurve
from .frame import Frame, own_frame
from .search import RationalSearch, projections
from .singular import CriticalPoints

_MARGIN = 4
"""No search is made where the critical values ask for more than this many times the tolerance."""


class FramePlacement:
    """The frames in which a curve may be nearly rational, and the searches in them."""

    def __init__(self, curve: ProjectedCurve, tolerance: float) -> None:
        self._curve, self._tolerance = curve, tolerance
        self.own = own_frame(curve)
        self._critical = [CriticalPoints(view.plane) for view in projections(curve)]
        self._frames = self._ranked()
        self._errors: list[float] = []

    def _ranked(self) -> list[tuple[Frame, float]]:
        """Return the frames in order, each with an estimate of the tolerance that the curve needs there."""
        centre, unit = self.own
        own = max(c.opening(c.frame) for c in self._critical)
        offset, unmoved = max(map(abs, centre)), Frame.given(len(centre))
        if self.own == unmoved or offset > max(4, 2 * unit) or not 1 / 32 <= unit <= 32:
            return [(self.own, own)]
        given = max(c.opening(Frame.given(2)) for c in self._critical)
        if 1 / 4 <= unit <= 4 and offset <= 2 * unit:
            return [(unmoved, given), (self.own, own)]
        # The noise of a curve that is somewhat small or aside is often that of the given coefficients.
        # But those would also flatter a curve that is far from rational, so both estimates have a say.
        if sqrt(own * given) > self._tolerance:
            return [(self.own, own)]
        if own > self._tolerance / 10:
            return [(unmoved, given), (self.own, own)]
        return [(self.own, own), (unmoved, given)]

    def fit(self) -> tuple[Frame, RationalCurve] | None:
        """Return a frame, and in its coordinates a rational curve that meets the tolerance there."""
        for frame, estimate in self._frames:
            if estimate > _MARGIN * self._tolerance:
                continue
            verbose(f"fitting around {frame.centre}, in the unit {frame.unit}", level=1)
            search = RationalSearch(frame.curve(self._curve))
            fit = search.best(self._tolerance, is_doubtful=estimate > self._tolerance / 10)
            if fit is None:
                self._errors.append(inf)
                continue
            self._errors.append(fit.error)
            if fit.error <= self._tolerance:
                if (result := search.exact(fit, self._tolerance)) is not None:
                    return frame, result
        return None

    def multiplicities(self) -> list[int]:
        """Return those of the approximate singularities of the curve, or of a projection."""
        points = self._critical[0].singularities(self._tolerance)
        return sorted((p.multiplicity for p in points), reverse=True)

    def shortfall(self) -> str:
        """Say why :meth:`fit` has found nothing."""
        if not self._errors:
            needed = min(1, *(estimate for _, estimate in self._frames))
            return f"by a rough estimate, it needs the tolerance {needed:.1g}"
        if min(self._errors) < 1:
            return f"the best fit needs the tolerance {min(self._errors):.1e}"
        return "no fit converged"

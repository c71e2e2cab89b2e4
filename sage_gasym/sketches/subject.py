"""The curve of a sketch, with the shape that the sketch and all its parts share."""

from __future__ import annotations

from functools import cache

from ..base.aliases import Data
from ..base.refusals import BadValue, Unsupported
from ..base.storage import Stored
from ..coefficients.algebraic.embeddings import require_numbers
from ..curves.curve import AlgebraicCurve, Curve
from ..reading.template import Template
from .algebraic.choice import shape_of
from .model import Shape


def _shape(curve: Curve) -> Shape:
    """Choose who finds the shape of a curve, or refuse it."""
    if isinstance(curve, Template) and curve.constants:
        values = ", ".join(f"{name}=1" for name in curve.constants)
        raise BadValue(
            f"a sketch needs numbers, but the curve has the constants {', '.join(curve.constants)}; "
            f"give them values first, as in asymptotes(curve).subs({values}).sketch()"
        )
    if not isinstance(curve, AlgebraicCurve):
        raise Unsupported(
            "only a whole algebraic curve can be sketched; give polynomial equations or a rational "
            "parametrization, with algebraic coefficients and no domain, or use plot_asymptotes"
        )
    if not require_numbers(curve.base, "a sketch").is_real:
        raise BadValue(
            "a sketch needs a curve with real coefficients; for the real points of this one, "
            "multiply its equation by the conjugate one"
        )
    return shape_of(curve)


class Subject(Stored, tag="sketched curve"):
    """A curve that can be sketched. Its shape is exact, so the curve is all that is stored."""

    def __init__(self, curve: Curve) -> None:
        self.curve, self.shape = curve, _shape(curve)
        self.locus = cache(self.shape.locus)

    def _stored(self) -> Data:
        return self.curve

    @classmethod
    def _restored(cls, data: Data) -> Subject:
        return cls(data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subject) and self.curve == other.curve

    def __hash__(self) -> int:
        return hash(self.curve)

    def require_plane(self, notion: str) -> None:
        """Refuse a question that has no meaning in space."""
        if (n := len(self.curve.names)) != 2:
            raise BadValue(f"{notion} is for plane curves, but this one has {n} coordinates")

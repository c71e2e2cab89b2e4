"""The curve of a sketch, with the shape that the sketch and all its parts share."""

from __future__ import annotations

from functools import cached_property
from typing import cast

from ..base.aliases import Data
from ..base.refusals import BadValue, Unsupported
from ..base.storage import Stored
from ..coefficients.algebraic.embeddings import require_numbers
from ..coefficients.display import Text
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.rational import RationalCurve
from ..curves.transcendental import TranscendentalCurve
from ..reading.template import Template
from .algebraic.choice import shape_of
from .algebraic.shape import AlgebraicShape
from .graphs.phrases import Phrases
from .graphs.report import variation_sentences
from .graphs.shape import AnalyticShape
from .model import Shape
from .report import Report, continued


def _real_reading(curve: TranscendentalCurve) -> TranscendentalCurve:
    real = curve.real_reading()
    real.typed = curve.typed
    return real


def _shape(curve: Curve) -> Shape:
    """Choose who finds the shape of a curve, or refuse it."""
    if isinstance(curve, Template) and curve.constants:
        values = ", ".join(f"{name}=1" for name in curve.constants)
        raise BadValue(
            f"a sketch needs numbers, but the curve has the constants {', '.join(curve.constants)}; "
            f"give them values first, as in asymptotes(curve).subs({values}).sketch()"
        )
    if isinstance(curve, TranscendentalCurve):
        if len(curve.names) != 2:
            raise Unsupported(
                "a curve in space is sketched only if it is algebraic; sketch two of its "
                "coordinates, or use plot_asymptotes"
            )
        return AnalyticShape(curve if curve.is_real else _real_reading(curve))
    if isinstance(curve, RationalCurve) and curve.is_graph and curve.base.is_real:
        return AnalyticShape(curve)
    if not isinstance(curve, AlgebraicCurve):
        raise Unsupported(
            "an implicit curve is sketched only if it is a whole algebraic one; give polynomial "
            "equations with algebraic coefficients and no domain, or a function, or use plot_asymptotes"
        )
    if not require_numbers(curve.base, "a sketch").is_real:
        raise BadValue(
            "a sketch needs a curve with real coefficients; for the real points of this one, "
            "multiply its equation by the conjugate one"
        )
    return shape_of(curve)


class Subject(Stored, tag="sketched curve"):
    """
    A curve that can be sketched.

    The shape of an algebraic one is exact, so the curve is all that is stored. A study is stored with it.
    """

    def __init__(self, curve: Curve) -> None:
        self.curve, self.shape = curve, _shape(curve)
        self.locus = self.shape.found

    def _stored(self) -> Data:
        if isinstance(self.shape, AnalyticShape):
            return self.curve, self.shape.plain()
        if self._traced is None or not self.shape.is_cheap("maximum"):
            return self.curve
        return self.curve, {name: self._traced.study.chart(name).plain() for name in ("dx", "dy")}

    @classmethod
    def _restored(cls, data: Data) -> Subject:
        if not isinstance(data, tuple):
            return cls(data)
        subject = cls(data[0])
        if isinstance(subject.shape, AnalyticShape):
            subject.shape.restore(data[1])
        else:
            subject.traced("a study").study.restore(data[1])
        return subject

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subject) or self.curve != other.curve:
            return False
        shapes = self.shape, other.shape
        keys = [shape.key() if isinstance(shape, AnalyticShape) else None for shape in shapes]
        return bool(keys[0] == keys[1])

    def __hash__(self) -> int:
        return hash(self.curve)

    @cached_property
    def algebraic(self) -> AlgebraicShape:
        """The real points of an algebraic curve. Those of a rational function include its holes."""
        if isinstance(self.shape, AlgebraicShape):
            return self.shape
        assert isinstance(self.curve, AlgebraicCurve)
        require_numbers(self.curve.base, "a spline")
        return shape_of(self.curve)

    @cached_property
    def _traced(self) -> AnalyticShape | None:
        if isinstance(self.shape, AnalyticShape):
            return self.shape
        is_parametrized = isinstance(self.curve, RationalCurve) and len(self.curve.names) == 2
        return AnalyticShape(cast(RationalCurve, self.curve)) if is_parametrized else None

    def traced(self, notion: str) -> AnalyticShape:
        """Return the curve as its parameter runs through it, or refuse a question that needs one."""
        self.require_plane(notion)
        if self._traced is None:
            raise BadValue(
                f"{notion} is for graphs and parametrizations, but this curve is implicit; "
                f"give it as {self.curve.names[1]} = f({self.curve.names[0]})"
            )
        return self._traced

    def text(self) -> Text:
        """Return the report."""
        if isinstance(self.shape, AnalyticShape):
            return self.shape.text()
        report = Report(self.algebraic).text()
        if self._traced is None or not self.shape.is_cheap("maximum"):
            return report
        phrases = Phrases(self.curve.names, self._traced.curve.parameter, False)
        return continued(report, [*variation_sentences(self._traced.study, phrases)])

    def require_plane(self, notion: str) -> None:
        """Refuse a question that has no meaning in space."""
        if (n := len(self.curve.names)) != 2:
            raise BadValue(f"{notion} is for plane curves, but this one has {n} coordinates")

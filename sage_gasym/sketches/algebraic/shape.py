"""What the shapes of algebraic curves in the plane and in space have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, cached_property, partial

from sage.arith.functions import lcm
from sage.rings.qqbar import AA, QQbar

from ...answers.collection import SpaceCurveAsymptotes
from ...answers.ends import BranchEnd
from ...answers.queries import asymptotes
from ...base.aliases import Polynomial, Rational
from ...coefficients import display
from ...coefficients.algebraic.sage_numbers import algebraic_roots
from ...coefficients.display import Text
from ...curves.curve import AlgebraicCurve
from ...curves.plane import ProjectedCurve
from ...curves.rational import RationalCurve, fibre, transported
from ..branch_ends import matched
from ..model import End, Shape, Skeleton
from ..ranges import as_real
from ..reals import Point, Real, Root, union
from .branches import EmbeddedPoint, Germ
from .cells import Cells, Views
from .fibres import Line

_LONGEST_TITLE = 80


class AlgebraicShape(Shape):
    """
    The real points of a curve, from its ``equations``.

    A real parametrization reaches every arc of its equations, but none of their isolated points.
    """

    curve: AlgebraicCurve

    def __init__(self, curve: AlgebraicCurve, equations: ProjectedCurve) -> None:
        self.curve, self.equations = curve, equations
        self.has_isolated_points = not (isinstance(curve, RationalCurve) and curve.base.is_real)
        self.germ = cache(partial(Germ, equations))

    @property
    @abstractmethod
    def views(self) -> Views:
        """The sweeps."""

    @property
    def lines(self) -> Sequence[Root]:
        """The abscissas of the components that the sweeping line contains."""
        return ()

    @cached_property
    def cells(self) -> Cells:
        """The curve, cut at the critical abscissas."""
        breaks = union(self.lines, *(sweep.critical for sweep in self.views.sweeps))
        return Cells(self.views, breaks, self.lines)

    @cached_property
    def skeleton(self) -> Skeleton:
        return self.cells.skeleton(self.has_isolated_points)

    @cached_property
    def monotone(self) -> Skeleton:
        return self.cut_at([[] for _ in self.curve.names])

    def cut_at(self, levels: Sequence[Sequence[Rational]]) -> Skeleton:
        """Return monotone arcs, cut wherever a coordinate passes one of its levels."""
        sweeps = self.views.sweeps
        breaks = [self.lines, *(sweep.abscissas(sweep.derivative(0)) for sweep in sweeps)]
        # A coordinate is the ordinate of one sweep, or else it is the abscissa.
        owners = self.views.point(None, sweeps)
        for sweep, values in zip(owners, levels, strict=True):
            breaks += [sweep.at_level(v) if sweep else [Root.rational(v)] for v in values]
        cells = Cells(self.views, union(*breaks), self.lines, [*map(Root.rational, levels[1])])
        return cells.skeleton(self.has_isolated_points)

    @cached_property
    def asymptotes(self) -> SpaceCurveAsymptotes:
        return asymptotes(self, real=True)

    def _as_curve(self) -> AlgebraicCurve:
        return self.curve

    @cached_property
    def _branch_ends(self) -> dict[End, BranchEnd]:
        return matched(
            self.skeleton.ends, self.asymptotes.ends(), self.views.rows, self.curve.degree
        )

    def branch_end(self, end: End) -> BranchEnd:
        return self._branch_ends[end]

    def runs_along_abscissa(self) -> bool:
        return not isinstance(self.curve, RationalCurve) or self.curve.runs_along_abscissa

    def running_values(self, point: Point) -> Sequence[Real]:
        if self.runs_along_abscissa():
            return point[:1]
        curve = self.curve
        assert isinstance(curve, RationalCurve)
        base, coordinates, image = EmbeddedPoint.of(curve.numbers, point)
        fractions = transported(curve.fractions, partial(curve.base.field.transport, image=image))
        line = Line(base)
        (parameters,) = line.from_pari([fibre(fractions, coordinates)[0]])
        return line.roots(parameters)

    def _equation(self, f: Polynomial) -> Text:
        """Write an equation with its negative terms on the right."""
        base, names = self.equations.numbers, self.curve.names
        terms = self.equations.space.monic(f)
        scale = lcm([r.denominator() for c in terms.values() for r in base.field.coefficients(c)])
        sides: dict[int, list[tuple[list[display.Summand], list[Text]]]] = {1: [], -1: []}
        for exponents, c in terms.items():
            powers = [display.power(z, e) for z, e in zip(names, exponents, strict=True) if e]
            sign = base.sign(c)
            sides[sign].append((base.written(c * sign * scale, names), powers))
        return display.equation(display.polynomial(sides[1]), display.polynomial(sides[-1]))

    @abstractmethod
    def singularity(self, point: Point) -> tuple[str, Sequence[Text]]:
        """Return what a singular point is called, and its real tangents if they are cheap to find."""

    def title(self) -> Text:
        """Name the curve, in words that can follow ``The real curve``."""
        equations = self.equations.equations
        if 2 * sum(f.number_of_terms() for f in equations) <= _LONGEST_TITLE:
            text = display.join(map(self._equation, equations), ", ", r",\; ")
            if len(text.plain) <= _LONGEST_TITLE:
                return text
        words = f"of degree {self.curve.degree}"
        return Text(words, display.prose(words))

    def remarks(self) -> Sequence[str]:
        """Return sentences on how the curve was read."""
        if not isinstance(self.curve, RationalCurve):
            if self.curve.typed and any(d.variables() for d in self.curve.typed.denominators):
                return ["Limits of the curve at which a denominator is zero count as points of it."]
            return ()
        remarks, t = [], self.curve.parameter
        if self.curve.factored.inner is not None:
            remarks.append(
                f"The parametrization is not proper, and may cover only a part of this curve for real {t}."
            )
        if all(p.poldegree() <= q.poldegree() for p, q in self.curve.fractions):
            remarks.append(f"The limit as {t} tends to infinity counts as a point of this curve.")
        for value in _cancelled_values(self.curve):
            remarks.append(
                f"The formula has no value at {t} = {value.text(self.curve.names).plain}, "
                "but its limit there counts as a point of this curve."
            )
        return remarks


def _cancelled_values(curve: RationalCurve) -> list[Root]:
    """Return the real parameters at which the input divides by zero, though the curve has no pole."""
    zeros: list[Root] = []
    for divisor in curve.typed.denominators if curve.typed else ():
        # A divisor that is no polynomial with algebraic coefficients has cancelled as a whole.
        with suppress(TypeError, ValueError):
            coefficients = [QQbar(c) for c in divisor.numerator().list()]
            zeros += [as_real(z).root() for z in algebraic_roots(coefficients) if z in AA]
    line = Line(curve.numbers)
    denominators = line.from_pari([q for _, q in curve.fractions])
    return [t for t in union(zeros) if not any(line.vanishes(q, t) for q in denominators)]

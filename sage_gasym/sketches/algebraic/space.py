"""
The shape of a real curve in three or more dimensions.

The arcs are those of a valid projection to the plane. Each coordinate has a plane curve of its own over
the same abscissa, which tells where that coordinate tends at the end of an arc. So two arcs that cross
in the projection meet in space exactly if they have the same limit in every one of these views.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count, product

from sage.matrix.constructor import matrix
from sage.misc.verbose import verbose
from sage.modules.free_module_element import vector
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ...base.aliases import Polynomial, Rational, Vector
from ...coefficients.algebraic.roots import precisions
from ...coefficients.display import Text
from ...curves.projection import _relations
from ...curves.space import SpaceCurve
from ..model import Locus, Vertex
from ..reals import HARD_TO_TELL, Point, Real, Root, between
from .branches import Germ, value_at
from .cells import Indices, T, Views
from .shape import AlgebraicShape
from .sweep import Sweep


def _dot(row: Iterable[Rational], point: Sequence[T]) -> T:
    return sum(c * z for c, z in zip(row, point, strict=True))  # type: ignore[return-value]


def _image(curve: SpaceCurve, abscissa: Vector, ordinate: Vector) -> Polynomial:
    """Return a squarefree polynomial that vanishes on the image under two independent linear forms."""
    space, plane = curve.space, curve.plane.space
    rows = matrix(QQ, [abscissa, ordinate])
    rows = rows.stack(rows.right_kernel_matrix())
    old = list(rows.inverse() * vector(space.coordinates))
    relations = _relations(space, [f(*old) for f in curve.equations])
    eliminants = [
        plane.ring({tuple(e)[:2]: c for e, c in f.dict().items()})
        for f in relations
        if f and not any(f.degrees()[2:])
    ]
    return plane.squarefree(plane.common_factor(eliminants))


class SpaceViews(Views):
    """The projection, sheared until it has no vertical line, and a view for each other coordinate."""

    def __init__(self, curve: SpaceCurve) -> None:
        self._curve = curve
        f = curve.plane.polynomial
        s, v = f.parent().gens()
        self._shear, first = next(
            (c, sweep)
            for c in count()
            if not (sweep := Sweep(curve.numbers, f(s - c * v, v))).has_vertical_lines()
        )
        linear_map = curve.projection.matrix
        self.rows = [linear_map[0] + self._shear * linear_map[1], linear_map[1]]
        self.sweeps = sweeps = [first]
        self._sources: list[int] = []
        """For each coordinate, its index in the list of the abscissa and the ordinates."""
        for name, unit in zip(curve.names, (QQ ** len(curve.names)).basis(), strict=True):
            if unit in self.rows:
                self._sources.append(self.rows.index(unit))
            else:
                verbose(f"projecting to the plane of the abscissa and {name}", level=1)
                sweeps.append(Sweep(curve.numbers, _image(curve, self.rows[0], unit)))
                self._sources.append(len(sweeps))

    def point(self, abscissa: T, ordinates: Sequence[T]) -> tuple[T, ...]:
        values = [abscissa, *ordinates]
        return tuple(values[k] for k in self._sources)

    def _lifted(self, x: Rational, i: int, bits: int) -> Indices | None:
        """Return the indices of an arc of the projection, if that many bits tell them at this abscissa."""
        curve, projection = self._curve, self._curve.projection
        fibres = [sweep.ordinates(x, bits) for sweep in self.sweeps]
        v = RealBallField(bits)(fibres[0][i])
        below = [x - self._shear * v, v]
        denominator = value_at(curve, projection.denominator, below)
        moved = below + [value_at(curve, h, below) / denominator for h in projection.numerators]
        indices = [i] + [0 for _ in fibres[1:]]
        for row, source in zip(projection.matrix.inverse_of_unit(), self._sources, strict=True):
            if source > 1:
                z = _dot(row, moved)
                near = [j for j, ball in enumerate(fibres[source - 1]) if ball.overlaps(z)]
                if len(near) != 1:
                    return None
                indices[source - 1] = near[0]
        return tuple(indices)

    def _arc(self, i: int, x: Rational, high: Root | None) -> Indices:
        for bits in precisions():
            if (indices := self._lifted(x, i, bits)) is not None:
                return indices
            # The denominator of the lift may vanish here, as it does at finitely many points.
            x = between(Root.rational(x), high)
        raise AssertionError

    def arcs_between(self, low: Root | None, high: Root | None) -> Iterable[Indices]:
        x = between(low, high)
        return [self._arc(i, x, high) for i in range(len(self.sweeps[0].ordinates(x, 64)))]

    def _is_on_curve(self, point: Point, image: Point) -> bool:
        """Decide whether a point lies on the curve, over a point of the first view."""
        balls = [c.ball(HARD_TO_TELL) for c in point]
        pairs = list(zip(self.rows, image, strict=True))
        if not all(_dot(row, balls).overlaps(c.ball(HARD_TO_TELL)) for row, c in pairs):
            return False
        if not all(value_at(self._curve, f, balls).contains_zero() for f in self._curve.equations):
            return False
        germ = Germ(self._curve, point)
        base, exact, _ = germ.point
        is_over = all(Real.in_field(base, _dot(map(int, row), exact)) == c for row, c in pairs)
        return is_over and germ.multiplicity() > 0

    def other_points(self, x: Root, known: Iterable[Indices]) -> Iterable[Indices]:
        # A point with no arc has conjugate branches, so its image is a multiple root.
        first, *others = self.sweeps
        multiple = first.zeros(first.derivative(1), x)
        for indices in product(multiple, *(range(len(sweep.fibre(x))) for sweep in others)):
            ordinates = [s.fibre(x)[j] for s, j in zip(self.sweeps, indices, strict=True)]
            if indices not in known and self._is_on_curve(
                self.point(x, ordinates), (x, ordinates[0])
            ):
                yield indices


class SpaceShape(AlgebraicShape):
    """The real points of a curve in space."""

    kinds = "singular", "isolated", "hole", "endpoint"
    equations: SpaceCurve

    @cached_property
    def views(self) -> SpaceViews:
        return SpaceViews(self.equations)

    def _has_full_rank(self, point: Point) -> bool:
        """Return whether balls prove that the Jacobian matrix has the rank of a smooth point."""
        curve, balls = self.equations, [c.ball(HARD_TO_TELL) for c in point]
        rows = [[value_at(curve, g, balls) for g in f.gradient()] for f in curve.equations]
        jacobian = matrix(ComplexBallField(HARD_TO_TELL), rows)
        # This coefficient is the sum of the squares of the minors of order n - 1, up to its sign.
        return not (jacobian.transpose() * jacobian).charpoly()[1].contains_zero()

    def _is_singular(self, vertex: Vertex) -> bool:
        if len(self.skeleton.links[vertex]) != 2:
            return True
        x, indices = self.cells.positions[vertex]
        first = self.views.sweeps[0]
        if first.sign(first.derivative(1), x, indices[0]) or self._has_full_rank(vertex.point):
            return False
        return self.germ(vertex.point).multiplicity() > 1

    def locus(self, kind: str) -> Locus:
        vertices: Iterable[Vertex] = ()
        if kind == "singular":
            vertices = filter(self._is_singular, self.skeleton.vertices)
        elif kind == "isolated":
            vertices = self.skeleton.isolated
        return Locus(sorted(vertex.point for vertex in vertices))

    def singularity(self, point: Point) -> tuple[str, Sequence[Text]]:
        links = self.skeleton.links
        arcs = next(len(links[v]) for v in self.skeleton.vertices if v.point is point)
        if arcs == 0:
            return "Isolated point", ()
        return "Singular point" if arcs == 2 else f"Junction of {arcs} arcs", ()

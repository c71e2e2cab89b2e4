"""
The shape of a real curve in three or more dimensions.

The arcs are those of a valid projection to the plane. Each coordinate has a plane curve of its own over
the same abscissa, which tells where that coordinate tends at the end of an arc. So two arcs that cross
in the projection meet in space exactly if they have the same limit in every one of these views.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property, partial
from itertools import count, product

from sage.matrix.constructor import matrix
from sage.misc.verbose import verbose
from sage.modules.free_module_element import vector
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ...base.aliases import Polynomial, Rational, Vector
from ...coefficients.algebraic.roots import precisions
from ...curves.projection import _relations
from ...curves.space import SpaceCurve
from ..branch_ends import multiplicity_of
from ..decomposition import Decomposition
from ..kinds import Arm, Heading, Kind, Star
from ..loci import Locus, Mark, from_left_to_right
from ..numbers import HARD_TO_TELL, Point, Real, Root, between, union
from ..skeleton import Arc, End, Node, Skeleton
from .cells import Cells, Ranks, Site, T, Views
from .equations import real_equations
from .fields import embedded, value_at
from .shape import SweptCurve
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

    def _lifted(self, x: Rational, i: int, bits: int) -> Ranks | None:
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

    def _arc(self, i: int, x: Rational, high: Root | None) -> Ranks:
        for bits in precisions():
            if (indices := self._lifted(x, i, bits)) is not None:
                return indices
            # The denominator of the lift may vanish here, as it does at finitely many points.
            x = between(Root.rational(x), high)
        raise AssertionError

    def arcs_between(self, low: Root | None, high: Root | None) -> Iterable[Ranks]:
        x = between(low, high)
        return [self._arc(i, x, high) for i in range(len(self.sweeps[0].ordinates(x, 64)))]

    def abscissas(self, g: Polynomial) -> list[Root]:
        """Return abscissas between which a polynomial in the coordinates keeps its sign on each arc."""
        projection, first = self._curve.projection, self.sweeps[0]
        s, v = first.polynomial.parent().gens()
        denominator = projection.denominator
        moved = vector([s * denominator, v * denominator, *projection.numerators])
        point = projection.matrix.inverse_of_unit() * moved
        terms = (c * m(*point) * denominator ** (g.degree() - m.degree()) for c, m in g)
        lifted = s.parent().sum(terms)
        return first.abscissas(lifted(s - self._shear * v, v))

    def _is_on_curve(self, point: Point, image: Point) -> bool:
        """Decide whether a point lies on the curve, over a point of the first view."""
        balls = [c.ball(HARD_TO_TELL) for c in point]
        pairs = list(zip(self.rows, image, strict=True))
        if not all(_dot(row, balls).overlaps(c.ball(HARD_TO_TELL)) for row, c in pairs):
            return False
        if not all(value_at(self._curve, f, balls).contains_zero() for f in self._curve.equations):
            return False
        base, exact, image_of_generator = embedded(point, self._curve.numbers)
        is_over = all(Real.in_field(base, _dot(map(int, row), exact)) == c for row, c in pairs)
        return is_over and bool(self._curve.places_at(base, exact, image_of_generator))

    def other_points(self, x: Root, known: Iterable[Ranks]) -> Iterable[Ranks]:
        # A point with no arc has conjugate branches, so its image is a multiple root.
        first, *others = self.sweeps
        multiple = first.zeros(first.derivative(1), x)
        for indices in product(multiple, *(range(len(sweep.fibre(x))) for sweep in others)):
            ordinates = [s.fibre(x)[j] for s, j in zip(self.sweeps, indices, strict=True)]
            if indices not in known and self._is_on_curve(
                self.point(x, ordinates), (x, ordinates[0])
            ):
                yield indices


class _SpaceArm(Arm):
    """An arm in space. It is asked for its direction only where the hull is smooth."""

    @property
    def branch(self) -> Hashable:
        return _SpaceArm

    @property
    def is_smooth(self) -> bool:
        return True

    def drift(self, k: int) -> int:
        raise NotImplementedError

    def turn(self) -> int:
        raise NotImplementedError

    def heading(self) -> Heading:
        raise NotImplementedError


class SweptSpaceCurve(SweptCurve):
    """A curve in space, or a part of one."""

    @cached_property
    def equations(self) -> SpaceCurve:
        assert self.curve is not None
        equations = real_equations(self.curve)
        assert isinstance(equations, SpaceCurve)
        return equations

    @cached_property
    def _views(self) -> SpaceViews:
        return SpaceViews(self.equations)

    @cached_property
    def _cells(self) -> Cells:
        return Cells(self._views)

    @property
    def _rows(self) -> Sequence[Sequence[int]]:
        return self._views.rows

    @cached_property
    def hull(self) -> Skeleton:
        cells, cuts = self._cells, union(*map(self._views.abscissas, self.borders))
        nodes, arcs = list(cells.nodes), []
        for site, (x, _) in cells.positions.items():
            assert isinstance(site, Site)
            site.is_on_border = x in cuts
        for arc in (arc for strip in cells.strips for arc in strip):
            values = [*filter(arc.holds, cuts)]
            nodes += (sites := [Site(arc.point_at(x), is_on_border=True) for x in values])
            arcs += arc.cut([arc.start, *sites, arc.stop], values)
        return Skeleton(nodes, arcs)

    def _sample(self, arc: Arc) -> Site:
        return Site(arc.sample)

    def _is_on_equations(self, end: End) -> bool:
        return True

    def _has_full_rank(self, point: Point) -> bool:
        """Return whether balls prove that the Jacobian matrix has the rank of a smooth point."""
        curve, balls = self.equations, [c.ball(HARD_TO_TELL) for c in point]
        rows = [[value_at(curve, g, balls) for g in f.gradient()] for f in curve.equations]
        jacobian = matrix(ComplexBallField(HARD_TO_TELL), rows)
        # This coefficient is the sum of the squares of the minors of order n - 1, up to its sign.
        return not (jacobian.transpose() * jacobian).charpoly()[1].contains_zero()

    def _is_multiple(self, site: Node) -> bool:
        if site not in self._cells.positions or not isinstance(site, Site):
            return False
        if len(self.hull.links[site]) != 2:
            return True
        (x, ranks), first, curve = (
            self._cells.positions[site],
            self._views.sweeps[0],
            self.equations,
        )
        if first.sign(first.derivative(1), x, ranks[0]) or self._has_full_rank(site.point):
            return False
        return multiplicity_of(curve.places_at(*embedded(site.point, curve.numbers))) > 1

    @cached_property
    def _stars(self) -> list[Star]:
        stars = []
        for site in self.hull.vertices:
            arms = [_SpaceArm() for arc, _ in self.hull.links[site] if arc in self.kept_arcs]
            if arms or site in self.kept_sites:
                stars.append(
                    Star(
                        site.point, arms, site in self.kept_sites, partial(self._is_multiple, site)
                    )
                )
        return stars

    def star_at(self, mark: Mark) -> Star:
        smooth = Star(mark.point, [_SpaceArm(), _SpaceArm()])
        return mark.star or next((s for s in self._stars if s.point == mark.point), smooth)

    def _locus(self, kind: Kind) -> Locus:
        return Locus(from_left_to_right(Mark(s.point, star=s) for s in self._stars if kind.fits(s)))

    def kinds_at(self, mark: Mark) -> list[Kind]:
        return [kind for kind in self.kinds if kind.fits(self.star_at(mark))]

    def symmetries(self) -> Sequence[str]:
        raise NotImplementedError

    def is_same_as(self, other: Decomposition) -> bool:
        if not isinstance(other, SweptSpaceCurve) or self.names != other.names:
            return False
        if self.is_whole and other.is_whole:
            return self.curve == other.curve
        return self.statement is not None and self.statement == other.statement

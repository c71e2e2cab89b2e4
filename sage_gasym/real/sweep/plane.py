"""
The special points and the symmetries of a plane curve that is a part of an algebraic one.

Each kind of point lies at a vertex of the hull, or where some polynomial vanishes on one of its factors.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from math import prod

from sage.misc.verbose import get_verbose, verbose

from ...base.aliases import Polynomial
from ...base.refusals import BadValue
from ...coefficients.algebraic.embeddings import RATIONAL, NumberEmbedding
from ...coefficients.display import Text
from ...curves.implicit import smallest_field
from ...curves.plane import PlaneCurve
from ..decomposition import REFLECTIONS, Decomposition
from ..faces import Faces
from ..kinds import ENDPOINT, HOLE, ISOLATED, Arm, Kind, Measure, Star
from ..loci import Locus, Mark, Segment, from_left_to_right
from ..numbers import ZERO, Point, Real, Root, index_among
from ..skeleton import Arc, End, Skeleton, Vertex
from ..straight import CONSTANT_ALONG, StraightArm
from .arrangement import Arrangement
from .cells import Site, StripArc, UprightArc
from .crossings import crossings
from .equations import real_equations, written_equations
from .factors import Factor, FactorArm
from .shape import SweptCurve

_HIGHEST_CHEAP_DEGREE = 8


def _factor_of(arc: Arc) -> Factor | None:
    return arc.views if isinstance(arc, StripArc) and isinstance(arc.views, Factor) else None


def polynomial_of(arc: Arc) -> Polynomial:
    """Return the irreducible polynomial that vanishes on an arc of an arrangement."""
    if isinstance(arc, UprightArc):
        return arc.factor
    factor = _factor_of(arc)
    assert factor is not None
    return factor.polynomial


class SweptPlaneCurve(SweptCurve):
    """A plane curve, which is swept along its first coordinate."""

    _rows = Factor.rows

    @cached_property
    def base(self) -> NumberEmbedding:
        """The real field of the hull."""
        return RATIONAL if self.curve is None else real_equations(self.curve).numbers

    @cached_property
    def arrangement(self) -> Arrangement:
        """The factors of the hull."""
        if self.curve is not None:
            return Arrangement(self.base, real_equations(self.curve).equations, self.borders)
        hull = [f for source in self.sources for f in source.hull]
        return Arrangement(RATIONAL, hull, self.borders)

    def require_curve(self) -> None:
        """Refuse an equation that holds on an open set."""
        for source in self.sources:
            faces = Faces(self.hull).faces if source.may_fill_region() else ()
            if any(source.holds(Site(face.sample), False) for face in faces):
                raise BadValue(
                    "this equation holds on a whole region, so it is no curve; see region()"
                )

    @property
    def hull(self) -> Skeleton:
        return self.arrangement.skeleton

    def _sample(self, arc: Arc) -> Site:
        return Site(arc.sample, zeros={polynomial_of(arc)})

    @cached_property
    def _arcs_by_factor(self) -> dict[Polynomial, list[Arc]]:
        """The arcs that belong, for each factor that has some."""
        groups: dict[Polynomial, list[Arc]] = {}
        for arc in filter(self.kept_arcs.__contains__, self.hull.arcs):
            groups.setdefault(polynomial_of(arc), []).append(arc)
        return groups

    @cached_property
    def _factors(self) -> list[Factor]:
        return [f for f in self.arrangement.factors if f.polynomial in self._arcs_by_factor]

    def _curve_of(self, factors: Iterable[Polynomial]) -> PlaneCurve:
        return PlaneCurve(self.names, *smallest_field(self.base, 2, [prod(factors)]))

    @cached_property
    def equations(self) -> PlaneCurve:
        if self.curve is not None and self.is_whole:
            return real_equations(self.curve).plane
        x, y = self.base.field.equations(2).coordinates
        return self._curve_of(self._arcs_by_factor or [x**2 + y**2 + 1])

    @property
    def is_all_zeros(self) -> bool:
        """Whether each real zero of :attr:`polynomials` belongs."""
        return self.is_whole and isinstance(self.curve, PlaneCurve)

    @property
    def polynomials(self) -> Sequence[Polynomial]:
        """Some that have no repeated factor, on one of which each point lies."""
        if self.curve is not None:
            return real_equations(self.curve).equations
        lines = dict.fromkeys(line.factor for line in self.arrangement.lines)
        return [*lines, *(factor.polynomial for factor in self.arrangement.factors)]

    def factors_at(self, point: Point) -> Sequence[Polynomial]:
        """Return polynomials whose branches at a point are those of the curve; none at a corner of a part."""
        if self.is_whole:
            return self.polynomials
        if (site := self._sites.get(point)) is None:
            return [*self._arcs_by_factor]
        links = [arc for arc, _ in self.hull.links[site]]
        kept = {polynomial_of(arc) for arc in links if arc in self.kept_arcs}
        own = [arc for arc in links if polynomial_of(arc) in kept]
        is_end = len(own) == 2 and len(kept) == 1
        return [*kept] if is_end or self.kept_arcs.issuperset(own) else []

    def written(self, polynomial: Polynomial) -> Text | None:
        """Write the equation of a factor, unless it is long."""
        return written_equations(self._curve_of([polynomial]))

    def _is_on_equations(self, end: End) -> bool:
        ((arc, _),) = self.hull.links[end]
        return polynomial_of(arc) in self._arcs_by_factor

    def is_algebraic(self) -> bool:
        own = (arc for arc in self.hull.arcs if polynomial_of(arc) in self._arcs_by_factor)
        return self.is_whole or (bool(self.kept_arcs) and self.kept_arcs.issuperset(own))

    def is_cheap(self, kind: Kind) -> bool:
        if kind.measure in (None, Measure.SPEED, Measure.X, Measure.Y):
            return True
        return all(f.polynomial.degree() <= _HIGHEST_CHEAP_DEGREE for f in self._factors)

    def _counted(self, site: Site) -> Iterator[tuple[Factor | None, int]]:
        """Yield the factors whose complex branches count at a site, with its rank; ``None`` for a line."""
        if all(source.is_rational for source in self.sources):
            kept = (arc for arc, _ in self.hull.links[site] if arc in self.kept_arcs)
            own = {*map(_factor_of, kept)}
            ranks = self.arrangement.ranks[site].items()
            yield from ((f, j) for f, j in ranks if f in own or self.is_whole)
            yield from [(None, 0)] if None in own else []

    def _is_multiple(self, site: Site) -> bool:
        counted, x = [*self._counted(site)], site.point[0]
        return len(counted) > 1 or any(f and f.is_singular(x.root(), j) for f, j in counted)

    def multiplicity(self, star: Star) -> int | None:
        site = self._sites[star.point]
        counted = [*self._counted(site)]
        if not counted or len(star.arms) < len(self.hull.links[site]):
            return None
        return sum(f.multiplicity(site.point[0].root(), j) if f else 1 for f, j in counted)

    @cached_property
    def _stars(self) -> dict[Site, Star]:
        """Those of the vertices that belong, and of the holes."""
        stars = {}
        for site, ranks in self.arrangement.ranks.items():
            arms: list[Arm] = []
            for arc in (arc for arc, _ in self.hull.links[site] if arc in self.kept_arcs):
                side = 1 if arc.start is site else -1
                if isinstance(arc, StripArc) and (factor := _factor_of(arc)):
                    arms.append(
                        FactorArm(factor, site.point[0].root(), ranks[factor], side, *arc.ranks)
                    )
                else:
                    arms.append(StraightArm(0, side))
            if arms or site in self.kept_sites:
                stars[site] = Star(
                    site.point, arms, site in self.kept_sites, partial(self._is_multiple, site)
                )
        return stars

    @cached_property
    def _sites(self) -> dict[Point, Site]:
        return {site.point: site for site in self.arrangement.ranks}

    def _star_on(self, factor: Factor, x: Root, j: int, y: Real) -> Star | None:
        """Return the star of a point of a factor, if that belongs or is a hole."""
        if (site := self.arrangement.sites.get((factor, x, j))) is not None:
            return self._stars.get(site)
        arcs = self._arcs_by_factor.get(factor.polynomial, ())
        if not any(
            isinstance(arc, StripArc) and arc.ranks == (j,) and arc.holds(x) for arc in arcs
        ):
            return None
        return Star((x, y), [FactorArm(factor, x, j, side, j) for side in (-1, 1)])

    def _star(self, point: Point, factor: Factor | None = None) -> Star | None:
        """Return the star of an algebraic point, if that belongs or is a hole. It may be known to lie on a factor."""
        x, y = point[0].root(), point[1]
        if factor is not None:
            return self._star_on(factor, x, index_among(y.ball, factor.sweep.fibre(x)), y)
        if (site := self._sites.get(point)) is not None:
            return self._stars.get(site)
        for arc in self.kept_arcs:
            if isinstance(arc, UprightArc) and arc.x == x and arc.holds(y):
                return Star(point, [StraightArm(0, -1), StraightArm(0, 1)])
        own = next((f for f in self._factors if y in f.sweep.fibre(x)), None)
        return None if own is None else self._star(point, own)

    def star_at(self, mark: Mark) -> Star:
        star = mark.star or self._star(mark.point)
        assert star is not None
        return star

    def at_pole(self) -> Locus:
        star = self._star((ZERO, ZERO))
        return Locus(
            [Mark(star.point, star=star)] if star and star.arms and star.is_on_curve else []
        )

    def has(self, point: Point) -> bool:
        """Decide whether an algebraic point belongs."""
        star = self._star(point)
        return star is not None and star.is_on_curve

    def _may_have_zero(self, star: Star, measure: Measure | None) -> bool:
        """Return ``False`` where balls spare the branches of a node."""
        arms = [arm for arm in star.arms if isinstance(arm, FactorArm)]
        if measure is not Measure.BENDING or len(star.arms) != 4 or len(arms) != 4:
            return True
        first = arms[0]
        is_node = not first.is_smooth and all(arm.factor is first.factor for arm in arms)
        return not is_node or first.factor.may_vanish(measure, star.point)

    def _zeros(self, measure: Measure) -> Iterator[Star | None]:
        """Yield the stars at which a measure vanishes, unless it does so throughout."""
        for factor in self._factors:
            for x, j, y in factor.sweep.meets(factor.vanishing_with(measure)):
                yield self._star_on(factor, x, j, y)

    def _intercepts(self, measure: Measure, segments: Sequence[Segment]) -> Iterator[Star | None]:
        k = CONSTANT_ALONG[measure]
        yield from self._zeros(measure)
        yield from (self._star((line.x, ZERO)) for line in self.arrangement.lines if k)
        # A point that has no arm, or has arms on the axis alone, is on no factor that crosses that.
        for star in self._stars.values():
            if (segments or not star.arms) and star.point[k] == ZERO:
                yield star

    def _crossings(self) -> Iterator[Star]:
        """Yield the points on an asymptote from which no arm runs along it."""
        for asymptote in self.asymptotes:
            stars, along = list[Star | None](), set[Factor | None]()
            for factor in self.arrangement.factors:
                if factor in self._factors or self.skeleton.isolated:
                    if (points := crossings(factor.curve, asymptote)) is None:
                        along.add(factor)
                    stars += [self._star(point, factor) for point in points or ()]
            for polynomial in dict.fromkeys(line.factor for line in self.arrangement.lines):
                if (
                    points := crossings(PlaneCurve(self.names, self.base, [polynomial]), asymptote)
                ) is None:
                    along.add(None)
                stars += map(self._star, points or ())
            for star in filter(None, stars):
                if along.isdisjoint(getattr(arm, "factor", None) for arm in star.arms):
                    yield star

    def _segments(self, kind: Kind) -> list[Segment]:
        """Return the longest straight arcs that consist of the points of a kind."""
        if (measure := kind.measure) is None or not kind.fills_lines:
            return []
        k, segments = CONSTANT_ALONG[measure], dict[Real, list[Segment]]()
        for arc in self.skeleton.arcs:
            if polynomial_of(arc).degrees()[1 - k] == 0:
                own = segments.setdefault(value := arc.sample[k], [])
                goes_on = own and isinstance(arc.start, Vertex) and not arc.start.is_hole
                low = own.pop().low if goes_on and own[-1].high == arc.limits[0] else arc.limits[0]
                own.append(Segment(k, value, low, arc.limits[1]))
        is_axis = measure in (Measure.X, Measure.Y)
        return [
            s for value in sorted(segments) if not is_axis or value == ZERO for s in segments[value]
        ]

    def _locus(self, kind: Kind) -> Locus:
        if get_verbose():
            verbose(f"seeking the {kind.plural}", level=1)
        segments, measure = self._segments(kind), kind.measure
        found: Iterable[Star | None]
        if kind.test is None:
            assert measure is not None
            found = (
                self._crossings() if measure is Measure.GAP else self._intercepts(measure, segments)
            )
            stars = [s for s in filter(None, found) if s.is_on_curve]
            stars = [s for s in stars if not any(segment.holds(s.point) for segment in segments)]
        else:
            found = () if measure in (None, Measure.SPEED) else self._zeros(measure)
            distinct = {id(star): star for star in (*filter(None, found), *self._stars.values())}
            stars = [
                s for s in distinct.values() if self._may_have_zero(s, measure) and kind.fits(s)
            ]
        return Locus(from_left_to_right(Mark(star.point, star=star) for star in stars), segments)

    def kinds_at(self, mark: Mark) -> list[Kind]:
        star = self.star_at(mark)

        def fits(kind: Kind) -> bool:
            if star.is_on_curve and any(s.holds(star.point) for s in self._segments(kind)):
                return True
            if kind.test is None:
                return any(other.point == star.point for other in self.locus(kind).marks)
            return kind.fits(star)

        return [*filter(fits, self.kinds)]

    def _is_fixed_by(self, is_swapped: bool, a: int, b: int) -> bool:
        """The equation need not be fixed: only its factors that have arcs, and the parts of them that belong."""
        x, y = self.base.field.equations(2).coordinates

        def reflected(point: Sequence[Real]) -> tuple[Real, ...]:
            first, second = reversed(point) if is_swapped else point
            return first if a > 0 else -first, second if b > 0 else -second

        images = (f(*reflected((x, y))) for f in self._arcs_by_factor)
        if not all(f / f.lc() in self._arcs_by_factor for f in images):
            return False
        for kind in ISOLATED, ENDPOINT, HOLE:
            points = [mark.point for mark in self.locus(kind).marks]
            if not all(reflected(point) in points for point in points):
                return False
        chains = () if self.is_algebraic() else self.chains()
        return all(self.has(reflected(c[0].sample)) for c in chains if c[0] in self.kept_arcs)

    def symmetries(self) -> Sequence[str]:
        return [name for name, reflection in REFLECTIONS.items() if self._is_fixed_by(*reflection)]

    def _is_within(self, other: SweptPlaneCurve) -> bool:
        """Decide whether each chain is a part of another curve with the same ends and holes."""
        samples = (chain[0].sample for chain in self.chains() if chain[0] in self.kept_arcs)
        return all(map(other.has, samples))

    def is_same_as(self, other: Decomposition) -> bool:
        if not isinstance(other, SweptPlaneCurve) or self.names != other.names:
            return False
        if self.is_whole and other.is_whole and self.curve == other.curve:
            return True
        for kind in ISOLATED, ENDPOINT, HOLE:
            ours, theirs = ([m.point for m in c.locus(kind).marks] for c in (self, other))
            if ours != theirs:
                return False
        are_alike = self._curve_of_arcs() == other._curve_of_arcs()
        return are_alike and self._is_within(other) and other._is_within(self)

    def _curve_of_arcs(self) -> PlaneCurve | None:
        return self._curve_of(self._arcs_by_factor) if self._arcs_by_factor else None

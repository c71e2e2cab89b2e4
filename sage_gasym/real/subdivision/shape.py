"""The decomposition of an equation in a box, from its paving."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from math import floor

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational, Value
from ...base.limits import limit_at_least
from ...base.refusals import Undecided, Unsupported
from ...base.steps import Share, allowance, unmetered
from ...coefficients.gens import symbolic_work
from ...coefficients.symbolic import constants
from ...curves.statement import Alternatives, Clause, SignCondition
from ...curves.transcendental import is_infinite
from ...expressions.trees import Same
from ..boxes import Box, RationalBox, box_relations
from ..common_zeros import restricted, vanishes
from ..decomposition import REFLECTIONS, Decomposition
from ..faces import connected
from ..kinds import ENDPOINT, Kind, Measure
from ..loci import Locus, SortKey
from ..numbers import Point, Real, bounds
from ..patchwork import Patchwork
from ..ranges import Extent
from ..skeleton import Skeleton, Vertex
from ..study.shape import guidance_of
from ..values import INTERVALS, BoxRanges, plain
from .arcs import PavedArc
from .assembly import Assembly, holds_at
from .bounds import radius_of
from .functions import AXES, PlaneFunction
from .paving import Paving
from .strands import CellStrand, Stop

USUAL_RADIUS = 10
_FEW_STRANDS = 100


def reduced(function: Expr) -> tuple[Expr, list[Expr]]:
    """Return a function with the same zeros that has no repeated factor and no denominator, and what it divided by."""
    factors = [(f, n) for f, n in constants.factors_of(function) if f.variables()]
    if all(n == 1 for _, n in factors):
        return function, []
    return SR(1).mul(*(f for f, n in factors if n > 0)), [1 / f for f, n in factors if n < 0]


def _around(side: Extent, k: int) -> tuple[Rational, Rational]:
    """Return a little more than an interval, so that no edge of a cell is special."""
    low, high = (bounds(Real.of(SR(end)).ball(512))[n] for n, end in enumerate(side))
    width = high - low
    unit = QQ(2) ** (width.numerator().nbits() - width.denominator().nbits() - 48)
    margins = (
        min(width, abs(end) or width) * n / 2**32
        for end, n in ((low, 2731 + 98 * k), (high, 3571 - 62 * k))
    )
    below, above = margins
    return ((low - below) / unit).floor() * unit, ((high + above) / unit).ceil() * unit


def _hull(boxes: Sequence[RationalBox]) -> list[tuple[Rational, Rational]]:
    return [
        (min(s[0] for s in sides), max(s[1] for s in sides)) for sides in zip(*boxes, strict=True)
    ]


class SubdividedCurve(Patchwork):
    """The zeros of any function in a box. Without a box it takes one that holds the curve, or else a usual one."""

    def __init__(self, names: Sequence[str], clause: Clause, box: Box | None, steps: int) -> None:
        super().__init__(names, self._whole, lambda: guidance_of(names, names[0], Skeleton([], [])))
        self._steps = steps
        given = (SignCondition(plain(f), signs) for f, signs in box_relations(box or ()))
        sides = tuple(given)
        self._alternatives: Alternatives = tuple(
            (*(SignCondition(plain(f), signs) for f, signs in own), *sides)
            for own in clause.alternatives
        )
        with self._work(Share.PAVING):
            self._function, divisors = reduced(plain(clause.formulas[0]))
            self._parts = [*map(plain, clause.parts), *divisors]
            self._box, self._cuts = box or (Extent(), Extent()), list[tuple[int, Real]]()
            if any(is_infinite(end) for side in self._box for end in side):
                self._bound()

    def _bound(self) -> None:
        radius = radius_of(self._function, self._alternatives)
        sides = []
        for low, high in self._box:
            size = SR(radius or USUAL_RADIUS)
            first = (
                low
                if not is_infinite(low)
                else -size
                if is_infinite(high) or radius
                else high - 2 * size
            )
            sides.append(
                Extent(
                    first, high if not is_infinite(high) else size if radius else first + 2 * size
                )
            )
        given, self._box = self._box, tuple(sides)
        if radius is None:
            self._cuts = [
                (k, Real.of(sides[k][i]))
                for k in (0, 1)
                for i in (0, 1)
                if is_infinite(given[k][i])
            ]
            self.frame = [
                tuple(bounds(Real.of(end).ball(64))[n] for n, end in enumerate(s)) for s in sides
            ]
            self._alternatives = tuple(
                (*own, *box_relations(self._box)) for own in self._alternatives
            )

    @contextmanager
    def _work(self, share: float = Share.ALONG_ARCS) -> Iterator[None]:
        with limit_at_least("steps", self._steps), symbolic_work(), unmetered(), allowance(share):
            yield

    @cached_property
    def _paving(self) -> Paving:
        with self._work(Share.PAVING):
            box = [_around(side, k) for k, side in enumerate(self._box)]
            return Paving(self._function, self._parts, self._alternatives, box)

    @cached_property
    def _assembly(self) -> Assembly:
        return Assembly(self._paving, self._alternatives, self._work)

    @property
    def _known(self) -> Skeleton:
        return self._assembly.skeleton

    def _vertices(self) -> Sequence[Vertex]:
        return [vertex for vertex in self._known.vertices if vertex not in self._assembly.loose]

    @property
    def undecided(self) -> Sequence[RationalBox]:
        return self._assembly.undecided

    @cached_property
    def _places(self) -> Sequence[RationalBox]:
        """The undecided boxes, of which those that lie close together are taken as one."""
        frame = _hull([*self.undecided, [_around(side, k) for k, side in enumerate(self._box)]])
        squares: dict[tuple[int, ...], list[RationalBox]] = {}
        for box in self.undecided:
            key = (
                floor((own[0] - low) / (high - low) * 256)
                for own, (low, high) in zip(box, frame, strict=True)
            )
            squares.setdefault(tuple(key), []).append(box)
        steps = (0, 1), (1, -1), (1, 0), (1, 1)
        pairs = (
            (a, b) for a in squares for i, j in steps if (b := (a[0] + i, a[1] + j)) in squares
        )
        return sorted(
            _hull([box for key in group for box in squares[key]])
            for group in connected(squares, pairs)
        )

    def _reason(self) -> str | None:
        if not self._places:
            return None
        first, others = self._places[0], len(self._places) - 1
        return f"the curve is undecided {_within(first)}" + (
            f" and at {others} more place{'s' * (others > 1)}" if others else ""
        )

    def _whole(self) -> Skeleton:
        if reason := self._reason():
            raise Undecided(f"{reason}; see unresolved(), and leave that out with box=")
        return self._known

    def _locus(self, kind: Kind) -> Locus:
        with self._work():
            locus = super()._locus(kind)
        marks = [m for m in locus.marks if kind is not ENDPOINT or not self.is_cut_at(m.point)]
        return locus._replace(marks=marks, failure=locus.failure or self._reason())

    def is_cut_at(self, point: Point) -> bool:
        return any(point[k].seems(side) for k, side in self._cuts)

    def zeros_of(self, clause: Clause) -> Iterator[tuple[Point, int | None, bool]]:
        """Yield the points on another equation, each with its order and with whether a whole arc through it is."""
        with self._work():
            g, divisors = reduced(plain(clause.formulas[0]))
            real = [
                SignCondition(part, frozenset({-1, 0, 1})) for part in (*clause.parts, *divisors)
            ]
            alternatives = tuple(
                tuple(SignCondition(plain(f), signs) for f, signs in (*own, *real))
                for own in clause.alternatives
            )
            null: Alternatives = ((SignCondition(g, frozenset({0})),),)

            def on_strand(strand: CellStrand) -> PlaneFunction | None:
                ranges = BoxRanges([*map(INTERVALS, strand.cell)])
                is_near = 0 in ranges.signs(g) and ranges.may_meet(alternatives)
                return self._paving.on_strand(g, strand) if is_near else None

            stops = []
            for arc in self.skeleton.arcs:
                assert isinstance(arc, PavedArc)
                holes = [
                    [*map(SortKey, n.point)]
                    for n in arc.nodes
                    if isinstance(n, Vertex) and n.is_hole
                ]
                for run, stop in arc.zeros(on_strand):
                    if stop is None and BoxRanges([*map(INTERVALS, run.strand.cell)]).may_meet(
                        alternatives
                    ):
                        yield run.first.point, None, True
                    elif stop is not None and [*map(SortKey, stop.point)] not in holes:
                        stops.append(stop)
            for stop in self._paving.singular:
                if any(v.point is stop.point and not v.is_hole for v in self.skeleton.vertices):
                    stops += [Stop(stop.point, None)] if holds_at(null, stop) else []
            yield from [
                (stop.point, stop.order, False) for stop in stops if holds_at(alternatives, stop)
            ]

    def is_cheap(self, kind: Kind) -> bool:
        is_small = not self.undecided and len(self._paving.strands) <= _FEW_STRANDS
        return kind.measure is not Measure.BENDING or is_small

    def has_topology(self) -> bool:
        return not self.undecided

    def unresolved(self) -> Sequence[tuple[Value, str]]:
        beyond = (
            ["the curve was examined in a box only; choose another with box="] if self.frame else []
        )
        return [
            (None, reason)
            for reason in (
                *beyond,
                *(f"the curve is undecided {_within(box)}" for box in self._places),
            )
        ]

    def _is_fixed_by(self, is_swapped: bool, a: int, b: int) -> bool:
        images = dict(zip(AXES, (a * AXES[is_swapped], b * AXES[not is_swapped]), strict=True))

        def is_image(f: Expr, g: Expr, signs: Sequence[int] = (1,)) -> bool:
            image = restricted(f, images)
            return image is not None and any(vanishes(image - sign * g) for sign in signs)

        def is_among(own: Sequence[SignCondition], others: Sequence[SignCondition]) -> bool:
            return all(
                any(
                    is_image(f, g) and s == t or is_image(f, -g) and s == {-n for n in t}
                    for g, t in others
                )
                for f, s in own
            )

        points = [arc.sample for arc in self._known.arcs] + [
            v.point for v in self._vertices() if not v.is_hole
        ]
        for point in points:
            x, y = (INTERVALS(c.ball(128)) for c in (point[is_swapped], point[not is_swapped]))
            ranges = BoxRanges([a * x, b * y])
            if 0 not in ranges.signs(self._function) or not ranges.may_meet(self._alternatives):
                return False
        if not self.skeleton.arcs:
            own = [tuple(c.expression() for c in point) for point in points]
            moved = ((a * point[is_swapped], b * point[not is_swapped]) for point in own)
            return all(tuple(map(Real.of, point)) in points for point in moved)
        if (
            is_image(self._function, self._function, (1, -1))
            and all(any(is_image(p, q, (1, -1)) for q in self._parts) for p in self._parts)
            and all(
                any(is_among(own, other) for other in self._alternatives)
                for own in self._alternatives
            )
        ):
            return True
        raise Undecided(
            "the symmetries could not be decided: the curve seems to have one that its equation does not show"
        )

    def symmetries(self) -> Sequence[str]:
        if self.undecided or self.frame:
            raise Unsupported("symmetries are sought where the whole curve is decided")
        with self._work():
            return [
                name for name, reflection in REFLECTIONS.items() if self._is_fixed_by(*reflection)
            ]

    def is_same_as(self, other: Decomposition) -> bool:
        def key(curve: SubdividedCurve) -> object:
            relations = [[(Same(f), signs) for f, signs in own] for own in curve._alternatives]
            return curve.names, {*map(Same, curve._parts)}, relations

        if not isinstance(other, SubdividedCurve) or key(self) != key(other):
            return False
        return any(vanishes(self._function - sign * other._function) for sign in (1, -1))


def _within(box: RationalBox) -> str:
    """Say where a box is, with enough digits for one of its size."""
    (a, b), (c, d) = ([*map(float, side)] for side in box)
    if max(b - a, d - c) < 1e-6 * max(1, *map(abs, (a, c))):
        return "at about ({:.6g}, {:.6g})".format(
            *(0 if p <= 0 <= q else p for p, q in ((a, b), (c, d)))
        )
    return f"in about [{a:.6g}, {b:.6g}] x [{c:.6g}, {d:.6g}]"

"""From the strands of a paving to a skeleton: cut where the abscissa turns back or a condition changes, and joined."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from sage.rings.rational_field import QQ

from ...base.aliases import Ball, Expr
from ...base.refusals import Undecided
from ...curves.statement import Alternatives
from ...expressions.trees import Same
from ..boxes import RationalBox
from ..loci import SortKey
from ..numbers import bounds
from ..skeleton import Skeleton, Vertex
from ..values import INTERVALS, BoxRanges
from .arcs import PavedArc, StrandRun, Work, near
from .functions import PlaneFunction
from .paving import Paving
from .strands import CellStrand, Stop


def holds(alternatives: Alternatives, sign_of: Callable[[Expr], int | None]) -> bool:
    """Decide some relations, given the sign of each function or ``None`` where it has no value."""
    return any(all(sign_of(f) in signs for f, signs in own) for own in alternatives)


def holds_at(alternatives: Alternatives, stop: Stop, zeros: Sequence[Same] = ()) -> bool:
    """Decide some relations at a point that has a formula, and at which some functions are known to vanish."""
    balls = [c.ball(128) for c in stop.point]

    def sign_of(g: Expr) -> int | None:
        signs = {0} if Same(g) in zeros else BoxRanges([*map(INTERVALS, balls)]).signs(g)
        if len(signs) > 1 and not PlaneFunction(g).is_zero_at([c.expression() for c in stop.point]):
            raise Undecided(f"a condition could not be decided {near(balls)}")
        return 0 if len(signs) > 1 else next(iter(signs), None)

    return holds(alternatives, sign_of)


def _listed_sign(signs: dict[Same, int], function: Expr) -> int | None:
    return signs.get(Same(function))


def _are_one(a: Stop, b: Stop, k: int) -> bool:
    """Return whether two stops of a strand that seem to be one are proved to be."""
    with suppress(Undecided):
        return a.point[k] == b.point[k]
    return False


class Assembly:
    """The part of a paving on which some relations hold."""

    def __init__(self, paving: Paving, alternatives: Alternatives, work: Work) -> None:
        self._paving, self._alternatives = paving, alternatives
        self._relations = [*dict.fromkeys(Same(g) for own in alternatives for g, _ in own)]
        self.undecided: list[RationalBox] = list(paving.undecided)
        self._zeros: dict[Stop, list[Same]] = {stop: [] for stop in paving.singular}
        """The stops that have a formula, each with the functions that were found to vanish there."""
        self._unsure: set[Stop] = set()
        for stop in paving.doubtful:
            self._doubt(stop)
        runs = []
        with work():
            for strand in paving.strands:
                try:
                    runs += [*self._runs(strand)]
                except Undecided:
                    self._leave_open(strand.cell)
                    self._unsure.update(strand.stops)
        after: dict[Stop, list[StrandRun]] = defaultdict(list)
        for run in runs:
            after[run.first].append(run)
        before = Counter(run.last for run in runs)
        ends = (stop for stop in (*after, *before) if (len(after[stop]), before[stop]) != (1, 1))
        with work():
            kept = {stop: self._vertex(stop) for stop in dict.fromkeys([*self._zeros, *ends])}
        arcs = []
        for first in (run for stop in kept for run in after[stop]):
            chain = [first]
            while chain[-1].last not in kept:
                chain += after[chain[-1].last]
            nodes = [
                kept[s] or Vertex(s.point, is_hole=True) for s in (first.first, chain[-1].last)
            ]
            arcs.append(PavedArc(nodes, chain, work))
        vertices = dict.fromkeys(
            [*filter(None, kept.values()), *(n for a in arcs for n in a.nodes)]
        )
        places = {v: [c.ball(64).mid() for c in v.point] for v in vertices if isinstance(v, Vertex)}
        self.skeleton = Skeleton(sorted(places, key=places.__getitem__), arcs)
        unsure = {id(stop.point) for stop in self._unsure}
        self.loose = {vertex for vertex in places if id(vertex.point) in unsure}
        """The vertices that may have more arms than are known."""

    def _leave_open(self, box: Sequence[Ball]) -> None:
        self.undecided.append([*map(bounds, box)])

    def _doubt(self, stop: Stop) -> None:
        self._unsure.add(stop)
        self._leave_open([c.ball(128).add_error(QQ(2) ** -100) for c in stop.point])

    def _vertex(self, stop: Stop) -> Vertex | None:
        """Return the vertex at a stop, unless it does not belong. One without a formula is where knowledge ends."""
        try:
            if stop in self._zeros:
                belongs = holds_at(self._alternatives, stop, self._zeros[stop])
                return Vertex(stop.point) if belongs else None
            self._unsure.add(stop)
        except Undecided:
            self._doubt(stop)
        return Vertex(stop.point)

    def _runs(self, strand: CellStrand) -> Iterator[StrandRun]:
        """Yield the parts of a strand that belong."""
        k, f, ranges = strand.k, strand.f, BoxRanges([*map(INTERVALS, strand.cell)])
        signs = {g: ranges.signs(g.expr) for g in self._relations}
        borders = {g: self._paving.on_strand(g.expr, strand) for g in signs if signs[g]}
        stops = list(strand.stops)
        # The abscissa of a graph over it never turns back.
        for key, g in [*borders.items(), *[(Same(f.gradient[1].expr), f.gradient[1])] * k]:
            if (found := strand.zeros(g)) is None:
                continue
            for box in found.open:
                self._leave_open(box)
                self._unsure.update(s for s in strand.stops if s.point[k].ball(64).overlaps(box[k]))
            for stop in found.stops:
                twin = next(
                    (s for s in stops if SortKey(s.point[k]) == SortKey(stop.point[k])), stop
                )
                self._zeros.setdefault(twin, []).append(key)
                if twin is stop:
                    stops.append(stop)
                elif not _are_one(twin, stop, k):
                    self._doubt(twin)
        for first, last in pairwise(sorted(stops, key=lambda stop: SortKey(stop.point[k]))):
            sign = partial(strand.sign_between, low=first.point[k], high=last.point[k])
            own = {key: sign(g) for key, g in borders.items()}
            if holds(self._alternatives, partial(_listed_sign, own)):
                way = -strand.rise * sign(f.gradient[1]) if k else 1
                left, right = (last, first) if way < 0 else (first, last)
                yield StrandRun(strand, left, right, way or 1, not way)

"""One curve of a family, and what is compared of it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cache, cached_property

from sage.misc.verbose import get_verbose, verbose

from ...base.refusals import BadValue, Undecided, Unsupported
from ...curves.statement import Statement
from ...real.boxes import Box
from ...real.kinds import CUSP, HOLE, INFLECTION, MAXIMUM, MINIMUM, Kind
from ...real.numbers import Real
from ...real.skeleton import Skeleton, Vertex
from ...real.study.questions import POLES
from ..engines import is_function
from ..subject import Subject

OF_FUNCTIONS = HOLE, MAXIMUM, MINIMUM, INFLECTION
"""The kinds whose numbers belong to the shape of a graph, as that of its poles does."""
ENDLESS = "infinitely many"


def _canonical(part: Skeleton) -> Hashable:
    """Return what two connected graphs share if they are homeomorphic, with their ends and holes."""
    from sage.graphs.graph import Graph

    nodes, edges = part.simplified()
    colours = [2 if not isinstance(node, Vertex) else int(node.is_hole) for node in nodes]
    # Two new vertices on each edge leave no loop and no double edge.
    paths = ([a, (i, 0), (i, 1), b] for i, (a, b) in enumerate(edges))
    graph = Graph([[*range(len(nodes))], []])
    graph.add_edges(pair for path in paths for pair in zip(path, path[1:], strict=False))
    numbers = graph.relabel(return_map=True, perm={v: i for i, v in enumerate(graph)})
    cells = [[numbers[i] for i, own in enumerate(colours) if own == colour] for colour in range(3)]
    cells.append([n for v, n in numbers.items() if isinstance(v, tuple)])
    canonical = graph.canonical_label(partition=[*filter(None, cells)], algorithm="sage")
    return *map(len, cells), frozenset(map(frozenset, canonical.edge_iterator(labels=False)))


def _nesting(skeleton: Skeleton) -> Hashable:
    """Return the graphs of the components, each with those that it surrounds directly."""
    parts = skeleton.components
    around = {part: {other for other in parts if other.surrounds(part)} for part in parts}

    def inside(outer: set[Skeleton]) -> Hashable:
        own = [(_canonical(p), inside({*outer, p})) for p in parts if around[p] == outer]
        return frozenset((tree, own.count(tree)) for tree in own)

    return inside(set())


class Member:
    """The curve for some values of the constants."""

    def __init__(
        self, family: Statement, box: Box | None, steps: int, values: Mapping[str, Real]
    ) -> None:
        self._family, self._box, self._steps, self.values = family, box, steps, values
        self.count = cache(self._count)

    @cached_property
    def subject(self) -> Subject | None:
        """The curve, or ``None`` where the formulas give none."""
        if get_verbose():
            at = ", ".join(
                f"{name} = {value.rounded().plain}" for name, value in self.values.items()
            )
            verbose(f"sketching the member at {at}", level=1)
        try:
            values = {name: value.expression() for name, value in self.values.items()}
            return Subject(self._family.at(values), self._box, self._steps)
        except Undecided:
            raise
        except BadValue:
            return None

    def _count(self, kind: Kind | None) -> int | str:
        """Return the number of points of a kind, or of the poles of a graph."""
        if (subject := self.subject) is None:
            return 0
        if kind is None:
            study = subject.told_study
            poles = study.listing(POLES) if study and study.is_over_abscissa else None
            if poles and (poles.failure or (poles.searched and not poles.has_more)):
                raise Undecided("the poles could not all be found")
            return 0 if poles is None else len(poles.items) if poles.is_finite else ENDLESS
        locus = subject.shape.locus(kind)
        if locus.failure or (locus.searched and not locus.has_more):
            raise Undecided(f"the {kind.plural} could not all be found")
        return ENDLESS if locus.segments or locus.trains or locus.searched else len(locus.marks)

    @cached_property
    def _shape(self) -> Hashable:
        if (subject := self.subject) is None:
            return _nesting(Skeleton([], [])), 0, *(0 for _ in self._counted)
        if subject.shape.frame:
            raise Undecided("the curve is not proved to be bounded")
        try:
            graph = _nesting(subject.shape.skeleton)
        except Unsupported:
            graph = ENDLESS
        return graph, self.count(CUSP), *map(self.count, self._counted)

    @property
    def _counted(self) -> tuple[Kind | None, ...]:
        return (None, *OF_FUNCTIONS) if is_function(self._family) else ()

    def differs(self, other: Member, kind: Kind | None) -> bool:
        """Decide whether another has another number of points of a kind, or else another shape."""
        if kind is not None:
            return self.count(kind) != other.count(kind)
        return (self.subject is None) != (other.subject is None) or self._shape != other._shape

"""
Some irreducible plane curves as one graph, cut where they meet each other or the zeros of some borders.

Each curve is swept by itself and each pair is intersected by itself, which costs far less than a sweep of
their product.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from itertools import combinations
from typing import TypeAlias

from sage.rings.rational_field import QQ

from ...base.aliases import Polynomial
from ...coefficients.algebraic.embeddings import NumberEmbedding
from ..numbers import ZERO, Real, Root, index_among
from ..skeleton import Arc, End, Node, Skeleton, Vertex
from .cells import AlgebraicArc, Site, UprightArc
from .factors import Factor
from .fibres import Bivariate, Line

Position: TypeAlias = tuple[Factor, Root, int]
"""A point of a factor: its abscissa, and its rank over that."""

_LOW_DEGREE = 12


def _factors(f: Polynomial) -> list[Polynomial]:
    """Singular takes many seconds to see that ``x^40 + y^40 - 1`` is irreducible, which one fibre shows."""
    if f.degree() > _LOW_DEGREE and f.parent().ngens() == 2 and f.base_ring() is QQ:
        x, y = f.parent().gens()
        if f.polynomial(y).leading_coefficient().is_constant():
            if any(f.subs({x: c}).univariate_polynomial().is_irreducible() for c in (2, 3)):
                return [f]
    return [g for g, _ in f.factor()]


def irreducible_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the distinct monic ones, those of low degree first."""
    factors = (g / g.lc() for f in polynomials if not f.is_constant() for g in _factors(f))
    return sorted(dict.fromkeys(factors), key=lambda g: g.degree())


class Arrangement:
    """The zeros of some polynomials over a real field. The ``borders`` are over the rationals."""

    def __init__(
        self,
        base: NumberEmbedding,
        polynomials: Iterable[Polynomial],
        borders: Iterable[Polynomial] = (),
    ) -> None:
        self._line, self._ring = Line(base), base.field.equations(2).ring
        self._borders = irreducible_factors(borders)
        self.factors: list[Factor] = []
        self.lines: list[UprightArc] = []
        for f in irreducible_factors(polynomials):
            if f.degrees()[1]:
                self.factors.append(Factor(base, f))
            else:
                roots = self._line.roots(Bivariate.of(self._line, f).columns[0])
                self.lines += [UprightArc(x, f, self._line) for x in roots]

        self.sites: dict[Position, Site] = {}
        self.ranks: dict[Site, dict[Factor, int]] = {}
        """The rank of each site on each factor that passes through it."""
        self._add_sites()
        arcs = [arc for line in self.lines for arc in self._upright_arcs(line)]
        positions: dict[Factor, list[Position]] = {factor: [] for factor in self.factors}
        for position in self.sites:
            positions[position[0]].append(position)
        arcs += [arc for factor in self.factors for arc in self._arcs(factor, positions[factor])]
        self.skeleton = Skeleton(_in_order(self.ranks, arcs), arcs)

    def _site(self, position: Position, y: Real | None = None, known: Site | None = None) -> Site:
        """Return the site at a position; a new one, unless it is ``known`` from another factor."""
        if position not in self.sites:
            factor, x, j = position
            self.sites[position] = site = known or Site((x, y or factor.sweep.fibre(x)[j]))
            site.zeros.add(factor.polynomial)
            self.ranks.setdefault(site, {})[factor] = j
        return self.sites[position]

    def _add_sites(self) -> None:
        # The first factor through a point meets all the others there before any two of those do.
        for first, second in combinations(self.factors, 2):
            for x, j, y in first.sweep.meets(second.polynomial):
                site = self._site((first, x, j), y)
                self._site((second, x, index_among(y.ball, second.sweep.fibre(x))), known=site)
        for factor in self.factors:
            for border in self._borders:
                for x, j, y in factor.sweep.meets(self._ring(border)):
                    site = self._site((factor, x, j), y)
                    site.zeros.add(border)
                    site.is_on_border = True
            for x, (j,) in factor.cells.positions.values():
                self._site((factor, x, j))

    def _upright_arcs(self, line: UprightArc) -> Sequence[AlgebraicArc]:
        x = line.x
        positions = ((f, x, j) for f in self.factors for j in range(len(f.sweep.fibre(x))))
        sites = {site.point[1]: site for site in map(self._site, positions)}
        for border in self._borders:
            g = Bivariate.of(self._line, self._ring(border))
            for y in g.roots(x) if g.trimmed(x).degree > 0 else ():
                site = sites.setdefault(y, Site((x, y)))
                site.zeros.add(border)
                site.is_on_border = True
        sites = sites or {ZERO: Site((x, ZERO))}
        for site in sites.values():
            site.zeros.add(line.factor)
            self.ranks.setdefault(site, {})
        heights = sorted(sites)
        return line.cut([line.start, *(sites[y] for y in heights), line.stop], heights)

    def _arcs(self, factor: Factor, positions: Sequence[Position]) -> Sequence[AlgebraicArc]:
        cells, inner = factor.cells, dict[tuple[int, int], list[Root]]()
        for _, x, j in positions:
            k = bisect_left(cells.breaks, x)
            if k == len(cells.breaks) or cells.breaks[k] != x:
                inner.setdefault((k, j), []).append(x)

        def merged(node: Node) -> Node:
            if isinstance(node, End):
                return node
            x, (j,) = cells.positions[node]
            return self.sites[factor, x, j]

        arcs = []
        for k, strip in enumerate(cells.strips):
            for i, arc in enumerate(strip):
                values = sorted(inner.get((k, i), ()))
                sites = (self.sites[factor, x, i] for x in values)
                arcs += arc.cut([merged(arc.start), *sites, merged(arc.stop)], values)
        return arcs


def _in_order(vertices: Iterable[Vertex], arcs: Sequence[Arc]) -> list[Node]:
    """Return the nodes from left to right, and those over one abscissa from the bottom."""
    ends = {node: arc for arc in arcs for node in arc.nodes if isinstance(node, End)}

    def place(node: Node) -> tuple[int, Real, int]:
        if isinstance(node, Vertex):
            return 0, node.point[0], 0
        if node.limit is None:
            return node.side, ZERO, 0
        return 0, node.limit, 2 * node.side or (-1 if ends[node].start is node else 1)

    def order(a: Node, b: Node) -> int:
        if isinstance(a, Vertex) and isinstance(b, Vertex):
            return -1 if a.point[1].is_below(b.point[1]) else 1
        assert isinstance(a, End) and isinstance(b, End)
        return -1 if ends[a].is_below(ends[b]) else 1

    columns: dict[tuple[int, Real, int], list[Node]] = {}
    for node in list[Node]([*vertices, *ends]):
        columns.setdefault(place(node), []).append(node)
    return [node for key in sorted(columns) for node in sorted(columns[key], key=cmp_to_key(order))]

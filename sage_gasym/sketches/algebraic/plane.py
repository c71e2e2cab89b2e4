"""
The special points and the symmetries of a real plane curve.

Each kind of point lies where some polynomial vanishes on the curve. Whether a candidate is of that kind
is told by signs on the arcs next to it, and at a singular point by its branches.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise

from sage.misc.verbose import verbose

from ...base.aliases import Polynomial
from ...coefficients.display import Text
from ...curves.plane import PlaneCurve
from ..model import KINDS, Arc, Locus, Vertex
from ..reals import Point, Root, between, union
from .branches import RealBranch, may_have_inflection, may_have_vertical_tangent
from .cells import PlaneViews
from .crossings import crossings
from .shape import AlgebraicShape
from .sweep import Sweep

_HIGHEST_CHEAP_DEGREE = 8
_HIGHEST_CHEAP_FIELD = 8
_REFLECTIONS: dict[str, Callable[..., tuple[Polynomial, Polynomial]]] = {
    "x-axis": lambda x, y: (x, -y),
    "y-axis": lambda x, y: (-x, y),
    "diagonal": lambda x, y: (y, x),
    "antidiagonal": lambda x, y: (-y, -x),
    "origin": lambda x, y: (-x, -y),
}


class PlaneShape(AlgebraicShape):
    """The real points of a plane curve, which is swept along its first coordinate."""

    kinds = KINDS

    @cached_property
    def _sweep(self) -> Sweep:
        return Sweep(self.equations.numbers, self.equations.plane.polynomial)

    @cached_property
    def views(self) -> PlaneViews:
        return PlaneViews(self._sweep)

    @property
    def lines(self) -> Sequence[Root]:
        return self._sweep.lines

    def arcs_above(self, vertex: Vertex) -> Collection[Arc]:
        x, (j,) = self.cells.positions[vertex]
        limits = self._sweep.joins(x).right
        return {arc for (i,), arc in self.cells.starting[x] if limits[i] > j}

    def _is_singular(self, x: Root, j: int) -> bool:
        if x in self.lines:
            return True
        derivatives = (self._sweep.derivative(k) for k in (0, 1))
        return x in self._sweep.critical and not any(self._sweep.sign(g, x, j) for g in derivatives)

    def _beside(self, breaks: Sequence[Root], x: Root, j: int) -> list[tuple[int, Root, int]]:
        """Return a point on each arc that ends in a point, short of the next break, with its side."""
        padded = [None, *breaks, None]
        k, joins, points = breaks.index(x) + 1, self._sweep.joins(x), []
        for side, limits, ends in (
            (-1, joins.left, (padded[k - 1], x)),
            (1, joins.right, (x, padded[k + 1])),
        ):
            abscissa = Root.rational(between(*ends))
            points += [(side, abscissa, i) for i, limit in enumerate(limits) if limit == j]
        return points

    @cached_property
    def _singular(self) -> list[Point]:
        positions = self.cells.positions
        vertices = (v for v in self.skeleton.vertices if v in positions)
        return [v.point for v in vertices if self._is_singular(positions[v][0], *positions[v][1])]

    def _singular_with(
        self,
        is_possible: Callable[[PlaneCurve, Point], bool],
        condition: Callable[[RealBranch], bool],
    ) -> list[Point]:
        """Return the singular points that pass a quick test, and have such a real branch."""
        isolated = [vertex.point for vertex in self.skeleton.isolated]
        points = (
            p for p in self._singular if p not in isolated and is_possible(self.equations.plane, p)
        )
        return [p for p in points if any(map(condition, self.germ(p).real_branches()))]

    def _intercepts(self, k: int) -> Locus:
        """Return the points at which the coordinate ``k`` is zero."""
        f, zero = self.equations.plane.polynomial, Root.rational(0)
        z = f.parent().gen(k)
        lines = [(k, zero)] if z.divides(f) else []
        on_axis = (f // z if lines else f).subs({z: 0})
        values = self._sweep.line.roots(self._sweep.bivariate(on_axis, k).columns[0])
        return Locus([(value, zero) if k else (zero, value) for value in values], lines)

    @cached_property
    def _extrema(self) -> dict[int, list[Point]]:
        """The points with two arcs that both lie above (1) or both below (-1)."""
        sweep, found = self._sweep, dict[int, list[Point]]({1: [], -1: []})
        f_x, f_y = sweep.derivative(0), sweep.derivative(1)
        breaks = sweep.abscissas(f_x)
        for x, j, y in sweep.meets(f_x):
            # The slope is -f_x/f_y.
            heights = [
                -side * sweep.sign(f_x, a, i) * sweep.sign(f_y, a, i)
                for side, a, i in self._beside(breaks, x, j)
            ]
            if heights in ([1, 1], [-1, -1]) and x not in self.lines:
                found[heights[0]].append((x, y))
        return found

    def _vertical_tangents(self) -> Locus:
        candidates = self._sweep.meets(self._sweep.derivative(1))
        points: list[Point] = [(x, y) for x, j, y in candidates if not self._is_singular(x, j)]
        points += self._singular_with(may_have_vertical_tangent, RealBranch.is_vertical)
        return Locus(points, [(0, x) for x in self.lines])

    def _inflections(self) -> Locus:
        sweep, points = self._sweep, list[Point]()
        x, y = sweep.polynomial.parent().gens()
        f_x, f_y = sweep.derivative(0), sweep.derivative(1)
        # This is the curvature times the cube of the gradient's length.
        bending = (
            f_x.derivative(x) * f_y**2
            - 2 * f_x.derivative(y) * f_x * f_y
            + f_y.derivative(y) * f_x**2
        )
        breaks = sweep.abscissas(bending)
        for x, j, y in sweep.meets(bending):
            if not self._is_singular(x, j):
                if len({sweep.sign(bending, a, i) for _, a, i in self._beside(breaks, x, j)}) > 1:
                    points.append((x, y))
        return Locus(points + self._singular_with(may_have_inflection, RealBranch.has_inflection))

    def _crossings(self) -> Locus:
        return Locus([p for a in self.asymptotes for p in crossings(self.equations.plane, a)])

    def locus(self, kind: str) -> Locus:
        finders: dict[str, Callable[[], Locus]] = {
            "singular": lambda: Locus(self._singular),
            "isolated": lambda: Locus([vertex.point for vertex in self.skeleton.isolated]),
            "x-intercept": lambda: self._intercepts(1),
            "y-intercept": lambda: self._intercepts(0),
            "maximum": lambda: Locus(self._extrema[-1]),
            "minimum": lambda: Locus(self._extrema[1]),
            "vertical tangent": self._vertical_tangents,
            "inflection": self._inflections,
            "crossing": self._crossings,
        }
        if kind not in finders:
            return Locus([])  # An algebraic curve is closed, and has a tangent on every arc.
        verbose(f"seeking the points of the kind {kind!r}", level=1)
        points, lines = finders[kind]()
        if not self.has_isolated_points:
            unreached = [vertex.point for vertex in self.cells.skeleton(True).isolated]
            points = [p for p in points if p not in unreached]
        return Locus([p for p, _ in groupby(sorted(points))], lines)

    def is_cheap(self, kind: str) -> bool:
        is_dear = kind in ("maximum", "minimum", "vertical tangent", "inflection", "crossing")
        return not is_dear or self.curve.degree <= _HIGHEST_CHEAP_DEGREE

    def singularity(self, point: Point) -> tuple[str, Sequence[Text]]:
        if point in [vertex.point for vertex in self.skeleton.isolated]:
            return "Isolated point", ()
        if any(c.root().polynomial.degree() > _HIGHEST_CHEAP_FIELD for c in point):
            return "Singular point", ()
        branches, m = self.germ(point).real_branches(), self.germ(point).multiplicity()
        # The tangents are sorted by their slopes, and a vertical one comes last.
        slopes = {b.slope_value(): b for b in branches}
        order = sorted(s for s in slopes if s is not None)
        tangents = [slopes[s].tangent(self.curve.names) for s in [*order, None] if s in slopes]
        if m > 2:
            return "Triple point" if m == 3 else f"Point of multiplicity {m}", tangents
        if len(branches) == 1:
            return "Cusp", tangents
        return "Node" if len(tangents) == 2 else "Tacnode", tangents

    def _samples(self) -> Iterable[tuple[Root, int]]:
        """Yield a point of each arc that is not vertical, at which no other component passes."""
        for low, high in pairwise([None, *union(self._sweep.critical, self.lines), None]):
            x = Root.rational(between(low, high))
            yield from ((x, j) for j in range(len(self._sweep.fibre(x))))

    def _is_fixed_by(self, reflection: Callable[..., tuple[Polynomial, Polynomial]]) -> bool:
        """The equation need not be fixed: only its factors that have arcs, and its isolated points."""
        f = self.equations.plane.polynomial
        moved = f // f.gcd(f(*reflection(*f.parent().gens())))
        if moved.is_constant():
            return True
        if any(self._sweep.sign(moved, x, j) == 0 for x, j in self._samples()):
            return False
        if any(self._sweep.bivariate(moved).trimmed(x).degree < 0 for x in self.lines):
            return False
        isolated = [vertex.point for vertex in self.skeleton.isolated]
        return all(reflection(*point) in isolated for point in isolated)

    def symmetries(self) -> Sequence[str]:
        return [name for name, reflection in _REFLECTIONS.items() if self._is_fixed_by(reflection)]

r"""
Rational Newton-Puiseux expansions (D. Duval, 1989).

An edge `qi + mj = l` of the Newton polygon of `G(U, Y)`, with a root `\xi` of its characteristic
polynomial and `uq - mv = 1`, gives the substitution `U \to \xi^v U^q`, `Y \to U^m (\xi^u + Y)`.
It takes no `q`-th root, so a root of `G` is found once for its whole class of conjugates, over its
residue field. Substitutions go on until `\xi` is simple; Newton's iteration does the rest.

Every polynomial after the first is computed only modulo the power of `U` that is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import gcd
from typing import NamedTuple

from sage.libs.pari import pari
from sage.misc.verbose import verbose

from ..coefficients.gens import LOCAL, MAIN, ONE, ZERO, Gen, integer
from ..coefficients.interface import Field, Residue
from .series import at_number, big_o, from_terms, lowered, monomial, taylor, valuation


class _Expansion(NamedTuple):
    """The substitutions so far: the first ``(LOCAL, Y)`` is ``(c*LOCAL^e, head(LOCAL) + b*LOCAL^r*Y)``."""

    c: Gen
    e: int
    head: dict[int, Gen]
    b: Gen
    r: int


class _Edge(NamedTuple):
    """The edge ``q*i + m*j = level`` of a Newton polygon, from ``j = first`` to ``last``."""

    q: int
    m: int
    level: int
    first: int
    last: int


def _edges(orders: dict[int, int]) -> Iterator[_Edge]:
    """Yield the edges of the lower hull of the points ``(j, orders[j])``, from the left."""
    hull: list[int] = []
    for j, i in orders.items():
        while len(hull) > 1:
            a, b = hull[-2:]
            if (orders[b] - orders[a]) * (j - b) < (i - orders[b]) * (b - a):
                break
            hull.pop()
        hull.append(j)
    for first, last in zip(hull, hull[1:], strict=False):
        rise, run = orders[first] - orders[last], last - first
        common = gcd(rise, run)
        m, q = rise // common, run // common
        yield _Edge(q, m, q * orders[first] + m * first, first, last)


class _Chart:
    """A polynomial ``G(LOCAL, Y)``, as the list of its coefficients in ``Y``."""

    def __init__(self, residue: Residue, columns: Sequence[Gen]) -> None:
        self.residue = residue
        self.expansion = _Expansion(ONE, 1, {}, ONE, 0)
        self._columns = columns

    def columns(self, prec: int, count: int) -> Sequence[Gen]:
        """Return the coefficients, correct at least modulo ``LOCAL^prec``; a cluster may stop at ``count``."""
        return self._columns

    def roots(
        self, columns: Sequence[Gen], edges: Sequence[_Edge], zero: _Edge | None
    ) -> Iterator[PuiseuxRoot]:
        """Yield the roots that belong to these edges."""
        if zero is not None:
            yield PuiseuxRoot(self, zero, MAIN)
        for edge in edges:
            q, m, level, first, last = edge
            on_edge = range(first, last + 1, q)
            polynomial = pari.Polrev(
                [columns[j].polcoef((level - m * j) // q, LOCAL) for j in on_edge]
            )
            for factor, multiplicity in self.residue.field.factor(polynomial):
                root = PuiseuxRoot(self, edge, factor)
                root.rely_on_multiplicity(polynomial, multiplicity)
                if multiplicity == 1:
                    yield root
                else:
                    yield from _Cluster(root, multiplicity).separate()


def _polygon(field: Field, columns: Sequence[Gen]) -> tuple[list[_Edge], _Edge | None]:
    """Return the edges and, if the column 0 shows no term, an edge for the root near ``Y = 0``."""
    orders = {j: valuation(column) for j, column in enumerate(columns) if column}
    edges = list(_edges(orders))
    for j in {min(orders), *(edge.last for edge in edges)}:
        field.rely_on(columns[j].polcoef(orders[j], LOCAL), "it is a corner of a Newton polygon")
    if min(orders) != 1:
        return edges, None
    m = edges[0].m // edges[0].q + 1 if edges else 1
    return edges, _Edge(1, m, orders[1] + m, 0, 1)


class PuiseuxRoot:
    """A class of conjugate roots ``LOCAL = c*u^e``, ``Y = Y(u)``, extended on demand."""

    def __init__(self, chart: _Chart, edge: _Edge, factor: Gen) -> None:
        self._chart, self._edge = chart, edge
        self.residue, xi, image = chart.residue.adjoin(factor)
        self._xi, self._lift = xi, partial(chart.residue.field.transport, image=image)
        v = -pow(edge.m, -1, edge.q)
        if 2 * v < -edge.q:
            v += edge.q
        u = (1 + edge.m * v) // edge.q
        self._powers = {0: ONE, 1: xi}
        self._v, self.start = v, self._power(u)
        c, e, head, b, r = chart.expansion
        self.expansion = _Expansion(
            self._moved(c, e),
            e * edge.q,
            {j * edge.q: self._moved(a, j) for j, a in head.items()},
            self._moved(b, r),
            r * edge.q + edge.m,
        )
        # Solve for Y/xi^w. With w = u, it cancels the powers of the scale, which are long numbers.
        self._w = u if v else 0
        self._known = self._power(u - self._w), 1

    def _power(self, n: int) -> Gen:
        if n not in self._powers:
            self._powers[n] = self._xi ** integer(n) if n >= -1 else self._power(-1) ** integer(-n)
        return self._powers[n]

    def _moved(self, c: Gen, j: int) -> Gen:
        """Return the coefficient that the substitution gives to the term ``c*LOCAL^j``."""
        return self._lift(c) * self._power(self._v * j)

    def rely_on_multiplicity(self, polynomial: Gen, multiplicity: int) -> None:
        """Note that no further root of the edge's polynomial may meet this one."""

        def derivative() -> Gen:
            return self._lift(polynomial).derivn(multiplicity, MAIN).subst(MAIN, self._xi)

        self.residue.field.rely_on(derivative, "two branches meet without it")

    def polynomial(self, prec: int, to_solve: bool = False) -> Gen:
        """
        Return the chart after the substitution, but for the shift of ``Y``, modulo ``LOCAL^prec``.

        ``to_solve`` it, put ``xi^w*Y`` for ``Y`` and divide by the power of ``xi`` that the terms share.
        """
        q, m, level, _, _ = self._edge
        argument, result = self._power(self._v) * monomial(q), []
        w, shared = (self._w, self._v * level // q) if to_solve else (0, 0)
        # Only the terms with q*i + m*j < prec + level matter. In a cluster, m is positive.
        columns = self._chart.columns(-(-(prec + level) // q), -(-(prec + level) // max(m, 1)))
        for j, column in enumerate(columns):
            shift = m * j - level
            needed = -(-(prec - shift) // q)
            if needed <= 0 or not (known := column + big_o(needed)):
                result.append(ZERO)
                continue
            # Without its first power of LOCAL, which PARI would substitute into term by term.
            low, part = valuation(known), self._lift(lowered(known))
            if q > 1:
                part = part.subst(LOCAL, argument) if needed > low + 1 else part
                part *= self._power(self._v * low + w * j - shared)
            result.append(part * monomial(q * low + shift))
        return pari.Polrev(result)

    def _solve(self, prec: int) -> Gen:
        """Return the simple root of :meth:`polynomial` modulo ``LOCAL^prec``, by Newton's iteration."""
        y, known = self._known
        if known < prec:
            polynomial = self.polynomial(prec, to_solve=True)
            derivative = polynomial.deriv(MAIN)
            steps = [prec]
            while (steps[-1] + 1) // 2 > known:
                steps.append((steps[-1] + 1) // 2)
            for step in reversed(steps):
                if step > 200:
                    verbose(f"Newton's iteration: {step} of {prec} terms", level=1)
                value = _at(polynomial, y, known, step)
                if value:
                    slope = _at(derivative, y, known, step - known)
                    y = (y - self.residue.field.quotients([value], slope)[0]).truncate()
                known = step
                self._known = y, known
        return y + big_o(prec)

    def abscissa(self) -> tuple[Gen, int]:
        """Return ``c`` and ``e``."""
        return self.expansion.c, self.expansion.e

    def ordinate(self, prec: int) -> Gen:
        """Return ``Y(u)`` to ``O(u^prec)``."""
        _, _, head, b, r = self.expansion
        lead = b * self._power(self._w)
        return from_terms(head, prec) + self._solve(max(prec - r, 1)) * lead * monomial(r)


def _at(polynomial: Gen, y: Gen, terms: int, prec: int) -> Gen:
    """Evaluate at the polynomial ``y`` of that many terms, modulo ``LOCAL^prec``."""
    value = at_number(polynomial, y) if terms == 1 else polynomial.subst(MAIN, y + big_o(prec))
    return value + big_o(prec)


class _Cluster(_Chart):
    """The chart in which several roots that begin alike are told apart."""

    def __init__(self, root: PuiseuxRoot, multiplicity: int) -> None:
        self.residue = root.residue
        c, e, head, b, r = root.expansion
        self.expansion = _Expansion(c, e, {**head, r: b * root.start}, b, r)
        self._root, self._multiplicity = root, multiplicity
        self._known: tuple[int, Sequence[Gen], Gen] = 0, (), ZERO

    def columns(self, prec: int, count: int) -> Sequence[Gen]:
        if self._known[0] < prec:
            self._known = prec, (), self._root.polynomial(prec)
        prec, columns, polynomial = self._known
        # Few columns lie near the polygon, so the others wait until they are asked for.
        if len(columns) < (stop := min(count, len(polynomial))):
            columns = [*columns, *taylor(polynomial, self._root.start, stop, len(columns))]
            self._known = prec, columns, polynomial
        return columns

    def separate(self) -> Iterator[PuiseuxRoot]:
        """Yield the roots with ``Y -> 0``."""
        prec, count = max(3, 2 - self.expansion.r), self._multiplicity + 1
        while True:
            columns = self.columns(prec, count)[:count]
            edges, zero = _polygon(self.residue.field, columns)
            # The unknown terms must lie above the polygon. They do in the end, since G is reduced.
            if columns[0] or (zero is not None and zero.level < prec):
                return self.roots(columns, edges, zero)
            prec *= 2


def puiseux_roots(
    residue: Residue, columns: Sequence[Gen], wanted: Callable[[int, int], bool]
) -> list[PuiseuxRoot]:
    """
    Return the roots ``Y(LOCAL)`` of ``sum(columns[j]*Y^j)`` of a ``wanted`` order ``m/q``, and 0 if it is one.

    The polynomial must have no repeated factor that involves ``Y``.
    """
    edges, zero = _polygon(residue.field, columns)
    edges = [edge for edge in edges if wanted(edge.m, edge.q)]
    return list(_Chart(residue, columns).roots(columns, edges, zero))

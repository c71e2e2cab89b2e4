"""All singular points of a curve, with their invariants."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from ..base.aliases import Data, Variety
from ..base.refusals import BadValue
from ..base.storage import Result
from ..coefficients import display
from ..coefficients.algebraic.embeddings import require_numbers
from ..coefficients.display import Text
from ..coefficients.gens import Gen
from ..curves.charts import in_chart, with_line_at_infinity
from ..curves.curve import AlgebraicCurve
from ..curves.implicitization import equations_over_base
from ..curves.plane import PlaneCurve
from ..curves.space import SpaceCurve
from .centres import Centre
from .invariants import adjoint_order, distinct_tangents, multiplicity_of, real_tangents
from .local_branch import LocalBranch, branches_at
from .singular_points import ConjugatePoints, affine_points, points_at_infinity, space_points
from .tables import Table

_COMMON_NAMES = {"A1": "node", "A2": "cusp", "A3": "tacnode", "D4": "triple point"}


class _Invariants(NamedTuple):
    """What conjugate points have in common. In space, the last two are ``None``."""

    multiplicity: int
    branches: int
    delta: int | None = None
    name: str | None = None


def _simple_name(multiplicity: int, tangents: int, milnor: int) -> str | None:
    """Name a singularity after V. I. Arnold."""
    if multiplicity == 2:
        return f"A{milnor}"
    if multiplicity == 3 and tangents > 1:
        return f"D{milnor}"
    return f"E{milnor}" if multiplicity == 3 and milnor <= 8 else None


def _invariants(centre: Centre) -> _Invariants:
    if len(centre.point) > 2:
        orders = [(p.residue.degree, multiplicity_of(p)[0]) for p in centre.places]
        return _Invariants(sum(d * m for d, m in orders), sum(d for d, _ in orders))
    m, tangents = len(centre.cone) - 1, distinct_tangents(centre.cone)
    if tangents == m:
        # Each tangent has one smooth branch. To adjoin its slope may take far longer than all the rest.
        branches, twice_delta = m, m * (m - 1)
    else:
        branches = twice_delta = 0
        for place in centre.places:
            equation = {e: place.residue.lift(c) for e, c in centre.equation.items()}
            branches += place.residue.degree
            twice_delta += place.residue.degree * adjoint_order(place, equation)
    name = _simple_name(m, tangents, twice_delta - branches + 1)
    return _Invariants(m, branches, twice_delta // 2, name)


class Singularity(Result, tag="singularity"):
    r"""
    A singular point of an algebraic curve. They are made by :func:`singularities`.

    EXAMPLES::

        sage: from sage_gasym import singularities
        sage: (p,) = singularities("y^2 = x^3"); p
        Cusp (A2) at (0, 0)
        sage: TestSuite(p).run()
    """

    def __init__(self, centre: Centre, invariants: _Invariants) -> None:
        self._centre, self._invariants = centre, invariants

    def _stored(self) -> Data:
        return self._centre, tuple(self._invariants)

    @classmethod
    def _restored(cls, data: Data) -> Singularity:
        return cls(data[0], _Invariants(*data[1]))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Singularity):
            return False
        ours, theirs = self._centre, other._centre
        return (
            ours.chart == theirs.chart
            and ours.curve == theirs.curve
            and ours.base.are_equal(ours.point, theirs.base, theirs.point)
        )

    def __hash__(self) -> int:
        return hash(self._invariants)

    @cached_property
    def _position(self) -> Text:
        centre = self._centre

        def written(c: Gen) -> Text:
            return display.total(centre.base.written(c, centre.curve.names) if c else [])

        if centre.chart is None:
            return display.tuple_of(map(written, centre.point))
        return display.bracketed(display.join(map(written, centre.homogeneous()), " : ", " : "))

    @property
    def _type(self) -> str:
        """Its name in words, or nothing."""
        name = self._invariants.name or ""
        return f"{_COMMON_NAMES[name]} ({name})" if name in _COMMON_NAMES else name

    @property
    def _text(self) -> Text:
        what = self._type or f"point of multiplicity {self.multiplicity()}"
        start = f"{what[0].upper()}{what[1:]} at "
        return Text(start + self._position.plain, display.prose(start) + self._position.tex)

    def _real_branches(self) -> int:
        """Count the real branches at a real point; at an ordinary one, by their tangents."""
        centre, m = self._centre, self._invariants.multiplicity
        is_ordinary = self._invariants.branches == m and self._invariants.delta == m * (m - 1) // 2
        if is_ordinary and centre.base.is_real:
            return real_tangents(centre.cone, require_numbers(centre.base))
        return sum(branch.is_real() for branch in self.branches())

    def _in_the_plane(self, what: str) -> None:
        if self._invariants.delta is None:
            raise BadValue(
                f"{what} is given for plane curves only; in space, use multiplicity() and branches()"
            )

    def point(self) -> Variety:
        r"""
        Return the projective point. Its last coordinate is 1, or 0 at infinity.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: [p.point() for p in singularities("(y - 2)^2 = x^5")]
            [(0 : 2 : 1), (0 : 1 : 0)]
        """
        return self._centre.projective_point()

    def is_at_infinity(self) -> bool:
        r"""
        Return whether the point lies on the line at infinity.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: [p.is_at_infinity() for p in singularities("y^2 = x^5")]
            [False, True]
        """
        return self._centre.chart is not None

    def is_real(self) -> bool:
        r"""
        Return whether the point has real coordinates. Its branches need not be real.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: [p.is_real() for p in singularities("(x^2 + y^2)^2 = x^2 - y^2")]
            [True, False, False]
        """
        return all(map(self._centre.base.is_real_number, self._centre.point))

    def multiplicity(self) -> int:
        r"""
        Return the multiplicity of the point, which is the sum of those of its branches.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: singularities("(t^3, t^4, t^5)")[0].multiplicity()
            3
        """
        return ZZ(self._invariants.multiplicity)

    def branches(self) -> tuple[LocalBranch, ...]:
        r"""
        Return all branches through the point, real ones first.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: [b.is_real() for b in singularities("y^2 = x^3 - x^2")[0].branches()]
            [False, False]
        """
        return tuple(branches_at(self._centre))

    def delta(self) -> int:
        r"""
        Return the delta invariant of a point of a plane curve: the genus that it takes away.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: singularities("y^2 = x^7 - 1")[0].delta()
            12
        """
        self._in_the_plane("the delta invariant")
        return ZZ(self._invariants.delta)

    def milnor_number(self) -> int:
        r"""
        Return the Milnor number `2\delta - r + 1` of a point of a plane curve with `r` branches.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: singularities("y^3 = x^4")[0].milnor_number()
            6
        """
        self._in_the_plane("the Milnor number")
        return ZZ(2 * self.delta() - self._invariants.branches + 1)

    def name(self) -> str | None:
        r"""
        Return the type of a simple singularity of a plane curve, and ``None`` for any other.

        EXAMPLES::

            sage: from sage_gasym import singularities
            sage: [singularities(f)[0].name() for f in ("x*y", "x^2*y + y^4", "x^3 + y^5", "x^4 + y^4")]
            ['A1', 'D5', 'E8', None]
        """
        self._in_the_plane("the name")
        return self._invariants.name

    def _test_branches(self, **options: object) -> None:
        """Check the multiplicity, and in the plane delta, against the branches and how they meet."""
        tester, branches = self._tester(**options), self.branches()
        tester.assertEqual(sum(b.multiplicity() for b in branches), self.multiplicity())
        if self._invariants.delta is not None:
            own = sum(branch._gaps() for branch in branches)
            pairs = ((a, b) for i, a in enumerate(branches) for b in branches[:i])
            tester.assertEqual(
                own + sum(a.intersection_multiplicity(b) for a, b in pairs), self.delta()
            )


class SingularityTable(Table[Singularity]):
    """The singular points of a curve. Conjugates that have no short formula share a row."""

    def _rows(self) -> list[list[Text]]:
        if not self:
            return [[display.sentence("No singular points")]]
        is_plane = self[0]._invariants.delta is not None
        columns = ["point", "multiplicity", "branches", "real branches"]
        if is_plane:
            columns[1:2] = ["type", "multiplicity", "delta", "Milnor"]
        rows = [[*map(display.sentence, columns)]]
        for points in self._groups():
            first = points[0]
            counts = {p._real_branches() for p in points if p.is_real()}
            cells: list[object] = [first.multiplicity()]
            if is_plane:
                cells = [first._type or "not simple", *cells, first.delta(), first.milnor_number()]
            cells += first._invariants.branches, " or ".join(map(str, sorted(counts) or [0]))
            rows.append([_position_of(points), *(display.sentence(str(cell)) for cell in cells)])
        return rows

    def _groups(self) -> list[list[Singularity]]:
        groups: list[list[Singularity]] = []
        for p in self:
            group = next((g for g in groups if _share_a_row(g[0], p)), None)
            if group is None:
                groups.append([p])
            else:
                group.append(p)
        return groups


def _share_a_row(p: Singularity, q: Singularity) -> bool:
    a, b = p._centre, q._centre
    if (a.chart, a.base.field) != (b.chart, b.base.field) or list(a.point) != list(b.point):
        return False
    return not all(
        require_numbers(centre.base).has_formula(c) for centre in (a, b) for c in a.point
    )


def _position_of(points: list[Singularity]) -> Text:
    if len(points) == 1:
        return points[0]._position
    where = " at infinity" if points[0].is_at_infinity() else ""
    real = sum(p.is_real() for p in points)
    return display.sentence(f"{len(points)} conjugate points{where}, {real} real")


def _centres(
    curve: AlgebraicCurve, has_line: bool
) -> Iterator[tuple[AlgebraicCurve, ConjugatePoints]]:
    """Yield each class of singular points, with the curve in its chart."""
    implicit = equations_over_base(curve)
    if isinstance(implicit, SpaceCurve):
        yield from ((curve, points) for points in space_points(implicit))
        return
    assert isinstance(implicit, PlaneCurve)
    yield from ((curve, points) for points in affine_points(implicit))
    for points in points_at_infinity(implicit, has_line):
        assert points.chart is not None
        yield (with_line_at_infinity if has_line else in_chart)(curve, points.chart), points


def _order(p: Singularity) -> tuple[object, ...]:
    base = p._centre.base
    values = (complex(base.accurate_ball(c)) if c else 0j for c in p._centre.homogeneous())
    return (
        p.is_at_infinity(),
        not p.is_real(),
        [(round(z.real, 9), round(z.imag, 9)) for z in values],
    )


def singularities_of(
    model: AlgebraicCurve, real: bool = False, has_line: bool = False
) -> tuple[Singularity, ...]:
    """Return the singular points of a curve that has been read, or of its union with the line at infinity."""
    found: list[Singularity] = []
    for moved, (residue, point, chart) in _centres(model, has_line):
        embeddings = residue.embeddings
        if real:
            embeddings = [e for e in embeddings if all(map(e.is_real_number, point))]
        if embeddings:
            centre = Centre(moved, embeddings[0], point, residue.image, chart)
            invariants = _invariants(centre)
            found += (Singularity(centre.conjugate(e), invariants) for e in embeddings)
    return SingularityTable(sorted(found, key=_order))

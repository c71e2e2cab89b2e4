"""Examining every end of a non-rational curve, and saying what was not decided."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import inf

from sage.misc.verbose import get_verbose, verbose
from sage.rings.infinity import Infinity, minus_infinity

from ..base.aliases import Expr, Number, Value
from ..base.refusals import Undecided
from ..base.steps import Share, allowance, unmetered
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose, holds_isolated_zero
from ..coefficients.symbolic.letters import is_letter
from ..coefficients.symbolic.sealed import sealed
from ..curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    TranscendentalCurve,
    is_infinite,
)
from ..expressions.caches import afresh
from ..expressions.trees import Same, symbols_in
from ..places.place import Place
from ..univariate.expansion.approach import Approach, OffTheLine
from ..univariate.expansion.elementary import PreparedArc, period_of, prepared
from ..univariate.zeros.candidates import DEFAULT_RADIUS, Singularities, distinct_points
from ..univariate.zeros.indices import INDEX
from ..univariate.zeros.solving import Where
from .findings import Findings, ParameterEnd, Reason, Unresolved, identity_of, rational_bound
from .outcomes import Outcomes, both_sides, examine_point
from .progressions import Lattice, LatticeSurvey, Truncate, lattices_of
from .sequences import PoleSequence

_INFINITE_ENDS: list[ParameterEnd] = [(Infinity, 1), (minus_infinity, -1)]


def _infinite_end(value: Value) -> ParameterEnd:
    return value, 1 if value is Infinity else -1


def candidates(arc: PreparedArc, radius: Number) -> Singularities:
    """Find the finite values at which an arc may be unbounded."""
    search = Singularities(rational_bound(radius), arc.bounds)
    where = Where.DOMAIN if arc.is_real else Where.REAL if arc.has_real_parameter else Where.COMPLEX
    with allowance(Share.SEARCH * search.scale):
        search.add_poles(arc.functions, where)
    if not arc.is_real and (search.is_limited or search.progressions):
        # The real poles are listed however far out they lie.
        share = Share.REAL_SEARCH_AFTER_FAILURE if search.problems else Share.REAL_SEARCH
        with allowance(share * search.scale):
            real = Singularities(search.radius, arc.bounds).add_poles(arc.functions, Where.DOMAIN)
        if real.problems and not search.problems:
            search.is_limited = True
        search.points += real.points
        search.has_all_real = not (real.problems or real.is_limited or real.progressions)
    return search


class _Examination:
    """The work in progress on one curve."""

    def __init__(self, curve: TranscendentalCurve, radius: Number, truncate: Truncate) -> None:
        self._curve, self._radius, self._truncate = curve, radius, truncate
        self.outcomes = Outcomes(unresolved=[Unresolved(None, Reason(d)) for d in curve.doubts])
        self._sequences: list[PoleSequence] = []
        self._examined: list[tuple[int, Expr]] = []
        self._searched_radius: Number = None
        self._may_lack_real_values = False

    def _share(self, full: float, search: Singularities | None = None) -> float:
        """Return a share of the steps: far less once the answer cannot be complete, unless a radius asks for it."""
        is_open = bool(self.outcomes.unresolved or (search and search.problems))
        return full * Share.WHEN_OPEN if is_open and self._radius is None else full

    def _candidates(self, arc: PreparedArc, piece: int) -> list[Expr]:
        search = candidates(arc, self._radius)
        essential: list[Expr] = []
        with allowance(self._share(Share.ALL_PROGRESSIONS, search) * search.scale):
            while search.progressions:
                progressions, search.progressions = search.progressions, []
                try:
                    lattices = lattices_of(progressions)
                except Undecided as reason:
                    for u in dict.fromkeys(Same(p.u) for p in progressions):
                        search.note_missing(u.expr, reason)
                    break
                for lattice in lattices:
                    essential += self._add_lattice(arc, piece, lattice, search)
        unresolved = self.outcomes.unresolved
        unresolved += (Unresolved(point, Reason.of(OffTheLine())) for point in essential)
        for text, f in search.problems:
            unresolved.append(Unresolved(None, Reason(text.replace("{}", self._curve.show(f), 1))))
        points = distinct_points(search.points)
        kept = [p for p in points if self._radius is None or search.is_within(p)]
        if search.is_limited or len(kept) < len(points):
            self._searched_radius = DEFAULT_RADIUS if self._radius is None else self._radius
        if (search.is_limited or search.problems) and not search.has_all_real:
            self._may_lack_real_values = True
        return kept

    def _add_lattice(
        self, arc: PreparedArc, piece: int, lattice: Lattice, search: Singularities
    ) -> list[Expr]:
        """Find its sequences, or else add its first members; return those points that are essential."""
        try:
            with allowance(self._share(Share.PROGRESSION, search)):
                survey = LatticeSurvey(arc, piece, lattice, self._truncate)
            search.add(survey.leftover)
            self._sequences += survey.series
            return survey.essential
        except Undecided as error:
            reason = error
        try:
            if not any(is_letter(v) for f in arc.functions for v in symbols_in(f)):
                with allowance(self._share(Share.FIRST_MEMBERS, search) * search.scale):
                    search.add_members(lattice.progression)
                return []
        except Undecided as error:
            reason = error
        search.note_missing(lattice.progression.u, reason)
        return []

    def _add_points(self, arc: PreparedArc, piece: int, points: list[Expr], total: float) -> None:
        """Examine finite values: first the real ones, of those the closed forms, of those the small."""
        outcomes = dict[int, Outcomes]()
        balls = [enclose(point, 64) for point in points]
        ranks = [
            (not ball.imag().contains_zero(), holds_isolated_zero(point), float(abs(ball)))
            for point, ball in zip(points, balls, strict=True)
        ]
        with allowance(total):
            for i in sorted(range(len(points)), key=ranks.__getitem__):
                if get_verbose():
                    verbose(f"examining {self._curve.parameter} = {points[i]}", level=1)
                outcomes[i] = examine_point(arc, piece, both_sides(points[i]))
        for i, point in enumerate(points):
            self.outcomes.include(outcomes[i])
            self._examined.append((piece, point))

    def add_piece(self, piece: int, poles: Sequence[Value] | None) -> None:
        """Examine the given values on a piece of the curve, or else all that matter."""
        try:
            self._add_arc(prepared(self._curve.pieces[piece], self._curve.is_real), piece, poles)
        except Undecided as error:
            self.outcomes.unresolved.append(Unresolved(None, Reason.of(error)))
            self._may_lack_real_values = True

    def _add_arc(self, arc: PreparedArc, piece: int, poles: Sequence[Value] | None) -> None:
        bounding = (c.function for c in arc.conditions if arc.bounds == WHOLE_LINE)
        if poles is not None:
            far = [_infinite_end(value) for value in poles if is_infinite(value)]
        elif period_of([*arc.functions, *bounding]) is None:
            far = _INFINITE_ENDS
        else:  # A periodic curve comes back for ever, and has no end but its poles.
            far = []
        ends = examine_point(arc, piece, far)
        try:
            points = self._candidates(arc, piece) if poles is None else poles
            # What the user asks for by name or radius is all examined; else the whole has a bound too.
            is_asked = self._radius is not None or poles is not None
            total = inf if is_asked else self._share(Share.ALL_POLES)
            self._add_points(arc, piece, [sealed(v) for v in points if not is_infinite(v)], total)
            for item in list(ends.unresolved):
                if self._poles_go_on(arc, piece, item.value):
                    ends.unresolved.remove(item)
                    ends.without.append(_infinite_end(item.value))
        finally:
            self.outcomes.include(ends)

    def _poles_go_on(self, arc: PreparedArc, piece: int, end: Value) -> bool:
        """Return whether a graph has vertical asymptotes all the way to an end, so that it has none there."""
        if not any(Same(f) == Same(PARAMETER) for f in arc.functions):
            return False
        for sequence in (s for s in self._sequences if s.is_real and s.piece == piece):
            point = arc._replace(functions=[sequence.point.subs({INDEX: PARAMETER})], conditions=[])
            goes_both_ways = sequence.indices.low == -inf
            for value, side in _INFINITE_ENDS if goes_both_ways else _INFINITE_ENDS[:1]:
                with suppress(Undecided):
                    approach = Approach(point, value, side)
                    if approach.fastest is not None and constants.real_sign(
                        approach.scale(0)[0]
                    ) == (1 if end is Infinity else -1):
                        return True
        return False

    def findings(self, poles: tuple[Value, ...] | None) -> Findings:
        """Freeze what was found."""
        outcomes = self.outcomes
        unresolved = {(identity_of(item.value), item.reason): item for item in outcomes.unresolved}
        ends = (*outcomes.without, *outcomes.unresolved)
        # An end lies outside the domain only if it does for every piece.
        outside = (
            (value, side)
            for value, side in _INFINITE_ENDS
            if sum(v is value for v, _ in outcomes.outside) == len(self._curve.pieces)
            and not any(v is value for v, _ in ends)
        )
        return Findings(
            sequences=tuple(self._sequences),
            without=tuple(outcomes.without),
            outside=tuple(outside),
            unresolved=tuple(unresolved.values()),
            examined=tuple(self._examined),
            radius=self._searched_radius,
            only=poles,
            may_lack_real_values=self._may_lack_real_values,
        )


def examine(
    curve: TranscendentalCurve,
    poles: tuple[Value, ...] | None,
    radius: Number,
    truncate: Truncate,
    share: float = inf,
) -> tuple[list[Place], Findings]:
    """Examine the given values of the parameter, or else all that matter, with that share of the steps."""
    examination = _Examination(curve, radius, truncate)
    with unmetered(), afresh(), allowance(share):
        for piece in range(len(curve.pieces)):
            examination.add_piece(piece, poles)
    return examination.outcomes.places, examination.findings(poles)


def examine_members(
    curve: TranscendentalCurve, members: Sequence[tuple[PoleSequence, int]]
) -> Outcomes:
    """Examine the poles of some sequences, each at the index that comes with it."""
    outcomes = Outcomes()
    for piece in sorted({sequence.piece for sequence, _ in members}):
        points = distinct_points(s.point_at(k) for s, k in members if s.piece == piece)
        arc = prepared(curve.pieces[piece], curve.is_real)
        with unmetered(), afresh():
            for point in points:
                outcomes.include(examine_point(arc, piece, both_sides(point)))
    return outcomes

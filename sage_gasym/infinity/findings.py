"""Examining every end of a non-rational curve, and saying what was not decided."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from math import inf

from sage.misc.verbose import get_verbose, verbose
from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity, minus_infinity
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..analytic.expansion.approach import OFF_THE_LINE, Approach
from ..analytic.expansion.elementary import Arc, elementary, period_of, prepared
from ..analytic.expansion.end_place import AnalyticPlace
from ..analytic.zeros.candidates import DEFAULT_RADIUS, Singularities, distinct_points
from ..analytic.zeros.indices import INDEX
from ..analytic.zeros.solving import Where
from ..base.aliases import Expr, Number, Rational, Value
from ..base.refusals import Undecided
from ..base.steps import allowance, unmetered
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.enclosures import enclose, evaluator, holds_isolated_zero
from ..coefficients.symbolic.letters import is_letter
from ..coefficients.symbolic.sealed import sealed
from ..curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    TranscendentalCurve,
    is_infinite,
    same_value,
)
from ..expressions.caches import afresh
from ..expressions.trees import Same, name_of, symbols_in
from ..places.place import Place
from .outcomes import Outcomes, both_sides, examine_point
from .progressions import Lattice, LatticeSurvey, PoleSequence, Truncate, lattices_of


@dataclass
class Findings(Outcomes):
    """The places of a curve at infinity, and all that keeps them from being the whole story."""

    sequences: list[PoleSequence] = field(default_factory=list)
    radius: Number = None
    """Beyond this radius there may be poles that were not examined."""
    only: tuple[Value, ...] | None = None
    examined: list[tuple[int, Expr]] = field(default_factory=list)
    """The finite values, each with its piece."""
    may_lack_real_values: bool = False
    """Whether the search for poles may have missed some on the real line."""

    def is_settled(self) -> bool:
        """Return whether every end was decided, alone or in a sequence."""
        return not self.unresolved and self.radius is None and self.only is None

    def reach(self) -> tuple[bool, int]:
        """Return a measure of success: whether all is decided, and then how much was found."""
        return self.is_settled(), len(self.places) + len(self.sequences)

    def without_asymptote(self) -> list[Value]:
        """Return the values in :attr:`without`, each once."""
        return _once(value for value, _ in self.without)


def _once(values: Iterable[Value]) -> list[Value]:
    return list({v if v is None or is_infinite(v) else Same(v): v for v in values}.values())


def rational_bound(radius: Number) -> Rational:
    """Return a bound that is a little larger, which keeps a pole on the circle."""
    if radius is None:
        return QQ(DEFAULT_RADIUS)
    return QQ(enclose(SR(radius), 200).real().upper())


def candidates(arc: Arc, radius: Number) -> Singularities:
    """Find the finite values at which an arc may be unbounded."""
    search = Singularities(rational_bound(radius), arc.bounds)
    where = Where.DOMAIN if arc.is_real else Where.REAL if arc.has_real_parameter else Where.COMPLEX
    with allowance(0.8 * search.scale):
        search.add_poles(arc.functions, where)
    if not arc.is_real and (search.is_limited or search.progressions):
        # The real poles are listed however far out they lie.
        with allowance(search.scale * (0.15 if search.problems else 0.5)):
            real = Singularities(search.radius, arc.bounds).add_poles(arc.functions, Where.DOMAIN)
        if real.problems and not search.problems:
            search.is_limited = True
        search.points += real.points
        search.has_all_real = not (real.problems or real.is_limited or real.progressions)
    return search


class _Examination:
    def __init__(
        self, curve: TranscendentalCurve, radius: Number, truncate: Truncate, patience: int
    ) -> None:
        self._curve, self._radius, self._truncate = curve, radius, truncate
        self._patience = patience
        self.findings = Findings()

    def _share(self, full: float, search: Singularities | None = None) -> float:
        """Return a share of the steps: far less once the answer cannot be complete, unless a radius asks for it."""
        is_open = bool(self.findings.unresolved or (search and search.problems))
        return full / 4 if is_open and self._radius is None else full

    def _candidates(self, arc: Arc, piece: int) -> list[Expr]:
        search, findings = candidates(arc, self._radius), self.findings
        essential: list[Expr] = []
        with allowance(self._share(1.2, search) * search.scale):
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
        findings.unresolved += [(point, OFF_THE_LINE) for point in essential]
        findings.unresolved += [
            (None, text.replace("{}", self._curve.show(f), 1)) for text, f in search.problems
        ]
        points = distinct_points(search.points)
        kept = [p for p in points if self._radius is None or search.is_within(p)]
        if search.is_limited or len(kept) < len(points):
            findings.radius = DEFAULT_RADIUS if self._radius is None else self._radius
        if (search.is_limited or search.problems) and not search.has_all_real:
            findings.may_lack_real_values = True
        return kept

    def _add_lattice(
        self, arc: Arc, piece: int, lattice: Lattice, search: Singularities
    ) -> list[Expr]:
        """Find its sequences, or else add its first members; return those points that are essential."""
        try:
            with allowance(self._share(0.8, search)):
                survey = LatticeSurvey(arc, piece, lattice, self._truncate)
            search.add(survey.leftover)
            self.findings.sequences += survey.series
            return survey.essential
        except Undecided as error:
            reason = error
        try:
            if not any(is_letter(v) for f in arc.functions for v in symbols_in(f)):
                with allowance(self._share(0.5, search) * search.scale):
                    search.add_members(lattice.progression)
                return []
        except Undecided as error:
            reason = error
        search.note_missing(lattice.progression.u, reason)
        return []

    def _add_points(self, arc: Arc, piece: int, points: list[Expr], total: float) -> None:
        """Examine finite values: first the real ones, of those the closed forms, of those the small."""
        findings, outcomes = self.findings, dict[int, Outcomes]()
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
            findings.include(outcomes[i])
            findings.examined.append((piece, point))

    def add_piece(self, piece: int, poles: Sequence[Value] | None) -> None:
        findings, arc = self.findings, prepared(self._curve.pieces[piece], self._curve.is_real)
        # A periodic curve comes back for ever, and has no end but its poles.
        bounding = (c.function for c in arc.conditions if arc.bounds == WHOLE_LINE)
        far = [Infinity, minus_infinity] * (period_of([*arc.functions, *bounding]) is None)
        far = far if poles is None else [v for v in poles if is_infinite(v)]
        ends = examine_point(arc, piece, [(v, 1 if v is Infinity else -1) for v in far])
        try:
            points = self._candidates(arc, piece) if poles is None else poles
            # What the user asks for by name or radius is all examined; else the whole has a bound too.
            is_asked = self._radius is not None or poles is not None
            total = inf if is_asked else self._share(1.2) * self._patience
            self._add_points(arc, piece, [sealed(v) for v in points if not is_infinite(v)], total)
            for value, why in list(ends.unresolved):
                if self._poles_go_on(arc, piece, value):
                    ends.unresolved.remove((value, why))
                    ends.without.append((value, 1 if value is Infinity else -1))
        finally:
            findings.include(ends)

    def _poles_go_on(self, arc: Arc, piece: int, end: Value) -> bool:
        """Return whether a graph has vertical asymptotes all the way to an end, so that it has none there."""
        if not any(Same(f) == Same(PARAMETER) for f in arc.functions):
            return False
        for sequence in (s for s in self.findings.sequences if s.is_real and s.piece == piece):
            point = arc._replace(functions=[sequence.point.subs({INDEX: PARAMETER})], conditions=[])
            for value, side in [(Infinity, 1), (minus_infinity, -1)][
                : 1 + (sequence.indices.low < -(10**9))
            ]:
                with suppress(Undecided):
                    approach = Approach(point, value, side)
                    if approach.fastest is not None and constants.real_sign(
                        approach.scale(0)[0]
                    ) == (1 if end is Infinity else -1):
                        return True
        return False


def examine(
    curve: TranscendentalCurve,
    poles: tuple[Value, ...] | None,
    radius: Number,
    truncate: Truncate,
    share: float = inf,
    patience: int = 1,
) -> Findings:
    """Examine the given values of the parameter, or else all that matter, with that share of the steps."""
    examination = _Examination(curve, radius, truncate, patience)
    findings = examination.findings
    findings.only = poles
    findings.unresolved += [(None, doubt) for doubt in curve.doubts]
    with unmetered(), afresh(), allowance(share):
        for piece in range(len(curve.pieces)):
            try:
                examination.add_piece(piece, poles)
            except Undecided as reason:
                findings.unresolved.append((None, str(reason)))
                findings.may_lack_real_values = True
    reasons = dict.fromkeys(reason for _, reason in findings.unresolved)
    order = {id(value): i for i, (value, _) in reversed(list(enumerate(findings.unresolved)))}
    findings.unresolved = sorted(
        ((v, r) for r in reasons for v in _once(v for v, why in findings.unresolved if why == r)),
        key=lambda pair: order[id(pair[0])],
    )
    # An end lies outside the domain only if it does for every piece.
    taken = [*(v for v, _ in findings.without), *(v for v, _ in findings.unresolved)]
    findings.outside = [
        (value, side)
        for value, side in ((Infinity, 1), (minus_infinity, -1))
        if sum(v is value for v, _ in findings.outside) == len(curve.pieces)
        and not any(v is value for v in taken)
    ]
    return findings


def _may_differ_on_the_line(curve: TranscendentalCurve, findings: Findings) -> bool:
    """Return whether the real reading has other formulas, or lacks the domain of a real branch."""
    if len(curve.pieces) != len(curve.real_pieces) or any(
        piece.parts for piece in curve.real_pieces
    ):
        return True
    with suppress(Undecided):
        for ours, theirs in zip(curve.pieces, curve.real_pieces, strict=True):
            if [Same(elementary(f)) for f in ours.functions] != [
                Same(elementary(f, True)) for f in theirs.functions
            ]:
                return True
        real = (
            place
            for place in findings.places
            if isinstance(place, AnalyticPlace) and place.real_signs
        )
        return not all(place.approach.is_in_real_domain for place in real)
    return True


def real_values_in_doubt(
    curve: TranscendentalCurve, findings: Findings
) -> tuple[Value, ...] | None:
    """Return the values at which the real reading may say something else, or ``None`` for any."""
    if curve.doubts or findings.may_lack_real_values or _may_differ_on_the_line(curve, findings):
        return None
    values = (v for v, why in findings.unresolved if v is not None and why != OFF_THE_LINE)
    return tuple(
        _once(v for v in values if is_infinite(v) or enclose(v, 64).imag().contains_zero())
    )


def members_within(curve: TranscendentalCurve, findings: Findings, radius: Number) -> list[Place]:
    """Examine the members of the sequences that lie within the radius; of those that crowd, the first."""
    bound, places = rational_bound(radius), []
    for piece in {sequence.piece for sequence in findings.sequences}:
        points: list[Expr] = []
        for sequence in (
            s for s in findings.sequences if s.piece == piece and len(symbols_in(s.point)) == 1
        ):
            size, field = evaluator(sequence.point, 256), ComplexBallField(256)
            first = list(islice(sequence.indices.by_size(), 40 * int(bound) + 400))
            near = [k for k in first if not abs(size({name_of(INDEX): field(k)})) > bound]
            points += map(sequence.point_at, near[:11] if {*first[-2:]} & {*near} else near)
        known = {Same(p) for i, p in findings.examined if i == piece}
        arc = prepared(curve.pieces[piece], curve.is_real)
        new = [
            point
            for point in distinct_points(points)
            if not any(
                enclose(point, 64).overlaps(enclose(p.expr, 64)) and same_value(point, p.expr)
                for p in known
            )
        ]
        with unmetered(), afresh(), allowance(2 + len(new) / 40):
            for point in new:
                outcomes = examine_point(arc, piece, both_sides(point))
                places += outcomes.places
                findings.unresolved += outcomes.unresolved
    return places

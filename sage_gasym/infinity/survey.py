"""
The examination of a curve at infinity, from which every answer is drawn.

A curve is examined once. The survey of an algebraic curve is stored as its equations, which determine it.
That of any other is stored with all it found, since where a search stops depends on the release.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

from sage.misc.verbose import get_verbose, verbose
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Number, Value
from ..base.limits import limit_of
from ..base.refusals import Undecided
from ..base.session import warn
from ..base.steps import OutOfSteps, Share
from ..base.storage import Stored
from ..coefficients.gens import symbolic_work
from ..coefficients.parametric.relations import Relation
from ..coefficients.symbolic.enclosures import enclose
from ..curves.curve import Curve
from ..curves.transcendental import TranscendentalCurve, is_infinite, same_value
from ..places.jets import EmbeddedJet
from ..places.place import Place
from ..univariate.expansion.end_place import AnalyticPlace
from .algorithms import ALGORITHMS
from .conjugacy import ConjugacyClass, conjugacy_classes
from .examination import examine, examine_members
from .findings import Findings, Reason, Unresolved, rational_bound
from .formulas import AsymptoteFormula, formula_of
from .sequences import PoleSequence
from .truncation import Truncation


class Request(NamedTuple):
    """How a curve is to be examined."""

    algorithm: str | None = None
    poles: tuple[Value, ...] | None = None
    radius: Number = None
    remark: str | None = None
    """How the input was read. Only the answers that release 0.1.0 stored have this."""

    @property
    def is_confined(self) -> bool:
        """Whether the user has said which poles to list."""
        return self.poles is not None or self.radius is not None


class Found(NamedTuple):
    """The result of an examination."""

    single: tuple[Truncation, ...]
    findings: Findings


def _rank(place: Place) -> tuple[bool, float]:
    """Put the real places first; of those the ends of the parameter, and then its small values."""
    value = place.parameter(place.residue.base)
    return not place.real_signs, -1 if is_infinite(value) else float(abs(enclose(SR(value), 64)))


def _steps_to_write(truncation: Truncation) -> int:
    """Comparing and printing cannot stop, so they are paid for ahead. Sage is slow with ``I``."""
    size = sum(int(c.sizebyte()) for c in truncation.asymptote.coefficients())
    return size if truncation.place.real_signs else 4 * size


class Survey(Stored, tag="survey"):
    """A curve, and what was found at its ends. One with no constants is its own only case."""

    constants: Sequence[str] = ()
    relations: Sequence[Relation] = ()
    """The conditions on the constants under which the asymptotes hold."""
    chosen: Sequence[EmbeddedJet] | None = None
    """The real asymptotes, where it takes the conditions to know them."""
    is_generic = False
    """Whether it was computed with symbols for constants, be they letters or numbers such as ``pi``."""

    def __init__(self, curve: Curve, request: Request | None = None, share: float = inf) -> None:
        """A survey that serves a remark alone is given a ``share`` of the steps for all its work."""
        self.curve, self.request, self._share = curve, request or Request(), share

    def _stored(self) -> Data:
        data = {"curve": self.curve, "request": self.request._asdict()}
        if not self.is_algebraic:
            data |= {"ends": [*map(self.plain_end, self.single)], "findings": self.findings.plain()}
        return data

    @classmethod
    def _restored(cls, data: Data) -> Survey:
        survey = Survey(data["curve"], Request(**data["request"]))
        if survey.is_algebraic:
            return survey
        single = tuple(map(survey.end_of, data["ends"]))
        return survey.having(Found(single, Findings.of(data["findings"])))

    def plain_end(self, truncation: Truncation) -> Data:
        """Return an end of a curve that is not algebraic in built-in containers, for a pickle."""
        assert isinstance(truncation.place, AnalyticPlace)
        return truncation.place.plain(), truncation.plain(truncation.place.numbers.value)

    def end_of(self, data: Data) -> Truncation:
        """Undo :meth:`plain_end`. Nothing is expanded before a series is asked for."""
        place = AnalyticPlace.of(self.arcs, data[0])
        method = ALGORITHMS[self.request.algorithm]
        return Truncation.of(place, method, data[1], place.numbers.field.element)

    def having(self, found: Found) -> Survey:
        """Return a survey of the same curve with a result that is known."""
        survey = Survey(self.curve, self.request)
        survey.found = found
        return survey

    def only_at(self, value: Value) -> Survey:
        """Return the survey of one value of the parameter, wherever that lies."""
        return Survey(self.curve, self.request._replace(poles=(value,), radius=None))

    @property
    def given(self) -> Curve:
        """The curve as it was read, with all its constants."""
        return self.curve

    @property
    def is_algebraic(self) -> bool:
        """Whether the places of the curve are known without a search."""
        return not isinstance(self.curve, TranscendentalCurve)

    @property
    def arcs(self) -> TranscendentalCurve:
        """The curve, if it is not algebraic."""
        assert isinstance(self.curve, TranscendentalCurve)
        return self.curve

    def _truncated(
        self, places: Sequence[Place], room: float = inf
    ) -> tuple[tuple[Truncation, ...], list[Unresolved]]:
        """Once the asymptotes fill the ``room``, only those that a single limit gives are added."""
        done, failures, order = dict[int, Truncation](), [], [*range(len(places))]
        if room < inf:
            order.sort(key=lambda i: _rank(places[i]))
        for count, i in enumerate(order, 1):
            if get_verbose():  # A silent call takes as long as a small place does.
                verbose(f"truncating place {count} of {len(places)}", level=1)
            place = places[i]
            try:
                if room < 0 and sum(map(bool, place.growth)) > 1:
                    raise OutOfSteps
                done[i] = Truncation(place, ALGORITHMS[self.request.algorithm])
                if room < inf:
                    room -= _steps_to_write(done[i])
            except Undecided as error:
                if self.is_algebraic:
                    raise
                failures.append(Unresolved(place.parameter(place.residue.base), Reason.of(error)))
        return tuple(done[i] for i in sorted(done)), failures

    def _formula(self, place: Place) -> AsymptoteFormula:
        return formula_of(Truncation(place, ALGORITHMS[self.request.algorithm]))

    @cached_property
    def found(self) -> Found:
        """The result of the examination."""
        if self.is_algebraic:
            return Found(self._truncated(self.curve.places_at_infinity)[0], Findings())
        poles, radius = self.request.poles, self.request.radius
        with symbolic_work():
            places, findings = examine(self.arcs, poles, radius, self._formula, self._share)
        is_unbounded = self.request.is_confined or findings.is_settled()
        room = inf if is_unbounded else Share.OPEN_FORMULAS * limit_of("steps")
        single, failures = self._truncated(places, room)
        return Found(single, findings._replace(unresolved=(*findings.unresolved, *failures)))

    @property
    def single(self) -> Sequence[Truncation]:
        """One for each place that has an asymptote and was examined by itself."""
        return self.found.single

    @property
    def findings(self) -> Findings:
        """The sequences, and the ends that have no asymptote, were not decided, or were not examined."""
        return self.found.findings

    @cached_property
    def _near_members(self) -> list[tuple[PoleSequence, int]]:
        """The sequences with each of their indices within the radius, unless that pole is a single one."""
        bound = rational_bound(self.request.radius) if self.findings.sequences else None
        known = [(piece, p, enclose(p, 64)) for piece, p in self.findings.examined if bound]

        def is_single(sequence: PoleSequence, k: int) -> bool:
            ball = enclose(point := sequence.point_at(k), 64)
            return any(
                piece == sequence.piece and ball.overlaps(other) and same_value(point, p)
                for piece, p, other in known
            )

        pairs = ((s, k) for s in self.findings.sequences for k in s.indices_within(bound))
        return [pair for pair in pairs if not is_single(*pair)]

    @cached_property
    def members(self) -> list[tuple[EmbeddedJet, bool]]:
        """The asymptotes at those poles, by their formulas; and whether real points approach each."""
        with symbolic_work():
            return [(sequence.member(k), sequence.is_real) for sequence, k in self._near_members]

    @cached_property
    def truncations(self) -> Sequence[Truncation]:
        """The single places, and those at these poles, which are expanded for that."""
        if not self._near_members:
            return self.single
        with symbolic_work():
            outcomes = examine_members(self.arcs, self._near_members)
        more, failures = self._truncated(outcomes.places)
        if lacking := [*outcomes.unresolved, *failures]:
            warn(f"the branches at some poles of a sequence are left out: {lacking[0].reason.text}")
        return (*self.single, *more)

    @cached_property
    def classes(self) -> list[ConjugacyClass]:
        """The asymptotes of the single places and the members, as classes of conjugates."""
        own = [(t.asymptote, t.place.residue) for t in self.single]
        return conjugacy_classes([*own, *((m.jet, m.embedding.residue()) for m, _ in self.members)])

    def branch_relations(self) -> Sequence[Relation]:
        """Return the conditions under which the branches and their series hold."""
        return ()

    def general_cases(self) -> Sequence[Survey]:
        """Return the cases of the curve that have no equation among their conditions."""
        return [self]

    def all_cases(self) -> Sequence[Survey]:
        """Return every case of the curve."""
        return [self]

    def may_have_special_cases(self) -> bool:
        """Return whether there may be more than the general ones."""
        return False

    def sample(self) -> dict[str, Expr] | None:
        """Return real values of the constants that meet the conditions, if some are found."""
        return {}

    def with_values(self, values: Mapping[str, Expr]) -> Survey:
        """Return the survey of the curve with values for some of its constants."""
        return self

    def with_real_constants(self, is_one_case: bool) -> Survey:
        """Return the first case for real constants; of those within this one, if ``is_one_case``."""
        return self

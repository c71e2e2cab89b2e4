"""The examination of a curve at infinity, from which every answer is drawn."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import cached_property
from math import inf
from typing import NamedTuple

from sage.misc.verbose import get_verbose, verbose
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Number, Value
from ..base.limits import limit_of
from ..base.refusals import Undecided
from ..base.steps import OutOfSteps, effort
from ..base.storage import Stored
from ..coefficients.gens import symbolic_work
from ..coefficients.parametric.relations import Relation
from ..coefficients.symbolic.enclosures import enclose
from ..curves.curve import AlgebraicCurve, Curve
from ..curves.shadow import ShadowCurve
from ..curves.transcendental import TranscendentalCurve, is_infinite
from ..places.jets import EmbeddedJet
from ..places.place import Place
from .algorithms import ALGORITHMS
from .conjugacy import ConjugacyClass, conjugacy_classes
from .findings import Findings, examine, members_within
from .progressions import Formula
from .truncation import Truncation

_COUNTING = 3
"""Raise it with each change to how steps are counted, or to the order in which they are spent."""


class Request(NamedTuple):
    """How a curve is to be examined."""

    algorithm: str | None = None
    poles: tuple[Value, ...] | None = None
    radius: Number = None
    remark: str | None = None
    """How the input was read, where that was in doubt and no warning said so."""
    effort: float = 1
    """A factor on all allowances of steps."""
    patience: int = 1
    """A further one on the steps for the values that the search found; above 1 for earlier countings."""
    steps: int = 0
    """The limit of that name when the curve was examined."""
    counting: int = _COUNTING

    def _allowed(self) -> float:
        """Allow no fewer steps than at first, whatever the limit is now."""
        return self.effort * max(self.steps, limit_of("steps"))

    def at_work(self, factor: float = 1) -> AbstractContextManager[None]:
        """Scale all allowances to this request, times a factor."""
        return effort(factor * self._allowed() / limit_of("steps"), lenient=self.patience > 1)

    def most_steps(self) -> float:
        """Return the limit ``steps`` with both factors."""
        return self.patience * self._allowed()

    def is_open_ended(self) -> bool:
        """Return whether neither the user nor an earlier counting has said which poles to list."""
        return self.poles is None and self.radius is None and self.patience == 1

    @staticmethod
    def restored(data: Data, patience: int = 64) -> Request:
        """A request from another counting gets more steps, so that it loses no asymptote."""
        request = Request(*data)
        if _COUNTING in data[7:]:
            return request
        # Not much more, or the search finds many new values that push the old ones back.
        factor = (2 if len(data) == 7 else 1.1) * data[4] if data[4:] else 8
        return request._replace(effort=factor, patience=patience, counting=_COUNTING)


def _rank(place: Place) -> tuple[bool, float]:
    """Put the real places first; of those the ends of the parameter, and then its small values."""
    value = place.parameter(place.residue.base)
    return not place.real_signs, -1 if is_infinite(value) else float(abs(enclose(SR(value), 64)))


def _steps_to_write(truncation: Truncation) -> int:
    """Comparing and printing cannot stop, so they are paid for ahead. Sage is slow with ``I``."""
    size = sum(int(c.sizebyte()) for c in truncation.asymptote.coefficients())
    return size if truncation.place.real_signs else 4 * size


class Survey(Stored, tag="survey"):
    """A curve, and what was found at its ends."""

    def __init__(self, curve: Curve, request: Request | None = None, share: float = inf) -> None:
        """A survey that serves a remark alone is given a ``share`` of the steps for all its work."""
        self.curve, self.request, self._share = curve, request or Request(), share
        self.is_generic = False
        """Whether it was computed with symbols for constants, be they letters or numbers such as ``pi``."""
        self.constants: Sequence[str] = ()
        self.relations: Sequence[Relation] = ()
        """The conditions on the constants under which the asymptotes hold."""
        self.chosen: Sequence[EmbeddedJet] | None = None
        """The real asymptotes, where it takes the conditions to know them."""
        self._reach = False, 0
        """How far the examination of a transcendental curve came; see :meth:`Findings.reach`."""

    def _stored(self) -> Data:
        return self.curve, *self.request, self._reach

    @classmethod
    def _restored(cls, data: Data) -> Survey:
        # Older data end with the request, or with a part of it. New fields go after the reach.
        survey = cls(data[0], Request.restored(data[1:9]))
        survey._reach = data[9] if data[9:] else survey._reach
        return survey

    def only_at(self, value: Value) -> Survey:
        """Return the survey of one value of the parameter, wherever that lies."""
        return Survey(self.curve, self.request._replace(poles=(value,), radius=None))

    def branch_relations(self) -> Sequence[Relation]:
        """Return the conditions under which the branches and their series hold."""
        return ()

    def _truncated(
        self, places: Sequence[Place], findings: Findings, room: float = inf
    ) -> list[Truncation]:
        """Once the asymptotes fill the ``room``, only those that a single limit gives are added."""
        done, order = dict[int, Truncation](), [*range(len(places))]
        if room < inf:
            order.sort(key=lambda i: _rank(places[i]))
        for count, i in enumerate(order, 1):
            if get_verbose():  # a silent call takes as long as a small place does
                verbose(f"truncating place {count} of {len(places)}", level=1)
            place = places[i]
            try:
                if room < 0 and sum(map(bool, place.growth)) > 1:
                    raise OutOfSteps
                with self.request.at_work():
                    done[i] = Truncation(place, ALGORITHMS[self.request.algorithm])
                room -= _steps_to_write(done[i]) if room < inf else 0
            except Undecided as reason:
                findings.unresolved.append((place.parameter(place.residue.base), str(reason)))
        return [done[i] for i in sorted(done)]

    def _formula(self, place: Place) -> Formula:
        jet = Truncation(place, ALGORITHMS[self.request.algorithm]).asymptote.normal
        return tuple(
            {j: place.residue.base.formula(c) for j, c in terms.items()}
            for terms in jet.coordinates
        )

    def _examined(self, curve: TranscendentalCurve) -> Findings:
        """Come as far as before it was stored. The steps may differ a little in another process."""
        poles, radius, patience = self.request.poles, self.request.radius, self.request.patience
        tries = []
        for factor in 1, 1.1, 2:
            with symbolic_work(), self.request.at_work(factor):
                tries.append(examine(curve, poles, radius, self._formula, self._share, patience))
            if tries[-1].reach() >= self._reach:
                break
        findings = max(tries, key=Findings.reach)
        self._reach = max(self._reach, findings.reach())
        return findings

    @cached_property
    def _result(self) -> tuple[list[Truncation], Findings]:
        if isinstance(self.curve, TranscendentalCurve):
            findings = self._examined(self.curve)
        else:
            assert isinstance(self.curve, AlgebraicCurve | ShadowCurve)
            findings = Findings(list(self.curve.places_at_infinity))
        is_bounded = self.request.is_open_ended() and not findings.is_settled()
        room = 2 * self.request.most_steps() if is_bounded else inf
        return self._truncated(findings.places, findings, room), findings

    @property
    def single(self) -> Sequence[Truncation]:
        """One for each place that has an asymptote and was examined by itself."""
        return self._result[0]

    @cached_property
    def truncations(self) -> Sequence[Truncation]:
        """Those, and the members of the sequences that lie within the radius."""
        if not self.findings.sequences:
            return self.single
        assert isinstance(self.curve, TranscendentalCurve)
        with symbolic_work(), self.request.at_work():
            places = members_within(self.curve, self.findings, self.request.radius)
        return [*self.single, *self._truncated(places, self.findings)]

    @cached_property
    def classes(self) -> list[ConjugacyClass]:
        """The asymptotes of those, as classes of conjugates."""
        return conjugacy_classes((t.asymptote, t.place.residue) for t in self.truncations)

    @property
    def findings(self) -> Findings:
        """The ends that have no asymptote, were not decided, or were not examined."""
        return self._result[1]


class Case(NamedTuple):
    """A survey with symbols for the constants, and the conditions under which its asymptotes hold."""

    survey: Survey
    relations: list[Relation]
    branch_relations: Callable[[], Sequence[Relation]]
    """The stricter conditions for all that was computed."""
    chosen: list[EmbeddedJet] | None
    sample: Callable[[], dict[str, Expr] | None]
    """Finds real values that meet the conditions."""

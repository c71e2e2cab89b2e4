"""The asymptotes of a survey that were asked for: all, the real ones, or the lines."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from ..base.refusals import needs_values
from ..infinity.conjugacy import distinct
from ..infinity.survey import Survey
from ..places.jets import EmbeddedJet
from .asymptote import GAsymptote, reading_order
from .family import AsymptoteFamily, families_of
from .infinity_branch import InfinityBranch, branches_of
from .sequence import AsymptoteSequence


class Selection:
    """Each list is made when it is first needed."""

    def __init__(self, survey: Survey, real: bool = False, lines: bool = False) -> None:
        self.survey, self.real, self.lines = survey, real, lines

    @cached_property
    def families(self) -> list[AsymptoteFamily]:
        """All the classes of conjugates, real or not."""
        return [f for f in families_of(self.survey) if not self.lines or f.degree() == 1]

    def branches(self, real: bool, single: bool = False) -> list[InfinityBranch]:
        """Return the branches; if ``single``, without examining the members of a sequence."""
        if real and self.survey.chosen is not None:
            raise needs_values("telling the real branches", self.survey.constants)
        return [
            b for b in branches_of(self.survey, real, single) if not self.lines or b.degree() == 1
        ]

    def _sorted(self, members: Iterable[EmbeddedJet]) -> tuple[GAsymptote, ...]:
        kept = (m for m in members if not self.lines or max(m.jet.degrees) == 1)
        return tuple(GAsymptote(self.survey, m) for m in sorted(kept, key=reading_order))

    @cached_property
    def members(self) -> tuple[GAsymptote, ...]:
        """The distinct asymptotes."""
        if self.survey.chosen is not None:
            return self._sorted(self.survey.chosen)
        if self.real:
            single = (branch.asymptote()._member for branch in self.branches(True, single=True))
            others = (member for member, is_real in self.survey.members if is_real)
            return self._sorted(distinct([*single, *others]))
        return self._sorted(member for family in self.families for member in family._class.members)

    def __len__(self) -> int:
        return len(self.members) if self.real else sum(map(len, self.families))

    @cached_property
    def sequences(self) -> tuple[AsymptoteSequence, ...]:
        """The infinite families."""
        poles = sorted(self.survey.findings.sequences, key=lambda s: not s.is_real)
        sequences = distinct(
            AsymptoteSequence(self.survey, s) for s in poles if s.is_real or not self.real
        )
        return tuple(s for s in sequences if not self.lines or s.degree() == 1)

    def apart_from_sequences(self) -> list[GAsymptote]:
        """Return the asymptotes that the sequences do not hold; a real one, unless a real sequence does."""

        def is_held(branch: InfinityBranch) -> bool:
            sequences = (s for s in self.sequences if s._poles.is_real or not branch.is_real())
            return any(s._holds(branch.asymptote(), branch.parameter()) for s in sequences)

        return distinct(
            b.asymptote() for b in self.branches(self.real, single=True) if not is_held(b)
        )

    def is_complete(self) -> bool:
        """Return whether the list holds all that was asked for."""
        return self.survey.findings.is_settled() and not self.sequences

    def has_members_of(self, other: Selection) -> bool:
        """Return whether another has the same asymptotes and sequences."""
        if len(self) != len(other) or not all(
            a == b or a in other.members for a, b in zip(self.members, other.members, strict=True)
        ):
            return False
        return len(self.sequences) == len(other.sequences) and all(
            s in other.sequences for s in self.sequences
        )

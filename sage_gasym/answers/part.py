"""A part of a real algebraic curve, as far as its asymptotes go: some of the ends of the whole."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..base.aliases import Data
from ..curves.curve import AlgebraicCurve
from ..curves.shadow import ShadowCurve, ShadowPlace
from ..places.place import Place
from .ends import BranchEnd


class CurvePart(ShadowCurve, tag="curve part"):
    """The halves of the branches of a curve that some conditions leave."""

    def __init__(self, above: AlgebraicCurve, ends: Sequence[BranchEnd]) -> None:
        super().__init__(above.names, above, ())
        self._ends = tuple(ends)

    def _definition(self) -> Data:
        return self.above, self._ends

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> CurvePart:
        return cls(*definition)

    @cached_property
    def places_at_infinity(self) -> Sequence[Place]:
        """One for each branch of which a half, or both, belongs."""
        branches = dict.fromkeys(end.branch() for end in self._ends)
        signs = (tuple(e._sign for e in self._ends if e.branch() == b) for b in branches)
        return [
            ShadowPlace(branch._place, len(self.names), branch._embedding, own, label)
            for label, (branch, own) in enumerate(zip(branches, signs, strict=True))
        ]

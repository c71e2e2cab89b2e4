"""The boundary of a region, as the curve of a sketch."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..base.aliases import Data
from ..base.refusals import Unsupported
from ..curves.curve import Curve
from ..curves.statement import Clause, Statement
from ..curves.typed import Typed
from ..real.patchwork import Patchwork
from ..real.skeleton import Skeleton
from ..sketches.layout import Phrase, written
from ..sketches.subject import Subject


class Boundary(Subject, tag="boundary"):
    """The boundary of a region; or only that part of it which ``belongs`` to the region, or does not."""

    def __init__(self, region: Any, belongs: bool | None = None) -> None:
        self._region, self._belongs = region, belongs
        dissection = region._dissection
        self.names, self.box, self.studied, self.told_study = dissection.names, None, None, None
        typed = Typed(lambda: (written(["the boundary of ", *region._name()]), ()))
        self.statement = Statement(self.names, [Clause(())], (), ((),), typed)
        skeleton, own = dissection.outline(region._strata)
        if belongs is not None:
            arcs = [arc for arc in skeleton.arcs if (arc in own) == belongs]
            points = [v for v in skeleton.isolated if (v in own) == belongs]
            skeleton = Skeleton(
                [*dict.fromkeys([*points, *(n for a in arcs for n in a.nodes)])], arcs
            )
        guidance = partial(dissection.borders.asymptotes_along, skeleton)
        self.shape = Patchwork(self.names, lambda: skeleton, guidance)

    def _stored(self) -> Data:
        return self._region, self._belongs

    @classmethod
    def _restored(cls, data: Data) -> Boundary:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Boundary) and self._stored() == other._stored()

    def __hash__(self) -> int:
        return hash(self.names)

    @property
    def curve(self) -> Curve:
        raise Unsupported(
            "the boundary of a region has no formula of its own; give those of its arcs"
        )

    def name(self) -> Phrase:
        return ["The boundary of ", *self._region._name()]

    def own_equation(self) -> None:
        return None

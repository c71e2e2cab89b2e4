"""
What an engine makes of a curve, and all that a report, a picture or a spline may ask of it.

Each answer is found when it is first asked for.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from sage.rings.infinity import Infinity

from ..answers.collection import SpaceCurveAsymptotes
from ..answers.ends import BranchEnd
from ..base.aliases import Value
from ..coefficients.display import Text
from .boxes import RationalBox
from .kinds import KINDS, Kind, Star
from .loci import Locus, Mark
from .numbers import Point, Real
from .ranges import Extent
from .skeleton import End, Skeleton

REFLECTIONS = {
    "x-axis": (False, 1, -1),
    "y-axis": (False, -1, 1),
    "diagonal": (True, 1, 1),
    "antidiagonal": (True, -1, -1),
    "origin": (False, -1, -1),
}
"""For each, whether it swaps the coordinates, and then the sign that each gets."""


class Guidance(NamedTuple):
    """The asymptotes of some arcs, and the end of a branch that each of their ends is."""

    asymptotes: SpaceCurveAsymptotes
    branch_end: Callable[[End], BranchEnd | None]


class Decomposition(ABC):
    """The real points of a curve."""

    names: tuple[str, ...]
    frame: RationalBox | None = None
    """The box outside which nothing was examined, if there is one."""

    @property
    def undecided(self) -> Sequence[RationalBox]:
        """The small boxes that may hold more of the curve than :attr:`skeleton` has."""
        return ()

    @property
    @abstractmethod
    def skeleton(self) -> Skeleton:
        """The curve, cut into arcs."""

    @property
    @abstractmethod
    def monotone(self) -> Skeleton:
        """The same curve, cut into arcs on which every coordinate is monotone."""

    @property
    def connections(self) -> Skeleton:
        """A graph with the components and the ends of the curve, though maybe not with all its cycles."""
        return self.skeleton

    @property
    @abstractmethod
    def asymptotes(self) -> SpaceCurveAsymptotes:
        """The real asymptotes."""

    @abstractmethod
    def branch_end(self, end: End) -> BranchEnd | None:
        """Return the end of a branch that an end of :attr:`connections` is, unless it has no asymptote."""

    @abstractmethod
    def asymptotes_along(self, part: Skeleton) -> Guidance:
        """Return the asymptotes of some arcs of :attr:`skeleton`."""

    @abstractmethod
    def _locus(self, kind: Kind) -> Locus:
        """Seek the points of a kind."""

    @abstractmethod
    def locus_within(self, kind: Kind, bounds: Extent) -> Locus:
        """Return the points of a kind at which the running variable is within bounds."""

    @abstractmethod
    def kinds_at(self, mark: Mark) -> list[Kind]:
        """Return the kinds of a point that this decomposition has handed out."""

    @abstractmethod
    def symmetries(self) -> Sequence[str]:
        """Return the names of those :data:`REFLECTIONS` that fix a plane curve."""

    @abstractmethod
    def is_same_as(self, other: Decomposition) -> bool:
        """Return whether another is proved to have the same points."""

    @property
    def kinds(self) -> list[Kind]:
        """The kinds of point that have a meaning for this curve."""
        return [kind for kind in KINDS.values() if len(self.names) == 2 or not kind.is_planar]

    @cached_property
    def _loci(self) -> dict[str, Locus]:
        return {}

    def locus(self, kind: Kind) -> Locus:
        """Return all points of one of :attr:`kinds`, as far as they can be found."""
        if kind.name not in self._loci:
            self._loci[kind.name] = self._locus(kind)
        return self._loci[kind.name]

    def is_cheap(self, kind: Kind) -> bool:
        """Return whether a report and a picture are to show the points of a kind."""
        return True

    def parameters(self, mark: Mark) -> Sequence[Real | None]:
        """Return the values of the parameter at a point, those of one period; ``None`` stands for infinity."""
        return mark.parameters

    def way_to(self, end: End) -> Value:
        """Return what the running variable tends to towards an end that has no asymptote."""
        return end.side * Infinity

    def multiplicity(self, star: Star) -> int | None:
        """Return the multiplicity of a singular point on the complex curve, where that has a meaning."""
        return None

    def equation(self) -> Text | None:
        """Write the polynomial equations of a curve that is algebraic, if they are short."""
        return None

    def degree(self) -> int | None:
        """Return the degree of a curve that is algebraic."""
        return None

    def winding(self) -> tuple[Value, int | None] | None:
        """Return a period of a parametrized curve, and how often that traces it if the count is known."""
        return None

    def at_pole(self) -> Locus:
        """Return the origin with its parameters, if a polar curve runs into it."""
        return Locus()

    def is_cut_at(self, point: Point) -> bool:
        """Return whether a point lies on a side of the frame, beyond which the curve may go on."""
        return False

    def has_topology(self) -> bool:
        """Return whether a report is to count the components."""
        return True

    def unresolved(self) -> Sequence[tuple[Value, str]]:
        """Return what is open apart from the lists of points, each with the reason."""
        return ()

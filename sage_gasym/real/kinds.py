"""
The kinds of point. Each is told from the arms of a point, by one table, whichever engine found them.

An *arm* is an arc as it leads away from a point, and a *star* is a point with all its arms.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from enum import Enum
from itertools import combinations
from typing import NamedTuple

from ..base.refusals import Undecided
from .numbers import Point, Real


class Measure(Enum):
    """A function along a curve. The points of a kind are among its zeros and the points that are not smooth."""

    X = "the abscissa"
    Y = "the ordinate"
    DX = "the change of the abscissa"
    DY = "the change of the ordinate"
    BENDING = "the curvature"
    SPEED = "the speed"
    GAP = "the gap to an asymptote"


class Heading(NamedTuple):
    """A direction in the plane, whose first entry that is not zero is 1 or -1."""

    dx: int
    dy: Real


class Arm(ABC):
    """An arc as it leads away from a point."""

    @property
    def branch(self) -> Hashable | None:
        """What the two halves of one analytic branch share, where that is known."""
        return None

    @property
    def is_smooth(self) -> bool:
        """Whether its branch is seen to pass through the point with a tangent."""
        return False

    @abstractmethod
    def drift(self, k: int) -> int:
        """Return the sign with which a coordinate moves along it."""

    @abstractmethod
    def turn(self) -> int:
        """Return 1 if it turns left, -1 if it turns right, and 0 if it is straight."""

    @abstractmethod
    def heading(self) -> Heading:
        """Return the direction in which it leaves."""

    def is_along(self, k: int) -> bool:
        """Decide whether it leaves parallel to the axis of a coordinate."""
        dx, dy = self.heading()
        return dx == 0 if k else dy.sign() == 0

    def leaves(self, other: Arm, sign: int) -> bool:
        """Decide whether it leaves in the direction of another arm, times a sign."""
        if self.is_smooth and self.branch == other.branch:
            return sign < 0
        ours, theirs = self.heading(), other.heading()
        return ours.dx == sign * theirs.dx and ours.dy == (theirs.dy if sign > 0 else -theirs.dy)


class Star(NamedTuple):
    """A point of a curve, or one that its arcs only tend to, with all its arms."""

    point: Point
    arms: Sequence[Arm]
    is_on_curve: bool = True
    is_multiple: Callable[[], bool] = bool
    """Whether it is singular on the complex curve, if the curve is given as an algebraic one."""

    def is_cusp(self) -> bool:
        """Decide whether two arms leave in one direction."""
        return len(self.arms) == 2 and self.arms[0].leaves(self.arms[1], 1)

    def is_corner(self) -> bool:
        """Decide whether two arms leave along different lines."""
        if len(self.arms) != 2:
            return False
        return not any(self.arms[0].leaves(self.arms[1], sign) for sign in (-1, 1))

    def is_singular(self) -> bool:
        """Decide whether the curve is no smooth arc here, and no end of one."""
        if not self.arms or len(self.arms) > 2 or self.is_multiple():
            return True
        return len(self.arms) == 2 and not self.arms[0].leaves(self.arms[1], -1)

    def is_extremum(self, sign: int) -> bool:
        """Decide whether the ordinate moves with this sign along each of two arms."""
        return len(self.arms) == 2 and all(arm.drift(1) == sign for arm in self.arms)

    def has_tangent_along(self, k: int) -> bool:
        """Decide whether an arm that is not straight leaves along an axis, at a point that is no corner."""
        along = (arm.is_along(k) and arm.drift(1 - k) for arm in self.arms)
        return any(along) and not self.is_corner()

    def passes(self) -> Iterator[tuple[Arm, Arm]]:
        """Yield the pairs of arms along which the curve runs on: halves of a branch, and then any others."""
        pairs = combinations(self.arms, 2)
        halves = [(a, b) for a, b in pairs if a.branch is not None and a.branch == b.branch]
        loose = [arm for arm in self.arms if not any(arm in pair for pair in halves)]
        yield from ((a, b) for a, b in (*halves, *combinations(loose, 2)) if a.leaves(b, -1))

    def is_inflection(self) -> bool:
        """Decide whether the curve runs on and crosses its tangent, so that both arms turn alike."""
        if len(self.arms) == 2 and self.arms[0].turn() != self.arms[1].turn():
            return False
        passes = [*self.passes()]
        paired = [arm for pair in passes for arm in pair]
        turning = [(a, b) for a, b in passes if a.turn() == b.turn() != 0]
        if any(a.branch is not None or paired.count(a) == paired.count(b) == 1 for a, b in turning):
            return True
        if turning:
            raise Undecided("some arcs touch, and it is not known which continues which")
        return False


class Kind(NamedTuple):
    """A kind of point."""

    name: str
    plural: str
    measure: Measure | None
    """What vanishes at a smooth point of this kind; ``None`` if there is no such point."""
    test: Callable[[Star], bool] | None
    """What tells it among the points of the curve; ``None`` if it is enough that the measure vanishes."""
    marker: str
    """Its mark in a picture, by the name that matplotlib has for it."""
    is_planar: bool = True
    """Whether it has a meaning in the plane alone."""

    @property
    def fills_lines(self) -> bool:
        """Whether a line parallel to an axis may consist of such points."""
        return self in (X_INTERCEPT, Y_INTERCEPT, HORIZONTAL, VERTICAL)

    def fits(self, star: Star) -> bool:
        """Decide whether a point is of this kind, if that takes a test."""
        assert self.test is not None
        return star.is_on_curve != (self is HOLE) and self.test(star)


SINGULAR = Kind("singular", "singular points", Measure.SPEED, Star.is_singular, "o", False)
ISOLATED = Kind("isolated", "isolated points", None, lambda s: not s.arms, "dot", False)
X_INTERCEPT = Kind("x-intercept", "points on the horizontal axis", Measure.Y, None, "P")
Y_INTERCEPT = Kind("y-intercept", "points on the vertical axis", Measure.X, None, "P")
MAXIMUM = Kind("maximum", "maxima", Measure.DY, lambda s: s.is_extremum(-1), "^")
MINIMUM = Kind("minimum", "minima", Measure.DY, lambda s: s.is_extremum(1), "v")
VERTICAL = Kind(
    "vertical tangent", "vertical tangents", Measure.DX, lambda s: s.has_tangent_along(1), "s"
)
CORNER = Kind("corner", "corners", None, Star.is_corner, "p")
INFLECTION = Kind("inflection", "inflections", Measure.BENDING, Star.is_inflection, "D")
CROSSING = Kind("crossing", "points on the asymptotes", Measure.GAP, None, "X")
HOLE = Kind("hole", "holes", None, lambda s: bool(s.arms), "hole", False)
ENDPOINT = Kind("endpoint", "endpoints", Measure.SPEED, lambda s: len(s.arms) == 1, "dot", False)
HORIZONTAL = Kind(
    "horizontal tangent", "horizontal tangents", Measure.DY, lambda s: s.has_tangent_along(0), ">"
)
CUSP = Kind("cusp", "cusps", Measure.SPEED, Star.is_cusp, "o")
JUNCTION = Kind("junction", "junctions", None, lambda s: len(s.arms) > 2, "o", False)

KINDS = {
    kind.name: kind
    for kind in (
        *(SINGULAR, ISOLATED, X_INTERCEPT, Y_INTERCEPT, MAXIMUM, MINIMUM, VERTICAL, CORNER),
        *(INFLECTION, CROSSING, HOLE, ENDPOINT, HORIZONTAL, CUSP, JUNCTION),
    )
}

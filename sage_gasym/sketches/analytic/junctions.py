"""
The points that a curve reaches on several sheets, or at both ends of its parameter.

One sheet alone would take such a point for an endpoint, so its kinds are decided here, from all its arms.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...curves.transcendental import same_value
from .germ import Arm, Germ, Limit, are_one_point, is_finite_point
from .search import as_float
from .window import Item, tidy


class Junction:
    """A point of the plane, with the germs that have it or tend to it."""

    def __init__(self, point: Limit) -> None:
        self.point = point
        self.owners: list[Germ] = []
        """The germs of which it is the point. If there are none, it is a hole."""
        self.arms: list[Arm] = []

    @property
    def germs(self) -> list[Germ]:
        """Those that have the point or tend to it, each once."""
        return [*dict.fromkeys([*self.owners, *(arm.germ for arm in self.arms)])]

    def places(self) -> list[Expr]:
        """Return the values of the parameter at which it is listed."""
        places: list[Expr] = []
        for germ in self.owners or self.germs[:1]:
            if not any(same_value(germ.t, t) for t in places):
                places.append(germ.t)
        return places

    def items(self) -> list[Item]:
        """Return it as an item for each of its places."""
        return [Item(t, t, tidy(self.point)) for t in self.places()]

    def holds(self, item: Item) -> bool:
        """Decide whether an item of some sheet is this point."""
        is_here = item.is_point and any(same_value(item.low, germ.t) for germ in self.germs)
        return is_here and are_one_point(item.facts, self.point)

    def is_endpoint(self) -> bool:
        """Decide whether there is one arm, though the curve may run along it twice."""
        return bool(self.arms) and all(self.arms[0].runs_along(arm) for arm in self.arms[1:])

    def is_cusp(self) -> bool:
        """Decide whether two different arms leave in one direction."""
        return (
            len(self.arms) == 2 and self.arms[0].leaves(self.arms[1], 1) and not self.is_endpoint()
        )

    def is_corner(self) -> bool:
        """Decide whether two arms leave along different lines."""
        return len(self.arms) == 2 and not any(
            self.arms[0].leaves(self.arms[1], s) for s in (1, -1)
        )

    def is_extremum(self, sign: int) -> bool:
        """Decide whether the ordinate moves with this sign along each of two different arms."""
        return [arm.drift(1) for arm in self.arms] == [sign, sign] and not self.is_endpoint()

    def has_tangent_along(self, k: int) -> bool:
        """Decide whether an arm that is not straight leaves along an axis, at a point that is no corner."""
        along = (arm.is_along(k) and arm.drift(1 - k) for arm in self.arms)
        return any(along) and not self.is_corner()

    def is_inflection(self) -> bool:
        """Decide whether two opposite arms, which no other could continue, both turn left or both right."""
        passes = [(a, b) for a, b in combinations(self.arms, 2) if a.leaves(b, -1)]
        turning = [(a, b) for a, b in passes if a.turn() == b.turn() != 0]
        paired = [arm for pair in passes for arm in pair]
        if any(paired.count(a) == paired.count(b) == 1 for a, b in turning):
            return True
        if turning:
            place = as_float(self.arms[0].germ.t)
            raise Undecided(f"arcs touch at {place:.6g}, and it is not known which continues which")
        return False


_OF_A_POINT: dict[str, Callable[[Junction], bool]] = {
    "isolated": lambda junction: not junction.arms,
    "endpoint": Junction.is_endpoint,
    "junction": lambda junction: len(junction.arms) > 2,
    "corner": Junction.is_corner,
    "cusp": Junction.is_cusp,
    "maximum": lambda junction: junction.is_extremum(-1),
    "minimum": lambda junction: junction.is_extremum(1),
    "horizontal tangent": lambda junction: junction.has_tangent_along(0),
    "vertical tangent": lambda junction: junction.has_tangent_along(1),
    "inflection": Junction.is_inflection,
}
LOCAL_KINDS = "hole", *_OF_A_POINT
"""The kinds that depend on all arms of a point."""


def is_of_kind(junction: Junction, kind: str) -> bool:
    """Decide whether a junction is of one of the ``LOCAL_KINDS``."""
    if kind == "hole":
        return not junction.owners
    return bool(junction.owners) and _OF_A_POINT[kind](junction)


def junctions_of(germs: Sequence[Germ]) -> list[Junction]:
    """Return the points that several of these germs have or tend to."""
    found: list[Junction] = []

    def at(point: Limit) -> Junction:
        for junction in found:
            if are_one_point(junction.point, point):
                return junction
        found.append(Junction(point))
        return found[-1]

    for germ in germs:
        if germ.point is not None:
            at(germ.point).owners.append(germ)
        for side in germ.functions:
            if is_finite_point(germ.limit(side)):
                at(germ.limit(side)).arms.append(Arm(germ, side))
    return [junction for junction in found if len(junction.germs) > 1]

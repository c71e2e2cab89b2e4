"""The points that a curve has or tends to at some values of its parameter, each with all its arms."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from ...base.aliases import Expr
from ...curves.transcendental import same_value
from ..kinds import Star
from ..numbers import Real
from .germ import Germ, GermArm, are_one_point, is_finite_point, tidy
from .items import Item, Limit, Spot


class Meeting:
    """A point of the plane, with the germs that have it or tend to it."""

    def __init__(self, point: Limit) -> None:
        self.point = point
        self.owners: list[Germ] = []
        """The germs of which it is the point. If there are none, it is a hole."""
        self.arms: list[GermArm] = []

    @property
    def germs(self) -> list[Germ]:
        """Those that have the point or tend to it, each once."""
        return [*dict.fromkeys([*self.owners, *(arm.germ for arm in self.arms)])]

    @cached_property
    def star(self) -> Star:
        """The point with its arms. One along which the curve runs several times counts once."""
        arms: list[GermArm] = []
        for arm in self.arms:
            if not self.owners or not any(arm.runs_along(known) for known in arms):
                arms.append(arm)
        return Star(tuple(map(Real.of, self.point)), arms, bool(self.owners))

    def spots(self) -> list[Spot]:
        """Return it as an item for each value of the parameter that has it, or tends to a hole."""
        places: list[Expr] = []
        for germ in self.owners or self.germs:
            if not any(same_value(germ.t, t) for t in places):
                places.append(germ.t)
        return [Spot(t, t, tidy(self.point)) for t in places]

    def holds(self, item: Item) -> bool:
        """Decide whether an item of some sheet is this point."""
        if not isinstance(item, Spot) or not any(same_value(item.low, g.t) for g in self.germs):
            return False
        return are_one_point(item.point, self.point)


def meetings_of(germs: Iterable[Germ]) -> list[Meeting]:
    """Return the points that some germs have or tend to."""
    found: list[Meeting] = []

    def at(point: Limit) -> Meeting:
        for meeting in found:
            if meeting.point is point or are_one_point(meeting.point, point):
                return meeting
        found.append(Meeting(point))
        return found[-1]

    for germ in germs:
        own = None if germ.point is None else at(germ.point)
        if own is not None:
            own.owners.append(germ)
        for side, arm in germ.arms.items():
            if own is not None and not germ.is_break:
                own.arms.append(arm)
            elif is_finite_point(germ.limit(side)):
                at(germ.limit(side)).arms.append(arm)
    return found

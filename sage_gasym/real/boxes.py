"""The argument ``box``: a closed interval for each coordinate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from ..base.aliases import Rational, Value
from ..base.refusals import BadType, BadValue
from ..curves.statement import SignCondition, coordinate_symbol
from ..curves.transcendental import is_below, is_infinite
from .ranges import Extent, read_number

Box: TypeAlias = tuple[Extent, ...]
RationalBox: TypeAlias = Sequence[tuple[Rational, Rational]]
"""The least and the greatest value of each coordinate; ``None`` stands for an infinity."""


def read_box(box: Any, names: Sequence[str]) -> Box | None:
    """Check the argument. ``None`` is the whole space."""
    if box is None:
        return None
    is_list = isinstance(box, list | tuple) and len(box) == len(names)
    if not is_list or not all(isinstance(s, list | tuple) and len(s) == 2 for s in box):
        example = ", ".join("(-1, 1)" for _ in names)
        raise BadType(f"box must have a pair for each of {', '.join(names)}, as in ({example})")
    sides = tuple(Extent(*(read_number(end, "each side of box") for end in side)) for side in box)
    if not all(is_below(*side) for side in sides):
        raise BadValue(f"each pair in box must have the smaller number first, not as in {box}")
    return sides


def margins(box: Box, point: Sequence[Value]) -> list[Value]:
    """Return how far a point lies inside each finite side. It is in the box if none is negative."""
    pairs = list(zip(point, box, strict=True))
    above = [c - low for c, (low, _) in pairs if not is_infinite(low)]
    return above + [high - c for c, (_, high) in pairs if not is_infinite(high)]


def box_relations(box: Box) -> tuple[SignCondition, ...]:
    """Return the relations that hold in a box."""
    point = [coordinate_symbol(k) for k in range(len(box))]
    return tuple(SignCondition(margin, frozenset({0, 1})) for margin in margins(box, point))

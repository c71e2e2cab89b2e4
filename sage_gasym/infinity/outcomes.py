"""What an arc does on both sides of one value of its parameter, or at both real ends."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..base.aliases import Expr, Value
from ..base.refusals import Undecided
from ..base.steps import Share, allowance
from ..coefficients.symbolic import constants
from ..curves.transcendental import is_infinite
from ..expressions.trees import as_rational, subexpressions
from ..places.jets import EmbeddedJet, Jet
from ..places.place import NoExpansion, Place
from ..univariate.expansion.approach import Approach
from ..univariate.expansion.elementary import PreparedArc
from ..univariate.expansion.end_place import AnalyticPlace
from ..univariate.expansion.expander import Nowhere
from ..univariate.expansion.transseries import REAL
from ..univariate.expansion.values import axis_of
from ..univariate.zeros.taylor import is_tame
from .findings import ParameterEnd, Reason, Unresolved


@dataclass
class Outcomes:
    """Ends, by what was found there. One at which the curve is bounded is in none of the lists."""

    places: list[Place] = field(default_factory=list)
    without: list[ParameterEnd] = field(default_factory=list)
    """Where the curve is unbounded and has no asymptote."""
    outside: list[ParameterEnd] = field(default_factory=list)
    """Where it has no real points."""
    unresolved: list[Unresolved] = field(default_factory=list)

    def include(self, other: Outcomes) -> None:
        """Add more."""
        self.places += other.places
        self.without += other.without
        self.outside += other.outside
        self.unresolved += other.unresolved


def _price(arc: PreparedArc, value: Value) -> float:
    """Return the price of a step at a point. Sage computes slowly with long constants and ``I``."""
    parts = [] if is_infinite(value) else list(subexpressions(value))
    numbers = [p for p in parts if p.is_numeric() and as_rational(p) is None]
    price = 1 + len(parts) / (5 if numbers else 25)
    return price / Share.WHEN_TAME if arc.is_real and all(map(is_tame, arc.functions)) else price


def examine_point(arc: PreparedArc, piece: int, sides: Sequence[ParameterEnd]) -> Outcomes:
    """Examine both sides of a point, or the real ends."""
    result = Outcomes()
    found: list[tuple[Approach, AnalyticPlace | None, bool | None]] = []
    approaches: list[Approach] = []
    for value, side in sides:
        try:
            if (
                arc.has_real_parameter
                and not is_infinite(value)
                and axis_of(value) != REAL
                and constants.imaginary_sign(value)
            ):
                raise Undecided("only real values are examined on this curve")
            with allowance(Share.DOMAIN, _price(arc, value)):
                is_inside = (approach := Approach(arc, value, side)).is_inside
            if is_inside:
                approaches.append(approach)
            else:
                result.outside.append((value, side))
        except Undecided as reason:
            result.unresolved.append(Unresolved(value, Reason.of(reason)))
    for approach in approaches:
        value = approach.value
        try:
            with allowance(Share.END, _price(arc, value)):
                is_pole = approach.singularity.is_meromorphic and not is_infinite(value)
                if approach.fastest is None:
                    approach.check_uniform()
                elif approach.has_asymptote():
                    both = is_pole and len(approaches) == 2 and approach is approaches[0]
                    signs = {1: approach, -1: approaches[1]} if both else {1: approach}
                    place = AnalyticPlace(signs, piece)
                    place.growth  # noqa: B018  (If this is undecided, that must show now.)
                    if (is_real := _is_real(approach)) is None:
                        raise Undecided("it is not known whether the curve is real there")
                    place.real_signs = tuple(signs) if is_real else ()
                    place.may_touch_real_points = approach.may_touch_real_points
                    found.append((approach, place, is_real))
                else:
                    found.append((approach, None, _is_real(approach)))
            if is_pole:
                break
        except Undecided as reason:
            if isinstance(reason, Nowhere) and arc.is_real:
                result.outside.append((value, approach.side))
            else:
                result.unresolved.append(Unresolved(value, Reason.of(reason)))
    result.outside += [(a.value, a.side) for a, _, is_real in found if is_real is False]
    # A complex side that says what the other side says is the same branch, seen round the point.
    if len(found) == 2 and False in (found[0][2], found[1][2]):
        if _say_the_same(found[0][1], found[1][1]):
            del found[1 if found[1][2] is False else 0]
    for approach, kept, _ in found:
        if kept is None:
            result.without.append((approach.value, approach.side))
        else:
            result.places.append(kept)
    return result


def both_sides(value: Expr) -> list[ParameterEnd]:
    """Return the two ends at a finite value."""
    return [(value, 1), (value, -1)]


def _is_real(approach: Approach) -> bool | None:
    try:
        return approach.is_real
    except Undecided:
        return None


def _say_the_same(a: Place | None, b: Place | None) -> bool:
    """Return whether two sides both lack an asymptote, or are proved to have the same truncations."""
    if a is None or b is None:
        return a is b

    def truncation(place: Place, k: int) -> EmbeddedJet | None:
        try:
            return EmbeddedJet(
                Jet.at_infinity(place.residue.field, place.truncated(k)), place.residue.base
            )
        except NoExpansion:
            return None

    try:
        poles = [k for k, order in enumerate(a.growth) if order]
        return a.growth == b.growth and all(truncation(a, k) == truncation(b, k) for k in poles)
    except Undecided:
        return False

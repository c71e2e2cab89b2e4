"""The arguments ``box`` and ``domain``, and the set of real points that a curve has within them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Rational, Value
from ...base.refusals import BadValue
from ...coefficients.algebraic.embeddings import require_numbers
from ...coefficients.symbolic.sealed import sealed_number
from ...curves.curve import AlgebraicCurve, Curve
from ...curves.rational import RationalCurve
from ...curves.transcendental import (
    PARAMETER,
    WHOLE_LINE,
    TranscendentalCurve,
    is_below,
    is_infinite,
)
from ...expressions.trees import name_of
from ...reading.arguments import read_domain
from ...reading.formulas import Formulas
from ...reading.interpretation import check_same_space, interpret, require_algebraic
from ...reading.options import Options
from ...real.boxes import read_box
from ...real.numbers import Real, Root
from ...real.ranges import Extent
from ...real.skeleton import Skeleton
from ...real.sweep.choice import shape_of
from ...real.sweep.clipping import Domain, RationalBox, image_in, shape_in

_Interval: TypeAlias = tuple[Value, Value]


def _rational(value: Value, name: str) -> Rational:
    """Return a rational number, or ``None`` for an infinity."""
    if is_infinite(value):
        return None
    try:
        return QQ(value)
    except (TypeError, ValueError):
        raise BadValue(f"{name} must be rational or decimal numbers, not {value}") from None


def rational_box(box: Any, names: tuple[str, ...]) -> RationalBox:
    """Check the argument ``box``, whose sides must be rational here. ``None`` is the whole space."""
    sides = read_box(box, names) or [Extent()] * len(names)
    return [(_rational(a, "the sides of box"), _rational(b, "the sides of box")) for a, b in sides]


def _algebraic(value: Value) -> Root | None:
    """Return an end of the domain of a parametrization."""
    if is_infinite(value):
        return None
    try:
        number = AA(SR(value))
    except (TypeError, ValueError, NotImplementedError):
        raise BadValue(
            f"for a distance, the ends of the domain must be algebraic or decimal numbers, not {value}"
        ) from None
    return Real.of(sealed_number(number)).root()


def _rational_arc(curve: Curve) -> tuple[Curve, _Interval | None]:
    """Return a rational parametrization on an interval as these two, and any other curve as it is."""
    if isinstance(curve, TranscendentalCurve) and len(curve.pieces) == 1 and not curve.doubts:
        (piece,) = curve.pieces
        if not piece.conditions and not piece.parts:
            if found := Formulas(piece.functions).quotients(name_of(PARAMETER)):
                rational = RationalCurve(curve.names, *found, curve.parameter)
                return rational, piece.bounds or (WHOLE_LINE if rational.may_fold else None)
    return curve, None


def _common(a: _Interval, b: _Interval) -> _Interval:
    return b[0] if is_below(a[0], b[0]) else a[0], a[1] if is_below(a[1], b[1]) else b[1]


def _tighter(choose: Callable[..., Rational], *bounds: Rational) -> Rational:
    return choose((bound for bound in bounds if bound is not None), default=None)


class CutCurve(NamedTuple):
    """The real points of a curve that lie in a box; of a parametrization, those over a domain."""

    curve: AlgebraicCurve
    box: RationalBox
    domain: Domain | None = None

    def between_abscissas(self, interval: _Interval) -> CutCurve:
        """Keep the points whose first coordinate lies in an interval."""
        (low, high), (left, right) = (
            (_rational(z, "the ends of domain") for z in interval),
            self.box[0],
        )
        side = _tighter(max, low, left), _tighter(min, high, right)
        return self._replace(box=[side, *self.box[1:]])

    def between_parameters(self, interval: _Interval) -> CutCurve:
        """Keep the points of a parametrization over an interval."""
        assert isinstance(self.curve, RationalCurve)
        if not is_below(*interval):
            raise BadValue("domain leaves nothing of the interval on which the curve is given")
        is_rational = all(is_infinite(end) or end in QQ for end in interval)
        if is_rational and self.curve.runs_along_abscissa:
            return self.between_abscissas(interval)
        return self._replace(domain=(_algebraic(interval[0]), _algebraic(interval[1])))

    def is_whole(self) -> bool:
        """Return whether nothing is cut off."""
        return self.domain is None and all(side == (None, None) for side in self.box)

    def has_all_ends(self) -> bool:
        """Return whether nothing is cut off but the points that no real parameter gives."""
        return all(side == (None, None) for side in (*self.box, self.domain or (None, None)))

    def skeleton(self) -> Skeleton:
        """Return the points as monotone arcs and vertices."""
        if isinstance(self.curve, RationalCurve):
            return image_in(self.curve, self.domain, self.box)
        return shape_in(shape_of(self.curve), self.box)


def _read(given: Any, options: Options, purpose: str) -> tuple[AlgebraicCurve, _Interval | None]:
    """Return a curve, and its own interval if it has one."""
    curve, own = _rational_arc(interpret(given, options._replace(domain=None)))
    algebraic = require_algebraic(curve, purpose)
    require_numbers(algebraic.base, purpose)
    return algebraic, own


def _running_coordinate(curve: AlgebraicCurve) -> int | None:
    """Return the coordinate of which a domain speaks; ``None`` for the parameter of a parametrization."""
    if not isinstance(curve, RationalCurve):
        return 0
    return curve.names.index(curve.parameter) if curve.parameter in curve.names else None


def read_regions(
    a: Any, b: Any, options: Options, box: Any, purpose: str
) -> tuple[CutCurve, CutCurve]:
    """Read two curves. Where one is a graph over its ordinate and the other is none, both are cut in `x`."""
    domain = read_domain(options)
    options = options._replace(real=options.real or domain is not None or box is not None)
    found = [_read(given, options, purpose) for given in (a, b)]
    check_same_space(found[0][0], found[1][0])
    running = [_running_coordinate(curve) for curve, _ in found]
    regions = []
    for (curve, interval), k in zip(found, running, strict=True):
        region = CutCurve(curve, rational_box(box, curve.names))
        runs_in_domain = isinstance(curve, RationalCurve) and not (k and 0 in running)
        if domain and runs_in_domain:
            interval = _common(interval, domain) if interval else domain
        elif domain:
            region = region.between_abscissas(domain)
        regions.append(region.between_parameters(interval) if interval else region)
    return regions[0], regions[1]

"""
The choice of the window. Whatever it is, the picture in it is true, so this works with estimates.

Graphs are read from left to right: the width holds their special points, and the height most of their values.
Any other curve is shown where it bends.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import floor, log2, log10
from typing import TypeAlias

import numpy as np
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from sage.symbolic.ring import SR

from ..base.aliases import Array, Rational, Value
from ..base.refusals import BadValue
from ..coefficients.symbolic.enclosures import enclose
from ..curves.curve import AlgebraicCurve
from ..curves.transcendental import is_infinite
from ..distance.units import placement_for
from ..real import kinds
from ..real.kinds import Kind
from ..real.paths import moderate
from ..real.study.search import as_float
from .bends import Viewport, around_bends, crossings
from .exhibits import GAPS, Exhibit, exhibit_of_curve
from .guides import levels
from .paper import Paper
from .tracks import Track
from .units import remote, units_for

Side: TypeAlias = tuple[Rational | None, Rational | None]
"""The bounds of one axis, as far as they are given."""
_Span: TypeAlias = tuple[float, float]
_FEATURES = *GAPS, kinds.MAXIMUM, kinds.MINIMUM, kinds.INFLECTION, kinds.CORNER, kinds.X_INTERCEPT
_PERIODS = 3
_SAMPLES = 101
_REMOTE = 10**8
_DECADES = 3


def _guides(exhibit: Exhibit) -> list[Track]:
    return [track for companion in exhibit.asymptotes for track in companion.tracks]


def _finite(numbers: Sequence[float]) -> list[float]:
    return [number for number in numbers if moderate([number])]


def _steps(low: float, high: float, is_log: bool) -> list[Rational]:
    """Return some short fractions that are evenly spread on an axis."""
    if is_log:
        return [QQ(x.as_integer_ratio()) for x in np.geomspace(low, high, _SAMPLES).tolist()]
    unit = QQ(2) ** floor(log2(high - low) - 10)
    return [round(x / float(unit)) * unit for x in np.linspace(low, high, _SAMPLES).tolist()]


def _width(exhibit: Exhibit) -> _Span:
    """Return the abscissas to show of a graph."""
    if exhibit.period:
        return -_PERIODS * exhibit.period / 2, _PERIODS * exhibit.period / 2
    poles = levels(_guides(exhibit), 0)
    places = [*poles, *(point[0] for point in exhibit.estimates(_FEATURES))]
    is_endless = bool(exhibit.selection and exhibit.selection.sequences)
    for _, locus in exhibit.loci(_FEATURES):
        places += map(as_float, locus.searched or ())
        for train in locus.trains:
            places += map(as_float, exhibit.members(train, 2 if train.indices.low == 0 else 5))
        is_endless |= bool(locus.trains or locus.searched)
    places = _finite(places)
    low, high = min(places, default=0.0), max(places, default=0.0)
    if exhibit.track.heights(QQ(0)) and max(low, -high) < (2 * (high - low) or 5):
        low, high = min(low, 0), max(high, 0)
    # A graph needs room to settle on an asymptote, and less to show that it leaves or goes on repeating.
    if is_endless:
        share = 0.1
    elif len(_guides(exhibit)) > len(poles):
        share = 2.0 if len({*places}) < 3 else 0.8
    else:
        share = 0.5
    margin = share * (high - low) or max(4.0, 1e-6 * abs(high))
    start, stop = low - margin, high + margin
    # Beyond the end of its domain, a little room is enough.
    has_left, has_right = (
        any(map(exhibit.track.heights, _steps(*ends, False)[1:-1:9]))
        for ends in ((start, low), (high, stop))
    )
    if not has_left and not has_right and low == high:
        return start, stop
    pad = ((stop if has_right else high) - (start if has_left else low)) / 20
    return start if has_left else low - pad, stop if has_right else high + pad


def _height(exhibit: Exhibit, span: _Span, is_log: Sequence[bool]) -> _Span | None:
    """Return the ordinates to show over some abscissas: the special ones, and most of the curve."""
    low, high = span
    points = exhibit.estimates([*_FEATURES, kinds.Y_INTERCEPT]) if exhibit.is_graph else []
    special = np.array([y for x, y in points if low <= x <= high])
    columns = [exhibit.track.heights(x) for x in _steps(low, high, is_log[0])]
    values, flats = np.array([y for own in columns for y in own]), levels(_guides(exhibit), 1)
    if is_log[1]:
        values, special, flats = np.log(values[values > 0]), np.log(special[special > 0]), []
    if not len(values := values if len(values) else special):
        return None
    has_poles = any(low < x < high for x in levels(_guides(exhibit), 0))
    has_poles |= bool(exhibit.selection and exhibit.selection.sequences)
    first, bottom, top, last = np.quantile(values, [0.3, 0.08, 0.92, 0.7])
    if not has_poles and np.ptp(values) < 2 * (top - bottom):
        bottom, top = values.min(), values.max()
    elif any(locus.trains or locus.searched for _, locus in exhibit.loci(_FEATURES)):
        # Waves that grow without bound would flatten all the others.
        reach = 8 * (last - first) or np.inf
        bottom, top = max(bottom, first - reach), min(top, last + reach)
        special = special[(first - 4 * reach < special) & (special < last + 4 * reach)]
    special = np.array(
        [*special, *(y for y in flats if abs(y - top) < 30 * (top - bottom) or top == bottom)]
    )
    if len(special):
        least, most = special.min(), special.max()
        # A steep end must not flatten the special points.
        is_steep = np.ptp(values) > 2 * (last - first) * 2.6 or has_poles
        is_spread = most - least > 1e-3 * (top - bottom)
        reach = 2.5 * (most - least) if is_spread and (is_steep or len(special) > 2) else np.inf
        bottom, top = min(least, max(bottom, least - reach)), max(most, min(top, most + reach))
    if (size := top - bottom) <= 1e-12 * abs(top):
        size = abs(top) or 1.0
        bottom, top = bottom - size, top + size
    if max(bottom, -top) < size and not is_log[1]:
        bottom, top = min(bottom, 0), max(top, 0)
    pad = (0.3 if has_poles else 0.12) * (top - bottom)
    ends = np.array([bottom - pad, top + pad])
    bottom, top = np.exp(ends.clip(-300, 300)) if is_log[1] else ends
    return bottom, top


def _bends(exhibit: Exhibit, points: Sequence[Array], every_end: bool) -> Viewport:
    """Choose the box for a curve, the asymptotes that guide its ends, and points that must be seen."""
    track, guides, n = exhibit.track, _guides(exhibit), len(exhibit.track.shown)
    outline, units = track.outline, np.ones(n)
    held = [*points, *track.seen([*outline.isolated, *(p for own in outline.loops for p in own)])]
    if held or outline.landmarks:
        landmarks = track.seen(outline.landmarks)
        meetings = crossings([guide.rough() for guide in guides])
        # An extremum far out on a flat end would shrink the rest to a dot, so it needs a mark to be held.
        is_remote = remote([*landmarks, *meetings])
        held += [p for p, is_far in zip(landmarks, is_remote, strict=False) if not is_far]
        units = units_for(track.rough(), [*held, *meetings], n)
    is_held = bool(outline.loops) and not any(path.far for path in outline.paths)
    rough = [guide.rough(units) for guide in guides]
    box = around_bends(track.rough(units), rough, n, [p / units for p in held], every_end, is_held)
    return Viewport(box.low * units, box.high * units)


def _rounded(low: float, high: float) -> tuple[Rational, Rational]:
    """Move the ends of a side out to short decimals."""
    if not np.isfinite([low, high]).all():
        raise BadValue("no window for this curve could be chosen in floating point; give box=")
    unit = QQ(10) ** floor(log10(max(high - low, 1e-14 * abs(high), 1e-300)) - 1.3)
    first, last = (QQ(float(end).as_integer_ratio()) / unit for end in (low, high))
    # A side such as 1.4 is not moved for its rounding alone.
    start = (first + QQ(1) / 10**6).floor()
    return start * unit, max((last - QQ(1) / 10**6).ceil(), start + 1) * unit


def _far_box(exhibit: Exhibit) -> list[tuple[Rational, Rational]] | None:
    """Return the box of an algebraic curve that machine numbers cannot frame where it lies."""
    curve = exhibit.whole
    if not isinstance(curve, AlgebraicCurve) or not curve.base.is_real:
        return None
    far, length = placement = placement_for(curve)
    if max(map(abs, far)) <= _REMOTE * length and 1 / _REMOTE < length < _REMOTE:
        return None
    near = _bends(exhibit_of_curve(placement.of(curve), exhibit.track.shown), [], True)
    sides = zip(exhibit.track.shown, map(_rounded, *near), strict=True)
    return [(far[k] + length * low, far[k] + length * high) for k, (low, high) in sides]


def _own_box(
    exhibit: Exhibit, marked: Collection[Kind], points: Sequence[Array]
) -> list[tuple[Rational, Rational]]:
    if far := _far_box(exhibit):
        return far
    selection = exhibit.selection
    every_end = selection is not None and selection.is_complete() and not selection.lines
    every_end = every_end and selection is not None and not selection.survey.findings.without
    return [*map(_rounded, *_bends(exhibit, [*points, *exhibit.estimates(marked)], every_end))]


def _fitted(
    chosen: tuple[Rational, Rational], given: Side, is_log: bool
) -> tuple[Rational, Rational]:
    """Put the user's bounds in place of the chosen ones. A single bound may take the other along."""
    low, high = (own if end is None else end for own, end in zip(chosen, given, strict=True))
    if is_log:
        if high <= 0 or (given[1] is None and high <= low):
            high = (low if low > 0 else QQ(1) / 100) * 10**_DECADES
        if low <= 0 or high <= low:
            high = high if given[1] is not None else QQ(10) ** (RR(high).log10() + 0.5).ceil()
            low = QQ(10) ** (RR(high).log10().floor() - _DECADES - 1)
    elif high <= low:
        size = chosen[1] - chosen[0]
        low, high = (high - size, high) if given[0] is None else (low, low + size)
    return low, high


def _union(sides: Sequence[tuple[Rational, Rational]]) -> tuple[Rational, Rational]:
    return min((s[0] for s in sides), default=QQ(-4)), max((s[1] for s in sides), default=QQ(4))


def as_rational_bound(value: Value) -> Rational | None:
    """Return a side of a box as a fraction, rounded if it is none; ``None`` stands for an infinity."""
    if is_infinite(value):
        return None
    if (value := SR(value)).is_numeric() and value.pyobject() in QQ:
        return QQ(value)
    ball = enclose(value, 128).real()
    if not abs(ball) < RR(2) ** 10**4:
        raise BadValue("a side of the box is too far out for a picture")
    return ball.mid().exact_rational() if abs(ball) > RR(2) ** -(10**4) else QQ(0)


def _with_cut(exhibits: Sequence[Exhibit], given: Sequence[Side]) -> list[Side]:
    """Let the box to which all curves were cut give the bounds that the user left open."""
    boxes = [[e.box[k] for k in e.track.shown] for e in exhibits if e.box]
    if not boxes or (
        len(boxes) < len(exhibits) and not any(e.shape and e.shape.frame for e in exhibits)
    ):
        return list(given)
    sides = []
    for k, own in enumerate(given):
        lows, highs = ([as_rational_bound(box[k][i]) for box in boxes] for i in (0, 1))
        low, high = (
            None if any(end is None for end in ends) else sorted(map(QQ, ends))[i]
            for ends, i in ((lows, 0), (highs, -1))
        )
        sides.append(own if any(end is not None for end in own) else (low, high))
    return sides


def choose_paper(
    exhibits: Sequence[Exhibit],
    given: Sequence[Side],
    is_log: Sequence[bool],
    marked: Collection[Kind] = (),
    points: Sequence[Array] = (),
) -> Paper:
    """Choose the window for some curves, with their points of some kinds, and some other points."""
    given = _with_cut(exhibits, given)
    is_given = [all(end is not None for end in side) for side in given]
    if all(is_given):
        return Paper(
            [_fitted(side, side, own) for side, own in zip(given, is_log, strict=True)], is_log
        )
    with np.errstate(all="ignore"):
        graphs = [e for e in exhibits if e.is_graph]
        boxes = [_own_box(e, marked, points) for e in exhibits if not e.is_graph]
        widths = [box[0] for box in boxes]
        widths += [] if is_given[0] else [_rounded(*_width(e)) for e in graphs]
        sides = [_fitted(_union(widths), given[0], is_log[0])]
        for k in range(1, len(given)):
            own = [box[k] for box in boxes]
            if not is_given[k]:
                span = float(sides[0][0]), float(sides[0][1])
                spans = filter(
                    None, (_height(e, span, is_log) for e in graphs if span[0] < span[1])
                )
                own += [(QQ(a), QQ(b)) if is_log[k] else _rounded(a, b) for a, b in spans]
            sides.append(_fitted(_union(own), given[k], is_log[k]))
    return Paper(sides, is_log)

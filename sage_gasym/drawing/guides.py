"""The asymptotes in a picture. Each is drawn by a curve with rational coefficients that no picture tells from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField

from ..answers.asymptote import GAsymptote
from ..answers.selection import Selection
from ..answers.sequence import AsymptoteSequence
from ..base.aliases import Array, Ball, Number
from ..coefficients.algebraic.embeddings import RATIONAL
from ..coefficients.display import Text
from ..coefficients.gens import ONE
from ..coefficients.symbolic.enclosures import evaluator
from ..curves.rational import RationalCurve
from ..expressions.trees import name_of
from ..univariate.zeros.indices import INDEX
from .paper import Paper
from .tracks import RationalTrack, Track

_LONGEST_LABEL = 56
_DIGITS = 40
_HUGE = 1e300
_MOST_MEMBERS, _MOST_TRIED, _MOST_MISSES = 200, 20000, 40


class Companion(NamedTuple):
    """A curve that goes with the one that is shown, and is dashed."""

    label: Text
    lines: Callable[[Paper], Sequence[Array]]
    tracks: Sequence[RationalTrack] = ()
    """What the window should show of it."""

    def is_straight(self) -> bool:
        """Return whether it consists of lines."""
        return all(track.is_straight for track in self.tracks)

    @staticmethod
    def of(track: Track, label: Text) -> Companion:
        """Return one that has no say in the window."""
        return Companion(label, lambda paper: track.ink(paper).lines)


def _track(parts: Iterable[Sequence[Number]], shown: Sequence[int]) -> RationalTrack | None:
    """Return the polynomial curve with some floating coefficients, unless it lies beyond any window."""
    rows = [[c if abs(c) * _HUGE > 1 else 0 * c for c in part] for part in parts]
    if any(abs(c) > _HUGE for row in rows for c in row):
        return None
    fractions = [(pari.Polrev([c.exact_rational() for c in row]), ONE) for row in rows]
    if all(len(rows[k]) < 2 or not any(rows[k][1:]) for k in shown):
        return None
    names = [f"x{k}" for k in shown]
    return RationalTrack(
        RationalCurve(names, RATIONAL, [fractions[k] for k in shown], "t"), range(len(shown))
    )


def track_of(
    asymptote: GAsymptote, shown: Sequence[int], digits: int = _DIGITS
) -> RationalTrack | None:
    """Return the track of a real asymptote, unless it is seen as a point."""
    parts = asymptote.parametrization(digits=digits)
    return _track(([c.real() for c in p.list()] for p in parts), shown)


def label_of(asymptote: GAsymptote) -> Text:
    """Return the equation, or a brief form of a long one."""
    is_short = len(asymptote._text.plain) <= _LONGEST_LABEL and "?" not in asymptote._text.plain
    return asymptote._text if is_short else asymptote._brief()


def _lines_of(asymptote: GAsymptote, shown: Sequence[int], paper: Paper) -> Sequence[Array]:
    track = track_of(asymptote, shown, max(_DIGITS, paper.bits // 3))
    return track.ink(paper).lines if track else []


def _is_beside(parts: Sequence[Sequence[Ball]], paper: Paper) -> bool:
    """Return whether a coordinate that is constant lies outside the window."""
    constants = (
        (part[0], side) for part, side in zip(parts, paper.box, strict=True) if len(part) == 1
    )
    return any(c < low or c > high for c, (low, high) in constants)


def _members_in(sequence: AsymptoteSequence, shown: Sequence[int], paper: Paper) -> list[Array]:
    """Return the polylines of the members of a sequence that cross a window."""
    field, lines, misses = ComplexBallField(paper.bits), list[Array](), 0
    formulas = [sequence._poles.formula[i] for i in shown]
    terms = [{j: evaluator(c, paper.bits) for j, c in part.items()} for part in formulas]
    for k in islice(sequence._poles.indices.by_size(), _MOST_TRIED):
        index = {name_of(INDEX): field(k)}
        parts = [
            [
                (part[j](index) if j in part else field(0)).real()
                for j in range(max(part, default=0) + 1)
            ]
            for part in terms
        ]
        middles = ([c.mid() for c in part] for part in parts)
        track = None if _is_beside(parts, paper) else _track(middles, range(len(shown)))
        seen = track.ink(paper).lines if track else []
        lines += seen
        misses = 0 if seen else misses + 1
        if len(lines) > _MOST_MEMBERS or (lines and misses > _MOST_MISSES):
            break
    return lines


def companions_of(selection: Selection, shown: Sequence[int]) -> list[Companion]:
    """Return one for each real asymptote, or sequence of them."""

    def tracks(asymptotes: Iterable[GAsymptote]) -> list[RationalTrack]:
        return [track for a in asymptotes if (track := track_of(a, shown))]

    single = selection.apart_from_sequences() if selection.sequences else selection.members
    found = [Companion(label_of(a), partial(_lines_of, a, shown), tracks([a])) for a in single]
    for s in selection.sequences:
        first = tracks(map(s, islice(s.indices(), 4)))
        found.append(Companion(s._text, partial(_members_in, s, shown), first))
    return found


def levels(tracks: Iterable[Track], k: int) -> list[float]:
    """Return the values of a coordinate on those tracks along which it is constant."""
    paths = (path for track in tracks for path in track.outline.paths[:1])
    pairs = ((path.point(0.3), path.point(0.6)) for path in paths)
    return [p[k] for p, q in pairs if p and q and p[k] == q[k]]

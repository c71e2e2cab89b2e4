"""The sentences of a report on the special points of a curve."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ..base.refusals import Undecided
from ..coefficients import display
from ..coefficients.display import Text
from ..expressions.trees import PI, as_rational
from ..real.decomposition import Decomposition
from ..real.kinds import CORNER, CUSP, ISOLATED, JUNCTION, SINGULAR, Kind, Measure, Star
from ..real.loci import Locus, Mark
from ..real.numbers import Real
from ..real.sweep.fields import computed
from .layout import Phrase, listed, series
from .phrases import MOST_LISTED, Phrases, point_text

_HIGHEST_CHEAP_FIELD = 8
CROSSING_NAMES = "node", "tacnode", "triple point"
"""The names of a singular point that are no kinds, but by which it can be asked for all the same."""


def _slopes(star: Star) -> list[Real | None]:
    """Return those of the tangents in rising order, and ``None`` for a vertical one."""
    headings = [arm.heading() for arm in star.arms]
    slopes = sorted({dy if dx > 0 else -dy for dx, dy in headings if dx})
    return [*slopes, *([] if all(dx for dx, _ in headings) else [None])]


def _within_half_turn(angle: Real) -> Real:
    """Return the angle of the same line that lies between 0 and pi, if it is a multiple of pi."""
    turns = as_rational((angle.expression() / PI).expand())
    return angle if turns is None else Real.of((turns - turns.floor()) * PI)


def name_of_singularity(shape: Decomposition, star: Star) -> str:
    """Return what a singular point is called."""
    n = len(star.arms)
    if n == 0:
        return ISOLATED.name + " point"
    if len(shape.names) == 2:
        if star.is_cusp() or star.is_corner():
            return CUSP.name if star.is_cusp() else CORNER.name
        crosses = n > 2 and 2 * len([*star.passes()]) == n
        if (m := shape.multiplicity(star) or (n // 2 if crosses else 0)) > 2:
            return "triple point" if m == 3 else f"point of multiplicity {m}"
        if crosses:
            return "node" if len(_slopes(star)) == 2 else "tacnode"
    return f"junction of {n} arcs" if n > 2 else "singular point"


class PointSentences:
    """It says where the points of each kind are."""

    def __init__(self, shape: Decomposition, phrases: Phrases) -> None:
        self._shape, self._phrases = shape, phrases

    def _parameters(self, mark: Mark) -> Phrase:
        values = () if self._phrases.is_over_abscissa else self._shape.parameters(mark)
        return [" where ", *self._phrases.where(values)] if 0 < len(values) <= MOST_LISTED else []

    def _places(self, locus: Locus, kind: Kind) -> Phrase:
        """List the single points and those that repeat, or count them if they are many."""
        if len(locus.marks) + len(locus.trains) > MOST_LISTED:
            return [
                f"{'infinitely many' if locus.trains else len(locus.marks)} points; see points('{kind.name}')"
            ]
        has_parameters = kind.measure in (None, Measure.SPEED)
        phrases: list[Phrase] = [
            [
                point_text(m.point, self._phrases.taken),
                *(self._parameters(m) if has_parameters else ()),
            ]
            for m in locus.marks
        ]
        trains = self._phrases.with_indices([(self._phrases.train(t), t) for t in locus.trains])
        return listed(
            [*phrases, *trains], ", and " if any(len(p) > 3 for p in phrases) else " and "
        )

    def _segments(self, locus: Locus) -> Phrase:
        if len(locus.segments) > MOST_LISTED:
            return [f"{len(locus.segments)} segments"]
        return listed([*map(self._phrases.segment, locus.segments)])

    def named(self, kind: Kind) -> Iterator[Phrase]:
        """Say where the points of a kind are, after their name."""
        locus, places = self._shape.locus(kind), list[Phrase]()
        if locus.marks or locus.trains:
            places.append(["at ", *self._places(locus, kind)])
        if locus.segments:
            places.append(["along ", *self._segments(locus)])
        is_one = len(locus.marks) == 1 and not locus.segments and not locus.trains
        name = kind.plural if not is_one else "isolated point" if kind is ISOLATED else kind.name
        if places:
            yield [f"{name.capitalize()} ", *listed(places, ", and "), "."]

    def meeting(self, kind: Kind, line: Phrase) -> Iterator[Phrase]:
        """Say where the curve meets an axis, or its asymptotes."""
        locus = self._shape.locus(kind)
        if any(segment.is_line() for segment in locus.segments):
            yield ["It contains ", *line, "."]
            return
        places: list[Phrase] = (
            [["at ", *self._places(locus, kind)]] if locus.marks or locus.trains else []
        )
        places += [["along ", *self._segments(locus)]] if locus.segments else []
        if places:
            yield ["It meets ", *line, " ", *listed(places, ", and "), "."]

    def _tangent(self, star: Star, slope: Real | None) -> Text:
        (x, y), taken = star.point, self._phrases.taken
        if slope is None:
            return display.equation(self._phrases.x, x.text(taken))
        if all(number.is_algebraic() for number in (x, y, slope)):
            intercept = computed(lambda a, b, m: b - m * a, x, y, slope)
        else:
            intercept = Real.of((y.expression() - slope.expression() * x.expression()).expand())
        terms = {j: c.summands(taken) for j, c in ((1, slope), (0, intercept)) if c.sign()}
        return display.equation(self._phrases.y, display.in_variable(terms, self._phrases.names[0]))

    def _singular_point(self, mark: Mark, star: Star) -> Phrase:
        is_plane = len(star.point) == 2
        degrees = (c.root().polynomial.degree() for c in star.point if c.is_algebraic())
        is_cheap = max(degrees, default=1) <= _HIGHEST_CHEAP_FIELD or not star.arms or not is_plane
        name = name_of_singularity(self._shape, star) if is_cheap else "singular point"
        phrase: Phrase = [f"{name.capitalize()} at ", point_text(mark.point, self._phrases.taken)]
        phrase += self._parameters(mark) if is_cheap else []
        with suppress(Undecided):  # A coefficient may seem to be zero, without a proof.
            slopes = _slopes(star) if is_cheap and is_plane else ()
            if tangents := [self._tangent(star, slope) for slope in slopes]:
                phrase.append(", with the tangents " if len(slopes) > 1 else ", with the tangent ")
                phrase += series(tangents)
        return [*phrase, "."]

    def singular_kinds(self) -> Sequence[Kind]:
        """Return the kinds by which the singular points are told."""
        locus = self._shape.locus(SINGULAR)
        has_stars = all(mark.star for mark in locus.marks) and not any(locus[1:])
        return [SINGULAR] if has_stars else [ISOLATED, JUNCTION, CORNER, CUSP]

    def of_kind(self, kind: Kind) -> Iterator[Phrase]:
        """Say where the points of a kind are. A few singular ones get a sentence each."""
        marks = self._shape.locus(kind).marks
        if kind is SINGULAR and len(marks) <= MOST_LISTED:
            yield from (self._singular_point(mark, mark.star) for mark in marks if mark.star)
        else:
            yield from self.named(kind)

    def at_pole(self) -> Iterator[Phrase]:
        """Give the angles at which a polar curve runs into the pole. Their lines are its tangents there."""
        locus = self._shape.at_pole()
        every = (t for mark in locus.marks for t in self._shape.parameters(mark) if t is not None)
        angles = {*map(_within_half_turn, every)}
        places = [self._phrases.where(sorted(angles))] if 0 < len(angles) <= MOST_LISTED else []
        places += self._phrases.with_indices([(self._phrases.train(t), t) for t in locus.trains])
        if places and not locus.searched:
            is_one = len(angles) == 1 and not locus.trains
            yield [f"At the pole it has the tangent{'' if is_one else 's'} ", *listed(places), "."]

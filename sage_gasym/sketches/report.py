"""The printed form of a sketch: what a book asks for under "trace the curve"."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import fill
from typing import TypeAlias

from ..answers.ends import BranchEnd
from ..coefficients import display
from ..coefficients.display import Text
from .algebraic.shape import AlgebraicShape
from .branch_ends import HalfBranch
from .model import Locus, Skeleton
from .reals import Point

Phrase: TypeAlias = list[str | Text]
"""Words, and formulas among them."""

_MOST_LISTED = 8
_WIDTH = 100
_END = r" \end{array}"
_SORTS = {
    "unbounded": ("unbounded", "unbounded", "unbounded"),
    "bounded": ("bounded", "bounded and singular", "bounded and singular"),
    "oval": ("an oval", "oval", "ovals"),
    "isolated point": ("an isolated point", "isolated point", "isolated points"),
}
"""What a component is called when it is the only one, when it is counted once, and more often."""
_NAMES = {
    "maximum": ("Maximum", "Maxima"),
    "minimum": ("Minimum", "Minima"),
    "vertical tangent": ("Vertical tangent", "Vertical tangents"),
    "inflection": ("Inflection", "Inflections"),
}


def point_text(point: Point, names: Sequence[str]) -> Text:
    """Write a point."""
    return display.tuple_of(c.text(names) for c in point)


def counted(n: int, noun: str) -> str:
    """Write a number of things."""
    return f"{n} {noun}" if n == 1 else f"{n} {noun}s"


def listed(items: Sequence[Phrase], last: str = " and ") -> Phrase:
    """Join phrases with commas, and the last with other words."""
    phrase: Phrase = []
    for i, item in enumerate(items):
        if i:
            phrase.append(last if i == len(items) - 1 else ", ")
        phrase += item
    return phrase


def written(phrase: Phrase) -> Text:
    """Write a phrase in one line."""
    parts = [Text(p, display.prose(p)) if isinstance(p, str) else p for p in phrase]
    return display.join(parts, "", " ")


def _wrapped(phrase: Phrase, indent: str) -> str:
    """Break a long line, but not within a formula."""
    glued = (p if isinstance(p, str) else p.plain.replace(" ", "\0") for p in phrase)
    text = fill(
        "".join(glued),
        _WIDTH,
        initial_indent=indent,
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return text.replace("\0", " ")


def laid_out(heading: Phrase, lines: Sequence[Phrase], tables: Sequence[str] = ()) -> Text:
    """Set sentences under a heading. The tables are in LaTeX, and for the typeset form alone."""
    plain = [_wrapped(heading, ""), *(_wrapped(line, "  ") for line in lines)]
    rows = [written(heading).tex, *(rf"\quad {written(line).tex}" for line in lines)]
    rows += [rf"\quad {table}" for table in tables]
    return Text("\n".join(plain), r"\begin{array}{l} " + r" \\ ".join(rows) + _END)


def continued(report: Text, lines: Sequence[Phrase]) -> Text:
    """Add sentences to a report."""
    plain = "".join("\n" + _wrapped(line, "  ") for line in lines)
    tex = "".join(rf" \\ \quad {written(line).tex}" for line in lines)
    return Text(report.plain + plain, report.tex.removesuffix(_END) + tex + _END)


def symmetry_sentences(symmetries: Sequence[str], names: Sequence[str]) -> Iterator[Phrase]:
    """Say which reflections fix a plane curve, if any do."""
    x, y = map(display.power, names)
    minus_x = Text(f"-{x.plain}", f"-{x.tex}")
    phrases: dict[str, Phrase] = {
        "x-axis": ["the ", x, "-axis"],
        "y-axis": ["the ", y, "-axis"],
        "diagonal": ["the line ", display.equation(y, x)],
        "antidiagonal": ["the line ", display.equation(y, minus_x)],
        "origin": ["the origin"],
    }
    if symmetries:
        yield ["Symmetric about ", *listed([phrases[name] for name in symmetries]), "."]


class Report:
    """The sentences on a shape."""

    def __init__(self, shape: AlgebraicShape) -> None:
        self._shape, self._locus, self._names = shape, shape.found, shape.curve.names
        self._is_plane = len(self._names) == 2

    def _sort_of(self, part: Skeleton) -> str:
        if part.ends:
            return "unbounded"
        if not part.arcs:
            return "isolated point"
        singular = self._locus("singular")
        return "bounded" if any(singular.holds(v.point) for v in part.vertices) else "oval"

    def _heading(self) -> Phrase:
        counts = Counter(map(self._sort_of, self._shape.skeleton.components))
        if not counts:
            return ["The curve ", self._shape.title(), " has no real point."]
        n = counts.total()
        start: Phrase = ["The real curve ", self._shape.title(), f" has {counted(n, 'component')}"]
        if len(counts) > 1:
            parts: list[Phrase] = [
                [f"{counts[sort]} {many if counts[sort] > 1 else one}"]
                for sort, (_, one, many) in _SORTS.items()
                if sort in counts
            ]
            return [*start, ": ", *listed(parts), "."]
        alone, _, many = _SORTS[next(iter(counts))]
        if n == 1:
            return [*start, f", which is {alone}."]
        return [*start, f", both {many}." if n == 2 else f", all {many}."]

    def _nesting(self) -> Iterator[Phrase]:
        parts = self._shape.skeleton.components
        depths = [sum(self._shape.surrounds(a, b) for a in parts) for b in parts]
        if inner := sum(depth > 0 for depth in depths):
            start = "1 component lies" if inner == 1 else f"{inner} components lie"
            deep = f", to a depth of {max(depths)}" if max(depths) > 1 else ""
            yield [f"{start} inside another{deep}."]

    def _points(self, points: Sequence[Point], kind: str) -> Phrase:
        if len(points) > _MOST_LISTED:
            return [f"{len(points)} points; see points('{kind}')"]
        return listed([[point_text(point, self._names)] for point in points])

    def _singular_points(self) -> Iterator[Phrase]:
        points = self._locus("singular").points
        if len(points) > _MOST_LISTED:
            yield ["Singular at ", *self._points(points, "singular"), "."]
            return
        for point in points:
            name, tangents = self._shape.singularity(point)
            phrase: Phrase = [f"{name} at ", point_text(point, self._names)]
            if tangents:
                phrase.append(
                    ", with the tangents " if len(tangents) > 1 else ", with the tangent "
                )
            yield [*phrase, *listed([[tangent] for tangent in tangents]), "."]

    def _limit(self, end: BranchEnd) -> Text:
        """Say where an end runs. One coordinate does not tell the ends of a curved asymptote apart."""
        heading, k = HalfBranch(end).heading(), end.branch().coordinate()
        shown = [k] if end.branch().degree() == 1 else [i for i in (0, 1) if heading[i]]
        names = [display.power(self._names[i]) for i in shown]
        limits = [
            Text("+oo", r"+\infty") if heading[i] > 0 else Text("-oo", r"-\infty") for i in shown
        ]
        pair = [part[0] if len(shown) == 1 else display.tuple_of(part) for part in (names, limits)]
        return display.join(pair, " -> ", r" \to ")

    def _approach(self, ends: Sequence[BranchEnd]) -> Phrase:
        """Say how the curve follows one asymptote."""
        if not self._is_plane:
            return [f"{counted(len(ends), 'end')} follow it"]
        words = {"above": "above", "below": "below", "left": "left of", "right": "right of"}
        clauses: dict[Text, str] = {}
        for end in ends:
            if (side := words.get(str(end.side()))) is not None:
                limit = self._limit(end)
                clauses[limit] = side if clauses.get(limit, side) == side else "on both sides of"
        is_part = any(end.side() == "on" for end in ends)
        if not clauses:
            return ["it is a part of the curve"]
        start = "it is a part of the curve, which is also " if is_part else "the curve is "
        if len(clauses) == 2 and len(set(clauses.values())) == 1:
            return [f"{start}{next(iter(clauses.values()))} it at both ends"]
        limits = sorted(clauses, reverse=True)
        return [start, *listed([[f"{clauses[at]} it as ", at] for at in limits], ", and ")]

    def _asymptotes(self) -> Iterator[Phrase]:
        asymptotes = self._shape.asymptotes
        if len(asymptotes) > _MOST_LISTED:
            yield [f"It has {len(asymptotes)} asymptotes; see asymptotes()."]
            return
        ends = asymptotes.ends()
        for asymptote in asymptotes:
            own = [end for end in ends if end.branch().asymptote() == asymptote]
            text = Text(str(asymptote), asymptote._latex_())
            yield ["Asymptote ", text, ": ", *self._approach(own), "."]

    def _on_lines(self, locus: Locus) -> Phrase:
        lines = [
            display.equation(display.power(self._names[k]), value.text(self._names))
            for k, value in locus.lines
        ]
        return listed([[line] for line in lines])

    def _special_points(self) -> Iterator[Phrase]:
        if self._shape.is_cheap("crossing") and (points := self._locus("crossing").points):
            which = "its asymptote" if len(self._shape.asymptotes) == 1 else "its asymptotes"
            yield [f"It meets {which} at ", *self._points(points, "crossing"), "."]
        for name, kind in zip(self._names, ("x-intercept", "y-intercept"), strict=True):
            locus = self._locus(kind)
            axis: Phrase = ["the ", display.power(name), "-axis"]
            if locus.lines:
                yield ["It contains ", *axis, "."]
            elif locus.points:
                yield ["It meets ", *axis, " at ", *self._points(locus.points, kind), "."]
        for kind, (one, many) in _NAMES.items():
            if self._shape.is_cheap(kind) and any(locus := self._locus(kind)):
                name = one if len(locus.points) == 1 and not locus.lines else many
                places: list[Phrase] = []
                if locus.points:
                    places.append(["at ", *self._points(locus.points, kind)])
                if locus.lines:
                    places.append(["along ", *self._on_lines(locus)])
                yield [f"{name} ", *listed(places, ", and "), "."]
        if left_out := [kind for kind in self._shape.kinds if not self._shape.is_cheap(kind)]:
            kinds = listed([[f"'{kind}'"] for kind in left_out])
            yield ["Left out for their cost, but given by points(): ", *kinds, "."]

    def _sentences(self) -> Iterator[Phrase]:
        if self._shape.skeleton.nodes:
            if self._is_plane:
                yield from self._nesting()
                yield from symmetry_sentences(self._shape.symmetries(), self._names)
            yield from self._singular_points()
            yield from self._asymptotes()
            if self._is_plane:
                yield from self._special_points()

    def text(self) -> Text:
        """Return the whole report."""
        remarks: list[Phrase] = [[remark] for remark in self._shape.remarks()]
        return laid_out(self._heading(), [*self._sentences(), *remarks])

"""The printed study of a function or a parametrization, in the order of a calculus book."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from sage.symbolic.ring import SR

from ...answers.collection import SpaceCurveAsymptotes
from ...answers.writing.notes import unresolved_notes
from ...base.refusals import Undecided
from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.symbolic.sealed import opened
from ...curves.rational import RationalCurve
from ...curves.transcendental import PARAMETER, TranscendentalCurve, is_infinite
from ...infinity.conjugacy import distinct
from ..analytic.charts import Chart, Family
from ..analytic.formula import Formula
from ..analytic.lists import OF_ONE_SHEET
from ..analytic.search import as_float
from ..analytic.study import Study
from ..analytic.window import Item
from ..report import Phrase, laid_out, listed, symmetry_sentences
from .asymptotes import Tail, tails_of
from .phrases import MOST_LISTED, Phrases
from .sets import entries, gaps_of, set_phrase
from .table import table_of_variation

_KINDS = {
    "hole": ("Hole", "Holes"),
    "isolated": ("Isolated point", "Isolated points"),
    "endpoint": ("Endpoint", "Endpoints"),
    "junction": ("Junction", "Junctions"),
    "maximum": ("Maximum", "Maxima"),
    "minimum": ("Minimum", "Minima"),
    "corner": ("Corner", "Corners"),
    "cusp": ("Cusp", "Cusps"),
    "horizontal tangent": ("Horizontal tangent", "Horizontal tangents"),
    "vertical tangent": ("Vertical tangent", "Vertical tangents"),
    "inflection": ("Inflection", "Inflections"),
}
_NAMES = {
    "domain": "the domain",
    "range": "the range",
    "symmetries": "the symmetries",
    "period": "the period",
    "ends": "the limits at infinity",
    "limits": "the one-sided limits",
    "poles": "the vertical asymptotes",
    "jumps": "the jumps",
    "x-intercept": "the points on the first axis",
    "y-intercept": "the points on the second axis",
    "crossing": "the points on the asymptotes",
    "dx": "the intervals of variation of the abscissa",
    "dy": "the intervals of variation",
    "bending": "the intervals of convexity",
    **{kind: f"the {many.lower()}" for kind, (_, many) in _KINDS.items()},
}
_OF_A_GRAPH = (
    "domain range symmetries period hole jumps isolated endpoint x-intercept y-intercept ends limits "
    "poles crossing dy maximum minimum corner cusp"
).split() + ["vertical tangent", "bending", "inflection"]
_OF_A_PARAMETRIZATION = (
    "domain period hole isolated endpoint ends limits dx dy corner cusp".split()
    + ["horizontal tangent", "vertical tangent"]
)
_OF_SEVERAL_GRAPHS = (
    "domain symmetries hole isolated endpoint junction corner cusp x-intercept y-intercept ends "
    "limits poles crossing maximum minimum"
).split() + ["vertical tangent", "inflection"]
_MOST_NAMED = 6
_SYMMETRIES = {"y-axis": "even", "origin": "odd", "diagonal": "its own inverse"}
_SIDES = {"above": "above", "below": "below", "left": "left of", "right": "right of", "on": "on"}


def name_of_chart(name: str) -> str:
    """Return what the items of a chart are called."""
    return _NAMES["domain" if name == "excluded" else name]


def _printed(study: Study) -> list[str]:
    if study.is_over_abscissa:
        return _OF_A_GRAPH if study.is_one_sheet else _OF_SEVERAL_GRAPHS
    if study.is_one_sheet:
        return _OF_A_PARAMETRIZATION
    return [name for name in _OF_A_PARAMETRIZATION if name not in ("period", *OF_ONE_SHEET)]


def charts_told(study: Study) -> list[str]:
    """Return the names of the charts on which the report rests."""
    return [*_printed(study), "excluded"]


def _in_words(names: Sequence[str]) -> str:
    shown = [*map(name_of_chart, names)]
    if len(shown) > _MOST_NAMED:
        shown[_MOST_NAMED - 1 :] = [f"{len(shown) - _MOST_NAMED + 1} other lists"]
    return "".join(map(str, listed([[words] for words in shown])))


def unresolved_in(study: Study) -> list[str]:
    """Say which charts are not known in full, and why."""
    groups: dict[str, list[str]] = {}
    for name in _printed(study):
        chart = study.chart(name)
        if chart.failure or (chart.searched and not chart.has_more):
            reason = chart.failure or "there may be more beyond the range that was searched"
            groups.setdefault(reason, []).append(name)
    return [f"{_in_words(names)}: {reason}" for reason, names in groups.items()]


def variation_sentences(study: Study, phrases: Phrases) -> Iterator[Phrase]:
    """Say where each coordinate of a parametrization rises and falls."""
    for name in "dx", "dy":
        if (chart := study.chart(name)).is_finite:
            yield from _variation(phrases, name, chart)


def _variation(phrases: Phrases, name: str, chart: Chart) -> Iterator[Phrase]:
    if not entries(chart):
        return
    if phrases.is_graph:
        words = "increasing", "decreasing", "constant"
        yield _capitalized([*phrases.signs(chart, words, "variation()"), "."])
    elif (letter := phrases.x if name == "dx" else phrases.y) != phrases.t:
        clauses = phrases.signs(chart, ("increases", "decreases", "is constant"), "variation()")
        yield ["With ", phrases.t, ", ", letter, " ", *clauses, "."]


def _capitalized(phrase: Phrase) -> Phrase:
    first = str(phrase[0])
    return [first[0].upper() + first[1:], *phrase[1:]]


class StudyReport:
    """The sentences on a studied curve."""

    def __init__(
        self, study: Study, curve: RationalCurve | TranscendentalCurve, answer: SpaceCurveAsymptotes
    ) -> None:
        self._study, self._curve, self._answer = study, curve, answer
        self._phrases = Phrases(curve.names, study.parameter, study.is_over_abscissa)

    def _sheet(self, sheet: Formula) -> Text:
        letter = {PARAMETER: SR.symbol(self._study.parameter)}
        formulas = [display.formula(opened(f).subs(letter)) for f in sheet.moving]
        if self._study.is_over_abscissa:
            return display.equation(self._phrases.y, formulas[0])
        return display.tuple_of(formulas)

    def _heading(self) -> Phrase:
        phrases, typed = self._phrases, self._curve.typed
        sheets = map(self._sheet, self._study.sheets)
        text = typed.text if typed else display.join(sheets, " or ", r" \text{ or } ")
        if not self._study.is_graph:
            is_named = re.search(r"(?<![<>!])=", text.plain) or text.plain.startswith("(")
            heading: Phrase = ["The curve ", text if is_named else display.bracketed(text)]
            is_solved = self._study.parameter in (self._curve.names[1], "r")
            return [*heading, ", with ", phrases.t, " as its parameter"] if is_solved else heading
        is_whole = re.search(r"(?<![<>!])=|^a function", text.plain.split(", ")[0])
        return ["The graph of ", text if is_whole else display.equation(phrases.y, text)]

    def _domain(self, chart: Chart) -> Iterator[Phrase]:
        gaps = self._study.chart("excluded")
        if len(entries(chart)) > 2 * MOST_LISTED:
            yield ["Domain: many intervals; see domain()."]
        else:
            yield [
                "Domain: ",
                *set_phrase(chart, gaps, self._study.parameter, self._phrases.taken),
                ".",
            ]

    def _range(self, chart: Chart) -> Iterator[Phrase]:
        yield [
            "Range: ",
            *set_phrase(chart, gaps_of(chart), self._curve.names[1], self._phrases.taken),
            ".",
        ]

    def _symmetries(self, chart: Chart) -> Iterator[Phrase]:
        names = chart.items[0].facts
        if not self._study.is_one_sheet:
            yield from symmetry_sentences(names, self._curve.names)
        elif words := [_SYMMETRIES[name] for name in names if name in _SYMMETRIES]:
            yield ["The function is ", *listed([[word] for word in words]), "."]

    def _period(self, chart: Chart) -> Iterator[Phrase]:
        for item in chart.items:
            yield ["Its least period is ", self._phrases.number(item.high), "."]

    def _jumps(self, chart: Chart) -> Iterator[Phrase]:
        if entries(chart):
            yield ["It jumps at ", *self._phrases.all_of(chart, self._phrases.jump, "limit()"), "."]

    def _tendencies(self, limits: Sequence[tuple[Item, Family | None]]) -> Iterator[Phrase]:
        """Give some limits. Those of several sheets at one value make one sentence."""
        ways: dict[tuple[str | Text, ...], list[Phrase]] = {}
        for item, family in limits:
            own = ways.setdefault(tuple(self._phrases.approach(item, family)), [])
            if (limit := self._phrases.limit(item)) not in own:
                own.append(limit)
        for way, (first, *others) in ways.items():
            place = [] if self._study.is_one_sheet else [" on one arc" if others else " on an arc"]
            clauses = [[*first, *place], *([*other, " on another"] for other in others)]
            yield ["As ", *way, ", ", *listed(clauses, ", and "), "."]

    def _limits(self, chart: Chart) -> Iterator[Phrase]:
        """The other sentences tell of the finite limits, and of the poles of a graph."""
        own = [
            (item, family)
            for item, family in entries(chart)
            if any(
                c is None or (is_infinite(c) and not self._study.is_over_abscissa)
                for c in item.facts[1:]
            )
        ]
        yield from self._tendencies(own[:MOST_LISTED])
        if len(own) > MOST_LISTED:
            yield [f"It has {len(own) - MOST_LISTED} more such ends."]

    def _ends(self, chart: Chart) -> Iterator[Phrase]:
        if chart.items:
            first, *others = self._tendencies(entries(chart))
            yield [*first, *(part for other in others for part in (" ", *other))]

    def _meets(self, kind: str, chart: Chart) -> Iterator[Phrase]:
        phrases = self._phrases
        lines: dict[str, Phrase] = {
            "x-intercept": ["the ", phrases.x, "-axis"],
            "y-intercept": ["the ", phrases.y, "-axis"],
            "crossing": ["an asymptote"],
        }
        if entries(chart):
            points = phrases.all_of(chart, phrases.point, f"points('{kind}')")
            yield ["It meets ", *lines[kind], " at ", *points, "."]

    def _convexity(self, chart: Chart) -> Iterator[Phrase]:
        # That a constant is straight goes without saying.
        if any(item.facts != (0,) for item, _ in entries(self._study.chart("dy")) + entries(chart)):
            words = "convex", "concave", "straight"
            if clauses := self._phrases.signs(chart, words, "convexity()"):
                yield _capitalized([*clauses, "."])

    def _approach(self, tails: Sequence[Tail]) -> Phrase:
        clauses: list[Phrase] = []
        tails = sorted(tails, key=lambda tail: (as_float(tail.value), tail.side))
        if self._study.is_over_abscissa and not is_infinite(tails[0].value):
            return self._phrases.unbounded({tail.side: tail.height() for tail in tails})
        for end, value, side in tails:
            word = _SIDES.get(str(end.side()))
            verb = f"is {word} it" if word else "approaches it"
            if self._study.is_over_abscissa and end.branch().coordinate() == 1:
                verb = "approaches it in distance, but not in height,"
            clauses.append([f"{verb} as ", *self._phrases.way(value, side)])
        noun = "graph" if self._study.is_graph else "curve"
        is_at_both_ends = self._study.is_over_abscissa and [tail.side for tail in tails] == [-1, 1]
        if is_at_both_ends and clauses[0][0] == clauses[1][0]:
            return [f"the {noun} {str(clauses[0][0]).removesuffix('as ')}at both ends"]
        if self._study.is_one_sheet:
            return [f"the {noun} ", *listed(clauses, ", and ")]
        return listed([["an arc ", *own] for own in dict.fromkeys(map(tuple, clauses))], ", and ")

    def _asymptotes(self) -> Iterator[Phrase]:
        """Give those that no chart of poles does."""
        poles = self._study.chart("poles") if self._study.is_over_abscissa else None
        has_poles = poles is not None and not poles.failure and not poles.searched
        tails = tails_of(self._answer, is_far=has_poles)
        lines = distinct(tail.end.branch().asymptote() for tail in tails)
        for asymptote in lines[:MOST_LISTED]:
            own = [tail for tail in tails if tail.end.branch().asymptote() == asymptote]
            if (
                self._study.is_over_abscissa
                and len(own) == 2
                and isinstance(self._curve, RationalCurve)
            ):
                if own[0].end.side() == "on":
                    continue  # A polynomial is its own asymptote, which no book lists.
            yield ["Asymptote ", asymptote._text, ": ", *self._approach(own), "."]
        if len(lines) > MOST_LISTED:
            yield [f"It has {len(lines) - MOST_LISTED} more asymptotes; see asymptotes()."]
        for sequence in () if has_poles else self._answer.sequences():
            yield ["Asymptotes ", sequence._text(), "."]
        if not has_poles and not self._answer.is_complete():
            yield ["There may be more asymptotes; see asymptotes()."]

    def _writer(self, name: str) -> Callable[[Chart], Iterator[Phrase]]:
        if name in _KINDS:
            return lambda chart: self._phrases.points(chart, name, *_KINDS[name])
        if name in ("dx", "dy"):
            return partial(_variation, self._phrases, name)
        writers: dict[str, Callable[[Chart], Iterator[Phrase]]] = {
            "domain": self._domain,
            "range": self._range,
            "symmetries": self._symmetries,
            "period": self._period,
            "jumps": self._jumps,
            "ends": self._ends,
            "limits": self._limits,
            "poles": self._phrases.poles,
            "bending": self._convexity,
        }
        return writers.get(name) or partial(self._meets, name)

    def _confined(self, names: Sequence[str]) -> Iterator[Phrase]:
        """Give the charts that were searched on a finite range, which is the same for all."""
        charts = {name: self._study.chart(name) for name in names}
        low, high = map(self._phrases.number, charts[names[0]].searched or ())
        span = display.join([low, self._phrases.t, high], " <= ", r" \le ")
        lines = [line for n, c in charts.items() if n != "poles" for line in self._writer(n)(c)]
        for first, *rest in lines:
            start = first[0].lower() + first[1:] if isinstance(first, str) else first
            yield ["For ", span, ": ", start, *rest]
        if endless := [name for name, chart in charts.items() if chart.has_more]:
            words = (
                f"{_in_words(endless)} go on for ever; between= gives those of any finite range."
            )
            yield ["Beyond ", span, ", ", words]

    def _sentences(self) -> Iterator[Phrase]:
        names, domain = _printed(self._study), self._study.chart("domain")
        if domain.is_finite and not domain.items:
            yield ["It has no real point."]
            return
        for name in names:
            chart = self._study.chart(name)
            if (not chart.failure or chart.items) and not chart.searched:
                yield from self._writer(name)(chart)
            if name == "limits":
                yield from self._asymptotes()
        if confined := [name for name in names if self._study.chart(name).searched]:
            yield from self._confined(confined)
        if not self._study.is_over_abscissa:
            yield ["Double points were not sought."]
        notes = [f"Unresolved: {sentence}." for sentence in unresolved_in(self._study)]
        if not self._answer._survey.is_algebraic:
            notes += unresolved_notes(self._answer._survey)
        for note in notes:
            yield [note]

    def text(self) -> Text:
        """Return the whole report. Its typeset form ends with the table of variation."""
        sentences, tables = list(self._sentences()), []
        for k, name in enumerate(("dx", "dy")):
            if name in _printed(self._study):
                with suppress(Undecided):
                    tables.append(table_of_variation(self._study, self._phrases, k))
        return laid_out(self._heading(), sentences, [*filter(None, tables)])

"""
The printed form of a sketch: what a book asks for under "trace the curve", or "study the function".

A report is a heading and some *topics*. Each topic is one list, with what writes its sentences. Whatever keeps
a list from being whole is said once, at the end, for all the lists that it concerns.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import Any, NamedTuple

from ..answers.writing.notes import unresolved_notes
from ..base.refusals import Undecided, Unsupported
from ..coefficients import display
from ..coefficients.display import Text
from ..real import kinds
from ..real.decomposition import Decomposition
from ..real.kinds import Kind
from ..real.loci import Locus
from ..real.skeleton import Skeleton
from ..real.study import properties, questions
from ..real.study.listings import Listing
from ..real.sweep.sources import is_rational
from .asymptote_sentences import asymptote_sentences
from .layout import Phrase, counted, laid_out, listed, series
from .phrases import Phrases
from .point_sentences import PointSentences
from .study_sentences import StudySentences
from .subject import Subject
from .table import tables_of_variation

_MOST_NAMED = 6
_LONGEST_TITLE = 160
_SORTS = {
    "unbounded": ("unbounded", "unbounded", "unbounded"),
    "cut": ("cut off by the box", "cut off by the box", "cut off by the box"),
    "bounded": ("bounded", "bounded", "bounded"),
    "oval": ("an oval", "oval", "ovals"),
    "isolated point": ("an isolated point", "isolated point", "isolated points"),
}
"""What a component is called when it is the only one, when it is counted once, and more often."""
_PARITIES = {"y-axis": "even", "origin": "odd", "diagonal": "its own inverse"}
_SMOOTH_KINDS = kinds.MAXIMUM, kinds.MINIMUM, kinds.VERTICAL


class Topic(NamedTuple):
    """A list that a report gives."""

    words: str
    found: Locus | Listing[Any]
    sentences: Callable[[], Iterator[Phrase]]


def sorts_of(shape: Decomposition) -> list[str]:
    """Return for each component whether it is unbounded, cut off, an isolated point, a smooth oval, or else bounded."""

    def sort_of(part: Skeleton) -> str:
        if part.ends or not part.arcs:
            return "unbounded" if part.ends else "isolated point"
        if any(shape.is_cut_at(vertex.point) for vertex in part.vertices):
            return "cut"
        if not part.is_oval():
            return "bounded"
        singular = {mark.point for mark in shape.locus(kinds.SINGULAR).marks}
        return (
            "oval" if singular.isdisjoint(vertex.point for vertex in part.vertices) else "bounded"
        )

    return [*map(sort_of, shape.skeleton.components)]


def component_phrase(sorts: Sequence[str]) -> Phrase:
    """Count some components by their sorts."""
    counts, start = Counter(sorts), counted(len(sorts), "component")
    if len(counts) > 1:
        named = (
            (counts[sort], one, many) for sort, (_, one, many) in _SORTS.items() if sort in counts
        )
        return [
            f"{start}: ",
            *listed([[f"{n} {many if n > 1 else one}"] for n, one, many in named]),
        ]
    alone, _, many = _SORTS[sorts[0]]
    return [
        f"{start}, which is {alone}"
        if len(sorts) == 1
        else f"{start}, {'both' if len(sorts) == 2 else 'all'} {many}"
    ]


def _outside_brackets(text: str) -> str:
    """Return the first formula of a text, without what it has in brackets."""
    while (shorter := re.sub(r"\([^()]*\)", "", text)) != text:
        text = shorter
    return text.split(",")[0]


def _in_words(topics: Sequence[Topic]) -> str:
    shown = [*dict.fromkeys(topic.words for topic in topics)]
    if len(shown) > _MOST_NAMED:
        shown[_MOST_NAMED - 1 :] = [f"{len(shown) - _MOST_NAMED + 1} other lists"]
    return "".join(map(str, listed([[words] for words in shown])))


class Report:
    """The sentences on a curve."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._shape = subject, subject.shape
        self._is_plane, self._is_function = len(subject.names) == 2, subject.is_function
        self._study = study = subject.told_study
        self._phrases = Phrases(subject.names, subject.running_name)
        self._points = PointSentences(self._shape, self._phrases)
        self._is_over_abscissa = study is not None and study.is_over_abscissa

    def title(self) -> Phrase:
        """Name the curve."""
        statement, names = self._subject.statement, self._subject.names
        if name := self._subject.name():
            return name
        is_traced = any(clause.parameter or clause.is_polar for clause in statement.clauses)
        if not self._is_function and not is_traced and (equation := self._subject.own_equation()):
            return ["The real curve ", equation]
        typed = statement.typed.text
        if len(typed.plain) > _LONGEST_TITLE:
            return ["The graph of a function" if self._is_function else "The curve"]
        if "=" not in _outside_brackets(typed.plain) and not is_traced:
            is_value = self._is_function and not re.search(
                rf"\b{re.escape(names[1])}\b", typed.plain.split(", ")[0]
            )
            return (
                ["The graph of ", display.equation(self._phrases.y, typed)]
                if is_value
                else ["The zero set of ", typed]
            )
        if self._is_function:
            return ["The graph of ", typed]
        is_listed = "=" in typed.plain or typed.plain.startswith("(") or "," not in typed.plain
        phrase: Phrase = ["The curve ", typed if is_listed else display.bracketed(typed)]
        is_disguised = is_traced or not is_rational(statement.clauses[0].formulas)
        equation = self._shape.equation() if is_disguised and len(statement.clauses) == 1 else None
        return [*phrase, ", or ", equation, ","] if equation and not self._subject.box else phrase

    def _heading(self) -> Phrase:
        title = self.title()
        if box := self._shape.frame or self._subject.box:
            sides = (display.join(map(self._phrases.number, side), ", ", ", ") for side in box)
            closed = (Text(f"[{side.plain}]", rf"\left[{side.tex}\right]") for side in sides)
            title += [" in ", display.join(closed, " x ", r" \times ")]
        if self._is_function or not self._shape.has_topology():
            is_solved = self._study is not None and self._study.parameter in (
                self._subject.names[1],
                "r",
            )
            return [*title, ", with ", self._phrases.t, " as its parameter"] if is_solved else title
        if not self._shape.skeleton.nodes:
            return [str(title[0]).replace("real ", ""), *title[1:], " has no real point."]
        return [*title, " has ", *component_phrase(sorts_of(self._shape)), "."]

    def _winding(self) -> Iterator[Phrase]:
        if (found := self._shape.winding()) is not None:
            period, count = found
            span = display.join([Text("0", "0"), self._phrases.t], " <= ", r" \le ")
            span = display.join([span, self._phrases.number(period)], " < ", " < ")
            often = {None: "", 1: " once", 2: " twice"}.get(count, f" {count} times")
            loose = any(any(self._shape.locus(kind)) for kind in (kinds.HOLE, kinds.ENDPOINT))
            is_closed = not loose and not self._shape.asymptotes and self._is_bounded()
            yield [
                "It is closed, and " if is_closed else "The interval ",
                span,
                f" traces it{often}.",
            ]

    def _is_bounded(self) -> bool:
        if self._study is None:
            return not self._shape.skeleton.ends and len(self._shape.skeleton.components) == 1
        gaps = self._study.listing(questions.EXCLUDED), self._study.listing(questions.LIMITS)
        return all(listing.is_finite and not listing.items for listing in gaps)

    def _nesting(self) -> Iterator[Phrase]:
        parts = self._shape.skeleton.components
        depths = [sum(a.surrounds(b) for a in parts) for b in parts]
        if inner := sum(depth > 0 for depth in depths):
            start = "1 component lies" if inner == 1 else f"{inner} components lie"
            yield [
                f"{start} inside another{f', to a depth of {max(depths)}' if max(depths) > 1 else ''}."
            ]

    def _symmetries(self) -> Iterator[Topic]:
        try:
            found = Listing(self._shape.symmetries())
        except Unsupported:
            return
        except Undecided as reason:
            found = Listing(failure=str(reason).partition(": ")[2])
        x, y = self._phrases.x, self._phrases.y
        mirrors: dict[str, Phrase] = {
            "x-axis": ["the ", x, "-axis"],
            "y-axis": ["the ", y, "-axis"],
            "diagonal": ["the line ", display.equation(y, x)],
            "antidiagonal": ["the line ", display.equation(y, Text(f"-{x.plain}", f"-{x.tex}"))],
            "origin": ["the origin"],
        }
        start, phrases = "Symmetric about ", [mirrors[name] for name in found.items]
        if self._is_function:
            start, phrases = (
                "The function is ",
                [[_PARITIES[n]] for n in found.items if n in _PARITIES],
            )
        yield Topic(
            "the symmetries",
            found,
            lambda: iter([[start, *listed(phrases), "."]] if phrases else []),
        )

    def _of_kinds(self, *wanted: Kind) -> Iterator[Topic]:
        lines: dict[Kind, Phrase] = {
            kinds.X_INTERCEPT: ["the ", self._phrases.x, "-axis"],
            kinds.Y_INTERCEPT: ["the ", self._phrases.y, "-axis"],
            kinds.CROSSING: ["an asymptote"],
        }
        for kind in wanted:
            if kind in self._shape.kinds and self._shape.is_cheap(kind):
                write = (
                    partial(self._points.meeting, line=lines[kind])
                    if kind in lines
                    else self._points.of_kind
                )
                yield Topic(
                    self._subject.words_for(kind), self._shape.locus(kind), partial(write, kind)
                )

    def _studied(self, wanted: Any, write: Callable[[Any], Iterator[Phrase]]) -> Topic:
        assert self._study is not None
        is_overall = isinstance(wanted, properties.Property)
        found = self._study.overall(wanted) if is_overall else self._study.listing(wanted)
        return Topic(wanted.words, found, partial(write, found))

    def _plain(self, sentences: Callable[[], Iterator[Phrase]]) -> Topic:
        return Topic("", Locus(), sentences)

    def _topics(self) -> Iterator[Topic]:
        study, is_function = self._study, self._is_function
        told = None if study is None else StudySentences(study, self._phrases)
        # A curve that is swept has no need of its parameter to say where it lies and where it goes.
        is_led = told is not None and (is_function or not self._shape.has_topology())
        yield self._plain(self._winding)
        if told and is_led:
            yield self._studied(questions.DOMAIN, told.domain)
        if told and is_function:
            yield self._studied(properties.RANGE, told.range)
        if self._is_plane:
            if not is_function and self._shape.has_topology():
                yield self._plain(self._nesting)
            yield from self._symmetries()
        if told and is_function:
            yield self._studied(properties.PERIOD, told.period)
        yield from self._of_kinds(kinds.HOLE)
        if told and is_function:
            yield self._studied(questions.JUMPS, told.jumps)
        yield from self._of_kinds(*self._points.singular_kinds(), kinds.ENDPOINT)
        if self._subject.runs_by_angle:
            yield self._plain(self._points.at_pole)
        intercepts = [*self._of_kinds(kinds.X_INTERCEPT, kinds.Y_INTERCEPT)]
        yield from intercepts if is_function else ()
        if told and is_function:
            yield self._plain(told.signs)
        poles = None
        if told and is_led:
            yield self._studied(properties.ENDS, told.ends)
            yield self._studied(questions.LIMITS, told.limits)
            poles = self._studied(questions.POLES, told.poles) if self._is_over_abscissa else None
        has_poles = poles is not None and not poles.found.failure and not poles.found.searched
        answer = self._shape.asymptotes
        yield self._plain(
            partial(asymptote_sentences, answer, self._phrases, is_function, has_poles)
        )
        if poles is not None:
            yield poles if has_poles else poles._replace(sentences=lambda: iter(()))
        yield from self._of_kinds(kinds.CROSSING)
        yield from () if is_function else intercepts
        if told and is_function:
            yield self._plain(told.derivative)
        for k in self._varying if told else ():
            assert told is not None
            yield self._studied(questions.VARIATIONS[k], partial(told.variation, k))
        yield from self._of_kinds(*_SMOOTH_KINDS)
        if told and is_function:
            yield self._studied(questions.CONVEXITY, told.convexity)
        yield from self._of_kinds(kinds.INFLECTION)

    @property
    def _varying(self) -> Sequence[int]:
        """The coordinates whose variation is told."""
        if self._study is None or not self._study.is_one_sheet:
            return ()
        return (1,) if self._is_over_abscissa else (0, 1)

    @cached_property
    def topics(self) -> list[Topic]:
        """All that the report gives."""
        return [] if self._is_empty() else [*self._topics()]

    def _is_empty(self) -> bool:
        if self._shape.has_topology():
            return not self._shape.skeleton.nodes
        if self._study is None:
            return False
        domain = self._study.listing(questions.DOMAIN)
        return domain.is_finite and not domain.items

    def unresolved(self) -> list[str]:
        """Say which lists are not known in full, and why."""
        groups: dict[str, list[Topic]] = {}
        for topic in self.topics:
            if topic.found.failure or (topic.found.searched and not topic.found.has_more):
                reason = (
                    topic.found.failure or "there may be more beyond the range that was searched"
                )
                groups.setdefault(reason, []).append(topic)
        return [f"{_in_words(topics)}: {reason}" for reason, topics in groups.items()]

    def _confined(self, topics: Sequence[Topic]) -> Iterator[Phrase]:
        """Give the lists that were searched on a finite range, which is the same for all."""
        low, high = map(self._phrases.number, topics[0].found.searched or ())
        span = display.join([low, self._phrases.t, high], " <= ", r" \le ")
        for first, *rest in (sentence for topic in topics for sentence in topic.sentences()):
            yield [
                "For ",
                span,
                ": ",
                first[0].lower() + first[1:] if isinstance(first, str) else first,
                *rest,
            ]
        if endless := [topic for topic in topics if topic.found.has_more]:
            yield [
                "Beyond ",
                span,
                f", {_in_words(endless)} go on for ever; between= gives those of any finite range.",
            ]

    def _sentences(self) -> Iterator[Phrase]:
        if not self.topics:
            if self._is_function or not self._shape.has_topology():
                yield ["It has no real point."]
            return
        for _, found, sentences in self.topics:
            is_known = not found.failure or (
                found.marks if isinstance(found, Locus) else found.items
            )
            if is_known and not found.searched:
                yield from sentences()
        if confined := [topic for topic in self.topics if topic.found.searched]:
            yield from self._confined(confined)
        if left_out := [kind for kind in self._shape.kinds if not self._shape.is_cheap(kind)]:
            names = series(f"'{kind.name}'" for kind in left_out)
            yield ["Left out for their cost, but given by points(): ", *names, "."]
        for sentence in self.unresolved():
            yield [f"Unresolved: {sentence}."]
        if self._shape.frame:
            yield [
                "The curve is not proved to be bounded, and the rest of the plane was not examined."
            ]
        if not (survey := self._shape.asymptotes._survey).is_algebraic:
            for note in unresolved_notes(survey):
                yield [note]

    def text(self, remarks: Sequence[Phrase] = (), has_tables: bool = True) -> Text:
        """Return the whole report. Its typeset form may end with the tables of variation."""
        sentences, tables = [*self._sentences(), *remarks], list[str]()
        for k in self._varying if self.topics and has_tables else ():
            with suppress(Undecided):
                assert self._study is not None
                tables += tables_of_variation(self._study, self._phrases, k)
        return laid_out(self._heading(), sentences, tables)

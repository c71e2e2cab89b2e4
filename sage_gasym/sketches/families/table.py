"""The printed form of a family: one row for each case."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ...base.aliases import Expr
from ...base.refusals import Undecided, Unsupported
from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.parametric import relations
from ...curves.letters import in_own_letters
from ...expressions.calculus import replaced
from ...expressions.trees import dense, name_of
from ...real.kinds import HOLE, ISOLATED, SINGULAR, Kind
from ...real.numbers import Real
from ..engines import is_function
from ..layout import Phrase, counted, listed, series
from ..phrases import point_text
from ..point_sentences import name_of_singularity
from ..report import sorts_of
from ..subject import Subject
from .formulas import formulas_of
from .members import ENDLESS, OF_FUNCTIONS, Member
from .motions import moved
from .parting import CaseStretch, Parting

_MOST_NAMED, _LONGEST = 4, 60


def formula_text(formula: Expr, names: Sequence[str]) -> Text:
    """Write a formula in the constants."""
    return (
        display.formula(in_own_letters(formula), names)
        if formula.variables()
        else Real.of(formula).text(names)
    )


def condition_text(stretch: CaseStretch, name: str) -> Text:
    """Write the values of the constants for which a case holds."""
    if stretch.ends is None:
        texts = [
            relations.Relation(in_own_letters(f), signs).text() for f, signs in stretch.relations
        ]
        return (
            display.join(texts, " and ", r" \text{ and } ")
            if texts
            else display.sentence("all values")
        )
    (low, high), a = (
        (end.text([name]) if end else None for end in stretch.ends),
        display.power(name),
    )
    if low and stretch.ends[0] is stretch.ends[1]:
        return display.equation(a, low)
    if not low and not high:
        return display.join([display.sentence("all "), a], "", "")
    return (
        display.join([a, low], " > ", " > ")
        if low and not high
        else display.join(filter(None, [low, a, high]), " < ", " < ")
    )


def _places(parting: Parting, stretch: CaseStretch, kind: Kind) -> list[Text] | None:
    """Write the points of a kind, if they are few and have short formulas."""
    subject, count = stretch.members[0].subject, stretch.members[0].count(kind)
    if subject is not None and isinstance(count, int) and count <= _MOST_NAMED:
        with suppress(Undecided, Unsupported):
            if stretch.ends and stretch.ends[0] is stretch.ends[1] is not None:
                return [
                    point_text(mark.point, subject.names)
                    for mark in subject.shape.locus(kind).marks
                ]
            points = formulas_of(parting, stretch, kind) if count else []
            texts = [
                display.tuple_of(formula_text(c, subject.names) for c in point) for point in points
            ]
            return texts if all(len(text.plain) <= _LONGEST for text in texts) else None
    return None


def _some(count: int | str, name: str, plural: str, places: Sequence[Text] | None) -> Phrase:
    start = f"{'an' if name[0] in 'aeiou' else 'a'} {name}" if count == 1 else f"{count} {plural}"
    return [start, " at ", *series(places)] if places else [start]


def _singular_names(member: Member) -> list[str]:
    assert member.subject is not None
    shape = member.subject.shape
    return [
        name_of_singularity(shape, m.star) if m.star else "singular point"
        for m in shape.locus(SINGULAR).marks
    ]


def _features(parting: Parting, stretch: CaseStretch, subject: Subject) -> Iterator[Phrase]:
    member = stretch.members[0]
    names, places = _singular_names(member), _places(parting, stretch, SINGULAR)
    # Of the singular points only the cusps belong to the shape, so the others may change within a case.
    if any(Counter(_singular_names(other)) != Counter(names) for other in stretch.members[1:]):
        names, places = [name for name in names if name == "cusp"], None
    if member.count(SINGULAR) == ENDLESS:
        yield [f"{ENDLESS} {SINGULAR.plural}"]
        names = []
    for name, count in Counter(names).items():
        own = places and [
            place for place, other in zip(places, names, strict=True) if other == name
        ]
        head, _, tail = name.partition(" of ")
        yield _some(count, name, f"{head}s{' of ' * bool(tail)}{tail}", own)
    is_graph = is_function(parting.statement)
    if is_graph and (poles := member.count(None)):
        yield _some(poles, "pole", "poles", None)
    for kind in OF_FUNCTIONS if is_graph else (HOLE,):
        if number := member.count(kind):
            yield _some(number, kind.name, kind.plural, _places(parting, stretch, kind))


def _asymptotes(parting: Parting, member: Member, subject: Subject) -> Iterator[Phrase]:
    """Give the asymptotes of a curve that its constants only move and scale."""
    sample = {name: value.expression() for name, value in member.values.items()}
    if (
        parting.motions is None
        or subject.shape.frame
        or any(m.is_scaling and not member.values[m.constant].sign() for m in parting.motions)
    ):
        return
    answer, names = subject.shape.asymptotes, subject.names
    if answer.sequences() or not answer.is_complete() or not 0 < len(answer) <= _MOST_NAMED:
        return
    if all(end.side() == "on" for end in answer.ends()):
        return
    maps = {name: moved(parting.motions, sample, k) for k, name in enumerate(names)}
    texts = []
    for left, right in (asymptote.equation().operands() for asymptote in answer):
        back = {
            v: (v - maps[name_of(v)][1]) / maps[name_of(v)][0] for v in (left - right).variables()
        }
        left, right = replaced(left, back), replaced(right, back)
        if len(own := [v for v in back if left.has(v)]) == 1 and left.is_polynomial(own[0]):
            *_, top = coefficients = dense(left, own[0])
            left, right = ((side - coefficients[0]) / top for side in (left, right))
        texts.append(display.equation(*(formula_text(side.expand(), ()) for side in (left, right))))
    yield ["the asymptote" + "s" * (len(texts) > 1) + " ", *series(texts)]


def description(parting: Parting, stretch: CaseStretch) -> Phrase:
    """Say what the shape is in a case."""
    member = stretch.members[0]
    if parting.is_simple(member):
        return ["one singular point, which is a node or isolated"]
    if (subject := member.subject) is None:
        return ["no curve"]
    phrase: Phrase = ["infinitely many arcs"]
    with suppress(Unsupported):
        if not subject.shape.skeleton.nodes:
            return ["no real point"]
        sorts, *others = (Counter(sorts_of(m.subject.shape)) for m in stretch.members if m.subject)
        if any(other != sorts for other in others):
            sorts["bounded"] += sorts.pop("oval", 0)
        if [*sorts] == ["isolated point"]:
            places = _places(parting, stretch, ISOLATED)
            return [
                counted(sorts.total(), "isolated point"),
                *([", ", *series(places)] if places else []),
            ]
        nouns = {"bounded": "bounded component", "unbounded": "unbounded component"}
        phrase = series(
            counted(n, nouns.get(sort, sort))
            for sort, n in sorts.items()
            if sort != "isolated point"
        )
        parts = subject.shape.skeleton.components
        if inner := sum(any(a.surrounds(b) for a in parts) for b in parts if b.arcs):
            phrase.append(f", {inner} inside another")
    features = [*_asymptotes(parting, member, subject)]
    try:
        features[:0] = _features(parting, stretch, subject)
    except Undecided:
        features.append(["special points that are unresolved"])
    return [*phrase, ", with ", *listed(features, ", and ")] if features else phrase

"""The sentences of a report on the asymptotes, and on the side from which the curve approaches each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage.rings.infinity import Infinity

from ..answers.collection import SpaceCurveAsymptotes
from ..answers.ends import BranchEnd, ends
from ..coefficients import display
from ..coefficients.display import Text
from ..infinity.conjugacy import distinct
from ..real.branch_ends import infinities_of
from .layout import Phrase, counted, listed
from .phrases import MOST_LISTED, Phrases, tends

_SIDES = {"above": "above", "below": "below", "left": "left of", "right": "right of"}


def _limit(end: BranchEnd, phrases: Phrases, is_function: bool) -> Text:
    """Say where an end runs. One coordinate does not tell the ends of a curved asymptote apart."""
    signs, branch = infinities_of(end), end.branch()
    shown = [branch.coordinate()] if branch.degree() == 1 else [i for i in (0, 1) if signs[i]]
    shown = [0] if is_function and signs[0] else shown
    names = [(phrases.x, phrases.y)[i] for i in shown]
    limits = [phrases.number(signs[i] * Infinity) for i in shown]
    return tends(
        *(part[0] if len(shown) == 1 else display.tuple_of(part) for part in (names, limits))
    )


def _approach(own: Sequence[BranchEnd], phrases: Phrases, is_function: bool) -> Phrase:
    """Say how the curve follows one asymptote."""
    if len(phrases.names) != 2:
        return [f"{counted(len(own), 'end')} follow it"]
    relations: dict[Text, str] = {}
    for end in (end for end in own if end.side() != "on"):
        relation = f"{_SIDES[side]} it" if (side := end.side()) else "arbitrarily close to it"
        if is_function and end.branch().coordinate() == 1 and infinities_of(end)[0]:
            relation = "ever closer to it in distance, but not in height,"
        limit = _limit(end, phrases, is_function)
        relations[limit] = (
            relation if relations.get(limit, relation) == relation else "on both sides of it"
        )
    noun, along = "graph" if is_function else "curve", [end for end in own if end.side() == "on"]
    clauses: list[Phrase] = []
    if along:
        where: Phrase = [] if len(along) > 1 else [" as ", _limit(along[0], phrases, is_function)]
        clauses.append([f"it is a part of the {noun}", *where])
    start = "which is also " if along else f"the {noun} is "
    if len(relations) == 2 and len({*relations.values()}) == 1:
        clauses.append([f"{start}{next(iter(relations.values()))} at both ends"])
    elif relations:
        parts: list[Phrase] = [
            [f"{relations[at]} as ", at] for at in sorted(relations, reverse=True)
        ]
        clauses.append([start, *listed(parts, ", and ")])
    return listed(clauses, ", ")


def asymptote_sentences(
    answer: SpaceCurveAsymptotes, phrases: Phrases, is_function: bool, has_poles: bool
) -> Iterator[Phrase]:
    """Give each asymptote. If the report ``has_poles`` of its own, the vertical ones are left to those."""
    branches = answer._selection.branches(True, single=True)
    every = [end for b in branches if not has_poles or b._place.growth[0] for end in ends(b)]
    lines = distinct(end.branch().asymptote() for end in every)
    for asymptote in lines[:MOST_LISTED]:
        own = [end for end in every if end.branch().asymptote() == asymptote]
        # A polynomial is its own asymptote, which no book lists.
        if not (is_function and [end.side() for end in own] == ["on", "on"]):
            yield ["Asymptote ", asymptote._text, ": ", *_approach(own, phrases, is_function), "."]
    if len(lines) > MOST_LISTED:
        yield [f"It has {len(lines) - MOST_LISTED} more asymptotes; see asymptotes()."]
    if not has_poles:
        for sequence in answer.sequences():
            yield ["Asymptotes ", sequence._text, "."]
        if not answer._survey.findings.is_settled():
            yield ["There may be more asymptotes; see asymptotes()."]

"""
Reading a curve from a text, which is never run as code.

A dialect is rewritten as plain text, that is cut into tokens, their words are told apart, and the parser
makes a tree of them. Only then does Sage compute, so the tree still shows what was typed.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from sage.symbolic.ring import SR

from ....base.aliases import Expr
from ....base.refusals import BadValue
from ....coefficients import display
from .commas import with_decimal_commas
from .dialects import translate
from .evaluation import TreeEvaluator, cancelled
from .statements import RUNNING_VARIABLE, Sentence
from .tokens import pair_bars, plain_name, tokenize
from .tree import ALWAYS, SyntaxNode, written
from .unions import union
from .words import Words, doubts_on_names


class Reading(NamedTuple):
    """What a text says, and what else must be known to tell which curve it means."""

    sentence: Sentence
    items: list[Expr]
    names: tuple[str, ...]
    """The names that it gave to the values, as in ``f(x) = ...`` or ``(u, v) = ...``."""
    argument: str | None
    letters: list[str]
    """Those of the formulas, though Sage may have cancelled them."""
    real_items: list[Expr]
    """The same formulas with real roots of odd order."""
    parts: list[Expr]
    """The calls and roots that Sage cancelled, whose domains still count."""
    denominators: list[Expr]
    alternatives: list[list[Expr]]
    """The curve lies where all the relations of one of these lists hold."""
    doubts: list[str]
    is_tex: bool

    def written(self, running: str) -> display.Text:
        """Return the text with all its signs and brackets, and with nothing cancelled."""
        items, names, condition, _ = self.sentence
        parts = [*map(written, items)]
        if names and len(names) == len(items) > 1:
            pairs = zip(names, parts, strict=True)
            parts = [display.Text(f"{n} = {p.plain}", f"{n} = {p.tex}") for n, p in pairs]
        elif len(items) > 1 and all(item.kind != "relation" for item in items):
            parts = [display.tuple_of(parts)]
        if condition != ALWAYS:
            parts.append(written(_with_variable(condition, running)))
        return display.join(parts, ", ", r",\; ")


def _with_variable(node: SyntaxNode, running: str) -> SyntaxNode:
    """Name the variable of the intervals that were given without one."""
    if node.text == RUNNING_VARIABLE:
        return node._replace(text=running)
    return node._replace(parts=tuple(_with_variable(part, running) for part in node.parts))


def _letters_of_numbers(sentences: Sequence[Sentence]) -> set[str]:
    """Return those of e, i and I that a text uses as letters."""
    nodes = [n for s in sentences for root in (*s.items, s.condition) for n in root.walk()]
    found = {name for sentence in sentences for name in (*sentence.names, sentence.argument)}
    for node in (node for node in nodes if node.kind == "relation"):
        left, right = node.parts
        if node.text == "=" or not any(right.names()):  # As in I = V/R and e < 1.
            found.add(left.text)
        if not any(left.names()):
            found.add(right.text)
    texts = {node.text for node in nodes}
    exponents = (n.parts[1] for n in nodes if n.kind == "power" and n.parts[0].text == "e")
    is_conic = {"r", "rho"} & {*texts, *found} and {"sin", "cos"} & texts and "x" not in texts
    if (is_conic or {"d", "f"} & texts) and not any(any(u.names()) for u in exponents):
        found |= {"e"} & texts
    return {"e", "i", "I"} & found


def _evaluated(
    sentence: Sentence, named: Collection[str], spelled: Mapping[str, str], *notes: Any
) -> Reading:
    def own(name: str) -> str:
        return spelled.get(name, name)

    def symbol(name: str) -> Expr:
        return SR.symbol(own(name))

    evaluator = TreeEvaluator(named, symbol)
    items = real_items = evaluator.values(sentence.items)
    if evaluator.has_odd_root:
        evaluator = TreeEvaluator(named, symbol, is_real=True)
        real_items = evaluator.values(sentence.items)
    return Reading(
        sentence,
        items,
        tuple(map(own, sentence.names)),
        sentence.argument and own(sentence.argument),
        [*map(own, evaluator.letters)],
        real_items,
        cancelled(evaluator.parts, real_items),
        evaluator.denominators,
        TreeEvaluator(named, symbol, is_real=True).alternatives(sentence.condition),
        *notes,
    )


def parse(text: str, variables: Sequence[str] = ()) -> list[Reading]:
    """Read each curve of a union. The names in ``variables`` are letters, whatever else they mean."""
    doubts: list[str] = []
    spelled = {plain_name(name): name for name in variables}
    plain, whole_words, is_tex = translate(text, spelled, doubts)
    named = {*spelled, *whole_words}
    tokens = Words(tokenize(plain), named, doubts).resolved()
    if not tokens:
        raise BadValue("the text is empty; give a curve such as x*y = 1")
    try:
        sentences = union(with_decimal_commas(pair_bars(tokens, doubts)), named, doubts)
    except RecursionError:
        raise BadValue("the text is nested too deeply for Python; simplify it") from None
    if letters := _letters_of_numbers(sentences) - named:
        return parse(text, [*variables, *letters])
    typed = {name for sentence in sentences for item in sentence.items for name in item.names()}
    doubts += doubts_on_names(typed - named)
    return [_evaluated(sentence, named, spelled, doubts, is_tex) for sentence in sentences]

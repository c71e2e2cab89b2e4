"""
Reading a curve from a text, which is never run as code.

A dialect is rewritten as plain text, that is cut into tokens, their words are told apart, and the parser
makes a tree of them. Only then does Sage compute, so the tree still shows what was typed.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sage.symbolic.ring import SR

from ....base.aliases import Expr
from ....base.refusals import BadValue
from ....coefficients import display
from ....expressions.trees import Same, subexpressions
from .dialects import translate
from .evaluation import Evaluator
from .statements import RUNNING_VARIABLE, Parser, Statement
from .tokens import END, pair_bars, plain_name, tokenize
from .tree import ALWAYS, Node, written
from .words import Words, doubts_on_names


class Reading(NamedTuple):
    """What a text says, and what else must be known to tell which curve it means."""

    statement: Statement
    items: list[Expr]
    names: tuple[str, ...] | None
    """The names that it gave to the values, as in ``f(x) = ...`` or ``(u, v) = ...``."""
    real_items: list[Expr]
    """The same formulas with real roots of odd order."""
    parts: list[Expr]
    """The calls and roots that Sage cancelled, whose domains still count."""
    denominators: list[Expr]
    alternatives: list[list[Expr]]
    """The curve lies where all the relations of one of these lists hold."""
    doubts: list[str]
    is_foreign: bool
    has_bare_e: bool
    unknown_call: str | None
    """A letter that stands as a function does, like the ``f`` of ``y = f(x)``."""

    def written(self, running: str) -> display.Text:
        """Return the text with all its signs and brackets, and with nothing cancelled."""
        items, names, condition = self.statement
        parts = [*map(written, items)]
        if names and len(names) == len(items) > 1:
            pairs = zip(names, parts, strict=True)
            parts = [display.Text(f"{n} = {p.plain}", f"{n} = {p.tex}") for n, p in pairs]
        elif len(items) > 1 and all(item.kind != "relation" for item in items):
            parts = [display.tuple_of(parts)]
        if condition != ALWAYS:
            parts.append(written(_with_variable(condition, running)))
        return display.join(parts, ", ", r",\; ")


def _with_variable(node: Node, running: str) -> Node:
    """Name the variable of the intervals that were given without one."""
    if node.text == RUNNING_VARIABLE:
        return node._replace(text=running)
    return node._replace(parts=tuple(_with_variable(part, running) for part in node.parts))


def parse(text: str, variables: Sequence[str] = (), products: bool = False) -> Reading:
    """Read a text in which the names in ``variables`` are letters, whatever else they mean."""
    doubts: list[str] = []
    spelled = {plain_name(name): name for name in variables}
    plain, whole_words, is_foreign = translate(text, spelled, doubts)
    named = {*spelled, *whole_words}
    tokens = Words(tokenize(plain), named, products or is_foreign, doubts).resolved()
    if not tokens:
        raise BadValue("the text is empty; give a curve such as x*y = 1")
    parser = Parser(pair_bars(tokens, doubts), named, doubts)
    try:
        statement = parser.statement()
    except RecursionError:
        raise BadValue("the text is nested too deeply for Python; simplify it") from None
    doubts += doubts_on_names(parser.letters, text)
    sides = [item.parts[0] for item in statement.items if item.kind == "relation"]
    if "I" not in named and Node("name", text="I") in sides:
        doubts.append("read I as the imaginary unit; for a current, list it in variables=")

    def symbol(name: str) -> Expr:
        return SR.symbol(spelled.get(name, name))

    evaluator = Evaluator(named, symbol)
    items = real_items = evaluator.values(statement.items)
    if evaluator.has_odd_root:
        evaluator = Evaluator(named, symbol, is_real=True)
        real_items = evaluator.values(statement.items)
    shown = {Same(p) for f in real_items for p in subexpressions(f)} if evaluator.parts else set()
    return Reading(
        statement,
        items,
        statement.names and tuple(spelled.get(name, name) for name in statement.names),
        real_items,
        [part for part in evaluator.parts if Same(part) not in shown],
        evaluator.denominators,
        Evaluator(named, symbol, is_real=True).alternatives(statement.condition),
        doubts,
        is_foreign,
        "e" not in named
        and any(a.text == "e" and b.text != "^" for a, b in pairwise([*tokens, END])),
        parser.unknown_call,
    )

"""A formula as it was typed, before Sage cancels anything in it, and how it prints."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage.misc.latex import latex_variable_name

from ....base.refusals import BadValue
from ....coefficients.display import Text, bracketed, join


class SyntaxNode(NamedTuple):
    """
    A part of a text.

    The kinds ``number``, ``name``, ``call`` and ``relation`` have a ``text``: the digits, the name or the
    sign. The others are ``sum``, ``negative``, ``product``, ``divisor``, ``power``, ``list``, ``and``, ``or``
    and ``cases``, whose parts are values and conditions in turn. An empty ``and`` always holds.
    """

    kind: str
    parts: tuple[SyntaxNode, ...] = ()
    text: str = ""

    def walk(self) -> Iterator[SyntaxNode]:
        """Yield it and all its parts."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += node.parts

    def names(self) -> Iterator[str]:
        """Yield the names of all the letters and constants in it."""
        return (node.text for node in self.walk() if node.kind == "name")

    def __str__(self) -> str:
        return written(self).plain


def call(name: str, *arguments: SyntaxNode) -> SyntaxNode:
    """Return the call of a function of ``CALLABLE``."""
    return SyntaxNode("call", arguments, name)


def product(*factors: SyntaxNode) -> SyntaxNode:
    """Return a product, or its only factor."""
    return factors[0] if len(factors) == 1 else SyntaxNode("product", factors)


def relation(left: SyntaxNode, sign: str, right: SyntaxNode) -> SyntaxNode:
    """Return an equation or an inequality."""
    return SyntaxNode("relation", (left, right), sign)


ALWAYS = SyntaxNode("and")
ZERO, ONE = SyntaxNode("number", text="0"), SyntaxNode("number", text="1")
_TEX_SIGNS = {"<=": r"\leq", ">=": r"\geq", "!=": r"\neq"}
_TEX_NAMES = {"pi": r"\pi", "oo": r"\infty"}
_COMPOUND = "sum", "negative", "product", "power"


def _as_printed(node: SyntaxNode) -> SyntaxNode:
    """Sage prints an exponential as a power of e, and so do the answers."""
    is_exp = node.kind == "call" and node.text == "exp"
    return SyntaxNode("power", (SyntaxNode("name", text="e"), *node.parts)) if is_exp else node


def _operand(node: SyntaxNode, loose: tuple[str, ...]) -> Text:
    """Write a part, in brackets if it is of a kind that binds too loosely."""
    return bracketed(written(node)) if _as_printed(node).kind in loose else written(node)


def _sum(terms: tuple[SyntaxNode, ...]) -> Text:
    parts = [_operand(terms[0], ("sum",))]
    for term in terms[1:]:
        text = _operand(term, ("sum",))
        if text.plain.startswith("-"):
            parts.append(Text(f"- {text.plain[1:]}", text.tex))
        else:
            parts.append(Text(f"+ {text.plain}", f"+ {text.tex}"))
    return join(parts, " ", " ")


def _product(factors: tuple[SyntaxNode, ...]) -> Text:
    first = _operand(factors[0], ("sum",))
    plain, tex = first.plain, first.tex
    for position, factor in enumerate(factors[1:], 1):
        if factor.kind == "divisor":
            (below,) = factor.parts
            above = written(factors[0]).tex if position == 1 and factors[0].kind == "sum" else tex
            plain += "/" + _operand(below, ("sum", "negative", "product")).plain
            tex = rf"\frac{{{above}}}{{{written(below).tex}}}"
        else:
            text = _operand(factor, ("sum", "negative", "product"))
            plain, tex = f"{plain}*{text.plain}", rf"{tex} \cdot {text.tex}"
    return Text(plain, tex)


def _call(name: str, arguments: tuple[SyntaxNode, ...]) -> Text:
    inner = join([*map(written, arguments)], ", ", ", ")
    escaped = name.replace("_", r"\_")
    tex = rf"\operatorname{{{escaped}}}\left({inner.tex}\right)"
    return Text(f"{name}({inner.plain})", rf"\sqrt{{{inner.tex}}}" if name == "sqrt" else tex)


def written(node: SyntaxNode) -> Text:
    """Return a formula with all its signs, in a form that reads back as the same."""
    kind, parts, text = _as_printed(node)
    if kind == "number":
        return Text(text, text)
    if kind == "name":
        return Text(text, _TEX_NAMES.get(text) or latex_variable_name(text))
    if kind == "sum":
        return _sum(parts)
    if kind == "product":
        return _product(parts)
    if kind == "negative":
        inner = _operand(parts[0], ("sum", "negative"))
        return Text(f"-{inner.plain}", f"-{inner.tex}")
    if kind == "power":
        base, exponent = (_operand(part, _COMPOUND) for part in parts)
        return Text(f"{base.plain}^{exponent.plain}", f"{{{base.tex}}}^{{{written(parts[1]).tex}}}")
    if kind in ("call", "cases"):
        return _call(text or kind, parts)
    if kind == "relation":
        return join([*map(written, parts)], f" {text} ", f" {_TEX_SIGNS.get(text, text)} ")
    if kind == "list":
        return bracketed(join([*map(written, parts)], ", ", ", "))
    if not parts:
        return Text("otherwise", r"\text{otherwise}")
    return join([_operand(part, ("or",)) for part in parts], f" {kind} ", rf"\text{{ {kind} }}")


def two_readings(taken: object, other: object) -> str:
    """Return the warning for a text that was read in the likelier of two ways."""
    return f"read {taken} where {other} may be meant; write the one that you mean"


def unclear(typed: object, first: object, second: object) -> BadValue:
    """Return the refusal of a text that has two readings, of which neither is likelier."""
    return BadValue(f"{str(typed)[:60]} is ambiguous; write {first} or {second}")

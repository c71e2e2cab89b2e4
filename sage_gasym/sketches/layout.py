"""Sentences with formulas in them, set as plain text and as LaTeX that fits a page."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill
from typing import TypeAlias

from ..coefficients import display
from ..coefficients.display import Text

Phrase: TypeAlias = list[str | Text]
"""Words, and formulas among them."""

_WIDTH = 100
_TYPESET_WIDTH = 66
"""The characters that a line of a page holds, in a mix of words and formulas."""
_TEX_TOKEN = re.compile(r"\\left|\\right|\\begin|\\end|\\.|[{}]| [-+=] |,\\; |.", re.DOTALL)
_DEPTHS = {r"\left": 1, r"\begin": 1, "{": 1, r"\right": -1, r"\end": -1, "}": -1}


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


def series(items: Iterable[str | Text]) -> Phrase:
    """List single words or formulas."""
    return listed([[item] for item in items])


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


def _terms(formula: Text) -> Iterator[tuple[str, float]]:
    """Cut a formula before each sign that stands outside all brackets; yield the parts with their widths."""
    parts, depth = [""], 0
    for token in _TEX_TOKEN.findall(formula.tex):
        depth += _DEPTHS.get(token, 0)
        parts += [""] if depth == 0 and len(token) > 2 and token[0] in " ," else []
        parts[-1] += token
    return ((part, len(formula.plain) * len(part) / len(formula.tex)) for part in parts)


def _typeset_rows(phrase: Phrase, indent: str) -> list[str]:
    """Break a sentence into rows: between words, and within a formula only if that fills a row."""
    pieces: list[tuple[str | Text, float]] = []
    for part in phrase:
        if isinstance(part, str):
            pieces += [(word, len(word)) for word in re.findall(r"\s*\S+|\s+", part)]
        elif len(part.plain) > _TYPESET_WIDTH - 10:
            pieces += [(Text("", tex), width) for tex, width in _terms(part)]
        else:
            pieces.append((part, len(part.plain)))
    rows, room = [list[str | Text]()], float(_TYPESET_WIDTH)
    for piece, width in pieces:
        is_attached = isinstance(piece, str) and not (piece[0] == " " and piece.strip())
        if width > room and rows[-1] and not is_attached:
            rows, room = [*rows, []], _TYPESET_WIDTH - 4
        room -= width
        if isinstance(piece, str) and rows[-1] and isinstance(last := rows[-1][-1], str):
            rows[-1][-1] = last + piece
        else:
            rows[-1].append(piece)
    return [(r"\qquad " if i else indent) + written(row).tex for i, row in enumerate(rows)]


def laid_out(heading: Phrase, lines: Sequence[Phrase], tables: Sequence[str] = ()) -> Text:
    """Set sentences under a heading. The tables are in LaTeX, and for the typeset form alone."""
    plain = [_wrapped(heading, ""), *(_wrapped(line, "  ") for line in lines)]
    rows = [
        *_typeset_rows(heading, ""),
        *(r for line in lines for r in _typeset_rows(line, r"\quad ")),
    ]
    rows += [rf"\quad {table}" for table in tables]
    return Text("\n".join(plain), r"\begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}")

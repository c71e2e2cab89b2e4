"""Decimal commas, which are read inside brackets that cannot hold a list."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..functions import CALLABLE, SPELLINGS
from .tokens import CLOSING, END, OPENING, Token
from .tree import unclear

_OPERATORS = "+", "-", "*", "/", "^", "±"


def _may_be_list(before: Token, last: Sequence[Token], after: Token) -> bool:
    """Look at the last tokens in a pair of brackets, and at those on both sides."""
    if before.kind != "function":
        is_operand = before.ends_operand or after.starts_operand or before.text == "|"
        return not is_operand and before.text not in _OPERATORS and after.text not in _OPERATORS
    if SPELLINGS.get(before.text) == "log":  # A base stands last, as in log(x + 1,2).
        return before.text == "log" and last[-2].text == "," and last[-3].text != "0"
    return before.text not in SPELLINGS or max(CALLABLE[SPELLINGS[before.text]].arguments) > 1


def with_decimal_commas(tokens: Sequence[Token]) -> list[Token]:
    """Join the two sides of each decimal comma. After "in" or "on", brackets hold intervals."""
    result = [END, *tokens, END]
    open_brackets: list[tuple[int, list[int]]] = []
    marks = []
    for k, token in enumerate(result):
        if token.kind == "keyword" and token.text in ("in", "on"):
            break
        if token.text in OPENING or token.kind == "opens":
            open_brackets.append((k, []))
        elif open_brackets and (token.text in CLOSING or token.kind == "closes"):
            start, commas = open_brackets.pop()
            stop = k
            while result[start - 1].text in OPENING and result[stop + 1].text in CLOSING:
                start, stop = start - 1, stop + 1  # Brackets may be doubled, as TeX's are.
            around = result[start - 1], result[k - 3 : k], result[stop + 1]
            if commas and (token.kind == "closes" or not _may_be_list(*around)):
                marks += commas
        elif open_brackets and token.text == "," and not (token.spaced or result[k + 1].spaced):
            if result[k - 1].text.isdigit() and result[k + 1].text.isdigit():
                open_brackets[-1][1].append(k)
    for k in sorted(marks, reverse=True):
        whole, rest = result[k - 1].text, result[k + 1].text
        if re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}|.*[.].*", f"{whole},{rest}"):
            raise unclear(f"{whole},{rest}", "a decimal point", "no comma between the thousands")
        result[k - 1 : k + 2] = [result[k - 1]._replace(text=f"{whole}.{rest}")]
    return result[1:-1]

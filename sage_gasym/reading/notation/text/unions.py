"""The curves of a text that joins several by "or", or by a double sign."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import accumulate, pairwise

from ....base.refusals import BadValue
from .statements import Parser, Sentence, marks_condition
from .tokens import CLOSING, OPENING, Token
from .tree import ALWAYS


def _outside(tokens: Sequence[Token], *texts: str) -> list[int]:
    """Return the positions of some signs or keywords that stand outside all brackets."""
    depths = accumulate((t.text in OPENING) - (t.text in CLOSING) for t in tokens)
    pairs = enumerate(zip(tokens, depths, strict=True))
    return [k for k, (t, depth) in pairs if depth <= 0 and t.text in texts and t.kind != "name"]


def _unwrapped(tokens: Sequence[Token]) -> Sequence[Token]:
    """Drop the brackets around an equation with its conditions."""
    is_whole = tokens and tokens[0].text == "(" and _outside(tokens, ")")[:1] == [len(tokens) - 1]
    return tokens[1:-1] if is_whole and _outside(tokens[1:-1], "=") else tokens


def _parts_curves(behind: Sequence[Token], ahead: Sequence[Token]) -> bool:
    """Return whether an "or" between these tokens parts two curves, and not two conditions."""
    ahead = _unwrapped(ahead[: min(_outside(ahead, "or"), default=len(ahead))])
    first = ahead[: min(_outside(ahead, ",", "and", "if", "on"), default=len(ahead))]
    texts = [token.text for token in first]
    if not _outside(first, "="):
        is_point = texts[:1] == ["Eq"] and any(map(marks_condition, behind))
        return not (is_point or any(map(marks_condition, first)))
    last = behind[max(_outside(behind, ",", "if"), default=0) :]
    is_point = texts[1:2] == ["="] and not {*"xyzt"} & {*texts[2:]}  # As in "x < 0 or x = 1".
    is_bounded = any(map(marks_condition, last)) and any(t.text == texts[0] for t in last)
    return not (is_point and is_bounded and _unwrapped(behind) is behind)


def union(tokens: Sequence[Token], named: Collection[str], doubts: list[str]) -> list[Sentence]:
    """Read each curve. Conditions that follow only the last, after a comma, hold for all."""
    cuts = [-1]
    for k in _outside(tokens, "or"):
        cuts += [k] if _parts_curves(tokens[cuts[-1] + 1 : k], tokens[k + 1 :]) else []
    sentences: list[Sentence] = []
    for start, stop in pairwise([*cuts, len(tokens)]):
        own = _unwrapped(tokens[start + 1 : stop]) if cuts[1:] else tokens
        parser, others = Parser(own, named, doubts), sentences
        sentences = [*others, parser.sentence()]
        if parser.double_signs.count("±") > 1 and "∓" not in parser.double_signs:
            raise BadValue("it is unclear whether the signs ± go together; join the curves by 'or'")
        if parser.double_signs:
            parser = Parser(own, named, doubts)
            parser.upper_sign = False
            sentences.append(parser.sentence())
    is_shared = _outside(tokens[cuts[-1] + 1 :], ",", "if", "on") and sentences[-1].items
    if is_shared and all(sentence.condition == ALWAYS for sentence in others):
        return [
            sentence._replace(condition=sentences[-1].condition) for sentence in others
        ] + sentences[len(others) :]
    return sentences

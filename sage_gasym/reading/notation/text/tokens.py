"""Splitting a typed or pasted text into numbers, words and signs."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ....base.limits import check_limit
from ....base.refusals import BadValue

GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau "
    "upsilon phi chi psi omega"
).split()
OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")
INEQUALITIES = "<", "<=", ">", ">=", "!="
UNSEEN = "\ue000"
"""It stands before a bracket that the author did not see, since it is that of a TeX fraction or root."""

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),
        **dict.fromkeys("\u00b7\u00d7\u22c5\u2217\u2219\u2022", "*"),
        **dict.fromkeys("\u00f7\u2044\u2215\u141f", "/"),
        **dict.fromkeys("\ufeff\u200b\u200c\u200d\u2060\u2061\u2062\u00ad", ""),
        **{
            letter: f" {name} "
            for letter, name in zip("αβγδεζηθικλμνξρστυφχψω", GREEK, strict=True)
        },
        # These Cyrillic letters look like the Latin ones.
        **dict(zip("аеорсухАВЕКМНОРСТХ", "aeopcyxABEKMHOPCTX", strict=True)),
        **{"π": " pi ", "√": " sqrt ", "∛": " cbrt ", "Γ": " gamma ", "∞": " oo ", "\r": "\n"},
        **{"⌊": " floor(", "⌋": ")", "⌈": " ceil(", "⌉": ")", "∣": "|"},
        **{"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "↦": "->", "→": "->"},
    }
)
_RAISED = "[⁺⁻⁽⁾⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟᶿᵠ]+"
# These are applied in turn, before Unicode's own normal form would lower the superscripts.
_REWRITTEN = [
    (f"{_RAISED}(?:[/\u141f]{_RAISED})*", r"^(\g<0>)"),
    ("(?<![0-9])([0-9]+)([¼-¾⅐-⅞])", r"(\1+\2)"),
    ("[¼-¾⅐-⅞]", r"(\g<0>)"),
    (r"\b(arc|Arc|arg|Arg) +(?=(sin|sen|co[st]|tan|c?tg|sec|csc|[sct]h))", r"\1"),
    # The base of a logarithm: log₂x, log_0.5(x), log2(x), log_a(x), and Maple's log[2](x).
    ("(?<=[Ll]og)([₀-₉ₐₑₖₙ]+)", r" _(\1)"),
    (r"(?<=[Ll]og)(?:_([0-9]*\.[0-9]+|[A-Za-z])|_?([2-9]|[1-9][0-9]{1,5}))(?=[\s(])", r" _(\1\2)"),
    (r"(?<=log)\[([^][]+)\](?=\()", r" _(\1)"),
    (r"(?<=[Ll]og)_(?=\()", " _"),
    (r"\+/-|(?<==) *\+-", "±"),
    # A full stop before an operator is MATLAB's, and one after a letter is no decimal point.
    (r"\.(?=[*/^])", ""),
    (r"(?<=[A-Za-z)])\.(?=[0-9])", "*"),
    # No program prints a power of ten in this way.
    (r"(?<![\w.])([2-9]|[1-9][0-9]+)e(\+[1-9]|-1)(?![0-9])", r"\1 e\2"),
]
_INTERVAL = r"[][(][^][();]*;[^][();]*[][)]"
_SHARED = (
    r"(?<=[,\n]) *([a-df-su-w](?: *, *[a-df-su-w])+) *(([<>]=?|!=) *0|∈ *R[-+*^()]*) *(?=$|[,\n])"
)
"""One condition for several constants, as in ``a, b > 0``."""
_SAME_SIGN = {
    **{"**": "^", "==": "=", ":=": "=", ";": ",", ".": "*", "<>": "!=", "|-->": "->", "|->": "->"},
}
_KEYWORD_SIGNS = {"&": "and", "&&": "and", "∧": "and", "∨": "or", "∈": "in"}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z][A-Za-z0-9_]*)"
    r"|(?P<keyword>&&?|[∧∨∈])"
    r"|(?P<sign>\*\*|\|--?>|->|<>|[=<>!:]=|[-+*/^=,;:._|()\[\]{}<>!±∓∪∖])"
    rf"|(?P<unseen>{UNSEEN}\()"
    r"|(?P<line>\n\s*)"
    r"|(?P<space>[^\S\n]+)"
    r"|(?P<other>.)"
)


class Token(NamedTuple):
    """
    A piece of a text, and whether a blank stood before it.

    Its kind is ``number``, ``name``, ``function``, ``keyword`` or ``sign``; that of a bracket may be
    ``unseen``, and that of a bar is ``opens`` or ``closes``.
    """

    kind: str
    text: str
    spaced: bool = False

    @property
    def starts_operand(self) -> bool:
        return self.kind in ("number", "name", "function", "opens") or self.text in OPENING

    @property
    def ends_operand(self) -> bool:
        return self.kind in ("number", "name", "closes") or self.text in (*CLOSING, "!")


END = Token("end", "the end", True)


def plain_name(name: str) -> str:
    """Spell a name as a text's tokens do."""
    return unicodedata.normalize("NFKC", name).translate(_SIGNS).strip()


def _normalize(text: str) -> str:
    for pattern, replacement in _REWRITTEN:
        text = re.sub(pattern, replacement, text)
    # Where a semicolon parts the ends of an interval, a comma is a decimal mark.
    text = re.sub(_INTERVAL, lambda m: re.sub("(?<=[0-9]),(?=[0-9])", ".", m[0]), text)
    text = plain_name(text).rstrip(". \n")
    return re.sub(_SHARED, lambda m: ", ".join(f"{a} {m[2]}" for a in m[1].split(",")), text)


def _resolve_lines(tokens: Sequence[Token]) -> list[Token]:
    """Make each line end a comma, or nothing where a long formula goes on."""
    result: list[Token] = []
    has_equation = any(token.text == "=" for token in tokens)
    line_has_equation = False
    for i, token in enumerate(tokens):
        if token.kind != "line":
            line_has_equation = token.text == "=" or (line_has_equation and token.text != ",")
            result.append(token)
            continue
        before, after = tokens[i - 1].text, tokens[i + 1].text
        if before in "+-*/^=,([{" or after in "+*/^=,)]}":
            continue
        if after == "-":
            if not has_equation:
                raise BadValue(
                    "a line that starts with '-' may go on from the last or be a new formula; "
                    "join the lines, or end the first with a comma"
                )
            ends = (t for t in tokens[i + 1 :] if t.kind == "line" or t.text in ("=", "<", "<="))
            if not line_has_equation or next(ends, END).kind != "sign":
                continue
        line_has_equation = False
        result.append(Token("sign", ",", True))
    return result


def tokenize(text: str) -> list[Token]:
    """Return the tokens of a text, with its words still whole and its bars not yet paired."""
    tokens: list[Token] = []
    spaced, depth = False, 0
    for match in _TOKEN.finditer(_normalize(text)):
        kind, piece = match.lastgroup or "", match[0].removeprefix(UNSEEN)
        if kind == "other":
            raise BadValue(
                f"cannot read the character {match[0]!r}: write a formula such as x^2 - y^2 = 1"
            )
        if piece in OPENING:
            check_limit("nesting", depth := depth + 1, "the depth of brackets")
        elif piece in CLOSING:
            depth -= 1
        if kind != "space":
            piece = _SAME_SIGN.get(piece) or _KEYWORD_SIGNS.get(piece, piece)
            tokens.append(Token(kind, piece, spaced))
        spaced = kind in ("space", "line")
    return _resolve_lines(tokens)


def _pairing(
    tokens: Sequence[Token], bars: Sequence[int], signs_open: bool
) -> tuple[bool, ...] | None:
    """
    Say of each bar whether it opens, closing as early as possible.

    Unless ``signs_open``, a bar between an operand and a sign must close.
    """
    # For each depth, and whether the last bar opened, this holds the first way to get there.
    ways: dict[tuple[int, bool], tuple[bool, ...]] = {(0, True): ()}
    for position in bars:
        before = tokens[position - 1] if position else END
        after = tokens[position + 1] if position + 1 < len(tokens) else END
        longer: dict[tuple[int, bool], tuple[bool, ...]] = {}
        for (depth, has_opened), way in ways.items():
            follows_operand = not has_opened if before.text == "|" else before.ends_operand
            if follows_operand and depth:
                longer.setdefault((depth - 1, False), (*way, False))
            may_take_sign = after.text in ("+", "-") and (signs_open or not follows_operand)
            if depth < 8 and (after.starts_operand or after.text == "|" or may_take_sign):
                longer.setdefault((depth + 1, True), (*way, True))
        ways = longer
    return ways.get((0, False))


def pair_bars(tokens: Sequence[Token], doubts: list[str]) -> list[Token]:
    """Tell the bars that open an absolute value from those that close one."""
    groups: dict[int, list[int]] = defaultdict(list)
    enclosing, conditions, closed, result = [-1], set(), -1, list(tokens)
    for position, token in enumerate(tokens):
        before = tokens[position - 1] if position else END
        if token.text in OPENING:
            enclosing.append(position)
            conditions |= {position} if before.text in ("Eq", "Ne") else set()
        elif token.text in CLOSING and len(enclosing) > 1:
            closed = enclosing.pop()
        elif token.text == "|" and before.text == ")" and closed in conditions:
            result[position] = Token("keyword", "or")  # As in SymPy's (x < 0) | (x > 1).
        elif token.text == "|":
            groups[enclosing[-1]].append(position)
        is_logical = result[position].kind == "keyword" or token.text in INEQUALITIES
        if is_logical and enclosing[-1] >= 0 and tokens[enclosing[-1] - 1].kind != "function":
            conditions.add(enclosing[-1])
    for bars in groups.values():
        taken, other = _pairing(tokens, bars, True), _pairing(tokens, bars, False)
        if taken is None:
            raise BadValue("the bars | do not pair up; write abs(...) for an absolute value")
        if other not in (None, taken):
            doubts.append(
                "read the bars as nested, though they may stand side by side; write abs(...)"
            )
        for position, opens in zip(bars, other or taken, strict=True):
            result[position] = tokens[position]._replace(kind="opens" if opens else "closes")
    return result

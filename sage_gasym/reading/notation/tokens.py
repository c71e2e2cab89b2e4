"""Splitting a typed or pasted text into numbers, names and signs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...base.limits import check_limit
from ...base.refusals import BadValue

GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau "
    "upsilon phi chi psi omega"
).split()
_LETTERS = set("xyzst")
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"),
        **dict.fromkeys("\u00b7\u00d7\u22c5\u2217\u2219\u2022", "*"),
        **dict.fromkeys("\u00f7\u2044\u2215", "/"),
        **dict.fromkeys("\ufeff\u200b\u200c\u200d\u2060\u2061\u2062\u00ad", ""),
        **{
            letter: f" {name} "
            for letter, name in zip("αβγδεζηθικλμνξρστυφχψω", GREEK, strict=True)
        },
        **{"π": " pi ", "√": " sqrt ", "∛": " cbrt ", "Γ": " gamma ", "\r": "\n"},
        **{"≤": "<=", "≥": ">=", "≠": "!=", "⌊": " floor(", "⌋": ")", "⌈": " ceil(", "⌉": ")"},
    }
)
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_FRACTIONS = re.compile("([0-9]*)([¼-¾⅐-⅞])")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z][A-Za-z0-9_]*)"
    r"|(?P<sign>\*\*|[=<>!]=|[-+*/^=,;|()\[\]{}<>!])"
    r"|(?P<line>\n\s*)"
    r"|(?P<space>[^\S\n]+)"
    r"|(?P<other>.)"
)


class Token(NamedTuple):
    """A number, name or sign, and whether a blank stood before it."""

    kind: str
    text: str
    spaced: bool


def plain_name(name: str) -> str:
    """Spell out a Greek letter."""
    return name.translate(_SIGNS).strip()


def _normalize(text: str) -> str:
    text = _SUPERSCRIPTS.sub(lambda m: f"^({m[0]})", text)
    text = _FRACTIONS.sub(lambda m: f"({m[1] or 0}+{m[2]})", text)
    return unicodedata.normalize("NFKC", text).translate(_SIGNS).strip()


def _split(name: str, known: Collection[str], letters: Collection[str]) -> list[str]:
    """Read ``xy`` or ``sinx`` as several names, if it is made of known ones."""
    if name in known or name in GREEK:
        return [name]
    parts, start = [], 0
    while start < len(name):
        prefixes = (name[start:stop] for stop in range(min(start + 12, len(name)), start, -1))
        part = next((p for p in prefixes if p in known or p in letters), None)
        if part is None:
            return [name]
        parts.append(part)
        start += len(part)
    return parts


def check_name(name: str, words: Collection[str], has_axis: bool) -> None:
    """
    Refuse a name that is more likely a formula, such as ``sin2x``, ``x2y`` or the ``ax`` of ``4ax``.

    The ``words`` are those of functions and constants; ``has_axis`` says that x, y or z stands alone.
    """
    plain = re.sub("[0-9_]", "", name.lower())
    if plain != name and (plain in words or len(_split(plain, words, _LETTERS)) > 1):
        advice = "write a formula with all its signs and in lower case, as in sin(2*x^2)"
    elif has_axis and re.fullmatch("[A-Za-z][xyz][0-9]*", name):
        advice = "write * between the letters of a product"
    else:
        return
    raise BadValue(
        f"{name[:40]!r} may be a formula or a name; {advice}, or list the name in variables="
    )


def _resolve_lines(tokens: Sequence[Token]) -> list[Token]:
    """Make each line end a comma, or nothing where a long formula goes on."""
    result: list[Token] = []
    equations = sum(token.text == "=" for token in tokens)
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
            rest = next((t.text for t in tokens[i + 1 :] if t.kind == "line" or t.text == "="), "")
            if equations and not (line_has_equation and rest == "="):
                continue
            if not equations:
                raise BadValue(
                    "a line that starts with '-' may go on from the last or be a new formula; "
                    "join the lines, or end the first with a comma"
                )
        line_has_equation = False
        result.append(Token("sign", ",", True))
    return result


def _as_product(
    name: str, known: Collection[str], letters: Collection[str], is_called: bool
) -> list[str]:
    """Read ``3axy``, ``a1x`` or ``btan`` as a book does, but leave words such as ``rate`` whole."""
    words = sorted(
        (w for w in (*known, *GREEK) if len(w) > 1 and w.islower()), key=len, reverse=True
    )
    parts = re.findall("|".join([*map(re.escape, words), "[A-Za-z](?:_?[0-9]+)?", "."]), name)
    singles = [p for p in parts if p not in known and p not in GREEK]
    if (
        name in known
        or "_" in parts
        or any(p.isdigit() for p in parts)
        or len(set(parts)) < len(parts)
    ):
        return [name]
    if any(re.match("[xyz]_?[0-9]", p) for p in parts[:-1]) or "i" in parts:
        return [name]
    if len(singles) == len(parts) or "e" in parts:
        if "e" in parts[1:-1] or ("e" in parts and len(parts) > 2 and not {*parts} & {*"xyz"}):
            return [name]
        usual = {*"abcdkmnpqxyz", *letters} - {*"st"}
        if is_called and not all(p[0] in usual for p in parts):
            return [name]
        return (
            parts
            if len(parts) <= 2
            or all(p[0] in {*usual, *"st"} for p in singles)
            or (len(parts) <= 4 and parts[-1] in "xyzt")
            else [name]
        )
    # A function may have a factor before it, and only a coordinate after it.
    position = next(i for i, p in enumerate(parts) if p in known or p in GREEK)
    is_letter = parts[position] in (*GREEK, "pi") or len(parts[position]) == 1
    rest = parts[position + 1 :]
    fits = is_letter or (
        not (rest and is_called) and all(p in (*"xyzt", "theta", "pi") for p in rest[-1:])
    )
    return parts if fits and position <= 2 else [name]


def tokenize(text: str, known: Collection[str], products: bool = False) -> list[Token]:
    """Return the tokens of a text. The names in ``known`` are never split; others, if ``products``."""
    tokens: list[Token] = []
    spaced, depth = False, 0
    for match in _TOKEN.finditer(_normalize(text)):
        group, word = match.lastgroup or "", match[0]
        if group == "other":
            raise BadValue(
                f"cannot read the character {word!r}: write a formula such as x^2 - y^2 = 1"
            )
        if group == "sign":
            depth += (word in "([{") - (word in ")]}")
            check_limit("nesting", depth, "the depth of brackets")
            word = {"**": "^", "==": "=", ";": ","}.get(word, word)
        if group != "space":
            tokens.append(Token(group, word, spaced))
        spaced = group in ("space", "line")
    names = {token.text for token in tokens if token.kind == "name"}
    letters = {name for name in names if len(name) == 1} | _LETTERS
    # "e" and "i" are constants, but "site" or "exit" is a name and no product.
    parts = {name: _split(name, known, letters) for name in names}
    parts = {n: [n] if {"e", "i"} & set(p[1:-1]) else p for n, p in parts.items()}
    if products:
        called = {a.text for a, b in pairwise(tokens) if b.text in "([" and not b.spaced}
        for name in (n for n, p in parts.items() if len(p) == 1):
            parts[name] = _as_product(name, known, letters, name in called)
        inverses = {n for n in names if re.fullmatch("a(sin|cos|tan|cot|sec|csc)h?", n)}
        if inverses and any(
            len(p) == 2 and f"a{p[1]}" in known and p[0] not in "xyzt" for p in parts.values()
        ):
            name = min(inverses)
            raise BadValue(f"{name} may be a product here; write a*{name[1:]} or arc{name[1:]}")
    return [
        token._replace(text=part)
        for token in _resolve_lines(tokens)
        for part in (parts[token.text] if token.kind == "name" else [token.text])
    ]

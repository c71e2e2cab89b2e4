"""
What each word of a text is: a keyword, a function, a name, or a product of these.

A word that we do not know is a name or a product of letters, as a book means ``3axy``.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence

from ....base.refusals import BadValue
from ..functions import ELEMENTARY, RESERVED, SPELLINGS, USUAL_VARIABLES
from .tokens import CLOSING, END, GREEK, OPENING, Token
from .tree import two_readings, unclear

NUMBERS = "pi", "Pi", "e", "I", "i"
INFINITIES = "oo", "inf", "infinity", "Infinity"
KEYWORDS = {
    **dict.fromkeys("and et und".split(), "and"),
    **dict.fromkeys("or ou oder".split(), "or"),
    **dict.fromkeys("if for all when where with si se pour avec para falls wenn".split(), "if"),
    **dict.fromkeys("otherwise else elsewhere sinon sonst altrimenti True".split(), "otherwise"),
    "in": "in",
    **dict.fromkeys("on sur auf sobre".split(), "on"),
}
FORMS = "cases", "Piecewise", "Eq", "Ne", "root"
"""Words that are called like functions, and that the parser reads in ways of their own."""
_RUNNING = frozenset("xyzst")
_USUAL_CONSTANTS = frozenset("abcdkmnpq")
_GREEK = "|".join([*GREEK, "pi"])
_FUNCTION = re.compile(f"({'|'.join(sorted(ELEMENTARY, key=len, reverse=True))})")
_ALL_SIGNS = "write a formula with all its signs, as in sin(2*x^2)"
_HAS_CONDITION = re.compile(
    r"[<>]|!=|\bcases\b|\b(Ne|Piecewise)\b|\b(in|on|sur|auf|sobre) ([][(].*,|R\b)"
)


class Words:
    """
    The words of one text. Those that are ``named`` are never split, nor taken for anything else.
    """

    def __init__(self, tokens: Sequence[Token], named: Collection[str], doubts: list[str]) -> None:
        self._tokens, self._named, self._doubts = tokens, named, doubts
        self._alone = {t.text for t in tokens if t.kind == "name" and len(t.text) == 1}
        self._letters = self._alone | _RUNNING
        self._known = {"gamma", "psi", "zeta", "pi", "e", "I", "i", *named}
        self._has_condition = bool(_HAS_CONDITION.search(" ".join(t.text for t in tokens)))
        self._splits: dict[tuple[str, bool], list[str]] = {}

    def _at(self, position: int) -> Token:
        return self._tokens[position] if 0 <= position < len(self._tokens) else END

    def resolved(self) -> list[Token]:
        """Return the tokens, with each word replaced by what it is made of."""
        result: list[Token] = []
        for position, token in enumerate(self._tokens):
            if token.kind != "name" or len(token.text) == 1 or token.text in self._named:
                result.append(token)
            elif self._is_keyword(position):
                result.append(token._replace(kind="keyword", text=KEYWORDS[token.text]))
            elif self._is_header(position):
                result.append(token)
            else:
                first, *rest = self._functions(position) or self._names(position)
                result += [first._replace(spaced=token.spaced), *rest]
        self._check_amplitudes(result)
        for letter, name in ("E", "Ent"), ("S", "Rational"):
            places = [k for k, t in enumerate(result) if t.text == letter and t.kind == "name"]
            if letter not in self._named and all(
                _is_call(result[k : k + 5], not k) for k in places
            ):
                for k in places:
                    result[k] = result[k]._replace(kind="function", text=name)
        return result

    def _is_keyword(self, position: int) -> bool:
        word, before = self._at(position).text, self._at(position - 1)
        if word not in KEYWORDS or not (before.ends_operand or before.text in (",", "[", "|")):
            return False
        # Without a condition in sight, "et" is e*t.
        return self._has_condition or word in "and und or ou oder where with avec pour for".split()

    def _is_header(self, position: int) -> bool:
        """Return whether a word names a function that the text defines, as in ``cost(x) = ...``."""
        opening, argument, *rest = (self._at(position + k).text for k in range(1, 5))
        word = self._at(position).text
        is_own = word not in SPELLINGS and not any(map(word.endswith, RESERVED))
        return not position and is_own and [opening, *rest] == [*"()="] and argument.isalpha()

    def _has_operand(self, position: int) -> bool:
        """Return whether an operand follows a word, or follows its exponent."""
        position += 1
        if self._at(position).text == "^":
            position += 2 if self._at(position + 1).text == "-" else 1
            depth = 0
            while (token := self._at(position)) is not END:
                depth += (token.text in OPENING) - (token.text in CLOSING)
                position += 1
                if depth <= 0:
                    break
        after = self._at(position)
        return after.text == "|" or (after.starts_operand and not self._is_keyword(position))

    def _is_function(self, word: str, has_operand: bool) -> bool:
        if word in RESERVED:
            return True
        if not has_operand or all(letter in self._named for letter in word):
            return False
        if all(letter in self._alone for letter in word):
            self._doubts.append(two_readings(f"the function {word}", "*".join(word)))
        return True

    def _functions(self, position: int) -> list[Token] | None:
        """Read a word that is the name of a function, or holds some: ``xsinx``, ``lnlnx``, ``btan``."""
        word, after = self._at(position).text, self._at(position + 1)
        if word in (*FORMS, "re", "im", "mod") or (word in SPELLINGS and word in GREEK):
            return [Token("function", word)] if after.text == "(" else None
        has_operand = self._has_operand(position) or after.text == "_"
        if word in SPELLINGS:
            return [Token("function", word)] if self._is_function(word, has_operand) else None
        # The "th" of theta is no function.
        masked = re.sub("theta|chi", lambda match: "#" * len(match[0]), word)
        result: list[Token] = []
        start = 0
        for match in _FUNCTION.finditer(masked):
            between = word[start : match.start()]
            factors = self._argument(between) if result else self._coefficient(between, match[0])
            if factors is None or not self._is_function(
                match[0], has_operand or match.end() < len(word)
            ):
                return None
            result += [*(Token("name", factor) for factor in factors), Token("function", match[0])]
            start = match.end()
        rest = self._argument(word[start:])
        is_called = after.text in OPENING and not after.spaced
        if not result or rest is None or (is_called and not {*rest} <= {*self._letters, "pi"}):
            return None
        return [*result, *(Token("name", factor) for factor in rest)]

    def _factors(self, letters: str) -> list[str]:
        return re.findall(f"{_GREEK}|[A-Za-z](?:_?[0-9]+)?|.", letters)

    def _coefficient(self, letters: str, function: str) -> list[str] | None:
        """Split what stands before a function in a word. Many plain words end in "th" or "ch"."""
        factors = self._factors(letters)
        constants = [f for f in factors if f not in "xyzt" and f not in self._named]
        most = 2 if function in RESERVED else 1
        return factors if len(constants) <= most and all(f[0].isalpha() for f in factors) else None

    def _argument(self, letters: str) -> list[str] | None:
        """Split what follows a function in a word; it must end in a letter that may run."""
        factors = self._factors(letters)
        if not factors:
            return []
        runs = factors[-1] in (*self._letters, *self._named, *GREEK, "pi")
        return factors if runs and len(factors) <= 3 and all(map(str.isalpha, factors)) else None

    def _names(self, position: int) -> list[Token]:
        """Read a word with no function in it."""
        word, after = self._at(position).text, self._at(position + 1)
        is_called = after.text in OPENING and not after.spaced
        if (word, is_called) not in self._splits:
            parts = self._known_factors(word)
            if len(parts) == 1:
                parts = self._as_in_books(word, is_called)
            self._splits[word, is_called] = parts
        parts = self._splits[word, is_called]
        has_operand = after.text != "^" and self._has_operand(position)
        numbered = re.fullmatch(f"[a-z]?{_FUNCTION.pattern}[0-9]+([xyzt]?)", word)
        if numbered and (numbered[2] or has_operand):  # The number may be a factor or a power.
            raise _formula_or_name(word)
        if word in ("ex", "xex") and not {"e", "d", "f"} & {*self._named, *self._alone - {"e"}}:
            raise unclear(word, "*".join(word), f"{'x*' * (word == 'xex')}e^x")
        is_known = word in (*GREEK, *NUMBERS, *INFINITIES) or all(
            part in self._named or part in _RUNNING for part in parts
        )
        if not is_known and _may_be_function(word, parts, has_operand):
            if len(parts) == 1:
                raise BadValue(f"unknown function {word[:40]!r}; for a product, write * after it")
            self._doubts.append(two_readings("*".join(parts), f"an unknown function {word}"))
        return [Token("name", part) for part in parts]

    def _known_factors(self, word: str) -> list[str]:
        """Read ``xy`` or ``pix`` as several names, if it is made of known ones."""
        if word in self._known or word in GREEK:
            return [word]
        parts = _split(word, self._known | self._letters)
        # "e" and "i" are numbers, but "site" and "exit" are names.
        return [word] if parts is None or {"e", "i"} & {*parts[1:-1]} else parts

    def _as_in_books(self, word: str, is_called: bool) -> list[str]:
        """Read ``3axy``, ``a1x`` or ``atheta`` as a book does, but leave words such as ``rate`` whole."""
        longer = sorted((w for w in self._known if len(w) > 1 and w.islower()), key=len)[::-1]
        pattern = "|".join([*map(re.escape, longer), _GREEK, "[A-Za-z](?:_?[0-9]+)?", "."])
        parts = re.findall(pattern, word)
        is_name = (
            word in (*self._known, *NUMBERS)
            or not all(part[0].isalpha() for part in parts)
            or len(set(parts)) < len(parts)
            or any(re.match("[xyz]_?[0-9]", part) for part in parts[:-1])
            or "i" in parts
            or "e" in parts[1:-1]
            or ("e" in parts and len(parts) > 2 and not {*parts} & {*"xyz"})
            or any(match[0] in RESERVED for match in _FUNCTION.finditer(word))
        )
        if is_name:
            return [word]
        unknown = [part for part in parts if part not in self._known and part not in GREEK]
        if len(unknown) < len(parts) and "e" not in parts:
            first_known = next(i for i, part in enumerate(parts) if part not in unknown)
            return parts if first_known <= 2 else [word]
        usual = (_USUAL_CONSTANTS | self._letters) - {"s", "t"}
        if is_called and not all(part[0] in usual for part in parts):
            return [word]
        is_product = (
            len(parts) <= 2
            or all(part[0] in usual | _RUNNING for part in unknown)
            or (len(parts) <= 4 and parts[-1] in "xyzt")
        )
        return parts if is_product else [word]

    def _check_amplitudes(self, tokens: Sequence[Token]) -> None:
        """Refuse ``asec(t)`` beside ``btan(t)``, where it is more likely a product than an inverse."""
        words = [t.text for t in self._tokens if t.kind == "name" and t.text not in self._named]
        scaled = [w for w in words if re.fullmatch("[b-su-w](sin|cos|tan|cot|sec|csc)h?[a-z]*", w)]
        for token in tokens if scaled else ():
            name = token.text
            if token.kind == "function" and re.fullmatch("a(sin|cos|tan|cot|sec|csc)h?", name):
                raise BadValue(f"{name} may be a product here; write a*{name[1:]} or arc{name[1:]}")


def _is_call(tokens: Sequence[Token], is_first: bool) -> bool:
    """Return whether some tokens start with the floor ``E(x)`` or with SymPy's ``S(2)``."""
    shape = "".join("0" if token.kind == "number" else token.text for token in tokens)
    is_header = is_first and shape.endswith(")=")
    return bool(re.match(r"E\(|S\(-?0[)/]", shape)) and not is_header


def _split(word: str, known: Collection[str]) -> list[str] | None:
    """Cut a word into known ones, the longest first."""
    parts, start = [], 0
    while start < len(word):
        prefixes = (word[start:stop] for stop in range(min(start + 12, len(word)), start, -1))
        if (part := next((p for p in prefixes if p in known), None)) is None:
            return None
        parts.append(part)
        start += len(part)
    return parts


def _may_be_function(word: str, parts: Sequence[str], has_operand: bool) -> bool:
    """Return whether a word stands before an operand, and is no usual product such as ``ab``."""
    stem = list(parts)
    while len(stem) > 1 and stem[-1] in USUAL_VARIABLES:
        stem.pop()
        has_operand = True
    letters = "".join(stem)
    if len(parts) > 1 and any(len(part) > 1 or part in "xyz" for part in stem):
        return False
    is_word = len(letters) > 1 and letters.isalpha()
    return has_operand and is_word and not _USUAL_CONSTANTS.issuperset(letters.lower())


def check_name(name: str) -> None:
    """Refuse a name that is more likely a formula, such as ``sin2x`` or ``x2y``."""
    plain = re.sub("[0-9_]", "", name.lower())
    parts = _split(plain, {*RESERVED, *_RUNNING, "pi"}) or ()
    is_formula = plain != name and (len(parts) > 1 or plain in (*RESERVED, "pi"))
    if is_formula:
        raise _formula_or_name(name)


def _formula_or_name(name: str) -> BadValue:
    return BadValue(
        f"{name[:40]!r} may be a formula or a name; {_ALL_SIGNS}, or list the name in variables="
    )


def doubts_on_names(names: Collection[str]) -> Iterator[str]:
    """Say which of the names that the user did not declare may be a number or a call."""
    for name in sorted(names):
        if name == "E" and not {"D", "F"} & {*names}:
            yield two_readings("E as a letter", "Euler's number e")
        elif name[:-1] in RESERVED and len(name) > 3:
            yield two_readings(f"{name} as a letter", f"{name[:-1]}({name[-1]})")

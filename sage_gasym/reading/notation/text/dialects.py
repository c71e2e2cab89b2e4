"""LaTeX and Mathematica, rewritten as the plain text that the parser reads."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from ....base.limits import check_limit
from ....base.refusals import BadValue
from ..functions import SPELLINGS
from .layout import CONDITION, as_line, on_one_line, without_layout
from .tokens import GREEK, UNSEEN
from .tree import two_readings, unclear
from .words import KEYWORDS

_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\s+|.", re.DOTALL)
_SIGNS = {
    **dict.fromkeys([r"\rm", r"\it", "&", "$"], " "),
    **dict.fromkeys([r"\cdot", r"\times", r"\ast"], "*"),
    **dict.fromkeys([r"\le", r"\leq", r"\leqslant"], "<="),
    **dict.fromkeys([r"\ge", r"\geq", r"\geqslant"], ">="),
    **dict.fromkeys([r"\ne", r"\neq"], " !="),
    **dict.fromkeys([r"\mapsto", r"\longmapsto", r"\to", r"\rightarrow"], "->"),
    **dict.fromkeys([r"\setminus", r"\backslash"], "∖"),
    **dict.fromkeys([r"\land", r"\wedge"], "∧"),
    **dict.fromkeys([r"\lor", r"\vee"], "∨"),
    **dict.fromkeys([r"\rfloor", r"\rceil", r"\rvert", r"\rangle", r"\}"], ")"),
    **dict.fromkeys([r"\langle", r"\{"], "("),
    **{r"\div": "/", r"\lt": "<", r"\gt": ">", r"\vert": "|", r"\mid": "|", r"\newline": "\n"},
    **{r"\in": "∈", r"\cup": "∪", r"\pm": "±", r"\mp": "∓", r"\colon": ":"},
    **{r"\lfloor": " floor(", r"\lceil": " ceil(", r"\lvert": " abs(", r"\infty": " oo "},
    **{r"\Gamma": " gamma", r"\vartheta": " theta ", r"\varphi": " phi ", r"\varrho": " rho "},
    **{r"\varepsilon": " epsilon ", r"\overline": " conjugate"},
}
_FRACTIONS = r"\frac \dfrac \tfrac \cfrac".split()
_TEXTS = r"\text \textrm \mbox".split()
_FONTS = r"\operatorname \mathrm \mathit \mathbf \mathbb \mathcal \mathop".split()
_UPRIGHT_LETTERS = {"W": "lambert_w", "S": "fresnel_sin", "C": "fresnel_cos"}
_DELIMITED = {"|": "abs", r"\vert": "abs", r"\lvert": "abs", r"\lfloor": "floor", r"\lceil": "ceil"}
_NOT_ASCII = {"и": "and", "или": "or", "если": "if", "при": "if", "иначе": "else", "für": "if"}
_LETTER_IN_BRACES = r"(?:\\left)?\\\{\s*([xyt])\s*(?:\\right)?\\\}"
_RELATION = re.compile(r"[=<>]|\\(in|[lg]eq?(slant)?|neq?|[lg]t)\b")
_UNCLEAR = {
    r"[0-9]\.[0-9]*\([0-9]+\)": ("a fraction for a decimal that repeats", "a product with *"),
    r"(\\(ln|log|lg)\s*|\b(ln|log|lg)\s+)\([^()]*[-+][^()]*\)\s*[\^²³]": (
        "(log(...))^n",
        "log((...)^n)",
    ),
    r"(?<![0-9.])[1-9][0-9]{0,2}\{,\}[0-9]{3}(?![0-9])": (
        "a decimal point",
        "no comma between the thousands",
    ),
}
"""What books and programs read in different ways."""
_CONSTANTS = {
    "PI": "pi",
    **dict.fromkeys(["euler_gamma", "EulerGamma"], "(-psi(1))"),
    **dict.fromkeys(["golden_ratio", "GoldenRatio"], "((1 + sqrt(5))/2)"),
    **dict.fromkeys(["catalan", "Catalan"], "((psi(1, 1/4) - pi^2)/8)"),
}
_START = r"(?<![A-Za-z_\\])"


class Translated(NamedTuple):
    """Plain text, the names that were set as whole words, and whether it was LaTeX."""

    text: str
    words: tuple[str, ...] = ()
    is_tex: bool = False


def _end_of_argument(pieces: list[str], start: int) -> int:
    """Return the position after the argument that starts there, and after the blanks around it."""
    level, is_done = 0, False
    for position in range(start, len(pieces)):
        if not pieces[position].isspace():
            if is_done:
                return position
            level += (pieces[position] == "{") - (pieces[position] == "}")
            is_done = level <= 0
    return len(pieces)


def _subscripts_first(pieces: list[str]) -> list[str]:
    """Write ``v^{2}_{0}`` as ``v_{0}^{2}``, which TeX sets alike."""
    if "_" not in pieces:
        return pieces
    for start in reversed(range(len(pieces))):
        if pieces[start] == "^":
            middle = _end_of_argument(pieces, start + 1)
            if pieces[middle : middle + 1] == ["_"]:
                stop = _end_of_argument(pieces, middle + 1)
                pieces[start:stop] = [*pieces[middle:stop], *pieces[start:middle], " "]
    return pieces


class _Latex:
    def __init__(self, text: str, named: Collection[str], doubts: list[str]) -> None:
        self._pieces = _subscripts_first(_PIECE.findall(text))[::-1]
        self._named, self._doubts, self._depth = named, doubts, 0
        self.words: list[str] = []

    def _peek(self) -> str:
        while self._pieces and self._pieces[-1].isspace():
            self._pieces.pop()
        return self._pieces[-1] if self._pieces else ""

    def _take(self) -> str:
        return self._pieces.pop() if self._peek() else ""

    def _raw(self) -> str:
        """Return an argument as it is written."""
        if self._peek() != "{":
            return self._take()
        taken, level = [self._pieces.pop()], 1
        while level and self._pieces:
            taken.append(self._pieces.pop())
            level += (taken[-1] == "{") - (taken[-1] == "}")
        return "".join(taken[1:-1])

    def _argument(self) -> str:
        if not self._peek():
            raise BadValue("a LaTeX command lacks its argument")
        return f"({self._next()})"

    def until(self, *stops: str) -> str:
        """Translate up to one of the stops, which is left."""
        self._depth += 1
        check_limit("nesting", self._depth, "the depth of brackets")
        parts: list[str] = []
        numerator = None
        while self._pieces and self._pieces[-1] not in stops:
            if self._pieces[-1] == r"\over" and numerator is None:
                self._pieces.pop()
                parts, numerator = [], "".join(parts)
            elif self._pieces[-1] == "_":
                parts = [self._with_subscript("".join(parts).rstrip())]
            else:
                parts.append(self._next())
        if stops and not self._pieces:
            raise BadValue(f"a closing {stops[-1]} is missing in the LaTeX")
        self._depth -= 1
        text = "".join(parts)
        return text if numerator is None else f"{UNSEEN}(({numerator})/({text}))"

    def _closed(self, stop: str) -> str:
        text = self.until(stop)
        self._pieces.pop()
        return text

    def _next(self) -> str:
        piece = self._pieces.pop()
        if piece == "{":
            return self._group()
        if piece in _FRACTIONS:
            return f"{UNSEEN}({self._argument()}/{self._argument()})"
        if piece == r"\binom":
            return f" binomial({self._argument()}, {self._argument()})"
        if piece == r"\sqrt":
            return self._root()
        if piece == r"\{" and r"\}" in self._pieces:
            return _in_braces(self._closed(r"\}"))
        if piece == r"\not":
            if self._take() != "=":
                raise BadValue(r"\not is read before = only; write what does hold, as in x <= 0")
            return " !="
        if piece in _TEXTS:
            return self._text
        if piece in _FONTS:
            return self._word(self._raw(), piece)
        if piece == r"\left":
            return self._brackets()
        if piece == r"\begin":
            return self._environment()
        if piece == r"\quad":  # It parts two relations, as the end of a line does.
            ahead = re.split(r",|\\(?:quad|newline|end)", " ".join(reversed(self._pieces[-60:])))
            return "\n" if _RELATION.search(ahead[0]) else " "
        if piece in _SIGNS or not piece.startswith("\\"):
            return _SIGNS.get(piece, " " if piece.isspace() else piece)
        if piece[1:] not in (*SPELLINGS, *GREEK, "pi"):
            raise BadValue(f"the LaTeX command {piece[:40]} is not known; write it as plain text")
        return self._name(piece[1:])

    def _group(self) -> str:
        if self._peek() in (r"\rm", r"\it"):
            return self._word(self._closed("}"), r"\mathrm")
        text = self._closed("}").strip()
        if text.isalpha() and self._peek() == "_":
            return f" {text}"
        return text if not text or _is_one_bracket(text) else f"({text})"

    def _root(self) -> str:
        order = "2"
        if self._peek() == "[":
            self._take()
            order = self._closed("]").strip()
        if re.fullmatch("[0-9]*[13579]", order):
            return f" real_nth_root({self._argument()}, {order})"
        return f"{UNSEEN}({self._argument()}^(1/({order})))"

    def _with_subscript(self, before: str) -> str:
        """Join the subscript that comes next to the name with which a text ends."""
        self._pieces.pop()
        index = self._raw().strip()
        if index in ("+", "-"):  # As in the name of a half-line.
            return f"{before}^{index}"
        if not re.search(r"[^\W\d]\w*$", before[-40:]):
            raise BadValue(f"the subscript {index[:20]!r} follows no letter; write it as in a_1")
        if not re.fullmatch("[A-Za-z0-9]+", index):
            raise BadValue(f"cannot read the subscript {index[:20]!r}; use letters or digits")
        return before + self._ended(index if index.isdigit() else f"_{index}")

    def _ended(self, name: str) -> str:
        """Part a name from what follows, unless that is its subscript or its bracket."""
        is_bracket = self._peek() == "{" and self._pieces[-2:-1] == [r"\left"]
        return name if self._peek() in ("_", "(", r"\left") or is_bracket else f"{name} "

    def _name(self, name: str) -> str:
        """Translate a letter, or a function with its base and its power."""
        if name in GREEK or name not in SPELLINGS:
            return self._ended(f" {name}")
        if SPELLINGS[name] == "log" and self._peek() == "_":
            self._take()
            name += f" _{self._argument()}"
        ahead = "".join(reversed(self._pieces[-3:]))
        if not re.fullmatch(r"\^[1-9][1-9]", ahead):
            return self._ended(f" {name}")
        # An exponent without braces is one character.
        del self._pieces[-2:]
        taken, other = f"{name}({ahead[2]}...)^{ahead[1]}", f"{name}(...)^{ahead[1:]}"
        self._doubts.append(two_readings(taken, other))
        return f" {name}^({ahead[1]}) "

    def _word(self, word: str, font: str) -> str:
        """Translate what is set in a font of its own, which is never a product of its letters."""
        word = word.replace(r"\_", "_").strip(" ,.")
        if (joined := word.replace(" ", "")) in SPELLINGS:
            return self._name(joined)
        if word in _UPRIGHT_LETTERS and self._peek() in ("(", "{", r"\left"):
            return self._name(_UPRIGHT_LETTERS[word])
        words = [w for w in re.findall(r"[^\W\d]\w+", word) if w not in (*SPELLINGS, *self._named)]
        for unknown in (w for w in words if w.isascii() and w not in (*KEYWORDS, *GREEK, "pi")):
            if font == r"\operatorname":
                raise BadValue(f"unknown function {unknown[:40]!r}; write it in other functions")
            if unknown != word:
                raise BadValue(f"cannot read the words {word[:40]!r}; leave them out")
            if font != r"\mathit":
                self._doubts.append(
                    f"read the word {word} as one letter, since no function or keyword has that "
                    f'name; leave it out, or confirm it with constants="{word}"'
                )
            self.words.append(word)
        return self._ended(f" {word}") if len(word) == 1 or word in self.words else f" {word} "

    @property
    def _text(self) -> str:
        """Translate words, among which there may be formulas between dollar signs."""
        words, dollar, rest = self._raw().partition("$")
        if dollar:
            formula, _, rest = rest.partition("$")
            self._pieces += _PIECE.findall(rf"{formula} \text{{{rest}}}")[::-1]
        return self._word(words, r"\text")

    def _brackets(self) -> str:
        opening, inner, closing = self._take(), self._closed(r"\right"), self._take()
        if opening == r"\{" and closing == "." and re.search("[<>=]", inner):
            return f" {inner}"  # The brace of a system, which may end in conditions.
        if opening == r"\{" and re.search("[<>:]", inner) and "cases(" not in inner:
            return f" cases({', '.join(map(_desmos_case, _split(inner, ',')))})"
        if opening in _DELIMITED:
            return f" {_DELIMITED[opening]}({inner})"
        if opening in "([]" and closing in ")][" and len(_split(inner.replace(";", ","), ",")) == 2:
            return f"{opening}{inner}{closing}"  # It may be an interval.
        return _in_braces(inner) if opening == r"\{" else f"({inner})"

    def _environment(self) -> str:
        name = self._raw().rstrip("*")
        rows: list[list[str]] = [[]]
        while True:
            if cell := self.until("&", r"\newline", r"\end").strip(" ,.;\n"):
                rows[-1].append(cell)
            if (stop := self._pieces.pop()) == r"\end":
                break
            if stop != "&":
                rows.append([])
        self._raw()
        lines = [as_line(row) for row in rows if row]
        cases = [_split(line, ",") for line in lines]
        if name.endswith(("cases", "array", "matrix", "aligned")) and all(map(_is_case, cases)):
            cells = (f"{value}, {' and '.join(rest)}" if rest else value for value, *rest in cases)
            return f" cases({', '.join(cells)})"
        if name.endswith(("cases", "array", "matrix")) and not any("=" in line for line in lines):
            return f"({', '.join(cell for row in rows for cell in row)})"  # It is a vector.
        return (" " if name in ("multline", "multlined", "split") else "\n").join(lines)


def _in_braces(inner: str) -> str:
    """Keep the printed braces of a pair, which is a set and no interval."""
    is_pair = len(_split(inner.replace(";", ","), ",")) == 2
    return f"{{{inner}}}" if is_pair else f"({inner})"


def _is_case(cells: list[str]) -> bool:
    """Return whether a row is a value with its condition, and no equation."""
    value, *rest = CONDITION.split(cells[0], maxsplit=1)
    return "=" not in value and (len(cells) > 1 or bool(rest))


def _desmos_case(cell: str) -> str:
    """Desmos writes ``{condition: value, ...}``, and ``{condition}`` for the value 1."""
    condition, colon, value = cell.partition(":")
    if colon:
        return f"{value}, {condition}"
    return f"1, {cell}" if re.search("[<>]", cell) else f"{cell}, otherwise"


def _split(text: str, mark: str) -> list[str]:
    """Split at the marks that stand outside all brackets."""
    parts, level, start = [], 0, 0
    for position, character in enumerate(text):
        level += (character in "([{") - (character in ")]}")
        if character == mark and not level:
            parts.append(text[start:position])
            start = position + 1
    return [*parts, text[start:]]


def _is_one_bracket(text: str) -> bool:
    """Return whether the first character opens a bracket that the last one closes."""
    level = 0
    for position, character in enumerate(text.removeprefix(UNSEEN), 1):
        level += (character == "(") - (character == ")")
        if level <= 0:
            return position > 1 and position == len(text.removeprefix(UNSEEN))
    return False


def _from_mathematica(text: str) -> str:
    text = re.sub(r"\bE\b", "e", re.sub(r"(?<=\w)_(?=[],])", "", text))
    # Log[b, x] has its base first. The innermost brackets become round ones first.
    count, depth = 1, 0
    while count:
        check_limit("nesting", depth := depth + 1, "the depth of brackets")
        text, count = re.subn(r"(\bLog)?\[([^][]*)\]", _mathematica_call, text)
    return text


def _mathematica_call(match: re.Match[str]) -> str:
    base, *rest = _split(match[2], ",")
    if match[1] and rest:
        return f"log _({base})({','.join(rest)})"
    return f"{match[1] or ''}({match[2]})"


def _as_likely(text: str, named: Collection[str], doubts: list[str]) -> str:
    """Rewrite what other programs call their constants, and powers that lost their place in a copy."""
    for name in _CONSTANTS.keys() - named:
        text = re.sub(rf"{_START}{name}\b", _CONSTANTS[name], text)
    if "E" not in named and re.search(rf"{_START}E\s*(\^|\*\*)\s*[-({{A-Za-z\\]", text):
        text = re.sub(rf"{_START}E\b", "e", text)
    lost = {*re.findall(rf"{_START}[xyzt][2-9](?!\w)", text)} - {*named}
    if lost and not re.search(rf"{_START}[xyzt](_|[01₀₁]|[2-9]\s*(\^|\*\*))", text):
        for name in sorted(lost):
            doubts.append(f"read {name} as {'^'.join(name)}; for a letter, write {'_'.join(name)}")
            text = re.sub(rf"{_START}{name}(?!\w)", "^".join(name), text)
    return text


def translate(text: str, named: Collection[str], doubts: list[str]) -> Translated:
    """Return a text as plain text. The ``named`` words are letters, and ``doubts`` may get more."""
    check_limit("text_length", len(text), "the length of the text")
    eaten = "[\a\b\f\v](rac|egin|eta|lpha|rc[a-z]|inom|arphi)|\t(an|heta|imes|ext)|\r(ight|ho)|\neq"
    if control := re.search(eaten, text):
        raise BadValue(
            f'the text holds {control[0]!r}, where Python took a backslash; write r"..."'
        )
    text = re.sub(rf"\b({'|'.join(_NOT_ASCII)})\b", lambda match: _NOT_ASCII[match[0]], text)
    for pattern, readings in _UNCLEAR.items():
        if match := re.search(pattern, text):
            raise unclear(match[0], *readings)
    text = _as_likely(re.sub(r"(?<=[0-9])\{,\}(?=[0-9])", ".", text), named, doubts)
    # Sage puts its arrow in braces, and the backslash in "R \ {0}" starts no command.
    text = re.sub(
        r"\{\\mapsto\}", r"\\mapsto", re.sub(r"(?<=[Rℝ]) ?\\ ?(?=\{[^}]*\}\s*$)", "∖", text)
    )
    words = []
    if re.search(r"(\\gamma|γ)\s*(\\left)?\(", text):
        if "Γ" in text or r"\Gamma" in text:
            raise unclear("gamma(...)", "gamma*(...)", "Gamma(...) for the gamma function")
        if not re.match(r"\W*(gamma|γ)[^=,]*\)\s*=", text) and "gamma" not in named:
            doubts.append(two_readings("gamma*(...)", "the gamma function Gamma(...)"))
        words.append("gamma")
    if re.search(r"[\\$]|_\{", text):
        for letter in re.findall(
            _LETTER_IN_BRACES, text
        ):  # Unlike those that group, these are printed.
            doubts.append(two_readings(f"the fractional part frac({letter})", f"({letter})"))
        text = re.sub(_LETTER_IN_BRACES, r" frac(\1)", text)
        latex = _Latex(without_layout(text), named, doubts)
        return Translated(on_one_line(latex.until()).strip(" .,;\n"), (*words, *latex.words), True)
    if re.search(r"\b[A-Z][A-Za-z]+[0-9]*\[|\[[a-z]_\]", text):
        text = _from_mathematica(text)
    return Translated(on_one_line(text), tuple(words))

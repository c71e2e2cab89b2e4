"""LaTeX and Mathematica, rewritten as the plain text that the parser reads."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from ...base.limits import check_limit
from ...base.refusals import BadValue
from .tokens import GREEK

_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\s+|.", re.DOTALL)
_IGNORED = (
    r"\, \; \: \! \quad \qquad \displaystyle \textstyle \big \Big \bigg \Bigg \bigl \bigr \Bigl \Bigr "
    r"\biggl \biggr \limits \nonumber \notag \( \) \[ \] \rm \it $ ~"
).split() + ["\\ "]
_SIGNS = {
    **dict.fromkeys(_IGNORED, " "),
    **dict.fromkeys([r"\cdot", r"\times", r"\ast"], "*"),
    **dict.fromkeys([r"\le", r"\leq", r"\leqslant"], "<="),
    **dict.fromkeys([r"\ge", r"\geq", r"\geqslant"], ">="),
    **dict.fromkeys([r"\ne", r"\neq"], "!="),
    **dict.fromkeys([r"\rfloor", r"\rceil", r"\rvert", r"\rangle", r"\}"], ")"),
    **dict.fromkeys([r"\langle", r"\{"], "("),
    **{r"\div": "/", r"\lt": "<", r"\gt": ">", r"\vert": "|", r"\mid": "|", r"\\": ";", "&": " "},
    **{r"\lfloor": " floor(", r"\lceil": " ceil(", r"\lvert": " abs(", r"\infty": " oo "},
    **{
        r"\Gamma": " gamma",
        r"\vartheta": " theta ",
        r"\varphi": " phi ",
        r"\varepsilon": " epsilon ",
    },
}
_FONTS = r"\operatorname \mathrm \text \textrm \mathit \mathbf \mbox \mathop".split()
_WORDS = {
    "W": "lambert_w",
    "Ai": "airy_ai",
    "Bi": "airy_bi",
    "S": "fresnel_sin",
    "C": "fresnel_cos",
}
_MATHEMATICA = re.compile(r"\b[A-Z][A-Za-z]+\[")
_RENAMED = {
    "E": "e",
    "Pi": "pi",
    "ProductLog": "lambert_w",
    "CubeRoot": "cbrt",
    "SinIntegral": "Si",
}
_RENAMED |= {
    "CosIntegral": "Ci",
    "ExpIntegralEi": "Ei",
    "LogIntegral": "li",
    "Surd": "real_nth_root",
}


class Translated(NamedTuple):
    """Plain text, the names that were set as whole words, and whether it was in a dialect."""

    text: str
    words: tuple[str, ...] = ()
    is_foreign: bool = False


class _Latex:
    def __init__(self, text: str, functions: Collection[str]) -> None:
        self._pieces, self._functions = _PIECE.findall(text)[::-1], functions
        self._depth = 0
        self.words: list[str] = []

    def _peek(self) -> str:
        while self._pieces and self._pieces[-1].isspace():
            self._pieces.pop()
        return self._pieces[-1] if self._pieces else ""

    def _raw(self) -> str:
        """Return an argument as it is written."""
        if self._peek() != "{":
            return self._pieces.pop() if self._pieces else ""
        taken, level = [self._pieces.pop()], 1
        while level and self._pieces:
            taken.append(self._pieces.pop())
            level += (taken[-1] == "{") - (taken[-1] == "}")
        return "".join(taken[1:-1])

    def _argument(self) -> str:
        if not self._peek():
            raise BadValue("a LaTeX command lacks its argument")
        return f"({self._next()})"

    def until(self, *stops: str) -> list[str]:
        """Translate up to one of the stops, which is left; return the parts."""
        self._depth += 1
        check_limit("nesting", self._depth, "the depth of brackets")
        parts = []
        while self._pieces and self._pieces[-1] not in stops:
            parts.append(self._next())
        if stops and not self._pieces:
            raise BadValue(f"a closing {stops[-1]} is missing in the LaTeX")
        self._depth -= 1
        return parts

    def _closed(self, stop: str) -> str:
        text = "".join(self.until(stop))
        self._pieces.pop()
        return text

    def _next(self) -> str:
        piece = self._pieces.pop()
        if piece == "{":
            is_word = self._peek() in (r"\rm", r"\it")
            return self._word(self._closed("}").strip()) if is_word else f"({self._closed('}')})"
        if piece in (r"\frac", r"\dfrac", r"\tfrac", r"\cfrac"):
            return f"({self._argument()}/{self._argument()})"
        if piece == r"\binom":
            return f" binomial({self._argument()}, {self._argument()})"
        if piece == r"\sqrt":
            order = self._pieces.pop() and self._closed("]") if self._peek() == "[" else "2"
            root = self._argument()
            return (
                f" real_nth_root({root}, {order})"
                if re.fullmatch("[0-9]*[13579]", order.strip())
                else f"({root}^(1/({order})))"
            )
        if piece == "_":
            index = self._raw().strip()
            if not re.fullmatch("[A-Za-z0-9]+", index):
                raise BadValue(f"cannot read the subscript {index[:20]!r}; use letters or digits")
            return f"{'_' * (not index.isdigit())}{index}" + " " * (
                self._peek() not in ("(", r"\left")
            )
        if piece in _FONTS:
            return self._word(self._raw().strip())
        if piece == r"\left":
            return self._brackets()
        if piece == r"\begin":
            return self._environment()
        if piece in (r"\ldots", r"\dots"):  # after the digits of a decimal that was cut
            return " "
        if piece in _SIGNS or not piece.startswith("\\"):
            return _SIGNS.get(piece, " " if piece.isspace() else piece)
        if piece[1:] not in self._functions and piece[1:] not in GREEK and piece != r"\pi":
            raise BadValue(f"the LaTeX command {piece[:40]} is not known; write it as plain text")
        return f" {piece[1:]}" + " " * (self._peek() not in ("_", "(", r"\left"))

    def _word(self, word: str) -> str:
        word = re.sub(r"\b(if|for|when)\b", "", word.replace("\\_", "_")).strip(" ,")
        word = _WORDS.get(word, word)
        self.words += [word] * (
            word.isidentifier() and len(word) > 1 and word not in self._functions
        )
        return f" {word}" + " " * (self._peek() not in ("_", "(", r"\left"))

    def _brackets(self) -> str:
        opening = self._peek() and self._pieces.pop()
        inner = self._closed(r"\right")
        if self._peek():
            self._pieces.pop()
        if opening == r"\{" and re.search("[<>:]", inner) and "cases(" not in inner:
            # Desmos writes {condition: value, ...}, and {condition} for 1.
            cases = [case.split(":") for case in _split(inner, ",")]
            rows = [
                c[::-1]
                if len(c) == 2
                else ["1", *c]
                if re.search("[<>]", c[0])
                else [*c, "otherwise"]
                for c in cases
            ]
            return f" cases({', '.join(cell for row in rows for cell in row)})"
        name = {
            "|": "abs",
            r"\vert": "abs",
            r"\lvert": "abs",
            r"\lfloor": "floor",
            r"\lceil": "ceil",
        }
        return f" {name[opening]}({inner})" if opening in name else f"({inner})"

    def _environment(self) -> str:
        if self._raw() == "array":
            self._raw()
        rows: list[list[str]] = [[]]
        while True:
            rows[-1].append("".join(self.until("&", r"\\", r"\end")).strip(" ,.;"))
            stop = self._pieces.pop()
            if stop == r"\end":
                break
            rows += [[]] * (stop != "&")
        name, rows = self._raw(), [row for row in rows if any(row)]
        if name.endswith(("cases", "array")) and all(
            len(row) == 2 and "=" not in row[0] + row[1][:1] for row in rows
        ):
            return f" cases({', '.join(cell for row in rows for cell in row)})"
        return ", ".join(" ".join(row) for row in rows)


def _split(text: str, mark: str) -> list[str]:
    """Split at the marks that stand outside all brackets."""
    parts, level = [""], 0
    for character in text:
        level += (character in "([") - (character in ")]")
        if character == mark and not level:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def _from_mathematica(text: str, functions: Collection[str]) -> str:
    def word(match: re.Match[str]) -> str:
        if match[0] == "Log":  # whose base comes first
            return "logarithm"
        is_known = match[0].lower() in functions and match[0] not in functions
        return _RENAMED.get(match[0], match[0].lower() if is_known else match[0])

    return re.sub(r"\b[A-Z][A-Za-z]*\b", word, text).replace("[", "(").replace("]", ")")


def translate(text: str, functions: Collection[str]) -> Translated:
    """Return a text as plain text."""
    check_limit("text_length", len(text), "the length of the text")
    if control := re.search(
        "[\a\b\f\v](rac|egin|eta|lpha|rc[a-z]|inom)|\t(an|heta|imes|ext)|\right", text
    ):
        raise BadValue(
            f'the text holds {control[0]!r}, where Python took a backslash; write r"..."'
        )
    if re.search(r"[\\$]|_\{", text):
        latex = _Latex(text, functions)
        return Translated("".join(latex.until()).strip(" .,;"), tuple(latex.words), True)
    if _MATHEMATICA.search(text):
        return Translated(_from_mathematica(text, functions), (), True)
    return Translated(text)

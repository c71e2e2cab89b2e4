"""TeX's layout, which is no mathematics: spaces, labels, and the rows and columns of environments."""

from __future__ import annotations

import re

from .words import KEYWORDS

_GROUP = r"\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_LENGTH = r"\s*[-+]?\s*[0-9.,]*\s*(?:pt|em|ex|mm|cm|in|mu|bp|pc|sp|dd|cc|\\[a-z]+)\s*"
_GLUE = rf"{_LENGTH}(?:plus{_LENGTH})?(?:minus{_LENGTH})?"
_IGNORED = (
    "(neg)?(thin|med|thick)space|enspace|enskip|space|(math)?strut|(no)?limits|nonumber|notag|hline"
    "|(display|text|script|scriptscript)style|[bB]igg?[lrm]?|middle|allowbreak|nobreak|relax|qedhere"
    "|centering|(small|med|big)skip|forall|[lc]?dots"
)
_BOX = (rf"\\(boxed|shove(?:left|right)|math[lrc]lap|lefteqn|smash(?:\[[tb]+\])?){_GROUP}", r" \2 ")
# These are applied in turn. A wide space may part two formulas, so it becomes \quad.
_LAYOUT = [
    (rf"\\\\\*?(\s*\[{_GLUE}\])?|\\(newline|cr)\b", r"\\newline "),
    (
        rf"\\(re)?newcommand\s*\{{?\\arraystretch\}}?{_GROUP}|\\rule(\[{_LENGTH}\])?{_GROUP}{_GROUP}",
        "",
    ),
    (rf"\\(label|tag|[hv]?phantom|vspace|noalign|(left|up)root|(text)?color)\*?{_GROUP}", " "),
    (r"\\(allow)?displaybreaks?(\[[0-4]\])?|\\(begin|end)\s*\{subequations\}", " "),
    (r"(?<=\\cfrac)\s*\[[lrc]\]", ""),
    (rf"\\(short)?intertext{_GROUP}", r"\\text{\2}"),
    (r"\\(hspace\*?\s*\{|hskip|kern)\s*[0-9.]*[1-9][0-9.]*\s*(em|cm|in)\}?", r"\\quad "),
    (
        r"\\(hspace\*?\s*\{|hskip|kern)\s*[1-9][0-9][0-9.]*\s*(pt|mm)\}?|\\(qquad|hfill?)\b",
        r"\\quad ",
    ),
    (rf"\\[hm]space\*?{_GROUP}|\\(m?kern|[hmv]skip){_GLUE}", " "),
    (rf"\\({_IGNORED})(?![A-Za-z])|\\[,;:!> ()[\]]|~", " "),
    (r"\\quad\s*\(\s*([0-9]+(\.[0-9]+)?[a-z]?|\*+)\s*\)(?=[\s.,]*($|\\newline|\\end))", " "),
    # An environment may take a position, and a number or a form of columns.
    (
        r"(\\begin\s*\{(aligned|alignedat|gathered|multlined|array|[a-zA-Z]*matrix\*)\})\s*\[[tbclr]\]",
        r"\1",
    ),
    (rf"(\\begin\s*\{{(x*alignat\*?|alignedat|(sub)?array)\}})({_GROUP}|\s*[0-9])", r"\1"),
    (r"(?<![}_^])\{\s*([-+=<>]?)\s*\}", r"\1"),
]
_SIGN = r"(?:[-+*/=<>∈≤≥≠±∓]|!=)"
_KEYWORD = rf"\b(?:{'|'.join(KEYWORDS)})\b"
CONDITION = re.compile(rf"[<>∈≤≥≠]|!=|{_KEYWORD}")


def without_layout(text: str) -> str:
    r"""Leave out all that only places the signs. What ends a row becomes ``\newline``."""
    for pattern, replacement in [_BOX, _BOX, _BOX, *_LAYOUT]:  # A box may hold another.
        text = re.sub(pattern, replacement, text)
    return text


def as_line(cells: list[str]) -> str:
    """Join the cells of a row, with a comma before each that starts another relation."""
    relations = [""]
    for cell in cells:
        is_open = re.search(rf"({_SIGN}|{_KEYWORD})\s*$", relations[-1][-20:])
        if is_open or re.match("[=<>∈≤≥≠]|!=", cell) or not relations[-1]:
            relations[-1] += f" {cell}"
        else:
            relations.append(cell)
    line, *others = relations
    for part in others:
        goes_on = re.match(_SIGN, part) and "=" not in line and not CONDITION.search(part)
        line += (
            f", {part}" if (CONDITION.search(part) or "=" in part) and not goes_on else f" {part}"
        )
    return re.sub(r"(\s*[,\n])+", ",", on_one_line(line))


def on_one_line(text: str) -> str:
    """Take away the line ends next to a word that joins two parts, such as "or"."""
    return re.sub(r"(?<!\s)\s*\b(or|and|if|for|where|with|ou|si|oder)\b\s*", r" \1 ", text)

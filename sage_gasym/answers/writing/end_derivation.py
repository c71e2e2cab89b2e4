"""What a real curve does along an asymptote, in the words of a calculus book."""

from __future__ import annotations

from sage.rings.infinity import Infinity, minus_infinity

from ...base.aliases import Value
from ...coefficients import display
from ...coefficients.display import Text
from ..ends import BranchEnd, ends
from ..infinity_branch import InfinityBranch
from .report import sentence

OWN_ASYMPTOTE = "There the curve is its own asymptote, so a book would list none."
_SIDES = {
    "left": "to the left of",
    "right": "to the right of",
    None: "not proved to stay on one side of",
}


def words(*parts: str | Text) -> Text:
    """Join words and formulas."""
    return display.join((sentence(p) if isinstance(p, str) else p for p in parts), "", "")


def infinity_text(value: Value) -> Text:
    """Write one of the two ends of the real line."""
    return Text(str(value), r"+\infty" if value is Infinity else r"-\infty")


def tends(name: str, limit: Text) -> Text:
    """Write that a letter tends to something."""
    return display.join([display.power(name), limit], " -> ", r" \to ")


def _limits(end: BranchEnd) -> list[Text]:
    """Write what each coordinate tends to."""
    numbers, names = end.branch()._embedding, end.branch()._curve.names
    limits = []
    for name, terms in zip(names, end._leading, strict=True):
        if (order := max(terms, default=0)) > 0:
            limit = infinity_text(Infinity if numbers.sign(terms[order]) > 0 else minus_infinity)
        else:
            limit = display.total(numbers.written(terms[0], names) if 0 in terms else [])
        limits.append(tends(name, limit))
    return limits


def _end_line(end: BranchEnd, side: str | None) -> Text:
    x, y = _limits(end)
    if side in ("left", "right") and max(end._leading[0], default=0) <= 0:
        return words("As ", x, f" from the {side}, ", y, ".")
    return words("As ", x, ", ", y, f", and the curve is {_SIDES.get(side, side)} the asymptote.")


def end_lines(branch: InfinityBranch) -> list[Text]:
    """Give the limits at each real end of a branch in the plane, and its side of the asymptote."""
    if branch._survey.constants or len(branch._curve.names) != 2:
        return []
    sides = [(end, end.side()) for end in ends(branch)]
    return [_end_line(end, side) for end, side in sides if side != "on"]


def is_own_asymptote(branch: InfinityBranch) -> bool:
    """Return whether a real branch in the plane is seen to run on its asymptote."""
    if branch._survey.constants or len(branch._curve.names) != 2:
        return False
    return any(end.side() == "on" for end in ends(branch))

"""The table of variation, in LaTeX."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.aliases import Value
from ..curves.transcendental import is_infinite, same_value
from ..real.kinds import HORIZONTAL, VERTICAL
from ..real.study.germ import tidy
from ..real.study.items import SignedSpan
from ..real.study.properties import ENDS
from ..real.study.questions import LIMITS, VARIATIONS
from ..real.study.study import Study
from .phrases import Phrases

_MOST_INTERVALS = 8
_INTERVALS_IN_A_ROW = 4, 2
"""What fits the width of a page if the numbers are exact, and if some are decimals."""
_SIGNS = {1: ("+", r"\nearrow"), -1: ("-", r"\searrow"), 0: ("0", r"\to")}
_WALL = r"\|"


class _Table:
    def __init__(self, study: Study, phrases: Phrases, k: int) -> None:
        self._study, self._phrases, self._k = study, phrases, k

    def _limits(self, t: Value) -> dict[int, Value | None]:
        """Return the limit on each side of a value from which no arc runs into a point."""
        if is_infinite(t):
            items = [item for item in self._study.overall(ENDS).items if item.low is t]
        else:
            items = self._study.between(LIMITS, t, t)
        return {item.side: item.limit[self._k] for item in items}

    def _column(self, t: Value, sides: Sequence[int]) -> tuple[str, str, str]:
        limits = self._limits(t)
        point = None if is_infinite(t) else self._study.sheets[0].point_at(t)
        own = None if point is None else tidy(point)[self._k]
        values = [limits.get(side, own) for side in sides]
        texts = ["" if value is None else self._phrases.number(value).tex for value in values]
        place = self._phrases.number(t).tex
        if is_infinite(t):
            return place, "", texts[0]
        if limits:
            on = dict(zip(sides, texts, strict=True))
            return place, _WALL, rf"{{{on.get(-1, '')}}} \,{_WALL}\, {{{on.get(1, '')}}}"
        kind = self._study.question(HORIZONTAL if self._k else VERTICAL)
        return place, "0" if self._study.between(kind, t, t) else "", texts[0]

    def tex(self, intervals: Sequence[SignedSpan]) -> str:
        columns = [self._column(intervals[0].low, [1])]
        for item, following in zip(intervals, [*intervals[1:], None], strict=True):
            columns.append(("", *_SIGNS[item.sign]))
            if following is not None and same_value(item.high, following.low):
                columns.append(self._column(item.high, [-1, 1]))
                continue
            columns.append(self._column(item.high, [-1]))
            if following is not None:
                columns += [("", r"\times", r"\times"), self._column(following.low, [1])]
        letter = (self._phrases.x, self._phrases.y)[self._k].tex
        rows = zip((self._phrases.t.tex, f"{{{letter}}}'", letter), *columns, strict=True)
        body = r" \\ \hline ".join(" & ".join(row) for row in rows)
        return rf"\begin{{array}}{{c|{'c' * len(columns)}}} {body} \end{{array}}"


def tables_of_variation(study: Study, phrases: Phrases, k: int) -> list[str]:
    """Return the table of one coordinate, in as many parts as a page needs; none if it would be long."""
    intervals, table = study.in_one_period(VARIATIONS[k]), _Table(study, phrases, k)
    if not 0 < len(intervals) <= _MOST_INTERVALS:
        return []
    n = _INTERVALS_IN_A_ROW[r"\ldots" in table.tex(intervals)]
    return [table.tex(intervals[i : i + n]) for i in range(0, len(intervals), n)]

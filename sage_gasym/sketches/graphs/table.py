"""The table of variation, in LaTeX."""

from __future__ import annotations

from collections.abc import Sequence

from ...base.aliases import Value
from ...curves.transcendental import is_infinite, same_value
from ..analytic.study import Study
from ..analytic.window import Item, tidy
from .phrases import Phrases

_MOST_INTERVALS = 8
_SIGNS = {1: ("+", r"\nearrow"), -1: ("-", r"\searrow"), 0: ("0", r"\to")}
_WALL = r"\|"


def _intervals(study: Study, name: str) -> Sequence[Item]:
    """Return all intervals of a chart, those of one period, or those that were searched."""
    chart = study.chart(name)
    if not chart.families:
        return chart.items
    periods = study.chart("period").items
    if chart.items or not periods:
        return []
    start = chart.families[0].item.low
    return study.between(name, start, (start + periods[0].high).expand())


class _Table:
    def __init__(self, study: Study, phrases: Phrases, k: int) -> None:
        self._study, self._phrases, self._k = study, phrases, k

    def _limits(self, t: Value) -> dict[int, Value | None]:
        """Return the limit on each side of a value from which no arc runs into a point."""
        if is_infinite(t):
            items = [item for item in self._study.chart("ends").items if item.low is t]
        else:
            items = self._study.between("limits", t, t)
        return {item.facts[0]: item.facts[1 + self._k] for item in items}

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
        kind = "horizontal tangent" if self._k else "vertical tangent"
        return place, "0" if self._study.between(kind, t, t) else "", texts[0]

    def tex(self, intervals: Sequence[Item]) -> str:
        columns = [self._column(intervals[0].low, [1])]
        for item, following in zip(intervals, [*intervals[1:], None], strict=True):
            columns.append(("", *_SIGNS[item.facts[0]]))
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


def table_of_variation(study: Study, phrases: Phrases, k: int) -> str | None:
    """Return the table of one coordinate, unless it would be too wide."""
    intervals = _intervals(study, "dy" if k else "dx")
    return (
        _Table(study, phrases, k).tex(intervals) if 0 < len(intervals) <= _MOST_INTERVALS else None
    )

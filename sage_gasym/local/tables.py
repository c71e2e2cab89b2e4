"""Tuples of results that print as a table."""

from __future__ import annotations

from typing import TypeVar

from ..base.session import guarded
from ..coefficients.display import Text

T = TypeVar("T")


class Table(tuple[T, ...]):
    """A tuple that prints and typesets its :meth:`_rows`."""

    def _rows(self) -> list[list[Text]]:
        """Return the cells, with the heading first."""
        raise NotImplementedError

    @guarded
    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(len(cell.plain) for cell in column) for column in zip(*rows, strict=True)]
        lines = (
            (c.plain.ljust(width) for c, width in zip(row, widths, strict=True)) for row in rows
        )
        return "\n".join("  ".join(line).rstrip() for line in lines)

    @guarded
    def _latex_(self) -> str:
        heading, *rows = self._rows()
        first, *lines = (" & ".join(cell.tex for cell in row) for row in (heading, *rows))
        body = r" \\ \hline " + r" \\ ".join(lines) if lines else ""
        return rf"\begin{{array}}{{{'l' * len(heading)}}} {first}{body} \end{{array}}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

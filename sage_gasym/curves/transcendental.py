"""Parametrizations that are not rational, or whose constants are not algebraic."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.symbolic.ring import SR

from ..expressions import Expr, Same, rewrite
from .curve import Curve

PARAMETER = SR.symbol("gasym_parameter")
"""The variable of all computations, since Sage would apply ``assume(x > 0)`` to the user's own."""


class TranscendentalCurve(Curve, tag="transcendental curve"):
    """Symbolic functions of one parameter. Their ends are found by :mod:`sage_gasym.analytic`."""

    def __init__(self, names: Sequence[str], coordinates: Sequence[Expr], parameter: str) -> None:
        self.names = tuple(names)
        self.coordinates, self.parameter = tuple(coordinates), parameter

    @cached_property
    def functions(self) -> list[Expr]:
        """The coordinates as functions of ``PARAMETER``."""
        return [
            rewrite(f, lambda part: PARAMETER if part.is_symbol() else part)
            for f in self.coordinates
        ]

    def show(self, function: Expr) -> str:
        """Return the start of a function of ``PARAMETER``, in the user's variable."""
        return str(function).replace(str(PARAMETER), self.parameter)[:60]

    def _definition(self) -> Any:
        return self.coordinates, self.parameter

    @cached_property
    def _identity(self) -> Any:
        return self._tag, [Same(f) for f in self.functions]

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Any) -> TranscendentalCurve:
        return cls(names, *definition)

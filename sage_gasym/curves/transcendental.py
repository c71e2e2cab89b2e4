"""Parametrizations that are not rational, or whose constants are not algebraic."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.symbolic.ring import SR

from ..expressions import Expr, Same
from .curve import Curve


class TranscendentalCurve(Curve, tag="transcendental curve"):
    """Symbolic functions of one parameter. Their ends are found by :mod:`sage_gasym.analytic`."""

    def __init__(self, names: Sequence[str], coordinates: Sequence[Expr], parameter: Expr) -> None:
        self.names = tuple(names)
        self.coordinates, self.symbol = tuple(coordinates), parameter
        self.parameter = str(parameter)

    def _definition(self) -> Any:
        return self.coordinates, self.parameter

    @cached_property
    def _identity(self) -> Any:
        return self._tag, [Same(f.subs({self.symbol: SR.symbol("s")})) for f in self.coordinates]

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Any) -> TranscendentalCurve:
        return cls(names, definition[0], SR.symbol(definition[1]))

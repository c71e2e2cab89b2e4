"""Parametrizations that are not rational, or whose constants are not algebraic."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage.symbolic.ring import SR

from ..aliases import Data, Expr
from ..expressions import Same, rewrite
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

    def _definition(self) -> Data:
        return self.functions, self.parameter

    def _is_like(self, other: TranscendentalCurve) -> bool:
        return [*map(Same, self.functions)] == [*map(Same, other.functions)]

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> TranscendentalCurve:
        curve = cls(
            names,
            [f.subs({PARAMETER: SR.symbol(definition[1])}) for f in definition[0]],
            definition[1],
        )
        if any(f.has(PARAMETER) for f in definition[0]):
            curve.functions = definition[0]
        return curve

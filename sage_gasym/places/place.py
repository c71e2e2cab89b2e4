"""
Places: tuples of Laurent series in a primitive local parameter, extended on demand.

A place is written over its residue field and stands for all its conjugates. Whoever uses one does
not ask where it came from.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice
from typing import TypeAlias

from ..base.aliases import Data, Value
from ..base.refusals import BadValue
from ..coefficients.gens import Gen
from ..coefficients.interface import Embedding, Residue
from .series import big_o, lowered, reparametrize, to_terms

Terms: TypeAlias = dict[int, Gen]
"""The non-zero coefficients of a series, by exponent."""

Reparametrization: TypeAlias = Callable[[Sequence[Gen], int], Sequence[Gen]]
"""A method that does what :func:`~sage_gasym.places.series.reparametrize` does."""


class NoExpansion(BadValue):
    """The curve is not a power series to the order that was asked for."""


class Place(ABC):
    """A class of conjugate places of a curve."""

    residue: Residue

    real_signs: tuple[int, ...] | None = None
    """The signs of the local parameter for which it is real, where its field does not tell."""

    label: Data = None
    """What tells it from the others in every release, where its first terms need not."""

    is_algebraic = True
    """Whether its series exist to any precision."""

    _known: tuple[tuple[Gen, ...], float] = (), float("-inf")

    @abstractmethod
    def _expand(self, prec: int) -> tuple[Gen, ...]:
        """Compute the coordinates to ``O(LOCAL^prec)``."""

    def series(self, prec: int) -> tuple[Gen, ...]:
        """Return the coordinates, known at least to ``O(LOCAL^prec)``."""
        if self._known[1] < prec:
            self._known = self._expand(prec), prec
        return self._known[0]

    def _series_to(self, precs: Sequence[int]) -> tuple[Gen, ...]:
        """Return :meth:`series` with a precision for each coordinate."""
        return self.series(max(precs))

    def parameter(self, embedding: Embedding) -> Value:
        """Return the value at which a parametrization reaches this place."""
        raise BadValue("this curve is given by equations, so it has no parameter")

    def has_label(self, label: Data) -> bool:
        """Return whether this is the place with that label."""
        return bool(self.label == label)

    def check_remainder(self, k: int, prec: int) -> None:  # noqa: B027  (a series needs no check)
        """Make sure that what follows :meth:`terms_in` is ``O(LOCAL^prec)``."""

    def _terms(self, series: Sequence[Gen], stop: int) -> tuple[Terms, ...]:
        return tuple([to_terms(s, stop, self.residue.field.is_zero) for s in series])

    def terms(self, prec: int) -> tuple[Terms, ...]:
        """Return the terms of each coordinate below ``LOCAL^prec``."""
        return self._terms(self.series(prec), prec)

    @cached_property
    def pole_orders(self) -> tuple[int, ...]:
        """The order of the pole of each coordinate, 0 where it is finite."""
        return tuple([-next(iter(terms), 0) for terms in self._terms(self.series(1), 0)])

    def terms_in(
        self, k: int, prec: int, method: Reparametrization = reparametrize
    ) -> tuple[Terms, ...]:
        """Return :meth:`terms` in the parameter that makes coordinate ``k``, a pole, a monomial."""
        precs = [max(prec, 1)] * len(self.pole_orders)
        precs[k] = needed = precs[k] + max(self.pole_orders) - self.pole_orders[k]
        series: Sequence[Gen] = self._series_to(precs)
        if len(lowered(series[k] + big_o(needed))) > 1:
            # Far more terms may be known than are needed, and they would all be worked on.
            series = method([s + big_o(needed) for s in series], k)
        return self._terms(series, prec)

    @property
    def growth(self) -> tuple[int, ...]:
        """The :attr:`pole_orders` up to a common factor, where that takes less work."""
        return self.pole_orders

    def truncated(self, k: int, method: Reparametrization = reparametrize) -> tuple[Terms, ...]:
        """Return those of :meth:`terms_in` that do not vanish; the exponents up to that factor."""
        if sum(map(bool, self.pole_orders)) > 1:
            return self.terms_in(k, 1, method)
        # With a single pole only limits are asked for, and no change of parameter moves those.
        return tuple([dict(islice(terms.items(), 1)) for terms in self.terms(1)])

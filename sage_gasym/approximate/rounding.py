"""
From fitted numbers to an exact curve with the same branches at infinity.

The numbers of conjugate poles are rounded together, to one element of the residue field. The sum of
their polar parts is then a trace, so it has the coefficients that the curve has.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, comb, log10
from typing import cast

import numpy as np
from sage.libs.pari import pari

from ..base.aliases import Array
from ..coefficients.algebraic.embeddings import NumberResidue
from ..coefficients.gens import LOCAL, MAIN, ZERO, Gen
from ..curves.curve import AlgebraicCurve
from ..curves.rational import Quotient, RationalCurve, at_reciprocal
from ..places.series import big_o
from .model import Pole, RationalModel, unbounded_terms

_BITS = 1024


def _simplest(value: float, error: float) -> Gen:
    """Return a decimal with as few digits as the error allows."""
    scale = 10 ** max(0, ceil(-log10(error)))
    exact = pari(value.as_integer_ratio()[0]) / value.as_integer_ratio()[1]
    return (exact * scale).round() / scale


def _element(conjugates: Sequence[Pole], values: Sequence[complex], error: float) -> Gen:
    """Return an element of the residue field that has about these values at the embeddings."""
    if len(conjugates) == 1:
        return _simplest(float(values[0].real), error)
    roots = [pari(pole.embedding.root(_BITS).mid()) for pole in conjugates]
    targets = [pari(complex(v)).bitprecision(_BITS) for v in values]
    generator, size = conjugates[0].place.residue.field.generator, max(map(abs, roots))
    element = ZERO
    for k, c in enumerate(pari.polinterpolate(roots, targets).Vecrev()):
        scale = pari(10) ** int(((size**k * len(roots) / error).log() / pari(10).log()).ceil())
        element += (c.real() * scale).round() / scale * generator**k
    return element


class Rounded:
    """The numbers of a model, to a given count of digits, exactly and as machine numbers."""

    def __init__(self, model: RationalModel, numbers: Array, digits: int, scale: float) -> None:
        error = 10.0**-digits
        self._constant = [_simplest(float(c.real), error * scale) for c in numbers[: model.n]]
        self._classes = []
        self.numbers = np.array(numbers)
        self.numbers[: model.n] = [float(c) for c in self._constant]
        for place in dict.fromkeys(pole.place for pole in model.poles):
            poles = [pole for pole in model.poles if pole.place is place]
            xis, *rs = np.array([numbers[pole.numbers] for pole in poles]).T
            elements = [
                _element(poles, xis, error),
                *(_element(poles, r, error * np.abs(rs[0]).min()) for r in rs),
            ]
            self._classes.append((place, elements))
            for pole in poles:
                self.numbers[pole.numbers] = [
                    complex(pole.embedding.accurate_ball(e, 60).mid()) if e else 0 for e in elements
                ]

    def curve(self, original: AlgebraicCurve, reciprocal: bool) -> RationalCurve:
        """Return the exact curve, in the parameter ``1/t`` if asked."""
        d = original.degree
        # In U = 1/t, the coordinates are series, and so is the logarithm of the denominator.
        series = [c + big_o(d + 1) for c in self._constant]
        logarithm = big_o(d + 1)
        for place, (xi, *r) in self._classes:
            trace, order = cast(NumberResidue, place.residue).trace, len(r)
            powers = pari.powers(xi, d)
            logarithm -= sum(order * trace(powers[k]) * LOCAL**k / k for k in range(1, d + 1))
            phi = (pari.Polrev(r, LOCAL) + big_o(order)) * LOCAL**-1
            for i, terms in enumerate(unbounded_terms(place)):
                polar = sum((c * phi**j for j, c in terms.items()), big_o(0))
                for m in range(1, order + 1):
                    c = polar.polcoef(-m, LOCAL)
                    series[i] += sum(
                        comb(k - 1, m - 1) * trace(c * powers[k - m]) * LOCAL**k
                        for k in range(m, d + 1)
                    )
        denominator = logarithm.exp()
        fractions: list[Quotient] = [
            (
                (s * denominator).truncate().subst(LOCAL, MAIN),
                denominator.truncate().subst(LOCAL, MAIN),
            )
            for s in series
        ]
        if not reciprocal:
            fractions = [at_reciprocal((p.Pol(MAIN), q.Pol(MAIN))) for p, q in fractions]
        return RationalCurve(original.names, original.base, fractions, "t")

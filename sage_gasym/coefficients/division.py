"""
Division of series. In a number field of high degree it is nearly all the work on a dense curve.

PARI's own quotient of two series goes through numbers far longer than those of the result. FLINT inverts
some numbers faster, but it computes a resultant, which for others is ten times too long.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.libs.pari import pari

from .gens import GENERATOR, LOCAL, Gen, integer


def rescaled(polynomial: Gen, scale: Gen) -> Gen:
    """Substitute ``scale*GENERATOR`` for the variable, in linear time."""
    coefficients = polynomial.Vecrev()
    powers = pari.powers(scale, len(coefficients) - 1)
    return pari.Polrev([c * p for c, p in zip(coefficients, powers, strict=True)], GENERATOR)


def _reciprocal(element: Gen, scale: Gen) -> Gen:
    """Invert a number. It is written in ``GENERATOR/scale`` for that, whose modulus is the shorter one."""
    if element.type() != "t_POLMOD" or element.lift().poldegree(GENERATOR) < 1:
        return element**-1
    f, modulus = (rescaled(p, scale) for p in (element.lift(), element.mod()))
    inverse = f.Mod(modulus / modulus.content()) ** -1
    return rescaled(inverse.lift(), 1 / scale).Mod(element.mod())


def by_reciprocal(tops: Sequence[Gen], bottom: Gen) -> list[Gen]:
    """Divide some series or numbers by another, which is inverted once."""
    reciprocal = bottom ** integer(-1)
    return [top * reciprocal for top in tops]


def by_long_division(tops: Sequence[Gen], bottom: Gen, scale: Gen) -> list[Gen]:
    """Divide some series in ``LOCAL`` by another. Each must show a term."""
    below = bottom.Vec()
    inverse = _reciprocal(below[0], scale)

    def quotient(top: Gen) -> Gen:
        above, terms = top.Vec(), list[Gen]()
        for n in range(min(len(above), len(below))):
            terms.append((above[n] - sum(c * below[n - j] for j, c in enumerate(terms))) * inverse)
        shift = top.valuation(LOCAL) - bottom.valuation(LOCAL)
        return pari.Ser(terms, LOCAL, len(terms)) * LOCAL**shift

    return [*map(quotient, tops)]

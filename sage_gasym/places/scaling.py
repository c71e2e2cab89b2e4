"""The scaling of the parameter of a jet that keeps its numbers small."""

from __future__ import annotations

from ..coefficients.gens import ONE, Gen, integer
from ..coefficients.interface import Embedding
from .jets import Jet


def tidy_scale(jet: Jet, embedding: Embedding, k: int) -> Gen:
    """
    Return the scale in which to show a jet whose coordinate ``k`` is a monomial.

    It depends on the jet alone and not on how it was scaled. The result is real if it can be.
    """
    n, c = next(iter(jet.coordinates[k].items()))
    if abs(n) == 1:
        return jet.normal_scale if n == 1 and c is jet.unit else c ** integer(-n)
    scale = embedding.small_scale(_terms(jet.normal, k), jet.unit, c)
    if scale is None:
        return ONE
    j, odd = next((j, a) for j, a in _terms(jet, k) if j % 2)
    return -scale if _is_negative(odd * scale ** integer(j), embedding) else scale


def _terms(jet: Jet, k: int) -> list[tuple[int, Gen]]:
    coordinates = (jet.coordinates[k], *jet.coordinates[:k], *jet.coordinates[k + 1 :])
    return [term for terms in coordinates for term in terms.items()]


def _is_negative(element: Gen, embedding: Embedding) -> bool:
    if (rational := embedding.field.rational(element)) is not None:
        return bool(rational < 0)
    ball = embedding.accurate_ball(element)
    return bool(ball.imag().contains_zero() and ball.real() < 0)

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
    normal = jet.normal
    coordinates = (normal.coordinates[k], *normal.coordinates[:k], *normal.coordinates[k + 1 :])
    terms = [term for terms in coordinates for term in terms.items()]
    scale = embedding.small_scale(terms)
    if scale is None:
        return ONE
    j, odd = next((j, a) for j, a in terms if j % 2)
    odd *= scale ** integer(j)
    return (-scale if _is_negative(odd, embedding) else scale) / jet.unit


def _is_negative(element: Gen, embedding: Embedding) -> bool:
    if (rational := embedding.field.rational(element)) is not None:
        return bool(rational < 0)
    ball = embedding.accurate_ball(element)
    return bool(ball.imag().contains_zero() and ball.real() < 0)

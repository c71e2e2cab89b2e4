"""Sage's algebraic numbers as elements of one embedded number field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from sage.libs.pari import pari
from sage.rings.complex_mpfr import ComplexField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..aliases import Number, Ring
from ..bounds import check_limit
from .embeddings import RATIONAL, NumberEmbedding
from .gens import GENERATOR, MAIN, Gen
from .roots import index_among


@lru_cache(maxsize=32)
def _generator_value(field: Ring) -> tuple[Callable[[Number], Number], Number]:
    """Return the absolute generator of a Sage number field as an element of ``QQbar``."""
    absolute = field.absolute_field("a")
    to_field, from_field = absolute.structure()
    # Without an embedding of its own, a field takes the greatest real root, or else the last one.
    candidates = sorted(absolute.embeddings(QQbar), key=lambda e: e(absolute.gen()).imag() == 0)
    level = field
    while level is not QQ:
        if level.coerce_embedding() is not None:
            target = ComplexField(53)(level.gen())
            image = from_field(field(level.gen()))
            nearest = min((e(image) for e in candidates), key=lambda z: abs(z.n(53) - target))
            candidates = [e for e in candidates if e(image) == nearest]
        level = level.base_field()
    return from_field, candidates[-1](absolute.gen())


def embed(
    numbers: Sequence[Number], base: NumberEmbedding = RATIONAL
) -> tuple[NumberEmbedding, list[Gen], Gen]:
    """Extend ``base`` to hold these exact numbers; return them, and the image of its generator."""
    embedding = base
    elements = [base.field.generator]
    generators: dict[Ring, int] = {}

    def adjoin(number: Number) -> Gen:
        nonlocal embedding
        check_limit("degree", number.degree(), "the degree of a constant")
        old = embedding.field
        embedding, element, image = embedding.adjoin(number)
        check_limit("degree", embedding.field.degree, "the degree of the field of the constants")
        elements[:] = [old.transport(e, image) for e in elements]
        return element

    for parent in dict.fromkeys(number.parent() for number in numbers):
        if parent is not QQ and isinstance(parent, NumberField):
            element = adjoin(_generator_value(parent)[1])
            generators[parent] = len(elements)
            elements.append(element)
    for number in numbers:
        parent = number.parent()
        if parent in generators:
            coefficients = _generator_value(parent)[0](number).list()
            element = pari.Polrev(coefficients).subst("x", elements[generators[parent]])
        else:
            element = pari(number) if parent is QQ else adjoin(number)
        elements.append(element)
    return embedding, elements[1 + len(generators) :], elements[0]


def algebraic_roots(coefficients: Sequence[Number]) -> list[Number]:
    """Return the distinct roots as those of the norm, or Sage takes seconds for their minimal polynomials."""
    roots = list(QQbar["z"](coefficients).roots(multiplicities=False))
    if all(c in QQ for c in coefficients):
        return roots
    embedding, elements, _ = embed(coefficients)
    lifted = pari.Polrev(elements, MAIN).liftall()
    norm = QQ["z"](lifted.polresultant(embedding.field.modulus, GENERATOR).Vecrev().sage())
    conjugates = [r for f, _ in norm.factor() for r in f.roots(QQbar, multiplicities=False)]
    return [conjugates[index_among(r, conjugates)] for r in roots]

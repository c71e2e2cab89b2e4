"""Sage's algebraic numbers as elements of one embedded number field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from sage.arith.functions import lcm
from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from ...base.aliases import Number, Polynomial, Rational, Ring
from ...base.limits import check_limit
from ..gens import MAIN, Gen
from ..trager import norm_of
from .embeddings import RATIONAL, NumberEmbedding
from .roots import index_among

_LINE = QQ["z"]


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


def _norm(coefficients: Sequence[Number]) -> Polynomial:
    """Return the product of the conjugates of a polynomial."""
    if all(c in QQ for c in coefficients):
        return _LINE(coefficients)
    embedding, elements, _ = embed(coefficients)
    return _LINE(norm_of(pari.Polrev(elements, MAIN), embedding.field.modulus).Vecrev().sage())


def _as_root_of(polynomial: Polynomial, numbers: Sequence[Number], field: Ring) -> list[Number]:
    """Define numbers anew by a rational polynomial, or Sage takes seconds for their minimal ones."""
    roots = [r for f, _ in polynomial.factor() for r in f.roots(field, multiplicities=False)]
    return [roots[index_among(number, roots)] for number in numbers]


def algebraic_roots(coefficients: Sequence[Number]) -> list[Number]:
    """Return the distinct roots of a polynomial."""
    roots = list(QQbar["z"](coefficients).roots(multiplicities=False))
    is_rational = all(c in QQ for c in coefficients)
    return roots if is_rational else _as_root_of(_norm(coefficients), roots, QQbar)


def turns_of_roots(coefficients: Sequence[Number]) -> list[Rational] | None:
    """Return the angles of the distinct roots in turns, if all are roots of unity."""
    orders = [f.monic().is_cyclotomic(certificate=True) for f, _ in _norm(coefficients).factor()]
    if not all(orders):
        return None
    n = lcm([2, *orders])
    balls = ComplexBallField(64 + n.nbits())
    roots = QQbar["z"](coefficients).roots(multiplicities=False)
    angles = ((balls(r).mid().arg() / balls.pi().real().mid() * n / 2).round() for r in roots)
    return [QQ((abs(k) if 2 * abs(k) == n else k, n)) for k in angles]


def modulus_at(number: Number, turns: Rational) -> Number:
    """Return the absolute value of a number whose angle is known."""
    n = turns.denominator()
    number.exactify()  # The power is then taken in the number's own field.
    power = number**n
    if power in QQ and QQ(power).is_nth_power(n):
        return QQ(power).nth_root(n)
    return _as_root_of(power.minpoly()(_LINE.gen() ** n), [abs(number)], AA)[0]

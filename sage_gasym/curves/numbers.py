"""Reading the user's numbers as exact elements of one embedded number field."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from math import isfinite, log10
from typing import Any

from sage.libs.pari import pari
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.symbolic.ring import SR

from ..expressions import Expr, as_rational, atoms, fold, rewrite
from ..limits import check_limit
from ..places.constants import algebraic_value
from ..places.embeddings import RATIONAL, Embedding
from ..places.series import ZERO, Gen

_DECIMAL = re.compile(r"([-+]?)([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]+))?")


def decimal(text: str) -> Any:
    """Return the rational number that a decimal spells."""
    match = _DECIMAL.fullmatch(text.replace("_", ""))
    if match is None:
        raise ValueError(f"{text} is not a finite number; the coefficients of a curve must be")
    sign, whole, fraction, exponent = match.groups("0")
    check_limit("digits", len(text) + abs(ZZ(exponent, 10)), "the number of digits")
    return QQ(ZZ(sign + "0" + whole + fraction, 10) * QQ(10) ** (ZZ(exponent, 10) - len(fraction)))


def _typed_decimal(number: Any) -> Any:
    """Return the decimal that was typed to get this real float."""
    if hasattr(number, "literal"):
        return decimal(number.literal)
    bits = number.prec() if hasattr(number, "prec") else 53
    number = RealField(bits)(number)
    if not isfinite(number.sign() and number / abs(number)):
        return decimal(str(number))
    exact = number.exact_rational()
    if exact.is_integer() and abs(exact) <= 2**bits:
        return exact
    # Arithmetic, as in (x - 0.1)^2, leaves a short decimal a few units off in the last place.
    full = int(bits * log10(2))
    short = decimal(number.str(digits=max(full - 2, 2)))
    if abs(short - exact) <= 4 * number.ulp().exact_rational():
        return short
    decimals = (decimal(number.str(digits=max(n, 2))) for n in range(full, full + 3))
    return next(d for d in decimals if number.parent()(d) == number)


def exact_number(number: Any) -> Any:
    """Return a number in ``QQ``, a number field, ``AA`` or ``QQbar``; floats as they were typed."""
    if isinstance(number, int | float | complex):
        if isinstance(number, int):
            return QQ(number)
        number = ComplexField(53)(number)
    parent = number.parent()
    if parent is ZZ or parent is QQ:
        return QQ(number)
    if parent is AA or parent is QQbar or isinstance(parent, NumberField):
        return number
    if parent.characteristic():
        raise TypeError(
            f"the coefficients lie in {parent}, which has positive characteristic; "
            "asymptotes need a subfield of the complex numbers, such as QQ"
        )
    if not parent.is_exact() and not hasattr(number, "overlaps"):
        if ComplexField(2).has_coerce_map_from(parent):
            real = number if RealField(2).has_coerce_map_from(parent) else number.real()
            imaginary = _typed_decimal(number.imag())
            return _typed_decimal(real) + (imaginary * QQbar.gen() if imaginary else 0)
    if hasattr(parent, "number_field"):  # an order
        return parent.number_field()(number)
    if QQbar.has_coerce_map_from(parent):
        return QQbar(number)
    raise TypeError(
        f"the coefficients lie in {parent}; use ZZ, QQ, floats, a number field, AA or QQbar, "
        "and give each free parameter a value"
    )


def exact_expression(expr: Expr) -> Expr:
    """Replace each float of an expression by the decimal that was typed."""

    def rule(part: Expr) -> Expr:
        if part.is_infinity() or (part.is_constant() and str(part) == "NaN"):
            raise ValueError("the formula holds a value that is not finite, such as log(0) or 1/0")
        number = part.pyobject() if part.is_numeric() else None
        if isinstance(number, tuple) or part.operator() is tuple:
            raise ValueError(
                "piecewise and hypergeometric functions are not read; give each piece by itself, "
                "or write the formula with abs, sgn, max or min"
            )
        if number is None:
            return part
        exact = exact_number(number)
        if hasattr(number, "parent") and number.parent().is_exact():
            return part
        return SR(exact) if exact.parent() is QQ else SR(exact.radical_expression())

    return rewrite(expr, rule)


def _exact_constant(constant: Expr) -> Any:
    """Return a symbolic constant as an exact number, or ``None`` if it is not seen to be algebraic."""
    return exact_number(constant.pyobject()) if constant.is_numeric() else algebraic_value(constant)


@lru_cache(maxsize=32)
def _generator_value(field: Any) -> Any:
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


def embed(numbers: Sequence[Any], base: Embedding = RATIONAL) -> tuple[Embedding, list[Gen], Gen]:
    """Extend ``base`` to hold these exact numbers; return them, and the image of its generator."""
    embedding = base
    elements = [base.field.generator]
    generators: dict[Any, int] = {}

    def adjoin(number: Any) -> Gen:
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


def read_point(point: Any, base: Embedding) -> tuple[Embedding, list[Gen], Gen]:
    """Read a sequence of algebraic numbers, as :func:`embed` does."""
    values = []
    for number in point:
        if hasattr(number, "_sage_") and not hasattr(number, "parent"):
            number = number._sage_()
        try:
            value = (
                _exact_constant(exact_expression(SR(number)))
                if not isinstance(number, str)
                else None
            )
        except TypeError:
            value = None
        if value is None:
            raise ValueError(f"{number!r} is not an algebraic number; give one, or a decimal")
        values.append(value)
    return embed(values, base)


def rational_functions(expressions: Sequence[Expr], names: Sequence[str], ring_over: Any) -> Any:
    """
    Read expressions as elements of ``ring_over(field)`` or its fractions, with the embedding.

    Return ``None`` unless all are rational functions with algebraic coefficients.
    """
    constants: dict[str, Any] = {}
    for expr in expressions:
        for atom in atoms(expr):
            if not atom.is_symbol() and as_rational(atom) is None:
                value = None if atom.variables() else _exact_constant(atom)
                if value is None:
                    return None
                constants[_label(atom)] = value
    embedding, elements, _ = embed(list(constants.values()))
    ring = ring_over(embedding.field)
    values = dict(zip(names, ring.gens(), strict=True))
    for label, element in zip(constants, elements, strict=True):
        values[label] = ring(embedding.field.to_sage(element + ZERO))

    def value_of(atom: Expr) -> Any:
        rational = as_rational(atom)
        return ring(rational) if rational is not None else values[_label(atom)]

    try:
        return embedding, [fold(expr, value_of) for expr in expressions]
    except ZeroDivisionError:
        raise ValueError("the formula divides by zero") from None


def _label(atom: Expr) -> str:
    """Name an atom. Elements of QQbar or of number fields can print alike, or like a variable."""
    return str(atom) if atom.is_symbol() else f"{atom} {hash(atom)}"

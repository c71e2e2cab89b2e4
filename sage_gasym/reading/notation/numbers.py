"""Reading the user's numbers as exact elements of one embedded number field."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from math import isfinite, log10
from typing import Any, NamedTuple

from cypari2 import PariError
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field import number_field_base
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import parent as parent_of
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Number, Rational
from ...base.limits import check_limit
from ...base.refusals import BadType, BadValue
from ...coefficients.algebraic.embeddings import NumberEmbedding
from ...coefficients.algebraic.number_fields import NumberField
from ...coefficients.algebraic.sage_numbers import embed
from ...coefficients.algebraic.surds import as_formula
from ...coefficients.gens import Gen
from ...coefficients.symbolic.constants import exact_constant
from ...expressions.trees import Same, as_rational, atoms, fold, kind, name_of, rewrite, symbols_in

_EXACT = type(ZZ.one()), type(QQ.one())
# All floats coerce to these. Kept here, since Sage takes a millisecond to find that out anew.
_REAL_FLOATS, _COMPLEX_FLOATS = RealField(2), ComplexField(2)
_DECIMAL = re.compile(r"([-+]?)([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]+))?")


def decimal(text: str) -> Rational:
    """Return the rational number that a decimal spells."""
    match = _DECIMAL.fullmatch(text.replace("_", ""))
    if match is None:
        raise BadValue(f"{text} is not a finite number; the coefficients of a curve must be")
    sign, whole, fraction, exponent = match.groups("0")
    check_limit("digits", len(text) + abs(ZZ(exponent, 10)), "the number of digits")
    return QQ(ZZ(sign + "0" + whole + fraction, 10) * QQ(10) ** (ZZ(exponent, 10) - len(fraction)))


def _typed_decimal(number: Number) -> Rational:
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


def exact_number(number: Any) -> Number:
    """Return a number in ``QQ``, a number field, ``AA`` or ``QQbar``; floats as they were typed."""
    if isinstance(number, int | float | complex):
        if isinstance(number, int):
            return QQ(number)
        number = ComplexField(53)(number)
    parent = number.parent()
    if parent is ZZ or parent is QQ:
        return QQ(number)
    if parent is AA or parent is QQbar or isinstance(parent, number_field_base.NumberField):
        return number
    if parent.characteristic():
        raise BadType(
            f"the coefficients lie in {parent}, which has positive characteristic; "
            "asymptotes need a subfield of the complex numbers, such as QQ"
        )
    if not parent.is_exact() and not hasattr(number, "overlaps"):
        if _COMPLEX_FLOATS.has_coerce_map_from(parent):
            real = number if _REAL_FLOATS.has_coerce_map_from(parent) else number.real()
            imaginary = _typed_decimal(number.imag())
            return _typed_decimal(real) + (imaginary * QQbar.gen() if imaginary else 0)
    if hasattr(parent, "number_field"):  # an order
        return parent.number_field()(number)
    if QQbar.has_coerce_map_from(parent):
        return QQbar(number)
    raise BadType(
        f"the coefficients lie in {parent}; use ZZ, QQ, floats, a number field, AA or QQbar"
    )


def _is_rational(part: Expr) -> bool:
    return part.is_numeric() and type(part.pyobject()) in _EXACT


def exact_expression(expr: Expr) -> Expr:
    """Replace each float of an expression by the decimal that was typed."""

    def rule(part: Expr) -> Expr:
        if kind(part) in ("add", "mul", "pow") or part.is_symbol() or _is_rational(part):
            return part
        if part.is_infinity() or (part.is_constant() and name_of(part) == "NaN"):
            raise BadValue("the formula holds a value that is not finite, such as log(0) or 1/0")
        number = part.pyobject() if part.is_numeric() else None
        if isinstance(number, tuple) or part.operator() is tuple:
            raise BadValue(
                "hypergeometric functions are not read; write the formula in other functions"
            )
        if number is None:
            return part
        exact = exact_number(number)
        if hasattr(number, "parent") and number.parent().is_exact():
            return part
        return as_formula(exact)

    return rewrite(expr, rule)


def read_point(point: Any, base: NumberEmbedding) -> tuple[NumberEmbedding, list[Gen], Gen]:
    """Read a sequence of algebraic numbers, as :func:`embed` does."""
    values = []
    for number in point:
        if hasattr(number, "_sage_") and not hasattr(number, "parent"):
            number = number._sage_()
        if isinstance(parent_of(number), number_field_base.NumberField):
            values.append(number)  # Without an embedding, its field has no way into SR.
            continue
        try:
            value = (
                exact_constant(exact_expression(SR(number)))
                if not isinstance(number, str)
                else None
            )
        except TypeError:
            value = None
        if value is None:
            raise BadValue(f"{number!r} is not an algebraic number; give one, or a decimal")
        values.append(value)
    return embed(values, base)


class Algebra(NamedTuple):
    """Where formulas are evaluated: its variables, and its forms of rationals and of a field's elements."""

    variables: Sequence[Number]
    rational: Callable[[Rational], Number]
    element: Callable[[Gen], Number]


def rational_functions(
    expressions: Sequence[Expr], names: Sequence[str], over: Callable[[NumberField], Algebra]
) -> tuple[NumberEmbedding, list[Number]] | None:
    """
    Evaluate expressions in the fractions of ``over(field)``, and return the embedding too.

    Return ``None`` unless all are rational functions with algebraic coefficients.
    """
    constants: dict[Same, Number] = {}
    for expr in expressions:
        for atom in atoms(expr):
            if as_rational(atom) is None and not (atom.is_symbol() and name_of(atom) in names):
                value = None if symbols_in(atom) else exact_constant(atom)
                if value is None:
                    return None
                constants[Same(atom)] = value
    embedding, elements, _ = embed(list(constants.values()))
    algebra = over(embedding.field)
    variables = dict(zip(names, algebra.variables, strict=True))
    values = dict(zip(constants, map(algebra.element, elements), strict=True))

    def value_of(atom: Expr) -> Number:
        if atom.is_symbol():
            return variables[name_of(atom)]
        rational = as_rational(atom)
        return algebra.rational(rational) if rational is not None else values[Same(atom)]

    try:
        return embedding, [fold(expr, value_of) for expr in expressions]
    except (ZeroDivisionError, PariError) as error:
        if isinstance(error, PariError) and str(error.errdata().errname()) != "e_INV":
            raise
        raise BadValue("the formula divides by zero") from None

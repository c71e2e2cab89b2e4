"""
Algebraic numbers without a formula, as constants that Sage's symbolic arithmetic does not look into.

Given an element of ``QQbar``, ``expand()`` and its like call PARI where that may abort the process. So
such a number is sealed while a curve is examined, and opened for the answer.
"""

from __future__ import annotations

from functools import lru_cache

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Number, Polynomial
from ...base.steps import unmetered
from ...expressions.caches import admit_other_numbers, plain_numbers
from ...expressions.trees import atoms, fold, has_call, kind, parts_of, rebuild, rewrite
from ..algebraic.roots import index_among

_RING = PolynomialRing(QQ, "z")


class _Sealed(BuiltinFunction):
    """``sealed_number(k, b, n)``: root number ``k`` of the polynomial whose value at ``b`` is ``n``."""

    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "sealed_number", nargs=3, evalf_params_first=False)

    def _print_(self, *arguments: Expr) -> str:
        text = str(_number(*arguments))
        return f"({text})" if " " in text or text.startswith("-") else text


_sealed = _Sealed()
_ANY = _sealed(*map(SR.wild, range(3)), hold=True)


def _polynomial(base: Expr | Number, value: Expr | Number) -> Polynomial:
    return _RING(ZZ(value).balanced_digits(ZZ(base)))


def equation_in(constant: Expr) -> Polynomial:
    """Return the minimal polynomial of a sealed number."""
    return _polynomial(*constant.operands()[1:])


@lru_cache(maxsize=64)
def _roots(base: Number, value: Number) -> list[Number]:
    return list(_polynomial(base, value).roots(QQbar, multiplicities=False))


def _number(index: Expr, base: Expr, value: Expr) -> Number:
    return _roots(ZZ(base), ZZ(value))[int(index)]


def number_in(constant: Expr) -> Number:
    """Return the element of ``QQbar`` that a sealed number stands for."""
    return _number(*constant.operands())


def sealed_number(number: Number) -> Expr:
    """Seal an element of ``AA`` or ``QQbar``. Sage would take far longer to put it into an expression."""
    polynomial = number.minpoly().numerator()
    if polynomial.degree() == 1:
        return SR(QQ(number))
    base = 2 * max(map(abs, polynomial)) + 3
    roots = _roots(base, value := polynomial(base))
    return _sealed(index_among(number, roots), base, value, hold=True)


def _seal(part: Expr) -> Expr:
    is_algebraic = part.is_numeric() and part.pyobject().parent() in (AA, QQbar)
    return sealed_number(part.pyobject()) if is_algebraic else part


def sealed(expr: Expr) -> Expr:
    """Seal each element of ``AA`` or ``QQbar`` in an expression."""
    with unmetered(), plain_numbers(False):
        return rewrite(expr, _seal)


def has_sealed(expr: Expr) -> bool:
    """Return whether an expression holds a sealed number."""
    return has_call(expr, _ANY)


def _is_number(expr: Expr) -> bool:
    return all(atom.is_numeric() or kind(atom) == "sealed_number" for atom in atoms(expr))


def opened(expr: Expr) -> Expr:
    """Undo :func:`sealed`, and combine the numbers first: inside an expression that is far slower."""
    if not has_sealed(expr):
        return expr
    admit_other_numbers()
    if _is_number(expr):
        return SR(fold(expr, lambda a: QQbar(a.pyobject()) if a.is_numeric() else number_in(a)))
    parts = parts_of(expr)
    if kind(expr) in ("add", "mul") and (numbers := [*filter(_is_number, parts)]):
        parts = [rebuild(expr, numbers), *(part for part in parts if not _is_number(part))]
    return rebuild(expr, [*map(opened, parts)])

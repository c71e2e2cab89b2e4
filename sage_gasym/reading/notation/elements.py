"""One formula that is no text: a number, a symbolic expression, or an element of a ring."""

from __future__ import annotations

from functools import lru_cache
from operator import eq
from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.misc.latex import latex
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.structure.element import Element, Expression
from sage.structure.element import parent as parent_of
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Polynomial, Ring
from ...base.refusals import BadType, Refusal
from ...coefficients import display
from ...expressions.trees import (
    as_rational,
    kind,
    kinds_in,
    parts_of,
    sides_of,
    subexpressions,
)
from ..options import is_sympy
from .calls import from_sage
from .complex_parts import real_if_possible
from .from_sympy import alternatives_of, from_sympy
from .numbers import exact_expression, exact_number
from .piecewise import has_cases

FORMS = (
    "give a polynomial or an equation in two variables, a list of those, an ideal, "
    "an affine curve, a list of functions of one variable, or a text"
)


def polynomial_ring(parent: Ring) -> Ring:
    """Return the polynomial ring of which ``parent`` holds elements or fractions, if any."""
    parent = parent.ring() if isinstance(parent, FractionField_generic) else parent
    return parent if parent is not SR and hasattr(parent, "flattening_morphism") else None


def as_sage(item: Any) -> Expr | Polynomial:
    """Return one formula as a Sage element."""
    if isinstance(item, bool):
        raise BadType(
            f"the comparison was evaluated to {item} before it arrived: write the difference of "
            "its sides, or use symbolic variables (Eq in SymPy)"
        )
    if is_sympy(item):
        try:
            return from_sage(from_sympy(item))
        except Refusal:
            raise
        except (AttributeError, NotImplementedError, TypeError, ValueError, ArithmeticError):
            raise BadType(f"cannot read the SymPy object {item}; {FORMS}") from None
    if isinstance(item, int | float | complex):
        return exact_number(item)
    if not isinstance(item, Element):
        raise BadType(f"cannot read a curve from an object of type {type(item).__name__}; {FORMS}")
    parent = item.parent()
    if isinstance(item, Expression):
        formula = from_sage(SR(item))
        return real_if_possible(formula) if "conjugate" in kinds_in(item) else formula
    if isinstance(parent, LaurentPolynomialRing_generic):
        return parent.polynomial_ring().fraction_field()(item)
    if polynomial_ring(parent) is not None:
        return item
    if parent in FunctionFields() and parent.base_field() is parent:
        return item.element()
    if not hasattr(parent, "characteristic") or hasattr(item, "nrows"):
        raise BadType(f"cannot read a curve from an element of {parent}; {FORMS}")
    return exact_number(item)


def conditions_in(item: Any) -> list[list[Expr]] | None:
    """Return the alternatives of an inequality, or of SymPy's ``And`` or ``Or``; else ``None``."""
    if is_sympy(item) and (item.is_Boolean or item.is_Relational) and not item.is_Equality:
        found = alternatives_of(item)
    elif isinstance(item, Expression) and item.is_relational() and item.operator() is not eq:
        found = [[item]]
    else:
        return None

    def exact(side: Expr) -> Expr:
        return side if side.is_infinity() else exact_expression(as_sage(side))

    return [[r.operator()(*map(exact, r.operands())) for r in some] for some in found]


def argument_of(item: Any, formula: Expr) -> str | None:
    """Return the variable of Sage's ``f(x) = ...``, or the one that Sage drops from SymPy's ``1.0**x``."""
    if is_sympy(item):
        found = () if formula.variables() else item.free_symbols
    else:
        found = getattr(item.parent(), "arguments", tuple)() if isinstance(item, Expression) else ()
    return str(*found) if len(found) == 1 and not formula.is_relational() else None


def flattened(item: Polynomial) -> Expr | Polynomial:
    """Bring the variables of a base ring up to the others."""
    ring = polynomial_ring(item.parent())
    if ring is None or not base_names_of(ring):
        return item
    is_nested = ring is item.parent() and hasattr(ring.base_ring(), "flattening_morphism")
    return ring.flattening_morphism()(item) if is_nested else as_expression(item)


@lru_cache(maxsize=16)
def base_names_of(ring: Ring) -> tuple[str, ...]:
    """Return the variables of its base rings, such as ``QQ[a]``."""
    base = ring.base_ring()
    inner = polynomial_ring(base.field() if base in FunctionFields() else base)
    return () if inner is None else (*inner.variable_names(), *base_names_of(inner))


def written(item: Expr | Polynomial) -> display.Text:
    """Return a formula as Sage prints and typesets it."""
    if isinstance(item, Expression) and has_cases(item):
        return display.Text("a function by cases", r"\text{a function by cases}")
    is_equation = isinstance(item, Expression) and item.operator() is eq
    sides = sides_of(item) if is_equation else [item]
    return display.join((display.Text(str(s), str(latex(s))) for s in sides), " = ", " = ")


def denominators_in(item: Expr | Polynomial) -> list[Expr]:
    """Return all that a formula divides by."""
    if not isinstance(item, Expression):
        is_fraction = isinstance(parent_of(item), FractionField_generic)
        return [as_expression(item.denominator())] if is_fraction else []
    # Each denominator counts in its own case or condition only, which keeps it.
    if has_cases(item) or (item.is_relational() and item.operator() is not eq):
        return []
    powers = (parts_of(part) for part in subexpressions(item) if kind(part) == "pow")
    return [exact_expression(base) for base, n in powers if (as_rational(n) or 0) < 0]


def as_expression(item: Expr | Polynomial) -> Expr:
    """Return an element as a symbolic expression, with its coefficients as they are."""
    ring = polynomial_ring(item.parent())
    if ring is None:
        return SR(item)
    if item.parent() is not ring:
        return as_expression(item.numerator()) / as_expression(item.denominator())
    symbols = [SR.symbol(name) for name in ring.variable_names()]
    terms = []
    for key, c in item.dict().items():
        exponents = key if hasattr(key, "__len__") else [key]
        c = (
            as_expression(as_sage(c))
            if ring.base_ring() is SR or base_names_of(ring)
            else exact_number(c)
        )
        terms.append(SR(c).mul(*(v**e for v, e in zip(symbols, exponents, strict=True))))
    return SR(0).add(*terms)

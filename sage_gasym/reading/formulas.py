"""The formulas that the user gave, whether as text, ring elements or symbolic expressions."""

from __future__ import annotations

import operator
import re
from collections.abc import Sequence
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, get_coercion_model
from sage.symbolic.ring import SR

from ..aliases import Ring
from ..bounds import check_limit
from ..coefficients.algebraic import embed
from ..coefficients.embeddings import RATIONAL, NumberEmbedding
from ..coefficients.number_fields import NumberField
from ..expressions import sides_of
from ..refusals import BadType, BadValue, check_thread
from .numbers import exact_expression, exact_number, rational_functions
from .sizes import check_size
from .text import parse

_FORMS = (
    "give a polynomial or an equation in two variables, a list of those, an ideal, "
    "an affine curve, a list of functions of one variable, or a text"
)


def natural_order(name: str) -> tuple[list[Any], str]:
    """Sort alphabetically, but ``x2`` before ``x10``."""
    parts = re.split(r"([0-9]{1,9})", name.lower())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)], name


def _polynomial_ring(parent: Any) -> Any:
    """Return the polynomial ring of which ``parent`` holds elements or fractions, if any."""
    if hasattr(parent, "ring_of_integers") and hasattr(parent, "ring"):
        parent = parent.ring()
    elif type(parent).__name__.startswith("FractionField"):
        parent = parent.ring()
    return parent if hasattr(parent, "flattening_morphism") else None


def _as_sage(item: Any) -> Any:
    """Return one formula as a Sage element."""
    if isinstance(item, bool):
        raise BadType(
            f"the comparison was evaluated to {item} before it arrived: write the difference of "
            "its sides, or use symbolic variables (Eq in SymPy)"
        )
    if type(item).__module__.startswith("sympy"):
        try:
            item = (item.as_expr() if getattr(item, "is_Poly", False) else item)._sage_()
        except (AttributeError, NotImplementedError):
            raise BadType(f"cannot read the SymPy object {item}; {_FORMS}") from None
    if isinstance(item, int | float | complex):
        return exact_number(item)
    if not isinstance(item, Element):
        raise BadType(f"cannot read a curve from an object of type {type(item).__name__}; {_FORMS}")
    parent = item.parent()
    if isinstance(item, Expression):
        return SR(item)
    if type(parent).__name__.startswith("LaurentPolynomialRing"):
        return parent.polynomial_ring().fraction_field()(item)
    if type(parent).__name__.startswith("RationalFunctionField"):
        return item.element()
    ring = _polynomial_ring(parent)
    if ring is None:
        if not hasattr(parent, "characteristic") or hasattr(item, "nrows"):
            raise BadType(f"cannot read a curve from an element of {parent}; {_FORMS}")
        return exact_number(item)
    if ring is parent and hasattr(ring.base_ring(), "flattening_morphism"):
        return ring.flattening_morphism()(item)
    return item


class Formulas:
    """Equations or functions, all symbolic or all in one ring."""

    def __init__(self, given: Sequence[Any], variables: Sequence[str] = ()) -> None:
        check_thread()
        items: list[Any] = []
        self.value_names: tuple[str, ...] | None = None
        """The names that a text such as ``(u, v) = (t, 1/t)`` gave to the coordinates."""
        for item in given:
            if isinstance(item, str):
                parsed, self.value_names = parse(item, variables)
                items += parsed
            else:
                items.append(_as_sage(item))
        if not items:
            raise BadValue(f"the list is empty; {_FORMS}")
        rings = [ring for item in items if (ring := _polynomial_ring(item.parent())) is not None]
        self.ring_names: tuple[str, ...] = tuple(
            dict.fromkeys(name for ring in rings for name in ring.variable_names())
        )
        self.is_symbolic = not rings or any(
            item.parent().base_ring() is SR or item.parent() is SR for item in items
        )
        if self.is_symbolic:
            self._read_symbolic([as_expression(item) for item in items])
        else:
            self._read_elements(items)
        self.has_equation = self.is_symbolic and any(item.is_relational() for item in self.items)

    def _read_symbolic(self, items: list[Any]) -> None:
        names = {str(v) for item in items for v in item.variables()}
        self.items = []
        for item in items:
            if item.is_relational() and item.operator() is not operator.eq:
                raise BadType("a curve is given by equations, not inequalities; use ==")
            sides = [exact_expression(side) for side in sides_of(item)]
            for side in sides:
                check_size(side, len(names))
            self.items.append(sides[0] == sides[1] if item.is_relational() else sides[0])
        in_ring = [name for name in self.ring_names if name in names]
        self.used = tuple(
            in_ring if len(in_ring) == len(names) else sorted(names, key=natural_order)
        )

    def _read_elements(self, items: list[Any]) -> None:
        parents = {item.parent() for item in items}
        if len(parents) > 1:
            try:
                common = get_coercion_model().common_parent(*items)
            except TypeError:
                raise BadType("the formulas lie in different rings; define them in one") from None
            items = [common(item) for item in items]
        ring = _polynomial_ring(items[0].parent())
        exact_number(ring.base_ring().one())
        self.ring_names = ring.variable_names()
        # A polynomial's own numerator() would clear the denominators of its coefficients.
        self.items = [
            (item, ring.one()) if item.parent() is ring else (item.numerator(), item.denominator())
            for item in items
        ]
        parts = [part for item in self.items for part in item]
        check_limit("degree", max(part.degree() for part in parts), "the degree")
        used = {str(v) for part in parts for v in part.variables()}
        self.used = tuple(name for name in self.ring_names if name in used)

    def expressions(self) -> list[Any]:
        """Return the formulas as symbolic expressions; an equation as the difference of its sides."""
        return [item.lhs() - item.rhs() if item.is_relational() else item for item in self.items]

    def fractions(
        self, names: Sequence[str]
    ) -> tuple[NumberEmbedding, list[tuple[Any, Any]]] | None:
        """Return numerators and denominators in these variables; ``None`` if there are none."""

        def ring_of(field: NumberField) -> Ring:
            return field.equations(len(names)).ring if len(names) > 1 else field.sage["x0"]

        if self.is_symbolic:
            result = rational_functions(self.expressions(), names, ring_of)
            if result is None:
                return None
            base, values = result
            ring = ring_of(base.field)
            pairs = [
                (v, 1) if v.parent() is ring else (v.numerator(), v.denominator()) for v in values
            ]
            return base, [(ring(p), ring(q)) for p, q in pairs]
        parts = [part for item in self.items for part in item]
        ring = parts[0].parent()
        if ring.base_ring() in (ZZ, QQ) and ring.variable_names() == tuple(names):
            if len(names) > 1 or not hasattr(parts[0], "total_degree"):
                return RATIONAL, [(_over_rationals(p), _over_rationals(q)) for p, q in self.items]
        terms = [part.dict() for part in parts]
        base, numbers, _ = embed([exact_number(c) for f in terms for c in f.values()])
        supply = map(base.field.to_sage, numbers)
        positions = [self.ring_names.index(n) if n in self.ring_names else None for n in names]

        def exponents(key: Any) -> Any:
            old = list(key) if hasattr(key, "__len__") else [key]
            new = tuple(0 if i is None else old[i] for i in positions)
            return new if len(new) > 1 else new[0]

        values = [ring_of(base.field)({exponents(e): next(supply) for e in f}) for f in terms]
        return base, list(zip(values[::2], values[1::2], strict=True))


def _over_rationals(polynomial: Any) -> Any:
    """Return a polynomial over ``ZZ`` or ``QQ`` in a ring over ``QQ`` that Singular can use."""
    ring = polynomial.parent()
    if ring.ngens() == 1:
        return polynomial if ring.base_ring() is QQ else PolynomialRing(QQ, "x0")(polynomial.list())
    return RATIONAL.field.equations(ring.ngens()).ring(polynomial.dict())


def as_expression(item: Any) -> Any:
    """Return an element as a symbolic expression, with its coefficients as they are."""
    ring = _polynomial_ring(item.parent())
    if ring is None:
        return SR(item)
    if item.parent() is not ring:
        return as_expression(item.numerator()) / as_expression(item.denominator())
    symbols = [SR.symbol(name) for name in ring.variable_names()]
    terms = []
    for key, c in item.dict().items():
        exponents = key if hasattr(key, "__len__") else [key]
        c = c if ring.base_ring() is SR else exact_number(c)
        terms.append(SR(c).mul(*(v**e for v, e in zip(symbols, exponents, strict=True))))
    return SR(0).add(*terms)

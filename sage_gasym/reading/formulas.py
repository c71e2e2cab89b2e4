"""The formulas that the user gave, whether as text, ring elements or symbolic expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import partial
from itertools import compress, product
from operator import truediv
from typing import Any

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, get_coercion_model
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Polynomial, Ring
from ..base.limits import check_limit
from ..base.refusals import BadType, BadValue, check_thread
from ..coefficients import display
from ..coefficients.algebraic.embeddings import RATIONAL, NumberEmbedding
from ..coefficients.algebraic.number_fields import NumberField
from ..coefficients.algebraic.sage_numbers import embed
from ..coefficients.gens import MAIN, ONE, ZERO, Gen
from ..coefficients.symbolic.letters import is_letter
from ..curves.implicit import for_user
from ..curves.letters import by_name, constant_name, natural_order
from ..expressions.trees import (
    Same,
    name_of,
    sides_of,
    symbols_in,
)
from ..places.series import as_polynomial
from .notation.calls import check_calls
from .notation.elements import (
    FORMS,
    argument_of,
    as_expression,
    as_sage,
    base_names_of,
    conditions_in,
    denominators_in,
    flattened,
    polynomial_ring,
    written,
)
from .notation.numbers import Algebra, exact_expression, exact_number, rational_functions
from .notation.sizes import check_size
from .notation.text.reader import Reading, parse


def letters_in(formulas: Iterable[Expr]) -> tuple[str, ...]:
    """Return the names of the symbols, in their natural order."""
    return tuple(sorted({name_of(v) for f in formulas for v in symbols_in(f)}, key=natural_order))


def _rings_of(items: Sequence[Expr | Polynomial]) -> list[Ring]:
    return [ring for item in items if (ring := polynomial_ring(item.parent())) is not None]


def _names_in(rings: Sequence[Ring]) -> tuple[str, ...]:
    return tuple({name: None for ring in rings for name in ring.variable_names()})


def _in_sage(field: NumberField, n: int) -> Algebra:
    ring = field.equations(n).ring
    return Algebra(ring.gens(), ring, lambda element: ring(field.to_sage(element + ZERO)))


def _in_pari(_: NumberField) -> Algebra:
    return Algebra([MAIN], pari, lambda element: element)


def is_free(symbol: Expr) -> bool:
    """Return whether a symbol is a constant, and no variable of the curve."""
    return is_letter(symbol) or constant_name(symbol) is not None


def fractions_of(
    functions: Sequence[Expr], names: Sequence[str]
) -> tuple[NumberEmbedding, list[tuple[Polynomial, Polynomial]]] | None:
    """Return numerators and denominators in some variables; ``None`` if there are none."""
    if (result := rational_functions(functions, names, partial(_in_sage, n=len(names)))) is None:
        return None
    base, values = result
    ring = base.field.equations(len(names)).ring
    pairs = [(v, 1) if v.parent() is ring else (v.numerator(), v.denominator()) for v in values]
    return base, [(ring(p), ring(q)) for p, q in pairs]


class Formulas:
    """Equations or functions, all symbolic or all in one ring."""

    texts: Sequence[Reading] = ()
    value_names: tuple[str, ...] = ()
    """The names that a text such as ``(u, v) = (t, 1/t)`` gave to the coordinates."""
    argument: str | None = None
    """The x of ``f(x) = ...``."""
    ring_names: tuple[str, ...] = ()
    outer_names: tuple[str, ...] = ()
    base_names: tuple[str, ...] = ()
    """The variables of base rings such as ``QQ[a]``."""
    abbreviations: tuple[Expr, ...] = ()
    """Equations such as the second of ``y = 1/u, u = x^2 - 1``."""
    has_equation = False
    is_symbolic = True

    def __init__(
        self, given: Sequence[Any], variables: Sequence[str] = (), conditions: bool = False
    ) -> None:
        """For ``variables``, see :func:`parse`. Only with ``conditions`` may inequalities be given."""
        check_thread()
        items: list[Expr | Polynomial] = []
        real: list[Expr | Polynomial] = []
        self._sources: list[Reading | Expr | Polynomial] = []
        self.alternatives: list[list[Expr]] = [[]]
        """The curve lies where all the relations of one of these lists hold."""
        for item in given:
            if isinstance(item, str):
                item, *others = parse(item, variables)
                if others:
                    raise BadValue("no union by 'or' or ± can be used here; give one formula")
            if isinstance(item, Reading):
                self.texts = [*self.texts, item]
                self._sources.append(item)
                self.value_names, self.argument = item.names, item.argument or self.argument
                items, real = items + item.items, real + item.real_items
                held = item.alternatives
            elif (found := conditions_in(item)) is not None:
                held = found
                self._sources += held[0] if len(held) == 1 else [item]
            else:
                formula, held = as_sage(item), [[]]
                if len(given) == 1 and isinstance(formula, Expression):
                    self.argument = argument_of(item, formula)
                for group in items, real, self._sources:
                    group.append(formula)
            self.alternatives = [a + b for a, b in product(self.alternatives, held)]
        if not given:
            raise BadValue(f"the list is empty; {FORMS}")
        if all(self.alternatives) and not conditions:
            raise BadValue("no inequality or other condition can be used here")
        self.parts = [exact_expression(part) for text in self.texts for part in text.parts]
        rings = _rings_of(items)
        self.outer_names = _names_in(rings)
        self.base_names = tuple(dict.fromkeys(n for ring in rings for n in base_names_of(ring)))
        if self.base_names:
            items = real = [flattened(item) for item in items]
            rings = _rings_of(items)
        self.ring_names = _names_in(rings)
        self.is_symbolic = not rings or any(
            item.parent().base_ring() is SR or item.parent() is SR for item in items
        )
        if self.is_symbolic:
            self._read_symbolic([as_expression(item) for item in items])
        else:
            self._read_elements(items)
        self.real_items = self.items
        if any(text.real_items is not text.items for text in self.texts) and self.is_symbolic:
            self.real_items = [_exact_item(as_expression(item)) for item in real]
        typed = {name for text in self.texts for name in text.letters}
        typed |= {
            *letters_in(self.everything() if not items else ()),
            *filter(None, [self.argument]),
        }
        self.letters = (*self.used, *sorted(typed - {*self.used}, key=natural_order))
        """Those that are ``used``, and those that cancelled as the x of ``x/x`` does."""

    def _read_symbolic(self, items: Sequence[Expr], checked: Sequence[Expr] = ()) -> None:
        names = {name_of(v) for item in items for v in symbols_in(item) if not is_free(v)}
        self.has_equation = any(item.is_relational() for item in items)
        self.items = []
        for item in items:
            if item.is_symbol() or any(item is old for old in checked):
                self.items.append(item)
                continue
            self.items.append(_exact_item(item))
            for side in sides_of(self.items[-1]):
                check_calls(side)
                check_size(side, len(symbols_in(item)))
        in_ring = [name for name in self.ring_names if name in names]
        self.used = tuple(
            in_ring if len(in_ring) == len(names) else sorted(names, key=natural_order)
        )

    def _read_elements(self, items: list[Polynomial]) -> None:
        parents = {item.parent() for item in items}
        if len(parents) > 1:
            try:
                common = get_coercion_model().common_parent(*items)
            except TypeError:
                raise BadType("the formulas lie in different rings; define them in one") from None
            items = [common(item) for item in items]
        ring = polynomial_ring(items[0].parent())
        exact_number(ring.base_ring().one())
        self.ring_names = ring.variable_names()
        # A polynomial's own numerator() would clear the denominators of its coefficients.
        self.items = [
            (item, ring.one()) if item.parent() is ring else (item.numerator(), item.denominator())
            for item in items
        ]
        parts = [part for item in self.items for part in item]
        check_limit("degree", max(part.degree() for part in parts), "the degree")
        degrees = [part.degrees() if ring.ngens() > 1 else [part.degree()] for part in parts]
        self.used = tuple(
            compress(self.ring_names, [max(d) > 0 for d in zip(*degrees, strict=True)])
        )

    def everything(self) -> list[Expr]:
        """Return the formulas and the conditions."""
        return [*self.symbolic(), *(relation for some in self.alternatives for relation in some)]

    def written(self, running: str) -> display.Text:
        """Return the formulas as they were given."""
        texts = (
            s.written(running) if isinstance(s, Reading) else written(s) for s in self._sources
        )
        return display.join(texts, ", ", r",\; ")

    def expanded(self, expr: Expr) -> Expr:
        """Put in what the ``abbreviations`` stand for."""
        for item in self.abbreviations * len(self.abbreviations):  # One may hold another.
            expr = by_name({name_of(item.lhs()): item.rhs()}, expr)
        return expr

    def denominators(self) -> list[Expr]:
        """Return all that the formulas divide by, as they were given."""
        own = (
            s.denominators if isinstance(s, Reading) else denominators_in(s) for s in self._sources
        )
        return [self.expanded(denominator) for some in own for denominator in some]

    def expressions(self) -> list[Expr]:
        """Return the formulas as symbolic expressions; an equation as the difference of its sides."""
        return [difference(item) for item in self.symbolic()]

    def with_items(
        self, items: Sequence[Expr], real_items: Sequence[Expr], parts: Sequence[Expr] | None = None
    ) -> Formulas:
        """Return other formulas from the same source."""
        result = copy(self)
        result.is_symbolic, result.ring_names = True, ()
        checked = [s for item in self.items for s in sides_of(item)] if self.is_symbolic else ()
        result._read_symbolic([*map(SR, items)], checked)
        result.real_items = list(real_items)
        result.parts = self.parts if parts is None else list(parts)
        return result

    def mapped(self, change: Callable[[Expr], Expr]) -> Formulas:
        """Change each side of each formula."""

        def changed(item: Expr) -> Expr:
            sides = [*map(change, sides_of(item))]
            return sides[0] == sides[1] if item.is_relational() else sides[0]

        real = self.real_symbolic()
        return self.with_items(
            [*map(changed, self.symbolic())], [*map(changed, real)], [*map(change, self.parts)]
        )

    def rearranged(self, change: Callable[[Sequence[Expr]], Sequence[Expr]]) -> Formulas:
        """Change the list of the formulas, as symbolic expressions, in both readings."""
        return self.with_items(change(self.symbolic()), change(self.real_symbolic()))

    def symbolic(self) -> list[Expr]:
        """Return the formulas as symbolic expressions and equations."""
        if self.is_symbolic:
            return self.items
        parts = [part for item in self.items for part in item]
        if not self._is_over_rationals(self.ring_names):  # A number field may lack an embedding.
            parts = for_user(*self._terms(self.ring_names), self.ring_names)
        return [*map(truediv, map(as_expression, parts[::2]), map(as_expression, parts[1::2]))]

    def real_symbolic(self) -> list[Expr]:
        """Do the same for the reading in which roots of odd order are real."""
        return self.real_items if self.is_symbolic else self.symbolic()

    def fractions(
        self, names: Sequence[str]
    ) -> tuple[NumberEmbedding, list[tuple[Polynomial, Polynomial]]] | None:
        """
        Return numerators and denominators in these variables; ``None`` if there are none.

        Those over ``ZZ`` or ``QQ`` may be left in the user's ring; see ``Equations.own``.
        """
        if self.is_symbolic:
            return fractions_of(self.expressions(), names)
        if self._is_over_rationals(names):
            return RATIONAL, self.items
        base, parts = self._terms(names)
        ring, to_sage = base.field.equations(len(names)).ring, base.field.to_sage
        values = [ring({e: to_sage(c) for e, c in terms.items()}) for terms in parts]
        return base, list(zip(values[::2], values[1::2], strict=True))

    def quotients(self, name: str) -> tuple[NumberEmbedding, list[tuple[Gen, Gen]]] | None:
        """Do the same for one variable, in PARI, whose fractions are far faster than Sage's."""
        if self.is_symbolic:
            if (result := rational_functions(self.expressions(), [name], _in_pari)) is None:
                return None
            base, values = result
            return base, [
                (v.component(1), v.component(2)) if v.type() == "t_RFRAC" else (v, ONE)
                for v in values
            ]
        if self._is_over_rationals([name]) and not hasattr(self.items[0][0], "total_degree"):
            convert = RATIONAL.field.polynomial
            return RATIONAL, [(convert(p), convert(q)) for p, q in self.items]
        base, parts = self._terms([name])
        values = [as_polynomial({j: c for (j,), c in terms.items()}) for terms in parts]
        return base, list(zip(values[::2], values[1::2], strict=True))

    def _is_over_rationals(self, names: Sequence[str]) -> bool:
        ring = self.items[0][0].parent()
        return ring.base_ring() in (ZZ, QQ) and ring.variable_names() == tuple(names)

    def _terms(
        self, names: Sequence[str]
    ) -> tuple[NumberEmbedding, list[dict[tuple[int, ...], Gen]]]:
        """Return the terms of each numerator and denominator, in turn."""
        terms = [part.dict() for item in self.items for part in item]
        base, numbers, _ = embed([exact_number(c) for f in terms for c in f.values()])
        supply = iter(numbers)
        positions = [self.ring_names.index(n) if n in self.ring_names else None for n in names]

        def exponents(key: Data) -> tuple[int, ...]:
            old = list(key) if hasattr(key, "__len__") else [key]
            return tuple(0 if i is None else old[i] for i in positions)

        return base, [{exponents(e): next(supply) for e in f} for f in terms]


def difference(item: Expr) -> Expr:
    """Return the difference of the sides of an equation, or else the expression."""
    return item.lhs() - item.rhs() if item.is_relational() else item


def relation_key(item: Expr) -> object:
    """Return what is equal for two relations that are written alike."""
    gap = difference(item)
    return item.operator(), gap.is_positive_infinity() if gap.is_infinity() else Same(gap)


def _exact_item(item: Expr) -> Expr:
    sides = [exact_expression(side) for side in sides_of(item)]
    return sides[0] == sides[1] if item.is_relational() else sides[0]

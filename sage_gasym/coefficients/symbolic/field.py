"""The field of symbolic constants such as ``pi``, and embeddings whose values are formulas."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from math import inf
from typing import cast

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Data, Expr, Rational
from ...base.refusals import Undecided, Unsupported
from ...expressions.trees import (
    Same,
    as_rational,
    fold,
    prints_as_decimal,
    subexpressions,
    symbols_in,
)
from .. import display
from ..algebraic.embeddings import RATIONAL, NumberEmbedding, in_decimals
from ..display import Summand
from ..division import by_reciprocal
from ..equations import Equations
from ..gens import MAIN, ZERO, Gen, as_scalar, evaluated, free_variable
from ..interface import Embedding, Extension, Field, Residue
from . import constants
from .enclosures import enclose
from .letters import NeedsValue, region_of, shown
from .radicals import nearest_angle, principal_power
from .sealed import opened
from .shortening import simplified


class SymbolicField:
    """
    Rational functions in PARI variables, each of which stands for a constant.

    The constants may be related, so an element that looks non-zero can be zero: ask :meth:`is_zero`.
    """

    degree = 1
    generator = ZERO

    def __init__(self) -> None:
        self._variables: dict[Same, Gen] = {}
        self._constants: dict[Gen, Expr] = {}

    def element(self, constant: Expr) -> Gen:
        """Return a constant as an element."""
        value = fold(constant, self._atom, divide=False)
        return as_scalar(value) if value.type() == "t_POL" else value

    def _atom(self, atom: Expr) -> Gen:
        rational = as_rational(atom)
        if rational is not None:
            return pari(rational)
        if Same(atom) not in self._variables:
            variable = self._variables[Same(atom)] = free_variable(len(self._variables))
            self._constants[variable] = atom
        return self._variables[Same(atom)]

    def constant(self, element: Gen) -> Expr:
        """Undo :meth:`element`."""
        return SR(evaluated(element.liftpol(), self._constants.__getitem__))

    def is_zero(self, element: Gen) -> bool:
        """Decide whether an element is zero for all values of its letters."""
        return constants.is_always_zero(self.constant(element))

    def rely_on(self, element: Gen, role: str) -> None:
        """Ask the region of its letters, which is split if the element may vanish."""
        if isinstance(element, type(ZERO)) and region_of(constant := self.constant(element)):
            if constants.is_zero(constant):
                raise Undecided("a coefficient vanishes in a way that was not seen")

    def rational(self, element: Gen) -> Rational | None:
        """Return the element as a Sage rational, if it is written as one."""
        return as_rational(self.constant(element))

    def factor(self, polynomial: Gen) -> list[tuple[Gen, int]]:
        """Factor a polynomial of degree at most 1."""
        if polynomial.poldegree(MAIN) > 1:
            raise Unsupported("a polynomial with symbolic coefficients is not factored")
        return [(polynomial, 1)] if polynomial.poldegree(MAIN) == 1 else []

    def adjoin(self, polynomial: Gen) -> Extension:
        """Return the root of a linear polynomial."""
        return Extension(self, -polynomial.polcoef(0, MAIN) / polynomial.polcoef(1, MAIN), ZERO)

    def quotients(self, tops: Sequence[Gen], bottom: Gen) -> list[Gen]:
        """Divide some series by another."""
        return by_reciprocal(tops, bottom)

    def transport(self, value: Gen, image: Gen) -> Gen:
        """Return the value: there is no other field to go to."""
        return value

    def equations(self, n: int) -> Equations:
        """Refuse: Singular cannot tell which of these numbers are zero."""
        raise Unsupported(
            "the ideal of a space curve with symbolic constants is not computed unless it is a "
            "graph; use parametrization()"
        )


class FormulaEmbedding(ABC):
    """An embedding whose values are symbolic expressions."""

    @abstractmethod
    def value(self, element: Gen) -> Expr:
        """Return the value of an element, in whichever form is at hand."""

    @abstractmethod
    def exact(self, element: Gen) -> Expr:
        """Return the value of an element in a simple form."""

    def formula(self, element: Gen) -> Expr:
        """Return the value of an element."""
        return self.exact(element)

    def are_numbers(self, elements: Sequence[Gen]) -> bool:
        """Return whether the values hold no free constant."""
        return not any(symbols_in(self.value(element)) for element in elements)

    def accurate_ball(self, element: Gen, bits: int = 53) -> Ball:
        """Enclose an element that is not zero; with constants, at values where it may be."""
        if not symbols_in(value := self.value(element)):
            return constants.accurate_ball(value, bits)
        try:
            return enclose(value, 128 + bits)
        except NeedsValue:  # No values were found that meet the conditions of the case.
            return ComplexBallField(bits)(0).add_error(inf)

    def is_real_number(self, element: Gen) -> bool:
        """Decide whether an element is real."""
        value = self.value(element)
        if symbols_in(value):
            return constants.is_real(value)
        # A ball spares the search for a short form, which may be long.
        return constants.is_plainly_real(value) or constants.is_real(self.exact(element))

    def sign(self, element: Gen) -> int:
        """Return the sign of a real element."""
        return constants.real_sign(self.value(element))

    def are_equal(self, elements: Sequence[Gen], other: Embedding, others: Sequence[Gen]) -> bool:
        """Compare the values."""
        pairs = zip(elements, others, strict=True)
        return all(constants.are_equal(self.exact(a), SR(other.exact(b))) for a, b in pairs)

    def written(self, element: Gen, taken: Collection[str]) -> list[Summand]:
        """Write a number that is not zero."""
        constant = self.exact(element)
        if symbols_in(constant) or not any(map(prints_as_decimal, subexpressions(constant))):
            return display.symbolic(constant, taken)
        # Decimals inside a formula would only hide its value.
        return in_decimals(cast(Embedding, self), element, display.imaginary_unit(taken))

    def stored(self) -> Data:
        """Return nothing: the values are stored as they are."""
        return None

    def plain(self, element: Gen) -> Data:
        """Return the value."""
        return self.exact(element)


class SymbolicEmbedding(FormulaEmbedding):
    """The one embedding of a :class:`SymbolicField`."""

    def __init__(self, field: SymbolicField | None = None, is_real: bool = False) -> None:
        self.field, self.is_real = field or SymbolicField(), is_real
        self._exact: dict[Gen, Expr] = {}

    def residue(self, field: Field | None = None, image: Gen = None) -> Residue:
        """Return the field itself, which has no conjugates."""
        return Residue(self)

    def value(self, element: Gen) -> Expr:
        return self.field.constant(element)

    def exact(self, element: Gen) -> Expr:
        if element not in self._exact:
            self._exact[element] = shown(simplified(opened(self.value(element))))
        return self._exact[element]

    def is_least(self, elements: Sequence[Gen]) -> bool:
        """Decide whether some element is not written as a rational."""
        return any(as_rational(self.exact(element)) is None for element in elements)

    def restrict(self, elements: Sequence[Gen]) -> tuple[Embedding, list[Gen]]:
        """Pass to the rationals if they will do, and else to the reals."""
        if self.is_least(elements):
            with suppress(Undecided):
                if all(map(self.is_real_number, elements)):
                    return SymbolicEmbedding(self.field, True), list(elements)
            return self, list(elements)
        return RATIONAL, [pari(as_rational(self.exact(element))) for element in elements]

    def small_scale(self, terms: Sequence[tuple[int, Gen]], unit: Gen, lead: Gen) -> Gen | None:
        """Return the scale that turns the first term into ``t^n``, or ``-t^n`` to stay real."""
        if any(symbols_in(self.value(c)) and symbols_in(self.exact(c)) for _, c in terms):
            return None
        n, c = terms[0]
        sign = self.sign(c) if self.is_real_number(c) else 1
        if not self.are_numbers([unit, lead]):
            return self.field.element(principal_power(sign * self.exact(c), QQ(-1) / n)) / unit
        # PARI's division by the unit may never end. So take a root of the leading coefficient, and turn it.
        root = principal_power(sign * self.exact(lead), QQ(-1) / n)
        ball = constants.accurate_ball(root) * self.accurate_ball(unit)
        return self.field.element(root * SR(-1) ** -nearest_angle(ball, n))


def restored(stored: Data) -> tuple[Embedding, Callable[[Data], Gen]]:
    """Undo :meth:`Embedding.stored`; return the function that undoes :meth:`Embedding.plain` too."""
    embedding: NumberEmbedding | SymbolicEmbedding
    embedding = NumberEmbedding.restored(stored) if stored else SymbolicEmbedding()
    return embedding, embedding.field.element

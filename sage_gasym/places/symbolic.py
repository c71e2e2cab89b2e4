"""The field of symbolic constants, with the interface of an embedded number field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..expressions import Expr, Same, as_rational, fold
from . import constants
from .radicals import principal_power
from .roots import Ball
from .series import ZERO, Gen


class SymbolicField:
    """
    Rational functions in PARI variables, each of which stands for a constant.

    The constants may be related, so an element that looks non-zero can be zero: ask :meth:`is_zero`.
    Having no conjugates, the field is its own base field, its own residue field and its only embedding.
    """

    degree = 1
    is_algebraic = False
    is_real = False
    image = ZERO

    def __init__(self) -> None:
        self.field = self.base = self
        self.embeddings = [self]
        self._variables: dict[Same, Gen] = {}
        self._constants: dict[str, Expr] = {}
        self._exact: dict[str, Expr] = {}

    def element(self, constant: Expr) -> Gen:
        """Return a constant as an element."""
        return fold(constant, self._atom, divide=False)

    def _atom(self, atom: Expr) -> Gen:
        rational = as_rational(atom)
        if rational is not None:
            return pari(rational)
        if Same(atom) not in self._variables:
            name = f"gasym{len(self._constants)}"
            self._constants[name] = atom
            self._variables[Same(atom)] = pari("'" + name)
        return self._variables[Same(atom)]

    def _constant(self, element: Gen) -> Expr:
        if element.type() == "t_RFRAC":
            return self._constant(element.numerator()) / self._constant(element.denominator())
        if element.type() != "t_POL":
            return SR(QQ(element))
        if element.poldegree() < 1:
            return self._constant(element.polcoef(0))
        atom = self._constants[str(element.variable())]
        return SR(0).add(
            *(self._constant(c) * atom**k for k, c in enumerate(element.Vecrev()) if c)
        )

    def exact(self, element: Gen) -> Expr:
        """Return an element as a simplified constant."""
        key = str(element)
        if key not in self._exact:
            self._exact[key] = constants.simplified(self._constant(element))
        return self._exact[key]

    def is_zero(self, element: Gen) -> bool:
        """Decide whether an element is zero."""
        return constants.is_zero(self._constant(element))

    def are_equal(self, elements: Sequence[Gen], numbers: Sequence[Any]) -> bool:
        """Decide whether the elements are these exact numbers."""
        pairs = zip(elements, numbers, strict=True)
        return all(constants.is_zero(self.exact(e) - SR(number)) for e, number in pairs)

    def accurate_ball(self, element: Gen, bits: int = 53) -> Ball:
        """Enclose an element that is not zero."""
        return constants.accurate_ball(self._constant(element), bits)

    def is_real_number(self, element: Gen) -> bool:
        """Decide whether an element is real."""
        return not constants.imaginary_sign(self.exact(element))

    def sign(self, element: Gen) -> int:
        """Return the sign of a real element."""
        return constants.real_sign(self._constant(element))

    def monic_scale(self, element: Gen, n: int) -> Gen:
        """Return the scale that turns ``element*t^n`` into ``t^n``, or ``-t^n`` to stay real."""
        sign = self.sign(element) if self.is_real_number(element) else 1
        return self.element(principal_power(sign * self.exact(element), QQ(-1) / n))

    def generated_by(self, elements: Sequence[Gen]) -> tuple[SymbolicField, list[Gen]]:
        """Return this field: there is no smaller one to pass to."""
        return self, list(elements)

    def stored(self) -> None:
        """Return nothing: the constants are stored as they are."""

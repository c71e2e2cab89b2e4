"""
What the rest of the package may ask of its coefficients.

A :class:`Field` is all that an expansion needs. An :class:`Embedding` gives its elements values, for
signs, realness and printing. A :class:`Residue` is a finite extension that stands for all its conjugates.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from ..base.aliases import Ball, Data, Expr, Number, Polynomial, Rational
from .display import Summand, Text
from .equations import Equations
from .gens import Gen


class Extension(NamedTuple):
    """A field with a root adjoined, and where the generator of the old field went."""

    field: Field
    root: Gen
    image: Gen


class Field(Protocol):
    """A field of characteristic 0. Its elements are PARI scalars: rationals and polmods."""

    degree: int
    """Of :attr:`generator`, over the smallest field of this kind."""
    generator: Gen

    def is_zero(self, element: Gen) -> bool:
        """Decide whether an element is zero."""

    def rely_on(self, element: Gen | Callable[[], Gen], role: str) -> None:
        """
        Note that the result needs an element not to vanish, as it may for special constants.

        The role says why. A function for the element spares the work where it cannot.
        """

    def rational(self, element: Gen) -> Rational | None:
        """Return the element as a Sage rational, if it is one."""

    def factor(self, polynomial: Gen) -> list[tuple[Gen, int]]:
        """Return the irreducible factors of a polynomial in ``MAIN``, with their multiplicities."""

    def adjoin(self, polynomial: Gen) -> Extension:
        """Adjoin a root of an irreducible polynomial in ``MAIN``."""

    def quotients(self, tops: Sequence[Gen], bottom: Gen) -> list[Gen]:
        """Divide some series by another."""

    def transport(self, value: Gen, image: Gen) -> Gen:
        """Map a number, polynomial or series to the field where the generator is ``image``."""

    def equations(self, n: int) -> Equations:
        """Return the polynomials in ``n`` coordinates."""


class Embedding(Protocol):
    """A field whose elements have values: complex numbers, or formulas in free constants."""

    @property
    def field(self) -> Field: ...

    @property
    def is_real(self) -> bool:
        """Whether all values are known to be real."""

    def residue(self, field: Field | None = None, image: Gen = None) -> Residue:
        """Return an extension in which our generator is ``image``; by default, this field."""

    def exact(self, element: Gen) -> Number:
        """Return the value of an element in ``QQ``, ``AA``, ``QQbar`` or ``SR``."""

    def formula(self, element: Gen) -> Expr:
        """Return the value of an element as a symbolic expression, in radicals if they are short."""

    def written(self, element: Gen, taken: Collection[str]) -> list[Summand]:
        """Write an element that is not zero, without the names that are taken."""

    def are_numbers(self, elements: Sequence[Gen]) -> bool:
        """Return whether the values hold no free constant. If they do, balls are those of a sample."""

    def accurate_ball(self, element: Gen, bits: int = 53) -> Ball:
        """Enclose an element that is not zero. Free constants take some fixed value."""

    def is_real_number(self, element: Gen) -> bool:
        """Decide whether the value of an element is real."""

    def sign(self, element: Gen) -> int:
        """Return the sign of an element whose value is real."""

    def are_equal(self, elements: Sequence[Gen], other: Embedding, others: Sequence[Gen]) -> bool:
        """Decide whether some elements have the values of those of another embedding."""

    def is_least(self, elements: Sequence[Gen]) -> bool:
        """Decide whether :meth:`restrict` would find no simpler field."""

    def restrict(self, elements: Sequence[Gen]) -> tuple[Embedding, list[Gen]]:
        """Pass to the simplest field that holds the elements."""

    def small_scale(self, terms: Sequence[tuple[int, Gen]], unit: Gen, lead: Gen) -> Gen | None:
        """
        Return the factor of ``t`` that makes the terms ``c*t^j`` simplest, the first above all.

        They were scaled by ``1/unit``, before which the first was ``lead``; the factor is for that state.
        It makes them real if they are now. ``None`` says that they are best left as they were found.
        """

    def stored(self) -> Data:
        """Return what defines this embedding."""

    def plain(self, element: Gen) -> Data:
        """Return what defines an element."""


class Residue:
    """A field over an embedded base field. This class is the base field itself."""

    def __init__(self, base: Embedding, field: Field | None = None, image: Gen = None) -> None:
        self.base = base
        self.field = field or base.field
        self.image = base.field.generator if image is None else image
        self.degree = self.field.degree // base.field.degree

    def lift(self, value: Gen) -> Gen:
        """Map a number or polynomial over the base field into this one."""
        return self.base.field.transport(value, self.image)

    def adjoin(self, polynomial: Gen) -> tuple[Residue, Gen, Gen]:
        """Adjoin a root of an irreducible polynomial; return it, and the generator's image."""
        field, root, image = self.field.adjoin(polynomial)
        if field is self.field:
            return self, root, image
        return self.base.residue(field, self.field.transport(self.image, image)), root, image

    @cached_property
    def embeddings(self) -> Sequence[Embedding]:
        """The embeddings that extend the one of the base field."""
        return [self.base]

    def embeddings_for(self, elements: Sequence[Gen]) -> Sequence[Embedding]:
        """Return them in a form that gives the elements the values of :meth:`generated_by`."""
        return self.embeddings

    def generated_by(self, elements: Sequence[Gen]) -> tuple[Residue, list[Gen]]:
        """Pass to the field that the elements generate over the base field."""
        return self, list(elements)

    def are_conjugate(self, elements: Sequence[Gen], other: Residue, others: Sequence[Gen]) -> bool:
        """Decide whether two tuples, each of which generates its field, are conjugate."""
        return self.base.are_equal(elements, other.base, others)

    def described(self, name: str) -> tuple[Callable[[Gen], list[Summand]], Text] | None:
        """Return a writer of elements in the generator of :meth:`generic`, and the clause that defines it."""
        return None

    def scaler(self) -> Embedding | None:
        """Return an embedding whose :meth:`~Embedding.small_scale` suits all the conjugates."""
        return self.base if self.field.degree == 1 else None

    def root(self, elements: Sequence[Gen]) -> Gen:
        """Return the element in which :meth:`generic`, or else :meth:`in_root`, writes the others."""
        return self.field.generator

    @property
    def is_nameless(self) -> bool:
        """Whether its embeddings have neither a formula nor decimals."""
        return False

    def in_root(self, elements: Sequence[Gen], m: Expr) -> tuple[list[Expr], Expr]:
        """Write elements that generate the field in a root ``m``; return its polynomial too."""
        return [self.base.formula(element) for element in elements], m

    def generic(self, polynomials: Sequence[Sequence[Gen]]) -> tuple[Polynomial, ...] | None:
        """Return lists of coefficients as polynomials over one of Sage's fields, if it has this one."""
        return None

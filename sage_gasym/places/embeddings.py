"""
Embeddings of number fields into the complex numbers.

An embedding is one root of the modulus, isolated in a ball. Questions about a number are answered by
balls where these give a proof, and otherwise in its field; never by comparing in ``QQbar``.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.qqbar import AA, AlgebraicGenerator, ANExtensionElement, ANRoot, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from .fields import RATIONALS, Field, Subfield
from .roots import Ball, Roots, precisions
from .series import ZERO, Gen

_ROOTS: WeakValueDictionary[str, Roots] = WeakValueDictionary()


class Embedding:
    """One embedding of a number field into the complex numbers."""

    is_algebraic = True

    def __init__(self, field: Field, roots: Roots, index: int) -> None:
        self.field = field
        self.index = index
        self.is_real: bool = roots.is_real[index]
        self._roots = roots

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Embedding):
            return False
        return (self.index, self.field) == (other.index, other.field)

    def __hash__(self) -> int:
        return self.index

    @staticmethod
    def all(field: Field) -> list[Embedding]:
        """Return every embedding of the field."""
        name = str(field.modulus)
        roots = _ROOTS.get(name) or _ROOTS.setdefault(name, Roots(field.sage_modulus))
        return [Embedding(field, roots, i) for i in range(field.degree)]

    @staticmethod
    def locate(field: Field, root: Callable[[int], Ball]) -> Embedding:
        """Return the embedding of a root of the modulus, which ``root(bits)`` encloses."""
        candidates = Embedding.all(field)
        bits = 32
        while len(candidates) > 1:
            bits *= 2
            ball = root(bits)
            candidates = [e for e in candidates if e.root(bits).overlaps(ball)]
        return candidates[0]

    def stored(self) -> tuple[Any, ...]:
        """Return the modulus, and a point that is nearer to this root than to any other."""
        root = self.root(4 * self._roots.isolating[0].parent().precision())
        point = root.real().mid().exact_rational(), root.imag().mid().exact_rational()
        return self.field.coefficients(self.field.modulus), point

    @staticmethod
    def restored(stored: tuple[Any, ...]) -> Embedding:
        """Undo :meth:`stored`."""
        coefficients, point = stored
        embeddings = Embedding.all(Field(pari.Polrev(coefficients, "a")))
        bits = 4 * embeddings[0]._roots.isolating[0].parent().precision()
        target = ComplexBallField(bits)(*point)
        return min(embeddings, key=lambda e: abs(e.root(bits) - target).mid())

    def root(self, bits: int) -> Ball:
        """Enclose the image of the generator."""
        return self._roots.at(bits)[self.index]

    def ball(self, element: Gen, bits: int) -> Ball:
        """Enclose the image of an element, working with this many bits."""
        value = ComplexBallField(bits).zero()
        coefficients = self.field.coefficients(element)
        root = self.root(bits) if len(coefficients) > 1 else value
        for c in reversed(coefficients):
            value = value * root + c
        return value

    def accurate_ball(self, element: Gen, bits: int = 53) -> Ball:
        """Enclose the image of an element with this many correct bits."""
        balls = (self.ball(element, working) for working in precisions(128))
        return next(ball for ball in balls if ball.accuracy() >= bits)

    def is_real_number(self, element: Gen) -> bool:
        """Decide whether the image of an element is real."""
        if self.is_real or self.field.rational(element) is not None:
            return True
        if not self.accurate_ball(element).imag().contains_zero():
            return False
        return self.restrict([element])[0].is_real

    def sign(self, element: Gen) -> int:
        """Return the sign of an element whose image is real."""
        return int(self.accurate_ball(element, 2).real().mid().sign())

    def restrict(self, elements: Sequence[Gen]) -> tuple[Embedding, list[Gen]]:
        """Pass to the field that the elements generate, in a form that depends on them alone."""
        subfield = self.field.subfield(elements)
        return self.on(subfield), subfield.elements

    def on(self, subfield: Subfield) -> Embedding:
        """Return the restriction to a subfield."""
        if subfield.field is self.field:
            return self
        return Embedding.locate(subfield.field, lambda bits: self.ball(subfield.generator, bits))

    def adjoin(self, number: Any) -> tuple[Embedding, Gen, Gen]:
        """Extend to hold an element of ``QQbar``; return it, and the image of the generator."""
        minimal = RATIONALS.polynomial(number.minpoly())
        choices = [
            (embedding, extension.root, extension.image)
            for factor, _ in self.field.factor(minimal)
            for extension in [self.field.adjoin(factor)]
            for embedding in ResidueField(self, extension.field, extension.image).embeddings
        ]
        bits = 32
        while len(choices) > 1:
            bits *= 2
            target = ComplexBallField(bits)(number.interval(ComplexIntervalField(bits)))
            choices = [c for c in choices if c[0].ball(c[1], bits).overlaps(target)]
        return choices[0]

    @cached_property
    def _algebraic_generator(self) -> Any:
        """The generator, as ``QQbar`` represents a number field."""
        ball = self.root(128)
        bits = ball.parent().precision()
        if self.is_real:
            interval = RealIntervalField(bits)(ball.real())
        else:
            interval = ComplexIntervalField(bits)(ball)
        return AlgebraicGenerator(self.field.sage, ANRoot(self.field.sage_modulus, interval))

    def exact(self, element: Gen) -> Any:
        """Return the image of an element in ``QQ``, else in ``AA`` if it is real, else ``QQbar``."""
        rational = self.field.rational(element)
        if rational is not None:
            return rational
        if not self.is_real and self.is_real_number(element):
            embedding, (restricted,) = self.restrict([element])
            return embedding.exact(restricted)
        descriptor = ANExtensionElement(self._algebraic_generator, self.field.to_sage(element))
        number = (AA if self.is_real else QQbar)(descriptor)
        # Sage prints the enclosure that it has, however wide cancellation left it.
        number.interval(ComplexIntervalField(60))
        return number


RATIONAL = Embedding.all(RATIONALS)[0]


class ResidueField:
    """A field over an embedded base field. It stands for all embeddings that extend that one."""

    def __init__(self, base: Embedding, field: Field | None = None, image: Gen = None) -> None:
        self.base = base
        self.field = field or base.field
        self.image = base.field.generator if image is None else image
        self.degree: int = self.field.degree // base.field.degree

    def lift(self, value: Gen) -> Gen:
        """Map a number or polynomial over the base field into this one."""
        return self.base.field.transport(value, self.image)

    def adjoin(self, polynomial: Gen) -> tuple[ResidueField, Gen, Gen]:
        """Adjoin a root of an irreducible polynomial; return it, and the generator's image."""
        field, root, image = self.field.adjoin(polynomial)
        if field is self.field:
            return self, root, image
        return ResidueField(self.base, field, self.field.transport(self.image, image)), root, image

    def trace(self, element: Gen) -> Gen:
        """Return the trace over the base field, which the absolute traces determine."""
        base, n = self.base.field, self.base.field.degree
        if n == 1:
            return self.field.trace(element)
        gram = [base.trace(base.generator ** (i + j)) for i in range(n) for j in range(n)]
        traces = pari([self.field.trace(element * self.image**i) for i in range(n)]).Col()
        return base.element(list(pari.matrix(n, n, gram).matsolve(traces)))

    @cached_property
    def embeddings(self) -> list[Embedding]:
        """The embeddings that extend the one of the base field."""
        if self.field is self.base.field and self.image == self.field.generator:
            return [self.base]
        candidates = Embedding.all(self.field)
        bits = 32
        while len(candidates) > self.degree:
            bits *= 2
            root = self.base.root(bits)
            candidates = [e for e in candidates if e.ball(self.image, bits).overlaps(root)]
        return candidates

    def generated_by(self, elements: Sequence[Gen]) -> tuple[ResidueField, list[Gen]]:
        """Pass to the field that the elements generate over the base field."""
        if self.degree == 1 or self.field.is_generated_by([*elements, self.image]):
            return self, list(elements)
        field, (*rewritten, image), _ = self.field.subfield([*elements, self.image])
        return ResidueField(self.base, field, image if field.degree > 1 else ZERO), rewritten


def common_ring(numbers: Sequence[Any]) -> Any:
    """Return the smallest of ``QQ``, ``AA``, ``QQbar`` and ``SR`` that holds the numbers."""
    parents = {number.parent() for number in numbers}
    symbolic = [parent for parent in parents if not parent.is_exact()]
    return next((ring for ring in (*symbolic, QQbar, AA) if ring in parents), QQ)

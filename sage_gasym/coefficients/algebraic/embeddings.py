"""
Embeddings of number fields into the complex numbers.

An embedding is one root of the modulus, isolated in a ball. Questions about a number are answered by
balls where these give a proof, and otherwise in its field; never by comparing in ``QQbar``.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property, lru_cache, partial
from typing import TypeVar
from weakref import WeakValueDictionary

from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.qqbar import AA, AlgebraicGenerator, ANExtensionElement, ANRoot, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Data, Expr, Number, Polynomial, Rational, Ring
from ...base.refusals import BadValue
from .. import display
from ..display import Summand, Text
from ..gens import MAIN, ZERO, Gen
from ..interface import Embedding, Field, Residue
from . import scales
from .number_fields import RATIONALS, NumberField, Subfield
from .roots import Roots, precisions
from .surds import in_radicals

_ROOTS: WeakValueDictionary[NumberField, Roots] = WeakValueDictionary()


T = TypeVar("T")


def _only(choices: Sequence[T], may_fit: Callable[[T, int], bool]) -> T:
    """Return the one choice that balls of no precision rule out."""
    bits = 32
    while len(choices) > 1:
        bits *= 2
        choices = [choice for choice in choices if may_fit(choice, bits)]
    return choices[0]


class NumberEmbedding:
    """One embedding of a number field into the complex numbers."""

    def __init__(self, field: NumberField, roots: Roots, index: int) -> None:
        self.field = field
        self.index = index
        self.is_real: bool = roots.is_real[index]
        self._roots = roots

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NumberEmbedding):
            return False
        return (self.index, self.field) == (other.index, other.field)

    def __hash__(self) -> int:
        return self.index

    @staticmethod
    def all(field: NumberField) -> list[NumberEmbedding]:
        """Return every embedding of the field."""
        roots = _ROOTS.get(field) or _ROOTS.setdefault(field, Roots(field.sage_modulus))
        return [NumberEmbedding(field, roots, i) for i in range(field.degree)]

    @staticmethod
    def locate(field: NumberField, root: Callable[[int], Ball]) -> NumberEmbedding:
        """Return the embedding of a root of the modulus, which ``root(bits)`` encloses."""
        candidates = NumberEmbedding.all(field)
        bits = 32
        while len(candidates) > 1:
            bits *= 2
            ball = root(bits)
            candidates = [e for e in candidates if e.root(bits).overlaps(ball)]
        return candidates[0]

    def stored(self) -> Data:
        """Return the modulus, and a point that is nearer to this root than to any other."""
        root = self.root(4 * self._roots.isolating[0].parent().precision())
        point = root.real().mid().exact_rational(), root.imag().mid().exact_rational()
        return self.field.coefficients(self.field.modulus), point

    @staticmethod
    def restored(stored: Data) -> NumberEmbedding:
        """Undo :meth:`stored`."""
        coefficients, point = stored
        embeddings = NumberEmbedding.all(NumberField(pari.Polrev(coefficients, "a")))
        bits = 4 * embeddings[0]._roots.isolating[0].parent().precision()
        target = ComplexBallField(bits)(*point)
        return min(embeddings, key=lambda e: abs(e.root(bits) - target).mid())

    def plain(self, element: Gen) -> Data:
        """Return the coordinates of an element."""
        return self.field.coefficients(element)

    def residue(self, field: Field | None = None, image: Gen = None) -> NumberResidue:
        """Return an extension in which our generator is ``image``."""
        return NumberResidue(self, field, image)

    def root(self, bits: int) -> Ball:
        """Enclose the image of the generator."""
        return self._roots.at(bits)[self.index]

    def ball(self, element: Gen, bits: int) -> Ball:
        """Enclose the image of an element, working with this many bits."""
        value = ComplexBallField(bits).zero()
        coefficients = _rounded_coefficients(self.field, element, bits)
        root = self.root(bits) if len(coefficients) > 1 else value
        for c in reversed(coefficients):
            value = value * root + c
        return value

    def are_numbers(self, elements: Sequence[Gen]) -> bool:
        """Return ``True``: a number field has no free constants."""
        return True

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

    def are_equal(self, elements: Sequence[Gen], other: Embedding, others: Sequence[Gen]) -> bool:
        """Compare in the fields that the two tuples generate."""
        if not isinstance(other, NumberEmbedding):
            return other.are_equal(others, self, elements)
        if self == other:
            return list(elements) == list(others)
        return self.restrict(elements) == other.restrict(others)

    def is_least(self, elements: Sequence[Gen]) -> bool:
        """Decide whether the elements generate the field."""
        return self.field.proper_subfield(elements) is None

    def small_scale(self, terms: Sequence[tuple[int, Gen]], unit: Gen, lead: Gen) -> Gen:
        """Return the factor of ``t`` that makes the terms ``c*t^j`` simplest."""
        if self.field.degree <= 2:
            return scales.with_few_primes(self.field, terms) / unit
        n, c = terms[0]  # The numbers are shown as decimals, so only their size counts.
        magnitude = abs(self.accurate_ball(c)).log().mid()
        return pari(2) ** -int((magnitude / magnitude.parent()(2).log() / n).round()) / unit

    def formula(self, element: Gen) -> Expr:
        """Return the value of an element as a symbolic expression, in radicals if they are short."""
        if (rational := self.field.rational(element)) is not None:
            return SR(rational)
        radicals = in_radicals(self.field, element, partial(self.accurate_ball, element))
        return SR(self.exact(element)) if radicals is None else radicals

    def has_formula(self, element: Gen) -> bool:
        """Return whether an element is written without decimals."""
        if self.field.rational(element) is not None or _as_quadratic(self.field, element):
            return True
        return in_radicals(self.field, element, partial(self.accurate_ball, element)) is not None

    def joined(self, other: NumberEmbedding) -> tuple[NumberEmbedding, Gen, Gen]:
        """Return a field that holds this one and another, and there the images of their generators."""
        if other == self or other.field.degree == 1:
            return self, self.field.generator, other.field.generator
        embedding, theirs, ours = self.adjoin(other.exact(other.field.generator))
        return embedding, ours, theirs

    def written(self, element: Gen, taken: Collection[str]) -> list[Summand]:
        """Write a number that is not zero."""
        if (rational := self.field.rational(element)) is not None:
            return display.rational(rational)
        unit = display.imaginary_unit(taken)
        if (quadratic := _as_quadratic(self.field, element)) is not None:
            p, q, d = quadratic
            offset = self.accurate_ball(element - p, 2)
            sign = (offset.real() if d > 0 else offset.imag()).mid().sign()
            root = [] if abs(d) == 1 else [Text(f"sqrt({abs(d)})", rf"\sqrt{{{abs(d)}}}")]
            if d < 0:
                root.append(unit)
            return display.rational(p) + display.rational(sign * q, *root)
        radicals = in_radicals(self.field, element, partial(self.accurate_ball, element))
        return (
            in_decimals(self, element, unit)
            if radicals is None
            else display.symbolic(radicals, taken)
        )

    def restrict(self, elements: Sequence[Gen]) -> tuple[NumberEmbedding, list[Gen]]:
        """Pass to the field that the elements generate, in a form that depends on them alone."""
        if self.field.degree == 1:
            return self, list(elements)
        subfield = self.field.subfield(elements)
        return self.on(subfield), subfield.elements

    def on(self, subfield: Subfield) -> NumberEmbedding:
        """Return the restriction to a subfield."""
        if subfield.field is self.field:
            return self
        return NumberEmbedding.locate(
            subfield.field, lambda bits: self.ball(subfield.generator, bits)
        )

    def adjoin(self, number: Number) -> tuple[NumberEmbedding, Gen, Gen]:
        """Extend to hold an element of ``QQbar``; return it, and the image of the generator."""

        def target(bits: int) -> Ball:
            return ComplexBallField(bits)(number.interval(ComplexIntervalField(bits)))

        def may_vanish(f: Gen, bits: int) -> bool:
            terms = (self.ball(c, bits) * target(bits) ** j for j, c in enumerate(f.Vecrev()))
            return bool(sum(terms, ComplexBallField(bits)(0)).contains_zero())

        # The factor is chosen first, since the fields of the others may take minutes to build.
        factors = self.field.factor(RATIONALS.polynomial(number.minpoly()))
        extension = self.field.adjoin(_only([f for f, _ in factors], may_vanish))
        embedding = _only(
            self.residue(extension.field, extension.image).embeddings,
            lambda e, bits: e.ball(extension.root, bits).overlaps(target(bits)),
        )
        return embedding, extension.root, extension.image

    @cached_property
    def _algebraic_generator(self) -> AlgebraicGenerator:
        """The generator, as ``QQbar`` represents a number field."""
        ball = self.root(128)
        bits = ball.parent().precision()
        if self.is_real:
            interval = RealIntervalField(bits)(ball.real())
        else:
            interval = ComplexIntervalField(bits)(ball)
        return AlgebraicGenerator(self.field.sage, ANRoot(self.field.sage_modulus, interval))

    def exact(self, element: Gen) -> Number:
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


@lru_cache(maxsize=64)
def _rounded_coefficients(field: NumberField, element: Gen, bits: int) -> list[Ball]:
    """Round the coordinates of an element once for all its conjugates: they may be very long."""
    return [*map(ComplexBallField(bits), field.coefficients(element))]


@lru_cache(maxsize=256)
def _as_quadratic(field: NumberField, element: Gen) -> tuple[Rational, Rational, Rational] | None:
    """Return ``p, q > 0, d`` if the element is ``p + q*sqrt(d)`` or ``p - q*sqrt(d)``."""
    if field.degree % 2:
        return None
    # Three conjugates that differ settle it, at far less cost than squaring in a large field.
    a, b, c, *_ = [e.accurate_ball(element) for e in NumberEmbedding.all(field)[:3]] * 2
    if not (a.overlaps(b) or b.overlaps(c) or a.overlaps(c)):
        return None
    p = field.trace(element) / field.degree
    square = field.rational((element - p) ** 2)
    if square is None:
        return None
    quadratic, root = NumberField.of_root(MAIN**2 - square)
    return QQ(p), abs(quadratic.coefficients(root)[1]), -QQ(quadratic.modulus.polcoef(0))


def in_decimals(embedding: Embedding, element: Gen, unit: Text) -> list[Summand]:
    """Write a number that is not zero with ten digits."""
    return display.decimals(
        lambda bits: embedding.accurate_ball(element, bits),
        lambda n: embedding.is_real_number(element**n),
        unit,
    )


def require_numbers(embedding: Embedding, purpose: str = "this") -> NumberEmbedding:
    """Refuse coefficients that are not algebraic numbers."""
    if not isinstance(embedding, NumberEmbedding):
        raise BadValue(f"{purpose} needs a curve with algebraic coefficients")
    return embedding


RATIONAL = NumberEmbedding.all(RATIONALS)[0]


class NumberResidue(Residue):
    """A number field over an embedded one."""

    base: NumberEmbedding
    field: NumberField

    def trace(self, element: Gen) -> Gen:
        """Return the trace over the base field, which the absolute traces determine."""
        base, n = self.base.field, self.base.field.degree
        if n == 1:
            return self.field.trace(element)
        gram = [base.trace(base.generator ** (i + j)) for i in range(n) for j in range(n)]
        traces = pari([self.field.trace(element * self.image**i) for i in range(n)]).Col()
        return base.element(list(pari.matrix(n, n, gram).matsolve(traces)))

    @cached_property
    def embeddings(self) -> list[NumberEmbedding]:
        """The embeddings that extend the one of the base field."""
        if self.field is self.base.field and self.image == self.field.generator:
            return [self.base]
        candidates = NumberEmbedding.all(self.field)
        bits = 32
        while len(candidates) > self.degree:
            bits *= 2
            root = self.base.root(bits)
            candidates = [e for e in candidates if e.ball(self.image, bits).overlaps(root)]
        return candidates

    def generated_by(self, elements: Sequence[Gen]) -> tuple[NumberResidue, list[Gen]]:
        """Pass to the field that the elements generate over the base field."""
        if self.degree == 1 or not (smaller := self.field.proper_subfield([*elements, self.image])):
            return self, list(elements)
        field, (*rewritten, image), _ = smaller
        return NumberResidue(self.base, field, image if field.degree > 1 else ZERO), rewritten

    def are_conjugate(self, elements: Sequence[Gen], other: Residue, others: Sequence[Gen]) -> bool:
        """Compare the traces, and then the canonical forms."""
        assert isinstance(other, NumberResidue)
        if [*map(self.field.trace, elements)] != [*map(other.field.trace, others)]:
            return False
        ours = self.field.subfield([*elements, self.image])
        return ours[:2] == other.field.subfield([*others, other.image])[:2]

    def described(self, name: str) -> tuple[Callable[[Gen], list[Summand]], Text]:
        """Write elements in the generator of the number field."""

        def write(element: Gen) -> list[Summand]:
            return display.in_powers(self.field.coefficients(element + ZERO), name)

        plain, tex = display.total(write(self.field.modulus))
        which = "" if self.degree == self.field.degree else f" (for {self.degree} of its roots)"
        return write, Text(
            f", where {plain} = 0{which}", rf" \quad\text{{where }} {tex} = 0\text{{{which}}}"
        )

    def in_root(self, elements: Sequence[Gen], m: Expr) -> tuple[list[Expr], Expr]:
        """Take the first element that generates the field for ``m``, or else its own generator."""
        if self.degree == 1:
            (embedding,) = self.embeddings
            return [embedding.formula(element) for element in elements], m
        base, d = self.base.field, self.degree
        below, size = pari.powers(self.image, base.degree - 1), self.field.degree
        for root in *elements, self.field.generator:
            powers = pari.powers(root, d)
            basis = [(power * c).liftpol().Colrev(size) for power in powers[:d] for c in below]
            targets = [z.liftpol().Colrev(size) for z in (*elements, -powers[d])]
            if (matrix := pari.matconcat(basis)).matrank() == size:
                break

        def polynomial(column: Gen) -> Expr:
            parts = (list(column[k * base.degree : (k + 1) * base.degree]) for k in range(d))
            return sum(self.base.formula(base.element(part)) * m**k for k, part in enumerate(parts))

        *written, rest = (polynomial(c.Vec()) for c in matrix.matsolve(pari.matconcat(targets)))
        return written, m**d + rest

    def generic(self, polynomials: Sequence[Sequence[Gen]]) -> tuple[Polynomial, ...]:
        """Return lists of coefficients as polynomials over Sage's number field."""
        ring = self.field.sage_line
        # Calling the ring would search for coercions first, which takes longer than all the rest.
        return tuple(
            ring.element_class(ring, [*map(self.field.to_sage, p)], check=False)
            for p in polynomials
        )


def common_ring(numbers: Sequence[Number]) -> Ring:
    """Return the smallest of ``QQ``, ``AA``, ``QQbar`` and ``SR`` that holds the numbers."""
    parents = {number.parent() for number in numbers}
    symbolic = [parent for parent in parents if not parent.is_exact()]
    return next((ring for ring in (*symbolic, QQbar, AA) if ring in parents), QQ)

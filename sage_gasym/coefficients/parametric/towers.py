"""
Elements of a function field as formulas in the constants.

Some elements are adjoined one after another. Each becomes a radical if a shift makes its polynomial a
binomial, and a numbered root otherwise. Every element of the tower is then a polynomial in those.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property, partial, reduce
from itertools import chain, count, product
from math import prod
from typing import NamedTuple, TypeAlias

from sage.arith.misc import gcd
from sage.functions.other import real_nth_root
from sage.libs.pari import pari
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Polynomial
from ...base.refusals import Undecided
from ...expressions.trees import HALF, PI, I, length, name_of
from ..algebraic.number_fields import RATIONALS
from ..algebraic.scales import best_exponent, with_few_primes
from ..equations import Exponents
from ..gens import ONE, ZERO, Gen
from ..interface import Embedding, Field, Residue
from ..symbolic import constants
from ..symbolic.enclosures import evaluator
from ..symbolic.field import FormulaEmbedding
from ..symbolic.numbered_roots import root_of
from ..symbolic.radicals import principal_power
from ..symbolic.shortening import simplified
from .cells import prime_factors
from .function_fields import FunctionField
from .strata import Stratum, StratumPoint

Coordinates: TypeAlias = dict[Exponents, Polynomial]
"""Rational functions of the constants, by the powers of the roots that they go with."""
_SHORT = 400


class Adjunction(NamedTuple):
    """A root of ``z^n + ...``, with the lower coefficients in the roots before it."""

    element: Gen
    lower: list[Coordinates]

    @property
    def is_radical(self) -> bool:
        """Whether the polynomial is a binomial."""
        return not any(self.lower[1:])

    @property
    def square(self) -> Polynomial | None:
        """The square of a square root, if it holds no other root."""
        if len(self.lower) != 2 or not self.is_radical or any(map(any, self.lower[0])):
            return None
        return -sum(self.lower[0].values())


class Tower:
    """The field that some elements generate over that of a stratum."""

    def __init__(
        self,
        stratum: Stratum,
        field: FunctionField,
        image: Gen,
        elements: Iterable[Gen],
        tidy: bool = True,
    ) -> None:
        self.stratum, self.field = stratum, field
        self.adjunctions: list[Adjunction] = []
        # Each member of the basis is a product of constants and of roots.
        self._basis: list[tuple[Gen, Polynomial, Exponents]] = [
            (field.one, stratum.constants.ring.one(), ())
        ]
        for z, value in stratum.bound.items():
            value = stratum.field.transport(value, image)
            n = self._minimal(value)[0]
            self._basis = [(b * value**k, c * z**k, e) for k in range(n) for b, c, e in self._basis]
        for element in elements:
            n, lower = self._minimal(element)
            if n > 1 and tidy:
                element = self._tidied(element, n, lower)
                n, lower = self._minimal(element)
            if n > 1:
                self.adjunctions.append(
                    Adjunction(element, [self._gathered(part) for part in lower])
                )
                self._basis = [
                    (b * element**k, c, (*e, k)) for k in range(n) for b, c, e in self._basis
                ]
        self.degree = prod(len(adjunction.lower) for adjunction in self.adjunctions)

    def _solve(self, basis: Sequence[Gen], element: Gen) -> list[Gen] | None:
        matrix = pari.matconcat([self.field.coordinates(b) for b in basis])
        solution = matrix.matinverseimage(self.field.coordinates(element * self.field.one))
        return list(solution) or None

    def _minimal(self, element: Gen) -> tuple[int, list[list[Gen]]]:
        """Return the degree over the tower so far, and the lower coefficients of the minimal polynomial."""
        size, basis = len(self._basis), list[Gen]()
        if size == self.field.degree:
            return 1, []
        for n in count(1):
            basis += [b * element ** (n - 1) for b, _, _ in self._basis]
            if self.field.degree % len(basis) == 0 and (
                solution := self._solve(basis, -(element**n))
            ):
                return n, [solution[k * size : (k + 1) * size] for k in range(n)]
        raise AssertionError

    def _tidied(self, element: Gen, n: int, lower: list[list[Gen]]) -> Gen:
        """Shift a root if that makes it a radical, and take the factors out of it that its polynomial allows."""
        shifted = (
            element + sum(c * b for c, (b, _, _) in zip(lower[-1], self._basis, strict=True)) / n
        )
        is_radical = self._solve([b for b, _, _ in self._basis], shifted**n) is not None
        if is_radical:
            element, lower = shifted, self._minimal(shifted)[1]
        ground, scale = self.field.ground, ONE
        contents = {
            n - k: _content([*map(ground.fraction, part)])
            for k, part in enumerate(lower)
            if any(part)
        }
        for p in prime_factors(
            f for c in contents.values() for f in (c.numerator(), c.denominator())
        ):
            least = min(QQ(order_at(p, c)) / j for j, c in contents.items())
            scale *= ground.gen(p) ** int(
                (least - HALF).ceil() if is_radical else max(least.floor(), 0)
            )
        if is_radical:
            radicand = ground.fraction(next(filter(None, lower[0])) / scale**n)
            number = gcd(radicand.numerator().coefficients()) / gcd(
                radicand.denominator().coefficients()
            )
            for p, e in zip(*pari(number).factor(2**16), strict=True):
                scale *= p ** (int(e) // n)
            scale *= (
                -1 if n % 2 and radicand.numerator().lc() * radicand.denominator().lc() > 0 else 1
            )
        return element / scale

    def _gathered(self, solution: Sequence[Gen]) -> Coordinates:
        result: Coordinates = {}
        for value, (_, c, e) in zip(solution, self._basis, strict=True):
            if value:
                result[e] = result.get(e, 0) + self.field.ground.fraction(value) * c
        return result

    def coordinates(self, element: Gen) -> Coordinates:
        """Write an element of the tower in its roots."""
        solution = self._solve([b for b, _, _ in self._basis], element)
        assert solution is not None
        return self._gathered(solution)

    def denominators(self, elements: Iterable[Gen]) -> list[Polynomial]:
        """Return the irreducible polynomials by which the formulas of the roots and of some elements divide."""
        parts = [
            *map(self.coordinates, elements),
            *(c for adjunction in self.adjunctions for c in adjunction.lower),
        ]
        return prime_factors(c.denominator() for part in parts for c in part.values())

    def expression(
        self, coordinates: Coordinates, roots: Sequence[Expr], values: Sequence[Expr] | None = None
    ) -> Expr:
        """Return a formula in given roots, and in the meanings of the constants or other values."""
        expression = partial(self.stratum.constants.expression, values=values)
        terms = []
        for exponents, c in coordinates.items():
            powers = []
            for adjunction, root, k in zip(self.adjunctions, roots, exponents, strict=False):
                square = adjunction.square
                # 1/sqrt(d) reads better than sqrt(d)/d.
                if (
                    k
                    and square
                    and not square.numerator().is_constant()
                    and square.numerator().divides(c.denominator())
                ):
                    c, k = c * square, -1
                powers.append(root**k)
            terms.append((expression(c.numerator()) / expression(c.denominator())).mul(*powers))
        return SR(0).add(*terms)

    def cleared(self, adjunction: Adjunction) -> list[Coordinates]:
        """Return all the coefficients of the polynomial of an adjunction, without denominators."""
        one = self.field.ground.fractions.one()
        scale = 1 / _content([one, *(c for part in adjunction.lower for c in part.values())])
        parts: list[Coordinates] = [*adjunction.lower, {(): one}]
        return [{e: c * scale for e, c in part.items()} for part in parts]

    def roots(
        self, numbers: Sequence[int], is_real: bool, values: Sequence[Expr] | None = None
    ) -> list[Expr]:
        """Return the formulas of the roots with these numbers. If ``is_real``, an odd root number 0 is real."""
        roots: list[Expr] = []
        for adjunction, k in zip(self.adjunctions, numbers, strict=True):
            n = len(adjunction.lower)
            if adjunction.is_radical:
                radicand = -self.expression(adjunction.lower[0], roots, values)
                is_odd = is_real and n % 2 and radicand.variables()
                root = (
                    SR(real_nth_root(radicand, n))
                    if is_odd
                    else principal_power(radicand, QQ(1) / n)
                )
                roots.append(root * (2 * PI * I * k / n).exp())
            else:
                roots.append(
                    root_of(
                        k, *(self.expression(c, roots, values) for c in self.cleared(adjunction))
                    )
                )
        return roots


def _content(fractions: Sequence[Polynomial]) -> Polynomial:
    """Return the rational function whose quotients with some others are coprime integral polynomials."""
    fractions = [c for c in fractions if c]
    field = fractions[0].parent()
    top = reduce(lambda f, g: f.gcd(g), (c.numerator() for c in fractions))
    content = field(top) / reduce(lambda f, g: f.lcm(g), (c.denominator() for c in fractions))
    rest = (c / content for c in fractions)
    return content * gcd(
        [a / c.denominator().lc() for c in rest for a in c.numerator().coefficients()]
    )


def order_at(p: Polynomial, fraction: Polynomial) -> int:
    """Return the exponent of an irreducible polynomial in a rational function."""
    total = 0
    for sign, f in (1, fraction.numerator()), (-1, fraction.denominator()):
        while p.divides(f):
            f, total = f // p, total + sign
    return total


class TowerEmbedding(FormulaEmbedding):
    """A choice of a number for each root of a tower."""

    def __init__(self, tower: Tower, numbers: Sequence[int], has_real_roots: bool) -> None:
        self.tower, self.numbers, self.has_real_roots = tower, tuple(numbers), has_real_roots
        self.field = tower.field
        self._exact: dict[Gen, Expr] = {}

    @cached_property
    def _roots(self) -> list[Expr]:
        return self.tower.roots(self.numbers, self.has_real_roots)

    @cached_property
    def is_real(self) -> bool:
        """Whether all values are seen to be real, for real values of the letters."""
        with suppress(Undecided):
            parts = (*self.tower.stratum.constants.meanings, *self._roots)
            return all(map(constants.is_real, parts))
        return False

    def residue(self, field: Field | None = None, image: Gen = None) -> Residue:
        """Return an extension of the field of the stratum."""
        return TowerResidue(self, field, image)

    def value(self, element: Gen) -> Expr:
        return self.tower.expression(self.tower.coordinates(element), self._roots)

    def exact(self, element: Gen) -> Expr:
        if element not in self._exact:
            value = self.value(element)
            self._exact[element] = simplified(value) if length(value) < _SHORT else value
        return self._exact[element]

    def at(self, elements: Sequence[Gen], point: StratumPoint) -> list[Ball]:
        """Enclose the values of some elements for real values of the constants."""
        symbols, field = self.tower.stratum.constants.symbols, ComplexBallField(256)
        values = {name_of(v): field(z) for v, z in zip(symbols, point, strict=True)}
        roots = self.tower.roots(self.numbers, self.has_real_roots, symbols)
        formulas = (
            self.tower.expression(self.tower.coordinates(e), roots, symbols) for e in elements
        )
        return [evaluator(formula, 256)(values) for formula in formulas]

    def is_least(self, elements: Sequence[Gen]) -> bool:
        """Return ``True``: a tower writes each element in the roots that it needs."""
        return True

    def restrict(self, elements: Sequence[Gen]) -> tuple[Embedding, list[Gen]]:
        """Return the same."""
        return self, list(elements)

    def small_scale(self, terms: Sequence[tuple[int, Gen]], unit: Gen, lead: Gen) -> Gen:
        """Return the scale that leaves the fewest factors in the constants, and no needless denominator."""
        contents = [(j, _content([*self.tower.coordinates(c).values()])) for j, c in terms if j]
        scale, ground = self.field.one, self.field.ground
        for p in prime_factors(f for _, c in contents for f in (c.numerator(), c.denominator())):
            orders = [(j, order_at(p, c)) for j, c in contents]
            n, first = orders[0]
            is_whole = first % n == 0 and all(v * n >= first * j for j, v in orders)
            scale *= ground.gen(p) ** (-first // n if is_whole else best_exponent(orders))
        numbers = [
            (j, pari(gcd(c.numerator().coefficients()) / gcd(c.denominator().coefficients())))
            for j, c in contents
        ]
        return scale * with_few_primes(RATIONALS, numbers) / unit


def embedding_of(stratum: Stratum, has_real_roots: bool) -> TowerEmbedding:
    """Return the field of a stratum with the meanings of its constants."""
    return TowerEmbedding(
        Tower(stratum, stratum.field, stratum.field.generator, ()), (), has_real_roots
    )


class TowerResidue(Residue):
    """A function field over that of a stratum; or the part of it that some elements generate."""

    base: TowerEmbedding
    field: FunctionField
    _generators: Sequence[Gen] | None = None

    def tower(self, elements: Iterable[Gen], tidy: bool = True) -> Tower:
        """Return the tower of some elements."""
        return Tower(self.base.tower.stratum, self.field, self.image, elements, tidy)

    def _choices(self, tower: Tower) -> list[TowerEmbedding]:
        numbers = product(*(range(len(adjunction.lower)) for adjunction in tower.adjunctions))
        return [TowerEmbedding(tower, choice, self.base.has_real_roots) for choice in numbers]

    @cached_property
    def own(self) -> Tower:
        """The tower of the whole."""
        return self.tower([self.field.generator] if self._generators is None else self._generators)

    @cached_property
    def embeddings(self) -> list[TowerEmbedding]:
        return self._choices(self._relied(self.own) if self._generators is None else self.own)

    def _relied(self, tower: Tower) -> Tower:
        """Note where the formulas of a tower may fail for an element that stays finite."""
        role = "two conjugate formulas meet without it"
        for adjunction in tower.adjunctions:
            slope = len(adjunction.lower) * adjunction.element ** (len(adjunction.lower) - 1)
            for k, part in enumerate(adjunction.lower[1:], 1):
                slope += k * adjunction.element ** (k - 1) * self.element_of(tower, part)
            self.field.rely_on(slope, role)
        for p in tower.denominators(()):
            self.field.ground.relied.setdefault(p, role)
        return tower

    def element_of(self, tower: Tower, coordinates: Coordinates) -> Gen:
        """Undo :meth:`Tower.coordinates`."""
        return sum(
            self.lift(tower.stratum.element(c))
            * prod(
                adjunction.element**k for adjunction, k in zip(tower.adjunctions, e, strict=False)
            )
            for e, c in coordinates.items()
        )

    def embeddings_for(self, elements: Sequence[Gen]) -> list[TowerEmbedding]:
        return self._choices(self._relied(self.tower([*elements, self.field.generator])))

    def generated_by(self, elements: Sequence[Gen]) -> tuple[Residue, list[Gen]]:
        part = TowerResidue(self.base, self.field, self.image)
        part._generators = list(elements)
        part.degree = part.own.degree
        return part, list(elements)

    def are_conjugate(self, elements: Sequence[Gen], other: Residue, others: Sequence[Gen]) -> bool:
        """Compare the towers, which depend on the elements alone."""
        assert isinstance(other, TowerResidue)
        pairs = (self.tower(elements, False), elements), (other.tower(others, False), others)
        ours, theirs = (
            ([s.lower for s in t.adjunctions], [*map(t.coordinates, zs)]) for t, zs in pairs
        )
        return ours == theirs

    def simple_tower(self, elements: Sequence[Gen]) -> Tower:
        """Return a tower of one adjunction that holds the elements, with few denominators."""
        own = self.tower(elements)
        if not own.adjunctions:
            return own
        roots = [adjunction.element for adjunction in own.adjunctions]
        sums = (sum(k**i * root for i, root in enumerate(roots)) for k in range(1, own.degree**2))
        usual, best = set(own.denominators(elements)), list[tuple[int, int, Tower]]()
        for candidate in chain(elements, sums):
            tower = self.tower([candidate], tidy=False)
            if tower.degree == own.degree:
                best.append((len(set(tower.denominators(elements)) - usual), len(best), tower))
                if not best[-1][0] or len(best) > len(elements):
                    break
        return min(best)[2]

    def scaler(self) -> TowerEmbedding:
        return self.embeddings[0]

    def root(self, elements: Sequence[Gen]) -> Gen:
        return next(
            (adjunction.element for adjunction in self.simple_tower(elements).adjunctions), ZERO
        )

    @property
    def is_nameless(self) -> bool:
        has_letters = any(
            meaning.variables() for meaning in self.base.tower.stratum.constants.meanings
        )
        return has_letters and not all(adjunction.is_radical for adjunction in self.own.adjunctions)

    def in_root(self, elements: Sequence[Gen], m: Expr) -> tuple[list[Expr], Expr]:
        tower = self.simple_tower(elements)
        if not tower.adjunctions:
            return [*map(self._choices(tower)[0].exact, elements)], m
        (adjunction,) = tower.adjunctions
        parts = tower.cleared(adjunction)
        polynomial = sum(tower.expression(c, ()) * m**k for k, c in enumerate(parts))
        slope = sum(
            k * self.element_of(tower, c) * adjunction.element ** (k - 1)
            for k, c in enumerate(parts)
            if k
        )
        critical = set(prime_factors([self.field.norm(slope).numerator()]))
        may_divide = critical <= set(tower.denominators(elements))

        def written(element: Gen) -> Expr:
            forms = [tower.expression(tower.coordinates(element), [m])]
            if may_divide:  # A quotient by the derivative is often far shorter.
                forms.append(
                    tower.expression(tower.coordinates(element * slope), [m])
                    / SR(polynomial).derivative(m)
                )
            return min(forms, key=length)

        return [*map(written, elements)], polynomial

"""
Rational parametrizations.

A parametrization is first made proper (Lüroth), so that its values of the parameter, infinity
among them, are the places of the curve, each once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial, reduce
from itertools import count
from math import gcd
from typing import NamedTuple, TypeAlias

from sage.libs.pari import pari
from sage.rings.infinity import Infinity
from sage.symbolic.ring import SR

from ..base.aliases import Data, Value
from ..base.refusals import BadValue
from ..coefficients.gens import LOCAL, MAIN, ONE, ZERO, Gen, integer
from ..coefficients.interface import Embedding
from ..coefficients.symbolic.enclosures import enclose
from ..coefficients.symbolic.field import restored
from ..places.place import Place
from ..places.series import big_o, leading_coefficient, taylor
from .curve import AlgebraicCurve

Quotient: TypeAlias = tuple[Gen, Gen]
"""A numerator and a denominator, coprime polynomials in ``MAIN``."""


def _degree(polynomial: Gen) -> int:
    return int(polynomial.poldegree(MAIN)) if polynomial else -1


def _height(fraction: Quotient) -> int:
    return max(map(_degree, fraction))


def reduced(numerator: Gen, denominator: Gen) -> Quotient:
    """Cancel a fraction, and make its denominator monic."""
    numerator, denominator = numerator.Pol(MAIN), denominator.Pol(MAIN)
    if denominator == ONE:
        return numerator, denominator
    common = numerator.gcd(denominator) if numerator else denominator
    if _degree(common) > 0:
        numerator, denominator = (p.divrem(common)[0].Pol(MAIN) for p in (numerator, denominator))
    scale = denominator.pollead() ** integer(-1)
    return numerator * scale, denominator * scale


def at_reciprocal(fraction: Quotient) -> Quotient:
    """Substitute ``1/MAIN`` for ``MAIN``."""
    length = _height(fraction) + 1
    return fraction[0].Vecrev(length).Pol(MAIN), fraction[1].Vecrev(length).Pol(MAIN)


def transported(fractions: Sequence[Quotient], move: Callable[[Gen], Gen]) -> list[Quotient]:
    """Map fractions to another field."""
    return [(move(p).Pol(MAIN), move(q).Pol(MAIN)) for p, q in fractions]


def fibre(fractions: Sequence[Quotient], point: Sequence[Gen]) -> tuple[Gen, bool]:
    """Return the polynomial of the parameters that give a point, and whether infinity does."""
    differences = [p - c * q for (p, q), c in zip(fractions, point, strict=True)]
    at_infinity = all(
        _degree(d) < _degree(q) for d, (_, q) in zip(differences, fractions, strict=True)
    )
    return reduce(lambda a, b: a.gcd(b), (d for d in differences if d)), at_infinity


def _in_terms_of(polynomial: Gen, inner: Quotient, degree: int) -> Gen | None:
    """Return ``F`` with ``polynomial == F(a/b)*b^degree``, or ``None`` if there is none."""
    a, b = inner
    coefficients = []
    for k in range(degree, -1, -1):
        power = b**k
        remainder = polynomial % a
        c = remainder.pollead() / (power % a).pollead() if remainder else ZERO
        polynomial, remainder = (polynomial - c * power).divrem(a)
        if remainder:
            return None
        coefficients.append(c)
    return None if polynomial else pari.Polrev(coefficients)


def _echelon(p: Gen, q: Gen) -> Quotient:
    """Return the simplest basis of the pencil of two polynomials of one degree: ``MAIN^2, 1`` if it can."""
    a = p / p.pollead()
    b = (a - q / q.pollead()).Pol(MAIN)
    b = b / b.pollead()
    return a - a.polcoef(_degree(b), MAIN) * b, b


class Factored(NamedTuple):
    """A parametrization as a proper one after a rational function, ``None`` for the identity."""

    outer: Sequence[Quotient]
    inner: Quotient | None


def make_proper(fractions: Sequence[Quotient]) -> Factored:
    """Find the inner function as the quotient of two general fibres."""
    if gcd(*map(_height, fractions)) == 1:
        return Factored(fractions, None)
    last = None
    for value in count():
        if not all(q(value) for _, q in fractions):
            continue
        current, at_infinity = fibre(fractions, [p(value) / q(value) for p, q in fractions])
        index = _degree(current)
        if at_infinity:
            continue
        if index == 1:
            break
        # No fibre is smaller than a general one, so a decomposition of this degree is the right one.
        if last is not None and _degree(last) == index and not _degree(last.gcd(current)):
            inner = _echelon(last, current)
            outer = [[_in_terms_of(p, inner, _height(f) // index) for p in f] for f in fractions]
            if not any(p is None for fraction in outer for p in fraction):
                return Factored([reduced(*fraction) for fraction in outer], inner)
        last = current
    return Factored(fractions, None)


def _shifted(polynomial: Gen, value: Gen, prec: int) -> Gen:
    if not value:  # Substituting 0 would take seconds at degree 500.
        return polynomial.Vecrev().Polrev(LOCAL) + big_o(prec)
    if _degree(polynomial) < 8 * prec:
        return polynomial.subst(MAIN, value + LOCAL + big_o(prec)) + big_o(prec)
    # PARI evaluates at a number of a large field far faster than at a series over it.
    return sum((c * LOCAL**j for j, c in enumerate(taylor(polynomial, value, prec))), big_o(prec))


def expand_at(fraction: Quotient, value: Gen, prec: int) -> Gen:
    """Expand a fraction at ``MAIN = value + LOCAL``, from ``prec`` terms of each polynomial."""
    p, q = fraction
    top = _shifted(p, value, prec)
    return top if q == ONE else top * _shifted(q, value, prec) ** integer(-1)


def _first_term(polynomial: Gen, value: Gen) -> Gen:
    return leading_coefficient(polynomial.subst(MAIN, value + LOCAL))


class _ParameterPlace(Place):
    """The place at a root of an irreducible polynomial, or at infinity for ``None``."""

    def __init__(self, factored: Factored, base: Embedding, factor: Gen | None, order: int) -> None:
        self.residue, self._value, _ = base.residue().adjoin(MAIN if factor is None else factor)
        self._factored, self._order, self._is_finite = factored, order, factor is not None
        fractions = factored.outer if self._is_finite else map(at_reciprocal, factored.outer)
        self._fractions = transported(list(fractions), self.residue.lift)

    def _expand(self, prec: int) -> tuple[Gen, ...]:
        working = max(prec, 1) + 2 * self._order
        for _, q in self._fractions:
            self.residue.field.rely_on(
                partial(_first_term, q, self._value),
                "two poles of the parametrization meet without it",
            )
        return tuple(expand_at(f, self._value, working) + big_o(prec) for f in self._fractions)

    def parameter(self, embedding: Embedding) -> Value:
        if self._factored.inner is None:
            return embedding.exact(self._value) if self._is_finite else Infinity
        a, b = map(self.residue.lift, self._factored.inner)
        equation = a - self._value * b if self._is_finite else b
        values = [
            e.exact(root)
            for factor, _ in self.residue.field.factor(equation)
            for residue, root, _ in [embedding.residue().adjoin(factor)]
            for e in residue.embeddings
        ]
        if _degree(equation) < _degree(a):
            values.append(Infinity)
        return min(values, key=_simplicity)


def _simplicity(value: Value) -> tuple[float, ...]:
    """Prefer a real parameter, then a small one, then a positive one."""
    if value is Infinity:
        return (1,)
    z = complex(enclose(SR(value), 64).mid())
    return 2 * bool(z.imag), round(abs(z), 9), -z.real, -z.imag


class RationalCurve(AlgebraicCurve, tag="rational curve"):
    """The closure of the image of a tuple of rational functions."""

    def __init__(
        self, names: Sequence[str], base: Embedding, fractions: Sequence[Quotient], parameter: str
    ) -> None:
        self.names, self.parameter = tuple(names), parameter
        for _, q in fractions:
            base.field.rely_on(q.Pol(MAIN).pollead(), "it leads a denominator")
        fractions = [reduced(*fraction) for fraction in fractions]
        if max(map(_height, fractions)) < 1:
            raise BadValue("all coordinates are constant, so this is a point and not a curve")
        lists = [list(p.Vecrev()) for fraction in fractions for p in fraction]
        self.base, numbers = base.restrict([c for coefficients in lists for c in coefficients])
        supply = iter(numbers)
        polynomials = [pari.Polrev([next(supply) for _ in old]) for old in lists]
        self.fractions = list(zip(polynomials[::2], polynomials[1::2], strict=True))

    @property
    def is_graph(self) -> bool:
        """Whether it was given as a function of the first of two coordinates."""
        is_named_so = len(self.names) == 2 and self.parameter == self.names[0]
        return is_named_so and self.runs_along_abscissa

    @property
    def runs_along_abscissa(self) -> bool:
        """Whether the first coordinate is the parameter."""
        return self.fractions[0] == (MAIN, ONE)

    @property
    def may_fold(self) -> bool:
        """Whether real values of the parameter may reach only a part of the real arcs, as in `(t^2, t^4)`."""
        return self.base.is_real and self.factored.inner is not None

    def _coefficients(self) -> dict[tuple[int, ...], Gen]:
        polynomials = enumerate(p for fraction in self.fractions for p in fraction)
        return {(i, j): c for i, p in polynomials for j, c in enumerate(p.Vecrev())}

    def _definition(self) -> Data:
        fractions = [[[self.base.plain(c) for c in p.Vecrev()] for p in f] for f in self.fractions]
        return self.base.stored(), fractions, self.parameter

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> RationalCurve:
        base, element = restored(definition[0])

        def polynomial(coefficients: list[Data]) -> Gen:
            return pari.Polrev([element(c) for c in coefficients])

        fractions = [(polynomial(p), polynomial(q)) for p, q in definition[1]]
        return cls(names, base, fractions, definition[2])

    @cached_property
    def factored(self) -> Factored:
        """This parametrization as a proper one after a change of parameter."""
        factored = make_proper(self.fractions)
        for p, q in [factored.inner, *factored.outer] if factored.inner else ():
            for c in filter(None, [*p.Vecrev(), *q.Vecrev(), p.polresultant(q, MAIN)]):
                self.base.field.rely_on(
                    c, "the parametrization covers its curve otherwise without it"
                )
        return factored

    def _places_at_infinity(self) -> list[Place]:
        outer = self.factored.outer
        denominator = reduce(lambda a, b: a * b.divrem(a.gcd(b))[0], (q for _, q in outer), ONE)
        poles: list[tuple[Gen | None, int]] = list(self.base.field.factor(denominator))
        order = max(_degree(p) - _degree(q) for p, q in outer)
        if order > 0:
            poles.append((None, order))
        return [_ParameterPlace(self.factored, self.base, *pole) for pole in poles]

    def places_at(self, base: Embedding, point: Sequence[Gen], image: Gen) -> list[Place]:
        outer, inner = self.factored
        move = partial(self.base.field.transport, image=image)
        factored = Factored(transported(outer, move), inner and transported([inner], move)[0])
        polynomial, at_infinity = fibre(factored.outer, point)
        factors = [factor for factor, _ in base.field.factor(polynomial)]
        if at_infinity:
            factors.append(None)
        return [_ParameterPlace(factored, base, factor, 0) for factor in factors]

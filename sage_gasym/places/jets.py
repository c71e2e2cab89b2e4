r"""
Jets: tuples of Laurent polynomials in `t`, up to the scaling `t \to \lambda t`.

The first terms of a branch form a jet, and so does an asymptote. When the exponents are coprime,
some product of the coefficients scales like `\lambda` itself. Scaling it to 1 gives a normal form,
whose coefficients generate the field of definition. So two jets are equal exactly when their normal
forms are, and a jet is real exactly when its normal form is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from math import gcd
from operator import itemgetter

from sage.arith.misc import xgcd

from ..base.aliases import Ball, Data
from ..base.storage import Stored
from ..coefficients.gens import LOCAL, MAIN, ONE, Gen, integer
from ..coefficients.interface import Embedding, Field
from ..coefficients.symbolic.field import restored
from .place import Terms
from .series import as_polynomial


@lru_cache(maxsize=1024)
def _bezout(a: int, b: int) -> tuple[int, ...]:
    return tuple(map(int, xgcd(a, b)))


class Jet:
    """Laurent polynomials over a field, with the common divisor of their exponents taken out."""

    def __init__(self, field: Field, coordinates: Sequence[Terms], sign: int = 1) -> None:
        """The keys of the ``coordinates`` are the exponents of ``t^sign``."""
        self.field = field
        self.step = gcd(*chain(*coordinates)) or 1
        step = sign * self.step
        self.coordinates: tuple[Terms, ...] = tuple(
            [
                {j // step: terms[j] for j in sorted(terms, reverse=sign > 0)}
                for terms in coordinates
            ]
        )
        self.pattern = tuple(map(tuple, self.coordinates))
        self.degrees = [exponents[0] if exponents else 0 for exponents in self.pattern]
        """The greatest exponent of each coordinate."""

    @staticmethod
    def at_infinity(field: Field, coordinates: Sequence[Terms]) -> Jet:
        """Return the jet in ``t = 1/LOCAL`` of terms in the local parameter ``LOCAL``."""
        return Jet(field, coordinates, -1)

    def terms(self) -> Iterator[tuple[int, Gen]]:
        """Yield each exponent with its coefficient, in the order of :attr:`pattern`."""
        return chain.from_iterable(map(dict.items, self.coordinates))

    def coefficients(self) -> list[Gen]:
        """Return all coefficients, in that order."""
        return [c for _, c in self.terms()]

    def with_coefficients(self, field: Field, coefficients: Iterable[Gen]) -> Jet:
        """Return the jet with the same exponents and other coefficients."""
        supply = iter(coefficients)
        return Jet(field, [{j: next(supply) for j in exponents} for exponents in self.pattern])

    def scaled(self, factor: Gen) -> Jet:
        """Substitute ``factor*t`` for ``t``."""
        if factor == ONE:
            return self
        # Each conjugate asks for this scale.
        if "normal" in vars(self) and factor is self.normal_scale:
            return self.normal
        scaled = [
            {j: c * factor ** integer(j) if j else c for j, c in terms.items()}
            for terms in self.coordinates
        ]
        return Jet(self.field, scaled)

    def _falling(self) -> list[tuple[int, Gen]]:
        return sorted(self.terms(), key=itemgetter(0), reverse=True)

    def rely_on_shape(self) -> None:
        """Note the coefficients that give each coordinate its degree, and keep the exponents coprime."""
        leads = [
            (n, terms[n]) for n, terms in zip(self.degrees, self.coordinates, strict=True) if n > 0
        ]
        step = gcd(*dict(leads))
        for j, c in self._falling() if step > 1 else ():
            if j > 0 and gcd(step, j) < step:
                step = gcd(step, j)
                leads.append((j, c))
        for _, c in leads:
            self.field.rely_on(c, "it leads a series of a branch")

    def equation(self, k: int) -> list[list[Gen]]:
        """
        Implicitize a plane jet of polynomials whose coordinate ``k`` is a monomial, by a norm.

        Entry ``[j][i]`` belongs to the power ``i`` of that coordinate and ``j`` of the other.
        """
        ((m, c),) = self.coordinates[k].items()
        norm = as_polynomial(self.coordinates[1 - k]).Mod(MAIN**m - LOCAL / c).charpoly(MAIN)
        return [list(column.Pol(LOCAL).Vecrev()) for column in norm.Vecrev()]

    @cached_property
    def unit(self) -> Gen:
        """A product of coefficients that scales like ``t``, chosen by the exponents alone."""
        if 1 in self.degrees:
            return self.coordinates[self.degrees.index(1)][1]
        # The leading terms come first, since they are the smallest numbers.
        weight, product = 0, ONE
        for j, c in self._falling():
            if j % weight if weight else j:
                weight, p, q = _bezout(weight, j)
                product = product ** integer(p) * c ** integer(q)
        return product

    @cached_property
    def normal_scale(self) -> Gen:
        """The factor of ``t`` that gives the normal form."""
        return ONE / self.unit

    @cached_property
    def normal(self) -> Jet:
        """The normal form."""
        return self.scaled(self.normal_scale)


class EmbeddedJet(Stored, tag="jet"):
    """A jet with an embedding of its field: one member of a class of conjugates."""

    def __init__(self, jet: Jet, embedding: Embedding) -> None:
        self.jet, self.embedding = jet, embedding

    @cached_property
    def balls(self) -> list[Ball]:
        """Enclosures of the coefficients of the normal form."""
        return [self.embedding.accurate_ball(c) for c in self.jet.normal.coefficients()]

    @cached_property
    def _is_numerical(self) -> bool:
        return self.embedding.are_numbers(self.jet.normal.coefficients())

    def simplest(self) -> EmbeddedJet:
        """Return this jet over its field of definition, in whichever form is at hand."""
        coefficients = self.jet.normal.coefficients()
        if self.embedding.is_least(coefficients):
            return self
        embedding, coefficients = self.embedding.restrict(coefficients)
        return EmbeddedJet(self.jet.with_coefficients(embedding.field, coefficients), embedding)

    def is_real(self) -> bool:
        """Decide whether some scaling makes all coefficients real."""
        if self.embedding.is_real:
            return True
        if not all(ball.imag().contains_zero() for ball in self.balls):
            return False
        return all(map(self.embedding.is_real_number, self.jet.normal.coefficients()))

    def __hash__(self) -> int:
        return hash(self.jet.pattern)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, EmbeddedJet) or self.jet.pattern != other.jet.pattern:
            return False
        if self._is_numerical and other._is_numerical:
            if not all(a.overlaps(b) for a, b in zip(self.balls, other.balls, strict=True)):
                return False
        ours, theirs = (member.jet.normal.coefficients() for member in (self, other))
        return self.embedding.are_equal(ours, other.embedding, theirs)

    def _stored(self) -> Data:
        plain = self.embedding.plain
        terms = [{j: plain(c) for j, c in terms.items()} for terms in self.jet.coordinates]
        return {"field": self.embedding.stored(), "terms": terms}

    @classmethod
    def _restored(cls, data: Data) -> EmbeddedJet:
        embedding, element = restored(data["field"])
        terms = [{j: element(c) for j, c in coordinate.items()} for coordinate in data["terms"]]
        return EmbeddedJet(Jet(embedding.field, terms), embedding)

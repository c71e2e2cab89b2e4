"""What curves that are given by equations have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.schemes.affine.affine_space import AffineSpace
from sage.schemes.curves.constructor import Curve as SageCurve

from ..base.aliases import Data, Polynomial, Variety
from ..coefficients.algebraic.embeddings import common_ring
from ..coefficients.equations import Exponents, value_at
from ..coefficients.gens import Gen
from ..coefficients.interface import Embedding
from ..coefficients.symbolic.field import restored
from .curve import AlgebraicCurve


class ImplicitCurve(AlgebraicCurve):
    """A curve that is given by equations."""

    def __init__(
        self, names: Sequence[str], base: Embedding, equations: Sequence[Polynomial]
    ) -> None:
        self.names, self.base, self._given = tuple(names), base, equations
        self.space = base.field.equations(len(self.names))

    @cached_property
    def equations(self) -> list[Polynomial]:
        """The equations, in the ring of :attr:`space`."""
        return [*map(self.space.own, self._given)]

    def _coefficients(self) -> dict[tuple[int, ...], Gen]:
        monic = map(self.space.monic, self.equations)
        return {(i, *e): c for i, f in enumerate(monic) for e, c in f.items()}

    def _definition(self) -> Data:
        monic = map(self.space.monic, self.equations)
        return self.base.stored(), [{e: self.base.plain(c) for e, c in f.items()} for f in monic]

    @classmethod
    def _from_definition(cls, names: tuple[str, ...], definition: Data) -> ImplicitCurve:
        base, element = restored(definition[0])
        equation = base.field.equations(len(names)).equation
        return cls(
            names, base, [equation({e: element(c) for e, c in f.items()}) for f in definition[1]]
        )

    def residuals(self, series: Sequence[Gen], lift: Callable[[Gen], Gen]) -> list[Gen]:
        """Return the values of the equations; ``lift`` maps their coefficients."""
        terms = map(self.space.terms, self.equations)
        return [value_at({e: lift(c) for e, c in f.items()}, series) for f in terms]


def smallest_field(
    base: Embedding, n: int, polynomials: Sequence[Polynomial]
) -> tuple[Embedding, list[Polynomial]]:
    """Rewrite equations over the field that they need, which is real if they can be."""
    if base.field.degree == 1:
        return base, list(polynomials)
    terms = [sorted(base.field.equations(n).terms(f).items()) for f in polynomials]
    smaller, numbers = base.restrict([c / pairs[-1][1] for pairs in terms for _, c in pairs])
    if smaller is base:
        return base, list(polynomials)
    supply, equation = iter(numbers), smaller.field.equations(n).equation
    return smaller, [equation({e: next(supply) for e, _ in pairs}) for pairs in terms]


def for_user(
    base: Embedding, polynomials: Iterable[Mapping[Exponents, Gen]], names: Sequence[str]
) -> list[Polynomial]:
    """Return polynomials in the user's variables, over ``QQ``, ``AA``, ``QQbar`` or ``SR``."""
    terms = [{e: base.exact(c) for e, c in f.items()} for f in polynomials]
    ring = PolynomialRing(common_ring([c for f in terms for c in f.values()]), len(names), names)
    return [ring(f) for f in terms]


def affine_curve(equations: list[Polynomial]) -> Variety:
    """Return Sage's affine curve with these equations."""
    return SageCurve(equations, AffineSpace(equations[0].parent()))

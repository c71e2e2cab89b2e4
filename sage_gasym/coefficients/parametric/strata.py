"""
Irreducible sets of values of the constants, each with its field of rational functions.

What is computed over that field holds at every point of the set at which nothing vanishes that the
computation relied on. The other points lie in smaller sets of the same kind.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from math import prod
from typing import TypeAlias, cast

from sage.libs.pari import pari
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Number, Polynomial
from ...base.refusals import Unsupported
from ...base.steps import spend
from ...expressions.trees import Same, as_rational, atoms, fold, kind, name_of
from ..algebraic.sage_numbers import embed
from ..gens import GENERATOR, Gen, free_variable
from ..singular import groebner_basis, library_call
from ..symbolic import constants
from ..symbolic.constants import exact_constant
from ..symbolic.enclosures import enclose
from .cells import Signed, open_cells, prime_factors, real_roots
from .function_fields import FunctionField, Ground
from .relations import NONZERO, Relation, tidied
from .stratum_equations import StratumEquations

StratumPoint: TypeAlias = tuple[Number, ...]
"""A real algebraic value for each constant."""


_WAVE = (-1, {0, 1}), (1, {-1, 0})
_SIGMOID = (-1, {1}), (1, {-1})
_RANGES = {
    "exp": ((0, {1}),),
    "pow": ((0, {0, 1}),),
    "abs": ((0, {0, 1}),),
    "sin": _WAVE,
    "cos": _WAVE,
    "cosh": ((1, {0, 1}),),
    "sech": ((0, {1}), (1, {-1, 0})),
    "tanh": _SIGMOID,
    "erf": _SIGMOID,
    "arctan": ((-QQ(11) / 7, {1}), (QQ(11) / 7, {-1})),
    "arcsin": ((-QQ(11) / 7, {1}), (QQ(11) / 7, {-1})),
    "arccos": ((0, {0, 1}), (QQ(22) / 7, {-1})),
}
"""Bounds on the real values of a function, each with the signs that a value less the bound can have."""

_RISING = {"exp": (0, 1), "log": (1, 0)} | dict.fromkeys(
    ("sinh", "tanh", "erf", "arctan", "arcsin", "arcsinh", "arctanh"), (0, 0)
)
"""The increasing functions, each with a point on its graph."""


class Constants:
    """
    The ring in the parts of some formulas that are no rational numbers.

    A part may be a letter, a number such as ``pi``, or a function of letters such as ``cos(a)``.
    """

    def __init__(self, parts: Iterable[Expr]) -> None:
        found = dict.fromkeys(Same(atom) for part in parts for atom in _with_bases(part))
        self.meanings = sorted(
            (key.expr for key in found),
            key=lambda m: (not m.variables(), m.is_symbol(), name_of(m) if m.is_symbol() else ""),
        )
        size = max(len(self.meanings), 1)
        free_variable(size)
        self.ring = PolynomialRing(QQ, size, [f"gasym{i}" for i in range(size)])
        self.symbols = [SR.symbol(f"gasym_part{i}") for i in range(size)]
        self.variables = dict(zip(map(Same, self.meanings), self.ring.gens(), strict=False))
        self._strata: dict[tuple[Polynomial, ...], Stratum] = {}

    def fraction(self, expr: Expr) -> Polynomial:
        """Return a formula in the parts as a rational function."""

        def value(atom: Expr) -> Polynomial:
            rational = as_rational(atom)
            return self.variables[Same(atom)] if rational is None else self.ring(rational)

        return self.ring.fraction_field()(fold(expr, value))

    def expression(self, polynomial: Polynomial, values: Sequence[Expr] | None = None) -> Expr:
        """Return a polynomial in the meanings, or in other values."""
        values = self.meanings if values is None else values
        terms = self.ring(polynomial).dict().items()
        return SR(0).add(
            *(SR(c).mul(*(v**k for v, k in zip(values, e, strict=False) if k)) for e, c in terms)
        )

    def relations(self) -> list[Polynomial]:
        """Return what is known to hold between the parts."""
        pairs = list(zip(self.meanings, self.ring.gens(), strict=False))
        known = []
        for meaning, z in pairs:
            operands = meaning.operands()
            if kind(meaning) == "pow" and meaning.variables() and (r := as_rational(operands[1])):
                known.append(
                    (z ** r.denominator() - self.fraction(operands[0]) ** r.numerator()).numerator()
                )
            elif kind(meaning) == "sin" and (other := self.variables.get(Same(operands[0].cos()))):
                known.append(z**2 + other**2 - 1)
        numbers = {z: n for m, z in pairs if (n := exact_constant(m)) is not None}
        if numbers:
            base, elements, _ = embed(list(numbers.values()))
            wide = PolynomialRing(QQ, [*self.ring.variable_names(), "a"])
            graph = [
                wide(z) - wide(str(e.liftpol())) for z, e in zip(numbers, elements, strict=True)
            ]
            ideal = wide.ideal([wide(str(base.field.modulus)), *graph])
            known += map(self.ring, ideal.elimination_ideal([wide("a")]).gens())
        return known

    def is_possible(self, polynomial: Polynomial) -> bool:
        """Return whether a polynomial may vanish, given what the parts stand for."""
        expr = self.expression(polynomial)
        if all(
            self.meanings[self.ring.gens().index(z)].variables() == ()
            for z in polynomial.variables()
        ):
            return constants.is_zero(expr)
        return kind(expr) != "exp" and (bool(expr.variables()) or constants.is_zero(expr))

    def known_signs(self) -> list[tuple[Polynomial, frozenset[int]]]:
        """Return what is known of the signs of real parts; a number lies between two near rationals."""
        known = []
        for meaning, z in zip(self.meanings, self.ring.gens(), strict=False):
            if not meaning.variables():
                if constants.imaginary_sign(meaning):
                    raise Unsupported(
                        "real asymptotes of a curve with complex numbers need values for its constants; give them with subs()"
                    )
                low, high = (
                    end.exact_rational()
                    for end in enclose(meaning, 30).real().add_error(2.0**-40).endpoints()
                )
                known += [(z - low, frozenset({1})), (z - high, frozenset({-1}))]
            else:
                known += [(z - c, frozenset(s)) for c, s in _RANGES.get(kind(meaning), ())]
        return known

    @cached_property
    def alike_in_sign(self) -> list[tuple[Polynomial, Polynomial]]:
        """Pairs that have one sign for real values, as ``exp(a) - 1`` and ``a``."""
        pairs = []
        for meaning, z in zip(self.meanings, self.ring.gens(), strict=False):
            if kind(meaning) in _RISING and meaning.variables():
                u, value = _RISING[kind(meaning)]
                gaps = self.signed([Relation(meaning.operands()[0] - u, NONZERO)])
                pairs += [(z - value, gap) for gap, _ in gaps]
        return pairs

    def signed(self, relations: Iterable[Relation]) -> list[tuple[Polynomial, frozenset[int]]]:
        """Return those of some relations that are rational in the parts, as polynomials with their signs."""
        own = (
            r
            for r in relations
            if all(as_rational(a) is not None or Same(a) in self.variables for a in atoms(r.expr))
        )
        return [
            (f.numerator() * f.denominator(), r.signs) for r in own for f in [self.fraction(r.expr)]
        ]

    @cached_property
    def general(self) -> Stratum:
        """The set of all values that the parts can have."""
        return next(stratum for stratum in self.strata(self.relations()) if stratum.is_possible)

    def strata(self, equations: Sequence[Polynomial]) -> list[Stratum]:
        """Return the irreducible components of the zeros of some polynomials."""
        equations = [self.ring(f) for f in equations if f]
        if len(equations) > 1:
            with library_call():
                ideals = self.ring.ideal(equations).minimal_associated_primes()
            primes = [groebner_basis(p) for p in ideals]
        else:
            primes = [[f] for f in prime_factors(equations)] if equations else [[]]
        keys = [
            tuple(sorted(f for g in prime for f in prime_factors([g])))
            for prime in primes
            if 1 not in prime
        ]
        for key in keys:
            if key not in self._strata:
                self._strata[key] = Stratum(self, key)
        return [self._strata[key] for key in keys]


def _with_bases(part: Expr) -> Iterator[Expr]:
    for atom in atoms(part):
        if as_rational(atom) is None:
            yield atom
            if kind(atom) == "pow" and atom.variables() and as_rational(atom.operands()[1]):
                yield from _with_bases(atom.operands()[0])


def ties_of(expr: Expr) -> set[Hashable]:
    """Return a set that is disjoint from that of each expression to which no known relation ties this one."""

    def tie(part: Expr) -> Hashable:
        if not part.variables():
            return "number"
        return ("wave", Same(part.operands()[0])) if kind(part) in ("sin", "cos") else Same(part)

    ties = {*map(tie, _with_bases(expr))}
    arguments = (p.operands()[0] for p in atoms(expr) if kind(p) in _RISING and p.variables())
    return ties.union(*map(ties_of, arguments))


class Stratum:
    """The zeros of a prime ideal, given by its reduced Gröbner basis."""

    def __init__(self, constants: Constants, equations: Sequence[Polynomial]) -> None:
        self.constants, self.equations = constants, tuple(equations)

    def holds(self, polynomial: Polynomial) -> bool:
        """Return whether a polynomial vanishes all over it."""
        return not (polynomial.reduce(list(self.equations)) if self.equations else polynomial)

    def lies_in(self, other: Stratum) -> bool:
        """Return whether it is a part of another."""
        return all(map(self.holds, other.equations))

    def cut(self, polynomial: Polynomial) -> list[Stratum]:
        """Return the components on which a polynomial vanishes too, if the parts can have such values."""
        spend(1500)
        return [s for s in self.constants.strata([*self.equations, polynomial]) if s.is_possible]

    @cached_property
    def _triangle(self) -> list[tuple[Polynomial, Polynomial]]:
        """Each constant that depends on earlier ones, with the equation of least degree for it."""
        ring, meanings = self.constants.ring, self.constants.meanings

        def effort(z: Polynomial) -> tuple[bool, int, bool, int]:
            i = ring.gens().index(z)
            own = [
                (f.degree(z), not f.coefficient({z: f.degree(z)}).is_constant())
                for f in self.equations
                if f.degree(z)
            ]
            degree, is_led_by_constants = min(own, default=(99, True))
            return (
                i >= len(meanings) or not meanings[i].variables(),
                degree,
                is_led_by_constants,
                -i,
            )

        if not self.equations:
            return []
        ordered = PolynomialRing(
            QQ, ring.ngens(), [*map(str, sorted(ring.gens(), key=effort))], order="lex"
        )
        basis = sorted(
            groebner_basis(ordered.ideal([*map(ordered, self.equations)])), key=lambda f: f.lm()
        )
        first: dict[Polynomial, Polynomial] = {}
        for f in basis:
            first.setdefault(ring(max(f.variables())), ring(f))
        return list(first.items())

    @cached_property
    def is_possible(self) -> bool:
        """Whether the values of the parts do not rule it out."""
        return all(
            map(self.constants.is_possible, [*self.equations, *(f for _, f in self._triangle)])
        )

    @property
    def free(self) -> list[Polynomial]:
        """The constants that may take any value."""
        return [
            z for z in self.constants.ring.gens() if all(z != bound for bound, _ in self._triangle)
        ]

    @cached_property
    def _model(self) -> tuple[FunctionField, dict[Polynomial, Gen]]:
        field, values = FunctionField(Ground(self.constants.ring)), dict[Polynomial, Gen]()
        for z, f in self._triangle:
            coefficients = [
                _element(field, values, f.coefficient({z: j})) for j in range(f.degree(z) + 1)
            ]
            field.rely_on(coefficients[-1], "it leads the equation between the constants")
            larger, root, image = field.adjoin(pari.Polrev(coefficients))
            field, values = (
                cast(FunctionField, larger),
                {**{w: field.transport(v, image) for w, v in values.items()}, z: root},
            )
        field.equation_rings = cache(
            lambda n: StratumEquations(self.constants.ring, self.equations, n, field, self.element)
        )
        return field, values

    @property
    def field(self) -> FunctionField:
        """Its rational functions."""
        return self._model[0]

    @property
    def bound(self) -> dict[Polynomial, Gen]:
        """The other constants, as elements of :attr:`field`."""
        return self._model[1]

    def element(self, fraction: Polynomial) -> Gen:
        """Return a rational function of the constants as an element of :attr:`field`."""
        fraction = self.constants.ring.fraction_field()(fraction)
        top, bottom = (
            _element(*self._model, p) for p in (fraction.numerator(), fraction.denominator())
        )
        return top / bottom

    def shadow(self, polynomial: Polynomial) -> Polynomial:
        """Return a polynomial in the free constants that vanishes wherever this one does."""
        norm = self.field.norm(self.element(polynomial))
        return norm.numerator() * norm.denominator()

    @cached_property
    def edges(self) -> list[Polynomial]:
        """Polynomials in the free constants, off whose zeros its real points lie smoothly over them."""
        own = [
            p for z, f in self._triangle for p in (f.coefficient({z: f.degree(z)}), f.derivative(z))
        ]
        own += [f for pair in self.constants.alike_in_sign for f in pair if not self.holds(f)]
        return prime_factors(map(self.shadow, own))

    def real_points(
        self,
        polynomials: Sequence[Polynomial],
        avoided: Sequence[Polynomial] = (),
        signs: Sequence[Signed] = (),
    ) -> list[StratumPoint]:
        """Return a real point in each open part of it on which the polynomials keep their signs."""
        shadows = [self.shadow(f) for f in polynomials if not self.holds(f)]
        points = open_cells([*shadows, *self.edges], self.free, avoided, signs)
        for z, f in self._triangle:
            points = [{**point, z: root} for point in points for root in _roots_over(f, z, point)]
        tuples = (tuple(point[z] for z in self.constants.ring.gens()) for point in points)
        pairs = self.constants.alike_in_sign
        return [p for p in tuples if all(sign_at(f, p) == sign_at(g, p) for f, g in pairs)]

    def relation(self, polynomial: Polynomial, signs: Iterable[int], reason: str = "") -> Relation:
        """Return a condition in the meanings of the constants."""
        factors = prime_factors([polynomial])
        sign = (polynomial.lc() / prod(f.lc() for f in factors)).sign()
        expr = SR(1).mul(*map(self.constants.expression, factors))
        return Relation(expr, frozenset(int(sign * s) for s in signs), reason)

    def definition(self) -> list[Relation]:
        """Return its equations, but for those that hold by the meanings of the parts."""
        general = self.constants.general
        return [self.relation(f, {0}) for f in self.equations if not general.holds(f)]

    def relied(self) -> list[Relation]:
        """Return the conditions for all that was computed over its field so far."""
        own = [self.relation(f, NONZERO, role) for f, role in self.field.ground.relied.items()]
        return tidied([*self.definition(), *own]) or []

    def point_with(self, signs: Sequence[Signed]) -> StratumPoint | None:
        """Return a real point at which each polynomial has one of its signs, if there is one."""
        if any(self.holds(f) and 0 not in allowed for f, allowed in signs):
            return None
        for point in self.real_points([f for f, _ in signs], signs=signs):
            if all(sign_at(f, point) in allowed for f, allowed in signs):
                return point
        walls = [*self.edges, *(f for f, allowed in signs if 0 in allowed and not self.holds(f))]
        points = (part.point_with(signs) for wall in walls for part in self.cut(wall))
        return next(filter(None, points), None)


def sign_at(polynomial: Polynomial, point: StratumPoint) -> int:
    """Return the sign of a polynomial at a point."""
    return int(_value(polynomial, point).sign())


def _value(polynomial: Polynomial, point: Sequence[Number]) -> Number:
    terms = polynomial.dict().items()
    return sum(
        (c * prod(v**k for v, k in zip(point, e, strict=True) if k) for e, c in terms), QQ(0)
    )


def _roots_over(f: Polynomial, z: Polynomial, values: Mapping[Polynomial, Number]) -> list[Number]:
    point = [values.get(w, 0) for w in f.parent().gens()]
    coefficients = [_value(f.coefficient({z: j}), point) for j in range(f.degree(z) + 1)]
    return real_roots(coefficients)[::-1]


def _element(field: FunctionField, values: Mapping[Polynomial, Gen], polynomial: Polynomial) -> Gen:
    value = field.ground.gen(polynomial)
    for z, element in values.items():
        if polynomial.degree(z) > 0:
            value = value.subst(field.ground.gen(z), element.liftpol())
    return value.Mod(field.modulus) if value.poldegree(GENERATOR) > 0 else value * field.one

r"""
Formulas with roots, absolute values and cases, as polynomials.

Each root, and each irrational constant, gets a variable `r` with a polynomial that defines it. On each of
finitely many cases, a formula is then a rational function of the coordinates and these. Eliminating them
from a polynomial leaves its *norm*, which vanishes wherever it does. The norm has further zeros, those of
the other values of the roots, so signs at single points tell what belongs.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, reduce
from itertools import product
from math import prod
from typing import Any, NamedTuple, TypeAlias

from sage.rings.rational_field import QQ

from ...base.aliases import Ball, Expr, Polynomial
from ...base.refusals import Undecided
from ...coefficients.equations import private_ring
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.sealed import sealed
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import Same, as_rational, kind, parts_of, symbols_in
from ...reading.notation.piecewise import CASE, NOWHERE
from ..numbers import INTEGRAL, ZERO, Point, Real, real_roots
from .fields import computed

SignSet: TypeAlias = frozenset[int]
Fraction: TypeAlias = Any
"""An element of the field of fractions."""

NEGATIVE, NULL, POSITIVE = frozenset({-1}), frozenset({0}), frozenset({1})
EVERY_SIGN = NEGATIVE | NULL | POSITIVE
_MOST_ROOTS, _MOST_CASES, _HIGHEST_DEGREE = 8, 256, 128
_ONE = Real.of(1)


class NotAlgebraic(Exception):
    """A curve is not seen to be algebraic, or its equation would be too large to sweep."""


class Sheet(NamedTuple):
    """The value that a formula has where each of some functions has one of some signs."""

    conditions: dict[Fraction, SignSet]
    """Each has a value where those before it hold."""
    value: Fraction

    def where(self, function: Fraction, signs: SignSet) -> list[Sheet]:
        """Add a condition, unless it is seen to fail."""
        top, bottom = function.numerator(), function.denominator()
        if top.is_constant() and bottom.is_constant():
            return [self] if QQ(function).sign() in signs else []
        scale = top.lc() / bottom.lc()
        function, signs = function / scale, frozenset(int(s * scale.sign()) for s in signs)
        signs &= self.conditions.get(function, signs)
        return [Sheet(self.conditions | {function: signs}, self.value)] if signs else []

    def within(self, other: Sheet) -> list[Sheet]:
        """Put the conditions of another before its own."""
        sheets = [other._replace(value=self.value)]
        for condition in self.conditions.items():
            sheets = [own for sheet in sheets for own in sheet.where(*condition)]
        return sheets

    def outside(self, other: Sheet) -> list[Sheet]:
        """Return its parts on which some condition of another fails."""
        parts, rest = [], [self]
        for function, signs in other.conditions.items():
            parts += [own for sheet in rest for own in sheet.where(function, EVERY_SIGN - signs)]
            rest = [own for sheet in rest for own in sheet.where(function, signs)]
        return parts


class Radical(NamedTuple):
    """The real root of some order of a function, not negative if the order is even."""

    order: int
    radicand: Fraction


class Radicals:
    """The roots and the constants in some formulas, as variables that follow those of the formulas."""

    def __init__(self, variables: Sequence[Expr], spare: int = 0) -> None:
        """There are some ``spare`` variables after these, for the equations of an image."""
        self.n = len(variables) + spare
        self.ring = private_ring(QQ, self.n + _MOST_ROOTS + 1)
        self._field = self.ring.fraction_field()
        self._variables = {Same(v): z for v, z in zip(variables, self._field.gens(), strict=False)}
        self.roots: list[Radical | Real] = []
        self.is_degenerate = False
        """Whether a norm vanished throughout, as that of ``sqrt(x^2) - x`` does."""
        self._known: dict[Same, list[Sheet]] = {}

    def _adjoined(self, root: Radical | Real) -> Fraction:
        if root not in self.roots:
            self.roots.append(root)
            if len(self.roots) > _MOST_ROOTS or self.degree() > _HIGHEST_DEGREE:
                raise NotAlgebraic
        return self._field.gen(self.n + self.roots.index(root))

    def degree(self) -> int:
        """Return the number of values that the roots have together."""
        return prod(
            r.order if isinstance(r, Radical) else r.root().polynomial.degree() for r in self.roots
        )

    def _constant(self, constant: Expr) -> Fraction:
        if (rational := as_rational(constant)) is not None:
            return self._field(rational)
        try:
            number = Real.of(value := sealed(constant))
            if not number.is_algebraic() or constants.imaginary_sign(value):
                raise NotAlgebraic
        except Undecided:
            raise NotAlgebraic from None
        root = number.root()
        return self._field(root.exact()) if root.polynomial.degree() == 1 else self._adjoined(root)

    def sheets(self, formula: Expr) -> list[Sheet]:
        """Return the cases of a formula. It has no real value outside them."""
        if Same(formula) not in self._known:
            self._known[Same(formula)] = sheets = self._sheets(formula)
            if len(sheets) > _MOST_CASES:
                raise NotAlgebraic
        return self._known[Same(formula)]

    def _sheets(self, formula: Expr) -> list[Sheet]:
        name, parts = kind(formula), parts_of(formula)
        if formula.is_symbol():
            if Same(formula) not in self._variables:
                raise NotAlgebraic
            return [Sheet({}, self._variables[Same(formula)])]
        if name == CASE:
            return [] if Same(formula) == Same(NOWHERE) else self._cases(*parts)
        if name in ("add", "mul"):
            combine = self._sum if name == "add" else self._product
            return reduce(combine, map(self.sheets, parts))
        if name in ("pow", "real_nth_root", "odd_root"):
            base, index = reversed(parts) if name == "odd_root" else parts
            if (exponent := as_rational(index)) is not None:
                exponent = exponent if name == "pow" else 1 / exponent
                return [own for sheet in self.sheets(base) for own in self._power(sheet, exponent)]
        if name in ("max", "min", "heaviside") and (rule := FUNCTIONS[name].rule):
            return self.sheets(rule(*parts))
        if name == "abs":
            return self._by_sign(parts[0], lambda u: {NEGATIVE: -u, NULL | POSITIVE: u})
        if name in ("sgn", "unit_step"):
            values = {s: QQ(FUNCTIONS[name].function(*s)) for s in (NEGATIVE, NULL, POSITIVE)}
            return self._by_sign(parts[0], lambda _: values)
        if symbols_in(formula):
            raise NotAlgebraic
        return [Sheet({}, self._constant(formula))]

    def _by_sign(
        self, argument: Expr, values: Callable[[Fraction], dict[SignSet, Any]]
    ) -> list[Sheet]:
        return [
            own._replace(value=self._field(value))
            for sheet in self.sheets(argument)
            for signs, value in values(sheet.value).items()
            for own in sheet.where(sheet.value, signs)
        ]

    def _cases(self, gap: Expr, strict: Expr, value: Expr, otherwise: Expr) -> list[Sheet]:
        """A condition does not hold where it has no value."""
        signs = POSITIVE if int(strict) else NULL | POSITIVE
        holding = [own for sheet in self.sheets(gap) for own in sheet.where(sheet.value, signs)]
        failing = [Sheet({}, None)]
        for case in holding:
            failing = [own for sheet in failing for own in sheet.outside(case)]
        return [
            own
            for cases, chosen in ((holding, value), (failing, otherwise))
            for case, inner in product(cases, self.sheets(chosen))
            for own in inner.within(case)
        ]

    @staticmethod
    def _sum(first: list[Sheet], second: list[Sheet]) -> list[Sheet]:
        pairs = product(first, second)
        return [own for a, b in pairs for own in b._replace(value=a.value + b.value).within(a)]

    @staticmethod
    def _product(first: list[Sheet], second: list[Sheet]) -> list[Sheet]:
        pairs = product(first, second)
        return [own for a, b in pairs for own in b._replace(value=a.value * b.value).within(a)]

    def _power(self, base: Sheet, exponent: Any) -> list[Sheet]:
        u, n = base.value, int(exponent.denominator())
        if n == 1 and exponent >= 0:
            return [base._replace(value=u**exponent)]
        signs = POSITIVE.union(NULL if exponent > 0 else (), NEGATIVE if n % 2 else ())
        if not (sheets := base.where(u, signs)):
            return []
        root = u if n == 1 or not u else self._adjoined(Radical(n, u))
        return [sheet._replace(value=root ** exponent.numerator()) for sheet in sheets]

    def _definition(self, k: int) -> Polynomial:
        root, r = self.roots[k], self.ring.gen(self.n + k)
        if isinstance(root, Radical):
            return root.radicand.denominator() * r**root.order - root.radicand.numerator()
        return self.ring(root.root().polynomial(r))

    def norm(self, f: Polynomial) -> Polynomial:
        """Return a polynomial without roots that vanishes where this does, but for where this does throughout."""
        self.is_degenerate |= not f
        for k in reversed(range(len(self.roots))):
            if f.degree(r := self.ring.gen(self.n + k)) > 0:
                if not (norm := f.resultant(self._definition(k), r)):
                    # The last coefficient is the product of the values that are not zero throughout.
                    self.is_degenerate, z = True, self.ring.gens()[-1]
                    values = (f - z).resultant(self._definition(k), r)
                    norm = next(
                        filter(
                            None, (values.coefficient({z: j}) for j in range(values.degree(z) + 1))
                        )
                    )
                f = prod((g for g, _ in norm.factor()), start=self.ring.one())
        return f or self.ring.one()

    def borders(self, functions: Iterable[Fraction]) -> list[Polynomial]:
        """Return polynomials without roots, away from whose zeros these functions keep their signs."""
        was_degenerate, parts = self.is_degenerate, dict[Polynomial, None]()
        for function in functions:
            parts |= dict.fromkeys([function.numerator(), function.denominator()])
        borders = [self.norm(part) for part in parts]
        self.is_degenerate = was_degenerate
        return [border for border in borders if not border.is_constant()]


def conditions_of(sheets: Iterable[Sheet]) -> list[Fraction]:
    """Return the functions whose signs tell the sheets apart."""
    return [function for sheet in sheets for function in sheet.conditions]


def _real_root(radicand: Ball, n: int) -> Ball:
    """Enclose a real root; one of even order is of a number that is not negative."""
    if not radicand.is_finite():
        return radicand
    ends = (radicand.parent()(end) for end in radicand.endpoints())
    low, high = (
        0 * e if e.is_zero() else (-1 if e < 0 else 1) * abs(e) ** (QQ(1) / n) for e in ends
    )
    return low.union(high)


class Valuation:
    """The values of some formulas at one algebraic point, at which some polynomials are known to vanish."""

    def __init__(
        self, radicals: Radicals, point: Point, zeros: Collection[Polynomial] = ()
    ) -> None:
        self._radicals, self._point = radicals, point
        padding = (0,) * (radicals.ring.ngens() - len(point))
        self._zeros = [
            radicals.ring({(*e, *padding): c for e, c in f.dict().items()})
            for f in zeros
            if f.base_ring() is QQ
        ]
        self._variable, self._sign = cache(self._new_variable), cache(self._new_sign)

    def _new_variable(self, i: int) -> Real:
        if i < self._radicals.n:
            return self._point[i]
        if not isinstance(root := self._radicals.roots[i - self._radicals.n], Radical):
            return root
        if not self.sign(root.radicand):
            return ZERO
        radicand, n = self.number(root.radicand), root.order
        return Real(
            lambda bits: _real_root(radicand.ball(bits), n),
            lambda: real_roots(radicand.root().polynomial(INTEGRAL.gen() ** n)),
        )

    def number(self, function: Fraction) -> Real:
        """Return the value of a function that has one."""
        parts = [part.dict() for part in (function.numerator(), function.denominator())]
        used = sorted({i for part in parts for e in part for i in e.nonzero_positions()})

        def value(one: Any, *numbers: Any) -> Any:
            top, bottom = (
                sum(
                    prod(
                        (z ** e[i] for i, z in zip(used, numbers, strict=True) if e[i]),
                        start=one * c,
                    )
                    for e, c in part.items()
                )
                + 0 * one
                for part in parts
            )
            return top / bottom

        return computed(value, _ONE, *map(self._variable, used))

    def _new_sign(self, f: Polynomial) -> int:
        if f.is_constant():
            return int(f.constant_coefficient().sign())
        if any(zero.divides(f) for zero in self._zeros):
            return 0
        return self.number(f.parent().fraction_field()(f)).sign()

    def sign(self, function: Fraction) -> int:
        """Return the sign of a function that has a value."""
        return self._sign(function.numerator()) * self._sign(function.denominator())

    def is_finite(self, function: Fraction) -> bool:
        """Decide whether the denominator of a function is not zero."""
        return bool(self._sign(function.denominator()))

    def value(self, sheets: Sequence[Sheet]) -> Fraction | None:
        """Return what a formula is here, or ``None`` if it has no real value."""
        for conditions, value in sheets:
            if all(self.sign(function) in signs for function, signs in conditions.items()):
                return value
        return None

    def has_sign(self, sheets: Sequence[Sheet], signs: SignSet) -> bool:
        """Decide whether a formula has a real value of one of some signs."""
        value = self.value(sheets)
        return value is not None and (signs == EVERY_SIGN or self.sign(value) in signs)

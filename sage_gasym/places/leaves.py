"""From the terms of a place to Sage's polynomials and series, with exact coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import log2
from typing import Any

from sage.misc.latex import latex_variable_name
from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_poly import PowerSeries_poly
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.puiseux_series_ring import PuiseuxSeriesRing
from sage.rings.puiseux_series_ring_element import PuiseuxSeries
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Number, Polynomial, Rational, Ring, Series
from ..base.limits import as_precision
from ..coefficients import display
from ..coefficients.algebraic.embeddings import common_ring
from ..coefficients.algebraic.surds import as_formula, is_of_low_degree
from ..coefficients.display import Text
from ..coefficients.gens import ONE, ZERO, Gen
from ..coefficients.interface import Embedding
from ..coefficients.symbolic.constants import accurate_ball, is_plainly_real, real_sign
from ..coefficients.symbolic.radicals import principal_power
from ..coefficients.symbolic.shortening import simplified
from .place import Terms

Exact = dict[int, Number]


def exact_terms(coordinates: Sequence[Terms], embedding: Embedding) -> list[Exact]:
    """Return the terms with coefficients in ``QQ``, ``AA``, ``QQbar`` or ``SR``."""
    return [{j: embedding.exact(c) for j, c in terms.items()} for terms in coordinates]


def _root_power(value: Number, n: int, r: int, turn: int) -> Number:
    """Return ``rho^r``, where ``rho`` is the ``n``-th root of ``value`` of that number."""
    is_real = value.parent() in (QQ, AA)
    if value.parent() is SR:
        is_negative = is_plainly_real(value) and real_sign(value) < 0
    else:
        is_negative = is_real and value < 0
    angle = QQ(turn * r) / n  # The angle is in whole turns.
    if is_negative:
        # Start from the real root, if there is one.
        value, angle = -value, angle + (QQ(r) / 2 if n % 2 else QQ(r) / (2 * n))
    exponent = QQ(r) / n
    if value.parent() is SR:
        return principal_power(value, exponent) * SR(-1) ** (2 * (angle - angle.floor()))
    if value.parent() is QQ and value.is_nth_power(exponent.denominator()):
        power = value.nth_root(exponent.denominator()) ** exponent.numerator()
    else:
        power = (AA if is_real else QQbar)(value) ** exponent
    if (2 * angle).is_integer():
        return power * (-1) ** int(2 * angle % 2)
    return power * QQbar.zeta(angle.denominator()) ** angle.numerator()


def leaf(
    coordinates: Sequence[Terms], embedding: Embedding, c: Gen, n: int, turn: int
) -> list[Exact]:
    """Scale the parameter by an ``n``-th root of ``c``; ``turn`` counts through the roots."""
    value = embedding.exact(c)
    roots = [_root_power(value, n, r, turn) for r in range(1, n)]

    def scaled(j: int, a: Gen) -> Number:
        whole, r = divmod(j, n)
        number = embedding.exact(a * c**whole)
        number = number * roots[r - 1] if r else number
        return simplified(number) if number.parent() is SR else number

    return [{j: scaled(j, a) for j, a in terms.items()} for terms in coordinates]


def _ring(coordinates: Sequence[Exact]) -> Ring:
    return common_ring([c for terms in coordinates for c in terms.values()])


def polynomials(coordinates: Sequence[Exact], name: str = "t") -> tuple[Polynomial, ...]:
    """Return the terms as polynomials over one ring."""
    ring = PolynomialRing(_ring(coordinates), name)
    return tuple(ring(terms) for terms in coordinates)


def _in_radicals(series: Series) -> Series:
    """Return a power series with formulas for those of its algebraic coefficients that have short ones."""
    if series.base_ring() not in (AA, QQbar) or not all(map(is_of_low_degree, series.list())):
        return series
    ring = PowerSeriesRing(SR, series.variable())
    return ring([*map(as_formula, series.list())], series.prec())


def _as_sum(terms: Mapping[Rational, Number], variable: Expr) -> Expr:
    """Return terms as a symbolic sum of powers, with radicals for the numbers that have short ones."""

    def formula(c: Number) -> Expr:
        return as_formula(c) if c.parent() in (AA, QQbar) and is_of_low_degree(c) else SR(c)

    return SR(0).add(*(formula(c) * variable**e for e, c in terms.items()))


def solved_for(
    coordinates: Sequence[Terms], embedding: Embedding, k: int, letters: Sequence[Expr]
) -> tuple[Expr, ...]:
    """
    Return equations that give the other coordinates in powers of coordinate ``k``.

    That one is ``centre + c*t^n``. The root of ``t^n`` is taken of what is positive for a positive ``t``,
    so the equations follow the real points.
    """
    n, c = next((j, c) for j, c in coordinates[k].items() if j)
    centre = embedding.formula(coordinates[k].get(0, ZERO))
    is_negative = (
        abs(n) > 1
        and embedding.are_numbers([c])
        and embedding.is_real_number(c)
        and embedding.sign(c) < 0
    )
    sign = -1 if is_negative else 1
    scale = sign * c if n < 0 else ONE / (sign * c)
    gap = sign * (letters[k] - centre)
    return tuple(
        letters[i] == _as_sum({QQ(j) / n: a for j, a in terms.items()}, gap)
        for i, terms in enumerate(leaf(coordinates, embedding, scale, abs(n), 0))
        if i != k
    )


def _substituted(series: Series, values: Mapping[Any, Any] | None, named: dict[str, Any]) -> Any:
    """Put values for the constants in a series, and for its variable. Sage's own method does neither well."""
    given = {str(key): value for key, value in {**(values or {}), **named}.items()}
    variable = given.pop(series.variable(), None)
    terms = dict(zip(series.exponents(), series.coefficients(), strict=True))
    if given and series.base_ring() is SR:
        rules = {SR.symbol(name): value for name, value in given.items()}
        terms = {e: c.subs(rules) for e, c in terms.items()}
        series = series._with_terms(terms)
    if variable is None:
        return series
    with suppress(AttributeError, TypeError, ValueError):  # The ring may lack a root of the value.
        return series(variable)
    return _as_sum(terms, SR(variable))


class _PowerSeries(PowerSeries_poly):
    """Sage's series, printed in radicals."""

    def _with_terms(self, terms: Exact) -> Series:
        return _PowerSeries(self.parent(), terms, self.prec())

    def subs(self, in_dict: Mapping[Any, Any] | None = None, **named: Any) -> Any:
        """Put values for the variable or the constants."""
        return _substituted(self, in_dict, named)

    substitute = subs

    def _repr_(self) -> str:
        return str(PowerSeries_poly._repr_(_in_radicals(self)))

    def _latex_(self) -> str:
        return str(PowerSeries_poly._latex_(_in_radicals(self)))


class _PuiseuxSeries(PuiseuxSeries):
    """Sage's series, printed in radicals."""

    def _with_terms(self, terms: Exact) -> Series:
        n = self.ramification_index()
        whole = {int(e * n): c for e, c in terms.items()}
        return puiseux_series([whole], n, self.prec(), self.variable())[0]

    def subs(self, in_dict: Mapping[Any, Any] | None = None, **named: Any) -> Any:
        """Put values for the variable or the constants."""
        return _substituted(self, in_dict, named)

    substitute = subs

    def _shown(self) -> Series:
        laurent = self.laurent_part()
        unit = _in_radicals(laurent.valuation_zero_part())
        if not laurent or unit.base_ring() is self.base_ring():
            return self
        ring = PuiseuxSeriesRing(SR, self.variable())
        return PuiseuxSeries(
            ring,
            ring.laurent_series_ring()(unit).shift(laurent.valuation()),
            self.ramification_index(),
        )

    def _repr_(self) -> str:
        return str(PuiseuxSeries._repr_(self._shown()))

    def _latex_(self) -> str:
        """Sage's class has none."""
        shown, name = self._shown(), latex_variable_name(self.variable())

        def power(exponent: Rational) -> str:
            return {0: "1", 1: name}.get(exponent, f"{name}^{{{exponent}}}")

        terms = [
            (display.symbolic(SR(c), ()), [Text("", power(e))] if e else [])
            for c, e in zip(shown.coefficients(), shown.exponents(), strict=True)
        ]
        error = rf"O\left({power(self.prec())}\right)"
        return f"{display.polynomial(terms).tex} + {error}" if terms else error


def power_series(coordinates: Sequence[Exact], prec: int, name: str) -> tuple[Series, ...]:
    """Return the terms as Sage's power series to ``O(name^prec)``."""
    parts = polynomials(coordinates, name)
    ring = PowerSeriesRing(parts[0].base_ring(), name)
    return tuple(_PowerSeries(ring, p, prec) for p in parts)


def puiseux_series(
    coordinates: Sequence[Exact], n: int, prec: Rational, name: str
) -> tuple[Series, ...]:
    """Return terms in the ``n``-th root of a variable as Sage's Puiseux series to ``O(name^prec)``."""
    ring = PuiseuxSeriesRing(_ring(coordinates), name)
    laurent = ring.laurent_series_ring()
    result = []
    for terms in coordinates:
        low = min(terms, default=0)
        dense = [terms.get(j, 0) for j in range(low, max(terms, default=-1) + 1)]
        result.append(_PuiseuxSeries(ring, laurent(dense, low).add_bigoh(int(n * prec)), n))
    return tuple(result)


def decimals(coordinates: Sequence[Exact], digits: int) -> tuple[Polynomial, ...]:
    """Return the terms as polynomials over a real or complex floating-point field."""
    bits = int((as_precision(digits, "digits", 1) + 1) * log2(10)) + 1
    balls = [{j: accurate_ball(SR(c), bits + 5) for j, c in terms.items()} for terms in coordinates]
    is_real = all(b.imag().contains_zero() for terms in balls for b in terms.values())
    ring = PolynomialRing((RealField if is_real else ComplexField)(bits), "t")
    return tuple(
        ring({j: (b.real() if is_real else b).mid() for j, b in terms.items()}) for terms in balls
    )

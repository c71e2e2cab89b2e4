"""
Truncated Laurent series in a local parameter, on top of PARI.

PARI tracks the precision of each operation, and needs no parent to be built for each new field,
which would cost more than the whole computation on a small curve.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from operator import not_

from sage.libs.pari import pari

from ..coefficients.division import rescaled
from ..coefficients.gens import GENERATOR, LOCAL, MAIN, ONE, ZERO, Gen, integer

_O_U = pari("O('y)")


@lru_cache(maxsize=256)
def monomial(n: int) -> Gen:
    """Return ``LOCAL^n``."""
    return LOCAL ** integer(n)


@lru_cache(maxsize=4096)
def big_o(prec: int) -> Gen:
    """Return ``O(LOCAL^prec)``."""
    return _O_U * monomial(prec - 1)


def precision(series: Gen) -> int:
    """Return the exponent of the first unknown term."""
    return int(series.serprec(LOCAL))


def valuation(series: Gen) -> int:
    """Return the exponent of the first term; for a series with none, a lower bound."""
    return int(series.valuation(LOCAL))


def from_terms(terms: Mapping[int, Gen], prec: int) -> Gen:
    """Return the series with these coefficients, to ``O(LOCAL^prec)``."""
    low = min(terms, default=prec)
    if low >= prec:
        return big_o(prec)
    dense = pari.Polrev([terms.get(j, ZERO) for j in range(low, prec)], LOCAL)
    return (dense + big_o(prec - low)) * monomial(low)


def as_polynomial(terms: Mapping[int, Gen]) -> Gen:
    """Return the polynomial in ``MAIN`` with these coefficients."""
    return pari.Polrev([terms.get(j, ZERO) for j in range(max(terms, default=0) + 1)])


def to_terms(series: Gen, stop: int, is_zero: Callable[[Gen], bool] = not_) -> dict[int, Gen]:
    """Return the coefficients below ``LOCAL^stop`` that are not zero, by rising exponent."""
    exponents = range(valuation(series), stop)
    return {j: c for j in exponents if (c := series.polcoef(j, LOCAL)) and not is_zero(c)}


def leading_coefficient(series: Gen) -> Gen:
    """Return the coefficient of the first term."""
    return series.polcoef(valuation(series), LOCAL)


def lowered(series: Gen) -> Gen:
    """Return the polynomial of the known terms, divided by the first power of ``LOCAL``."""
    return series.Vec().Polrev(LOCAL)


def uniformizer(series: Gen) -> Gen:
    """Return the series ``v = LOCAL + ...`` of which ``series`` is a monomial ``c*v^n``, n != 0."""
    n = valuation(series)
    unit = (series * monomial(-n) * leading_coefficient(series) ** integer(-1)).simplify()
    return LOCAL * unit ** (ONE / n)


def reparametrize(coordinates: Sequence[Gen], k: int) -> tuple[Gen, ...]:
    """Rewrite the series in the parameter of which the one of index ``k`` is a monomial."""
    inverse = uniformizer(coordinates[k]).serreverse()
    pole = coordinates[k]
    pole = leading_coefficient(pole) * monomial(valuation(pole)) + big_o(precision(pole))
    return tuple(
        pole if i == k else s and s.subst(LOCAL, inverse) for i, s in enumerate(coordinates)
    )


def at_number(polynomial: Gen, y: Gen) -> Gen:
    """Evaluate a polynomial in ``MAIN``. At the generator of a large field, reduce once, at the end."""
    n = int(polynomial.poldegree(MAIN)) if y.type() == "t_POLMOD" and polynomial else 0
    if n < 16 or len(y.mod()) <= 4 or y.lift().poldegree(GENERATOR) != 1:
        return polynomial.subst(MAIN, y)
    if y.lift().polcoef(0, GENERATOR) == 0 and len(polynomial.variables()) == 1:
        return rescaled(polynomial, y.lift().pollead()).Mod(y.mod())
    return polynomial.Vecrev() * pari.powers(y.lift(), n).Col() * ONE.Mod(y.mod())


def taylor(polynomial: Gen, y: Gen, stop: int, start: int = 0) -> list[Gen]:
    """Return the coefficients from ``start`` to below ``stop`` of a polynomial at ``y + MAIN``."""
    coefficients = []
    for k in range(stop):
        if k:
            polynomial = polynomial.deriv(MAIN) / integer(k)
        if k >= start:
            coefficients.append(at_number(polynomial, y))
    return coefficients


def evaluate(columns: Sequence[Gen], x: Gen, y: Gen) -> Gen:
    """Evaluate the polynomial whose coefficient of ``y^j`` is ``columns[j]``, taken at ``x``."""
    values = [column.subst(LOCAL, x) for column in reversed(columns)]
    if y.type() == "t_SER" and 1 < (known := precision(y) - valuation(y)) < len(values) // 4:
        # The first coefficient of a branch is far shorter than the next, so expand about that term.
        lead, unit = leading_coefficient(y), LOCAL ** valuation(y)
        moved = [value * unit**j for j, value in enumerate(reversed(values))]
        error = big_o(known + min(valuation(c) for c in moved if c or c.type() == "t_SER"))
        polynomial = pari.Polrev([c + error for c in moved])
        values = [c + error for c in reversed(taylor(polynomial, lead, known))]
        y = y / unit - lead
    return reduce(lambda a, b: a * y + b, values, ZERO)


def to_precision(
    attempt: Callable[[int], Sequence[Gen] | None], prec: int, start: int
) -> tuple[Gen, ...]:
    """
    Raise the working precision until ``attempt`` gives series that are known to ``O(LOCAL^prec)``.

    ``attempt`` returns ``None`` where it would divide by a series that shows no term yet.
    """
    working = start
    while True:
        result = attempt(working)
        if result is None:
            working += max(2, abs(working))
            continue
        series = tuple(s + big_o(prec) for s in result)
        missing = prec - min(map(precision, series))
        if missing <= 0:
            return series
        working += missing

r"""
Factorizations of `f(x, y)` at `x = 0` (Bajaj, 1989, section 2).

Hensel's lemma is used in its quadratic form, which doubles the precision at each step.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.libs.pari import pari
from sage.rings.power_series_ring import PowerSeriesRing

from ..base.aliases import Polynomial
from ..base.limits import as_precision
from ..base.refusals import BadValue
from ..coefficients.equations import Exponents
from ..coefficients.gens import LOCAL, MAIN, ZERO, Gen
from ..coefficients.interface import Embedding
from ..curves.implicit import for_user
from ..places.series import big_o
from .polynomials import read_polynomials, without_error_terms


def _as_pari(base: Embedding, polynomial: Polynomial) -> Gen:
    return pari.Polrev(base.field.equations(2).columns(polynomial)) if polynomial else ZERO


def _as_sage(
    names: Sequence[str], base: Embedding, polynomials: Sequence[Gen]
) -> tuple[Polynomial, ...]:
    terms: list[dict[Exponents, Gen]] = [
        {
            (i, j): c
            for j, column in enumerate(f.Pol(MAIN).Vecrev())
            for i, c in enumerate(column.Pol(LOCAL).Vecrev())
        }
        for f in polynomials
    ]
    return tuple(for_user(base, terms, names))


def _over_series(polynomial: Polynomial, prec: int, is_monic: bool) -> Polynomial:
    """Return a polynomial in two variables as one over the power series in the first, to ``O(x^prec)``."""
    x, y = polynomial.parent().gens()
    series = PowerSeriesRing(polynomial.base_ring(), str(x))
    columns = [series(list(c), prec) for c in polynomial.polynomial(y).list()]
    return series[str(y)]([*columns[:-1], 1] if is_monic else columns)


def _lift(f: Gen, g: Gen, h: Gen, prec: int) -> tuple[Gen, Gen]:
    """Lift coprime factors of ``f(0, y)``. ``g`` keeps its degree and its leading coefficient."""

    def cut(polynomial: Gen) -> Gen:
        return pari.Polrev([(c + big_o(known)).truncate() for c in polynomial.Pol(MAIN).Vecrev()])

    known = prec
    if g.poldegree(MAIN) < 1:
        return g, cut(f / g.polcoef(0, MAIN))
    inverse = h.Mod(g) ** -1
    inverse, known = inverse.lift(), 1
    while known < prec:
        known = min(2 * known, prec)
        g = cut(g + cut(cut(f % g) * inverse) % g)
        h = cut(cut(f).divrem(g)[0])
        inverse = cut(cut(inverse * (2 - cut(cut(inverse * h) % g))) % g)
    return g, h


def hensel_lift(
    f: Any, g0: Any, h0: Any, prec: int, *, variables: Any = None
) -> tuple[Polynomial, Polynomial]:
    r"""
    Lift a factorization of `f(0, y)` to one of `f(x, y)` modulo `x^{prec}`.

    INPUT:

    - ``f`` -- a polynomial in `x` and `y`
    - ``g0``, ``h0`` -- coprime polynomials in `y` whose product is `f(0, y)`
    - ``prec`` -- positive integer
    - ``variables`` -- (optional) the names of `x` and `y`

    OUTPUT: polynomials `(g, h)` that are ``g0`` and ``h0`` at `x = 0`, with `gh \equiv f`;
    `g` has the degree and the leading coefficient of ``g0`` in `y`

    EXAMPLES::

        sage: from sage_gasym import hensel_lift
        sage: R.<x,y> = QQ[]
        sage: hensel_lift(y^2 - 1 - x, y - 1, y + 1, 3)
        (1/8*x^2 - 1/2*x + y - 1, -1/8*x^2 + 1/2*x + y + 1)
        sage: hensel_lift(y^2 - x, y, y, 3)
        Traceback (most recent call last):
        ...
        ValueError: g0 and h0 are not coprime; put all of each repeated factor into one of them
    """
    prec = as_precision(prec, "prec", 1)
    names, base, polynomials = read_polynomials([f, g0, h0], variables)
    whole, g, h = (_as_pari(base, p) for p in polynomials)
    if any(p.degrees()[0] for p in polynomials[1:]):
        raise BadValue(f"g0 and h0 must be polynomials in {names[1]} alone")
    g, h = (p.subst(LOCAL, 0).Pol(MAIN) for p in (g, h))
    if whole.subst(LOCAL, 0) != g * h or not g * h:
        raise BadValue(
            f"g0 and h0 do not multiply to f(0, {names[1]}), or that is zero; factor it first"
        )
    if g.gcd(h).poldegree(MAIN) > 0:
        raise BadValue(
            "g0 and h0 are not coprime; put all of each repeated factor into one of them"
        )
    g, h = _as_sage(names, base, _lift(whole, g, h, prec))
    return g, h


def weierstrass_factorization(
    f: Any, prec: int, *, variables: Any = None
) -> tuple[Polynomial, Polynomial]:
    r"""
    Write `f(x, y)` as a unit times a distinguished polynomial, modulo `x^{prec}`.

    OUTPUT: polynomials ``(unit, distinguished)``. The unit does not vanish at the origin; the other
    is monic in `y`, and a power of `y` at `x = 0`.

    If `f` is a polynomial in `y` over a ring of power series, so are both factors. They then have the
    least precision of its coefficients, if that is less than ``prec``.

    EXAMPLES::

        sage: from sage_gasym import weierstrass_factorization
        sage: weierstrass_factorization("y^3 + y^2 - x", 2)
        (-x + y + 1, x*y + y^2 - x)
        sage: S.<x> = QQ[[]]; R.<y> = S[]
        sage: weierstrass_factorization(y^2 + y - (x + O(x^3)), 10)[1]
        y - x + x^2 + O(x^3)
    """
    prec = as_precision(prec, "prec", 1)
    given, known = without_error_terms(f, variables)
    prec = int(min(prec, *known))
    if prec < 1:
        raise BadValue("a coefficient of f has no known term at x = 0; give more")
    names, base, (polynomial,) = read_polynomials([given], variables)
    whole = _as_pari(base, polynomial)
    start = whole.subst(LOCAL, 0).Pol(MAIN)
    if not start:
        raise BadValue(
            f"f vanishes on {names[0]} = 0; divide it by {names[0]}, or change coordinates"
        )
    power = MAIN ** start.valuation(MAIN)
    unit, distinguished = _as_sage(
        names, base, _lift(whole, power.Pol(MAIN), start / power, prec)[::-1]
    )
    if given is f:
        return unit, distinguished
    return _over_series(unit, prec, False), _over_series(distinguished, prec, True)

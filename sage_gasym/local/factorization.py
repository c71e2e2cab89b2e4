r"""
Factorizations of `f(x, y)` at `x = 0` (Bajaj, 1989, section 2).

Hensel's lemma is used in its quadratic form, which doubles the precision at each step. The roots come
from the Newton-Puiseux engine that serves every other branch.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.libs.pari import pari
from sage.rings.qqbar import QQbar

from ..base.aliases import Polynomial, Series
from ..base.limits import as_precision
from ..base.refusals import BadValue
from ..coefficients.equations import Exponents
from ..coefficients.gens import LOCAL, MAIN, ONE, ZERO, Gen
from ..coefficients.interface import Embedding
from ..curves.implicit import for_user
from ..places import leaves
from ..places.puiseux import PuiseuxRoot, puiseux_roots
from ..places.series import big_o, to_terms
from ..reading.formulas import Formulas
from ..reading.options import read_names


def _read(
    given: Sequence[Any], variables: Any
) -> tuple[tuple[str, ...], Embedding, list[Polynomial]]:
    """Read polynomials in the same two variables."""
    names = read_names(variables)
    formulas = Formulas(given, names)
    choices = names, formulas.ring_names, formulas.used, ("x", "y")
    names = names or next((c for c in choices if len(c) == 2), ())
    if len(names) != 2 or not set(formulas.used) <= set(names) or len(formulas.items) != len(given):
        raise BadValue("give polynomials in two variables, and name them with variables='x, y'")
    result = formulas.fractions(names)
    if result is None or not all(q.is_constant() for _, q in result[1]):
        raise BadValue("a factorization needs polynomials with algebraic coefficients")
    if not result[1][0][0]:
        raise BadValue("the zero polynomial has no factorization")
    own = result[0].field.equations(2).own
    return names, result[0], [own(p) * ~q.constant_coefficient() for p, q in result[1]]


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
    names, base, polynomials = _read([f, g0, h0], variables)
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

    EXAMPLES::

        sage: from sage_gasym import weierstrass_factorization
        sage: weierstrass_factorization("y^3 + y^2 - x", 2)
        (-x + y + 1, x*y + y^2 - x)
    """
    prec = as_precision(prec, "prec", 1)
    names, base, (polynomial,) = _read([f], variables)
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
    return unit, distinguished


def _real_turns(root: PuiseuxRoot, embedding: Embedding, degree: int) -> list[int]:
    """Return the numbers of the leaves whose coefficients are real."""
    c, e = root.abscissa()
    if root.residue.base.is_real:
        if not embedding.is_real or (e % 2 == 0 and embedding.sign(c) < 0):
            return []
        return [0] if e % 2 else [0, e // 2]
    # By Bézout, a root that follows its mirror image this far is its mirror image.
    prec = 1
    while True:
        terms = to_terms(root.ordinate(prec * e), prec * e)
        turns = [
            turn
            for turn in range(e)
            if all(
                QQbar(a).imag() == 0
                for a in leaves.leaf([terms], embedding, c**-1, e, turn)[0].values()
            )
        ]
        if not turns or prec > degree**2 + 1:
            return turns
        prec *= 2


def newton_factorization(
    f: Any, prec: int, real: bool = False, *, variables: Any = None
) -> list[Series]:
    r"""
    Return the roots `y(x)` of `f(x, y)` as Puiseux series to `O(x^{prec})`.

    A repeated root is listed as often as it occurs, so `f` is the product of the `y - y(x)` and its
    leading coefficient in `y`. Where that vanishes at `x = 0`, some roots have poles.

    INPUT:

    - ``f`` -- a polynomial in `x` and `y`
    - ``prec`` -- integer
    - ``real`` -- boolean; whether to keep only the roots that are real for `x > 0`. For `x < 0`,
      factor `f(-x, y)`.
    - ``variables`` -- (optional) the names of `x` and `y`

    EXAMPLES::

        sage: from sage_gasym import newton_factorization
        sage: newton_factorization("y^2 - x^3 - x^4", 3)
        [x^(3/2) + 1/2*x^(5/2) + O(x^3), -x^(3/2) - 1/2*x^(5/2) + O(x^3)]
        sage: newton_factorization("y^3 - x", 1, real=True)
        [x^(1/3) + O(x)]
    """
    prec = as_precision(prec, "prec", 0)
    names, base, (polynomial,) = _read([f], variables)
    result: list[Series] = []
    for factor, multiplicity in polynomial.factor():
        for root in puiseux_roots(
            base.residue(), base.field.equations(2).columns(factor), lambda m, q: True
        ):
            c, e = root.abscissa()
            terms = to_terms(root.ordinate(prec * e), prec * e)
            for embedding in root.residue.embeddings:
                for turn in _real_turns(root, embedding, factor.degree()) if real else range(e):
                    leaf = leaves.leaf([terms], embedding, ONE / c, e, turn)
                    result += leaves.puiseux_series(leaf, e, prec, names[0]) * multiplicity
    return result

r"""
The roots `y(x)` of a polynomial as Puiseux series (Bajaj, 1989, section 2).

They come from the Newton-Puiseux engine that serves every other branch. Where the coefficients are known
only to some order, Rouché's theorem tells how far each root is: on a circle `|y - y(x)| = |x|^p` on which
the unknown terms are smaller than the polynomial, they move no root across.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import Any

from sage.libs.pari import pari
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..base.aliases import Series
from ..base.limits import as_precision
from ..base.refusals import BadValue, needs_values
from ..coefficients.gens import LOCAL, MAIN, ONE, ZERO, Gen
from ..coefficients.interface import Embedding
from ..coefficients.parametric.relations import conditional
from ..coefficients.parametric.towers import TowerEmbedding
from ..places import leaves
from ..places.puiseux import PuiseuxRoot, puiseux_roots
from ..places.series import monomial, to_terms, valuation
from ..reading.generic import GenericCurve
from ..reading.template import Template
from .polynomials import read_polynomials, read_template, without_error_terms


def _all_roots(base: Embedding, columns: Sequence[Gen]) -> list[PuiseuxRoot]:
    return puiseux_roots(base.residue(), columns, lambda m, q: True)


def _real_turns(root: PuiseuxRoot, embedding: Embedding, degree: int) -> list[int]:
    """Return the numbers of the leaves whose coefficients are real."""
    c, e = root.abscissa()
    if root.residue.base.is_real:
        if not embedding.is_real or (e % 2 == 0 and embedding.sign(c) < 0):
            return []
        return [0] if e % 2 else [0, e // 2]

    def is_real(turn: int) -> bool:
        (leaf,) = leaves.leaf([terms], embedding, c**-1, e, turn)
        return all(QQbar(a).imag() == 0 for a in leaf.values())

    # By Bézout, a root that follows its mirror image this far is its mirror image.
    prec = 1
    while True:
        terms = to_terms(root.ordinate(prec * e), prec * e)
        turns = list(filter(is_real, range(e)))
        if not turns or prec > degree**2 + 1:
            return turns
        prec *= 2


def _determined(
    root: PuiseuxRoot, columns: Sequence[Gen], known: Sequence[float], stop: int
) -> tuple[int, bool]:
    """
    Return how many terms in its parameter, up to ``stop``, a root owes to the known terms alone.

    The coefficient of ``y^j`` is known to ``O(x^known[j])``. The flag says whether those terms part the
    root from all others.
    """
    c, e = root.abscissa()
    terms = to_terms(root.ordinate(stop), stop)
    start = sum((a * monomial(j) for j, a in terms.items()), ZERO)
    f = (
        root.residue.lift(pari.Polrev(columns))
        .subst(LOCAL, c * monomial(e))
        .subst(MAIN, MAIN + start)
    )
    orders = {k: valuation(a) for k in range(len(columns)) if (a := f.polcoef(k, MAIN))}
    while True:
        # All breaks of the two polygons lie further below an integer than this.
        p = stop - Fraction(1, len(columns) + 1)
        size = min([p, *map(Fraction, terms)])
        known_part, inside = min((order + k * p, k) for k, order in orders.items())
        if known_part < min(e * n + j * size for j, n in enumerate(known)):
            return stop, inside == 1
        stop -= 1


def _series_of(
    root: PuiseuxRoot, stop: int, name: str, real_degree: int | None = None
) -> Iterator[Series]:
    """Yield the conjugates of a root; only the real ones, if the degree of its polynomial is given."""
    c, e = root.abscissa()
    terms = to_terms(root.ordinate(stop), stop)
    for embedding in root.residue.embeddings:
        for turn in range(e) if real_degree is None else _real_turns(root, embedding, real_degree):
            leaf = leaves.leaf([terms], embedding, ONE / c, e, turn)
            yield from leaves.puiseux_series(leaf, e, QQ(stop) / e, name)


def _with_constants(template: Template, prec: int) -> Sequence[Series]:
    """Return the roots for general values, with the conditions for that."""
    generic = GenericCurve(template)

    def roots(base: TowerEmbedding) -> list[Series]:
        return [
            series
            for columns in generic.squarefree_parts(base)
            for root in _all_roots(base, columns)
            for series in _series_of(root, prec * root.abscissa()[1], template.names[0])
        ]

    stratum, result = generic.general(roots)
    return conditional(result, stratum.relied()) if template.constants else result


def newton_factorization(
    f: Any, prec: int, real: bool = False, *, variables: Any = None
) -> Sequence[Series]:
    r"""
    Return the roots `y(x)` of `f(x, y)` as Puiseux series to `O(x^{prec})`.

    A repeated root is listed as often as it occurs, so `f` is the product of the `y - y(x)` and its
    leading coefficient in `y`. Where that vanishes at `x = 0`, some roots have poles.

    INPUT:

    - ``f`` -- a polynomial in `x` and `y`, or one in `y` over a ring of power series. Then each root
      has only the precision that the known terms determine. Put an error term into the brackets of its
      coefficient: Sage drops one that is added to the polynomial.
    - ``prec`` -- integer
    - ``real`` -- boolean; whether to keep only the roots that are real for `x > 0`. For `x < 0`,
      factor `f(-x, y)`.
    - ``variables`` -- (optional) the names of `x` and `y`

    OUTPUT: a list. With free constants it is a tuple for their general values, which has a method
    ``conditions`` and prints them.

    EXAMPLES::

        sage: from sage_gasym import newton_factorization
        sage: newton_factorization("y^2 - x^3 - x^4", 3)
        [x^(3/2) + 1/2*x^(5/2) + O(x^3), -x^(3/2) - 1/2*x^(5/2) + O(x^3)]
        sage: newton_factorization("y^3 - x", 1, real=True)
        [x^(1/3) + O(x)]
        sage: newton_factorization("a*y - x - y^2", 2)
        (1/a*x + O(x^2), a - 1/a*x + O(x^2)), if a != 0
        sage: S.<x> = QQ[[]]; R.<y> = S[]
        sage: newton_factorization(y^2 - (x^2 + O(x^4)), 10)
        [x + O(x^3), -x + O(x^3)]
    """
    prec = as_precision(prec, "prec", 0)
    f, known = without_error_terms(f, variables)
    if min(known) == inf and (template := read_template(f, variables)) is not None:
        if real:
            raise needs_values("telling the real roots", template.constants or ("pi",))
        return _with_constants(template, prec)
    names, base, (polynomial,) = read_polynomials([f], variables)
    columns_of = base.field.equations(2).columns
    whole, result = columns_of(polynomial), list[Series]()
    for factor, multiplicity in polynomial.factor():
        for root in _all_roots(base, columns_of(factor)):
            e = root.abscissa()[1]
            stop = prec * e
            if min(known) < inf:
                most = max(prec, *(int(n) + 1 for n in known if n < inf))
                determined, is_alone = _determined(root, whole, known, most * e)
                if real and not is_alone:
                    raise BadValue(
                        "too few terms are known to tell which roots are real; give more"
                    )
                stop = min(stop, determined)
            for series in _series_of(root, stop, names[0], factor.degree() if real else None):
                result += [series] * multiplicity
    return result

r"""
All asymptotes of a plane branch, which Campo-Montalvo et al. (2023, section 6) leave as future work.

Let an asymptote of degree `n` have the equation `F = 0` and the proper parametrization `P`, in which `x` has
degree `n`. Over a large `x`, it has `n` points `y_j`, whose differences are unbounded. Another curve of
degree `n` converges with it exactly if its points are `y_j + o(1)`. Then it is `F + G = 0` with
`\deg_y G < n`, and by Lagrange's formula

.. MATH::

    G/F = \sum_j \frac{G(x, y_j)}{F_y(x, y_j)} \frac{1}{y - y_j}.

So the roots move by `o(1)` exactly if `G/F_y` tends to 0 along the curve, that is, if `G(P)` has a lower degree
than `F_y(P)`. The formula also shows that such a `G` has a total degree under `n - 1`.
"""

from __future__ import annotations

from collections.abc import Mapping

from ..coefficients.equations import Exponents, partial_derivative, value_at
from ..coefficients.gens import MAIN, ONE, ZERO, Gen
from ..places.jets import Jet
from ..places.series import as_polynomial


def free_terms(jet: Jet, equation: Mapping[Exponents, Gen]) -> list[dict[Exponents, Gen]]:
    """Return a basis of the `G` for a plane asymptote with this equation, by rising degree of `G(P)`."""
    n, point = max(jet.degrees), [*map(as_polynomial, jet.coordinates)]
    y = 1 - jet.degrees.index(n)

    def leading(f: Gen) -> tuple[int, Gen]:
        terms = reversed(list(enumerate(f.Pol(MAIN).Vecrev())))
        return next((j, c) for j, c in terms if not jet.field.is_zero(c))

    bound = leading(value_at(partial_derivative(equation, y), point))[0]
    echelon: dict[int, tuple[Gen, dict[Exponents, Gen]]] = {}
    for monomial in ((i, total - i) for total in range(n - 1) for i in range(total + 1)):
        terms: dict[Exponents, Gen] = {monomial: ONE}
        f = value_at(terms, point)
        while (top := leading(f))[0] in echelon:
            g, others = echelon[top[0]]
            factor = top[1] / leading(g)[1]
            f -= factor * g
            for e, c in others.items():
                terms[e] = terms.get(e, ZERO) - factor * c
        echelon[top[0]] = f, terms
    return [echelon[degree][1] for degree in sorted(echelon) if degree < bound]

r"""
The algorithms of Campo-Montalvo, Fernández de Sevilla, Magdalena Benedicto and Pérez-Díaz (2023).

Each is given the coordinates `p_i` as germs at a pole, where `U = s - \tau`, and the index `k` of one
with a pole of order `n`. It returns the coefficients of each `p_i` in the powers of
`T = (p_k/c)^{1/n}`, as a series in `1/T`. Dividing by the leading coefficient `c`, which the paper
does not do, keeps all of them in the residue field.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from ..coefficients.gens import LOCAL, Gen
from ..places.place import Reparametrization
from ..places.series import from_terms, precision, reparametrize, uniformizer, valuation


def _known(p: Gen, root: Gen) -> int:
    """Return how many coefficients of ``p``, from its first, the two germs determine."""
    return min(precision(p) - valuation(p), precision(root) - valuation(root))


def by_limits(coordinates: Sequence[Gen], k: int) -> list[Gen]:
    """Algorithm 3: ``f = p/T^m``; then ``a = lim f`` and ``f = T*(f - a)``, again and again."""
    T = uniformizer(coordinates[k]) ** -1
    result = []
    for p in coordinates:
        m = -valuation(p)
        f = p * T**-m
        coefficients = {}
        for j in range(_known(p, T)):
            coefficients[j - m] = limit = f.polcoef(0, LOCAL)
            f = T * (f - limit)
        result.append(from_terms(coefficients, _known(p, T) - m))
    return result


def by_derivatives(coordinates: Sequence[Gen], k: int) -> list[Gen]:
    """Algorithm 4: with ``sigma = p/T^m`` and ``rho = LOCAL*T``, take ``D^(j-1)(sigma'*rho^j)/j!``."""
    T = uniformizer(coordinates[k]) ** -1
    rho = LOCAL * T
    result = []
    for p in coordinates:
        m = -valuation(p)
        sigma = p * T**-m
        coefficients = {-m: sigma.polcoef(0, LOCAL)} if p else {}
        for j in range(1, _known(p, T)):
            derivative = sigma.deriv(LOCAL) * rho**j
            for _ in range(j - 1):
                derivative = derivative.deriv(LOCAL)
            coefficients[j - m] = derivative.polcoef(0, LOCAL) / factorial(j)
        result.append(from_terms(coefficients, _known(p, T) - m))
    return result


ALGORITHMS: dict[str | None, Reparametrization] = {
    None: reparametrize,
    # Algorithm 2: solve p_k(s) = z for s by reverting a series, and substitute the solution.
    "puiseux": reparametrize,
    "limits": by_limits,
    "derivatives": by_derivatives,
}

"""An asymptote as a mathematician would write it, and its ideal."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..curves.curve import for_user, ring_over
from ..places import display
from ..places.display import Summand, Text
from ..places.embeddings import common_ring
from ..places.jets import Jet
from ..places.place import Terms
from ..places.series import ONE, ZERO, Gen, X, as_polynomial


def _as_graph(jet: Jet) -> tuple[int, list[Terms]] | None:
    """Return the first coordinate of degree 1, and all coordinates as polynomials in it."""
    if 1 not in jet.degrees():
        return None
    k = jet.degrees().index(1)
    linear = jet.coordinates[k]
    inverse = (X - linear.get(0, ZERO)) * linear[1] ** -1
    lists = [as_polynomial(terms).subst(X, inverse).Pol(X).Vecrev() for terms in jet.coordinates]
    return k, [
        {j: c for j, c in reversed(list(enumerate(dense))) if not jet.field.is_zero(c)}
        for dense in lists
    ]


def describe(jet: Jet, names: Sequence[str], write: Callable[[Gen], list[Summand]]) -> Text:
    """Write a jet of polynomials as equations where those are short, else as a parametrization."""

    def written(terms: Terms, name: str) -> Text:
        return display.in_variable({j: write(c) for j, c in terms.items()}, name)

    if (graph := _as_graph(jet)) is not None:
        k, coordinates = graph
        others = [i for i in range(len(names)) if i != k]
        sides = [(display.power(names[i]), written(coordinates[i], names[k])) for i in others]
        return display.join((display.equation(*pair) for pair in sides), ", ", r",\quad ")
    if list(map(len, jet.pattern)) == [1, 1]:
        (n, m), (c, a) = jet.degrees(), jet.coefficients()
        return display.equation(display.power(names[1], n), written({m: a**n / c**m}, names[0]))
    parameter = display.unused("tsuv", names)
    values = display.tuple_of(written(terms, parameter) for terms in jet.coordinates)
    return display.equation(display.tuple_of(map(display.power, names)), values)


def generators(jet: Jet, embedding: Any, k: int, names: Sequence[str]) -> list[Any]:
    """Return generators of the ideal of a jet of polynomials whose coordinate ``k`` is a monomial."""
    n = len(names)

    def monomial(i: int, j: int) -> tuple[int, ...]:
        return tuple(j * (position == i) for position in range(n))

    if (graph := _as_graph(jet)) is not None:
        k, coordinates = graph
        equations = [
            {monomial(i, 1): ONE, **{monomial(k, j): -c for j, c in terms.items()}}
            for i, terms in enumerate(coordinates)
            if i != k
        ]
    elif n == 2:
        equations = [
            {
                (j, i) if k else (i, j): c
                for j, column in enumerate(jet.equation(k))
                for i, c in enumerate(column)
                if not jet.field.is_zero(c)
            }
        ]
    else:
        return _eliminate(jet, embedding, names)
    exact = [{e: embedding.exact(c) for e, c in f.items()} for f in equations]
    ring = PolynomialRing(common_ring([c for f in exact for c in f.values()]), n, names)
    return [ring(f) for f in exact]


def _eliminate(jet: Jet, embedding: Any, names: Sequence[str]) -> list[Any]:
    if not embedding.is_algebraic:
        raise NotImplementedError(
            "the ideal of a space curve with symbolic constants is not computed unless it is a "
            "graph; use parametrization()"
        )
    *point, t = ring_over(jet.field, len(names) + 1).gens()
    differences = [
        z - sum(jet.field.to_sage(c) * t**j for j, c in terms.items())
        for z, terms in zip(point, jet.coordinates, strict=True)
    ]
    ideal = t.parent().ideal(differences).elimination_ideal([t])
    ring = ring_over(jet.field, len(names))
    return for_user(embedding, [ring(f / f.lc()) for f in ideal.gens()], names)

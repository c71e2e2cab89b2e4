"""An asymptote as a mathematician would write it, and its ideal."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..aliases import Polynomial
from ..coefficients import display
from ..coefficients.display import Summand, Text
from ..coefficients.gens import MAIN, ONE, ZERO, Gen
from ..coefficients.interface import Embedding
from ..curves.implicit import for_user
from ..curves.implicitization import equations_of
from ..places.jets import Jet
from ..places.place import Terms
from ..places.series import as_polynomial


def _as_graph(jet: Jet) -> tuple[int, list[Terms]] | None:
    """Return the first coordinate of degree 1, and all coordinates as polynomials in it."""
    if 1 not in jet.degrees():
        return None
    k = jet.degrees().index(1)
    linear = jet.coordinates[k]
    inverse = (MAIN - linear.get(0, ZERO)) * linear[1] ** -1
    lists = [
        as_polynomial(terms).subst(MAIN, inverse).Pol(MAIN).Vecrev() for terms in jet.coordinates
    ]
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


def generators(jet: Jet, embedding: Embedding, k: int, names: Sequence[str]) -> list[Polynomial]:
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
        equations = equations_of(jet.field, [(as_polynomial(p), ONE) for p in jet.coordinates])
    return for_user(embedding, equations, names)

"""An asymptote as a mathematician would write it, and its ideal."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...coefficients import display
from ...coefficients.display import Summand, Text
from ...coefficients.equations import Exponents
from ...coefficients.gens import MAIN, ONE, ZERO, Gen
from ...coefficients.interface import Embedding
from ...curves.implicitization import equations_of
from ...infinity.formulas import symbolic_jet
from ...places.jets import Jet
from ...places.place import Terms
from ...places.series import as_polynomial


def _as_graph(jet: Jet) -> tuple[int, list[Terms]] | None:
    """Return the first coordinate of degree 1, and all coordinates as polynomials in it."""
    if 1 not in jet.degrees:
        return None
    k = jet.degrees.index(1)
    linear = jet.coordinates[k]
    inverse = (MAIN - linear.get(0, ZERO)) * linear[1] ** -1
    lists = [
        as_polynomial(terms).subst(MAIN, inverse).Pol(MAIN).Vecrev() for terms in jet.coordinates
    ]
    return k, [
        {j: c for j, c in reversed(list(enumerate(dense))) if not jet.field.is_zero(c)}
        for dense in lists
    ]


def describe(
    jet: Jet, names: Sequence[str], write: Callable[[Gen], list[Summand]], taken: Sequence[str] = ()
) -> Text:
    """Write a jet of polynomials as equations where those are short, else as a parametrization."""

    def written(terms: Terms, name: str) -> Text:
        return display.in_variable({j: write(c) for j, c in terms.items()}, name)

    if (graph := _as_graph(jet)) is not None:
        k, coordinates = graph
        others = [i for i in range(len(names)) if i != k]
        sides = [(display.power(names[i]), written(coordinates[i], names[k])) for i in others]
        return display.join((display.equation(*pair) for pair in sides), ", ", r",\quad ")
    if list(map(len, jet.pattern)) == [1, 1]:
        (n, m), (c, a) = jet.degrees, jet.coefficients()
        return display.equation(display.power(names[1], n), written({m: a**n / c**m}, names[0]))
    parameter = display.unused("tsuv", [*names, *taken])
    values = display.tuple_of(written(terms, parameter) for terms in jet.coordinates)
    return display.equation(display.tuple_of(map(display.power, names)), values)


def parameter_name(taken: Sequence[str]) -> str:
    """Return the name of the variable of a parametrization."""
    return display.unused("tsuv", taken)


def describe_formula(
    formula: Sequence[Mapping[int, Expr]], names: Sequence[str], taken: Sequence[str]
) -> Text:
    """Write polynomials with symbolic coefficients."""
    member = symbolic_jet(formula)
    return describe(member.jet, names, partial(member.embedding.written, taken=names), taken)


def generators(jet: Jet, k: int) -> list[dict[Exponents, Gen]]:
    """
    Return generators of the ideal of a jet of polynomials whose coordinate ``k`` is a monomial.

    The first term of each is the one to solve for.
    """
    n = len(jet.coordinates)

    def monomial(i: int, j: int) -> Exponents:
        return tuple(j * (position == i) for position in range(n))

    if (graph := _as_graph(jet)) is not None:
        k, coordinates = graph
        return [
            {monomial(i, 1): ONE, **{monomial(k, j): -c for j, c in terms.items()}}
            for i, terms in enumerate(coordinates)
            if i != k
        ]
    if n > 2:
        return equations_of(jet.field, [(as_polynomial(p), ONE) for p in jet.coordinates])
    columns = reversed(list(enumerate(jet.equation(k))))
    terms = (((j, i) if k else (i, j), c) for j, column in columns for i, c in enumerate(column))
    return [{e: c for e, c in terms if not jet.field.is_zero(c)}]


def symbolic_equations(
    jet: Jet, embedding: Embedding, k: int, names: Sequence[str]
) -> tuple[Expr, ...]:
    """Return the same as equations in the user's symbols."""
    symbols = [*map(SR.symbol, names)]

    def term(exponents: Exponents, c: Gen) -> Expr:
        return embedding.formula(c).mul(*(v**e for v, e in zip(symbols, exponents, strict=True)))

    split = (list(f.items()) for f in generators(jet, k))
    return tuple(
        term(*first) == SR(0).add(*(term(e, -c) for e, c in rest)) for first, *rest in split
    )

"""Where a plane curve meets an asymptote: at the real roots of its equation on that polynomial curve."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from sage.rings.rational_field import QQ

from ...answers.asymptote import GAsymptote
from ...coefficients.algebraic.sage_numbers import embed
from ...coefficients.gens import LOCAL, MAIN, ONE, Gen
from ...curves.plane import PlaneCurve
from ...places.series import as_polynomial, evaluate
from ..numbers import Point, Real
from .fibres import Bivariate, Line


def crossings(curve: PlaneCurve, asymptote: GAsymptote) -> list[Point] | None:
    """Return the common points, or ``None`` if the asymptote is a part of the curve."""
    parts = [part.dict() for part in asymptote.parametrization()]
    numbers = [QQ(c) if c in QQ else c for part in parts for c in part.values()]
    base, elements, image = embed(numbers, curve.numbers)
    supply = iter(elements)
    x, y = (as_polynomial({j: next(supply) for j in part}) for part in parts)
    columns = [curve.base.field.transport(column, image) for column in curve.columns(1)]
    if not (values := evaluate(columns, x, y)):
        return None
    line = Line(base)
    parameters = line.roots(*line.from_pari([values]))

    def coordinates(z: Gen) -> Iterator[Real]:
        # A coordinate is the only root of a polynomial of degree 1 over the parameter.
        graph = Bivariate(line, line.from_pari([-z, ONE]))
        # The parameter's own polynomial over the rationals would multiply the degree of these.
        f, g = values.subst(MAIN, LOCAL), MAIN - z.subst(MAIN, LOCAL)
        candidates = cache(lambda: line.candidates(f.polresultant(g, LOCAL)))
        return (Real(graph.roots(t)[0].ball, candidates) for t in parameters)

    return [*zip(coordinates(x), coordinates(y), strict=True)]

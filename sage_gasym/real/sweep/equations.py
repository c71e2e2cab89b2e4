"""The real equations of an algebraic curve, and how a heading writes them."""

from __future__ import annotations

from itertools import combinations_with_replacement

from sage.arith.functions import lcm

from ...base.aliases import Polynomial
from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.gens import Gen
from ...curves.curve import AlgebraicCurve
from ...curves.implicit import smallest_field
from ...curves.implicitization import implicitize
from ...curves.plane import ProjectedCurve
from ...curves.rational import RationalCurve

_LONGEST = 80


def _with_mirror_image(curve: ProjectedCurve) -> ProjectedCurve:
    """Return the union with the conjugate curve. It has the same real points, and real equations."""
    field, n = curve.numbers.field, len(curve.names)
    base, conjugate, image = curve.numbers.adjoin(curve.numbers.exact(field.generator).conjugate())
    space = base.field.equations(n)

    def moved(f: Polynomial, generator: Gen) -> Polynomial:
        terms = curve.space.terms(f).items()
        return space.equation({e: field.transport(c, generator) for e, c in terms})

    imaginary = space.equation({(0,) * n: image - conjugate})
    products = []
    for f, g in combinations_with_replacement(curve.equations, 2):
        a, b = moved(f, image) * moved(g, conjugate), moved(f, conjugate) * moved(g, image)
        products += [h for h in (a + b, imaginary * (a - b)) if h]
    return type(curve)(curve.names, *smallest_field(base, n, products))


def real_equations(curve: AlgebraicCurve) -> ProjectedCurve:
    """Return equations with real coefficients that have the real points of a curve over a number field."""
    equations = implicitize(curve) if isinstance(curve, RationalCurve) else curve
    assert isinstance(equations, ProjectedCurve)
    if equations.names != curve.names:
        equations = type(equations)(curve.names, equations.base, equations.equations)
    return equations if equations.base.is_real else _with_mirror_image(equations)


def _written(curve: ProjectedCurve, f: Polynomial) -> Text:
    """Write an equation with its negative terms on the right."""
    base, names, terms = curve.numbers, curve.names, curve.space.monic(f)
    scale = lcm([r.denominator() for c in terms.values() for r in base.field.coefficients(c)])
    sides: dict[int, list[tuple[list[display.Summand], list[Text]]]] = {1: [], -1: []}
    for exponents, c in terms.items():
        powers = [display.power(z, e) for z, e in zip(names, exponents, strict=True) if e]
        sign = base.sign(c)
        sides[sign].append((base.written(c * sign * scale, names), powers))
    return display.equation(display.polynomial(sides[1]), display.polynomial(sides[-1]))


def written_equations(curve: ProjectedCurve) -> Text | None:
    """Write the equations of a curve, unless they are long."""
    if 2 * sum(f.number_of_terms() for f in curve.equations) > _LONGEST:
        return None
    text = display.join((_written(curve, f) for f in curve.equations), ", ", r",\; ")
    return text if len(text.plain) <= _LONGEST else None

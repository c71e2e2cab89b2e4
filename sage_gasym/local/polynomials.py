"""Reading the polynomials that local computations take besides a curve."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_element import Polynomial as Univariate
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_poly import PowerSeries_poly
from sage.symbolic.expression import Expression

from ..base.aliases import Expr, Polynomial
from ..base.refusals import BadValue
from ..coefficients.interface import Embedding
from ..curves.curve import AlgebraicCurve
from ..reading.building import Plan, symbol_in
from ..reading.doubts import warn
from ..reading.formulas import Formulas
from ..reading.interpretation import read_numeric_curve
from ..reading.notation.text.tree import two_readings
from ..reading.options import Options, read_names
from ..reading.template import Template


def read_polynomials(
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


def read_template(given: Any, variables: Any) -> Template | None:
    """Read a polynomial in two variables, if it holds constants: further letters, or numbers such as ``pi``."""
    names = read_names(variables)
    formulas = Formulas([given], names)
    if not names and {"x", "y"} <= set(formulas.used):
        names = ("x", "y")
    names = names or formulas.used
    if len(names) != 2 or (set(formulas.used) <= set(names) and formulas.fractions(names)):
        return None
    constants = [name for name in formulas.used if name not in names]
    template = Template(formulas, Plan(names), constants)
    if not all(
        f.is_polynomial(v) for f in template.formulas.expressions() for v in template.variables
    ):
        raise BadValue(f"a factorization needs a polynomial in {names[0]} and {names[1]}")
    return template


def without_error_terms(f: Any, variables: Any) -> tuple[Any, list[float]]:
    """Return a polynomial over a ring of power series as one in two variables, and each coefficient's precision."""
    if not isinstance(f, Univariate) or not isinstance(f.base_ring().one(), PowerSeries_poly):
        return f, [inf]
    series = f.base_ring()
    names = series.variable_name(), f.variable_name()
    if read_names(variables) not in ((), names):
        raise BadValue(
            f"a polynomial over power series has the variables {', '.join(names)}; leave them out"
        )
    if f.list() and not f.list()[-1].polynomial():
        raise BadValue("no term of the leading coefficient is known; give more")
    ring = PolynomialRing(series.base_ring(), 2, names)
    terms = {(i, j): c for j, column in enumerate(f.list()) for i, c in enumerate(column.list())}
    return ring(terms), [inf if c.prec() is Infinity else int(c.prec()) for c in f.list()] or [inf]


def _as_equation(formulas: Formulas, names: Sequence[str]) -> list[Expr] | None:
    """A polynomial in one coordinate stands for its zeros here, as one in both does, and not for its graph."""
    if len(formulas.items) != 1 or len(formulas.used) != 1 or formulas.has_equation:
        return None
    (function,), (name,) = formulas.expressions(), formulas.used
    if not function.is_polynomial(symbol_in(formulas, name)):
        return None
    if name == names[0] and not function.is_symbol():
        warn(two_readings(f"{function} = 0", f"{names[1]} = {function}"))
    return [function == 0]


def read_in_coordinates(given: Any, options: Options, names: Sequence[str]) -> AlgebraicCurve:
    """Read a curve to meet one with these coordinates. A text or formula such as ``v = 0`` need not hold all."""
    if isinstance(given, str | Expression) and not options.variables:
        formulas = Formulas([given], tuple(names))
        if set(formulas.used) <= set(names):
            options = options._replace(variables=tuple(names))
            given = _as_equation(formulas, names) or given
    return read_numeric_curve(given, options, "an intersection multiplicity")

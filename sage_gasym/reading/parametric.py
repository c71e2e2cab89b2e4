"""The public face of a parametrized curve."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import Infinity, minus_infinity
from sage.rings.real_mpfr import RealField

from ..aliases import Data
from ..curves.curve import Curve
from ..curves.rational import RationalCurve
from ..curves.transcendental import PARAMETER, TranscendentalCurve
from ..places import leaves
from ..refusals import BadValue
from ..storage import Result
from .formulas import Formulas, as_expression
from .interpretation import as_list, read_names, read_parametrization
from .numbers import exact_number


def coordinate_functions(curve: RationalCurve) -> tuple[Any, ...]:
    """Return the coordinates as Sage's rational functions."""
    terms = [dict(enumerate(p.Vecrev())) for fraction in curve.fractions for p in fraction]
    parts = leaves.polynomials(leaves.exact_terms(terms, curve.base), curve.parameter)
    field = parts[0].parent().fraction_field()
    pairs = zip(parts[::2], parts[1::2], strict=True)
    return tuple(field._element_class(field, p, q, coerce=False, reduce=False) for p, q in pairs)


def as_transcendental(curve: RationalCurve | TranscendentalCurve) -> TranscendentalCurve:
    """Return a parametrization with symbolic coordinates."""
    if isinstance(curve, TranscendentalCurve):
        return curve
    coordinates = [as_expression(f) for f in coordinate_functions(curve)]
    return TranscendentalCurve(curve.names, coordinates, curve.parameter)


class ParametricCurve(Result, tag="parametric curve"):
    r"""
    A curve in any dimension, given by functions of one parameter.

    The functions of this package that take a curve are also its methods. Two are equal when their
    coordinates are the same functions.

    INPUT:

    - ``coordinates`` -- two or more functions: rational functions, symbolic expressions or text
    - ``parameter`` -- (optional) their variable
    - ``variables`` -- (optional) the names of the coordinates

    EXAMPLES::

        sage: from sage_gasym import ParametricCurve
        sage: s = var("s")
        sage: P = ParametricCurve((s, s^2 + 1/s)); P
        Parametric curve (s, (s^3 + 1)/s)
        sage: P(2)
        (2, 9/2)
        sage: P.asymptotes()
        2 asymptotes:
          x = 0
          y = x^2
        sage: TestSuite(P).run()
    """

    _curve: RationalCurve | TranscendentalCurve

    def __init__(self, coordinates: Any, parameter: Any = None, *, variables: Any = None) -> None:
        if isinstance(coordinates, ParametricCurve):
            variables = variables or coordinates._curve.names
            coordinates = coordinates.coordinates()
        name = read_names(parameter)
        if len(name) > 1:
            raise BadValue("a curve has one parameter")
        formulas = Formulas(as_list(coordinates), name)
        self._curve = read_parametrization(formulas, read_names(variables), *name)

    def _stored(self) -> Data:
        return self._curve

    @classmethod
    def _restored(cls, data: Data) -> ParametricCurve:
        result = cls.__new__(cls)
        result._curve = data
        return result

    def _as_curve(self) -> Curve:
        return self._curve

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ParametricCurve) and self._curve == other._curve

    def __hash__(self) -> int:
        return hash(self._curve)

    @cached_property
    def _coordinates(self) -> tuple[Any, ...]:
        if isinstance(self._curve, TranscendentalCurve):
            return self._curve.coordinates
        return coordinate_functions(self._curve)

    def coordinates(self) -> tuple[Any, ...]:
        r"""
        Return the coordinates: rational functions if they are, and symbolic expressions otherwise.

        EXAMPLES::

            sage: from sage_gasym import ParametricCurve
            sage: ParametricCurve("(0.5*t, 1/t)").coordinates()
            (1/2*t, 1/t)
        """
        return self._coordinates

    def __call__(self, value: Any) -> tuple[Any, ...]:
        r"""
        Return the point at a value of the parameter.

        EXAMPLES::

            sage: from sage_gasym import ParametricCurve
            sage: ParametricCurve("(cos(t), sin(t))")(pi)
            (-1, 0)
        """
        curve = self._curve
        value = exact_number(value) if isinstance(value, int) else value
        try:
            if isinstance(curve, TranscendentalCurve):
                return tuple(f.subs({PARAMETER: value}) for f in curve.functions)
            if value is Infinity or value is minus_infinity:
                inverse = 1 / self._coordinates[0].parent().gen()
                return tuple(f(inverse)(0) for f in self._coordinates)
            return tuple(f.numerator()(value) / f.denominator()(value) for f in self._coordinates)
        except (ZeroDivisionError, ValueError):
            raise BadValue(f"the curve has no point at {curve.parameter} = {value}") from None

    def _shown(self) -> tuple[str, tuple[Any, ...]]:
        """Return a remark and the coordinates, in decimals if their numbers are too long to read."""
        if isinstance(self._curve, RationalCurve) and self._curve.base.is_real:
            parts = [(f.numerator(), f.denominator()) for f in self._coordinates]
            if any(len(str(c)) > 24 for pair in parts for p in pair for c in p):
                field = RealField(37)[self._curve.parameter].fraction_field()
                rounded = [[p.change_ring(RealField(37)) for p in pair] for pair in parts]
                shown = (field._element_class(field, p, q, reduce=False) for p, q in rounded)
                return " (exact coefficients, shown rounded)", tuple(shown)
        return "", self._coordinates

    def _repr_(self) -> str:
        remark, coordinates = self._shown()
        return f"Parametric curve {coordinates}{remark}"

    def _latex_(self) -> str:
        remark, coordinates = self._shown()
        return str(latex(coordinates)) + (rf"\text{{{remark}}}" if remark else "")

"""The public face of a parametrized curve."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import Infinity, minus_infinity
from sage.rings.real_mpfr import RealField
from sage.symbolic.ring import SR

from ..base.aliases import Data, Expr, Polynomial, Variety
from ..base.refusals import NO_VALUE, BadValue
from ..base.storage import Result
from ..curves.curve import Curve
from ..curves.implicit import affine_curve, for_user
from ..curves.implicitization import implicitize
from ..curves.letters import by_name
from ..curves.rational import RationalCurve
from ..curves.transcendental import PARAMETER, TranscendentalCurve
from ..expressions.trees import name_of
from .interpretation import interpret, require_values
from .notation.numbers import exact_number
from .options import Options, as_list
from .roles import roles_of_parametrization
from .symbolic_form import coordinate_functions
from .template import Template


class ParametricCurve(Result, tag="parametric curve"):
    r"""
    A curve in any dimension, given by functions of one parameter.

    The functions of this package that take a curve are also its methods. Two are equal when their
    coordinates are the same functions.

    INPUT:

    - ``coordinates`` -- two or more functions: rational functions, symbolic expressions or text
    - ``parameter`` -- (optional) their variable
    - ``variables`` -- (optional) the names of the coordinates
    - ``constants``, ``domain`` -- (optional) as for :func:`asymptotes`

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

    _curve: RationalCurve | TranscendentalCurve | Template

    def __init__(
        self, coordinates: Any, parameter: Any = None, *, variables: Any = None, **reading: Any
    ) -> None:
        options = Options.of(variables, parameter=parameter, **reading)
        if isinstance(coordinates, ParametricCurve):
            options = options._replace(parameter=None)
        else:
            coordinates = as_list(coordinates)
        curve = interpret(coordinates, options, roles_of_parametrization)
        if not isinstance(curve, RationalCurve | TranscendentalCurve | Template):
            raise BadValue("a parametrization is a list of two or more functions, with no equation")
        self._curve = curve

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
    def _coordinates(self) -> tuple[Expr | Polynomial, ...]:
        curve = self._curve
        if isinstance(curve, RationalCurve):
            return coordinate_functions(curve)
        if isinstance(curve, Template) and curve.plan.parameter:
            return tuple(curve.in_own_letters().expressions())
        if not isinstance(curve, TranscendentalCurve) or len(curve.pieces) != 1:
            raise BadValue("this curve has no one formula; pass it to asymptotes() as it is")
        own = {name_of(PARAMETER): SR.symbol(curve.parameter)}
        return tuple(by_name(own, f) for f in curve.pieces[0].functions)

    @property
    def _parameter(self) -> str:
        curve = self._curve
        return curve.running[-1] if isinstance(curve, Template) else curve.parameter

    def coordinates(self) -> tuple[Expr | Polynomial, ...]:
        r"""
        Return the coordinates: rational functions if they are, and symbolic expressions otherwise.

        EXAMPLES::

            sage: from sage_gasym import ParametricCurve
            sage: ParametricCurve("(0.5*t, 1/t)").coordinates()
            (1/2*t, 1/t)
        """
        return self._coordinates

    def curve(self) -> Variety:
        r"""
        Return the closure of a rational parametrization as one of Sage's affine curves.

        EXAMPLES::

            sage: from sage_gasym import ParametricCurve
            sage: ParametricCurve("(t^2, t^3)").curve()
            Affine Plane Curve over Rational Field defined by x^3 - y^2
        """
        require_values(self._curve, "curve()")
        if not isinstance(self._curve, RationalCurve):
            raise BadValue("curve() needs a rational parametrization with algebraic coefficients")
        implicit = implicitize(self._curve)
        terms = map(implicit.space.monic, implicit.equations)
        return affine_curve(for_user(implicit.base, terms, self._curve.names))

    def __call__(self, value: Any) -> tuple[Expr | Polynomial, ...]:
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
            if not isinstance(curve, RationalCurve):
                return tuple(f.subs({SR.symbol(self._parameter): value}) for f in self._coordinates)
            if value is Infinity or value is minus_infinity:
                inverse = 1 / self._coordinates[0].parent().gen()
                return tuple(f(inverse)(0) for f in self._coordinates)
            return tuple(f.numerator()(value) / f.denominator()(value) for f in self._coordinates)
        except NO_VALUE:
            raise BadValue(f"the curve has no point at {self._parameter} = {value}") from None

    def _shown(self) -> tuple[str, tuple[Expr | Polynomial, ...]]:
        """Return a remark and the coordinates, in decimals if their numbers are too long to read."""
        if isinstance(self._curve, RationalCurve) and self._curve.base.is_real:
            parts = [(f.numerator(), f.denominator()) for f in self._coordinates]
            if any(len(str(c)) > 24 for pair in parts for p in pair for c in p):
                field = RealField(37)[self._curve.parameter].fraction_field()
                rounded = [[p.change_ring(RealField(37)) for p in pair] for pair in parts]
                shown = (field._element_class(field, p, q, reduce=False) for p, q in rounded)
                return " (exact coefficients, shown rounded)", tuple(shown)
        if isinstance(self._curve, TranscendentalCurve) and len(self._curve.pieces) != 1:
            return f" in {len(self._curve.pieces)} pieces", tuple(map(SR.symbol, self._curve.names))
        return "", self._coordinates

    def _repr_(self) -> str:
        remark, coordinates = self._shown()
        return f"Parametric curve {coordinates}{remark}"

    def _latex_(self) -> str:
        remark, coordinates = self._shown()
        return str(latex(coordinates)) + (rf"\text{{{remark}}}" if remark else "")

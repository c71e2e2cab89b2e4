"""Expansions of the functions of the catalogue, from the elementary ones."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from sage.functions.other import frac
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.letters import NeedsValue, region_of
from ...expressions.catalogue import FUNCTIONS, odd_root, operands_of
from ...expressions.germs import Coefficients
from ...expressions.trees import PI, I, as_rational, kind, parts_of, summands, symbols_in
from . import monomials, oscillation
from .expander import ONE, Expander
from .monomials import UNIT, x_power
from .transseries import IMAGINARY, REAL, Transseries
from .values import axis_of, real_if, sine_and_cosine

_constant = Transseries.constant


def _reciprocal(e: Expander, f: Transseries) -> Transseries:
    return e.power(f, -1)


def _by_derivative(
    e: Expander,
    f: Transseries,
    value: Expr,
    derivative: Callable[[Transseries], Transseries],
) -> Transseries:
    """Expand a function at a regular point, by integrating the series of its derivative."""
    _, centre, small = f.parts()
    axis = real_if(f.axis == REAL)
    slope = derivative(Transseries([(UNIT, centre), (x_power(-1), SR(1))], None, axis))
    known = e.order if slope.error is None else min(e.order, -int(sum(slope.error.powers)))
    terms = dict(slope.terms)
    taylor = [value, *(terms.get(x_power(-k), SR(0)) / (k + 1) for k in range(known))]
    return small.substituted_in(taylor, axis)


def _infinite_sign(e: Expander, f: Transseries, name: str) -> int:
    """Return the sign of a real argument that tends to infinity, and 0 for one that is bounded."""
    term = f.leading(UNIT)
    if term is None:
        return 0
    sign = oscillation.real_sign(term[1]) if f.axis == REAL else None
    if not sign:
        raise Undecided(f"the argument of {name} is unbounded, and complex or oscillating")
    e.leave_puiseux()
    return sign


def _is_on_cut(f: Transseries, rotation: Expr) -> bool:
    """Return whether ``rotation*f`` tends to a real number outside the interval ``(-1, 1)``."""
    c = f.parts()[1] * rotation
    if oscillation.oscillates(c):
        if f.axis != REAL or oscillation.real_sign(1 - c**2) != 1:
            raise Undecided("an oscillating term meets a branch cut")
        return False
    return not constants.imaginary_sign(c) and constants.real_sign(1 - c**2) <= 0


def _arctan(e: Expander, f: Transseries) -> Transseries:
    term = f.leading(UNIT)
    sign = term and oscillation.real_sign(term[1])
    if term is not None and sign is None and f.axis == REAL:
        return Transseries([], UNIT, REAL)
    if sign:
        e.is_meromorphic = False
        return _constant(sign * PI / 2) - _arctan(e, _reciprocal(e, f))
    if term is None and not _is_on_cut(f, I):
        return _by_derivative(
            e, f, f.parts()[1].arctan(), lambda z: _reciprocal(e, ONE + e.times(z, z))
        )
    turned = f.scaled(I, axis=IMAGINARY)
    return (e.log(ONE - turned) - e.log(ONE + turned)).scaled(I / 2, axis=IMAGINARY)


def _arcsin(e: Expander, f: Transseries) -> Transseries:
    def cosine(z: Transseries, exponent: int) -> Transseries:
        return e.power(ONE - e.times(z, z), Fraction(exponent, 2))

    if f.leading(UNIT) is None and not _is_on_cut(f, SR(1)):
        return _by_derivative(e, f, f.parts()[1].arcsin(), lambda z: cosine(z, -1))
    if f.leading(UNIT) is None and as_rational(edge := f.parts()[1]) in (1, -1):
        # Its own form of that number would hide the value of the logarithm below.
        f = (Transseries.constant(edge) + f.parts()[2]).on_axis(f.axis)
    root = cosine(f, 1)
    turned = f.scaled(I, axis=IMAGINARY)
    total = turned + root
    if (term := f.leading(UNIT)) and not total.leading(term[0], inclusive=True):
        total = _reciprocal(e, root - turned)  # In this equal form, the first terms do not cancel.
    result = e.log(total).scaled(-I, axis=IMAGINARY)
    return result.on_axis(real_if(f.axis == root.axis == REAL))


def _floor(e: Expander, f: Transseries) -> Transseries:
    """Far out, the fractional part is a wave; with terms that vanish, it is only known to be bounded."""
    if f.axis != REAL:
        raise Undecided("the floor of a complex function is not supported")
    e.leave_puiseux(essential=False)
    if f.error is not None and monomials.compare(f.error) >= 0:
        return f
    large, centre, small = f.parts()
    if large or oscillation.oscillates(centre):
        if small.bound is not None or any(oscillation.oscillates(c) for _, c in large):
            return f + Transseries([], UNIT, REAL)
        return f - _constant(SR(frac(e.angle(large) + centre, hold=True)))
    region = region_of(centre)
    rest = SR(0).add(*map(region.reduced, summands(centre.expand()))) if region else centre
    if symbols_in(rest):
        raise NeedsValue(rest)
    n = enclose(rest, 256).real().mid().round()
    term = small.leading() if constants.is_zero(rest - n) else (UNIT, rest - n)
    if (sign := oscillation.real_sign(term[1]) if term else 1) is None:
        return Transseries([], UNIT, REAL)
    return _constant((centre - rest + n - int(sign < 0)).expand())


def _odd_root(e: Expander, n: Expr, f: Transseries) -> Transseries:
    if f.axis != REAL:
        raise Undecided("the real root of a complex function is not supported")
    term, r = f.leading(), Fraction(1, int(n))
    if term is None:
        return f
    if sign := oscillation.real_sign(term[1]):
        return e.power(f.scaled(SR(sign)), r).scaled(SR(sign))
    # The root is Hölder continuous, even where its argument vanishes.
    e.leave_puiseux()
    error = f.tail().bound and monomials.power(f.tail().bound or UNIT, r)
    return Transseries([(monomials.power(term[0], r), odd_root(n, term[1]))], error, REAL)


class _Germ:
    """The argument of a function, as the formulas of the catalogue see it."""

    def __init__(self, e: Expander, f: Transseries, name: str) -> None:
        self._e, self._f, self._name = e, f, name
        self.u, self.terms = e.bind(f), e.order
        self.sign = _infinite_sign(e, f, name)
        self.centre = SR(0) if self.sign else f.parts()[1]

    def is_at(self, value: Expr) -> bool:
        if oscillation.oscillates(self.centre):
            raise Undecided(f"the argument of {self._name} oscillates")
        return constants.is_zero(self.centre - value)

    def is_at_pole(self) -> bool:
        if self.is_at(SR(0)):
            return True
        if axis_of(self.centre) != REAL and constants.imaginary_sign(self.centre):
            return False
        return constants.real_sign(self.centre) < 0 and constants.is_zero(
            sine_and_cosine(PI * self.centre)[0]
        )

    def _substituted(self, z: Transseries, coefficients: Coefficients, is_real: bool) -> Expr:
        numbers = map(coefficients, range(self.terms)) if callable(coefficients) else coefficients
        return self._e.bind(z.substituted_in([*map(SR, numbers)], real_if(is_real)))

    def series(self, z: Expr, coefficients: Coefficients) -> Expr:
        small = self._e(z)
        return self._substituted(small.parts()[2], coefficients, small.axis == REAL)

    def taylor(self, coefficients: Coefficients) -> Expr:
        return self._substituted(self._f.parts()[2], coefficients, self._f.axis == REAL)

    def integral(self, value: Expr, slope: Callable[[Expr], Expr]) -> Expr:
        e = self._e
        return e.bind(_by_derivative(e, self._f, SR(value), lambda z: e(slope(e.bind(z)))))


def expand_call(e: Expander, call: Expr) -> Transseries:
    """Expand a function that is not elementary."""
    name, entry = kind(call), FUNCTIONS.get(kind(call))
    if name in _BUILT_IN:
        *orders, argument = parts_of(call)
        return _BUILT_IN[name](e, *orders, e(argument))
    if entry is None or entry.far is None or entry.near is None:
        raise Undecided(f"the function {name} is not supported")
    *orders, argument = operands_of(call)
    f = e(argument)
    if entry.is_real_only and f.axis != REAL:
        raise Undecided(f"{name} is expanded for real arguments only")
    germ = _Germ(e, f, name)
    series = e(SR((entry.far if germ.sign else entry.near)(*orders, germ)))
    # Outside its domain, even the Taylor series of a real argument is complex.
    edges = () if e.is_real else (e(u).leading() for u in entry.domain(*orders, germ.u))
    is_outside = any(term and oscillation.real_sign(term[1]) != 1 for term in edges)
    return series.on_axis(None) if is_outside else series


_BUILT_IN: dict[str, Callable[..., Transseries]] = {
    "arctan": _arctan,
    "arcsin": _arcsin,
    "floor": _floor,
    "odd_root": _odd_root,
}

"""
The series of the special functions, ``far`` from the origin and ``near`` a point.

They are those of the NIST Digital Library of Mathematical Functions, chapters 4 to 10 and 25.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import factorial, prod
from typing import Protocol

from sage.arith.misc import bernoulli
from sage.arith.srange import xsrange
from sage.functions import airy, bessel, exp_integral, trig
from sage.functions.gamma import gamma, log_gamma, psi
from sage.functions.log import exp, lambert_w, log
from sage.functions.transcendental import zeta
from sage.libs.pari import pari
from sage.misc.misc_c import balanced_sum
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.constants import euler_gamma
from sage.symbolic.ring import SR

from ..base.aliases import Expr, Rational
from ..base.refusals import Undecided
from ..base.steps import spend
from .trees import HALF, PI, applied, as_rational

EULER = SR(euler_gamma)
Coefficients = Callable[[int], Expr] | Sequence[Expr]


class CallGerm(Protocol):
    """The argument of a function as it tends to ``centre``, or to infinity with a ``sign``."""

    u: Expr
    centre: Expr
    sign: int
    terms: int
    """How many terms of a series are wanted."""

    def is_at(self, value: Expr) -> bool:
        """Decide whether this is the centre."""

    def is_at_pole(self) -> bool:
        """Decide whether the centre is one of 0, -1, -2, ..."""

    def series(self, z: Expr, coefficients: Coefficients) -> Expr:
        """Return a power series in something that vanishes. A list ends in an error term."""

    def taylor(self, coefficients: Coefficients) -> Expr:
        """Return a power series in the distance from the centre."""

    def integral(self, value: Expr, slope: Callable[[Expr], Expr]) -> Expr:
        """Return the function with this value at the centre, and this derivative."""


def rational_order(n: Expr) -> Rational:
    if (rational := as_rational(n)) is None:
        raise Undecided("the order of a special function must be a rational number")
    return rational


def reflected_gamma(u: Expr) -> Expr:
    return PI / ((PI * u).sin() * gamma(1 - u))


def _psi_at(n: Expr | int, centre: Expr) -> Expr:
    """At a large multiple of 1/2, Sage adds the reciprocals one by one, in quadratic time."""
    c, order = as_rational(centre), as_rational(SR(n))
    if c is None or c.denominator() > 2 or abs(c) < 1000 or order not in ZZ or order < 0:
        return psi(n, centre)
    spend(int(abs(c) * (order + 1)) // 12)
    start, exponent = c + 1 - c.ceil(), -int(order) - 1
    rest = balanced_sum([z**exponent for z in xsrange(*sorted((c, start)))])
    return psi(n, SR(start)) + c.sign() * (-1) ** order * factorial(order) * rest


def _log_gamma_rest(g: CallGerm) -> Expr:
    return g.taylor(lambda k: k and _psi_at(k - 1, g.centre) / factorial(k))


def gamma_near(g: CallGerm) -> Expr:
    if g.is_at_pole():
        return reflected_gamma(g.u)
    # The series comes first, since it pays for the centre before Sage evaluates gamma there.
    return exp(_log_gamma_rest(g)) * gamma(g.centre)


def stirling(g: CallGerm) -> Expr:
    if g.sign < 0:
        raise Undecided("log_gamma is not expanded towards minus infinity")
    tail = g.series(1 / g.u, lambda k: k and SR(bernoulli(k + 1)) / (k * (k + 1)))
    return (g.u - HALF) * log(g.u) - g.u + log(2 * PI) / 2 + tail


def log_gamma_of(u: Expr) -> Expr:
    """Sage's own fails on ``pi`` and the other named constants, which are all positive."""
    is_named = u.is_constant() and not u.nops() and not u.is_numeric()
    return log(gamma(u)) if is_named else log_gamma(u)


def log_gamma_near(g: CallGerm) -> Expr:
    if g.is_at(SR(0)):
        return log_gamma(g.u + 1) - log(g.u)
    if g.is_at_pole():
        raise Undecided("log_gamma is not expanded at the negative integers")
    return _log_gamma_rest(g) + log_gamma_of(g.centre)


def _reflected_psi(n: Expr, u: Expr) -> Expr:
    return (psi(1 - u) - PI * (PI * u).cos() / (PI * u).sin()).derivative(u, int(rational_order(n)))


def psi_far(order: Expr, g: CallGerm) -> Expr:
    n = int(rational_order(order))
    if g.sign < 0:
        return _reflected_psi(order, g.u)
    tail = g.series(
        1 / g.u,
        lambda k: (k + n) and SR(bernoulli(k)) * (-1) ** k * factorial(k + n - 1) / factorial(k),
    )
    return log(g.u) - tail if n == 0 else (-1) ** (n + 1) * tail / g.u**n


def psi_near(n: Expr, g: CallGerm) -> Expr:
    if g.is_at_pole():
        return _reflected_psi(n, g.u)
    return g.taylor(lambda k: _psi_at(n + k, g.centre) / factorial(k))


def zeta_far(g: CallGerm) -> Expr:
    if g.sign < 0:
        raise Undecided("zeta is not expanded towards minus infinity")
    return sum(SR(k) ** -g.u for k in range(1, g.terms)) + g.series(SR(g.terms) ** -g.u, [SR(0)])


def zeta_near(g: CallGerm) -> Expr:
    """Only the first terms: Sage has no exact form for the later ones."""
    if g.is_at(SR(1)):
        return 1 / (g.u - 1) + g.taylor([EULER])
    # Near 20000, the power of pi in the value overflows the stack of PARI.
    spend(int(abs(as_rational(g.centre) or 0)) ** 2 // 6000)
    return g.taylor([SR(zeta(g.centre))])


def bell_tail(sign: int, g: CallGerm) -> Expr:
    """Return the asymptotic series of the integral of ``2*exp(sign*u^2)/sqrt(pi)``."""
    tail = g.series(g.u**-2, lambda k: SR(prod(range(1, 2 * k, 2))) / (2 * sign) ** k)
    return sign * exp(sign * g.u**2) * tail / (g.u * PI**HALF)


def _waves(g: CallGerm, z: Expr, sizes: Callable[[int], Expr], first: Expr, second: Expr) -> Expr:
    """Sum ``sizes(k)*z^k`` times ``first``, ``second``, ``-first``, ``-second``, and so on."""
    even = g.series(z**2, lambda k: (-1) ** k * sizes(2 * k))
    return first * even + second * z * g.series(z**2, lambda k: (-1) ** k * sizes(2 * k + 1))


def wave_tail(g: CallGerm, first: Expr, second: Expr) -> Expr:
    return _waves(g, 1 / g.u, lambda k: SR(factorial(k)), first, second) / g.u


def fresnel_tail(g: CallGerm, quarter: int) -> Expr:
    sine, cosine = (f(PI * g.u**2 / 2) for f in (trig.sin, trig.cos))
    pair = (sine, -cosine) if quarter else (-cosine, -sine)
    sizes = _waves(g, 1 / (PI * g.u**2), lambda k: SR(prod(range(1, 2 * k, 2))), *pair)
    return g.sign * HALF + sizes / (PI * g.u)


def ei_near(g: CallGerm) -> Expr:
    if g.is_at(SR(0)):
        return EULER + log(abs(g.u)) + g.taylor(lambda k: k and SR(1) / (k * factorial(k)))
    return g.integral(exp_integral.Ei(g.centre), lambda u: exp(u) / u)


def ci_near(g: CallGerm) -> Expr:
    if g.is_at(SR(0)):
        tail = g.series(-(g.u**2), lambda k: k and SR(1) / (2 * k * factorial(2 * k)))
        return EULER + log(g.u) + tail
    return g.integral(exp_integral.cos_integral(g.centre), lambda u: u.cos() / u)


def airy_far(is_bi: bool, slope: int, g: CallGerm) -> Expr:
    def size(k: int) -> Expr:
        value = SR(prod(range(2 * k + 1, 6 * k, 2))) / (216**k * factorial(k))
        return value * (6 * k + 1) / (1 - 6 * k) if slope else value

    z = 2 * (g.sign * g.u) ** (3 * HALF) / 3
    front = (g.sign * g.u) ** (QQ(2 * slope - 1) / 4) / PI**HALF
    if g.sign < 0:
        angle = z - PI / 4 + (is_bi - slope) * PI / 2
        return front * _waves(g, 1 / z, size, angle.cos(), angle.sin())
    if is_bi:
        return front * exp(z) * g.series(1 / z, size)
    return (-1) ** slope * front * exp(-z) * g.series(-1 / z, size) / 2


def airy_near(is_bi: bool, slope: int, g: CallGerm) -> Expr:
    pair = (airy.airy_bi, airy.airy_bi_prime) if is_bi else (airy.airy_ai, airy.airy_ai_prime)
    # The list starts at the power -1.
    a = [SR(0), *(applied("airy_ai", f, [g.centre]) for f in pair)]
    for k in range(g.terms):
        a.append(((g.centre * a[-2] + a[-3]) / ((k + 1) * (k + 2))).expand())
    return g.taylor(lambda k: a[k + slope + 1] * (k + 1) ** slope)


def bessel_far(name: str, order: Expr, g: CallGerm) -> Expr:
    nu = rational_order(order)
    if g.sign < 0:
        if name in "YK" or not nu.is_integer():
            raise Undecided(f"bessel_{name} is not expanded towards minus infinity")
        return (-1) ** abs(nu) * getattr(bessel, "bessel_" + name)(nu, -g.u)

    def size(k: int) -> Expr:
        return SR(prod(4 * nu**2 - j**2 for j in range(1, 2 * k, 2))) / (factorial(k) * 8**k)

    if name == "I":
        return exp(g.u) * g.series(-1 / g.u, size) / (2 * PI * g.u) ** HALF
    if name == "K":
        return exp(-g.u) * g.series(1 / g.u, size) * (PI / 2) ** HALF / g.u**HALF
    angle = g.u - (2 * nu + 1 + 2 * (name == "Y")) * PI / 4
    return _waves(g, 1 / g.u, size, angle.cos(), -angle.sin()) * (2 / PI) ** HALF / g.u**HALF


def _bessel_at_origin(name: str, nu: Rational, g: CallGerm) -> Expr:
    half, sign = g.u / 2, -1 if name in "JY" else 1
    if nu.is_integer() and nu < 0:
        return sign ** abs(nu) * _bessel_at_origin(name, -nu, g)

    def first_kind(mu: Rational, weight: Callable[[int], Expr] = lambda k: SR(1)) -> Expr:
        terms = g.series(
            sign * half**2, lambda k: weight(k) / (factorial(k) * gamma(SR(mu + k + 1)))
        )
        return half**mu * terms

    if name in "JI":
        return first_kind(nu)
    if not nu.is_integer():
        sine, cosine = (nu * PI).sin(), (nu * PI).cos()
        if name == "Y":
            return (cosine * first_kind(nu) - first_kind(-nu)) / sine
        return PI * (first_kind(-nu) - first_kind(nu)) / (2 * sine)
    n = int(nu)
    polar = sum(SR(factorial(n - k - 1)) / factorial(k) * (-sign * half**2) ** k for k in range(n))
    rest = 2 * log(half) * first_kind(nu) - first_kind(
        nu, lambda k: psi(SR(k + 1)) + psi(SR(n + k + 1))
    )
    return (
        (rest - polar / half**n) / PI if name == "Y" else (polar / half**n - (-1) ** n * rest) / 2
    )


def bessel_near(name: str, order: Expr, g: CallGerm) -> Expr:
    nu, function = rational_order(order), getattr(bessel, "bessel_" + name)
    if g.is_at(SR(0)):
        return _bessel_at_origin(name, nu, g)
    # All orders in terms of two, so that their relations show.
    down, up = {"J": (1, -1), "Y": (1, -1), "I": (1, 1), "K": (-1, -1)}[name]
    a = [SR(function(nu, g.centre))]
    a.append(nu * a[0] / g.centre + up * function(nu + 1, g.centre))
    c, bend = g.centre, -down * up
    for k in range(g.terms):
        lower = (2 * c * a[k - 1] if k else 0) + (a[k - 2] if k > 1 else 0)
        rest = (k + 1) * (2 * k + 1) * c * a[k + 1] + (k**2 - nu**2 + bend * c**2) * a[k]
        a.append((-(rest + bend * lower) / (c**2 * (k + 1) * (k + 2))).expand())
    return g.taylor(a.__getitem__)


def _lambert_logarithms(branch: Expr, g: CallGerm) -> Expr:
    sign = 1 + 2 * rational_order(branch)
    first = log(sign * g.u)
    second, most = log(sign * first), min(g.terms, 8)
    terms = (
        (-1) ** (n + 1) * QQ(pari.stirling(n, n - m + 1)) * second**m / (factorial(m) * first**n)
        for n in range(1, most)
        for m in range(1, n + 1)
    )
    return first - second + sum(terms) + g.series(second / first, [SR(0)] * most)


def lambert_far(branch: Expr, g: CallGerm) -> Expr:
    if g.sign < 0 or rational_order(branch):
        raise Undecided("lambert_w is expanded only where it is real")
    return _lambert_logarithms(branch, g)


def lambert_near(branch: Expr, g: CallGerm) -> Expr:
    if rational_order(branch) not in (0, -1):
        raise Undecided("lambert_w is expanded only on its real branches")
    if g.is_at(SR(0)):
        if rational_order(branch):
            return _lambert_logarithms(branch, g)
        return g.taylor(lambda k: k and SR((-k) ** (k - 1)) / factorial(k))
    if g.is_at(-exp(SR(-1))):
        ring = QQ[["p"]]
        square = ring([QQ(2 * (k + 1)) / factorial(k + 2) for k in range(g.terms)], g.terms)
        inverse = (ring.gen() * square.sqrt()).reverse() - 1
        p = (1 + 2 * rational_order(branch)) * (2 * exp(SR(1)) * g.u + 2) ** HALF
        return g.series(p, lambda k: SR(inverse[k]))
    w, z = SR(lambert_w(branch, g.centre)), QQ["w"].gen()
    a, q = [w], z.parent().one()
    for n in range(1, g.terms):
        a.append(q(w) * (w / g.centre) ** n / ((1 + w) ** (2 * n - 1) * factorial(n)))
        q = (1 + z) * q.derivative() - (n * z + 3 * n - 1) * q
    return g.taylor(a)

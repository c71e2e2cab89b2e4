r"""
The table of known functions. The parser, the balls, the search for poles and the expansions read it.

A function either has a ``rule`` that rewrites it in others, or says how it behaves: ``far`` from the
origin and ``near`` a point, as a formula in simpler functions and power series. The series are those of
the NIST Digital Library of Mathematical Functions, chapters 4 to 10 and 25.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from math import factorial, prod
from typing import Any, NamedTuple, Protocol

from sage.arith.misc import bernoulli
from sage.combinat.combinat import stirling_number1
from sage.functions import airy, bessel, error, exp_integral, hyperbolic, other, trig
from sage.functions.gamma import beta, gamma, log_gamma, psi
from sage.functions.generalized import heaviside, sgn, unit_step
from sage.functions.log import exp, lambert_w, log
from sage.functions.min_max import max_symbolic, min_symbolic
from sage.functions.transcendental import zeta
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.constants import euler_gamma, pi
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from .aliases import Ball, Expr, Rational
from .expressions import as_rational, kind, subexpressions
from .refusals import Undecided

PI, EULER, HALF = SR(pi), SR(euler_gamma), QQ(1) / 2
I = SR(-1).sqrt()  # noqa: E741
Coefficients = Callable[[int], Expr] | Sequence[Expr]


class Germ(Protocol):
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


class Steps(NamedTuple):
    """The values ``first + k*step``, for all integers ``k``."""

    first: Expr
    step: Expr


class Entry(NamedTuple):
    """A function. Each callable takes its orders, such as that of a Bessel function, first."""

    function: Callable[..., Expr]
    spellings: str = ""
    """Its names in a text, besides the one that Sage prints."""
    arguments: tuple[int, ...] = (1,)
    rule: Callable[..., Expr] | None = None
    ball: Callable[..., Ball] | None = None
    has_cut: bool = False
    is_real_only: bool = False
    """Whether it is known for real arguments alone."""
    domain: Callable[..., list[Expr]] = lambda *_: []
    """What must not be negative for it to be real."""
    poles: Callable[..., list[Expr | Steps]] = lambda *_: []
    """The arguments at which it may be unbounded."""
    inverse: Callable[..., list[Expr] | None] = lambda *_: None
    """Real arguments among which are all that give a value, if they are known."""
    far: Callable[..., Expr] | None = None
    near: Callable[..., Expr] | None = None
    is_tame: bool = False
    """Whether no exponential hides in it far from the origin."""


class _OddRoot(BuiltinFunction):
    """The real root of odd order. Sage's own is rewritten in products, and so is no variable."""

    def __init__(self) -> None:
        BuiltinFunction.__init__(self, "odd_root", nargs=2)

    def _derivative_(self, n: Expr, u: Expr, diff_param: int) -> Expr:
        return self(n, u) / (n * u)


odd_root = _OddRoot()


def _odd_root_ball(n: Rational, z: Ball) -> Ball:
    if not z.imag().is_zero():
        return z.parent()(0) ** -1
    ends = (z.real().parent()(end) for end in z.real().endpoints())
    low, high = (end.mid().sign() * abs(end) ** (1 / n) for end in ends)
    return z.parent()(low.union(high))


def _floor_ball(z: Ball) -> Ball:
    return z.parent()(z.real().floor()) if z.imag().is_zero() else z.parent()(0) ** -1


def _real_on_axis(function: Callable[..., Ball]) -> Callable[..., Ball]:
    """Arb does not always see that a value is real."""

    def enclose(*arguments: Ball) -> Ball:
        value, z = function(*arguments), arguments[-1]
        return z.parent()(value.real()) if z.imag().is_zero() else value

    return enclose


def _zero_at_origin(value: Expr) -> list[Expr] | None:
    return [SR(0)] if value.is_trivial_zero() else None


def _order(n: Expr) -> Rational:
    if (rational := as_rational(n)) is None:
        raise Undecided("the order of a special function must be a rational number")
    return rational


def _extreme(sign: int, *values: Expr) -> Expr:
    return reduce(lambda a, b: (a + b + sign * abs(a - b)) / 2, values)


def _arctanh(u: Expr) -> Expr:
    return (log(1 + u) - log(1 - u)) / 2


def _arcsinh(u: Expr) -> Expr:
    return log(u + (u**2 + 1) ** HALF)


def _arccosh(u: Expr) -> Expr:
    return log(u + (u + 1) ** HALF * (u - 1) ** HALF)


def _reflected_gamma(u: Expr) -> Expr:
    return PI / ((PI * u).sin() * gamma(1 - u))


def _gamma_near(g: Germ) -> Expr:
    if g.is_at_pole():
        return _reflected_gamma(g.u)
    return gamma(g.centre) * exp(g.taylor(lambda k: k and psi(k - 1, g.centre) / factorial(k)))


def _stirling(g: Germ) -> Expr:
    if g.sign < 0:
        raise Undecided("log_gamma is not expanded towards minus infinity")
    tail = g.series(1 / g.u, lambda k: k and SR(bernoulli(k + 1)) / (k * (k + 1)))
    return (g.u - HALF) * log(g.u) - g.u + log(2 * PI) / 2 + tail


def _log_gamma_near(g: Germ) -> Expr:
    if g.is_at(SR(0)):
        return log_gamma(g.u + 1) - log(g.u)
    if g.is_at_pole():
        raise Undecided("log_gamma is not expanded at the negative integers")
    return g.taylor(lambda k: psi(k - 1, g.centre) / factorial(k) if k else log_gamma(g.centre))


def _reflected_psi(n: Expr, u: Expr) -> Expr:
    return (psi(1 - u) - PI * (PI * u).cos() / (PI * u).sin()).derivative(u, int(_order(n)))


def _psi_far(order: Expr, g: Germ) -> Expr:
    n = int(_order(order))
    if g.sign < 0:
        return _reflected_psi(order, g.u)
    tail = g.series(
        1 / g.u,
        lambda k: (k + n) and SR(bernoulli(k)) * (-1) ** k * factorial(k + n - 1) / factorial(k),
    )
    return log(g.u) - tail if n == 0 else (-1) ** (n + 1) * tail / g.u**n


def _psi_near(n: Expr, g: Germ) -> Expr:
    if g.is_at_pole():
        return _reflected_psi(n, g.u)
    return g.taylor(lambda k: psi(n + k, g.centre) / factorial(k))


def _zeta_far(g: Germ) -> Expr:
    if g.sign < 0:
        raise Undecided("zeta is not expanded towards minus infinity")
    return sum(SR(k) ** -g.u for k in range(1, g.terms)) + g.series(SR(g.terms) ** -g.u, [SR(0)])


def _zeta_near(g: Germ) -> Expr:
    """Only the first terms: Sage has no exact form for the later ones."""
    return 1 / (g.u - 1) + g.taylor([EULER]) if g.is_at(SR(1)) else g.taylor([SR(zeta(g.centre))])


def _bell_tail(sign: int, g: Germ) -> Expr:
    """Return the asymptotic series of the integral of ``2*exp(sign*u^2)/sqrt(pi)``."""
    tail = g.series(g.u**-2, lambda k: SR(prod(range(1, 2 * k, 2))) / (2 * sign) ** k)
    return sign * exp(sign * g.u**2) * tail / (g.u * PI**HALF)


def _waves(g: Germ, z: Expr, sizes: Callable[[int], Expr], first: Expr, second: Expr) -> Expr:
    """Sum ``sizes(k)*z^k`` times ``first``, ``second``, ``-first``, ``-second``, and so on."""
    even = g.series(z**2, lambda k: (-1) ** k * sizes(2 * k))
    return first * even + second * z * g.series(z**2, lambda k: (-1) ** k * sizes(2 * k + 1))


def _wave_tail(g: Germ, first: Expr, second: Expr) -> Expr:
    return _waves(g, 1 / g.u, lambda k: SR(factorial(k)), first, second) / g.u


def _fresnel_tail(g: Germ, quarter: int) -> Expr:
    sine, cosine = (f(PI * g.u**2 / 2) for f in (trig.sin, trig.cos))
    pair = (sine, -cosine) if quarter else (-cosine, -sine)
    sizes = _waves(g, 1 / (PI * g.u**2), lambda k: SR(prod(range(1, 2 * k, 2))), *pair)
    return g.sign * HALF + sizes / (PI * g.u)


def _ei_near(g: Germ) -> Expr:
    if g.is_at(SR(0)):
        return EULER + log(abs(g.u)) + g.taylor(lambda k: k and SR(1) / (k * factorial(k)))
    return g.integral(exp_integral.Ei(g.centre), lambda u: exp(u) / u)


def _ci_near(g: Germ) -> Expr:
    if g.is_at(SR(0)):
        tail = g.series(-(g.u**2), lambda k: k and SR(1) / (2 * k * factorial(2 * k)))
        return EULER + log(g.u) + tail
    return g.integral(exp_integral.cos_integral(g.centre), lambda u: u.cos() / u)


def _airy_far(is_bi: bool, slope: int, g: Germ) -> Expr:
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


def _airy_near(is_bi: bool, slope: int, g: Germ) -> Expr:
    pair = (airy.airy_bi, airy.airy_bi_prime) if is_bi else (airy.airy_ai, airy.airy_ai_prime)
    a = [SR(0), *(SR(f(g.centre)) for f in pair)]  # from the power -1 on
    for k in range(g.terms):
        a.append(((g.centre * a[-2] + a[-3]) / ((k + 1) * (k + 2))).expand())
    return g.taylor(lambda k: a[k + slope + 1] * (k + 1) ** slope)


def _bessel_far(name: str, order: Expr, g: Germ) -> Expr:
    nu = _order(order)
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


def _bessel_at_origin(name: str, nu: Rational, g: Germ) -> Expr:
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


def _bessel_near(name: str, order: Expr, g: Germ) -> Expr:
    nu, function = _order(order), getattr(bessel, "bessel_" + name)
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


def _sign(at_zero: int, u: Expr) -> Expr:
    """Return the sign of ``u``. Its value at zero matters only if ``u`` may vanish on an interval."""
    if not any(kind(part) in ("floor", "abs") for part in subexpressions(u)):
        return u / abs(u)
    small = u / (2 + 2 * abs(u))
    return 1 + 2 * other.floor(small) if at_zero else other.floor(small) - other.floor(-small)


def _bessel_ball(name: str, nu: Rational, z: Ball) -> Ball:
    x, method = z.real(), "bessel_" + name
    is_monotone = (x > 0 and (name == "K" or nu >= 0)) or (
        name == "I" and x < 0 and nu.is_integer()
    )
    if (
        name in "IK"
        and z.imag().is_zero()
        and is_monotone
        and x.accuracy() < x.parent().precision() // 2
    ):
        # On a wide ball Arb integrates numerically, for seconds. The ends will do.
        field = ComplexBallField(max(x.accuracy(), 0) + 50)
        low, high = (getattr(field(end), method)(nu).real() for end in x.endpoints())
        return z.parent()(low.union(high))
    return getattr(z, method)(nu)


def _bessel(name: str) -> Entry:
    def has_edge(nu: Expr) -> bool:
        return name in "YK" or not _order(nu).is_integer()

    return Entry(
        getattr(bessel, "bessel_" + name),
        f"bessel{name.lower()} Bessel{name}",
        (2,),
        ball=partial(_bessel_ball, name),
        is_real_only=True,
        domain=lambda nu, u: [u] * has_edge(nu),
        poles=lambda nu: [SR(0)] * has_edge(nu),
        inverse=lambda nu, value: _zero_at_origin(value) if name in "IK" else None,
        far=partial(_bessel_far, name),
        near=partial(_bessel_near, name),
    )


def _lambert_logarithms(branch: Expr, g: Germ) -> Expr:
    sign = 1 + 2 * _order(branch)
    first = log(sign * g.u)
    second, most = log(sign * first), min(g.terms, 8)
    terms = (
        (-1) ** (n - m) * stirling_number1(n, n - m + 1) * second**m / (factorial(m) * first**n)
        for n in range(1, most)
        for m in range(1, n + 1)
    )
    return first - second + sum(terms) + g.series(second / first, [SR(0)] * most)


def _lambert_far(branch: Expr, g: Germ) -> Expr:
    if g.sign < 0 or _order(branch):
        raise Undecided("lambert_w is expanded only where it is real")
    return _lambert_logarithms(branch, g)


def _lambert_near(branch: Expr, g: Germ) -> Expr:
    if _order(branch) not in (0, -1):
        raise Undecided("lambert_w is expanded only on its real branches")
    if g.is_at(SR(0)):
        if _order(branch):
            return _lambert_logarithms(branch, g)
        return g.taylor(lambda k: k and SR((-k) ** (k - 1)) / factorial(k))
    if g.is_at(-exp(SR(-1))):
        ring = QQ[["p"]]
        square = ring([QQ(2 * (k + 1)) / factorial(k + 2) for k in range(g.terms)], g.terms)
        inverse = (ring.gen() * square.sqrt()).reverse() - 1
        p = (1 + 2 * _order(branch)) * (2 * exp(SR(1)) * g.u + 2) ** HALF
        return g.series(p, lambda k: SR(inverse[k]))
    w, z = SR(lambert_w(branch, g.centre)), QQ["w"].gen()
    a, q = [w], z.parent().one()
    for n in range(1, g.terms):
        a.append(q(w) * (w / g.centre) ** n / ((1 + w) ** (2 * n - 1) * factorial(n)))
        q = (1 + z) * q.derivative() - (n * z + 3 * n - 1) * q
    return g.taylor(a)


def _method(name: str) -> Callable[..., Ball]:
    return lambda z, **options: getattr(z, name)(**options)


def _plain(name: str, rule: Callable[[Expr], Expr] | None = None, **facts: Any) -> Entry:
    """Return the entry of a trigonometric or hyperbolic function, or of an inverse."""
    is_inverse = name.startswith("arc")
    has_ball = not is_inverse or name[3:6] in ("sin", "cos", "tan")
    return Entry(
        getattr(hyperbolic if name.endswith("h") else trig, name),
        f"a{name[3:]} ar{name[3:]}" if is_inverse else "",
        rule=rule,
        ball=_method(name) if has_ball else None,
        has_cut=is_inverse,
        **facts,
    )


def _airy(name: str) -> Entry:
    which = "bi" in name, int("prime" in name)
    return Entry(
        getattr(airy, name),
        name.replace("_", ""),
        ball=_method(name),
        far=partial(_airy_far, *which),
        near=partial(_airy_near, *which),
    )


def _integral(
    function: Callable[[Expr], Expr], slope: Callable[[Expr], Expr], **facts: Any
) -> Entry:
    """Return the entry of an odd entire function that has the sign of its real argument."""
    return Entry(
        function,
        inverse=_zero_at_origin,
        near=lambda g: g.integral(function(g.centre), slope),
        **facts,
    )


def _fresnel_ball(quarter: int, z: Ball) -> Ball:
    turn = z.parent()(1, 1)
    w = z * z.parent().pi().sqrt() / 2
    up, down = turn * (w * turn.conjugate()).erf(), turn.conjugate() * (w * turn).erf()
    return (up + down) / 4 if quarter else (up - down) / z.parent()(0, 4)


_GAMMA_POLES: list[Expr | Steps] = [Steps(SR(0), SR(1))]

FUNCTIONS: dict[str, Entry] = {
    # The engine expands these itself.
    "exp": Entry(exp, ball=_method("exp")),
    "log": Entry(log, "ln", (1, 2), ball=_method("log"), has_cut=True, domain=lambda u: [u]),
    "sin": _plain("sin"),
    "cos": _plain("cos"),
    "arctan": _plain("arctan", inverse=_zero_at_origin),
    "arcsin": _plain("arcsin", domain=lambda u: [1 - u, 1 + u], inverse=lambda v: [v.sin()]),
    "abs": Entry(abs, ball=lambda z: z.parent()(abs(z)), is_real_only=True),
    "floor": Entry(other.floor, ball=_floor_ball, is_real_only=True),
    "odd_root": Entry(
        odd_root, "", (), ball=_odd_root_ball, is_real_only=True, inverse=lambda n, v: [v**n]
    ),
    # These are others in disguise.
    "tan": _plain("tan", lambda u: u.sin() / u.cos()),
    "cot": _plain("cot", lambda u: u.cos() / u.sin()),
    "sec": _plain("sec", lambda u: 1 / u.cos()),
    "csc": _plain("csc", lambda u: 1 / u.sin()),
    "sinh": _plain("sinh", lambda u: (exp(u) - exp(-u)) / 2),
    "cosh": _plain("cosh", lambda u: (exp(u) + exp(-u)) / 2),
    "tanh": _plain("tanh", lambda u: 1 - 2 / (exp(2 * u) + 1)),
    "coth": _plain("coth", lambda u: 1 + 2 / (exp(2 * u) - 1)),
    "sech": _plain("sech", lambda u: 2 / (exp(u) + exp(-u))),
    "csch": _plain("csch", lambda u: 2 / (exp(u) - exp(-u))),
    "arccos": _plain("arccos", lambda u: PI / 2 - u.arcsin()),
    "arccot": _plain("arccot", lambda u: (1 / u).arctan()),
    "arcsec": _plain("arcsec", lambda u: PI / 2 - (1 / u).arcsin()),
    "arccsc": _plain("arccsc", lambda u: (1 / u).arcsin()),
    "arcsinh": _plain("arcsinh", _arcsinh),
    "arccosh": _plain("arccosh", _arccosh),
    "arctanh": _plain("arctanh", _arctanh),
    "arccoth": _plain("arccoth", lambda u: _arctanh(1 / u)),
    "arcsech": _plain("arcsech", lambda u: _arccosh(1 / u)),
    "arccsch": _plain("arccsch", lambda u: _arcsinh(1 / u)),
    "erfc": Entry(error.erfc, rule=lambda u: 1 - error.erf(u), ball=_method("erfc")),
    "factorial": Entry(other.factorial, rule=lambda u: gamma(u + 1)),
    "binomial": Entry(
        other.binomial, "", (2,), lambda n, k: gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1))
    ),
    "beta": Entry(beta, "", (2,), lambda p, q: gamma(p) * gamma(q) / gamma(p + q)),
    "log_integral": Entry(
        exp_integral.li, "li", rule=lambda u: exp_integral.Ei(log(u)), is_real_only=True
    ),
    "ceil": Entry(other.ceil, "ceiling", rule=lambda u: -other.floor(-u), is_real_only=True),
    "frac": Entry(other.frac, rule=lambda u: u - other.floor(u), is_real_only=True),
    "sgn": Entry(sgn, "sign", rule=partial(_sign, 0), is_real_only=True),
    "heaviside": Entry(heaviside, rule=lambda u: (1 + u / abs(u)) / 2, is_real_only=True),
    "unit_step": Entry(unit_step, rule=lambda u: (1 + _sign(1, u)) / 2, is_real_only=True),
    "max": Entry(max_symbolic, "", (2, 3, 4, 5), partial(_extreme, 1), is_real_only=True),
    "min": Entry(min_symbolic, "", (2, 3, 4, 5), partial(_extreme, -1), is_real_only=True),
    "real_nth_root": Entry(
        other.real_nth_root,
        "",
        (2,),
        lambda u, n: odd_root(n, u) if _order(n) % 2 else u ** (1 / n),
        is_real_only=True,
    ),
    # These are known by their series.
    "gamma": Entry(
        gamma,
        "Gamma",
        ball=_method("gamma"),
        poles=lambda: _GAMMA_POLES,
        far=lambda g: exp(log_gamma(g.u)) if g.sign > 0 else _reflected_gamma(g.u),
        near=_gamma_near,
    ),
    "log_gamma": Entry(
        log_gamma,
        "loggamma lgamma",
        ball=_method("log_gamma"),
        is_real_only=True,
        domain=lambda u: [u],
        poles=lambda: _GAMMA_POLES,
        inverse=lambda v: [SR(1), SR(2)] if v.is_trivial_zero() else None,
        far=_stirling,
        near=_log_gamma_near,
        is_tame=True,
    ),
    "psi": Entry(
        psi,
        "digamma polygamma",
        (1, 2),
        ball=_real_on_axis(lambda n, z: z.psi(n) if n else z.psi()),
        poles=lambda n: _GAMMA_POLES,
        inverse=lambda n, v: [] if _order(n) % 2 and v.is_trivial_zero() else None,
        far=_psi_far,
        near=_psi_near,
        is_tame=True,
    ),
    "zeta": Entry(
        zeta, ball=_method("zeta"), poles=lambda: [SR(1)], far=_zeta_far, near=_zeta_near
    ),
    "erf": _integral(
        error.erf,
        lambda u: 2 * exp(-(u**2)) / PI**HALF,
        ball=_method("erf"),
        far=lambda g: g.sign + _bell_tail(-1, g),
    ),
    "erfi": _integral(
        error.erfi,
        lambda u: 2 * exp(u**2) / PI**HALF,
        ball=_real_on_axis(lambda z: (z * z.parent()(0, 1)).erf() * z.parent()(0, -1)),
        far=partial(_bell_tail, 1),
    ),
    "sin_integral": _integral(
        exp_integral.sin_integral,
        lambda u: u.sin() / u,
        spellings="Si",
        ball=_method("Si"),
        far=lambda g: g.sign * PI / 2 - _wave_tail(g, g.u.cos(), g.u.sin()),
    ),
    **{
        name: _integral(
            getattr(error, name),
            lambda u, quarter=quarter: (PI * (u**2 + quarter) / 2).sin(),  # type: ignore[misc]
            spellings=f"fresnel{name[8]} Fresnel{name[8].upper()}",
            ball=_real_on_axis(partial(_fresnel_ball, quarter)),
            far=partial(_fresnel_tail, quarter=quarter),
        )
        for quarter, name in enumerate(["fresnel_sin", "fresnel_cos"])
    },
    "cos_integral": Entry(
        exp_integral.cos_integral,
        "Ci",
        ball=_method("Ci"),
        is_real_only=True,
        domain=lambda u: [u],
        poles=lambda: [SR(0)],
        far=lambda g: _wave_tail(g, g.u.sin(), -g.u.cos()) + (g.sign < 0) * I * PI,
        near=_ci_near,
    ),
    "Ei": Entry(
        exp_integral.Ei,
        ball=_method("Ei"),
        is_real_only=True,
        poles=lambda: [SR(0)],
        far=lambda g: exp(g.u) * g.series(1 / g.u, lambda k: SR(factorial(k))) / g.u,
        near=_ei_near,
    ),
    "lambert_w": Entry(
        lambert_w,
        "LambertW lambertw",
        (1, 2),
        ball=lambda branch, z: z.lambert_w(int(branch)),
        is_real_only=True,
        domain=lambda branch, u: (
            [u + exp(SR(-1))] + [{0: SR(1), -1: -u}.get(_order(branch), SR(-1))]
        ),
        poles=lambda branch: [SR(0)] * bool(_order(branch)),
        inverse=lambda branch, v: [v * exp(v)],
        far=_lambert_far,
        near=_lambert_near,
        is_tame=True,
    ),
    **{name: _airy(name) for name in ("airy_ai", "airy_bi", "airy_ai_prime", "airy_bi_prime")},
    **{"bessel_" + name: _bessel(name) for name in "JYIK"},
}


def operands_of(call: Expr) -> list[Expr]:
    """Return the orders and the argument. Sage leaves out the order 0 of ``psi``."""
    operands = call.operands()
    return [SR(0), *operands] if kind(call) == "psi" and len(operands) == 1 else operands

r"""
The table of known functions. The parser, the balls, the search for poles and the expansions read it.

A function either has a ``rule`` that rewrites it in others, or says how it behaves: ``far`` from the
origin and ``near`` a point, as a formula in simpler functions and power series. The longer
formulas are in :mod:`~sage_gasym.expressions.germs`.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from math import factorial
from typing import Any, NamedTuple

from sage.functions import airy, bessel, error, exp_integral, hyperbolic, other, trig
from sage.functions.gamma import beta, gamma, log_gamma, psi
from sage.functions.generalized import heaviside, sgn, unit_step
from sage.functions.log import exp, lambert_w, log
from sage.functions.min_max import max_symbolic, min_symbolic
from sage.functions.transcendental import zeta
from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from ..base.aliases import Ball, Expr, Rational
from . import germs, inverses
from .trees import HALF, PI, I, applied, kind, kinds_in


class ArithmeticProgression(NamedTuple):
    """The values ``first + k*step``, for all integers ``k``."""

    first: Expr
    step: Expr


FAR_OUT = 8


class GrowthBound(NamedTuple):
    """
    A bound on a function far out: what ``|f(u) - limit|/|u|^power`` does as ``|u|`` grows from ``FAR_OUT`` on.

    It rises if the ``trend`` is 1, and falls if that is -1, and is not zero. Otherwise it stays below 2.
    """

    power: Fraction | int
    trend: int
    limit: Expr = SR(0)


_EXPONENTIAL_GROWTH, _EXPONENTIAL_DECAY = [GrowthBound(4, 1)], [GrowthBound(-4, -1)]
_LOGARITHMIC_GROWTH = [GrowthBound(0, 1), GrowthBound(Fraction(3, 5), -1)]


class Entry(NamedTuple):
    """A function. Each callable takes its orders, such as that of a Bessel function, first."""

    function: Callable[..., Expr]
    arguments: tuple[int, ...] = (1,)
    rule: Callable[..., Expr] | None = None
    ball: Callable[..., Ball] | None = None
    has_cut: bool = False
    is_real_only: bool = False
    """Whether it is known for real arguments alone."""
    domain: Callable[..., list[Expr]] = lambda *_: []
    """What must not be negative for it to be real."""
    poles: Callable[..., list[Expr | ArithmeticProgression]] = lambda *_: []
    """The arguments at which it may be unbounded. Of :class:`ArithmeticProgression`, no positive one is a pole."""
    inverse: Callable[..., list[Expr] | None] = lambda *_: None
    """Real arguments among which are all that give a value, if they are known."""
    far: Callable[..., Expr] | None = None
    near: Callable[..., Expr] | None = None
    growth_bounds: Callable[..., list[GrowthBound]] = lambda *_: []
    """Bounds far from the origin, given the sign of the argument."""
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
    low, high = ((-1 if end < 0 else 1) * abs(end) ** (1 / n) for end in ends)
    return z.parent()(low.union(high))


def _floor_ball(z: Ball) -> Ball:
    return z.parent()(z.real().floor()) if z.imag().is_zero() else z.parent()(0) ** -1


def _real_on_axis(function: Callable[..., Ball]) -> Callable[..., Ball]:
    """Arb does not always see that a value is real."""

    def enclose(*arguments: Ball) -> Ball:
        value, z = function(*arguments), arguments[-1]
        return z.parent()(value.real()) if z.imag().is_zero() else value

    return enclose


def _if_narrow(z: Ball) -> Ball:
    """On a wide complex ball, Arb's zeta and polygamma functions take long to say nothing."""
    return z.parent()(0) ** -1 if z.imag().rad() > 2 else z


def _digamma_ball(z: Ball) -> Ball:
    """Sage says nothing on a ball around a negative number, so that is reflected."""
    pi = z.parent().pi()
    return (1 - z).psi() - pi * (pi * z).cot() if z.real() < 0 else z.psi()


def _zero_at_origin(value: Expr) -> list[Expr] | None:
    return [SR(0)] if value.is_trivial_zero() else None


def _extreme(sign: int, *values: Expr) -> Expr:
    return reduce(lambda a, b: (a + b + sign * abs(a - b)) / 2, values)


def _sign(at_zero: int, u: Expr) -> Expr:
    """Return the sign of ``u``. Its value at zero matters only if ``u`` may vanish on an interval."""
    if kinds_in(u).isdisjoint(("floor", "abs")):
        return u / abs(u)
    small = u / (2 + 2 * abs(u))
    return 1 + 2 * other.floor(small) if at_zero else other.floor(small) - other.floor(-small)


def _bessel_ball(name: str, nu: Rational, z: Ball) -> Ball:
    x, method = z.real(), "bessel_" + name
    is_monotone = (x > 0 and (name == "K" or nu >= 0)) or (
        name == "I" and x < 0 and nu.is_integer()
    )
    if name in "IK" and z.imag().is_zero() and is_monotone:
        # Arb integrates numerically, which is very slow, on a wide ball and where the series of K cancels.
        bits = x.parent().precision()
        lost = 6 * int(x.mid()) if name == "K" and 8 < x.mid() < bits else 0
        if lost or x.accuracy() < bits // 2:
            field = ComplexBallField(min(max(x.accuracy(), 0), bits) + 50 + lost)
            low, high = (getattr(field(end), method)(nu).real() for end in x.endpoints())
            return z.parent()(low.union(high))
    return getattr(z, method)(nu)


def _bessel(name: str) -> Entry:
    def has_edge(nu: Expr) -> bool:
        return name in "YK" or not germs.rational_order(nu).is_integer()

    def growth_bounds(nu: Rational, sign: int) -> list[GrowthBound]:
        if name in "IJ" and (nu.is_integer() or (nu > 0 and sign > 0)):
            return _EXPONENTIAL_GROWTH if name == "I" else [GrowthBound(0, 0)]
        return _EXPONENTIAL_DECAY if name == "K" and sign > 0 else []

    return Entry(
        getattr(bessel, "bessel_" + name),
        (2,),
        ball=partial(_bessel_ball, name),
        is_real_only=True,
        domain=lambda nu, u: [u] if has_edge(nu) else [],
        poles=lambda nu: [SR(0)] if has_edge(nu) else [],
        inverse=lambda nu, value: _zero_at_origin(value) if name in "IK" else None,
        far=partial(germs.bessel_far, name),
        near=partial(germs.bessel_near, name),
        growth_bounds=growth_bounds,
    )


def _method(name: str) -> Callable[..., Ball]:
    method: Callable[..., Ball] = getattr(ComplexBall, name)
    return method


def _plain(name: str, rule: Callable[[Expr], Expr] | None = None, **facts: Any) -> Entry:
    """Return the entry of a trigonometric or hyperbolic function, or of an inverse."""
    is_inverse = name.startswith("arc")
    has_ball = not is_inverse or name[3:6] in ("sin", "cos", "tan")
    function = getattr(hyperbolic if name.endswith("h") else trig, name)
    return Entry(
        lambda u: applied(name, function, [u]),
        rule=rule,
        ball=_method(name) if has_ball else None,
        has_cut=is_inverse,
        **facts,
    )


def _airy(name: str) -> Entry:
    which = "bi" in name, int("prime" in name)
    return Entry(
        getattr(airy, name),
        ball=_method(name),
        far=partial(germs.airy_far, *which),
        near=partial(germs.airy_near, *which),
        growth_bounds=lambda sign: (
            [GrowthBound(which[1], 0)]
            if sign < 0
            else _EXPONENTIAL_GROWTH
            if which[0]
            else _EXPONENTIAL_DECAY
        ),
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


def _lambert_domain(branch: Expr, u: Expr) -> list[Expr]:
    """Only the branches 0 and -1 are real anywhere, and the second is so for negative arguments."""
    own = {0: SR(1), -1: -u}.get(germs.rational_order(branch), SR(-1))
    return [u + exp(SR(-1)), own]


def _fresnel_ball(quarter: int, z: Ball) -> Ball:
    turn = z.parent()(1, 1)
    w = z * z.parent().pi().sqrt() / 2
    up, down = turn * (w * turn.conjugate()).erf(), turn.conjugate() * (w * turn).erf()
    return (up + down) / 4 if quarter else (up - down) / z.parent()(0, 4)


ODD = "arctan", "arcsin", "erf", "erfi", "sin_integral", "fresnel_sin", "fresnel_cos"
"""The odd functions whose sign Sage leaves inside."""
_GAMMA_POLES: list[Expr | ArithmeticProgression] = [ArithmeticProgression(SR(0), SR(1))]

FUNCTIONS: dict[str, Entry] = {
    # The engine expands these itself.
    "exp": Entry(
        exp,
        ball=_method("exp"),
        growth_bounds=lambda sign: _EXPONENTIAL_GROWTH if sign > 0 else _EXPONENTIAL_DECAY,
    ),
    "log": Entry(
        log,
        (1, 2),
        ball=_method("log"),
        has_cut=True,
        domain=lambda u: [u],
        growth_bounds=lambda sign: _LOGARITHMIC_GROWTH if sign > 0 else [],
    ),
    "sin": _plain("sin"),
    "cos": _plain("cos"),
    "arctan": _plain("arctan", inverse=_zero_at_origin),
    "arcsin": _plain("arcsin", domain=lambda u: [1 - u, 1 + u], inverse=lambda v: [v.sin()]),
    "abs": Entry(abs, ball=lambda z: z.parent()(abs(z)), is_real_only=True),
    "floor": Entry(other.floor, ball=_floor_ball, is_real_only=True),
    "odd_root": Entry(
        odd_root, (), ball=_odd_root_ball, is_real_only=True, inverse=lambda n, v: [v**n]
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
    "arcsinh": _plain("arcsinh", inverses.arcsinh),
    "arccosh": _plain("arccosh", inverses.arccosh),
    "arctanh": _plain("arctanh", inverses.arctanh),
    "arccoth": _plain("arccoth", lambda u: inverses.arctanh(1 / u)),
    "arcsech": _plain("arcsech", lambda u: inverses.arccosh(1 / u)),
    "arccsch": _plain("arccsch", lambda u: inverses.arcsinh(1 / u)),
    "erfc": Entry(error.erfc, rule=lambda u: 1 - error.erf(u), ball=_method("erfc")),
    "factorial": Entry(other.factorial, rule=lambda u: gamma(u + 1)),
    "binomial": Entry(
        other.binomial, (2,), lambda n, k: gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1))
    ),
    "beta": Entry(beta, (2,), lambda p, q: gamma(p) * gamma(q) / gamma(p + q)),
    "log_integral": Entry(
        exp_integral.li, rule=lambda u: exp_integral.Ei(log(u)), is_real_only=True
    ),
    "ceil": Entry(other.ceil, rule=lambda u: -other.floor(-u), is_real_only=True),
    "frac": Entry(other.frac, rule=lambda u: u - other.floor(u), is_real_only=True),
    "sgn": Entry(sgn, rule=partial(_sign, 0), is_real_only=True),
    "heaviside": Entry(heaviside, rule=lambda u: (1 + u / abs(u)) / 2, is_real_only=True),
    "unit_step": Entry(unit_step, rule=lambda u: (1 + _sign(1, u)) / 2, is_real_only=True),
    "max": Entry(max_symbolic, (2, 3, 4, 5), partial(_extreme, 1), is_real_only=True),
    "min": Entry(min_symbolic, (2, 3, 4, 5), partial(_extreme, -1), is_real_only=True),
    "real_nth_root": Entry(
        other.real_nth_root,
        (2,),
        lambda u, n: odd_root(n, u) if germs.rational_order(n) % 2 else u ** (1 / n),
        is_real_only=True,
    ),
    # These are known by their series.
    "gamma": Entry(
        gamma,
        ball=_method("gamma"),
        poles=lambda: _GAMMA_POLES,
        far=lambda g: exp(log_gamma(g.u)) if g.sign > 0 else germs.reflected_gamma(g.u),
        near=germs.gamma_near,
        growth_bounds=lambda sign: _EXPONENTIAL_GROWTH if sign > 0 else [],
    ),
    "log_gamma": Entry(
        germs.log_gamma_of,
        ball=_method("log_gamma"),
        is_real_only=True,
        domain=lambda u: [u],
        poles=lambda: _GAMMA_POLES,
        inverse=lambda v: [SR(1), SR(2)] if v.is_trivial_zero() else None,
        far=germs.stirling,
        near=germs.log_gamma_near,
        growth_bounds=lambda sign: [GrowthBound(1, 1), GrowthBound(2, -1)] if sign > 0 else [],
        is_tame=True,
    ),
    "psi": Entry(
        psi,
        (1, 2),
        ball=_real_on_axis(lambda n, z: _if_narrow(z).psi(n) if n else _digamma_ball(z)),
        poles=lambda n: _GAMMA_POLES,
        inverse=lambda n, v: [] if germs.rational_order(n) % 2 and v.is_trivial_zero() else None,
        far=germs.psi_far,
        near=germs.psi_near,
        growth_bounds=lambda n, sign: (
            ([GrowthBound(-int(n), -1)] if n else _LOGARITHMIC_GROWTH) if sign > 0 else []
        ),
        is_tame=True,
    ),
    "zeta": Entry(
        zeta,
        ball=lambda z: _if_narrow(z).zeta(),
        poles=lambda: [SR(1)],
        far=germs.zeta_far,
        near=germs.zeta_near,
        growth_bounds=lambda sign: [GrowthBound(-4, -1, SR(1))] if sign > 0 else [],
    ),
    "erf": _integral(
        error.erf,
        lambda u: 2 * exp(-(u**2)) / PI**HALF,
        ball=_method("erf"),
        far=lambda g: g.sign + germs.bell_tail(-1, g),
        growth_bounds=lambda sign: [GrowthBound(-4, -1, SR(sign))],
    ),
    "erfi": _integral(
        error.erfi,
        lambda u: 2 * exp(u**2) / PI**HALF,
        ball=_real_on_axis(lambda z: (z * z.parent()(0, 1)).erf() * z.parent()(0, -1)),
        far=partial(germs.bell_tail, 1),
        growth_bounds=lambda sign: _EXPONENTIAL_GROWTH,
    ),
    "sin_integral": _integral(
        exp_integral.sin_integral,
        lambda u: u.sin() / u,
        ball=_method("Si"),
        far=lambda g: g.sign * PI / 2 - germs.wave_tail(g, g.u.cos(), g.u.sin()),
        growth_bounds=lambda sign: [GrowthBound(-1, 0, sign * PI / 2)],
    ),
    **{
        name: _integral(
            getattr(error, name),
            lambda u, quarter=quarter: (PI * (u**2 + quarter) / 2).sin(),  # type: ignore[misc]
            ball=_real_on_axis(partial(_fresnel_ball, quarter)),
            far=partial(germs.fresnel_tail, quarter=quarter),
            growth_bounds=lambda sign: [GrowthBound(-1, 0, SR(sign * HALF))],
        )
        for quarter, name in enumerate(["fresnel_sin", "fresnel_cos"])
    },
    "cos_integral": Entry(
        exp_integral.cos_integral,
        ball=_method("Ci"),
        is_real_only=True,
        domain=lambda u: [u],
        poles=lambda: [SR(0)],
        far=lambda g: germs.wave_tail(g, g.u.sin(), -g.u.cos()) + (I * PI if g.sign < 0 else 0),
        near=germs.ci_near,
        growth_bounds=lambda sign: [GrowthBound(-1, 0)] if sign > 0 else [],
    ),
    "Ei": Entry(
        exp_integral.Ei,
        ball=_method("Ei"),
        is_real_only=True,
        poles=lambda: [SR(0)],
        far=lambda g: exp(g.u) * g.series(1 / g.u, lambda k: SR(factorial(k))) / g.u,
        near=germs.ei_near,
        growth_bounds=lambda sign: _EXPONENTIAL_GROWTH if sign > 0 else _EXPONENTIAL_DECAY,
    ),
    "lambert_w": Entry(
        lambert_w,
        (1, 2),
        ball=lambda branch, z: z.lambert_w(int(branch)),
        is_real_only=True,
        domain=_lambert_domain,
        poles=lambda branch: [SR(0)] if germs.rational_order(branch) else [],
        inverse=lambda branch, v: [v * exp(v)],
        far=germs.lambert_far,
        near=germs.lambert_near,
        growth_bounds=lambda branch, sign: _LOGARITHMIC_GROWTH if sign > 0 and not branch else [],
        is_tame=True,
    ),
    **{name: _airy(name) for name in ("airy_ai", "airy_bi", "airy_ai_prime", "airy_bi_prime")},
    **{"bessel_" + name: _bessel(name) for name in "JYIK"},
}


def operands_of(call: Expr) -> list[Expr]:
    """Return the orders and the argument. Sage leaves out the order 0 of ``psi``."""
    operands = call.operands()
    return [SR(0), *operands] if kind(call) == "psi" and len(operands) == 1 else operands

"""The modulus, the parts and the conjugate of a complex formula, as functions of its real letters."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Unsupported
from ...coefficients.symbolic.constants import imaginary_sign
from ...expressions.trees import (
    HALF,
    I,
    as_rational,
    factors_in,
    integer_exponent,
    kind,
    name_of,
    parts_of,
    power,
    rebuild,
)
from ..solving.real_forms import domain_of


def is_complex(u: Expr) -> bool:
    """Return whether a formula holds a number that is not real."""
    if u.variables():
        return any(map(is_complex, parts_of(u)))
    return kind(u) != "gasym_when" and not u.is_infinity() and bool(imaginary_sign(u))


def _times(u: tuple[Expr, Expr], v: tuple[Expr, Expr]) -> tuple[Expr, Expr]:
    return _tidy(u[0] * v[0] - u[1] * v[1]), _tidy(u[0] * v[1] + u[1] * v[0])


def _tidy(u: Expr) -> Expr:
    return u.expand() if all(map(u.is_polynomial, u.variables())) else u


def _split(u: Expr) -> tuple[Expr, Expr]:
    """Return the real and the imaginary part."""
    name, operands, n = kind(u), parts_of(u), integer_exponent(u)
    if not u.variables():
        return u.real_part(), u.imag_part()
    if not is_complex(u) and not any(edge.variables() for edge in domain_of(u)):
        return u, SR(0)
    if name == "add":
        real, imaginary = zip(*map(_split, operands), strict=True)
        return SR(0).add(*real), SR(0).add(*imaginary)
    if name == "mul":
        return reduce(_times, map(_split, operands))
    if name != "exp" and n is None:
        raise Unsupported(
            f"abs, Re, Im and conjugate are read of rational expressions and exponentials in complex "
            f"numbers, but {str(u)[:40]} is neither; write its real and imaginary parts yourself"
        )
    a, b = _split(operands[0])
    if n is None:
        return a.exp() * b.cos(), a.exp() * b.sin()
    scale = _tidy(a**2 + b**2) ** min(n, 0)
    a, b = reduce(_times, [(a, b if n > 0 else -b)] * abs(n))
    return a * scale, b * scale


def _is_exponential(u: Expr) -> bool:
    """Return whether it is a power of a positive number, and real for all real values of its letters."""
    has_base = kind(u) == "pow" and (as_rational(parts_of(u)[0]) or 0) > 0
    return (has_base or kind(u) == "exp") and not any(e.variables() for e in domain_of(u))


def _modulus(u: Expr) -> Expr:
    if not u.variables():
        return abs(u)
    if not is_complex(u):
        # Sage would write that of an exponential by the real part of its exponent.
        positive = SR(1).mul(*filter(_is_exponential, factors_in(u)))
        rest = SR(1).mul(*(f for f in factors_in(u) if not _is_exponential(f)))
        return positive * abs(rest)
    if kind(u) == "mul":
        return SR(1).mul(*map(_modulus, factors_in(u)))
    if (n := integer_exponent(u)) is not None:
        return _modulus(parts_of(u)[0]) ** n
    if kind(u) == "exp":
        return _split(parts_of(u)[0])[0].exp()
    a, b = _split(u)
    return power(_tidy(a**2 + b**2), HALF) if not a.is_trivial_zero() else abs(b)


def _combination(p: Expr | int, q: Expr | int, u: Expr) -> Expr:
    if "z" in map(name_of, u.variables()) and not is_complex(u):
        raise Unsupported("all letters are real; for a complex z, write x + I*y in its place")
    a, b = _split(u)
    return p * a + q * b


PARTS: dict[str, Callable[[Expr], Expr]] = {
    "abs": _modulus,
    "real_part": partial(_combination, 1, 0),
    "imag_part": partial(_combination, 0, 1),
    "conjugate": partial(_combination, 1, -I),
}
"""What takes the place of each of Sage's functions, for which letters are complex."""


def real_if_possible(u: Expr) -> Expr:
    """Write a formula such as ``(1 + I*x)*(1 - I*x)`` without its complex numbers, if they cancel."""
    if u.variables() and is_complex(u):
        try:
            a, b = _split(u)
        except Unsupported:
            return rebuild(u, [*map(real_if_possible, parts_of(u))])
        return a if b.numerator().expand().is_trivial_zero() else u
    return u

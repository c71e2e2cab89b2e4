r"""
Local implicitization and inversion of a rational parametrization (Bajaj, 1989, sections 4 and 5).

An inverse needs a rational function of the coordinates that has order 1 on the branch. The paper takes
a quotient of two powers, which fails on `(t^2, t^3)`. Here Euclid's algorithm runs on the orders: the
coordinates are expanded in the function `g` of least order so far, until an order turns up that the
order of `g` does not divide; dividing by a power of `g` leaves a function of smaller order.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any

from ..base.aliases import Polynomial
from ..base.limits import as_precision
from ..base.refusals import BadValue
from ..base.storage import method_of
from ..coefficients.gens import LOCAL, MAIN, ONE, ZERO, Gen
from ..curves.implicit import for_user
from ..curves.rational import RationalCurve, expand_at, transported
from ..places.jets import Jet
from ..places.series import (
    big_o,
    leading_coefficient,
    precision,
    reparametrize,
    to_terms,
    valuation,
)
from ..reading.notation.numbers import read_point
from ..reading.parametric import ParametricCurve


class _LocalMap:
    """A rational parametrization at a finite value of its parameter."""

    def __init__(self, curve: ParametricCurve, t0: Any) -> None:
        model = curve._curve
        if not isinstance(model, RationalCurve):
            raise BadValue("this needs a rational parametrization with algebraic coefficients")
        self.names = model.names
        self.base, (self.t0,), image = read_point([t0], model.numbers)
        (a, b), *self._fractions = transported(
            [model.factored.inner or (MAIN, ONE), *model.fractions],
            partial(model.base.field.transport, image=image),
        )
        if not all(q.subst(MAIN, self.t0) for _, q in self._fractions):
            raise BadValue(
                f"the curve has a pole at {t0}; for a branch at infinity, use infinity_branches"
            )
        self.point = [p.subst(MAIN, self.t0) / q.subst(MAIN, self.t0) for p, q in self._fractions]
        self.covering = int(
            (a * b.subst(MAIN, self.t0) - b * a.subst(MAIN, self.t0))
            .subst(MAIN, MAIN + self.t0)
            .valuation(MAIN)
        )
        """How often the parameter runs through the branch."""
        self.space = self.base.field.equations(len(self.names))
        self.ring = self.space.ring
        self.offsets = [
            z - self.number(c) for z, c in zip(self.ring.gens(), self.point, strict=True)
        ]
        moving = (
            (p - c * q).subst(MAIN, MAIN + self.t0)
            for (p, q), c in zip(self._fractions, self.point, strict=True)
        )
        self.order, self.k = min((int(f.valuation(MAIN)), k) for k, f in enumerate(moving) if f)
        """The least order of an offset, and the first that has it."""

    def number(self, element: Gen) -> Polynomial:
        """Return an element of the field in the ring."""
        return self.ring(self.base.field.to_sage(element))

    def series(self, prec: int) -> list[Gen]:
        """Return the offsets from the point, as series in ``t - t0``."""
        return [
            expand_at(f, self.t0, prec) - c
            for f, c in zip(self._fractions, self.point, strict=True)
        ]


@method_of(ParametricCurve)
def local_implicitization(self: ParametricCurve, t0: Any, order: int) -> tuple[Polynomial, ...]:
    r"""
    Return `n - 1` polynomials whose zeros are a curve within `O((t - t_0)^{order})` of this one.

    Each involves one other coordinate besides the one that changes fastest at `t_0`.

    EXAMPLES::

        sage: from sage_gasym import ParametricCurve
        sage: ParametricCurve("(t, 1/(1 - t))").local_implicitization(0, 3)
        (-x^2 - x + y - 1,)
        sage: ParametricCurve("(t^2, t^3, t^4/(1 - t))").local_implicitization(0, 5)
        (-x^3 + y^2, -x^2 + z)
    """
    order = as_precision(order, "order", 1)
    germ = _LocalMap(self, t0)
    prec = max(order, germ.order + 1)
    terms = [to_terms(s, prec) for s in reparametrize(germ.series(prec), germ.k)]
    equations = []
    for i, offset in enumerate(germ.offsets):
        if i != germ.k:
            norm = Jet(germ.base.field, [terms[germ.k], terms[i]]).equation(0)
            free, one = germ.offsets[germ.k], germ.ring.one()
            equations.append(
                sum(_horner(germ, column, free, one) * offset**j for j, column in enumerate(norm))
            )
    return tuple(for_user(germ.base, map(germ.space.terms, equations), germ.names))


def _horner(
    germ: _LocalMap, coefficients: Iterable[Gen], top: Polynomial, bottom: Polynomial
) -> Polynomial:
    """Return the numerator of a polynomial at ``top/bottom``, over the power of its degree."""
    value, power = germ.ring.zero(), germ.ring.one()
    for c in reversed(list(coefficients)):
        value, power = value * top + germ.number(c) * power, power * bottom
    return value


def _of_order_one(germ: _LocalMap, prec: int) -> tuple[Polynomial, Gen] | None:
    """Return a function of order 1 with its series, or ``None`` if ``prec`` is too small."""
    coordinates = list(zip(germ.offsets, germ.series(prec), strict=True))
    g, series = coordinates[germ.k]
    rests = list(coordinates)
    while (d := valuation(series)) > 1:
        live = [i for i, (_, s) in enumerate(rests) if s]
        if not live:
            return None
        i = min(live, key=lambda i: valuation(rests[i][1]))
        (rest, s), (power, remainder) = rests[i], divmod(valuation(rests[i][1]), d)
        if remainder:
            g, series, rests = rest / g**power, s * series**-power, list(coordinates)
        else:
            c = leading_coefficient(s) / leading_coefficient(series) ** power
            rests[i] = rest - germ.number(c) * g**power, s - c * series**power
    return g, series


@method_of(ParametricCurve)
def local_inversion(self: ParametricCurve, t0: Any, order: int) -> Polynomial:
    r"""
    Return a rational function `G` of the coordinates with `G(P(t)) = t + O((t - t_0)^{order})`.

    EXAMPLES::

        sage: from sage_gasym import ParametricCurve
        sage: ParametricCurve("(t^2, t^3)").local_inversion(0, 10)
        y/x
        sage: ParametricCurve("(t + t^2, t^3)").local_inversion(0, 4)
        2*x^3 - x^2 + x
        sage: ParametricCurve("(t^2, t^4)").local_inversion(0, 3)
        Traceback (most recent call last):
        ...
        ValueError: the parametrization covers its branch 2 times at 0, so it has no inverse there
    """
    order = as_precision(order, "order", 1)
    germ = _LocalMap(self, t0)
    if germ.covering > 1:
        raise BadValue(
            f"the parametrization covers its branch {germ.covering} times at {t0}, so it has no inverse there"
        )
    prec = order + germ.order + 1
    while (found := _of_order_one(germ, prec)) is None or precision(found[1]) < order:
        prec *= 2
    g, series = germ.ring.fraction_field()(found[0]), found[1] + big_o(max(order, 2))
    coefficients = list(
        (germ.t0 + (series.serreverse() + big_o(order)).truncate()).Pol(LOCAL).Vecrev()
    ) or [ZERO]
    top, bottom = germ.ring(g.numerator()), germ.ring(g.denominator())
    parts = [_horner(germ, coefficients, top, bottom), bottom ** (len(coefficients) - 1)]
    numerator, denominator = for_user(
        germ.base, [germ.space.terms(part / parts[1].lc()) for part in parts], germ.names
    )
    field = numerator.parent().fraction_field()
    return field._element_class(field, numerator, denominator, coerce=False, reduce=False)

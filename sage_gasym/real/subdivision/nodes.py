r"""
The two branches through a point at which the Hessian is indefinite.

Take the sides of the cell as units, and put `v = \lambda u`. Then `f/u^2` is a mean of the Hessian's quadratic
form at `(1, \lambda)`. If the Hessian varies little on a complex neighbourhood, Rouché's theorem gives one root
next to each slope of that form, and no other. So each branch is analytic on a disc and keeps to a cone. Its
Taylor coefficients follow from its values on a circle, and tell where its derivatives have no zero.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import perm

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr, Rational
from ...base.refusals import Undecided
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.shortening import recognized, simplified
from ...expressions.calculus import derivative_of, replaced
from ..bracketing import ball_sign, common_part
from ..common_zeros import restricted, vanishes
from ..numbers import bounds
from .functions import AXES, BallPlace, PlaneFunction, in_order, place_of
from .strands import CellStrand, Stop

_TERMS, _HIGHEST_ORDER, _BITS = 16, 5, 256


class NodeBranch:
    """The one with about this ``slope`` of `v`. For `u` within a ``radius``, its chords are within ``spread`` of that."""

    def __init__(
        self, f: PlaneFunction, node: Stop, k: int, slope: Ball, spread: Ball, radius: Rational
    ) -> None:
        self.f, self.node, self.k, self.slope, self.spread, self.radius = (
            f,
            node,
            k,
            slope,
            spread,
            radius,
        )
        self.cone = slope.add_error(spread)
        self.u, self.v = (node.point[j].ball(_BITS) for j in (k, 1 - k))
        self.rise = ball_sign(
            f.gradient[1 - k].gradient[k](self._centre) + slope * f.hessian[2 - 2 * k](self._centre)
        )
        """The sign of the derivative of ``f`` by `v` on the half with the larger `u`."""

    @cached_property
    def _centre(self) -> BallPlace:
        return place_of([c.ball(_BITS) for c in self.node.point])

    def _value(self, offset: Ball) -> Ball:
        """Enclose `v` less its first two terms, at a complex offset of `u`."""
        field = offset.parent()
        u, tangent = self.u + offset, self.v + self.slope * offset

        def step(v: Ball) -> Ball:
            at, around = (place_of(in_order(self.k, u, w)) for w in (v.squash(), v))
            return v.squash() - self.f.over_complex(at) / self.f.gradient[1 - self.k].over_complex(
                around
            )

        v = field(tangent)
        for _ in range(7):
            v = step(v.squash())
        around = v.add_error(abs(offset) * self.spread / 2**80)
        if step(around) not in around or not abs(around - tangent) < abs(offset) * self.spread:
            raise Undecided("a branch at a node could not be followed")
        return around - tangent

    @cached_property
    def _coefficients(self) -> list[Ball]:
        """Those of `v` in the offset of `u` divided by the radius."""
        field = ComplexBallField(_BITS)
        turn = (field(0, 2) * field.pi() / _TERMS).exp()
        values = [self._value(turn**m * self.radius / 16) for m in range(_TERMS)]
        # The mean over a circle holds the later terms too, and Cauchy's estimate bounds those.
        error = 2 * self.spread * self.radius / 16**_TERMS
        means = (
            field.sum(v * turn ** (-j * m % _TERMS) for m, v in enumerate(values))
            for j in range(2, _TERMS)
        )
        later = ((mean.real() / _TERMS * 16**j).add_error(error) for j, mean in enumerate(means, 2))
        return [self.v.parent()(0), self.slope * self.radius, *later]

    @cached_property
    def exact_slope(self) -> Expr:
        """The slope as a formula."""
        point = dict(zip(AXES, (c.expression() for c in self.node.point), strict=True))
        a, b, c = [replaced(h.expr, point) for h in self.f.hessian][:: -1 if self.k else 1]
        if vanishes(a) and self.slope.contains_zero():
            return SR(0)
        root = self.rise * (b**2 - a * c).expand().sqrt()
        slope = -a / (b + root) if enclose(c, _BITS).contains_zero() else (root - b) / c
        return recognized(simplified(slope))

    def _is_flat_up_to(self, order: int) -> bool:
        """Return whether its terms from the second to some order are proved to vanish."""
        t, (u, v) = (
            SR.symbol("gasym_offset"),
            (self.node.point[j].expression() for j in (self.k, 1 - self.k)),
        )
        h = restricted(
            self.f.expr,
            dict(zip(AXES, in_order(self.k, u + t, v + self.exact_slope * t), strict=True)),
        )
        for n in range(1, order + 2):
            h = derivative_of(h, t)
            if n > 2 and not vanishes(restricted(h, {t: SR(0)})):
                return False
        return True

    def clearance(self, d: int) -> tuple[Rational, bool]:
        """
        Return an offset up to which the derivative of order ``d`` of `v`, less its value for 0, has no further zero.

        Also tell whether that is proved, or rests on coefficients that only seem to vanish.
        """
        cs = self._coefficients
        first = next((j for j in range(max(d, 1), _HIGHEST_ORDER + 1) if ball_sign(cs[j])), None)
        if first is None:
            return self.radius / 2**8, False
        is_proved = d == 2 or first == 1 or self.exact_slope.is_trivial_zero()
        is_proved = is_proved and (first <= 2 or self._is_flat_up_to(first - 1))
        t, tail = QQ(1) / 2, 12 * _TERMS**2 * self.spread * self.radius
        while not abs(cs[first]) * perm(first, d) > tail * t ** (_TERMS - first) + sum(
            abs(cs[j]) * perm(j, d) * t ** (j - first) for j in range(first + 1, _TERMS)
        ):
            t /= 2
        return t * self.radius, is_proved


def branches_at(f: PlaneFunction, node: Stop, sides: Sequence[Rational]) -> list[NodeBranch]:
    """Return the branches through a saddle on the curve, if they are seen in all cells with these sides around it."""
    centre = [c.ball(_BITS) for c in node.point]
    near = place_of(
        [
            ComplexBallField(64)(0).add_error(2 * side) + c
            for c, side in zip(centre, sides, strict=True)
        ]
    )
    units = sides[0] ** 2, sides[0] * sides[1], sides[1] ** 2
    form = [h(place_of(centre)) * unit for h, unit in zip(f.hessian, units, strict=True)]
    a, b, c = (
        abs(h.over_complex(near) * unit - own).above_abs()
        for h, unit, own in zip(f.hessian, units, form, strict=True)
    )
    variation, root = a.max(c) + b, (form[1] ** 2 - form[0] * form[2]).sqrt()
    branches = []
    for sign in 1, -1:
        # The direction of a root has two formulas, of which one may be 0/0.
        directions = (form[2], sign * root - form[1]), (-sign * root - form[1], form[0])
        dx, dy = max(directions, key=lambda pair: (abs(pair[0]) + abs(pair[1])).mid())
        k = int(abs(dy).mid() > abs(dx).mid())
        slope, leading = dx / dy if k else dy / dx, abs(form[2 - 2 * k])
        spread = RealBallField(_BITS)(QQ(1) / 4).min(root / (2 * leading + root / 64)).squash()
        most = abs(slope) + spread
        if not (
            variation * (1 + most**2) < spread * root and spread * leading * 2 < root * 33 / 32
        ):
            return []
        scale = sides[1 - k] / sides[k]
        branches.append(
            NodeBranch(
                f, node, k, slope * scale, spread * scale, sides[k] * 2 / max(1, bounds(most)[1])
            )
        )
    return branches


class NodeStrand(CellStrand):
    """One half of a branch, from its node to the edge of the cell."""

    def __init__(self, branch: NodeBranch, side: int, stop: Stop, cell: Sequence[Ball]) -> None:
        super().__init__(
            branch.f,
            branch.k,
            cell[0].parent()(branch.rise * side),
            [branch.node, stop][::side],
            cell,
        )
        self.branch, self.side = branch, side

    def bracket(self, u: Ball) -> Ball:
        node, bits = self.branch.node, u.parent().precision()
        return node.point[1 - self.k].ball(bits) + self.branch.cone * (
            u - node.point[self.k].ball(bits)
        )

    def slope(self, box: Sequence[Ball]) -> Ball:
        # By Cauchy's estimate, the tangents keep to a cone three times as wide as that of the chords.
        tangents = box[0].parent()(self.branch.slope.add_error(3 * self.branch.spread))
        return common_part(tangents, super().slope(box))

    def steepness(self, place: BallPlace) -> Ball:
        """It tends to zero at the node, so only its sign is known beforehand."""
        return self.f.gradient[1 - self.k].tight(place)

    def continued(self, z: Ball) -> tuple[Ball, Ball]:
        branch, field = self.branch, z.parent()
        if not abs(offset := z - branch.u) < branch.radius * 3 / 4:
            return super().continued(z)
        chords, tangents = (field(branch.slope).add_error(n * branch.spread) for n in (1, 4))
        return branch.v + chords * offset, tangents

    def _clearance(self, g: PlaneFunction) -> tuple[Rational, bool]:
        branch, k = self.branch, self.k
        if g is self.f.gradient[1 - k]:
            return 2 * branch.radius, True
        point = [c.expression() for c in branch.node.point]
        if g is self.f.gradient[k] or g is self.f.bending:
            return branch.clearance(1 + (g is self.f.bending))
        is_on_it = g(place_of(in_order(k, branch.u, branch.v))).contains_zero() and g.is_zero_at(
            point
        )
        if (
            is_on_it
            and g.gradient[k].expr.is_trivial_zero()
            and not g.gradient[1 - k].expr.variables()
        ):
            return branch.clearance(0)
        for n in range(40):
            u = branch.u.add_error(offset := branch.radius / 2**n)
            place = place_of(in_order(k, u, self.bracket(u)))
            value = g(place)
            if is_on_it and value.is_finite():
                value = g.gradient[k](place) + branch.cone * g.gradient[1 - k](place)
            if ball_sign(value):
                return offset, True
        return branch.radius / 2**8, False

    def searched(self, g: PlaneFunction) -> tuple[Rational, Rational, list[Sequence[Ball]]]:
        low, high, _ = super().searched(g)
        offset, is_proved = self._clearance(g)
        edge = self.branch.u.mid().exact_rational() + self.side * offset * QQ(1001) / 1024
        u = self.branch.u.add_error(min(offset, self.branch.radius / 2**8))
        boxes: list[Sequence[Ball]] = [] if is_proved else [in_order(self.k, u, self.bracket(u))]
        return (edge, high, boxes) if self.side > 0 else (low, edge, boxes)

"""The arguments ``box`` and ``domain``, and the set of real points that a curve has within them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Rational, Value
from ...base.refusals import BadType, BadValue
from ...coefficients.algebraic.embeddings import require_numbers
from ...coefficients.gens import MAIN, ONE
from ...curves.curve import AlgebraicCurve, Curve
from ...curves.rational import RationalCurve
from ...curves.transcendental import PARAMETER, TranscendentalCurve, is_below, is_infinite
from ...expressions.trees import name_of
from ...reading.arguments import read_value
from ...reading.doubts import warn
from ...reading.formulas import Formulas
from ...reading.interpretation import interpret, require_algebraic
from ...reading.options import Options
from ...reading.restriction import read_domain
from ...sketches.algebraic.choice import shape_of
from ...sketches.algebraic.clipping import Box, Domain, image_in, shape_in
from ...sketches.model import Skeleton
from ...sketches.reals import INTEGRAL, Root, real_roots


def _rational(value: Value, name: str) -> Rational:
    """Return a rational number, or ``None`` for an infinity."""
    if is_infinite(value):
        return None
    try:
        return QQ(value)
    except (TypeError, ValueError):
        raise BadValue(f"{name} must be rational or decimal numbers, not {value}") from None


def read_box(box: Any, names: tuple[str, ...]) -> Box:
    """Check the argument ``box``. ``None`` is the whole space."""
    if box is None:
        return [(None, None) for _ in names]
    is_list = isinstance(box, list | tuple) and len(box) == len(names)
    if not is_list or not all(isinstance(s, list | tuple) and len(s) == 2 for s in box):
        example = ", ".join("(-1, 1)" for _ in names)
        raise BadType(f"box must have a pair for each of {', '.join(names)}, as in ({example})")
    sides = [[read_value(end, "the sides of box") for end in side] for side in box]
    result = [
        (_rational(a, "the sides of box"), _rational(b, "the sides of box")) for a, b in sides
    ]
    if not all(is_below(*side) for side in sides):
        raise BadValue(f"each pair in box must have the smaller number first, not as in {box}")
    return result


def _algebraic(value: Value) -> Root | None:
    """Return an end of the domain of a parametrization."""
    if is_infinite(value):
        return None
    try:
        number = AA(SR(value))
    except (TypeError, ValueError, NotImplementedError):
        raise BadValue(
            f"for a distance, the ends of the domain must be algebraic or decimal numbers, not {value}"
        ) from None
    roots = real_roots(INTEGRAL(number.minpoly().numerator()))
    return next(root for root in roots if root.exact() == number)


def _rational_arc(curve: Curve) -> tuple[Curve, tuple[Value, Value] | None]:
    """Return a rational parametrization on an interval as these two, and any other curve as it is."""
    if isinstance(curve, TranscendentalCurve) and len(curve.pieces) == 1 and not curve.doubts:
        (piece,) = curve.pieces
        if not piece.conditions and not piece.parts:
            if found := Formulas(piece.functions).quotients(name_of(PARAMETER)):
                return RationalCurve(curve.names, *found, curve.parameter), piece.bounds
    return curve, None


def _common(a: tuple[Value, Value], b: tuple[Value, Value]) -> tuple[Value, Value]:
    return b[0] if is_below(a[0], b[0]) else a[0], a[1] if is_below(a[1], b[1]) else b[1]


def _tighter(choose: Callable[..., Rational], *bounds: Rational) -> Rational:
    return choose((bound for bound in bounds if bound is not None), default=None)


class Region(NamedTuple):
    """The real points of a curve that lie in a box; of a parametrization, those over a domain."""

    curve: AlgebraicCurve
    box: Box
    domain: Domain | None = None

    @staticmethod
    def read(given: Any, options: Options, box: Any, purpose: str) -> Region:
        """Read a curve. The domain of equations, or of a graph, is a side of the box."""
        real = options.real or options.domain is not None or box is not None
        curve, doubt = interpret(given, options._replace(domain=None, real=real))
        if real and doubt:
            warn(doubt)
        curve, own = _rational_arc(curve)
        curve = require_algebraic(curve, purpose)
        require_numbers(curve.base, purpose)
        sides, domain = list(read_box(box, curve.names)), read_domain(options)
        domain = _common(own, domain) if own and domain else own or domain
        if domain is None:
            return Region(curve, sides)
        if not is_below(*domain):
            raise BadValue("domain leaves nothing of the interval on which the curve is given")
        if isinstance(curve, RationalCurve):
            is_rational = all(is_infinite(end) or end in QQ for end in domain)
            if curve.fractions[0] != (MAIN, ONE) or not is_rational:
                return Region(curve, sides, (_algebraic(domain[0]), _algebraic(domain[1])))
        (low, high), (left, right) = (_rational(z, "the ends of domain") for z in domain), sides[0]
        sides[0] = _tighter(max, low, left), _tighter(min, high, right)
        return Region(curve, sides)

    def is_whole(self) -> bool:
        """Return whether nothing is cut off."""
        return self.domain is None and all(side == (None, None) for side in self.box)

    def skeleton(self) -> Skeleton:
        """Return the points as monotone arcs and vertices."""
        if isinstance(self.curve, RationalCurve):
            return image_in(self.curve, self.domain, self.box)
        return shape_in(shape_of(self.curve), self.box)

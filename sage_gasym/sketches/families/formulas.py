"""
The points of a case, as formulas in the constants.

The equations of a coordinate are solved in radicals, exponentials and logarithms. A solution is taken if it gives
the point of a member, is analytic throughout the case, and gives a point of each other member that stands for it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import gcd

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided, Unsupported
from ...coefficients.symbolic import constants
from ...curves.letters import constant_symbol
from ...curves.statement import coordinate_symbol
from ...expressions.calculus import replaced
from ...expressions.trees import Same, atoms, dense, kind, length, parts_of, power
from ...real.common_zeros import restricted
from ...real.kinds import Kind, Measure
from ...real.numbers import Point, Real
from ...real.study.formula import value_of
from ...real.study.search import factors_of
from ...real.study.solutions import edges_of
from ...real.study.study import guarded_work
from .members import ENDLESS, Member
from .motions import moved
from .parting import CaseStretch, Parting

_AXES = coordinate_symbol(0), coordinate_symbol(1)
_INNER = SR.symbol("gasym_inner")


def _root(value: Expr, n: int) -> Expr:
    """Return a root from which whole powers are taken out. Its sign is of no account."""
    factors = constants.factors_of(value) if value.variables() else [(value, 1)]
    inside = SR(1).mul(*(f ** (e % n) for f, e in factors))
    return SR(1).mul(*(f ** (e // n) for f, e in factors)) * power(inside, QQ(1) / n)


def _of_polynomial(coefficients: Sequence[Expr]) -> Iterator[Expr]:
    """Yield the roots of a polynomial that is linear or quadratic in a power."""
    n = gcd(*(j for j, c in enumerate(coefficients) if not c.is_trivial_zero()))
    own = coefficients[:: n or 1]
    powers = [-own[0] / own[1]] if len(own) == 2 else []
    if len(own) == 3:
        root = _root((own[1] ** 2 - 4 * own[0] * own[2]).expand(), 2)
        powers = [(sign * root - own[1]) / (2 * own[2]) for sign in (1, -1)]
    if n == 1:
        yield from powers
    else:
        yield from (
            sign * _root(inner * p, n)
            for p in powers
            for sign in (1, -1)
            for inner in (1, -1)[: 1 + n % 2]
            if n % 2 == 0 or sign == inner
        )


def solutions(function: Expr, z: Expr) -> Iterator[Expr]:
    """Yield formulas for those zeros of a function that have a plain one."""
    for factor in (f for f in factors_of(function) if f.has(z)):
        inner, *others = {Same(atom): atom for atom in atoms(factor) if atom.has(z)}.values()
        if others:
            continue
        for value in _of_polynomial(dense(replaced(factor, {inner: _INNER}), _INNER)):
            name, parts = kind(inner), parts_of(inner)
            if inner.is_symbol():
                yield value
            elif name in ("exp", "log") and not value.is_trivial_zero():
                yield from solutions(parts[0] - (value.log() if name == "exp" else value.exp()), z)
            elif name == "log":
                yield from solutions(parts[0] - 1, z)
            elif name == "pow" and not parts[1].has(z):
                yield from solutions(parts[0] - value ** (1 / parts[1]), z)


def _gives(formula: Expr, member: Member, number: Real) -> bool:
    values = {
        Same(constant_symbol(name)): value.expression() for name, value in member.values.items()
    }
    with suppress(Undecided):
        return (value := value_of(formula, values)) is not None and Real.of(value).seems(number)
    return False


def _points(member: Member, wanted: Kind) -> list[Point]:
    if member.count(wanted) == ENDLESS:
        raise Unsupported(
            f"the {wanted.plural} are infinitely many; ask those of case.sketch() for a range"
        )
    return (
        []
        if member.subject is None
        else [mark.point for mark in member.subject.shape.locus(wanted).marks]
    )


def _candidates(parting: Parting, wanted: Kind, k: int) -> list[Expr]:
    """Return formulas among which that for a coordinate of a point is, if it has one."""
    measures, letters = (
        parting.measures(wanted),
        [*map(constant_symbol, parting.statement.constants)],
    )
    if parting.projection is not None:
        functions = [SR(f(*_AXES, *letters)) for f in parting.projection.lines(measures, k)]
    else:
        (f,) = parting.functions([Measure.Y])
        swap = dict(zip(_AXES, _AXES[::-1], strict=True))
        edges = (replaced(edge, swap) for edge in edges_of(replaced(f, swap)))
        related = (g for own in parting.statement.clauses[0].alternatives for g, _ in own)
        functions = [*parting.functions(measures), *edges, *related]
    return [own for function in functions for own in solutions(function, _AXES[k])]


def formulas_of(parting: Parting, stretch: CaseStretch, wanted: Kind) -> list[tuple[Expr, ...]]:
    """Return the points of a kind, or refuse them."""
    first = stretch.members[0]
    points = _points(first, wanted)
    if stretch.ends and stretch.ends[0] is stretch.ends[1] is not None:
        return [tuple(c.expression() for c in point) for point in points]
    own = [
        s
        for s in parting.stretches(wanted)
        if s.ends == stretch.ends and (s.ends or s.relations == stretch.relations)
    ]
    if len(own) != 1:
        raise Unsupported(
            f"the number of {wanted.plural} may change within this case; see cases('{wanted.name}')"
        )
    members = own[0].members
    scalings = [m.constant for m in parting.motions or () if m.is_scaling]
    signs = {tuple(member.values[name].sign() for name in scalings) for member in members}
    if parting.is_rigid(wanted) and len(signs) == 1:
        sample = {name: value.expression() for name, value in first.values.items()}
        maps = [moved(parting.motions or (), sample, k) for k in (0, 1)]
        return [
            tuple((p * c.expression() + q).expand() for c, (p, q) in zip(point, maps, strict=True))
            for point in points
        ]
    if not points:
        return []
    members = [
        *members,
        *(parting.beside(stretch, m) for m in members[:: 2 if stretch.ends else 1]),
    ]
    with guarded_work():
        abscissas = _candidates(parting, wanted, 0)
        if parting.projection is None:
            (f,) = parting.functions([Measure.Y])
            pairs = [(x, y) for x in abscissas if (y := restricted(f, {_AXES[0]: x})) is not None]
        else:
            pairs = [(x, y) for y in _candidates(parting, wanted, 1) for x in abscissas]
        result = []
        for point in points:
            fitting = (
                pair
                for pair in pairs
                if all(_gives(c, first, z) for c, z in zip(pair, point, strict=True))
            )
            lasting = (
                pair
                for pair in fitting
                if all(
                    any(all(map(_gives, pair, (m, m), p)) for p in _points(m, wanted))
                    for m in members[1:]
                )
            )
            if (pair := next(lasting, None)) is None:
                raise Unsupported(
                    f"the {wanted.plural} have no formula that holds throughout this case; see case.sketch() or subs()"
                )
            result.append(tuple(min(c, c.expand(), key=length) for c in pair))
    return result

"""
The constants that only move a curve, or scale it along the axes.

Such a constant `a` changes each formula as a vector field does: `F_a + p F_x + q F_y`, or else
`a F_a + p x F_x + q y F_y`, is a multiple of `F`. The numbers `p` and `q` are guessed from some values, and proved.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from random import Random
from typing import NamedTuple

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational
from ...base.refusals import BadValue, Undecided
from ...coefficients.symbolic.enclosures import evaluator
from ...curves.letters import constant_symbol
from ...curves.statement import Statement, coordinate_symbol
from ...expressions.calculus import derivative_of
from ...expressions.trees import name_of
from ...real.boxes import Box, box_relations
from ...real.common_zeros import vanishes
from ...real.values import plain

_AXES = coordinate_symbol(0), coordinate_symbol(1)


class Motion(NamedTuple):
    """A constant adds multiples of itself to the coordinates, or multiplies them by its powers."""

    constant: str
    is_scaling: bool
    rates: tuple[Rational, Rational]


def _equations(
    statement: Statement, box: Box | None, name: str, is_scaling: bool
) -> list[list[Expr]]:
    """Return for each formula the functions ``[c, u, v, w]`` such that ``c + p*u + q*v + m*w`` must vanish."""
    a, rows = constant_symbol(name), []
    weight = a if is_scaling else SR(1)
    for clause in statement.clauses:
        related = [f for own in (*clause.alternatives, box_relations(box or ())) for f, _ in own]
        for k, f in enumerate(map(plain, clause.formulas) if clause.parameter else ()):
            own = -f if is_scaling else SR(-1)
            rows.append([weight * derivative_of(f, a), own * (k == 0), own * (k == 1), SR(0)])
        for f in map(
            plain, (*(() if clause.parameter else clause.formulas), *related, *clause.parts)
        ):
            slopes = [derivative_of(f, z) * (z if is_scaling else 1) for z in _AXES]
            rows.append([weight * derivative_of(f, a), *slopes, f])
        if clause.is_polar:
            # The angle stays, and the radius may be scaled.
            rows += [[SR(0), SR(not is_scaling), SR(0), SR(0)], [SR(0), SR(0), SR(1), SR(0)]]
    return rows


def _motion(statement: Statement, box: Box | None, name: str, is_scaling: bool) -> Motion | None:
    import numpy as np

    rows, random, field = (
        _equations(statement, box, name, is_scaling),
        Random(0),
        ComplexBallField(64),
    )
    letters = sorted({name_of(v) for row in rows for f in row for v in f.variables()})
    matrix = np.zeros((5 * len(rows), 3 + len(rows)), dtype=complex)
    for i in range(len(matrix)):
        n, point = i // 5, {letter: field(QQ(random.randint(300, 999)) / 701) for letter in letters}
        matrix[i, [0, 1, 2, 3 + n]] = [complex(evaluator(f, 64)(point).mid()) for f in rows[n]]
    if not np.isfinite(matrix).all():
        return None
    # Where several motions fit, the first that leaves one coordinate alone is taken.
    for fixed in [], [2], [1], None:
        free = [j for j in range(1, matrix.shape[1]) if j not in (fixed or ())]
        if fixed == [] and np.linalg.matrix_rank(matrix[:, 1:3]) < 2:
            continue
        solution = np.zeros(matrix.shape[1])
        solution[free] = np.linalg.lstsq(matrix[:, free], -matrix[:, 0], rcond=1e-9)[0].real
        _, p, q, *factors = (RR(c).nearby_rational(max_error=RR(1e-7)) for c in solution)
        if all(
            vanishes(c + p * u + q * v + m * w)
            for (c, u, v, w), m in zip(rows, factors, strict=True)
        ):
            is_polar = any(clause.is_polar for clause in statement.clauses)
            return Motion(name, is_scaling, (p, p if is_polar else q))
    return None


def motions_of(statement: Statement, box: Box | None) -> list[Motion] | None:
    """Return one for each constant, those that move first, if each has one."""
    clauses = statement.clauses
    if len({clause.is_polar for clause in clauses}) > 1 or any(
        c.is_polar and (c.parameter or box) for c in clauses
    ):
        return None
    motions: list[Motion] = []
    try:
        for name in statement.constants:
            if motion := _motion(statement, box, name, False):
                motions.append(motion)
                statement = statement.at({name: SR(0)})
        scalings = [_motion(statement, box, name, True) for name in statement.constants]
    except (BadValue, Undecided):
        return None
    return [*motions, *filter(None, scalings)] if all(scalings) else None


def moved(motions: Sequence[Motion], sample: Mapping[str, Expr], k: int) -> tuple[Expr, Expr]:
    """Return the factor and the summand that take a coordinate from one member to all whose constants have its signs."""
    factor, old, new = SR(1), SR(0), SR(0)
    for name, is_scaling, rates in motions:
        if is_scaling:
            factor *= (constant_symbol(name) / sample[name]) ** rates[k]
        else:
            old, new = old + rates[k] * sample[name], new + rates[k] * constant_symbol(name)
    return factor, new - factor * old

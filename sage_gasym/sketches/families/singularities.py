"""
The singular points of a plane curve; with constants, those of the general case.

If the highest power of the ordinate occurs, the singular points keep their types, at infinity too, as long as
the roots of the discriminant keep their multiplicities (O. Zariski, 1965). So one member tells the types.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Data, Expr, Polynomial
from ...base.refusals import BadValue, Unsupported, needs_values
from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.parametric.cells import prime_factors
from ...coefficients.parametric.relations import NONZERO, Relation, clause
from ...coefficients.symbolic.enclosures import evaluator
from ...curves.letters import constant_symbol, in_own_letters
from ...curves.statement import Statement, coordinate_symbol
from ...expressions.trees import Same, length, name_of
from ...local.centres import split_line_at_infinity
from ...local.local_branch import LocalBranch
from ...local.singularities import Singularity, SingularityTable, singularities_of
from ...reading.interpretation import (
    curve_of,
    interpret,
    read_numeric_curve,
    read_statement,
    require_algebraic,
)
from ...reading.options import Options
from ...reading.template import Template
from ...real.study.study import guarded_work
from ...real.sweep.formulas import NotAlgebraic
from .formulas import solutions
from .projection import FamilyProjection

_AXES = coordinate_symbol(0), coordinate_symbol(1)


class GeneralSingularity(Singularity, tag="general singularity"):
    """A singular point that moves with the constants. Its invariants are those that it has on one member."""

    def __init__(self, sample: Singularity, formulas: Sequence[Expr] | None) -> None:
        """The formulas are its projective coordinates, if it has some."""
        super().__init__(sample._centre, sample._invariants)
        self._sample, self._formulas = sample, formulas

    def _stored(self) -> Data:
        return self._sample, self._formulas

    @classmethod
    def _restored(cls, data: Data) -> GeneralSingularity:
        return cls(*data)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GeneralSingularity) or self._sample != other._sample:
            return False
        return [*map(Same, self._formulas or ())] == [*map(Same, other._formulas or ())]

    def __hash__(self) -> int:
        return hash(self._sample)

    @cached_property
    def _position(self) -> Text:
        if self._formulas is None:
            return display.sentence(
                f"a point{' at infinity' * self.is_at_infinity()} with no formula"
            )
        texts = [display.formula(c) for c in self._formulas]
        if self.is_at_infinity():
            return display.bracketed(display.join(texts, " : ", " : "))
        return display.tuple_of(texts[:2])

    def point(self) -> tuple[Expr, ...]:
        """Return the projective coordinates as formulas. The last is 1, or 0 at infinity."""
        if self._formulas is None:
            raise Unsupported(
                "this point has no formula in radicals that was found; give the constants values"
            )
        return tuple(self._formulas)

    def is_real(self) -> bool:
        """Refuse, since that depends on the constants."""
        raise BadValue(
            "whether a point is real depends on the constants; see sketch(curve).cases()"
        )

    def branches(self) -> tuple[LocalBranch, ...]:
        """Refuse, and point to the function that takes constants."""
        raise BadValue("with constants, the branches are given by local_branches(curve, point)")

    def _test_branches(self, **options: object) -> None:
        self._sample._test_branches()


class GeneralTable(SingularityTable):
    """The singular points of a curve whose constants meet some conditions."""

    _conditions: Sequence[Expr] = ()

    def conditions(self) -> tuple[Expr, ...]:
        """Return the relations that must all hold."""
        return tuple(self._conditions)

    def _rows(self) -> list[list[Text]]:
        if not self:
            return super()._rows()
        rows = [
            [
                *map(
                    display.sentence,
                    ("point", "type", "multiplicity", "delta", "Milnor", "branches"),
                )
            ]
        ]
        for p in self:
            cells = (
                p._type or "not simple",
                p.multiplicity(),
                p.delta(),
                p.milnor_number(),
                p._invariants.branches,
            )
            rows.append([p._position, *(display.sentence(str(cell)) for cell in cells)])
        return rows

    def __repr__(self) -> str:
        said = clause([*map(Relation.of, self._conditions)]).plain
        return super().__repr__() + (said.replace(", ", "\n", 1) if self else said)

    def _latex_(self) -> str:
        return super()._latex_() + clause([*map(Relation.of, self._conditions)]).tex


def _walls(f: Polynomial) -> list[Polynomial]:
    """Return the fewest polynomials in the constants that some direction of the projection asks for."""
    x, y, *constants = f.parent().gens()
    degree, choices = max(i + j for i, j, *_ in f.exponents()), list[list[Polynomial]]()
    for c in count():
        for g in f(x + c * y, y, *constants), f(y, x + c * y, *constants):
            if g.degree(y) == degree:
                fold = f.parent().prod(prime_factors([g.resultant(g.derivative(y), y)]))
                rest = fold.resultant(fold.derivative(x), x) if fold.degree(x) else fold
                choices.append(prime_factors([g.coefficient({y: degree}), rest]))
        if len(choices) > 1:
            return min(choices, key=lambda own: sum(h.degree() for h in own))
    raise AssertionError


def _matching(candidates: Iterable[Expr], values: Mapping[str, Ball], number: Ball) -> Expr | None:
    near = (
        c
        for c in candidates
        if (ball := evaluator(c, 256)(values)).overlaps(number) and abs(ball) < 10**30
    )
    return next((in_own_letters(min(c, c.expand(), key=length)) for c in near), None)


def _general(statement: Statement) -> tuple[Singularity, ...]:
    try:
        projection = FamilyProjection(statement, None)
    except NotAlgebraic:
        raise needs_values("singularities", statement.constants) from None
    ring, letters = projection.ring, [*map(constant_symbol, statement.constants)]
    x, y = ring.gens()[:2]
    f = ring.prod(projection.hull)
    walls = prime_factors(
        [*_walls(f), *(g for g in projection.borders if not g.degree(x) + g.degree(y))]
    )
    # At a short value, two formulas might agree.
    tries = ([QQ(1013 + 59 * n + 337 * i**2) / 211 for i in range(len(letters))] for n in count())
    sample = next(own for own in tries if all(g(0, 0, *own) for g in walls))
    member = curve_of(statement.at(dict(zip(statement.constants, map(SR, sample), strict=True))))
    degree = max(i + j for i, j, *_ in f.exponents())
    top = ring.sum(c * m for c, m in f if m.degree(x) + m.degree(y) == degree)
    values = {
        name_of(a): ComplexBallField(256)(value) for a, value in zip(letters, sample, strict=True)
    }
    points = []
    with guarded_work():
        finite = [
            [
                s
                for g in projection.lines((), k)
                for s in solutions(SR(g(*_AXES, *letters)), _AXES[k])
            ]
            for k in (0, 1)
        ]
        far = [SR(0), SR(1), *solutions(SR(top(_AXES[0], 1, *letters)), _AXES[0])]
        for p in singularities_of(require_algebraic(member, "singularities")):
            base, candidates = (
                p._centre.base,
                [far] * 3 if p.is_at_infinity() else [*finite, [SR(1)]],
            )
            numbers = (
                base.accurate_ball(c, 200) if c else ComplexBallField(256)(0)
                for c in p._centre.homogeneous()
            )
            formulas = [
                _matching(own, values, z) for own, z in zip(candidates, numbers, strict=True)
            ]
            points.append(
                GeneralSingularity(p, None if any(c is None for c in formulas) else formulas)
            )
    table = GeneralTable(points)
    table._conditions = [
        Relation(in_own_letters(SR(g(0, 0, *letters))), NONZERO).symbolic() for g in walls
    ]
    return table


def singularities(
    curve: Any, real: bool = False, *, variables: Any = None, **reading: Any
) -> tuple[Singularity, ...]:
    r"""
    Return all singular points of an algebraic curve, over the complex numbers.

    INPUT:

    - ``curve``, ``variables`` -- as for :func:`asymptotes`. A repeated factor counts once.
    - ``real`` -- boolean; whether to keep only the points with real coordinates

    OUTPUT: a tuple of :class:`Singularity`, which prints as a table. For a plane curve it holds the
    points at infinity too, after the others. For a plane curve with constants it holds the general case, and
    has a method ``conditions``.

    EXAMPLES::

        sage: from sage_gasym import singularities
        sage: singularities("(x^2 + y^2)^2 = x^2 - y^2")
        point         type       multiplicity  delta  Milnor  branches  real branches
        (0, 0)        node (A1)  2             1      1       2         2
        (-I : 1 : 0)  node (A1)  2             1      1       2         0
        (I : 1 : 0)   node (A1)  2             1      1       2         0
        sage: singularities("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1")
        point      multiplicity  branches  real branches
        (2, 0, 0)  2             2         2

    With a constant::

        sage: singularities("y^2 = (x - a)^2*(x + 1)")
        point   type       multiplicity  delta  Milnor  branches
        (a, 0)  node (A1)  2             1      1       2
        if a + 1 != 0
    """
    curve, has_line = split_line_at_infinity(curve)
    model = interpret(curve, Options.of(variables, **reading))
    if (
        isinstance(model, Template)
        and model.constants
        and model.is_algebraic
        and len(model.names) == 2
    ):
        if real or has_line:
            raise needs_values("real=True" if real else "a projective curve", model.constants)
        return _general(read_statement(model, Options()))
    return singularities_of(read_numeric_curve(model, Options(), "singularities"), real, has_line)

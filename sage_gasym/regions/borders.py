"""
The curves across which some inequalities may change their truth, as one skeleton.

If all are algebraic they are swept. Otherwise each is solved for the ordinate, and a vertical line is put
wherever two of these graphs meet, one of them breaks, or a formula in the abscissa alone changes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ..base.aliases import Expr, Polynomial
from ..base.refusals import Undecided, Unsupported
from ..coefficients.symbolic import constants
from ..curves.statement import Clause, Statement
from ..expressions.trees import Same
from ..reading.solving.solver import Unsolvable
from ..real.decomposition import Guidance
from ..real.faces import PlaneStratum, sample_of
from ..real.numbers import Real
from ..real.skeleton import Arc, Skeleton
from ..real.straight import with_segment
from ..real.study.formula import value_of
from ..real.study.search import Endless
from ..real.study.shape import guidance_of
from ..real.study.skeletons import skeleton_of
from ..real.study.solutions import graphs_between
from ..real.study.study import guarded_work
from ..real.subdivision.assembly import holds
from ..real.subdivision.functions import AXES
from ..real.sweep.cells import Site
from ..real.sweep.formulas import NotAlgebraic
from ..real.sweep.plane import SweptPlaneCurve, polynomial_of
from ..real.sweep.sources import Source, ZeroSet

_SHARE = 8.0


class Borders(NamedTuple):
    """A skeleton on each of whose strata a set holds everywhere or nowhere."""

    skeleton: Skeleton
    belongs: Callable[[PlaneStratum], bool]
    asymptotes_along: Callable[[Skeleton], Guidance]


class _Zeros(Source):
    """All zeros of some polynomials over the rationals."""

    def __init__(self, polynomials: Sequence[Polynomial]) -> None:
        super().__init__(None)
        self._polynomials = polynomials

    @property
    def hull(self) -> Sequence[Polynomial]:
        return self._polynomials


def _algebraic(names: Sequence[str], clause: Clause) -> Borders:
    source = ZeroSet(clause, 2)
    shape = SweptPlaneCurve(names, [_Zeros(source.borders)])

    def belongs(stratum: PlaneStratum) -> bool:
        zeros = {polynomial_of(stratum)} if isinstance(stratum, Arc) else set()
        return source.holds(
            stratum if isinstance(stratum, Site) else Site(sample_of(stratum), zeros=zeros), False
        )

    return Borders(shape.hull, belongs, shape.asymptotes_along)


def _of_graphs(names: Sequence[str], clause: Clause) -> Skeleton:
    if not (layers := graphs_between(names, (), clause.parts, clause.alternatives)):
        return Skeleton([], [])
    skeleton = skeleton_of(layers)
    for germ in layers[0].germs:
        skeleton = with_segment(skeleton, 0, Real.of(germ.t))
    return skeleton


def _belongs(clause: Clause, stratum: PlaneStratum) -> bool:
    point = {Same(z): c.expression() for z, c in zip(AXES, sample_of(stratum), strict=True)}

    def sign_of(formula: Expr) -> int | None:
        value = value_of(formula, point)
        return None if value is None else constants.real_sign(value)

    with guarded_work():
        has_values = all(value_of(part, point) is not None for part in clause.parts)
        return has_values and holds(clause.alternatives, sign_of)


def borders_of(statement: Statement) -> Borders:
    """Return those of some inequalities."""
    names, (clause,) = statement.names, statement.clauses
    with suppress(NotAlgebraic):
        return _algebraic(names, clause)
    try:
        with guarded_work(_SHARE):
            skeleton = _of_graphs(names, clause)
    except Unsolvable:
        raise Unsupported(
            f"a region is found between algebraic curves and graphs, but an inequality here cannot be solved "
            f"for {names[1]}; see sketch(equation, box=...).regions()"
        ) from None
    except Endless:
        raise Undecided(
            f"the borders of this region may meet infinitely often; bound {names[0]}, as in 0 <= {names[0]} <= 10"
        ) from None
    return Borders(skeleton, partial(_belongs, clause), partial(guidance_of, names, names[0]))

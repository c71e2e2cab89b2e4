"""Asymptotes whose coefficients are formulas in letters: the constants of a curve, or an index."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from sage.symbolic.ring import SR

from ..base.aliases import Expr
from ..base.refusals import Undecided
from ..coefficients.symbolic import constants
from ..coefficients.symbolic.field import SymbolicEmbedding
from ..coefficients.symbolic.identities import cancels
from ..coefficients.symbolic.shortening import simplified
from ..expressions.trees import renewed, symbols_in
from ..places.jets import EmbeddedJet, Jet
from .truncation import Truncation, standard

AsymptoteFormula: TypeAlias = tuple[dict[int, Expr], ...]
"""The terms of each coordinate of an asymptote, in its normal form."""


def formula_of(truncation: Truncation) -> AsymptoteFormula:
    """Return the asymptote of a place that has no conjugates."""
    write = truncation.place.residue.base.formula
    coordinates = truncation.asymptote.normal.coordinates
    return tuple({j: write(c) for j, c in terms.items()} for terms in coordinates)


def substituted(formula: Sequence[Mapping[int, Expr]], rules: dict[Expr, Expr]) -> AsymptoteFormula:
    """Substitute in each coefficient."""
    return tuple({j: simplified(c.subs(rules)) for j, c in terms.items()} for terms in formula)


def are_alike(a: AsymptoteFormula, b: AsymptoteFormula) -> bool:
    """Return whether two formulas are seen to be the same."""
    pairs = ((p.get(j, 0), q.get(j, 0)) for p, q in zip(a, b, strict=True) for j in {*p, *q})
    gaps = (renewed(SR(c)) - renewed(SR(d)) for c, d in pairs)
    try:
        return all(cancels(c) if symbols_in(c) else constants.is_zero(c) for c in gaps)
    except Undecided:
        return False


def symbolic_jet(formula: Sequence[Mapping[int, Expr]]) -> EmbeddedJet:
    """Return the jet with these symbolic coefficients."""
    numbers = SymbolicEmbedding()
    terms = [{j: numbers.field.element(SR(c)) for j, c in part.items()} for part in formula]
    return EmbeddedJet(Jet(numbers.field, terms), numbers)


def with_values(formula: Sequence[Mapping[int, Expr]], rules: dict[Expr, Expr]) -> EmbeddedJet:
    """Put values for some letters, and return the asymptote in its usual form."""
    parts = substituted(formula, rules)
    member = symbolic_jet(
        [{j: c for j, c in part.items() if not constants.is_zero(c)} for part in parts]
    )
    return EmbeddedJet(standard(member.jet), member.embedding)

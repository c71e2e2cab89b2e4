"""The derivation of the asymptotes of a curve that is not algebraic, line by line."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import cast

from sage.functions.other import real_nth_root
from sage.symbolic.ring import SR

from ...analytic.expansion import monomials, oscillation
from ...analytic.expansion.approach import MOST_TERMS, Approach
from ...analytic.expansion.elementary import prepared
from ...analytic.expansion.end_place import AnalyticPlace
from ...analytic.expansion.expander import Expander
from ...analytic.expansion.monomials import Monomial, compare
from ...analytic.expansion.signs import Split
from ...analytic.expansion.transseries import Transseries
from ...analytic.zeros.indices import INDEX
from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...base.steps import Share, allowance, spend
from ...coefficients import display
from ...coefficients.display import Summand, Text, sentence
from ...coefficients.symbolic.letters import varies
from ...coefficients.symbolic.sealed import opened
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import PARAMETER, Piece, TranscendentalCurve, is_infinite
from ...expressions.trees import Same, kind, rewrite, split_rational
from ...infinity.outcomes import both_sides, examine_point
from ..infinity_branch import InfinityBranch
from ..selection import Selection
from .algebraic_derivation import side_words, words
from .notes import value_shown
from .report import indented

_MOST_TERMS = 6


class _Writer:
    """Writes the formulas of a curve in the user's symbols."""

    def __init__(self, curve: TranscendentalCurve) -> None:
        self._curve = curve
        self.variable = SR.symbol(curve.parameter)

    def formula(self, expr: Expr) -> Text:
        def rule(part: Expr) -> Expr:
            return SR(real_nth_root(*part.operands()[::-1])) if kind(part) == "odd_root" else part

        plain = rewrite(value_shown(expr), rule).subs({PARAMETER: self.variable})
        return display.formula(plain, self._curve.names)

    def value(self, value: Value) -> Text:
        return sentence(str(value)) if is_infinite(value) else self.formula(value)

    def end(self, value: Value, side: int | None) -> Text:
        way = (
            ""
            if is_infinite(value) or side is None
            else " from the " + ("right" if side > 0 else "left")
        )
        return words(f"As {self._curve.parameter} -> ", self.value(value), way)

    def _term(self, approach: Approach, phases: Sequence[Monomial], m: Monomial, c: Expr) -> Expr:
        is_far = is_infinite(approach.value)
        x = approach.side * PARAMETER if is_far else approach.side / (PARAMETER - approach.value)
        angles = {oscillation.phase(i): monomials.as_function(p, x) for i, p in enumerate(phases)}
        return opened(simplified(opened(c)).subs(angles) * monomials.as_function(m, x))

    def _summand(self, term: Expr) -> Summand:
        is_negative = split_rational(term)[0] < 0
        text = self.formula(-term if is_negative else term)
        return Summand(is_negative, (display.bracketed(text) if kind(term) == "add" else text,))

    def expansion(self, approach: Approach, k: int) -> Text:
        """Write a coordinate down to its first term that vanishes."""

        def task(expander: Expander, series: list[Transseries]) -> Text:
            terms = [t for t in series[k].terms if not oscillation.is_always_zero(t[1])]
            count = min(sum(compare(m) >= 0 for m, _ in terms) + 1, _MOST_TERMS)
            parts = [
                self._summand(self._term(approach, expander.phases, *t)) for t in terms[:count]
            ]
            rest = terms[count][0] if len(terms) > count else series[k].error
            if rest is not None:
                term = self._term(approach, (), rest, SR(1))
                size = self.formula(-term if split_rational(term)[0] < 0 else term)
                parts.append(
                    Summand(False, (Text(f"O({size.plain})", rf"O\left({size.tex}\right)"),))
                )
            return display.total(parts)

        name = display.power(self._curve.names[k])
        with (
            suppress(Undecided, Split),
            allowance(Share.EXPLAINED_LINE),
        ):  # The asymptote needed fewer terms.
            return display.equation(name, approach.compute(task))
        return words("The further terms of ", name, " are not decided.")

    def expansions(self, approach: Approach) -> list[Text]:
        functions = enumerate(approach.arc.functions)
        return [
            self.expansion(approach, k)
            for k, f in functions
            if not f.is_symbol() or self._curve.names[k] != self._curve.parameter
        ]

    def gap(self, branch: InfinityBranch) -> list[Text]:
        """Say what the largest term is that was dropped."""
        approach, k = cast(AnalyticPlace, branch._place).approach, branch._truncation.coordinate

        def task(expander: Expander, _: object) -> list[Text]:
            terms = list(filter(None, (p.rest.leading() for p in approach.powers(k, Fraction(0)))))
            if not terms:
                return [words("Nothing is dropped: there the curve is its asymptote.")]
            top = monomials.largest(m for m, _ in terms)
            term = next(t for t in terms if not compare(t[0], top))
            return [
                words(
                    "The gap closes like ",
                    self.formula(self._term(approach, expander.phases, *term)),
                    ".",
                )
            ]

        with suppress(Undecided, Split), allowance(Share.EXPLAINED_LINE):
            return approach.compute(task, extra=12 - MOST_TERMS)
        return []

    def piece(self, piece: Piece) -> list[Text]:
        names, arc = self._curve.names, prepared(piece, self._curve.is_real)
        pairs = zip(names, piece.functions, strict=True)
        equations = (
            display.equation(display.power(n), self.formula(f))
            for n, f in pairs
            if not f.is_symbol() or n != self._curve.parameter
        )
        rows = [
            words(
                "The curve holds the arc " if len(self._curve.pieces) > 1 else "The curve is ",
                display.join(equations, ", ", r",\quad "),
                ".",
            )
        ]
        edges = [
            words(self.formula(f), " > 0" if is_strict else " >= 0")
            for f, is_strict in arc.guards
            if varies(f)
        ]
        where = (
            words("where ", display.join(edges, " and ", r" \text{ and } "))
            if edges
            else words(f"for all real {self._curve.parameter}")
        )
        if not all(varies(f) or f.variables() for f, _ in arc.guards):
            return [*rows, indented(words("Some of its numbers are not real."))]
        return [*rows, indented(words("All its parts are real ", where, ", poles aside."))]


def _sides(branch: InfinityBranch) -> list[Text]:
    with suppress(Undecided), allowance(Share.EXPLAINED_LINE):
        rows = side_words(branch)
        spend(0)  # A side that ran out of steps must not be told as none.
        return rows
    return []


def _branch_lines(writer: _Writer, branch: InfinityBranch) -> list[Text]:
    place = cast(AnalyticPlace, branch._place)
    side = None if len(place.approaches) > 1 else place.approach.side
    rows = [
        *writer.expansions(place.approach),
        words("Dropping what tends to 0 leaves ", branch.asymptote()._text, "."),
    ]
    rows += (
        [*writer.gap(branch), *_sides(branch)]
        if place.real_signs
        else [words("No real arc comes this way.")]
    )
    return [words(writer.end(place.approach.value, side), ":"), *map(indented, rows)]


def function_lines(selection: Selection) -> list[Text]:
    """Give the domain, and each end with its expansion."""
    survey = selection.survey
    curve, findings = survey.arcs, survey.findings
    writer = _Writer(curve)
    rows = [row for piece in curve.pieces for row in writer.piece(piece)]
    points = list({Same(point): point for _, point in findings.examined}.values())
    if points:
        listed = display.join(map(writer.formula, points[:12]), ", ", r",\; ")
        rows.append(
            words(
                f"A part of it may be unbounded at {curve.parameter} = ",
                listed,
                ", ..." if len(points) > 12 else "",
                ".",
            )
        )
    for branch in selection.branches(selection.real, single=True)[:24]:
        rows += _branch_lines(writer, branch)
    for sequence in selection.sequences:
        poles = sequence._poles
        k = next(poles.indices.by_size())
        point = writer.formula(poles.point.subs({INDEX: SR.symbol(sequence._letter)}))
        rows.append(
            words(
                f"At {curve.parameter} = ",
                point,
                f", one expansion with {sequence._letter} as a letter gives ",
                sequence._text(),
                ".",
            )
        )
        with suppress(Undecided, Split):
            arc = prepared(curve.pieces[poles.piece], curve.is_real)
            for place in examine_point(arc, poles.piece, both_sides(poles.point_at(k))).places[:1]:
                own = writer.expansions(cast(AnalyticPlace, place).approach)
                rows += [indented(words(f"For {sequence._letter} = {k}: ", row)) for row in own]
    for value, side in {
        (v if is_infinite(v) else Same(v), s): (v, s) for v, s in findings.without
    }.values():
        rows.append(words(writer.end(value, side), ":"))
        for piece in curve.pieces:
            with suppress(Undecided, Split):
                approach = Approach(prepared(piece, curve.is_real), value, side)
                rows += map(indented, writer.expansions(approach) if approach.is_inside else [])
        rows.append(
            indented(
                words(
                    "This is no sum of powers with a rest that tends to 0, so it has no asymptote."
                )
            )
        )
    rows += [words(writer.end(*end), ", the curve has no real points.") for end in findings.outside]
    return rows

"""The derivation of the asymptotes of a curve that is not algebraic, line by line."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, count
from typing import cast

from sage.functions.other import real_nth_root
from sage.rings.integer_ring import ZZ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Value
from ...base.refusals import Undecided
from ...base.steps import Share, allowance, spend
from ...coefficients import display
from ...coefficients.display import Summand, Text
from ...coefficients.symbolic.letters import varies
from ...coefficients.symbolic.sealed import opened
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import PARAMETER, Piece, TranscendentalCurve, is_infinite
from ...expressions.trees import Same, kind, rewrite, split_rational, symbols_in
from ...infinity.findings import identity_of
from ...infinity.outcomes import both_sides, examine_point
from ...reading.formulas import constant_name
from ...univariate.expansion import monomials, oscillation
from ...univariate.expansion.approach import MOST_TERMS, Approach
from ...univariate.expansion.elementary import prepared
from ...univariate.expansion.end_place import AnalyticPlace
from ...univariate.expansion.expander import Expander
from ...univariate.expansion.monomials import Monomial, compare
from ...univariate.expansion.one_sided import one_sided_limit
from ...univariate.expansion.signs import Split
from ...univariate.expansion.transseries import Transseries
from ...univariate.zeros.indices import INDEX
from ..infinity_branch import InfinityBranch
from ..selection import Selection
from ..sequence import AsymptoteSequence
from .end_derivation import OWN_ASYMPTOTE, end_lines, infinity_text, tends, words
from .notes import value_shown
from .report import indented

_MOST_TERMS = 6


def _parameter_of(curve: TranscendentalCurve) -> str:
    """Name the parameter. It cannot share the name of a coordinate from which it differs on some arc."""
    if curve.parameter not in curve.names:
        return curve.parameter
    k = curve.names.index(curve.parameter)
    if all(Same(piece.functions[k]) == Same(PARAMETER) for piece in curve.pieces):
        return curve.parameter
    formulas = (f for piece in curve.pieces for f in piece.formulas())
    taken = {*curve.names, *(constant_name(v) for f in formulas for v in f.variables())}
    return next(name for name in chain("tsu", map("t{}".format, count())) if name not in taken)


class _Writer:
    """Writes the formulas of a curve in the user's symbols."""

    def __init__(self, curve: TranscendentalCurve) -> None:
        self._curve = curve
        self._parameter = _parameter_of(curve)
        self.variable, self.letter = SR.symbol(self._parameter), display.power(self._parameter)
        self.is_graph = len(curve.names) == 2 and self._parameter == curve.names[0]

    def _plain(self, expr: Expr) -> Expr:
        def rule(part: Expr) -> Expr:
            if kind(part) in ("sin", "cos") and split_rational(angle := part.operands()[0])[0] < 0:
                return -(-angle).sin() if kind(part) == "sin" else (-angle).cos()
            return SR(real_nth_root(*part.operands()[::-1])) if kind(part) == "odd_root" else part

        return rewrite(value_shown(expr), rule).subs({PARAMETER: self.variable})

    def formula(self, expr: Expr) -> Text:
        return display.formula(self._plain(expr), self._curve.names)

    def value(self, value: Value) -> Text:
        return infinity_text(value) if is_infinite(value) else self.formula(value)

    def end(self, value: Value, side: int | None) -> Text:
        way = (
            ""
            if is_infinite(value) or side is None
            else " from the " + ("right" if side > 0 else "left")
        )
        return words("As ", tends(self._parameter, self.value(value)), way)

    def _term(self, approach: Approach, phases: Sequence[Monomial], m: Monomial, c: Expr) -> Expr:
        is_far = is_infinite(approach.value)
        x = approach.side * PARAMETER if is_far else approach.side / (PARAMETER - approach.value)
        angles = {oscillation.phase(i): monomials.as_function(p, x) for i, p in enumerate(phases)}
        return opened(simplified(opened(c)).subs(angles) * monomials.as_function(m, x))

    def _summand(self, term: Expr) -> Summand:
        term = self._plain(term)
        is_negative = split_rational(term)[0] < 0
        text = display.formula(-term if is_negative else term, self._curve.names)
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
            if not f.is_symbol() or self._curve.names[k] != self._parameter
        ]

    def gap(self, branch: InfinityBranch) -> list[Text]:
        """Say what the largest term is that was dropped."""
        approach, k = cast(AnalyticPlace, branch._place).approach, branch._truncation.coordinate

        def task(expander: Expander, _: object) -> list[Text]:
            terms = list(filter(None, (p.rest.leading() for p in approach.powers(k, Fraction(0)))))
            if not terms:
                return [words(OWN_ASYMPTOTE)]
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

    def pole(self, approach: Approach) -> Text:
        """Give the limit of a graph from one side of a pole."""
        name, start = self._curve.names[1], self.end(approach.value, approach.side)
        function = approach.arc.functions[1]
        with suppress(Undecided, Split), allowance(Share.EXPLAINED_LINE):
            # The sign may change with the constants, and the asymptote did not need it.
            if len(symbols_in(function)) == 1 and approach.is_in_real_domain:
                if (limit := one_sided_limit(approach, function)) is not None:
                    return words(start, ", ", tends(name, self.value(limit)), ".")
        return words(start, ", ", display.power(name), " is unbounded.")

    def piece(self, piece: Piece) -> list[Text]:
        names, arc = self._curve.names, prepared(piece, self._curve.is_real)
        pairs = zip(names, piece.functions, strict=True)
        equations = (
            display.equation(display.power(n), self.formula(f))
            for n, f in pairs
            if not f.is_symbol() or n != self._parameter
        )
        rows = [
            words(
                "The curve holds the arc " if len(self._curve.pieces) > 1 else "The curve is ",
                display.join(equations, ", ", r",\quad "),
                ".",
            )
        ]
        edges = [
            words(self.formula(f), Text(" > 0", " > 0") if is_strict else Text(" >= 0", r" \ge 0"))
            for f, is_strict in arc.guards
            if varies(f)
        ]
        where = (
            words("where ", display.join(edges, " and ", r" \text{ and } "))
            if edges
            else words("for all real ", self.letter)
        )
        if not all(varies(f) or f.variables() for f, _ in arc.guards):
            return [*rows, indented(words("Some of its numbers are not real."))]
        return [*rows, indented(words("All its parts are real ", where, ", poles aside."))]


def _sides(branch: InfinityBranch) -> list[Text]:
    with suppress(Undecided), allowance(Share.EXPLAINED_LINE):
        rows = end_lines(branch)
        spend(0)  # A side that ran out of steps must not be told as none.
        return rows
    return []


def _has_vertical_gap(branch: InfinityBranch) -> bool:
    """Decide whether a graph, at an infinite end, has no sum of powers of the abscissa for this asymptote."""
    if branch.coordinate() == 0:
        return False
    approach = cast(AnalyticPlace, branch._place).approach
    with suppress(Undecided, Split), allowance(Share.EXPLAINED_LINE):
        # The abscissa is the first choice, so once its powers are decided, they give another curve or none.
        return bool(approach.powers(0, Fraction(0)))
    return False


def _pole_lines(writer: _Writer, place: AnalyticPlace) -> list[Text]:
    return [writer.pole(a) for a in sorted(place.approaches.values(), key=lambda a: a.side)]


def _branch_lines(writer: _Writer, branch: InfinityBranch) -> list[Text]:
    place, asymptote = cast(AnalyticPlace, branch._place), branch.asymptote()._text
    value = place.approach.value
    if writer.is_graph and place.real_signs and not is_infinite(value):
        return [*_pole_lines(writer, place), indented(words("So ", asymptote, " is an asymptote."))]
    rows = writer.expansions(place.approach)
    if writer.is_graph and is_infinite(value) and _has_vertical_gap(branch):
        rows.append(
            words("Its distance from ", asymptote, " tends to 0, but the vertical gap does not.")
        )
        rows.append(words("So a book would not list this asymptote."))
    else:
        rows.append(words("Dropping what tends to 0 leaves ", asymptote, "."))
        if place.real_signs:
            rows += [*writer.gap(branch), *_sides(branch)]
    if not place.real_signs:
        rows.append(words("No real arc comes this way."))
    side = None if len(place.approaches) > 1 else place.approach.side
    return [words(writer.end(value, side), ":"), *map(indented, rows)]


def _sequence_lines(
    writer: _Writer, curve: TranscendentalCurve, sequence: AsymptoteSequence
) -> list[Text]:
    """Give the formula of a sequence, and follow its first member."""
    poles, letter = sequence._poles, display.power(sequence._letter)
    k = next(poles.indices.by_size())
    point = writer.formula(poles.point.subs({INDEX: SR.symbol(sequence._letter)}))
    start = words("At ", display.equation(writer.letter, point), ", one expansion with ", letter)
    rows = [words(start, " as a letter gives ", sequence._text, ".")]
    member = display.equation(letter, display.total(display.rational(ZZ(k))))
    with suppress(Undecided, Split):
        arc = prepared(curve.pieces[poles.piece], curve.is_real)
        for place in examine_point(arc, poles.piece, both_sides(poles.point_at(k))).places[:1]:
            assert isinstance(place, AnalyticPlace)
            is_pole = writer.is_graph and place.real_signs
            own = _pole_lines(writer, place) if is_pole else writer.expansions(place.approach)
            rows += [indented(words("For ", member, ": ", row)) for row in own]
    return rows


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
                "A part of it may be unbounded at ",
                display.equation(writer.letter, listed),
                ", ..." if len(points) > 12 else "",
                ".",
            )
        )
    for branch in selection.branches(selection.real, single=True)[:24]:
        rows += _branch_lines(writer, branch)
    for sequence in selection.sequences:
        rows += _sequence_lines(writer, curve, sequence)
    for value, side in {(identity_of(v), s): (v, s) for v, s in findings.without}.values():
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

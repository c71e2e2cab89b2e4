"""The derivation of the asymptotes of an algebraic curve, line by line."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import cast

from sage.libs.pari import pari
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...coefficients import display
from ...coefficients.algebraic.surds import as_formula
from ...coefficients.display import Text
from ...coefficients.equations import Exponents
from ...coefficients.gens import MAIN, Gen
from ...coefficients.interface import Embedding
from ...curves.curve import Curve
from ...curves.plane import PlaneCurve, ProjectedCurve
from ...curves.rational import Quotient, RationalCurve
from ...curves.shadow import ShadowCurve
from ...curves.space import SpaceCurve
from ...places.jets import Jet
from ...places.scaling import tidy_scale
from ...places.series import as_polynomial
from ..infinity_branch import InfinityBranch
from ..selection import Selection
from .end_derivation import OWN_ASYMPTOTE, end_lines, is_own_asymptote, words
from .report import indented

_MOST_TERMS = 12
_MOST_BRANCHES = 12


def _polynomial(terms: Mapping[Exponents, Gen], names: Sequence[str], numbers: Embedding) -> Text:
    """Write a polynomial; of a long one, the start."""
    ordered = sorted(terms.items(), key=lambda term: (sum(term[0]), term[0]), reverse=True)
    text = display.polynomial(
        (
            numbers.written(c, names),
            [display.power(v, k) for v, k in zip(names, e, strict=True) if k],
        )
        for e, c in ordered[:_MOST_TERMS]
    )
    return text if len(ordered) <= _MOST_TERMS else _goes_on(text)


def _goes_on(text: Text) -> Text:
    return Text(text.plain + " + ...", text.tex + r" + \cdots")


def _vanishes(text: Text) -> Text:
    return display.equation(text, display.total([]))


def _product(factors: Sequence[tuple[Text, int]]) -> Text:
    def raised(text: Text, n: int) -> Text:
        plain, tex = (
            display.bracketed(text) if " " in text.plain and (n > 1 or len(factors) > 1) else text
        )
        return Text(f"{plain}^{n}", f"{tex}^{{{n}}}") if n > 1 else Text(plain, tex)

    return display.join((raised(*pair) for pair in factors), "*", " ")


def _leading_form(plane: PlaneCurve, names: Sequence[str]) -> Text:
    terms = plane.space.terms(plane.polynomial)
    degree = max(map(sum, terms))
    top = as_polynomial({i: c for (i, j), c in terms.items() if i + j == degree})
    factors = []
    for factor, n in plane.base.field.factor(top):
        d = int(factor.poldegree(MAIN))
        form: dict[Exponents, Gen] = {(i, d - i): c for i, c in enumerate(factor.Vecrev()) if c}
        factors.append((_polynomial(form, names, plane.base), n))
    if n := degree - int(top.poldegree(MAIN)):
        factors.append((display.power(names[1]), n))
    return words("The terms of highest degree are a multiple of ", _product(factors), ".")


def in_main(polynomial: Gen, name: str, numbers: Embedding) -> Text:
    """Write a polynomial in one variable."""
    return _polynomial({(j,): c for j, c in enumerate(polynomial.Vecrev()) if c}, [name], numbers)


def quotient_text(top: Text, bottom: Text) -> Text:
    """Write a fraction."""
    if bottom.plain == "1":
        return top
    p, q = (display.bracketed(t) if re.search("[ */]", t.plain) else t for t in (top, bottom))
    return Text(f"{p.plain}/{q.plain}", rf"\frac{{{top.tex}}}{{{bottom.tex}}}")


def _of_parametrization(curve: RationalCurve) -> list[Text]:
    write = partial(in_main, name=curve.parameter, numbers=curve.base)

    def point(fractions: Sequence[Quotient]) -> Text:
        return display.tuple_of(quotient_text(write(p), write(q)) for p, q in fractions)

    outer, inner = curve.factored
    rows = [words("The curve is ", point(curve.fractions), ".")]
    if inner is not None:
        rows.append(
            words(
                "With ",
                display.power(curve.parameter),
                " for ",
                quotient_text(*map(write, inner)),
                ", it is ",
                point(outer),
                ", which runs through it once.",
            )
        )
    factors = {f / f.pollead(): None for _, q in outer for f, _ in curve.base.field.factor(q)}
    poles = [_vanishes(write(f)) for f in factors]
    if any(p.poldegree(MAIN) > q.poldegree(MAIN) for p, q in outer):
        poles.append(words(display.power(curve.parameter), " is infinite"))
    return [
        *rows,
        words(
            "A coordinate has a pole where ",
            display.join(poles, " or ", r" \text{ or } "),
            "; each pole is a branch.",
        ),
    ]


def _of_equations(curve: ProjectedCurve) -> list[Text]:
    equations = (
        _vanishes(_polynomial(curve.space.terms(f), curve.names, curve.base))
        for f in curve.equations
    )
    rows = [
        words("The curve ", display.join(equations, ", ", r",\; "), f" has degree {curve.degree}.")
    ]
    names, plane = list(curve.names), curve.plane
    if isinstance(curve, SpaceCurve):
        names = curve.plane_names()
        write = partial(_polynomial, names=names, numbers=curve.base)
        forms = [
            _polynomial(
                {
                    tuple(int(i == j) for i in range(len(row))): pari(c)
                    for j, c in enumerate(row)
                    if c
                },
                curve.names,
                curve.base,
            )
            for row in curve.linear_map
        ]
        image = display.tuple_of(map(display.power, names))
        if [form.plain for form in forms[:2]] != names:
            image = display.equation(image, display.tuple_of(forms[:2]))
        rows.append(words("The projection to ", image, " is one-to-one on it, and gives"))
        rows.append(indented(words(_vanishes(write(plane.space.terms(plane.polynomial))), ",")))
        below = plane.space.terms(curve.projection.denominator)
        scale = below[max(below)] ** -1
        for form, numerator in zip(forms[2:], curve.projection.numerators, strict=True):
            top, bottom = (
                {e: c * scale for e, c in terms.items()}
                for terms in (plane.space.terms(numerator), below)
            )
            rows.append(
                indented(
                    words(
                        "whose branches are lifted by ",
                        display.equation(form, quotient_text(write(top), write(bottom))),
                        ".",
                    )
                )
            )
    return [
        *rows,
        _leading_form(plane, names),
        words("Its linear factors give the points at infinity."),
    ]


def curve_lines(curve: Curve) -> list[Text]:
    """Say what the curve is, and where its points at infinity come from."""
    if isinstance(curve, ShadowCurve):
        extra = [f"u{i + 1}" for i in range(len(curve.above.names) - len(curve.names))]
        above = cast(ProjectedCurve, curve.above)
        names = [*curve.names, *extra]
        letters = display.join(map(display.power, extra), ", ", r",\; ")
        rows = [words("With ", letters, " for the roots and absolute values, the equations are")]
        rows += [
            indented(_vanishes(_polynomial(above.space.terms(f), names, above.base)))
            for f in above.equations
        ]
        signs = [
            words(display.power(names[k]), Text(" >= 0", r" \ge 0")) for k in curve.nonnegative
        ]
        which = words(" with ", display.join(signs, ", ", r",\; ")) if signs else ""
        return [*rows, words("Only the halves of real branches count", which, ".")]
    return (
        _of_parametrization(curve)
        if isinstance(curve, RationalCurve)
        else _of_equations(cast(ProjectedCurve, curve))
    )


def _series(branch: InfinityBranch) -> tuple[Jet, bool]:
    """Return the terms up to the first that vanishes, if one comes soon."""
    k, place = branch._truncation.coordinate, branch._place
    for prec in (2**i for i in range(1, 7)):
        terms = place.terms_in(k, prec)
        if small := [j for part in terms for j in part if j > 0]:
            terms = tuple({j: c for j, c in part.items() if j <= min(small)} for part in terms)
            break
    jet = Jet.at_infinity(branch._embedding.field, terms)
    kept = Jet(jet.field, [{j: c for j, c in part.items() if j >= 0} for part in jet.coordinates])
    return jet.scaled(tidy_scale(kept if kept.step == 1 else jet, branch._embedding, k)), bool(
        small
    )


def _branch_lines(branch: InfinityBranch) -> list[Text]:
    names, k = branch._curve.names, branch._truncation.coordinate
    (jet, has_gap), taken = _series(branch), branch._survey.constants
    n = jet.degrees[k]
    t = names[k] if n == 1 else display.unused("tsuv", [*names, *taken])
    written = [
        display.in_variable({j: branch._embedding.written(c, names) for j, c in part.items()}, t)
        for part in jet.coordinates
    ]
    equations = (
        display.equation(display.power(name), _goes_on(text) if i != k and has_gap else text)
        for i, (name, text) in enumerate(zip(names, written, strict=True))
        if i != k or n > 1
    )
    rows = [display.join(equations, ", ", r",\quad ")]
    if not has_gap and is_own_asymptote(branch):
        return [*rows, words(OWN_ASYMPTOTE)]
    if not has_gap:
        return [
            *rows,
            words(
                "No term that tends to 0 follows among the first 64; the asymptote is ",
                branch.asymptote()._text,
                ".",
            ),
        ]
    order = QQ(min(j for part in jet.coordinates for j in part)) / n
    rows.append(
        words(
            "Dropping the negative powers of ",
            display.power(t),
            " leaves ",
            branch.asymptote()._text,
            ".",
        )
    )
    size = display.power(names[k], order)
    rows.append(words("The gap closes like ", size, "."))
    return rows + end_lines(branch)


def branch_lines(selection: Selection) -> list[Text]:
    """Follow each real branch, and one of each set of complex conjugates."""
    survey, rows = selection.survey, list[Text]()
    branches = selection.branches(selection.real and survey.chosen is None)
    if survey.chosen is not None:
        branches = [b for b in branches if b.asymptote() in selection.members]
    for i, branch in enumerate(branches[:_MOST_BRANCHES]):
        point = branch.point_at_infinity()
        numbers = [
            display.total(
                display.symbolic(as_formula(c) if c.parent() is not SR else c, branch._curve.names)
                if c
                else []
            )
            for c in point
        ]
        kind = "" if survey.constants else " (real)" if branch.is_real() else " (complex)"
        rows.append(
            words(
                f"Branch {i + 1}{kind}, at the point at infinity ",
                display.bracketed(display.join(numbers, " : ", " : ")),
                ":",
            )
        )
        rows += map(indented, _branch_lines(branch))
    left = len(branches) - _MOST_BRANCHES
    if left > 0:
        rows.append(words(f"The other {left} branches go the same way; see branches()."))
    if selection.real and not selection.lines and not survey.curve.is_real:
        hidden = sum(t.place.residue.degree for t in survey.truncations) - len(branches)
        which = f"other {hidden}" if branches else str(hidden)
        noun = "branch" if hidden == 1 else "branches"
        if hidden > 0:
            rows.append(words(f"No real points run along the {which} {noun}."))
    return rows

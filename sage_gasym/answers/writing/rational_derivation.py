"""The derivation of the asymptotes of a rational function: division with remainder, and limits."""

from __future__ import annotations

from functools import partial

from ...coefficients import display
from ...coefficients.display import Text
from ...coefficients.gens import MAIN
from ...curves.rational import RationalCurve
from ..infinity_branch import InfinityBranch
from ..selection import Selection
from .algebraic_derivation import in_main, quotient_text
from .end_derivation import end_lines, words
from .report import indented

_MOST_POLES = 12


def _division(curve: RationalCurve) -> list[Text]:
    write = partial(in_main, name=curve.parameter, numbers=curve.base)
    x, y = map(display.power, curve.names)
    top, bottom = curve.fractions[1]
    whole, rest = (part.Pol(MAIN) for part in top.divrem(bottom, MAIN))
    function = display.equation(y, quotient_text(write(top), write(bottom)))
    rows = [words("In lowest terms, the function is ", function, ".")]
    if not rest:
        own = "This is a polynomial, so the curve is its own asymptote; a book would list none."
        return [*rows, words(own)]
    fraction = quotient_text(write(rest), write(bottom))
    if whole:
        total = display.equation(y, display.join([write(whole), fraction], " + ", " + "))
        rows.append(words("Division with remainder gives ", total, "."))
    left = display.equation(y, write(whole))
    return [*rows, words("The fraction tends to 0 for large ", x, ", which leaves ", left, ".")]


def _pole_lines(branch: InfinityBranch) -> list[Text]:
    is_complex = not branch._survey.constants and not branch.is_real()
    start = words("The denominator vanishes at ", branch.asymptote()._text)
    ending = ", which is not real." if is_complex else ", and the numerator does not."
    return [words(start, ending), *map(indented, end_lines(branch))]


def division_lines(curve: RationalCurve, selection: Selection) -> list[Text]:
    """Divide, and give the limits at the two ends and at each pole."""
    survey = selection.survey
    branches = selection.branches(selection.real and survey.chosen is None)
    if survey.chosen is not None:
        branches = [b for b in branches if b.asymptote() in selection.members]
    rows, poles = _division(curve), []
    for branch in branches:
        if branch.pole_orders()[0]:
            rows += map(indented, end_lines(branch))
        else:
            poles.append(branch)
    rows += [row for pole in poles[:_MOST_POLES] for row in _pole_lines(pole)]
    if (left := len(poles) - _MOST_POLES) > 0:
        rows.append(words(f"The other {left} poles go the same way; see branches()."))
    return rows

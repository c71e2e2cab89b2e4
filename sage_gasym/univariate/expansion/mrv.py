r"""
Gruntz's algorithm (1996): expanding in the most rapidly varying (mrv) part first.

A series in `1/x` never gets to a term in `e^{-x}`, so `e^{1/x - e^{-x}} - e^{1/x}` cancels for ever. Here the
fastest exponentials are written as powers of one of them, `\omega`, and the formula is expanded in that.
The coefficients are slower functions of `x`, kept whole, so they cancel exactly. Those that are left are
expanded in the usual way.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import partial

from sage.functions.gamma import log_gamma
from sage.symbolic.ring import SR

from ...base.aliases import Expr
from ...base.refusals import Undecided
from ...coefficients.symbolic.letters import LetterRegion, is_letter, varies
from ...coefficients.symbolic.shortening import simplified
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import replaced
from ...expressions.catalogue import FUNCTIONS
from ...expressions.trees import (
    Same,
    as_rational,
    kind,
    length,
    parts_of,
    rebuild,
    rewrite,
    subexpressions,
    symbols_in,
)
from . import monomials, oscillation
from .elementary import elementary, guards_of
from .expander import Expander
from .monomials import Monomial, Term, compare
from .special import expand_call
from .transseries import REAL, TooFewTerms, Transseries

_DEEPEST = 5
_GROWING = Transseries([(monomials.x_power(1), SR(1))], None, REAL)


class _Large(LetterRegion):
    """All sufficiently large values of ``x``. A question is answered by an expansion."""

    rank = 2

    def __init__(self, depth: int) -> None:
        self._depth, self.x = depth, self.letter(f"large{depth}_x")
        self._expanders: dict[int, Expander] = {}

    def expander(self, order: int) -> Expander:
        """Return an expander of functions of ``PARAMETER``, as it tends to infinity."""
        if order not in self._expanders:
            rescue = partial(expand_by_mrv, depth=self._depth + 1)
            self._expanders[order] = Expander(_GROWING, order, True, expand_call, rescue)
        return self._expanders[order]

    def leading(self, function: Expr) -> Term | None:
        """Return the first term of a function of ``PARAMETER``."""
        for order in 3, 6:
            with suppress(TooFewTerms):
                return self.expander(order)(function).leading()
        raise Undecided("too many terms cancel")

    def sign(self, factor: Expr) -> int:
        term = self.leading(_without_log_exp(replaced(factor, {self.x: PARAMETER})))
        if (sign := oscillation.real_sign(term[1]) if term else 0) is None:
            raise Undecided("a coefficient oscillates")
        return sign


def _without_log_exp(expr: Expr) -> Expr:
    """Cancel each logarithm of an exponential; all parts are real."""

    def rule(part: Expr) -> Expr:
        inner = parts_of(part)[0] if kind(part) == "log" else part
        return parts_of(inner)[0] if inner is not part and kind(inner) == "exp" else part

    return rewrite(elementary(expr), rule)


def _exponent(part: Expr, large: _Large) -> Expr | None:
    """Return the logarithm of a part that is an exponential, openly or not."""
    name, operands = kind(part), parts_of(part)
    if name == "pow" and as_rational(operands[1]) is None:
        return operands[1] * operands[0].log()
    if name == "gamma" and (term := large.leading(operands[0])) and compare(term[0]) > 0:
        return log_gamma(operands[0]) if oscillation.real_sign(term[1]) == 1 else None
    return operands[0] if name == "exp" else None


def _fastest(function: Expr, large: _Large) -> dict[Same, tuple[Expr, Term]]:
    """Return the exponentials that vary most rapidly, with their exponents and the first terms of those."""
    found: dict[Same, tuple[Expr, Term]] = {}
    for part in filter(varies, subexpressions(function)):
        if Same(part) not in found and (exponent := _exponent(part, large)) is not None:
            if (term := large.leading(exponent)) is not None:
                found[Same(part)] = exponent, term
    top = monomials.largest(term[0] for _, term in found.values())
    if top is None or compare(top, Monomial((Fraction(0), Fraction(1)))) <= 0:
        return {}
    for part in subexpressions(function):
        entry = FUNCTIONS.get(kind(part))
        if entry and entry.far and not entry.is_tame and Same(part) not in found and varies(part):
            # The hidden exponential must be slower. That of erf has the square of its argument.
            term = large.leading(parts_of(part)[-1])
            if term and compare(monomials.power(term[0], 2), top) >= 0:
                raise Undecided(f"the growth of {kind(part)} could not be ranked")
    return {part: pair for part, pair in found.items() if not compare(pair[1][0], top)}


def _at_infinity(function: Expr, order: int, large: _Large) -> Transseries:
    fastest = _fastest(function, large)
    if not fastest:  # Nothing is faster than x, so put exp(x) for it.
        moved = _at_infinity(
            _without_log_exp(replaced(function, {PARAMETER: PARAMETER.exp()})), order, large
        )
        terms = [(monomials.at_logarithm(m), c) for m, c in moved.terms]
        return Transseries(terms, moved.error and monomials.at_logarithm(moved.error), REAL)
    # The shortest exponent holds none of the others.
    v, (_, rate) = min(fastest.values(), key=lambda pair: length(pair[0]))
    sign = oscillation.real_sign(rate)
    if not sign or any(oscillation.oscillates(c) for _, (_, c) in fastest.values()):
        raise Undecided("an exponent oscillates without bound")
    v, rate = sign * v, sign * rate
    inner = Expander(Transseries.constant(large.x), order // 2, True, expand_call)
    inner.logarithm = replaced(v, {PARAMETER: large.x})

    def in_powers(part: Expr) -> Expr:
        if Same(part) in fastest:
            exponent, (_, c) = fastest[Same(part)]
            ratio = simplified(c / rate)
            power = inner.bind(Transseries([(monomials.real_power(ratio), SR(1))], None, REAL))
            return power * (in_powers(exponent) - ratio * inner.logarithm).exp()
        if part.is_symbol() and varies(part):
            return large.x
        return rebuild(part, [*map(in_powers, parts_of(part))]) if varies(part) else part

    series = inner(in_powers(function))
    if series.leading() is None:
        return series
    if inner.phases:
        raise Undecided("the fastest part oscillates")
    outer = large.expander(order)
    exponents = [monomials.exponent_of(m) for m, _ in series.terms]
    result = Transseries([], None, REAL)
    for (_, c), exponent in zip(series.terms[:2], exponents, strict=False):
        slow = outer(_without_log_exp(replaced(c, {large.x: PARAMETER})))
        result += (
            slow if exponent.is_trivial_zero() else outer.times(slow, outer((exponent * v).exp()))
        )
    if series.error is not None:
        exponents.append(monomials.exponent_of(series.error))
    kept = min(len(series.terms), 2)
    if len(exponents) > kept:
        # The coefficients are slower than any power, so one in between bounds the rest.
        between = (exponents[kept - 1] + 3 * exponents[kept]) / 4
        result += Transseries([], outer((between * v).exp()).bound, REAL)
    if outer.phases or not outer.is_uniform or not inner.is_uniform:
        raise Undecided("a coefficient oscillates")
    return result


def expand_by_mrv(expander: Expander, function: Expr, depth: int = 0) -> Transseries | None:
    """Expand a real function of which the usual expansion leaves no term, if this method applies."""
    parameter = expander(PARAMETER)
    is_ours = all(is_letter(v) or Same(v) == Same(PARAMETER) for v in symbols_in(function))
    if depth > _DEEPEST or not is_ours or expander.logarithm is not None or expander.is_puiseux:
        return None
    try:
        if parameter.axis != REAL or not (expander.is_real or _is_real(expander, function)):
            return None
        point = sum(c * PARAMETER ** monomials.exponent_of(m) for m, c in parameter.terms)
        return _at_infinity(replaced(function, {PARAMETER: point}), expander.order, _Large(depth))
    except Undecided:
        return None


def _is_real(expander: Expander, function: Expr) -> bool:
    guards = (expander(guard.function).leading() for guard in guards_of(function))
    return all(term and oscillation.real_sign(term[1]) == 1 for term in guards)

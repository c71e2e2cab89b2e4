r"""
Coefficients that oscillate.

The sine of something that tends to infinity is kept as `\sin\theta`, with one real variable `\theta`,
a phase, for each order of growth. Phases of different orders are independent, so every value that
such a coefficient can take is approached again and again.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, islice, product

from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Ball, Expr
from ...base.refusals import NO_VALUE, Undecided
from ...base.steps import spend
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import Evaluator, evaluator, is_finite
from ...coefficients.symbolic.identities import cancels, sympy_cancels
from ...coefficients.symbolic.letters import NeedsValue, is_letter, region_of, varies, witness
from ...expressions.caches import remembered
from ...expressions.trees import (
    Same,
    factors_in,
    integer_exponent,
    kind,
    length,
    name_of,
    parts_of,
    rewrite,
    subexpressions,
    summands,
    symbols_in,
)

_BITS = 128
_PHASE = "gasym_phase"


def phase(index: int) -> Expr:
    """Return a phase."""
    return SR.symbol(f"{_PHASE}{index}")


oscillates = varies
"""Whether a coefficient holds a phase."""


def phases_in(c: Expr) -> list[Expr]:
    """Return the phases in a coefficient."""
    return [v for v in symbols_in(c) if not is_letter(v)]


@lru_cache(maxsize=1024)
def _near(turn: int) -> Ball:
    field = ComplexBallField(_BITS)
    return field(field.base()(QQ((turn, 83))).add_error(QQ(2) ** -120))


def _at(c: Expr, k: int) -> Ball:
    """Enclose the coefficient on a small open set of phases, and at one value of its letters."""
    field = ComplexBallField(_BITS)

    def value(v: Expr) -> Ball:
        if is_letter(v):
            return field(witness(v))
        return _near(k * (2 * int(name_of(v).removeprefix(_PHASE)) + 7))

    return evaluator(c, _BITS)({name_of(v): value(v) for v in symbols_in(c)})


def _split(c: Expr) -> tuple[Expr, Expr]:
    """Take the factors that hold letters and no phase out of a coefficient."""
    if not any(map(is_letter, symbols_in(c))):
        return SR(1), c
    factors = [f**e for f, e in constants.factors_of(c)]
    return SR(1).mul(*(f for f in factors if not oscillates(f))), SR(1).mul(
        *filter(oscillates, factors)
    )


def where_positive(coefficients: Sequence[Expr]) -> list[int]:
    """Return the numbers of some phases at which all the coefficients are positive."""
    pairs = [_split(c) for c in coefficients]
    waves = [constants.real_sign(scale) * c for scale, c in pairs]
    if any(is_letter(v) for c in waves for v in symbols_in(c)):
        raise NeedsValue(sum(waves))
    good = (k for k in range(1, 240) if all(_is_positive(_at(c, k)) for c in waves))
    return list(islice(good, 4))


def _is_positive(ball: Ball) -> bool:
    return bool(ball.imag().is_zero() and ball.real() > 0)


def samples(c: Expr, phases: Sequence[int] = (3, 11, 26, 41, 59)) -> Iterator[Ball]:
    """Enclose the coefficient at a few phases."""
    return filter(is_finite, (_at(c, k) for k in phases))


def _pieces(n: int) -> list[Ball]:
    """Cover the interval from -1 to 1."""
    field = ComplexBallField(_BITS)
    return [field(field.base()(QQ((2 * k + 1 - n, n))).add_error(QQ((1, n)))) for k in range(n)]


@cache
def _boxes(n: int, circles: tuple[tuple[int, int], ...]) -> list[tuple[Ball, ...]]:
    """Cover the values of ``n`` waves, of which some pairs are a sine and its cosine."""
    return [
        box
        for box in product(_pieces({1: 32, 2: 12, 3: 4}.get(n, 1)), repeat=n)
        if all((box[i] ** 2 + box[j] ** 2 - 1).contains_zero() for i, j in circles)
    ]


def values(c: Expr) -> Iterator[Ball]:
    """Yield balls that together hold every value of the coefficient."""
    value, names, boxes, known = _cover(c)
    for i, box in enumerate(boxes):
        if i == len(known):
            known.append(value(dict(zip(names, box, strict=True))))
        yield known[i]


def _has_phase(c: Expr) -> bool:
    """Unlike :func:`phases_in`, pass over the symbols that stand for waves."""
    return any(name_of(v).startswith(_PHASE) for v in symbols_in(c))


@remembered
def _cover(c: Expr) -> tuple[Evaluator, list[str], list[tuple[Ball, ...]], list[Ball]]:
    """Return the coefficient as a function of its waves, their names and boxes, and the values so far."""
    waves: dict[Same, Expr] = {}

    def rule(part: Expr) -> Expr:
        spend(1)
        if kind(part) not in ("sin", "cos", "frac") or not _has_phase(part):
            return part
        wave: Expr = waves.setdefault(Same(part), SR.symbol(f"gasym_wave{len(waves)}"))
        return (wave + 1) / 2 if kind(part) == "frac" else wave

    bounded = rewrite(c, rule)
    if any(map(is_letter, symbols_in(bounded))):
        raise NeedsValue(c)
    if _has_phase(bounded):  # Sage made a cosh of a cosine
        raise Undecided("an oscillating term could not be bounded")
    names = [name_of(wave) for wave in waves.values()]
    angles = [Same(w.expr if kind(w.expr) == "frac" else parts_of(w.expr)[0]) for w in waves]
    circles = tuple((i, j) for j in range(len(angles)) for i in range(j) if angles[i] == angles[j])
    return evaluator(bounded, _BITS), names, _boxes(len(names), circles), []


def _amplitudes(c: Expr) -> list[Expr]:
    """Return the coefficients of the products of waves."""
    sums: dict[Same, Expr] = {}
    for term in summands(c.expand()):
        wave = SR(1).mul(*filter(oscillates, factors_in(term)))
        sums[Same(wave)] = sums.get(Same(wave), SR(0)) + term / wave
    if len(sums) == 1 and not all(ball.contains_zero() for ball in samples(c)):
        return list(sums.values())
    if sum(oscillates(wave.expr) for wave in sums) > 2 or not any(
        not b.contains_zero() for b in samples(c)
    ):
        raise NeedsValue(c)
    return sorted(sums.values(), key=length)


def is_zero(c: Expr) -> bool:
    """Decide whether a coefficient vanishes at all phases."""
    if not oscillates(c):
        return constants.is_zero(c)
    if any(map(is_letter, symbols_in(c))):
        if cancels(c):
            return True
        factors = [f for f, e in constants.factors_of(c) if e > 0]
        if any(constants.is_zero(f) for f in factors if not oscillates(f)):
            return True
        # With letters in the amplitudes, it vanishes only where all of those do.
        return any(all(map(constants.is_zero, _amplitudes(f))) for f in factors if oscillates(f))
    if not all(ball.contains_zero() for ball in samples(c)):
        return False
    if cancels(c) or sympy_cancels(c):
        return True
    raise Undecided("an oscillating term seems to cancel, but no proof was found")


def is_always_zero(c: Expr) -> bool:
    """Decide the same for all values of the letters at once, where a term may be kept for nothing."""
    return cancels(c) if region_of(c) else is_zero(c)


def never_vanishes(c: Expr) -> bool:
    """Return whether a coefficient, not zero, is proved to stay away from zero and infinity."""
    if not oscillates(c):
        return True
    return all(is_finite(b) and not b.contains_zero() for b in values(_split(c)[1]))


def real_sign(c: Expr) -> int | None:
    """Return the sign of the real part, or ``None`` if it is not proved to stay the same."""
    if not oscillates(c):
        return constants.real_sign(c)
    scale, waves = _split(c)
    sign = next((s for s in (1, -1) if all(s * b.real() > 0 for b in values(waves))), None)
    return sign and sign * constants.real_sign(scale)


def is_analytic(c: Expr) -> bool:
    """Return whether a coefficient is an analytic function of the phases, but for poles."""
    parts = filter(oscillates, subexpressions(c))
    # Sage writes some exponentials by cosh and sinh.
    entire = "leaf", "add", "mul", "sin", "cos", "exp", "cosh", "sinh"
    return all(kind(p) in entire or integer_exponent(p) for p in parts)


def differ(balls: Iterable[Ball]) -> bool:
    """Return whether two of the values are proved to differ."""
    return any(not a.overlaps(b) for a, b in combinations(balls, 2))


def constant_value(c: Expr) -> Expr | None:
    """Return the value of a coefficient, or ``None`` if it is proved to vary with the phases."""
    if not oscillates(c):
        return c
    if differ(samples(c)):
        return None
    for guess in SR(0), SR(1):
        try:
            value = c.subs(dict.fromkeys(phases_in(c), guess))
        except NO_VALUE:
            continue
        if is_zero(c - value):
            return value
    raise Undecided("it is not known whether an oscillating term settles")

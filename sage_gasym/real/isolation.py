"""
The real roots of a squarefree polynomial over the integers, each in a ball of its own.

Descartes' rule of signs proves that all are found, which PARI's ``polrootsreal`` does not; Sage's
``real_roots`` aborts on some polynomials. The roots are parted by continued fractions (Akritas and
Strzeboński, 2005). Each interval is then narrowed by Abbott's quadratic refinement: a secant guesses one of
many parts, and two signs confirm it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from ..base.aliases import Ball, Polynomial, Rational
from ..coefficients.algebraic.roots import precisions

_WIDE = QQ(16)


class _Enclosure:
    """A closed interval that holds one root. Unless it is a single point, that root lies inside."""

    def __init__(self, polynomial: Polynomial, low: Rational, high: Rational) -> None:
        self._polynomial, self._parts = polynomial, 4
        self._hold(low, high)
        # An interval that spans many powers of two is halved in their exponents.
        while self.low != self.high and not 1 / _WIDE < (ratio := self.high / self.low) < _WIDE:
            exponent = (ratio.numerator().nbits() - ratio.denominator().nbits()) // 2
            self._keep_half(self.low * QQ(2) ** exponent)

    def _hold(self, low: Rational, high: Rational, *values: Rational) -> None:
        self._values = values or (self._polynomial(low), self._polynomial(high))
        self.low = low if self._values[1] else high
        self.high = high if self._values[0] else low

    def _keep_half(self, middle: Rational) -> None:
        (before, after), value = self._values, self._polynomial(middle)
        if value.sign() == before.sign():
            self._hold(middle, self.high, value, after)
        else:
            self._hold(self.low, middle, before, value)

    def _narrow(self) -> None:
        (before, after), step = self._values, (self.high - self.low) / self._parts
        k = min((self._parts * before / (before - after)).floor(), self._parts - 1)
        low = self.low + k * step
        first, second = self._polynomial(low), self._polynomial(low + step)
        if first.sign() != second.sign():
            self._hold(low, low + step, first, second)
            self._parts **= 2
            return
        self._keep_half((self.low + self.high) / 2)
        self._parts = max(4, 1 << (self._parts.bit_length() // 2))

    def ball(self, bits: int) -> Ball:
        """Enclose the root with this many correct bits."""
        while (gap := (self.high - self.low) * 2**bits) > (
            size := min(abs(self.low), abs(self.high))
        ):
            # No more parts are made than it takes to be done.
            self._parts = min(self._parts, 4 << (gap / size).ceil().nbits())
            self._narrow()
        field = RealBallField(bits + 32)
        return field(self.low).union(field(self.high))


def _variations(f: Polynomial) -> int:
    signs = [c > 0 for c in f.list() if c]
    return sum(a != b for a, b in pairwise(signs))


def _bound(coefficients: Sequence[Rational]) -> int:
    """Return the exponent of a power of two above all positive roots of a polynomial whose signs vary."""
    *others, lead = coefficients
    n, size, sign = len(others), lead.nbits() - 1, lead.sign()
    return 1 + max(
        -((size - c.nbits()) // (n - i)) for i, c in enumerate(others) if c.sign() == -sign
    )


def _positive_intervals(polynomial: Polynomial) -> Iterator[tuple[Rational, Rational]]:
    """Yield each positive root twice if it is met exactly, and else the ends of an open interval that has it alone."""
    shift = polynomial.parent().gen() + 1
    # The positive roots t of each polynomial give the roots (a*t + b)/(c*t + d).
    waiting = [(polynomial, _variations(polynomial), 1, 0, 0, 1)]
    while waiting:
        f, count, a, b, c, d = waiting.pop()
        if count == 1:
            ends = (QQ(2) ** k for k in (_bound(f.list()), -_bound(f.list()[::-1])))
            low, high = sorted((a * t + b) / (c * t + d) for t in ends)
            yield low, high
        elif count > 1:
            if (k := -_bound(f.list()[::-1])) > 0:
                f = f.parent()([term << k * i for i, term in enumerate(f.list())])
                a, c = a << k, c << k
            above = f(shift)
            if is_met := not above[0]:
                yield (QQ((a + b, c + d)),) * 2
                above >>= 1
            waiting.append((above, own := _variations(above), a, a + b, c, c + d))
            if count > own + is_met:  # By Budan's theorem, no root lies below 1 otherwise.
                below = f.reverse()(shift) >> int(is_met)
                waiting.append((below, _variations(below), b, a + b, d, c + d))


def _intervals(polynomial: Polynomial) -> list[tuple[Rational, Rational]]:
    zero = [] if polynomial[0] else [(QQ.zero(), QQ.zero())]
    f = polynomial >> len(zero)
    negative = ((-high, -low) for low, high in _positive_intervals(f(-f.parent().gen())))
    return sorted([*negative, *zero, *_positive_intervals(f)])


class RealRoots:
    """The real roots of a squarefree polynomial over the integers, from left to right."""

    def __init__(self, polynomial: Polynomial) -> None:
        rational = polynomial.change_ring(QQ)
        self._brackets = [_Enclosure(rational, *ends) for ends in _intervals(polynomial)]
        self._balls: dict[int, list[Ball]] = {}

    def __len__(self) -> int:
        return len(self._brackets)

    def balls(self, bits: int) -> list[Ball]:
        """Return disjoint balls with at least this many correct bits."""
        if bits not in self._balls:
            tries = ([bracket.ball(n) for bracket in self._brackets] for n in precisions(bits))
            self._balls[bits] = next(b for b in tries if all(p < q for p, q in pairwise(b)))
        return self._balls[bits]

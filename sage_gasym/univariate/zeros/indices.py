"""
The index of a sequence of poles, as a letter.

An expansion at the ``k``-th pole holds for a run of indices on which its coefficients keep their signs
and its waves their values. Where they do not, the run is cut, or parted into residue classes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import inf, lcm
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...base.aliases import Expr, Rational
from ...base.refusals import Undecided
from ...coefficients.symbolic import constants
from ...coefficients.symbolic.enclosures import enclose
from ...coefficients.symbolic.letters import LetterRegion, NeedsValue
from ...curves.transcendental import PARAMETER
from ...expressions.calculus import replaced
from ...expressions.trees import PI, Same, integer_exponent, parts_of, split_rational, symbols_in
from ..expansion.transseries import REAL
from ..expansion.values import axis_of
from .candidates import DEFAULT_RADIUS, Singularities
from .solving import Solutions, Where

INDEX = SR.symbol("gasym_index")
_MOST_CLASSES = 120
_SERIALS: dict[Run, int] = {}


class Run(NamedTuple):
    """The integers ``modulus*j + residue`` for ``low <= j <= high``; a bound may be infinite."""

    modulus: int
    residue: int
    low: float = -inf
    high: float = inf

    def __contains__(self, k: Any) -> bool:
        j, remainder = divmod(k - self.residue, self.modulus)
        return not remainder and self.low <= j <= self.high

    def members(self) -> list[int]:
        """Return the members of a finite run."""
        return [self.modulus * j + self.residue for j in range(int(self.low), int(self.high) + 1)]

    def around(self, holes: Iterable[int]) -> list[Run]:
        """Part it into these values of ``j``, each alone, and the stretches between them."""
        starts = sorted({self.low, *(n for hole in holes for n in (hole, hole + 1))})
        ends = [*(n - 1 for n in starts[1:]), self.high]
        return [self._replace(low=a, high=b) for a, b in zip(starts, ends, strict=True) if a <= b]

    def parted(self, n: int) -> list[Run]:
        """Part it by the residue of ``j``."""
        if self.modulus * n > _MOST_CLASSES:
            raise Undecided("the poles repeat too slowly")
        bounds = [
            (
                self.low if self.low == -inf else -((r - self.low) // n),
                self.high if self.high == inf else (self.high - r) // n,
            )
            for r in range(n)
        ]
        return [
            Run(self.modulus * n, self.residue + self.modulus * r, *b) for r, b in enumerate(bounds)
        ]


class Cut(Exception):
    """A question has different answers on these parts of a run."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = [run for run in runs if run.low <= run.high]


def _breaks(function: Expr, is_real: bool, with_edges: bool) -> list[Expr]:
    """Return the real zeros of a function, and if asked, the points where it may jump."""
    where = Where.DOMAIN if is_real else Where.REAL
    solutions = Solutions(where).add(function)
    if solutions.progressions or (solutions.unsolved and not is_real):
        raise Undecided("the poles could not be told apart")
    search = Singularities(QQ(DEFAULT_RADIUS)).add(solutions)
    if with_edges:
        search.add_poles([function], where, edges=True)
    if search.is_limited or search.problems or search.progressions:
        raise Undecided("the poles could not be told apart")
    return search.points


class RunRegion(LetterRegion):
    """The values of ``j`` on a run, but for the :attr:`holes`."""

    rank = 1

    def __init__(self, run: Run) -> None:
        self._run = run
        self.holes: set[int] = set()
        """The indices at which a factor vanishes after all. Cutting the run there would triple the work."""
        self._breaks: dict[tuple[Same, bool], list[Expr]] = {}
        self.j = self.letter(f"index{_SERIALS.setdefault(run, len(_SERIALS))}_k")

    def witness(self, letter: Expr) -> Rational:
        return QQ(int(min(max(7, self._run.low), self._run.high)))

    def _check(self, factor: Expr, with_edges: bool) -> None:
        """Leave out each integer where the factor may vanish; if asked, cut wherever its sign may change."""
        run, function = self._run, replaced(factor, {self.j: PARAMETER})
        if (key := (Same(function), with_edges)) not in self._breaks:
            self._breaks[key] = _breaks(function, axis_of(factor) == REAL, with_edges)
        for point in self._breaks[key]:
            # The zero moves with the constants, and must stay off the integers.
            if symbols_in(point):
                if with_edges or constants.is_zero((PI * point).expand().sin()):
                    raise NeedsValue(point)
                continue
            ball = enclose(point, 256).real()
            n = int(ball.mid().round())
            if ball.contains_exact(QQ(n)):
                if run.low <= n <= run.high:
                    if with_edges or n == self.witness(self.j):
                        raise Cut(run.around([n]))
                    self.holes.add(n)
            elif with_edges and run.low <= (n := int(ball.mid().floor())) < run.high:
                raise Cut([run._replace(high=n), run._replace(low=n + 1)])

    def sign(self, factor: Expr) -> int:
        self._check(factor, True)
        return constants.real_sign(replaced(factor, {self.j: self.witness(self.j)}))

    def is_zero(self, factor: Expr) -> bool:
        self._check(factor, False)
        return False

    def reduced(self, turns: Expr) -> Expr:
        rational, power = split_rational(turns)
        base = parts_of(power)[0] if (integer_exponent(power) or 0) > 0 else power
        if Same(base) != Same(self.j):
            return turns
        if not rational.is_integer():
            raise Cut(self._run.parted(int(rational.denominator())))
        return SR(0)


class Indices(NamedTuple):
    """The integers between two bounds, which may be infinite, but for a few."""

    low: float
    high: float
    excluded: tuple[int, ...]

    def holds(self, k: int) -> bool:
        """Return whether an integer is one of them."""
        return self.low <= k <= self.high and k not in self.excluded

    def by_size(self) -> Iterator[int]:
        """Yield them all, from the nearest to 0 on."""
        start = int(min(max(0, self.low), self.high))
        for n in count():
            if start - n < self.low and start + n > self.high:
                return
            yield from filter(self.holds, dict.fromkeys((start + n, start - n)))


def gathered(runs: Sequence[Run]) -> Iterator[tuple[int, int, Indices]]:
    """Write a union of runs as few sets ``factor*k + offset``. One that ends below starts at 0 or 1."""
    period = lcm(*(run.modulus for run in runs))
    ends = [r.modulus * int(j) + r.residue for r in runs for j in (r.low, r.high) if abs(j) != inf]
    reach = max(map(abs, ends), default=0) + period
    if reach > 10**5:
        raise Undecided("the exceptions among the poles lie too far out")
    left = set(range(period))

    def holds(k: int) -> bool:
        return any(k in run for run in runs)

    for d, r in ((n, i) for n in range(1, period + 1) if period % n == 0 for i in range(n)):
        residues = set(range(r, period, d))
        below, above = (
            {holds(sign * period * (reach + 1) + i) for i in residues} for sign in (-1, 1)
        )
        if not residues <= left or len(below) > 1 or len(above) > 1:
            continue
        left -= residues
        window = range(-reach // d - 1, reach // d + 2)
        if members := [k for k in window if holds(d * k + r)]:
            low, high = -inf if True in below else members[0], inf if True in above else members[-1]
            gaps = [k for k in window if low <= k <= high and not holds(d * k + r)]
            sign = -1 if low == -inf and high != inf else 1
            low, high = sorted((sign * low, sign * high))
            shift = 0 if low in (-inf, 0, 1) else int(low)
            excluded = tuple(sorted(sign * k - shift for k in gaps))
            yield sign * d, r + sign * d * shift, Indices(low - shift, high - shift, excluded)

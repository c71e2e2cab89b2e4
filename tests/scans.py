"""A check of the study of a function against a scan of it and of its first two derivatives in mpmath."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from random import Random

import formulas
from formulas import number, value
from mpmath import mp, mpf, sign
from sage.all import QQ, oo

from sage_gasym import Refusal, sketch
from sage_gasym.real.kinds import KINDS

NEAR = QQ(-431) / 100, QQ(467) / 100
FAR = QQ(2003) / 100, QQ(2611) / 100
STEP, NOISE = mpf(10) ** -20, mpf(10) ** -22


def seeded(seed):
    """Return the text of a function, and the function."""
    random = Random(seed)
    if seed % 10 == 0:
        return formulas.polynomial_formula(random)
    if seed % 10 == 1:
        return formulas.power_formula(random)
    while True:
        text, function = formulas.formula(random, random.choice([1, 1, 2]), 0.15)
        if not re.search("bessel_[YK]", text):  # These take mpmath a minute.
            return text, function


def seeded_tame(seed):
    """Return the same for a formula with one or two of exp, log, roots and their kin, and no wave."""
    random = Random(seed)
    return formulas.tame_formula(random, random.choice([1, 2]))


def derivative(function, x, order, step=STEP):
    """Return a difference quotient; ``None`` where there is no value, and 0 for mere rounding."""
    a, b, c = (value(function, x + k * step) for k in (-1, 0, 1))
    if a is None or b is None or c is None:
        return None
    result = [b, (c - a) / (2 * step), (a - 2 * b + c) / step**2][order]
    return result if abs(result) > NOISE * (abs(b) if order else NOISE) else 0


def real(end):
    return mpf(float(end)) if end in (oo, -oo) else number(end)


def asked(question, *arguments, **options):
    """Return the answer, or ``None`` for a refusal."""
    try:
        return question(*arguments, **options)
    except Refusal:
        return None


def change_of_sign(function, a, b, order):
    """Narrow a change of sign down, unless a gap of the domain is in the way."""
    first = sign(derivative(function, a, order))
    for _ in range(40):
        middle = (a + b) / 2
        if not (found := derivative(function, middle, order)):
            return None
        a, b = (middle, b) if sign(found) == first else (a, middle)
    return a, b


def is_special(function, a, b, order):
    """Tell a zero, an extremum or an inflection from a jump, a pole or a corner."""
    if abs(value(function, a) - value(function, b)) > 1e-9 or abs(value(function, a)) > 1e9:
        return False
    if order == 0:
        return True
    wide = 10**6 * (b - a)
    sides = [derivative(function, x, order) for x in (a - wide, b + wide)]
    slopes = [derivative(function, x, 1) for x in (a, b)]
    return all(sides) and (order == 1 or abs(slopes[0] - slopes[1]) < 1e-7)


class Scan:
    def __init__(self, S, function, span, counts):
        self.S, self.function, self.span, self.counts = S, function, span, counts
        self.grid = [span[0] + (span[1] - span[0]) * QQ(100 * k + 37) / 8009 for k in range(80)]
        self.values = [[derivative(function, number(x), k) for x in self.grid] for k in range(3)]

    def points(self, kind):
        found = asked(self.S.points, kind, between=self.span)
        whole = asked(self.S.points, kind)
        pairs = found and [tuple(map(number, p.coordinates())) for p in found]
        if whole is not None and found is not None:
            inside = [p for p in whole if self.span[0] <= p.coordinates()[0].n() <= self.span[1]]
            assert len(inside) == len(found), kind
        return pairs

    def check_sets(self):
        domain, image = asked(self.S.domain), asked(self.S.range)
        for x in self.grid[::6]:
            try:
                y = self.function(number(x))
            except (formulas.NoValue, ZeroDivisionError, ValueError):
                y = None
            except (OverflowError, mp.NoConvergence):
                continue
            assert domain is None or (x in domain) == (y is not None), f"domain at {x}"
            if image is not None and y is not None and 1e-30 < abs(y) < 1e30:
                near = [QQ(str(int(y * 10**60 * f))) / 10**60 for f in (1 - NOISE, 1 + NOISE)]
                is_flat = not derivative(self.function, number(x), 1)
                assert is_flat or any(v in image for v in near), f"range at {x}"
        self.counts.update({"domain": domain is not None, "range": image is not None})

    def is_rounding(self, found, x, order, step=STEP):
        """Where terms cancel, as in 1/(1/x) - x, a quotient may shrink away with more digits."""
        with mp.workdps(2 * mp.dps):
            again = derivative(self.function.__wrapped__, x, order, step)
        return again is not None and abs(again) < NOISE * abs(found)

    def check_signs(self, question, order):
        if (intervals := asked(question, between=self.span)) is None:
            return
        self.counts[question.__name__] += 1
        intervals = [(real(p), real(q), s) for p, q, s in intervals]
        for x, found in zip(map(number, self.grid), self.values[order], strict=True):
            signs = [s for p, q, s in intervals if p < x < q]
            agrees = not found or signs == [sign(found)] or self.is_rounding(found, x, order)
            assert agrees, f"{question.__name__} at {x}"
        for p, q, s in intervals:
            x, step = (29 * p + 32 * q) / 61, (q - p) * STEP
            found = derivative(self.function, x, order, step)
            agrees = not found or sign(found) == s or self.is_rounding(found, x, order, step)
            assert agrees, f"{question.__name__} on {p}, {q}"

    def check_points(self, kinds, order):
        """Each listed point is a change of sign, or a zero; and each change of sign is listed."""
        lists, holes = [*map(self.points, kinds)], self.points("hole")
        if None in lists or holes is None:
            return
        for i, points in enumerate(lists):
            for x, y in points:
                self.counts[kinds[i]] += 1
                sides = [x - STEP / 10**8, x, x + STEP / 10**8]
                heights = [v for t in sides if (v := value(self.function, t)) is not None]
                assert not heights or min(abs(v - y) for v in heights) < 1e-4 * (1 + abs(y)), x
                signs = [derivative(self.function, x + k * mpf(1e-9), order) for k in (-1, 1)]
                if order and all(signs):
                    assert signs[0] * signs[1] < 0, f"{kinds[i]} at {x}"
                    assert order == 2 or sign(signs[0]) == (1, -1)[i], f"{kinds[i]} at {x}"
        known = [x for points in (*lists, holes) for x, _ in points]
        for (a, u), (b, v) in pairwise(zip(self.grid, self.values[order], strict=True)):
            if u and v and u * v < 0:
                ends = change_of_sign(self.function, number(a), number(b), order)
                is_real = ends and not self.is_rounding(u, number(a), order)
                if is_real and is_special(self.function, *ends, order):
                    self.counts["changes of sign"] += 1
                    assert any(abs(x - ends[0]) < 1e-7 for x in known), f"{kinds} lack {ends[0]}"

    def check_holes(self):
        for x, y in self.points("hole") or ():
            self.counts["hole"] += 1
            gaps = [value(self.function, x + k * mpf(10) ** -e) for e in (2, 25) for k in (-1, 1)]
            gaps = [abs(v - y) for v in gaps if v is not None]
            assert len(gaps) < 4 or min(gaps) < 0.2 * (1 + abs(y)), f"hole at {x}"

    def check_closed_forms(self):
        """The formulas for infinitely many points give those that a search of the span finds."""
        low, high = map(number, self.span)
        for kind in "x-intercept", "maximum", "minimum", "inflection", "hole":
            locus = self.S._subject.shape.locus(KINDS[kind])
            if locus.trains and (found := self.points(kind)) is not None:
                self.counts["closed forms"] += 1
                members = [number(mark.point[0].expression()) for mark in locus.marks]
                for first, _, step, indices, *_ in locus.trains:
                    start, size = number(first), number(step)
                    members += [start + k * size for k in range(-900, 900) if indices.holds(k)]
                members = sorted(x for x in members if low <= x <= high)
                assert len(members) == len(found), f"closed form of {kind}"
                assert all(abs(a - b) < 1e-20 for a, (b, _) in zip(members, found, strict=True))

    def check_invariance(self):
        pairs = [(number(x), y) for x, y in zip(self.grid, self.values[0], strict=True) if y][::7]

        def holds(move, factor):
            images = [(value(self.function, move(x)), y) for x, y in pairs]
            return all(v is not None and abs(v - factor * y) < 1e-40 * abs(y) for v, y in images)

        symmetries, period = asked(self.S.symmetries), asked(self.S.period)
        for name, factor in ("y-axis", 1), ("origin", -1):
            assert symmetries is None or name not in symmetries or holds(lambda x: -x, factor)
        if period is not None:
            self.counts["period"] += 1
            size = number(period)
            assert holds(lambda x: x + size, 1)
            is_varied = len({mp.nstr(y) for _, y in pairs}) > 4
            assert not is_varied or not any(holds(lambda x, n=n: x + size / n, 1) for n in (2, 3))


def check(text, function):
    """Compare in both directions, and count what was compared."""
    counts, function = Counter(), cache(function)
    if (S := asked(sketch, text)) is None:
        return counts
    assert "gasym" not in str(S) + S._latex_()
    counts.update({"sketches": 1, "complete": S.is_complete()})
    with mp.workdps(90):
        near = Scan(S, function, NEAR, counts)
        near.check_invariance()
        scans = [near, Scan(S, function, FAR, counts)] if S.is_complete() else [near]
        for scan in scans:
            scan.check_sets()
            scan.check_signs(S.variation, 1)
            scan.check_signs(S.convexity, 2)
            scan.check_points(["x-intercept"], 0)
            scan.check_points(["maximum", "minimum"], 1)
            scan.check_points(["inflection"], 2)
            scan.check_holes()
            scan.check_closed_forms()
    return counts

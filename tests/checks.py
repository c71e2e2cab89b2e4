"""Checks that share no code with the package, and seeded random curves."""

import json
import os
from pathlib import Path

from sage.all import QQ, SR, ComplexField, PolynomialRing, QQbar, pari, prod

CASES = json.loads((Path(__file__).parent / "algebraic_cases.json").read_text())
CASE = {case["name"]: case for case in CASES}
PLANE, SPACE = PolynomialRing(QQ, "x,y"), PolynomialRing(QQ, "x,y,z")
LINE = PolynomialRing(QQ, "s").fraction_field()
C = ComplexField(1600)
FAR = QQ(10) ** 120


def seeds(count):
    """Return the seeds of a random test; GASYM_SEEDS=10 makes them ten times as many."""
    return range(count * int(os.environ.get("GASYM_SEEDS", 1)))


def number(c, field=C):
    return field(c.n(field.precision())) if c.parent() is SR else field(QQbar(c))


def numerical(polynomial, field=C):
    return field["t"]([number(c, field) for c in polynomial.list()])


def roots(polynomial):
    return [C(z) for z in pari(polynomial).polroots(precision=C.precision())]


def form(point, weights):
    return sum(w * c for w, c in zip(weights, point, strict=False))


CUT, PROBE = (7, -11, 13, 17), (3, 5, -19, 23)


def far_values_of_equations(equations):
    """Cut the curve by a far hyperplane; return a second linear form at each point."""
    ring = equations[0].parent()
    larger = PolynomialRing(ring.base_ring(), [*ring.variable_names(), "probe"])
    *point, probe = larger.gens()
    ideal = larger.ideal(
        [*map(larger, equations), form(point, CUT) - FAR, form(point, PROBE) - probe]
    )
    (eliminant,) = ideal.elimination_ideal(point).gens()
    eliminant = eliminant.univariate_polynomial()
    eliminant //= eliminant.gcd(eliminant.derivative())
    # The roots crowd, so rounding the coefficients costs many digits.
    return roots(eliminant if ring.base_ring() is QQ else numerical(eliminant, ComplexField(9000)))


def far_values_of_parametrization(coordinates):
    cut, probe = form(coordinates, CUT) - FAR, form(coordinates, PROBE)
    p, q = numerical(probe.numerator()), numerical(probe.denominator())
    return [p(s) / q(s) for s in roots(numerical(cut.numerator()))]


def assert_far_points_match(values, asymptotes):
    """Each far point lies next to an asymptote, and each asymptote next to a far point."""
    hit = set()
    theirs = []
    for asymptote in asymptotes:
        point = [numerical(p) for p in asymptote.parametrization()]
        theirs.append([form(point, PROBE)(t) for t in roots(form(point, CUT) - FAR)])
    for value in values:
        near = {i for i, others in enumerate(theirs) if min(abs(value - v) for v in others) < 1e-6}
        assert near, "a far point of the curve has no asymptote"
        hit |= near
    assert len(hit) == len(theirs), "no far point lies next to some asymptote"


def assert_series_vanish(equations, series, order):
    """Substitute Puiseux or power series, as finite sums, at a tiny value."""
    small = C(10) ** -60
    point = [
        sum(
            (
                number(c) * small ** QQ(e)
                for c, e in zip(s.coefficients(), s.exponents(), strict=True)
            ),
            C(0),
        )
        for s in series
    ]
    for f in equations:
        f = f.parent().change_ring(C)({e: number(c) for e, c in f.dict().items()})
        # An error of small^order in a coordinate changes f by about this much.
        steps = [C(small**order * 10**25)] * len(point)
        bound = sum(
            abs(
                f(*[z + h * (i == k) for i, (z, h) in enumerate(zip(point, steps, strict=True))])
                - f(*point)
            )
            for k in range(len(point))
        )
        assert abs(f(*point)) <= bound + C(10) ** -400


def sparse(ring, degree, terms, random):
    """Return a polynomial with few terms, which tends to be singular at infinity."""
    while True:
        exponents = ([random.randint(0, degree) for _ in ring.gens()] for _ in range(8 * terms))
        kept = [e for e in exponents if sum(e) <= degree][:terms]
        f = sum((random.choice([-3, -2, -1, 1, 2, 3]) * ring.monomial(*e) for e in kept), ring(0))
        if not f.is_constant():
            return f


def degenerate_plane_curve(random):
    """Return powers of small factors plus lower terms: repeated irrational points at infinity."""
    top = prod(sparse(PLANE, 2, 3, random) ** random.randint(1, 3) for _ in range(2))
    f = top + sparse(PLANE, max(top.degree() - random.randint(1, 3), 1), 3, random)
    return f if not f.is_constant() else PLANE.gen(0)


def parametrization(n, random):
    s = LINE.gen()
    poles = [s, s - 1, s**2 + 1, s**2 - 2, s**3 - s - 1]
    while True:
        shared = random.sample(poles, 2)
        coordinates = [
            sum(random.randint(-3, 3) * s**k for k in range(random.randint(1, 4)))
            / prod(p ** random.randint(0, 3 if p.numerator().degree() < 3 else 1) for p in shared)
            for _ in range(n)
        ]
        if any(f.derivative() for f in coordinates):
            return coordinates


def implicitized(coordinates):
    names = "xyz"[: len(coordinates)]
    *point, s = PolynomialRing(QQ, [*names, "s"]).gens()
    graph = [
        z * f.denominator()(s) - f.numerator()(s) for z, f in zip(point, coordinates, strict=True)
    ]
    ring = PolynomialRing(QQ, list(names))
    return [ring(f) for f in s.parent().ideal(graph).elimination_ideal([s]).gens()]

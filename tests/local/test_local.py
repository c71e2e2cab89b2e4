"""Branches at a point, factorizations, Padé approximants, implicitization and inversion."""

from random import Random

import checks
import pytest
from checks import LINE, PLANE, SPACE, seeds
from sage.all import AA, QQ, I, PolynomialRing, PowerSeriesRing, QQbar, gcd, prod, singular, sqrt
from sage.all import TestSuite as Suite

from sage_gasym import (
    ParametricCurve,
    hensel_lift,
    local_branches,
    newton_factorization,
    weierstrass_factorization,
)

x, y = PLANE.gens()
TACNODE = 2 * x**4 - 3 * x**2 * y + y**2 - 2 * y**3 + y**4
s = LINE.gen()


def low_part(f, prec):
    return {e: c for e, c in f.dict().items() if e[0] < prec}


def test_tacnode():
    assert {str(b.parametrization(7)[1]) for b in local_branches(TACNODE, (0, 0))} == {
        "t^2 - 2*t^4 + 17*t^6 + O(t^7)",
        "2*t^2 + 16*t^4 + 112*t^6 + O(t^7)",
    }
    series = local_branches(TACNODE, (0, 0))[0].parametrization(1000)
    assert TACNODE(*series).valuation() >= 1002


@pytest.mark.parametrize(
    "equations, point, count",
    [
        ([(x**2 + y**2) ** 2 + 3 * x**2 * y - y**3], (0, 0), 3),
        ([(x**2 + y**2) ** 3 - 4 * x**2 * y**2], (0, 0), 4),
        ([SPACE("x^2 + y^2 + z^2 - 4"), SPACE("(x - 1)^2 + y^2 - 1")], (2, 0, 0), 2),
        ([SPACE("x*y"), SPACE("y*z"), SPACE("z*x")], (0, 0, 0), 3),
        ([(x**2 - 2) ** 2 - (y - x) ** 2 * 3], (sqrt(2), sqrt(2)), 2),
        ([x * y], (0, 0), 2),
    ],
)
def test_smooth_real_branches(equations, point, count):
    branches = local_branches(equations, point, real=True)
    assert [b.multiplicity() for b in branches] == [1] * count and len(set(branches)) == count
    for b in branches:
        series = b.parametrization(8)
        assert all(c in AA for f in series for c in f) and [f[0] for f in series] == list(
            map(AA, point)
        )
        assert all(f(*series).valuation() >= 8 for f in equations)
        assert b.tangent() * next(f[1] for f in series if f[1]) == b.tangent().parent()(
            [f[1] for f in series]
        )
        Suite(b).run(raise_on_failure=True)


def test_two_characteristic_pairs():
    for curve in (
        (y**2 - x**3) ** 2 - 4 * x**5 * y - x**7,
        (s**4, s**6 + s**7),
        (s**8, s**12 + s**14),
    ):
        (b,) = local_branches(curve, (0, 0))
        assert (b.multiplicity(), b.characteristic_exponents(), list(b.tangent())) == (
            4,
            (4, 6, 7),
            [1, 0],
        )
    assert (
        str(local_branches((y**2 - x**3) ** 2 - 4 * x**5 * y - x**7, (0, 0))[0].parametrization(20))
        == "(t^4 + O(t^20), t^6 + t^7 + O(t^20))"
    )
    assert local_branches(x**2 - y**5, (0, 0))[0].characteristic_exponents() == (2, 5)


def test_real_branches_have_real_series():
    for curve in (
        y**2 + x**3,
        (-(s**2), s**3),
        "(s^2, I*s^3)",
        (y**2 + x**3) * (PLANE.change_ring(QQbar)(y) - QQbar(I) * x),
    ):
        (b,) = local_branches(curve, (0, 0), real=True)
        u, v = b.parametrization(9)
        assert all(c in AA for c in [*u, *v]) and (v**2 + u**3).valuation() >= 9


def test_points():
    assert [str(b.point()) for b in local_branches((1 / s, 1 / s**2), (0, 0))] == ["(0, 0)"]
    assert len(local_branches((s**2 - 1, s**3 - s), (0, 0))) == 2
    assert not local_branches(x**2 + y**2 + 1, (I, 0))[0].is_real()
    # Two points of this curve lie over each point of its projection.
    assert len(local_branches("z^2 = 1 + x, y = x*z", (0, 0, 1))) == 1
    for curve, point in (
        (TACNODE, (1, 1)),
        ((s, 1 / s), (0, 0)),
        ("z^2 = 1 + x, y = x*z", (0, 0, 2)),
    ):
        with pytest.raises(ValueError, match="not on the curve"):
            local_branches(curve, point)
    with pytest.raises(ValueError, match="3 coordinates"):
        local_branches(TACNODE, (0, 0, 0))


def singular_curve(random):
    while True:
        factors = [checks.sparse(PLANE, 3, 3, random) for _ in range(2)]
        f = prod((g - g(0, 0)) ** random.randint(1, 2) for g in factors) + x ** random.randint(
            4, 8
        ) * y ** random.randint(0, 2)
        if f and f.degree() <= 8 and f.is_squarefree():
            return f


@pytest.mark.parametrize("seed", seeds(25))
def test_random_singularity(seed):
    f = singular_curve(Random(seed))
    branches = local_branches(f(x - 1, y + 2), (1, -2))
    assert sum(b.multiplicity() for b in branches) == min(sum(e) for e in f.exponents())
    for b in branches:
        series = b.parametrization(9)
        checks.assert_series_vanish([f(x - 1, y + 2)], series, 9)
        assert (
            gcd(
                [
                    e
                    for part in b.parametrization(60 if b.multiplicity() > 1 else 2)
                    for e in part.exponents()
                ]
            )
            == 1
        )


def rational_singularity(random):
    """Return a product of rational branches. Singular can take hours on irrational ones."""
    u, v, t = PolynomialRing(QQ, "x,y,t").gens()
    while True:
        f = 1
        for _ in range(random.randint(1, 3)):
            m = random.choice([1, 2, 2, 3, 4])
            tail = sum(
                random.choice([-1, 1, 2]) * t**j for j in random.sample(range(m, 2 * m + 2), 2)
            )
            a, b = random.sample([u, v], 2)
            f *= (a - t**m).resultant(b - tail, t)
        if f.degree() <= 12 and f.is_squarefree():
            return PLANE(f)


@pytest.mark.parametrize("seed", seeds(20))
def test_against_hamburger_noether(seed):
    f = rational_singularity(Random(seed))
    singular.eval(
        f'LIB "hnoether.lib"; ring hne{seed} = 0, (x, y), ds; list hne = hnexpansion({f});'
    )
    count = int(singular.eval("size(hne);"))
    theirs = (singular.eval(f"invariants(hne[{k + 1}])[1];").split(",") for k in range(count))
    ours = (b.characteristic_exponents() for b in local_branches(f, (0, 0)))
    assert sorted(ours) == sorted(tuple(map(int, exponents)) for exponents in theirs)


@pytest.mark.parametrize("seed", seeds(15))
def test_random_factorizations(seed):
    random = Random(seed)
    g0, h0 = (y - 1) ** random.randint(1, 2) * 2, y ** random.randint(0, 3) * (y**2 + 2)
    f = g0 * h0 + x * checks.sparse(PLANE, 8, 5, random)
    g, h = hensel_lift(f, g0, h0, 7)
    assert not low_part(f - g * h, 7) and (g(0, y), h(0, y), g.degree(y)) == (g0, h0, g0.degree())
    unit, distinguished = weierstrass_factorization(f, 6)
    d = min(e[1] for e in f(0, y).exponents())
    assert not low_part(f - unit * distinguished, 6) and unit(0, 0)
    assert (
        distinguished(0, y) == y**d
        and distinguished.coefficient({y: d}) == 1
        and distinguished.degree(y) == d
    )


@pytest.mark.parametrize("seed", seeds(10))
def test_random_roots(seed):
    f = singular_curve(Random(seed))
    small, C = checks.C(10) ** -40, checks.C
    expected = checks.roots(f(small, C["y"].gen()))

    def values(real):
        return [
            sum(
                checks.number(c) * small**e
                for c, e in zip(r.coefficients(), r.exponents(), strict=True)
            )
            for r in newton_factorization(f, 4, real)
        ]

    found = values(False)
    assert len(found) == len(expected) and all(
        min(abs(z - v) for v in found) < small**3.5 for z in expected
    )
    assert len(values(True)) == sum(abs(z.imag()) < small**12 for z in expected)


def test_factorization_edges():
    assert len(newton_factorization((y - x) ** 2 * (x * y - 1), 3)) == 3
    assert [str(r) for r in newton_factorization("(y - I*x)*(y^2 - x)", 2, real=True)] == [
        "x^(1/2) + O(x^2)",
        "-x^(1/2) + O(x^2)",
    ]
    assert hensel_lift("y^2 - 0.01 - x", "y - 0.1", "y + 0.1", 2) == (
        y - QQ(1) / 10 - 5 * x,
        y + QQ(1) / 10 + 5 * x,
    )
    with pytest.raises(ValueError, match="do not multiply"):
        hensel_lift(y**2 - 1 - x, y - 1, y + 2, 3)
    with pytest.raises(ValueError, match="not coprime"):
        hensel_lift(y**2 - x, y, y, 3)
    with pytest.raises(ValueError, match="divide it by x"):
        weierstrass_factorization(x * y, 3)


def taylor(f, t0=0, prec=60):
    t = PowerSeriesRing(f.base_ring() if t0 in QQ else QQbar, "t", default_prec=prec).gen()
    return f.numerator()(t + t0) / f.denominator()(t + t0).add_bigoh(prec)


@pytest.mark.parametrize("m, n, contact", [(4, 2, 7), (2, 3, 6), (5, 0, 6), (3, 1, 4), (2, 1, 4)])
def test_pade(m, n, contact):
    for branch in local_branches(TACNODE, (0, 0)):
        for f, series in zip(
            branch.pade(m, n).coordinates(), branch.parametrization(12), strict=True
        ):
            assert f.numerator().degree() <= m and f.denominator().degree() <= n
            assert (taylor(f) - series).valuation() >= contact


GERMS = [
    ((s**2, s**3), 0),
    ((s**4, s**6 + s**7), 0),
    ((s**6, s**8 + s**9 / (1 - s), s**10), 0),
    ((s**3 / (1 + s), s**2 + s**5), 0),
    ((s**2 - 1, s**3 - s), 1),
    ((s**2, s**4 + s**2), QQ(1) / 2),
    ((1 / (s**2 + 1), s**0, s**3), 2),
    (((s**2 - 2) ** 2, (s**2 - 2) ** 3 * s), QQbar(2).sqrt()),
]


@pytest.mark.parametrize("coordinates, t0", GERMS)
@pytest.mark.parametrize("order", [1, 2, 5])
def test_implicitization_and_inversion(coordinates, t0, order):
    P, series = (
        ParametricCurve(coordinates),
        [taylor(f, t0, 60 if t0 in QQ else 20) for f in coordinates],
    )
    G = P.local_inversion(t0, order)
    t = series[0].parent().gen()
    assert (G.numerator()(*series) / G.denominator()(*series) - t - t0).valuation() >= order
    equations = P.local_implicitization(t0, order)
    assert (
        len(equations) == len(coordinates) - 1
        and equations[0].parent().ideal(equations).dimension() == 1
    )
    assert all(f(*series).valuation() >= order for f in equations)
    if len(equations) == 1:  # f over its gradient is the distance, to first order
        (f,) = equations
        slope = min((f.derivative(v)(*series) + 0 * t).valuation() for v in f.parent().gens())
        assert not f(*series) or f(*series).valuation() - slope >= order


def test_no_inverse():
    with pytest.raises(ValueError, match="covers its branch 2 times"):
        ParametricCurve((s**2, s**4 + s**6)).local_inversion(0, 3)
    with pytest.raises(ValueError, match="pole"):
        ParametricCurve((s, 1 / s)).local_implicitization(0, 3)

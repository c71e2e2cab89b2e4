"""Curves that are moved, scaled or stretched by 10^±3 to 10^±30. Each call is right, or is refused."""

import re
from cmath import phase, pi
from contextlib import suppress
from fractions import Fraction
from random import Random

import pytest
from checks import PLANE, seeds
from sage.all import AA, QQ, RR, Infinity, dumps

import sage_gasym as g

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
x, y = PLANE.gens()


class Map:
    """The map that takes the origin to ``(a, b)``, and the units of the axes to ``s`` and ``t``."""

    def __init__(self, seed):
        random = Random(seed)

        def size():
            return random.randint(1, 9) * QQ(10) ** (random.choice([-1, 1]) * random.randint(3, 30))

        self.a, self.b = (size(), -size()) if seed % 4 in (0, 2) else (QQ(0), QQ(0))
        self.s = size() if seed % 4 else QQ(1)
        self.t = size() if seed % 4 == 3 else self.s

    def __call__(self, f):
        return f((x - self.a) / self.s, (y - self.b) / self.t)

    def back(self, point):
        return (point[0] - self.a) / self.s, (point[1] - self.b) / self.t


CIRCLE, HYPERBOLA, NODAL = x**2 + y**2 - 1, x * y - 1, y**2 - x**3 - x**2


def check_asymptotes(m):
    A = g.asymptotes(m(HYPERBOLA))
    assert {PLANE(line.ideal().gen(0)) for line in A} == {x - m.a, y - m.b}
    assert str(A.explain())


def check_poles(m):
    A = g.asymptotes(f"y = {m.b} + 1/(exp((x - ({m.a}))/({m.s})) - 1)", real=True)
    lines = {(str(line.equation().lhs()), QQ(line.equation().rhs())) for line in A}
    assert lines == {("x", m.a), ("y", m.b), ("y", m.b - 1)}


def check_infinity_branches(m):
    assert len(g.infinity_branches(m(HYPERBOLA))) == 2


def check_points_at_infinity(m):
    assert len(g.points_at_infinity(m(CIRCLE))) == 2


def check_approaches(m):
    assert g.approaches(m(HYPERBOLA), m(y)) and not g.approaches(m(HYPERBOLA), m(y - 1))


def check_is_perfect(m):
    assert g.is_perfect(m(y - x**2)) and not g.is_perfect(m(x * y - x**3 - 1))


def check_singularities(m):
    (p,) = g.singularities(m(NODAL))
    assert p.name() == "A1" and m.back(p.point()) == (0, 0)


def check_local_branches(m):
    assert len(g.local_branches(m(NODAL), (m.a, m.b), real=True)) == 2


def _at_the_node(m):
    return (m.t**2 * m(NODAL))(x + m.a, y + m.b)


def check_newton_factorization(m):
    assert len(g.newton_factorization(_at_the_node(m), 3)) == len(g.newton_factorization(NODAL, 3))


def check_weierstrass_factorization(m):
    f = _at_the_node(m)
    assert g.weierstrass_factorization((1 + y / m.t) * f, 4)[1] == f


def check_hensel_lift(m):
    first, _ = g.hensel_lift(y**2 - m.t**2 * (1 + x / m.s), y - m.t, y + m.t, 3)
    assert first == (m.t * (y - 1 - x / 2 + x**2 / 8))(x / m.s, y / m.t)


def check_sketch(m):
    S = g.sketch(m(NODAL))
    assert len(S.components()) == 1 and str(S)
    assert [m.back([*map(AA, p.coordinates())]) for p in S.points("singular")] == [(0, 0)]
    (oval,) = g.sketch(m(CIRCLE)).components()
    assert oval.is_bounded()


def check_spline(m):
    B = g.sketch(m(CIRCLE)).spline(max(m.s, m.t) / 1000)
    knots = [m.back(piece[0]) for piece in B.pieces()]
    assert all(abs(CIRCLE(*knot)) < 0.01 for knot in knots)
    # It goes round once: the angles between its knots are less than a half turn, and add up to a whole.
    points = [complex(*knot) for knot in knots]
    turns = [phase(b / a) for a, b in zip(points, points[1:] + points[:1], strict=True)]
    assert abs(abs(sum(turns)) - 2 * pi) < 1e-6
    assert all(Fraction(a) < Fraction(b) for a, b in re.findall(r"\[(\S+), (\S+)\]", str(B)))
    assert "cycle" in B.tikz() and " Z" in B.svg()


def check_has_finite_hausdorff_distance(m):
    assert g.has_finite_hausdorff_distance(m(HYPERBOLA), m(x * y))
    assert not g.has_finite_hausdorff_distance(m(HYPERBOLA), m(y))


def _pairs(m):
    """Yield two curves and their distance."""
    yield m(y), m(y - 1), m.t
    if m.s == m.t:
        yield m(CIRCLE), m(CIRCLE - 3), m.s
        yield m(HYPERBOLA), m(x * y), AA(2).sqrt() * m.s


def check_hausdorff_distance(m):
    for a, b, distance in _pairs(m):
        assert abs(g.hausdorff_distance(a, b) / RR(distance) - 1) < 1e-3


def check_real_distance(m):
    for a, b, distance in [*_pairs(m)][:2]:
        assert abs(g.hausdorff_distance(a, b, real=True) / RR(distance) - 1) < 0.011
    assert (
        abs(g.hausdorff_distance(m(CIRCLE), m(CIRCLE - 3), real=True) / max(m.s, m.t) - 1) < 0.011
    )


def check_hausdorff_bounds(m):
    for a, b, distance in [*_pairs(m)][:2]:
        for real in False, True:
            lower, upper = g.hausdorff_bounds(a, b, real=real)
            assert lower <= distance <= upper <= 2 * lower < Infinity


def check_approximate_singularities(m):
    (((u, v, _), multiplicity),) = g.approximate_singularities(m(NODAL), QQ(1) / 10**6)
    assert multiplicity == 2
    assert abs(u - m.a) <= 1e-5 * m.s + 1e-14 * abs(m.a) and abs(
        v - m.b
    ) <= 1e-5 * m.t + 1e-14 * abs(m.b)


def check_approximate_parametrization(m):
    point = g.approximate_parametrization(m(NODAL), QQ(1) / 1000).coordinates()
    assert not m(NODAL)(*point)


def check_plot_asymptotes(m):
    assert dumps(g.plot_asymptotes(m(HYPERBOLA)))


def check_plot_local_branches(m):
    assert dumps(g.plot_local_branches(m(NODAL), (m.a, m.b)))


def check_plot_approximation(m):
    P = f"({m.a} + ({m.s})*(t^2 - 1), {m.b} + ({m.t})*(t^3 - t))"
    assert dumps(g.plot_approximation(m(NODAL), P))


def check_region(m):
    R = g.region(f"{m(CIRCLE)} < 0", variables="x,y")
    assert (m.a, m.b) in R and (m.a + m.s, m.b) not in R
    assert (area := R.area(3)).overlaps(area.parent().pi() * m.s * m.t)


def check_figure(m):
    assert "controls" in g.figure(m(CIRCLE)).tikz()


CHECKS = {name[6:]: check for name, check in globals().items() if name.startswith("check_")}


def test_each_public_function_has_a_check():
    assert {name for name in g.__all__ if name.islower()} - {*CHECKS} == {"set_limits"}


@pytest.mark.parametrize("name", CHECKS)
def test_the_checks_pass_in_plain_units(name):
    """No refusal is allowed here, so a function that always refuses does not pass."""
    m = Map(0)
    m.a = m.b = QQ(0)
    CHECKS[name](m)


@pytest.mark.parametrize("seed", seeds(5))
@pytest.mark.parametrize("name", CHECKS)
def test_right_or_refused(name, seed):
    with suppress(g.Refusal):
        CHECKS[name](Map(seed))

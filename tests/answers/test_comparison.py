"""Comparing curves, and their real ends."""

from random import Random

import checks
import pytest
from checks import PLANE, seeds
from sage.all import QQ, RealField, sign

from sage_gasym import (
    approaches,
    asymptotes,
    has_finite_hausdorff_distance,
    is_perfect,
    points_at_infinity,
)


@pytest.mark.parametrize(
    "a, b, converge, finite, really_finite",
    [
        ("y = x^2", "y = x^2 + 3", True, True, True),
        ("y = x^2", "y - x^2 - x", False, True, True),
        ("y = x^2", "y = 2*x^2", False, False, False),
        ("y = x^2", "(s^2, s^4 + s)", True, True, False),
        ("x^2 + y^2 = 1", "x^2 + 4*y^2 = 1", False, False, True),
        ("x^2 + y^2 = 1", "((1 - s^2)/(1 + s^2), 2*s/(1 + s^2) + 5)", False, True, True),
        ("x^2*y = 1", "x*y = 1", True, True, False),
        ("x^2*y = 1", "x^4*y = 2", True, True, True),
        ("x^2*y = 1", "x^2*y = -1", True, True, False),
        ("x*y = 1", "y = 0", True, False, False),
        ("y^2 = x^3", "y^2 = -x^3", False, False, False),
        ("y^2 = x^3", "y^2 = x^3 + x^2", False, True, True),
        ("x^2 + y^2 = -1", "x^2 + y^2 = 1", True, True, False),
        ("x^2 + y^2 = -1", "x^4 + y^4 = -1", False, False, True),
        ("x^2 + y^2 = 0", "x^2 + y^2 = 1", True, True, True),
        ("(x^2 - 2)^2 + (y^2 - 3)^2 = 0", "x^2 + 2*y^2 = -1", False, False, False),
        ("(s, s^2, s^3)", "y = x^2 + 1, z = x^3", False, True, True),
        ("(s, s^2, s^3)", "y = x^2, z = x^3 + 7*x", False, True, True),
        ("x^2 + y^2 = 0, z^2 = -1", "x^2 + y^2 = 0, z = 0", False, True, False),
        ("x^2 + y^2 = 0, z*x = y", "x^2 + y^2 = -1, z = 0", False, False, False),
        ("(x*y - 1)*(y - I*x - 1)", "(x*y - 2)*(y - I*x)", True, True, True),
    ],
)
def test_pairs(a, b, converge, finite, really_finite):
    for p, q in (a, b), (b, a):
        assert approaches(p, q) == converge
        assert has_finite_hausdorff_distance(p, q) == finite
        assert has_finite_hausdorff_distance(p, q, real=True) == really_finite


@pytest.mark.parametrize(
    "curve, expected",
    [
        ("y = 3*x", True),
        ("y = x^2", True),
        ("(y - x^2)^2", True),
        ("(s^2, s^4)", True),
        ("(s, s^2, s^3)", True),
        ("y^2 = x^3 + 1", True),
        ("x^2 + y^2 = 1", False),
        ("(s^2, s^4 + s)", False),
        ("(y - x)^2 = 1", False),
    ],
)
def test_is_perfect(curve, expected):
    assert is_perfect(curve) == expected


@pytest.mark.parametrize("real", [False, True])
def test_asymptotes_with_transcendental_coefficients(real):
    line, shifted, steeper, parabola, lifted, tilted, cusp = (
        asymptotes(text)[0]
        for text in (
            "pi*x",
            "pi*x + e",
            "e*x",
            "pi*x^2",
            "pi*x^2 + x",
            "pi*x^2 + x^3",
            "(t^2, pi*t^3)",
        )
    )
    assert all(map(is_perfect, (line, parabola, cusp)))
    assert str(points_at_infinity(line)) == "((1/pi : 1 : 0),)"
    for a, b, expected in [
        (line, shifted, True),
        (line, steeper, False),
        (parabola, lifted, True),
        (parabola, tilted, False),
        (cusp, asymptotes("(t^2 + 1, -pi*t^3)")[0], True),
        (asymptotes("x + pi")[0], "y = x", True),
        (asymptotes("x^2 + pi*x")[0], "y = x^2", True),
        (asymptotes("-x^2 + pi*x")[0], "y = x^2", False),
        (asymptotes("(t^2 + pi, t^3)")[0], "y^2 = x^3", True),
        (line, "x^2 + y^2 = 1", False),
    ]:
        assert has_finite_hausdorff_distance(a, b, real=real) == expected


def test_curves_that_cannot_be_compared():
    with pytest.raises(ValueError, match="dimensions 2 and 3"):
        approaches("y = x", "(s, s, s)")
    with pytest.raises(ValueError, match="different orders"):
        approaches(PLANE("y - 2*x"), QQ["y,x"]("y - 2*x"))
    with pytest.raises(ValueError, match="could not be compared"):
        approaches("tan(x)", "x = 7*pi/2", variables="x,y")
    assert approaches("x*exp(1/x)", "y = x + 1") and not approaches("x*exp(1/x)", "y = x")


def test_real_asymptotes():
    assert [
        len(asymptotes(f).real()) for f in ("x^2*y^2 = 1", "x^2*y^2 = -1", "(x*y - 1)*(x*y - I)")
    ] == [2, 0, 2]
    assert not asymptotes("x*y = 1 + I/x^5").real().lines().families()[1:]
    assert [end.side() for end in asymptotes("y*(x*y - 1)").ends()].count("on") == 2


@pytest.mark.parametrize("seed", seeds(20))
def test_real_ends_against_far_real_points(seed):
    random = Random(seed)
    f = checks.degenerate_plane_curve(random) if seed % 2 else checks.sparse(PLANE, 6, 5, random)
    ends = asymptotes(f).ends()
    t, R = QQ["t"].gen(), RealField(1600)
    for far in QQ(10) ** 30, -(QQ(10) ** 30):
        cut = f(t, (far - 7 * t) / 11)
        roots = checks.roots(cut // cut.gcd(cut.derivative()))
        points = [
            (u.real(), (far - 7 * u.real()) / 11) for u in roots if abs(u.imag()) < R(10) ** -400
        ]
        leaving = [
            e for e in ends if sign(7 * e.direction()[0] + 11 * e.direction()[1]) == sign(far)
        ]
        assert len(points) == len(leaving)
        # Where the asymptote is a line, compare the sides.
        for line in {e.branch().asymptote() for e in leaving if e.branch().degree() == 1}:
            (g,) = line.ideal().gens()
            x, y = g.parent().gens()
            a, b, c = (R(g.monomial_coefficient(m)) for m in (x, y, x**0))
            offsets = [
                (a * u + b * v + c) / (b or a) for u, v in points if abs(a * u + b * v + c) < 1e-3
            ]
            signs = sorted(0 if abs(d) < R(10) ** -380 else sign(d) for d in offsets)
            names = {"above": 1, "right": 1, "on": 0, "below": -1, "left": -1}
            assert signs == sorted(
                names[e.side()] for e in leaving if e.branch().asymptote() == line
            )

"""The distance between real points, against closed forms and against dense samples."""

from random import Random

import numpy as np
import pytest
from checks import seeds
from sage.all import QQ, Infinity, PolynomialRing, sqrt

from sage_gasym import (
    LooseBoundsWarning,
    ParametricCurve,
    Refusal,
    has_finite_hausdorff_distance,
    hausdorff_bounds,
    hausdorff_distance,
    set_limits,
)

CIRCLE = "x^2 + y^2 = 1"
SQUARE = {"box": ((-2, 2), (-2, 2))}
REAL = {"real": True}


@pytest.mark.parametrize(
    "a, b, options, distance",
    [
        (CIRCLE, "(x - 10)^2 + y^2 = 1", REAL, 10),
        (CIRCLE, "x^2 + 4y^2 = 1", REAL, QQ(1) / 2),
        (CIRCLE, "x^2 + y^2 = 0", REAL, 1),
        ("(x - 10^12)^2 + y^2 = 1", "(x - 10^12)^2 + y^2 = 1.0201", REAL, QQ(1) / 100),
        ("x*y = 1", "x*y = 0", REAL, sqrt(2)),
        ("y = 0", "y = x^2/(1 + x^2)", REAL, 1),
        ("y = x", "y = x + 2", REAL, sqrt(2)),
        ("y^2 = x^2*(x - 1)", "(t^2 + 1, t^3 + t)", REAL, 1),
        ("y = x^2", "y = x", {"domain": (0, 1)}, sqrt(2) / 8),
        ("(t, 0)", "(1/(1 + t), 1)", {"domain": (0, 1)}, sqrt(5) / 2),
        (CIRCLE, "y = 0", {"domain": (0, 3)}, 2),
        ("x*(x^2 + y^2 - 1) = 0", CIRCLE, SQUARE, 1),
        ("(t, t^2, 0)", "y = x^2, z = 1/10", {"box": [(-1, 1)] * 3}, QQ(1) / 10),
        ("(t, 0), 0 <= t <= sqrt(2)", ParametricCurve("(t^2, 0)", domain=(-1, 1)), {}, sqrt(2) - 1),
    ],
)
def test_known_distances(a, b, options, distance):
    lower, upper = hausdorff_bounds(a, b, ratio=1.01, **options)
    assert lower <= distance <= upper <= 1.01 * lower


def test_the_estimate():
    assert hausdorff_distance(CIRCLE, "(x - 10)^2 + y^2 = 1", real=True) == 10
    assert hausdorff_distance("y = x^2", "y = x", domain=(0, 1)) == pytest.approx(2**0.5 / 8, 1e-5)


def test_the_error_of_a_bezier_arc():
    k = "0.5523"
    arc = f"((1-t)^3 + 3t(1-t)^2 + 3*{k}*t^2(1-t), 3*{k}*t(1-t)^2 + 3t^2(1-t) + t^3)"
    lower, upper = hausdorff_bounds(arc, "((1-t^2)/(1+t^2), 2t/(1+t^2))", 1.01, domain=(0, 1))
    t = np.linspace(0, 1, 10001)
    x = (1 - t) ** 3 + 3 * t * (1 - t) ** 2 + 3 * float(k) * t**2 * (1 - t)
    assert lower <= np.abs(np.hypot(x, x[::-1]) - 1).max() <= upper


def test_zero_and_infinity():
    assert hausdorff_bounds(CIRCLE, "((1-t^2)/(1+t^2), 2t/(1+t^2))", real=True) == (0, 0)
    assert hausdorff_bounds("x*y = 1", "(t, 1/t)", **SQUARE) == (0, 0)
    assert hausdorff_bounds("y = x^2", "y - x^2 = 0", domain=(0, 1)) == (0, 0)
    assert hausdorff_distance("x^2*y = 1", "x*y = 1", real=True) is Infinity
    assert hausdorff_bounds("(t, 1/t)", "(t, t)", domain=(0, 1)) == (Infinity, Infinity)


def test_refusals():
    with pytest.raises(ValueError, match="second curve has no real point"):
        hausdorff_distance(CIRCLE, "x^2 + y^2 = -1", real=True)
    with pytest.raises(ValueError, match="first curve has no real point within the box"):
        hausdorff_bounds("y = 5", CIRCLE, **SQUARE)
    with pytest.raises(ValueError, match="bounded box"):
        hausdorff_bounds("y = x", "y = x + 1", domain=(0, Infinity))
    with pytest.raises(ValueError, match="polynomial equations"):
        hausdorff_bounds("y = sqrt(x)^2", "y = x", **SQUARE)


def test_loose_bounds_still_hold():
    before = set_limits(steps=50)
    try:
        with pytest.warns(LooseBoundsWarning):
            lower, upper = hausdorff_bounds(CIRCLE, "x^2 + y^2 = 1.21", 1.000001, real=True)
        with pytest.warns(LooseBoundsWarning):
            zero, _ = hausdorff_bounds("(t, t^2)", "(1 - t, (1 - t)^2)", domain=(0, 1))
    finally:
        set_limits(**before)
    assert lower <= QQ(1) / 10 <= upper and zero == 0


@pytest.mark.parametrize("seed", seeds(4))
def test_against_dense_samples(seed):
    random, ring = Random(seed), PolynomialRing(QQ, "t")
    t, n = np.linspace(-1, 1, 1500), 2 + seed % 2
    curves, clouds = [], []
    for _ in range(2):
        tops = [ring([*(random.randint(-3, 3) for _ in range(3)), 1]) for _ in range(n)]
        curves.append([p / ring([2, 1, 1]) for p in tops])
        clouds.append(np.array([np.polyval([*map(float, p)][::-1], t) for p in tops]).T)
    a, b = (cloud / (2 + t + t**2)[:, None] for cloud in clouds)
    gaps = np.linalg.norm(a[:, None] - b, axis=2)
    sampled = max(gaps.min(axis=0).max(), gaps.min(axis=1).max())
    lower, upper = hausdorff_bounds(*curves, ratio=1.001, domain=(-1, 1))
    assert lower - 0.005 <= sampled <= upper + 0.005 and upper <= 1.001 * lower


def test_a_domain_cuts_both_equations_in_one_coordinate():
    assert hausdorff_bounds("x = 2y", "x - 2y = 0", domain=(0, 4)) == (0, 0)
    assert hausdorff_bounds("x = y + 1", "y = x - 1", domain=(0, 1)) == (0, 0)
    assert hausdorff_distance("x = 3y", "x = 2y", domain=(0, 1)) == 1


def test_an_improper_parametrization_stands_for_its_real_values():
    assert not has_finite_hausdorff_distance("(t^2, t^4)", "y = x^2", real=True)
    assert has_finite_hausdorff_distance("(t^3, t^6)", "y = x^2", real=True)
    found = hausdorff_distance("(t^2, t^4)", "y = x^2", **SQUARE)
    assert found == pytest.approx(6**0.5, 1e-4)


def test_half_a_parabola_is_infinitely_far_from_the_whole():
    assert hausdorff_distance("(t^2, t^4)", "y = x^2", real=True) == Infinity
    with pytest.raises(Refusal, match="only a part"):
        hausdorff_distance("(t^2, t^4)", "(t^2, t^4 + 1)", real=True)

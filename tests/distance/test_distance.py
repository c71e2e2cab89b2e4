"""The Hausdorff distance: its estimate and its bounds, against known values and a plain sampling."""

from itertools import pairwise
from random import Random

import approximation_cases as cases
import checks
import numpy as np
import pytest
from checks import LINE, PLANE, seeds
from sage.all import AA, QQ, oo

from sage_gasym import (
    LooseBoundsWarning,
    Refusal,
    approximate_parametrization,
    has_finite_hausdorff_distance,
    hausdorff_bounds,
    hausdorff_distance,
    set_limits,
)

pytestmark = pytest.mark.filterwarnings("error::sage_gasym.LooseBoundsWarning")
LINE_OF_SAMPLES = np.tan(np.linspace(-1.5703, 1.5701, 161))


@pytest.mark.parametrize(
    "a, b, distance",
    [
        ("x^2 + y^2 = 1", "x^2 + y^2 = 4", 1),
        ("y = sqrt(2)*x", "y = sqrt(2)*x + sqrt(3)", 1),
        ("y^2 = x^4", "y^2 = x^4 + 1e-6", 1e-3),
        ("x^2*y = 1", "x*y = 1", 3**0.5),
        ("y^2 = x^3 - 9*x^2", "(t^2 + 9, t^3 + 9*t)", 0),
        ("y*(x^2 + y^2 + 1) = 0", "y = 0", 0),
        ("x^2 + y^2 = 1", "(x - 0.3)^2 + y^2 = 1", 0.3),
        ("x^2 + y^2 = 1", "x^2 + 1.21*y^2 = 1.21", 0.1),
        ("y = x", "y = x + 2", 2**0.5),
        ("x*y = 0", "x*y = 1", 2**0.5),
        ("x*y = 0", "x*y = 1e-12", 2**0.5 * 1e-6),
        ("y^2 = x^3 + 4*x^2 + 1e-6", "(t^2 - 4, t^3 - 4*t)", 5e-4),
        ("y^2 = x^3 + x^2 + 1e-10", "(t^2 - 1, t^3 - t)", 1e-5),
        ("y*(x^2 + 1) = x^2", "y = 0", 1),
        ("y = x^2", "(s, s^2 + 1/4)", 0.25),
        ("x*y = 1, z = 0", "(s, 1/s, 3)", 3),
        ("x^2 + y^2 = 0", "(x - 1)^2 + y^2 = 0", 0.5**0.5),
    ],
)
def test_distance(a, b, distance):
    assert hausdorff_distance(a, b) == pytest.approx(distance, rel=1e-4)
    lower, upper = hausdorff_bounds(a, b)
    assert lower.parent() is upper.parent() is QQ
    assert lower <= distance * (1 + 1e-12) and distance * (1 - 1e-12) <= upper <= 2 * lower


def test_infinite_distance():
    assert (
        hausdorff_distance("y = x^2", "y = 2*x^2") == hausdorff_distance("x*y = 1", "y = 0") == oo
    )
    assert (
        hausdorff_bounds("y = x^2", "y = 2*x^2") == hausdorff_bounds("y = 0", "x*y = 1") == (oo, oo)
    )


@pytest.mark.parametrize(
    "curve",
    [
        "2*x^3*y^3 + x^5 + 3*y^5 - 2*x^2*y^2 + 2*y^3",
        "3*z^3 - x^2 + 3*y, x^2*y + 2*z^2",
        "3*x^2*z + 3*x*z - 2*z^2, x*z^2 - 3*x^2 + y",
    ],
)
def test_a_singular_curve_is_at_distance_zero_from_itself(curve):
    assert hausdorff_distance(curve, curve) < 1e-12
    assert hausdorff_bounds(curve, curve) == (0, 0)


def least(function, enough):
    """Minimize over the sphere of a complex number, on finer and finer grids around the best few."""
    z = np.ravel(
        np.tan(np.linspace(0.01, 1.56, 15))[:, None] * np.exp(1j * np.arange(20) * np.pi / 10)
    )
    z = np.concatenate([z, LINE_OF_SAMPLES])
    z = z[np.argsort(function(z))[:6]]
    square = np.ravel(np.arange(-2, 3)[:, None] + 1j * np.arange(-2, 3))
    for turn in range(30):
        if function(z).min() < enough:
            break
        grids = z[:, None] + square * 0.03 * 0.7**turn * (1 + abs(z[:, None]) ** 2)
        z = grids[range(len(z)), function(grids.ravel()).reshape(grids.shape).argmin(axis=1)]
    return function(z).min()


def to_plane_curve(point, g, enough):
    """Take the nearest root on each complex line through the point."""
    x, y = PLANE.gens()
    terms = {tuple(e): c for e, c in g(x + QQ(point[0]), y + QQ(point[1])).dict().items()}
    d = g.degree()
    if abs(terms.get((0, 0), 0)) < 1e-100:
        return 0

    def nearest_root(slope):
        companion = np.tile(np.eye(d, k=-1, dtype=complex), (len(slope), 1, 1))
        for (i, j), c in terms.items():
            if i + j:
                companion[:, 0, i + j - 1] -= float(c / terms[0, 0]) * slope**j
        return np.hypot(1, abs(slope)) / (abs(np.linalg.eigvals(companion)).max(axis=1) + 1e-300)

    return least(nearest_root, enough)


def plane_points(f):
    """Cut by lines in both directions; some lie next to the tangents, so that each oval and tip is met."""
    for k in range(2):
        turns = f.resultant(f.derivative(PLANE.gen(1 - k)), PLANE.gen(1 - k))
        ends = turns.univariate_polynomial().roots(AA, multiplicities=False) if turns else []
        inside = [np.linspace(float(a), float(b), 9)[1:-1] for a, b in pairwise(ends)]
        tips = [float(end) + step for end in ends for step in (-1e-7, 1e-7)]
        for value in np.concatenate([LINE_OF_SAMPLES[::3], tips, *inside]).tolist():
            line = f.subs({PLANE.gen(k): QQ(value)}).univariate_polynomial()
            for root in np.roots([float(c) for c in reversed(line.list())]):
                if not root.imag:
                    yield [value, float(root.real)][:: 1 - 2 * k]


def values(coordinates, t):
    parts = (
        [
            np.polyval([*map(float, p.list())][::-1] or [0], t)
            for p in (f.numerator(), f.denominator())
        ]
        for f in coordinates
    )
    return np.array([p / q for p, q in parts]).T


def assert_enclosed(a, b, sampled):
    lower, upper = hausdorff_bounds(a, b)
    # Samples fall short of the greatest distance, but seldom by much.
    assert sampled <= 1.001 * upper and lower <= 1.5 * sampled and upper <= 2 * lower


@pytest.mark.parametrize("seed", seeds(3))
def test_bounds_enclose_the_samples_of_plane_curves(seed):
    random, (x, y) = Random(seed), PLANE.gens()
    while True:
        d = random.choice([2, 3])
        top = sum(random.randint(-3, 3) * x**i * y ** (d - i) for i in range(d + 1))
        f = top + checks.sparse(PLANE, d - 1, 3, random)
        g = f + checks.sparse(PLANE, d - 1, 2, random) / random.choice([1, 10, 100])
        if top and top.is_squarefree() and min(len([*plane_points(h)]) for h in (f, g)) > 20:
            break
    sampled = 0
    for a, b in (f, g), (g, f):
        for point in plane_points(a):
            sampled = max(sampled, to_plane_curve(point, b, sampled))
    assert_enclosed(f, g, sampled)


@pytest.mark.parametrize("seed", seeds(2))
def test_bounds_enclose_the_samples_of_space_curves(seed):
    random, s = Random(seed), LINE.gen()
    pole = s**2 + random.choice([-2, 1])
    a = [s * (k == 0) + (random.randint(1, 3) * s + random.randint(-3, 3)) / pole for k in range(3)]
    a[2] += random.randint(1, 3) * s
    b = [f + QQ(random.randint(1, 9)) / 20 for f in a]
    b[random.randint(0, 2)] += 1 / (5 * s**2 + 5)
    sampled = 0
    for p, q in (a, b), (b, a):
        for point in values(p, np.tan(np.linspace(-1.53, 1.53, 200))):
            gap = least(lambda t: np.linalg.norm(values(q, t) - point, axis=1), sampled)  # noqa: B023
            sampled = max(sampled, gap)
    assert_enclosed(tuple(a), checks.implicitized(b) if seed % 2 else tuple(b), sampled)


def test_a_narrow_spike_is_covered():
    spike = PLANE("y*(1 + 10^24*(x - 1/3)^2) - 1")
    assert max(abs(y) for x, y in plane_points(spike) if abs(x - 1 / 3) > 1e-3) < 1e-9
    lower, upper = hausdorff_bounds(spike, "y = 0")
    assert lower <= 1 <= upper <= 2 * lower


def test_an_isolated_point_is_covered_in_space():
    lower, upper = hausdorff_bounds("y*((x - 1)^2 + (y - 5)^2) = 0, z = y", "y = 0, z = 0")
    assert lower**2 <= 50 <= upper**2


def test_a_closer_ratio():
    lower, upper = hausdorff_bounds("x*y = 1", "x*y = 0", ratio=1.02)
    assert lower**2 <= 2 <= upper**2 and upper <= QQ(102) / 100 * lower


def test_an_approximation():
    f = cases.nodal_curve(4, QQ(10) ** -7, 0)
    P = approximate_parametrization(f, 1e-3)
    lower, upper = hausdorff_bounds(f, P)
    assert lower <= hausdorff_distance(f, P) <= upper < 1e-4


@pytest.mark.parametrize("steps", [1, 30, 300])
def test_bounds_hold_when_the_steps_run_out(steps):
    before = set_limits(steps=steps)
    try:
        with pytest.warns(LooseBoundsWarning):
            lower, upper = hausdorff_bounds("x*y = 1", "x*y = 0", ratio=1.001)
    finally:
        set_limits(**before)
    assert lower**2 <= 2 <= upper**2 < oo


@pytest.mark.parametrize(
    "a, ratio, message",
    [
        ("y = x", 1, "above 1"),
        ("y = x", oo, "finite number"),
        ("y = x", "wide", "finite number"),
        ("y = I*x", 2, "real coefficients"),
        ("y = exp(x)", 2, "algebraic"),
        ("y = x, z = 0", 2, "space|dimension"),
    ],
)
def test_refusals(a, ratio, message):
    with pytest.raises(Refusal, match=message):
        hausdorff_bounds(a, "y = 0", ratio)


@pytest.mark.parametrize("k", [20, 100, 200, 400])
def test_curves_far_from_the_origin(k):
    unit = QQ(10) ** k
    for a, b, distance in [
        ("y = x", f"y = x + 10^{k}", 0.5**0.5),
        (f"x^2 + y^2 = 10^{2 * k}", f"x^2 + y^2 = 4*10^{2 * k}", 1),
        ("x*y = 1", f"x*y = 10^{2 * k}", 2**0.5),
    ]:
        assert float(QQ(hausdorff_distance(a, b)) / unit) == pytest.approx(distance, rel=1e-4)


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("k", [400, -400])
def test_lines_at_a_distance_that_no_float_holds(k, real):
    pair, distance = ("y = 0", f"y = 10^({k})"), QQ(10) ** k
    lower, upper = hausdorff_bounds(*pair, real=real)
    assert lower <= distance <= upper <= 2 * lower
    assert abs(hausdorff_distance(*pair, real=real) / distance - 1) < 1e-4


@pytest.mark.parametrize(
    "a, b, real, distance",
    [
        ("y = 0", "y*((x - 10^9)^2 + (y - 5)^2) = 0", True, 5),
        ("y = 0", "y = 300", True, 300),
        ("x^2 + y^2 = 1", "x^2 + y^2 = (1 + 10^-15)^2", False, 1e-15),
        ("x^2 + y^2 = 1", "((x - 10^8)^2 + y^2 - 1)*(x^2 + y^2 - 4)", False, 0.5**0.5 * 1e8),
        ("y = 0", "y*((x - 10^20)^2 + (y - 5)^2)*((x + 10^20)^2 + (y - 5)^2)", False, 5),
    ],
)
def test_features_of_very_different_sizes(a, b, real, distance):
    assert abs(hausdorff_distance(a, b, real=real) / distance - 1) < 0.01


def test_loose_bounds_give_no_estimate():
    with pytest.raises(Refusal, match="only known to lie between"):
        hausdorff_distance("y = 0", "y = 10^-400", domain=(0, 1))


def test_numbers_that_no_unit_suits_are_refused():
    with pytest.raises(Refusal, match="differ too much in size"):
        hausdorff_distance("y = 10^400*x", "y = 10^400*x + 1")
    with pytest.raises(Refusal, match="too large or too small"):
        hausdorff_bounds("y = 0", "y = 10^400", domain=(0, 1))
    with pytest.raises(Refusal, match="too far out"):
        hausdorff_distance("x^2 + y^2 = 1", "(x^2 + y^2 - 1)*((x - 10^200)^2 + y^2) = 0")


@pytest.mark.parametrize(
    "curve, circle, has_points",
    [
        ("x + I*y = 1", "x^2 + y^2 = 1", True),
        ("x^2 + y^2 = I", "x^2 + y^2 = 1", False),
        ("x + I*y = 1, z = x", "x^2 + y^2 = 1, z = 0", True),
        ("x + I*y = 1, z = I*x", "x^2 + y^2 = 1, z = 0", False),
    ],
)
def test_real_points_of_curves_with_complex_coefficients(curve, circle, has_points):
    assert has_finite_hausdorff_distance(curve, circle, real=True) == has_points

"""Pictures against points from mpmath: all that is drawn is near the curve, and all of the curve near what is drawn."""

import random

import mpmath
import numpy as np
import pytest
from mpmath import mpf

from sage_gasym import figure
from sage_gasym.drawing.bezier import weights
from sage_gasym.drawing.paper import PIXEL
from sage_gasym.drawing.polylines import distances

m = mpmath
LOGARITHMIC = {"loglog": (True, True), "semilogx": (True, False), "semilogy": (False, True)}


def true_points(paths, box, is_log):
    """Follow some functions in steps of a third of a pixel; return the places in the window."""

    def place(path, t):
        try:
            point = path(t)
        except (ZeroDivisionError, ValueError):
            return None
        if any(m.im(c) or (own and m.re(c) <= 0) for c, own in zip(point, is_log, strict=True)):
            return None
        scales = [m.log if own else mpf for own in is_log]
        parts = zip(map(m.re, point), box, scales, strict=True)
        return [float(min(max((f(c) - f(a)) / (f(b) - f(a)), -9), 9)) for c, (a, b), f in parts]

    found = []
    for path, low, high in paths:
        values = m.linspace(mpf(low), mpf(high), 98)
        waiting = [(t, place(path, t), 0) for t in values]
        a, p, _ = waiting.pop()
        while waiting:
            b, q, depth = waiting[-1]
            if p and q:
                is_out = any(max(c) < -0.02 or min(c) > 1.02 for c in zip(p, q, strict=True))
                is_done = is_out or np.hypot(p[0] - q[0], p[1] - q[1]) < PIXEL / 3
            else:
                is_done = p is q
            if is_done or depth > 70:
                found += [p] if p else []
                a, p, _ = waiting.pop()
            else:
                waiting[-1] = b, q, depth + 1
                waiting.append(((a + b) / 2, place(path, (a + b) / 2), depth + 1))
        found += [p] if p else []
    return np.array([p for p in found if max(abs(c - 0.5) for c in p) < 0.51]).reshape(-1, 2)


def assert_true(text, paths, box, scale="linear"):
    scene = figure(text, box=box, scale=scale, asymptotes=False, marks=False, arrows=False)._scene
    with m.workdps(45):
        truth = true_points(paths, box, LOGARITHMIC.get(scale, (False, False)))
    inside = truth[(np.abs(truth - 0.5) <= 0.5).all(axis=1)]
    assert not any(layer.areas for layer in scene.layers)
    lines = [line for layer in scene.layers for line in layer.lines]
    assert bool(lines) == bool(len(inside))
    # The cubic arcs are what TikZ and SVG hold.
    arcs = [arc for layer in scene.layers for stroke in layer.strokes() for arc in stroke]
    cubics = [weights(np.linspace(0, 1, 40)) @ arc for arc in arcs]
    for drawn in (lines, cubics) if lines else ():
        assert distances(drawn, inside[:: 1 + len(inside) // 250]).max() < PIXEL
        along = np.concatenate([part for p in drawn for part in (p, (p[1:] + p[:-1]) / 2)])
        for point in along[:: 1 + len(along) // 250]:
            assert np.hypot(*(truth - point).T).min() < PIXEL


def graph(function, box):
    return [(lambda x: (x, function(x)), *box[0])]


@pytest.mark.parametrize(
    "text, function, box",
    [
        ("(e^x - 1)/x", lambda x: m.expm1(x) / x, ((-3, 2), (-1, 4))),
        ("(1 - cos x)/x^2", lambda x: (1 - m.cos(x)) / x**2, ((-1e-4, 2e-4), (0.49999999, 0.50000001))),
        ("(1 + x)^(1/x)", lambda x: (1 + x) ** (1 / x) if x > -1 else 1j, ((-2, 3), (0, 8))),
        ("exp(x^2)*erfc(x)", lambda x: m.exp(x**2) * m.erfc(x), ((0, 20), (0, 1))),
        ("exp(x)/(1 + exp(x))", lambda x: 1 / (1 + m.exp(-x)), ((-100, 1000), (-1, 2))),
        ("floor(x)*tan(x)", lambda x: m.floor(x) * m.tan(x), ((-2.5, 3.3), (-4, 4))),
        ("x + exp(-10^6*(x - 1/3)^2)", lambda x: x + m.exp(-(10**6) * (x - mpf(1) / 3) ** 2), ((0, 0.6), (0, 2))),
    ],
)  # fmt: skip
def test_graphs(text, function, box):
    assert_true(text, graph(function, box), box)


def test_the_diode():
    def path(u):
        return u + 10 * (y := m.expm1(40 * u) / 10**12), y

    assert_true("y = 1e-12*(exp(40*(x - 10*y)) - 1)", [(path, -0.1, 0.7)], ((0, 1), (-0.01, 0.05)))
    paths = [(lambda u: (u, m.expm1(u) / 10**12), -1, 31)]
    assert_true("(log(1 + 1e12*t), t)", paths, ((0, 30), (-0.1, 1)))


def test_logarithmic_axes():
    def path(sign):
        return lambda u: (x := m.exp(u), 50 * x + sign * m.sqrt(2499 * x**2 - mpf(1) / 1000))

    paths = [(path(sign), -12, 3) for sign in (1, -1)]
    assert_true("x^2 + y^2 - 100xy + 1/1000 = 0", paths, ((1e-4, 10), (1e-4, 10)), "loglog")
    box = (-9, 9), (1e-30, 10)
    assert_true("exp(-x^2)", graph(lambda x: m.exp(-(x**2)), box), box, "semilogy")


def random_formula(rng, depth):
    if not depth:
        a, b = rng.randint(1, 3), rng.randint(-2, 2)
        return f"({a}*x + {b})", lambda x: a * x + b
    text, f = random_formula(rng, depth - 1)
    if rng.random() < 0.5:
        name = rng.choice(["sin", "atan", "sqrt", "log", "tanh", "abs"])
        outer = abs if name == "abs" else getattr(m, name)
        return f"{name}({text})", lambda x: outer(real(f(x)))
    other, g = random_formula(rng, rng.randrange(depth))
    sign = rng.choice("+*/")
    combine = {"+": m.fadd, "*": m.fmul, "/": m.fdiv}[sign]
    return f"({text} {sign} {other})", lambda x: combine(real(f(x)), real(g(x)))


def real(value):
    if m.im(value) or not m.isfinite(value):
        raise ValueError
    return value


@pytest.mark.parametrize("seed", range(6))
def test_random_graphs(seed):
    rng = random.Random(seed)
    text, function = random_formula(rng, 2)
    left, bottom = rng.randint(-30, -5) / 7, rng.randint(-30, -5) / 7
    box = (left, left + rng.randint(3, 8)), (bottom, bottom + 7)
    assert_true(f"y = {text} + x/9", graph(lambda x: function(x) + x / 9, box), box)


@pytest.mark.parametrize("seed", range(4))
def test_random_curves_at_random_zoom(seed):
    rng = random.Random(seed)
    a, b, size = rng.randint(1, 3), rng.randint(1, 3), 3 * 10.0 ** -rng.choice([0, 2, 6])
    texts = f"r = {a} + {b}*cos(theta)", f"r = {a} + {b}*cos(theta) + theta/9, 0 <= theta <= 7"

    def path(t):
        return (r := a + b * m.cos(t) + seed % 2 * t / 9) * m.cos(t), r * m.sin(t)

    box = [(float(c) - size, float(c) + 2 * size) for c in path(mpf(rng.uniform(0, 6)))]
    assert_true(texts[seed % 2], [(path, 0, 7)], box)


def test_what_is_not_drawn_is_shaded():
    scene = figure("r = 1/theta, theta > 0", box=((-0.01, 0.01), (-0.01, 0.01)))._scene
    (layer,) = (layer for layer in scene.layers if layer.areas)
    assert layer.label.plain == "undecided"
    assert any(
        (area.min(axis=0) <= 0.5).all() and (area.max(axis=0) >= 0.5).all() for area in layer.areas
    )

"""Splines, checked against exact points of the curve on lines, by code that shares nothing with them."""

import json
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from checks import seeds
from sage.all import QQ, Graph, PolynomialRing, RealField, oo, pi, vector
from special_curves import FAMILIES, PLANE, special_curve

from sage_gasym import ParametricCurve, Refusal, sketch

pytestmark = pytest.mark.filterwarnings("error:two arcs")
CASES = json.loads((Path(__file__).parent.parent / "topology_cases.json").read_text())
LINE = PolynomialRing(QQ, "s")
s = LINE.gen()


def coordinates(piece):
    weights = (1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s**2 * (1 - s), s**3
    return [sum(w * c for w, c in zip(weights, cs, strict=True)) for cs in zip(*piece, strict=True)]


def distance(B, point):
    """Return the distance of a point from a spline."""
    best = min((np.linalg.norm(np.array(p, float) - point) for p in B.points()), default=np.inf)
    for piece in B.pieces():
        offsets = np.array(piece, float) - point
        if max(offsets.min(axis=0).max(), -offsets.max(axis=0).min()) > B.error():
            continue
        a, b, c, d = offsets
        parts = np.array([d - a + 3 * (b - c), 3 * (a - 2 * b + c), 3 * (b - a), a]).T
        slope = sum(np.convolve(p, p[:3] * [3, 2, 1]) for p in parts)
        slope[np.abs(slope) < 1e-14 * np.abs(slope).max()] = 0
        t = np.clip([0, 1, *np.roots(slope).real], 0, 1)
        best = min(best, np.linalg.norm([np.polyval(p, t) for p in parts], axis=0).min())
    return best


def roots_on(f, point, direction):
    h = LINE(f(*(c + s * v for c, v in zip(point, direction, strict=True))))
    if h.degree() < 1:
        return [] if h else [0]
    h //= h.gcd(h.derivative())
    return [RealField(100)(r).exact_rational() for r in h.__pari__().polrootsreal(precision=128)]


def assert_follows(f, B, lines=23):
    error, box = float(B.error()), B.box()
    noise = 1e-15 * float(max(abs(end) for side in box for end in side))
    for k in 0, 1:
        for i in range(lines + 1):
            value = box[k][0] + (box[k][1] - box[k][0]) * i / lines
            start, step = ((0, value), (1, 0)) if k else ((value, 0), (0, 1))
            for r in roots_on(f, start, step):
                if box[1 - k][0] <= r <= box[1 - k][1]:
                    point = np.array((r, value) if k else (value, r), float)
                    assert distance(B, point) <= error + noise
    for piece in B.pieces():
        x, y = coordinates(piece)
        for t in QQ(1) / 6, QQ(1) / 2, QQ(4) / 5:
            u, v = x.derivative()(t), y.derivative()(t)
            # The nearest point lies next to the normal, or next to an end of the piece.
            gaps = [abs(r) * vector([u, v]).norm().n() for r in roots_on(f, (x(t), y(t)), (-v, u))]
            gaps += [(vector(piece[k]) - vector([x(t), y(t)])).norm().n() for k in (0, 3)]
            assert min(gaps) <= 1.05 * error


def graph_of(B):
    """Return the least graph that is homeomorphic to a spline."""
    edges = [(piece[0], piece[3]) for piece in B.pieces()]
    G = Graph([list({*B.points(), *sum(edges, ())}), edges], multiedges=True, loops=True)
    for vertex in list(G):
        if G.degree(vertex) == 2 and not G.has_edge(vertex, vertex):
            a, b = (u if v == vertex else v for u, v, _ in G.edges_incident(vertex))
            G.delete_vertex(vertex)
            G.add_edge(a, b)
    return G


def handles(B):
    """Return the vectors along which the pieces leave each knot."""
    found = {}
    for a, b, c, d in B.pieces():
        found.setdefault(a, []).append(vector(b) - vector(a))
        found.setdefault(d, []).append(vector(c) - vector(d))
    return found


def assert_is_spline_of(f, tolerance):
    S = sketch(f, variables="x,y")
    B = S.spline(tolerance)
    assert B.error() <= tolerance and graph_of(B).is_isomorphic(S.graph())
    assert_follows(f, B)
    singular = [np.array([float(c) for c in p.coordinates()]) for p in S.points("singular")]
    knots = [np.array(knot, float) for knot in (*handles(B), *B.points())]
    near = 1e-11 * float(max(abs(end) for side in B.box() for end in side))
    assert all(min(np.linalg.norm(p - knot) for knot in knots) < near for p in singular)
    for knot, (u, *others) in handles(B).items():
        if others and all(np.linalg.norm(np.array(knot, float) - p) > near for p in singular):
            (v,) = others
            assert u[0] * v[1] == u[1] * v[0] and u * v < 0


@pytest.mark.parametrize(
    "f",
    [PLANE(c["equation"]) for c in CASES if PLANE(c["equation"]).degree() <= 6],
    ids=str,
)
def test_known_curves(f):
    assert_is_spline_of(f, QQ(1) / 1000)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", seeds(1))
def test_seeded_curves(family, seed):
    f = special_curve(family, seed)
    sides = [high - low for low, high in sketch(f, variables="x,y").spline(10**80).box()]
    assert_is_spline_of(f, max(sides) / 3000)


@pytest.mark.parametrize("tolerance, most", [(1e-3, 8), (1e-6, 24)])
def test_the_circle_takes_few_pieces(tolerance, most):
    B = sketch("x^2 + y^2 = 1").spline(tolerance)
    points = [
        [p(QQ(k) / 50) for p in coordinates(piece)] for piece in B.pieces() for k in range(50)
    ]
    worst = max(abs(vector(p).norm().n(100) - 1) for p in points)
    assert len(B.pieces()) <= most and B.error() / 1.5 < worst <= B.error() <= tolerance


@pytest.mark.parametrize(
    "curve, slopes",
    [
        ("(y - 1/3)^2 = 4x^2 + x^3", {2: 2, -2: 2}),
        ("(y - 1/3 - 5x)^2 = x^3", {5: 2}),
        ("(y - 1/3 - x)^7 = x^8", {1: 2}),
    ],
)
def test_tangents_at_a_singular_point(curve, slopes):
    B = sketch(curve).spline(1e-3, box=((-1, 1), (-3, 3)))
    assert Counter(v[1] / v[0] for v in handles(B)[0, QQ(1) / 3]) == slopes


@pytest.mark.parametrize(
    "curve", ["(x^2 + y^2 - 1)*(x^2 + y^2 - 1.00001)", "y^2 = x^8", "(y - x^2)*(y - x^2 - x^6)"]
)
def test_close_arcs_do_not_cross(curve):
    """Each vertical line meets the two arcs in the same order."""
    B = sketch(curve).spline(1e-3, box=((-0.7, 0.7), (-0.5, 2)))
    for side in -1, 1:
        heights = []
        for k in range(1, 60):
            found = {}
            for i, (x, y) in enumerate(map(coordinates, B.pieces())):
                for t in roots_on(PLANE.gen(0), (x - side * QQ(k) / 101, 0), (0, 0)):
                    if 0 <= t <= 1:
                        found[i] = y(t)
            heights.append([found[i] for i in sorted(found)])
        assert len({a < b for a, b in heights}) == 1


def test_a_curve_in_space():
    B = sketch("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1").spline(1e-4)
    for t in np.linspace(0, 4 * np.pi, 200):
        assert distance(B, np.array([1 + np.cos(t), np.sin(t), 2 * np.sin(t / 2)])) <= B.error()
    assert B.error() <= 1e-4 and len(handles(B)[2, 0, 0]) == 4
    with pytest.raises(ValueError, match="plane curves"):
        B.svg()


def test_the_box_is_closed():
    S = sketch("x*(x^2 + y^2 - 1) = 0")
    assert S.spline(0.01, box=((1, 2), (-1, 1))).points() == ((1, 0),)
    ((start, *_, stop),) = S.spline(0.01, box=((-1, 0), (2, 3))).pieces()
    assert {start, stop} == {(0, 2), (0, 3)}
    assert S.spline(0.01, box=((5, 6), (5, 6))).pieces() == ()


def test_position_and_size_do_not_matter():
    for centre, radius in (10**9, 1), (0, QQ(10) ** -20), (0, 10**20):
        x, y = PLANE.gens()
        f = (x - centre) ** 2 + y**2 - radius**2
        box = (centre - 2 * radius, centre + 2 * radius), (-2 * radius, 2 * radius)
        B = sketch(f).spline(radius / QQ(1000), box=box)
        assert len(B.pieces()) == 4
        assert_follows(f, B)


@pytest.mark.parametrize(
    "tolerance, box, words",
    [
        (0, None, "positive"),
        (-1, None, "positive"),
        (oo, None, "finite"),
        (float("nan"), None, "finite"),
        (1e-40, None, "at least"),
        (0.1, (0, 1), "a pair for each"),
        (0.1, ((1, 0), (0, 1)), "smaller number first"),
        (0.1, ((0, oo), (0, 1)), "finite"),
        (0.1, ((0, pi), (0, 1)), "rational or decimal"),
    ],
)
def test_bad_arguments(tolerance, box, words):
    with pytest.raises(Refusal, match=words):
        sketch("x^2 + y^2 = 1").spline(tolerance, box=box)


def test_figures():
    B = sketch("a_1*b = 1 + a_1^2", variables="a_1,b").spline(1e-3)
    paths = list(ElementTree.fromstring(B.svg()).iter("{http://www.w3.org/2000/svg}path"))
    assert (
        sum("stroke-dasharray" in path.attrib and "h" not in path.get("d") for path in paths) == 2
    )
    assert sum(path.get("d").count("C") for path in paths) == len(B.pieces())
    assert B.tikz().count("controls") == len(B.pieces()) and "$a_{1}$" in B.tikz()
    assert sketch("α*y = 1").spline(0.1).tikz().isascii()


def test_a_parametrization_is_drawn_with_its_loop():
    figure = ParametricCurve("(t^2 - 1, t^3 - t)").plot()
    assert figure.xmin() < -1 and 0 < figure.xmax() < 10


@pytest.mark.parametrize("k", [15, 16, 17, 30])
def test_a_remote_circle(k):
    B = sketch(f"(x - 10^{k})^2 + y^2 = 1").spline(QQ(1) / 1000)
    assert B.box()[0] == (10**k - QQ(7) / 5, 10**k + QQ(7) / 5) and str(10**k + 1) + ".4]" in str(B)
    knots = Counter(piece[i] for piece in B.pieces() for i in (0, 3))
    assert len(knots) == 4 and {*knots.values()} == {2}


def test_a_narrow_ellipse_keeps_its_shape():
    B = sketch("(1000*x)^2 + (y/1000)^2 = 1").spline(QQ(1) / 10**4)
    middles = ([p(QQ(1) / 2) for p in coordinates(piece)] for piece in B.pieces())
    assert all(abs((1000 * x) ** 2 + (y / 1000) ** 2 - 1) < 1e-6 for x, y in middles)


def test_a_slanted_needle():
    assert sketch("(1000*(x + y))^2 + ((x - y)/1000)^2 = 1").spline(1e-4).error() <= 1e-4


def test_an_isotherm_in_si_units():
    B = sketch("(y + 0.364/x^2)*(x - 4.27*10^-5) = 8.314*280").spline(1000)
    assert B.error() <= 1000 and "dashed" in B.tikz()


def test_circles_closer_than_floats_can_tell():
    with pytest.warns(UserWarning, match="their pieces cross"):
        B = sketch("(x^2 + y^2 - 1)*(x^2 + y^2 - (1 + 10^-20)^2)").spline(QQ(1) / 1000)
    assert len(B.pieces()) == 8 and distance(B, np.array([0.6, 0.8])) < 1e-3


@pytest.mark.parametrize(
    "curve, path, ends, box",
    [
        ("sin(x)/x", lambda t: (t, np.sinc(t / np.pi)), (-9, 9), ((-9, 9), (-0.1, 2))),
        ("x*log(x)", lambda t: (t, t * np.log(t)), (1e-12, 2), ((-1, 2), (-1, 1))),
        ("(t - sin(t), 1 - cos(t))", lambda t: (t - np.sin(t), 1 - np.cos(t)), (-4, 9), ((-2, 7), (-1, 1.5))),
        ("r = theta, theta > 0", lambda t: (t * np.cos(t), t * np.sin(t)), (0, 9), ((-5, 5), (-4, 4))),
        ("x^2 + y^2 = 1, y > x", lambda t: (np.cos(t), np.sin(t)), (np.pi / 4, 1.25 * np.pi), ((-2, 2),) * 2),
    ],
)  # fmt: skip
def test_formulas_and_parts(curve, path, ends, box):
    B = sketch(curve).spline(1e-3, box=box)
    low, high = np.transpose(box)
    truth = np.transpose(path(np.linspace(*ends, 200001)))
    truth = truth[((low <= truth) & (truth <= high)).all(axis=1)]
    assert B.error() <= 1e-3 and all(distance(B, p) <= B.error() for p in truth[::3001])
    for x, y in map(coordinates, B.pieces()):
        for s in (QQ(k) / 3 for k in range(4)):
            assert np.hypot(*(truth - [float(x(s)), float(y(s))]).T).min() <= B.error() + 4e-4
    B._test_joins()


@pytest.mark.parametrize(
    "curve, words", [("sin(1/x)", "monotone arcs"), ("r = 1/theta", "domain=")]
)
def test_a_curve_with_no_end_of_arcs_is_refused(curve, words):
    with pytest.raises(Refusal, match=words):
        sketch(curve).spline(1e-3, box=((-1, 1), (-1, 1)))

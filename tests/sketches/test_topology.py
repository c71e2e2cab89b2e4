"""Components, graphs, nesting and ends: known counts, and what a change of coordinates must keep."""

import json
from pathlib import Path
from random import Random

import pytest
from checks import seeds
from sage.all import QQ, RR, matrix, sqrt, var, vector
from special_curves import FAMILIES, PLANE, SPACE, counts, sparse, special_curve

from sage_gasym import sketch

CASES = json.loads((Path(__file__).parent.parent / "topology_cases.json").read_text())
KEYS = "components bounded isolated_points ends crossings regions".split()


def moved(polynomials, seed):
    """Apply a random affine map."""
    random, ring = Random(seed), polynomials[0].parent()
    n = ring.ngens()
    while not (linear := matrix(n, n, lambda i, j: random.randint(-3, 3))).det():
        pass
    image = linear * vector(ring.gens()) + vector(QQ(random.randint(-5, 5)) / 3 for _ in range(n))
    return [f(*image) for f in polynomials]


def nesting(S):
    parts = S.components()
    return sorted(
        (sum(a.surrounds(b) for b in parts), sum(b.surrounds(a) for b in parts)) for a in parts
    )


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_known_counts_survive_an_affine_map(case):
    f = PLANE(case["equation"])
    for g in f, *moved([f], case["name"]):
        assert counts(sketch(g, variables="x,y")) == [case[key] for key in KEYS]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", seeds(3))
def test_special_position_does_not_matter(family, seed):
    f = special_curve(family, seed)
    S, T = (sketch(g, variables="x,y") for g in (f, *moved([f], seed)))
    assert S.graph().is_isomorphic(T.graph()) and nesting(S) == nesting(T)
    assert len(S.points("singular")) == len(T.points("singular"))
    S._test_ends()


@pytest.mark.parametrize(
    "curve, components, ends, crossings",
    [
        ("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1", 1, 0, 1),
        ("x^2 + y^2 = 1, x^2 + z^2 = 4", 2, 0, 0),
        ("x^4 + y^4 + z^4 = 1, x^2 + y^2 + z^2 = 1.21", 6, 0, 0),
        ("(t^3 - 3t, t^4 - 4t^2, t^5 - 10t)", 1, 2, 0),
        ("x*y = 0, y*z = 0, z*x = 0", 1, 6, 1),
        ("x*y = 0, z = x/(10^30) + y, z*(z - 1) + x*y = z^2 - z", 1, 4, 1),
        ("x*(z - 10^-30) = 0, y*z = 0, x*y = 0, z*(z - 10^-30) = 0", 2, 4, 0),
        ("y^2 = x^2*(x - 1), z*x = y, z^2 = x - 1", 1, 2, 0),
        ("y^2 = x^2*(x - 1), z = x", 2, 2, 0),
        ("x^2 + y^2 = 1, z^2 + w^2 = sqrt(2), x = z", 2, 0, 0),
    ],
)
def test_curves_in_space(curve, components, ends, crossings):
    found = counts(sketch(curve))
    assert (found[0], found[3], found[4]) == (components, ends, crossings)


@pytest.mark.parametrize("seed", seeds(6))
def test_a_plane_curve_keeps_its_graph_when_it_is_bent_into_space(seed):
    random = Random(seed)
    f = sparse(random, 2) * sparse(random, 1) if seed % 2 else sparse(random, 3)
    bent = moved([SPACE(f), SPACE.gen(2) - SPACE(sparse(random, 2))], seed)
    S, T = sketch(f, variables="x,y"), sketch(bent, variables="x,y,z")
    assert S.graph().is_isomorphic(T.graph())
    assert len(S.points("singular")) == len(T.points("singular"))
    T._test_ends()


def test_an_isolated_point_in_space_behind_an_arc():
    S = sketch("(x^2 + y^2)*(z - 1) = 0, y*z = 0, z*(z - 1) = 0")
    assert [p.coordinates() for p in S.points("isolated")] == [(0, 0, 0)]
    assert S.points("singular") == S.points("isolated") and len(S.components()) == 2


@pytest.mark.parametrize("case", CASES[:10], ids=lambda case: case["name"])
def test_irrational_coefficients(case):
    x, y = var("x y")
    f = PLANE(case["equation"])(x + sqrt(2) * y, y - sqrt(2))
    assert counts(sketch(f.expand() == 0, variables="x,y")) == [case[key] for key in KEYS]


def test_the_conjugate_curve_has_no_say():
    assert len(sketch("x^2 + y^2 = sqrt(2) - 1").components()) == 1
    assert not sketch("x^2 + y^2 = 1 - sqrt(2)").components()


def test_a_parametrization_misses_the_isolated_points():
    assert len(sketch("(t^2 + 1, t^3 + t)").components()) == 1
    assert not sketch("(t^2 + 1, t^3 + t)").points("y-intercept")
    assert len(sketch("y^2 = x^2*(x - 1)").components()) == 2


@pytest.mark.parametrize(
    "curve, pairs",
    [
        ("(x^2 + y^2 - 1)*(x^2 + y^2 - 4)*(x^2 + y^2)", [(0, 1), (0, 2), (1, 2)]),
        ("(x^2 + y^2 - 1)*(x^2 + (y + 3)^2)*(x^2 + (y - 3)^2)", []),
        ("(y^2 - x^2*(x + 3))*((x + 2)^2 + y^2)*((x - 2)^2 + y^2)", [(0, 1)]),
        ("x*y*(x + y - 1)*((4x - 1)^2 + (4y - 1)^2)*((x - 1)^2 + (y - 1)^2)", [(0, 1)]),
        ("(y - x^2)*(x^2 + (y - 1)^2)", []),
        # Two circles that cross, with a point in their lens, which a ray leaves through both.
        ("((x - 1)^2 + y^2 - 4)*((x + 1)^2 + y^2 - 4)*(x^2 + y^2)", [(0, 1)]),
    ],
)
def test_nesting(curve, pairs):
    parts = list(enumerate(sketch(curve).components()))
    assert [(i, j) for i, a in parts for j, b in parts if a.surrounds(b)] == pairs


@pytest.mark.parametrize(
    "factors",
    [
        ["y - x^2", "y - x^2 + 1", "y - x^2 + x^4 + 2"],
        ["x*y - 1", "x*y - 2", "x^2*y + 1 + x^2*10^6"],
        ["x", "x*y - 1", "x*y + 1"],
        ["y^2 - x^3", "y^2 - (x - 1)^3", "y^2 - 2*(x - 5)^3"],
        ["y - x", "y - x - 10^-20", "(y - x - 1)*(x^2 + 1) - 1"],
        ["(x - sqrt(2))*y^2 - 1", "(x - sqrt(2))*y^2 - 2", "(x - sqrt(2))*y^3 + 1"],
    ],
)
def test_each_end_follows_the_asymptote_of_its_own_arc(factors):
    """Far out, the point of each end's arc must lie next to its asymptote, on the side that it names."""
    shape = sketch("*".join(f"({f})" for f in factors))._subject.shape
    for end in shape.skeleton.ends:
        ((arc, _),) = shape.skeleton.links[end]
        point = arc.enclose(arc.interval(2.0**-30 if arc.start is end else 1 - 2.0**-30), 2048)
        branch_end = shape.branch_end(end)
        k = branch_end.branch().coordinate()
        far = [c.mid() for c in point]
        ring = far[0].parent()["t"]
        curve = [ring(p) for p in branch_end.branch().asymptote().parametrization()]
        gaps = [far[1 - k] - curve[1 - k](t) for t, _ in (curve[k] - far[k]).roots()]
        gap = min(gaps, key=abs)
        assert abs(gap) < 1e-6 and vector(RR, far) * branch_end.direction() > 0
        sign = {"above": 1, "right": 1, "below": -1, "left": -1, "on": 0}[branch_end.side()]
        assert (gap.sign() if abs(gap) > 1e-300 else 0) == sign

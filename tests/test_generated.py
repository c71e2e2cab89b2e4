"""Seeded input for every public function. Each call gives a result, or one of the package's own refusals."""

import re
from inspect import isfunction
from itertools import islice
from random import Random

import checks
import formulas
import pytest
from checks import PLANE, SPACE, seeds
from sage.all import QQ, Graph, dumps, latex, loads
from sage.plot.graphics import Graphics
from sage.plot.multigraphics import MultiGraphics
from sage.plot.plot3d.base import Graphics3d

import sage_gasym as g
from sage_gasym.base.storage import Result

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ANSWERED = set()
"""The functions and methods that have given a result."""


def attempt(function, *arguments, **options):
    """A call may be refused, but what it returns must print, typeset and pickle."""
    try:
        result = function(*arguments, **options)
    except g.Refusal:
        return None
    ANSWERED.add(getattr(function, "__qualname__", ""))
    assert "gasym_" not in str(result)
    if not isinstance(result, str | Graphics | Graphics3d | MultiGraphics | Graph):
        assert "gasym" not in latex(result)
    loads(dumps(result))
    return result


def use(result, seed):
    """Call each public method that needs no argument, and the others with small ones."""
    arguments = {
        "series": [2],
        "expansion": [2],
        "leaves": [1],
        "pade": [2, 1],
        "subs": [{}],
        "index": None,
        "count": None,
        "converges_to": [result],
        "intersection_multiplicity": [result],
        "spline": [QQ(1) / 10],
        "points": ["singular"] if isinstance(result, g.Sketch | g.SketchCase) else [],
        "surrounds": [result],
        "limit": [0, "+"],
        "intersections": ["y = 2x + 1"],
        "length": [3],
        "area": [3],
        "save": None,
    }
    if isinstance(result, g.SpaceCurveAsymptotes) and (first := attempt(lambda: result[:1])):
        arguments["index"] = arguments["count"] = [first[0]]
    if isinstance(result, g.LocalBranch):
        arguments["parametrization"] = [4]
    for name in vars(type(result)):
        if (
            not name.startswith("_")
            and arguments.get(name, []) is not None
            and (name != "plot" or seed % 4 == 0)
        ):
            attempt(getattr(result, name), *arguments.get(name, []))
    loaded = loads(dumps(result))
    assert latex(result) and loaded == result and str(loaded) == str(result)


def use_all(curve, seed, **options):
    """Return whether the curve had an answer."""
    if (A := attempt(g.asymptotes, curve, **options)) is not None:
        if A.sequences():  # there may be hundreds of members within the default radius
            use(A.sequences()[-1], seed)
            A = g.asymptotes(curve, radius=2, **options)
        parts = (
            attempt(method) or ()
            for method in (A.families, A.branches, A.ends, A.sequences, lambda: A[:])
        )
        for result in A, *(part[-1] for part in parts if part):
            use(result, seed)
    return A is not None


def use_sketch(curve, seed):
    if (S := attempt(g.sketch, curve)) is not None:
        parts = [attempt(S.spline, QQ(1) / 10), attempt(S.domain)]
        for kind in "singular", "x-intercept":
            parts += [points := attempt(S.points, kind), *islice(points or (), 1)]
        for component in (attempt(S.components) or ())[:1]:
            parts += component, *component.ends()[:1]
        parts += (attempt(S.regions) or ())[-1:]
        parts += (attempt(S.intersections, "y = 2x + 1") or ())[:1]
        for result in S, *(part for part in parts if isinstance(part, Result)):
            use(result, seed)


@pytest.mark.parametrize("seed", seeds(20))
def test_formula(seed):
    random = Random(10**6 + seed)
    (text, function), (other, _) = (
        formulas.formula(random, random.choice([1, 1, 2])) for _ in "12"
    )
    is_curve = not formulas.is_no_curve(function)
    if seed % 5 == 2:
        text = f"{text} + {formulas.constant_base_formula(random)}"
    if seed % 5 == 3:
        text = text.replace("2*x", "a*x").replace("- 1", "- b")
    if seed % 5 == 4:
        text = random.choice(
            [
                re.sub(r"\bx\b", "t", f"({text}, {other})"),
                f"y^2 = {text}",
                "r = " + re.sub(r"\bx\b", "theta", text),
            ]
        )
    assert use_all(text, seed, real=seed % 2 == 1) or not is_curve
    attempt(g.infinity_branches, text, domain=(0, 3))
    attempt(g.approaches, "x*y = 1", text, domain=(0, 3))


@pytest.mark.parametrize("seed", seeds(8))
def test_sparse_curve(seed):
    random = Random(seed)
    ring = SPACE if seed % 4 == 3 else PLANE
    curve, other = (
        ring.ideal(
            [checks.sparse(ring, 2 if ring is SPACE else 4, 4, random) for _ in ring.gens()[1:]]
        )
        for _ in range(2)
    )
    use_algebraic(curve, other, seed)


def use_algebraic(curve, other, seed):
    ring = curve.ring()
    assert use_all(curve, seed) == (curve.dimension() == 1)
    for function in g.points_at_infinity, g.is_perfect, g.infinity_branches:
        attempt(function, curve)
    for function in g.approaches, g.has_finite_hausdorff_distance, g.hausdorff_distance:
        attempt(function, curve, other)
    attempt(g.has_finite_hausdorff_distance, curve, other, real=True)
    attempt(g.hausdorff_bounds, curve, other, box=[(-2, 2)] * ring.ngens())
    for point in (attempt(g.singularities, curve) or ())[:1]:
        use(point, seed)
    if seed % 4 != 2:
        use_sketch(curve, seed)
    attempt(g.plot_asymptotes, curve)
    if ring is PLANE and (bounds := attempt(g.hausdorff_bounds, curve, curve.gen(0) + 1)):
        assert (
            bounds[0] / 1.001
            <= g.hausdorff_distance(curve, curve.gen(0) + 1)
            <= 1.001 * bounds[1] + 1e-9
        )
    attempt(g.approximate_singularities, curve, QQ(1) / 1000)
    if (P := attempt(g.approximate_parametrization, curve, QQ(1) / 1000)) is not None:
        attempt(g.plot_approximation, curve, P)
        attempt(P.local_inversion, 0, 3)
        attempt(P.local_implicitization, 0, 3)
    through = ring.ideal([f - f.constant_coefficient() for f in curve.gens()])
    for branch in attempt(g.local_branches, through, [0] * ring.ngens()) or ():
        use(branch, seed)
    attempt(g.plot_local_branches, through, [0] * ring.ngens())
    f = through.gen(0)
    for function in g.newton_factorization, g.weierstrass_factorization:
        attempt(function, f, 3)
    attempt(g.hensel_lift, f, 1, f.subs(x=0), 3)


def test_vertical_half_lines():
    assert use_all("max(x, y) = 3", 0) and use_all("abs(x - y) = x + y - 2", 1)


def test_nothing_is_always_refused(tmp_path):
    """The checks above accept a refusal, so each function and method must answer here."""
    ANSWERED.clear()
    use_algebraic(PLANE.ideal("y^2 - x^3 - x^2"), PLANE.ideal("y^2 - x^3 - x^2 - 1"), 0)
    use_algebraic(PLANE.ideal("x*y - 1"), PLANE.ideal("x*y - 2"), 4)
    use_all("x*z = 1, z = y^2", 1)
    for text in "tan(x)", "x*e^(1/x)":
        use_all(text, 0, real=True)
        use_sketch(text, 0)
    family, G = attempt(g.sketch, "y^2 = x^2 (x + a)"), attempt(g.figure, "x y = 1")
    case = family.cases()[2]
    for result in family, case, case.points("singular")[0], attempt(g.region, "x^2 < y < 1"), G:
        use(result, 0)
    attempt(G.save, tmp_path / "figure.svg")
    expected = set()
    for name in {*g.__all__} - {"set_limits"}:
        item = getattr(g, name)
        if isfunction(item):
            expected.add(item.__qualname__)
        elif issubclass(item, Result) and item is not g.ParametricCurve:
            methods = (f for key, f in vars(item).items() if key[0] != "_" and isfunction(f))
            expected |= {f.__qualname__ for f in methods}
    assert not expected - ANSWERED, sorted(expected - ANSWERED)


def test_a_sparse_cubic_is_refused_and_does_not_crash():
    with pytest.raises(g.NotApproximatelyRational):
        g.approximate_parametrization("x*y^2 - x^3 + 3*x*y + 5*y - 7", QQ(1) / 1000)


def test_close_slopes():
    A = g.asymptotes("(y - sqrt(2)*x)*(y - sqrt(2 + 1e-40)*x) = 1")
    assert [a.parametrization()[1][1] ** 2 for a in A] == [2, 2 + QQ(10) ** -40]


@pytest.mark.parametrize(
    "curve",
    [
        "3*x^4 + 2*x^2*y + 2*x*y + 3*y",
        "x^2*y^2 + x*y^2 + x*y + 1",
        "-2*x^4 + 3*x^3*y + 3*x*y^2 - y^2",
    ],
)
def test_rational_curves_on_which_singular_fails_in_some_order(curve):
    point = g.approximate_parametrization(curve, QQ(1) / 1000).coordinates()
    assert not PLANE(curve)(*point)


def test_conjugate_components_in_space_are_refused():
    with pytest.raises(g.NotApproximatelyRational):
        g.approximate_parametrization("3*y = 3*x^2 + 5*x*z, x^2 + 5 = 0", QQ(1) / 1000)

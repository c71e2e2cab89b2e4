"""
Time each public function on a small and a large seeded input, also through the command line. Run with ``make bench``.

A call is timed with the printing of its result, after one on another seed has loaded the code. A number on the
command line is the seed, so that new inputs can be tried.
"""

import subprocess
import sys
import time
import warnings
from inspect import isfunction
from pathlib import Path
from tempfile import TemporaryDirectory

from sage.all import QQ, fork
from sketches import PLANE, dense

import sage_gasym as g

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from approximation_cases import nodal_curve  # noqa: E402

SEED = int(sys.argv[1]) if len(sys.argv) > 1 else 2027
PATIENCE = 60
TOLERANCE = QQ(1) / 1000
x, y = PLANE.gens()


def any_curve(degree, seed):
    return dense(PLANE, degree, seed)


def with_node(degree, seed):
    terms = any_curve(degree, seed).dict().items()
    return y**2 - x**2 + PLANE({e: c for e, c in terms if sum(e) > 2})


def nearly_rational(degree, seed):
    return nodal_curve(degree, QQ(10) ** -8, seed)


def graph(count, seed):
    """Return a sum of functions of quadratic polynomials."""
    names = "atan", "exp", "asinh", "log"
    return " + ".join(f"{names[k]}(({any_curve(2, seed + k)(x, 0)})/50)" for k in range(count))


def in_box(f):
    return f"{f} < 0, -2 < x < 2, -2 < y < 2"


# Each row has the call, what makes its input, the two sizes, and the arguments of the command if there is one.
ROWS = {
    "asymptotes": (g.asymptotes, any_curve, (3, 60), lambda f: [f]),
    "asymptotes, of a formula": (g.asymptotes, graph, (1, 4), lambda f: [f]),
    "infinity_branches": (g.infinity_branches, any_curve, (3, 60), None),
    "points_at_infinity": (g.points_at_infinity, any_curve, (3, 60), None),
    "is_perfect": (g.is_perfect, any_curve, (3, 60), None),
    "approaches": (lambda f: g.approaches(f, f + x), any_curve, (3, 30), None),
    "plot_asymptotes": (g.plot_asymptotes, any_curve, (3, 12), lambda f: [f, "--plot", "a.png"]),
    "singularities": (g.singularities, with_node, (3, 15), None),
    "local_branches": (lambda f: g.local_branches(f, (0, 0)), with_node, (3, 30), None),
    "plot_local_branches": (lambda f: g.plot_local_branches(f, (0, 0)), with_node, (3, 12), None),
    "newton_factorization": (lambda f: g.newton_factorization(f, 10), with_node, (3, 12), None),
    "weierstrass_factorization": (lambda f: g.weierstrass_factorization(f, 20), with_node, (3, 30), None),
    "hensel_lift": (lambda f: g.hensel_lift(f, y**2, f(0, y) // y**2, 20), with_node, (3, 30), None),
    "sketch": (g.sketch, any_curve, (3, 8), lambda f: [f, "--sketch"]),
    "sketch, of a formula": (g.sketch, graph, (1, 4), lambda f: [f, "--sketch"]),
    "sketch, of a family": (lambda f: g.sketch(f"{f} = a"), any_curve, (3, 5), lambda f: [f"{f} = a", "--sketch"]),
    "sketch, its intersections": (lambda f: g.sketch(f).intersections(f(y, -x)), any_curve, (3, 10), lambda f: [f, "--meet", f(y, -x)]),
    "sketch, its length": (lambda f: g.sketch(f, [(-2, 2)] * 2).length(), any_curve, (3, 8), lambda f: [f, "--box", "-2,2,-2,2", "--length"]),
    "sketch, its spline": (lambda f: g.sketch(f).spline(TOLERANCE), any_curve, (3, 8), None),
    "region, its area": (lambda f: g.region(in_box(f)).area(), any_curve, (3, 8), lambda f: [in_box(f), "--region"]),
    "figure": (lambda f: g.figure(f, f + 50).tikz(), any_curve, (3, 12), lambda f: [f, f + 50, "--figure", "a.tex"]),
    "has_finite_hausdorff_distance": (lambda f: g.has_finite_hausdorff_distance(f, f + x), any_curve, (3, 30), None),
    "hausdorff_distance": (lambda f: g.hausdorff_distance(f, f + x), any_curve, (3, 6), None),
    "hausdorff_bounds": (lambda f: g.hausdorff_bounds(f, f + x), any_curve, (3, 6), None),
    "approximate_singularities": (lambda f: g.approximate_singularities(f, TOLERANCE), nearly_rational, (3, 6), None),
    "approximate_parametrization": (lambda f: g.approximate_parametrization(f, TOLERANCE), nearly_rational, (3, 5), None),
    "plot_approximation": (lambda f: g.plot_approximation(f, "(t^2, t^3 - t)"), nearly_rational, (3, 6), None),
}  # fmt: skip


@fork(timeout=PATIENCE)
def in_python(call, curve):
    """Run in a process of its own, so that nothing is remembered and it can be stopped."""
    start = time.process_time()
    str(call(curve))
    return time.process_time() - start


def in_a_shell(arguments):
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        command = [sys.executable, "-m", "sage_gasym", *map(str, arguments)]
        subprocess.run(command, check=True, capture_output=True, cwd=folder)
        return time.perf_counter() - start


def main():
    warnings.simplefilter("ignore")
    public = {name for name in g.__all__ if isfunction(getattr(g, name))}
    assert {name.split(",")[0] for name in ROWS} == public - {"set_limits"}
    print(f"Seconds; the command line takes {in_a_shell(['--help']):.1f} to start")
    print(f"{'':32}{'sizes':>8}{'Python':>16}{'command line':>16}")
    for name, (call, make, sizes, command) in ROWS.items():
        str(call(make(sizes[0], SEED + 100)))
        curves = [make(size, SEED) for size in sizes]
        times = [in_python(call, curve) for curve in curves]
        times += [in_a_shell(command(curve)) for curve in curves] if command else []
        cells = (f"{t:8.3f}" if isinstance(t, float) else f"{'none':>8}" for t in times)
        print(f"{name:32}{sizes[0]:4}{sizes[1]:4}", *cells, sep="", flush=True)


if __name__ == "__main__":
    main()

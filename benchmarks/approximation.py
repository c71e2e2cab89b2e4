"""How often a perturbed rational curve is recovered, and how closely. Run with ``make rates``."""

import sys
import time
import warnings
from functools import partial
from pathlib import Path
from random import Random
from statistics import median

from sage_gasym import (
    NotApproximatelyRational,
    approximate_parametrization,
    hausdorff_bounds,
    hausdorff_distance,
)

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import approximation_cases as cases  # noqa: E402

SEEDS = range(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
TOLERANCE = 1e-3
FAMILIES = {
    **{f"nodes, degree {d}": partial(cases.nodal_curve, d) for d in (3, 4, 5, 6)},
    **{f"one point, degree {d}": partial(cases.monomial_curve, d) for d in (4, 5, 6)},
    "space, degree 4": cases.space_quartic,
}


LIMACON = "(x^2 + y^2 - x)^2 - (x^2 + y^2)/4 - 1/10^8"
PLANE = cases.QQ["x,y"]


def sparse_curves():
    """Yield seeded irreducible curves of degrees 3 to 5, with at most six terms."""
    monomials = ((1 + sum(PLANE.gens())) ** 5).monomials()
    for seed in range(5 * len(SEEDS)):
        random = Random(seed)
        terms = random.sample(monomials, random.randint(3, 6))
        f = sum(random.choice([-3, -2, -1, 1, 2, 3, 5]) * m for m in terms)
        if f.degree() > 2 and [e for _, e in f.factor()] == [1]:
            yield f


def timed(function, *arguments):
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start


def distance(curve, tolerance):
    try:
        return float(hausdorff_distance(curve, approximate_parametrization(curve, tolerance)))
    except NotApproximatelyRational:
        return None


def main():
    warnings.simplefilter("ignore")
    for name, curve, tolerance in (
        ("Example 4.2", cases.EXAMPLE_4_2, 1 / 100),
        ("Example 4.3", cases.EXAMPLE_4_3, 1 / 600),
        ("Plane quartic", cases.nodal_curve(4, cases.QQ(10) ** -7, 0), TOLERANCE),
        ("Rose", cases.rose(cases.QQ(10) ** -9, 0), TOLERANCE),
    ):
        result, seconds = timed(approximate_parametrization, curve, tolerance)
        (lower, upper), more = timed(hausdorff_bounds, curve, result)
        print(
            f"{name}: found in {seconds:.1f} s, estimate {hausdorff_distance(curve, result):.1e}, "
            f"bounds {float(lower):.2e} and {float(upper):.2e} in {more:.1f} s"
        )
    x, y = PLANE.gens()
    for a, b, unit in (0, 0, 1), (50, 20, 1), (0, 0, 100), (1, 1, cases.QQ(1) / 1000):
        found = distance(PLANE(LIMACON)((x - a) / unit, (y - b) / unit), TOLERANCE)
        print(f"The limaçon at ({a}, {b}), scaled by {unit}: {found / unit:.1e} of that scale")
    trials = (timed(distance, f, TOLERANCE) for f in [x**4 + y**4 - 1, *sparse_curves()])
    refusals = [seconds for found, seconds in trials if found is None]
    print(
        f"{len(refusals)} sparse curves refused: median {median(refusals):.2f} s, longest "
        f"{max(refusals):.1f} s, {sum(seconds > 2 for seconds in refusals)} over 2 s"
    )
    print(f"Recovered of {len(SEEDS)} at tolerance {TOLERANCE}, and median distance, by noise:")
    for name, family in FAMILIES.items():
        cells = []
        for digits in 10, 7, 5:
            results = (distance(family(cases.QQ(10) ** -digits, seed), TOLERANCE) for seed in SEEDS)
            found = [d for d in results if d is not None]
            cells.append(
                f"1e-{digits}: {len(found):2d}" + (f" ({median(found):.0e})" if found else " " * 8)
            )
        print(f"{name:22s}", *cells, sep="  ", flush=True)


if __name__ == "__main__":
    main()
